"""The steps before a fit that decide what counts as one event.

A method fits the Sample that it is given. So it is here, and nowhere else, that one value a year is
taken as annual maxima, and a daily series as a record of floods.
"""

import math
from dataclasses import replace

import numpy as np

from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, MethodName, Remedy
from tailcore._base.options import as_number
from tailcore._data.clustering import clustering
from tailcore._data.dates import TimeObserved
from tailcore._data.kinds import ANNUAL_MAXIMA
from tailcore._data.levels import checked_levels
from tailcore._data.sample import Sample, is_truncated, with_origin
from tailcore._method import Method, Request, needs_annual_extremes
from tailcore._transforms.annual import annual_maxima, one_a_year_note
from tailcore._transforms.history import doubts_about_history
from tailcore._transforms.peaks import peaks
from tailcore._transforms.record import FEWEST_EVENTS, is_thinned
from tailcore._transforms.years import has_one_a_year

# Claims share their dates, and each is an event of its own. The readings of a series do not.
_DISTINCT_DATES = 0.9
_FEWEST_READINGS = 100


def sample_for(method: Method, sample: Sample, request: Request | None = None) -> Sample:
    """The sample that the method is to fit: annual maxima, where it is or needs them.

    A trend in a dated series is fitted to its peaks.
    """
    sample = recognised(sample)
    if not needs_annual_extremes(method):
        is_series = not sample._origin.is_settled and sample.dates is not None
        return _peaks_for(sample, request) if request and request.trend and is_series else sample
    if sample._origin.kind.has_threshold:
        wording = (
            "{name} is for annual maxima, not peaks; take the annual maxima, or fit the peaks "
            "with {method[gpd]}."
        )
        raise InputError(Message(wording, name=MethodName(method.name)))
    if sample._origin.is_settled:
        return sample
    if sample.dates is not None:
        return annual_maxima(sample)
    note = f"There are no dates, so all {sample.n:,} values are taken as annual maxima."
    return _as_annual_maxima(sample, note)


def _peaks_for(series: Sample, request: Request) -> Sample:
    threshold = request.threshold
    if threshold is None and not math.isnan(level := as_number(request.k)):
        threshold = float(series._ordered.values[checked_levels(level, 1, series.n - 1)[0]])
    return peaks(series, threshold)


def recognised(sample: Sample) -> Sample:
    """As annual maxima, if it has one value a year or historic periods, and is not yet settled."""
    dates = sample.dates
    if sample._origin.historic and not sample._origin.is_settled:
        return annual_maxima(sample)
    if sample._origin.is_settled or dates is None or sample.n < FEWEST_EVENTS:
        return sample
    if sample._origin.book is not None or is_truncated(sample):
        return sample
    if np.isnat(dates[-1]) or not has_one_a_year(dates) or is_thinned(sample):
        return sample
    return _as_annual_maxima(sample, one_a_year_note(sample.n, ANNUAL_MAXIMA))


def as_values(sample: Sample) -> Sample:
    """The same values, each of which is to count as an event, clustered or not."""
    warnings = sample._origin.warnings
    if clusters(sample):
        warnings += (counts_values("Count independent events instead."),)
    return with_origin(sample, replace(sample._origin, is_settled=True, warnings=warnings))


def counts_peaks(sample: Sample, prior: object) -> bool:
    """Whether return levels count peaks: if values cluster, or are readings of the environment."""
    if clusters(sample, even_in_a_list=prior == "environmental"):
        return True
    if prior != "environmental" or sample._origin.is_settled or sample.n < _FEWEST_READINGS:
        return False
    return (sample._time.years or 0) >= 1 and not sample._time.are_events


def clusters(sample: Sample, even_in_a_list: bool = False) -> bool:
    """Whether it is a dated series whose large values cluster, with no events settled yet.

    In a list of claims each is an event of its own, however they bunch.
    """
    dates = sample.dates
    if is_truncated(sample) or (sample._time.are_events and not even_in_a_list):
        return False
    if sample._origin.is_settled or dates is None or clustering(sample).variance_inflation == 1:
        return False
    distinct = np.count_nonzero(dates[1:] > dates[:-1]) + 1
    return bool(distinct >= _DISTINCT_DATES * sample.n) and sample._time.years is not None


def counts_values(advice: str, *, curable: bool = True) -> Caution:
    return Caution(
        "counts_values",
        "The return levels count every value as an event of its own, although large values come "
        "in clusters, so they are too high and their intervals too narrow. {advice}",
        Remedy("Count events", "events", "auto") if curable else None,
        advice=advice,
    )


def _as_annual_maxima(sample: Sample, note: str) -> Sample:
    origin = sample._origin
    on_time = (each for each in sample._time.warnings if each.code != "historic_values")
    annual = replace(
        origin,
        kind=ANNUAL_MAXIMA,
        is_settled=True,
        time=TimeObserved(float(sample.n)),
        notes=(*origin.notes, note),
        warnings=(*origin.warnings, *doubts_about_history(sample), *on_time),
    )
    return with_origin(sample, annual)
