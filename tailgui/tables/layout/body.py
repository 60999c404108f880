"""Find the data rows among titles, units, footnotes and empty rows."""

import re
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from tailcore import InputError
from tailgui.tables.cells.shapes import TEXT
from tailgui.tables.layout.header_row import find_header, is_detail
from tailgui.tables.layout.rows import Rows
from tailgui.tables.layout.units import is_units
from tailgui.tables.model import Bools, Ints

EMPTY_ROW = "empty row"
SECOND_TABLE = "another table"
_LONGEST_PREAMBLE = 40
_FOOTNOTE = re.compile(
    r"[*†©#]+\s*\D|\(\w\) |[^:]{1,20}:(\s|$)|(sources?|notes?|quelle|copyright|page|rows|records"
    r"|exported|generated|printed|as of|as at)\b",
    re.I,
)


@dataclass
class Layout:
    header: int | None
    body: Ints
    left_out: dict[str, Ints]
    is_blank: Bools
    name_rows: list[int]  # the header, and a row beside it that completes its names
    units: int | None
    other_names: list[int]  # rows that look like a header too


def find_layout(source: str, rows: Rows, header: int | None) -> Layout:
    """`header` is the user's header row: 1-based, 0 for none, None to detect it."""
    grid = rows.grid
    if header is not None and header >= grid.height:
        raise InputError(
            f"{source} has no data below row {header}; choose another header row (--header-row)."
        )
    if rows.is_blank.all():
        raise InputError(f"{source} is empty; choose a file or a sheet with a column of numbers.")
    start = _first_data_row(rows, header or 0, look_past_preamble=header is None)
    if header is None:
        head, start = find_header(rows, start)
    else:
        head = header - 1 if header else None
    other_names = [] if head is None else [head]
    if header is None and head is not None and is_detail(rows, head):
        head = None
    if head is not None:
        start = next(
            (row for row in range(head + 1, start) if _is_odd_data(rows, row, head)), start
        )
    if start >= grid.height:
        return Layout(head, np.arange(0), {}, rows.is_blank, [], None, [])
    below = range(0) if head is None else range(head + 1, start)
    units = next((row for row in below if not rows.is_blank[row] and is_units(rows, row)), None)
    other_names += [] if units is None else [units]
    name_rows = [] if head is None else _name_rows(rows, head, start, units)

    left_out: dict[str, Ints] = {}
    is_body = ~rows.is_blank

    def leave_out(reason: str, low: int, high: int | None) -> None:
        left_out[reason] = np.flatnonzero(is_body[low:high]) + low
        is_body[low:high] = False

    if head is None:
        leave_out("above the data", 0, start)
    else:
        is_body[name_rows] = False
        leave_out("above the header", 0, head)
        leave_out("units or a second header", head + 1, start)
    repeats, other_table = _later_headers(rows, head, start)
    is_body[repeats], left_out["repeated header"] = False, repeats
    leave_out(SECOND_TABLE, other_table, None)
    last = _last_data_row(rows, start, other_table)
    leave_out("below the data", last + 1, None)
    left_out[EMPTY_ROW] = np.flatnonzero(rows.is_blank[start:last]) + start
    return Layout(
        head,
        np.flatnonzero(is_body),
        left_out,
        rows.is_blank,
        name_rows,
        units,
        other_names,
    )


def _name_rows(rows: Rows, head: int, start: int, units: int | None) -> list[int]:
    """The header, and with it the row above or below if that tells apart columns of one name."""

    def distinct(chosen: list[int]) -> int:
        names = joined_names([[column.text(row) for column in rows.used] for row in chosen])
        return len(set(names) - {""})

    pairs = [
        sorted((head, row))
        for row in (head + 1, head - 1)
        if 0 <= row < start and row != units and _has_names(rows, row)
    ]
    best = max([[head], *pairs], key=distinct)
    named = len({column.text(head) for column in rows.used[1:]} - {""})
    return best if named < len(rows.used) - 1 else [head]


def _has_names(rows: Rows, row: int) -> bool:
    """Unlike a title, which fills only the first cell, or splits into words at its spaces."""
    if rows.grid.separator == " " and rows.grid.counts[row] != rows.used[-1].index + 1:
        return False
    return any(column.text(row) for column in rows.used[1:]) and not _is_comment_or_rule(rows, row)


