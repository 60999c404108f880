"""Blocks flowed onto pages."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, dropwhile, zip_longest
from typing import NamedTuple

from matplotlib.figure import Figure

from tailgui.reports import blocks
from tailgui.reports.blocks import Block, Callout, Cell, Grid, Heading, Paragraph, Picture, Report
from tailgui.reports.pdf.canvas import (
    PAGE_HEIGHT,
    PAGE_WIDTH,
    POINTS_PER_INCH,
    Font,
    Page,
    Side,
    text_width,
    wrapped,
)

_WIDTH = blocks.PLOT_INCHES[0] * POINTS_PER_INCH
_LEFT = (PAGE_WIDTH - _WIDTH) / 2
_TOP, _BOTTOM, _FOOTER = 50, PAGE_HEIGHT - 56, PAGE_HEIGHT - 40
_CELL_PADDING = 5
# A longer stretch than this may break between pages, rather than leave a page half empty.
_MOST_LINES_TOGETHER = 20
_MOST_ROWS_TOGETHER = 14

_FONTS: dict[str | int, Font] = {
    "title": Font(19, bold=True),
    1: Font(13.5, blocks.ACCENT, bold=True),
    2: Font(10.5, bold=True),
    "answer": Font(10.5),
    "warning": Font(9),
    "body": Font(9),
    "note": Font(8, blocks.MUTED),
    "header": Font(8.5, bold=True),
    "cell": Font(8.5),
    "name": Font(8.5, blocks.MUTED),
}
_CALLOUTS = {
    "answer": (blocks.ANSWER_FILL, blocks.ACCENT),
    "warning": (blocks.WARNING_FILL, blocks.WARNING_EDGE),
}


class _Text(NamedTuple):
    x: float
    text: str
    font: Font
    side: Side = "left"


@dataclass(frozen=True)
class _Strip:
    """A band across the page that is never divided: a line, a gap, a rule or a plot."""

    height: float
    texts: Sequence[_Text] = ()
    fill: str = ""
    edge: str = ""
    plot: Figure | None = None
    stays_with_next: bool = False
    header: Sequence["_Strip"] = field(default=())  # to repeat above it on a new page

    @property
    def is_gap(self) -> bool:
        return not (self.texts or self.fill or self.plot)


def laid_out(report: Report) -> Iterator[Page]:
    pages: list[list[_Strip]] = [[*_lines(report.title, "title"), *_lines(report.subtitle, "note")]]
    for part in report.parts:
        if part.new_page:
            pages.append([])
        for group in _groups([strip for block in part.blocks for strip in _strips(block)]):
            if _TOP + sum(strip.height for strip in (*pages[-1], *group)) > _BOTTOM:
                pages.append(list(group[0].header))
            pages[-1] += group if pages[-1] else dropwhile(lambda strip: strip.is_gap, group)
    pages = [strips for strips in pages if strips]
    for number, strips in enumerate(pages, 1):
        page = _painted(strips)
        page.text(_LEFT, _FOOTER, wrapped(report.title, _FONTS["note"], 280)[0], _FONTS["note"])
        footer = f"{report.footer} · page {number} of {len(pages)}"
        page.text(_LEFT + _WIDTH, _FOOTER, footer, _FONTS["note"], "right")
        yield page


def _groups(strips: Sequence[_Strip]) -> Iterator[list[_Strip]]:
    """The runs of strips that belong on one page."""
    group: list[_Strip] = []
    for strip in strips:
        group.append(strip)
        too_long = sum(bool(each.texts) for each in group) >= _MOST_LINES_TOGETHER
        if too_long or not strip.stays_with_next:
            yield group
            group = []
    if group:
        yield group


def _painted(strips: Sequence[_Strip]) -> Page:
    page, top = Page(), float(_TOP)
    for strip in strips:
        # Fills overlap a little, or a viewer shows hairlines between them.
        for colour, width in ((strip.fill, _WIDTH), (strip.edge, 3)):
            if colour:
                page.box(_LEFT, top, width, strip.height + 0.3 * (strip.height > 1), colour)
        for x, text, font, side in strip.texts:
            page.text(_LEFT + x, top, text, font, side)
        if strip.plot:
            page.plot(_LEFT, top, strip.plot)
        top += strip.height
    return page


def _strips(block: Block) -> list[_Strip]:
    match block:
        case Heading(text, level):
            return _held([_Strip(22 if level == 1 else 11), *_lines(text, level), _Strip(3)])
        case Paragraph(text, "lead"):
            return _held([_Strip(8), *_lines(text, "body"), _Strip(5)])
        case Paragraph(text, style):
            return [*_together([_Strip(4), *_lines(text, style)]), _Strip(2)]
        case Callout(paragraphs, style):
            fill, edge = _CALLOUTS[style]
            strips = []
            for text in paragraphs:
                strips += _together([_Strip(7), *_lines(text, style, indent=13)])
            strips[-1:] = _together([strips[-1], _Strip(7)])
            margin = _Strip(12 if style == "answer" else 2, stays_with_next=True)
            return [margin, *(replace(strip, fill=fill, edge=edge) for strip in strips)]
        case Grid():
            return _table(block)
        case Picture(title, caption, figure):
            plot = figure()
            heading = _held([_Strip(10), *_lines(title, 2), *_lines(caption, "note")])
            return [*heading, _Strip(plot.get_figheight() * POINTS_PER_INCH, plot=plot)]


def _lines(text: str, style: str | int, indent: float = 0) -> list[_Strip]:
    font = _FONTS[style]
    lines = wrapped(text, font, _WIDTH - 2 * indent)
    return [_Strip(font.leading, [_Text(indent, line, font)]) for line in lines]


def _table(grid: Grid) -> list[_Strip]:
    header = []
    if grid.header:
        lines = _row(grid, grid.header, ["header"] * len(grid.header))
        header = _held([replace(strip, fill=blocks.HEADER_FILL) for strip in lines])
    styles = ["cell" if grid.header or i else "name" for i in range(len(grid.widths))]
    rule = _Strip(0.5, fill=blocks.RULE)
    body = [strip for cells in grid.rows for strip in _together([*_row(grid, cells, styles), rule])]
    if body and len(grid.rows) <= _MOST_ROWS_TOGETHER:
        body = _together(body)
    return [*header, *(replace(strip, header=header) for strip in body)]


def _row(grid: Grid, cells: Sequence[Cell], styles: Sequence[str]) -> list[_Strip]:
    edges = [_WIDTH * edge / sum(grid.widths) for edge in accumulate(grid.widths, initial=0)]
    columns = []
    for i, (cell, style) in enumerate(zip(cells, styles, strict=True)):
        left, right, font = edges[i] + _CELL_PADDING, edges[i + 1] - _CELL_PADDING, _FONTS[style]
        text = blocks.text_of(cell)
        if isinstance(cell, str):
            lines = wrapped(text, font, right - left)
        else:  # a number is never divided
            shrinking = min(1, (right - left) / text_width(text, font))
            lines, font = [text], font._replace(size=font.size * shrinking)
        side: Side = "right" if i in grid.numeric else "left"
        columns.append([_Text(left if side == "left" else right, s, font, side) for s in lines])
    texts = ([each for each in line if each] for line in zip_longest(*columns))
    return [_Strip(2.2), *(_Strip(_FONTS["cell"].leading, line) for line in texts), _Strip(2.2)]


def _held(strips: Sequence[_Strip]) -> list[_Strip]:
    """On the page of whatever follows."""
    return [replace(strip, stays_with_next=True) for strip in strips]


def _together(strips: Sequence[_Strip]) -> list[_Strip]:
    return [*_held(strips[:-1]), strips[-1]]
