"""Find the data rows among titles, units, footnotes and empty rows."""

import re
from dataclasses import dataclass

import numpy as np

from tailcore import InputError
from tailgui.tables.cells.grid import Grid
from tailgui.tables.cells.shapes import TEXT, ShapedColumn
from tailgui.tables.layout.header_row import find_header, is_units
from tailgui.tables.layout.rows import Rows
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


def find_layout(source: str, grid: Grid, columns: list[ShapedColumn], header: int | None) -> Layout:
    """`header` is the user's header row: 1-based, 0 for none, None to detect it."""
    if header is not None and header >= grid.height:
        raise InputError(
            f"{source} has no data below row {header}; choose another header row (--header-row)."
        )
    rows = Rows(grid, columns, header or 0)
    if rows.is_blank.all():
        raise InputError(f"{source} is empty; choose a file or a sheet with a column of numbers.")
    start = _first_data_row(rows, header or 0, look_past_preamble=header is None)
    if header is None:
        head, start = find_header(rows, start)
    else:
        head = header - 1 if header else None
    if head is not None:
        start = next(
            (row for row in range(head + 1, start) if _is_odd_data(rows, row, head)), start
        )
    if start >= grid.height:
        return Layout(head, np.arange(0), {}, rows.is_blank)

    left_out: dict[str, Ints] = {}
    is_body = ~rows.is_blank

    def leave_out(reason: str, low: int, high: int | None) -> None:
        left_out[reason] = np.flatnonzero(is_body[low:high]) + low
        is_body[low:high] = False

    if head is None:
        leave_out("above the data", 0, start)
    else:
        leave_out("above the header", 0, head)
        leave_out("units or a second header", head + 1, start)
        is_body[head] = False
    repeats, other_table = _later_headers(rows, head, start)
    is_body[repeats], left_out["repeated header"] = False, repeats
    leave_out(SECOND_TABLE, other_table, None)
    last = _last_data_row(rows, start, other_table)
    leave_out("below the data", last + 1, None)
    left_out[EMPTY_ROW] = np.flatnonzero(rows.is_blank[start:last]) + start
    return Layout(head, np.flatnonzero(is_body), left_out, rows.is_blank)


def _first_data_row(rows: Rows, top: int, look_past_preamble: bool) -> int:
    grid, is_data = rows.grid, rows.is_data
    if not is_data[top:].any():  # a table of text, or a header alone
        return top + int(rows.is_blank[top:].argmin()) + look_past_preamble
    start = top + int(is_data[top:].argmax())
    while start + 1 < grid.height and _is_comment_or_rule(rows, start):
        start += 1 + int(is_data[start + 1 :].argmax())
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


def _is_odd_data(rows: Rows, row: int, head: int) -> bool:
    """For a row under the header that does not fit the columns: data, or more of the header?"""
    if rows.is_blank[row] or is_units(rows, row) or _is_comment_or_rule(rows, row):
        return False
    return bool(rows.has_value[row] or not rows.has_text[row]) or rows.is_spoilt_data(row, head)


def _is_comment_or_rule(rows: Rows, row: int) -> bool:
    """A line after a # or of dashes, which happens to fit the columns."""
    first = rows.columns[0]
    is_comment = first.kinds[row] == TEXT and re.match(r"#(\s|$|[^\W\d]+\b)", first.text(row))
    return row < 1000 and bool(is_comment or re.fullmatch(r"[-:| ]{3,}", rows.grid.row_text(row)))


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
