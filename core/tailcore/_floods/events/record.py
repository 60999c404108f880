"""The dated values that events are taken from, and the Sample that the events make."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.storing import stored_as
from tailcore._data.dates import Dates, time_observed
from tailcore._data.sample import Origin, Sample, as_sample

DAY = 86_400
FEWEST_EVENTS = 10
NAMES = {"peaks": "peaks", "annual-maxima": "annual maxima", "annual-minima": "annual minima"}


@stored_as("events")
@dataclass(frozen=True)
class Events(Origin):
    """The origin of a Sample for which it is settled what counts as one event.

    `given` says whether the user chose the threshold, and `left_out` names the incomplete years.
    `event_days` is the mean number of days that an event stays above the threshold, if known.
    """

    threshold: float | None = None
    given: bool = False
    run_length: float | None = None
    year_start: int | None = None
    left_out: tuple[int, ...] = ()
    event_days: float | None = None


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

    def sample_of(self, rows: Ints, origin: Origin, values: Floats | None = None) -> Sample:
        """Those rows, which keep what was said of their source."""
        source, censored = self.source, None if self.censored is None else self.censored[rows]
        undated = source.n - self.values.size
        notes = [*source._origin.notes, *origin.notes]
        notes += [f"Values without a date are left out: {undated:,}."] * bool(undated)
        # Peaks are counted over the source's time observed, and inherit any doubt about it.
        doubts = source._time.warnings if origin.kind == "peaks" else ()
        warnings = (*source._origin.warnings, *origin.warnings, *doubts)
        values = self.values[rows] if values is None else values
        # A river that is dry every year has a low flow all the same.
        is_dry = origin.kind == "annual-minima" and values.min() == 0
        made = Sample.__new__(Sample)
        made._load(values, self.dates[rows], censored, may_be_constant=is_dry)
        made._origin = replace(origin, notes=tuple(notes), warnings=warnings)
        return made


def record_of(x: ArrayLike | Sample, wanted: str) -> Record:
    sample = as_sample(x)
    if sample._origin.kind != "values":
        raise InputError(
            f"These values are already {NAMES[sample._origin.kind]}; take {wanted} from the "
            "series itself."
        )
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


def days_text(days: float) -> str:
    return f"{days:,.4g} day{'s' * (days != 1)}"


def years_text(years: float | None) -> str:
    return (
        f"{years:,.1f} years" if years and years >= 1 else days_text(round(365.25 * (years or 0)))
    )
