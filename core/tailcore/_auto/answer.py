"""From one sample to its curve, with limits, and its verdict."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tailcore._auto.kinds import Verdict, verdict
from tailcore._auto.origin import Sizes, readings
from tailcore._auto.posterior import Posterior, posterior
from tailcore._auto.prior import PRIOR, Prior
from tailcore._auto.rise import pooled_rise, rise_error
from tailcore._auto.slopes import Slopes
from tailcore._base.arrays import Floats
from tailcore._data.ordered import Ordered
from tailcore._power_law.curve import Curve

# Of a log. Far beyond what a float can hold, but finite, so that slopes are too.
_HIGHEST = 1e4
# Lets a curve reach its ceiling in spite of rounding.
_SLACK = 1e-12


class Answer(NamedTuple):
    curve: Curve
    k: int
    centre: float
    verdict: Verdict


def answer(sample: Ordered, z: float, inflation: float = 1.0, prior: Prior = PRIOR) -> Answer:
    """`inflation` is what clustering multiplies variances by. It moves no quantile's value."""
    measures = [(sizes, sizes.slopes()) for sizes in readings(sample)]
    plain = [posterior(slopes, prior) for _, slopes in measures]
    wide = [posterior(each, prior, inflation) for _, each in measures] if inflation > 1 else plain
    best = int(np.argmax([np.logaddexp.reduce(each.log_weights[0]) for each in plain]))
    sizes, slopes = measures[best]
    heights = _with_limits(wide[best], slopes, pooled_rise(plain[best]), z, inflation, prior)
    curve = _curve(sample, sizes, slopes.k, knots_of(plain[best], slopes), heights)
    found = verdict(wide[0], prior, z)
    if sample.values[0] > 0:
        # With γ of 1 or more there is no mean, however the pooled curve ends.
        gammas = np.array([found.gamma.value, found.gamma.low, found.gamma.high])
        endless = (gammas >= 1) & [True, math.isinf(sizes.cap), True]
        curve.slopes[endless, -1] = np.maximum(curve.slopes[:, -1], gammas)[endless]
    return Answer(curve, slopes.k, sizes.centre, found)


def knots_of(found: Posterior, slopes: Slopes) -> Floats:
    return np.append(0, np.cumsum(found.widths) - slopes.lead)


def heights_of(rise: Floats, slopes: Slopes) -> Floats:
    """At the knots. The curve starts at the threshold itself, even where that is tied."""
    heights = np.column_stack([np.zeros(len(rise)), rise + slopes.offset[:, None]])
    return np.maximum.accumulate(np.minimum(heights, _HIGHEST), axis=1)


def _with_limits(
    found: Posterior, slopes: Slopes, rise: Floats, z: float, inflation: float, prior: Prior
) -> Floats:
    """The errors of the rise and of the threshold are each moved to their limit, then combined."""
    value = heights_of(rise, slopes)[0]
    error, moved = np.append(0, z * rise_error(found, rise)), np.append(0, rise)
    at_threshold = z * moved[1] / found.widths[0] * math.sqrt(inflation * slopes.start_variance)
    down, up = prior.stretch
    low = value - np.hypot(moved * np.expm1(-down * error), at_threshold)
    high = value + np.hypot(moved * np.expm1(up * error), at_threshold)
    return np.maximum.accumulate(np.minimum([value, low, high], _HIGHEST), axis=1)


def _curve(sample: Ordered, sizes: Sizes, k: int, knots: Floats, heights: Floats) -> Curve:
    rate, threshold = sample.rate(np.array([k])).item(), float(sample.values[k])
    if sizes.barrier:
        size = math.log1p((sizes.centre - threshold) / threshold)
        centre, heights = 0.0, -np.minimum(size * np.expm1(heights), _HIGHEST)
    else:
        centre = sizes.centre
    # A cap may also be a true bound, so the lower limit stays at it. Zero is one for sure.
    bound = 0.0 if sample.values[0] == 0 else math.inf
    ceilings = np.array([[bound], [min(bound, sizes.cap)], [bound]])
    reach = np.log((ceilings - centre) / (threshold - centre)) + _SLACK
    heights = np.fmax(heights, reach) if sizes.barrier else np.minimum(heights, reach)
    return replace(Curve.through(rate, centre, threshold - centre, knots, heights), ceiling=bound)
