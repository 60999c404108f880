"""Find the data rows among titles, units, footnotes and empty rows."""

import re
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from tailcore import InputError
from tailcore._api import Message
from tailgui.tables.cells.shapes import DATE, NUMBER, TEXT, ShapedColumn
from tailgui.tables.columns.numbers import MONEY
from tailgui.tables.layout.header_row import WHEN, YEAR, find_header, has_spilt_amount, is_detail
from tailgui.tables.layout.rows import Rows, column_kind
from tailgui.tables.layout.units import is_units
from tailgui.tables.model import Bools, Ints

EMPTY_ROW = "empty row"
REPEATED_HEADER = "repeated header"
SECOND_TABLE = "another table"
_LONGEST_PREAMBLE = 40
_MOST_SPILT = 1000  # rows, which are looked at one by one
_NUMERIC_UNIT = re.compile(r"\D*000\D*|\(1[0,. ]+[a-z]+\)", re.I)  # '000 or (1000 EUR)
_REMARK = r"sources?|notes?|quelle|copyright|page|seite|exported|generated|printed|as of|as at"
_ONLY_REMARK = re.compile(rf"\W*({_REMARK})\W*", re.I)
_STARTS_A_REMARK = re.compile(rf"\W*({_REMARK})\s*:|copyright|©", re.I)
_SENTENCE = re.compile(rf"[*†#]|\(\w\) |[^:]{{1,20}}: |({_REMARK})\b", re.I)


@dataclass
class Layout:
    header: int | None
    body: Ints
    left_out: dict[str, Ints]
    is_blank: Bools
    name_rows: list[int]  # the header, and a row beside it that completes its names
    units: int | None
    other_names: list[int]  # rows that look like a header too
    like_data: Ints  # the rows above the body, even the header, that could be data after all


