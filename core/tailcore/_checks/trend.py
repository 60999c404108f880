"""Whether the number or the size of the large values changes over time.

The time observed is cut into 5 to 16 blocks, and a line is fitted to a figure of each. Its slope
is judged against the blocks' own scatter, which allows for clusters and for good and bad years.
"""

import math
from itertools import pairwise

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.messages import Caution, Message, Remedy
from tailcore._checks.counts import count_warnings, has_yearly_counts, student_as_normal
from tailcore._data.dates import Dates, time_observed
from tailcore._data.gaps import YEAR
from tailcore._data.sample import Sample, complete_part
from tailcore._transforms.history import history_of

_FEWEST_VALUES = 30
_FEWEST_YEARS = 2.9  # below that a season passes for a trend
_FEWEST_BLOCKS, _MOST_BLOCKS = 5, 16
_CLEAR = 3.0  # as a normal deviate
_CLEAR_IN_RETURNS = 3.5  # whose spells of high volatility can outlast a block
_NUMBER_FACTOR, _SIZE_FACTOR = 1.5, 1.2  # smaller changes are not worth a warning


def trend_warnings(sample: Sample) -> tuple[Caution, ...]:
    """Computed once for a sample; none without dates."""
    if sample.dates is None:
        return ()

    def compute() -> tuple[Caution, ...]:
        complete = complete_part(sample)
        in_size = (
            () if complete is None or complete.dates is None else _trends(complete.dates, complete)
        )
        if has_yearly_counts(sample) or sample._origin.book is not None:
            # Calendar years, with their exposure, tell more of the number than these blocks do.
            in_size = tuple(each for each in in_size if each.code != "trend_in_number")
        return (*count_warnings(sample), *in_size)

    return sample._ordered.remember(("trend", sample._origin.kind, sample._origin.book), compute)


def _trends(dates: Dates, sample: Sample) -> tuple[Caution, ...]:
    """Test the number of values in each block, and the share of large ones, for a linear trend."""
    time, values = sample._time, sample.values
    if sample._origin.historic:
        # Historic floods were noted for their size, and would pass for a fall.
        is_gauged = np.isinf(history_of(sample).thresholds)
        dates, values = dates[is_gauged], values[is_gauged]
    if time.record.stop != len(values):  # the time observed is that of other dates
        time = time_observed(dates, values)
    if time.years is None or time.years < _FEWEST_YEARS or len(values) < _FEWEST_VALUES:
        return ()
    dates, values = dates[time.record], values[time.record]
    clock = (dates - dates[0]) / np.timedelta64(YEAR, "s")
    for at, seconds in time.lost:
        clock[at + 1 :] -= seconds / YEAR
    edges, lengths = _blocks(clock)
    if len(lengths) < _FEWEST_BLOCKS:
        return ()
    found = []
    counts = np.diff(edges)
    if time.are_events and _trend_statistic(2 * np.sqrt(counts / lengths), lengths) > _CLEAR:
        ends = max(1, round(len(lengths) / 6))
        first, last = (
            float(counts[part].sum() / lengths[part].sum())
            for part in (np.s_[:ends], np.s_[-ends:])
        )
        found += _number_warning(first, last, *(dates[part] for part in _ends(edges, ends)))
    # The largest tenth, or more where a tenth would be too few.
    level = min(0.9, max(0.5, 1 - 100 / len(values)))
    descending = np.sort(values)[::-1] if sample._origin.historic else sample._ordered.values
    is_large = values > descending[int((1 - level) * descending.size)]
    large = np.array([np.count_nonzero(is_large[low:high]) for low, high in pairwise(edges)])
    shares = 2 * np.arcsin(np.sqrt((large + 0.375) / (counts + 0.75)))
    may_be_returns = not sample._origin.kind.are_events and values.min() < 0
    if _trend_statistic(shares, counts) > (_CLEAR_IN_RETURNS if may_be_returns else _CLEAR):
        early, recent = _ends(edges, round(len(lengths) / 3))
        level = max(level, 0.75)
        first, last = (float(np.quantile(values[part], level)) for part in (early, recent))
        # Sizes are measured from the median, since the zero of a level is arbitrary.
        heights = np.abs(np.array([first, last]) - np.median(values))
        if abs(last - first) >= (_SIZE_FACTOR - 1) * heights.min():
            found.append(_size_warning(first, last, 1 - level, dates[early], dates[recent]))
    return tuple(map(offering_the_trend, found) if sample._origin.kind.are_events else found)


