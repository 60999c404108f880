"""The average over the shapes, each weighted by how well it explains the bins."""

import math
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._data.bins import Bins
from tailcore._power_law import shapes

# The prior variance of ln γ about the bins' mean: wide enough to have no say.
_VAGUE = 25.0
_LIMIT = 1e-40


class Posterior(NamedTuple):
    """The mean and covariance of the log local index: in the limit, then beyond, then by bin."""

    mean: Floats
    covariance: Floats
    rho: float
    beta: float


def posterior(bins: Bins, m: int, beyond: Floats, variance_inflation: float) -> Posterior:
    """Bayesian model averaging of Gaussian process regressions, one for each shape.

    Each shape is conditioned on the bins, and weighted by its prior weight times their marginal
    likelihood. The mixture is summarised by its mean and covariance. `beyond` holds further ranks
    at which the local index is wanted.
    """
    t = np.concatenate([[_LIMIT], beyond / (m + 1), bins.centres / (m + 1)])
    seen = slice(1 + beyond.size, None)
    means, priors = shapes.shapes_at(t)
    means += bins.log_index.mean()
    priors += _VAGUE

    # Clustering acts in two equal factors, on the bins and on the result. All of it on the bins
    # would pull the estimate towards the prior, and none would take clusters for shape.
    factor = math.sqrt(variance_inflation)
    marginals = priors[:, seen, seen] + np.diag(bins.variance * factor)
    precisions = np.linalg.inv(marginals)
    residuals = bins.log_index - means[:, seen]
    weighted_residuals = (precisions[shapes.FAMILY] @ residuals[:, :, None])[:, :, 0]
    misfits = (residuals * weighted_residuals).sum(axis=1) + np.linalg.slogdet(marginals)[1][
        shapes.FAMILY
    ]
    log_weights = shapes.log_weights(m) - misfits / 2
    weights = np.exp(log_weights - log_weights.max())
    weights /= weights.sum()

    links = priors[:, seen]
    fitted = means + (weighted_residuals[:, None, :] @ links[shapes.FAMILY])[:, 0]
    mean = weights @ fitted
    within = priors - links.transpose(0, 2, 1) @ precisions @ links
    between = (fitted - mean).T * weights @ (fitted - mean)
    covariance = np.tensordot(np.bincount(shapes.FAMILY, weights), within, 1) + between
    return Posterior(mean, covariance * factor, *_second_order(weights))


def _second_order(weights: Floats) -> tuple[float, float]:
    """The bent shapes' average ρ and β, where those shapes carry most of the weight."""
    bent = weights[: shapes.RHO.size]
    share = float(bent.sum())
    if share < 0.5:
        return math.nan, math.nan
    return -math.exp(bent @ np.log(-shapes.RHO) / share), float(bent @ shapes.BETA / share)
