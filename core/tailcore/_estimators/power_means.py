"""Estimators from powers of the excesses: the mean of order p, and Caeiro and Gomes's class."""

import math
from typing import ClassVar

import numpy as np

from tailcore._base.arrays import Floats, Ints, at_levels, blocks, in_blocks, levels_of, running_sum
from tailcore._base.errors import InputError
from tailcore._base.options import Option, Options, Settings
from tailcore._data.ordered import Ordered
from tailcore._estimators import references
from tailcore._estimators.base import (
    CLASSICAL_OPTIONS,
    REDUCED_BIAS_OPTIONS,
    Bias,
    Estimator,
    Model,
)
from tailcore._estimators.tuning import LARGEST_ALPHA, alpha_0, b_alpha, v_alpha
from tailcore._kernels.fractional import log_excess_moment

ORDER = Option("p", "number", 0.5, "The order of the mean: 0 is Hill; keep it below 1/(2γ).")
ALPHA = Option(
    "alpha",
    "number",
    "unbiased",
    "The tuning power (not the tail exponent); unbiased takes the one that cancels the bias.",
    ("unbiased",),
    1,
    LARGEST_ALPHA,
)
# Above this order the binomial recurrence costs more than the general kernel.
_HIGHEST_SUMMED_ORDER = 8


def _power_excess(sample: Ordered, p: float) -> Floats:
    """The sum of (x_i / x_{k+1})^p - 1 for every k, from terms of one sign."""
    steps = in_blocks(sample.m - 1, lambda part: np.expm1(p * sample.spacings[..., part]))
    powers = 1 + steps
    np.cumprod(powers, axis=-1, out=powers)
    for part in blocks(sample.m - 1):
        steps[..., part] *= levels_of(part) / powers[..., part]
    return np.multiply(running_sum(steps), powers, out=powers)


class MeanOfOrderP(Estimator):
    name = "mean_of_order_p"
    purpose = "classical"
    label = "Mean of order p"
    reference = references.EVT0
    advice = "Trades a little of Hill's variance for less bias; needs p γ below 1/2."
    options = (*CLASSICAL_OPTIONS, ORDER)

    def estimate(self, k: Ints) -> Floats:
        p: float = self.settings["p"]
        if p == 0:
            return self.sample.moment(1, k)
        sums = self.sample.remember_last("power excess", p, lambda: _power_excess(self.sample, p))
        excess = at_levels(sums, k)
        return excess / (p * (excess + k))

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        room = 1 - 2 * settings["p"] * gamma
        return np.where(room > 0, (gamma * (1 + room) / 2) ** 2 / room, np.nan)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        gamma, rho, rho_prime, _ = model
        p = settings["p"]
        room = 1 - p * gamma
        if room <= 0:
            raise InputError(f"The mean of order p needs p γ below 1, not {p * gamma:g}; lower p.")
        squared = room * p * rho / ((room - rho) ** 2 * (room - 2 * rho))
        return Bias(room / (room - rho), squared, room / (room - rho - rho_prime))

    def why_no_interval(self) -> str:
        return "γ has no interval and may be too low, because p γ is 1/2 or more; choose a lower p."


class CorrectedMeanOfOrderP(MeanOfOrderP):
    name = "corrected_mean_of_order_p"
    purpose = "reduced_bias"
    label = "Corrected mean of order p"
    advice = "The mean of order p less its estimated bias."
    options = (*REDUCED_BIAS_OPTIONS, ORDER)
    needs_rho = True

    def estimate(self, k: Ints) -> Floats:
        plain, bend = super().estimate(k), self.bend(k)
        room: Floats = 1 - self.settings["p"] * plain
        return plain * (1 - bend.size * room / (room - bend.rho))

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        plain, p = super().asymptotic_bias(model, settings), settings["p"]
        slope = p * model.rho / (1 - p * model.gamma - model.rho) ** 2
        squared = plain.squared - plain.first * (plain.first / model.gamma + slope)
        return Bias(0.0, squared, plain.cross)


class CaeiroGomes(Estimator):
    name = "caeiro_gomes"
    label = "Caeiro–Gomes"
    reference = references.LOCATION_INVARIANT
    advice = "One tuning power removes the bias without β, at a much larger variance."
    options: ClassVar[Options] = (*CLASSICAL_OPTIONS, ALPHA)
    batched = False

    def __init__(self, sample: Ordered, settings: Settings) -> None:
        super().__init__(sample, settings)
        self.alpha: float = settings["alpha"]
        if settings["alpha"] == "unbiased":
            index = self._bias_index()
            self.alpha = min(alpha_0(index), LARGEST_ALPHA) if index > 0 else math.nan
        self.closed_form = (
            float(self.alpha).is_integer() and 2 * self.alpha <= _HIGHEST_SUMMED_ORDER
        )

    def _bias_index(self) -> float:
        """The power of k at which the bias grows."""
        self.needs_rho = True
        return -float(self.second_order.rho.item())

    def tuning(self) -> dict[str, float]:
        return {"alpha": self.alpha} if self.settings["alpha"] == "unbiased" else {}

    def _moment(self, order: float, k: Ints) -> Floats:
        if order == 0:
            return np.ones(k.size)
        if float(order).is_integer() and order <= _HIGHEST_SUMMED_ORDER:
            return self.sample.moment(int(order), k)
        return log_excess_moment(self.sample.logs, k, order)

    def estimate(self, k: Ints) -> Floats:
        alpha = self.alpha
        if math.isnan(alpha):
            return np.full(k.size, np.nan)
        constant = math.gamma(alpha) / math.sqrt(math.gamma(2 * alpha + 1))
        return constant * np.sqrt(self._moment(2 * alpha, k)) / self._moment(alpha - 1, k)

    def variance(self, gamma: Floats, k: Ints) -> Floats:
        return gamma**2 * (math.nan if math.isnan(self.alpha) else v_alpha(self.alpha))

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        alpha = settings["alpha"]
        return gamma**2 * v_alpha(alpha_0(-rho.item()) if alpha == "unbiased" else alpha)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        if settings["alpha"] == "unbiased":
            return Bias(0.0)
        return Bias(b_alpha(settings["alpha"], -model.rho) / -model.rho)
