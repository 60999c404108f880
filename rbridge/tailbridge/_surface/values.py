"""Samples, tables and warnings on their way between R and the core."""

import json
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import astuple, replace
from typing import Any, cast

import numpy as np

import tailcore
from tailcore._api import (
    Book,
    Dates,
    Details,
    SampleOrigin,
    Style,
    TimeObserved,
    as_dates,
    checked_book,
    checked_periods,
    from_text,
    new_sample,
    origin_of,
    time_of,
    to_text,
)

Reply = dict[str, Any]

_EXPOSURE = ("year", "exposure", "reported")


class _RStyle(Style):
    def setting(self, name: str, typed: str | None) -> str:
        return name if typed is None else f"{name} = {json.dumps(typed, ensure_ascii=False)}"


R_STYLE = _RStyle()


def in_r(messages: Iterable[str]) -> list[str]:
    """With each setting as R's argument."""
    return [R_STYLE.render(each) for each in messages]


def sample_from(x: Any) -> tailcore.Sample:
    """From R's plain numbers, or its tail_sample, whose dates are in seconds."""
    if not isinstance(x, Mapping):
        return tailcore.Sample(x)
    details: dict[str, Any] = {name: x.get(name) for name in Details._fields}
    details["dates"] = dates_from(details["dates"])
    origin = _origin_in(about) if (about := x.get("about")) else SampleOrigin()
    origin = replace(origin, historic=checked_periods(x.get("historic")), book=_book_in(x))
    return new_sample(origin, x["values"], counts=x.get("counts"), **details)


def dates_from(dates: Any) -> Dates | None:
    """From R's seconds or its text."""
    if dates is None:
        return None
    if np.asarray(dates).dtype.kind == "f":
        return np.floor(np.ravel(dates)).astype("datetime64[s]")
    return as_dates(dates)


def _book_in(x: Mapping[str, Any]) -> Book | None:
    """R holds the exposure as a data frame of year, exposure and share reported."""
    exposure = None
    if (table := x.get("exposure")) is not None:
        rows = zip(*(np.ravel(table[name]).tolist() for name in _EXPOSURE), strict=True)
        exposure = {f"{year:g}": (amount, share) for year, amount, share in rows}
    return checked_book(x.get("period"), exposure, x.get("as_of"))


def _book_for_r(book: Book | None) -> Reply:
    if book is None:
        return {}
    table = (
        dict(zip(_EXPOSURE, np.transpose(book.exposure), strict=True)) if book.exposure else None
    )
    return {"period": book.period, "exposure": table, "as_of": book.as_of}


def _origin_in(about: str) -> SampleOrigin:
    stored = from_text(about)
    if isinstance(stored, SampleOrigin):
        return stored
    # Version 0.2 kept the time observed, and whether the values were counted, beside the origin.
    origin, time, counted = stored
    return replace(
        cast(SampleOrigin, origin), time=TimeObserved(*time), order="none" if counted else "dates"
    )


def sample_for_r(sample: tailcore.Sample) -> Reply:
    dates, periods = sample.dates, origin_of(sample).historic
    return {
        "values": sample.values,
        **{name: getattr(sample, name) for name in Details._fields},
        "dates": None
        if dates is None
        else (dates - np.datetime64(0, "s")) / np.timedelta64(1, "s"),
        "historic": [np.array(astuple(each), np.float64) for each in periods] or None,
        **_book_for_r(origin_of(sample).book),
        "about": to_text(replace(origin_of(sample), time=time_of(sample))),
    }


def columns_of(rows: Sequence[Mapping[str, Any]]) -> Reply:
    columns = {name: [row[name] for row in rows] for name in (rows[0] if rows else ())}
    return {
        name: column
        if isinstance(column[0], str)
        else np.array([np.nan if each is None else each for each in column])
        for name, column in columns.items()
    }


def estimate_columns(estimates: Sequence[tailcore.Estimate]) -> Reply:
    """Their notes become warnings."""
    warn(estimate.note for estimate in estimates)
    return columns_of([{"value": e.value, "low": e.low, "high": e.high} for e in estimates])


def warn(messages: Iterable[str]) -> None:
    for message in filter(None, messages):
        warnings.warn(message, stacklevel=1)
