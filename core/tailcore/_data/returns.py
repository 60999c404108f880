"""From prices to returns, and from either tail to the upper one."""

import numpy as np

from tailcore._base.arrays import Floats, quietly


@quietly
def returns_of(prices: Floats, kind: str) -> Floats:
    """The "log" or "simple" returns of positive prices; infinite where one overflows."""
    return np.diff(np.log(prices)) if kind == "log" else np.diff(prices) / prices[:-1]


def turned(values: Floats, tail: str) -> Floats:
    """So that the "upper", "lower" or "absolute" tail is the upper one."""
    return values if tail == "upper" else 0.0 - values if tail == "lower" else np.abs(values)
