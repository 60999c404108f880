"""The multiple Grubbs-Beck test, which finds the small floods that would bend the upper tail.

Cohn, England, Berenbrock, Mason, Stedinger and Lamontagne, "A generalized Grubbs-Beck test
statistic for detecting multiple potentially influential low outliers in flood series".
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.cancelling import checkpoint

FEWEST_TESTED = 10
# Bulletin 17C's significance levels, for the sweeps from the median and from the smallest peak.
_OUTWARD_LEVEL = 0.005
_INWARD_LEVEL = 0.10
# A zero has no logarithm. It is put this far below the smallest peak's, whatever the unit.
_DEPTH_OF_ZERO = 200.0
_NODES = 32
_RANKS_AT_ONCE = 512
_MOST_EXACT_FREEDOM = 20


class LowOutliers(NamedTuple):
    """`count` peaks lie below `threshold`, the smallest peak kept. Both are 0 if there are none."""

    count: int  # type: ignore[assignment]  # It hides the method of a tuple.
    threshold: float


@quietly
def multiple_grubbs_beck(peaks: Floats) -> LowOutliers:
    """The low outliers among annual peaks, none of which may be negative.

    The outward sweep takes the highest rank up to the median with a p-value under 0.005. The inward
    sweep takes ranks from the smallest for as long as their p-values are under 0.10. The longer
    sweep decides. Zeros are always low outliers, and the only ones among fewer than ten peaks.
    """
    ascending = np.sort(peaks)
    count = int(np.sum(ascending == 0))
    if count == ascending.size:
        return LowOutliers(0, 0.0)
    if ascending.size >= FEWEST_TESTED:
        p = p_values(ascending)
        outward = np.flatnonzero(p < _OUTWARD_LEVEL).max(initial=-1) + 1
        inward = np.cumprod(p < _INWARD_LEVEL).sum()
        count = max(count, int(outward), int(inward))
    # Peaks that are tied with the smallest one kept are kept too.
    threshold = float(ascending[count])
    count = int(np.searchsorted(ascending, threshold))
    return LowOutliers(count, threshold if count else 0.0)


@quietly
def p_values(ascending: Floats) -> Floats:
    """For each rank up to the median, the chance of so low a statistic in a lognormal sample."""
    statistics = _statistics(ascending)
    ranks = np.arange(1.0, statistics.size + 1)
    p = np.empty(statistics.size)
    for start in range(0, p.size, _RANKS_AT_ONCE):
        checkpoint()
        part = slice(start, start + _RANKS_AT_ONCE)
        p[part] = _chance_below(statistics[part, None], ranks[part, None], ascending.size)
    return p


def _statistics(ascending: Floats) -> Floats:
    """ω = (x - mean) / standard deviation, of each log x against the logs above it."""
    logs = np.log(ascending / ascending[-1])
    logs[ascending == 0] = logs[ascending > 0][0] - _DEPTH_OF_ZERO
    half = logs.size // 2
    above = logs.size - np.arange(1.0, half + 1)
    sums, squares = (np.cumsum(x[::-1])[::-1][1 : half + 1] for x in (logs, logs**2))
    deviations = np.sqrt((squares - sums**2 / above) / (above - 1))
    # Where the peaks above are all tied, one that ties with them is no outlier, and any other is.
    statistics: Floats = np.clip(np.nan_to_num((logs[:half] - sums / above) / deviations), -1e3, 0)
    return statistics


def _chance_below(statistic: Floats, rank: Floats, n: int) -> Floats:
    """P(ω < statistic) at each rank of n normal values, by Cohn et al.'s approximation.

    Given that the value at the rank is z, the k values above it are a truncated normal sample. Its
    variance S² is taken to be a scaled χ², and M - λS to be normal and independent of it, where M
    is the mean and λ = Cov(M, S) / Var(S). Then (z - M) / S is a noncentral t, shifted and scaled.
    The chance is averaged over z by Gauss-Hermite quadrature, matched to the law of z.
    """
    from scipy.special import log_ndtr, ndtri, poch

    k = n - rank
    nodes, weights = _gauss_hermite()
    share = (rank - 0.375) / (n + 0.25)
    centre = ndtri(share)
    spread = np.sqrt(share * (1 - share) / (n + 2)) / _normal_density(centre)
    z = centre + spread * nodes
    log_above = log_ndtr(-z)
    log_weights = (rank - 1) * log_ndtr(z) + k * log_above + (nodes**2 - z**2) / 2
    weights = weights * np.exp(log_weights - log_weights.max(axis=1, keepdims=True))

    # The mean and the central moments of a normal value above z.
    mean = _normal_density(z) / np.exp(log_above)
    gap = z - mean
    variance = 1 + mean * gap
    third = mean * (gap**2 - variance)
    fourth = mean * (gap**3 - third) + 3 * variance

    shape = 1 / ((fourth / variance**2 - 1) / k + 2 / (k * (k - 1)))
    mean_of_s = np.sqrt(variance / shape) * poch(shape, 0.5)
    covariance = third / np.sqrt(k * (k - 1)) / (2 * mean_of_s)
    slope = covariance / (variance - mean_of_s**2)
    residual = np.sqrt(variance / k - slope * covariance)
    chances = _noncentral_t_above(
        -np.sqrt(variance) * (statistic + slope) / residual,
        2 * shape,
        (mean - slope * mean_of_s - z) / residual,
    )
    # The approximation fails at the farthest nodes of a small sample, which weigh next to nothing.
    weights = np.where(np.isfinite(chances), weights, 0)
    average: Floats = np.nansum(weights * chances, axis=1) / weights.sum(axis=1)
    return average


def _noncentral_t_above(t: Floats, freedom: Floats, noncentrality: Floats) -> Floats:
    """P(T > t), with the normal approximation above 20 degrees of freedom ν, as in USGS's PeakFQ.

    That is Φ((δ - t (1 - 1/(4ν))) / sqrt(1 + t²/(2ν))): Abramowitz and Stegun, "Handbook of
    mathematical functions", 26.7.10. The Bulletin's results rest on it. The exact law gives
    slightly smaller p-values, and so 38 low outliers at Orestimba Creek, where the Bulletin has 30.
    """
    from scipy.special import nctdtr, ndtr

    above: Floats = ndtr(
        (noncentrality - t * (1 - 1 / (4 * freedom))) / np.sqrt(1 + t**2 / (2 * freedom))
    )
    few = freedom <= _MOST_EXACT_FREEDOM
    exact = 1 - nctdtr(freedom[few], noncentrality[few], t[few])
    # Far in a tail, scipy gives NaN for 0 or 1.
    above[few] = np.where(np.isnan(exact), above[few], exact)
    return above


def _normal_density(z: Floats) -> Floats:
    density: Floats = np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)
    return density


@cache
def _gauss_hermite() -> tuple[Floats, Floats]:
    from numpy.polynomial.hermite_e import hermegauss

    return hermegauss(_NODES)
