"""Each family of tail given the bins: how well it explains them, and where it leads."""

import math
from typing import NamedTuple

import numpy as np

from tailcore._auto.prior import Family, Prior, families
from tailcore._auto.slopes import Slopes
from tailcore._base.arrays import Floats

# The curve has so many equal pieces up to ten times beyond the largest value, then wider ones.
INNER_PIECES = 10
_OUTER_WIDTHS = np.array([1.0, 1.5, 2.0, 3.0, 5.0, 10.0])


class Belief(NamedTuple):
    """One family's log slope on the curve's pieces.

    `means` is (samples, shapes, pieces), and `log_weights` (samples, shapes). All shapes share
    the `covariance`.
    """

    means: Floats
    covariance: Floats
    log_weights: Floats
    of_scale: bool


class Posterior(NamedTuple):
    """`beliefs` are in the order of `Families`. The pieces start at the threshold."""

    widths: Floats
    beliefs: tuple[Belief, ...]

    @property
    def log_weights(self) -> Floats:
        return np.concatenate([each.log_weights for each in self.beliefs], axis=1)


def posterior(slopes: Slopes, prior: Prior, variance_inflation: float = 1.0) -> Posterior:
    inner = math.log(10 * slopes.k) / INNER_PIECES
    widths = np.append(np.full(INNER_PIECES, inner), _OUTER_WIDTHS)
    widths[0] += slopes.lead
    pieces = slopes.start + np.cumsum(widths) - widths / 2
    noise = (variance_inflation * slopes.variance)[:, :, None] * np.eye(slopes.depths.size)
    beliefs = (
        _given(family, slopes.log_scale if family.of_scale else slopes.log_index, noise, prior)
        for family in families(np.append(slopes.depths, pieces), prior)
    )
    return Posterior(widths, tuple(beliefs))


def _given(family: Family, measured: Floats, noise: Floats, prior: Prior) -> Belief:
    seen, new = slice(measured.shape[1]), slice(measured.shape[1], None)
    marginal, link = family.covariance[seen, seen] + noise, family.covariance[seen, new]
    precision = np.linalg.inv(marginal)
    residuals = measured[:, None] - family.means[:, seen]
    pulls = residuals @ precision
    misfit = np.einsum("rsb,rsb->rs", pulls, residuals) + np.linalg.slogdet(marginal)[1][:, None]
    return Belief(
        family.means[:, new] + pulls @ link,
        family.covariance[new, new] - link.T @ precision @ link,
        np.log(family.weights) - prior.trust * misfit / 2,
        family.of_scale,
    )


def normalized(log_weights: Floats) -> Floats:
    weights: Floats = np.exp(log_weights - log_weights.max(axis=-1, keepdims=True))
    total: Floats = weights.sum(axis=-1, keepdims=True)
    return weights / total
