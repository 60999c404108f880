"""Find the values of a column that sum up others of that column, beyond what chance would give.

Each search finds values that equal a sum to within rounding, and then tests them: a match is proof
only if a row of data would come so close with a probability below the significance level.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tailgui.tables.columns.chance import MatchProbability, resolution, rounding_unit
from tailgui.tables.model import Bools, Floats, Ints

FOOT = 6  # rows that a block of statistics may have
_LEVEL = 1e-4  # a match is proof if chance gives it less often than this
_LEVEL_IF_NAMED = 1e-2  # in a row that speaks of a total, as "North total" does
_LONG_RUN = 8  # terms
_HUGE = 1e290  # larger values would overflow in a sum


class Match(NamedTuple):
    """The value at a position is the sum of so many terms, but for the gap."""

    at: int
    terms: int
    gap: float


class Hints(NamedTuple):
    """Where to look first. A hint is never proof."""

    labelled: Bools  # the row holds nothing but a label such as "Total", and is no term
    named: Bools  # it has a word such as "total"
    odd: Bools  # it lacks what most rows have


def find_totals(column: Floats, hints: Hints) -> Bools:
    """Which values of a column are its totals, subtotals or closing statistics.

    Sums are sought first, then blocks of statistics at either end. A row with a plain label needs
    no test: it is enough that it equals a statistic of the rest.
    """
    found = np.zeros(len(column), bool)
    is_number = (column > -_HUGE) & (column < _HUGE)
    at = np.flatnonzero(is_number & (column != 0))
    if len(at) < 3:
        return found
    is_dense = len(at) == len(column)
    values = column if is_dense else column[at]
    sums = _TotalSearch(values, hints if is_dense else Hints(*(hint[at] for hint in hints)))
    found[at[sums.found()]] = True
    # A mean or a count takes in the zeros too.
    is_data = is_number & ~found & ~hints.labelled
    for order in (slice(None), slice(None, None, -1)):
        closing = _closing_statistics(column[order], is_data[order], hints.named[order], sums)
        found[order][closing], is_data[order][closing] = True, False
    if (unproven := np.flatnonzero(hints.labelled & is_number & ~found)).size and is_data.any():
        found[unproven] = are_statistics(column[unproven], column[is_data])
    return found


def are_totals(figures: Floats, data: Floats) -> Bools:
    """Whether each is the sum of the data, to within the data's rounding."""
    data = data[np.abs(data) < _HUGE]
    found: Bools = np.abs(figures - data.sum()) <= _sum_tolerance(
        figures, len(data), resolution(data)
    )
    return found


def are_statistics(figures: Floats, data: Floats) -> Bools:
    """Whether each is the data's sum, count, mean or the like, as far as its digits go."""
    known, step = _statistics(data), resolution(data)
    return np.array([_gap_to_any(each, known, step) is not None for each in figures.tolist()], bool)


def confirmed_totals(column: Floats, totals: Bools) -> Bools:
    """Which of the totals of another column are, in this one too, the sum of the rows they end."""
    values, found = np.where(np.abs(column) < _HUGE, column, 0), np.zeros(len(column), bool)
    step = resolution(values)
    coincidence = MatchProbability(values[values != 0], step)
    for order in (slice(None), slice(None, None, -1)):
        candidates = np.flatnonzero((totals & (values != 0))[order])
        for match in _sums_of_rows_above(values[order], candidates, step):
            chance = coincidence.chance(values[order][match.at], match.gap)
            found[order][match.at] |= chance < _LEVEL_IF_NAMED
    return found


