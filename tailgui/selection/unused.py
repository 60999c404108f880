"""The rows that an analysis does not use, and the lines in which outputs list them."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from tailgui.tables import Column, Table
from tailgui.tables.model import MAX_LEFT_OUT, Ints, shortened

_MOST_RUNS = 20
_MOST_EXAMPLES = 3
_UNLISTED = "other rows without data"


class Unused(NamedTuple):
    """Rows of the table that go for one reason."""

    reason: str
    positions: Ints
    is_for_the_cell: bool = False  # whether what the cell holds is the cause, and so worth quoting


class Omission(NamedTuple):
    """One line of a list of the rows that were left out."""

    reason: str
    text: str  # what those rows hold, if that is the cause
    size: int
    first: int | None  # the first of the rows in the file, if they are known
    rows: str  # such as "3, 7–12"


def omissions(table: Table, column: Column, unused: Iterable[Unused]) -> list[Omission]:
    """Of the rows that the table lacks and of those that go unused, in the file's order."""
    lines = reader_omissions(table)
    for each in unused:
        lines += _of_unused(table, column, each)
    return sorted(lines, key=lambda line: (line.first is None, line.first))


def reader_omissions(table: Table) -> list[Omission]:
    """The reader quotes only the first rows that it sets aside, but knows most others' reasons."""
    lines = list(_alike((each.reason, each.text, each.row) for each in table.left_out))
    if (aside := table.set_aside) is not None and table.left_out_count > len(table.left_out):
        is_unlisted = ~np.isin(aside.rows, [each.row for each in table.left_out])
        for nth, reason in enumerate(aside.reasons):
            rows = aside.rows[is_unlisted & (aside.reason == nth)]
            if rows.size and any(each.reason == reason for each in table.left_out):
                lines.append(_line(reason, "", rows))
    if (rest := table.left_out_count - sum(line.size for line in lines)) > 0:
        lines.append(Omission(_UNLISTED, "", rest, None, ""))
    return lines


def _of_unused(table: Table, column: Column, unused: Unused) -> Iterator[Omission]:
    at = np.sort(unused.positions)
    quoted = at[: MAX_LEFT_OUT if unused.is_for_the_cell else 0].tolist()
    texts = [shortened(column.cell(position)) for position in quoted]
    if len(texts) == at.size:
        rows = table.rows[at].tolist()
        yield from _alike((unused.reason, text, row) for text, row in zip(texts, rows, strict=True))
    else:
        examples = ", ".join([*dict.fromkeys(filter(None, texts))][:_MOST_EXAMPLES])
        yield _line(unused.reason, examples and f"such as {examples}", table.rows[at])


def _alike(found: Iterable[tuple[str, str, int]]) -> Iterator[Omission]:
    """A line for each reason and text."""
    rows: dict[tuple[str, str], list[int]] = {}
    for reason, text, row in found:
        rows.setdefault((reason, text), []).append(row)
    return (_line(reason, text, np.sort(each)) for (reason, text), each in rows.items())


def _line(reason: str, text: str, rows: Ints) -> Omission:
    breaks = np.flatnonzero(np.diff(rows) != 1) + 1
    *runs, rest = np.split(rows, [*breaks, rows.size][:_MOST_RUNS])
    named = ", ".join(f"{run[0]}–{run[-1]}" if run.size > 1 else f"{run[0]}" for run in runs)
    more = f" and {rest.size:,} more" if rest.size else ""
    return Omission(reason, text, rows.size, int(rows[0]), named + more)
