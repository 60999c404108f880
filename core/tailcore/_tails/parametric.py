"""Fitted tails: what an estimate of γ says about the values beyond its threshold.

p is the probability of exceeding a value, c = rate / p with the threshold's rate, and fields
are arrays that broadcast against p. Independent sources of error are each moved to their own
confidence limit and combined in quadrature, which keeps the skew that extrapolation gives.
"""

from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band


@dataclass(frozen=True)
class Bend:
    """The second-order departure from a power law: size = β (m/k)^ρ."""

    size: Floats
    rho: Floats

    def stretch(self, log_c: Floats) -> Floats:
        """ln c with its second-order correction: ln c + size × (c^ρ - 1)/ρ."""
        # At a size of -1 or less the quantile would fall as the event gets rarer.
        size = np.where(self.size > -1, self.size, np.nan)
        stretched: Floats = log_c + size * np.expm1(self.rho * log_c) / self.rho
        return stretched


STRAIGHT = Bend(np.zeros(1), -np.ones(1))

# The trapezoid rule in ln t, which converges geometrically for means over an exponential t.
NODES = np.exp(np.arange(-32, 4.1, 0.25))
WEIGHTS = NODES * np.exp(-NODES) / np.sum(NODES * np.exp(-NODES))


def _quantile_reach(gamma: Floats, log_c: Floats, bend: Bend) -> Floats:
    """The r for which the quantile is the threshold times exp(γ r)."""
    return bend.stretch(log_c)


def _shortfall_reach(gamma: Floats, log_c: Floats, bend: Bend) -> Floats:
    """The same for the mean beyond the quantile."""
    gamma = np.where(gamma == 0, 1e-9, gamma)
    beyond = NODES.reshape(-1, *[1] * np.broadcast(gamma, log_c).ndim) / (1 - gamma)
    bent = np.expm1(gamma * (bend.stretch(log_c + beyond) - beyond))
    log_mean = np.log1p(np.tensordot(WEIGHTS, bent, 1)) - np.log1p(-gamma)
    return np.where(gamma >= 1, np.inf, log_mean / gamma)


@dataclass(frozen=True)
class PowerTail:
    """shift + base × c^γ, bent: the Weissman, spacing and shifted estimators.

    The errors are half-widths at the confidence level. An error in γ turns the curve about
    ln c = pivot, and `base_error` is the error of ln(base) that is independent of it.
    """

    rate: Floats
    shift: Floats
    base: Floats
    gamma: Floats
    gamma_low: Floats
    gamma_high: Floats
    base_error: Floats
    bend: Bend = STRAIGHT
    pivot: Floats | float = 0.0

    def quantile(self, p: Floats) -> Band:
        return self._band(p, shortfall=False)

    def shortfall(self, p: Floats) -> Band:
        return self._band(p, shortfall=True)

    def _band(self, p: Floats, shortfall: bool) -> Band:
        """Move γ and the base each to its limit, and combine the two moves of the log level in
        quadrature.
        """
        reach = _shortfall_reach if shortfall else _quantile_reach
        log_c = np.log(self.rate / p)

        def log_growth(gamma: Floats) -> Floats:
            return gamma * reach(gamma, log_c, self.bend) - (gamma - self.gamma) * self.pivot

        middle = log_growth(np.where((self.gamma > 0) & (self.base > 0), self.gamma, np.nan))
        # No tail is lighter than a flat one, and an infinite γ would make infinity times 0.
        limits = np.clip([self.gamma_low, self.gamma_high], 0, 1e6)
        lighter, heavier = log_growth(limits[0]), log_growth(limits[1])
        least, most = np.minimum(lighter, heavier), np.maximum(lighter, heavier)
        low = np.where(
            np.isposinf(middle),
            least - self.base_error,
            middle - np.hypot(middle - least, self.base_error),
        )
        high = np.where(
            np.isposinf(middle), np.inf, middle + np.hypot(most - middle, self.base_error)
        )
        return Band(*(self.shift + self.base * np.exp(log) for log in (middle, low, high)))


@dataclass(frozen=True)
class GeneralizedParetoTail:
    """threshold + scale × (c^γ - 1)/γ, bent. `unit_error` is z / sqrt(k), or NaN for no interval.

    `noise` is k times the variances of γ and of ln(scale), and their covariance. ln c has the
    independent variance `rate_noise`/k.
    """

    rate: Floats
    threshold: Floats
    scale: Floats
    gamma: Floats
    unit_error: Floats
    noise: tuple[Floats, Floats, Floats]
    bend: Bend = STRAIGHT
    rate_noise: Floats | float = 1.0

    def quantile(self, p: Floats) -> Band:
        return self._band(p, shortfall=False)

    def shortfall(self, p: Floats) -> Band:
        return self._band(p, shortfall=True)

    def _band(self, p: Floats, shortfall: bool) -> Band:
        """Combine three independent errors in quadrature, each moved to its own limit.

        They are that of γ, with the part of the scale's error that goes with it; the rest of the
        scale's; and the rate's.
        """
        reach = _shortfall_reach if shortfall else _quantile_reach
        log_c = np.log(self.rate / p)

        def excess(gamma: Floats, log_c: Floats = log_c) -> Floats:
            r = reach(gamma, log_c, self.bend)
            return self.scale * np.where(gamma == 0, r, np.expm1(gamma * r) / gamma)

        middle = excess(self.gamma)
        of_gamma, of_scale, shared = self.noise
        for_gamma = np.sqrt(of_gamma) * self.unit_error
        with_gamma = shared / of_gamma * for_gamma
        for_scale = np.sqrt(np.maximum(of_scale - shared**2 / of_gamma, 0)) * self.unit_error
        moves = np.array(
            [
                [
                    excess(self.gamma + sign * for_gamma) * np.exp(sign * with_gamma),
                    middle * np.exp(sign * for_scale),
                    excess(self.gamma, log_c + sign * self.unit_error * self.rate_noise**0.5),
                ]
                for sign in (-1, 1)
            ]
        )
        high = middle + np.hypot.reduce(np.maximum(moves.max(axis=0) - middle, 0))
        # Downwards the moves combine as ratios, so the limit stays near or above the threshold.
        origin = self.scale * self.unit_error - np.minimum(moves[0, 2], 0)
        shrinkage = np.log((origin + np.minimum(moves.min(axis=0), middle)) / (origin + middle))
        low = (origin + middle) * np.exp(-np.hypot.reduce(shrinkage)) - origin
        infinite = np.isposinf(middle)
        low = np.where(infinite, moves[0, 0] * np.exp(-for_scale), low)
        high = np.where(infinite, np.inf, high)
        return Band(*(self.threshold + each for each in (middle, low, high)))
