"""Array types and helpers shared by the core."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

# Decorates every entry point: an undefined estimate is NaN with a reason, never a NumPy warning.
quietly = np.errstate(all="ignore")


def at_levels(by_level: Floats, k: Ints) -> Floats:
    """The entries for the ascending, distinct levels k, from an array that starts at level 1."""
    if k[-1] - k[0] + 1 == k.size:
        return by_level[..., k[0] - 1 : k[-1]]
    return by_level[..., k - 1]


def running_sum(terms: Floats) -> Floats:
    """The cumulative sum along the levels, overwriting the terms."""
    return np.cumsum(terms, axis=-1, out=terms)
