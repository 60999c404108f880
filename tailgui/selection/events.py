"""From a dated series to its events."""

from collections.abc import Iterator

import numpy as np

import tailcore
from tailcore import Sample
from tailcore._api import KINDS, SampleKind, as_values, origin_of, recognised, years_of
from tailgui.selection.series import Series
from tailgui.selection.unused import Unused
from tailgui.settings import Selection


def over_the_duration(sample: Sample, selection: Selection) -> Sample:
    if selection.duration is None:
        return sample
    return tailcore.over_duration(
        sample, selection.duration, total=selection.duration_as == "total"
    )


def in_the_samples_sign(threshold: float | None, sample: Sample) -> float | None:
    """Negate a threshold that was typed for values which the lower tail has all made negative."""
    is_own = origin_of(sample).side.is_negated and sample.m == 0
    return -abs(threshold) if threshold and is_own else threshold


def chosen_events(sample: Sample, selection: Selection) -> Sample:
    """The events that the selection asks for."""
    if selection.events in KINDS:
        return events_of(sample, selection, KINDS[selection.events])
    annual = recognised(sample)
    # One return a year is not a series of annual maxima.
    return as_values(sample) if annual is not sample and selection.returns else annual


def rows_beyond_events(series: Series, sample: Sample, selection: Selection) -> Iterator[Unused]:
    """The rows in which no event was looked for. The others count, though few are events."""
    origin = origin_of(sample)
    if series.dates is None or not (origin.kind.are_events or selection.duration):
        return
    is_dated = ~np.isnat(series.dates)
    yield Unused("no date", series.positions[~is_dated])
    if origin.years_left_out and origin.year_start:
        dates = series.dates[is_dated]
        # A year's last days count in the first running means of the next.
        reach = np.timedelta64(int(np.ceil(selection.duration or 1)) - 1, "D")
        own, later = (
            np.isin(years_of(each, origin.year_start), origin.years_left_out)
            for each in (dates, np.minimum(dates + reach, dates[-1]))
        )
        yield Unused("in an incomplete year", series.positions[is_dated][own & later])


def events_of(sample: Sample, selection: Selection, kind: SampleKind) -> Sample:
    if kind.has_threshold:
        threshold = in_the_samples_sign(selection.peak_threshold, sample)
        return tailcore.peaks(sample, threshold, selection.run_length)
    if kind.is_annual:
        take = tailcore.annual_minima if kind.is_low else tailcore.annual_maxima
        start = {} if selection.year_start is None else {"year_start": selection.year_start}
        return take(sample, **start, least_coverage=selection.least_coverage)
    return as_values(sample)
