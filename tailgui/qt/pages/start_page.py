"""The first page: Open, the examples and the recent files."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from tailgui.qt.controls.widgets import (
    button,
    clear,
    column,
    holder,
    label,
    row,
    scaled,
    scrolling,
    tile,
)
from tailgui.tables import EXAMPLES
from tailgui.tables.model import shortened

ICON = str(Path(__file__).parents[1] / "icon.svg")
_MOST_SHOWN = 5


class StartPage(QWidget):
    open_wanted = Signal()
    paste_wanted = Signal()
    simulation_wanted = Signal()
    example_chosen = Signal(str)
    file_chosen = Signal(Path)

    def __init__(self) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(QIcon(ICON).pixmap(72, 72))
        question = "How heavy is the tail, how large is the rare event, and how sure can you be?"
        name = column(label("tailgui", "title"), label(question, "muted", wrap=True), gap=0)
        opener = button(
            "Open a file…", self.open_wanted.emit, "A table or a saved project.", "primary"
        )
        paster = button(
            "Paste from a spreadsheet", self.paste_wanted.emit, "Analyse the cells you copied."
        )
        for each in (opener, paster):
            each.setMinimumSize(scaled(self, 190), 38)
        hint = label("or drop a CSV, Excel or OpenDocument file here", "muted", wrap=True)
        self._recent = column(gap=0)
        self._recent_title = label("RECENT", "section")
        simulation = button(
            "Simulate, without data",
            self.simulation_wanted.emit,
            "See how the estimators do on samples whose true tail is known.",
            "link",
        )
        page = holder(
            column(
                row(logo, (name, 1), gap=16),
                row(opener, paster, (hint, 1), gap=12),
                column(
                    label("OR TRY AN EXAMPLE", "section"), row(*map(self._tile, EXAMPLES), gap=12)
                ),
                column(self._recent_title, self._recent, gap=4),
                simulation,
                gap=26,
            )
        )
        page.setMaximumWidth(scaled(self, 860))
        centred = column(None, row(None, (page, 20), None), None, None, margin=16)
        self.setLayout(column(scrolling(centred)))

    def show_recent(self, paths: list[Path]) -> None:
        clear(self._recent)
        self._recent_title.setVisible(bool(paths))
        for path in paths[:_MOST_SHOWN]:
            text = shortened(path.name, 50).replace("&", "&&")
            link = button(text, partial(self.file_chosen.emit, path), str(path), "link")
            folder = label(shortened(str(path.parent), 60), "muted")
            self._recent.addWidget(holder(row(link, folder, None)))

    def _tile(self, name: str) -> tuple[QPushButton, int]:
        example = EXAMPLES[name]
        lines = [
            label(example.description, wrap=True),
            label(f"Data: {example.credit}", "muted", wrap=True),
        ]
        return tile(example.title, lines, 7.5, partial(self.example_chosen.emit, name)), 1
