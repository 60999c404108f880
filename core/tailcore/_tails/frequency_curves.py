"""The tail of a distribution that is fitted to all the values."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band, Estimate
from tailcore._base.storing import stored_as

# The trapezoid rule in ln t, for means over an exponential t. It reaches far, for γ near 1.
_NODES = np.exp(np.arange(-14, 6.3, 0.4))
_WEIGHTS = _NODES * np.exp(-_NODES) / np.sum(_NODES * np.exp(-_NODES))
_SMALLEST_P, _LARGEST_P = 1e-305, 1 - 1e-12


def gumbel_variate(p: Floats) -> Floats:
    """What a standard Gumbel value exceeds with probability p."""
    return -np.log(-np.log1p(-np.clip(p, _SMALLEST_P, _LARGEST_P)))


def box_cox(shape: Floats | float, variate: Floats) -> Floats:
    """(exp(shape × variate) - 1) / shape: Box and Cox's transform of exp(variate). It is the
    standard GEV value at a Gumbel variate.
    """
    safe = np.where(shape == 0, 1e-30, shape)
    return np.expm1(safe * variate) / safe


def _mean_beyond(quantile: Callable[[Floats], Band], p: Floats, gamma: Estimate) -> Band:
    """The expected shortfall: the mean of the quantile at p exp(-t), over an exponential t.

    Its limits are the means of the quantile's limits, which errs on the wide side.
    """
    beyond = quantile(np.outer(p, np.exp(-_NODES)).ravel())
    shapes = (gamma.value, gamma.low, gamma.high)
    return Band(
        *(
            np.where(shape >= 1, np.inf, part.reshape(p.size, -1) @ _WEIGHTS)
            for part, shape in zip(beyond, shapes, strict=True)
        )
    )


@dataclass(frozen=True)
class FormulaCurve:
    """A published method's levels, which are computed again when they are needed."""

    levels: Callable[[Floats], Band]
    gamma: Estimate

    def quantile(self, p: Floats) -> Band:
        value, low, high = self.levels(np.clip(np.ravel(p), _SMALLEST_P, _LARGEST_P))
        parts = (value, np.minimum(low, value), np.maximum(high, value))
        return Band(*(part.reshape(np.shape(p)) for part in parts))

    def shortfall(self, p: Floats) -> Band:
        return _mean_beyond(self.quantile, p, self.gamma)


@stored_as("frequency curve")
@dataclass(frozen=True)
class TabledCurve:
    """asinh((level - centre) / spread), piecewise linear in the Gumbel variate.

    `heights` has a row each for the value and its two limits. The outer pieces go on for ever.
    """

    centre: float
    spread: float
    variates: Floats
    heights: Floats
    gamma: Estimate

    def quantile(self, p: Floats) -> Band:
        variate = gumbel_variate(p)
        piece = np.clip(np.searchsorted(self.variates, variate) - 1, 0, self.variates.size - 2)
        slopes = np.diff(self.heights) / np.diff(self.variates)
        heights = self.heights[:, piece] + slopes[:, piece] * (variate - self.variates[piece])
        value, low, high = self.centre + self.spread * np.sinh(heights)
        return Band(np.minimum(value, high), low, high)

    def shortfall(self, p: Floats) -> Band:
        return _mean_beyond(self.quantile, p, self.gamma)