class _TotalSearch:
    """The search for sums among a column's non-zero values."""

    def __init__(self, values: Floats, hints: Hints) -> None:
        self.values, self.hints = values, hints
        self.step = resolution(values)
        self.coincidence = MatchProbability(values, self.step)

    def found(self) -> Bools:
        """The sums in hinted rows, then subtotals among the rest, then one grand total."""
        found = np.zeros(len(self.values), bool)
        tried = 0
        for hinted in (self.hints.named, self.hints.named | self.hints.odd):
            if (count := int(np.count_nonzero(hinted))) > tried:
                tried = count
                found[
                    max((self._hinted_subtotals(hinted, flip) for flip in (False, True)), key=len)
                ] = True
        rest = np.flatnonzero(~found & ~self.hints.labelled)
        # A pivot table has its subtotals above their groups.
        subtotals = self._unhinted_subtotals(rest) or self._unhinted_subtotals(rest[::-1])
        found[subtotals] = True
        found[self._grand_total(rest[~found[rest]] if subtotals else rest)] = True
        return found

    def _values_at(self, order: Ints) -> Floats:
        """The values at ascending or descending positions; no copy if those are all."""
        if len(order) < len(self.values):
            return self.values[order]
        return self.values[::-1] if order[0] else self.values

    def _hinted_subtotals(self, hinted: Bools, flip: bool) -> list[int]:
        """Hinted values that are the sum of the rows above, or below, at any level of nesting."""
        order = np.arange(len(self.values))[:: -1 if flip else 1]
        values, candidates = self.values[order], np.flatnonzero(hinted[order])
        matches = _sums_of_rows_above(values, candidates, self.step)
        is_pattern = 2 * len(matches) >= len(candidates)
        return self._significant(matches, order, len(candidates), is_pattern)

    def _unhinted_subtotals(self, order: Ints) -> list[int]:
        """Subtotals without a label: each is the sum of the values since the one before.

        They are tested together if they cover the whole column, and else one by one.
        """
        if len(order) <= _LONG_RUN:
            return []
        values = self._values_at(order)
        links = list(_consecutive_subtotals(values, self.step, shortest=2))
        # A group of one looks like a tie, so it counts only in a chain that covers everything.
        may_have_singles = bool(links) or values[0] == values[1]
        singles = (
            list(_consecutive_subtotals(values, self.step, shortest=1)) if may_have_singles else []
        )
        for chain in (singles, links):
            covers_all = bool(chain) and chain[-1].at >= len(values) - 2
            if covers_all and len(values) > 4 * len(chain) > 4:
                return self._significant(chain, order, len(values), is_pattern=True)
        return self._significant(links, order, len(values), is_pattern=False)

    def _significant(
        self, matches: list[Match], order: Ints, tries: int, is_pattern: bool
    ) -> list[int]:
        """The positions of the matches that are beyond chance.

        If they form a pattern they are tested together. The chance that m of n tries match is
        bounded by the product of their probabilities times C(n, m) <= (e n / m)^m. Failing that,
        each must be significant alone, and dominate its terms.
        """
        if not matches:
            return []
        values, at = self._values_at(order), order[[match.at for match in matches]]
        chances = np.array([self.coincidence.chance(values[m.at], m.gap) for m in matches])
        terms = np.array([match.terms for match in matches])
        # Any of the tries could have matched, and a sum of one term is a mere tie.
        together = np.log(chances[terms > 1] * math.e * tries / len(matches)).sum()
        is_named = self.hints.named[at]
        if (
            is_pattern
            and terms.mean() >= 2
            and together < math.log(_significance_level(is_named.all()))
        ):
            return [int(each) for each in at]
        return [
            int(position)
            for match, position, chance, named in zip(matches, at, chances, is_named, strict=True)
            if chance < _significance_level(named) and _dominates_its_terms(values, match)
        ]

    def _grand_total(self, order: Ints) -> list[int]:
        """The value that is the sum of all the others, in whichever row sorting has left it.

        Such a value is half the sum of the column, so only the nearest to that is tested.
        """
        if len(order) <= _LONG_RUN:
            return []
        values = self._values_at(order)
        whole = float(values.sum())
        at = int(np.abs(values - whole / 2).argmin())
        value, terms = float(values[at]), len(values) - 1
        gap = abs(whole - 2 * value)
        if gap > _sum_tolerance(value, terms, self.step) and gap > _rounding_tolerance(value):
            return []
        chance = self.coincidence.chance(value, gap)
        others = np.abs(np.delete(values, at))
        is_at_an_end = at in (0, terms)
        if abs(value) <= others.max():  # as a total of gains and losses may be
            if not (is_at_an_end or self.hints.named[order[at]]):
                return []
            chance *= 2
        elif _is_doubling(np.append(np.sort(others)[-3:], abs(value))):
            return []
        elif is_at_an_end and others[min(at, terms - 1)] < others.max():
            chance *= max(2 / len(values), 0.1)  # no sorting has put it there
        return [int(order[at])] if chance < _significance_level(self.hints.named[order[at]]) else []


def _significance_level(is_named: bool | np.bool_) -> float:
    return _LEVEL_IF_NAMED if is_named else _LEVEL


def _sum_tolerance(total: Floats | float, terms: Ints | int, step: float) -> Floats:
    """How far a total of unrounded values may lie from the sum of the rounded ones.

    Rounding errors add up as the square root of the number of terms. The cap is 0.2%.
    """
    size = np.abs(total)
    slack: Floats = np.minimum(step * (0.5 + np.sqrt(terms)), 0.002 * size) + 1e-9 * size
    return slack


def _rounding_tolerance(figure: float) -> float:
    """How far a figure that is rounded more coarsely than the data may lie from the exact one."""
    return min(rounding_unit(figure) / 2, 0.001 * abs(figure))


def _sums_of_rows_above(values: Floats, candidates: Ints, step: float) -> list[Match]:
    """The candidates that equal the sum of a run of rows ending just above them.

    One pass over the cumulative sums keeps a stack of the places where a group can start: the top,
    and after each total so far. The innermost is tried first. Totals that are found are no terms of
    later ones, so subtotals may nest.
    """
    sums, terms = np.cumsum(values), np.cumsum(values != 0, dtype=np.int32)
    found: list[Match] = []
    starts = [(0.0, 0)]  # where a group can start: the sum and the number of the values so far
    removed, misses = 0.0, 0
    for position in map(int, candidates):
        value = float(values[position])
        total = float(sums[position]) - value - removed
        count = int(terms[position]) - 1 - len(found)
        for depth in (*range(len(starts) - 1, max(len(starts) - 60, 0), -1), 0):
            run, gap = count - starts[depth][1], abs(total - starts[depth][0] - value)
            if run > 0 and gap <= 0.003 * abs(value) and gap <= _sum_tolerance(value, run, step):
                found.append(Match(position, run, gap))
                removed += value
                starts[depth + 1 :] = [(total, count)]
                break
        else:
            if (misses := misses + 1) > 1000 + len(found):
                break
    return found


