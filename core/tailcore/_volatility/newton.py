"""Newton's method under linear constraints, for many small problems side by side."""

from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._volatility.likelihood import Derivatives

_SHORTEST = 1e-9
_ROUNDING = 1e-12


class Minimum(NamedTuple):
    at: Floats
    value: Floats
    converged: Bools


def minimize(
    derivatives_at: Callable[[Ints, Floats], Derivatives],
    start: Floats,
    normals: Floats,
    limits: Floats,
    *,
    tolerance: float,
    steps: int,
) -> Minimum:
    """Minimize each problem subject to normals @ x >= limits, by sequential quadratic programming.

    Each step goes to the constrained minimum of the quadratic model, and is shortened until it
    meets Armijo's condition. `derivatives_at` gets the problems' numbers and their points. A step
    that is predicted to gain less than the tolerance is the last, and is taken without being
    checked.
    """
    at, rows = start.copy(), np.arange(len(start))
    value, converged = np.full(rows.size, np.inf), np.zeros(rows.size, np.bool_)
    step, predicted_gain, length = np.zeros_like(at), np.zeros(rows.size), np.ones(rows.size)
    active = np.zeros((rows.size, limits.size), np.bool_)
    for _ in range(steps):
        trial = at[rows] + length[rows, None] * step[rows]
        found, gradient, hessian = derivatives_at(rows, trial)
        better = found <= value[rows] - 1e-4 * length[rows] * predicted_gain[rows]
        better &= np.isfinite(hessian).all(axis=(1, 2))
        length[rows] = np.where(better, np.minimum(4 * length[rows], 1), length[rows] / 4)
        moved, gradient = rows[better], gradient[better]
        at[moved], value[moved] = trial[better], found[better]

        slack = np.maximum(np.vecdot(at[moved, None], normals) - limits, 0)
        inverse = _convex_inverse(hessian[better], normals, active[moved] & (slack < _ROUNDING))
        step[moved], active[moved] = _constrained_step(gradient, inverse, normals, slack)
        predicted_gain[moved] = -np.vecdot(gradient, step[moved])
        settled = moved[np.abs(predicted_gain[moved]) < tolerance]
        converged[settled] = True
        rows = rows[~converged[rows] & (length[rows] > _SHORTEST) & ~np.isnan(predicted_gain[rows])]
        if not rows.size:
            break
    # Along a flat ridge the last step may be long, and is not to be trusted.
    last = converged & (np.abs(step).max(axis=1) < 1e-3)
    at[last] += step[last]
    return Minimum(at, value, converged)


def _convex_inverse(hessian: Floats, normals: Floats, active: Bools) -> Floats:
    """The inverse of the Hessian, with its eigenvalues made positive.

    Across an active constraint they may be negative even at the minimum. Stiffening those
    directions first leaves the others exact.
    """
    unit = 1 / np.sqrt(np.abs(np.diagonal(hessian, axis1=1, axis2=2)) + 1)
    units = unit[:, :, None] * unit[:, None]
    across = normals * unit[:, None]
    across *= (active / np.linalg.norm(across, axis=2))[..., None]
    curvatures, axes = np.linalg.eigh(hessian * units + 1e3 * across.mT @ across)
    inverse: Floats = axes / np.maximum(np.abs(curvatures), 1e-7)[:, None] @ axes.mT * units
    return inverse


def _constrained_step(
    gradient: Floats, inverse: Floats, normals: Floats, slack: Floats
) -> tuple[Floats, Bools]:
    """The quadratic model's constrained minimum, and the constraints that are active there.

    There are few constraints, so each set of them is tried until one meets the Karush-Kuhn-Tucker
    conditions: no negative multiplier, and no constraint broken.
    """
    free = -(inverse @ gradient[..., None])[..., 0]
    responses = inverse @ normals.T
    coupling, left = normals @ responses, slack + np.vecdot(free[:, None], normals)
    multipliers = np.zeros_like(slack)
    rows = np.flatnonzero((left < 0).any(axis=1))
    for size in range(1, free.shape[1] + 1):
        for chosen in map(list, combinations(range(len(normals)), size)):
            if not rows.size:
                break
            columns = coupling[rows][:, :, chosen]
            square = columns[:, chosen] * (1 + 1e-14 * np.eye(size))
            multiplier = np.linalg.solve(square, -left[rows][:, chosen, None])
            after = left[rows] + (columns @ multiplier)[..., 0]
            after[:, chosen] = 0
            solved = (multiplier >= 0).all(axis=(1, 2)) & (after >= -_ROUNDING).all(axis=1)
            multipliers[np.ix_(rows[solved], chosen)] = multiplier[solved, :, 0]
            rows = rows[~solved]
    multipliers[rows] = np.nan
    return free + (responses @ multipliers[..., None])[..., 0], multipliers > 0
