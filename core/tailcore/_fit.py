"""`fit`: from data to one estimate of the tail."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from tailcore._arrays import quietly
from tailcore._auto import automatic
from tailcore._backtest import breakdown
from tailcore._checks import fit_warnings, sample_extremal_index
from tailcore._errors import InputError, unknown_name
from tailcore._estimators import estimator_named
from tailcore._estimators.base import Estimator
from tailcore._intervals import checked_confidence, critical_value, only_estimate
from tailcore._levels import checked_levels
from tailcore._options import as_number, checked_seed, settle
from tailcore._result import Fit
from tailcore._risk import Risk
from tailcore._rules import Choice, Rule, rules, undefined_at
from tailcore._sample import Sample, as_sample
from tailcore._second_order import FEWEST_POSITIVES

_AUTO_AT_GIVEN_K = "corrected_hill"


@quietly
def fit(
    x: ArrayLike | Sample,
    method: str = "auto",
    *,
    k: int | str | None = None,
    confidence: float = 0.95,
    seed: int = 0,
    **options: object,
) -> Fit:
    """Estimate the upper tail of x.

    `method` is "auto" or a name from `methods()`. `k` is the number of values above the
    threshold, or a name from `rules()`; None takes the method's default rule. "auto" chooses its
    own k, so with a k given the fit is corrected Hill's, and says so. Options of the method and
    of the rule are keywords. `seed` matters only to the bootstrap rule.
    """
    confidence, seed = checked_confidence(confidence), checked_seed(seed)
    if method == "auto" and k is None:
        settle((), options, "auto")
        return _automatic_fit(as_sample(x), confidence)
    notes = []
    if method == "auto":
        method = _AUTO_AT_GIVEN_K
        notes.append(
            f"auto chooses its own k, so this is {method} at the k you gave, with a textbook "
            "interval; leave k out for the automatic answer."
        )
    kind = estimator_named(method)
    rule = rule_for(kind, k)
    settings = settle((*kind.options, *(rule.options if rule else ())), options, kind.name)
    sample = as_sample(x)
    estimator = kind(sample._ordered, settings)
    choice = choose_level(estimator, rule, k, seed)
    return _named_fit(sample, estimator, rule, choice, confidence, options, notes)


def rule_for(kind: type[Estimator], k: int | str | None) -> Rule | None:
    """The rule that k names, or None where k is a level."""
    if k is None:
        return rules()[kind.rules[0]]
    if not isinstance(k, str) or not math.isnan(as_number(k)):
        return None
    if k not in kind.rules:
        raise unknown_name(f"{kind.name} rule for k named", k, kind.rules)
    return rules()[k]


def choose_level(estimator: Estimator, rule: Rule | None, k: int | str | None, seed: int) -> Choice:
    if rule is not None:
        return rule._choose(estimator, estimator.settings, seed)
    level = as_number(k)
    if math.isnan(level):
        raise InputError(f"k must be one whole number or a rule's name, not {k!r}.")
    return Choice(int(checked_levels(level, estimator.smallest_k, estimator.largest_k)[0]))


def _automatic_fit(sample: Sample, confidence: float) -> Fit:
    answer = automatic(sample, confidence)
    values = sample._ordered.values
    z = critical_value(confidence) * math.sqrt(answer.variance_inflation)
    return Fit(
        method="auto",
        rule=None,
        options={},
        tuning={"centre": answer.centre} if answer.centre else {},
        k=answer.k,
        threshold=float(values[answer.k]),
        n=sample.n,
        m=sample.m,
        missing=sample.missing,
        confidence=confidence,
        interval="calibrated",
        gamma=answer.gamma,
        rho=answer.rho,
        beta=answer.beta,
        extremal_index=sample_extremal_index(sample),
        warnings=fit_warnings(sample, None, answer.k, answer.gamma, centred=answer.centre != 0),
        _risk=Risk(answer.tail, values, answer.k, answer.gamma, z),
        _estimator=None,
    )


def _named_fit(
    sample: Sample,
    estimator: Estimator,
    rule: Rule | None,
    choice: Choice,
    confidence: float,
    given: Mapping[str, object],
    notes: list[str],
) -> Fit:
    k, z = np.array([choice.k]), critical_value(confidence)
    estimate = estimator.gamma(k) if choice.gamma is None else np.array([choice.gamma])
    if np.isnan(estimate).any():
        raise undefined_at(estimator, choice.k)
    band = estimator.band(estimate, k, z)
    gamma = only_estimate(
        band, estimator.why_no_interval() if not np.isfinite(band.high).all() else ""
    )
    if gamma.note:
        notes.append(gamma.note)
    values = sample._ordered.values
    risk = Risk(estimator.tail(estimate, k, z), values, choice.k, gamma, z)
    if broken := breakdown(estimator, risk):
        notes.insert(0, broken)
    rho, beta = _reported_second_order(estimator, choice.k)
    return Fit(
        method=estimator.name,
        rule=rule.name if rule else None,
        options={name: estimator.settings[name] for name in given if given[name] is not None},
        tuning=estimator.tuning(),
        k=choice.k,
        threshold=float(values[choice.k]),
        n=sample.n,
        m=sample.m,
        missing=sample.missing,
        confidence=confidence,
        interval="textbook",
        gamma=gamma,
        rho=rho,
        beta=beta,
        extremal_index=sample_extremal_index(sample),
        warnings=(*notes, *fit_warnings(sample, type(estimator), choice.k, gamma)),
        _risk=risk,
        _estimator=estimator,
    )


def _reported_second_order(estimator: Estimator, k: int) -> tuple[float, float]:
    second = estimator.second_order
    if second.m < FEWEST_POSITIVES:
        given = (estimator.settings.get(name) for name in ("rho", "beta"))
        rho, beta = (as_number(value) for value in given)
        return rho, beta
    return second.raw_rho.item(), estimator.beta(np.array([k])).item()
