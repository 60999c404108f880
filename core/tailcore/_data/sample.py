"""The checked, sorted sample."""

import hashlib
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.errors import InputError
from tailcore._data.dates import Dates, TimeObserved, as_dates, dates_in_index, time_observed
from tailcore._data.kinds import SampleKind
from tailcore._data.ordered import Ordered
from tailcore._data.origin import SampleOrigin

FEWEST_VALUES = 3
# Counted values are held one by one, at about 50 bytes each in a fit.
MOST_COUNTED = 20_000_000
# Below this relative range, fewer than five digits tell the values apart.
_NARROWEST_RANGE = 1e-11
_REFUSED_KINDS = {"b": "true/false values", "c": "complex numbers", "M": "dates", "m": "durations"}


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

    Attributes
    ----------
    n, m, missing : int
        The numbers of valid, positive and missing values.
    values, dates, censored : ndarray or None
        The valid ones, in time order.
    per_year : float or None
        The values in a year of the time observed.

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
    _ordered: Ordered
    _origin: SampleOrigin

    def __init__(
        self,
        x: ArrayLike,
        dates: ArrayLike | None = None,
        censored: ArrayLike | None = None,
        counts: ArrayLike | None = None,
    ) -> None:
        given = dates_in_index(x) if dates is None else dates
        vars(self).update(
            _attributes(np.array(_as_numbers(x)), given, censored, counts, SampleOrigin())
        )

    @cached_property
    def _time(self) -> TimeObserved:
        if self._origin.time is not None:
            return self._origin.time
        return TimeObserved(None) if self.dates is None else time_observed(self.dates, self.values)

    @property
    def per_year(self) -> float | None:
        return self.n / years if (years := self._time.years) else None

    @cached_property
    def _fingerprint(self) -> str:
        digest = hashlib.sha256(self.values.astype("<f8").data)
        digest.update(b"" if self.censored is None else self.censored.tobytes())
        return digest.hexdigest()[:32]

    def __repr__(self) -> str:
        return f"Sample(n={self.n}, m={self.m}, missing={self.missing})"


def as_sample(x: ArrayLike | Sample) -> Sample:
    """A Sample that is read during one call, and therefore needs no copy of the data."""
    if isinstance(x, Sample):
        return x
    return _sample(_attributes(_as_numbers(x), dates_in_index(x), None, None, SampleOrigin()))


def new_sample(
    origin: SampleOrigin,
    values: ArrayLike,
    dates: ArrayLike | None = None,
    censored: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    *,
    missing: int = 0,
) -> Sample:
    """A Sample that says what it is. `missing` counts values that an earlier step left out."""
    attributes = _attributes(np.array(_as_numbers(values)), dates, censored, counts, origin)
    return _sample(attributes | {"missing": attributes["missing"] + missing})


def with_origin(sample: Sample, origin: SampleOrigin) -> Sample:
    """The same values under another description. They are not sorted again."""
    attributes = vars(sample) | {"_origin": origin}
    if origin.time is not sample._origin.time:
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
    return sample._ordered.values, sample._ordered.censored


def _sample(attributes: dict[str, Any]) -> Sample:
    sample = Sample.__new__(Sample)
    vars(sample).update(attributes)
    return sample


def _attributes(
    given: Floats, dates: Any, censored: Any, counts: Any, origin: SampleOrigin
) -> dict[str, Any]:
    """Check the columns, drop the missing values, and order the rest by time and by size."""
    if dates is not None:
        dates = _one_each("dates", as_dates(dates).copy(), given)
    if censored is not None:
        censored = _one_each("censored", _flags(censored), given)
    if counts is not None:
        counts, origin = _counts(counts, given), replace(origin, order="none")
    rows = _rows_in_time_order(dates, counts)
    ascending = np.sort(given if counts is None else given[rows])
    n = int(np.searchsorted(ascending, np.nan))
    # A river that is dry every year has no tail, but it has a low flow all the same.
    if not (origin.kind.is_low and n and ascending[0] == 0):
        _check(ascending[:n], given)
    if n < ascending.size:
        rows = np.arange(given.size)[rows][~np.isnan(given[rows])]

    values = given[rows]
    dates = None if dates is None else dates[rows]
    censored = censored[rows] if censored is not None and censored[rows].any() else None
    censored_by_size = None if censored is None else censored[np.lexsort((censored, values))[::-1]]
    ordered = Ordered(ascending[:n][::-1], censored_by_size)
    for array in (values, dates, censored, ordered.values):
        if array is not None:
            array.flags.writeable = False
    return {
        "n": n,
        "m": ordered.m,
        "missing": ascending.size - n,
        "values": values,
        "dates": dates,
        "censored": censored,
        "_ordered": ordered,
        "_origin": origin,
    }


def _one_each(name: str, array: NDArray[Any], values: Floats) -> NDArray[Any]:
    if array.size != values.size:
        raise InputError(
            f"There are {values.size:,} values but {array.size:,} entries in {name}; "
            "give one for each value."
        )
    return array


def _flags(censored: ArrayLike) -> Bools:
    flags = np.ravel(censored)
    if not all(isinstance(each, int | float) and each in (0, 1) for each in set(flags.tolist())):
        raise InputError("censored must be true or false for each value, with none missing.")
    return flags.astype(np.bool_)


def _counts(given: ArrayLike, values: Floats) -> Ints:
    counts = _one_each("counts", _as_numbers(given), values)
    if not (np.isfinite(counts).all() and (counts >= 0).all() and (counts % 1 == 0).all()):
        raise InputError("The counts must be whole numbers of at least 0, with none missing.")
    if counts.sum() > MOST_COUNTED:
        raise InputError(
            f"The counts add up to {counts.sum():,.0f}, and the limit is {MOST_COUNTED:,}; keep "
            "the rows of the largest values, and adjust the probabilities."
        )
    return counts.astype(np.int64)


def _rows_in_time_order(dates: Dates | None, counts: Ints | None) -> Ints | slice:
    """Each as often as it is counted. The undated come last."""
    if dates is not None and not (dates[1:] >= dates[:-1]).all():
        order = np.argsort(dates, kind="stable")
        return order if counts is None else order.repeat(counts[order])
    return slice(None) if counts is None else np.arange(counts.size).repeat(counts)


def _as_numbers(x: ArrayLike) -> Floats:
    try:
        array = np.asarray(x)
    except ValueError:
        raise InputError("The data has rows of unequal length; give a single column.") from None
    if array.ndim == 0:
        raise InputError(f"The data is a single {type(x).__name__}; give a list or an array.")
    if sum(length > 1 for length in array.shape) > 1:
        raise InputError(f"The data has shape {array.shape}; give a single column.")
    if array.dtype.kind in _REFUSED_KINDS:
        raise InputError(f"The data holds {_REFUSED_KINDS[array.dtype.kind]}; give real numbers.")
    if array.dtype.kind not in "fiu":
        array = np.array([_as_number(item) for item in np.asarray(x, dtype=object).ravel()])
    numbers = array.astype(np.float64, copy=False).ravel()
    if isinstance(x, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(x).ravel(), np.nan, numbers)
    return numbers


def _as_number(item: object) -> float:
    # pandas is no dependency, so its missing value is known by name.
    if item is None or type(item).__name__ == "NAType":
        return np.nan
    if not isinstance(item, Number) or isinstance(item, complex):
        raise InputError(f"The data holds {item!r}, which is not a number; give numbers only.")
    try:
        return float(item)  # type: ignore[arg-type]
    except OverflowError:
        return np.inf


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
