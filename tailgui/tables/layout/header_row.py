"""Find the header row."""

import re

import numpy as np

from tailcore._api import Message
from tailgui.tables.cells.shapes import DATE, EMPTY, NUMBER, TEXT, ShapedColumn
from tailgui.tables.layout.rows import Rows
from tailgui.tables.layout.units import is_unit, is_units
from tailgui.tables.model import UnclearOptionError

YEAR = re.compile(r"(19|20)\d\d")
WHEN = re.compile(
    r"dat[aeou]|time|tijd|zeit|fecha|day|tag|jour|d[ií]a|dag|month|monat|mois|mes\b|year|jahr|ann"
    r"|period|week|quart|yy|日",
    re.I,
)
_DETAIL = re.compile(
    r".*[:=]|#? ?(station|site|river|units?|einheit|unité|eenheid|unidad|quantity|parameter|source"
    r"|currency|comments?|remarks?|name)\b.*",
    re.I,
)


def find_header(rows: Rows, start: int) -> tuple[int | None, int]:
    """The header row, and the first data row, which moves on if it was the header."""
    # The first rows of data may have no values, which puts the header further up.
    headings = np.flatnonzero(rows.has_text[:start])[-3:].tolist()
    headings += _heading_over_odd_rows(rows, start)
    candidates = [r for r in {*rows.filled_above(start), *headings} if _could_be_header(rows, r)]
    best = max(candidates, key=lambda row: _merit(rows, row), default=None)
    may_be_title = best is None or not rows.is_full(best) or rows.is_blank[start - 1]
    if may_be_title and start < rows.grid.height and _is_numeric_header(rows, start, best):
        return start, start + 1
    return best, start


def _heading_over_odd_rows(rows: Rows, start: int) -> list[int]:
    """The header may stand above any number of values that have an odd key or no date."""
    without_value = np.flatnonzero(~rows.has_value[:start])
    if not without_value.size or not rows.is_heading(row := int(without_value[-1])):
        return []
    # Over dates, two columns of names and numbers are rather the details of a station.
    may_be_details = len(rows.used) == 2 and not WHEN.search(rows.grid.row_text(row))
    is_dated = rows.has_date.any() or YEAR.fullmatch(
        rows.used[0].text(min(start, len(rows.is_data) - 1))
    )
    fits = (rows.grid.counts[row:start] == rows.grid.counts[row]).all()
    return [row] if fits and not (may_be_details and is_dated) else []


def is_detail(rows: Rows, row: int) -> bool:
    """Whether a would-be header is the last of the details, such as "Gauge zero, 87.31"."""
    first, cells = rows.used[0], [cell for cell in rows.grid.row(row) if cell]
    if rows.is_comment(row):
        goes_on = row + 1 < rows.grid.height and rows.is_comment(row + 1)
        if len(cells) < len(rows.used) or (goes_on and rows.grid.counts[row + 1] != len(cells)):
            return True
    if first not in rows.typed or not first.text(row):
        return False
    if any(column.kinds[row] == DATE for column in rows.columns[first.index + 1 :]):
        return len(cells) > len(rows.used) or len(cells) == 2
    later = np.arange(row + 1, min(row + 50, rows.grid.height))
    years = sum(bool(YEAR.fullmatch(text)) for text in rows.grid.texts(first.index, later))
    if (
        not (rows.has_date.any() or 2 * years > len(later))
        or len(cells) > 3
        or WHEN.search(cells[0])
    ):
        return False
    # Details are pairs of a name and its value, one under the other.
    pairs = [
        at
        for at in range(max(0, row - 2), row + 2)
        if at < rows.grid.height and first.kinds[at] == TEXT and rows.grid.text(at, first.index + 1)
    ]
    numbers = [at for at in pairs if any(column.kinds[at] == NUMBER for column in rows.used)]
    has_number = row in numbers and not YEAR.fullmatch(cells[-1])
    is_in_a_list = len(cells) == 2 and len(pairs) > 2 and row + 1 not in pairs and bool(numbers)
    return bool(_DETAIL.fullmatch(cells[0]) or (has_number and row - 1 in pairs) or is_in_a_list)


def _could_be_header(rows: Rows, row: int) -> bool:
    grid, used = rows.grid, rows.used
    cells = grid.row(row)
    if re.match(r"sep=|```|[-=_:| ]+$", grid.row_text(row), re.I):
        return False
    if grid.separator == " " and rows.typed:  # then a title splits into words
        return len(cells[1:] if cells[0] == "#" else cells) <= used[-1].index + 1
    # A title fills only the first cell.
    first = used[0].index + 1 if len(used) > 1 else used[0].index
    return not rows.typed or any(cells[first:])


