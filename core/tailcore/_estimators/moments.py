"""Estimators that also allow γ <= 0: the moment, mixed moment and generalized Hill."""

import numpy as np

from tailcore._base.arrays import Floats, Ints, at_levels, at_previous, levels_of
from tailcore._base.messages import Caution, Message
from tailcore._base.options import Settings
from tailcore._data.ordered import Ordered
from tailcore._estimators import references
from tailcore._estimators.base import Bias, Estimator, Model
from tailcore._estimators.censored_moments import (
    CensoredMoments,
    censored_moments,
    uneven_censoring,
)
from tailcore._estimators.likelihood import likelihood_bias
from tailcore._estimators.second_order import SECOND_ORDER_OPTIONS
from tailcore._tails import Tail
from tailcore._tails.parametric import GeneralizedParetoTail


def _light_tail_variance(gamma: Floats) -> Floats:
    """Of both moment estimators for γ < 0 (Dekkers, Einmahl and de Haan 1989)."""
    numerator = (1 - gamma) ** 2 * (1 - 2 * gamma) * (1 - gamma + 6 * gamma**2)
    return numerator / ((1 - 3 * gamma) * (1 - 4 * gamma))


def _moment_bias(model: Model) -> Bias:
    gamma, rho = model.gamma, model.rho
    return Bias((gamma * (1 - rho) + rho) / (gamma * (1 - rho) ** 2))


class _AnyTail(Estimator):
    options = SECOND_ORDER_OPTIONS
    smallest_k = 2
    purpose = "any_tail"

    @staticmethod
    def _covariance_with_log_hill(gamma: Floats) -> Floats:
        """k times that of this estimate, for γ <= 0."""
        return 2 * gamma * (1 - gamma) / (1 - 3 * gamma)

    def tail(self, gamma: Floats, k: Ints, z: float) -> Tail:
        """With a scale of its own, since Weissman's curve goes flat as γ nears 0."""
        threshold, hill = self.values[..., k], self.sample.moment(1, k)
        scale = threshold * hill * (1 + hill - gamma)
        scale[scale <= 0] = np.nan
        variance = self.variance(gamma, k)
        # ln(scale) errs as ln(Hill) does, less the error of γ - Hill: independent where γ >= 0.
        light = np.minimum(gamma, 0)
        extra = (variance - (gamma - light) ** 2) / (1 - light)
        with_hill = self._covariance_with_log_hill(light)
        of_scale = 1 / (1 - 2 * light) + (extra - 2 * with_hill) / (1 - light)
        noise = variance, of_scale, gamma - light + with_hill - extra
        return GeneralizedParetoTail(
            k / self.sample.n, threshold, scale, gamma, z / np.sqrt(k), noise
        )


class Moment(_AnyTail):
    name = "moment"
    label = "Moment"
    reference = references.TWO_LIKELIHOODS
    advice = "Valid for any γ, so it shows whether the tail is heavy at all."
    takes_censored = True

    def estimate(self, k: Ints) -> Floats:
        if self.sample.censored is not None:
            return censored_moments(self.sample, k).gamma
        first = self.sample.moment(1, k)
        spread = self.sample.moment(2, k) / first**2 - 1
        # Equal log-excesses leave only rounding error here.
        spread[spread < 1e-12] = np.nan
        return first + 0.5 - 0.5 / spread

    def variance(self, gamma: Floats, k: Ints) -> Floats:
        if self.sample.censored is None:
            return super().variance(gamma, k)
        return self._censored_noise(censored_moments(self.sample, k), gamma)[0]

    @staticmethod
    def _censored_noise(found: CensoredMoments, gamma: Floats) -> tuple[Floats, Floats, Floats]:
        return found.noise(gamma, _light_tail_variance(np.minimum(gamma * found.uncensored, 0)))

    def tail(self, gamma: Floats, k: Ints, z: float) -> Tail:
        sample = self.sample
        if sample.censored is None:
            return super().tail(gamma, k, z)
        found, threshold = censored_moments(sample, k), self.values[k]
        return GeneralizedParetoTail(
            sample.rate(k),
            threshold,
            threshold * found.scale / found.uncensored,
            gamma,
            z / np.sqrt(k),
            self._censored_noise(found, gamma),
            rate_noise=sample.rate_noise(k),
        )

    def cautions(self, k: int, general: tuple[Caution, ...]) -> tuple[Caution, ...]:
        uneven = None if self.sample.censored is None else uneven_censoring(self.sample, k)
        return (uneven, *general) if uneven else general

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        variance = 1 + gamma**2
        variance[gamma < 0] = _light_tail_variance(gamma[gamma < 0])
        return variance

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return _moment_bias(model)


