"""A table as delimited text for a spreadsheet: a CSV file, or the clipboard."""

import csv
import io
import math
from html import escape

from tailgui.tables.model import Progress
from tailgui.text.listing import Cell, Listing, Number
from tailgui.text.styles import for_window

_MOST_HTML_CELLS = 200_000
_PAGE = '<html><head><meta charset="utf-8"></head><body><table>{}</table></body></html>'
# Excel's and LibreOffice's ways of saying that a cell is text.
_AS_TEXT = """ style='mso-number-format:"\\@"' sdnum="1033;0;@\""""


def as_csv(listing: Listing) -> str:
    """With every digit. The listing's estimates must have been expanded."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in (listing.header, *listing.rows):
        writer.writerow(_guarded(c) if isinstance(c, str) else c for c in map(_plain, row))
    return text.getvalue()


def for_clipboard(
    listing: Listing, rows: range, columns: range, decimal: str, progress: Progress
) -> tuple[str, str]:
    """Tab-separated text and HTML, with every digit. A whole table gets its header.

    Spreadsheets prefer the HTML, which can mark a cell as text. In the plain text, and so in a
    very large table, an apostrophe keeps a name such as =1+1 from being run as a formula.
    """
    whole = len(rows) == len(listing.rows) and len(columns) == listing.width
    marked_up = len(rows) * len(columns) <= _MOST_HTML_CELLS
    plain, html = io.StringIO(), []
    writer = csv.writer(plain, delimiter="\t", lineterminator="\n")
    for row in range(-1 if whole else rows.start, rows.stop):
        if row % 5000 == 0:
            progress(row / max(rows.stop, 1))
        line = listing.header if row < 0 else listing.rows[row]
        cells = [_plain(line[column]) for column in columns]
        writer.writerow(_guarded(c) if isinstance(c, str) else _digits(c, decimal) for c in cells)
        if marked_up:
            html.append(f"<tr>{''.join(_html_cell(cell, decimal) for cell in cells)}</tr>")
    return plain.getvalue(), _PAGE.format("".join(html)) if marked_up else ""


def _plain(cell: Cell) -> str | float | None:
    if isinstance(cell, (float, int)) or cell is None:
        return cell
    if isinstance(cell, Number):
        return cell.value
    return for_window(cell) if isinstance(cell, str) else str(cell)


def _guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    is_formula = text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{text}" if is_formula else text


def _digits(value: float | None, decimal: str) -> str:
    if value is None or math.isnan(value):
        return ""
    return str(value).removesuffix(".0").replace(".", decimal).replace("inf", "infinity")


def _html_cell(cell: str | float | None, decimal: str) -> str:
    if isinstance(cell, str):
        return f"<td{_AS_TEXT}>{escape(cell)}</td>"
    return f"<td>{_digits(cell, decimal)}</td>"
