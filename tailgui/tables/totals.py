"""Find totals and subtotals among the data rows, by their labels and by their arithmetic."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from tailgui.tables.layout import Layout
from tailgui.tables.model import Bools, Floats, Ints
from tailgui.tables.roles import Field
from tailgui.tables.shapes import DATE, MISSING, NUMBER, TEXT

_CONVINCING_RUN = 8  # a value that is the sum of this many is no coincidence
_FOOTER = 5  # rows


class Totals:
    """The rows of a table's body that sum up others. Positions count within the body."""

    def __init__(self, fields: list[Field], layout: Layout) -> None:
        self.fields, self.rows = fields, layout.body
        self.mentioned = np.zeros(len(self.rows), bool)
        self.is_odd = np.zeros(len(self.rows), bool)  # lacks what nearly all rows have
        self.is_dated = np.zeros(len(self.rows), bool)
        self.labelled = np.zeros(len(self.rows), bool)
        self.summed = np.zeros(len(self.rows), bool)
        self._is_blank = layout.is_blank
        for field in fields:
            self._read_hints(field)
        for field in fields:
            if field.kind == "number":
                self._check_sums(field.values)
        for field in fields:
            self._trust_labels(field)
        self.summed &= ~self.labelled

    def doubt(self, field: Field) -> tuple[str, str]:
        """A problem and a note on a last value that is much like a total, yet not the sum."""
        kept = np.flatnonzero(~(self.labelled | self.summed) & np.isfinite(field.values))
        if len(kept) < 20:
            return "", ""
        last, value = kept[-1], float(field.values[kept[-1]])
        others = field.values[kept[:-1]]
        if value <= others.max() or others.max() > 1e290 or others.min() < -1e290:
            return "", ""
        total, row = float(others.sum()), int(self.rows[last])
        is_apart = self.is_odd[last] or self.mentioned[last] or self._is_blank[row - 1]
        if total < others.max() or value < total / 2 or (value > 2 * total and not is_apart):
            return "", ""
        cause = (
            f"'{field.cells.text(row)}' in row {row + 1} of column '{field.name}' looks like a "
            f"total, although the values above it add up to {total:.10g}"
        )
        if is_apart:
            return f"{cause}; delete that row, or write it like the others if it is data.", ""
        return "", f"{cause}; it was kept, so delete that row if it is not data."

    def _read_hints(self, field: Field) -> None:
        kinds = field.cells.kinds[self.rows]
        self.mentioned |= field.cells.where(lambda shape: shape.mentions_summary, self.rows)
        if field.kind == "date":
            self.is_dated |= kinds == DATE
        usual = {"text": kinds > MISSING, "date": (kinds == DATE) | (kinds == NUMBER)}.get(
            field.kind, kinds == NUMBER
        )
        if len(self.fields) > 1 and np.count_nonzero(usual) > len(usual) / 2:
            self.is_odd |= ~usual

    def _trust_labels(self, field: Field) -> None:
        """Labels that need no arithmetic. Elsewhere "Total loss" or "Max" may well be data."""
        at = np.flatnonzero(field.cells.where(lambda shape: shape.mentions_summary, self.rows))
        if not at.size:
            return
        self.labelled[at[self.summed[at]]] = True
        if field.kind != "text":
            self.labelled[at[~self.is_dated[at]]] = True
            return
        texts = [text.lower() for text in field.cells.grid.texts(field.cells.index, self.rows[at])]
        is_exact = field.cells.where(lambda shape: shape.is_summary, self.rows[at])
        filled = np.count_nonzero(field.cells.kinds[self.rows] == TEXT)
        footer = len(self.rows) - int(self.mentioned[::-1].argmin())
        as_data = Counter(
            text for text, i in zip(texts, at, strict=True) if i < footer and not self.summed[i]
        )
        for position, text, exact in zip(at.tolist(), texts, is_exact.tolist(), strict=True):
            self.labelled[position] |= (
                (exact and text.startswith(("sub", "grand", "sous", "zwischen")))
                or (self.is_odd[position] and self.is_dated.any() and not self.is_dated[position])
                or (
                    exact and filled == len(at) < len(self.rows) / 2 and not self.is_dated[position]
                )
                or (exact and position >= footer and not as_data[text])
            )

    def _check_sums(self, column: Floats) -> None:
        values = np.where(np.abs(column) < 1e290, column, 0)
        if np.count_nonzero(values) < 3:
            return
        step = _resolution(values)
        odd, tried = self.is_odd | self.mentioned, 0
        for hinted in (self.mentioned, self.mentioned | (odd & ~self.is_dated), odd):
            if len(at := np.flatnonzero(hinted & (values != 0))) > tried:
                self.summed[_hinted_totals(values, at, step, hinted is self.mentioned)] = True
                tried = len(at)
        found = self.summed | (self.mentioned & ~self.is_dated & self.is_odd)
        rest = np.flatnonzero(~found & (values != 0))
        if len(rest) > _CONVINCING_RUN:
            self.summed[rest[_unhinted_totals(values[rest], step)]] = True


