"""Round ticks, in one notation along an axis, and no more of them than there is room for."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axis import Axis, XAxis
from matplotlib.ticker import Formatter, Locator, LogLocator, MaxNLocator, NullFormatter

_UNITS = ((1e12, "T"), (1e9, "B"), (1e6, "M"))
_ROUND = [1, 2, 5, 10]
# In font sizes: the widest digit, and the least room between two labels.
_DIGIT, _GAP = 0.64, 0.8


def set_ticks(axis: Axis, font_size: float) -> None:
    """For the scale that the axis has now."""
    axis.set_major_locator(_Spaced(axis, font_size))
    axis.set_major_formatter(_Labels(axis))
    axis.set_minor_formatter(NullFormatter())


def tick_labels(values: Sequence[float], log: bool) -> list[str]:
    """Such as 0.5M, 1M and 1.5M. A logarithmic axis changes its unit on the way."""
    largest = max(map(abs, values), default=0.0)
    # Ticks that lie close together far from 0 are easier to tell apart in full.
    in_units = all(float(f"{value:.4g}") == float(f"{value:.11g}") for value in values)
    return [_label(value, abs(value) if log else largest, in_units) for value in values]


def _label(value: float, size: float, in_units: bool) -> str:
    if value == 0:
        return "0"
    if not 1e-4 <= size < 1e15:
        text = f"{value:.11g}"
    elif in_units and size >= _UNITS[-1][0]:
        unit, letter = next(each for each in _UNITS if size >= each[0])
        text = f"{value / unit:.4g}{letter}"
    elif abs(value) < 1e-4:
        text = f"{value:.12f}".rstrip("0")
    else:
        text = f"{value:,.15g}" if abs(value) >= 1e10 else f"{value:,.11g}"
    return text.replace("-", "−")


def _labels_on(axis: Axis, values: Sequence[float]) -> dict[float, str]:
    """Of the ticks that are in view: those beyond it must not set the unit."""
    low, high = sorted(axis.get_view_interval())
    slack = 1e-9 * (0 if axis.get_scale() == "log" else high - low)
    shown = [each for each in values if low - slack <= each <= high + slack]
    return dict(zip(shown, tick_labels(shown, axis.get_scale() == "log"), strict=True))


class _Labels(Formatter):
    def __init__(self, axis: Axis) -> None:
        self._axis = axis

    def __call__(self, x: float, pos: int | None = None) -> str:
        return tick_labels([x], log=False)[0]

    def format_ticks(self, values: list[float]) -> list[str]:
        labels = _labels_on(self._axis, values)
        return [labels.get(value) or self(value) for value in values]


class _Spaced(Locator):
    def __init__(self, axis: Axis, font_size: float) -> None:
        self._axis, self._font_size = axis, font_size
        self._log = axis.get_scale() == "log"

    def __call__(self) -> Sequence[float]:
        return self.tick_values(*sorted(self._axis.get_view_interval()))

    def tick_values(self, vmin: float, vmax: float) -> Sequence[float]:
        ticks: list[float] = []
        for locator in self._densest_first(vmin, vmax):
            ticks = list(locator.tick_values(vmin, vmax))
            if self._have_room(ticks):
                break
        return ticks

    def nonsingular(self, v0: float, v1: float) -> tuple[float, float]:
        usual = LogLocator() if self._log else MaxNLocator()
        usual.set_axis(self._axis)
        return usual.nonsingular(v0, v1)

    def _densest_first(self, low: float, high: float) -> Iterator[Locator]:
        """On a log axis: even steps within a decade, then also 2 and 5, then powers of ten."""
        if self._log and not 0 < high < 8 * low:
            if high < 400 * low:
                yield LogLocator(subs=(1.0, 2.0, 5.0), numticks=8)
            if high < 100 * low:
                yield LogLocator(subs=(1.0, 3.0), numticks=8)
            yield from (LogLocator(numticks=most) for most in range(8, 1, -1))
        else:
            most = 5 if self._log else min(max(self._axis.get_tick_space(), 1), 9)
            yield from (MaxNLocator(bins, steps=_ROUND) for bins in range(most, 0, -1))

    def _have_room(self, ticks: Sequence[float]) -> bool:
        axis, labels = self._axis, _labels_on(self._axis, ticks)
        across = isinstance(axis, XAxis)
        ends = axis.get_transform().transform(np.array([*axis.get_view_interval(), *labels]))
        pixels = axis.axes.bbox.width if across else axis.axes.bbox.height
        length = pixels * 72 / axis.axes.figure.dpi / self._font_size
        places = ends[2:] * length / abs(ends[1] - ends[0])
        sizes = [_DIGIT * len(text) if across else 0.4 for text in labels.values()]
        return all(
            far - near >= (one + other) / 2 + _GAP
            for (near, one), (far, other) in pairwise(zip(places, sizes, strict=True))
        )
