"""A report as A4 pages, drawn by matplotlib: its text can be searched and its plots are vectors."""

import io

from matplotlib.backends.backend_pdf import PdfPages

from tailgui.figures.pdf_fonts import pdf_fonts
from tailgui.reports.blocks import Report, text_of
from tailgui.reports.fonts import needs_only_main_font
from tailgui.reports.pdf.layout import laid_out


def render(report: Report) -> bytes:
    contents = io.BytesIO()
    metadata = {"Title": text_of(report.title), "Creator": report.footer}
    pages = list(laid_out(report))
    # TrueType looks and searches better, but matplotlib mislabels other kinds of font with it.
    truetype = all(needs_only_main_font(page.figure) for page in pages)
    with pdf_fonts(truetype=truetype), PdfPages(contents, metadata=metadata) as document:
        for page in pages:
            document.savefig(page.figure)
    return contents.getvalue()
