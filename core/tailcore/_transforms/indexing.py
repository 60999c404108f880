"""Claims in the money of one year."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints, quietly
from tailcore._base.errors import InputError
from tailcore._base.messages import Message
from tailcore._base.numbers import percent, readable
from tailcore._base.options import as_number
from tailcore._data.columns import Details
from tailcore._data.dates import Dates, calendar_years
from tailcore._data.origin import Indexed
from tailcore._data.sample import FEWEST_VALUES, Sample, has_history, new_sample

_FARTHEST_YEARS = 100
_STEEPEST_FALL = 0.7
# Claims crowd from an amount if so many lie within this factor of it, and the last below it is
# smaller by that factor.
_CROWD, _CROWDED, _GAP = 10, 1.15, 2.0


def indexed(
    sample: Sample,
    *,
    inflation: float | None = None,
    index: Mapping[int, float] | None = None,
    as_of: int | None = None,
    reporting_threshold: float | None = None,
) -> Sample:
    """Bring claims to the money of one year, by calendar year.

    Each claim is multiplied by index(as_of)/index(its year). A reporting threshold grows with
    them, so the data is complete only above its largest indexed value. Claims below that are left
    out, and the time observed stays as it was. The threshold of peaks grows in the same way. Annual
    maxima keep every year. If the Sample gives each claim its own `truncated_at`, that is indexed
    with it, and no claim is left out.

    Parameters
    ----------
    sample : Sample
        With dates.
    inflation : float, optional
        A yearly rate, such as 0.05.
    index : mapping, optional
        In place of a rate: the index of each year.
    as_of : int, optional
        The year whose money is wanted; by default the last in the data.
    reporting_threshold : float, optional
        The amount from which claims were recorded, in the money of their day. By default the
        smallest claim, but for nil and stray ones; 0 keeps them all.

    Examples
    --------
    >>> import tailcore
    >>> claims = tailcore.Sample([100, 300, 105, 150], dates=[2020, 2020, 2021, 2021])
    >>> tailcore.indexed(claims, inflation=0.1).values.round().tolist()
    [110.0, 330.0, 150.0]
    """
    if not isinstance(sample, Sample):
        raise InputError("Indexing takes a Sample with dates, not bare values; make one first.")
    origin = sample._origin
    if origin.indexed is not None:
        raise InputError(
            f"These values are already in the money of {origin.indexed.year}; index the original "
            "ones instead."
        )
    if has_history(sample):
        raise InputError("Historic periods and ranges cannot be indexed; index them beforehand.")
    floor, notes = reporting_threshold, []
    if origin.kind.is_annual:
        # A year's extreme is known however small it is.
        floor = 0.0
        if reporting_threshold:
            notes.append(
                f"The reporting threshold is not used: {origin.kind.noun} keep every year."
            )
    elif origin.threshold is not None:
        stated = 0 if floor is None else _reporting_threshold(sample.values, floor)
        floor = max(origin.threshold, stated, 0)
    as_of = as_of if as_of is not None or origin.book is None else origin.book.as_of
    found = indexing(sample.values, sample._details, inflation, index, as_of, floor)

    kept, threshold = found.kept, origin.threshold
    if threshold is not None:
        # Peaks are complete only above the highest value that their threshold takes.
        threshold = found.highest_threshold
        kept = found.values > threshold
    origin = replace(
        origin,
        time=sample._time,
        indexed=found.indexed,
        threshold=threshold,
        notes=(*origin.notes, *found.notes, *notes),
    )
    details = sample._details._replace(truncated_at=found.truncated_at).take(kept)._asdict()
    return new_sample(origin, found.values[kept], missing=sample.missing, **details)


class Indexing(NamedTuple):
    """All the values indexed, and which of them lie where the data is complete."""

    values: Floats
    kept: Bools
    highest_threshold: float
    indexed: Indexed
    notes: list[str]
    truncated_at: Floats | None = None


@quietly
def indexing(
    values: Floats,
    details: Details,
    inflation: float | None,
    index: Mapping[int, float] | None,
    as_of: int | None,
    reporting_threshold: float | None,
) -> Indexing:
    """The arithmetic of `indexed`, on plain columns."""
    years, censored = _years(details.dates), details.censored
    span = np.unique(years)
    if span.size > 1 and span[-1] - span[-2] > _FARTHEST_YEARS:
        raise InputError(
            f"A claim is dated {span[-1]}, long after all the others, so it cannot be indexed; "
            "correct that date, or leave the claim out."
        )
    target = int(span[-1]) if as_of is None else _target_year(as_of, span)
    if (inflation is None) == (index is None):
        raise InputError("Give either a rate of inflation or an index, but not both.")
    if index is None:
        rate = _rate(inflation)
        factors, means = (1 + rate) ** (target - span), f"at {percent(rate)} a year"
    else:
        factors, means = _from_index(index, span, target), "by the index"
    floor = _reporting_threshold(values, reporting_threshold)
    notes = [f"Claims are indexed to {target} {means}."]
    own = factors[np.searchsorted(span, years)]
    if details.truncated_at is not None:
        thresholds = np.maximum(details.truncated_at, floor) * own
        highest = float(thresholds.max())
        return Indexing(values * own, values >= floor, highest, Indexed(target), notes, thresholds)
    values, complete = values * own, float(floor * factors.max())
    kept = values >= complete if floor > 0 else np.ones(values.size, dtype=np.bool_)
    if kept.sum() < FEWEST_VALUES:
        raise InputError(
            f"After indexing, the claims are complete only from {readable(complete)}, and hardly "
            "any are that large; check the rate or the index, or leave out the earliest years."
        )
    if not kept.all():
        wording = (
            "Claims were recorded from {floor}, which indexing moves to as much as {complete}. "
            "That leaves out {count:,} of them, and chances and claims a year refer to the rest "
            "({setting[reporting_threshold]})."
        )
        notes.append(
            Message(wording, floor=floor, complete=complete, count=np.count_nonzero(~kept))
        )
    if censored is not None and (doubtful := np.count_nonzero(censored & ~kept)):
        notes.append(
            f"Among those left out are {doubtful:,} censored ones. Some may really be larger, so "
            "the number of claims a year is on the low side."
        )
    return Indexing(
        values, kept, complete, Indexed(target, None if kept.all() else complete), notes
    )


def _years(dates: Dates | None) -> Ints:
    if dates is None:
        raise InputError(
            Message(
                "Indexing needs the date or the year of each claim; choose them "
                "({setting[date_column]})."
            )
        )
    if undated := np.count_nonzero(np.isnat(dates)):
        raise InputError(
            f"No date is given for {undated:,} of the claims, so they cannot be indexed; date "
            "them or leave them out."
        )
    return calendar_years(dates)


def _target_year(given: object, span: Ints) -> int:
    year = as_number(given)
    if not (year.is_integer() and abs(year - span[-1]) <= _FARTHEST_YEARS):
        raise InputError(
            f"The claims are from {span[0]} to {span[-1]}, and cannot be indexed to {given!r}; "
            "give a whole year near those."
        )
    return int(year)


def _rate(given: object) -> float:
    if not -1 < as_number(given) < 1:
        raise InputError(
            f"Inflation must lie within 100% a year of 0, such as 0.05 for 5%, not {given!r}; "
            "for more, give an index."
        )
    return as_number(given)


def _from_index(index: Mapping[int, float], span: Ints, target: int) -> Floats:
    if not hasattr(index, "items"):
        raise InputError("The index must give a number for each year, such as {2020: 100}.")
    levels = {as_number(year): as_number(level) for year, level in index.items()}
    needed = sorted({*span.tolist(), target})
    if lacking := [year for year in needed if math.isnan(levels.get(year, math.nan))]:
        named = ", ".join(map(str, lacking[:8])) + (" and more" if len(lacking) > 8 else "")
        raise InputError(f"The index has no value for {named}; add what is lacking.")
    for year in needed:
        if not 0 < levels[year] < math.inf:
            raise InputError(f"The index for {year} is {levels[year]:g}; it must be above 0.")
    for earlier, later in pairwise(needed):
        if levels[later] < _STEEPEST_FALL * levels[earlier]:
            raise InputError(
                f"The index falls from {levels[earlier]:g} to {levels[later]:g} in {later}, as "
                "yearly rates or a new base do; give levels on one base, such as 100, 103, 107."
            )
    return np.array([levels[target] / levels[year] for year in span.tolist()])


def recorded_from(values: Floats) -> float:
    """The amount from which claims seem to have been recorded: the smallest, but for odd ones.

    Nil and negative claims are odd if they are rare. Any few are, if they lie well below an amount
    from which the claims crowd.
    """
    ascending, few = np.sort(values), max(1, values.size // 100)
    nil = int(np.searchsorted(ascending, 0, side="right"))
    if nil > values.size // 2:
        return float(ascending[0])
    for at in range(min(nil + few, values.size - _CROWD - 1), max(nil - 1, 0), -1):
        if _GAP * ascending[at - 1] < ascending[at] > ascending[at + _CROWD] / _CROWDED:
            return float(ascending[at])
    return float(ascending[nil if nil <= few else 0])


def _reporting_threshold(values: Floats, given: object) -> float:
    if given is None:
        return recorded_from(values)
    if not 0 <= as_number(given) < math.inf:
        raise InputError(f"The reporting threshold must be an amount of at least 0, not {given!r}.")
    return as_number(given)
