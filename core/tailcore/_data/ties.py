"""Ties among the ordered values, and the one at the top that a cap leaves."""

import numpy as np

from tailcore._base.arrays import Ints
from tailcore._data.ordered import Ordered

_FEWEST_AT_CAP = 3
_NEIGHBOURS = 3


def tie_span(sample: Ordered, ranks: Ints) -> tuple[Ints, Ints]:
    """The slice of the descending values that equals the value at each rank, counted from 0."""
    ascending, values = sample.values[::-1], sample.values[ranks]
    return (
        sample.n - np.searchsorted(ascending, values, side="right"),
        sample.n - np.searchsorted(ascending, values, side="left"),
    )


def capped_count(sample: Ordered) -> int:
    """How many values sit at a cap, or 0.

    Under rounding alone ties shrink towards the top, so a cap is a tie at the maximum that is
    more than twice as large as each of the next few.
    """
    if sample.values[0] != sample.values[_FEWEST_AT_CAP - 1]:
        return 0
    stops = [0]
    while len(stops) <= _NEIGHBOURS + 1 and stops[-1] < sample.n:
        stops.append(int(tie_span(sample, np.array(stops[-1:]))[1][0]))
    sizes = np.diff(stops)
    return int(sizes[0]) if sizes.size > 1 and sizes[0] > 2 * sizes[1:].max() else 0
