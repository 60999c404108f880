"""Annual maxima and minima."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, Remedy
from tailcore._base.options import as_number, quoted
from tailcore._data.dates import date_text
from tailcore._data.gaps import is_steady
from tailcore._data.history import thresholds_in
from tailcore._data.kinds import ANNUAL_MAXIMA, ANNUAL_MINIMA, SampleKind
from tailcore._data.origin import SampleOrigin
from tailcore._data.sample import FEWEST_VALUES, Sample
from tailcore._transforms.history import doubts_about_history
from tailcore._transforms.record import Record, is_thinned, largest_in_groups, record_of
from tailcore._transforms.years import (
    MONTHS,
    has_one_a_year,
    month_number,
    open_season,
    shares_observed,
    years_of,
)

LEAST_COVERAGE, _WHOLE = 0.85, 0.97
# A year that is left out matters if it would rank in this share of the years.
_EXTREME_SHARE = 0.25
_MANY_EMPTY = 0.1


def annual_maxima(
    x: ArrayLike | Sample, year_start: int | str = 1, least_coverage: float = LEAST_COVERAGE
) -> Sample:
    """The largest value of each complete year.

    Incomplete years are left out and listed, with a warning if one would rank in the top quarter.
    A series with one value a year is kept whole.

    Parameters
    ----------
    x : Sample or pandas.Series
        The series, with its dates.
    year_start : int or str
        The month in which a year starts, by number or name: 10 for the US water year.
    least_coverage : float
        The share of a year that must have been observed. For a gauge that closes for the same
        part of every year, it is a share of the open season.

    Returns
    -------
    Sample
        The maxima, each with the date on which it occurred.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> days = np.arange("1990-10-01", "2020-10-01", dtype="datetime64[D]")
    >>> flows = tailcore.Sample(np.random.default_rng(1).lognormal(size=days.size), days)
    >>> tailcore.annual_maxima(flows, year_start=10).n, tailcore.annual_maxima(flows).n
    (30, 29)
    """
    return _annual(x, ANNUAL_MAXIMA, month_number(year_start), least_coverage)


def annual_minima(
    x: ArrayLike | Sample, year_start: int | str = 4, least_coverage: float = LEAST_COVERAGE
) -> Sample:
    """The smallest value of each complete year, as `annual_maxima` finds the largest.

    The return level of a fit to them is the value that a year's minimum falls below with a chance
    of 1 in `years`.

    Parameters
    ----------
    x : Sample or pandas.Series
        The series, with its dates.
    year_start : int or str
        By default April, so that a northern dry season lies within one year.
    least_coverage : float
        The share of a year that must have been observed.

    Returns
    -------
    Sample

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> days = np.arange("1990-04-01", "2020-04-01", dtype="datetime64[D]")
    >>> flows = tailcore.Sample(np.random.default_rng(1).lognormal(size=days.size), days)
    >>> lows = tailcore.annual_minima(tailcore.over_duration(flows, 7))
    >>> tailcore.fit(lows).return_level(10).value < np.median(lows.values).item()  # the 7Q10
    True
    """
    return _annual(x, ANNUAL_MINIMA, month_number(year_start), least_coverage)


def of_years_kept(series: Sample, origin: SampleOrigin) -> Sample:
    """The extremes of the years that an earlier choice kept, whatever would be kept today."""
    record = record_of(series, origin.kind.noun)
    if origin.year_start is None:
        return record.sample_of(np.arange(record.values.size), origin)
    years, rows = _extreme_rows(record, origin.kind, origin.year_start)
    return record.sample_of(rows[~np.isin(years, origin.years_left_out)], origin)


def one_a_year_note(count: int, kind: SampleKind) -> str:
    return f"There is one value a year, so all {count:,} are taken as {kind.noun}."


def _sizes(record: Record, kind: SampleKind) -> Floats:
    """The values, signed so that the most extreme is the largest."""
    return -record.values if kind.is_low else record.values


def _extreme_rows(record: Record, kind: SampleKind, start: int) -> tuple[Ints, Ints]:
    """The years that have data, and the row of each one's extreme."""
    years, firsts = np.unique(years_of(record.dates, start), return_index=True)
    return years, largest_in_groups(_sizes(record, kind), firsts)


