"""What `auto` does with events: a Bayesian GEV for annual maxima, and Pareto for peaks.

Both are an exponential or Gumbel variable under a bend, so a grid of bends and scales holds the
whole posterior.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.intervals import Estimate, critical_value, readable
from tailcore._floods.frequency.curves import TabledCurve, gumbel_variate
from tailcore._floods.frequency.likelihood import Gev, Slices, Standardised

# Priors for γ are mixtures of normal laws, with a row for each: its share, mean and deviation. Each
# ends with a wide one, which lets unusual data overrule it. For maxima, the first has the moments
# of hydrology's usual prior, a Beta(9, 6) on -0.5 to 0.5, as in the R package extRemes.
_OF_MAXIMA = np.array([(0.8, 0.1, 0.122), (0.2, 0.2, 0.5)])
# For peaks. Storms that last a day have much the same γ everywhere, and rivers differ far more.
_OF_STORMS, _OF_RIVERS = (0.05, 0.1), (0.08, 0.2)
_OF_UNUSUAL_PEAKS = (0.03, 0.4, 0.3)
_DRAWS = 2_000
# Golden steps, which pair evenly with draws that are taken in order.
_PAIRED = (np.arange(1, _DRAWS + 1) * (math.sqrt(5) - 1) / 2) % 1
_VARIATES = np.concatenate([np.arange(-3, 8, 0.25), np.arange(8, 24.0)])
_SPREAD = np.linspace(-5, 5, 25)  # of ln(scale), in standard errors
_NEGLIGIBLE = 12
_PREDICTED = 7.0  # the variate of about 1,000 years
# The grid of bends reaches at least so far beyond the one that a lone outlier calls for.
_BEYOND = 8
_FEWEST_DRY, _DRY_SHARE, _FEWEST_WET = 3, 0.2, 5

# From the positions of the bend: the bends, and the scales and log posterior with a row for each.
_Grid = Callable[[Floats], tuple[Floats, Floats, Floats]]


def dry_years(values: Floats) -> int:
    """How many years stay at a floor, as those without flow or loss do at 0.

    A floor is a tie at the least value that is too large to come from rounding. Where it lies does
    not matter, so neither does the datum.
    """
    at_floor, *others = np.unique(values, return_counts=True)[1].tolist()
    stands_out = at_floor > max(others, default=0) or at_floor >= _DRY_SHARE * values.size
    return at_floor if at_floor >= _FEWEST_DRY and stands_out else 0


def curve_of_maxima(values: Floats, confidence: float) -> TabledCurve:
    """Dry years are a share apart, for on such a tie the GEV's likelihood has no bound."""
    if not (dry := dry_years(values)):
        return _curve_of_wet(values, confidence)
    floor = float(values.min())
    wet = values[values > floor]
    if wet.size < _FEWEST_WET or 2 * np.count_nonzero(wet == wet.min()) >= wet.size:
        raise InputError(
            f"The annual maxima are {readable(floor)} in {dry} of {values.size} years, and the "
            "rest are too few or too tied to fit; use unrounded values or a longer record."
        )
    curve, share = _curve_of_wet(wet, confidence), wet.size / values.size
    rows = np.arcsinh(np.sinh(curve.heights) + (curve.centre - floor) / curve.spread).clip(0)
    chances = -np.expm1(-np.exp(-_VARIATES))
    variates = gumbel_variate(chances[:-3] * share)
    variates = np.append(variates[0] - np.array([4, 3, 0.5, 0.25, 0.01]), np.unique(variates))

    def among_all(heights: Floats, share: float) -> Floats:
        return np.interp(variates, gumbel_variate(chances * share), heights, left=0)

    value, *limits = (among_all(row, share) for row in rows)
    # The share has an error of its own, which is independent of the curve's.
    odds_error = critical_value(confidence) * math.sqrt(1 / dry + 1 / wet.size)
    for side, sign in enumerate((-1, 1)):
        moved = among_all(rows[0], 1 / (1 + dry / wet.size * math.exp(-sign * odds_error)))
        reach = np.hypot(limits[side] - value, moved - value)
        limits[side] = np.maximum(value + sign * reach, 0)
    return replace(curve, centre=floor, variates=variates, heights=np.array([value, *limits]))


