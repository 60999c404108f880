"""The automatic method."""

from dataclasses import dataclass

import numpy as np

from tailcore._estimators.hill import CorrectedHill
from tailcore._intervals import Estimate, critical_value, only_estimate
from tailcore._options import settle
from tailcore._rules import rules, undefined_at
from tailcore._sample import Sample
from tailcore._tails import Tail


@dataclass(frozen=True)
class Answer:
    """`tail` answers for p up to k/n. `variance_inflation` widens what is read off the sample."""

    gamma: Estimate
    k: int
    rho: float
    beta: float
    tail: Tail
    variance_inflation: float


def automatic(sample: Sample, confidence: float) -> Answer:
    """Corrected Hill at the plug-in level."""
    estimator = CorrectedHill(sample._ordered, settle(CorrectedHill.options, {}, "auto"))
    level = rules()["plug_in"]._choose(estimator, estimator.settings, 0).k
    k, z = np.array([level]), critical_value(confidence)
    gamma, second = estimator.gamma(k), estimator.second_order
    if np.isnan(gamma).any():
        raise undefined_at(estimator, level)
    estimate, tail = only_estimate(estimator.band(gamma, k, z)), estimator.tail(gamma, k, z)
    return Answer(estimate, level, second.rho.item(), second.beta.item(), tail, 1.0)
