"""Samples, tables and warnings on their way between R and the core."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

import tailcore
from tailcore._base.storing import from_text, to_text
from tailcore._data.dates import TimeObserved

Reply = dict[str, Any]


def sample_from(x: Any) -> tailcore.Sample:
    """From R's plain numbers, or its tail_sample, whose dates are in seconds."""
    if not isinstance(x, Mapping):
        return tailcore.Sample(x)
    dates: Any = x.get("dates")
    if np.asarray(dates).dtype.kind == "f":
        dates = np.floor(np.ravel(dates)).astype("datetime64[s]")
    if not (about := x.get("about")):
        return tailcore.Sample(x["values"], dates, x.get("censored"), x.get("counts"))
    origin, time, counted = from_text(about)
    sample = tailcore.Sample.__new__(tailcore.Sample)
    values, is_low = np.array(x["values"], np.float64).ravel(), origin.kind == "annual-minima"
    sample._load(values, dates, x.get("censored"), x.get("counts"), may_be_constant=is_low)
    sample._origin, sample._time, sample._counted = origin, TimeObserved(*time), counted
    return sample


def sample_for_r(sample: tailcore.Sample) -> Reply:
    dates = sample.dates
    return {
        "values": sample.values,
        "dates": None
        if dates is None
        else (dates - np.datetime64(0, "s")) / np.timedelta64(1, "s"),
        "censored": sample.censored,
        "about": to_text((sample._origin, sample._time, sample._counted)),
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
        warnings.warn(str(message), stacklevel=1)
