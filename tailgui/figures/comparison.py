"""Estimates and their intervals, one above the other."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

import tailcore
from tailgui.figures.drawing.style import FONT_SIZE, LIGHT, Theme, label_axes, log_scale, new_axes
from tailgui.tables.model import shortened


def draw_intervals(
    figure: Figure,
    names: Sequence[str],
    quantities: Mapping[str, Sequence[tailcore.Estimate | None]],
    theme: Theme = LIGHT,
    highlight: int | None = None,
) -> None:
    """A row for each name and a panel for each quantity. None stands for no answer."""
    panels = new_axes(figure, theme, columns=len(quantities))
    rows = np.arange(len(names))
    for axes, (quantity, estimates) in zip(panels, quantities.items(), strict=True):
        numbers = np.array(
            [(e.value, e.low, e.high) if e else (np.nan,) * 3 for e in estimates]
        ).reshape(-1, 3)
        if _spans_decades(numbers):
            log_scale(axes, "x")
        scale = axes.xaxis.get_transform()
        placed = scale.transform(numbers.ravel()).reshape(-1, 3)
        left, right = _range(placed)
        beyond = {"<": placed[:, 1] < left, ">": placed[:, 2] > right}
        placed = np.clip(placed, left, right)
        value, low, high = scale.inverted().transform(placed.ravel()).reshape(-1, 3).T
        colours = [theme.colour(1 if row == highlight else 0) for row in rows]
        axes.hlines(rows, low, high, colors=colours, lw=2, alpha=0.6)
        # An interval that is too wide, or endless, ends in an arrow.
        for (marker, cut), ends in zip(beyond.items(), (low, high), strict=True):
            if cut.any():
                shades = [colours[row] for row in rows[cut]]
                axes.scatter(ends[cut], rows[cut], 22, shades, marker=marker, clip_on=False)
        for row, name in enumerate(names):
            axes.plot(value[row], row, "o", color=colours[row], ms=5, label=name)
        if highlight is not None and np.isfinite(value[highlight]):
            axes.axvline(value[highlight], color=theme.colour(1), lw=0.8, ls="dashed")
        axes.set_xlim(*scale.inverted().transform(np.array([left, right])))
        axes.set_ylim(len(names) - 0.4, -0.6)
        axes.set_yticks(
            rows,
            [shortened(name, 34) if axes is panels[0] else "" for name in names],
            color=theme.ink,
            fontsize=FONT_SIZE - 0.5,
            parse_math=False,
        )
        axes.tick_params(axis="y", length=0)
        label_axes(axes, theme, quantity, "")


def _spans_decades(numbers: np.typing.NDArray[np.float64]) -> bool:
    """Whether a linear axis would crowd most estimates into its first sliver."""
    finite = numbers[np.isfinite(numbers)]
    if not finite.size or finite.min() <= 0:
        return False
    lower, upper = np.quantile(finite, [0.1, 0.9])
    return bool(upper > 8 * lower)


def _range(numbers: np.typing.NDArray[np.float64]) -> tuple[float, float]:
    """Every estimate, and every limit that is not far beyond the others."""
    finite, values = numbers[np.isfinite(numbers)], numbers[np.isfinite(numbers[:, 0]), 0]
    if not values.size:
        return 0.0, 1.0
    lower, upper = np.quantile(finite, [0.2, 0.8])
    reach = 1.5 * (upper - lower)
    left = min(values.min(), max(finite.min(), lower - reach))
    right = max(values.max(), min(finite.max(), upper + reach))
    margin = 0.06 * (right - left) or 0.1 * abs(left) or 0.1
    return float(left - margin), float(right + margin)
