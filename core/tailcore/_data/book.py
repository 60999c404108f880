"""What is known of a book of business over time: the period observed, and each year's exposure."""

import math
import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, Remedy
from tailcore._base.options import as_number, quoted
from tailcore._base.storing import stored_as
from tailcore._data.dates import Dates, TimeObserved, calendar_years, date_text, shares_of_years

_DATE = re.compile(r"\d{4}(-\d\d(-\d\d)?)?")
_NAMED_YEARS = 8


@stored_as("book")
@dataclass(frozen=True)
class Book:
    """Attributes
    ----------
    period : tuple of str, or None
        The first and the last day that was observed.
    exposure : tuple
        For each year: the year, its exposure, and the share of its claims that are reported.
    as_of : int or None
        The year that is priced, if it is not the one that claims are indexed to, or the last.
    """

    period: tuple[str, str] | None = None
    exposure: tuple[tuple[int, float, float], ...] = ()
    as_of: int | None = None


def checked_book(period: Any, exposure: Any, as_of: Any) -> Book | None:
    if as_of is not None and (exposure is None or not as_number(as_of).is_integer()):
        raise InputError(
            Message(
                "{setting[as_of]} is the year whose exposure is priced; give a whole year, and the "
                "exposure ({setting[exposure]})."
            )
        )
    if period is None and exposure is None:
        return None
    return Book(
        None if period is None else checked_span(period),
        () if exposure is None else _checked_exposure(exposure),
        None if as_of is None else int(as_number(as_of)),
    )


def checked_span(given: Any) -> tuple[str, str]:
    """The first and the last day of FROM..TO, or of a pair. Each is a year, a month or a day."""
    ends = given.split("..") if isinstance(given, str) else np.ravel(given).tolist()
    texts = [str(int(x) if isinstance(x, float) and x.is_integer() else x).strip() for x in ends]
    texts = [text.partition(" ")[0].partition("T")[0] for text in texts]
    try:
        if len(texts) != 2 or not all(map(_DATE.fullmatch, texts)):
            raise ValueError
        start, end = (np.datetime64(text) for text in texts)
        # A year or a month ends on the day before the next begins.
        first, last = start.astype("datetime64[D]"), (end + 1).astype("datetime64[D]") - 1
    except ValueError:
        raise InputError(
            f"A period runs from a year or a day to another, such as 2016..2025-03-31, not "
            f"{quoted(given)}."
        ) from None
    if last < first:
        raise InputError(
            f"The period ends on {last}, before it starts; give the earlier date first."
        )
    return str(first), str(last)


def _checked_exposure(given: Any) -> tuple[tuple[int, float, float], ...]:
    if not hasattr(given, "items") or not len(given):
        raise InputError(
            "The exposure must give a number for each year, such as {2024: 900}, or that with the "
            "share of its claims reported, such as {2025: (1000, 0.4)}."
        )
    rows = []
    for year, entry in given.items():
        exposure, share, *_ = (*map(as_number, np.ravel(entry).tolist()), 1.0)
        if not (as_number(year).is_integer() and 0 <= exposure < math.inf):
            raise InputError(
                f"The exposure of {year} must be a number of at least 0, by whole year."
            )
        if not 0 <= share <= 1:
            raise InputError(f"The share reported of {year} must be from 0 to 1, not {share:g}.")
        rows.append((int(as_number(year)), exposure, share))
    return tuple(sorted(rows))


