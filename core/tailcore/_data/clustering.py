"""Whether large values arrive in clusters, and what that costs in precision."""

import math
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._data.dates import Dates
from tailcore._data.sample import Sample, complete_part

_FEWEST_VALUES = 100
_FEWEST_EXCEEDANCES = 10
_SHORT_WINDOW = 10
# In standard errors of the dispersion under independence.
_SIGNIFICANT = 2.8
# Less than this widens an interval by under a tenth, which is not worth a warning.
_MATERIAL = 1.2


class Clustering(NamedTuple):
    """`variance_inflation` is 1 unless the clustering is beyond doubt."""

    extremal_index: float
    variance_inflation: float


_UNKNOWN = Clustering(math.nan, 1.0)


def clustering(sample: Sample) -> Clustering:
    # A threshold that was raised would pass for a spell of large values.
    if (complete := complete_part(sample)) is None:
        return _UNKNOWN
    return complete._ordered.remember("clustering", lambda: _measure(complete))


def _measure(sample: Sample) -> Clustering:
    """Test whether the count of large values in a sliding window varies more than by chance."""
    values = sample._ordered.values
    series, dates = sample.values, None if sample._origin.order == "rows" else sample.dates
    if dates is not None and not np.isnat(dates[0]):
        # The undated come last, which is not their place in time.
        dated = len(dates) - int(np.count_nonzero(np.isnat(dates)))
        series, starts = series[:dated], _starts_of_dates(dates[:dated])
    else:
        starts = None
    n = series.size
    if n < _FEWEST_VALUES or sample._origin.order == "none":
        return _UNKNOWN
    in_order = series if starts is None else series[starts[:-1][np.diff(starts) == 1]]
    if 2 * in_order.size > n and _sorted_by_size(in_order, values[sample.n // 2]):
        return _UNKNOWN
    threshold = values[min(n // 10, int(5 * math.sqrt(n)))]
    times = _times(series > threshold, starts)
    if times.size < _FEWEST_EXCEEDANCES:
        return _UNKNOWN
    events = [times]
    # In returns, both tails show the same bursts of volatility, and a sample that happens to
    # have missed a burst in one tail is the one whose interval most needs widening.
    if values[-1] < -threshold < min(values[3 * sample.n // 4], 0):
        events.append(_times(np.abs(series) > threshold, starts))
    windows = (_SHORT_WINDOW, int(1.5 * math.sqrt(n)))
    found = [(_dispersion(each, n, window), window) for each in events for window in windows]
    clustered = any(_is_significant(dispersion, window, n) for dispersion, window in found)
    if 2 * in_order.size > n:
        # Most rows have a date of their own, so the index is that of the series as it is given,
        # which other programs report too. No interval depends on it.
        times = np.flatnonzero(series > threshold)
    return Clustering(intervals_estimate(times), max(found)[0] if clustered else 1.0)


def _starts_of_dates(dates: Dates) -> Ints | None:
    """Where each date's rows start, and where the last end; None if no date is shared."""
    is_new = dates[1:] != dates[:-1]
    return None if is_new.all() else np.flatnonzero(np.r_[True, is_new, True])


def _times(is_large: Bools, starts: Ints | None) -> Ints:
    """The positions of the large values, which are spread at random within a shared date.

    Only their number on each date counts, so the order of that date's rows does not matter.
    """
    times = np.flatnonzero(is_large)
    if starts is None:
        return times
    date = np.searchsorted(starts, times, side="right") - 1
    first, after = np.searchsorted(date, date), np.searchsorted(date, date, side="right")
    others = starts[date + 1] - starts[date] - (after - first)
    # Draw how many of its date's other rows come before each; the earlier large ones do too.
    drawn = np.sort(starts[date] + np.random.default_rng(0).integers(others + 1))
    placed: Ints = drawn + np.arange(times.size) - first
    return placed


def _sorted_by_size(series: Floats, median: float) -> bool:
    """Whether the rows are sorted, as a whole or within groups such as years.

    A river in recession also falls on most days. But where sorted rows turn back, a new group
    starts at the other end of the range, whereas most of a river's rises are small.
    """
    before, after = series[:-1], series[1:]
    rarer, commoner = sorted((after > before, after < before), key=np.count_nonzero)
    turns = np.count_nonzero(rarer)
    share = turns / (turns + np.count_nonzero(commoner))
    if not 0.02 < share < 0.3:
        return bool(share <= 0.02)
    ends = np.sort([before[rarer], after[rarer]], axis=0)
    return bool(np.mean((ends[0] <= median) & (ends[1] > median)) > 0.7)


def _dispersion(times: Ints, n: int, window: int) -> float:
    """The variance of the number of exceedances in a sliding window, over the binomial one.

    The same factor multiplies the variance of Hill's estimate and of a high sample quantile:
    Drees (2003), "Extreme quantile estimation for dependent data, with applications to finance".
    """
    # On a circle, two times that are d apart share (window - d) windows.
    circle = np.concatenate([times, times + n])
    totals = np.append(0, np.cumsum(circle))
    starts, stops = np.arange(1, times.size + 1), np.searchsorted(circle, times + window)
    shared = np.sum((stops - starts) * (times + window) - (totals[stops] - totals[starts]))
    rate = times.size / n
    variance = (times.size * window + 2 * float(shared)) / n - (rate * window) ** 2
    return variance / (window * rate * (1 - rate) * (n - window) / (n - 1))


def _is_significant(dispersion: float, window: int, n: int) -> bool:
    # The cube root makes a variance estimate nearly normal.
    excess = 3 * (math.cbrt(dispersion) - 1)
    return dispersion > _MATERIAL and excess > _SIGNIFICANT * math.sqrt(4 * window / (3 * n))


def intervals_estimate(times: Ints) -> float:
    """The extremal index, from the times between exceedances.

    This is the intervals estimator of Ferro and Segers (2003), "Inference for clusters of extreme
    values".
    """
    gaps = np.diff(times).astype(np.float64)
    if gaps.max() <= 2:
        # One unbroken cluster, for which their formula gives 1.
        return 1 / times.size
    return min(1.0, float(2 * np.mean(gaps - 1) ** 2 / np.mean((gaps - 1) * (gaps - 2))))
