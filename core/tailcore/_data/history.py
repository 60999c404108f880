"""Periods before or between gaugings, in which only floods above a threshold were noted."""

import math
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.options import as_number, quoted
from tailcore._base.storing import stored_as

_TYPED = re.compile(r"\s*(\d+)\s*(?:(?:-|–|\.\.|to)\s*(\d+)\s*)?:(.+)")
_LONGEST = 100_000


@stored_as("historic period")
@dataclass(frozen=True, order=True)
class Period:
    """From the `first` year to the `last`, every flood above `threshold` is listed."""

    first: int
    last: int
    threshold: float

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}-{self.last}"

    def holds(self, years: Ints) -> Bools:
        return (self.first <= years) & (years <= self.last)


def typed_period(text: str) -> tuple[str, str, str]:
    """The first year, the last year and the threshold in text such as 1890-1929:18000."""
    if not (found := _TYPED.fullmatch(text)):
        raise InputError(
            f"“{text.strip()}” is not a historic period; give its years and the least flood that "
            "would have been noted, such as 1890-1929:18000."
        )
    return found[1], found[2] or found[1], found[3]


def checked_period(given: Any) -> Period:
    if isinstance(given, Period):
        return given
    parts = typed_period(given) if isinstance(given, str) else np.ravel(given).tolist()
    first, last, threshold = map(as_number, parts) if len(parts) == 3 else (math.nan,) * 3
    if not (first.is_integer() and last.is_integer() and math.isfinite(threshold)):
        raise InputError(
            "A historic period is its first year, its last year and a threshold, such as "
            f"(1890, 1929, 18000), not {quoted(given)}."
        )
    if not 0 <= last - first < _LONGEST:
        raise InputError(
            f"A historic period cannot run from {first:.0f} to {last:.0f}; give the earlier year "
            "first, and both in full."
        )
    return Period(int(first), int(last), threshold)


def checked_periods(given: Any) -> tuple[Period, ...]:
    """One period or several, in time order."""
    if given is None:
        return ()
    items = list(given) if isinstance(given, list | tuple | np.ndarray) else [given]
    if items and not isinstance(items[0], str | Period) and np.ndim(items[0]) == 0:
        items = [given]
    periods = sorted(map(checked_period, items))
    for earlier, later in pairwise(periods):
        if later.first <= earlier.last:
            raise InputError(
                f"The historic periods {earlier} and {later} overlap; give each year one threshold."
            )
    return tuple(periods)


def thresholds_in(periods: tuple[Period, ...], years: Ints) -> Floats:
    """The threshold of each year, and minus infinity for one in which any flood was gauged."""
    thresholds = np.full(years.size, -np.inf)
    for period in periods:
        thresholds[period.holds(years)] = period.threshold
    return thresholds


def unlisted_years(periods: tuple[Period, ...], listed: Ints) -> Ints:
    """The years of the periods that have no flood listed, and so stayed below their threshold."""
    every = [np.arange(each.first, each.last + 1) for each in periods]
    return np.setdiff1d(np.concatenate([np.empty(0, np.int64), *every]), listed)
