"""A record with historic floods, year by year: what was listed, and what would have been."""

import math
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.messages import Caution, Remedy, SettingName
from tailcore._data.dates import date_text, time_observed
from tailcore._data.history import thresholds_in, unlisted_years
from tailcore._data.sample import Sample
from tailcore._transforms.years import years_of


class History(NamedTuple):
    """Attributes
    ----------
    thresholds : ndarray
        The perception threshold of each value's year; minus infinity if the gauge ran.
    quiet_years, quiet_thresholds : ndarray
        The years of the historic periods that have no value, and the threshold of each.
    """

    thresholds: Floats
    quiet_years: Ints
    quiet_thresholds: Floats


def years_of_values(sample: Sample) -> Ints | None:
    """None unless every value has a date."""
    if sample.dates is None or np.isnat(sample.dates[-1]):
        return None
    return years_of(sample.dates, sample._origin.year_start or 1)


def history_of(sample: Sample) -> History:
    periods = sample._origin.historic
    years = years_of_values(sample) if periods else None
    if years is None:
        return History(np.full(sample.n, -np.inf), np.empty(0, np.int64), np.empty(0))
    quiet = unlisted_years(periods, years)
    return History(thresholds_in(periods, years), quiet, thresholds_in(periods, quiet))


def doubts_about_history(series: Sample) -> tuple[Caution, ...]:
    """Warn of great floods from before a record of annual values, unless a period holds them.

    The period that is offered starts one mean gap before the first flood, because a period that
    starts with a flood makes floods seem more frequent than they are.
    """
    if series.dates is None:
        return ()
    periods = series._origin.historic
    is_gauged = np.isinf(thresholds_in(periods, years_of(series.dates, 1)))
    values, dates = series.values[is_gauged], series.dates[is_gauged]
    time = time_observed(dates, values) if periods else series._time
    if not any(each.code == "historic_values" for each in time.warnings):
        return ()
    early = time.record.start
    years = years_of(dates[: early + 1], 1)
    first = max(years[0] - math.ceil((years[-1] - years[0]) / early) + 1, 1)
    least = float(values[:early].min())
    typed = f"{first}-{years[-1] - 1}:{least:.15g}"
    remedy = None if periods else Remedy("Use as historic floods", "historic", typed)
    wording = (
        "The first {count} from before the record starts on {start}, and far larger than most, so "
        "probably picked for size. Taken as ordinary years, they make the levels too high. State "
        "the years in which every flood above some size would have been noted. By these floods "
        "alone that is {period}; correct it from what you know of the site."
    )
    return (
        Caution(
            "historic_values",
            wording,
            remedy,
            count="value is" if early == 1 else f"{early} values are",
            start=date_text(dates[early]),
            period=SettingName("historic", typed),
        ),
    )


def exceedance_positions(sample: Sample, sizes: Floats) -> Floats:
    """The plotting position of each value: its chance of being exceeded, by its rank in `sizes`.

    Without history that is rank/(n + 1). With it, the chance of passing each threshold comes from
    the years in which that could have been seen, and the floods between two thresholds are spread
    evenly between their chances: Hirsch and Stedinger, "Plotting positions for historical floods
    and their precision".
    """
    history, positions = history_of(sample), np.empty(sample.n)
    ceiling, chance_above = np.inf, 0.0
    for threshold in np.unique([-np.inf, *history.thresholds, *history.quiet_thresholds])[::-1]:
        in_band = (threshold <= sizes) & (sizes < ceiling)
        could_be_seen = (history.thresholds <= threshold) & (sizes < ceiling)
        years = np.count_nonzero(could_be_seen) + np.sum(history.quiet_thresholds <= threshold)
        share = np.count_nonzero(in_band & could_be_seen) / years if years else 1.0
        width = (1 - chance_above) * share
        rows = np.flatnonzero(in_band)[np.argsort(-sizes[in_band], kind="stable")]
        positions[rows] = chance_above + width * np.arange(1, rows.size + 1) / (rows.size + 1)
        ceiling, chance_above = threshold, chance_above + width
    return positions
