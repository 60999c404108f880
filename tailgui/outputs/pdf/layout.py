"""Each kind of block as ReportLab's paragraphs and tables."""

from collections.abc import Iterator, Sequence
from typing import Any

from reportlab.lib.pagesizes import A4
from reportlab.lib.units import inch
from reportlab.platypus import CondPageBreak, Flowable, LongTable, PageBreak

from tailgui.outputs import blocks
from tailgui.outputs.blocks import Block, Callout, Heading, Paragraph, Picture, Report
from tailgui.outputs.pdf.drawings import Plot
from tailgui.outputs.pdf.text import font_name, paragraph
from tailgui.text.listing import Cell, Listing, Number

PAGE = A4
WIDTH = blocks.PLOT_INCHES[0] * inch
LEFT, TOP, BOTTOM = (PAGE[0] - WIDTH) / 2, 50, 56
_HEIGHT = PAGE[1] - TOP - BOTTOM
_CELL_PADDING = 5
# A taller block may break between pages, rather than leave one half empty, if its start fits.
_TALLEST_UNBROKEN, _START = 150, 80

# Fill, edge and the space above.
_CALLOUTS = {
    "answer": (blocks.ANSWER_FILL, blocks.ACCENT, 12),
    "warning": (blocks.WARNING_FILL, blocks.WARNING_EDGE, 3),
}


class _Table(LongTable):
    def split(self, width: float, height: float) -> list[Flowable]:
        """The rest starts a new page, or its header could be repeated at the foot of this one."""
        parts: list[Flowable] = super().split(width, height)
        return [parts[0], PageBreak(), *parts[1:]] if len(parts) > 1 else parts


def flowables(report: Report) -> Iterator[Flowable]:
    yield from (paragraph(report.title, "title"), paragraph(report.subtitle, "caption"))
    group: list[Flowable] = []
    for part in report.parts:
        if part.new_page:
            yield CondPageBreak(_HEIGHT - 1)
        for block in part.blocks:
            group += _flowables(block)
            introduces = isinstance(block, Heading) or getattr(block, "style", "") == "lead"
            if not introduces or block is part.blocks[-1]:
                yield from (CondPageBreak(_room_to_start(group)), *group)
                group = []


def _room_to_start(group: Sequence[Flowable]) -> float:
    """The height that a block and its headings need to start on this page.

    ReportLab's KeepTogether would instead give every long table a new page.
    """
    heights = [
        each.getSpaceBefore() + each.wrap(WIDTH, _HEIGHT)[1] + each.getSpaceAfter()
        for each in group
    ]
    if heights[-1] > _TALLEST_UNBROKEN and not isinstance(group[-1], Plot):
        heights[-1] = _START
    return min(sum(heights), _HEIGHT - 1)


def _flowables(block: Block) -> list[Flowable]:
    match block:
        case Heading(text, level):
            return [paragraph(text, f"heading {level}")]
        case Paragraph(text, style):
            return [paragraph(text, style)]
        case Callout():
            return [_callout(block)]
        case Listing():
            return [_table(block)]
        case Picture(title, caption, figure):
            return [paragraph(title, "heading 2"), paragraph(caption, "caption"), Plot(figure())]


def _callout(callout: Callout) -> Flowable:
    fill, edge, above = _CALLOUTS[callout.style]
    style = [
        _everywhere("BACKGROUND", fill),
        _everywhere("LINEBEFORE", 3, edge, "butt"),
        *_cells(13, 7, 0),
        ("BOTTOMPADDING", (0, -1), (-1, -1), 6),
    ]
    rows = [[paragraph(text, callout.style)] for text in callout.paragraphs or [""]]
    return _Table(rows, [WIDTH], style=style, splitInRow=1, spaceBefore=above)


def _table(listing: Listing) -> Flowable:
    widths = [WIDTH * share for share in blocks.page_widths(listing)]

    def row(cells: Sequence[Cell], texts: Sequence[str], first: str, others: str) -> list[Flowable]:
        # A number shrinks to fit its column, where text wraps.
        return [
            paragraph(
                text,
                others if at else first,
                right=listing.is_numeric(at),
                within=width - 2 * _CELL_PADDING if isinstance(cell, int | float | Number) else 0,
            )
            for at, (cell, text, width) in enumerate(zip(cells, texts, widths, strict=True))
        ]

    header = [row(listing.header, listing.header, "header", "header")] if listing.header else []
    body = [
        row(cells, texts, "cell" if header else "name", "cell")
        for cells, texts in zip(listing.rows, blocks.page_texts(listing), strict=True)
    ]
    style = [
        _everywhere("LINEBELOW", 0.5, blocks.RULE),
        _everywhere("VALIGN", "TOP"),
        *_cells(_CELL_PADDING, 2, 1.2),
    ]
    if header:
        style.append(("BACKGROUND", (0, 0), (-1, 0), blocks.HEADER_FILL))
    rows = [*header, *body] or [[""] * len(widths)]
    return _Table(
        rows, widths, style=style, repeatRows=len(header), splitInRow=1, spaceBefore=5, spaceAfter=3
    )


def _cells(sides: float, top: float, bottom: float) -> list[Any]:
    sizes = {"LEFT": sides, "RIGHT": sides, "TOP": top, "BOTTOM": bottom}
    padding = [_everywhere(f"{side}PADDING", size) for side, size in sizes.items()]
    # Or the file would name a font that it does not embed.
    return [*padding, _everywhere("FONTNAME", font_name("normal", True))]


def _everywhere(command: str, *values: object) -> Any:
    return (command, (0, 0), (-1, -1), *values)