def offering_the_trend(warning: Caution) -> Caution:
    """For floods and weather, the warning of a trend in size offers to fit it."""
    # A warning that was stored has lost its figures, and stays as it was.
    if warning.code != "trend_in_size" or "finding" not in warning.figures:
        return warning
    return Caution(
        warning.code,
        "{finding} The fit describes the whole period; for today's levels, fit the trend "
        "({setting[trend=location]}).",
        Remedy("Fit the trend", "trend", "location"),
        **warning.figures,
    )


def _blocks(clock: Floats) -> tuple[Ints, Floats]:
    """Where each block starts among the values, and its years; whole years if there are enough."""
    step = float(clock[-1]) / max(1, int(np.count_nonzero(clock[1:] != clock[:-1])))
    span = float(clock[-1]) + step
    unit = 1.0 if span > 7.5 else max(0.25, round(4 * step) / 4)
    length = unit * math.ceil((span / unit - 0.5) / _MOST_BLOCKS)
    starts = length * np.arange(max(1, int(span / length + 0.5)))
    # Half a step keeps dates that fall on an edge, such as whole years, on one side of it.
    edges = np.searchsorted(clock, starts - min(step, unit) / 2)
    return np.r_[edges, len(clock)], np.diff(starts, append=span)


def _ends(edges: Ints, blocks: int) -> tuple[slice, slice]:
    """The values of so many blocks at the start and at the end."""
    return slice(max(edges[blocks], 1)), slice(min(edges[-1 - blocks], edges[-1] - 1), None)


def _trend_statistic(figures: Floats, weights: Floats | Ints) -> float:
    """The t statistic of a weighted least-squares slope, as a normal deviate.

    Each figure has the variance 1/weight if the values are independent. Their own scatter is used
    if it is larger.
    """
    at = np.flatnonzero(weights)
    if len(at) < _FEWEST_BLOCKS:
        return 0.0
    root = np.sqrt(weights[at])
    x, y = (root * (each - np.average(each, weights=weights[at])) for each in (at, figures[at]))
    slope = x @ y / (x @ x)
    rest, freedom = y - slope * x, len(at) - 2
    t_squared = slope**2 * (x @ x) / max(float(rest @ rest) / freedom, 1.0)
    return student_as_normal(float(t_squared), freedom)


def _years(dates: Dates) -> str:
    first, last = (str(date.astype("datetime64[Y]")) for date in dates[[0, -1]])
    return first if first == last else f"{first} to {last}"


def _number_warning(first: float, last: float, early: Dates, recent: Dates) -> list[Caution]:
    if max(first, last) < _NUMBER_FACTOR * min(first, last):
        return []
    first, last = (float(f"{rate:.3g}") for rate in (first, last))
    return [
        Caution(
            "trend_in_number",
            "The number of values a year has {changed}, from {first:,g} in {early} to {last:,g} in "
            "{recent}. Figures per year use the average; for today's, give the recent rate "
            "({setting[per_year]}).",
            Remedy(f"Use {last:,g} a year", "per_year", f"{last:.15g}"),
            changed="risen" if last > first else "fallen",
            first=first,
            last=last,
            early=_years(early),
            recent=_years(recent),
        )
    ]


def _size_warning(first: float, last: float, share: float, early: Dates, recent: Dates) -> Caution:
    finding = Message(
        "The large values have {changed}: the top {share:.0%} start at {first} in {early} and "
        "at {last} in {recent}.",
        changed="grown" if last > first else "shrunk",
        share=share,
        first=first,
        last=last,
        early=_years(early),
        recent=_years(recent),
    )
    return Caution(
        "trend_in_size",
        "{finding} The fit describes the whole period; for today's risk, adjust the values for the "
        "change, or keep the recent rows ({setting[where]}).",
        finding=finding,
        first=first,
        last=last,
    )
