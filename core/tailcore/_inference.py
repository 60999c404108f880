"""A fit's parameters, their covariance and its maximised likelihood, for R's generics.

They are worked out only when asked for. All are of the fit to the values, never of the second fit
to a series' peaks, whose γ is another one.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.errors import InputError
from tailcore._base.intervals import Estimate
from tailcore._base.messages import Message, MethodName
from tailcore._base.options import settle
from tailcore._estimators.gpd import GeneralizedPareto
from tailcore._estimators.hill import Hill
from tailcore._estimators.likelihood import PortML
from tailcore._estimators.registry import ESTIMATORS
from tailcore._fit import run_method
from tailcore._likelihood.course import Solution
from tailcore._likelihood.covariance import covariance_of
from tailcore._likelihood.families import POINT_PROCESS
from tailcore._method import Fitted, Request
from tailcore._methods.registry import acting_for, method_named
from tailcore._result import Fit

_OTHER_METHODS = Message(
    "use {method[gpd]} or {method[hill]}, or for annual maxima {method[gev]} or {method[gumbel]}"
)


class Covariance(NamedTuple):
    names: tuple[str, ...]
    matrix: Floats


class MaximumLikelihood(NamedTuple):
    """`observations` counts those in the likelihood, which above a threshold are k."""

    log_likelihood: float
    degrees_of_freedom: int
    observations: int


def own_parameters(fit: Fit, confidence: float) -> dict[str, Estimate]:
    """Those beside γ. A fit by moments gives them no limits."""
    fitted = fit._fitted
    if fitted.interval == "bootstrap":
        return {name: Estimate(x, math.nan, math.nan) for name, x in fitted.tuning.items()}
    if fitted.parameters and confidence != fit.confidence:
        fitted = _again(fit, confidence)
    return {name: each for name, each in fitted.parameters.items() if name != "gamma"}


@quietly
def covariance(fit: Fit) -> Covariance:
    if fit.interval == "textbook":
        return Covariance(("gamma",), np.array([[_asymptotic_variance(fit)]]))
    if fit.interval not in ("profile", "posterior"):
        wording = (
            "This {name} fit has {interval} intervals and no covariance; take those intervals, or "
            "{others}."
        )
        name = MethodName(fit.method)
        raise InputError(Message(wording, name=name, interval=fit.interval, others=_OTHER_METHODS))
    # A stored curve comes without the posterior that it was drawn from.
    fitted = fit._fitted if fit._fitted.solution else _again(fit, fit.confidence)
    assert fitted.solution is not None
    at = np.array([*fitted.trend.at.values()] if fitted.trend else [])
    return Covariance(tuple(fitted.parameters), covariance_of(fitted.solution, at))


@quietly
def maximum_likelihood(fit: Fit) -> MaximumLikelihood:
    if fit.method == Hill.name:
        return _of_pareto(fit)
    fitted = fit._fitted
    if fit.method == PortML.name:
        # The two methods find the same maximum, and only this one keeps its height.
        fitted = run_method(method_named(GeneralizedPareto.name), fit._sample, Request(fit.k))
    if fitted.interval != "profile":
        what = "is Bayesian, and " if fit.interval == "posterior" else ""
        wording = (
            "This {name} fit {what}maximises no likelihood of the values, so it has no "
            "log-likelihood for AIC or a likelihood-ratio test; {others}."
        )
        name = MethodName(fit.method)
        raise InputError(Message(wording, name=name, what=what, others=_OTHER_METHODS))
    assert fitted.solution is not None
    return _of_model(fitted.solution)


def _of_model(solution: Solution) -> MaximumLikelihood:
    model = solution.model
    # Gumbel's law fixes γ. A point process's likelihood is taken given the number of peaks, which
    # uses up one parameter.
    fixed = not model.family.has_shape or model.family == POINT_PROCESS
    count = round(model.observed.count)
    return MaximumLikelihood(solution.log_likelihood, model.size - fixed, count)


def _of_pareto(fit: Fit) -> MaximumLikelihood:
    """Hill's estimate maximises Pareto's likelihood above the threshold."""
    ordered = fit._sample._ordered
    top = ordered.values[: fit.k]
    exact = top if ordered.censored is None else top[~ordered.censored[: fit.k]]
    height = -exact.size * (math.log(fit.gamma.value) + 1) - np.log(exact).sum()
    return MaximumLikelihood(float(height), 1, fit.k)


def _asymptotic_variance(fit: Fit) -> float:
    """That which the textbook interval rests on."""
    kind = ESTIMATORS[fit.method]
    declared = {option.name for option in kind.options}
    options = {name: value for name, value in fit.options.items() if name in declared}
    estimator = kind(fit._sample._ordered, settle(kind.options, options, kind.name))
    variance = estimator.variance(np.array([fit.gamma.value]), np.array([fit.k])).item() / fit.k
    if not math.isfinite(variance):
        raise InputError(Message("There is no covariance. {why}", why=estimator.why_no_interval()))
    return variance


def _again(fit: Fit, confidence: float) -> Fitted:
    method = acting_for(method_named(fit.method), fit._sample)
    fitted = run_method(method, fit._sample, replace(fit._request, confidence=confidence))
    is_same = math.isclose(fitted.gamma.value, fit.gamma.value, rel_tol=1e-6, abs_tol=1e-6)
    if not is_same or fitted.interval != fit.interval:
        raise InputError(
            "The method has changed since this fit was saved, and the fit does not hold what is "
            "needed here; fit the data again."
        )
    return fitted
