"""Reasons to doubt a fit to peaks or to annual extremes, and to refuse one."""

import numpy as np

from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Remedy
from tailcore._base.numbers import years_text
from tailcore._checks import capped_warning, tied_warning
from tailcore._checks.history import history_warnings
from tailcore._checks.top import top_of
from tailcore._checks.trend import trend_warnings
from tailcore._data.kinds import ANNUAL_MAXIMA
from tailcore._data.sample import Sample
from tailcore._tails import Tail
from tailcore._transforms.record import FEWEST_EVENTS

_SHORT_RECORD = 25
# What is exceeded for more than this share of the time is no extreme event.
_ORDINARY_SHARE = 0.1


def require_enough(sample: Sample) -> None:
    kind = sample._origin.kind
    if kind.are_events and sample.n < FEWEST_EVENTS:
        raise InputError(
            f"There are too few {kind.unit_of_count} ({sample.n}): a fit to {kind.noun} needs at "
            f"least {FEWEST_EVENTS}; {kind.remedy_for_few}."
        )


def event_warnings(sample: Sample, tail: Tail, *, automatic: bool) -> tuple[Caution, ...]:
    """Those that any method for events can raise."""
    found = (*short_record(sample), *_record_ruled_out(sample, tail), *history_warnings(sample))
    if sample._origin.kind.is_low:
        return found
    # Measured from the smallest value, since the datum of a level is arbitrary.
    ordered = sample._ordered
    top = top_of(ordered.above(ordered.n - 1))
    ties = filter(None, (capped_warning(sample, top, automatic), tied_warning(top)))
    return (*found, *ties, *trend_warnings(sample))


def suited_to_peaks(sample: Sample, warnings: tuple[Caution, ...]) -> tuple[Caution, ...]:
    """A fit's warnings, with those that apply to peaks and without those that do not."""
    if not sample._origin.kind.has_threshold:
        return warnings
    # Peaks are few by design, so it is the years that make a sample of them small.
    if min(sample._time.years or 0, sample.n) >= _SHORT_RECORD:
        warnings = tuple(each for each in warnings if each.code != "small_sample")
    return (*_low_threshold(sample), *warnings)


def short_record(sample: Sample) -> tuple[Caution, ...]:
    years = sample._time.years or sample.n
    if min(years, sample.n) >= _SHORT_RECORD:
        return ()
    extent = f"{sample.n} years"
    if sample._origin.kind.has_threshold:
        extent = f"{sample.n} peaks in {years_text(years)}"
    wording = (
        "The record is short: {extent} say little about rare events. Use the whole interval "
        "rather than the estimate."
    )
    return (Caution("small_sample", wording, extent=extent),)


def _low_threshold(peaks: Sample) -> tuple[Caution, ...]:
    share = (peaks._origin.event_days or 0) * (peaks.per_year or 0) / 365.25
    if share <= _ORDINARY_SHARE:
        return ()
    advice, remedy = "Use a longer record if you can.", None
    if (peaks._time.years or 0) >= FEWEST_EVENTS:
        advice = "Compare with the annual maxima."
        remedy = Remedy("Count annual maxima", "events", ANNUAL_MAXIMA.name)
    wording = (
        "The series is above the peaks' threshold {share:.0%} of the time, so ordinary values are "
        "counted among the events. Two such populations pass for one heavy tail, and the levels "
        "may be too high. {advice}"
    )
    return (Caution("low_threshold", wording, remedy, share=share, advice=advice),)


def _record_ruled_out(sample: Sample, tail: Tail) -> tuple[Caution, ...]:
    """A fit by moments can rule out values that were observed."""
    is_low, rarest = sample._origin.kind.is_low, 1e-4 / sample.n
    end = tail.quantile(np.array([1 - rarest if is_low else rarest])).value.item()
    record = float(sample._ordered.values[-1 if is_low else 0])
    if not (record < end if is_low else record > end):
        return ()
    wording = (
        "The fitted curve makes the record, {record}, all but impossible, so its rare levels are "
        "too mild. Check that value, and compare with another method."
    )
    return (Caution("record_beyond_fit", wording, record=record),)
