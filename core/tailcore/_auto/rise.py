"""The rise ln(quantile / threshold) at the end of each piece, pooled over the shapes.

Each shape's rise is its local slope, integrated, and is taken as lognormal. So is the pooled one.
"""

import numpy as np

from tailcore._auto.posterior import Belief, Posterior, normalized
from tailcore._base.arrays import Floats

# Keeps the sums of a wild shape finite; such a shape has no weight.
_LARGEST_LOG = 200.0


def pooled_rise(found: Posterior) -> Floats:
    """(samples, pieces)."""
    rise: Floats = np.exp(_mean(found, _log_rises(found)))
    return rise


def rise_error(found: Posterior, about: Floats) -> Floats:
    """The root mean squared error of the log of a rise, within the shapes and between them."""
    within = np.concatenate([_variances(each, found.widths) for each in found.beliefs], axis=1)
    between = (_log_rises(found) - np.log(about)[:, None]) ** 2
    return np.sqrt(_mean(found, within + between))


def _mean(found: Posterior, by_shape: Floats) -> Floats:
    return (normalized(found.log_weights)[:, None] @ by_shape)[:, 0]


def _steps(belief: Belief, widths: Floats) -> Floats:
    return widths * np.exp(np.clip(belief.means, -_LARGEST_LOG, _LARGEST_LOG))


def _log_rises(found: Posterior) -> Floats:
    rises = []
    for belief in found.beliefs:
        total = np.cumsum(_steps(belief, found.widths), axis=-1)
        rises.append(np.log1p(total) if belief.of_scale else total)
    return np.log(np.concatenate(rises, axis=1))


def _variances(belief: Belief, widths: Floats) -> Floats:
    """Of the log of each shape's rise, by the delta method."""
    steps = _steps(belief, widths)
    total = np.cumsum(steps, axis=-1)
    earlier = steps @ np.triu(belief.covariance, 1)
    own = steps * np.diagonal(belief.covariance, axis1=1, axis2=2)[:, None]
    error = np.sqrt(np.maximum(np.cumsum(steps * (2 * earlier + own), axis=-1), 0))
    relative: Floats = error / ((1 + total) * np.log1p(total) if belief.of_scale else total)
    return relative**2