def _mixed_sums(sample: Ordered) -> tuple[Floats, Floats]:
    """k L and k (M_1 - L) for every k, summed from terms that are never negative."""
    upper, lower = sample.values[..., : sample.m - 1], sample.values[..., 1 : sample.m]
    largest = upper[..., :1]
    reciprocals = sample.sums(lambda part: largest / upper[..., part])
    k_l = sample.sums(lambda p: (upper[..., p] - lower[..., p]) / largest * reciprocals[..., p])

    def growth(part: slice) -> Floats:
        spacings = sample.spacings[..., part]
        drops = (upper[..., part] - lower[..., part]) / upper[..., part]
        # The series of spacings - drops, where the difference itself would cancel.
        curvature = spacings**2 * (0.5 - spacings * (1 / 6 - spacings / 24))
        np.subtract(spacings, drops, out=curvature, where=spacings > 1e-4)
        return curvature * levels_of(part) + at_previous(k_l, part) * drops

    return k_l, sample.sums(growth)


class MixedMoment(_AnyTail):
    name = "mixed_moment"
    label = "Mixed moment"
    reference = references.TWO_LIKELIHOODS
    advice = "Valid for any γ, and behaves like the likelihood estimate without an optimiser."

    def estimate(self, k: Ints) -> Floats:
        sums = self.sample.remember("mixed moment", lambda: _mixed_sums(self.sample))
        k_l, k_curvature = (at_levels(each, k) for each in sums)
        phi = k_curvature * k / k_l**2
        denominator = np.minimum(2 * phi - 1, 1)
        denominator[denominator < 1e-12] = np.nan
        return (phi - 1) / denominator

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        variance = (1 + gamma) ** 2
        variance[gamma < 0] = _light_tail_variance(gamma[gamma < 0])
        return variance

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return likelihood_bias(model)


class GeneralizedHill(_AnyTail):
    name = "generalized_hill"
    label = "Generalized Hill"
    reference = references.EVT0
    advice = "Valid for any γ, with a smoother path than the moment estimator."

    def estimate(self, k: Ints) -> Floats:
        sample, hill = self.sample, self.sample.moment(1, k)

        def log_hill(part: slice) -> Floats:
            return np.log(sample.power_sums(1)[..., part] / levels_of(part))

        log_sums = sample.remember("log Hill sums", lambda: sample.sums(log_hill))
        return hill + at_levels(log_sums, k) / k - np.log(hill)

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        variance = 1 + gamma**2
        light = gamma[gamma < 0]
        variance[gamma < 0] = (1 - light) * (1 + light + 2 * light**2) / (1 - 2 * light)
        return variance

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return _moment_bias(model)

    @staticmethod
    def _covariance_with_log_hill(gamma: Floats) -> Floats:
        """Cautious: the limit 2γ/(1 - 2γ) closes the interval at γ = -1, onto a biased value."""
        return np.zeros_like(gamma)

    def why_undefined(self, k: int) -> str:
        if self.sample.values[0] == self.sample.values[1]:
            return Message(
                "the two largest values are tied, so it takes the log of 0; use {method[moment]} "
                "instead"
            )
        return super().why_undefined(k)
