"""Fit a Sample on the one likelihood: by its maximum or its posterior, steady or with a trend."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.intervals import critical_value
from tailcore._base.messages import Caution, Message
from tailcore._checks.covariates import read_far_from_the_data, require_usable, trend_left_over
from tailcore._data.covariates import At, Covariates
from tailcore._data.sample import Sample, largest_rows
from tailcore._likelihood.course import Course, Solution, parameters_of
from tailcore._likelihood.families import GENERALIZED_PARETO, POINT_PROCESS, Family
from tailcore._likelihood.model import NO_COVARIATES, Model
from tailcore._likelihood.observations import Observations, points
from tailcore._likelihood.posterior import Posterior
from tailcore._likelihood.profile import Region
from tailcore._likelihood.ridge import maximum
from tailcore._likelihood.tails import predictive_curve, profile_curve, profile_tail
from tailcore._likelihood.trends import STEADY, TRENDS, TrendKind
from tailcore._method import Fitted, Request
from tailcore._methods.observed import covariates_of, observations_of, time_watched
from tailcore._tails import Tail

# The warnings about a steady fit that a trend answers, or that take every value as alike.
_OF_STEADY_FITS = ("trend_in_number", "trend_in_size", "record_beyond_fit")


def fit_likelihood(
    sample: Sample,
    request: Request,
    family: Family,
    prior: Floats | None = None,
    *,
    threshold: float | None = None,
    rows: Ints | None = None,
    censored: Bools | None = None,
    weigh: Callable[[Observations], Observations] | None = None,
) -> Fitted:
    """With a prior for γ the fit is Bayesian. Its only warnings are those about its trend.

    `rows` are those above the `threshold`, by default all. `censored` takes the place of the
    sample's own flags, and `weigh` changes the observations' weights.
    """
    kind = TRENDS[request.trend] if request.trend else STEADY
    rows = np.arange(sample.n) if rows is None else rows
    covariates = None if kind is STEADY else _usable_covariates(sample, rows, kind)
    censored = sample.censored if censored is None else censored
    observed = observations_of(sample, rows, censored, covariates)
    if threshold is not None and kind.moves_location:
        # The peaks' number moves with their law, and a point process has both.
        family, observed = POINT_PROCESS, replace(observed, watched=time_watched(sample, threshold))
    model = Model.of(family, weigh(observed) if weigh else observed, kind, threshold)

    z = critical_value(request.confidence)
    solution = (
        Region.of(model, z) if prior is None else Posterior.of(model, prior, request.confidence)
    )
    tail_at = partial(_tail, solution, sample, rows.size, z)
    point = NO_COVARIATES if covariates is None else covariates.point(request.at)
    fitted = Fitted(
        solution.gamma,
        rows.size,
        tail_at(point),
        "profile" if prior is None else "posterior",
        threshold=threshold,
        log_likelihood=solution.log_likelihood,
        solution=solution,
    )
    if covariates is None:
        return replace(fitted, parameters=parameters_of(solution))
    per_year = 1.0 if family.is_maximum else sample.per_year and _units_a_year(model, sample, rows)
    course = Course(solution, covariates, _test_against_steady(solution), per_year, tail_at)
    warnings = tuple(trend_left_over(covariates, course.variates(sample.values[rows])))
    return _read(replace(fitted, warnings=warnings, course=course), point)


def best_of_maxima(sample: Sample, request: Request, family: Family) -> tuple[float, float]:
    """γ and the log-likelihood at its maximum, without the work of any interval."""
    kind = TRENDS[request.trend] if request.trend else STEADY
    covariates = None if kind is STEADY else covariates_of(sample)
    observed = observations_of(sample, np.arange(sample.n), sample.censored, covariates)
    model = Model.of(family, observed, kind)
    (best,), (value,), _ = maximum(model)
    return float(best[0]), model.in_the_data_unit(value)


def read_at(fitted: Fitted, at: At) -> Fitted:
    """The same fit with a trend, at other values of its covariates."""
    assert fitted.course is not None
    point = fitted.course.covariates.point(at)
    return _read(replace(fitted, tail=fitted.course.tail_at(point)), point)


def _read(fitted: Fitted, point: Floats) -> Fitted:
    course = fitted.course
    assert course is not None
    warnings = (each for each in fitted.warnings if each.code != "trend_extrapolated")
    return replace(
        fitted,
        warnings=(*read_far_from_the_data(course.covariates, point), *warnings),
        parameters=parameters_of(course.solution, point, course.covariates.names),
        trend=course.trend_at(point),
    )


def with_warnings(fitted: Fitted, *warnings: Caution) -> Fitted:
    """Add those that apply: a fit with a trend has no use for some."""
    kept = (x for x in warnings if fitted.trend is None or x.code not in _OF_STEADY_FITS)
    return replace(fitted, warnings=(*fitted.warnings, *kept))


def exceedances_with_trend(sample: Sample, request: Request, steady: Fitted) -> Fitted:
    """Fit the trend to the values that the steady generalized Pareto fit took."""
    rows, threshold = largest_rows(sample, steady.k), steady.threshold
    if threshold is None:
        threshold = float(sample._ordered.values[steady.k])
    found = fit_likelihood(sample, request, GENERALIZED_PARETO, threshold=threshold, rows=rows)
    same = {name: getattr(steady, name) for name in ("rule", "options", "seeded")}
    # Whether the steady fit's γ looks light is no matter here.
    warnings = (each for each in steady.warnings if each.code != "not_heavy")
    return with_warnings(replace(found, **same), *warnings)


def _usable_covariates(sample: Sample, rows: Ints, kind: TrendKind) -> Covariates:
    covariates, noun = covariates_of(sample, rows), sample._origin.kind.noun
    require_usable(covariates, len(covariates.names) * (kind.shifts + kind.stretches), noun)
    if kind.is_proportional and sample.values[rows].min() < 0 < sample.values[rows].max():
        wording = (
            "The {noun} have both signs, so they cannot change in proportion; let the location "
            "move instead ({setting[trend=location]})."
        )
        raise InputError(Message(wording, noun=noun))
    return covariates


def _units_a_year(model: Model, sample: Sample, rows: Ints) -> float:
    """A point process counts by the year, and the generalized Pareto law by the exceedance."""
    return 1.0 if model.family.has_location else (sample.per_year or 0) * rows.size / sample.n


def _tail(solution: Solution, sample: Sample, k: int, z: float, covariates: Floats) -> Tail:
    family = solution.model.family
    per_chance = (sample.per_year or 1.0) if family is POINT_PROCESS else 1.0
    if isinstance(solution, Posterior):
        return predictive_curve(solution, covariates, per_chance)
    if family.has_location:
        return profile_curve(solution, covariates, per_chance)
    ordered, level = sample._ordered, np.array([k])
    rate_error = z * math.sqrt(ordered.rate_noise(level).item() / k)
    return profile_tail(solution, ordered.rate(level).item(), rate_error, covariates)


def _test_against_steady(solution: Solution) -> float:
    """The likelihood-ratio test: twice the gain is χ², with a degree of freedom for each slope."""
    from scipy.special import chdtrc

    model = solution.model
    steady = replace(
        model,
        observed=model.observed.changed(lambda each: points(each.values, each.weights)),
        trend=STEADY,
        covariate_centres=NO_COVARIATES,
        covariate_spreads=NO_COVARIATES,
    )
    try:
        best = solution.best if isinstance(solution, Region) else maximum(model).points[0]
        gain = model.log_likelihood(best).item() - maximum(steady).values.item()
    except InputError:
        return math.nan
    return float(chdtrc(model.slope_count, 2 * max(gain, 0)))
