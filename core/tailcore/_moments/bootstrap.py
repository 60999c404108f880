"""A fiducial bootstrap, which gives the intervals of the fits by moments.

For each set of simulated ranks, solve for the parameters that reproduce the sample's three
statistics. The spread of those parameters is their uncertainty. Refitting resamples of the fitted
law would cover too seldom, because a sample that shows too light a tail would also get too short an
interval.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.cancelling import checkpoint

RESAMPLES = 1_000
# A larger sample is simulated at this size, and its errors are scaled down.
_MOST_SIMULATED = 400


class Parameters(NamedTuple):
    """Of location + scale × a standard value with that shape: one fit, or one a resample."""

    location: Floats
    scale: Floats
    shape: Floats


def sorted_uniforms(n: int, rng: np.random.Generator) -> Floats:
    """The simulated ranks: a row of ascending uniform numbers for each resample."""
    return np.sort(rng.random((RESAMPLES, min(n, _MOST_SIMULATED))))


def fiducial_parameters(
    fitted: Parameters, n: int, seen: Floats, shapes: Floats, simulated: Callable[[float], Floats]
) -> Parameters:
    """For each resample, the location, scale and shape at which it has the sample's statistics.

    `seen` is the sample's centre, spread and skewness. `simulated` gives the same three for every
    resample of standard values with a shape. The skewness fixes the shape, by interpolation among
    `shapes`. The spread then fixes the scale, and the centre the location.
    """
    tables = []
    for shape in shapes:
        checkpoint()
        tables.append(simulated(shape))
    centres, spreads, skews = np.stack(tables, axis=1)
    rows = np.arange(RESAMPLES)
    below = np.clip((skews < seen[2]).sum(axis=0) - 1, 0, shapes.size - 2)
    first, second = skews[below, rows], skews[below + 1, rows]
    share = np.clip((seen[2] - first) / np.maximum(second - first, 1e-12), 0, 1)

    def between(table: Floats) -> Floats:
        between: Floats = table[below, rows] * (1 - share) + table[below + 1, rows] * share
        return between

    scale = seen[1] / np.exp(between(np.log(spreads)))
    location = seen[0] - seen[1] * between(centres / spreads)
    drawn = (location, scale, shapes[below] + share * (shapes[below + 1] - shapes[below]))
    shrink = np.sqrt(min(_MOST_SIMULATED / n, 1))
    return Parameters(*(own + shrink * (x - own) for own, x in zip(fitted, drawn, strict=True)))


def percentile_limits(draws: Floats, confidence: float) -> Floats:
    """The central interval of the draws, along the last axis."""
    outside = (1 - confidence) / 2
    return np.quantile(draws, [outside, 1 - outside], axis=-1, method="inverted_cdf")
