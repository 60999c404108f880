"""Gaussian process regression of each family of tail on the measured bins.

A family's log slope is jointly normal at the bins and at the pieces of the curve. Conditioning on
the bins gives its posterior on the pieces, and the marginal likelihood of the bins is the evidence
for each shape.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tailcore._auto.prior import Family, Prior, families
from tailcore._auto.slopes import Slopes
from tailcore._base.arrays import Floats

# The curve has so many equal pieces up to ten times beyond the largest value, then wider ones.
INNER_PIECES = 10
_OUTER_WIDTHS = np.array([1.0, 1.5, 2.0, 3.0, 5.0, 10.0])


class FamilyPosterior(NamedTuple):
    """The posterior of one family's log slope on the pieces of the curve.

    `means` has the axes (samples, members, shapes, pieces), and `log_evidence` lacks the last.
    `of_scale` says that the slope is the local scale, and not the local index.
    """

    means: Floats
    covariances: Floats
    log_evidence: Floats
    prior_weights: Floats
    of_scale: bool


class Posterior(NamedTuple):
    """The posterior of every family. `widths` are the pieces' in depth, from the threshold
    outwards.
    """

    widths: Floats
    families: tuple[FamilyPosterior, ...]

    def log_weights(self, trust: float) -> Floats:
        """Each shape's log prior weight, plus `trust` times its log evidence."""
        return join_families(
            np.log(each.prior_weights) + trust * each.log_evidence for each in self.families
        )


def posterior(slopes: Slopes, prior: Prior, variance_inflation: float = 1.0) -> Posterior:
    """Lay out the pieces of the curve, and condition each family on the bins."""
    inner = math.log(10 * slopes.k) / INNER_PIECES
    widths = np.append(np.full(INNER_PIECES, inner), _OUTER_WIDTHS)
    widths[0] += slopes.lead
    pieces = slopes.seen_at[0] + np.cumsum(widths) - widths / 2
    slopes = slopes._replace(variance=variance_inflation * slopes.variance)
    found = families(np.append(slopes.depths, pieces), prior)
    return Posterior(widths, tuple(_condition_on_bins(family, slopes) for family in found))


def _condition_on_bins(family: Family, slopes: Slopes) -> FamilyPosterior:
    """The normal conditional law of the pieces, given the bins.

    With K the bins' prior covariance plus their noise, L the prior covariance of bins and pieces,
    and r the residuals, the mean moves by r K⁻¹ L and the covariance falls by Lᵀ K⁻¹ L. The log
    evidence is -(r K⁻¹ r + ln det K)/2.
    """
    seen, new = slice(slopes.depths.size), slice(slopes.depths.size, None)
    measured = slopes.log_index if family.gammas is None else slopes.log_scale
    marginal = family.covariances[:, seen, seen] + _bin_covariance(slopes, family.gammas)
    precision, link = np.linalg.inv(marginal), family.covariances[:, seen, new]
    residuals = measured[:, None, None] - family.means[..., seen]
    weighted_residuals = residuals @ precision
    misfit = np.vecdot(weighted_residuals, residuals) + np.linalg.slogdet(marginal)[1][..., None]
    return FamilyPosterior(
        family.means[..., new] + weighted_residuals @ link,
        family.covariances[:, new, new] - link.swapaxes(1, 2) @ precision @ link,
        -misfit / 2,
        family.weights,
        family.gammas is not None,
    )


def _bin_covariance(slopes: Slopes, gammas: Floats | None) -> Floats:
    """The covariance of the bins' errors.

    Spacings that are too wide by chance also push every bin above them too deep. That hardly
    matters to the index, which is nearly flat, but moves ln(scale) by γ times as much.
    """
    effects = np.eye(slopes.depths.size)[None]
    if gammas is not None:
        below = np.triu(np.append(0, -np.diff(slopes.floors)) * np.ones_like(effects), 1)
        effects = effects + gammas[:, None, None] * (below + np.diag(slopes.depths - slopes.floors))
    noise: Floats = effects * slopes.variance[:, None, None] @ effects.swapaxes(1, 2)
    return noise


def join_families(by_family: Iterable[Floats]) -> Floats:
    """Concatenate the families, so that all their shapes share the axis after the samples'."""
    flat = [each.reshape(len(each), -1, *each.shape[3:]) for each in by_family]
    return np.concatenate(flat, axis=1)


def softmax(log_weights: Floats) -> Floats:
    """Turn log weights into weights that sum to 1 along the last axis."""
    weights: Floats = np.exp(log_weights - log_weights.max(axis=-1, keepdims=True))
    total: Floats = weights.sum(axis=-1, keepdims=True)
    return weights / total