def _resolution(values: Floats) -> float:
    """The step to which the values were rounded."""
    sample = values[:: len(values) // 200 + 1]
    for places in range(10):
        if (np.round(sample, places) == sample).all():
            return 10.0**-places
    return 0.0


def _slack(total: Floats | float, terms: Ints | int, step: float) -> Floats:
    """How far a total of unrounded values may lie from the sum of the rounded ones."""
    size = np.abs(total)
    slack: Floats = np.minimum(step * (0.5 + np.sqrt(terms)), 0.002 * size) + 1e-9 * size
    return slack


def _hinted_totals(values: Floats, candidates: Ints, step: float, labelled: bool) -> list[int]:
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
        kept = [i for i, run in found.items() if is_pattern or _towers_over(ordered, i, run)]
        if len(kept) > len(best):
            best = [len(values) - 1 - i for i in kept] if flip else kept
    return best


def _towers_over(values: Floats, end: int, run: int) -> bool:
    """Whether a sum has too many terms, all smaller and nearly all of one sign, to be chance."""
    terms = values[end - run : end]
    size = abs(values[end])
    return bool(
        run >= _CONVINCING_RUN and size > np.abs(terms).max() and size > 0.8 * np.abs(terms).sum()
    )


def _sums_of_rows_above(values: Floats, candidates: Ints, step: float) -> dict[int, int]:
    """For each candidate that is such a sum, the number of its terms."""
    sums, terms = np.cumsum(values), np.cumsum(values != 0)
    found: dict[int, int] = {}
    starts = [(0.0, 0)]  # where a group can start: the sum and the number of the values so far
    removed, misses = 0.0, 0
    for position in candidates.tolist():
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


def _unhinted_totals(values: Floats, step: float) -> list[int]:
    """Totals that nothing but their size gives away, among non-zero values."""
    links = list(_chain(values, step))
    ends = [end for end, _ in links]
    is_complete = (
        len(links) > 1
        and ends[-1] >= len(values) - 2
        and len(values) > 4 * len(links)
        and np.abs(values[ends]).min() > 20 * step
    )
    found = [end for end, run in links if is_complete or _towers_over(values, end, run)]
    is_data = np.ones(len(values), bool)
    is_data[found] = False
    data = values[is_data]
    whole = float(data.sum())
    for end in (len(values) - 1, 0):
        value, terms = float(values[end]), len(data) - 1
        gap = abs(whole - 2 * value)
        if not is_data[end] or terms < _CONVINCING_RUN or gap > 0.003 * abs(value):
            continue
        stands_out = abs(value) > np.abs(data[:-1] if end else data[1:]).max()
        # A grand total may be rounded more coarsely than its terms.
        slack = max(float(_slack(value, terms, step)), 0.001 * abs(value) * (terms >= 20))
        if gap <= slack if stands_out else gap <= step / 2 < abs(value) / 2000:
            return [*found, end]
    return found


def _chain(values: Floats, step: float) -> Iterator[tuple[int, int]]:
    """Each value that is the sum of those since the last such value, with their number."""
    start, window = 0, 64
    while start + 2 < len(values):
        part = values[start : start + window]
        gaps = np.abs(np.cumsum(part) - 2 * part)
        near = np.flatnonzero(gaps <= 0.003 * np.abs(part))
        near = near[(near >= 2) & (gaps[near] <= _slack(part[near], near, step))]
        if near.size:
            yield start + int(near[0]), int(near[0])
            start, window = start + int(near[0]) + 1, 64
        elif start + window >= len(values):
            return
        else:
            window *= 32


def rows_below_total(totals: Totals) -> Bools:
    """The few undated rows under a grand total: more statistics, under labels of any kind."""
    found = np.flatnonzero(totals.labelled | totals.summed)
    below = np.zeros(len(totals.rows), bool)
    if found.size and len(below) > 30 and found[0] >= len(below) - 1 - _FOOTER:
        below[found[0] :] = ~totals.is_dated[found[0] :]
        below[found] = False
    return below
