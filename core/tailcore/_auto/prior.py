"""The prior: four families of tail, each a Gaussian process on the log of a local slope.

The depth of a value is z = -ln t, with t the share of the sizes above it. The local index is the
slope of ln(size) against z, and the local scale that of the size itself.

The constants were fitted to real populations and rounded; docs/accuracy.md says how. After a
change, run benchmarks/real_data.py.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats


@dataclass(frozen=True)
class Prior:
    """A pair is a mean and a standard deviation. Weights are relative to the thinning family's."""

    # A thinning tail: ln(index) at the pivot, and its slopes against ln z and the body's bend.
    level: float = -0.68
    decline: tuple[float, float] = (-0.73, 0.28)
    bend: tuple[float, float] = (0.57, 0.26)
    # Departures from any trend, throughout and in the body alone.
    wander: float = 0.17
    body_wander: float = 0.45
    # An irregular tail is a thinning one that departs so many times as far.
    irregularity: float = 3.9
    irregular_weight: float = 0.08
    # A tail without an origin: the slopes of ln(scale) against ln z, and against z, which is γ.
    scale_decline: float = -0.34
    gamma_spread: float = 0.27
    power_weight: float = 0.16
    # No family is exactly right, so the evidence counts for less than its face value.
    trust: float = 0.63
    # The errors of real tails are skewed: standard errors are multiplied, downwards and upwards.
    stretch: tuple[float, float] = (0.83, 1.05)


PRIOR = Prior()

_PIVOT, _WANDER_LENGTH = 2.5, 4.0
# Keeps ln z finite at the smallest size.
_OFFSET = 0.7
_VAGUE = 4.0

# Power laws have the index γ (1 - t^-ρ)^-β: β is 0 for Pareto's, about 1/2 for Fréchet's, 1 for
# Burr's and about 5/4 for Student's. The first shape is Pareto's.
_RHOS, _BETAS = -np.array([0.35, 0.5, 0.7, 1.0, 1.4, 2.0]), np.array([0.5, 0.75, 1.0, 1.25])
RHO = np.append(-1.0, np.tile(_RHOS, _BETAS.size))
BETA = np.append(0.0, _BETAS.repeat(_RHOS.size))
_PARETO_SHARE = 0.15
_SHARES = np.append(_PARETO_SHARE, (1 - _PARETO_SHARE) * RHO[1:] / RHO[1:].sum())
_LOG_GAMMA, _POWER_REGULARITY = (-0.7, 0.8), 0.15


class Family(NamedTuple):
    """Shapes that share a covariance: `means` is (shapes, depths), with a weight for each shape."""

    means: Floats
    covariance: Floats
    weights: Floats
    of_scale: bool = False


class Families(NamedTuple):
    thinning: Family
    irregular: Family
    unanchored: Family
    power: Family


def families(z: Floats, prior: Prior) -> Families:
    t = np.exp(-z)
    slow, body = np.log((z + _OFFSET) / (_PIVOT + _OFFSET)), -np.log1p(-t)
    trend = _outer(prior.decline[1] * slow) + _outer(prior.bend[1] * body)
    wander = prior.wander**2 * _fading(z / _WANDER_LENGTH)
    wander += _outer(prior.body_wander * t) * _fading(body - z)

    thinning = (prior.level + prior.decline[0] * slow + prior.bend[0] * body)[None]
    scale = (prior.scale_decline * slow - 1)[None]
    free = _VAGUE + _outer(prior.gamma_spread * (z - _PIVOT))
    power = _LOG_GAMMA[0] - BETA[:, None] * np.log1p(-np.exp(RHO[:, None] * z))
    one = np.ones(1)
    return Families(
        Family(thinning, trend + wander, one),
        Family(thinning, trend + prior.irregularity**2 * wander, prior.irregular_weight * one),
        Family(scale, free + trend + wander, one, of_scale=True),
        Family(
            power,
            _LOG_GAMMA[1] ** 2 + _POWER_REGULARITY**2 * wander,
            prior.power_weight * _SHARES,
        ),
    )


def _outer(row: Floats) -> Floats:
    return row[:, None] * row


def _fading(position: Floats) -> Floats:
    return np.exp(-np.abs(position[:, None] - position))
