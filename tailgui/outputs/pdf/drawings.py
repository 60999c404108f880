"""What matplotlib draws in a PDF. ReportLab leaves an empty form for each, and pypdf fills it."""

import io
from collections.abc import Iterator, Mapping
from typing import Any

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from pypdf import PdfReader, PdfWriter
from pypdf.generic import NameObject
from reportlab import rl_config
from reportlab.lib.units import inch
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from tailgui.figures.pdf_fonts import pdf_fonts
from tailgui.outputs.fonts import needs_only_main_font

rl_config.useA85 = False  # pypdf rewrites only plainly compressed streams


class Sheets(Canvas):
    """ReportLab's pages, which can also hold figures."""

    def __init__(self, *given: Any, **named: Any) -> None:
        super().__init__(*given, **named)
        self._figures: dict[str, Figure] = {}

    def place(self, figure: Figure) -> None:
        """Reserve a form for the figure, with its lower left corner at the origin."""
        name = f"figure{len(self._figures)}"
        self._figures[name] = figure
        self.doForm(name)

    def finished(self, metadata: Mapping[str, str]) -> bytes:
        for name, figure in self._figures.items():
            width, height = (figure.get_size_inches() * inch).tolist()
            self.beginForm(name, -inch, -inch, width + inch, height + inch)  # accents may stick out
            self.endForm()
        document = PdfWriter(clone_from=io.BytesIO(self.getpdfdata()))
        forms = dict(form for page in document.pages for form in _forms(page))
        for name, drawn in zip(self._figures, self._drawn(), strict=True):
            form = forms[name]
            form[NameObject("/Resources")] = drawn.raw_get("/Resources").clone(document)
            form.set_data(drawn["/Contents"].get_data())
        document.metadata = dict(metadata)
        document.pdf_header = "%PDF-1.4"  # the plots are partly transparent
        contents = io.BytesIO()
        document.write(contents)
        return contents.getvalue()

    def _drawn(self) -> list[Any]:
        """A page for each figure, all in one file so that they share their fonts."""
        figures, contents = self._figures.values(), io.BytesIO()
        # TrueType looks and searches better, but matplotlib mislabels other kinds of font with it.
        truetype = all(map(needs_only_main_font, figures))
        with pdf_fonts(truetype=truetype), PdfPages(contents) as pages:
            for figure in figures:
                # Saving would draw a figure once more, only to lay it out.
                if engine := figure.get_layout_engine():
                    engine.execute(figure)
                    figure.set_layout_engine(None)
                pages.savefig(figure)
        return list(PdfReader(contents).pages) if figures else []


class Plot(Flowable):
    def __init__(self, figure: Figure) -> None:
        super().__init__()
        self.width, self.height = (figure.get_size_inches() * inch).tolist()
        self._figure = figure

    def draw(self) -> None:
        self.canv.place(self._figure)


def _forms(holder: Any) -> Iterator[tuple[str, Any]]:
    """The forms inside a page or a form, by the names that ReportLab was given."""
    for key, reference in holder["/Resources"].get("/XObject", {}).items():
        form = reference.get_object()
        yield key.rpartition(".")[2], form
        yield from _forms(form)
