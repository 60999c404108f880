"""From a dated series to its events."""

from tailcore import Sample
from tailgui.settings import Selection


def as_events(sample: Sample, selection: Selection) -> Sample:
    return sample
