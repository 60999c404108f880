"""Tables for the window to show, and their text for a spreadsheet."""

import csv
import io
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from typing import cast

from tailcore import Estimate
from tailcore._api import readable
from tailgui.answer.sections import Listing
from tailgui.tables import Table
from tailgui.tables.model import Progress

Cell = str | int | float | None
_MOST_HTML_CELLS = 200_000
_PAGE = '<html><head><meta charset="utf-8"></head><body><table>{}</table></body></html>'
# Excel's and LibreOffice's ways of saying that a cell is text.
_AS_TEXT = """ style='mso-number-format:"\\@"' sdnum="1033;0;@\""""


@dataclass(frozen=True)
class Sheet:
    """Cells are made when they are looked at, so a sheet can have millions of rows."""

    header: Sequence[str] = ()
    height: int = 0
    cell: Callable[[int, int], Cell] = lambda row, column: None
    row_number: Callable[[int], int] | None = None
    shown: Callable[[float], str] = readable
    remark: Callable[[int], str] = lambda row: ""  # for a tooltip anywhere on the row


def sheet_of(header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> Sheet:
    return Sheet(header, len(rows), lambda row, column: rows[row][column])


def listing_sheet(listing: Listing) -> Sheet:
    """An estimate takes three columns of numbers, so that they copy as numbers."""
    header, rows = listing.expanded()
    return sheet_of(header, cast(Sequence[Sequence[Cell]], rows))


def table_sheet(table: Table) -> Sheet:
    def cell(row: int, column: int) -> Cell:
        value = float(table.columns[column].values[row])
        return table.cell(row, column) if math.isnan(value) else value

    header = [column.name for column in table.columns]
    return Sheet(header, len(table.rows), cell, lambda row: int(table.rows[row]), "{:.15g}".format)


def estimate_cells(estimate: Estimate | None) -> list[Cell]:
    return [None] * 3 if estimate is None else [estimate.value, estimate.low, estimate.high]


def for_clipboard(
    sheet: Sheet, rows: range, columns: range, decimal: str, progress: Progress
) -> tuple[str, str]:
    """Tab-separated text and HTML, with every digit. A whole table gets its header.

    Spreadsheets prefer the HTML, which can mark a cell as text. In the plain text, and so in a
    very large table, an apostrophe keeps a name such as =1+1 from being run as a formula.
    """
    whole = len(rows) == sheet.height and len(columns) == len(sheet.header)
    marked_up = len(rows) * len(columns) <= _MOST_HTML_CELLS
    plain, html = io.StringIO(), []
    writer = csv.writer(plain, delimiter="\t", lineterminator="\n")
    for row in range(-1 if whole else rows.start, rows.stop):
        if row % 5000 == 0:
            progress(row / max(rows.stop, 1))
        cells = [sheet.header[c] if row < 0 else sheet.cell(row, c) for c in columns]
        writer.writerow(_guarded(c) if isinstance(c, str) else _digits(c, decimal) for c in cells)
        if marked_up:
            html.append(f"<tr>{''.join(_html_cell(cell, decimal) for cell in cells)}</tr>")
    return plain.getvalue(), _PAGE.format("".join(html)) if marked_up else ""


def _guarded(text: str) -> str:
    return f"'{text}" if text.lstrip()[:1] in ("=", "+", "-", "@") else text


def _digits(value: float | None, decimal: str) -> str:
    if value is None or math.isnan(value):
        return ""
    return str(value).removesuffix(".0").replace(".", decimal).replace("inf", "infinity")


def _html_cell(cell: Cell, decimal: str) -> str:
    if isinstance(cell, str):
        return f"<td{_AS_TEXT}>{escape(cell)}</td>"
    return f"<td>{_digits(cell, decimal)}</td>"
