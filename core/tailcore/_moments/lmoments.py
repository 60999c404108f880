"""The GEV by L-moments: Hosking, "L-moments: analysis and estimation of distributions using
linear combinations of order statistics".
"""

import math
from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band, Estimate
from tailcore._moments.bootstrap import (
    Parameters,
    fiducial_parameters,
    percentile_limits,
    sorted_uniforms,
)
from tailcore._tails.frequency_curves import box_cox, gumbel_variate

_SHAPES = np.concatenate([[-4, -3, -2, -1.5], np.arange(-1.1, 1, 0.125), [1.2, 1.5, 2, 3]])


@dataclass(frozen=True)
class LmomentFit:
    best: Parameters
    drawn: Parameters
    confidence: float

    def levels(self, p: Floats) -> Band:
        variates = gumbel_variate(p)[:, None]
        value, draws = (
            each.location + each.scale * box_cox(each.shape, variates)
            for each in (self.best, self.drawn)
        )
        return Band(value[:, 0], *percentile_limits(draws, self.confidence))

    @property
    def gamma(self) -> Estimate:
        value, (low, high) = (
            self.best.shape.item(),
            percentile_limits(self.drawn.shape, self.confidence),
        )
        return Estimate(value, min(float(low), value), max(float(high), value))

    @property
    def parameters(self) -> dict[str, float]:
        return {"location": self.best.location.item(), "scale": self.best.scale.item()}


def by_lmoments(ascending: Floats, confidence: float, seed: int) -> LmomentFit:
    """Fit the GEV by L-moments, and draw its parameters by the fiducial bootstrap."""
    seen = _lmoments(ascending - ascending[0]) + np.array([ascending[0], 0, 0])
    best = _parameters(*seen)
    variates = -np.log(-np.log(sorted_uniforms(ascending.size, np.random.default_rng(seed))))
    drawn = fiducial_parameters(
        best, ascending.size, seen, _SHAPES, lambda g: _lmoments(box_cox(g, variates))
    )
    return LmomentFit(best, drawn, confidence)


def _lmoments(ascending: Floats) -> Floats:
    """The unbiased l1, l2 and l3 / l2, along the last axis."""
    n = ascending.shape[-1]
    first = np.arange(n) / (n - 1)
    second = first * (np.arange(n) - 1) / (n - 2)
    l1, l2, l3 = (
        ascending @ weights / n for weights in (np.ones(n), 2 * first - 1, 6 * (second - first) + 1)
    )
    return np.array([l1, l2, l3 / l2])


def _parameters(l1: float, l2: float, skewness: float) -> Parameters:
    """The GEV with those L-moments. γ solves l3/l2 = 2(3^γ - 1)/(2^γ - 1) - 3, by bisection."""
    low, high = -30.0, 1.0
    for _ in range(60):
        gamma = (low + high) / 2
        implied = 2 * box_cox(gamma, np.log(3)) / box_cox(gamma, np.log(2)) - 3
        low, high = (gamma, high) if implied < skewness else (low, gamma)
    gamma = min(gamma, 1 - 1e-9)
    scale = l2 / (float(box_cox(gamma, np.log(2))) * math.gamma(1 - gamma))
    mean = np.euler_gamma if abs(gamma) < 1e-8 else (math.gamma(1 - gamma) - 1) / gamma
    return Parameters(*np.array([[l1 - scale * mean], [scale], [gamma]]))
