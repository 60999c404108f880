"""Every method by name. The command line, the window, R and the simulation all read this."""

from dataclasses import replace

from tailcore._auto import AUTO
from tailcore._base.errors import InputError, unknown_name
from tailcore._base.messages import Message, MethodName, join
from tailcore._data.sample import Sample, has_history, is_truncated
from tailcore._estimators.base import Estimator
from tailcore._estimators.registry import ESTIMATORS
from tailcore._estimators.second_order import FEWEST_POSITIVES
from tailcore._method import PURPOSES, Method
from tailcore._methods.at_level import method_of
from tailcore._methods.for_events import (
    ANNUAL_METHODS,
    LOG_PEARSON3,
    automatic_gev,
    automatic_pareto,
)
from tailcore._power_law import POWER_LAW

DEFAULT_METHOD = AUTO.name
# What the default fits to events, under the names that their kinds give.
_AUTOMATIC_MODELS = {
    "bayesian_pareto": replace(AUTO, _fit=automatic_pareto, _takes_trend=True),
    "bayesian_gev": replace(AUTO, _fit=automatic_gev, _takes_trend=True, _takes_history=True),
    "log_pearson3": LOG_PEARSON3,
}
# Those that are one answer. Each estimator, which has a path over k, is a method too.
_WITHOUT_PATH = (AUTO, POWER_LAW, *ANNUAL_METHODS)


def methods(*, every: bool = False) -> dict[str, Method]:
    """The methods by name.

    Parameters
    ----------
    every : bool
        By default only those with a path over k, which `path` takes as well as `fit`. With
        `every`, also those that are one answer, such as "auto".

    Examples
    --------
    >>> import tailcore
    >>> "auto" in tailcore.methods(), "auto" in tailcore.methods(every=True)
    (False, True)
    """
    found = (*(_WITHOUT_PATH if every else ()), *map(method_of, ESTIMATORS.values()))
    return {method.name: method for method in found}


def method_named(name: object) -> Method:
    known = methods(every=True)
    if not isinstance(name, str) or name not in known:
        raise unknown_name("method", name, known)
    return known[name]


def estimator_named(name: object) -> type[Estimator]:
    method = method_named(name)
    if method.name not in ESTIMATORS:
        wording = "{name} is one answer, not a path over k; name a method such as {method[hill]}."
        raise InputError(Message(wording, name=MethodName(method.name)))
    return ESTIMATORS[method.name]


def methods_by_purpose(*, every: bool) -> dict[str, list[Method]]:
    """Under the heading of each purpose that has any."""
    known = methods(every=every).values()
    groups = {
        heading: [method for method in known if method._purpose == purpose]
        for purpose, heading in PURPOSES.items()
    }
    return {heading: group for heading, group in groups.items() if group}


def acting_for(method: Method, sample: Sample) -> Method:
    """The method itself, or the default's model for that kind of sample."""
    model = sample._origin.kind.automatic_model
    return _AUTOMATIC_MODELS[model] if method is AUTO and model else method


def stand_in(method: Method, sample: Sample | None = None, trend: bool = False) -> Method | None:
    """The named method that answers at a given k for one that chooses its own, if any does."""
    candidates = [method_named(name) for name in method._stand_ins]
    candidates = [each for each in candidates if each._takes_trend or not trend]
    if not candidates or sample is None:
        return next(iter(candidates), None)
    kind = sample._origin.kind
    if not any(kind in each._kinds for each in candidates):
        return None
    # A correction for bias is measured on a distribution's body, which peaks lack.
    has_body = sample.m >= FEWEST_POSITIVES and not kind.has_threshold
    able = (c for c in candidates if accepts(c, sample) and (has_body or c.location_invariant))
    return next(able, candidates[0])


def required_stand_in(method: Method, sample: Sample, trend: bool = False) -> Method:
    if (found := stand_in(method, sample, trend)) is None:
        wording = "{name} uses all the values; leave out k and the threshold."
        raise InputError(Message(wording, name=MethodName(method.name)))
    return found


def accepts(method: Method, sample: Sample, trend: bool = False) -> bool:
    return not _unusable(acting_for(method, sample), sample, trend)


def require_accepted(method: Method, sample: Sample, trend: bool = False) -> None:
    if not (what := _unusable(method, sample, trend)):
        return
    known = methods(every=True).values()
    able = [each for each in known if accepts(each, sample, trend)]
    names = join((Message("{name}", name=MethodName(each.name)) for each in able), ", ")
    remedy = Message("choose one that can: {names}", names=names) if able else "no method can"
    wording = "{name} cannot {what}; {remedy}."
    raise InputError(Message(wording, name=MethodName(method.name), what=what, remedy=remedy))


def _unusable(method: Method, sample: Sample, trend: bool) -> str:
    """What the method cannot do with the sample, if anything."""
    if (kind := sample._origin.kind) not in method._kinds:
        return f"use {kind.noun}"
    if sample.censored is not None and not method._takes_censored:
        return "use censored values"
    if is_truncated(sample) and (trend or not method._takes_truncated):
        return f"{'fit a trend to' if trend else 'use'} claims whose thresholds differ"
    if has_history(sample) and not method._takes_history:
        return "use historic periods or ranges"
    return f"fit a trend to {kind.noun}" if trend and not method._takes_trend else ""
