"""A list of estimators to add to and take from, with the options of the selected one."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QWidget

import tailcore
from tailgui.answer.curves import overlay_label
from tailgui.qt.controls.fields import HEADING
from tailgui.qt.controls.option_form import OptionForm, method_items
from tailgui.qt.controls.widgets import Fold, button, column, described, row, tooltip
from tailgui.settings import Overlay
from tailgui.settings.changes import changed


class EstimatorList(QWidget):
    def __init__(
        self, name: str, edited: Callable[[tuple[Overlay, ...]], object], *, with_auto: bool = False
    ) -> None:
        super().__init__()
        self._edited = edited
        self._overlays: tuple[Overlay, ...] = ()
        self.list = described(QListWidget(), name, "Select one to change its options.")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._show_options)
        self.menu = QMenu(self)
        self.menu.setToolTipsVisible(True)
        for method, text, *advice in method_items(every=with_auto):
            if method is HEADING:
                group = self.menu.addMenu(text)
                group.setToolTipsVisible(True)
            else:
                action = group.addAction(text)
                action.setToolTip(tooltip("".join(advice)))
                action.triggered.connect(partial(self._add, method))
        add = described(QPushButton("Add"), "Add an estimator", "One can be added more than once.")
        add.setAutoDefault(True)
        add.setMenu(self.menu)
        self._remove = button("Remove", self._drop, "Remove the selected estimator.")
        self.options = OptionForm(self._set_option)
        self._fold = Fold("Its options", self.options)
        self.setLayout(column(self.list, row(add, self._remove), self._fold, gap=4))

    def display(self, overlays: tuple[Overlay, ...]) -> None:
        grown = len(overlays) == len(self._overlays) + 1
        at = len(overlays) - 1 if grown else min(max(self.list.currentRow(), 0), len(overlays) - 1)
        if overlays != self._overlays:
            self._overlays = overlays
            self.list.blockSignals(True)
            self.list.clear()
            self.list.addItems([overlay_label(each) for each in overlays])
            self.list.setCurrentRow(at)
            self.list.blockSignals(False)
        line = max(self.list.sizeHintForRow(0), self.fontMetrics().height())
        self.list.setFixedHeight(min(max(len(overlays), 2), 7) * line + 6)
        self._show_options()

    def _show_options(self) -> None:
        at = self.list.currentRow()
        method = tailcore.methods().get(self._overlays[at].method) if at >= 0 else None
        self._remove.setEnabled(at >= 0)
        self._fold.setVisible(method is not None)
        if method is not None:
            self.options.display(method.options, self._overlays[at].options)

    def _add(self, method: str, checked: bool = False) -> None:
        self._edited((*self._overlays, Overlay(method)))

    def _drop(self) -> None:
        at = self.list.currentRow()
        self._edited((*self._overlays[:at], *self._overlays[at + 1 :]))

    def _set_option(self, name: str, value: object) -> None:
        overlays, at = list(self._overlays), self.list.currentRow()
        overlays[at] = replace(overlays[at], options=changed(overlays[at].options, name, value))
        self._edited(tuple(overlays))
