"""The method that an estimator gives: choose a level k, and extrapolate from the estimate there."""

import math
from functools import cache, partial

import numpy as np

from tailcore._base.errors import InputError, unknown_name
from tailcore._base.intervals import critical_value, only_estimate
from tailcore._base.messages import Caution, join
from tailcore._base.options import as_number, settle
from tailcore._checks import fit_warnings
from tailcore._checks.breakdown import breakdown
from tailcore._data.levels import checked_levels
from tailcore._data.sample import FEWEST_VALUES, Sample
from tailcore._estimators.base import Estimator
from tailcore._estimators.second_order import FEWEST_POSITIVES
from tailcore._method import Fitted, Method, Request
from tailcore._methods.by_likelihood import exceedances_with_trend
from tailcore._methods.rules import Choice, Rule, rules, undefined_at
from tailcore._tails.risk import Risk


@cache
def method_of(kind: type[Estimator]) -> Method:
    return Method(
        kind.name,
        kind.label,
        kind.reference,
        kind.advice,
        kind.options,
        kind.rules,
        kind.location_invariant,
        partial(fit_at_level, kind),
        kind.purpose,
        _takes_censored=kind.takes_censored,
        _takes_truncated=kind.takes_truncated,
        _takes_amount=kind.takes_threshold,
        _takes_trend=kind.takes_trend,
    )


def fit_at_level(kind: type[Estimator], sample: Sample, request: Request) -> Fitted:
    """Choose k, estimate γ there, build the tail from it, and check the result."""
    rule, given = _rule_for(kind, request.k), request.options
    settings = settle((*kind.options, *(rule.options if rule else ())), given, kind.name)
    estimator = kind(sample._ordered, settings)
    if kind.takes_threshold:
        estimator.threshold = request.threshold
    _require_uncensored(sample)
    choice = _chosen_level(estimator, rule, request)
    k, z = np.array([choice.k]), critical_value(request.confidence)
    estimate = estimator.gamma(k) if choice.gamma is None else np.array([choice.gamma])
    if np.isnan(estimate).any():
        raise undefined_at(estimator, choice.k)
    band, tail = estimator.answer(estimate, k, z)
    unbounded = [] if np.isfinite(band.high).all() else [estimator.why_no_interval()]
    gamma = only_estimate(band, join(unbounded))
    warnings = (
        *breakdown(estimator, Risk(sample, tail, choice.k, gamma, z, estimator.threshold)),
        *(Caution("no_interval", "{why}", why=why) for why in unbounded),
        *estimator.cautions(choice.k, fit_warnings(sample, kind, choice.k, gamma)),
    )
    rho, beta = _reported_second_order(estimator, choice.k)
    fitted = Fitted(
        gamma,
        choice.k,
        tail,
        kind.interval,
        warnings,
        threshold=estimator.threshold,
        rule=rule.name if rule else None,
        options={name: estimator.settings[name] for name in given if given[name] is not None},
        tuning=estimator.tuning(),
        rho=rho,
        beta=beta,
        seeded=rule is not None and rule._seeded,
        parameters=dict(estimator.parameters),
        log_likelihood=estimator.log_likelihood,
        solution=estimator.region,
    )
    return exceedances_with_trend(sample, request, fitted) if request.trend else fitted


def _require_uncensored(sample: Sample) -> None:
    if sample.censored is not None and np.count_nonzero(~sample.censored) < FEWEST_VALUES:
        raise InputError(
            "All or nearly all of the values are censored, so nothing shows how large they "
            "become; check which ones are marked."
        )


def _rule_for(kind: type[Estimator], k: int | str | None) -> Rule | None:
    """The rule that k names, or None where k is a level."""
    if k is None:
        return rules()[kind.rules[0]]
    if not isinstance(k, str) or not math.isnan(as_number(k)):
        return None
    if k not in kind.rules:
        raise unknown_name(f"{kind.name} rule for k named", k, kind.rules)
    return rules()[k]


def _chosen_level(estimator: Estimator, rule: Rule | None, request: Request) -> Choice:
    if rule is not None:
        return rule._choose(estimator, estimator.settings, request.seed)
    level = as_number(request.k)
    if math.isnan(level):
        raise InputError(f"k must be one whole number or a rule's name, not {request.k!r}.")
    return Choice(int(checked_levels(level, estimator.smallest_k, estimator.largest_k)[0]))


def _reported_second_order(estimator: Estimator, k: int) -> tuple[float, float]:
    second = estimator.second_order
    if second.m < FEWEST_POSITIVES:
        given = (estimator.settings.get(name) for name in ("rho", "beta"))
        rho, beta = (as_number(value) for value in given)
        return rho, beta
    return second.raw_rho.item(), estimator.beta(np.array([k])).item()
