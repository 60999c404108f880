"""Whether the values are lognormal, which over any real range passes for a power law."""

import math
from statistics import NormalDist

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._data.bins import Bins, bin_local_index, can_be_binned
from tailcore._data.ordered import Ordered

# No smaller sample can tell the two apart.
_FEWEST_VALUES = 300
# Real data is at best nearly lognormal, so each bin may be off by this share.
_LEEWAY = 0.03
# In standard errors of the misfit.
_REJECTED = 2.5
# How much better it must fit than the log-logistic, the power law whose body is most like it.
_CLEAR_LEAD = 12


def looks_lognormal(sample: Ordered) -> bool:
    return sample.remember("lognormal", lambda: _measure(sample))


def _measure(sample: Ordered) -> bool:
    if not can_be_binned(sample, _FEWEST_VALUES):
        return False
    bins, normal = bin_local_index(sample), NormalDist()
    t = bins.centres / (sample.m + 1)
    misfit = _misfit(bins, t / [normal.pdf(normal.inv_cdf(each)) for each in t])
    freedom = t.size - 1
    fits = misfit < freedom + _REJECTED * math.sqrt(2 * freedom)
    return fits and misfit + _CLEAR_LEAD < _misfit(bins, 1 / (1 - t))


def _misfit(bins: Bins, local_index: Floats) -> float:
    """Chi-squared against the best multiple of that local index."""
    weights = 1 / (bins.variance + _LEEWAY**2)
    residuals = bins.log_index - np.log(local_index)
    return float(weights @ (residuals - np.average(residuals, weights=weights)) ** 2)
