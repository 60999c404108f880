"""Log-Pearson III, by the mean, standard deviation and skew of the logarithms.

Years of zero flow are a share apart, and the rest are fitted: Riggs, "Low-flow investigations".
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band, Estimate
from tailcore._moments.bootstrap import (
    RESAMPLES,
    Parameters,
    fiducial_parameters,
    percentile_limits,
    sorted_uniforms,
)
from tailcore._moments.mostly_dry import FEWEST_WET

_SKEWS = np.concatenate([[-6, -5, -4], np.arange(-3.25, 3.3, 0.5), [4, 5, 6]])
# Resamples read their levels from a table over these skews and normal scores.
_TABLED_SKEWS = np.linspace(-6, 6, 121)
_SCORES = np.concatenate([np.arange(-7.5, 6, 0.1), np.arange(6, 38.0)])


@dataclass(frozen=True)
class PearsonFit:
    """`dry` and `drawn_dry` are the share of zeros."""

    best: Parameters
    dry: float
    drawn: Parameters
    drawn_dry: Floats
    confidence: float

    def levels(self, p: Floats) -> Band:
        from scipy.special import ndtri

        best, drawn = self.best, self.drawn
        among_wet = p / (1 - self.dry)
        value = np.exp(best.location + best.scale * frequency_factor(best.shape, among_wet))
        drawn_wet = p[:, None] / (1 - self.drawn_dry)
        factors = _interpolate_factor(drawn.shape, -ndtri(np.minimum(drawn_wet, 1)))
        draws = np.where(drawn_wet < 1, np.exp(drawn.location + drawn.scale * factors), 0)
        # 1 - 1/T is rounded, and one dry year in ten must give a 10-year level of 0.
        return Band(
            np.where(among_wet < 1 - 1e-13, value, 0), *percentile_limits(draws, self.confidence)
        )

    @property
    def gamma(self) -> Estimate:
        value, (low, high) = (
            gamma_of(self.best).item(),
            percentile_limits(gamma_of(self.drawn), self.confidence),
        )
        return Estimate(value, min(float(low), value), max(float(high), value))

    @property
    def parameters(self) -> dict[str, float]:
        mean, deviation, skew = (each.item() for each in self.best)
        logs = {"log10_mean": mean / np.log(10), "log10_sd": deviation / np.log(10), "skew": skew}
        shares = {"share_of_zeros": self.dry} if self.dry else {}
        return {name: float(value) for name, value in (logs | shares).items()}


def by_log_moments(ascending: Floats, confidence: float, seed: int) -> PearsonFit:
    """Fit Pearson III to the logs of the wet years, and draw its parameters by the fiducial
    bootstrap.
    """
    from scipy.special import ndtri

    if ascending[0] < 0:
        raise InputError(
            "Log-Pearson III takes logarithms, and some values are negative; use a GEV method, "
            "and for minima the annual maxima of the lower tail."
        )
    logs = np.log(ascending[ascending > 0])
    zeros = ascending.size - logs.size
    if logs.size < FEWEST_WET or logs[0] == logs[-1]:
        raise InputError(
            f"Of the {ascending.size} values, the {logs.size} above 0 are too few or too tied to "
            "fit; use unrounded values or a longer record."
        )
    rng, seen = np.random.default_rng(seed), _moments(logs)
    best = Parameters(*seen[:, None])
    scores = ndtri(sorted_uniforms(logs.size, rng))
    drawn = fiducial_parameters(
        best, logs.size, seen, _SKEWS, lambda g: _moments(_interpolate_factor(np.array(g), scores))
    )
    # Jeffreys' interval for a share.
    drawn_dry = rng.beta(zeros + 0.5, logs.size + 0.5, RESAMPLES) if zeros else np.zeros(1)
    return PearsonFit(best, zeros / ascending.size, drawn, drawn_dry, confidence)


def _moments(logs: Floats) -> Floats:
    """The mean, standard deviation and bias-adjusted skew, along the last axis."""
    n, mean = logs.shape[-1], logs.mean(axis=-1)
    apart = logs - mean[..., None]
    squares = apart * apart
    deviation = np.sqrt(squares.sum(axis=-1) / (n - 1))
    skew = n * (squares * apart).sum(axis=-1) / ((n - 1) * (n - 2) * deviation**3)
    return np.array([mean, deviation, skew])


def frequency_factor(skew: Floats, p: Floats) -> Floats:
    """The frequency factor: what a Pearson III value of mean 0 and variance 1 exceeds with
    probability p.
    """
    from scipy.special import gammainccinv, gammaincinv, ndtri

    # Near a skew of 0 the gamma law's shape explodes, and one term of its expansion is exact.
    slight = np.abs(skew) < 1e-3
    shape, normal = 4 / np.where(slight, 1, skew) ** 2, -ndtri(p)
    gamma = np.where(skew > 0, gammainccinv(shape, p), gammaincinv(shape, p))
    expansion = normal + skew * (normal**2 - 1) / 6
    factor: Floats = np.where(slight, expansion, (gamma - shape) * skew / 2)
    return factor


@cache
def _table() -> Floats:
    from scipy.special import ndtr

    return frequency_factor(_TABLED_SKEWS[:, None], ndtr(-_SCORES))


def _interpolate_factor(skew: Floats, score: Floats) -> Floats:
    """The frequency factor at a normal score, from a table, in a hundredth of the time."""
    table = _table()
    row, down = _locate_on_grid(skew, _TABLED_SKEWS)
    column, across = _locate_on_grid(score, _SCORES)
    near, far = (
        table[at, column] * (1 - across) + table[at, column + 1] * across for at in (row, row + 1)
    )
    between: Floats = near * (1 - down) + far * down
    return between


def _locate_on_grid(x: Floats, grid: Floats) -> tuple[Ints, Floats]:
    """The cell of the grid that each x lies in, and how far across it."""
    place = np.interp(x, grid, np.arange(grid.size))
    cell = np.minimum(place.astype(np.int64), grid.size - 2)
    return cell, place - cell


def gamma_of(fit: Parameters) -> Floats:
    """γ: a positive skew gives a power law, and a negative one an endpoint."""
    return np.where(fit.shape > 0, fit.scale * fit.shape / 2, -(fit.shape**2) / 4)
