"""A report as A4 pages, with searchable text and vector plots.

ReportLab flows the blocks onto pages, matplotlib draws the plots, and pypdf joins the two.
"""

import io
import math
from dataclasses import replace
from functools import cache
from threading import Lock

from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate

from tailgui.outputs.blocks import Block, Picture, Report, text_of, with_blocks
from tailgui.outputs.pdf.drawings import Sheets
from tailgui.outputs.pdf.layout import BOTTOM, LEFT, PAGE, TOP, WIDTH, flowables
from tailgui.outputs.pdf.text import font_name, paragraph

_FOOTER_HEIGHT, _FOOTER_TITLE_WIDTH = 29, 280
# A short report that would run over its pages is set smaller.
_SCALES = (1, 0.92, 0.84, 0.76)
_fonts_in_use = Lock()  # ReportLab's fonts are shared, and keep a position in their files


def render(report: Report) -> bytes:
    # Each plot is drawn once, however often the pages are laid out.
    report = with_blocks(report, _drawn_once)
    with _fonts_in_use:
        for scale in _SCALES:
            document = _laid_out(list(flowables(report)), report.title, scale)
            if document.page <= (report.most_pages or math.inf):
                break
        sheets: Sheets = document.canv
        for page in range(1, document.page + 1):
            sheets.beginForm(f"number{page}")
            _write_footer(sheets, f"{report.footer} · page {page} of {document.page}", right=True)
            sheets.endForm()
        return sheets.finished({"/Title": text_of(report.title), "/Creator": report.footer})


def _drawn_once(block: Block) -> list[Block]:
    return [replace(block, figure=cache(block.figure)) if isinstance(block, Picture) else block]


def _laid_out(story: list[Flowable], title: str, scale: float) -> BaseDocTemplate:
    """At a smaller scale a page holds more lines. It shrinks towards the middle of its top edge."""

    def start_page(sheets: Sheets, document: BaseDocTemplate) -> None:
        for _, words in paragraph(title, "note").breakLines(_FOOTER_TITLE_WIDTH).lines[:1]:
            _write_footer(sheets, " ".join(words), right=False)
        sheets.doForm(f"number{document.page}")  # written once the pages have been counted
        sheets.translate((1 - scale) * PAGE[0] / 2, (1 - scale) * top)
        sheets.scale(scale, scale)

    top = PAGE[1] - TOP
    height = (top - BOTTOM) / scale
    frame = Frame(LEFT, top - height, WIDTH, height, 0, 0, 0, 0)
    document = BaseDocTemplate(
        io.BytesIO(),
        pagesize=PAGE,
        pageTemplates=[PageTemplate(frames=[frame], onPage=start_page)],
        initialFontName=font_name("normal", True),
        lang="en",
    )
    # The footers and figures are still to come, and ReportLab has no public switch for this.
    document._doSave = False  # noqa: SLF001
    document.build(story, canvasmaker=Sheets)
    return document


def _write_footer(sheets: Sheets, text: str, *, right: bool) -> None:
    line = paragraph(text, "note", right)
    line.wrap(WIDTH, BOTTOM)
    line.drawOn(sheets, LEFT, _FOOTER_HEIGHT)
