"""The default for annual maxima: a Bayesian GEV, with a flat prior for its location."""

import math
from dataclasses import replace

import numpy as np

from tailcore._base.arrays import Bools, Floats
from tailcore._base.errors import InputError
from tailcore._base.intervals import critical_value
from tailcore._base.numbers import readable
from tailcore._likelihood.gev import Gev, Slices, Standardised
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
from tailcore._tails.frequency_curves import TabledCurve, gumbel_variate

# The prior for γ: each row has the weight, mean and deviation of a normal law. The first has the
# moments of hydrology's usual prior, a Beta(9, 6) on -0.5 to 0.5, as in the R package extRemes.
# The second lets unusual data overrule it.
_PRIOR = np.array([(0.8, 0.1, 0.122), (0.2, 0.2, 0.5)])
_FEWEST_DRY, _DRY_SHARE, _FEWEST_WET = 3, 0.2, 5
_LOCATIONS = 48


def dry_years(values: Floats) -> int:
    """How many years stay at a floor, as those without flow or loss do at 0.

    A floor is a tie at the least value that is too large to come from rounding. Where it lies does
    not matter, so neither does the datum.
    """
    at_floor, *others = np.unique(values, return_counts=True)[1].tolist()
    stands_out = at_floor > max(others, default=0) or at_floor >= _DRY_SHARE * values.size
    return at_floor if at_floor >= _FEWEST_DRY and stands_out else 0


def curve_of_maxima(values: Floats, censored: Bools, confidence: float) -> TabledCurve:
    """The predictive levels by annual chance.

    Dry years are set apart, because on such a tie the GEV's likelihood has no bound.
    """
    if not (dry := dry_years(values)):
        return _curve_of_wet_years(values, censored, confidence)
    floor = float(values.min())
    is_wet = values > floor
    wet = values[is_wet]
    if wet.size < _FEWEST_WET or 2 * np.count_nonzero(wet == wet.min()) >= wet.size:
        raise InputError(
            f"The annual maxima are {readable(floor)} in {dry} of {values.size} years, and the "
            "rest are too few or too tied to fit; use unrounded values or a longer record."
        )
    curve = _curve_of_wet_years(wet, censored[is_wet], confidence)
    return _with_dry_years(curve, floor, dry, wet.size, confidence)


def _curve_of_wet_years(values: Floats, censored: Bools, confidence: float) -> TabledCurve:
    require_exact_values(values[~censored])
    exact = Standardised.of(values[~censored])
    bounds = (values[censored] - exact.centre) / exact.spread
    largest = bounds.max(initial=exact.values[-1])
    last_position = max(12, math.log(largest / -exact.values[0]) + BEYOND_OUTLIER)
    if bounds.size:
        draws = _draws_with_censoring(exact, bounds, last_position)
    else:
        draws = _draws(exact, last_position)
    heights = predictive_heights(draws, VARIATES, lambda rate: -np.expm1(-rate), confidence)
    return TabledCurve(exact.centre, exact.spread, VARIATES, heights, gamma_of(draws, confidence))


