"""Which kind of tail the data supports, and the γ that goes with it.

Here power laws start at even odds with a typical thinning tail, so that the data alone speaks. The
quantiles also lean on experience, which is that real tails mostly thin out.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from tailcore._auto.posterior import INNER_PIECES, Belief, Posterior, normalized, side_by_side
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
_MAY_BE_ZERO = 0.25
# The pieces that span the reach beyond the data: from near its largest value to 500 times rarer.
_NEAR, _FAR = INNER_PIECES - 4, INNER_PIECES + 2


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
    ends = np.cumsum([each.log_weights[0].size for each in found.beliefs[:2]])
    thinning, unanchored, power = np.split(weights, ends)
    weibull = float(thinning[-1])
    shapes = [NormalDist(means[each], errors[each]) for each in range(*ends)]
    below, within = (
        float(unanchored @ [shape.cdf(bound) for shape in shapes])
        for bound in (-_NEAR_ZERO, _NEAR_ZERO)
    )
    kinds = {
        "power": float(power.sum() + unanchored.sum()) - within,
        "thinning": float(thinning.sum()) - weibull,
        "exponential": within - below + weibull,
        "bounded": below,
    }
    value = float(weights @ means)
    error = z * math.sqrt(weights @ (errors**2 + (means - value) ** 2))
    low, high = value - error, value + error
    if kinds["thinning"] + kinds["exponential"] >= _MAY_BE_ZERO:
        low, high = min(low, 0.0), max(high, 0.0)
    return Verdict(Estimate(value, low, high), kinds, *_second_order(power[1:]))


def _by_shape(found: Posterior, prior: Prior) -> tuple[Floats, Floats, Floats]:
    """Each shape's weight, γ and standard error."""
    *others, power = found.beliefs
    log_weights = found.log_weights
    log_weights[:, -RHO.size :] -= math.log(prior.power_weight)
    limits = np.exp(power.means[..., -1])
    of_power = limits, limits * np.sqrt(power.covariances[..., -1:, -1])
    shapes, errors = zip(
        *(_far_shape(each, found.widths) for each in others), of_power, strict=True
    )
    return normalized(log_weights), side_by_side(shapes), side_by_side(errors)


def _far_shape(belief: Belief, widths: Floats) -> tuple[Floats, Floats]:
    """The generalized Pareto γ at the edge of the data, and its standard error.

    That is the slope of ln(scale), or the index plus the slope of ln(index).
    """
    depths, contrast = np.cumsum(widths) - widths / 2, np.zeros_like(belief.means)
    contrast[..., [_NEAR, _FAR]] = np.array([-1, 1]) / (depths[_FAR] - depths[_NEAR])
    shape = np.vecdot(contrast, belief.means)
    if not belief.of_scale:
        index = np.exp(belief.means[..., _NEAR])
        shape += index
        contrast[..., _NEAR] += index
    return shape, np.sqrt(np.vecdot(contrast @ belief.covariances, contrast))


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
