"""The lower and the upper limit of one sample's curve, as heights at its knots."""

import math

import numpy as np

from tailcore._auto.posterior import INNER_PIECES, Belief, Posterior, side_by_side
from tailcore._auto.prior import Prior
from tailcore._auto.rise import heights_of, log_rises, monotone, piece_rises, pooled, pulled
from tailcore._auto.slopes import Slopes
from tailcore._base.arrays import Floats

# How many of the largest values guard the limits, and from which critical value on in full.
_TOP, _FULLY_GUARDED = 10, 1.95
# The stretch was fitted mostly where the index is followed, and is too small for the scale.
_OF_SCALE = 1.25
_SIDES = np.array([-1.0, 1.0])


def with_limits(
    rise: Floats, found: Posterior, slopes: Slopes, z: float, inflation: float, prior: Prior
) -> Floats:
    """For one sample. Each source of error is moved to its own limit, and they are combined."""
    within = side_by_side(_variances(each, found.widths) for each in found.beliefs)
    between = (log_rises(found) - np.log(rise)[:, None]) ** 2
    # Only independent values have been shown to allow less than the full error.
    stretch = _SIDES * (prior.stretch if inflation == 1 else 1.0)
    of_rise = rise * np.expm1(
        stretch[:, None] * z * np.sqrt(pooled(within + between, found, prior))
    )
    reach = z * math.sqrt(inflation)
    at_threshold = reach * rise[0, 0] / found.widths[0] * math.sqrt(slopes.start_variance)
    limits = rise + slopes.seen[:, :1] + _SIDES[:, None] * np.hypot(of_rise, at_threshold)
    limits = pulled(limits, rise, found, slopes, _SIDES * reach)
    value = heights_of(rise, found, slopes)
    moves = np.column_stack([_SIDES * at_threshold, limits]) - value
    low, high = value + _SIDES[:, None] * np.hypot(moves, z * slopes.rounding)
    return monotone(np.vstack([value, *_guarded(low, high, found, slopes, z)]))


def _guarded(
    low: Floats, high: Floats, found: Posterior, slopes: Slopes, z: float
) -> tuple[Floats, Floats]:
    """The body cannot overrule the largest values, for a tail may change where they lie.

    The lower limit allows that they are the last, and the upper one that they go on as a power
    law, with Hill's γ plus a standard error. Past the inner pieces the widening stays as it is.
    """
    seen, top = slopes.seen[0], min(_TOP, slopes.seen_at.size - 1)
    base, depths = seen[-1 - top], slopes.seen_at[0] + np.append(0, np.cumsum(found.widths))
    start = slopes.seen_at[-1 - top]
    gamma = (seen[-top:].mean() - base) / (slopes.seen_at[-top:].mean() - start)
    going_on = base + gamma * (1 + 1 / math.sqrt(top)) * (depths - start)
    # The level that is ten times rarer than the largest value is seldom below it.
    going_on[INNER_PIECES] = max(going_on[INNER_PIECES], seen[-1])
    raised = np.maximum(going_on - high, 0) * (depths > start)
    lowered = np.maximum(low - seen[-1], 0) * (not slopes.open_ended)
    knots = np.minimum(np.arange(depths.size), INNER_PIECES)
    share = min(z / _FULLY_GUARDED, 1)
    return low - share * lowered[knots], high + share * raised[knots]


def tamed(heights: Floats, knots: Floats, highest_gamma: float) -> Floats:
    """Far beyond the data the upper limit grows no faster than γ's does, or than the value."""
    of_value, _, steps = np.diff(heights)
    most = np.maximum(of_value, highest_gamma * np.diff(knots))
    steps[INNER_PIECES:] = np.minimum(steps, most)[INNER_PIECES:]
    return np.cumsum(np.append(heights[2, 0], steps))


def _variances(belief: Belief, widths: Floats) -> Floats:
    """Of the log of each shape's rise, by the delta method."""
    steps = piece_rises(belief, widths)
    total = np.cumsum(steps, axis=-1)
    earlier = steps @ np.triu(belief.covariances, 1)
    own = steps * np.diagonal(belief.covariances, axis1=-2, axis2=-1)[:, :, None]
    error = np.sqrt(np.maximum(np.cumsum(steps * (2 * earlier + own), axis=-1), 0))
    if belief.of_scale:
        error, total = _OF_SCALE * error / (1 + total), np.log1p(total)
    relative: Floats = error / total
    return relative**2
