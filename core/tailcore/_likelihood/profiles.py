"""The GEV and Gumbel fits by maximum likelihood, with profile intervals.

A profile interval is the range of a quantity over all the parameters whose log-likelihood lies
within z²/2 of the top. So the surface of that region is traced once, and serves every level.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band, Estimate
from tailcore._likelihood.gev import (
    Gev,
    Slices,
    Standardised,
    best_position,
    bisect_boundary,
    is_cut_short,
    positions_above,
)
from tailcore._tails.frequency_curves import box_cox, gumbel_variate

# Crowded towards the ends, where the surface turns fastest. Limits are good to 0.1% of their width.
_ACROSS = (1 - np.cos(np.linspace(0, np.pi, 65))) / 2


@dataclass(frozen=True)
class Region:
    """The best fit, and the surface's lower and upper halves, with a row for each bend."""

    centre: float
    spread: float
    best: Gev
    lower: Gev
    upper: Gev
    unbounded: bool

    def levels(self, p: Floats) -> Band:
        variates = gumbel_variate(p)
        low = [self._extreme(self.lower, each, np.min) for each in variates]
        high = [self._extreme(self.upper, each, np.max) for each in variates]
        parts = [self.best.level(variates).ravel(), np.array(low), np.array(high)]
        if self.unbounded:
            parts[2] = np.where(variates > 0, np.inf, parts[2])
        return Band(*(self.centre + self.spread * part for part in parts))

    @staticmethod
    def _extreme(half: Gev, variate: float, pick: Callable[..., Any]) -> float:
        return float(pick(box_cox(half.bend[:, 0], pick(half.location + half.scale * variate, 1))))

    @property
    def gamma(self) -> Estimate:
        shapes, value = (
            self.upper.bend * self.upper.scale,
            (self.best.bend * self.best.scale).item(),
        )
        high = np.inf if self.unbounded else float(shapes.max())
        return Estimate(value, min(float(shapes.min()), value), max(high, value))

    @property
    def parameters(self) -> dict[str, float]:
        bend, location, scale = (each.item() for each in self.best)
        return {
            "location": self.centre + self.spread * self.best.level(0.0).item(),
            "scale": float(self.spread * scale * np.exp(bend * location)),
        }


def likelihood_region(values: Floats, z: float, gumbel: bool = False) -> Region:
    """Find the maximum, and trace the surface on which the log-likelihood is z²/2 below it.

    Bisection finds the range of the bend, and at each bend that of the scale. At each point of that
    grid, the remaining slack gives a lower and an upper location.
    """
    data = Standardised.of(values)
    position = 0.0 if gumbel else best_position(data)
    top = Slices(data, data.bend_at(np.array([position])))
    scale = top.best_scales()
    best = Gev(top.bends, top.locations(scale, top.log_sum(scale)), scale)
    floor = top.log_likelihood(scale).item() - z**2 / 2

    ends = np.zeros(2) if gumbel else positions_above(data, position, floor)
    slices = top if gumbel else Slices(data, data.bend_at(ends[0] + np.ptp(ends) * _ACROSS))
    middle = np.log(slices.best_scales())
    reach = np.column_stack([middle - 4, np.minimum(middle + 4, np.log(slices.largest_scales))])
    sides = bisect_boundary(
        lambda at: slices.log_likelihood(np.exp(at)) >= floor, middle.repeat(2, axis=1), reach
    )
    scales = np.exp(sides[:, :1] + np.diff(sides) * _ACROSS)
    log_sum = slices.log_sum(scales)
    slack = np.maximum(slices.log_likelihood(scales, log_sum) - floor, 1e-14) / data.n
    locations = slices.locations(scales, log_sum)
    lower, upper = (
        Gev(slices.bends, locations + scales * _location_shift(slack, side), scales)
        for side in (-1, 1)
    )
    return Region(data.centre, data.spread, best, lower, upper, is_cut_short(ends))


def _location_shift(slack: Floats, side: int) -> Floats:
    """The move t of the location, in scales, that uses up the slack. It solves exp(t) - 1 - t =
    slack by Newton's method.
    """
    shift: Floats = side * np.sqrt(2 * slack)
    for _ in range(6):
        shift -= (np.expm1(shift) - shift - slack) / np.expm1(shift)
    return shift
