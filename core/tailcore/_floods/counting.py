"""What a fit counts as one event, and what its return periods therefore mean."""

import copy
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from tailcore._base.cautions import Caution, Remedy, code_of
from tailcore._base.errors import InputError
from tailcore._checks.clustering import clustering
from tailcore._data.sample import Sample
from tailcore._floods.events.annual import already_annual, annual_maxima
from tailcore._floods.events.record import NAMES, Events, is_thinned, years_text
from tailcore._floods.events.years import has_one_a_year
from tailcore._methods.declaration import Method

if TYPE_CHECKING:
    from tailcore._result import Fit

FEWEST_EVENTS, SHORT_RECORD = 10, 25
# Claims share their dates, and each is an event of its own. The readings of a series do not.
_DISTINCT_DATES = 0.9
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


def by_the_years(sample: Sample, warnings: tuple[Caution, ...]) -> tuple[Caution, ...]:
    """The peaks of a long record are few by design, and no small sample."""
    origin = sample._origin
    is_long = origin.kind == "peaks" and min(sample.n, origin.years or 0) >= SHORT_RECORD
    return tuple(each for each in warnings if not (is_long and each.code == "small_sample"))


def with_peaks(warnings: tuple[Caution, ...], peaks: "Fit") -> tuple[Caution, ...]:
    """A series' warnings, and those of the fit to its peaks that add something."""
    counted = f"{peaks.n:,} independent events in {years_text(peaks._sample._time.years)}"
    wording = (
        "Large values cluster in time, so return levels count {counted}. Quantiles stay per "
        "observation. {effect}."
    )
    # Prices wander, and so have few peaks.
    wording += "{prices}" * (peaks.n < SHORT_RECORD)
    # The series has had its own test for a trend, and a second would double the false alarms.
    known = {"trend_in_number", "trend_in_size", *(each.code for each in warnings)}
    own = (
        Caution(each.code, wording, each.remedy, **each.figures, counted=counted)
        if each.code == "clustered"
        else each
        for each in warnings
    )
    added = (
        Caution(each.code, "Among the peaks that give the return levels: {text}", text=each)
        for each in peaks._fitted.warnings
        if each.code not in known
    )
    return (*own, *added)


def apart_from_levels(fit: "Fit") -> tuple[str, ...]:
    """Its warnings, for an answer that gives no return level."""
    fitted, warnings = fit._fitted, fit.warnings
    if fitted.events is not None:
        warnings = (*(w for w in warnings if w not in fitted.warnings), *fitted.without_levels)
    return tuple(each for each in warnings if code_of(each) != "counts_values")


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
    """As annual maxima, if it has one value a year.

    Yearly values of both signs are returns or anomalies, which are nobody's maxima.
    """
    dates = sample.dates
    if not _is_open(sample) or dates is None or sample.n < FEWEST_EVENTS or np.isnat(dates[-1]):
        return sample
    if sample._ordered.values[-1] < 0 or not has_one_a_year(dates) or is_thinned(sample):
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
