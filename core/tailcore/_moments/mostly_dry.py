"""The low flows of a river that runs dry in nearly every year.

The wet years are too few for a distribution, so the levels are the sample's own quantiles, with
distribution-free limits from the binomial law of ranks.
"""

from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band, Estimate, undefined

FEWEST_WET = 5


def is_mostly_dry(values: Floats) -> bool:
    """Whether some are 0, and too few distinct values are left for Log-Pearson III."""
    wet = values[values > 0]
    is_too_few = wet.size < FEWEST_WET or wet.min() == wet.max()
    return bool(values.min() == 0 and is_too_few)


@dataclass(frozen=True)
class DryFit:
    ascending: Floats
    confidence: float

    def levels(self, p: Floats) -> Band:
        from scipy.special import bdtr

        n = self.ascending.size
        value = np.quantile(self.ascending, 1 - p, method="inverted_cdf")
        # The chance that at most j of the n years lie below the true level, for j = 0..n.
        at_most = bdtr(np.arange(n + 1), n, 1 - p[:, None])
        outside = (1 - self.confidence) / 2
        padded = np.concatenate([[0], self.ascending, [np.inf]])
        low = padded[np.count_nonzero(at_most <= outside, axis=1)]
        high = padded[np.count_nonzero(at_most < 1 - outside, axis=1) + 1]
        return Band(value, low, high)

    @property
    def gamma(self) -> Estimate:
        return undefined("Too few years have flow for a distribution to be fitted.")

    @property
    def parameters(self) -> dict[str, float]:
        return {"share_of_zeros": float(np.mean(self.ascending == 0))}
