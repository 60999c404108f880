"""The sum of several days' losses, by simulating the filtered model.

McNeil and Frey (2000), "Estimation of tail-related risk measures for heteroscedastic financial
time series: an extreme value approach", section 4. Each path draws a residual for each day, and
the volatility follows the losses that those make. Amounts here are in units of the next day's
volatility, and without the mean.

The draws are a Latin hypercube: every day uses each of a grid of the residuals' quantiles once, in
an order of its own. That leaves far less noise in the tail than independent draws would.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tailcore._base.arrays import Floats, quietly
from tailcore._base.cancelling import checkpoint
from tailcore._base.intervals import Estimate, undefined
from tailcore._base.options import Option
from tailcore._measures import tail_probability
from tailcore._result import Fit

HORIZON = Option("horizon", "integer", 1, "The days whose losses are summed.", low=1, high=250)
FORECAST_PATHS = 200_000
# A backtest simulates anew for every period, and its noise averages out over them.
BACKTEST_PATHS = 20_000
# A figure needs so many paths beyond it.
_FEWEST_BEYOND = 20
# The share of the residuals that the fitted tail stands for, and its points in the grid.
_TAIL, _KNOTS = 0.1, 24
_POINTS = 500

Orders = NDArray[np.int32]


def rarest_chance(paths: int) -> float:
    # 1 - q is rounded, and must not fall on the wrong side of the limit because of it.
    return _FEWEST_BEYOND / paths * (1 - 1e-9)


def tail_chances(paths: int) -> Floats:
    """The ascending chances of exceedance at which `residual_grids` needs the fitted quantiles."""
    return np.geomspace(0.5 / paths, _TAIL, _KNOTS)


def residual_grids(residuals: Floats, tails: Floats, paths: int) -> Floats:
    """Equally likely residuals: a fitted tail's for the worst losses, and else the sample's.

    There is a grid for each of the `tails`. All are shifted alike, so that the first keeps the
    residuals' mean: a sum would gather any drift that the splice had put in.
    """
    chances = (np.arange(paths) + 0.5) / paths
    body = np.sort(residuals)[::-1][(chances * residuals.size).astype(np.int64)]
    grids, in_tail = np.tile(body, (len(tails), 1)), chances <= _TAIL
    for grid, tail in zip(grids, tails, strict=True):
        grid[in_tail] = np.interp(np.log(chances[in_tail]), np.log(tail_chances(paths)), tail)
    shifted: Floats = grids + (residuals.mean() - grids[0].mean())
    return shifted


def draw_orders(paths: int, days: int, rng: np.random.Generator) -> Orders:
    """For each day, the place in the grid that each path takes."""
    places = np.tile(np.arange(paths, dtype=np.int32), (days, 1))
    return rng.permuted(places, axis=1, out=places)


def simulate_sums(grid: Floats, weights: Floats, orders: Orders) -> Floats:
    """The paths' sums, in ascending order. `weights` are omega, a, a + g and b."""
    omega, after_gain, after_loss, b = weights
    growth = np.where(grid > 0, after_loss, after_gain) * grid**2 + b
    sums, variances = np.zeros(grid.size), np.ones(grid.size)
    for order in orders:
        checkpoint()
        sums += np.sqrt(variances) * grid.take(order)
        variances *= growth.take(order)
        variances += omega
    sums.sort()
    return sums


def risks_of_sums(ascending: Floats, p: Floats) -> tuple[Floats, Floats]:
    """The quantiles that are exceeded with the chances p, and the means beyond them."""
    descending = ascending[::-1]
    counts = np.arange(1, descending.size + 1)
    beyond = p * descending.size
    means = np.cumsum(descending) / counts
    return np.interp(beyond, counts - 0.5, descending), np.interp(beyond, counts, means)


@dataclass(frozen=True)
class Sums:
    """What the simulation found, as a table that R can store.

    `table` has the axes (value, low, high), (quantile, shortfall) and the ascending `chances`.
    """

    chances: Floats
    table: Floats

    def quantile(self, q: float) -> Estimate:
        return self._read(0, q)

    def expected_shortfall(self, q: float) -> Estimate:
        return self._read(1, q)

    def _read(self, measure: int, q: float) -> Estimate:
        p = tail_probability(q)
        if not self.chances[0] <= p <= self.chances[-1]:
            return undefined(
                "Too few simulated paths reach so far; over several days, ask for a probability "
                "from 0.01% to 99.99%."
            )
        at, places = _logit(np.array(p)), _logit(self.chances)
        value, low, high = (float(np.interp(at, places, row)) for row in self.table[:, measure])
        if math.isnan(value):
            return undefined("The residuals' tail is undefined at this k; choose another k.")
        note = ""
        if math.isinf(value):
            note = "The expected shortfall is infinite: the residuals' tail has no mean."
        elif math.isinf(high):
            note = "There is no upper limit, because the residuals' tail is too uncertain."
        return Estimate(value, low, high, note)


def _logit(p: Floats) -> Floats:
    return np.log(p / (1 - p))


@quietly
def simulate_horizon(tail: Fit, residuals: Floats, weights: Floats, days: int, seed: int) -> Sums:
    """The limits come from the same paths, with the tail's own limits in its place."""
    rarest = rarest_chance(FORECAST_PATHS)
    edge = _logit(np.array(rarest))
    chances = 1 / (1 + np.exp(-np.linspace(edge, -edge, _POINTS)))
    chances[[0, -1]] = rarest, 1 - rarest
    orders = draw_orders(FORECAST_PATHS, days, np.random.default_rng(seed))
    curves = np.array(tail._risk.quantiles(tail_chances(FORECAST_PATHS)))
    grids = residual_grids(residuals, curves, FORECAST_PATHS)
    beyond = tail.expected_shortfall(0.99)
    table = np.empty((3, 2, _POINTS))
    means = beyond.value, beyond.low, beyond.high
    for row, curve, grid, mean in zip(table, curves, grids, means, strict=True):
        if not np.isfinite(curve).all():
            # An infinite or an undefined tail makes the sums so too.
            row[:] = curve.sum()
            continue
        row[:] = risks_of_sums(simulate_sums(grid, weights, orders), chances)
        if np.isposinf(mean):
            # No number of paths could show that the mean is infinite.
            row[1] = np.inf
    return Sums(chances, table)
