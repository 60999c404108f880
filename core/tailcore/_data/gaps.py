"""What the gaps between dates say: outages, a change of step, and events from before the record.

Each function takes the gaps in seconds, in time order.
"""

import math

import numpy as np

from tailcore._base.arrays import Floats, Ints

DAY = 86_400
YEAR = 31_556_952
_LONG = 8  # times the 90% point of the gaps; once in 10⁸ gaps between dates that fall at random
_CHUNK = 12  # gaps


def is_steady(gaps: Ints) -> bool:
    """Whether these are readings at a fixed step, weekends apart, rather than events."""
    some = gaps[:: len(gaps) // 20_000 + 1 | 1]
    return bool(np.mean(np.abs(some / np.median(some) - 1) < 0.12) > 0.7)


def outages(gaps: Ints) -> tuple[Ints, Floats]:
    """The positions of the gaps in which nothing was observed, and the seconds lost in each."""
    usual = float(np.quantile(gaps[:: len(gaps) // 20_000 + 1 | 1], 0.9, method="lower"))
    at = np.flatnonzero(gaps > _LONG * usual)
    if not at.size:
        return at, np.empty(0)
    # Where the dates are sparse on both sides, a long gap is nothing special.
    sides = [at[:, None] + side * np.arange(1, 10) for side in (-1, 1)]
    near = [np.median(gaps.take(side, mode="wrap"), axis=1) for side in sides]
    at = at[gaps[at] > 2 * _LONG * np.minimum(*near)]
    starts, span = np.cumsum(gaps)[at] - gaps[at], float(gaps.sum())
    period = 0
    for cycle in (DAY, 7 * DAY, YEAR // 12, YEAR):
        is_short = gaps[at] < cycle
        if _are_periodic(
            starts[is_short] + gaps[at][is_short] / 2, cycle, span - gaps[at][~is_short].sum()
        ):
            period = cycle
            is_kept = gaps[at] > (cycle if cycle == YEAR else 2 * cycle if cycle > DAY else 5 * DAY)
            at, starts = at[is_kept], starts[is_kept]
    lost = gaps[at] // period * period if period else gaps[at] - np.median(gaps)
    return at, lost.astype(np.float64)


def _are_periodic(middles: Floats, cycle: int, span: float) -> bool:
    """Nights, weekends and closed seasons come at one point of most cycles, and are no outage."""
    if len(middles) < max(2, 0.5 * span / cycle - 1):
        return False
    return bool(abs(np.mean(np.exp(2j * np.pi * middles / cycle))) > 0.7)


def change_of_step(gaps: Ints) -> tuple[int, float, float] | None:
    """Where readings at one fixed step give way to readings at another, and the two steps."""
    chunks = gaps[: len(gaps) // _CHUNK * _CHUNK].reshape(-1, _CHUNK)
    if len(chunks) < 3:
        return None
    steps = np.sort(chunks, axis=1)[:, _CHUNK // 2]
    is_fixed = (np.abs(chunks - steps[:, None]) < 0.12 * steps[:, None]).sum(axis=1) >= 8
    at = np.flatnonzero(is_fixed)
    if len(at) < 0.8 * len(chunks):
        return None
    steps = steps[at]
    first = np.flatnonzero(np.r_[True, np.abs(np.diff(np.log(steps))) > math.log(1.4)])
    lengths = np.diff(first, append=len(steps))
    times = lengths * steps[first]
    first = first[(lengths >= 0.05 * len(steps)) | (times >= 0.05 * times.sum())]
    changes = np.flatnonzero(np.abs(np.diff(np.log(steps[first]))) > math.log(1.4))
    if not changes.size:
        return None
    before, after = (float(steps[first[changes[0] + side]]) for side in (0, 1))
    start = max(0, int(at[first[changes[0] + 1]]) - 1) * _CHUNK
    return start + int(np.argmax(np.abs(gaps[start:] / after - 1) < 0.12)), before, after


def count_historic_values(gaps: Ints, values: Floats) -> int:
    """How many of the first values are too sparse, and too large, to belong to the record."""
    most = min(len(gaps) // 4, 50)
    counts = np.arange(1, most + 1)
    early = np.cumsum(gaps[:most])
    usual = (gaps.sum() - early) / (len(gaps) - counts)
    is_sparse = (gaps[:most] > 2.5 * usual) & (early > 4 * counts * usual)
    for count in counts[is_sparse & (early > max(2 * YEAR, 0.05 * gaps.sum()))][::-1].tolist():
        ranks = np.searchsorted(np.sort(values[count:]), values[:count]) / (len(values) - count)
        on_the_last_date = np.r_[0, early[: count - 1]] == (early[count - 2] if count > 1 else 0)
        if (
            np.median(ranks) >= (0.85 if count > 1 else 0.95)
            and ranks[on_the_last_date].max() >= 0.5
        ):
            return int(count)
    return 0


def are_one_a_year(gaps: Ints) -> bool:
    """Whether some start of the year gives each value a year of its own, as chance would not."""
    count, years = len(gaps) + 1, np.minimum(gaps / YEAR, 3).sum() + 1
    shared_by_chance = count - years * (1 - (1 - 1 / years) ** count)
    if shared_by_chance < 4 or count > 1.1 * years:
        return False
    times = np.r_[0, np.cumsum(gaps)] / YEAR
    shared = min(np.count_nonzero(np.diff((times + start / 52) // 1) == 0) for start in range(52))
    return bool(shared <= (shared_by_chance - 4) / 5)
