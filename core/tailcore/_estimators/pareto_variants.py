"""Pareto tails that bend, are cut off, or have largest values that are in doubt."""

import math
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from tailcore._base.arrays import Floats, Ints, at_levels
from tailcore._base.intervals import Band
from tailcore._base.messages import Caution
from tailcore._base.options import Option, Settings
from tailcore._data.ordered import Ordered
from tailcore._estimators import references
from tailcore._estimators.base import CLASSICAL_OPTIONS, Bias, Estimator, Model
from tailcore._estimators.hill import hill_bias
from tailcore._estimators.second_order import SECOND_ORDER_OPTIONS
from tailcore._kernels.exponentials import exponential_means
from tailcore._tails import Tail
from tailcore._tails.pareto_variants import ExtendedParetoTail, TruncatedTail

K0 = Option("k0", "integer", 1, "How many of the largest values are not trusted.", low=0)


class ExtendedPareto(Estimator):
    name = "extended_pareto"
    label = "Extended Pareto"
    reference = references.EXTENDED_PARETO
    advice = "A Pareto tail that bends near the threshold: steady up to a large k."
    options = SECOND_ORDER_OPTIONS
    needs_rho = True
    batched = closed_form = False

    def estimate(self, k: Ints) -> Floats:
        rho, hill = self.second_order.rho.item(), self.sample.moment(1, k)
        mean = exponential_means(self.sample.logs, k, -rho / hill)
        return hill * (1 - (1 - 2 * rho) * (1 - rho) ** 2 / rho**3 * (mean - 1 / (1 - rho)))

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        return (gamma * (1 - rho) / rho) ** 2

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return Bias(0.0)

    def tail(self, gamma: Floats, k: Ints, z: float) -> Tail:
        hill, rho = self.sample.moment(1, k), self.second_order.rho
        return ExtendedParetoTail(k, self.sample.n, self.values[k], gamma, z, hill, rho)


class TruncatedPareto(Estimator):
    name = "truncated_pareto"
    label = "Truncated Pareto"
    reference = references.TRUNCATED_PARETO
    advice = "For a heavy tail whose larger values are impossible or absent: finds its endpoint."
    options = SECOND_ORDER_OPTIONS
    purpose = "claims"
    batched = False
    smallest_k = 3

    def _span(self, k: Ints) -> Floats:
        """ln(x_1/threshold)."""
        return -self.sample.logs[..., k]

    def estimate(self, k: Ints) -> Floats:
        """The log-excesses over their span have the mean 1/z - 1/(e^z - 1), with z = span/γ."""
        mean = self.sample.moment(1, k) / self._span(k)
        mean[mean >= 0.5] = np.nan
        # The curve is convex and both starts lie short of the root, so no Newton step passes it.
        z = np.maximum(6 - 12 * mean, 1 / mean - 2)
        for _ in range(7):
            curve = np.where(z < 1e-2, 0.5 - z / 12 + z**3 / 720, 1 / z - 1 / np.expm1(z))
            z += (curve - mean) * z**2 / _information(z)
        return self._span(k) / z

    def variance(self, gamma: Floats, k: Ints) -> Floats:
        return gamma**2 / _information(self._span(k) / gamma)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return Bias(hill_bias(model).first)

    def tail(self, gamma: Floats, k: Ints, z: float) -> TruncatedTail:
        error = np.sqrt(self.variance(gamma, k) / k)
        values = self.values
        return TruncatedTail(k, self.sample.n, values[k], gamma, z, values[:1], error)

    def answer(self, gamma: Floats, k: Ints, z: float) -> tuple[Band, Tail]:
        tail = replace(self.tail(gamma, k, z), p_value=self._p_value(int(k[0])))
        return self.band(gamma, k, z), tail

    def _p_value(self, k: int) -> float:
        excesses = self.sample.logs[:k] - self.sample.logs[k]
        mean = float(np.exp(-excesses / excesses.mean()).mean())
        return NormalDist().cdf(math.sqrt(12 * k) * (mean - 0.5) / (1 - mean))

    def cautions(self, k: int, general: tuple[Caution, ...]) -> tuple[Caution, ...]:
        if (p_value := self._p_value(k)) < 0.05:
            # A cut makes a tail look light, which this method allows for.
            return tuple(each for each in general if each.code not in ("truncated", "not_heavy"))
        unproven = Caution(
            "not_truncated",
            "The test finds no clear truncation (p = {p_value:.2f}), so an endpoint may be chance, "
            "and the rarest quantiles too low. Unless a limit is known, use the {method[auto]} "
            "method.",
            p_value=p_value,
        )
        return (unproven, *(each for each in general if each.code != "truncated"))

    def why_undefined(self, k: int) -> str:
        return (
            "the largest values crowd at the top more than any Pareto tail allows, as few, tied "
            "or capped values do; choose a larger k"
        )


def _information(z: Floats) -> Floats:
    """The share of the information on γ that a cut at z times γ leaves."""
    return np.where(z < 1e-2, z**2 / 12 - z**4 / 240, 1 - (z / 2 / np.sinh(z / 2)) ** 2)


class TrimmedHill(Estimator):
    name = "trimmed_hill"
    label = "Trimmed Hill"
    reference = references.TRIMMED_HILL
    advice = "Hill without the sizes of the k0 largest values: for a top that may hold errors."
    options = (K0, *CLASSICAL_OPTIONS)
    purpose = "claims"

    def __init__(self, sample: Ordered, settings: Settings) -> None:
        super().__init__(sample, settings)
        self.smallest_k = settings["k0"] + 1

    def estimate(self, k: Ints) -> Floats:
        k0, sums = self.smallest_k - 1, self.sample.power_sums(1)
        kept = at_levels(sums, k) - (sums[..., k0 - 1 : k0] if k0 else 0)
        return np.where(kept > 0, kept, np.nan) / (k - k0)

    def variance(self, gamma: Floats, k: Ints) -> Floats:
        return gamma**2 * k / (k + 1 - self.smallest_k)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return hill_bias(model)
