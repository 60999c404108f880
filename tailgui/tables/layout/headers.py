"""Give each column its name, and refuse rows whose cells do not line up with the names."""

import re
from itertools import pairwise

import numpy as np

from tailcore import InputError
from tailcore._api import Message
from tailgui.tables.cells.grid import Grid
from tailgui.tables.cells.shapes import DATE, EMPTY, NUMBER, TEXT, ShapedColumn, is_value
from tailgui.tables.layout.body import Layout, joined_names
from tailgui.tables.layout.header_row import WHEN
from tailgui.tables.layout.rows import column_kind
from tailgui.tables.model import Ints


def header_cells(grid: Grid, layout: Layout) -> list[str]:
    """The columns' names, from a header of one row or two."""
    if not layout.name_rows:
        return []
    lines = [aligned_cells(grid, layout, row) for row in layout.name_rows]
    names = joined_names(lines)
    # pandas names its index in a third row, and the header's own rows in the first column.
    below = layout.name_rows[0] + 2
    if (
        below == layout.body[0] - 1
        and grid.counts[below] > 1
        and grid.row_text(below) == grid.text(below, 0)
    ):
        names[0] = grid.text(below, 0) or names[0]
    return names


def other_names(grid: Grid, layout: Layout) -> list[list[str]]:
    """Each row that looks like a header too, and the header joined with the row under it."""
    lines = [aligned_cells(grid, layout, row) for row in layout.other_names]
    if layout.header is not None and layout.header + 1 < layout.body[0]:
        lines.append(joined_names([aligned_cells(grid, layout, layout.header + i) for i in (0, 1)]))
    return lines


def aligned_cells(grid: Grid, layout: Layout, row: int) -> list[str]:
    """The cells of a row of the header, each above its column."""
    cells = [re.sub(r"\s*[\r\n]\s*", " ", cell) for cell in grid.row(row)]
    counts = grid.counts[layout.body]
    if grid.separator == " " and cells[:1] == ["#"] and len(cells) > counts.max():
        return cells[1:]
    if (counts == len(cells) + 1).all() and _starts_with_row_names(grid, layout.body[:20], cells):
        return ["", *cells]
    if (
        grid.separator == " "
        and counts.min() > len(cells)
        and re.match(r"\d\d?:\d\d", grid.text(layout.body[0], 1))
    ):
        return [cells[0], "", *cells[1:]]  # the space between a date and its time
    return cells


def unique_names(wanted: list[str]) -> list[str]:
    taken, names, written = set(), [], set(wanted)
    for name in wanted:
        unique, count = name, 1
        while unique in taken or (count > 1 and unique in written):
            count += 1
            unique = f"{name} ({count})"
        taken.add(unique)
        names.append(unique)
    return names


def check_alignment(grid: Grid, columns: list[ShapedColumn], rows: Ints, named: int) -> None:
    """An unquoted 1,234 among commas, or an empty cell among spaces, shifts the cells after it."""
    if not grid.separator:
        return
    counts = grid.counts[rows]
    is_regular = counts.min() == counts.max()
    if is_regular and (counts[0] <= named or not named or grid.separator not in ", "):
        return
    expected = named or int(np.bincount(counts).argmax())
    typed = [c for c in columns[:expected] if column_kind(c.kinds[rows]) in (NUMBER, DATE)]
    shifted = np.zeros(len(rows), bool)
    if grid.separator == " ":
        shifted = (counts < expected) & (counts > 1)
    for column in columns[expected:]:
        shifted |= (counts > column.index) & np.isin(column.kinds[rows], (NUMBER, DATE))
    for column in typed:
        shifted |= (counts > expected) & (column.kinds[rows] == TEXT)
    if grid.separator == "," and not is_regular:
        usual = max(expected, int(counts.min()))
        for at in np.flatnonzero(counts > usual)[:1000].tolist():
            cells = grid.row(rows[at])
            shifted[at] |= any(
                is_value(left) and re.fullmatch(r"\d{3}(\.\d+)?", right) and len(left) <= 4
                for left, right in pairwise(cells)
            )
    if shifted.any():
        row = rows[shifted.argmax()]
        remedy = (
            "write NA in empty cells and put quotes around cells with spaces"
            if grid.separator == " "
            else "put quotes around cells that contain the separator"
        )
        raise InputError(
            Message(
                "Row {row}, '{text}', has {count} cells where {others} {expected}; {remedy}, or "
                "set the separator ({setting[separator]}) or the header row "
                "({setting[header_row]}).",
                row=row + 1,
                text=grid.row_text(row),
                count=grid.counts[row],
                others="the header has" if named else "most rows have",
                expected=expected,
                remedy=remedy,
            )
        )


def is_unused(column: ShapedColumn, rows: Ints) -> bool:
    return bool((column.kinds[rows] == EMPTY).all())


def _starts_with_row_names(grid: Grid, rows: Ints, names: list[str]) -> bool:
    """R's write.table gives its row names no header cell, nor does a printed table its periods."""
    periods = grid.texts(0, rows)
    are_periods = all(re.fullmatch(r"(1[89]|20)\d\d(\d\d){0,2}", text) for text in periods)
    if grid.separator == " " and are_periods and not WHEN.search(names[0]):
        return periods == sorted(set(periods))
    starts, _ = grid.spans(0, rows)
    is_quoted = all(grid.data[start] == ord('"') for start in starts.tolist())
    is_counting = grid.texts(0, rows) == [str(number + 1) for number in range(len(rows))]
    return (is_quoted and grid.data[grid.marks[grid.first[rows[0] - 1]] + 1] == ord('"')) or (
        is_counting and grid.separator != ","
    )
