"""Hill's estimator and its two corrections that keep its variance."""

import math

import numpy as np

from tailcore._base.arrays import Floats, Ints, at_levels
from tailcore._base.options import Settings
from tailcore._estimators import references
from tailcore._estimators.base import CORRECTED_WEISSMAN, Bias, Estimator, Model
from tailcore._estimators.second_order import BETA_OR_AT_K, K1, RHO, RHO_FORM, TAU
from tailcore._kernels.weighted import weighted_hill


class Hill(Estimator):
    name = "hill"
    label = "Hill"
    reference = references.HILL
    advice = "The classical estimator: best on an exact Pareto tail, biased as k grows otherwise."
    is_hill = True
    purpose = "classical"
    takes_censored = takes_truncated = True

    def estimate(self, k: Ints) -> Floats:
        if self.sample.censored is None:
            return self.sample.moment(1, k)
        # The censored Pareto likelihood's maximum, so it holds under a limit too.
        # A truncated claim counts from its own threshold.
        logs = at_levels(self.sample.power_sums(1), k) - self.sample.unseen_logs(k)
        return logs / self.sample.uncensored(k)

    def variance(self, gamma: Floats, k: Ints) -> Floats:
        return (
            gamma**2 if self.sample.censored is None else gamma**2 * k / self.sample.uncensored(k)
        )

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return hill_bias(model)


def hill_bias(model: Model) -> Bias:
    return Bias(1 / (1 - model.rho), 0.0, 1 / (1 - model.rho - model.rho_prime))


def corrected_hill(estimator: Estimator, k: Ints) -> Floats:
    """H (1 - β (m/k)^ρ / (1 - ρ))."""
    bend = estimator.bend(k)
    factor = bend.size
    factor /= bend.rho - 1
    factor += 1
    hill = estimator.sample.moment(1, k)
    hill *= factor
    return hill


def corrected_hill_bias(model: Model) -> Bias:
    return Bias(0.0, -1 / (model.gamma * (1 - model.rho) ** 2), hill_bias(model).cross)


class _MinimumVariance(Estimator):
    """Hill's variance holds while β comes from a higher level than γ, and grows if not."""

    reference = references.THIRD_ORDER
    options = (TAU, K1, RHO, BETA_OR_AT_K, RHO_FORM, CORRECTED_WEISSMAN)
    needs_rho = True

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        return (gamma * (1 - rho) / rho) ** 2 if settings["beta"] == "at_k" else gamma**2

    @staticmethod
    def _with_beta_error(bias: Bias, model: Model, settings: Settings) -> Bias:
        if settings["beta"] != "at_k":
            return bias
        gamma, rho, rho_prime, _ = model
        cross = -rho_prime * (1 - rho) / (rho * (1 - rho - rho_prime) * (1 - 2 * rho - rho_prime))
        return Bias(0.0, bias.squared + 2 / (gamma * (1 - 3 * rho)), cross)


class CorrectedHill(_MinimumVariance):
    name = "corrected_hill"
    label = "Corrected Hill"
    advice = "Hill less its estimated bias: a flatter path at the same variance."

    def estimate(self, k: Ints) -> Floats:
        return corrected_hill(self, k)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return cls._with_beta_error(corrected_hill_bias(model), model, settings)


class WeightedHill(_MinimumVariance):
    name = "weighted_hill"
    label = "Weighted Hill"
    advice = "Removes Hill's bias by weighting each log-excess; close to corrected Hill."
    batched = closed_form = False

    def estimate(self, k: Ints) -> Floats:
        rho = self.second_order.rho
        if np.isnan(rho).any():
            return np.full(k.size, np.nan)
        beta = self.beta(k) if self.settings["beta"] == "at_k" else self.second_order.beta.item()
        return weighted_hill(self.sample.logs, k, rho.item(), beta)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        rho = model.rho
        a_2 = (2 * math.log1p(-rho) - math.log1p(-2 * rho)) / rho**2
        bias = Bias(0.0, -a_2 / (2 * model.gamma), hill_bias(model).cross)
        return cls._with_beta_error(bias, model, settings)
