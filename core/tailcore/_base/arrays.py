"""Array types and helpers shared by the core."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from tailcore._base.cancelling import checkpoint

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

# Decorates every entry point: an undefined estimate is NaN with a reason, never a NumPy warning.
quietly = np.errstate(all="ignore")

# Temporaries of this length stay in the cache and are reused. One the length of a large sample
# is new memory, which costs five times the arithmetic done in it.
_BLOCK = 32_768


def at_levels(by_level: Floats, k: Ints) -> Floats:
    """The entries for the ascending, distinct levels k, from an array that starts at level 1."""
    if k[-1] - k[0] + 1 == k.size:
        return by_level[..., k[0] - 1 : k[-1]]
    return by_level[..., k - 1]


def at_previous(sums: Floats, part: slice) -> Floats:
    """The running sums one level before those positions, with 0 before the first."""
    if part.start:
        return sums[..., part.start - 1 : part.stop - 1]
    return np.concatenate([np.zeros_like(sums[..., :1]), sums[..., : part.stop - 1]], axis=-1)


def blocks(size: int) -> Iterator[slice]:
    for start in range(0, size, _BLOCK):
        checkpoint()
        yield slice(start, min(start + _BLOCK, size))


def in_blocks(size: int, compute: Callable[[slice], Floats]) -> Floats:
    """An array with `size` entries along its last axis, computed a block at a time."""
    parts = blocks(size)
    part = next(parts)
    first = compute(part)
    if part.stop == size:
        return first
    whole = np.empty((*first.shape[:-1], size))
    whole[..., part] = first
    for part in parts:
        whole[..., part] = compute(part)
    return whole


def levels_of(part: slice) -> Floats:
    """The levels at those positions of an array that starts at level 1."""
    return np.arange(part.start + 1.0, part.stop + 1.0)


def running_sum(terms: Floats) -> Floats:
    """The cumulative sum along the levels, overwriting the terms."""
    return np.cumsum(terms, axis=-1, out=terms)
