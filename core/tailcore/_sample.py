"""The checked, sorted sample."""

from numbers import Number

import numpy as np
from numpy.typing import ArrayLike

from tailcore._arrays import Floats
from tailcore._errors import InputError
from tailcore._ordered import Ordered

FEWEST_VALUES = 3
# Below this relative range, fewer than five digits tell the values apart.
_NARROWEST_RANGE = 1e-11
_REFUSED_KINDS = {"b": "true/false values", "c": "complex numbers", "M": "dates", "m": "durations"}


class Sample:
    """Data that is checked and sorted once, for any number of fits and paths.

    Every function that takes `x` also takes a Sample. NaN, None and masked entries are left out
    and counted in `missing`. `n` counts the rest and `m` the positive ones.
    """

    def __init__(self, x: ArrayLike) -> None:
        self._load(np.array(_as_numbers(x)))

    def _load(self, series: Floats) -> None:
        ascending = np.sort(series)
        valid = int(np.searchsorted(ascending, np.nan))
        _check(ascending[:valid], series)
        self._series = series if valid == series.size else series[~np.isnan(series)]
        self._ordered = Ordered(ascending[:valid][::-1])
        self._ordered.values.flags.writeable = False
        self.missing = series.size - valid
        self.n = valid
        self.m = self._ordered.m

    def __repr__(self) -> str:
        return f"Sample(n={self.n}, m={self.m}, missing={self.missing})"


def as_sample(x: ArrayLike | Sample) -> Sample:
    """A Sample for the length of one call, which therefore needs no copy of the data."""
    if isinstance(x, Sample):
        return x
    sample = Sample.__new__(Sample)
    sample._load(_as_numbers(x))
    return sample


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
