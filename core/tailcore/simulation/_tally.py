"""Sums over runs. They are all that a study keeps, so its memory does not grow with the runs."""

import numpy as np

from tailcore._base.arrays import Floats
from tailcore.simulation._design import Cell

# The rows of a cell's sums. Its columns are the fixed levels, or just one for a rule.
DEFINED, ERROR, SQUARE, COVERED, WITH_INTERVAL, BOUNDED, LENGTH, LEVEL = range(8)
ROWS = 8


class Tally:
    """The sums of each cell, and for each method the first reason why it gave no estimate."""

    def __init__(self) -> None:
        self.sums: dict[Cell, Floats] = {}
        self.reasons: dict[tuple[str, str], str] = {}

    def of(self, cell: Cell, width: int) -> Floats:
        if cell not in self.sums:
            self.sums[cell] = np.zeros((ROWS, width))
        return self.sums[cell]

    def absorb(self, other: "Tally") -> None:
        for cell, sums in other.sums.items():
            own = self.of(cell, sums.shape[1])
            own += sums
        self.reasons = other.reasons | self.reasons


def add_estimates(sums: Floats, estimates: Floats, true: float) -> None:
    """Add (runs, levels) estimates, which are overwritten with their errors."""
    errors = np.subtract(estimates, true, out=estimates)
    # einsum, unlike a matrix product, adds in one order whatever the number of threads.
    total, square = errors.sum(axis=0), np.einsum("rk,rk->k", errors, errors)
    sums[DEFINED] += len(errors)
    if not np.isfinite(square.sum()):
        gaps = np.flatnonzero(~np.isfinite(square))
        some = errors[:, gaps]
        missing = ~np.isfinite(some)
        some[missing] = 0
        total[gaps], square[gaps] = some.sum(axis=0), np.einsum("rk,rk->k", some, some)
        sums[DEFINED, gaps] -= missing.sum(axis=0)
    sums[ERROR] += total
    sums[SQUARE] += square


def add_intervals(sums: Floats, low: Floats, high: Floats, true: float) -> None:
    """Add (runs, levels) limits, NaN where there is no interval or no estimate."""
    sums[COVERED] += _count((low <= true) & (high >= true))
    lengths = high - low
    total = lengths.sum(axis=0)
    sums[WITH_INTERVAL : BOUNDED + 1] += len(lengths)
    if not np.isfinite(total.sum()):
        gaps = np.flatnonzero(~np.isfinite(total))
        some = lengths[:, gaps]
        endless = ~np.isfinite(some)
        sums[WITH_INTERVAL, gaps] -= _count(np.isnan(some))
        sums[BOUNDED, gaps] -= _count(endless)
        some[endless] = 0
        total[gaps] = some.sum(axis=0)
    sums[LENGTH] += total


def _count(flags: "np.typing.NDArray[np.bool_]") -> "np.typing.NDArray[np.uint16]":
    """By column. Narrow sums are several times faster, and no batch has 65,536 runs."""
    counts: np.typing.NDArray[np.uint16] = flags.view(np.uint8).sum(axis=0, dtype=np.uint16)
    return counts
