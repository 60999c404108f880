"""From a dated series to its events."""

import tailcore
from tailcore import Sample
from tailcore._floods.counting import as_values, recognised
from tailgui.settings import Selection


def as_events(sample: Sample, selection: Selection) -> Sample:
    if selection.duration is not None:
        total = selection.duration_as == "total"
        sample = tailcore.over_duration(sample, selection.duration, total=total)
    return events_of(sample, selection, selection.events)


def events_of(sample: Sample, selection: Selection, kind: str) -> Sample:
    if kind == "peaks":
        return tailcore.peaks(sample, selection.peak_threshold, selection.run_length)
    if kind.startswith("annual"):
        take = tailcore.annual_maxima if kind == "annual-maxima" else tailcore.annual_minima
        return take(sample) if selection.year_start is None else take(sample, selection.year_start)
    return as_values(sample) if kind == "values" else recognised(sample)
