"""The import preview: how the file was understood, and the means to say otherwise."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QWidget

from tailgui.analysis.wording import without_flags
from tailgui.qt.controls.fields import Choice, Form, Item
from tailgui.qt.controls.selection import Selection
from tailgui.qt.controls.widgets import button, column, label, row, rule, sidebar, tell
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard, LeftOutCard
from tailgui.selection import Data, prepare
from tailgui.session.importing import (
    Reading,
    attempt,
    choosable_columns,
    drifts_like_prices,
    with_a_column,
)
from tailgui.session.sheets import Sheet, table_sheet
from tailgui.settings import Settings
from tailgui.tables import ReadOptions
from tailgui.tables.model import counted, shortened

_OVERRIDES = {
    "sheet": ("Sheet", "The worksheet that holds the data."),
    "header_row": ("Header row", "The row of the file that names the columns."),
    "separator": ("Separator", "What stands between the cells of a row."),
    "decimal": ("Decimal mark", "Whether one and a half is written 1.5 or 1,5."),
    "date_column": ("Date column", "Dates put prices in order, and give the rate per year."),
    "date_order": ("Date order", "Whether 03/04 is the 3rd of April or the 4th of March."),
    "encoding": ("Encoding", "Change it if accents or other letters look wrong."),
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
_PRICES = "These values drift, as prices do. If they are prices, analyse their returns."


class ImportPage(QWidget):
    accepted = Signal(object, object)  # the Reading and the Settings
    dismissed = Signal()

    def __init__(self, live: LiveSession) -> None:
        super().__init__()
        self._live = live
        self.reading = Reading("", ReadOptions())
        self.settings = Settings()
        self._title = label(role="heading", wrap=True)
        self.raw = GridCard(live, "The top of the file")
        self.read = GridCard(live, "As it is read")
        self.left_out = LeftOutCard(live)
        self.read.grid.clicked.connect(self._pick_column)
        self.selection = Selection(self._select)
        self.overrides = {
            name: Choice(*words, partial(self._override, name))
            for name, words in _OVERRIDES.items()
        }
        self._reading_form = Form(*self.overrides.values())
        self.problem = label(role="problem", wrap=True)
        self.hint = label(role="warning", wrap=True)
        self.notes = label(role="muted", wrap=True)
        self.analyse = button("Analyse", self._accept, "Fit the tail of this column.", "primary")
        self.analyse.setMinimumWidth(130)
        cancel = button("Cancel", self._dismiss, "Leave this file, and go back.")
        side = sidebar(
            label("WHAT TO ANALYSE", "section"),
            Form(*self.selection.fields),
            self.problem,
            self.hint,
            rule(),
            label("HOW THE FILE IS READ", "section"),
            self._reading_form,
            self.notes,
            width=350,
        )
        tables = column((row((self.raw, 1), (self.read, 1)), 5), (self.left_out, 2))
        heading = row((self._title, 1), cancel, self.analyse)
        self.setLayout(column(heading, (row(side, (tables, 1)), 1), margin=10))
        for keys in ("Return", "Enter"):
            QShortcut(QKeySequence(keys), self).activated.connect(self.analyse.click)
        QShortcut(QKeySequence("Esc"), self).activated.connect(self._dismiss)

    def begin(self, reading: Reading, settings: Settings) -> None:
        self._live.jobs.drop(self)
        self.settings = settings
        source = reading.source
        name = shortened(source.name) if isinstance(source, Path) else "the pasted cells"
        self._title.setText(f"Check how {name} {'is' if isinstance(source, Path) else 'are'} read")
        self._show(reading)

    def _override(self, name: str, value: Any) -> None:
        # What was said of one sheet does not hold for another.
        base = ReadOptions() if name == "sheet" else self.reading.overrides
        source, overrides = self.reading.source, replace(base, **{name: value})
        self.reading = replace(self.reading, overrides=overrides, table=None)
        self.analyse.setEnabled(False)
        self._live.jobs.start(
            self,
            "Reading",
            partial(attempt, source, overrides),
            self._show,
            lambda problem: self._show(replace(self.reading, problem=problem)),
        )

    def _select(self, name: str, value: Any) -> None:
        self.settings = replace(self.settings, **{name: value})
        if self.reading.table is not None:
            self._check()

    def _pick_column(self, index: QModelIndex) -> None:
        table = self.reading.table
        if table and (name := table.columns[index.column()].name) in choosable_columns(table):
            self._select("column", name)

    def _show(self, reading: Reading) -> None:
        if reading.preview is None and reading.source == self.reading.source:
            reading = replace(reading, preview=self.reading.preview)
        self.reading, table = reading, reading.table
        self._show_raw()
        self._show_overrides()
        if table is None:
            self.read.grid.display(Sheet())
            self.selection.display(None, self.settings)
            self._show_verdict(None, reading.problem)
        else:
            self.settings = with_a_column(self.settings, table)
            self.read.grid.display(table_sheet(table), self._chosen_mark)
            self._check()

    def _chosen_mark(self, row: int, at: int) -> str:
        return "chosen" if self.read.grid.sheet.header[at] == self.settings.column else ""

    def _show_raw(self) -> None:
        preview, table = self.reading.preview, self.reading.table
        rows = preview.rows if preview else ()
        marks = {each.row: "struck" for each in table.left_out} if table else {}
        if table is not None and table.options.header_row:
            marks[table.options.header_row] = "chosen"
        header = [str(at + 1) for at in range(len(rows[0]) if rows else 0)]
        sheet = Sheet(header, len(rows), lambda row, at: rows[row][at], lambda row: row + 1)
        self.raw.grid.display(sheet, lambda row, _: marks.get(row + 1, ""))

    def _show_overrides(self, asked: str = "") -> None:
        """`asked` is what the reader said, which names by its flag each setting that it lacks."""
        reading = self.reading
        known = reading.table or reading.preview
        found, sheets = (known.options, known.sheets) if known else (ReadOptions(), ())
        names = [each.name for each in reading.table.columns] if reading.table else []
        height = len(reading.preview.rows) if reading.preview else 0
        offered: dict[str, dict[Any, str]] = {
            **_FIXED,
            "sheet": {name: name for name in sheets},
            "header_row": {0: "None"} | {n: f"Row {n}" for n in range(1, height + 1)},
            "date_column": {"": "None"} | {name: shortened(name) for name in names},
        }
        for name, field in self.overrides.items():
            given, used = getattr(reading.overrides, name), getattr(found, name)
            words, detected = offered[name], "Detect"
            if used is None and f"(--{name.replace('_', '-')})" in asked:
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
            ("separator", not sheets),
            ("encoding", is_file and not sheets),
        ):
            self._reading_form.rows.setRowVisible(self.overrides[name], applies)

    def _check(self) -> None:
        table, settings = self.reading.table, self.settings
        assert table is not None
        self.selection.display(table, settings)
        self.read.grid.viewport().update()
        self.analyse.setEnabled(False)

        def examine(_: object) -> tuple[Data, bool]:
            data = prepare(table, settings)
            return data, not data.selection.returns and drifts_like_prices(data.series)

        self._live.jobs.start(
            self,
            "Checking the column",
            examine,
            lambda result: self._show_verdict(result[0], "", like_prices=result[1]),
            partial(self._show_verdict, None),
        )

    def _show_verdict(self, data: Data | None, problem: str, like_prices: bool = False) -> None:
        table = self.reading.table
        self.left_out.display(table, data)
        notes = [*(data.notes if data else table.notes if table else ())]
        if data is not None:
            notes.insert(0, f"{counted(data.sample.n, 'value')} will be analysed.")
        tell(self.notes, "\n\n".join(map(without_flags, notes)))
        tell(self.problem, without_flags(problem))
        self._show_overrides(asked=" ".join([problem, *notes]))
        tell(self.hint, _PRICES if like_prices else "")
        self.analyse.setEnabled(data is not None)

    def _accept(self) -> None:
        self.accepted.emit(self.reading, self.settings)

    def _dismiss(self) -> None:
        self._live.jobs.drop(self)
        self.dismissed.emit()
