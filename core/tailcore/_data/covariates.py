"""What a trend depends on: the year, or other columns. And the values at which it is read."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError, unknown_name
from tailcore._base.messages import Message
from tailcore._base.options import as_number, quoted
from tailcore._base.storing import stored_as

YEAR = "year"
# Where a fit is read: values by covariate, or the value of the year or of the only covariate.
At = Mapping[str, float] | float | None

_MOST_CELLS = 400


@stored_as("watched")
@dataclass(frozen=True)
class Watched:
    """The time in which peaks were looked for: in cells, each with its years and its covariates."""

    years: tuple[float, ...]
    covariates: dict[str, tuple[float, ...]]


def watched_cells(years: Floats, covariates: Mapping[str, Floats]) -> Watched:
    """Pool stretches of time whose covariates are the same, or if those are many, nearly so.

    A stretch that lacks a covariate is left out, and the others stand for it.
    """
    rows = np.column_stack(list(covariates.values()))
    is_known = np.isfinite(rows).all(axis=1) & (years > 0)
    if not is_known.any():
        return Watched((), dict.fromkeys(covariates, ()))
    rows, years = rows[is_known], years[is_known] * years.sum() / years[is_known].sum()
    cells = _cells([np.unique(column, return_inverse=True)[1] for column in rows.T])
    if cells.max() >= _MOST_CELLS:
        steps = np.ptp(rows, axis=0) / _MOST_CELLS ** (1 / rows.shape[1])
        cells = _cells(list(((rows - rows.min(axis=0)) // np.where(steps, steps, 1)).T.astype(int)))
    totals = np.bincount(cells, years)
    means = (tuple((np.bincount(cells, years * column) / totals).tolist()) for column in rows.T)
    return Watched(tuple(totals.tolist()), dict(zip(covariates, means, strict=True)))


def _cells(codes: list[Ints]) -> Ints:
    """A number for each row, the same where all of its codes are."""
    cells = np.zeros(codes[0].size, np.int64)
    for code in codes:
        cells = np.unique(cells * (code.max() + 1) + code, return_inverse=True)[1]
    return cells


class Covariates(NamedTuple):
    """`rows` has one for each value, in time order. `years` are the values' own, if dated."""

    names: tuple[str, ...]
    rows: Floats
    years: Ints | None

    def by_name(self, point: Floats) -> dict[str, float]:
        return dict(zip(self.names, point.tolist(), strict=True))

    def point(self, at: At, rest: Floats | None = None) -> Floats:
        """The covariates that `at` states, or those that the data had in the year that it states.

        The others are as in `rest`, and by default the last value's.
        """
        stated = self._stated(at)
        point: Floats = (self.rows[-1] if rest is None else rest).copy()
        if YEAR in stated and YEAR not in self.names:
            year = stated.pop(YEAR)
            if len(stated) < len(self.names):
                point = self._in_year(year)
        for name, value in stated.items():
            point[self.names.index(name)] = value
        return point

    def at_the_start(self, point: Floats) -> Floats:
        """The first year, with all else as at the point; or without a year, the first value's."""
        if YEAR not in self.names:
            first: Floats = self.rows[0]
            return first
        return np.where(np.array(self.names) == YEAR, self.rows.min(axis=0), point)

    def _stated(self, at: At) -> dict[str, float]:
        if at is None:
            return {}
        if not isinstance(at, Mapping):
            at = {"": at}
        known = {name.casefold(): name for name in (YEAR, *self.names)}
        if YEAR in self.names or len(self.names) == 1:
            known[""] = YEAR if YEAR in self.names else self.names[0]
        stated = {}
        for typed, value in at.items():
            name = typed if typed in self.names else known.get(typed.casefold())
            if name is None and typed:
                raise unknown_name("covariate", typed, self.names)
            if name is None:
                wording = "There are several covariates; name the one that you mean, as in {a}={x}."
                raise InputError(Message(wording, a=self.names[0], x=f"{as_number(value):g}"))
            if not math.isfinite(as_number(value)):
                raise InputError(f"A trend is read at a number, not at {quoted(value)}.")
            stated[name] = as_number(value)
        return stated

    def _in_year(self, year: float) -> Floats:
        if self.years is None or year not in self.years:
            raise InputError(
                f"The trend is on {' and '.join(self.names)}, and the data has no value in "
                f"{year:g}; state that instead of the year, as in {self.names[0]}="
                f"{self.rows[-1, 0]:g}."
            )
        mean: Floats = self.rows[self.years == year].mean(axis=0)
        return mean
