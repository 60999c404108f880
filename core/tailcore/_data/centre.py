"""The point from which the automatic method measures sizes.

Zero is where claims or flows begin, but it is arbitrary in data that spreads to both sides, such
as profits and losses. There a mean above zero cancels the tail's bend, and γ comes out too low.
"""

import math

from tailcore._data.bins import can_be_binned
from tailcore._data.ordered import Ordered

# The reach below the median over that above, each to the outer 5%. Gumbel's law has 0.56.
_TWO_SIDED = 0.6
# In standard errors of the share of positive values.
_SIGNIFICANT = 3


def centre_two_sided(sample: Ordered, fewest: int) -> tuple[float, Ordered]:
    """The centre and the sizes above it: the median of two-sided data, and otherwise zero."""
    values, n = sample.values, sample.n
    high, median, low = values[[n // 20, n // 2, -1 - n // 20]].tolist()
    two_sided = values[-1] < 0 and median - low >= _TWO_SIDED * (high - median)
    if two_sided and sample.m > (n + _SIGNIFICANT * math.sqrt(n)) / 2:
        sizes = Ordered(values[: n // 2 + 1] - median)
        # Ties at the median can leave nothing to measure.
        if can_be_binned(sizes, fewest):
            return median, sizes
    return 0.0, sample
