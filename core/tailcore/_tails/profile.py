"""A generalized Pareto tail with profile likelihood intervals.

The profile interval of anything is its range over the region where the log-likelihood is within
z²/2 of its maximum. So the region's outline, found once, serves γ and every measure.
"""

import math
from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band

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
