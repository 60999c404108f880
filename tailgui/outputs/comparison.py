"""The headline figure under a task's few methods, or under every method."""

from collections.abc import Iterator, Sequence

from tailcore._api import percent, undefined
from tailgui.answer import Answer
from tailgui.answer.compare import Row, compare_for_task, compare_methods
from tailgui.figures import draw_intervals
from tailgui.outputs.blocks import Block, Heading, Painter, Paragraph, Picture
from tailgui.text.listing import Cell, Listing, estimate_cells
from tailgui.text.wording import with_unit

_TEXTBOOK = "Textbook intervals ignore bias, and are often too short."


def task_comparison_blocks(answer: Answer) -> Iterator[Block]:
    yield Heading("Methods side by side", 2)
    yield _listing(answer, compare_for_task(answer))
    yield Paragraph(f"The first row is this report's answer. {_TEXTBOOK}", "note")


def _title(answer: Answer, rows: Sequence[Row]) -> str:
    label = next((row.headline.label for row in rows if row.headline), "")
    return with_unit(label, answer.display.unit) if label else "No measure"


def _listing(answer: Answer, rows: Sequence[Row]) -> Listing:
    level, unknown = percent(answer.fit.confidence), undefined("")
    cells: list[list[Cell]] = [
        [
            row.label,
            *estimate_cells(row.headline.shown if row.headline else unknown),
            row.gamma.value,
            row.k or 0,
        ]
        for row in rows
        if row.gamma
    ]
    header = ["Method", _title(answer, rows), f"{level} low", f"{level} high", "γ", "k"]
    return Listing(header, cells, (3, 1.9, 1.2, 1.2, 0.9, 0.8))


def comparison_blocks(answer: Answer, painter: Painter) -> Iterator[Block]:
    every = compare_methods(answer.data, answer.settings)
    rows = [row for row in every if row.gamma]
    names = [row.label for row in rows]
    shown = [row.headline.shown if row.headline else None for row in rows]
    own = next((i for i, r in enumerate(rows) if r.settings.method == answer.fit.method), None)
    quantities = {_title(answer, rows): shown, "Extreme value index γ": [row.gamma for row in rows]}
    yield Heading("Comparison of methods")
    yield _listing(answer, rows)
    if failed := [row.label for row in every if not row.gamma]:
        yield Paragraph(f"These give no answer here: {'; '.join(failed)}.", "note")
    yield Picture(
        "The same question under each method",
        f"This report's method is marked. {_TEXTBOOK}",
        painter(
            lambda figure: draw_intervals(figure, names, quantities, highlight=own),
            0.8 + 0.17 * len(rows),
        ),
    )
