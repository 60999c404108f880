"""The import preview: how the file was understood, and the means to say otherwise."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QButtonGroup, QPushButton, QWidget

from tailcore._api import Remedy
from tailgui.qt.controls.fields import Choice, Entry, Form, Item, drop_typing, untaken
from tailgui.qt.controls.settings_form import SettingsForm, settings_of
from tailgui.qt.controls.widgets import Fold, button, column, label, row, rule, sidebar, tell, tile
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.rows import LeftOutCard, TableCard
from tailgui.qt.views.warnings import WarningList
from tailgui.selection import Data, prepare
from tailgui.selection.unused import reader_omissions
from tailgui.session.importing import (
    Reading,
    attempt,
    choosable_columns,
    first_settings,
    task_suggestion,
    with_a_column,
    with_choice,
)
from tailgui.settings import SELECTING, Settings, declared
from tailgui.settings.changes import with_remedy
from tailgui.settings.general import ColumnChoices
from tailgui.settings.leading import LEADING
from tailgui.settings.rows import RowChoices
from tailgui.tables import ReadOptions, Table
from tailgui.tables.model import counted, shortened
from tailgui.tasks import TASKS
from tailgui.text.listing import Listing
from tailgui.text.rows import RowsAsUsed, rows_as_used
from tailgui.text.styles import READING_LABELS, for_window

_READING_TIPS = {
    "sheet": "The worksheet that holds the data.",
    "table": "Which of the tables in the file, or on the sheet, holds the data.",
    "header_row": "The row of the file that names the columns.",
    "separator": "What stands between the cells of a row.",
    "decimal": "Whether one and a half is written 1.5 or 1,5.",
    "date_column": "Dates put prices in order, and give the rate per year.",
    "date_order": "Whether 03/04 is the 3rd of April or the 4th of March.",
    "encoding": "Change it if accents or other letters look wrong.",
}
_FIXED: dict[str, dict[Any, str]] = {
    "separator": {
        ",": "Comma",
        ";": "Semicolon",
        "\t": "Tab",
        " ": "Spaces",
        "|": "Bar",
        "": "None",
    },
    "decimal": {".": "Point", ",": "Comma"},
    "date_order": {"dmy": "Day first", "mdy": "Month first", "ymd": "Year first"},
    "encoding": {
        "utf-8": "UTF-8",
        "utf-16": "UTF-16",
        "cp1252": "Western",
        "cp1250": "Central European",
        "cp1251": "Cyrillic",
        "cp1253": "Greek",
        "cp1254": "Turkish",
        "cp1255": "Hebrew",
        "cp1256": "Arabic",
        "cp1257": "Baltic",
        "cp932": "Japanese",
        "gb18030": "Chinese, simplified",
        "cp950": "Chinese, traditional",
        "cp949": "Korean",
        "mac_roman": "Mac Western",
    },
}


class ImportPage(QWidget):
    accepted = Signal(object, object)  # the Reading and the Settings
    dismissed = Signal()

    def __init__(self, live: LiveSession) -> None:
        super().__init__()
        self._live = live
        self.reading = Reading("", ReadOptions())
        self.settings = Settings()
        self._listed: Table | None = None  # the table on show, with the rows that were put back
        self._title = label(role="heading", wrap=True)
        self.raw = GridCard(live, "The top of the file")
        self.read = TableCard(live, "As it is read")
        self.left_out = LeftOutCard(live)
        # At the press: the verdict on a field just left may reset the table before the release.
        self.read.grid.pressed.connect(self._pick_column)
        self._guessing = True  # until the user says what the data is
        self._is_checking = False  # whether the verdict on the present choices is still to come
        self._is_usable = False  # the latest verdict
        self._is_wanted = False  # whether Analyse was pressed, and waits for that verdict
        self._tasks = {task: self._tile(task) for task in TASKS}
        group = QButtonGroup(self)
        for each in self._tasks.values():
            group.addButton(each)
        of_task = declared(*(each for each in SELECTING if each not in (ColumnChoices, RowChoices)))
        leading = [name for name in LEADING if name in of_task]
        folded = [name for name in of_task if name not in LEADING]
        self._forms = [
            SettingsForm(settings_of(*wanted), self._select, stacked=False)
            for wanted in ((ColumnChoices, *leading, "unit"), folded, (RowChoices,))
        ]
        self._of_task = Fold("More about this kind of data", self._forms[1])
        self.overrides = {
            name: Choice(READING_LABELS[name], tip, partial(self._override, name))
            for name, tip in _READING_TIPS.items()
        }
        self._reading_form = Form(*self.overrides.values())
        self.problem = label(role="problem", wrap=True)
        self.hint = label(role="warning", wrap=True)
        self.warnings = WarningList(self._apply)
        self.warnings.follows = self._forms[0].fields["unit"].widget
        self.count = label(role="muted")
        self.notes = label(role="muted", wrap=True)
        self.analyse = button("Analyse", self._accept, "Fit the tail of this column.", "primary")
        self.analyse.setMinimumWidth(130)
        cancel = button("Cancel", self._dismiss, "Leave this file, and go back.")
        side = sidebar(
            label("WHAT TO ANALYSE", "section"),
            self._forms[0],
            self.problem,
            self.hint,
            self.warnings,
            column(self._of_task, Fold("Choose rows", self._forms[2]), gap=2),
            rule(),
            label("HOW THE FILE IS READ", "section"),
            self._reading_form,
            self.notes,
            width=350,
        )
        tables = column((row((self.raw, 1), (self.read, 1)), 1), self.left_out)
        heading = row((self._title, 1), self.count, cancel, self.analyse)
        tiles = row(*((each, 1) for each in self._tasks.values()))
        self.setLayout(column(heading, tiles, (row(side, (tables, 1)), 1), margin=10))
        for entry in self.findChildren(Entry):
            # What is being typed may put a problem right, and Analyse enters it.
            entry.textEdited.connect(lambda _: self.analyse.setEnabled(True))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Only keys that the control with the focus has no use for come here."""
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.analyse.click()
        elif event.key() == Qt.Key.Key_Escape:
            self._dismiss()
        else:
            super().keyPressEvent(event)

    def begin(self, reading: Reading, settings: Settings) -> None:
        self._live.jobs.drop(self)
        self._is_wanted = False
        drop_typing(self)
        self.settings = settings
        source = reading.source
        name = shortened(source.name) if isinstance(source, Path) else "the pasted cells"
        self._title.setText(f"What kind of data is in {name}?")
        self._guessing = self._live.session.state.settings is not settings
        self._show(reading, settled=True)

    def _tile(self, task: str | None) -> QPushButton:
        words = TASKS[task]
        made = tile(
            words.label,
            [label(words.help, "muted", wrap=True)],
            3.2,
            partial(self._select, "task", task),
        )
        made.setCheckable(True)
        return made

    def _override(self, name: str, value: Any) -> None:
        # What was said of one sheet does not hold for another.
        base = ReadOptions() if name == "sheet" else self.reading.overrides
        if name == "table":
            base = replace(base, header_row=None, date_column=None)
        if name in ("sheet", "table"):
            self.settings = replace(self.settings, keep_rows=())
        source, overrides = self.reading.source, replace(base, **{name: value})
        self.reading = replace(self.reading, overrides=overrides, table=None)
        self._await_verdict()
        self._live.jobs.start(
            self,
            "Reading",
            partial(attempt, source, overrides),
            self._show,
            lambda problem: self._show(replace(self.reading, problem=problem)),
        )

    def _select(self, name: str, value: Any) -> None:
        table = self.reading.table
        self.settings = with_choice(self.settings, table, name, value)
        self._guessing &= name in ("column", "unit")
        if table is not None:
            if name == "column":
                self._guess(table)
                self._reveal_column()
            self._check()

    def _apply(self, remedy: Remedy) -> None:
        self.settings, self._guessing = with_remedy(self.settings, remedy), False
        self._check()

    def _guess(self, table: Table) -> None:
        if self._guessing:
            fresh = Settings(column=self.settings.column, unit=self.settings.unit)
            self.settings = first_settings(table, fresh)

    def _show_choices(self) -> None:
        self._tasks[self.settings.task].setChecked(True)
        self._of_task.setVisible(self._forms[1].offers_any(self.settings))
        for form in self._forms:
            form.display(self.reading.table, self.settings)

    def _pick_column(self, index: QModelIndex) -> None:
        table, name = self.reading.table, self.read.grid.listing.header[index.column()]
        is_left = QApplication.mouseButtons() == Qt.MouseButton.LeftButton
        if is_left and table and name in choosable_columns(table):
            self._select("column", name)

    def _show(self, reading: Reading, *, settled: bool = False) -> None:
        if reading.preview is None and reading.source == self.reading.source:
            reading = replace(reading, preview=self.reading.preview)
        self.reading, table = reading, reading.table
        self._listed = table
        self._show_raw()
        self._show_overrides()
        if table is None:
            self.read.grid.display(Listing())
            self._show_choices()
            self._show_verdict(None, reading.problem)
        else:
            self.settings = with_a_column(self.settings, table)
            if not settled:
                self._guess(table)
            self.read.display_as_read(table, self.settings.column)
            self._reveal_column()
            self._check()

    def _show_raw(self) -> None:
        preview, table = self.reading.preview, self._listed
        rows = preview.rows if preview else ()
        marks = {each.row: "struck" for each in table.left_out} if table else {}
        if table is not None and table.options.header_row:
            marks[table.options.header_row] = "chosen"
        header = [str(at + 1) for at in range(len(rows[0]) if rows else 0)]
        self.raw.grid.display(
            Listing(header, rows),
            lambda row, _: marks.get(row + 1, ""),
            row_numbers=range(1, len(rows) + 1),
        )

    def _show_overrides(self) -> None:
        reading = self.reading
        known = reading.table or reading.preview
        found, sheets = (known.options, known.sheets) if known else (ReadOptions(), ())
        names = [each.name for each in reading.table.columns] if reading.table else []
        tables = reading.table.tables if reading.table else ()
        height = len(reading.preview.rows) if reading.preview else 0
        offered: dict[str, dict[Any, str]] = {
            **_FIXED,
            "sheet": {name: name for name in sheets},
            "table": {at: shortened(title) for at, title in enumerate(tables, 1)},
            "header_row": {0: "None"} | {n: f"Row {n}" for n in range(1, height + 1)},
            "date_column": {"": "None"} | {name: shortened(name) for name in names},
        }
        for name, field in self.overrides.items():
            given, used = getattr(reading.overrides, name), getattr(found, name)
            words, detected = offered[name], "Detect"
            if used is None and name in reading.unclear:
                detected = "Unclear: choose one"
            elif given is None and known:
                detected = "Not needed" if used is None else f"{words.get(used, used)} (detected)"
                detected = detected if reading.table or used is not None else "Detect"
            items: list[Item] = [(None, detected), *words.items()]
            field.offer(items if given is None or given in words else [*items, (given, str(given))])
            field.display(given)
        is_file = isinstance(reading.source, Path)
        for name, applies in (
            ("sheet", bool(sheets)),
            ("table", bool(tables) or reading.overrides.table is not None),
            ("separator", not sheets),
            ("encoding", is_file and not sheets),
        ):
            self._reading_form.show_field(self.overrides[name], applies)

    def _check(self) -> None:
        table, settings = self.reading.table, self.settings
        assert table is not None
        self._show_choices()
        self._await_verdict()

        def examine(_: object) -> tuple[Data, str, RowsAsUsed]:
            data = prepare(table, settings)
            _ = (
                data.notes,
                data.left_out,
            )  # those of a long record would hold up the interface thread
            return data, task_suggestion(data.series, settings), rows_as_used(data)

        self._live.jobs.start(
            self,
            "Checking the column",
            examine,
            lambda result: self._show_verdict(result[0], "", *result[1:]),
            partial(self._show_verdict, None),
        )

    def _reveal_column(self) -> None:
        grid, name = self.read.grid, self.settings.column
        if name in grid.listing.header:
            grid.reveal(max(grid.rowAt(0), 0), grid.listing.header.index(name))

    def _await_verdict(self) -> None:
        """Analyse can be pressed meanwhile, since that very click may have ended the typing."""
        self._is_checking = True
        self.analyse.setEnabled(True)

    def _show_verdict(
        self, data: Data | None, problem: str, hint: str = "", used: RowsAsUsed | None = None
    ) -> None:
        table = self.reading.table
        if data is not None and data.with_kept_rows is not self._listed:
            self._listed = data.with_kept_rows
            self._show_raw()
        if used is not None:
            self.read.display_as_used(used)
        elif self._listed is not None:
            self.read.display_as_read(self._listed, self.settings.column)
        self.left_out.display(
            data.left_out[0] if data else reader_omissions(table) if table else ()
        )
        notes = [*(data.notes if data else table.notes if table else ())]
        self.count.setText(f"{counted(data.sample.n, 'value')} will be analysed." if data else "")
        tell(self.notes, "\n\n".join(map(for_window, notes)))
        tell(self.problem, for_window(problem))
        self.warnings.display(data.series.warnings if data else ())
        tell(self.hint, hint)
        self.analyse.setEnabled(data is not None)
        is_wanted, self._is_wanted, self._is_checking = self._is_wanted, False, False
        self._is_usable = data is not None
        if is_wanted:
            self._accept()

    def _accept(self) -> None:
        if problem := untaken(self):
            self._live.refused.emit(problem)
        elif self._is_checking:
            self._is_wanted = True
        elif self._is_usable:
            self.accepted.emit(self.reading, self.settings)

    def _dismiss(self) -> None:
        self._live.jobs.drop(self)
        self.dismissed.emit()
