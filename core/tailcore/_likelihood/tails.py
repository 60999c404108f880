"""The Tail that a confidence region or a posterior gives, at some values of the covariates.

`per_chance` turns the chance of one value into the family's own measure. It is the values a year
for a point process, and 1 for maxima and for peaks' excesses.
"""

import math
from functools import partial

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band
from tailcore._likelihood.model import NO_COVARIATES
from tailcore._likelihood.posterior import Posterior
from tailcore._likelihood.profile import Region
from tailcore._tails.frequency_curves import FormulaCurve, TabledCurve, box_cox
from tailcore._tails.profile import ProfileTail

# The Gumbel variates at which a curve of levels is tabulated, and the chances that they stand for.
VARIATES = np.concatenate([np.arange(-3, 8, 0.25), np.arange(8, 24.0)])
CHANCES = -np.expm1(-np.exp(-VARIATES))
# The variate of about 1,000 years, beyond which the predictive margin grows no more.
_LAST_PREDICTED = 7.0
_OVERFLOW = 1e300


def profile_curve(
    region: Region, covariates: Floats = NO_COVARIATES, per_chance: float = 1.0
) -> FormulaCurve:
    """For a family with a location. Each limit is the extreme over the region's outline."""
    return FormulaCurve(partial(_limits_of_levels, region, covariates, per_chance), region.gamma)


def _limits_of_levels(region: Region, covariates: Floats, per_chance: float, p: Floats) -> Band:
    gamma, location, scale = region.outline(covariates)
    variates = region.model.family.variate_at(p * per_chance)
    standard = np.minimum(box_cox(gamma, variates), _OVERFLOW)
    lows, highs = np.empty((2, *standard.shape))
    for at, edge in enumerate(np.stack([location, scale], axis=1)):
        around = np.column_stack([np.ones(p.size), standard[at]]) @ edge
        lows[at], highs[at] = around.min(axis=1), around.max(axis=1)
    is_unbounded = (region.is_open & (variates > 0)) | (standard[-1] == _OVERFLOW)
    value = region.model.laws(region.best, covariates).level(variates)
    return Band(value, lows.min(axis=0), np.where(is_unbounded, np.inf, highs.max(axis=0)))


def profile_tail(
    region: Region, rate: float, rate_error: float, covariates: Floats = NO_COVARIATES
) -> ProfileTail:
    """For the generalized Pareto law. A region that does not close gives no limits."""
    best, outline = region.model.laws(region.best, covariates), region.outline(covariates)
    gammas = np.broadcast_to(outline.gamma, outline.scale.shape)
    if region.is_open:
        gammas = gammas * math.nan
    points = np.append(best.gamma, gammas), np.append(best.scale, outline.scale)
    return ProfileTail(rate, region.model.centre, *points, rate_error)


def predictive_curve(
    posterior: Posterior, covariates: Floats = NO_COVARIATES, per_chance: float = 1.0
) -> TabledCurve:
    """The predictive levels, with their credible limits."""
    model = posterior.model
    variates = VARIATES if model.family.is_maximum else -np.log(CHANCES * per_chance)
    predictive, band = posterior.levels(variates, covariates)
    heights = np.arcsinh((np.array([predictive, *band]) - model.centre) / model.spread)
    predictive, median, low, high = heights
    # Left alone it would end as the heaviest credible tail, and give shortfalls such as 1e59.
    margin = np.interp(np.minimum(VARIATES, _LAST_PREDICTED), VARIATES, predictive - median)
    heights = np.array([np.clip(median + margin, low, high), low, high])
    return TabledCurve(model.centre, model.spread, VARIATES, heights, posterior.gamma)
