"""How likely it is that a value of a column equals a sum, or a mean, by mere chance."""

import math
from functools import cached_property

import numpy as np

from tailgui.tables.model import Floats

_SAMPLE = 2000  # values
_TOP = 20  # values that show how fast the tail falls off


def resolution(values: Floats) -> float:
    """The power of ten to which the values were rounded, judged from about 200 of them.

    It is 0 if they have more than nine decimals.
    """
    at = np.flatnonzero((values[:100_000] if values[:100_000].any() else values) != 0)
    sample = values[at[:: len(at) // 200 + 1]]
    is_whole = (np.rint(sample) == sample).all()
    for places in range(-6 if is_whole else 1, 10):
        if (np.round(sample, places) == sample).all():
            return 10.0**-places
    return 0.0


def rounding_unit(value: float) -> float:
    """The power of ten to which one value seems rounded: 1,000 for 15,000.

    Round amounts add up to each other far more often than odd ones.
    """
    return resolution(np.array([value]))


class MatchProbability:
    """The null model of the test for totals: a row is one more draw from its own column.

    `values` are the column's non-zero values, and `step` is their resolution.
    """

    def __init__(self, values: Floats, step: float) -> None:
        self._values, self._step = values, step

    def chance(self, value: float, gap: float) -> float:
        """The probability that one row of data falls within `gap` of a figure such as `value`.

        It is a density times the width of the match, which is no less than the spacing of the
        values. Within the data's range, the density is the share of the values between half and
        twice the figure, divided by the figure, and ties add their own share. Beyond the range it
        is a Pareto tail's, (next largest / figure)^alpha / figure.
        """
        size, sizes = abs(value), self._sizes
        width = max(2 * gap + self._spacing, rounding_unit(value), 1e-9 * size)
        edges = [size / 2, size - width / 2, size + width / 2, 2 * size]
        low, first, last, high = np.searchsorted(sizes, edges).tolist()
        ties = max(last - first - 1, 0)
        if ties or last < len(sizes) or first == 0:
            return min(1.0, (ties + max(high - low, 1) * width / size) / len(sizes))
        # A file may be sorted, so the largest value is not taken to stand in a random row.
        return min(1.0, float(sizes[first - 1] / size) ** self._tail_exponent * width / size)

    @cached_property
    def _sizes(self) -> Floats:
        sizes = np.abs(self._values)
        sizes.sort()
        return sizes

    @cached_property
    def _spacing(self) -> float:
        """The spacing of the values that can occur, such as 2,500 or 1/64.

        It is the smallest gap if values often repeat, and else their greatest common divisor.
        """
        sample = self._sizes[:: len(self._sizes) // _SAMPLE + 1]
        # Values that were once stored in single precision differ in their seventh digit.
        spacings = np.diff(sample)
        spacings = spacings[spacings > 3e-6 * sample[1:]]
        if spacings.size and len(spacings) < 0.8 * len(sample) - 1:
            return max(float(spacings.min()), self._step)
        if not self._step or sample[-1] > 1e15 * self._step:
            return self._step
        return self._step * int(np.gcd.reduce(np.rint(sample / self._step).astype(np.int64)))

    @cached_property
    def _tail_exponent(self) -> float:
        """Half of Hill's estimate of alpha, without the largest value, and from 1 to 3.

        Halving makes the tail heavier, which errs towards keeping a large value.
        """
        top = np.log(self._sizes[-min(_TOP, len(self._sizes) // 2) - 2 : -1])
        hill = float(np.mean(top[1:] - top[0])) if len(top) > 5 else math.inf
        return min(max(0.5 / max(hill, 0.01), 1.0), 3.0)