def _merit(rows: Rows, row: int) -> tuple[bool, int, bool, int]:
    """A key that ranks the candidates for the header.

    In order: it is not a second row of a header, it has the most distinct names, it names the
    dates, and it is the nearest to the data.
    """
    cells = {column.text(row): column.kinds[row] for column in rows.used}
    names = sum(
        2 if kind == TEXT or YEAR.fullmatch(text) else 1 for text, kind in cells.items() if text
    )
    is_second_row = (
        row > 0
        and rows.is_heading(row - 1)
        and not _names_currencies(rows, row)
        and (is_units(rows, row) or (len(rows.used) > 1 and rows.is_spoilt_data(row, row - 1)))
    ) or any(re.search(r"\s\d+[.,]\d+$", column.text(row)) for column in rows.typed)
    names_dates = bool(rows.has_date.any() and WHEN.search(rows.used[0].text(row)))
    # Under a row of names, "Crew, 2000" has an amount, although that could be a year.
    has_an_amount = sum(kind == NUMBER for kind in cells.values()) == 1
    if has_an_amount and not WHEN.match(rows.used[0].text(row)):
        is_second_row |= bool(_heading_over_odd_rows(rows, row))
    if row > 0 and rows.is_heading(row - 1):
        is_second_row |= has_spilt_amount(rows.columns, row, rows.used[-1].index + 1)
    return not is_second_row, names, names_dates, row


def has_spilt_amount(columns: list[ShapedColumn], row: int, width: int) -> bool:
    """Whether a row ends in an amount beyond the table's width, as "Smith, John, 500" may."""
    count = int(columns[0].grid.counts[row])
    if count <= width:
        return False
    last = columns[count - 1]
    return bool(last.kinds[row] == NUMBER and not YEAR.fullmatch(last.text(row)))


def _names_currencies(rows: Rows, row: int) -> bool:
    """Exchange rates are headed "Date, USD, GBP", where units would leave the date out."""
    first, *others = (column.text(row) for column in rows.used)
    if others and (not first.isalpha() or is_unit(first)):
        return False
    return all(re.fullmatch(r"[A-Z]{3}", text) for text in others or [first])


def _is_numeric_header(rows: Rows, row: int, title: int | None) -> bool:
    """Whether a row names its columns with years, station numbers, or 0, 1, 2 as pandas does."""
    grid = rows.grid
    columns = [column for column in rows.typed if column.kinds[row] == NUMBER]
    names = [column.text(row) for column in columns]
    if rows.has_date[row] or row + 3 >= grid.height or not "".join(names).isdigit():
        return False
    following = np.arange(row + 1, min(row + 50, grid.height))
    below = [text for column in columns for text in grid.texts(column.index, following) if text]
    has_fractions = sum(text.isdigit() for text in below) < 0.1 * len(below)

    if names == [str(number) for number in range(len(names))]:
        if len(names) > 1 or rows.used[0].kinds[row] == EMPTY:
            return has_fractions or rows.used[0].kinds[row] == EMPTY
        return title is None and all(len(text) > 12 for text in below)
    if all(map(YEAR.fullmatch, names)):
        if 2 * sum(bool(YEAR.fullmatch(text)) for text in below) > len(below):
            return False
        if len(set(names)) > 2 or len(columns) < len(rows.typed):
            return True
        if has_fractions and (len(names) > 1 or (title is None and _names_a_column(rows, row))):
            return True
    elif not (has_fractions and len(set(names)) > 1 and min(map(len, names)) >= 4):
        return False
    if title is not None:
        return False
    raise UnclearOptionError(
        Message(
            "Row {row}, '{text}', could be a header or data; set the header row "
            "({setting[header_row]}) to {row}, or to 0 for none.",
            row=row + 1,
            text=grid.row_text(row),
        ),
        "header_row",
    )


def _names_a_column(rows: Rows, row: int) -> bool:
    """Whether the row has a text that no cell below repeats, in a column of repeated texts."""
    following = np.arange(row + 1, min(row + 200, rows.grid.height))
    for column in rows.used:
        below = set(rows.grid.texts(column.index, following))
        if column.kinds[row] == TEXT and column.text(row) not in below:
            return 2 * len(below) < len(following)
    return False
