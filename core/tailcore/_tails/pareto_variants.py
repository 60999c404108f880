"""The extended and the truncated Pareto tail.

Each has three independent errors, whose effects are far from linear. So the limits are the
extremes of the curves on the sphere of errors with the radius z.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.cancelling import checkpoint
from tailcore._base.intervals import Band
from tailcore._tails.parametric import NODES, WEIGHTS


def _sphere(count: int) -> Floats:
    """Evenly spread points, set out by 1.5% since the nearest is about 10° from any direction."""
    heights, turns = (2 * np.arange(count) + 1) / count - 1, np.arange(count) * np.pi * (3 - 5**0.5)
    across = np.sqrt(1 - heights**2)
    points: Floats = np.array([heights, across * np.cos(turns), across * np.sin(turns)])
    return 1.015 * points


_SPHERE = _sphere(64)
_BATCH = 1 << 15


@dataclass(frozen=True)
class _Varied(ABC):
    k: Ints
    n: int
    threshold: Floats
    gamma: Floats
    z: float

    @abstractmethod
    def _curve(self, p: Floats, errors: Floats, shortfall: bool) -> Floats:
        """In thresholds, a row for each point. `errors` are in standard errors: (3, points, 1)."""

    def quantile(self, p: Floats) -> Band:
        return self._band(p, shortfall=False)

    def shortfall(self, p: Floats) -> Band:
        return self._band(p, shortfall=True)

    def _band(self, p: Floats, shortfall: bool) -> Band:
        low = high = middle = self._curve(p, np.zeros((3, 1, 1)), shortfall)[0]
        step = 1 + _BATCH // middle.size
        for first in range(0, _SPHERE.shape[1], step):
            checkpoint()
            curves = self._curve(p, self.z * _SPHERE[:, first : first + step, None], shortfall)
            low, high = np.minimum(low, curves.min(axis=0)), np.maximum(high, curves.max(axis=0))
        return Band(*(self.threshold * each for each in (middle, low, high)))


@dataclass(frozen=True)
class ExtendedParetoTail(_Varied):
    """P(X > threshold × y) = (k/n) (y (1 + δ - δ y^τ))^(-1/γ), with τ = ρ/H."""

    hill: Floats
    rho: Floats

    def _curve(self, p: Floats, errors: Floats, shortfall: bool) -> Floats:
        rho, unit = self.rho, self.gamma / np.sqrt(self.k)
        tau, lever = rho / self.hill, (1 - rho) / rho
        least = np.maximum(-1, 1 / tau)
        valid = (self.gamma > 0) & ((self.hill - self.gamma) * lever > least)
        # γ is Hill's estimate plus a part that is independent of it, and that δ makes up for.
        extra = self.gamma - self.hill + errors[1] * unit * np.sqrt(lever**2 - 1)
        delta = np.where(valid, np.maximum(-extra * lever, least * 0.999), np.nan)
        gamma = np.maximum(self.hill + errors[0] * unit + extra, 1e-9)
        log_c, offset = np.log(self.k / (self.n * p)), errors[2] * unit
        if not shortfall:
            curve: Floats = np.exp(offset + _log_growth(gamma * log_c, delta, tau))
            return curve
        mean = np.zeros(np.broadcast(gamma, log_c).shape)
        for node, weight in zip(NODES, WEIGHTS, strict=True):
            beyond = gamma * node / np.abs(1 - gamma)
            mean += weight * np.exp(_log_growth(gamma * log_c + beyond, delta, tau) - beyond)
        return np.where(valid & (gamma >= 1), np.inf, np.exp(offset) * mean / (1 - gamma))


def _log_growth(target: Floats, delta: Floats, tau: Floats) -> Floats:
    """The v = ln y at which v + ln(1 + δ - δ y^τ) is the target, by Newton's method.

    The left side is concave for δ > 0 and convex otherwise, so from these starts it cannot
    overshoot.
    """
    v: Floats = np.maximum(np.maximum(target, 0) - np.log1p(delta), 0)
    for _ in range(40):
        bent = delta * np.exp(tau * v)
        step = (v + np.log1p(delta - bent) - np.maximum(target, 0)) / (
            1 - tau * bent / (1 + delta - bent)
        )
        v -= step
        if not (np.abs(step) > 1e-7 * (1 + v)).any():
            break
    return v


@dataclass(frozen=True)
class TruncatedTail(_Varied):
    """threshold × ((D + rate)/(D + p))^γ, where D is the odds of having been cut off.

    `p_value` is that of the test against no truncation, for a fit.
    """

    largest: Floats
    gamma_error: Floats
    p_value: float = np.nan

    def _curve(self, p: Floats, errors: Floats, shortfall: bool) -> Floats:
        size = self.k + 1
        gamma = self.gamma * np.exp(errors[0] * self.gamma_error / self.gamma)
        rate = size / (self.n + 1) * np.exp(errors[1] / np.sqrt(self.k))
        # The number of values expected beyond the largest is exponential, and estimated as 1.
        chances = np.vectorize(NormalDist().cdf)(errors[2])
        beyond = -np.log(chances) if errors.any() else 1.0
        r = (self.threshold / self.largest) ** (1 / gamma)
        odds = np.maximum(rate * (r - beyond / size) / (1 - r), 0)
        curve: Floats = ((odds + rate) / (odds + p)) ** gamma
        if shortfall:
            power = np.where(gamma == 1, 1e-12, 1 - gamma)
            curve *= -np.expm1(-power * np.log1p(p / odds)) / power * (1 + odds / p)
        return curve

    @property
    def endpoint(self) -> Band:
        return Band(*np.maximum(self.quantile(np.zeros(1)), self.largest))
