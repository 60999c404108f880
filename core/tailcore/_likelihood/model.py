"""A family, its observations and a trend: the log-likelihood of any number of parameter vectors.

Values and covariates are centred and rescaled, so that neither the unit nor the datum matters. A
vector holds γ, 1/scale, location/scale, the location's slopes over the scale, and the slopes of
ln(scale), each only if the model has it. At a fixed γ the likelihood is then concave or nearly so,
and the limits that the law's endpoint sets are straight.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import Self

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.cancelling import checkpoint
from tailcore._likelihood.families import Family, Laws, variate_of
from tailcore._likelihood.observations import Observations, Points
from tailcore._likelihood.trends import STEADY, TrendKind
from tailcore._tails.frequency_curves import box_cox

# Vectors of shape (..., m, size) give m quantities, each from its own vector.
Quantities = Callable[[Floats], Floats]

NO_COVARIATES = np.empty(0)
LIGHTEST = -1.0  # the γ below which the likelihood has no bound
_HEAVIEST_MAXIMA, _HEAVIEST_EXCESSES = 6.0, 200.0
# Larger arrays would be new memory each time, which costs more than the arithmetic in them.
_NUMBERS_AT_ONCE = 12_000


@dataclass(frozen=True)
class Model:
    """`observed` is standardised: less `centre`, over `spread`; and likewise its covariates."""

    family: Family
    observed: Observations
    trend: TrendKind
    centre: float
    spread: float
    covariate_centres: Floats
    covariate_spreads: Floats

    @classmethod
    def of(
        cls,
        family: Family,
        observed: Observations,
        trend: TrendKind = STEADY,
        threshold: float | None = None,
    ) -> Self:
        """Excesses and peaks are measured from their `threshold`."""
        exact = observed.exact
        distinct = np.unique(exact.values)
        # The median of the distinct values has values on both sides, whatever the ties.
        centre = float(np.median(distinct)) if threshold is None else threshold
        spread = float(np.median(np.abs(distinct[distinct != centre] - centre)))
        centres, spreads = exact.covariates.mean(axis=0), exact.covariates.std(axis=0)

        def standardised(each: Points) -> Points:
            values, covariates = each.values - centre, each.covariates - centres
            return Points(values / spread, each.weights, covariates / spreads)

        return cls(family, observed.changed(standardised), trend, centre, spread, centres, spreads)

    @cached_property
    def condensed(self) -> Self:
        """Almost the same likelihood, at a cost that does not grow with the sample."""
        return self if self._covariates else replace(self, observed=self.observed.condensed())

    @property
    def _covariates(self) -> int:
        return self.covariate_centres.size

    @cached_property
    def _shifts(self) -> slice:
        """Where a vector has the location's slopes."""
        first = 2 + self.family.has_location
        return slice(first, first + self._covariates * self.trend.shifts)

    @cached_property
    def _stretches(self) -> slice:
        """Where a vector has the slopes of ln(scale)."""
        return slice(self._shifts.stop, self._shifts.stop + self._covariates * self.trend.stretches)

    @cached_property
    def size(self) -> int:
        """The length of a vector."""
        return int(self._stretches.stop)

    @property
    def slope_count(self) -> int:
        return self._covariates * (self.trend.shifts + self.trend.stretches)

    @cached_property
    def heaviest(self) -> float:
        """The largest γ that is tried.

        If t of n values can sit on the lower endpoint, the likelihood has no bound once γ passes
        (n - t)/t. Ties can, and with a trend one more value for each slope.
        """
        exact = self.observed.exact
        if self.family.has_location:
            tied = exact.weights[exact.values == exact.values.min()].sum() + self.slope_count
        else:
            tied = exact.weights[exact.values == 0].sum()
        most = _HEAVIEST_MAXIMA if self.family.has_location else _HEAVIEST_EXCESSES
        return min(most, 0.9 * (self.observed.count - tied) / tied) if tied else most

    def log_likelihood(self, vectors: Floats) -> Floats:
        """Of the standardised values; minus infinity where a vector rules them out."""
        flat = vectors.reshape(-1, self.size)
        rows = 1 + _NUMBERS_AT_ONCE // self.observed.exact.values.size
        total = np.concatenate(
            [self._sum(flat[at : at + rows]) for at in range(0, len(flat), rows)]
        )
        is_possible = np.isfinite(total) & (flat[:, 0] >= LIGHTEST)
        return np.where(is_possible, total, -np.inf).reshape(vectors.shape[:-1])

    def _sum(self, vectors: Floats) -> Floats:
        checkpoint()
        family, observed, gamma = self.family, self.observed, vectors[:, :1]

        def variates(each: Points) -> Floats:
            per_scale, offset = self._affine(vectors[:, None, :], each.covariates)
            return variate_of(gamma, per_scale * each.values - offset)

        exact = observed.exact
        total: Floats = family.log_density(gamma, variates(exact)) @ exact.weights
        # ln(1/scale) is linear in the covariates, so its sum needs only theirs.
        total += np.log(vectors[:, 1]) * exact.weights.sum()
        if self.trend.stretches:
            total -= vectors[:, self._stretches] @ (exact.weights @ exact.covariates)
        if (bounds := observed.at_least).values.size:
            total += family.log_chance_above(variates(bounds)) @ bounds.weights
        if (lows := observed.range_lows).values.size:
            ends = variates(lows), variates(observed.range_highs)
            total += family.log_chance_between(*ends) @ lows.weights
        if (floors := observed.truncated_at).values.size:
            total -= family.log_chance_above(variates(floors)) @ floors.weights
        if (watched := observed.watched).values.size:
            total -= family.chance_above(variates(watched)) @ watched.weights
        return total

    def _affine(self, vectors: Floats, covariates: Floats) -> tuple[Floats, Floats]:
        """1/scale and location/scale at those standardised covariates."""
        per_scale = vectors[..., 1]
        offset = vectors[..., 2] if self.family.has_location else np.zeros_like(per_scale)
        if self.trend.shifts:
            offset = offset + np.einsum("...j,...j", vectors[..., self._shifts], covariates)
        if not self.trend.stretches:
            return per_scale, offset
        shrink = np.exp(-np.einsum("...j,...j", vectors[..., self._stretches], covariates))
        if self.trend.is_proportional:
            # The factor acts on the distance from the data's own zero, not from the centre.
            return per_scale * shrink, offset + per_scale * (1 - shrink) * self.centre / self.spread
        return per_scale * shrink, offset * shrink

    def laws(self, vectors: Floats, covariates: Floats = NO_COVARIATES) -> Laws:
        """At those covariates, in the data's unit."""
        standard = (covariates - self.covariate_centres) / self.covariate_spreads
        per_scale, offset = self._affine(vectors, standard)
        scale = self.spread / per_scale
        return Laws(vectors[..., 0], self.centre + offset * scale, scale)

    def slopes(self, vectors: Floats) -> Floats:
        """The location's and then ln(scale)'s, for one unit of each covariate."""
        shifts = vectors[..., self._shifts] * self.spread / vectors[..., 1:2]
        both = np.concatenate([shifts, vectors[..., self._stretches]], axis=-1)
        slopes: Floats = both / np.resize(self.covariate_spreads, self.slope_count)
        return slopes

    def in_the_data_unit(self, log_likelihood: float) -> float:
        """The log-likelihood of the values as they were given.

        A point process's is given the number of peaks, so that without a trend it is the
        generalized Pareto law's.
        """
        observed = self.observed
        log_likelihood -= observed.exact.weights.sum() * math.log(self.spread)
        if observed.watched.values.size:
            log_likelihood -= observed.count * (math.log(self._rate) - 1)
        return float(log_likelihood)

    @property
    def _rate(self) -> float:
        """The peaks a year of a point process, and otherwise 1."""
        years = self.observed.watched.weights.sum()
        return self.observed.count / years if years else 1.0

    def log_flat_prior(self, vectors: Floats) -> Floats:
        """The density of a vector, if it is flat in the location, ln(scale) and their slopes."""
        log_density: Floats = -(self._shifts.stop - 1) * np.log(vectors[..., 1])
        return log_density

    def starts(self, gammas: Floats) -> Floats:
        """For each γ, a few steady laws that each pass through two points of the sample.

        The law through the least and the largest value rules nothing out.
        """
        values, variates = self._landmarks
        pairs = np.array(list(combinations(range(values.size), 2)))
        low, high = (pairs if self.family.has_location else pairs[pairs[:, 0] == 0]).T
        standard = box_cox(gammas[:, None], variates)
        vectors = np.zeros((gammas.size, low.size, self.size))
        vectors[..., 0] = gammas[:, None]
        vectors[..., 1] = (standard[:, high] - standard[:, low]) / (values[high] - values[low])
        if self.family.has_location:
            vectors[..., 2] = vectors[..., 1] * values[low] - standard[:, low]
        return vectors

    @cached_property
    def _landmarks(self) -> tuple[Floats, Floats]:
        """Any threshold, and the least, a middle and the largest value; with their variates."""
        observed, count = self.observed, self.observed.count
        exact = observed.exact.values
        least = min(exact.min(), observed.range_highs.values.min(initial=np.inf))
        bounds = np.concatenate([exact, observed.at_least.values, observed.range_lows.values])
        values = np.array([least, float(not self.family.is_maximum), bounds.max()])
        chances = np.array([count, (count + 1) / 2, 1]) / (count + 1)
        if not self.family.is_maximum:
            values, chances = np.append(0, values), np.append(1, chances)
        return values, self.family.variate_at(chances * self._rate)
