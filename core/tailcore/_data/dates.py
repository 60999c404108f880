"""Dates as users give them, and the time that they cover."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Remedy
from tailcore._base.storing import stored_as
from tailcore._data import gaps as spacing

Dates = NDArray[np.datetime64]

YEAR_SECONDS = spacing.YEAR
_FIRST_YEAR, _LAST_YEAR = 1, 9999
_NEGLIGIBLE = 0.02  # of the span
_GAPS_NAMED = 4
_QUIET_STEPS = 5  # mean gaps between dates, which chance exceeds once in 150 times
_UNITS = (
    ("year", YEAR_SECONDS),
    ("month", YEAR_SECONDS / 12),
    ("day", spacing.DAY),
    ("hour", 3600),
    ("minute", 60),
    ("second", 1),
)


@stored_as("time observed")
@dataclass(frozen=True)
class TimeObserved:
    """`years` is None where the dates do not settle it."""

    years: float | None
    notes: tuple[str, ...] = ()
    warnings: tuple[Caution, ...] = ()
    # The dated values, without those from before the record.
    record: slice = field(default_factory=lambda: slice(None))
    lost: tuple[tuple[int, float], ...] = ()  # the seconds not observed after values of the record
    are_events: bool = False  # rather than readings, whose number the observer decides
    # Of events: each calendar year, with the share of it that was observed. With a book, `weights`
    # has what each year adds to `years`.
    shares: tuple[tuple[int, float], ...] = ()
    weights: tuple[float, ...] = ()


def dates_in_index(x: object) -> Any:
    """A pandas Series' index if it holds dates, and else None."""
    index = getattr(x, "index", None)
    is_dated = getattr(index, "inferred_type", "") in ("datetime64", "datetime", "date", "period")
    return index if is_dated else None


def as_dates(given: Any) -> Dates:
    """To the second, in local time. Whole numbers are years."""
    given = getattr(given, "array", given)
    if hasattr(given, "to_timestamp"):
        given = given.to_timestamp()
    if getattr(given, "tz", None) is not None:
        given = given.tz_localize(None)
    array = np.ravel(given)
    if array.dtype.kind in "fiu":
        years = array[~np.isnan(array)]
        if ((years < _FIRST_YEAR) | (years > _LAST_YEAR) | (years % 1 != 0)).any():
            raise InputError("The dates are numbers but not years; give dates, or whole years.")
        array = (array - 1970.0).astype("timedelta64[Y]") + np.datetime64("1970", "Y")
    try:
        return array.astype("datetime64[s]", copy=False)
    except (ValueError, TypeError):
        raise InputError(
            "Some of the dates cannot be read; give dates, or text such as 2024-01-31."
        ) from None


def date_text(date: np.datetime64) -> str:
    return str(date.astype("datetime64[s]")).replace("T00:00:00", "").replace("T", " ")


def time_observed(
    dates: Dates, values: Floats | None = None, *, is_truncated: bool = False
) -> TimeObserved:
    """Of dates in ascending order, with the unknown ones last.

    With the `values`, great events from before the record are told from the record itself.
    Where thresholds differ, a high one leaves long gaps, so only a year or more is an outage.
    """
    dated = len(dates) - int(np.count_nonzero(np.isnat(dates)))
    gaps = np.diff(dates[:dated]).view(np.int64)
    early = (
        0 if values is None or dated < 20 else spacing.count_historic_values(gaps, values[:dated])
    )
    found = _of_the_record(dates[early:dated], gaps[early:], YEAR_SECONDS if is_truncated else 0)
    found = replace(found, record=slice(early, dated))
    if found.are_events:
        found = replace(found, shares=_shares_observed(dates[early:dated], found.lost))
    if not early or found.years is None:
        return found
    warning = Caution(
        "historic_values",
        "The first {count} from before the record starts on {start}, and far larger than most, so "
        "probably picked for size. That makes the tail too heavy: keep only the rows from that "
        "date on ({setting[where]}). The rate per year is that of the record.",
        Remedy("Keep only the record", "where", f"date>={date_text(dates[early])}"),
        count="value is" if early == 1 else f"{early} values are",
        start=date_text(dates[early]),
    )
    years = found.years * dated / (dated - early)
    return replace(found, years=years, warnings=(warning, *found.warnings))


def calendar_years(dates: Dates) -> Ints:
    return dates.astype("datetime64[Y]").astype(np.int64) + 1970


def shares_of_years(first: np.datetime64, after: np.datetime64) -> tuple[tuple[int, float], ...]:
    """The calendar years from `first` until just before `after`, with the share of each."""
    years = np.arange(first.astype("datetime64[Y]"), (after - 1).astype("datetime64[Y]") + 2)
    edges = years.astype("datetime64[s]")
    shares = np.diff(np.clip(edges, first, after)) / np.diff(edges)
    return tuple(zip(calendar_years(years).tolist(), shares.tolist(), strict=False))


