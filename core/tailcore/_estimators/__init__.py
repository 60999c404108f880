"""The registry of estimators. The command line, the window, R and the simulation all read it."""

from dataclasses import dataclass

from tailcore._errors import InputError, unknown_name
from tailcore._estimators import hill, invariant, jackknife, likelihood, moments, power_means
from tailcore._estimators.base import Estimator
from tailcore._options import Option

_CLASSES: tuple[type[Estimator], ...] = (
    hill.Hill,
    hill.CorrectedHill,
    hill.WeightedHill,
    jackknife.MomentJackknife,
    jackknife.HillJackknife,
    jackknife.CorrectedJackknife,
    jackknife.RefinedHillJackknife,
    jackknife.RefinedCorrectedJackknife,
    moments.Moment,
    moments.MixedMoment,
    likelihood.PortML,
    likelihood.PortMP,
    power_means.CaeiroGomes,
    invariant.InvariantHill,
    invariant.InvariantCaeiroGomes,
    invariant.PortHill,
    power_means.MeanOfOrderP,
    power_means.CorrectedMeanOfOrderP,
    moments.GeneralizedHill,
)
ESTIMATORS = {estimator.name: estimator for estimator in _CLASSES}


@dataclass(frozen=True)
class Method:
    """A named estimator of γ. `rules` are the rules for k that it takes, its default first."""

    name: str
    label: str
    reference: str
    advice: str
    options: tuple[Option, ...]
    rules: tuple[str, ...]
    location_invariant: bool


def methods() -> dict[str, Method]:
    """The named estimators. `fit` also takes "auto", which has no path and no options."""
    return {
        name: Method(name, e.label, e.reference, e.advice, e.options, e.rules, e.location_invariant)
        for name, e in ESTIMATORS.items()
    }


def estimator_named(name: object) -> type[Estimator]:
    if name == "auto":
        raise InputError("auto is one answer, not a path over k; name a method such as hill.")
    if not isinstance(name, str) or name not in ESTIMATORS:
        raise unknown_name("method", name, ["auto", *ESTIMATORS])
    return ESTIMATORS[name]
