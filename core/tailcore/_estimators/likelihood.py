"""Generalized Pareto likelihoods of the excesses over the threshold."""

import math
from abc import abstractmethod

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.messages import Message
from tailcore._base.options import Settings
from tailcore._data.ordered import Ordered
from tailcore._estimators import references
from tailcore._estimators.base import Bias, Estimator, Model, ShiftFree
from tailcore._estimators.second_order import SECOND_ORDER_OPTIONS
from tailcore._kernels.likelihood import port_ml, port_mp
from tailcore._tails import Tail
from tailcore._tails.parametric import STRAIGHT, Bend, GeneralizedParetoTail


def likelihood_bias(model: Model) -> Bias:
    gamma, rho = model.gamma, model.rho
    return Bias((1 + gamma) * (gamma + rho) / (gamma * (1 - rho) * (1 + gamma - rho)))


class _Likelihood(Estimator):
    reference = references.TWO_LIKELIHOODS
    options = SECOND_ORDER_OPTIONS
    batched = closed_form = False
    smallest_k = 2
    _solved: tuple[Ordered, Ints, tuple[Floats, Floats]] | None = None

    @abstractmethod
    def _solve(self, k: Ints) -> tuple[Floats, Floats]:
        """γ and Davison's α = γ / scale."""

    def _solution(self, k: Ints) -> tuple[Floats, Floats]:
        kept = self._solved
        if kept is None or kept[0] is not self.sample or not np.array_equal(kept[1], k):
            kept = self._solved = (self.sample, k, self._solve(k))
        return kept[2]

    def estimate(self, k: Ints) -> Floats:
        return self._solution(k)[0].copy()

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        return np.where(gamma > -0.5, (1 + gamma) ** 2, np.nan)

    def _tail_bend(self, k: Ints) -> Bend:
        return STRAIGHT

    def tail(self, gamma: Floats, k: Ints, z: float) -> Tail:
        fitted, alpha = self._solution(k)
        unit_error = np.where(gamma > -0.5, z / np.sqrt(k), np.nan)
        noise = (1 + gamma) ** 2, 2 * (1 + gamma), -(1 + gamma)  # Smith (1987)
        return GeneralizedParetoTail(
            k / self.sample.n,
            self.values[k],
            fitted / alpha,
            gamma,
            unit_error,
            noise,
            self._tail_bend(k),
        )

    def why_undefined(self, k: int) -> str:
        if self.needs_rho and (problem := self.second_order.problem()):
            return problem
        return (
            "the likelihood has no maximum with γ above -1, as with few, tied or bounded "
            "values; choose a larger k"
        )

    def why_no_interval(self) -> str:
        return Message(
            "γ has no interval, because the likelihood's theory fails at γ <= -1/2; use "
            "{method[moment]}."
        )


class PortML(ShiftFree, _Likelihood):
    name = "port_ml"
    label = "Generalized Pareto (PORT-ML)"
    advice = "The peaks-over-threshold fit: valid for light tails too, and ignores a shift."

    def _solve(self, k: Ints) -> tuple[Floats, Floats]:
        return port_ml(self.sample.values, k)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return likelihood_bias(model)


class PortMP(_Likelihood):
    name = "port_mp"
    label = "Modified Pareto (PORT-MP)"
    advice = "The peaks-over-threshold fit with bias weights; gains where γ is well above -ρ."
    needs_rho = True

    def _solve(self, k: Ints) -> tuple[Floats, Floats]:
        rho, beta = self.second_order.rho.item(), self.second_order.beta.item()
        if math.isnan(rho + beta):
            return np.full(k.size, np.nan), np.full(k.size, np.nan)
        return port_mp(self.sample.values, k, rho, beta, self.sample.m)

    def _tail_bend(self, k: Ints) -> Bend:
        return self.bend(k)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        gamma, rho = model.gamma, model.rho
        log = math.log((1 + gamma) * (1 - rho) / (1 + gamma - rho))
        bracket = log / rho + gamma / (1 + gamma - rho)
        return Bias(-(1 + gamma) * (1 + 2 * gamma) / gamma**3 * bracket)