def _annual(x: ArrayLike | Sample, kind: SampleKind, start: int, least_coverage: float) -> Sample:
    least = as_number(least_coverage)
    if not 0 <= least <= 1:
        raise InputError(
            f"least_coverage must be from 0 to 1, such as 0.6, not {quoted(least_coverage)}."
        )
    record = record_of(x, kind.noun)
    if record.source._origin.book is not None:
        wording = (
            "Each of the {noun} stands for its own year, so {setting[period]} and "
            "{setting[exposure]} cannot apply; leave them out."
        )
        raise InputError(Message(wording, noun=kind.noun))
    if kind.is_low:
        record.require_small_values(kind.noun)
        record.require_no_history(kind.noun)
    periods = record.source._origin.historic
    is_gauged = np.isinf(thresholds_in(periods, years_of(record.dates, start))) if periods else None
    gauged = record.dates if is_gauged is None else record.dates[is_gauged]
    if has_one_a_year(record.dates) or (periods and (gauged.size < 2 or has_one_a_year(gauged))):
        return _every_value(record, kind)
    years, rows = _extreme_rows(record, kind, start)
    shares = shares_observed(record, years, start)
    # A historic flood is its year's largest, although nothing else of that year was noted.
    complete = (shares >= least) | np.isfinite(thresholds_in(periods, years))
    if not record.is_list and not complete[1:-1].all():
        # Readings that indexing left out would pass for gaps in the record.
        record.require_small_values("complete years")
    kept = rows[complete]
    _require_something_to_fit(record.values[kept], kind, years.size, least)

    notes = list(_notes_on_years(record, kind, start, kept.size))
    if not complete.all():
        notes.append(_listed(years[~complete], shares[~complete], least))
    between = np.setdiff1d(np.arange(years[0], years[-1]), years)
    if absent := int(np.isinf(thresholds_in(periods, between)).sum()):
        notes.append(f"Years between these that have no data at all: {absent:,}.")
    warnings = _lost_extreme(record, kind, kept, rows[~complete], start, least)
    # Among readings an empty year is an outage, but among events it may be a quiet year.
    many_empty = not kind.is_low and absent > _MANY_EMPTY * years.size
    if many_empty and not is_steady(np.diff(record.times).clip(1)):
        warnings += (_empty_years(absent, years.size + absent),)
    left_out = tuple(years[~complete].tolist())
    return record.events(
        kept, kind, float(kept.size), notes, warnings, year_start=start, years_left_out=left_out
    )


def _every_value(record: Record, kind: SampleKind) -> Sample:
    count, span = record.dates.size, round(record.source._time.years or 0)
    doubts = [_empty_years(span - count, span)] if is_thinned(record.source) else []
    notes = [one_a_year_note(count, kind)]
    doubts += doubts_about_history(record.source)
    return record.events(np.arange(count), kind, float(count), notes, doubts)


def _require_something_to_fit(extremes: Floats, kind: SampleKind, years: int, least: float) -> None:
    if extremes.size < FEWEST_VALUES:
        wording = (
            "There are too few complete years ({count}, of {years} with any data), since a year "
            "needs {least:.0%} of its readings; lower that share ({setting[least_coverage]}), use "
            "a longer record, or count its peaks."
        )
        raise InputError(Message(wording, count=extremes.size, years=years, least=least))
    is_always_dry = kind.is_low and not extremes.any()
    if np.ptp(extremes) == 0 and not is_always_dry:
        raise InputError(
            f"The {kind.noun} are all {extremes[0]:g}, so that is the level for every return "
            "period; there is nothing to fit."
        )


def _notes_on_years(record: Record, kind: SampleKind, start: int, count: int) -> Iterator[str]:
    named = "calendar years"
    if start > 1:
        named = f"years from 1 {MONTHS[start - 1]}, each named for the year in which it ends"
    yield f"There are {count:,} {kind.noun}, of {named}."
    if (season := open_season(record)) is not None:
        yield (
            f"The gauge is open on about {np.count_nonzero(season)} days a year, so a year is "
            f"complete if that season was observed, and the {kind.noun} are those of the season."
        )


def _listed(years: Ints, shares: Floats, least: float) -> str:
    listed = ", ".join(
        f"{year} ({int(100 * share)}%)" for year, share in zip(years, shares, strict=True)
    )
    return f"Years with under {least:.0%} observed are left out: {listed}."


def _empty_years(absent: int, span: int) -> Caution:
    wording = (
        "There is no value in {absent:,} of the {span:,} years, and those are left out. If they "
        "had only small values, as in a list of those above a threshold, the levels are too high; "
        "count every value instead ({setting[events=values]})."
    )
    return Caution("empty_years", wording, absent=absent, span=span)


def _lost_extreme(
    record: Record, kind: SampleKind, kept: Ints, lost: Ints, start: int, least: float
) -> tuple[Caution, ...]:
    """Warn if a year that is left out as incomplete holds one of the most extreme values."""
    if not lost.size:
        return ()
    sizes = _sizes(record, kind)
    row = lost[sizes[lost].argmax()]
    rank = 1 + int(np.count_nonzero(sizes[kept] >= sizes[row]))
    if rank > max(1, _EXTREME_SHARE * (kept.size + 1)):
        return ()
    # Another start would split the dry season, so none is offered for minima.
    better = 0 if kind.is_low else _start_that_keeps(record, int(row), start, least)
    if better:
        advice = f"Start the year in {MONTHS[better - 1]} to keep it."
        remedy = Remedy(f"Start the year in {MONTHS[better - 1]}", "year_start", str(better))
    else:
        (share,) = shares_observed(record, years_of(record.dates[[row]], start), start)
        advice = "Fill in that year if you can, or keep it as it is."
        remedy = Remedy("Keep that year", "least_coverage", f"{int(100 * share)}%")
    return (
        Caution(
            "incomplete_year",
            "An incomplete year that is left out holds {value} ({date}), which would rank {rank} "
            "of {count}, so the levels may be too mild. {advice}",
            remedy,
            value=float(record.values[row]),
            date=date_text(record.dates[row]),
            rank=rank,
            count=kept.size + 1,
            advice=advice,
        ),
    )


def _start_that_keeps(record: Record, row: int, start: int, least: float) -> int:
    """The month from which the record consists of whole years, that row's too; or else 0."""
    month = int(record.dates[0].astype("datetime64[M]").astype(np.int64)) % 12 + 1
    own, last = shares_observed(record, years_of(record.dates[[row, -1]], month), month)
    whole = own >= least and last >= _WHOLE
    return month if month != start and whole else 0
