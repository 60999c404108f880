"""Newton's method under linear constraints, for many small problems side by side."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._markets.likelihood import Slopes

_SHORTEST = 1e-9
_ROUNDING = 1e-12


class Minimum(NamedTuple):
    at: Floats
    value: Floats
    converged: Bools


def minimized(
    slopes: Callable[[Ints, Floats], Slopes],
    start: Floats,
    normals: Floats,
    limits: Floats,
    *,
    tolerance: float,
    steps: int,
) -> Minimum:
    """Subject to normals @ x >= limits. `slopes` gets the problems' numbers and their points.

    A step that promises less than the tolerance is the last, and is taken unseen.
    """
    at, rows = start.copy(), np.arange(len(start))
    value, converged = np.full(rows.size, np.inf), np.zeros(rows.size, np.bool_)
    step, promise, length = np.zeros_like(at), np.zeros(rows.size), np.ones(rows.size)
    held = np.zeros((rows.size, limits.size), np.bool_)
    for _ in range(steps):
        trial = at[rows] + length[rows, None] * step[rows]
        found, gradient, hessian = slopes(rows, trial)
        better = found <= value[rows] - 1e-4 * length[rows] * promise[rows]
        better &= np.isfinite(hessian).all(axis=(1, 2))
        length[rows] = np.where(better, np.minimum(4 * length[rows], 1), length[rows] / 4)
        moved, gradient = rows[better], gradient[better]
        at[moved], value[moved] = trial[better], found[better]

        room = np.maximum(np.vecdot(at[moved, None], normals) - limits, 0)
        inverse = _convex_inverse(hessian[better], normals, held[moved] & (room < _ROUNDING))
        step[moved], held[moved] = _best_step(gradient, inverse, normals, room)
        promise[moved] = -np.vecdot(gradient, step[moved])
        settled = moved[np.abs(promise[moved]) < tolerance]
        converged[settled] = True
        rows = rows[~converged[rows] & (length[rows] > _SHORTEST) & ~np.isnan(promise[rows])]
        if not rows.size:
            break
    # Along a flat ridge the last step may be long, and is not to be trusted.
    last = converged & (np.abs(step).max(axis=1) < 1e-3)
    at[last] += step[last]
    return Minimum(at, value, converged)


def _convex_inverse(hessian: Floats, normals: Floats, held: Bools) -> Floats:
    """Of the Hessian with its curvatures made positive.

    Across a constraint that holds they may be negative even at the minimum. Stiffening those
    directions first leaves the others exact.
    """
    unit = 1 / np.sqrt(np.abs(np.diagonal(hessian, axis1=1, axis2=2)) + 1)
    units = unit[:, :, None] * unit[:, None]
    across = normals * unit[:, None]
    across *= (held / np.linalg.norm(across, axis=2))[..., None]
    curvatures, axes = np.linalg.eigh(hessian * units + 1e3 * across.mT @ across)
    inverse: Floats = axes / np.maximum(np.abs(curvatures), 1e-7)[:, None] @ axes.mT * units
    return inverse


def _best_step(
    gradient: Floats, inverse: Floats, normals: Floats, room: Floats
) -> tuple[Floats, Bools]:
    """The quadratic model's minimum and the constraints that hold it, by trying each set."""
    free = -(inverse @ gradient[..., None])[..., 0]
    pushes = inverse @ normals.T
    coupling, left = normals @ pushes, room + np.vecdot(free[:, None], normals)
    forces = np.zeros_like(room)
    rows = np.flatnonzero((left < 0).any(axis=1))
    for size in range(1, free.shape[1] + 1):
        for chosen in map(list, combinations(range(len(normals)), size)):
            if not rows.size:
                break
            columns = coupling[rows][:, :, chosen]
            square = columns[:, chosen] * (1 + 1e-14 * np.eye(size))
            force = np.linalg.solve(square, -left[rows][:, chosen, None])
            after = left[rows] + (columns @ force)[..., 0]
            after[:, chosen] = 0
            solved = (force >= 0).all(axis=(1, 2)) & (after >= -_ROUNDING).all(axis=1)
            forces[np.ix_(rows[solved], chosen)] = force[solved, :, 0]
            rows = rows[~solved]
    forces[rows] = np.nan
    return free + (pushes @ forces[..., None])[..., 0], forces > 0
