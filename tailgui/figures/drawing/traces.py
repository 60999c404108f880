"""Lines, bands and points that stay quick to draw however many values there are."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from tailgui.answer.curves import Curve, Floats
from tailgui.figures.drawing.style import FONT_SIZE

_DRAWN_BUCKETS = 500
_BAND_POINTS = 600
_WIDEST_BAND = 3  # times the size of the estimates
_CUTS = {
    "left": ("←", 0.01, 0.02),
    "right": ("→", 0.99, 0.02),
    "bottom": ("↓", 0.99, 0.02),
    "top": ("↑", 0.99, 0.98),
}


def add_line(axes: Axes, curve: Curve, colour: str, *, band: bool = False, **style: Any) -> None:
    """Draw a thinned curve, and thin it afresh whenever a zoom shows less of it."""
    (line,) = axes.plot(*curve.thinned(_DRAWN_BUCKETS)[:2], color=colour, **{"lw": 1.4, **style})
    shade = PolyCollection(_outlines(curve) if band else [], facecolor=colour, alpha=0.16, lw=0)
    axes.add_collection(shade, autolim=False)

    def follow(zoomed: Axes) -> None:
        first, last = np.searchsorted(curve.x, zoomed.get_xlim())
        visible = curve.take(slice(max(first - 1, 0), last + 1))
        line.set_data(*visible.thinned(_DRAWN_BUCKETS)[:2])
        shade.set_verts(_outlines(visible) if band else [])

    if curve.x.size > _BAND_POINTS:
        axes.callbacks.connect("xlim_changed", follow)


def add_points(axes: Axes, curve: Curve, colour: str, label: str) -> None:
    add_line(axes, curve, colour, ls="none", marker="o", ms=3.2, mew=0, alpha=0.75, label=label)


def add_censored(axes: Axes, curve: Curve, colour: str, marker: str = "^") -> None:
    """The marker points the way in which the true values lie."""
    if curve.x.size:
        style: dict[str, Any] = {
            "ls": "none",
            "marker": marker,
            "ms": 5.5,
            "mfc": "none",
            "mew": 0.8,
        }
        add_line(axes, curve, colour, label="Censored: at least this", **style)


def typical(curve: Curve, first: float, last: float, *, band: bool) -> list[Floats]:
    """The curve's values at levels spread evenly over the logarithm of k.

    A band counts only as far as it leaves the curve itself to be seen.
    """
    levels = np.geomspace(max(first, 1), max(last, first, 1), 200)
    sampled = curve.take(np.minimum(np.searchsorted(curve.x, levels), curve.x.size - 1))
    values = sampled.y[np.isfinite(sampled.y)]
    if not band or not values.size:
        return [values]
    reach = _WIDEST_BAND * np.median(np.abs(values))
    limits = (part for part in (sampled.low, sampled.high) if part is not None)
    return [values, *(np.clip(part, sampled.y - reach, sampled.y + reach) for part in limits)]


def frame(axes: Axes, samples: Iterable[Floats], include: Iterable[float] = ()) -> None:
    """Scale the y axis to the bulk of the samples, so that wild values do not flatten the rest."""
    values = np.concatenate([np.empty(0), *samples])
    values = values[np.isfinite(values)]
    ends = [each for each in include if np.isfinite(each)]
    if values.size:
        low, lower, upper, high = np.quantile(values, [0.02, 0.25, 0.75, 0.98])
        reach = 2.5 * (upper - lower)
        ends += [max(low, lower - reach), min(high, upper + reach)]
    if ends:
        margin = 0.18 * (max(ends) - min(ends)) or 0.1 * abs(ends[0]) or 0.1
        axes.set_ylim(min(ends) - margin, max(ends) + margin)


def limit_to(axes: Axes, which: str, values: Floats, band: Floats | None = None) -> None:
    """Fix an axis to these values and their band, unless that would shrink them to a sliver."""
    scale = (axes.xaxis if which == "x" else axes.yaxis).get_transform()

    def placed(numbers: Floats) -> Floats:
        usable = np.isfinite(numbers) & ((numbers > 0) | (scale.is_affine))
        return np.asarray(scale.transform(numbers[usable]))

    on_screen = placed(values)
    if not on_screen.size:
        return
    low, high = on_screen.min(), on_screen.max()
    if band is not None:
        reach = _WIDEST_BAND * (high - low)
        ends = np.clip(np.r_[low, high, placed(band)], low - reach, high + reach)
        low, high = ends.min(), ends.max()
    margin = 0.05 * (high - low) or 0.1
    ends = scale.inverted().transform(np.array([low - margin, high + margin]))
    (axes.set_xlim if which == "x" else axes.set_ylim)(*ends)
    if band is not None:
        if (band < ends[0]).any():
            mark_cut(axes, "left" if which == "x" else "bottom")
        if (band > ends[1]).any():
            mark_cut(axes, "right" if which == "x" else "top")


def mark_cut(axes: Axes, side: str) -> None:
    """Say that the band runs off the plot there, or its edge would pass for the limit."""
    arrow, x, y = _CUTS[side]
    axes.text(
        x,
        y,
        f"{arrow} The band runs on",
        transform=axes.transAxes,
        ha="right" if x > 0.5 else "left",
        va="top" if y > 0.5 else "bottom",
        fontsize=FONT_SIZE - 1.5,
        color=axes.spines["left"].get_edgecolor(),
        in_layout=False,
    )


def _outlines(curve: Curve) -> list[Floats]:
    """A polygon for each stretch that has both limits. An infinite one lies far off the plot."""
    if curve.x.size > _BAND_POINTS:
        size, half = curve.x.size, _BAND_POINTS // 2
        even = np.searchsorted(curve.x, np.linspace(curve.x[0], curve.x[-1], half))
        outer = np.geomspace(1, size, half).astype(np.intp) - 1
        curve = curve.take(np.unique(np.minimum(np.r_[even, outer], size - 1)))
    x, _, low, high = curve
    if low is None or high is None:
        return []
    known = np.r_[curve.y, low, high]
    if np.isinf(known).any() and (known := known[np.isfinite(known)]).size:
        far = 100 * np.ptp(known)
        low, high = np.clip([low, high], known.min() - far, known.max() + far)
    finite = np.isfinite(low) & np.isfinite(high)
    edges = np.flatnonzero(np.diff(finite, prepend=False, append=False)).reshape(-1, 2)
    return [
        np.column_stack([np.r_[x[a:b], x[a:b][::-1]], np.r_[low[a:b], high[a:b][::-1]]])
        for a, b in edges
    ]
