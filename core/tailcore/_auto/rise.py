"""The height ln(quantile / threshold) at the curve's knots, pooled over the shapes.

Each shape's rise is its local slope, integrated, and is taken as lognormal. So is the pooled one.
"""

import math

import numpy as np

from tailcore._auto.posterior import Belief, Posterior, normalized, side_by_side
from tailcore._auto.prior import Prior
from tailcore._auto.slopes import Slopes
from tailcore._base.arrays import Floats

# Of a log. Far beyond what a float can hold, but finite, so that slopes are too.
HIGHEST = 1e4
# Keeps the sums of a wild shape finite; such a shape has no weight.
_LARGEST_LOG = 200.0
# Real tails have bumps that no shape follows. Where at least so many values lie above, the curve
# moves this share of the way to them.
_ENOUGH_ABOVE, _PULL = 12, 0.4


def knots_of(found: Posterior, slopes: Slopes) -> Floats:
    return np.append(0, np.cumsum(found.widths) - slopes.lead)


def pooled_rise(found: Posterior) -> Floats:
    """(samples, pieces)."""
    rise: Floats = np.exp(_mean(found, _log_rises(found)))
    return rise


def heights_of(rise: Floats, found: Posterior, slopes: Slopes) -> Floats:
    """The curve starts at the threshold itself, even where that is tied."""
    heights = rise + slopes.seen[:, :1] + _pull(rise, found, slopes)
    heights = np.column_stack([np.zeros(len(rise)), heights])
    return np.maximum.accumulate(np.minimum(heights, HIGHEST), axis=1)


def with_limits(
    rise: Floats, found: Posterior, slopes: Slopes, z: float, inflation: float, prior: Prior
) -> Floats:
    """For one sample. Each source of error is moved to its own limit, and they are combined."""
    within = side_by_side(_variances(each, found.widths) for each in found.beliefs)
    between = (_log_rises(found) - np.log(rise)[:, None]) ** 2
    error, moved = np.append(0, z * np.sqrt(_mean(found, within + between))), np.append(0, rise)
    at_threshold = moved[1] / found.widths[0] * math.sqrt(inflation * slopes.start_variance)
    others = z * np.hypot(at_threshold, np.append(0, _pull(rise, found, slopes)))
    # Only independent values have been shown to allow less than the full error.
    down, up = prior.stretch if inflation == 1 else (1.0, 1.0)
    value = heights_of(rise, found, slopes)[0]
    low = value - np.hypot(moved * np.expm1(-down * error), others)
    high = value + np.hypot(moved * np.expm1(up * error), others)
    return np.maximum.accumulate(np.minimum([value, low, high], HIGHEST), axis=1)


def _pull(rise: Floats, found: Posterior, slopes: Slopes) -> Floats:
    """Beyond the last knot that has enough values above it, the move stays as it is there."""
    depths = slopes.seen_at[0] + np.cumsum(found.widths)
    positions = np.interp(depths, slopes.seen_at, np.arange(slopes.seen_at.size))
    known = int(np.sum(positions < slopes.seen_at.size - _ENOUGH_ABOVE))
    if not known:
        return np.zeros_like(rise)
    knots = np.minimum(np.arange(depths.size), known - 1)
    share, whole = np.modf(positions[knots])
    below = whole.astype(np.int64)
    seen = (1 - share) * slopes.seen[:, below] + share * slopes.seen[:, below + 1]
    pull: Floats = _PULL * (seen - slopes.seen[:, :1] - rise[:, knots])
    return pull


def _mean(found: Posterior, by_shape: Floats) -> Floats:
    return (normalized(found.log_weights)[:, None] @ by_shape)[:, 0]


def _steps(belief: Belief, widths: Floats) -> Floats:
    return widths * np.exp(np.clip(belief.means, -_LARGEST_LOG, _LARGEST_LOG))


def _log_rises(found: Posterior) -> Floats:
    totals = ((np.cumsum(_steps(each, found.widths), axis=-1), each) for each in found.beliefs)
    return np.log(side_by_side(np.log1p(sums) if each.of_scale else sums for sums, each in totals))


def _variances(belief: Belief, widths: Floats) -> Floats:
    """Of the log of each shape's rise, by the delta method."""
    steps = _steps(belief, widths)
    total = np.cumsum(steps, axis=-1)
    earlier = steps @ np.triu(belief.covariances, 1)
    own = steps * np.diagonal(belief.covariances, axis1=-2, axis2=-1)[:, :, None]
    error = np.sqrt(np.maximum(np.cumsum(steps * (2 * earlier + own), axis=-1), 0))
    relative: Floats = error / ((1 + total) * np.log1p(total) if belief.of_scale else total)
    return relative**2
