"""Calendar and water years: which year a date is in, and how much of each was observed."""

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.options import as_number
from tailcore._data.dates import YEAR_SECONDS, Dates
from tailcore._transforms.record import DAY, Record

MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
# A series is regular if this share of its steps is the usual one: weekdays have 80%.
_REGULAR = 0.7
# Among dates that fall at random, a gap of this many mean gaps means that nobody was looking.
_OUTAGE = 15
# Records of annual peaks repeat the odd year, through a misprint or a flood at the year's end.
_REPEATED = 0.05
_FEWEST_SHIFTED = 30
# A gauge is seasonal if it is closed for at least so many of the same days in most years.
_SHORTEST_CLOSURE, _FEWEST_SEASONS = 30, 3
_DAYS_A_YEAR = 365


def month_number(month: object) -> int:
    number, text = as_number(month), str(month).strip().lower()
    if number in range(1, 13):
        return int(number)
    for number, name in enumerate(MONTHS, 1):
        if len(text) >= 3 and name.lower().startswith(text):
            return number
    raise InputError(
        f"The year must start in a month, from 1 to 12 or by name such as October, not {month!r}."
    )


def years_of(dates: Dates, start: int) -> Ints:
    """Named for the calendar year in which they end."""
    return (dates.astype("datetime64[M]").astype(np.int64) + (13 - start) % 12) // 12 + 1970


def has_one_a_year(dates: Dates) -> bool:
    """Whether the years, from some month, follow each other with one value each."""
    span = (dates[-1] - dates[0]).astype(np.int64) / YEAR_SECONDS
    if not 2 <= dates.size <= (span + 2) / (1 - _REPEATED):
        return False
    for start in range(1, 13):
        steps = np.diff(years_of(dates, start))
        # Every other year is the usual way to split a record in two.
        regular = max(np.mean(steps == 1), np.mean(steps == 2)) >= _REGULAR
        if regular and np.mean(steps == 0) <= _REPEATED:
            return True
    return _are_water_years(dates)


def _are_water_years(dates: Dates) -> bool:
    """Whether these are the calendar years of water years' peaks: each its own or the one before.

    Years that fall at random can pass for that, unless there are many.
    """
    if dates.size < _FEWEST_SHIFTED or (dates != dates.astype("datetime64[Y]")).any():
        return False
    years, places = years_of(dates, 1), np.arange(dates.size)
    earliest = np.maximum.accumulate(years - places) + places
    return bool((earliest <= years + 1).all() and np.mean(np.diff(earliest) == 1) >= 0.9)


def open_season(record: Record) -> Bools | None:
    """For each day of the calendar, whether a seasonal gauge is open; None for other gauges."""
    days = np.unique(record.dates.astype("datetime64[D]"))
    if days.size < _DAYS_A_YEAR or np.mean(np.diff(days).astype(np.int64) == 1) < _REGULAR:
        return None
    years_open = np.bincount(_day_of_year(days), minlength=_DAYS_A_YEAR)
    # The last day also holds leap years' extra one, so the busiest day is no guide.
    usual = np.quantile(years_open, 0.9)
    season: Bools = years_open > usual / 2
    is_seasonal = usual >= _FEWEST_SEASONS and np.count_nonzero(~season) >= _SHORTEST_CLOSURE
    return season if is_seasonal else None


def _day_of_year(days: Dates) -> Ints:
    """From 0 to 364."""
    since_new_year: Ints = (days - days.astype("datetime64[Y]")).astype(np.int64)
    return np.minimum(since_new_year, _DAYS_A_YEAR - 1)


def shares_observed(record: Record, years: Ints, start: int) -> Floats:
    """Of each of those years, or of its open season."""
    months = (years - 1970) * 12 - (13 - start) % 12
    opens, closes = (
        (months + later).astype("datetime64[M]").astype("datetime64[s]").astype(np.int64)
        for later in (0, 12)
    )
    days = np.unique(record.times // DAY)
    season = open_season(record)
    gaps = np.diff(days)
    step = float(np.median(gaps)) if gaps.size else 1.0
    if not gaps.size or np.mean(np.abs(gaps - step) <= 0.15 * step) >= _REGULAR:
        if season is not None:
            days = days[season[_day_of_year(days.astype("datetime64[D]"))]]
        lengths = (closes - opens) / DAY if season is None else np.count_nonzero(season)
        counts = np.searchsorted(days, closes // DAY) - np.searchsorted(days, opens // DAY)
        weekdays_only = step == 1 and np.is_busday(days.astype("datetime64[D]")).all()
        shares: Floats = counts * step / lengths * (7 / 5 if weekdays_only else 1)
        return shares.clip(max=1)
    watched = np.append(0, np.cumsum(np.where(gaps > _OUTAGE * gaps.mean(), 0, gaps)))
    before, after = (np.interp(edge / DAY, days, watched) for edge in (opens, closes))
    spanned: Floats = (after - before + gaps.mean()) * DAY / (closes - opens)
    return np.minimum(spanned, 1)
