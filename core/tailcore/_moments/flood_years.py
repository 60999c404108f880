"""What is known of each year's flood, and how Bulletin 17C reads it."""

from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Bools, Floats
from tailcore._base.errors import InputError
from tailcore._moments.expected_moments import Observations
from tailcore._moments.moment_errors import Censoring


class FloodYears(NamedTuple):
    """A row for each listed year, or for each run of unlisted years.

    The flood lies between `low` and `high`, which are equal for an exact peak, and both 0 for a
    zero flow. `low` is 0 for "below high", and `high` is infinite for a lower bound. `threshold` is
    the perception threshold, 0 in an ordinary gauged year. `counts` is the number of years in the
    row. Unlisted years lie between 0 and their threshold.
    """

    low: Floats
    high: Floats
    threshold: Floats
    counts: Floats
    is_listed: Bools

    @property
    def is_exact(self) -> Bools:
        is_exact: Bools = self.low == self.high
        return is_exact

    def each_year(self, by_row: Floats, chosen: Bools) -> Floats:
        """The chosen rows' entries, once for each of their years."""
        return np.repeat(by_row[chosen], self.counts[chosen].astype(np.int64))


def checked_years(years: FloodYears) -> FloodYears:
    """The rows that say something about their floods, in one order whatever order they came in."""
    low, high, threshold, counts = (np.asarray(column, dtype=float) for column in years[:4])
    is_listed = np.asarray(years.is_listed, dtype=bool)
    low, high = np.where(is_listed, low, 0), np.where(is_listed, high, threshold)
    if np.any(np.array([low, high, threshold]) < 0):
        raise InputError(
            "Bulletin 17C takes logarithms, and some flows or thresholds are negative; "
            "correct them, or use a GEV method."
        )
    if not np.all(np.isfinite(low) & (low <= high) & (threshold >= 0)):
        raise InputError(
            "A flow or threshold is not a number, or a range ends below its start; correct it, "
            "or leave that year out."
        )
    # A gap in the record is a year with no threshold to lie under, or with an infinite one.
    is_known = (counts > 0) & ((low > 0) | np.isfinite(high)) & (is_listed | (high > 0))
    # A flood that was measured under its period's threshold shows that it did not hold that year.
    threshold = np.where((high < threshold) & ((low > 0) | (high == 0)), 0, threshold)
    rows = np.lexsort((counts, threshold, high, low))
    rows = rows[is_known[rows]]
    return _with_unreached_gauges(
        FloodYears(low[rows], high[rows], threshold[rows], counts[rows], is_listed[rows])
    )


def _with_unreached_gauges(years: FloodYears) -> FloodYears:
    """Read a gauged peak that equals its threshold as "below the threshold".

    For a year in which the water never reached a crest-stage gauge, USGS lists the least flow that
    the gauge can record. A historical flood at its threshold stays exact, since such a threshold is
    often taken from the flood.
    """
    is_unreached = (years.high == years.threshold) & (years.threshold <= _gauge_base(years))
    return years._replace(low=np.where(is_unreached & years.is_exact, 0, years.low))


def gauged_peaks(years: FloodYears) -> Floats:
    """The sample for the Grubbs-Beck test, which leaves out floods known only for being large.

    As in PeakFQ it has the gauged years' exact peaks, and the upper bounds that none of those is
    below. A year counts as gauged if its threshold is at most the gauge base.
    """
    is_gauged = years.threshold <= _gauge_base(years)
    exact = years.each_year(years.low, is_gauged & years.is_exact)
    is_smallest = is_gauged & ~years.is_exact & (years.high <= exact.min(initial=np.inf))
    return np.append(years.each_year(years.high, is_smallest), exact) if exact.size else exact


def _gauge_base(years: FloodYears) -> float:
    """The highest threshold that is reached in most of the years that would have shown it.

    Most floods reach a crest-stage gauge, and few reach a historical period's threshold.
    """
    for threshold in np.unique(years.threshold)[::-1]:
        watched = years.counts * (years.threshold <= threshold)
        if 2 * watched[years.low >= threshold].sum() > watched.sum():
            return float(threshold)
    return 0.0


def censored_below(years: FloodYears, threshold: float) -> FloodYears:
    """The record in which a flood under the low-outlier threshold is known only to be under it."""
    is_low = years.high < threshold
    return years._replace(
        low=np.where(is_low, 0, years.low),
        high=np.where(is_low, threshold, years.high),
        threshold=np.maximum(years.threshold, threshold),
    )


def log_observations(years: FloodYears) -> Observations:
    ranges = ~years.is_exact
    exact = years.each_year(years.low, years.is_exact)
    return Observations(
        np.log(exact), np.log(years.low[ranges]), np.log(years.high[ranges]), years.counts[ranges]
    )


def log_censoring(years: FloodYears) -> Censoring:
    """What each year could not have measured. As in PeakFQ, a range counts as a measurement.

    That is all under its threshold, and all over a ceiling if some floods have only lower bounds.
    The share of years with each ceiling is Kaplan and Meier's estimate, among the floods with the
    same threshold: "Nonparametric estimation from incomplete observations".
    """
    floors = np.where(years.low == 0, np.maximum(years.high, years.threshold), years.threshold)
    is_open = np.isinf(years.high)
    hidden = []
    for floor in np.unique(floors):
        counts = years.counts * (floors == floor)
        left = counts.sum()
        if floor > 0:
            hidden.append((0, floor, left))
        for ceiling in np.unique(years.low[is_open & (counts > 0)]):
            share = (
                counts[is_open & (years.low == ceiling)].sum() / counts[years.low >= ceiling].sum()
            )
            hidden.append((max(ceiling, floor), np.inf, left * share))
            left *= 1 - share
    low, high, counts = np.reshape(hidden, (-1, 3)).T
    return Censoring(np.log(low), np.log(high), counts, float(years.counts.sum()))
