"""A report as A4 pages, drawn by matplotlib: its text can be searched and its plots are vectors."""

import io

from matplotlib import rc_context
from matplotlib.backends.backend_pdf import PdfPages

from tailgui.reports.blocks import Report, text_of
from tailgui.reports.fonts import needs_only_main_font
from tailgui.reports.pdf.layout import laid_out

_TRUETYPE, _OUTLINES = 42, 3


def render(report: Report) -> bytes:
    contents = io.BytesIO()
    metadata = {"Title": text_of(report.title), "Creator": report.footer}
    pages = list(laid_out(report))
    # TrueType looks and searches better, but matplotlib mislabels other kinds of font with it.
    fonts = _TRUETYPE if all(needs_only_main_font(page.figure) for page in pages) else _OUTLINES
    with rc_context({"pdf.fonttype": fonts}), PdfPages(contents, metadata=metadata) as document:
        for page in pages:
            document.savefig(page.figure)
    return contents.getvalue()
