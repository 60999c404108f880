"""A report as A4 pages, with searchable text and vector plots.

ReportLab flows the blocks onto pages, matplotlib draws the plots, and pypdf joins the two.
"""

import io
from threading import Lock

from reportlab.platypus import BaseDocTemplate, Frame, PageTemplate

from tailgui.outputs.blocks import Report, text_of
from tailgui.outputs.pdf.drawings import Sheets
from tailgui.outputs.pdf.layout import BOTTOM, LEFT, PAGE, TOP, WIDTH, flowables
from tailgui.outputs.pdf.text import font_name, paragraph

_FOOTER_HEIGHT, _FOOTER_TITLE_WIDTH = 29, 280
_fonts_in_use = Lock()  # ReportLab's fonts are shared, and keep a position in their files


def render(report: Report) -> bytes:
    def start_footer(sheets: Sheets, document: BaseDocTemplate) -> None:
        title = paragraph(report.title, "note")
        for _, words in title.breakLines(_FOOTER_TITLE_WIDTH).lines[:1]:
            _write_footer(sheets, " ".join(words), right=False)
        sheets.doForm(f"number{document.page}")  # written once the pages have been counted

    story = list(flowables(report))
    frame = Frame(LEFT, BOTTOM, WIDTH, PAGE[1] - TOP - BOTTOM, 0, 0, 0, 0)
    document = BaseDocTemplate(
        io.BytesIO(),
        pagesize=PAGE,
        pageTemplates=[PageTemplate(frames=[frame], onPage=start_footer)],
        initialFontName=font_name("normal", True),
        lang="en",
    )
    # The footers and figures are still to come, and ReportLab has no public switch for this.
    document._doSave = False  # noqa: SLF001
    with _fonts_in_use:
        document.build(story, canvasmaker=Sheets)
        sheets: Sheets = document.canv
        for page in range(1, document.page + 1):
            sheets.beginForm(f"number{page}")
            _write_footer(sheets, f"{report.footer} · page {page} of {document.page}", right=True)
            sheets.endForm()
        return sheets.finished({"/Title": text_of(report.title), "/Creator": report.footer})


def _write_footer(sheets: Sheets, text: str, *, right: bool) -> None:
    line = paragraph(text, "note", right)
    line.wrap(WIDTH, BOTTOM)
    line.drawOn(sheets, LEFT, _FOOTER_HEIGHT)
