"""Which kind of tail the data supports, and the γ that goes with it.

Here power laws start at even odds with each other family, so that the data alone speaks. The
quantiles also lean on experience, which is that real tails mostly thin out.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from tailcore._auto.posterior import INNER_PIECES, Belief, Posterior, normalized
from tailcore._auto.prior import BETA, RHO, Prior
from tailcore._base.arrays import Floats
from tailcore._base.intervals import Estimate

_WORDS = {
    "power": "a power-law tail",
    "thinning": "a lognormal-like tail that thins out",
    "exponential": "an exponential-like tail",
    "bounded": "a bounded tail",
}
# No sample tells a γ nearer to 0 than this from an exponential tail.
_NEAR_ZERO = 0.1
_STRONG, _FAVOURED, _POSSIBLE = 0.9, 0.6, 0.1
# With this much weight on the kinds whose γ is 0 in the limit, the interval reaches 0.
_MAY_BE_ZERO = 0.3
# The piece that holds the largest value, or one beside it.
_EDGE = INNER_PIECES - 4


class Verdict(NamedTuple):
    """`weights` are by kind. ρ and β are NaN unless bent power laws carry most of the weight."""

    gamma: Estimate
    weights: dict[str, float]
    rho: float
    beta: float


def gammas(found: Posterior, prior: Prior) -> Floats:
    """The estimate of γ for each sample."""
    weights, means, _ = _by_shape(found, prior)
    values: Floats = np.sum(weights * means, axis=1)
    return values


def verdict(found: Posterior, prior: Prior, z: float) -> Verdict:
    """For the first sample."""
    weights, means, errors = (each[0] for each in _by_shape(found, prior))
    thinning, irregular, unanchored, pareto = weights[:4].tolist()
    bent, shape = weights[4:], NormalDist(means[2], errors[2])
    below, within = shape.cdf(-_NEAR_ZERO), shape.cdf(_NEAR_ZERO)
    kinds = {
        "power": pareto + float(bent.sum()) + unanchored * (1 - within),
        "thinning": thinning + irregular,
        "exponential": unanchored * (within - below),
        "bounded": unanchored * below,
    }
    value = float(weights @ means)
    error = z * math.sqrt(weights @ (errors**2 + (means - value) ** 2))
    low, high = value - error, value + error
    if kinds["thinning"] + kinds["exponential"] >= _MAY_BE_ZERO:
        low, high = min(low, 0.0), max(high, 0.0)
    return Verdict(Estimate(value, low, high), kinds, *_second_order(bent))


def _by_shape(found: Posterior, prior: Prior) -> tuple[Floats, Floats, Floats]:
    """Each shape's weight, γ and standard error."""
    *others, power = found.beliefs
    log_weights = found.log_weights
    log_weights[:, -RHO.size :] -= math.log(prior.power_weight)
    shapes, errors = zip(*(_far_shape(each, found.widths) for each in others), strict=True)
    limits = np.exp(power.means[:, :, -1])
    return (
        normalized(log_weights),
        np.column_stack([*shapes, limits]),
        np.column_stack([*errors, limits * np.sqrt(power.covariance[:, -1:, -1])]),
    )


def _far_shape(belief: Belief, widths: Floats) -> tuple[Floats, Floats]:
    """The generalized Pareto γ from the largest value outwards, and its standard error.

    That is the slope of ln(scale), or the index plus the slope of ln(index).
    """
    depths, means = np.cumsum(widths) - widths / 2, belief.means[:, 0]
    contrast = np.zeros_like(means)
    contrast[:, [_EDGE, -1]] = np.array([-1, 1]) / (depths[-1] - depths[_EDGE])
    shape = np.sum(contrast * means, axis=1)
    if not belief.of_scale:
        index = np.exp(means[:, _EDGE])
        shape += index
        contrast[:, _EDGE] += index
    return shape, np.sqrt(contrast[:, None] @ belief.covariance @ contrast[:, :, None])[:, 0, 0]


def _second_order(bent: Floats) -> tuple[float, float]:
    share = float(bent.sum())
    if share < 0.5:
        return math.nan, math.nan
    return -math.exp(bent @ np.log(-RHO[1:]) / share), float(bent @ BETA[1:] / share)


def in_words(weights: dict[str, float]) -> str:
    ranked = sorted(weights, key=weights.__getitem__, reverse=True)
    best, *rivals = (
        f"{_WORDS[kind]} ({_percent(weights[kind])})"
        for kind in ranked
        if weights[kind] >= _POSSIBLE or kind in ranked[:2]
    )
    if weights[ranked[0]] >= _STRONG:
        return f"The data strongly supports {best}."
    if weights[ranked[0]] >= _FAVOURED:
        return f"The data favours {best}, but also allows {' or '.join(rivals)}."
    return (
        f"The data leaves the kind of tail open: {', '.join([best, *rivals[:-1]])} or {rivals[-1]}."
    )


def _percent(weight: float) -> str:
    return "weight over 99%" if weight > 0.99 else f"weight {weight:.0%}"
