"""Dates as users give them, and the time that they cover."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tailcore._base.cautions import Caution
from tailcore._base.errors import InputError

Dates = NDArray[np.datetime64]

YEAR_SECONDS = 31_556_952
_FIRST_YEAR, _LAST_YEAR = 1, 9999


class TimeObserved(NamedTuple):
    """`years` is None where the dates do not settle it."""

    years: float | None
    notes: tuple[str, ...] = ()
    warnings: tuple[Caution, ...] = ()


def dates_in_index(x: object) -> object:
    """A pandas Series' index if it holds dates, and else None."""
    index = getattr(x, "index", None)
    is_dated = getattr(index, "inferred_type", "") in ("datetime64", "datetime", "date", "period")
    return index if is_dated else None


def as_dates(given: Any) -> Dates:
    """To the second, in local time. Whole numbers are years."""
    given = getattr(given, "array", given)
    if hasattr(given, "to_timestamp"):
        given = given.to_timestamp()
    if getattr(given, "tz", None) is not None:
        given = given.tz_localize(None)
    array = np.ravel(given)
    if array.dtype.kind in "fiu":
        years = array[~np.isnan(array)]
        if ((years < _FIRST_YEAR) | (years > _LAST_YEAR) | (years % 1 != 0)).any():
            raise InputError("The dates are numbers but not years; give dates, or whole years.")
        array = (array - 1970.0).astype("timedelta64[Y]") + np.datetime64("1970", "Y")
    try:
        return array.astype("datetime64[s]", copy=False)
    except (ValueError, TypeError):
        raise InputError(
            "Some of the dates cannot be read; give dates, or text such as 2024-01-31."
        ) from None


def date_text(date: np.datetime64) -> str:
    return str(date.astype("datetime64[s]")).replace("T00:00:00", "").replace("T", " ")


def time_observed(dates: Dates) -> TimeObserved:
    """Of dates in ascending order, with the unknown ones last."""
    known = dates[~np.isnat(dates)]
    gaps = np.diff(known).astype(np.int64)
    steps = np.count_nonzero(gaps)
    if not steps:
        return TimeObserved(None)
    # One mistyped or placeholder date would stretch the span, and so cut every return level.
    # Among dates that fall at random, the widest gap is this large once in a thousand files.
    if steps >= 10 and gaps.max() >= gaps.sum() * max(0.2, 1 - (1000 * steps) ** (1 / (1 - steps))):
        at = int(gaps.argmax())
        note = (
            f"The dates jump from {date_text(known[at])} to {date_text(known[at + 1])}, so they "
            "give no rate per year; for return levels, correct the date or state the rate "
            "(--per-year)."
        )
        return TimeObserved(None, (note,))
    # The last date stands for one more step: the years 1991 to 2000 cover ten years.
    return TimeObserved(float(gaps.sum() / YEAR_SECONDS * (steps + 1) / steps))
