"""A generalized Pareto tail with profile likelihood intervals.

The profile interval of anything is its range over the region where the log-likelihood is within
z²/2 of its maximum. So the region's outline, found once, serves γ and every measure.

Let α = γ/scale, let d be the number of uncensored excesses, and let B be the sum of ln(1 + αW) over
all the excesses W, censored or not, divided by d. For a given α the best γ is B. At γ = B/s the
log-likelihood is lower by d (s - 1 - ln s). So each α gives two points of the outline.
"""

import math
from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Bools, Floats, blocks
from tailcore._base.intervals import Band
from tailcore._kernels import chebyshev

_NODES = 32
_ALONG = -np.cos(np.linspace(0, math.pi, 161))
# How far the search goes from the maximum in t = ln(1 + αW_1), and the t at which 1 + αW_1 is
# mostly rounding.
_STEPS = np.geomspace(1e-3, 60, 24)
_LEAST_T = -30.0
# The error in the threshold's rate fades out as events become this many times rarer than it. It
# would add only a few percent there, and the interval is the plain one that other packages give.
_RATE_FADES = 30.0


@dataclass(frozen=True)
class ProfileTail:
    """threshold + scale × (c^γ - 1)/γ. `gammas` and `scales` start with the estimate.

    The rest of them outline the likelihood's region. `rate_error` is the half-width of ln(rate).
    """

    rate: float
    threshold: float
    gammas: Floats
    scales: Floats
    rate_error: float

    @property
    def gamma(self) -> Band:
        return _range(self.gammas[:, None])

    def quantile(self, p: Floats) -> Band:
        return self._band(p, shortfall=False)

    def shortfall(self, p: Floats) -> Band:
        return self._band(p, shortfall=True)

    def _band(self, p: Floats, shortfall: bool) -> Band:
        """The range of the level over the region's outline, widened for the error in the rate."""

        def excess(log_c: Floats, points: slice) -> Floats:
            gamma, scale = self.gammas[points, None], self.scales[points, None]
            gamma = np.where(gamma == 0, 1e-100, gamma)
            growth = np.expm1(gamma * log_c) / gamma
            if shortfall:
                growth = np.where(gamma >= 1, np.inf, (growth + 1) / (1 - gamma))
            return scale * growth

        log_c = np.log(self.rate / p)
        parts = [_range(excess(log_c[at : at + 256], slice(None))) for at in range(0, p.size, 256)]
        middle, low, high = np.concatenate(parts, axis=1)
        # The likelihood holds the rate fixed, and alone would leave no doubt at the threshold.
        error = self.rate_error * np.clip(math.log(_RATE_FADES) - log_c, 0, 1)
        down, up = (excess(log_c + sign * error, slice(1))[0] - middle for sign in (-1, 1))
        finite = np.isfinite(middle)
        low = np.where(finite, middle - np.hypot(middle - low, down), low)
        high = np.where(finite, middle + np.hypot(high - middle, up), high)
        return Band(*(self.threshold + each for each in (middle, low, high)))


def _range(by_point: Floats) -> Band:
    return Band(by_point[0], by_point.min(axis=0), by_point.max(axis=0))


def trace_profile_region(
    excesses: Floats, complete: Bools, gamma: float, scale: float, z: float
) -> tuple[Floats, Floats]:
    """γ and the scale at the maximum, and then around the boundary of the likelihood's region.

    The region is searched along t = ln(1 + αW_1). Its two ends in t are found by refining a grid.
    Between them the profile likelihood is interpolated at Chebyshev nodes, and each t gives two
    points of the boundary. They are NaN if the region does not close. `complete` marks the
    uncensored excesses.
    """
    largest, count = excesses[0], np.count_nonzero(complete)
    shares = excesses / largest

    def sums(t: Floats) -> Floats:
        """ln(B/α), and the log-likelihood per uncensored value, at each t. W_1 is the unit."""
        alpha = np.expm1(np.where(t == 0, 1e-100, t))
        every, uncensored = np.zeros((2, t.size))
        for part in blocks(shares.size):
            logs = np.log1p(alpha[:, None] * shares[part])
            every += logs.sum(axis=1)
            uncensored += logs @ complete[part]
        best_scale = every / count / alpha
        return np.array([np.log(best_scale), -np.log(best_scale) - uncensored / count])

    def least_s(t: Floats, log_best_scale: Floats) -> Floats:
        """The s at which γ is -1, below which the likelihood has no bound."""
        s: Floats = np.maximum(-np.expm1(t) * np.exp(log_best_scale), 0)
        return s

    def outside(t: Floats) -> Floats:
        """How far the highest log-likelihood at each t falls short of the region's floor."""
        log_best_scale, height = sums(t)
        s = np.maximum(least_s(t, log_best_scale), 1)
        shortfall: Floats = floor - height + s - 1 - np.log(s)
        return shortfall

    def edge(side: int) -> float:
        """The t at which the region ends on that side, or NaN if it has no upper end."""
        t = np.maximum(best + side * np.r_[0, _STEPS], _LEAST_T)
        for _ in range(3):
            beyond = outside(t)
            at = int(np.argmax(beyond > 0))
            if not at:
                # No point is outside. Downwards the search stops at the edge of the parameters.
                return float(t[-1]) if side < 0 else math.nan
            ends, heights = t[at - 1 : at + 1], beyond[at - 1 : at + 1]
            t = np.linspace(ends[0], ends[1], 6)
        return float(np.interp(0, heights, ends))

    best = max(float(np.log1p(max(gamma / scale * largest, -1))), _LEAST_T)
    floor = sums(np.array([best]))[1, 0] - z**2 / 2 / count
    low, high = edge(-1), edge(1)
    t = (low + high) / 2 + (high - low) / 2 * _ALONG
    log_best_scale, height = sums(chebyshev.nodes_between(low, high, _NODES)) @ chebyshev.cardinals(
        t, low, high, _NODES
    )
    s = _both_roots(np.maximum(height - floor, 1e-20))
    least = least_s(t, log_best_scale)
    # Drop each t at which both points have γ below -1. A NaN stays, to show an open region.
    scales = (np.exp(log_best_scale) / np.maximum(s, least))[:, ~(least > s[1])]
    gammas = scales * np.expm1(t[~(least > s[1])])
    return np.append(gamma, gammas), np.append(scale, scales * largest)


def _both_roots(drop: Floats) -> Floats:
    """Solve s - 1 - ln s = drop by Newton's method, for the s below 1 and the s above it."""
    log_s: Floats = np.sqrt(2 * drop) * np.array([[-1.0], [1.0]])
    for _ in range(12):
        log_s -= (np.expm1(log_s) - log_s - drop) / np.expm1(log_s)
    return np.exp(log_s)
