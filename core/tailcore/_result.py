"""The result of a fit, and the questions it answers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import quietly
from tailcore._base.errors import InputError, unknown_name
from tailcore._base.intervals import Band, Estimate, critical_value, only_estimate, undefined
from tailcore._base.messages import Message, MethodName, code_of
from tailcore._base.numbers import finite_or_none, percent, readable
from tailcore._base.options import as_number, settle
from tailcore._checks import sample_extremal_index
from tailcore._data.covariates import YEAR, At
from tailcore._data.sample import Sample, kind_of
from tailcore._estimators.registry import ESTIMATORS
from tailcore._measures import MEASURES, tail_probability
from tailcore._measures.layers.pricing import Layer, price_programme
from tailcore._measures.layers.terms import checked_terms
from tailcore._measures.return_levels import chance_in_life
from tailcore._method import INTERVALS, Fitted, Interval, Request
from tailcore._methods.by_likelihood import read_at
from tailcore._parameters import ALPHA, GAMMA, likelihood_rows
from tailcore._tails.pareto_variants import TruncatedTail
from tailcore._tails.risk import Risk

_SCALE_ESTIMATORS = ("threshold", "spacing", "corrected_spacing")


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """An estimated tail.

    Attributes
    ----------
    gamma, alpha : Estimate
        The extreme value index γ, and the survival function's exponent α = 1/γ.
    k, threshold, largest
        k values lie above the threshold, up to the largest.
    n, m, missing : int
        Probabilities refer to all n values, of which m are positive; more may be missing.
    censored : int
        How many of the values are censored.
    rho, beta, extremal_index : float
        NaN where they cannot be estimated.
    options, tuning : dict
        The options that were given, and those that the data settled.
    parameters : dict of Estimate
        Of a fit by likelihood: "location", "scale" and "gamma", as far as its law has them. With a
        trend they are those at which it is read, and the slopes follow, as "location_per_year".
    log_likelihood : float or None
        At its maximum, or for a Bayesian fit at the posterior medians.
    trend : dict or None
        Its "kind", where it is read ("at"), the "p" of the test against none, and its effects.
    tail_kind : str
        Which kind of tail the data supports, in words, if the method says.
    warnings, warning_codes : tuple of str
        Reasons to doubt the answer: in words, and by names that stay the same.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> fit = tailcore.fit(np.random.default_rng(1).pareto(2, 5000) + 1, "hill", k=500)
    >>> level = fit.quantile(0.999)
    >>> level.low < 1000**0.5 < level.high
    True
    >>> round(fit.exceedance_probability(level.value).value, 6)
    0.001
    """

    method: str
    rule: str | None
    options: dict[str, Any]
    tuning: dict[str, float]
    k: int
    threshold: float
    largest: float
    n: int
    m: int
    missing: int
    confidence: float
    interval: Interval
    gamma: Estimate
    rho: float
    beta: float
    extremal_index: float
    tail_kind: str
    warnings: tuple[str, ...]
    _risk: Risk = field(repr=False)
    _request: Request = field(repr=False)
    _fitted: Fitted = field(repr=False)
    # If return levels count a series' peaks: the fit to its values alone, and that to the peaks.
    _parts: "tuple[Fit, Fit] | None" = field(default=None, repr=False)

    @classmethod
    def _of(cls, method: str, sample: Sample, request: Request, fitted: Fitted) -> Self:
        values = sample._ordered.values
        z = critical_value(request.confidence) * math.sqrt(fitted.variance_inflation)
        below = float(values[min(fitted.k, sample.n - 1)])
        same = ("rule", "options", "tuning", "k", "interval", "gamma", "rho", "beta", "tail_kind")
        return cls(
            method=method,
            threshold=below if fitted.threshold is None else fitted.threshold,
            largest=float(values[0]),
            n=sample.n,
            m=sample.m,
            missing=sample.missing,
            confidence=request.confidence,
            extremal_index=sample_extremal_index(sample),
            warnings=(*sample._origin.warnings, *fitted.warnings, *sample._time.warnings),
            _risk=Risk(
                sample, fitted.tail, fitted.k, fitted.gamma, z, fitted.threshold, fitted.count_error
            ),
            _request=request,
            _fitted=fitted,
            **{name: getattr(fitted, name) for name in same},
        )

    @property
    def _sample(self) -> Sample:
        return self._risk.sample

    @property
    def _of_events(self) -> "Fit":
        """The fit that return levels are read from."""
        return self if self._parts is None else self._parts[1]

    @property
    def _with_parameters(self) -> Fitted:
        """A series' own fit may have none, where that to its peaks has."""
        return self._fitted if self._fitted.parameters else self._of_events._fitted

    @property
    def parameters(self) -> dict[str, Estimate]:
        return dict(self._with_parameters.parameters)

    @property
    def log_likelihood(self) -> float | None:
        return self._with_parameters.log_likelihood

    @property
    def trend(self) -> dict[str, Any] | None:
        return None if self._fitted.trend is None else self._fitted.trend.to_dict()

    @quietly
    def at(self, value: At = None, /, **values: float) -> "Fit":
        """The same fit, read at another year or at other values of its covariates.

        A covariate that is not named stays where this fit has it.

        Examples
        --------
        >>> import numpy as np, tailcore
        >>> years = np.arange(1950, 2020)
        >>> tides = np.random.default_rng(1).gumbel(0.01 * years, 0.1)
        >>> fit = tailcore.fit(tailcore.Sample(tides, years), "gev", trend="location")
        >>> rise = fit.at(year=2029).return_level(100).value - fit.return_level(100).value
        >>> round(rise, 2)
        0.1
        """
        course, trend = self._fitted.course, self._fitted.trend
        if course is None or trend is None:
            raise InputError(
                Message("This fit is the same in every year; fit a trend first ({setting[trend]}).")
            )
        if value is not None:
            values = {**(value if isinstance(value, Mapping) else {"": value}), **values}
        covariates = course.covariates
        at = covariates.by_name(covariates.point(values, np.array([*trend.at.values()])))
        request = replace(self._request, at=at)
        return self._of(self.method, self._sample, request, read_at(self._fitted, at))

    @property
    def censored(self) -> int:
        flags = self._sample.censored
        return 0 if flags is None else int(np.count_nonzero(flags))

    @property
    def warning_codes(self) -> tuple[str, ...]:
        return tuple(map(code_of, self.warnings))

    @property
    def alpha(self) -> Estimate:
        gamma = self.gamma
        if gamma.value <= 0:
            return undefined("α exists only for a heavy tail, and γ is not above 0.")
        if gamma.low <= 0:
            note = "α has no upper limit, because γ may be 0 or less."
            return Estimate(1 / gamma.value, 1 / gamma.high, math.inf, note)
        return Estimate(1 / gamma.value, 1 / gamma.high, 1 / gamma.low, gamma.note)

    @quietly
    def measure(self, name: str, at: float, **given: object) -> Estimate:
        """Any of the measures below by its name, such as "quantile"."""
        if name not in MEASURES:
            raise unknown_name("measure", name, MEASURES)
        measure = MEASURES[name]
        counts_events = measure.argument == "years" and given.get("per_year") is None
        return measure.read((self._of_events if counts_events else self)._risk, at, **given)

    def quantile(self, q: float) -> Estimate:
        """The Value at Risk: the value that is exceeded with probability 1 - q."""
        return self.measure("quantile", q)

    @quietly
    def quantiles(self, q: ArrayLike) -> Band:
        """`quantile` for many probabilities at once, as arrays."""
        return self._risk.quantiles(np.array([tail_probability(each) for each in np.ravel(q)]))

    def expected_shortfall(self, q: float) -> Estimate:
        """The mean of the values beyond the q quantile; infinite where γ >= 1."""
        return self.measure("expected_shortfall", q)

    def exceedance_probability(self, level: float) -> Estimate:
        """The probability that one observation is above the level."""
        return self.measure("exceedance_probability", level)

    def return_level(self, years: float, per_year: float | None = None) -> Estimate:
        """The value exceeded on average once in `years`.

        It counts the `events`: where a dated series clusters, its peaks. On annual maxima it has a
        chance of 1 in `years` each year, and on annual minima that chance of being undercut. A
        given `per_year`, the number of observations a year, counts every value instead. For a list
        of claims the interval includes the error in their number a year, unless that is given.
        """
        return self.measure("return_level", years, per_year=per_year)

    @property
    def events(self) -> dict[str, Any]:
        """What return levels count: its "kind", "count" and "years", and how it was found."""
        fit = self._of_events
        sample, origin = fit._sample, fit._sample._origin
        return {
            "kind": origin.kind.name,
            "count": sample.n,
            "years": sample._time.years,
            "mean": float(sample.values.mean()) if origin.kind.are_events else None,
            "k": fit.k,
            "return_period": origin.kind.period_name,
            "threshold": origin.threshold,
            "run_length": origin.run_length,
            "year_start": origin.year_start,
            "years_left_out": list(origin.years_left_out),
        }

    @quietly
    def design_life_chance(self, years: float, life: float) -> float:
        """The chance of at least one event beyond the `years` return level in `life` years.

        With a trend on the year, the life starts where the fit is read, and follows the trend.
        """
        steady = chance_in_life(kind_of(self._of_events._sample), years, life)
        course, trend = self._fitted.course, self._fitted.trend
        if course is None or trend is None or YEAR not in trend.at:
            return steady
        point = np.array([*trend.at.values()])
        return course.chance_in_life(self.return_level(years).value, point, as_number(life))

    @quietly
    def layer(
        self,
        limit: float | None,
        attachment: float,
        per_year: float | None = None,
        aggregate_deductible: float = 0,
        reinstatements: int | None = None,
        reinstatement_cost: float = 0,
        aggregate_limit: float | None = None,
    ) -> Layer:
        """The yearly cost of a layer, which pays min(claim - attachment, limit) of each claim.

        Parameters
        ----------
        limit, attachment : float
            A limit of None or infinity is unlimited.
        per_year : float, optional
            Next year's expected number of claims like those in the data, which is taken as
            Poisson. By default it comes from the Sample, and the intervals include its error.
        aggregate_deductible : float
            Taken off the layer's total for the year.
        reinstatements : int, optional
            How often the limit is restored in a year; by default without end.
        reinstatement_cost : float
            The share of the premium that restoring the whole limit costs: 1 for 100%.
        aggregate_limit : float, optional
            The most that the layer pays in a year.

        Examples
        --------
        >>> import numpy as np, tailcore
        >>> fit = tailcore.fit(np.random.default_rng(1).pareto(2, 5000) + 1, "hill", k=500)
        >>> layer = fit.layer(10, 10, per_year=100, reinstatements=1, reinstatement_cost=1)
        >>> layer.premium.value < layer.recovery.value < layer.loss.value
        True
        """
        terms = checked_terms(
            limit,
            attachment,
            aggregate_deductible,
            reinstatements,
            reinstatement_cost,
            aggregate_limit,
        )
        return price_programme(self._risk, [terms], per_year)[0]

    @property
    @quietly
    def endpoint(self) -> Estimate | None:
        """Where a truncated Pareto tail ends; None for other methods."""
        if not isinstance(tail := self._risk.tail, TruncatedTail):
            return None
        end = only_estimate(tail.endpoint)
        return end if end.high < math.inf else replace(end, note="The tail may have no end.")

    @property
    def truncation_p_value(self) -> float | None:
        """Of a truncated Pareto fit's test against no truncation; None for other methods."""
        return tail.p_value if isinstance(tail := self._risk.tail, TruncatedTail) else None

    @quietly
    def scale(self, estimator: str = "threshold") -> Estimate:
        """The C for which high quantiles approach C p^-γ, less the shift if the method has one.

        `estimator` is "threshold", "spacing" or "corrected_spacing": (6), (14) and (15) of Caeiro
        and Gomes, "Second-order reduced-bias tail index and high quantile estimation".
        """
        if estimator not in _SCALE_ESTIMATORS:
            raise unknown_name("scale estimator", estimator, _SCALE_ESTIMATORS)
        kind = ESTIMATORS.get(self.method)
        declared = {option.name: option for option in kind.options} if kind else {}
        if kind is None or "quantile_method" not in declared:
            wording = "{name} has no scale C; use a method such as {method[corrected_hill]}."
            return undefined(Message(wording, name=MethodName(self.method)))
        if self._sample._ordered.censored is not None and estimator != "threshold":
            return undefined("Spacings cannot use censored values; use the threshold estimator.")
        own = {name: value for name, value in self.options.items() if name in declared}
        tail = kind(self._sample._ordered, settle(kind.options, own, kind.name)).power_tail(
            np.array([self.gamma.value]),
            np.array([self.k]),
            critical_value(self.confidence),
            spacing=estimator != "threshold",
            corrected=estimator == "corrected_spacing",
        )
        scale = only_estimate(replace(tail, shift=np.zeros(1)).quantile(np.ones(1)))
        if math.isnan(scale.value):
            return undefined(
                "The scale C needs γ above 0 and a positive spacing; choose another k."
            )
        if not math.isfinite(scale.high + scale.low):
            return replace(scale, note="There is no finite interval, because γ has none.")
        return scale

    def to_dict(self) -> dict[str, Any]:
        """For strict JSON: what is undefined or infinite is None."""
        end = self.endpoint
        truncation = {
            "endpoint": end and end.to_dict(),
            "truncation_p_value": self.truncation_p_value,
        }
        plain = ("method", "rule", "options", "n", "m", "missing", "k", "threshold", "confidence")
        return {
            **{name: getattr(self, name) for name in plain},
            "largest": self.largest,
            "events": self.events,
            "censored": self.censored,
            "interval": self.interval,
            "tail_kind": self.tail_kind,
            "tuning": self.tuning,
            "rho": finite_or_none(self.rho),
            "beta": finite_or_none(self.beta),
            "extremal_index": finite_or_none(self.extremal_index),
            "gamma": self.gamma.to_dict(),
            "alpha": self.alpha.to_dict(),
            **(truncation if end else {}),
            "parameters": {name: each.to_dict() for name, each in self.parameters.items()},
            "log_likelihood": self.log_likelihood and finite_or_none(self.log_likelihood),
            "trend": self.trend,
            "low_outliers": (low := self._fitted.low_outliers) and low._asdict(),
            "warnings": [str(each) for each in self.warnings],
            "warning_codes": list(self.warning_codes),
        }

    def _summary(self) -> dict[str, str]:
        settings = [f"{name}={value}" for name, value in self.options.items()]
        tuning = (each for each in self.tuning.items() if each[0] not in self._fitted.parameters)
        settings += [f"{name}={value:.6g} (from the data)" for name, value in tuning]
        if self._fitted.seeded:
            settings.append(f"seed={self._request.seed}")
        chosen = f" by the {self.rule} rule" if self.rule else ""
        missing = f", {self.missing:,} more missing" if self.missing else ""
        missing += f", {self.censored:,} censored" if self.censored else ""
        end, p_value = self.endpoint, self.truncation_p_value
        truncation = (
            {"Endpoint": str(end), "Test for truncation": f"p = {p_value:.3g}"} if end else {}
        )
        second_order = f"ρ = {readable(self.rho)}, β = {readable(self.beta)}"
        index = self.extremal_index
        place = "at or above" if self._risk.descending[self.k - 1] == self.threshold else "above"
        summary = {
            "Method": ", ".join([self.method, *settings]),
            "Values": f"n = {self.n:,} ({self.m:,} positive{missing})",
            "Threshold": f"{readable(self.threshold)}, with k = {self.k:,} {place} it{chosen}",
            GAMMA: str(self.gamma),
            ALPHA: str(self.alpha),
            **truncation,
            **likelihood_rows(self._fitted),
            **({} if math.isnan(self.rho) else {"Second order": second_order}),
            **({} if math.isnan(index) else {"Extremal index": readable(index)}),
        }
        if self._risk.threshold == -math.inf:
            del summary["Threshold"]
        return summary

    @property
    def _about_intervals(self) -> str:
        return f"In brackets: {percent(self.confidence)} intervals. {INTERVALS[self.interval]}"

    def __repr__(self) -> str:
        lines = [f"{label:<26} {text}" for label, text in self._summary().items()]
        lines += filter(None, [self.tail_kind, self._about_intervals])
        return "\n".join([*lines, *(f"Warning: {warning}" for warning in self.warnings)])
