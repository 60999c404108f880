"""Generalized jackknives: combinations of two estimates whose biases cancel."""

import math
from abc import abstractmethod
from typing import ClassVar

import numpy as np

from tailcore._base.arrays import Floats, Ints, at_levels
from tailcore._base.options import Option, Settings
from tailcore._data.ordered import Ordered
from tailcore._estimators import references
from tailcore._estimators.base import REDUCED_BIAS_OPTIONS, Bias, Estimator, Model
from tailcore._estimators.hill import corrected_hill, corrected_hill_bias, hill_bias

THETA = Option("theta", "number", 0.5, "The second level, as a fraction of k.", low=0.01, high=0.99)
WEIGHT = Option(
    "a", "number", None, "The weight of the second level; by default it follows from ρ."
)
# θk is meant in decimals: 0.29 × 100 must not round down to 28.
_ROUNDING = 1e-9


class MomentJackknife(Estimator):
    name = "moment_jackknife"
    label = "Moment jackknife"
    reference = references.THIRD_ORDER
    advice = "Needs no β and is often steady over a wide range of k, at a larger variance."
    options = REDUCED_BIAS_OPTIONS
    needs_rho = True

    def estimate(self, k: Ints) -> Floats:
        first, second = self.sample.moment(1, k), self.sample.moment(2, k)
        rho = self.second_order.rho
        return (np.sqrt(2 * second) - (1 - rho / 2) * second / first) / rho

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        return gamma**2 * ((2 * rho**2 - 2 * rho + 1) / rho**2)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        gamma, rho, third = model.gamma, model.rho, model.rho + model.rho_prime
        first, second = 1 / (1 - rho), (2 - rho) / (1 - rho) ** 2
        squared = 1 / (1 - 2 * rho) + second**2 / 4 + (2 - rho) * first * (first - second)
        cross = (2 - rho) / (1 - third) - (1 - rho) * (2 - third) / (1 - third) ** 2
        return Bias(0.0, -squared / (rho * gamma), cross / rho)


class _TwoLevels(Estimator):
    """a T(θk) + (1 - a) T(k), with a = q/(q - 1) and q the ratio of the two biases."""

    reference = references.JACKKNIFE
    options = REDUCED_BIAS_OPTIONS
    needs_rho = True
    # The power of A in the bias of T: 1 for Hill, 2 for corrected Hill.
    order: ClassVar[int]

    def __init__(self, sample: Ordered, settings: Settings) -> None:
        super().__init__(sample, settings)
        self.smallest_k = math.ceil(1 / self._theta(settings) - _ROUNDING)

    @staticmethod
    def _theta(settings: Settings) -> float:
        return float(settings.get("theta", 0.5))

    @classmethod
    def _limit_weight(cls, rho: Floats, settings: Settings) -> Floats:
        if settings.get("a") is not None:
            return np.array([settings["a"]])
        return 1 / (1 - cls._theta(settings) ** (-cls.order * rho))

    @abstractmethod
    def _weight(self, k: Ints) -> Floats: ...

    def _plain(self, k: Ints) -> Floats:
        return self.sample.moment(1, k) if self.order == 1 else corrected_hill(self, k)

    def estimate(self, k: Ints) -> Floats:
        theta = self._theta(self.settings)
        inner = k >> 1 if theta == 0.5 else (k * theta + _ROUNDING).astype(np.int64)
        # One stretch of T's path serves both levels where they overlap.
        together = k[0] - inner[-1] <= k.size
        stretch = self._plain(np.arange(inner[0], (k if together else inner)[-1] + 1))
        outer = at_levels(stretch, k - (inner[0] - 1)) if together else self._plain(k)
        combined: Floats = stretch.take(inner - inner[0], axis=-1)
        combined -= outer
        combined *= self._weight(k)
        combined += outer
        return combined

    @classmethod
    def _variance(cls, gamma: Floats, weight: Floats, settings: Settings) -> Floats:
        return gamma**2 * (1 + weight**2 * (1 / cls._theta(settings) - 1))

    def variance(self, gamma: Floats, k: Ints) -> Floats:
        return self._variance(gamma, self._weight(k), self.settings)

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        return cls._variance(gamma, cls._limit_weight(rho, settings), settings)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        weight = cls._limit_weight(np.array([model.rho]), settings).item()

        def kept(index: float) -> float:
            """The share that survives of a bias proportional to (n/k)^index."""
            share = 1 - weight * (1 - math.pow(cls._theta(settings), -index))
            return 0.0 if abs(share) < _ROUNDING else share

        plain = hill_bias(model) if cls.order == 1 else corrected_hill_bias(model)
        cross = plain.cross * kept(model.rho + model.rho_prime)
        return Bias(0.0, plain.squared * kept(2 * model.rho), cross)


class _Plain(_TwoLevels):
    def _weight(self, k: Ints) -> Floats:
        return self._limit_weight(self.second_order.rho, self.settings)


class _Refined(_TwoLevels):
    def _weight(self, k: Ints) -> Floats:
        rho = self.second_order.rho
        q = at_levels(self.sample.decay(rho), k) * (2**-rho - 1)
        q += 2**-rho
        if self.order == 2:
            q *= q
        return q / (q - 1)


class HillJackknife(_Plain):
    name = "hill_jackknife"
    label = "Hill jackknife"
    advice = "Hill at two levels, combined to cancel the bias; needs only ρ, and is noisy."
    options = (*REDUCED_BIAS_OPTIONS, THETA)
    order = 1


class CorrectedJackknife(_Plain):
    name = "corrected_jackknife"
    label = "Corrected jackknife"
    advice = "Also cancels the bias that corrected Hill leaves; pays off for ρ above -1."
    options = (*REDUCED_BIAS_OPTIONS, THETA, WEIGHT)
    order = 2


class RefinedHillJackknife(_Refined):
    name = "refined_hill_jackknife"
    label = "Refined Hill jackknife"
    advice = "The Hill jackknife with a weight that follows k; suits Burr-like tails."
    order = 1

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        # The weight itself moves by a term of the order of A.
        gamma, rho, _, beta = model
        plain = super().asymptotic_bias(model, settings)
        return plain._replace(squared=2**rho / (gamma * beta * (1 - rho)))


class RefinedCorrectedJackknife(_Refined):
    name = "refined_corrected_jackknife"
    label = "Refined corrected jackknife"
    advice = "The corrected jackknife with a weight that follows k; strong for ρ above -1."
    order = 2
