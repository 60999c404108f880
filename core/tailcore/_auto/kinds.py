"""Which kind of tail the data supports, and the γ that goes with it.

Here power laws start at even odds with a typical thinning tail, so that the data alone speaks. The
quantiles also lean on experience, which is that real tails mostly thin out.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from tailcore._auto.posterior import (
    INNER_PIECES,
    FamilyPosterior,
    Posterior,
    join_families,
    softmax,
)
from tailcore._auto.prior import BETA, RHO, Prior
from tailcore._base.arrays import Bools, Floats
from tailcore._base.intervals import Estimate

_WORDS = {
    "power": "a power-law tail",
    "thinning": "a lognormal-like tail that thins out",
    "exponential": "an exponential-like tail",
    "bounded": "a bounded tail",
}
# The share of its face value that the evidence has here.
_TRUST = 0.8
# No sample tells a γ nearer to 0 than this from an exponential tail.
_NEAR_ZERO = 0.1
# A median lies within a standard deviation of the mean.
_GRID = np.linspace(-1, 1, 41)
_STRONG, _FAVOURED, _POSSIBLE = 0.9, 0.6, 0.1
# With this much weight on the kinds whose γ is 0 in the limit, the interval reaches 0.
_MAY_BE_ZERO = 0.25
# The pieces that span the reach beyond the data: from its last few values to 500 times rarer.
_NEAR, _FAR = INNER_PIECES - 6, INNER_PIECES + 2


class Verdict(NamedTuple):
    """`weights` are by kind. ρ and β are NaN unless bent power laws carry most of the weight."""

    gamma: Estimate
    weights: dict[str, float]
    rho: float
    beta: float


def lack_a_mean(found: Posterior, prior: Prior) -> Bools:
    """For each sample, whether the estimate of γ is 1 or more."""
    return _centred_distribution(1.0, *_gammas_by_shape(found, prior)) <= 0


def verdict(found: Posterior, prior: Prior, z: float) -> Verdict:
    """Add up the first sample's weights by kind of tail, and give γ with its interval."""
    weights, means, errors = (each[0] for each in _gammas_by_shape(found, prior))
    ends = np.cumsum([each.prior_weights.size for each in found.families[:2]])
    thinning, unanchored, power = np.split(weights, ends)
    by_member = thinning.reshape(found.families[0].prior_weights.shape)
    (*lognormal_like, weibull), cut = by_member[:, 0].tolist(), float(by_member[:, 1:].sum())
    shapes = [NormalDist(means[each], errors[each]) for each in range(*ends)]
    below, within = (
        float(unanchored @ [shape.cdf(bound) for shape in shapes])
        for bound in (-_NEAR_ZERO, _NEAR_ZERO)
    )
    kinds = {
        "power": float(power.sum() + unanchored.sum()) - within,
        "thinning": sum(lognormal_like),
        "exponential": within - below + weibull,
        "bounded": below + cut,
    }
    value = _median(weights, means, errors)
    # Each side has the spread of the shapes on that side.
    lower, higher = np.minimum(means - value, 0), np.maximum(means - value, 0)
    low = value - z * math.sqrt(weights @ (errors**2 + lower**2))
    high = value + z * math.sqrt(weights @ (errors**2 + higher**2))
    if kinds["thinning"] + kinds["exponential"] >= _MAY_BE_ZERO:
        low, high = min(low, 0.0), max(high, 0.0)
    return Verdict(Estimate(value, low, high), kinds, *_second_order(power[1:]))


def _median(weights: Floats, means: Floats, errors: Floats) -> float:
    """The median of γ under the mixture of the shapes. The mean would lie between the kinds, where
    no shape does.
    """
    mean = weights @ means
    reach = math.sqrt(weights @ (errors**2 + (means - mean) ** 2))
    gammas = mean + reach * _GRID
    return float(
        np.interp(0, _centred_distribution(gammas[:, None], weights, means, errors), gammas)
    )


def _centred_distribution(
    gamma: Floats | float, weights: Floats, means: Floats, errors: Floats
) -> Floats:
    """2F(γ) - 1 for the mixture of the shapes, which is 0 at its median. tanh stands in for the
    error function.
    """
    balance: Floats = np.vecdot(weights, np.tanh(0.85 * (gamma - means) / errors))
    return balance


def _gammas_by_shape(found: Posterior, prior: Prior) -> tuple[Floats, Floats, Floats]:
    """Each shape's weight, its γ, and the standard error of that γ."""
    *others, power = found.families
    log_weights = found.log_weights(_TRUST)
    log_weights[:, -RHO.size :] -= math.log(prior.power_weight)
    limits = np.exp(power.means[..., -1])
    of_power = limits, limits * np.sqrt(power.covariances[..., -1:, -1])
    shapes, errors = zip(
        *(_gamma_at_the_edge(each, found.widths) for each in others), of_power, strict=True
    )
    return softmax(log_weights), join_families(shapes), join_families(errors)


def _gamma_at_the_edge(family: FamilyPosterior, widths: Floats) -> tuple[Floats, Floats]:
    """The generalized Pareto γ at the edge of the data, and its standard error.

    That is the slope of ln(scale), or the index plus the slope of ln(index).
    """
    depths, contrast = np.cumsum(widths) - widths / 2, np.zeros_like(family.means)
    contrast[..., [_NEAR, _FAR]] = np.array([-1, 1]) / (depths[_FAR] - depths[_NEAR])
    shape = np.vecdot(contrast, family.means)
    if not family.of_scale:
        index = np.exp(family.means[..., _NEAR])
        shape += index
        contrast[..., _NEAR] += index
    return shape, np.sqrt(np.vecdot(contrast @ family.covariances, contrast))


def _second_order(bent: Floats) -> tuple[float, float]:
    """The bent power laws' average ρ and β, if those shapes carry most of the weight."""
    share = float(bent.sum())
    if share < 0.5:
        return math.nan, math.nan
    return -math.exp(bent @ np.log(-RHO[1:]) / share), float(bent @ BETA[1:] / share)


def in_words(weights: dict[str, float]) -> str:
    """A sentence on the kinds of tail, from the weight of each."""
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
