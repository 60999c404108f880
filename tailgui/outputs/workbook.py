"""A report as a workbook, with a sheet for each part. Numbers are numbers, and text is text."""

import io
import math
import re
import textwrap
import unicodedata
from collections.abc import Sequence
from datetime import datetime
from itertools import accumulate, chain, pairwise
from typing import Any

import xlsxwriter

from tailgui.outputs import blocks
from tailgui.outputs.blocks import Block, Callout, Heading, Paragraph, Picture, Report, text_of
from tailgui.outputs.data_sheets import CURVE_HEADER, plotted_rows
from tailgui.text.listing import Cell, Listing, Number

_WIDTHS = (34, 18, 18, 18, 10, 10)  # in digits of the default font
_FONT_SIZE = 11
_TALLEST_ROW = 409
_LONGEST_TEXT = 32_767
_LONGEST_NAME = 31
_PICTURE_DPI = 192
_PICTURES_A_PAGE = 4
_A4 = 9
# Excel has no earlier dates, and miscounts those before this one.
_FIRST_DATE = datetime(1900, 3, 1)

Style = dict[str, Any]
_STYLES: dict[str | int, Style] = {
    "title": {"bold": True, "font_size": 18},
    1: {"bold": True, "font_size": 14, "font_color": blocks.ACCENT},
    2: {"bold": True, "font_size": 12},
    "body": {},
    "lead": {},
    "note": {"font_size": 10, "font_color": blocks.MUTED},
    "answer": {"font_size": 12, "bg_color": blocks.ANSWER_FILL, "valign": "vcenter"},
    "warning": {"bg_color": blocks.WARNING_FILL, "valign": "vcenter"},
    "header": {"bold": True, "bg_color": blocks.HEADER_FILL},
    "cell": {"bottom": 1, "bottom_color": blocks.RULE},
}


def render(report: Report) -> bytes:
    contents = io.BytesIO()
    book = xlsxwriter.Workbook(contents, {"in_memory": True})
    book.set_properties({"title": text_of(report.title), "comments": report.footer})
    taken = {"history"}  # Excel keeps this name for itself
    plotted: list[Sequence[Any]] = []
    for part in report.parts:
        sheet = _Sheet(book, _sheet_name(part.short_name or part.name, taken), report.footer)
        if part is report.parts[0]:
            sheet.line(report.title, "title")
            sheet.line(report.subtitle, "note")
            sheet.row += 1
        for block in part.blocks:
            sheet.add(block)
        plotted += sheet.plotted
    curves = [("", Listing(CURVE_HEADER, plotted, title="Plotted curves"))] if plotted else []
    for series, data in chain(report.sheets, curves):
        name = _sheet_name(series, taken, data.title) if series else _sheet_name(data.title, taken)
        _fill(book, book.add_worksheet(name), data)
    book.close()
    return contents.getvalue()


class _Sheet:
    def __init__(self, book: Any, name: str, footer: str) -> None:
        self.book, self.sheet, self.row = book, book.add_worksheet(name), 0
        self.pictures = 0
        self.plotted: list[Sequence[Any]] = []
        self.breaks: list[int] = []
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(_A4)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_footer(f"&L&8{footer}&R&8Page &P of &N")
        for column, width in enumerate(_WIDTHS):
            self.sheet.set_column(column, column, width)

    def add(self, block: Block) -> None:
        match block:
            case Heading(text, level):
                if self.row > 0:
                    self.row += 1
                self.line(text, level)
            case Paragraph(text, style):
                self.line(text, style)
            case Callout(paragraphs, style):
                for text in paragraphs:
                    self.line(text, style, padding=9)
            case Listing():
                self._table(block.expanded())
            case Picture():
                self._picture(block)

    def line(self, text: str, style: str | int, padding: float = 3) -> None:
        self._cells([text], [_STYLES[style]], _spans(1), padding)

    def _table(self, listing: Listing) -> None:
        columns = range(listing.width)
        spans = _spans(len(columns), stretch=not listing.is_numeric(columns[-1]))
        styles = [{"align": "right" if listing.is_numeric(at) else "left"} for at in columns]
        if listing.header:
            self._cells(listing.header, [style | _STYLES["header"] for style in styles], spans)
        else:
            styles[0]["font_color"] = blocks.MUTED
        for row in listing.rows:
            cells = [_with_text(cell, listing.text(cell)) for cell in row]
            self._cells(cells, [style | _STYLES["cell"] for style in styles], spans)

    def _picture(self, picture: Picture) -> None:
        if self.pictures and self.pictures % _PICTURES_A_PAGE == 0:
            self.breaks.append(self.row)
            self.sheet.set_h_pagebreaks(self.breaks)
        self.pictures += 1
        self.add(Heading(picture.title, 2))
        self.line(picture.caption, "note")
        figure, image = picture.figure(), io.BytesIO()
        figure.savefig(image, format="png", dpi=_PICTURE_DPI)
        self.plotted += plotted_rows(picture.title, figure)
        options = {"image_data": image, "description": picture.title, "object_position": 2}
        self.sheet.insert_image(self.row, 0, "plot.png", options)
        # In as few rows as can be, so that printing does not cut through the plot.
        points = 72 * figure.get_figheight() + 2
        for _ in range(rows := math.ceil(points / _TALLEST_ROW)):
            self.sheet.set_row(self.row, points / rows)
            self.row += 1

    def _cells(
        self,
        cells: Sequence[str | Number],
        styles: Sequence[Style],
        spans: Sequence[range],
        padding: float = 3,
    ) -> None:
        height = 0.0
        for cell, style, span in zip(cells, styles, spans, strict=True):
            column, last = span[0], span[-1]
            text = text_of(cell if isinstance(cell, str) else cell.text)
            self._write(column, last, cell, text, style)
            height = max(height, _height(text, sum(_WIDTHS[column : last + 1]) or 10, style))
        # Spreadsheets do not fit a row's height to merged cells.
        self.sheet.set_row(self.row, min(height + padding, _TALLEST_ROW))
        self.row += 1

    def _write(self, column: int, last: int, cell: str | Number, text: str, style: Style) -> None:
        look = self.book.add_format(
            {"font_color": blocks.INK, "valign": "top", "text_wrap": True, **style}
        )
        if last > column:
            self.sheet.merge_range(self.row, column, self.row, last, "", look)
        if isinstance(cell, Number) and math.isfinite(cell.value):
            look.set_num_format(_number_format(text))
            self.sheet.write_number(self.row, column, cell.value, look)
        else:
            _write_text(self.sheet, self.row, column, text[:_LONGEST_TEXT], look)


