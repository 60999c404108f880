"""The headline figure under every method."""

from collections.abc import Iterator

from tailcore._api import percent, undefined
from tailgui.answer import Answer
from tailgui.answer.compare import compare_methods
from tailgui.figures import draw_intervals
from tailgui.outputs.blocks import Block, Heading, Painter, Paragraph, Picture
from tailgui.text.listing import Cell, Listing, estimate_cells
from tailgui.text.wording import with_unit


def comparison_blocks(answer: Answer, painter: Painter) -> Iterator[Block]:
    every = compare_methods(answer.data, answer.settings)
    rows, lead = [row for row in every if row.gamma], answer.lead
    names = [row.label for row in rows]
    shown = [row.headline.shown if row.headline else None for row in rows]
    title = with_unit(lead.label, answer.display.unit) if lead else "No measure"
    own = next((i for i, r in enumerate(rows) if r.settings.method == answer.fit.method), None)
    quantities = {title: shown, "Extreme value index γ": [row.gamma for row in rows]}
    yield Heading("Comparison of methods")
    level, unknown = percent(answer.fit.confidence), undefined("")
    cells: list[list[Cell]] = [
        [row.label, *estimate_cells(x or unknown), row.gamma.value, row.k or 0]
        for row, x in zip(rows, shown, strict=True)
        if row.gamma
    ]
    header = ["Method", title, f"{level} low", f"{level} high", "γ", "k"]
    yield Listing(header, cells, (3, 1.9, 1.2, 1.2, 0.9, 0.8))
    if failed := [row.label for row in every if not row.gamma]:
        yield Paragraph(f"These give no answer here: {'; '.join(failed)}.", "note")
    yield Picture(
        "The same question under each method",
        "This report's method is marked. Textbook intervals ignore bias, and are often too short.",
        painter(
            lambda figure: draw_intervals(figure, names, quantities, highlight=own),
            0.8 + 0.17 * len(rows),
        ),
    )