def joined_names(lines: list[list[str]]) -> list[str]:
    """One name for each column. An empty cell of the upper row belongs to a merged one."""
    if len(lines) == 1:
        return lines[0]
    names, group = [], ""
    for upper, lower in zip_longest(*lines, fillvalue=""):
        group = upper or (group if lower else "")
        names.append(lower if group == lower else f"{group} {lower}".strip())
    return names


def _first_data_row(rows: Rows, top: int, look_past_preamble: bool) -> int:
    grid, is_data = rows.grid, rows.is_data
    if not is_data[top:].any():  # a table of text, or a header alone
        return top + int(rows.is_blank[top:].argmin()) + look_past_preamble
    start = top + int(is_data[top:].argmax())
    while start + 1 < grid.height and _is_comment_or_rule(rows, start):
        start += 1 + int(is_data[start + 1 :].argmax())
    start = _past_dated_details(rows, start)
    if not look_past_preamble:
        return start
    # Details such as "Account, 12345" look like data, until the real header follows.
    above = [row for row in rows.filled_above(start) if rows.is_full(row)]
    is_one_column = len(rows.used) == 1
    for row in range(start + 1, min(start + _LONGEST_PREAMBLE, grid.height)):
        if (
            rows.is_heading(row)
            and (rows.follows_a_gap(row) or not (above or is_one_column))
            and not (above and is_one_column and row > start + 2)
            and grid.row(row) not in map(grid.row, above)
            and not (above and row > start + 5 and rows.is_spoilt_data(row, above[0]))
            and is_data[row:].sum() > is_data[start:row].sum()
        ):
            return row + int(is_data[row:].argmax())
    return start


def _past_dated_details(rows: Rows, start: int) -> int:
    """A few dated rows amid much text, such as a gauge's past heights, are not yet the data."""
    top = slice(start, start + 2 * _LONGEST_PREAMBLE)
    filled = np.flatnonzero(~rows.is_blank[top]) + start
    run = rows.has_date[filled].tobytes().find(b"\1" * 10)
    is_amid_text = run > 3 and 3 * np.count_nonzero(rows.is_data[filled[:run]]) <= run
    return int(filled[run]) if is_amid_text else start


def _is_odd_data(rows: Rows, row: int, head: int) -> bool:
    """For a row under the header that does not fit the columns: data, or more of the header?"""
    if rows.is_blank[row] or is_units(rows, row) or _is_comment_or_rule(rows, row):
        return False
    return bool(rows.has_value[row] or not rows.has_text[row]) or rows.is_spoilt_data(row, head)


def _is_comment_or_rule(rows: Rows, row: int) -> bool:
    """A line after a # or of dashes, which happens to fit the columns."""
    is_rule = re.fullmatch(r"[-:| ]{3,}", rows.grid.row_text(row))
    return row < 1000 and bool(rows.is_comment(row) or is_rule)


def _later_headers(rows: Rows, head: int | None, start: int) -> tuple[Ints, int]:
    """The repeats of the header, and the row at which another table starts."""
    grid = rows.grid
    header = None if head is None else grid.row(head)
    repeats, end = [], grid.height
    for row in (np.flatnonzero((rows.has_text & ~rows.has_value)[start:]) + start).tolist():
        if header and grid.text(row, 0) == header[0] and grid.row(row) == header:
            repeats.append(row)
        elif (
            len(rows.used) > 1
            and rows.follows_a_gap(row)
            and rows.is_heading(row)
            and not (head is not None and rows.is_spoilt_data(row, head))
        ):
            end = row if row > start and rows.is_data[row:].any() else end
            break
    return np.array(repeats, np.int64), end


def _last_data_row(rows: Rows, start: int, end: int) -> int:
    """Above the footnotes, some of which fit the columns: "Source: our books, 2021"."""
    data = np.flatnonzero(rows.is_data[start:end])[-_LONGEST_PREAMBLE:] + start
    first = rows.used[0]
    for row in data[::-1].tolist():
        if first.kinds[row] != TEXT or rows.has_date[row] or not _FOOTNOTE.match(first.text(row)):
            return int(row)
    return int(data[-1]) if data.size else end - 1