def _with_text(cell: Cell, text: str) -> str | Number:
    """A number keeps its value, and takes its format from the text that a page would show."""
    if isinstance(cell, Number):
        return cell
    return Number(cell, text) if isinstance(cell, int | float) else text


def _write_text(sheet: Any, row: int, column: int, text: str, look: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter would take such a string for its own markup.
        sheet.write_rich_string(row, column, text[0], look, text[1:], look)
    else:
        sheet.write_string(row, column, text, look)


def _fill(book: Any, sheet: Any, data: Listing) -> None:
    plain, header = book.add_format(), book.add_format(_STYLES["header"])
    day, time = (book.add_format({"num_format": f"yyyy-mm-dd{t}"}) for t in ("", " hh:mm:ss"))
    sheet.set_column(0, len(data.header) - 1, 24)
    sheet.freeze_panes(1, 0)
    for row, cells in enumerate(chain([data.header], data.rows)):
        for column, cell in enumerate(cells):
            if isinstance(cell, bool):
                sheet.write_boolean(row, column, cell)
            elif isinstance(cell, float | int) and math.isfinite(cell):
                sheet.write_number(row, column, cell)
            elif isinstance(cell, datetime) and cell >= _FIRST_DATE:
                sheet.write_datetime(row, column, cell, time if any(cell.timetuple()[3:6]) else day)
            elif cell is not None and cell == cell:
                text = text_of(str(cell))[:_LONGEST_TEXT]
                _write_text(sheet, row, column, text, plain if row else header)


def _spans(columns: int, stretch: bool = True) -> list[range]:
    """The sheet's columns for each of a table's. Text takes the spare ones, numbers do not."""
    sizes = [1] * columns
    if stretch and columns == 3:
        sizes[1] = 2
    if stretch:
        sizes[-1] += max(len(_WIDTHS) - sum(sizes), 0)
    return [range(*ends) for ends in pairwise(accumulate(sizes, initial=0))]


def _number_format(text: str) -> str:
    """The format that shows as many decimals as the text does."""
    digits, exponent, _ = text.partition("e")
    form = "#,##0" if "," in text else "0"
    if decimals := len(digits.partition(".")[2]):
        form += "." + "0" * decimals
    return f"{form}E+00" if exponent else form


def _height(text: str, width: float, style: Style) -> float:
    size: float = style.get("font_size", _FONT_SIZE)
    narrow = "".join("xx" if unicodedata.east_asian_width(c) in "WF" else c for c in text)
    per_line = int(width * _FONT_SIZE / size * (0.95 if style.get("bold") else 1.05))
    return max(len(textwrap.wrap(narrow, per_line)), 1) * size * 1.3


def _sheet_name(wanted: str, taken: set[str], content: str = "") -> str:
    """A name that Excel accepts, and that no other sheet has in any letter case.

    It ends in `content`, however little room that leaves.
    """
    base = re.sub(r"[\[\]:*?/\\']", " ", text_of(wanted)).strip() or "Column"
    ending = f" {content}" if content else ""
    room = _LONGEST_NAME - len(ending)
    name, copies = _clipped(base, room) + ending, 1
    while name.lower() in taken:
        copies += 1
        number = f" ({copies})"
        name = _clipped(base, room - len(number)) + number + ending
    taken.add(name.lower())
    return name


def _clipped(text: str, units: int) -> str:
    """Cut out the middle, since names often differ only at the end. Excel counts in UTF-16."""
    data = text.encode("utf-16-le")
    if len(data) <= 2 * units:
        return text
    end = (units - 1) // 2
    parts = (data[: 2 * (units - 1 - end)], data[len(data) - 2 * end :])
    return "…".join(part.decode("utf-16-le", "ignore") for part in parts)
