"""The confidence limits of `auto`'s curve, as heights at its knots.

A *shape* is one candidate model of the tail, and `rise` explains heights. Four errors are each
moved to their own limit, and combined in quadrature: that within each shape, that between the
shapes, that of the threshold, and that of rounding.
"""

import math

import numpy as np

from tailcore._auto.posterior import INNER_PIECES, FamilyPosterior, Posterior, join_families
from tailcore._auto.prior import Prior
from tailcore._auto.rise import (
    average_over_shapes,
    heights_of,
    log_rises,
    make_nondecreasing,
    piece_rises,
    pull_towards_data,
)
from tailcore._auto.slopes import Slopes
from tailcore._base.arrays import Floats

# How many of the largest values can widen the limits.
_TOP = 10
# From this critical value on, that of 95% intervals, they widen them in full.
_FULLY_GUARDED = 1.95
# `Prior.stretch` was calibrated mostly on shapes that model the local index. Those that model the
# local scale need their errors multiplied by this much more.
_OF_SCALE = 1.25
_SIDES = np.array([-1.0, 1.0])


def heights_with_limits(
    rise: Floats, found: Posterior, slopes: Slopes, z: float, inflation: float, prior: Prior
) -> Floats:
    """The heights of one sample's estimate, lower limit and upper limit, in three rows.

    `z` is the normal critical value, and `inflation` is what clustering multiplies variances by.
    """
    within = join_families(_log_rise_variances(each, found.widths) for each in found.families)
    between = (log_rises(found) - np.log(rise)[:, None]) ** 2
    # Calibration found that errors may be shrunk by `prior.stretch`, but only for independent
    # values. For clustered ones, `found` already has the inflated variances.
    stretch = _SIDES * (prior.stretch if inflation == 1 else 1.0)
    of_rise = rise * np.expm1(
        stretch[:, None] * z * np.sqrt(average_over_shapes(within + between, found, prior))
    )
    reach = z * math.sqrt(inflation)
    # The local index at the threshold turns the error of its depth into one of height.
    local_index = rise[0, 0] / found.widths[0]
    at_threshold = reach * local_index * math.sqrt(slopes.start_variance)
    limits = rise + slopes.seen[:, :1] + _SIDES[:, None] * np.hypot(of_rise, at_threshold)
    limits = pull_towards_data(limits, rise, found, slopes, _SIDES * reach)
    value = heights_of(rise, found, slopes)
    moves = np.column_stack([_SIDES * at_threshold, limits]) - value
    low, high = value + _SIDES[:, None] * np.hypot(moves, z * slopes.rounding)
    return make_nondecreasing(
        np.vstack([value, *_widen_for_largest_values(low, high, found, slopes, z)])
    )


def _widen_for_largest_values(
    low: Floats, high: Floats, found: Posterior, slopes: Slopes, z: float
) -> tuple[Floats, Floats]:
    """Widen the limits so that the body of the data cannot overrule its largest values.

    A tail may change where those lie. So the lower limit allows that the tail ends at the largest
    value. The upper one allows that it goes on as a power law, with Hill's γ from the top ten plus
    a standard error. Past the inner pieces, the widening stays as it is.
    """
    seen, top = slopes.seen[0], min(_TOP, slopes.seen_at.size - 1)
    base, depths = seen[-1 - top], slopes.seen_at[0] + np.append(0, np.cumsum(found.widths))
    start = slopes.seen_at[-1 - top]
    gamma = (seen[-top:].mean() - base) / (slopes.seen_at[-top:].mean() - start)
    going_on = base + gamma * (1 + 1 / math.sqrt(top)) * (depths - start)
    # The last inner knot is ten times rarer than the largest value, so it is seldom below that.
    going_on[INNER_PIECES] = max(going_on[INNER_PIECES], seen[-1])
    raised = np.maximum(going_on - high, 0) * (depths > start)
    lowered = np.maximum(low - seen[-1], 0) * (not slopes.open_ended)
    knots = np.minimum(np.arange(depths.size), INNER_PIECES)
    share = min(z / _FULLY_GUARDED, 1)
    return low - share * lowered[knots], high + share * raised[knots]


def cap_upper_growth(heights: Floats, knots: Floats, highest_gamma: float) -> Floats:
    """The upper limit's heights, made to grow no faster far beyond the data than γ's upper limit or
    the estimate does.
    """
    of_value, _, steps = np.diff(heights)
    most = np.maximum(of_value, highest_gamma * np.diff(knots))
    steps[INNER_PIECES:] = np.minimum(steps, most)[INNER_PIECES:]
    return np.cumsum(np.append(heights[2, 0], steps))


def _log_rise_variances(family: FamilyPosterior, widths: Floats) -> Floats:
    """The variance of ln(rise) within each shape, by the delta method."""
    steps = piece_rises(family, widths)
    total = np.cumsum(steps, axis=-1)
    earlier = steps @ np.triu(family.covariances, 1)
    own = steps * np.diagonal(family.covariances, axis1=-2, axis2=-1)[:, :, None]
    error = np.sqrt(np.maximum(np.cumsum(steps * (2 * earlier + own), axis=-1), 0))
    if family.of_scale:
        error, total = _OF_SCALE * error / (1 + total), np.log1p(total)
    relative: Floats = error / total
    return relative**2
