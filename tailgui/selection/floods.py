"""From a dated series to its events."""

import tailcore
from tailcore import Sample
from tailcore._floods.counting import as_values, recognised
from tailgui.settings import Selection


def over_the_duration(sample: Sample, selection: Selection) -> Sample:
    if selection.duration is None:
        return sample
    return tailcore.over_duration(
        sample, selection.duration, total=selection.duration_as == "total"
    )


def in_the_samples_sign(
    threshold: float | None, sample: Sample, selection: Selection
) -> float | None:
    """One that no negated value can lie above is meant in the data's own sign."""
    is_own = selection.tail == "lower" and sample.m == 0
    return -abs(threshold) if threshold and is_own else threshold


def events_of(sample: Sample, selection: Selection, kind: str) -> Sample:
    if kind == "peaks":
        threshold = in_the_samples_sign(selection.peak_threshold, sample, selection)
        return tailcore.peaks(sample, threshold, selection.run_length)
    if kind.startswith("annual"):
        take = tailcore.annual_maxima if kind == "annual-maxima" else tailcore.annual_minima
        start = {} if selection.year_start is None else {"year_start": selection.year_start}
        return take(sample, **start, least_coverage=selection.least_coverage)
    if kind == "values":
        return as_values(sample)
    annual = recognised(sample)
    # Yearly returns are nobody's maxima.
    return as_values(sample) if annual is not sample and selection.returns else annual
