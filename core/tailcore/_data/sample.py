"""The checked, sorted sample."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import code_of
from tailcore._data.book import checked_book, time_of_book
from tailcore._data.columns import Details, as_numbers, checked_counts
from tailcore._data.dates import Dates, TimeObserved, calendar_years, dates_in_index, time_observed
from tailcore._data.history import checked_periods, unlisted_years
from tailcore._data.kinds import SampleKind
from tailcore._data.ordered import Ordered
from tailcore._data.origin import SampleOrigin
from tailcore._data.truncation import usable

FEWEST_VALUES = 3
# Below this relative range, fewer than five digits tell the values apart.
_NARROWEST_RANGE = 1e-11


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Sample:
    """Data that is checked and sorted once, for any number of fits and paths.

    Every function that takes `x` also takes a Sample. A Sample never changes.

    Parameters
    ----------
    x : array_like
        The values. NaN, None and masked entries are left out, and counted in `missing`.
    dates : array_like, optional
        When each value was observed: dates, ISO text or whole years. By default, the index of a
        pandas Series that has dates. They put the values in time order, and give `per_year`.
    censored : array_like of bool, optional
        True where the real value is at least the one given, as for a capped or open claim.
    counts : array_like of int, optional
        How many times each value occurred; at most 20,000,000 in all.
    high : array_like, optional
        The upper end of a value that is known only as a range, and NaN for one that is exact.
    historic : list, optional
        Periods in which only floods above a threshold were noted, each as (first year, last year,
        threshold) or as "1890-1929:18000". A year of theirs that has no value stayed below it.
    covariates : mapping or pandas.DataFrame, optional
        Columns by name, for `fit` with a `trend`. One named "year" is taken as time.
    truncated_at : array_like, optional
        The amount from which alone each claim would have been recorded: its deductible, or the
        reporting threshold of its day. The values are gross, and none lies below its own.
    period : str or pair, optional
        The time observed, such as "2016..2025-03-31" or (2016, 2025). By default the dates give it.
    exposure : mapping, optional
        The premium or the policies of each year, or a pair of that and the share of the year's
        claims that are reported so far. `per_year` is then for the year `as_of`.
    as_of : int, optional
        By default the year that the claims are `indexed` to, or else their last.

    Attributes
    ----------
    n, m, missing : int
        The numbers of valid, positive and missing values.
    values, dates, censored, high, truncated_at : ndarray or None
        The valid ones, in time order.
    covariates : dict or None
        Likewise.
    per_year : float or None
        The values in a year of the time observed. If they are truncated, it is the number from the
        lowest threshold up, recorded or not, and chances refer to those.

    Examples
    --------
    >>> import tailcore
    >>> sample = tailcore.Sample([3, 9, 4, 7], dates=[2002, 2001, 2003, 2004])
    >>> sample.values.tolist(), round(sample.per_year, 2)
    ([9.0, 3.0, 4.0, 7.0], 1.0)
    """

    n: int
    m: int
    missing: int
    values: Floats
    dates: Dates | None
    censored: Bools | None
    high: Floats | None
    covariates: Mapping[str, Floats] | None
    truncated_at: Floats | None
    _ordered: Ordered
    _origin: SampleOrigin
    _rows: Ints | slice  # where each value stood among those that were given

    def __init__(
        self,
        x: ArrayLike,
        dates: ArrayLike | None = None,
        censored: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        *,
        high: ArrayLike | None = None,
        historic: object = None,
        covariates: Mapping[str, ArrayLike] | None = None,
        truncated_at: ArrayLike | None = None,
        period: object = None,
        exposure: Mapping[int, Any] | None = None,
        as_of: int | None = None,
    ) -> None:
        dates = dates_in_index(x) if dates is None else dates
        book = checked_book(period, exposure, as_of)
        origin = SampleOrigin(historic=checked_periods(historic), book=book)
        details: dict[str, Any] = {
            "high": high,
            "covariates": covariates,
            "truncated_at": truncated_at,
        }
        vars(self).update(vars(new_sample(origin, x, dates, censored, counts, **details)))

    @property
    def _details(self) -> Details:
        return Details(*(getattr(self, name) for name in Details._fields))

    @cached_property
    def _time(self) -> TimeObserved:
        origin, time = self._origin, self._origin.time
        if time is None and self.dates is not None:
            time = time_observed(self.dates, self.values, is_truncated=is_truncated(self))
        time = time or TimeObserved(None)
        if origin.book is None:
            return time
        indexed_to = origin.indexed.year if origin.indexed else None
        return time_of_book(origin.book, time, self.dates, indexed_to)

    @property
    def per_year(self) -> float | None:
        return self._ordered.whole_count / years if (years := self._time.years) else None

    @cached_property
    def _fingerprint(self) -> str:
        digest = hashlib.sha256(self.values.astype("<f8").data)
        digest.update(b"" if self.censored is None else self.censored.tobytes())
        for column in (self.high, self.truncated_at, *(self.covariates or {}).values()):
            digest.update(b"" if column is None else column.astype("<f8").tobytes())
        for period in self._origin.historic:
            digest.update(f"{period}:{period.threshold!r}".encode())
        return digest.hexdigest()[:32]

    def __repr__(self) -> str:
        return f"Sample(n={self.n}, m={self.m}, missing={self.missing})"


def as_sample(x: ArrayLike | Sample) -> Sample:
    """A Sample that is read during one call, and therefore needs no copy of the data."""
    if isinstance(x, Sample):
        return x
    values = as_numbers(x)
    details = Details.checked(values, dates_in_index(x))
    return _sample(_attributes(values, details, None, SampleOrigin()))


def new_sample(
    origin: SampleOrigin,
    values: ArrayLike,
    dates: ArrayLike | None = None,
    censored: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    *,
    missing: int = 0,
    **details: Any,
) -> Sample:
    """A Sample that says what it is. `missing` counts values that an earlier step left out."""
    values = np.array(as_numbers(values))
    attributes = _attributes(
        values, Details.checked(values, dates, censored, **details), counts, origin
    )
    sample = _sample(attributes | {"missing": attributes["missing"] + missing})
    if origin.book is not None:
        # A book that does not fit the dates is refused at once, and not at the first question.
        time_of(sample)
    return sample


def take_rows(
    sample: Sample, rows: Ints | Bools, origin: SampleOrigin, values: Floats | None = None
) -> Sample:
    """Those rows with all that is known of them, or other `values` in the place of theirs."""
    values = sample.values[rows] if values is None else values
    return new_sample(origin, values, **sample._details.take(rows)._asdict())


def is_truncated(sample: Sample) -> bool:
    return sample._ordered.thresholds is not None


def complete_part(sample: Sample) -> Sample | None:
    """The values from the highest threshold up, where none is missing; None if too few differ."""
    if (thresholds := sample._ordered.thresholds) is None:
        return sample

    def take() -> Sample | None:
        rows = sample.values >= thresholds[-1]
        details = sample._details.take(rows)._replace(truncated_at=None)
        origin = replace(sample._origin, time=sample._time)
        try:
            return new_sample(origin, sample.values[rows], **details._asdict())
        except InputError:
            return None

    return sample._ordered.remember("complete part", take)


def has_history(sample: Sample) -> bool:
    """Whether it has periods with a threshold, or floods that are known as a range."""
    return bool(sample._origin.historic) or sample.high is not None


def years_covered(sample: Sample) -> int | None:
    """With historic periods: the years that have a value, or stayed below a threshold."""
    if not (periods := sample._origin.historic) or sample.dates is None:
        return None
    return sample.n + unlisted_years(periods, calendar_years(sample.dates)).size


def with_origin(sample: Sample, origin: SampleOrigin) -> Sample:
    """The same values under another description. They are not sorted again."""
    attributes = vars(sample) | {"_origin": origin}
    if origin.time is not sample._origin.time or origin.book is not sample._origin.book:
        attributes.pop("_time", None)
    return _sample(attributes)


def origin_of(sample: Sample) -> SampleOrigin:
    return sample._origin


def kind_of(sample: Sample) -> SampleKind:
    return sample._origin.kind


def time_of(sample: Sample) -> TimeObserved:
    """The time observed, with the notes and doubts on it."""
    return sample._time


def fingerprint(sample: Sample) -> str:
    """Tells whether two answers rest on the same values, whatever file those came from."""
    return sample._fingerprint


def by_size(sample: Sample) -> tuple[Floats, Bools | None]:
    """The values from the largest down, and which of them are censored, if any is."""
    return sample._ordered.values, None if sample.censored is None else sample._ordered.censored


def largest_rows(sample: Sample, k: int) -> Ints:
    """The rows of the k largest values, in time order. Among ties the censored rank higher."""
    keys = (sample.values,) if sample.censored is None else (sample.censored, sample.values)
    return np.sort(np.lexsort(keys)[-k:])


def _sample(attributes: dict[str, Any]) -> Sample:
    sample = Sample.__new__(Sample)
    vars(sample).update(attributes)
    return sample


def _attributes(
    given: Floats, details: Details, counts: Any, origin: SampleOrigin
) -> dict[str, Any]:
    """Drop the missing values, and order the rest by time and by size."""
    if origin.historic and (details.dates is None or np.isnat(details.dates).all()):
        raise InputError("Historic periods need the year of each flood; add a column of years.")
    if counts is not None:
        counts, origin = checked_counts(counts, given), replace(origin, order="none")
    if details.truncated_at is not None:
        thresholds, kept, doubts = usable(given, details.truncated_at)
        given, details = np.where(kept, given, np.nan), details._replace(truncated_at=thresholds)
        renewed = {each.code for each in doubts}
        earlier = (each for each in origin.warnings if code_of(each) not in renewed)
        origin = replace(origin, warnings=(*earlier, *doubts))
    rows = _rows_in_time_order(details.dates, counts)
    ascending = np.sort(given if counts is None else given[rows])
    n = int(np.searchsorted(ascending, np.nan))
    # A river that is dry every year has no tail, but it has a low flow all the same.
    if not (origin.kind.is_low and n and ascending[0] == 0):
        _check(ascending[:n], given)
    if n < ascending.size:
        is_valid = ~np.isnan(given[rows])
        rows = np.arange(given.size)[rows][is_valid]
        if not is_valid[-1]:
            origin = replace(origin, blank_after=int(is_valid[::-1].argmax()))

    values, details = given[rows], details.take(rows)
    censored = details.censored
    censored_by_size = None if censored is None else censored[np.lexsort((censored, values))[::-1]]
    ordered = Ordered(ascending[:n][::-1], censored_by_size, _above(ascending[0], details))
    values.flags.writeable = ordered.values.flags.writeable = False
    return {
        "n": n,
        "m": ordered.m,
        "missing": ascending.size - n,
        "values": values,
        **details._asdict(),
        "_ordered": ordered,
        "_origin": origin,
        "_rows": rows if counts is None else slice(None),
    }


def _above(smallest: float, details: Details) -> Floats | None:
    """The ascending thresholds that hid some values. One below all the values hid none."""
    if details.truncated_at is None or not (details.truncated_at > smallest).any():
        return None
    return np.sort(details.truncated_at[details.truncated_at > smallest])


def _rows_in_time_order(dates: Dates | None, counts: Ints | None) -> Ints | slice:
    """Each as often as it is counted. The undated come last."""
    if dates is not None and not (dates[1:] >= dates[:-1]).all():
        order = np.argsort(dates, kind="stable")
        return order if counts is None else order.repeat(counts[order])
    return slice(None) if counts is None else np.arange(counts.size).repeat(counts)


def _check(ascending: Floats, series: Floats) -> None:
    if ascending.size == 0:
        raise InputError("The data is empty or all missing; give a column of numbers.")
    low, high = float(ascending[0]), float(ascending[-1])
    if np.isinf(low) or np.isinf(high):
        position = int(np.argmax(np.isinf(series))) + 1
        raise InputError(f"Value number {position} is infinite; correct it or leave it out.")
    if ascending.size < FEWEST_VALUES:
        raise InputError(
            f"There are too few values ({ascending.size}); a tail needs dozens to be estimated."
        )
    if low == high:
        raise InputError(f"The data is constant at {low:g}, so it has no tail; check the column.")
    two_values = ascending[np.searchsorted(ascending, low, side="right")] == high
    if two_values or high - low <= _NARROWEST_RANGE * max(abs(low), abs(high)):
        cause = "takes only two values" if two_values else "differs only in its last digits"
        raise InputError(
            f"The data is nearly constant (it {cause}), so it has no tail; check the column."
        )
