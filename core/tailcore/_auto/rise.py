"""The height ln(quantile / threshold) at the curve's knots, pooled over the shapes.

Each shape's rise is its local slope, integrated, and is taken as lognormal. So is the pooled one.
"""

import numpy as np

from tailcore._auto.posterior import Belief, Posterior, normalized, side_by_side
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


def knots_of(found: Posterior, slopes: Slopes) -> Floats:
    return np.append(0, np.cumsum(found.widths) - slopes.lead)


def pooled_rise(found: Posterior, prior: Prior) -> Floats:
    """(samples, pieces)."""
    rise: Floats = np.exp(pooled(log_rises(found), found, prior))
    return rise


def heights_of(rise: Floats, found: Posterior, slopes: Slopes) -> Floats:
    """The curve starts at the threshold itself, even where that is tied."""
    heights = pulled(rise + slopes.seen[:, :1], rise, found, slopes, np.zeros(1))
    return monotone(np.column_stack([np.zeros(len(rise)), heights]))


def pulled(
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


def monotone(heights: Floats) -> Floats:
    return np.maximum.accumulate(np.minimum(heights, HIGHEST), axis=1)


def pooled(by_shape: Floats, found: Posterior, prior: Prior) -> Floats:
    return (normalized(found.log_weights(prior.trust))[:, None] @ by_shape)[:, 0]


def piece_rises(belief: Belief, widths: Floats) -> Floats:
    return widths * np.exp(np.clip(belief.means, -_LARGEST_LOG, _LARGEST_LOG))


def log_rises(found: Posterior) -> Floats:
    totals = ((np.cumsum(piece_rises(each, found.widths), axis=-1), each) for each in found.beliefs)
    return np.log(side_by_side(np.log1p(sums) if each.of_scale else sums for sums, each in totals))
