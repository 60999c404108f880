"""Each family of tail given the bins: how well it explains them, and where it leads."""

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


class Belief(NamedTuple):
    """One family's log slope on the curve's pieces.

    `means` is (samples, members, shapes, pieces), and `log_evidence` lacks the last of those axes.
    """

    means: Floats
    covariances: Floats
    log_evidence: Floats
    prior_weights: Floats
    of_scale: bool


class Posterior(NamedTuple):
    """`beliefs` are in the order of `families`. The pieces start at the threshold."""

    widths: Floats
    beliefs: tuple[Belief, ...]

    def log_weights(self, trust: float) -> Floats:
        """The evidence counts for that share of its face value."""
        return side_by_side(
            np.log(each.prior_weights) + trust * each.log_evidence for each in self.beliefs
        )


def posterior(slopes: Slopes, prior: Prior, variance_inflation: float = 1.0) -> Posterior:
    inner = math.log(10 * slopes.k) / INNER_PIECES
    widths = np.append(np.full(INNER_PIECES, inner), _OUTER_WIDTHS)
    widths[0] += slopes.lead
    pieces = slopes.seen_at[0] + np.cumsum(widths) - widths / 2
    slopes = slopes._replace(variance=variance_inflation * slopes.variance)
    found = families(np.append(slopes.depths, pieces), prior)
    return Posterior(widths, tuple(_given(family, slopes) for family in found))


def _given(family: Family, slopes: Slopes) -> Belief:
    seen, new = slice(slopes.depths.size), slice(slopes.depths.size, None)
    measured = slopes.log_index if family.gammas is None else slopes.log_scale
    marginal = family.covariances[:, seen, seen] + _noise(slopes, family.gammas)
    precision, link = np.linalg.inv(marginal), family.covariances[:, seen, new]
    residuals = measured[:, None, None] - family.means[..., seen]
    pulls = residuals @ precision
    misfit = np.vecdot(pulls, residuals) + np.linalg.slogdet(marginal)[1][..., None]
    return Belief(
        family.means[..., new] + pulls @ link,
        family.covariances[:, new, new] - link.swapaxes(1, 2) @ precision @ link,
        -misfit / 2,
        family.weights,
        family.gammas is not None,
    )


def _noise(slopes: Slopes, gammas: Floats | None) -> Floats:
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


def side_by_side(by_family: Iterable[Floats]) -> Floats:
    """With one axis for all the shapes of all the families, after that of the samples."""
    flat = [each.reshape(len(each), -1, *each.shape[3:]) for each in by_family]
    return np.concatenate(flat, axis=1)


def normalized(log_weights: Floats) -> Floats:
    weights: Floats = np.exp(log_weights - log_weights.max(axis=-1, keepdims=True))
    total: Floats = weights.sum(axis=-1, keepdims=True)
    return weights / total
