"""From one sample to its curve, with limits, and its verdict."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tailcore._auto.kinds import Verdict, verdict
from tailcore._auto.limits import cap_upper_growth, heights_with_limits
from tailcore._auto.origin import Sizes, candidate_sizes
from tailcore._auto.posterior import posterior
from tailcore._auto.prior import PRIOR, Prior
from tailcore._auto.rise import HIGHEST, knots_of, pooled_rise
from tailcore._base.arrays import Floats
from tailcore._data.ordered import Ordered
from tailcore._tails.piecewise import Curve

# In spite of rounding, a curve reaches its ceiling, and a lower limit does not pass it.
_SLACK = 1e-12


class AutoFit(NamedTuple):
    curve: Curve
    k: int
    centre: float
    verdict: Verdict


def fit_curve(sample: Ordered, z: float, inflation: float = 1.0, prior: Prior = PRIOR) -> AutoFit:
    """Run the steps of `auto` on one sample, and give its curve with limits and its verdict.

    `z` is the normal critical value. `inflation` is what clustering multiplies variances by: it
    widens the limits, and moves no quantile's estimate.
    """
    measures = [(sizes, sizes.slopes()) for sizes in candidate_sizes(sample)]
    if sample.thresholds is not None:
        # The chance at the threshold is then less sure than its own claims at risk show.
        measures = [(x, s._replace(start_variance=sample.greenwood[s.k])) for x, s in measures]
    plain = [posterior(slopes, prior) for _, slopes in measures]
    wide = [posterior(each, prior, inflation) for _, each in measures] if inflation > 1 else plain
    best = int(np.argmax([np.logaddexp.reduce(each.log_weights(prior.trust)[0]) for each in plain]))
    sizes, slopes = measures[best]
    knots, found = knots_of(plain[best], slopes), verdict(wide[0], prior, z)
    heights = heights_with_limits(
        pooled_rise(plain[best], prior), wide[best], slopes, z, inflation, prior
    )
    if not sizes.barrier:
        heights[2] = cap_upper_growth(heights, knots, found.gamma.high)
    curve = _curve(sample, sizes, slopes.k, knots, heights)
    if sample.values[0] > 0:
        # With γ of 1 or more there is no mean, however the pooled curve ends.
        gammas = np.array([found.gamma.value, found.gamma.low, found.gamma.high])
        endless = (gammas >= 1) & [True, math.isinf(sizes.cap), True]
        curve.slopes[endless, -1] = np.maximum(curve.slopes[:, -1], gammas)[endless]
    return AutoFit(curve, slopes.k, sizes.centre, found)


def _curve(sample: Ordered, sizes: Sizes, k: int, knots: Floats, heights: Floats) -> Curve:
    """Turn the heights into a Curve in the data's own units, below any bound that the data has."""
    rate, threshold = sample.rate(np.array([k])).item(), float(sample.values[k])
    if sizes.barrier:
        size = math.log1p((sizes.centre - threshold) / threshold)
        centre, heights = 0.0, -np.minimum(size * np.expm1(heights), HIGHEST)
    else:
        centre = sizes.centre
    # A cap may also be a true bound, so the lower limit stays at it. Zero is one for sure.
    bound = 0.0 if sample.values[0] == 0 else math.inf
    ceilings = np.array([[bound], [min(bound, sizes.cap)], [bound]])
    reach = np.log((ceilings - centre) / (threshold - centre)) + _SLACK * np.array([[1], [-1], [1]])
    heights = np.fmax(heights, reach) if sizes.barrier else np.minimum(heights, reach)
    return replace(Curve.through(rate, centre, threshold - centre, knots, heights), ceiling=bound)