def _shares_observed(
    dates: Dates, lost: tuple[tuple[int, float], ...]
) -> tuple[tuple[int, float], ...]:
    """The first and last years are whole, unless they lack events for longer than by chance."""
    step = (dates[-1] - dates[0]) // np.count_nonzero(dates[1:] > dates[:-1])
    opens, closes = (dates[[0, -1]].astype("datetime64[Y]") + np.arange(2)).astype("datetime64[s]")
    first = opens if dates[0] - opens <= _QUIET_STEPS * step else dates[0] - step
    after = closes if closes - dates[-1] <= _QUIET_STEPS * step else dates[-1] + step
    shares = dict(shares_of_years(first, after))
    for at, seconds in lost:
        outage = dates[at + 1] - np.timedelta64(int(seconds), "s"), dates[at + 1]
        for year, share in shares_of_years(*outage):
            shares[year] = max(shares[year] - share, 0)
    return tuple(shares.items())


def _of_the_record(dates: Dates, all_gaps: NDArray[np.int64], shortest_outage: int) -> TimeObserved:
    """The span of the dates less their outages, with a note on each thing that was allowed for."""
    after = np.flatnonzero(all_gaps)
    gaps = all_gaps[after]
    if not gaps.size:
        return TimeObserved(None)
    # The last date stands for one more step: the years 1991 to 2000 cover ten years.
    one_more = (len(gaps) + 1) / len(gaps)
    years = float(gaps.sum() / YEAR_SECONDS * one_more)
    if len(gaps) < 10:
        are_readings = len(dates) == len(gaps) + 1 and spacing.is_steady(gaps)
        return TimeObserved(years, are_events=not are_readings)
    if years > 1.03 * len(dates) + 1 and spacing.are_one_a_year(all_gaps):
        note = (
            f"The dates have one value a year, so the {years - len(dates):.0f} years without one "
            "are not counted as time observed."
        )
        skipped = np.flatnonzero(all_gaps > 2 * YEAR_SECONDS).tolist()
        lost_years = tuple((at, float(all_gaps[at] - YEAR_SECONDS)) for at in skipped)
        return TimeObserved(float(len(dates)), (note,), lost=lost_years)

    change = spacing.change_of_step(gaps)
    are_readings = change is not None or (spacing.is_steady(gaps) and len(dates) < 1.1 * len(gaps))
    warnings = [] if change is None else [_step_warning(dates[after[change[0]]], *change[1:])]
    at, lost = spacing.outages(gaps)
    if shortest_outage:
        at, lost = at[lost >= shortest_outage], lost[lost >= shortest_outage]
    if lost.sum() < _NEGLIGIBLE * gaps.sum():
        return TimeObserved(years, (), tuple(warnings), are_events=not are_readings)
    observed = float((gaps.sum() - lost.sum()) / YEAR_SECONDS * one_more)
    said = _gaps_text(dates, after[at], lost)
    notes = [said]
    if not spacing.is_steady(gaps) and change is None and years > 1.25 * observed:
        wording = (
            "{said} If nothing happened then, or a date is wrong, correct it or give the rate "
            "({setting[per_year]}); over the whole span it is {rate:.3g}."
        )
        warnings.append(Caution("gap_in_dates", wording, said=notes.pop(), rate=len(dates) / years))
    skips = tuple(zip(after[at].tolist(), lost.tolist(), strict=True))
    return TimeObserved(
        observed, tuple(notes), tuple(warnings), lost=skips, are_events=not are_readings
    )


def _gaps_text(dates: Dates, at: NDArray[np.int64], lost: Floats) -> str:
    longest = np.sort(at[np.argsort(-lost, kind="stable")[:_GAPS_NAMED]])
    named = ", ".join(f"{date_text(dates[i])} to {date_text(dates[i + 1])}" for i in longest)
    if len(at) == 1:
        return f"The gap in the dates from {named} is not counted as time observed."
    return (
        f"{len(at):,} gaps in the dates, {_length_text(lost.sum())} in all, are not counted as "
        f"time observed{'; the longest are' if len(at) > len(longest) else ':'} {named}."
    )


def _step_warning(date: np.datetime64, before: float, after: float) -> Caution:
    return Caution(
        "step_changes",
        "The step between readings changes from {before} to {after} on {date}, so the {denser} "
        "days weigh {factor:.3g} times as much, and the rate per year fits neither part. Keep one "
        "part ({setting[where]}), or take peaks ({setting[events]}).",
        before=_length_text(before),
        after=_length_text(after),
        date=date_text(date),
        denser="later" if after < before else "earlier",
        factor=max(before, after) / min(before, after),
    )


def _length_text(seconds: float) -> str:
    name, size = next((unit for unit in _UNITS if seconds >= 0.9 * unit[1]), _UNITS[-1])
    count = f"{seconds / size:.2g}" if seconds < 10 * size else f"{seconds / size:,.0f}"
    return f"{count} {name}" if count == "1" else f"{count} {name}s"
