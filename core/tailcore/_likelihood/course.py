"""How a fit with a trend moves: its levels along the covariates, and what sums that up."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band, Estimate
from tailcore._base.numbers import finite_or_none
from tailcore._base.storing import stored_as
from tailcore._data.covariates import YEAR, Covariates
from tailcore._likelihood.families import Laws
from tailcore._likelihood.model import NO_COVARIATES
from tailcore._likelihood.posterior import Posterior
from tailcore._likelihood.profile import Region
from tailcore._tails import Tail

Solution = Region | Posterior

TREND_PERIOD = 100.0  # the return period, in years, whose level stands for the change
_DECADE = 10.0
# A level beyond a law's endpoint has an infinite variate, which no interval could be traced for.
_LEAST_VARIATE, _MOST_VARIATE = -5.0, 40.0
_MOST_LIFE_STEPS = 200


@stored_as("trend")
@dataclass(frozen=True)
class Trend:
    """What a fit says of its trend.

    Attributes
    ----------
    kind : str
    at, first : dict
        The covariates at which the fit is read, and those that stand for the start of the record.
    p : float
        Of the likelihood-ratio test against no trend; NaN if a likelihood has no maximum.
    changes : dict
        Of the 100-year level, by covariate: in a decade for the year, and else in one unit.
    former_period : Estimate or None
        The return period, at `at`, of the level that had one of 100 years at `first`. Like the
        changes, it is missing if nothing says how many values a year has.
    """

    kind: str
    at: dict[str, float]
    first: dict[str, float]
    p: float
    changes: dict[str, Estimate]
    former_period: Estimate | None

    def to_dict(self) -> dict[str, Any]:
        changes = {name: each.to_dict() for name, each in self.changes.items()}
        return {
            "kind": self.kind,
            "at": dict(self.at),
            "p": finite_or_none(self.p),
            "first": dict(self.first),
            "change_per_decade": changes.pop(YEAR, None),
            "change_per_unit": changes,
            "former_period": self.former_period and self.former_period.to_dict(),
        }


def parameters_of(
    solution: Solution, covariates: Floats = NO_COVARIATES, names: tuple[str, ...] = ()
) -> dict[str, Estimate]:
    """The location and the scale at those covariates, γ, and the slopes on each named covariate."""
    model = solution.model
    location, scale = _estimates(solution.location_and_scale(covariates))
    found = {"location": location} if model.family.has_location else {}
    found["scale"] = scale
    if model.family.has_shape:
        found["gamma"] = solution.gamma
    if not (count := model.slope_count):
        return found
    moved = ["location"] if model.trend.shifts else []
    if model.trend.stretches:
        moved.append("log_factor" if model.trend.is_proportional else "log_scale")
    slopes = solution.band(lambda x: model.slopes(x).diagonal(axis1=-2, axis2=-1), count)
    labels = (f"{what}_per_{name}" for what in moved for name in names)
    return found | dict(zip(labels, _estimates(slopes), strict=True))


@dataclass(frozen=True)
class Course:
    """A fit with a trend, which can be read at any values of its covariates.

    `tail_at` gives its Tail there. `per_year` is the number of times that a year has the family's
    own chance: 1 for maxima and a point process, and the exceedances a year for excesses.
    """

    solution: Solution
    covariates: Covariates
    p: float
    per_year: float | None
    tail_at: Callable[[Floats], Tail]

    def _laws(self, vectors: Floats, point: Floats) -> Laws:
        return self.solution.model.laws(vectors, point)

    def _variate(self, period: float) -> Floats:
        chance = np.array(1 / (period * (self.per_year or math.nan)))
        return self.solution.model.family.variate_at(chance)

    def trend_at(self, point: Floats) -> Trend:
        covariates, first = self.covariates, self.covariates.at_the_start(point)
        changes, period = self._effects(first, point) if self.per_year else ({}, None)
        named = covariates.by_name(point), covariates.by_name(first)
        return Trend(self.solution.model.trend.name, *named, self.p, changes, period)

    def _effects(self, first: Floats, point: Floats) -> tuple[dict[str, Estimate], Estimate]:
        """The level's slope along each covariate, and the return period of the first level."""
        names, variate = self.covariates.names, self._variate(TREND_PERIOD)
        steps = 1e-3 * self.solution.model.covariate_spreads
        units = np.array([_DECADE if name == YEAR else 1.0 for name in names])

        def quantities(vectors: Floats) -> Floats:
            for_slopes, for_period = vectors[..., :-1, :], vectors[..., -1:, :]
            ahead, behind = (
                self._laws(for_slopes, point + side * np.diag(steps)).level(variate)
                for side in (1, -1)
            )
            level = self._laws(for_period, first).level(variate)
            now = self._laws(for_period, point).variate(level).clip(_LEAST_VARIATE, _MOST_VARIATE)
            return np.concatenate([(ahead - behind) / (2 * steps) * units, now], axis=-1)

        band = self.solution.band(quantities, len(names) + 1)
        variates = np.array([part[-1] for part in band])
        rates = self.solution.model.family.chance_above(variates) * (self.per_year or math.nan)
        period = Estimate(*np.where(variates < _MOST_VARIATE, 1 / rates, np.inf).tolist())
        return dict(zip(names, _estimates(band), strict=False)), period

    def levels(self, period: float, points: Floats) -> Band:
        """The level of that return period at each row of covariates, with its interval."""
        solution, variate = self.solution, self._variate(period)
        if isinstance(solution, Region):
            return solution.band(lambda x: self._laws(x, points).level(variate), len(points))
        # The neighbours give the predictive level more points to be found among.
        variates = variate + np.array([0, -0.4, 0.4])
        found = (solution.levels(variates, point) for point in points)
        return Band(*np.array([(value[0], low[0], high[0]) for value, (_, low, high) in found]).T)

    def chance_in_life(self, level: float, point: Floats, life: float) -> float:
        """The chance of at least one event above the level, in so many years from that point.

        The year moves on, and any other covariate stays. See Rootzén and Katz, "Design life level".
        """
        edges = np.linspace(0, life, min(math.ceil(life), _MOST_LIFE_STEPS) + 1)
        # The first year is the point's own.
        later = np.maximum((edges[1:] + edges[:-1]) / 2 - 0.5, 0)
        points = point + np.outer(later, [name == YEAR for name in self.covariates.names])

        family = self.solution.model.family.averaged

        def chances(vectors: Floats) -> Floats:
            return family.chance_above(self._laws(vectors[..., None, :], points).variate(level))

        # Each year has its predictive chance, as the level has in the first.
        rates = np.exp(-family.variate_at(self.solution.expected(chances)))
        return -math.expm1(-(self.per_year or math.nan) * rates @ np.diff(edges))

    def variates(self, values: Floats) -> Floats:
        """Of one value for each row of the covariates. Under a right model they have no trend."""
        return self._laws(self.solution.best, self.covariates.rows).variate(values)

    def moved(self, values: Floats, point: Floats) -> Floats:
        """One value for each row of the covariates, as each would have been at that point."""
        own, there = (self._laws(self.solution.best, x) for x in (self.covariates.rows, point))
        return there.location + (values - own.location) * there.scale / own.scale


def _estimates(band: Band) -> Iterator[Estimate]:
    return (Estimate(*each) for each in np.transpose(band).tolist())
