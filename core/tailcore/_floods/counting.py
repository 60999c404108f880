"""What a fit counts as one event, and what its return periods therefore mean."""

import copy
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from tailcore._base.cautions import Caution, Remedy, code_of
from tailcore._base.errors import InputError
from tailcore._checks.clustering import clustering
from tailcore._data.sample import Sample
from tailcore._floods.events.annual import already_annual, annual_maxima
from tailcore._floods.events.record import FEWEST_EVENTS, NAMES, Events, is_thinned, years_text
from tailcore._floods.events.years import has_one_a_year
from tailcore._methods.declaration import Fitted, Method

if TYPE_CHECKING:
    from tailcore._result import Fit

SHORT_RECORD = 25
# Claims share their dates, and each is an event of its own. The readings of a series do not.
_DISTINCT_DATES = 0.9
_FEWEST_READINGS = 100
# What is exceeded for more than this share of the time is no extreme event.
_ORDINARY_SHARE = 0.1
MEANINGS = {
    "mean_time": "The T-year level is exceeded on average once in T years.",
    "annual_chance": "The T-year level has a chance of 1 in T of being exceeded in any one year.",
    "annual_chance_below": "The T-year low has a chance of 1 in T of being undercut in a year.",
}
_MEANING_OF = {"annual-maxima": "annual_chance", "annual-minima": "annual_chance_below"}


class Counted(NamedTuple):
    """The Sample whose values return levels count, and how many of them the fit uses."""

    sample: Sample
    k: int

    @property
    def kind(self) -> str:
        return self.sample._origin.kind

    @property
    def meaning(self) -> str:
        """A key of MEANINGS."""
        return _MEANING_OF.get(self.kind, "mean_time")

    @property
    def is_annual(self) -> bool:
        return self.kind in _MEANING_OF

    def to_dict(self) -> dict[str, Any]:
        origin = self.sample._origin
        events = origin if isinstance(origin, Events) else Events()
        return {
            "kind": self.kind,
            "count": self.sample.n,
            "years": self.sample._time.years,
            "mean": float(self.sample.values.mean()) if self.kind in NAMES else None,
            "k": self.k,
            "return_period": self.meaning,
            "threshold": events.threshold,
            "run_length": events.run_length,
            "year_start": events.year_start,
            "years_left_out": list(events.left_out),
        }


def as_values(sample: Sample) -> Sample:
    """The same values, each of which is to count as an event, clustered or not."""
    origin = sample._origin
    doubts = (counts_values("Count independent events instead."),) * clusters(sample)
    warnings = (*origin.warnings, *doubts)
    return with_origin(sample, Events("values", origin.years, origin.notes, warnings))


def counts_values(advice: str, *, curable: bool = True) -> Caution:
    return Caution(
        "counts_values",
        "The return levels count every value as an event of its own, although large values come "
        "in clusters, so they are too high and their intervals too narrow. {advice}",
        Remedy("Count events", "events", "auto") if curable else None,
        advice=advice,
    )


def suited_to_peaks(sample: Sample, warnings: tuple[Caution, ...]) -> tuple[Caution, ...]:
    """A fit's warnings, with those that apply to peaks and without those that do not."""
    origin = sample._origin
    if not isinstance(origin, Events) or origin.kind != "peaks":
        return warnings
    # Peaks are few by design, so it is the years that make a sample of them small.
    if min(origin.years or 0, sample.n) >= SHORT_RECORD:
        warnings = tuple(each for each in warnings if each.code != "small_sample")
    return (*_low_threshold(sample, origin), *warnings)


def _low_threshold(sample: Sample, origin: Events) -> tuple[Caution, ...]:
    share = (origin.event_days or 0) * (sample.per_year or 0) / 365.25
    if share <= _ORDINARY_SHARE:
        return ()
    has_years = (origin.years or 0) >= FEWEST_EVENTS
    warning = Caution(
        "low_threshold",
        "The series is above the peaks' threshold {share:.0%} of the time, so ordinary values are "
        "counted among the events. Two such populations pass for one heavy tail, and the levels "
        "may be too high. {advice}",
        Remedy("Count annual maxima", "events", "annual-maxima") if has_years else None,
        share=share,
        advice="Compare with the annual maxima."
        if has_years
        else "Use a longer record if you can.",
    )
    return (warning,)


