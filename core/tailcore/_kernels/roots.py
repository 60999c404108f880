"""Where many polynomials on [-1, 1] fall through zero."""

from functools import cache

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._kernels import chebyshev

# A little past both ends, so that a root on the border of two panels is lost by neither.
_GRID = np.linspace(-1.001, 1.001, 17)


@cache
def _to_powers(count: int) -> Floats:
    """Column j is T_j in ascending powers."""
    matrix = np.eye(count)
    for degree in range(2, count):
        matrix[:, degree] = 2 * np.roll(matrix[:, degree - 1], 1) - matrix[:, degree - 2]
    return matrix


def falling_roots(values: Floats) -> tuple[Ints, Floats]:
    """Each row's interpolant at the Chebyshev nodes: the row and place of every fall through 0."""
    count = values.shape[1]
    # In two steps, because the product of the two matrices would round badly.
    curve = _to_powers(count) @ (values @ chebyshev.transform(count)).T
    slope = _derivative(curve)
    powers = np.vander(_GRID, count, increasing=True)
    above, climbing = powers @ curve > 0, powers[:, :-1] @ slope > 0
    turning = climbing[:-1] != climbing[1:]
    cells, rows = np.nonzero((above[:-1] & ~above[1:]) | turning)
    low, high = _GRID[cells], _GRID[cells + 1]

    # Two roots may hide in a cell where the curve turns: keep the part in which it falls.
    turns = np.flatnonzero(turning[cells, rows])
    if len(turns):
        peak = climbing[cells[turns], rows[turns]]
        place = _solve(slope[:, rows[turns]] * np.where(peak, 1, -1), low[turns], high[turns])
        low[turns[peak]], high[turns[~peak]] = place[peak], place[~peak]
        turned = curve[:, rows[turns]]
        keep = np.ones(len(rows), dtype=bool)
        keep[turns] = (_evaluate(turned, low[turns]) > 0) & (_evaluate(turned, high[turns]) <= 0)
        rows, low, high = rows[keep], low[keep], high[keep]
    return rows, _solve(curve[:, rows], low, high)


def _derivative(curve: Floats) -> Floats:
    return curve[1:] * np.arange(1.0, len(curve))[:, None]


def _evaluate(curve: Floats, x: Floats) -> Floats:
    value: Floats = curve[-1].copy()
    for coefficient in curve[-2::-1]:
        value *= x
        value += coefficient
    return value


def _solve(curve: Floats, low: Floats, high: Floats) -> Floats:
    """Newton's method, bisecting when it leaves the bracket; each curve is positive at `low`."""
    roots = np.empty(len(low))
    slope = np.concatenate([_derivative(curve), np.zeros((1, len(low)))])
    both, active, x = np.stack([curve, slope], axis=1), np.arange(len(low)), (low + high) / 2
    for _ in range(60):
        value, rate = _evaluate(both, x)
        low, high = np.where(value > 0, x, low), np.where(value > 0, high, x)
        newton = x - value / rate
        inside = (newton >= low) & (newton <= high)
        # The error after a Newton step is about the step's square.
        going = ~inside | (np.abs(newton - x) > 1e-8)
        x = np.where(inside, newton, (low + high) / 2)
        roots[active] = x
        if not going.any():
            break
        if 2 * going.sum() < len(going):
            both, active = both[..., going], active[going]
            x, low, high = x[going], low[going], high[going]
    return roots
