"""What `auto` does with annual maxima: a Bayesian GEV, whose levels allow for its own error.

A level is the predictive quantile, so over many sites it is exceeded as often as stated.
"""

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Estimate
from tailcore._floods.frequency.curves import TabledCurve
from tailcore._floods.frequency.likelihood import Gev, Slices, Standardised

# Shares, means and standard deviations of γ. The first has the moments of hydrology's usual prior,
# a Beta(9, 6) on -0.5 to 0.5, as in the R package extRemes. The second lets other data overrule it.
_PRIOR = np.array([(0.8, 0.1, 0.122), (0.2, 0.2, 0.5)])
_DRAWS = 2_000
_VARIATES = np.concatenate([np.arange(-3, 8, 0.25), np.arange(8, 24.0)])
_NEGLIGIBLE = 12


def predictive_curve(values: Floats, confidence: float) -> TabledCurve:
    data = Standardised.of(values)
    draws = _posterior(data)
    outside = (1 - confidence) / 2
    shapes = np.quantile(draws.bend * draws.scale, [0.5, outside, 1 - outside])
    levels = np.sort(np.arcsinh(draws.level(_VARIATES[:, None])))
    low, high = np.quantile(levels, [outside, 1 - outside], axis=1)
    # Trial levels that follow the curve's own spacing, from the lowest limit to the highest.
    trials = np.unique(np.concatenate([low, high, levels[:, _DRAWS // 2]]))
    reached = _predictive_variates(draws, np.sinh(trials))
    known = np.isfinite(reached)
    value = np.clip(np.interp(_VARIATES, reached[known], trials[known]), low, high)
    heights = np.array([value, low, high])
    return TabledCurve(data.centre, data.spread, _VARIATES, heights, Estimate(*shapes.tolist()))


def _predictive_variates(draws: Gev, levels: Floats) -> Floats:
    """The Gumbel variate of each level's mean chance of being exceeded."""
    unbent = np.log1p(np.maximum(draws.bend * levels[:, None], -1)) / draws.bend
    chances = -np.expm1(-np.exp((draws.location - unbent) / draws.scale)).mean(axis=1)
    variates: Floats = -np.log(-np.log1p(-chances))
    return variates


def _posterior(data: Standardised) -> Gev:
    """Evenly spread draws, from a grid that closes in on the posterior's mass."""
    from scipy.special import gammaincinv

    # An even count keeps the bend off zero.
    positions = np.linspace(-12, 12, 48)
    offsets = np.linspace(-5, 5, 25) / np.sqrt(data.n)
    for _ in range(4):
        bends = data.bend_at(positions)
        slices = Slices(data, bends)
        scales = slices.best_scales() * np.exp(offsets)
        log_sum = slices.log_sum(scales)
        # Flat in the location and in ln(scale); the last factors carry γ's prior to the grid.
        density = _prior(slices.bends * scales) * scales**2 * np.gradient(bends)[:, None]
        log_mass = slices.height(scales, log_sum) + np.log(density)
        held = np.flatnonzero(log_mass.max(axis=1) > log_mass.max() - _NEGLIGIBLE)
        if np.ptp(held) > positions.size // 2:
            break
        first, last = positions[np.clip([held[0] - 1, held[-1] + 1], 0, positions.size - 1)]
        positions = np.linspace(first, last, positions.size) + 1e-9
    mass = np.cumsum(np.exp(log_mass - log_mass.max()))
    ranks = (np.arange(_DRAWS) + 0.5) / _DRAWS
    cells = np.searchsorted(mass, ranks * mass[-1])
    # Given the rest, exp(location / scale) has a gamma law. Golden steps pair its quantiles evenly.
    paired = (np.arange(1, _DRAWS + 1) * (np.sqrt(5) - 1) / 2) % 1
    scale = scales.ravel()[cells]
    location = slices.locations(scales, log_sum).ravel()[cells]
    location += scale * np.log(gammaincinv(data.n, paired) / data.n)
    return Gev(bends[cells // offsets.size], location, scale)


def _prior(gamma: Floats) -> Floats:
    share, mean, deviation = _PRIOR.T
    parts = share / deviation * np.exp(-0.5 * ((gamma[..., None] - mean) / deviation) ** 2)
    return np.where(gamma > -1, parts.sum(axis=-1), 0)
