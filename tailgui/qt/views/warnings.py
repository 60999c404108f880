"""Warnings, each with a button for its remedy if it has one."""

from collections.abc import Callable, Sequence
from functools import partial
from textwrap import fill

from PySide6.QtWidgets import QLabel, QPushButton, QWidget

from tailcore._api import Remedy
from tailgui.qt.controls.widgets import Card, button, clear, column, label, row
from tailgui.tables.model import shortened
from tailgui.text.styles import for_window

_LINE = 32  # letters on a button


class WarningList(QWidget):
    def __init__(self, apply: Callable[[Remedy], object]) -> None:
        super().__init__()
        self._apply = apply
        self.follows: QWidget | None = None  # the control from which Tab leads to the remedies
        self._remedies: list[Remedy | None] = []
        self.labels: list[QLabel] = []
        self._list = column(gap=6)
        self.setLayout(self._list)

    def display(self, warnings: Sequence[str]) -> None:
        remedies = [getattr(each, "remedy", None) for each in warnings]
        if remedies != self._remedies:
            self._remedies = remedies
            before = self.follows
            # Or the focus would wrap round to Cancel or Open, where a second Enter does harm.
            if before and self.window().focusWidget() in self.findChildren(QPushButton):
                before.setFocus()
            clear(self._list)
            self.labels = [label(wrap=True) for _ in warnings]
            for words, remedy in zip(self.labels, remedies, strict=True):
                self._list.addWidget(box := self._box(words, remedy))
                # Qt puts a new button last of all in the order of the Tab key.
                if before and (cure := box.findChild(QPushButton)):
                    QWidget.setTabOrder(before, cure)
                    before = cure
        for words, warning in zip(self.labels, warnings, strict=True):
            words.setText(for_window(warning))
        self.setVisible(bool(warnings))

    def _box(self, words: QLabel, remedy: Remedy | None) -> Card:
        layout = column(words, gap=6, margin=7)
        if remedy is not None:
            name = for_window(remedy.label)
            text = fill(shortened(name, 3 * _LINE), _LINE).replace("&", "&&")
            cure = button(text, partial(self._apply, remedy), f"{name}.")
            cure.setAccessibleName(name)
            cure.setMinimumWidth(40)
            layout.addLayout(row(cure, None))
        return Card(layout, "warning")
