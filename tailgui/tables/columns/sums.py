"""Find the values of a column that are sums of others, beyond what chance would give."""

from collections.abc import Iterator

import numpy as np

from tailgui.tables.model import Bools, Floats, Ints

_CONVINCING_RUN = 8  # terms
_STATISTICS = 4  # rows between the data and their total


def resolution(values: Floats) -> float:
    """The step to which the values were rounded."""
    at = np.flatnonzero((values[:100_000] if values[:100_000].any() else values) != 0)
    sample = values[at[:: len(at) // 200 + 1]]
    is_whole = (np.rint(sample) == sample).all()
    for places in range(-6 if is_whole else 1, 10):
        if (np.round(sample, places) == sample).all():
            return 10.0**-places
    return 0.0


def _slack(total: Floats | float, terms: Ints | int, step: float) -> Floats:
    """How far a total of unrounded values may lie from the sum of the rounded ones."""
    size = np.abs(total)
    slack: Floats = np.minimum(step * (0.5 + np.sqrt(terms)), 0.002 * size) + 1e-9 * size
    return slack


def hinted_totals(values: Floats, candidates: Ints, step: float, labelled: bool) -> list[int]:
    """The candidates that are the sum of the rows above, or else below, at any level of nesting."""
    best: list[int] = []
    for flip in (False, True):
        ordered = values[::-1] if flip else values
        at = (len(values) - 1 - candidates)[::-1] if flip else candidates
        found = _sums_of_rows_above(ordered, at, step)
        # Small counts, and gains and losses, add up to one of their number by chance.
        is_pattern = (
            2 * len(found) >= len(at)
            and sum(found.values()) >= 2 * len(found)
            and (labelled or np.abs(ordered[list(found)]).max() > 100 * step)
            and (labelled or len(found) > 1 or len(values) - 1 in found)
        )
        kept = [
            i
            for i, run in found.items()
            if is_pattern
            or (
                (labelled or i == len(values) - 1 or abs(ordered[i]) > 1000 * step)
                and _towers_over(ordered, i, run)
            )
        ]
        if len(kept) > len(best):
            best = [len(values) - 1 - i for i in kept] if flip else kept
    return best


def _sums_of_rows_above(values: Floats, candidates: Ints, step: float) -> dict[int, int]:
    """For each candidate that is such a sum, the number of its terms."""
    sums, terms = np.cumsum(values), np.cumsum(values != 0, dtype=np.int32)
    found: dict[int, int] = {}
    starts = [(0.0, 0)]  # where a group can start: the sum and the number of the values so far
    removed, misses = 0.0, 0
    for position in map(int, candidates):
        value = float(values[position])
        total = float(sums[position]) - value - removed
        count = int(terms[position]) - 1 - len(found)
        for depth in (*range(len(starts) - 1, max(len(starts) - 60, 0), -1), 0):
            run, gap = count - starts[depth][1], abs(total - starts[depth][0] - value)
            if run > 0 and gap <= 0.003 * abs(value) and gap <= _slack(value, run, step):
                found[position], removed = run, removed + value
                starts[depth + 1 :] = [(total, count)]
                break
        else:
            if (misses := misses + 1) > 1000 + len(found):
                break
    return found


def _towers_over(values: Floats, end: int, run: int) -> bool:
    """Whether a sum has too many terms, all smaller and nearly all of one sign, to be chance."""
    terms, size = np.abs(values[end - run : end]), abs(values[end])
    if run < _CONVINCING_RUN or size <= terms.max() or size < 0.8 * terms.sum():
        return False
    # In 1, 2, 4, 8, ... every value is about the sum of those before it.
    return not np.allclose(2 * terms[-3:], [*terms[-2:], size], rtol=0.01, atol=0)


def unhinted_totals(values: Floats, is_dated: Bools, step: float) -> list[int]:
    """Totals that nothing but their size gives away, among non-zero values."""
    if len(values) <= _CONVINCING_RUN:
        return []
    last = len(values) - 1
    found = _subtotals(values, is_dated, step) or [
        last - at
        for at in _subtotals(values[::-1], is_dated[::-1], step)  # as in a pivot table
    ]
    rest = np.delete(np.arange(len(values)), found) if found else None
    data = values if rest is None else values[rest]
    grand = _grand_total(data, step) or [len(data) - 1 - i for i in _grand_total(data[::-1], step)]
    return found + (grand if rest is None else rest[grand].tolist())


def _subtotals(values: Floats, is_dated: Bools, step: float) -> list[int]:
    links = list(_chain(values, step, shortest=2))
    # A group of one looks like a tie, so it counts only in a chain that covers everything.
    may_have_singles = bool(links) or values[0] == values[1]
    singles = list(_chain(values, step, shortest=1)) if may_have_singles else []
    for chain in (singles, links):
        ends = [end for end, _ in chain]
        if (
            sum(run > 1 for _, run in chain) > 1
            and ends[-1] >= len(values) - 2
            and len(values) > 4 * len(ends)
            and np.abs(values[ends]).min() > 20 * step
        ):
            return ends
    return [
        end
        for end, run in links
        if _towers_over(values, end, run)
        and not is_dated[end]
        and abs(values[end]) > 1000 * step
        and abs(values[end - run : end].sum() - values[end]) <= step / 2 + 1e-9 * abs(values[end])
    ]


def _grand_total(values: Floats, step: float) -> list[int]:
    """The last value if it sums the others, with any count or mean just above it."""
    last, total = len(values) - 1, float(values[-1])
    above = float(values[:-1].sum())
    for end in range(last - 1, max(last - _STATISTICS, 20) - 1, -1):
        gap = abs(above - values[end:last].sum() - total)
        if gap <= _slack(total, end, step) and _are_statistics(values, end, step):
            return list(range(end, last + 1))
    gap = abs(above - total)
    if last < _CONVINCING_RUN or gap > 0.003 * abs(total):
        return []
    # A grand total may be rounded more coarsely than its terms.
    slack = max(float(_slack(total, last, step)), 0.001 * abs(total) * (last >= 20))
    if gap <= slack and _towers_over(values, last, last):
        return [last] if last >= 20 or abs(total) > 100 * step else []
    # A total of gains and losses need not stand out, so it must match to many digits.
    least = (1000 if values[:-1].min() <= total <= values[:-1].max() else 100) * step
    is_exact = gap <= step / 2 + 1e-12 * abs(total) and abs(total) > least
    return [last] if is_exact and values.min() < 0 < values.max() else []


def _are_statistics(values: Floats, end: int, step: float) -> bool:
    data = values[:end]
    known = [end, data.mean(), np.median(data), data.max(), data.min()]
    return all(np.isclose(value, known, rtol=1e-3, atol=step).any() for value in values[end:-1])


def _chain(values: Floats, step: float, shortest: int) -> Iterator[tuple[int, int]]:
    """Each value that is the sum of those since the last such value, with their number."""
    start, window = 0, 64
    while start + shortest < len(values):
        part = values[start : start + window]
        gaps = np.abs(np.cumsum(part) - 2 * part)
        near = np.flatnonzero(gaps <= 0.003 * np.abs(part))
        near = near[(near >= shortest) & (gaps[near] <= _slack(part[near], near, step))]
        if near.size:
            yield start + int(near[0]), int(near[0])
            start, window = start + int(near[0]) + 1, 64
        elif start + window >= len(values):
            return
        else:
            window *= 32