def with_peaks_fit(fitted: Fitted, peaks: "Fit") -> Fitted:
    """A series' fit, with that of its peaks and those of their warnings that add something."""
    warnings = fitted.warnings
    counted = f"{peaks.n:,} independent events in {years_text(peaks._sample._time.years)}"
    wording = (
        "Large values cluster in time, so return levels count {counted}. Quantiles stay per "
        "observation. {effect}."
    )
    # Prices wander, and so give few peaks above any threshold but a low one.
    wording += "{prices}" * ("low_threshold" in peaks.warning_codes)
    # The series has had its own test for a trend, and a second would double the false alarms.
    known = {"trend_in_number", "trend_in_size", *(each.code for each in warnings)}
    own = (
        Caution(each.code, wording, each.remedy, **each.figures, counted=counted)
        if each.code == "clustered"
        else each
        for each in warnings
    )
    added = (
        Caution(
            each.code, "Among the peaks that give the return levels: {text}", each.remedy, text=each
        )
        for each in peaks._fitted.warnings
        if each.code not in known
    )
    return replace(fitted, events=peaks, warnings=(*own, *added), without_levels=warnings)


def apart_from_levels(fit: "Fit") -> tuple[str, ...]:
    """Its warnings, for an answer that gives no return level."""
    fitted, warnings = fit._fitted, fit.warnings
    if fitted.events is not None:
        warnings = (*(w for w in warnings if w not in fitted.warnings), *fitted.without_levels)
    return tuple(each for each in warnings if code_of(each) != "counts_values")


def counts_peaks(sample: Sample, prior: object) -> bool:
    """Whether return levels count peaks: if values cluster, or are readings of the environment."""
    if prior != "environmental" or not _is_open(sample) or sample.n < _FEWEST_READINGS:
        return clusters(sample)
    time = sample._time
    return clusters(sample) or ((time.years or 0) >= 1 and not time.are_events)


def clusters(sample: Sample) -> bool:
    """Whether it is a dated series whose large values cluster, with no events settled yet."""
    if not _is_open(sample) or sample.dates is None or clustering(sample).variance_inflation == 1:
        return False
    distinct = np.count_nonzero(sample.dates[1:] > sample.dates[:-1]) + 1
    return bool(distinct >= _DISTINCT_DATES * sample.n) and sample._time.years is not None


def suited_to(method: Method, sample: Sample) -> Sample:
    """The sample as the method is to see it: annual maxima, where it is or needs them."""
    kind, annual = sample._origin.kind, method._purpose == "maxima"
    if annual and kind == "peaks":
        raise InputError(
            f"{method.name} is for annual maxima, not peaks; take the annual maxima, or fit the "
            "peaks with gpd."
        )
    sample = recognised(sample)
    if not (annual and _is_open(sample)):
        return sample
    if sample.dates is not None:
        return annual_maxima(sample)
    note = f"There are no dates, so all {sample.n:,} values are taken as annual maxima."
    return _as_annual(sample, (note,))


def recognised(sample: Sample) -> Sample:
    """As annual maxima, if it has one value a year."""
    dates = sample.dates
    if not _is_open(sample) or dates is None or sample.n < FEWEST_EVENTS or np.isnat(dates[-1]):
        return sample
    if not has_one_a_year(dates) or is_thinned(sample):
        return sample
    return _as_annual(sample, already_annual(sample.n).notes)


def _as_annual(sample: Sample, notes: tuple[str, ...]) -> Sample:
    origin = sample._origin
    warnings = (*origin.warnings, *sample._time.warnings)
    events = Events("annual-maxima", float(sample.n), (*origin.notes, *notes), warnings)
    return with_origin(sample, events)


def require_enough(sample: Sample) -> None:
    kind = sample._origin.kind
    if kind in NAMES and sample.n < FEWEST_EVENTS:
        unit, remedy = ("years", "use a longer record, or its peaks over a threshold")
        if kind == "peaks":
            unit, remedy = ("peaks", "lower the threshold, or use a longer record")
        raise InputError(
            f"There are too few {unit} ({sample.n}): a fit to {NAMES[kind]} needs at least "
            f"{FEWEST_EVENTS}; {remedy}."
        )


def _is_open(sample: Sample) -> bool:
    return sample._origin.kind == "values" and not isinstance(sample._origin, Events)


def with_origin(sample: Sample, origin: Events) -> Sample:
    twin = copy.copy(sample)
    twin._origin = origin
    if origin.years != sample._origin.years:
        vars(twin).pop("_time", None)
    return twin
