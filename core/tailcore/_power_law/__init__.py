"""The method `power_law`: a Bayesian average over the ways a tail can approach its power law.

`centre` finds the origin, `shapes` is the prior on the binned local index, `posterior` the average,
and `curve` turns it into quantiles. Stored work relies on its numbers, so they never change.
"""

import math

import numpy as np

from tailcore._base.intervals import Estimate, critical_value
from tailcore._checks import fit_warnings
from tailcore._data.bins import Bins, bin_local_index
from tailcore._data.centre import centre_two_sided
from tailcore._data.clustering import clustering
from tailcore._data.levels import require_positives
from tailcore._data.sample import Sample
from tailcore._method import Fitted, Method, Request
from tailcore._power_law.posterior import posterior
from tailcore._tails.piecewise import Curve, integrate_local_index

FEWEST_POSITIVES = 8
# The widths in ln p of the curve's pieces above the first bin's lower edge.
_OUTER_WIDTHS = np.array([0.6, 0.6, 0.6, 0.8, 1.0, 1.4, 2.0, 3.0, 5.0, 10.0])


def _fit(sample: Sample, request: Request) -> Fitted:
    """Bin the local index, average the shapes, and integrate upwards from a threshold."""
    require_positives(sample._ordered, FEWEST_POSITIVES, "for an automatic answer")
    centre, ordered = centre_two_sided(sample._ordered, FEWEST_POSITIVES)
    z = critical_value(request.confidence)
    inflation = clustering(sample).variance_inflation
    bins = bin_local_index(ordered)
    outer = bins.edges[1] * np.exp(_OUTER_WIDTHS / 2 - np.cumsum(_OUTER_WIDTHS))
    mean, covariance, rho, beta = posterior(bins, ordered.m, outer, inflation)
    gammas = np.exp(mean[0] + z * math.sqrt(covariance[0, 0]) * np.array([0, -1, 1]))

    used = _bins_above_threshold(bins, ordered.m, covariance[0, 0] / inflation)
    k = int(bins.edges[used])
    # From the threshold outwards: the bins but the first, which the outer pieces divide.
    pieces = np.concatenate([outer.size + np.arange(used, 1, -1), 1 + np.arange(outer.size)])
    widths = np.concatenate([-np.diff(np.log(bins.edges[used:0:-1])), _OUTER_WIDTHS])
    knots = np.append(0, np.cumsum(widths))
    threshold_error = math.exp(mean[pieces[0]]) * math.sqrt(inflation * (1 / k - 1 / sample.n))
    heights = integrate_local_index(
        widths, mean[pieces], covariance[np.ix_(pieces, pieces)], threshold_error, z
    )
    slopes = np.column_stack([np.diff(heights) / widths, gammas])
    curve = Curve(k / sample.n, centre, float(ordered.values[k]), knots, heights, slopes)
    gamma = Estimate(*gammas.tolist())
    return Fitted(
        gamma,
        k,
        curve,
        "calibrated",
        fit_warnings(sample, None, k, gamma, centred=centre != 0),
        tuning={"centre": centre} if centre else {},
        rho=rho,
        beta=beta,
        variance_inflation=inflation,
    )


def _bins_above_threshold(bins: Bins, m: int, log_gamma_variance: float) -> int:
    """Hill's estimate would be as precise at k = 1/variance.

    At twice that k the threshold's own noise adds little to a quantile's. It stays within the
    upper half of the positive values, since the sample itself answers well enough below.
    """
    wanted = int(np.searchsorted(bins.edges, 2 / log_gamma_variance))
    upper_half = int(np.searchsorted(bins.edges, m / 2, side="right")) - 1
    return max(min(wanted, upper_half), 1)


POWER_LAW = Method(
    "power_law",
    "Automatic power law",
    "The tailgui manual, The automatic method (docs/auto.md)",
    "Chooses k itself and allows for bias, but assumes that the tail ends in a power law.",
    _fit=_fit,
    _published=False,
    _stand_ins=("corrected_hill", "port_ml"),
)
