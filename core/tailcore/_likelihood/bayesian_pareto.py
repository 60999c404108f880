"""The default for peaks: a Bayesian generalized Pareto law for their excesses over the threshold.

An excess x is generalized Pareto exactly if y = ln(1 + bend × x)/bend is exponential, and then
γ = bend × y's scale.
"""

import math

import numpy as np

from tailcore._base.arrays import Bools, Floats
from tailcore._likelihood.gev import Gev
from tailcore._likelihood.posterior import (
    BEYOND_OUTLIER,
    PAIRED_UNIFORMS,
    SCALE_STEPS,
    VARIATES,
    Grid,
    draw_cells,
    gamma_of,
    predictive_heights,
    require_exact_values,
)
from tailcore._tails.frequency_curves import TabledCurve

# The mean and the deviation of γ. Storms that last a day have much the same γ everywhere, and
# rivers differ far more.
_STORMS, _RIVERS = (0.05, 0.1), (0.08, 0.2)
# With its weight first. It lets unusual data overrule the other two.
_UNUSUAL = (0.03, 0.4, 0.3)


def prior_of_peaks(event_days: float) -> Floats:
    """The storms' weight is all of it for events of one day, and a ninth for those of three."""
    storms = event_days**-2
    return np.array([(storms, *_STORMS), (1 - storms, *_RIVERS), _UNUSUAL])


def curve_of_peaks(
    values: Floats, censored: Bools, threshold: float, prior: Floats, confidence: float
) -> TabledCurve:
    """The predictive levels by the chance of one peak. They allow for the error in the peaks' rate.

    An exact excess adds its log-density to the likelihood, and a censored one its log-survival.
    """
    from scipy.special import ndtri

    require_exact_values(values[~censored])
    unit, exact_count = float(np.median(values - threshold)), np.count_nonzero(~censored)
    excesses = (values - threshold) / unit

    def grid_at(positions: Floats) -> Grid:
        bends = np.expm1(positions) / excesses.max()
        logs = np.log1p(bends[:, None] * excesses)
        total = logs.sum(axis=1, keepdims=True) / bends[:, None]
        log_jacobian = -logs[:, ~censored].sum(axis=1, keepdims=True)
        scales = total / exact_count * np.exp(SCALE_STEPS / math.sqrt(exact_count))
        return Grid(bends, scales, -exact_count * np.log(scales) - total / scales + log_jacobian)

    grid, cells = draw_cells(grid_at, prior, max(24, math.log(excesses.max()) + BEYOND_OUTLIER))
    scale = grid.scales.ravel()[cells]
    # A Poisson count has an error of 1/sqrt(n) in ln(rate), which shifts y by so many scales.
    shift = scale * ndtri(PAIRED_UNIFORMS) / math.sqrt(values.size)
    draws = Gev(grid.bends[cells // SCALE_STEPS.size], shift, scale)
    exponential_variates = -np.log(-np.expm1(-np.exp(-VARIATES)))
    heights = predictive_heights(draws, exponential_variates, lambda chance: chance, confidence)
    return TabledCurve(threshold, unit, VARIATES, heights, gamma_of(draws, confidence))
