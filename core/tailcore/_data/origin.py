"""What a Sample says about itself, beside its values."""

from dataclasses import dataclass
from typing import Any, Literal

from tailcore._base.messages import Caution
from tailcore._base.storing import reads_earlier, stored_as
from tailcore._data.book import Book
from tailcore._data.covariates import Watched
from tailcore._data.dates import TimeObserved
from tailcore._data.history import Period
from tailcore._data.kinds import KINDS, VALUES, SampleKind
from tailcore._data.sides import UPPER, Side


@stored_as("indexed")
@dataclass(frozen=True)
class Indexed:
    """Amounts are in the money of `year`. Those below `complete_from`, if any, were left out."""

    year: int
    complete_from: float | None = None


@stored_as("sample origin")
@dataclass(frozen=True)
class SampleOrigin:
    """What a Sample's values are, and how they were made.

    Attributes
    ----------
    kind : SampleKind
    side : Side
        Which tail of the user's data the largest values stand for.
    is_settled : bool
        Whether it is decided what counts as one event. If not, `fit` looks at the dates.
    order : {"dates", "rows", "none"}
        What gives the values their order in time. Rows that share a date have none, except in
        projects of version 1. Nor have the copies that counts made.
    time : TimeObserved or None
        The time observed, where the Sample's own dates would not give it.
    indexed : Indexed or None
    notes, warnings : tuple of str
        What was done on the way, and the reasons to doubt it.
    threshold, is_threshold_given, run_length, event_days
        Of peaks. The last is the mean number of days that an event stays above the threshold.
    year_start, years_left_out
        Of annual extremes.
    historic : tuple of Period
        Of annual maxima: the periods in which only floods above a threshold were noted.
    book : Book or None
        Of claims: the period observed and the exposure, which take the place of what dates give.
    watched : Watched or None
        Of peaks: the covariates through all the time observed, which a trend in their rate needs.
    blank_after : int
        The rows that come after the last value in time, and have none.
    """

    kind: SampleKind = VALUES
    side: Side = UPPER
    is_settled: bool = False
    order: Literal["dates", "rows", "none"] = "dates"
    time: TimeObserved | None = None
    indexed: Indexed | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[Caution, ...] = ()
    threshold: float | None = None
    is_threshold_given: bool = False
    run_length: float | None = None
    event_days: float | None = None
    year_start: int | None = None
    years_left_out: tuple[int, ...] = ()
    historic: tuple[Period, ...] = ()
    watched: Watched | None = None
    book: Book | None = None
    blank_after: int = 0


@reads_earlier("origin")
def _origin_of_0_2(kind: str, years: float | None, **same: Any) -> SampleOrigin:
    return SampleOrigin(KINDS[kind], time=None if years is None else TimeObserved(years), **same)


@reads_earlier("events")
def _events_of_0_2(given: bool, left_out: tuple[int, ...], **same: Any) -> SampleOrigin:
    return _origin_of_0_2(
        is_settled=True, is_threshold_given=given, years_left_out=left_out, **same
    )
