"""Pickands' estimator, from three order statistics."""

import math

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.options import Settings
from tailcore._estimators import references
from tailcore._estimators.base import Bias, Model, ShiftFree
from tailcore._tails import Tail
from tailcore._tails.parametric import GeneralizedParetoTail

_LN_2 = math.log(2)


def _per_spacing(gamma: Floats) -> Floats:
    """γ/(2^γ - 1): the scale over the spacing from k/2 to k."""
    return np.where(gamma == 0, 1 / _LN_2, gamma / np.expm1(gamma * _LN_2))


class Pickands(ShiftFree):
    name = "pickands"
    label = "Pickands"
    reference = references.PICKANDS
    advice = "Three order statistics only: valid for any γ and ignores a shift, but very noisy."
    # Its path is too rough for a run or a bootstrap minimum to mean anything.
    rules = ("plug_in", "median")
    smallest_k = 4

    def _spacings(self, k: Ints) -> tuple[Floats, Floats]:
        quarter, half, whole = (self.sample.values[..., k // 4 * times - 1] for times in (1, 2, 4))
        return quarter - half, half - whole

    def estimate(self, k: Ints) -> Floats:
        upper, lower = self._spacings(k)
        return np.log2(upper / lower)

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        return (_per_spacing(gamma) / _LN_2) ** 2 * (1 + 2 * 4**gamma)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        gamma, rho = model.gamma, model.rho
        return Bias((2 ** (gamma + rho) - 1) * (2**rho - 1) / (rho * (2**gamma - 1) * _LN_2))

    def tail(self, gamma: Floats, k: Ints, z: float) -> Tail:
        unit, of_gamma = _per_spacing(gamma), self.variance(gamma, k)
        # ln(scale) is the lower spacing's log plus ln(unit), which falls with γ at this slope.
        spacing_error = unit * 2**gamma
        slope = np.where(np.abs(gamma) < 1e-6, -_LN_2 / 2, (1 - _LN_2 * spacing_error) / gamma)
        shared = -spacing_error * unit / _LN_2
        of_scale = spacing_error**2 + 2 * slope * shared + slope**2 * of_gamma
        return GeneralizedParetoTail(
            k / self.sample.n,
            self.values[..., k],
            self._spacings(k)[1] * unit,
            gamma,
            z / np.sqrt(k),
            (of_gamma, of_scale, shared + slope * of_gamma),
        )

    def why_undefined(self, k: int) -> str:
        return "two of the three values that it compares are tied; choose another k"
