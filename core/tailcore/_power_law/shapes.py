"""The prior: the ways in which the local index may approach γ.

With t = rank/m, each shape makes ln(local index / γ) a Gaussian process that vanishes as t -> 0.
Shapes that share a covariance form a family, and weights are relative.

The constants were chosen on the tuning parents of benchmarks/accuracy.py: rerun it after a change.
"""

from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats

# Straight: a Pareto tail throughout.
_STRAIGHT_WEIGHT, _STRAIGHT_NOISE = 0.12, 0.03

# Bent: -c ln(1 - b u^-ρ) - d ln(1 - t), with u = t / (1 - t)^d, give or take smooth departures.
# The first term has β = b c, and the second is the bend of a body that the shift then hides.
_RHOS = -np.array([0.25, 0.35, 0.5, 0.7, 1.0, 1.4, 2.0, 2.8])
_RHO_SPREAD = 0.75
_C, _B, _D, _BEND_WEIGHTS, _USUAL_RHO = np.array(
    [
        (1.12, 1.0, 0.0, 0.015, -0.55),  # values that reach down to zero, as Burr's do
        (1.28, 1.0, 0.0, 0.016, -0.9),  # the same with more near zero, as Student's t has
        (0.75, 1.0, 0.0, 0.001, -0.45),  # the same with fewer, as the F distribution has
        (0.5, 1.0, 0.0, 0.045, -1.0),  # values that thin out before zero, as Fréchet's do
        (1.0, 0.7, 0.0, 0.005, -0.65),  # a low deductible
        (1.0, 0.35, 0.0, 0.34, -0.65),  # a high deductible
        (1.0, -1.0, 0.0, 0.008, -0.65),  # Pareto plus ever larger constants
        (1.0, -4.0, 0.0, 0.0006, -0.65),
        (1.0, -16.0, 0.0, 0.0004, -0.65),
        (1.0, -1.0, 0.5, 0.06, -0.55),  # Fréchet plus constants
        (1.0, -2.5, 0.5, 0.009, -0.55),
    ]
).T
_DRIFT, _DRIFT_LENGTH, _SIZE_NOISE, _BODY_NOISE = 0.13, 4.0, 0.06, 0.15

# Rough: any path at all, dying away as t^power.
_ROUGH_POWERS = np.array([0.25, 0.5, 1.0])
_ROUGH_NOISES = np.array([0.3, 0.9, 0.9])
_ROUGH_WEIGHTS = np.array([0.008, 0.004, 0.004])

# Spliced: a Pareto tail above the break, and an unrelated body below.
_BREAKS = np.array([0.03, 0.06, 0.12, 0.25, 0.5])
_SPLICE_WEIGHTS = np.array([0.14, 0.14, 0.14, 0.004, 0.004])
_JUMP, _WALK, _SLOPE = 0.4, 0.2, 0.3

# Grafted: a Pareto tail on a lognormal or Weibull body, whose index is about (-ln t)^-power.
# A bent shape fits such a body too, and would wrongly carry its decline on into the tail.
_GRAFTS, _GRAFT_POWERS = np.array([0.04, 0.07]), np.array([0.7, 1.0])
_GRAFT_WEIGHT, _GRAFT_JUMP, _GRAFT_WALK, _GRAFT_SLOPE = 0.016, 0.35, 0.04, 0.15
# With fewer values than this above the graft, the data could never speak against it.
_FEWEST_GRAFTED = 100

_OTHERS = 1 + _ROUGH_POWERS.size + _BREAKS.size
_GRAFT_SHAPES = _GRAFTS.size * _GRAFT_POWERS.size
_BENDS = _RHOS.size * _C.size


def log_weights(m: int) -> Floats:
    """The log prior weight of each shape, for a sample of m positive values."""
    by_rho = np.exp(-0.5 * (np.log(_RHOS[:, None] / _USUAL_RHO) / _RHO_SPREAD) ** 2)
    bent = (by_rho / by_rho.sum(axis=0) * _BEND_WEIGHTS).ravel()
    grafted = _GRAFT_WEIGHT / (1 + (_FEWEST_GRAFTED / (_GRAFTS * m)) ** 3)
    others = ([_STRAIGHT_WEIGHT], _ROUGH_WEIGHTS, _SPLICE_WEIGHTS)
    weights: Floats = np.concatenate([bent, *others, grafted.repeat(_GRAFT_POWERS.size)])
    return np.log(weights)


# One entry a shape, the bent ones first. RHO and BETA cover only those.
_FAMILY_SIZES = [_C.size] * _RHOS.size + [1] * _OTHERS + [_GRAFT_POWERS.size] * _GRAFTS.size
FAMILY = np.repeat(np.arange(len(_FAMILY_SIZES)), _FAMILY_SIZES)
RHO = np.repeat(_RHOS, _C.size)
BETA = np.tile(_B * _C, _RHOS.size)


class Shapes(NamedTuple):
    """`means` is (shapes, points) and `covariances` is (families, points, points)."""

    means: Floats
    covariances: Floats


def shapes_at(t: Floats) -> Shapes:
    """The prior mean of every shape, and the covariance of every family, at the shares t."""
    log, logit = np.log(t), np.log(t / (1 - t))
    apart = np.abs(logit[:, None] - logit)
    jagged = np.exp(-apart / 2)
    body = _BODY_NOISE**2 * _outer(t**2) * np.exp(-0.5 * (apart / 1.5) ** 2)

    power = t ** -_RHOS[:, None]
    smooth = np.exp(-0.5 * ((log[:, None] - log) / _DRIFT_LENGTH) ** 2)
    bent = _outer(_DRIFT * power) * smooth + _outer(_SIZE_NOISE * np.log1p(-power)) + body
    straight = _outer(_STRAIGHT_NOISE * np.sqrt(t)) * jagged
    rough = _outer(_ROUGH_NOISES[:, None] * t ** _ROUGH_POWERS[:, None]) * jagged + body
    depth = _below(_BREAKS, logit)
    spliced = _break_covariance(depth, _JUMP, _WALK) + _outer(_SLOPE * depth)
    decline = np.maximum(np.log(np.log(_GRAFTS)[:, None] / log), 0)
    grafted = _break_covariance(_below(_GRAFTS, logit), _GRAFT_JUMP, _GRAFT_WALK)
    grafted += _outer(_GRAFT_SLOPE * decline) + body

    means = np.zeros((FAMILY.size, t.size))
    hidden = -_D[:, None] * np.log1p(-t)
    powers = np.exp(-_RHOS[:, None, None] * (log + hidden))
    means[:_BENDS] = (hidden - _C[:, None] * np.log1p(-_B[:, None] * powers)).reshape(_BENDS, -1)
    means[-_GRAFT_SHAPES:] = (_GRAFT_POWERS[:, None] * decline[:, None]).reshape(-1, t.size)
    return Shapes(means, np.concatenate([bent, straight[None], rough, spliced, grafted]))


def _below(breaks: Floats, logit: Floats) -> Floats:
    """How far each point lies below each break, in logits, or 0 above it."""
    return np.maximum(logit - np.log(breaks / (1 - breaks))[:, None], 0)


def _break_covariance(depth: Floats, jump: float, walk: float) -> Floats:
    """The covariance of a jump at the break and a random walk below it."""
    shared_depth = np.minimum(depth[:, :, None], depth[:, None, :])
    return _outer(np.where(depth > 0, jump, 0.0)) + walk**2 * shared_depth


def _outer(rows: Floats) -> Floats:
    return rows[..., :, None] * rows[..., None, :]