def _consecutive_subtotals(values: Floats, step: float, shortest: int) -> Iterator[Match]:
    """Each value that is the sum of those since the last such value, by a greedy scan.

    There the running sum is twice the value. A sum has at least `shortest` terms.
    """
    start, window = 0, 64
    # Without negative terms, a running sum that has passed the largest value cannot meet one.
    ceiling = 1.01 * values.max() if values.min() > 0 else np.inf
    while start + shortest < len(values):
        part = values[start : start + window]
        gaps = np.abs(np.cumsum(part) - 2 * part)
        near = np.flatnonzero(gaps <= 0.003 * np.abs(part))
        near = near[(near >= shortest) & (gaps[near] <= _sum_tolerance(part[near], near, step))]
        if near.size:
            yield Match(start + int(near[0]), int(near[0]), float(gaps[near[0]]))
            start, window = start + int(near[0]) + 1, 64
        elif start + window >= len(values) or part.sum() > ceiling:
            return
        else:
            window *= 32


def _dominates_its_terms(values: Floats, match: Match) -> bool:
    """Whether a sum has many terms, all smaller and nearly all of one sign."""
    sizes = np.abs(values[match.at - match.terms : match.at + 1])
    terms, size = sizes[:-1], sizes[-1]
    if match.terms < _LONG_RUN or size <= terms.max() or size < 0.8 * terms.sum():
        return False
    return not _is_doubling(sizes[-4:])


def _is_doubling(sizes: Floats) -> bool:
    """Whether each is twice the last: in 1, 2, 4, 8, ... every value is about a running sum."""
    return bool(np.allclose(2 * sizes[:-1], sizes[1:], rtol=0.01, atol=0))


def _closing_statistics(column: Floats, is_data: Bools, named: Bools, sums: _TotalSearch) -> Ints:
    """The positions of a block of statistics, such as sum, mean and maximum, at the end.

    The longest block is tried first. Each figure must equal a statistic of the rows above, and the
    block must be named or hold the sum. Its probability by chance is the product over its figures,
    each with a Bonferroni factor for the number of statistics.
    """
    last = np.flatnonzero(is_data[-1000:])[-FOOT:] + max(len(column) - 1000, 0)
    whole = float(column.sum(where=is_data))
    # Where "Average" is a grade that many rows have, it says nothing of the last ones.
    names_are_rare = np.count_nonzero(named & is_data) <= 2 * FOOT
    for size in range(min(len(last), int(np.count_nonzero(is_data)) - _LONG_RUN), 0, -1):
        at = last[-size:]
        figures, is_named = column[at], names_are_rare and named[at].all()
        has_sum = (np.abs(whole - figures.sum() - figures) <= 0.003 * np.abs(figures)).any()
        if not (is_named or (has_sum and size > 1)):
            continue
        known = _statistics(column[: at[0]][is_data[: at[0]]])
        gaps = [_gap_to_any(each, known, sums.step) for each in figures.tolist()]
        if None in gaps:
            continue
        pairs = zip(figures.tolist(), gaps, strict=True)
        chances = [sums.coincidence.chance(each, gap or 0) for each, gap in pairs if each]
        # Each figure had several statistics to match.
        if (
            math.prod(min(1, len(known) * each) for each in chances)
            < _significance_level(is_named) / 10
        ):
            return at
    return last[:0]


def _statistics(data: Floats) -> Floats:
    """Sum, count, mean, median, extremes, and both kinds of variance and standard deviation."""
    with np.errstate(over="ignore", invalid="ignore"):
        variances = data.var() * np.array([1, len(data) / max(len(data) - 1, 1)])
    middle = [data.mean(), np.median(data)]
    ends = [data.min(), data.max()]
    return np.array([data.sum(), len(data), *middle, *ends, *variances, *np.sqrt(variances)])


def _gap_to_any(figure: float, known: Floats, step: float) -> float | None:
    """The distance to the nearest of the statistics, if rounding explains it."""
    gaps = np.abs(known - figure)
    allowed = np.full(
        len(known), min(rounding_unit(figure) / 2, 0.01 * abs(figure)) + 1e-9 * abs(figure)
    )
    # Only in the sum, which comes first, do the roundings of the data add up.
    allowed[0] = max(allowed[0], float(_sum_tolerance(figure, int(known[1]), step)))
    return float(gaps[gaps <= allowed].min()) if (gaps <= allowed).any() else None
