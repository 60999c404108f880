"""The PORT-ML and PORT-MP estimators: likelihood maxima on the excesses over each threshold.

One sweep down the sample carries a short summary of the excesses from level to level (`spectra`),
with the weights of PORT-MP as a few running sums (`factors`). From its summary each level finds
every local maximum of its profile likelihood, and keeps the highest (`profile`). No level starts
from its neighbour's answer, so a level gives the same root alone as within a path. A level far from
the others is summarised directly, in O(k).

The search is bounded. With t = ln(1 + αW_1), a maximum at α > 0 has the mean of 1/(1 + αW_i) above
1/(1 + t), and αW below about (1 + t)² for the least positive excess W. A maximum of PORT-ML at
α < 0 has γ > -1 and t > -2 ln k; weights can push that out, by about the log of W_1 over the first
positive spacing. What lies beyond, such as the likelihood's endless rise when values tie with the
threshold, is never taken for an estimate.
"""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.cancelling import checkpoint
from tailcore._kernels.factors import Censored, Factors, Weights, factorise
from tailcore._kernels.profile import highest_maxima, panel_count, panel_end
from tailcore._kernels.spectra import rate_count, spectra
from tailcore._kernels.weights import LARGEST_EXPONENT

# Spacings are resolved down to this fraction of the largest excess.
_FINEST_SPACING = 1e-250
# Within a run W_1 grows by at most 2 to this power, so that its powers stay in range.
_RUN_BITS = 40


def port_ml(values: Floats, k: Ints, censored: Bools | None = None) -> tuple[Floats, Floats]:
    """γ and Davison's α at the generalized Pareto likelihood's highest local maximum, or NaN."""
    with np.errstate(all="ignore"):
        if censored is None:
            return _estimates(values, k, map(Factors, _runs(values, k)))
        counts = np.cumsum(~censored[: k[-1]], dtype=np.int64)
        runs = _runs(values, k[counts[k - 1] > 1])
        gamma, alpha = _estimates(values, k, (Censored(run, censored, counts) for run in runs))
        return _where_finite(np.where(gamma > -1, gamma, np.nan), alpha)


def port_mp(values: Floats, k: Ints, rho: float, beta: float, m: int) -> tuple[Floats, Floats]:
    """The same for the modified Pareto likelihood; NaN too where the weights are out of range."""
    weights = Weights(rho, beta, m)
    with np.errstate(all="ignore"):
        log_largest = weights.log_largest(k)
        runs = _runs(values, k[np.abs(log_largest) < LARGEST_EXPONENT])
        gamma, alpha = _estimates(values, k, (f for run in runs for f in factorise(run, weights)))
        return _where_finite(gamma * np.exp(log_largest), alpha)


def _runs(values: Floats, k: Ints) -> Iterator[Ints]:
    """The levels that have a positive excess, in runs that are each worth one sweep."""
    spans = values[0] / 2 - values[k] / 2
    k, bits = k[spans > 0], np.frexp(spans[spans > 0])[1]
    if len(k):
        apart = np.diff(k) > k[:-1] // 2 + 500
        rescaled = np.diff((bits[-1] - bits) // _RUN_BITS) != 0
        yield from np.split(k, np.flatnonzero(apart | rescaled) + 1)


def _estimates(values: Floats, k: Ints, runs: Iterable[Factors]) -> tuple[Floats, Floats]:
    """γ and α at the levels k, by one sweep for each run of levels."""
    gamma, alpha = np.full((2, len(k)), np.nan)
    for factors in runs:
        last = factors.levels[-1]
        # Scaling by a power of 4 is exact, and gives every run the same panels.
        bits = 2 * (math.frexp(values[0] / 2 - values[last] / 2)[1] // 2 + 1)
        x = np.ldexp(values[: last + 1], -bits)
        counts, panels = _search_range(x, factors)
        for batch in spectra(x, factors, counts):
            checkpoint()
            levels, found_gamma, found_alpha = highest_maxima(batch, x[0] - x[batch.levels], panels)
            places = np.searchsorted(k, levels)
            gamma[places], alpha[places] = found_gamma, np.ldexp(found_alpha, -bits)
    return _where_finite(gamma, alpha)


def _search_range(x: Floats, factors: Factors) -> tuple[tuple[int, int], tuple[int, int]]:
    """How many rates and how many panels the levels need, each for α > 0 and for α < 0."""
    ascending, levels = -x, factors.levels
    top_gap = max(x[0] - x[np.searchsorted(ascending, -x[0], side="right")], _FINEST_SPACING)
    thresholds = x[levels]
    least_excess = x[np.searchsorted(ascending, -thresholds) - 1] - thresholds
    least_excess = np.maximum(least_excess, _FINEST_SPACING)
    # An upper bound on 1 + ln(1 + αW_1) wherever there is a maximum.
    log_bound = 12 - 1.1 * np.log(least_excess)
    # The mean of 1/(1 + αW) is below 1/log_bound once α passes 2 log_bound over this excess.
    low_excess = x[levels - 1 - (levels / (2 * log_bound)).astype(np.int64)] - thresholds
    if isinstance(factors, Censored):
        # That mean is over the uncensored values, which may be the least.
        low_excess = least_excess
    largest_alpha = np.minimum(2 * log_bound**2 / least_excess, 2 * log_bound / low_excess).max()

    panels = panel_count(largest_alpha), panel_count(20 * float(levels[-1]) ** 2 / top_gap)
    positive = rate_count(min(1 / least_excess.min(), panel_end(panels[0])))
    return (positive, rate_count(1 / top_gap)), panels


def _where_finite(gamma: Floats, alpha: Floats) -> tuple[Floats, Floats]:
    finite = np.isfinite(gamma) & np.isfinite(alpha)
    return np.where(finite, gamma, np.nan), np.where(finite, alpha, np.nan)