def find_layout(source: str, rows: Rows, header: int | None) -> Layout:
    """`header` is the user's header row: 1-based, 0 for none, None to detect it."""
    grid = rows.grid
    if header is not None and header >= grid.height:
        raise InputError(
            Message(
                "{source} has no data below row {row}; choose another header row "
                "({setting[header_row]}).",
                source=source,
                row=header,
            )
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
        return Layout(head, np.arange(0), {}, rows.is_blank, [], None, [], np.arange(0))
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
    is_body[repeats], left_out[REPEATED_HEADER] = False, repeats
    leave_out(SECOND_TABLE, other_table, None)
    last = _last_data_row(rows, start, other_table)
    leave_out("below the data", last + 1, None)
    left_out[EMPTY_ROW] = np.flatnonzero(rows.is_blank[start:last]) + start
    like_data = np.arange(0) if header else _like_data(rows, head, start)
    return Layout(
        head,
        np.flatnonzero(is_body),
        left_out,
        rows.is_blank,
        name_rows,
        units,
        other_names,
        np.append(like_data, _with_a_number(rows, below)),
    )


def _like_data(rows: Rows, head: int | None, start: int) -> Ints:
    """The rows above the data that have a number in its place, and no sign of being a detail."""
    above = np.flatnonzero(~rows.is_blank[:start])
    if head is None:
        # Details such as "Area, 412.5" come with a title, or with others that are text.
        return above if rows.has_value[above].all() else above[rows.has_date[above]]
    is_joined = np.logical_and.accumulate(rows.is_data[:head][::-1])[::-1]
    found = np.flatnonzero(is_joined | rows.has_date[:head])
    names = [column.text(head) for column in rows.used]
    numbers = [c.text(head) for c in rows.used if c.kinds[head] == NUMBER]
    is_name = all(map(YEAR.fullmatch, numbers)) or any(map(WHEN.search, names))
    if not is_name and any(column.kinds[head] == TEXT for column in rows.used):
        found = np.append(found, head)
    return np.append(found, _short_list_above(rows, head))


def _with_a_number(rows: Rows, among: range) -> Ints:
    at = np.arange(among.start, among.stop)
    found = rows.has_value[at]
    for column in rows.columns:
        found |= column.kinds[at] == NUMBER
    return at[found]


def _short_list_above(rows: Rows, head: int) -> Ints:
    """Rows above the header that have a header of their own, which names an amount.

    A list of one or two large claims is too short to be found as a table.
    """
    found = []
    for row in np.flatnonzero(rows.has_text[:head])[-_LONGEST_PREAMBLE:].tolist():
        names = [(c.text(row), c.text(head)) for c in rows.typed if c.kinds[row] == TEXT]
        if rows.is_heading(row) and any(a == b or MONEY.fullmatch(a) for a, b in names):
            is_joined = np.logical_and.accumulate(rows.is_data[row + 1 : head])
            found += (row + 1 + np.flatnonzero(is_joined)).tolist()
    return np.array(found, np.int64)


def spilt_rows(columns: list[ShapedColumn], rows: Ints, width: int) -> Ints:
    """Those of the rows whose amount an unquoted separator has pushed beyond the last column."""
    first = columns[0]
    found = [
        row
        for row in rows[first.grid.counts[rows] > width][:_MOST_SPILT].tolist()
        if has_spilt_amount(columns, row, width)
        and not (first.text(row).startswith("#") or _ONLY_REMARK.fullmatch(first.text(row)))
    ]
    return np.array(found, np.int64)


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
        first = top + int(rows.is_blank[top:].argmin())
        return first + 1 if look_past_preamble else first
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
    numbers = [c.text(row) for c in rows.typed if c.kinds[row] == NUMBER]
    fits = rows.grid.counts[row] == rows.grid.counts[head] and not rows.is_comment(head)
    if fits and not all(map(_NUMERIC_UNIT.fullmatch, numbers)) and not _is_footnote(rows, row):
        return True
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
    """The last row with a value, whatever its name, date or key. Only footnotes come after it."""
    is_data = rows.is_data[start:end].copy()
    last = start + len(is_data) - 1 - int(is_data[::-1].argmax())
    rest = np.arange(last + 1, end)
    for column in rows.columns if rest.size else ():
        if column_kind(column.kinds[start:end]) == NUMBER and column in rows.typed:
            kinds = column.kinds[rest]
            is_data[rest - start] |= (kinds == NUMBER) | column.where(
                lambda shape: shape.number and shape.number.magnitude, rest
            )
            if rows.grid.separator is None:  # a sheet may show an amount as a date
                is_data[rest - start] |= kinds == DATE
    data = np.flatnonzero(is_data) + start
    for row in data[: -_LONGEST_PREAMBLE - 1 : -1].tolist():
        if not (_is_footnote(rows, row) or _is_prose(rows, row, last)):
            return int(row)
    return int(data[-1]) if data.size else end - 1


def _is_prose(rows: Rows, row: int, data_row: int) -> bool:
    """A line below the data that has a number among its words, but not the data's columns."""
    counts = rows.grid.counts
    if rows.is_data[row] or rows.grid.separator not in (" ", ","):
        return False
    if rows.grid.separator == " ":
        return bool(counts[row] != counts[data_row] or rows.is_comment(row))
    return bool(counts[row] > counts[rows.is_data].max()) and _has_spaced_comma(rows, row)


def _is_footnote(rows: Rows, row: int) -> bool:
    """A remark that happens to fit the columns, such as "Source: our books, 2021".

    Its words alone do not make it one, since "Storm: Kyrill" and "Page Engineering" are names.
    """
    first = rows.used[0]
    if first.kinds[row] != TEXT or rows.has_date[row]:
        return False
    text = first.text(row)
    if _SENTENCE.match(text) and _has_spaced_comma(rows, row):
        return True
    if not _is_remark(rows, row):
        return False
    numbers = [column.text(row) for column in rows.typed if column.kinds[row] == NUMBER]
    if _ONLY_REMARK.fullmatch(text) or all(map(YEAR.fullmatch, numbers)):
        return True
    while row > 0 and _is_remark(rows, row):
        row -= 1
    return not rows.has_value[row]  # an empty row or a line of text parts it from the data


def _is_remark(rows: Rows, row: int) -> bool:
    text = rows.used[0].text(row)
    is_alone = sum(column.kinds[row] == TEXT for column in rows.columns) == 1
    return bool(is_alone and (_ONLY_REMARK.fullmatch(text) or _STARTS_A_REMARK.match(text)))


def _has_spaced_comma(rows: Rows, row: int) -> bool:
    """Whether a space follows its commas, as in a sentence and unlike in the data."""
    grid = rows.grid

    def is_spaced(at: int) -> bool:
        second_cell = int(grid.marks[grid.first[at] + 1]) + 1
        return bool(grid.counts[at] > 1) and grid.data[second_cell] == ord(" ")

    data = np.flatnonzero(rows.is_data[: row + 200])[-400:]
    return grid.separator == "," and is_spaced(row) and 2 * sum(map(is_spaced, data)) < len(data)
