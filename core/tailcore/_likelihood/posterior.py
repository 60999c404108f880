"""The posterior of a GEV or a generalized Pareto law on a grid, and the levels that it gives.

Both laws are a simple variable under a bend (see `gev`): Gumbel's, and the exponential. So a grid
of bends and scales holds the whole posterior. Draws are taken from it at even steps of its mass,
which needs no random numbers.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.intervals import Estimate
from tailcore._likelihood.gev import Gev

DRAWS = 2_000
# A uniform number for each draw, for a further parameter. Steps of the golden ratio pair evenly
# with draws that are taken in order.
PAIRED_UNIFORMS = (np.arange(1, DRAWS + 1) * (math.sqrt(5) - 1) / 2) % 1
# The Gumbel variates at which a curve of levels is tabulated.
VARIATES = np.concatenate([np.arange(-3, 8, 0.25), np.arange(8, 24.0)])
# The grid of ln(scale) at each bend, in standard errors from its best value.
SCALE_STEPS = np.linspace(-5, 5, 25)
# The grid of bends reaches at least so far beyond the one that a lone outlier calls for.
BEYOND_OUTLIER = 8

_FEWEST_EXACT = 5
# A bend whose log mass is this far below the highest is left off the grid.
_NEGLIGIBLE = 12
# The variate of about 1,000 years, beyond which the predictive margin grows no more.
_LAST_PREDICTED = 7.0


class Grid(NamedTuple):
    """The log-likelihood, with a row for each bend and a column for each of its scales."""

    bends: Floats
    scales: Floats
    log_likelihood: Floats


def require_exact_values(exact: Floats) -> None:
    if exact.size < _FEWEST_EXACT or np.ptp(exact) == 0:
        raise InputError(
            "All or nearly all of the values are censored or capped, so nothing shows how large "
            "they become; check which ones are marked."
        )


def draw_cells(
    grid_at: Callable[[Floats], Grid], prior: Floats, last_position: float
) -> tuple[Grid, Ints]:
    """A grid that has closed in on the posterior's mass, and the flat index of each draw's cell.

    `grid_at` takes the positions of the bends. The prior is flat in ln(scale). For γ it is a
    mixture of normal laws, with a row of `prior` for each: its weight, mean and deviation.
    """
    # An even count keeps the bend off zero.
    positions = np.linspace(-12, last_position, 48)
    for _ in range(4):
        grid = grid_at(positions)
        # γ = bend × scale, so a cell spans this much of γ.
        gamma_step = grid.scales * np.gradient(grid.bends)[:, None]
        density = _prior_density(prior, grid.bends[:, None] * grid.scales)
        log_mass = grid.log_likelihood + np.log(density * gamma_step)
        held = np.flatnonzero(log_mass.max(axis=1) > log_mass.max() - _NEGLIGIBLE)
        if np.ptp(held) > positions.size // 2:
            break
        first, last = positions[np.clip([held[0] - 1, held[-1] + 1], 0, positions.size - 1)]
        positions = np.linspace(first, last, positions.size) + 1e-9
    mass = np.cumsum(np.exp(log_mass - log_mass.max()))
    return grid, np.searchsorted(mass, (np.arange(DRAWS) + 0.5) / DRAWS * mass[-1])


def _prior_density(prior: Floats, gamma: Floats) -> Floats:
    """Up to a factor. It is 0 from γ = -1 down, where the likelihood has no bound."""
    weight, mean, deviation = prior.T
    parts = weight / deviation * np.exp(-0.5 * ((gamma[..., None] - mean) / deviation) ** 2)
    return np.where(gamma > -1, parts.sum(axis=-1), 0)


def gamma_of(draws: Gev, confidence: float) -> Estimate:
    """The posterior median, and the central credible interval."""
    return Estimate(*np.quantile(draws.bend * draws.scale, _shares(confidence)).tolist())


def predictive_heights(
    draws: Gev, variates: Floats, chance_of: Callable[[Floats], Floats], confidence: float
) -> Floats:
    """asinh of the predictive levels at `VARIATES` and of their credible limits, in three rows.

    A predictive level is one whose chance, averaged over the posterior, is the stated one. Over
    many sites it is exceeded as often as stated. The posterior median is exceeded more often,
    since it ignores the error in the parameters.

    `variates` are those of the draws' own law at the chances of `VARIATES`. `chance_of` turns
    (1 + γ(level - μ)/σ)^(-1/γ) into the chance of exceeding the level.
    """
    heights = np.quantile(np.arcsinh(draws.level(variates[:, None])), _shares(confidence), axis=1)
    median, low, high = heights
    trials = np.unique(heights)
    unbent = np.log1p(np.maximum(draws.bend * np.sinh(trials)[:, None], -1)) / draws.bend
    chances = chance_of(np.exp((draws.location - unbent) / draws.scale)).mean(axis=1)
    reached = -np.log(-np.log1p(-chances))
    known = np.isfinite(reached)
    predictive = np.clip(np.interp(VARIATES, reached[known], trials[known]), low, high)
    # Left alone it would end as the heaviest credible tail, and give shortfalls such as 1e59.
    margin = np.interp(np.minimum(VARIATES, _LAST_PREDICTED), VARIATES, predictive - median)
    return np.array([np.clip(median + margin, low, high), low, high])


def _shares(confidence: float) -> list[float]:
    return [0.5, (1 - confidence) / 2, (1 + confidence) / 2]
