"""The curve of `auto`, averaged over the shapes.

A *height* is ln(quantile / threshold). A shape's *rise* is its local slope integrated from the
threshold, which is the height that the shape alone would give. Rises are taken as lognormal, so
their logs are averaged. The result is then pulled towards the values that were seen.
"""

import numpy as np

from tailcore._auto.posterior import FamilyPosterior, Posterior, join_families, softmax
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
    """The depths ln(rate / p) at which the pieces of the curve meet, from 0 at the threshold."""
    return np.append(0, np.cumsum(found.widths) - slopes.lead)


def pooled_rise(found: Posterior, prior: Prior) -> Floats:
    """The weighted geometric mean of the shapes' rises, with the axes (samples, pieces)."""
    rise: Floats = np.exp(average_over_shapes(log_rises(found), found, prior))
    return rise


def heights_of(rise: Floats, found: Posterior, slopes: Slopes) -> Floats:
    """The estimate's height at each knot. It starts at the threshold, even if that is tied."""
    heights = pull_towards_data(rise + slopes.seen[:, :1], rise, found, slopes, np.zeros(1))
    return make_nondecreasing(np.column_stack([np.zeros(len(rise)), heights]))


def pull_towards_data(
    heights: Floats, rise: Floats, found: Posterior, slopes: Slopes, errors: Floats
) -> Floats:
    """Move a curve towards the sample's own log quantiles, as a Kalman filter would.

    Real tails have bumps that no shape follows. At each knot inside the data, a share of the gap to
    the sample's quantile is closed, and that move lasts to the end of the curve. The share is
    larger the more precise the quantile is beside the threshold, as it is near a bound. For a
    limit, `errors` shifts the target by so many standard errors.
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


def make_nondecreasing(heights: Floats) -> Floats:
    """A rarer quantile is never smaller, and no height overflows."""
    return np.maximum.accumulate(np.minimum(heights, HIGHEST), axis=1)


def average_over_shapes(by_shape: Floats, found: Posterior, prior: Prior) -> Floats:
    """The mean over the shapes, each with its posterior weight."""
    return (softmax(found.log_weights(prior.trust))[:, None] @ by_shape)[:, 0]


def piece_rises(family: FamilyPosterior, widths: Floats) -> Floats:
    """What each piece adds to a shape's rise: its width times its slope."""
    return widths * np.exp(np.clip(family.means, -_LARGEST_LOG, _LARGEST_LOG))


def log_rises(found: Posterior) -> Floats:
    """ln(rise) of every shape at the end of each piece. A rise of the scale is first turned into a
    height.
    """
    totals = (
        (np.cumsum(piece_rises(each, found.widths), axis=-1), each) for each in found.families
    )
    return np.log(join_families(np.log1p(sums) if each.of_scale else sums for sums, each in totals))
