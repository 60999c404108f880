"""The height ln(quantile / threshold) at the curve's knots, pooled over the shapes.

Each shape's rise is its local slope, integrated, and is taken as lognormal. So is the pooled one.
"""

import math

import numpy as np

from tailcore._auto.posterior import INNER_PIECES, Belief, Posterior, normalized, side_by_side
from tailcore._auto.prior import Prior
from tailcore._auto.slopes import Slopes
from tailcore._base.arrays import Floats

# Of a log. Far beyond what a float can hold, but finite, so that slopes are too.
HIGHEST = 1e4
# Keeps the sums of a wild shape finite; such a shape has no weight.
_LARGEST_LOG = 200.0
# The values seen pull the curve while more than so many lie above, with this many times their
# variance.
_FEWEST_ABOVE, _RELUCTANCE = 2, 2.0
# How many of the largest values guard the limits.
_TOP = 10
# The stretch was fitted mostly where the index is followed, and is too small for the scale.
_OF_SCALE = 1.25
_SIDES = np.array([-1.0, 1.0])


def knots_of(found: Posterior, slopes: Slopes) -> Floats:
    return np.append(0, np.cumsum(found.widths) - slopes.lead)


def pooled_rise(found: Posterior, prior: Prior) -> Floats:
    """(samples, pieces)."""
    rise: Floats = np.exp(_mean(_log_rises(found), found, prior))
    return rise


def heights_of(rise: Floats, found: Posterior, slopes: Slopes) -> Floats:
    """The curve starts at the threshold itself, even where that is tied."""
    heights = _pulled(rise + slopes.seen[:, :1], rise, found, slopes, np.zeros(1))
    return _monotone(np.column_stack([np.zeros(len(rise)), heights]))


def with_limits(
    rise: Floats, found: Posterior, slopes: Slopes, z: float, inflation: float, prior: Prior
) -> Floats:
    """For one sample. Each source of error is moved to its own limit, and they are combined."""
    within = side_by_side(_variances(each, found.widths) for each in found.beliefs)
    between = (_log_rises(found) - np.log(rise)[:, None]) ** 2
    # Only independent values have been shown to allow less than the full error.
    stretch = _SIDES * (prior.stretch if inflation == 1 else 1.0)
    of_rise = rise * np.expm1(stretch[:, None] * z * np.sqrt(_mean(within + between, found, prior)))
    reach = z * math.sqrt(inflation)
    at_threshold = reach * rise[0, 0] / found.widths[0] * math.sqrt(slopes.start_variance)
    limits = rise + slopes.seen[:, :1] + _SIDES[:, None] * np.hypot(of_rise, at_threshold)
    limits = _pulled(limits, rise, found, slopes, _SIDES * reach)
    value = heights_of(rise, found, slopes)
    moves = np.column_stack([_SIDES * at_threshold, limits]) - value
    low, high = value + _SIDES[:, None] * np.hypot(moves, z * slopes.rounding)
    return _monotone(np.vstack([value, *_guarded(low, high, found, slopes)]))


def _guarded(low: Floats, high: Floats, found: Posterior, slopes: Slopes) -> tuple[Floats, Floats]:
    """The body cannot overrule the largest values, for a tail may change where they lie.

    The lower limit allows that they are the last, and the upper one that they go on as a power
    law, with Hill's γ plus a standard error. Past the inner pieces the widening stays as it is.
    """
    seen, top = slopes.seen[0], min(_TOP, slopes.seen_at.size - 1)
    base, depths = seen[-1 - top], slopes.seen_at[0] + np.append(0, np.cumsum(found.widths))
    start = slopes.seen_at[-1 - top]
    gamma = (seen[-top:].mean() - base) / (slopes.seen_at[-top:].mean() - start)
    going_on = base + gamma * (1 + 1 / math.sqrt(top)) * (depths - start)
    raised = np.maximum(going_on - high, 0) * (depths > start)
    lowered = np.maximum(low - seen[-1], 0) * (not slopes.open_ended)
    knots = np.minimum(np.arange(depths.size), INNER_PIECES)
    return low - lowered[knots], high + raised[knots]


def _pulled(
    heights: Floats, rise: Floats, found: Posterior, slopes: Slopes, errors: Floats
) -> Floats:
    """Moved towards the values seen, or to so many standard errors from them, knot by knot.

    Real tails have bumps that no shape follows. A move lasts to the end of the curve, and is
    larger the more precise those values are beside the threshold, as they are near a bound.
    """
    count = slopes.seen_at.size
    places = np.interp(
        slopes.seen_at[0] + np.cumsum(found.widths), slopes.seen_at, np.arange(count)
    )
    places = places[places < count - _FEWEST_ABOVE]
    known, (share, whole) = places.size, np.modf(places)
    below = whole.astype(np.int64)
    seen = (1 - share) * slopes.seen[:, below] + share * slopes.seen[:, below + 1]
    index = np.diff(rise, prepend=0) / found.widths
    noise = (index[:, :known] + index[:, 1 : known + 1]) / 2 / np.sqrt(count - places)
    gains = 1 / (1 + _RELUCTANCE * count * (noise / index[:, :1]) ** 2)
    gaps = seen + errors[:, None] * noise - heights[:, :known]
    moves = np.zeros_like(heights)
    for knot in range(known):
        moves[:, knot:] += (gains[:, knot] * (gaps[:, knot] - moves[:, knot]))[:, None]
    return heights + moves


def _monotone(heights: Floats) -> Floats:
    return np.maximum.accumulate(np.minimum(heights, HIGHEST), axis=1)


def _mean(by_shape: Floats, found: Posterior, prior: Prior) -> Floats:
    return (normalized(found.log_weights(prior.trust))[:, None] @ by_shape)[:, 0]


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
    if belief.of_scale:
        error, total = _OF_SCALE * error / (1 + total), np.log1p(total)
    relative: Floats = error / total
    return relative**2
