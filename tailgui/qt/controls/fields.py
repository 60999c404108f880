"""Inputs that report only what the user does, never what the program shows in them."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QLocale, QObject, Qt, Signal
from PySide6.QtGui import (
    QHideEvent,
    QKeyEvent,
    QKeySequence,
    QStandardItemModel,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QLabel,
    QLineEdit,
    QSpinBox,
    QWidget,
)

from tailcore import InputError
from tailgui.choices.parsing import AmbiguousError, decimal_mark
from tailgui.qt.controls.clicks import after_any_press
from tailgui.qt.controls.widgets import (
    button,
    clear,
    column,
    described,
    enter_typing,
    holder,
    label,
    row,
    tooltip,
)
from tailgui.text.styles import for_window

# A value, its text, and perhaps an explanation.
Item = tuple[Any, str] | tuple[Any, str, str]
HEADING = object()  # the value of an item that only names those below it


def in_locale() -> AbstractContextManager[None]:
    """Within it, numbers are read and shown with the system's decimal mark."""
    return decimal_mark(QLocale().decimalPoint())


class Choice(QComboBox):
    def __init__(
        self, name: str, tip: str, chosen: Callable[[Any], object], items: Iterable[Item] = ()
    ) -> None:
        super().__init__()
        described(self, name, tip)
        self._items: Sequence[Item] = ()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setMaxVisibleItems(24)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.offer(items)
        self.activated.connect(lambda index: chosen(self._items[index][0]))

    @property
    def value(self) -> Any:
        return self._items[self.currentIndex()][0] if self.currentIndex() >= 0 else None

    def offer(self, items: Iterable[Item]) -> None:
        if (offered := list(items)) == self._items:
            return
        self._items = offered
        self.clear()
        for index, (value, text, *tip) in enumerate(offered):
            self.addItem(text)
            if value is HEADING and isinstance(model := self.model(), QStandardItemModel):
                font = self.font()
                font.setBold(True)
                model.item(index).setFont(font)
                model.item(index).setEnabled(False)
            self.setItemData(index, tooltip("".join(tip)), Qt.ItemDataRole.ToolTipRole)
        if offered and offered[0][0] is HEADING:
            self.setCurrentIndex(1)
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 64, 600))

    def display(self, value: object) -> None:
        values = [item[0] for item in self._items]
        self.setCurrentIndex(values.index(value) if value in values else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a list must not change the answer."""
        event.ignore()


class Entry(QLineEdit):
    """Text that is handed over on Enter or on leaving. If refused it stays, with the reason."""

    judged = Signal()

    def __init__(self, name: str, tip: str, entered: Callable[[str], object]) -> None:
        super().__init__()
        described(self, name, tip)
        self.refusal: InputError | None = None
        self._entered, self._displayed = entered, ""
        self.editingFinished.connect(lambda: after_any_press(self, self.commit))
        _WindowUndo(self, self)

    def display(self, text: str, placeholder: str | None = None) -> None:
        is_news, self._displayed = text != self._displayed, text
        if not self.isModified() and text != self.text() and (is_news or not self.refusal):
            self.setText(text)
            self.setCursorPosition(0)
            self._judge(None)
        if placeholder is not None:
            self.setPlaceholderText(placeholder)

    def enter(self, text: str) -> None:
        """As if the user had typed it."""
        self.setText(text)
        self.setModified(True)
        self.commit()

    def revert(self) -> None:
        self.setText(self._displayed)
        self._judge(None)

    def commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._judge(None)
            try:
                with in_locale():
                    self._entered(self.text())
            except InputError as error:
                self._judge(error)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        was_typing = self.isModified()
        if event.key() == Qt.Key.Key_Escape and (was_typing or self.refusal):
            self.revert()
            return
        super().keyPressEvent(event)
        # An Enter that ends typing does not go on to the page's own button.
        if was_typing and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            event.accept()

    def hideEvent(self, event: QHideEvent) -> None:
        self.commit()

    def _judge(self, refusal: InputError | None) -> None:
        if refusal is not self.refusal:
            self.refusal = refusal
            self.setProperty("refused", refusal is not None)
            self.style().polish(self)
            self.judged.emit()


class Count(QSpinBox):
    def __init__(self, name: str, tip: str, chosen: Callable[[int], object], least: int) -> None:
        super().__init__()
        described(self, name, tip)
        self.setRange(least, 2**31 - 1)
        self.setKeyboardTracking(False)
        self.setAccelerated(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.valueChanged.connect(lambda value: after_any_press(self, partial(chosen, value)))
        self.editingFinished.connect(self.commit)
        _WindowUndo(self, self.lineEdit())

    def display(self, value: int) -> None:
        if not self.lineEdit().isModified() or value == self.value() == self._typed():
            self.blockSignals(True)
            self.setValue(min(value, self.maximum()))
            self.blockSignals(False)
            self.lineEdit().setModified(False)

    def commit(self) -> None:
        self.lineEdit().setModified(False)
        self.interpretText()

    def _typed(self) -> int:
        return self.valueFromText(self.text())

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def untaken(window: QWidget) -> str:
    """Enter what is being typed, and name any field on screen whose text was refused."""
    enter_typing(window)
    for entry in window.findChildren(Entry):
        if entry.refusal is not None and entry.isVisible():
            entry.setFocus()
            return (
                f"“{entry.text()}” in the field {entry.accessibleName()} is not in use yet. "
                "Correct it, or press Esc in the field to drop it."
            )
    return ""


def drop_typing(page: QWidget) -> None:
    """For other work, to which text that was refused does not belong."""
    for entry in page.findChildren(Entry):
        if entry.refusal is not None:
            entry.revert()


def switch(text: str, tip: str, toggled: Callable[[bool], object]) -> QCheckBox:
    box = described(QCheckBox(text), text, tip)
    box.clicked.connect(lambda: toggled(box.isChecked()))
    return box


class Complaint(QWidget):
    """Why a field's text was refused, with a button for each thing that it could mean."""

    def __init__(self, entry: Entry, *, named: bool = False) -> None:
        super().__init__()
        self._named = named
        self._entry, self._words, self._readings = entry, label(role="problem", wrap=True), row()
        self.setLayout(column(self._words, self._readings, gap=4))

    def follow(self) -> None:
        entry, refusal = self._entry, self._entry.refusal
        name = f"{entry.accessibleName()}: " if self._named and refusal else ""
        self._words.setText(name + for_window(refusal or ""))
        clear(self._readings)
        if isinstance(refusal, AmbiguousError):
            before: QWidget = entry
            for reading in refusal.readings:
                meant = partial(self._settle, entry.text().replace(refusal.text, reading, 1))
                choice = button(reading.replace("; ", " and "), meant, "Read it in this way.")
                self._readings.addWidget(choice)
                QWidget.setTabOrder(before, choice)
                before = choice
            if self._named:
                self._readings.addStretch(1)

    def _settle(self, text: str) -> None:
        self._entry.setFocus()
        self._entry.enter(text)


class Form(QWidget):
    """Fields with their names, and under each the reason for a refusal."""

    def __init__(self, *fields: QWidget, stacked: bool = False) -> None:
        super().__init__()
        self.rows = QFormLayout()
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setVerticalSpacing(5)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._stacked = stacked
        self._rows: dict[QWidget, QWidget] = {}
        self.setLayout(self.rows)
        for field in fields:
            self.add(field)

    def add(self, field: QWidget) -> None:
        name = label(field.accessibleName(), tip=field.accessibleDescription(), wrap=self._stacked)
        name.setBuddy(field)
        self._rows[field] = field
        if isinstance(field, QCheckBox):
            self.rows.addRow(field)
        elif self._stacked:
            self._rows[field] = holder(column(name, field, gap=2))
            self.rows.addRow(self._rows[field])
        else:
            self.rows.addRow(name, field)
        if entry := field if isinstance(field, Entry) else field.findChild(Entry):
            complaint = Complaint(entry)
            self.rows.addRow(complaint)
            self.rows.setRowVisible(complaint, False)
            entry.judged.connect(complaint.follow)
            entry.judged.connect(lambda: self._show(complaint, entry.refusal is not None))

    def rename(self, field: QWidget, name: str) -> None:
        """Where a panel has a nearer word than the setting's own."""
        field.setAccessibleName(name)
        next(each for each in self.findChildren(QLabel) if each.buddy() is field).setText(name)

    def show_field(self, field: QWidget, shown: bool) -> None:
        self._show(self._rows[field], shown)

    def empty(self) -> None:
        """Later, since the field that asks for it may be among them."""
        self._rows.clear()
        while self.rows.rowCount():
            taken = self.rows.takeRow(0)
            for item in (taken.labelItem, taken.fieldItem):
                if item is not None and (widget := item.widget()):
                    widget.hide()
                    widget.deleteLater()

    def _show(self, part: QWidget, shown: bool) -> None:
        if self.rows.indexOf(part) >= 0:
            self.rows.setRowVisible(part, shown)


class _WindowUndo(QObject):
    """Leaves Undo and Redo to the window, unless the field holds text that is not entered yet."""

    def __init__(self, field: QWidget, text: QLineEdit) -> None:
        super().__init__(field)
        self._text = text
        field.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        keys = QKeySequence.StandardKey
        return (
            event.type() == QEvent.Type.ShortcutOverride
            and isinstance(event, QKeyEvent)
            and (event.matches(keys.Undo) or event.matches(keys.Redo))
            and not self._text.isModified()
        )
