"""The dated values that events are taken from, and the Sample that the events make."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message
from tailcore._data.dates import Dates, TimeObserved, time_observed
from tailcore._data.kinds import SampleKind
from tailcore._data.origin import SampleOrigin
from tailcore._data.sample import Sample, as_sample, has_history, is_truncated, take_rows

DAY = 86_400
FEWEST_EVENTS = 10


class Record(NamedTuple):
    """The values of `source` that have a date, with their times in seconds."""

    source: Sample
    values: Floats
    dates: Dates
    times: Ints
    censored: Bools | None

    @property
    def step(self) -> int:
        """The usual time between readings."""
        gaps = np.diff(self.times)
        gaps = gaps[gaps > 0]
        return int(np.partition(gaps, gaps.size // 2)[gaps.size // 2]) if gaps.size else DAY

    @property
    def is_list(self) -> bool:
        """Whether the values are events that came when they did, rather than regular readings."""
        return self.source._time.are_events

    def events(
        self,
        rows: Ints,
        kind: SampleKind,
        years: float,
        notes: Sequence[str] = (),
        warnings: Sequence[Caution] = (),
        **details: Any,
    ) -> Sample:
        """Those rows as events of that kind, in so many years. `details` go into their origin."""
        source = self.source._origin
        origin = replace(
            source, kind=kind, is_settled=True, time=TimeObserved(years), book=None, **details
        )
        return self.sample_of(rows, origin, notes, warnings)

    def sample_of(
        self,
        rows: Ints,
        origin: SampleOrigin,
        notes: Sequence[str] = (),
        warnings: Sequence[Caution] = (),
        values: Floats | None = None,
    ) -> Sample:
        """Those rows, or other `values` on their dates, with the notes and warnings added."""
        notes = [*origin.notes, *notes]
        if undated := self.source.n - self.values.size:
            notes.append(f"Values without a date are left out: {undated:,}.")
        origin = replace(origin, notes=tuple(notes), warnings=(*origin.warnings, *warnings))
        return take_rows(self.source, rows, origin, values)

    @property
    def complete_from(self) -> float | None:
        """The amount below which indexing left values out, if it did."""
        indexed = self.source._origin.indexed
        return None if indexed is None else indexed.complete_from

    def require_no_history(self, wanted: str) -> None:
        if has_history(self.source):
            raise InputError(
                f"Historic periods and ranges describe annual maxima, and {wanted} cannot use "
                "them; count annual maxima, or leave them out."
            )

    def require_small_values(self, wanted: str) -> None:
        if self.complete_from is not None:
            wording = (
                "Indexing left out the values below {amount}, and {wanted} need them; keep them "
                "all ({setting[reporting_threshold=0]})."
            )
            raise InputError(Message(wording, amount=self.complete_from, wanted=wanted))


def record_of(x: ArrayLike | Sample, wanted: str) -> Record:
    sample = as_sample(x)
    if (kind := sample._origin.kind).are_events:
        raise InputError(
            f"These values are already {kind.noun}; take {wanted} from the series itself."
        )
    if is_truncated(sample):
        wording = (
            "These claims have thresholds that differ, so their {wanted} are not known; count "
            "every claim, or keep those above the highest threshold ({setting[where]})."
        )
        raise InputError(Message(wording, wanted=wanted))
    dated = 0 if sample.dates is None else int(np.count_nonzero(~np.isnat(sample.dates)))
    if sample.dates is None or not dated:
        raise InputError(
            f"{wanted.capitalize()} need dates, and these values have none; add a column of dates."
        )
    dates = sample.dates[:dated]
    censored = None if sample.censored is None else sample.censored[:dated]
    return Record(sample, sample.values[:dated], dates, dates.astype(np.int64), censored)


def is_thinned(sample: Sample) -> bool:
    """Whether small values were dropped from a record that is longer than their dates show."""
    if sample.dates is None or (years := sample._time.years) is None:
        return False
    return years > (time_observed(sample.dates, sample.values).years or years) + 0.5


def largest_in_groups(values: Floats, starts: Ints) -> Ints:
    """The position of the first largest value in each stretch that begins at one of `starts`."""
    sizes = np.diff(starts, append=values.size)
    hits = np.flatnonzero(values == np.maximum.reduceat(values, starts).repeat(sizes))
    return hits[np.searchsorted(hits, starts)]