def _draws(data: Standardised, last_position: float) -> Gev:
    """Given the bend and the scale, exp(location/scale) has a gamma law, so it needs no grid."""
    from scipy.special import gammaincinv

    def grid_at(positions: Floats) -> Grid:
        slices = Slices(data, data.bend_at(positions))
        scales = slices.best_scales() * np.exp(SCALE_STEPS / math.sqrt(data.n))
        # Integrating over the location leaves a factor of the scale.
        return Grid(slices.bends[:, 0], scales, slices.log_likelihood(scales) + np.log(scales))

    grid, cells = draw_cells(grid_at, _PRIOR, last_position)
    slices, scale = Slices(data, grid.bends), grid.scales.ravel()[cells]
    best = slices.locations(grid.scales, slices.log_sum(grid.scales)).ravel()[cells]
    location = best + scale * np.log(gammaincinv(data.n, PAIRED_UNIFORMS) / data.n)
    return Gev(grid.bends[cells // SCALE_STEPS.size], location, scale)


def _draws_with_censoring(exact: Standardised, bounds: Floats, last_position: float) -> Gev:
    """Each lower bound adds its log-survival to the likelihood. The location then needs a grid."""
    error = 1 / math.sqrt(exact.n)
    # In scales, from the location that suits the exact values best. The bounds can only raise it.
    shifts = np.linspace(-6 * error, math.log1p(bounds.size / exact.n) + 6 * error, _LOCATIONS)
    distinct, counts = np.unique(bounds, return_counts=True)

    def log_likelihood(slices: Slices, scales: Floats) -> Floats:
        """By bend, scale and shift."""
        best = slices.locations(scales, slices.log_sum(scales))
        total = slices.log_likelihood(scales)[..., None] - exact.n * (np.expm1(shifts) - shifts)
        for bound, count in zip(distinct, counts, strict=True):
            unbent = np.log1p(np.maximum(slices.bends * bound, -1)) / slices.bends
            rate = np.exp(((best - unbent) / scales)[..., None] + shifts)
            total += count * np.log(-np.expm1(-rate))
        return total

    def over_locations(slices: Slices, scales: Floats) -> Floats:
        total: Floats = np.logaddexp.reduce(log_likelihood(slices, scales), axis=-1)
        return total + np.log(scales)

    def grid_at(positions: Floats) -> Grid:
        slices = Slices(exact, exact.bend_at(positions))
        best = slices.best_scales()
        # The bounds move the best scale, so close in on it first.
        for step in (0.4, 0.06):
            scales = best * np.exp(SCALE_STEPS * step)
            column = over_locations(slices, scales).argmax(axis=1, keepdims=True)
            best = np.take_along_axis(scales, column, axis=1)
        scales = best * np.exp(SCALE_STEPS * error)
        return Grid(slices.bends[:, 0], scales, over_locations(slices, scales))

    grid, cells = draw_cells(grid_at, _PRIOR, last_position)
    slices, scale = Slices(exact, grid.bends), grid.scales.ravel()[cells]
    by_shift = log_likelihood(slices, grid.scales).reshape(-1, _LOCATIONS)[cells]
    masses = np.exp(by_shift - by_shift.max(axis=1, keepdims=True))
    below = (np.cumsum(masses, axis=1) - masses / 2) / masses.sum(axis=1, keepdims=True)
    shift = [np.interp(u, row, shifts) for u, row in zip(PAIRED_UNIFORMS, below, strict=True)]
    best = slices.locations(grid.scales, slices.log_sum(grid.scales)).ravel()[cells]
    return Gev(grid.bends[cells // SCALE_STEPS.size], best + scale * shift, scale)


def _with_dry_years(
    wet_curve: TabledCurve, floor: float, dry: int, wet: int, confidence: float
) -> TabledCurve:
    """The curve of all the years: the floor, and from the wet years' share on, their curve."""
    moved_centre = (wet_curve.centre - floor) / wet_curve.spread
    above_floor = np.arcsinh(np.sinh(wet_curve.heights) + moved_centre).clip(0)
    chances, wet_share = -np.expm1(-np.exp(-VARIATES)), wet / (wet + dry)
    variates = np.unique(gumbel_variate(chances[:-3] * wet_share))
    # A few more variates below the wet years' first let the curve lie flat on the floor.
    variates = np.append(variates[0] - np.array([4, 3, 0.5, 0.25, 0.01]), variates)

    def among_all_years(heights: Floats, share: float) -> Floats:
        return np.interp(variates, gumbel_variate(chances * share), heights, left=0)

    value, *limits = (among_all_years(row, wet_share) for row in above_floor)
    # The share has an error of its own, in its log odds, which is independent of the curve's.
    odds_error = critical_value(confidence) * math.sqrt(1 / dry + 1 / wet)
    for side, sign in enumerate((-1, 1)):
        share_at_limit = 1 / (1 + dry / wet * math.exp(-sign * odds_error))
        of_share = among_all_years(above_floor[0], share_at_limit) - value
        limits[side] = np.maximum(value + sign * np.hypot(limits[side] - value, of_share), 0)
    return replace(wet_curve, centre=floor, variates=variates, heights=np.array([value, *limits]))
