"""The estimators by name. Each is a method too, in every front end."""

from tailcore._estimators import (
    gpd,
    hill,
    invariant,
    jackknife,
    likelihood,
    moments,
    pareto_variants,
    pickands,
    power_means,
)
from tailcore._estimators.base import Estimator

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
    gpd.GeneralizedPareto,
    likelihood.PortML,
    likelihood.PortMP,
    power_means.CaeiroGomes,
    invariant.InvariantHill,
    invariant.InvariantCaeiroGomes,
    invariant.PortHill,
    power_means.MeanOfOrderP,
    power_means.CorrectedMeanOfOrderP,
    moments.GeneralizedHill,
    pickands.Pickands,
    pareto_variants.ExtendedPareto,
    pareto_variants.TruncatedPareto,
    pareto_variants.TrimmedHill,
)
ESTIMATORS = {estimator.name: estimator for estimator in _CLASSES}
