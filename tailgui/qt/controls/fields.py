"""Inputs that report only what the user does, never what the program shows in them."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QSpinBox, QWidget

from tailcore import InputError
from tailgui.qt.controls.widgets import column, described, label, tell, tooltip

# A value, its text, and perhaps an explanation.
Item = tuple[Any, str] | tuple[Any, str, str]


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
        for index, (_, text, *tip) in enumerate(offered):
            self.addItem(text)
            self.setItemData(index, tooltip("".join(tip)), Qt.ItemDataRole.ToolTipRole)
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 36, 600))

    def display(self, value: object) -> None:
        values = [item[0] for item in self._items]
        self.setCurrentIndex(values.index(value) if value in values else -1)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past a list must not change the answer."""
        event.ignore()


class Entry(QLineEdit):
    """Text that is handed over on Enter or on leaving. If it is refused, its Form says why."""

    def __init__(self, name: str, tip: str, entered: Callable[[str], object]) -> None:
        super().__init__()
        described(self, name, tip)
        self._entered = entered
        self.complain: Callable[[str], object] = lambda _: None
        self.editingFinished.connect(self._commit)
        _WindowUndo(self, self)

    def display(self, text: str, placeholder: str | None = None) -> None:
        if not (self.hasFocus() and self.isModified()) and text != self.text():
            self.setText(text)
            self.setCursorPosition(0)
            self.complain("")
        if placeholder is not None:
            self.setPlaceholderText(placeholder)

    def _commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            self.complain("")
            try:
                self._entered(self.text())
            except InputError as error:
                self.complain(str(error))


class Count(QSpinBox):
    def __init__(self, name: str, tip: str, chosen: Callable[[int], object], least: int) -> None:
        super().__init__()
        described(self, name, tip)
        self.setRange(least, 2**31 - 1)
        self.setKeyboardTracking(False)
        self.setAccelerated(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.valueChanged.connect(chosen)
        _WindowUndo(self, self.lineEdit())

    def display(self, value: int) -> None:
        self.blockSignals(True)
        self.setValue(min(value, self.maximum()))
        self.blockSignals(False)
        self.lineEdit().setModified(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


def enter_typing(window: QWidget) -> None:
    """A shortcut takes no focus from a field, so what is typed there would be left out."""
    field = window.focusWidget()
    if isinstance(field, Count):
        field.interpretText()
    elif isinstance(field, Entry):
        field.editingFinished.emit()


def switch(text: str, tip: str, toggled: Callable[[bool], object]) -> QCheckBox:
    box = described(QCheckBox(text), text, tip)
    box.clicked.connect(lambda: toggled(box.isChecked()))
    return box


class Form(QWidget):
    """Fields beside their names, and under them the reason for a refusal."""

    def __init__(self, *fields: QWidget, stacked: bool = False) -> None:
        super().__init__()
        self.rows = QFormLayout()
        self.rows.setVerticalSpacing(3 if stacked else 5)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        if stacked:
            self.rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        self.problem = label(role="problem", wrap=True)
        self.setLayout(column(self.rows, self.problem, gap=4))
        self.problem.hide()
        for field in fields:
            self.add(field)

    def add(self, field: QWidget) -> None:
        if isinstance(field, Entry):
            field.complain = lambda problem: tell(self.problem, problem)
        if isinstance(field, QCheckBox):
            self.rows.addRow(field)
        else:
            name = label(field.accessibleName(), tip=field.accessibleDescription())
            name.setBuddy(field)
            self.rows.addRow(name, field)

    def empty(self) -> None:
        """Later, since the field that asks for it may be among them."""
        while self.rows.rowCount():
            taken = self.rows.takeRow(0)
            for item in (taken.labelItem, taken.fieldItem):
                if item is not None and (widget := item.widget()):
                    widget.hide()
                    widget.deleteLater()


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
