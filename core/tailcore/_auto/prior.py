"""The prior: three families of tail, as Gaussian processes on the log of a local slope.

The depth of a value is z = -ln t, with t the share of the sizes above it. The local index is the
slope of ln(size) against z, and the local scale that of the size itself.

The shapes and their roughly 50 constants were fitted, and then rounded, on the 20 tuning sets and
the textbook distributions of docs/accuracy.md, and on 40 more real populations. After a change, run
benchmarks/real_data.py.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats


@dataclass(frozen=True)
class Prior:
    """Weights are relative to that of a typical thinning tail."""

    # A thinning tail: ln(index) at the pivot, and its slopes against ln z and the body's bend.
    level: float = -0.6
    decline: float = -0.85
    bend: float = 0.6
    # Standard deviations: of those slopes, and of departures throughout and in the body alone.
    spread: float = 0.2
    wander: float = 0.22
    body_wander: float = 0.5
    # Typical, irregular, loose, above a reporting threshold, lognormal and Weibull.
    thinning_weights: tuple[float, ...] = (1.0, 0.12, 0.12, 0.07, 0.04, 0.01)
    # Of each depth at which one may be cut off, beside that it goes on.
    cut_weight: float = 0.05
    # Bounded, exponential and heavy.
    unanchored_weights: tuple[float, ...] = (1.2, 1.2, 0.5)
    power_weight: float = 0.5
    # No family is exactly right, so the evidence counts for less than its face value.
    trust: float = 0.55
    # The errors of real tails are skewed: standard errors are multiplied, downwards and upwards.
    stretch: tuple[float, float] = (0.58, 0.86)


PRIOR = Prior()
# Flows, rain, wind and temperatures thin out faster than claims, and are seldom power laws.
ENVIRONMENTAL = Prior(
    decline=-1.0, cut_weight=0.3, unanchored_weights=(3, 3, 0.1), power_weight=0.05
)
PRIORS = {"general": PRIOR, "environmental": ENVIRONMENTAL}

_PIVOT = 2.5
# Keeps ln z finite at the smallest size.
_OFFSET = 0.7
# Departures fade over a long and a short stretch of depth. The short ones are this much smaller.
_LONG, _SHORT, _SHORT_SIZE = 4.0, 0.7, 0.4

# A textbook tail keeps this share of the spread and the wander, but may lie at any level.
_TEXTBOOK, _ANY_LEVEL = 0.18, 0.8
# By thinning tail: the multiples of the spread and the wander, and the deviation of the level.
_SPREADS, _WANDERS, _LEVELS = np.array(
    [
        (1, 1, 0),
        (1, 4.5, 0),
        (2, 2, _ANY_LEVEL),
        (0.5, 0.5, _ANY_LEVEL),
        *[(_TEXTBOOK, _TEXTBOOK, _ANY_LEVEL)] * 2,
    ]
).T

# Data above a reporting threshold is taken as a lognormal's from this depth on.
_UNREPORTED = 3.0
# The depths at which a thinning tail may be cut off. The first shape never is.
_CUTS = np.array([np.inf, 2.0, 4.0, 6.0, 8.0])

# An unanchored tail ignores where zero lies: ln(scale) has the slope γ against z, and in a normal
# or a gamma distribution it also declines against ln z.
_GAMMAS, _SCALE_DECLINES = np.array([(-0.6, 0), (0, -0.33), (0.5, -0.15)]).T
_GAMMA_SPREAD, _LOG_SCALE, _UNANCHORED_WANDER = 0.2, (-1.0, 2.0), 1.1

# Power laws have the index γ (1 + β t^-ρ + ...). The first is Pareto's, and the others bend as
# Fréchet's, the F distribution's, Burr's and Student's do, at each ρ.
_RHOS, _BETAS = -np.array([0.35, 0.5, 0.7, 1.0, 1.4, 2.0]), np.array([0.5, 0.75, 1.0, 1.5])
RHO = np.append(-1.0, np.tile(_RHOS, _BETAS.size))
BETA = np.append(0.0, _BETAS.repeat(_RHOS.size))
_PARETO_SHARE = 0.15
_SHARES = np.append(_PARETO_SHARE, (1 - _PARETO_SHARE) * RHO[1:] / RHO[1:].sum())
_LOG_GAMMA = -0.7


class Family(NamedTuple):
    """`means` is (members, shapes, depths). A member's shapes share its covariance.

    `gammas` has each member's γ where the family describes the scale, and not the index.
    """

    means: Floats
    covariances: Floats
    weights: Floats
    gammas: Floats | None = None


def families(z: Floats, prior: Prior) -> tuple[Family, Family, Family]:
    """Thinning tails, unanchored ones and power laws, at these depths."""
    t = np.exp(-z)
    slow, body = np.log((z + _OFFSET) / (_PIVOT + _OFFSET)), -np.log1p(-t)
    trend = _outer(prior.spread * slow) + _outer(prior.spread * body)
    wander = prior.wander**2 * (
        _exponential_kernel(z / _LONG) + _SHORT_SIZE**2 * _exponential_kernel(z / _SHORT)
    )
    wander += _outer(prior.body_wander * t) * _exponential_kernel(body - z)

    typical = prior.level + prior.decline * slow + prior.bend * body
    reported = _lognormal(z + _UNREPORTED) + math.log(2)
    uncut = np.array([typical, typical, typical, reported, _lognormal(z), -np.log(z)])
    thinning = Family(
        uncut[:, None] - np.logaddexp(0, z - _CUTS[:, None]),
        _per_member(_SPREADS**2) * trend
        + _per_member(_WANDERS**2) * wander
        + _per_member(_LEVELS**2),
        np.outer(prior.thinning_weights, np.where(np.isinf(_CUTS), 1, prior.cut_weight)),
    )
    free = _LOG_SCALE[1] ** 2 + _outer(_GAMMA_SPREAD * (z - _PIVOT))
    unanchored = Family(
        _LOG_SCALE[0] + _per_member(_GAMMAS) * (z - _PIVOT) + _per_member(_SCALE_DECLINES) * slow,
        (free + trend + _UNANCHORED_WANDER**2 * wander)[None],
        np.array(prior.unanchored_weights)[:, None],
        _GAMMAS,
    )
    power = Family(
        (_LOG_GAMMA + _bends(z))[None],
        (_ANY_LEVEL**2 + _TEXTBOOK**2 * (trend + wander))[None],
        prior.power_weight * _SHARES[None],
    )
    return thinning, unanchored, power


def _lognormal(z: Floats) -> Floats:
    """ln(local index) of the lognormal law with σ = 1, at these depths."""
    deviates = np.array([*map(NormalDist().inv_cdf, np.exp(-z).tolist())])
    log_index: Floats = (deviates**2 + math.log(math.tau)) / 2 - z
    return log_index


def _bends(z: Floats) -> Floats:
    """ln(index / γ) for each power law."""
    u = np.exp(_RHOS[:, None] * z)
    burr = -np.log1p(-u)
    frechet, student = burr + np.log(u / burr), burr - np.log1p(-u / 2)
    return np.vstack([np.zeros_like(z), frechet, 0.75 * burr, burr, student])


def _per_member(by_member: Floats) -> Floats:
    return by_member[:, None, None]


def _outer(row: Floats) -> Floats:
    return row[:, None] * row


def _exponential_kernel(position: Floats) -> Floats:
    """The correlation exp(-|distance|) between every pair of positions."""
    return np.exp(-np.abs(position[:, None] - position))
