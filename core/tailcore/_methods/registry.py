"""Every method by name. The command line, the window, R and the simulation all read this."""

from dataclasses import replace

from tailcore._auto import AUTO
from tailcore._base.errors import InputError, unknown_name
from tailcore._data.sample import Sample
from tailcore._data.ties import capped_count
from tailcore._estimators.base import Estimator
from tailcore._estimators.registry import ESTIMATORS
from tailcore._floods.frequency.declarations import (
    ANNUAL_METHODS,
    LOG_PEARSON3,
    automatic_gev,
    automatic_pareto,
)
from tailcore._methods.at_level import method_of
from tailcore._methods.declaration import Method
from tailcore._power_law import POWER_LAW

DEFAULT_METHOD = AUTO.name
# For these kinds of events, the default is a method that knows their distribution.
_DEFAULT_FOR = {
    "peaks": replace(AUTO, _fit=automatic_pareto),
    "annual-maxima": replace(AUTO, _fit=automatic_gev),
    "annual-minima": LOG_PEARSON3,
}
# Those that are one answer. Each estimator, which has a path over k, is a method too.
_WITHOUT_PATH = (AUTO, POWER_LAW, *ANNUAL_METHODS)
_TRAITS = {"censored": "censored values", "annual-minima": "annual minima"}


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
        raise InputError(f"{name} is one answer, not a path over k; name a method such as hill.")
    return ESTIMATORS[method.name]


def acting_for(method: Method, sample: Sample) -> Method:
    """The method itself, or what the default is for that kind of events.

    Only the usual method allows for censoring and caps.
    """
    kind = sample._origin.kind
    if method is not AUTO or kind not in _DEFAULT_FOR or sample.censored is not None:
        return method
    is_capped = kind != "annual-minima" and capped_count(sample._ordered)
    return method if is_capped else _DEFAULT_FOR[kind]


def accepts(method: Method, sample: Sample) -> bool:
    return sample._traits <= acting_for(method, sample)._accepts


def require_accepted(method: Method, sample: Sample) -> None:
    for trait in sorted(sample._traits - method._accepts):
        able = ", ".join(
            name for name, each in methods(every=True).items() if accepts(each, sample)
        )
        remedy = f"choose one that can: {able}" if able else "no method can"
        raise InputError(f"{method.name} cannot use {_TRAITS[trait]}; {remedy}.")