def time_of_book(
    book: Book, by_dates: TimeObserved, dates: Dates | None, indexed_to: int | None
) -> TimeObserved:
    """The time observed, in years of the priced year's exposure, fully reported.

    That is the sum over the years of exposure × share reported × share observed, divided by the
    priced year's exposure.
    """
    dated = np.empty(0, "datetime64[s]") if dates is None else dates[~np.isnat(dates)]
    notes, shares = [], by_dates.shares
    if book.period is not None:
        first, last = (np.datetime64(each, "s") for each in book.period)
        after = last + np.timedelta64(1, "D")
        _require_within(dated, first, after, book.period)
        shares = shares_of_years(first, after)
        notes.append(f"The time observed is {book.period[0]} to {book.period[1]}, as you set.")
    if not shares:
        raise InputError(
            Message(
                "Exposure by year needs the dates of the claims, of more than one year; choose "
                "them ({setting[date_column]}), or state the period ({setting[period]})."
            )
        )
    years, weights = np.array([year for year, _ in shares]), np.array([x for _, x in shares])
    warnings: list[Caution] = []
    if book.exposure:
        priced = book.as_of or indexed_to or int(years[-1])
        weights = weights * _relative_exposure(book, years, calendar_years(dated), priced)
        notes += _notes_on_exposure(book, years, priced)
        warnings += _doubts_about_exposure(book, years, priced)
    return replace(
        by_dates,
        years=float(weights.sum()),
        notes=tuple(notes),
        warnings=tuple(warnings),
        are_events=True,
        shares=shares,
        weights=tuple(weights.tolist()),
    )


def _require_within(
    dates: Dates, first: np.datetime64, after: np.datetime64, period: tuple[str, str]
) -> None:
    if (dates == dates.astype("datetime64[Y]")).all():
        # Only the year of each claim is known, and it stands at that year's first day.
        first = first.astype("datetime64[Y]")
    if (outside := dates[(dates < first) | (dates >= after)]).size:
        raise InputError(
            Message(
                "The period {first} to {last} excludes {count:,} of the claims, first that of "
                "{date}; widen it ({setting[period]}), or keep only its rows ({setting[where]}).",
                first=period[0],
                last=period[1],
                count=outside.size,
                date=date_text(outside[0]),
            )
        )


def _relative_exposure(book: Book, years: Ints, of_claims: Ints, priced: int) -> Floats:
    """Times the share reported. A year without claims or exposure has its neighbours'."""
    known, exposure, reported = np.array(book.exposure).T
    if (lacking := np.setdiff1d(of_claims, known[exposure * reported > 0])).size:
        wording = (
            "There are claims in {years}, but no exposure, or a share reported of 0; add it "
            "({setting[exposure]}), or keep only the other years ({setting[where]})."
        )
        raise InputError(Message(wording, years=_listed(lacking)))
    if not (priced_exposure := np.interp(priced, known, exposure)) > 0:
        raise InputError(
            Message(
                "The exposure of {year} is 0, so it has no claims; price another year "
                "({setting[as_of]}).",
                year=priced,
            )
        )
    relative: Floats = np.interp(years, known, exposure) / priced_exposure
    return relative * np.interp(years, known, reported)


def _notes_on_exposure(book: Book, years: Ints, priced: int) -> list[str]:
    known, exposure, reported = np.array(book.exposure).T
    amount = np.interp(priced, known, exposure)
    notes = [f"The number a year is that at the exposure of {priced}, which is {amount:,.12g}."]
    if (reported[np.isin(known, years)] < 1).any():
        notes.append("The number a year includes the claims that are not yet reported.")
    if (filled := np.setdiff1d(years, known)).size:
        notes.append(f"{_listed(filled)}: no claims and no exposure, so that of the nearest years.")
    return notes


def _doubts_about_exposure(book: Book, years: Ints, priced: int) -> list[Caution]:
    known, found = np.array([year for year, exposure, _ in book.exposure if exposure]), []
    if priced > known[-1]:
        wording = (
            "The exposure ends in {last}, so {year} is priced at that year's. If the book grows, "
            "the price is too low; add {year} to a file of exposures ({setting[exposure]})."
        )
        found.append(Caution("exposure_not_known", wording, last=int(known[-1]), year=priced))
    if book.period is None and (earlier := known[known < years[0]]).size:
        found.append(
            Caution(
                "years_without_claims",
                "The exposure has {years}, before the first claim, which are not counted as "
                "observed. If they were free of claims, the number a year is too high; state the "
                "time observed ({setting[period]}).",
                Remedy("Count those years", "period", f"{earlier[0]}..{years[-1]}"),
                years=_listed(earlier),
            )
        )
    return found


def _listed(years: Ints) -> str:
    named = ", ".join(f"{year:.0f}" for year in years[:_NAMED_YEARS])
    return named + (" and more" if years.size > _NAMED_YEARS else "")
