"""Peaks over a threshold: the largest value of each run of large values."""

import math

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Ints
from tailcore._base.errors import InputError
from tailcore._base.numbers import days_text, readable, years_text
from tailcore._base.options import as_number, checked_positive
from tailcore._data.clustering import intervals_estimate
from tailcore._data.covariates import YEAR, Watched, watched_cells
from tailcore._data.kinds import PEAKS
from tailcore._data.sample import FEWEST_VALUES, Sample
from tailcore._transforms.record import DAY, FEWEST_EVENTS, Record, largest_in_groups, record_of
from tailcore._transforms.years import has_one_a_year, years_of

# Floods are the peaks of the highest 1% of the readings. That is about 3 storms a year in rain, but
# less than one flood in a slow river. Many more would take in ordinary flows, a second population.
_FLOOD_SHARE = 0.01
_FEWEST_A_YEAR, _MOST_A_YEAR = 1.5, 3.0
# The shares of the readings above each threshold that is tried.
_SHARES = 0.5 ** np.arange(16, -0.01, -0.125)
_MOST_OF_READINGS = 0.25
# The run length is measured on this share of the values, but no fewer than so many.
_MEASURED_SHARE, _FEWEST_MEASURED = 0.02, 50
# Beyond this, the data's clusters are wet seasons rather than floods.
_LONGEST_RUN = 30
# A change of the clocks must not split a run.
_CLOCK_CHANGE = 3_600


def peaks(
    x: ArrayLike | Sample, threshold: float | None = None, run_length: float | None = None
) -> Sample:
    """The independent peaks of a dated series.

    Values above the threshold that lie more than `run_length` days apart belong to separate
    events, and each event gives its largest value.

    Parameters
    ----------
    x : Sample or pandas.Series
        The series, with its dates.
    threshold : float, optional
        By default the level that 1% of the readings exceed, moved if need be to give 1.5 to 3
        peaks a year, and at least 10 in all.
    run_length : float, optional
        In days, counted by date. By default from the extremal index, as in Ferro and Segers,
        "Inference for clusters of extreme values", and at most 30.

    Returns
    -------
    Sample
        The peaks with their dates. Its `per_year` is their number over the time observed.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> days = np.datetime64("2020-01-01") + np.arange(10)
    >>> flows = tailcore.Sample([1, 7, 9, 2, 1, 6, 1, 1, 8, 5], days)
    >>> tailcore.peaks(flows, threshold=4, run_length=2).values.tolist()
    [9.0, 6.0, 8.0]
    """
    record = record_of(x, "peaks")
    record.require_no_history("peaks")
    if has_one_a_year(record.dates):
        raise InputError(
            "There is one value a year, so the other peaks are unknown; count annual maxima."
        )
    years = record.source._time.years
    if years is None:
        why = "".join(f" {note}" for note in record.source._time.notes)
        raise InputError(f"Peaks need the time observed, which these dates do not give.{why}")
    days = _run_length(record) if run_length is None else checked_positive("run_length", run_length)
    level = _threshold(record, days, years) if threshold is None else as_number(threshold)
    if not math.isfinite(level):
        raise InputError(f"The threshold must be a finite number, not {threshold!r}.")
    if record.complete_from is not None and level < record.complete_from:
        record.require_small_values(f"the peaks above {readable(level)}")
    above, starts = _runs(record, level, days)
    if starts.size < FEWEST_VALUES:
        raise InputError(
            f"There are too few peaks ({starts.size}) above {readable(level)} with a run length "
            f"of {days_text(days)}; choose another threshold or a shorter run length, or use a "
            "longer record."
        )
    chosen = [
        name for name, x in (("threshold", threshold), ("run length", run_length)) if x is None
    ]
    note = (
        f"There are {starts.size:,} independent events in {years_text(years)}: the peaks above "
        f"{readable(level)}, with a run length of {days_text(days)}"
        + (f" ({' and '.join(chosen)} chosen from the data)." if chosen else ".")
    )
    return record.events(
        above[largest_in_groups(record.values[above], starts)],
        PEAKS,
        years,
        [note],
        # Peaks are counted over the source's time observed, and inherit any doubt about it.
        record.source._time.warnings,
        threshold=level,
        is_threshold_given=threshold is not None,
        run_length=days,
        event_days=None if record.is_list else _days_above(record, above) / starts.size,
        watched=_watched(record, years),
    )


