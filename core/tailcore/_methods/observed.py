"""From a Sample to the observations of a likelihood, with their covariates."""

import numpy as np

from tailcore._base.arrays import Bools, Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import Message
from tailcore._data.covariates import YEAR, Covariates, Watched, watched_cells
from tailcore._data.sample import Sample
from tailcore._likelihood.observations import Observations, Points, points
from tailcore._transforms.history import history_of, years_of_values

_FEWEST_EXACT = 5


def covariates_of(sample: Sample, rows: Ints | slice = slice(None)) -> Covariates:
    """Those of the sample, or else the year."""
    years = years_of_values(sample)
    if sample.covariates:
        columns = dict(sample.covariates)
    elif years is not None:
        columns = {YEAR: years.astype(np.float64)}
    else:
        raise InputError(
            Message(
                "A trend needs the year of every value, or a covariate; date them all, or name a "
                "column ({setting[covariates]})."
            )
        )
    table = np.column_stack(list(columns.values()))
    return Covariates(tuple(columns), table[rows], None if years is None else years[rows])


def observations_of(
    sample: Sample, rows: Ints, censored: Bools | None, covariates: Covariates | None
) -> Observations:
    """Of those rows, and of the years that stayed below a historic threshold.

    `censored` is for all the rows, and `covariates` for the chosen ones.
    """
    values = sample.values[rows]
    is_censored = np.zeros(rows.size, np.bool_) if censored is None else censored[rows]
    high = np.full(rows.size, np.nan) if sample.high is None else sample.high[rows]
    table = np.empty((rows.size, 0)) if covariates is None else covariates.rows
    is_range = ~np.isnan(high) & ~is_censored
    is_exact = ~is_range & ~is_censored
    if np.count_nonzero(is_exact) < _FEWEST_EXACT or np.ptp(values[is_exact]) == 0:
        raise InputError(
            "All or nearly all of the values are censored, capped or ranges, so nothing shows how "
            "large they become; check which ones are marked."
        )
    quiet = _quiet_years(sample, covariates)
    weights = np.append(np.ones(np.count_nonzero(is_range)), quiet.weights)
    ranges = np.vstack([table[is_range], quiet.covariates])
    lows = np.append(values[is_range], np.full(quiet.values.size, -np.inf))
    return Observations(
        exact=points(values[is_exact], None, table[is_exact]),
        at_least=points(values[is_censored], None, table[is_censored]),
        range_lows=Points(lows, weights, ranges),
        range_highs=Points(np.append(high[is_range], quiet.values), weights, ranges),
    )


def _quiet_years(sample: Sample, covariates: Covariates | None) -> Points:
    """The thresholds that unlisted years stayed below."""
    history = history_of(sample)
    if covariates is None:
        thresholds, counts = np.unique(history.quiet_thresholds, return_counts=True)
        return points(thresholds, counts.astype(np.float64))
    years = history.quiet_years.astype(np.float64)
    if years.size and covariates.names != (YEAR,):
        raise InputError(
            "The historic years that have no flood listed have no covariates either; put the trend "
            "on the year alone, or leave the historic periods out."
        )
    return points(history.quiet_thresholds, None, years[:, None].repeat(len(covariates.names), 1))


def time_watched(sample: Sample, threshold: float) -> Points:
    """The threshold, over all the time in which a value could have passed it.

    Among plain values, each stands for an equal share of the time. Without dates, that is a year.
    """
    watched: Watched | None = sample._origin.watched
    if not sample._origin.kind.has_threshold:
        names, rows, _ = covariates_of(sample)
        years = np.full(sample.n, 1 / (sample.per_year or 1))
        watched = watched_cells(years, dict(zip(names, rows.T, strict=True)))
    if watched is None:
        raise InputError("These peaks were taken by an earlier version; take them again.")
    cells = np.column_stack(list(watched.covariates.values()))
    return Points(np.full(len(cells), threshold), np.array(watched.years), cells)
