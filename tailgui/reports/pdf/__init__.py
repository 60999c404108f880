"""A report as A4 pages, drawn by matplotlib: its text can be searched and its plots are vectors."""

import io

from matplotlib.backends.backend_pdf import PdfPages

from tailgui.reports.blocks import Report, text_of
from tailgui.reports.pdf.layout import laid_out


def render(report: Report) -> bytes:
    contents = io.BytesIO()
    metadata = {"Title": text_of(report.title), "Creator": report.footer}
    with PdfPages(contents, metadata=metadata) as document:
        for page in laid_out(report):
            document.savefig(page.figure)
    return contents.getvalue()