def _curve_of_wet(values: Floats, confidence: float) -> TabledCurve:
    """A level is the predictive quantile: over many sites, it is exceeded as often as stated."""
    from scipy.special import gammaincinv

    data = Standardised.of(values)

    def grid(positions: Floats) -> tuple[Floats, Floats, Floats]:
        slices = Slices(data, data.bend_at(positions))
        scales = slices.best_scales() * np.exp(_SPREAD / math.sqrt(data.n))
        # A flat prior for the location leaves a factor of the scale.
        return slices.bends[:, 0], scales, slices.height(scales) + np.log(scales)

    reach = max(12, math.log(data.values[-1] / -data.values[0]) + _BEYOND)
    bends, scales, cells = _posterior(grid, _OF_MAXIMA, reach)
    slices, scale = Slices(data, bends), scales.ravel()[cells]
    best = slices.locations(scales, slices.log_sum(scales)).ravel()[cells]
    # Given the rest, exp(location / scale) has a gamma law.
    location = best + scale * np.log(gammaincinv(data.n, _PAIRED) / data.n)
    draws = Gev(bends[cells // _SPREAD.size], location, scale)
    heights, gamma = _summary(draws, _VARIATES, confidence)
    heights[0] = _predictive(heights, lambda levels: _chances_of_maxima(draws, levels))
    return TabledCurve(data.centre, data.spread, _VARIATES, heights, gamma)


def curve_of_peaks(
    values: Floats, threshold: float, prior: Floats, confidence: float
) -> TabledCurve:
    """A level is the predictive quantile. Its limits allow for the error in the rate of peaks."""
    from scipy.special import ndtri

    unit, n = float(np.median(values - threshold)), values.size
    excesses = (values - threshold) / unit

    def grid(positions: Floats) -> tuple[Floats, Floats, Floats]:
        bends = np.expm1(positions) / excesses.max()
        stretch = np.log1p(bends[:, None] * excesses).sum(axis=1, keepdims=True)
        total = stretch / bends[:, None]
        scales = total / n * np.exp(_SPREAD / math.sqrt(n))
        return bends, scales, -n * np.log(scales) - total / scales - stretch

    reach = max(24, math.log(excesses.max()) + _BEYOND)
    bends, scales, cells = _posterior(grid, prior, reach)
    scale = scales.ravel()[cells]
    draws = Gev(bends[cells // _SPREAD.size], scale * ndtri(_PAIRED) / math.sqrt(n), scale)
    depths = -np.log(-np.expm1(-np.exp(-_VARIATES)))
    heights, gamma = _summary(draws, depths, confidence)
    heights[0] = _predictive(heights, lambda levels: _chances_of_peaks(draws, levels))
    return TabledCurve(threshold, unit, _VARIATES, heights, gamma)


def prior_of_peaks(event_days: float) -> Floats:
    """The storms' share is all of it for events of one day, and a ninth for those of three."""
    storms = event_days**-2
    return np.array([(storms, *_OF_STORMS), (1 - storms, *_OF_RIVERS), _OF_UNUSUAL_PEAKS])


def _posterior(grid: _Grid, prior: Floats, reach: float) -> tuple[Floats, Floats, Ints]:
    """A grid that has closed in on the mass, and evenly spread draws of its cells."""
    # An even count keeps the bend off zero.
    positions = np.linspace(-12, reach, 48)
    for _ in range(4):
        bends, scales, log_mass = grid(positions)
        # Flat in ln(scale); the last two factors carry γ's prior to the grid.
        density = _density(prior, bends[:, None] * scales) * scales * np.gradient(bends)[:, None]
        log_mass = log_mass + np.log(density)
        held = np.flatnonzero(log_mass.max(axis=1) > log_mass.max() - _NEGLIGIBLE)
        if np.ptp(held) > positions.size // 2:
            break
        first, last = positions[np.clip([held[0] - 1, held[-1] + 1], 0, positions.size - 1)]
        positions = np.linspace(first, last, positions.size) + 1e-9
    mass = np.cumsum(np.exp(log_mass - log_mass.max()))
    return bends, scales, np.searchsorted(mass, (np.arange(_DRAWS) + 0.5) / _DRAWS * mass[-1])


def _density(prior: Floats, gamma: Floats) -> Floats:
    share, mean, deviation = prior.T
    parts = share / deviation * np.exp(-0.5 * ((gamma[..., None] - mean) / deviation) ** 2)
    return np.where(gamma > -1, parts.sum(axis=-1), 0)


def _summary(draws: Gev, variates: Floats, confidence: float) -> tuple[Floats, Estimate]:
    """The medians and limits of the levels' asinh, and of γ."""
    shares = [0.5, (1 - confidence) / 2, (1 + confidence) / 2]
    heights = np.quantile(np.arcsinh(draws.level(variates[:, None])), shares, axis=1)
    return heights, Estimate(*np.quantile(draws.bend * draws.scale, shares).tolist())


def _predictive(heights: Floats, mean_chance: Callable[[Floats], Floats]) -> Floats:
    """The heights of the levels whose chance, averaged over the posterior, is the stated one.

    Over many sites such a level is exceeded as often as stated. The posterior median is exceeded
    more often, since it ignores the error in the parameters.
    """
    median, low, high = heights
    trials = np.unique(heights)
    reached = -np.log(-np.log1p(-mean_chance(np.sinh(trials))))
    known = np.isfinite(reached)
    predictive = np.clip(np.interp(_VARIATES, reached[known], trials[known]), low, high)
    # Left alone it would end as the heaviest credible tail, and give shortfalls such as 1e59.
    margin = np.interp(np.minimum(_VARIATES, _PREDICTED), _VARIATES, predictive - median)
    raised: Floats = np.clip(median + margin, low, high)
    return raised


def _expected_above(draws: Gev, levels: Floats) -> Floats:
    """(1 + γ(level - μ)/σ)^(-1/γ), with a row for each level and a column for each draw."""
    unbent = np.log1p(np.maximum(draws.bend * levels[:, None], -1)) / draws.bend
    return np.exp((draws.location - unbent) / draws.scale)


def _chances_of_maxima(draws: Gev, levels: Floats) -> Floats:
    chances: Floats = -np.expm1(-_expected_above(draws, levels)).mean(axis=1)
    return chances


def _chances_of_peaks(draws: Gev, levels: Floats) -> Floats:
    chances: Floats = _expected_above(draws, levels).mean(axis=1)
    return chances
