"""The columns that make a Sample, checked: its values, and what else is known of each."""

from collections.abc import Mapping
from numbers import Number
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.numbers import readable
from tailcore._data.covariates import YEAR
from tailcore._data.dates import Dates, as_dates

# Counted values are held one by one, at about 50 bytes each in a fit.
MOST_COUNTED = 20_000_000
_REFUSED_KINDS = {"b": "true/false values", "c": "complex numbers", "M": "dates", "m": "durations"}


class Details(NamedTuple):
    """What is known of each value beside its size. A column that says nothing is None."""

    dates: Dates | None = None
    censored: Bools | None = None
    high: Floats | None = None
    covariates: Mapping[str, Floats] | None = None
    truncated_at: Floats | None = None

    @classmethod
    def checked(
        cls,
        values: Floats,
        dates: ArrayLike | None = None,
        censored: ArrayLike | None = None,
        high: ArrayLike | None = None,
        covariates: Mapping[str, ArrayLike] | None = None,
        truncated_at: ArrayLike | None = None,
    ) -> Self:
        return cls(
            None if dates is None else _one_each("dates", as_dates(dates).copy(), values),
            None if censored is None else _one_each("censored", _flags(censored), values),
            None if high is None else _highs(high, values),
            None if covariates is None else _covariates(covariates, values),
            None if truncated_at is None else _thresholds(truncated_at, values),
        )

    def take(self, rows: Ints | Bools | slice) -> Self:
        """Those rows, read-only."""

        def taken(column: Any) -> Any:
            if column is None:
                return None
            part = column[rows]
            part.flags.writeable = False
            return part

        censored, high = taken(self.censored), taken(self.high)
        return type(self)(
            taken(self.dates),
            censored if censored is not None and censored.any() else None,
            high if high is not None and not np.isnan(high).all() else None,
            {name: taken(x) for name, x in self.covariates.items()} if self.covariates else None,
            taken(self.truncated_at),
        )


def _highs(given: ArrayLike, values: Floats) -> Floats:
    """NaN for a value that is exact."""
    high = _one_each("high", _column("high", given), values)
    if (wrong := np.flatnonzero(high < values)).size:
        raise InputError(
            f"A range runs from {readable(values[wrong[0]])} down to {readable(high[wrong[0]])}; "
            "give its lower end as the value, and its upper end as the high one."
        )
    return np.where(high > values, high, np.nan)


def _thresholds(given: ArrayLike, values: Floats) -> Floats:
    """One number stands for all. Minus infinity for a value that has none."""
    column = _column("truncated_at", np.full(values.size, given) if np.ndim(given) == 0 else given)
    thresholds = np.where(np.isnan(_one_each("truncated_at", column, values)), -np.inf, column)
    if (below := np.flatnonzero(values < thresholds)).size:
        raise InputError(
            f"Value number {below[0] + 1}, {readable(values[below[0]])}, is below its own "
            f"threshold of {readable(thresholds[below[0]])}, so it could not have been recorded; "
            "leave it out, or if the values are net of deductibles, add those back."
        )
    return thresholds


def _covariates(given: Mapping[str, ArrayLike], values: Floats) -> dict[str, Floats]:
    if not hasattr(given, "items"):
        raise InputError("Covariates need names; give them as {'SOI': values}, or a data frame.")
    return {
        YEAR if str(name).casefold() == YEAR else str(name): _one_each(
            f"the covariate '{name}'", np.array(_column(f"The covariate '{name}'", column)), values
        )
        for name, column in given.items()
    }


def _column(name: str, given: ArrayLike) -> Floats:
    # A switch, such as for the years since a dam was built, is a column of 0 and 1.
    if getattr(given, "dtype", None) == np.bool_:
        given = np.asarray(given, np.float64)
    try:
        return as_numbers(given)
    except InputError:
        raise InputError(
            f"{name} must be one column of numbers, with one for each value."
        ) from None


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


def checked_counts(given: ArrayLike, values: Floats) -> Ints:
    counts = _one_each("counts", as_numbers(given), values)
    if not (np.isfinite(counts).all() and (counts >= 0).all() and (counts % 1 == 0).all()):
        raise InputError("The counts must be whole numbers of at least 0, with none missing.")
    if counts.sum() > MOST_COUNTED:
        raise InputError(
            f"The counts add up to {counts.sum():,.0f}, and the limit is {MOST_COUNTED:,}; keep "
            "the rows of the largest values, and adjust the probabilities."
        )
    return counts.astype(np.int64)


def as_numbers(x: ArrayLike) -> Floats:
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
