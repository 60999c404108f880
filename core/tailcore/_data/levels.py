"""Checks on the level k, the number of values above the threshold."""

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import Message
from tailcore._data.ordered import Ordered


def require_positives(sample: Ordered, fewest: int, purpose: str) -> None:
    if sample.m < fewest:
        wording = (
            "There are too few positive values {purpose} ({m} of {n}, where {fewest} are needed); "
            "add data, or analyse the other tail."
        )
        raise InputError(Message(wording, purpose=purpose, m=sample.m, n=sample.n, fewest=fewest))


def checked_levels(k: ArrayLike | None, smallest: int, largest: int, name: str = "k") -> Ints:
    """The given levels in ascending order without repeats, or every valid level."""
    if smallest > largest:
        raise InputError(
            f"There are too few values for this method, which needs {name} of at least "
            f"{smallest}; add data."
        )
    if k is None:
        return np.arange(smallest, largest + 1)
    levels = np.ravel(k)
    if levels.size == 0 or levels.dtype.kind not in "fiu" or (levels != np.floor(levels)).any():
        shown = repr(k) if levels.size <= 1 else "some of those given"
        raise InputError(f"{name} must be a whole number, unlike {shown}.")
    outside = levels[(levels < smallest) | (levels > largest)]
    if outside.size:
        raise InputError(
            f"{name} = {outside[0]:.0f} is out of range; with this data and method it must be "
            f"from {smallest} to {largest}."
        )
    whole = levels.astype(np.int64)
    return whole if (whole[1:] > whole[:-1]).all() else np.unique(whole)