def _watched(record: Record, years: float) -> Watched:
    """Each row stands for the time halfway to its neighbours, less any outage."""
    gaps, time = np.diff(record.times).astype(np.float64), record.source._time
    for at, seconds in time.lost if time.record.stop == record.times.size else ():
        gaps[at + time.record.start] -= seconds
    spans = np.append(gaps, gaps.mean()) + np.append(gaps.mean(), gaps)
    covariates = {name: x[: spans.size] for name, x in (record.source.covariates or {}).items()}
    if not covariates:
        # One row for each year is enough, and spares a long record the sorting.
        first, last = years_of(record.dates[[0, -1]], 1)
        names = np.arange(first, last + 1)
        starts = np.searchsorted(record.dates, (names - 1970).astype("datetime64[Y]"))
        spans = np.diff(np.append(0, np.cumsum(spans))[[*starts, -1]])
        covariates = {YEAR: names.astype(np.float64)}
    return watched_cells(spans * years / spans.sum(), covariates)


def _runs(record: Record, level: float, days: float) -> tuple[Ints, Ints]:
    """The rows above the level, and the places among them at which an event starts."""
    above = np.flatnonzero(record.values > level)
    gaps = np.diff(record.times[above])
    limit = round(days * DAY)
    if ((gaps > limit) & (gaps <= limit + _CLOCK_CHANGE)).any() and record.step >= DAY:
        limit += _CLOCK_CHANGE
    return above, np.flatnonzero(np.append(above.size > 0, gaps > limit))


def _run_length(record: Record) -> float:
    """The gap that leaves as many clusters as the extremal index implies."""
    descending = record.source._ordered.values
    shortest = 1 if record.is_list else math.ceil(record.step / DAY)
    rank = max(int(_MEASURED_SHARE * descending.size), _FEWEST_MEASURED)
    above = np.flatnonzero(record.values > descending[min(rank, descending.size // 4)])
    if above.size < FEWEST_VALUES:
        return float(shortest)
    gaps = np.sort(np.diff(record.times[above]))[::-1]
    clusters = int(intervals_estimate(above) * above.size) + 1
    longest_within = gaps[clusters - 1] if clusters <= gaps.size else 0
    return float(max(min(math.ceil(longest_within / DAY), _LONGEST_RUN), shortest))


def _days_above(record: Record, above: Ints) -> float:
    """The days on which those rows were read. A monthly reading stands for its whole month."""
    return np.unique(record.times[above] // DAY).size * max(1, record.step / DAY)


def _threshold(record: Record, days: float, years: float) -> float:
    """The highest that gives the wanted number of peaks, or else the one that gives the most."""
    descending = record.source._ordered.values

    def count_above(level: float) -> int:
        return _runs(record, level, days)[1].size

    floods = count_above(descending[int(_FLOOD_SHARE * descending.size)])
    wanted = max(np.clip(floods, _FEWEST_A_YEAR * years, _MOST_A_YEAR * years), FEWEST_EVENTS)
    # In a list of events there are no ordinary flows to keep out.
    shares = _SHARES if record.is_list else _SHARES[_SHARES <= _MOST_OF_READINGS]
    ranks = np.unique((shares * (descending.size - 1)).astype(np.int64))
    most, best = -1, math.nan
    for level in descending[ranks[ranks >= min(wanted, ranks[-1])]].tolist():
        count = count_above(level)
        if count >= wanted:
            return float(level)
        # Once a lower threshold adds few peaks, it is merging about as many as it adds.
        if count > 1.03 * most:
            most, best = count, level
    return best
