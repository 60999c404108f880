"""Log-Pearson III for records with historical floods, ranges, gaps and low outliers.

England, Cohn, Faber, Stedinger, Thomas, Veilleux, Kiang and Mason, "Guidelines for determining
flood flow frequency", Bulletin 17C. Moments are of natural logarithms until they are reported.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band, Estimate
from tailcore._base.messages import Message
from tailcore._moments.bootstrap import Parameters
from tailcore._moments.expected_moments import (
    NO_REGIONAL_SKEW,
    Moments,
    Observations,
    RegionalSkew,
    expected_moments,
)
from tailcore._moments.flood_years import (
    FloodYears,
    censored_below,
    checked_years,
    gauged_peaks,
    log_censoring,
    log_observations,
)
from tailcore._moments.low_outliers import multiple_grubbs_beck
from tailcore._moments.moment_errors import (
    censored_skew_mse,
    complete_skew_mse,
    confidence_limits,
    covariance,
)
from tailcore._moments.mostly_dry import FEWEST_WET
from tailcore._moments.pearson import frequency_factor, gamma_of

__all__ = ["Bulletin17cFit", "FloodYears", "by_expected_moments"]

# The limits are tabled at these normal scores, which span the chances that a float can hold.
_SCORES = np.concatenate([np.arange(-8, -4, 0.5), np.arange(-40, 60) / 10, np.arange(6, 38.0)])
_LARGEST_REGIONAL_SKEW = 3

Limits = Callable[[Callable[[Moments], Floats]], tuple[Floats, Floats]]


@dataclass(frozen=True)
class Bulletin17cFit:
    """`log_levels` is a table of the logs of ascending flows, with their limits.

    `station_skew` is the skew without the regional one. `low_outlier_count` years lie under
    `low_outlier_threshold`, and both are 0 if there are none.
    """

    moments: Moments
    log_levels: Band
    gamma: Estimate
    parameters: dict[str, Estimate]
    station_skew: float
    station_skew_mse: float
    low_outlier_threshold: float
    low_outlier_count: int

    @quietly
    def levels(self, p: Floats) -> Band:
        """The flows that are exceeded with annual chance p."""
        mean, deviation, skew = self.moments
        logs, table = mean + deviation * frequency_factor(np.array(skew), p), self.log_levels
        low, high = (np.interp(logs, table.value, limit) for limit in (table.low, table.high))
        return Band(np.exp(logs), np.exp(np.fmin(low, logs)), np.exp(np.fmax(high, logs)))


@quietly
def by_expected_moments(
    years: FloodYears,
    *,
    low_outliers: str | float,
    regional_skew: float | None,
    regional_skew_mse: float | None,
    confidence: float,
) -> Bulletin17cFit:
    """Censor the low outliers, fit the station's moments, and fit again with the regional skew.

    `low_outliers` is "test" for the multiple Grubbs-Beck test, "none", or the flow that they are
    under. The two skews are weighted by the inverses of their mean squared errors.
    """
    _check_regional_skew(regional_skew, regional_skew_mse)
    years = checked_years(years)
    threshold = _low_outlier_threshold(years, low_outliers)
    count = int(years.counts[years.high < threshold].sum())
    threshold = threshold if count else 0.0
    years = censored_below(years, threshold)
    seen, censoring = log_observations(years), log_censoring(years)
    _check_exact_peaks(seen, count)

    fit = station = expected_moments(seen)
    # The test's threshold is chosen by the sample, and first-order theory, which takes it as fixed,
    # would overstate the error. PeakFQ then falls back on the formula for complete records.
    if count and low_outliers == "test":
        station_mse = complete_skew_mse(station.skew, censoring.years)
    else:
        station_mse = censored_skew_mse(station, censoring)
    regional = NO_REGIONAL_SKEW
    if regional_skew is not None and regional_skew_mse is not None:
        weight = station_mse / (station_mse + regional_skew_mse)
        regional = RegionalSkew(regional_skew, regional_skew_mse, weight)
        fit = expected_moments(seen, regional)

    covariance_at = cache(partial(covariance, censoring=censoring, regional=regional))
    limits = partial(confidence_limits, fit=fit, covariance_at=covariance_at, confidence=confidence)
    parameters, gamma = _parameters_and_gamma(fit, limits)
    table = _tabled_log_levels(fit, limits)
    return Bulletin17cFit(
        fit, table, gamma, parameters, station.skew, station_mse, threshold, count
    )


def _tabled_log_levels(fit: Moments, limits: Limits) -> Band:
    from scipy.special import ndtr

    factors = cache(lambda skew: frequency_factor(np.array(skew), ndtr(-_SCORES)))

    def log_levels(at: Moments) -> Floats:
        logs: Floats = at.mean + at.deviation * factors(round(at.skew, 12))
        return logs

    # Infinite limits could not be interpolated, and these are 0 and infinity as flows.
    low, high = (np.clip(limit, -1e6, 1e6) for limit in limits(log_levels))
    return Band(np.maximum.accumulate(log_levels(fit)), _ascending(low), _ascending(high))


def _ascending(limits: Floats) -> Floats:
    """Going outward from the median, a limit that would turn back is held level, as in PeakFQ."""
    below, above = np.split(limits, [np.searchsorted(_SCORES, 0)])
    falling = np.minimum.accumulate(np.append(above[0], below[::-1]))
    return np.concatenate([falling[:0:-1], np.maximum.accumulate(above)])


def _parameters_and_gamma(fit: Moments, limits: Limits) -> tuple[dict[str, Estimate], Estimate]:
    def figures(at: Moments) -> Floats:
        return np.array([*at, at.deviation * at.skew / 2])

    means, deviations, skews, slopes = np.array([figures(fit), *limits(figures)]).T
    parameters = {
        "log10_mean": Estimate(*(means / math.log(10)).tolist()),
        "log10_sd": Estimate(*(np.maximum(deviations, 0) / math.log(10)).tolist()),
        "skew": Estimate(*skews.tolist()),
    }
    # γ has a corner at a skew of 0, so each of its limits comes from the formula on its own side.
    gammas = gamma_of(Parameters(means, np.full(3, fit.deviation), skews))
    gammas[1:] = np.where(skews > 0, np.maximum(slopes, 0), gammas)[1:]
    return parameters, Estimate(*gammas.tolist())


def _low_outlier_threshold(years: FloodYears, low_outliers: str | float) -> float:
    has_zeros = np.any(years.high == 0)
    if low_outliers == "test":
        threshold = multiple_grubbs_beck(gauged_peaks(years)).threshold
        if has_zeros and not threshold:
            # Every gauged year was dry.
            return float(years.high[years.high > 0].min(initial=np.inf))
        return threshold
    amount = 0.0 if low_outliers == "none" else low_outliers
    if isinstance(amount, str) or not 0 <= amount < math.inf:
        raise InputError(
            Message(
                "{setting[low_outliers]} cannot be {given}; give test, none, or the flow that low "
                "outliers are under.",
                given=str(low_outliers),
            )
        )
    if has_zeros and not amount:
        raise InputError(
            Message(
                "Zero flows have no logarithm, so they must count as low outliers; use "
                "{setting[low_outliers=test]}, or give the flow that low outliers are under."
            )
        )
    return float(amount)


def _check_exact_peaks(seen: Observations, low_outlier_count: int) -> None:
    if seen.exact.size >= FEWEST_WET and np.ptp(seen.exact) > 1e-9:
        return
    wording = "Bulletin 17C needs {fewest} exact peaks that are not all equal, and there are {size}"
    if seen.exact.size >= FEWEST_WET:
        wording += ", all equal"
    if low_outlier_count:
        wording += " above the low outliers; use a longer record, or a lower flow as "
        wording += "{setting[low_outliers]}."
    else:
        wording += "; use a longer record."
    raise InputError(Message(wording, fewest=str(FEWEST_WET), size=str(seen.exact.size)))


def _check_regional_skew(skew: float | None, mse: float | None) -> None:
    if skew is None and mse is None:
        return
    if mse is None:
        wording = (
            "A regional skew is weighted by its mean squared error; give "
            "{setting[regional_skew_mse]} from the same regional study."
        )
    elif skew is None:
        wording = (
            "{setting[regional_skew_mse]} is the error of a regional skew, and there is none; give "
            "{setting[regional_skew]} too, or neither."
        )
    elif not abs(skew) <= _LARGEST_REGIONAL_SKEW:
        wording = (
            "{setting[regional_skew]} must lie between -{largest} and {largest}; give the skew of "
            "the logarithms of the flows."
        )
    elif not 0 <= mse < math.inf:
        wording = (
            "{setting[regional_skew_mse]} must be a finite number, 0 or more; give the square of "
            "the regional skew's standard error."
        )
    else:
        return
    raise InputError(Message(wording, largest=str(_LARGEST_REGIONAL_SKEW)))
