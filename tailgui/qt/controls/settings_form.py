"""Fields for settings, made from their declarations."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QFileDialog, QWidget

from tailcore import InputError
from tailgui.choices.kinds import SWITCH
from tailgui.qt.controls.dialogs import show
from tailgui.qt.controls.fields import Choice, Entry, Form, Item, in_locale, switch
from tailgui.qt.controls.widgets import button, column, described, row
from tailgui.session.field_text import read_field, shown_in_field
from tailgui.session.importing import choosable_columns, shown_choice
from tailgui.settings import Setting, Settings, declared
from tailgui.tables import Table
from tailgui.tables.model import shortened
from tailgui.tasks import TASKS, tasks_with

Changed = Callable[[Any], object]

# For an empty field whose help gives no example.
_HINTS = {"AMOUNT|COLUMN": "amount or column", "COLUMN|FILE": "column"}


class Field(Protocol):
    widget: QWidget

    def display(self, value: Any, table: Table | None) -> None: ...


def settings_of(*wanted: type | str) -> list[Setting]:
    """Those of each group, and those of each name."""
    known = declared(Settings)
    names = (
        name for each in wanted for name in ([each] if isinstance(each, str) else declared(each))
    )
    return [known[name] for name in names]


def field_for(setting: Setting, changed: Changed) -> Field:
    kind = setting.kind
    if kind is SWITCH:
        return _Switch(setting, changed)
    if kind.choices and setting.many:
        return _Several(setting, changed)
    if kind.choices or (kind.names_column and kind.placeholder == "COLUMN" and not setting.many):
        return _One(setting, changed)
    return _Text(setting, changed)


class SettingsForm(Form):
    """`changed` gets a setting's name and its value. A field shows only in its setting's tasks."""

    def __init__(
        self,
        settings: Iterable[Setting],
        changed: Callable[[str, Any], object],
        *,
        stacked: bool = True,
    ) -> None:
        super().__init__(stacked=stacked)
        self._settings = list(settings)
        self.fields: Mapping[str, Field] = {
            each.name: field_for(each, partial(changed, each.name)) for each in self._settings
        }
        for field in self.fields.values():
            self.add(field.widget)

    def set_hint(self, name: str, hint: str) -> None:
        """What an empty field stands for."""
        if isinstance(field := self.fields[name], _Text):
            field.entry.setPlaceholderText(hint)

    def offers_any(self, settings: Settings) -> bool:
        return bool(self._offered(settings))

    def display(self, table: Table | None, settings: Settings) -> None:
        offered = self._offered(settings)
        for each in self._settings:
            field = self.fields[each.name]
            self.show_field(field.widget, each.name in offered)
            field.display(shown_choice(settings, each.name), table)

    def _offered(self, settings: Settings) -> set[str]:
        """The settings of the chosen task, and of any task that has one in force here.

        A project, or the button of a warning, may set one without its task.
        """
        in_force = (x for x in self._settings if getattr(settings, x.name) != x.default)
        tasks = [TASKS[settings.task], *(task for x in in_force for task in tasks_with(x.name))]
        owners = {each.name: tasks_with(each.name) for each in self._settings}
        return {name for name, own in owners.items() if not own or any(x in tasks for x in own)}


class _One:
    def __init__(self, setting: Setting, changed: Changed) -> None:
        self._setting = setting
        items = setting.kind.choices.items()
        self.widget: QWidget
        self.widget = self._choice = Choice(setting.label, setting.help, changed, items)

    def display(self, value: Any, table: Table | None) -> None:
        items: list[Item] = list(self._setting.kind.choices.items())
        if self._setting.name == "column":
            names = choosable_columns(table) if table else []
            items, value = [(n, shortened(n), n) for n in names], value or next(iter(names), None)
        elif self._setting.kind.names_column:
            names = [each.name for each in table.columns] if table else []
            items = [(self._setting.default, "None"), *((n, shortened(n), n) for n in names)]
        if value is not None and value not in [item[0] for item in items]:
            items.append((value, self._setting.kind.show(value)))
        self._choice.offer(items)
        self._choice.display(value)


class _Switch:
    def __init__(self, setting: Setting, changed: Changed) -> None:
        self.widget: QWidget
        self.widget = self._box = switch(setting.label, setting.help, changed)

    def display(self, value: Any, table: Table | None) -> None:
        self._box.setChecked(bool(value))


class _Several:
    def __init__(self, setting: Setting, changed: Changed) -> None:
        def toggled(_: bool) -> None:
            changed(tuple(value for value, box in self._boxes.items() if box.isChecked()))

        choices = setting.kind.choices
        self._boxes = {x: switch(text, setting.help, toggled) for x, text in choices.items()}
        self.widget = described(QWidget(), setting.label, setting.help)
        self.widget.setLayout(column(*self._boxes.values(), gap=2))

    def display(self, value: Any, table: Table | None) -> None:
        for each, box in self._boxes.items():
            box.setChecked(each in (value or ()))


class _Columns(QComboBox):
    """An Entry with a list of the columns, to save typing their names."""

    def __init__(self, entry: Entry, setting: Setting) -> None:
        super().__init__()
        described(self, setting.label, entry.accessibleDescription())
        self.setLineEdit(entry)
        self.setCompleter(None)  # type: ignore[arg-type]
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._entry, self._setting, self._before = entry, setting, ""
        self.commit = entry.commit
        self.textActivated.connect(self._take)

    def offer(self, names: list[str]) -> None:
        if names != [self.itemText(at) for at in range(self.count())]:
            text = self._entry.text()
            self.clear()
            self.addItems(names)
            self.setCurrentIndex(-1)
            self._entry.setText(text)

    def showPopup(self) -> None:
        self._before = self._entry.text() if self._setting.many else ""
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _take(self, name: str) -> None:
        text, self._before = "; ".join(filter(None, [self._before, name])), ""
        try:
            self._setting.kind.read(name)
        except InputError:
            self._entry.setText(f"{text}=")  # a name alone is only the start of a condition
            self._entry.setModified(True)
        else:
            self._entry.enter(text)


class _Text:
    def __init__(self, setting: Setting, changed: Changed) -> None:
        self._setting = setting
        tip = f"{setting.help} Separate several with semicolons." if setting.many else setting.help
        self.entry = Entry(setting.label, tip, lambda text: changed(read_field(setting, text)))
        example = re.search(r"such as (.{1,14}(?=\.$)|.+?(?= or |[,;]\s|\.\s|\.$))", setting.help)
        hint = _HINTS.get(setting.kind.placeholder, "optional")
        self.entry.setPlaceholderText(f"such as {example[1]}" if example else hint)
        self.widget: QWidget = self.entry
        if setting.kind.names_column:
            self.widget = _Columns(self.entry, setting)
        self._columns = self.widget if isinstance(self.widget, _Columns) else None
        if "FILE" in setting.kind.placeholder:
            choose = button("File…", self._choose, setting.help)
            choose.setAccessibleName(f"Choose a file for {setting.label}")
            both = row((self.widget, 1), choose, gap=4)
            self.widget = described(QWidget(), setting.label, setting.help)
            self.widget.setLayout(both)

    def display(self, value: Any, table: Table | None) -> None:
        if self._columns is not None:
            self._columns.offer([each.name for each in table.columns] if table else [])
        with in_locale():
            self.entry.display(shown_in_field(self._setting, value))

    def _choose(self) -> None:
        dialog = QFileDialog(self.widget.window(), self._setting.label)
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.accepted.connect(lambda: self._take_file(Path(dialog.selectedFiles()[0])))
        show(dialog)

    def _take_file(self, path: Path) -> None:
        before = self.entry.text() if self._setting.many else ""
        self.entry.enter("; ".join(filter(None, [before, str(path)])))
