"""A short table whose first columns are fields, with results beside them and a row of totals."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QSizePolicy, QWidget

from tailgui.qt.controls.fields import Complaint, Entry
from tailgui.qt.controls.widgets import button, column, holder, label, rule, scaled, scrolling

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_STEPS: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}
_MOST_ROWS = 6
_GAP = 3


class Heading(NamedTuple):
    """`hint` is what an empty field stands for. A result with the role "muted" is set back."""

    name: str
    tip: str
    hint: str = ""
    role: str = ""


@dataclass(eq=False)
class _Row:
    entries: list[Entry]
    complaints: list[Complaint]
    results: list[QLabel]
    remove: QPushButton

    @property
    def cells(self) -> list[QWidget]:
        return [*self.entries, *self.results, self.remove]


class EntryTable(QWidget):
    """`entered` gets a row, a column and the text, and may refuse it. `noun` names a row.

    The fields last while their row does, so that results never disturb what is being typed.
    `footer` lies under the fields, beside the totals.
    """

    def __init__(
        self,
        noun: str,
        fields: Sequence[Heading],
        results: Sequence[Heading],
        entered: Callable[[int, int, str], object],
        removed: Callable[[int], object],
        footer: QWidget,
    ) -> None:
        super().__init__()
        self._noun, self._fields, self._results = noun, fields, results
        self._entered, self._removed, self._footer = entered, removed, footer
        self._rows: list[_Row] = []
        self._headings = [self._heading(each) for each in (*fields, *results)]
        self._rule, self._total = rule(), label("Total", "strong")
        self._total.setAlignment(_RIGHT)
        self._totals = [self._result(each.role or "strong") for each in results]
        self._grid, self._complaints = QGridLayout(), column(gap=2)
        self._grid.setHorizontalSpacing(4)
        self._grid.setVerticalSpacing(_GAP)
        for at in range(len(fields)):
            self._grid.setColumnStretch(at, 1)
        for at in range(len(fields), len(self._headings)):
            self._grid.setColumnMinimumWidth(at, scaled(self, 72))
        self._area = scrolling(column(self._grid, None, gap=0))
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self._area.horizontalScrollBar().rangeChanged.connect(self._fit_height)
        self.setLayout(column(self._area, holder(self._complaints), gap=0))
        self._lay_out()

    def display(self, texts: Sequence[Sequence[str]]) -> None:
        if len(texts) != len(self._rows):
            for each in self._rows[len(texts) :]:
                self._drop(each)
            self._rows += [self._new_row() for _ in texts[len(self._rows) :]]
            self._lay_out()
        for each, cells in zip(self._rows, texts, strict=True):
            for entry, text in zip(each.entries, cells, strict=True):
                entry.display(text)

    def show_results(self, texts: Sequence[Sequence[str]], totals: Sequence[str] = ()) -> None:
        """What has no text is left blank."""
        for at, each in enumerate(self._rows):
            _fill(each.results, texts[at] if at < len(texts) else ())
        _fill(self._totals, totals)
        self._total.setText("Total" if totals else "")

    def add_complaint(self, entry: Entry) -> Complaint:
        """Refusals show under the table, so each names its field."""
        made = Complaint(entry, named=True)
        made.hide()
        entry.judged.connect(made.follow)
        entry.judged.connect(lambda: made.setVisible(entry.refusal is not None))
        self._complaints.addWidget(made)
        return made

    def focus_row(self, at: int) -> None:
        self._focus(self._rows[at].entries[0])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Up and Down move along a column."""
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        if event.key() not in _STEPS:
            return False
        for at, each in enumerate(self._rows):
            if isinstance(watched, QWidget) and watched in each.cells:
                if 0 <= (to := at + _STEPS[event.key()]) < len(self._rows):
                    self._focus(self._rows[to].cells[each.cells.index(watched)])
                return True
        return False

    def _focus(self, cell: QWidget) -> None:
        cell.setFocus(Qt.FocusReason.TabFocusReason)

    def _heading(self, heading: Heading) -> QLabel:
        made = label("\n".join(heading.name.split(" ", 1)), "muted", tip=heading.tip)
        made.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom)
        made.setIndent(4)
        return made

    def _result(self, role: str) -> QLabel:
        made = label(role=role)
        made.setAlignment(_RIGHT)
        made.setContentsMargins(6, 0, 4, 0)
        return made

    def _new_row(self) -> _Row:
        remove = button("×", lambda: self._remove(made), f"Remove this {self._noun}.", "link")
        remove.installEventFilter(self)
        made = _Row([], [], [self._result(each.role) for each in self._results], remove)
        for at, field in enumerate(self._fields):
            entry = Entry(field.name, field.tip, partial(self._enter, made, at))
            entry.setPlaceholderText(field.hint)
            entry.setAlignment(_RIGHT)
            entry.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            entry.setMinimumWidth(scaled(self, 64))
            entry.installEventFilter(self)
            made.entries.append(entry)
            made.complaints.append(self.add_complaint(entry))
        return made

    def _enter(self, row: _Row, at: int, text: str) -> None:
        # A field also hands its text over as it goes, when its row is no more.
        if row in self._rows:
            self._entered(self._rows.index(row), at, text)

    def _remove(self, row: _Row) -> None:
        """That row's own fields go, so that refused text in the others stays with its row."""
        at = self._rows.index(row)
        self._drop(row)
        self._lay_out()
        self._removed(at)
        if self._rows:
            self._focus(self._rows[min(at, len(self._rows) - 1)].remove)
        else:
            self._footer.setFocus()

    def _drop(self, row: _Row) -> None:
        self._rows.remove(row)
        for widget in (*row.cells, *row.complaints):
            widget.hide()
            widget.deleteLater()

    def _lay_out(self) -> None:
        grid, count, fields = self._grid, len(self._rows), len(self._fields)
        while grid.count():
            grid.takeAt(0)
        for at, heading in enumerate(self._headings):
            grid.addWidget(heading, 0, at)
        for number, each in enumerate(self._rows, 1):
            for at, cell in enumerate(each.cells):
                grid.addWidget(cell, number, at)
                cell.show()
            for field, entry in zip(self._fields, each.entries, strict=True):
                entry.setAccessibleName(f"{field.name} of {self._noun} {number}")
            # A label's name is its text, which must stay the figure.
            for title, result in zip(self._results, each.results, strict=True):
                result.setAccessibleDescription(f"{title.name} of {self._noun} {number}")
            each.remove.setAccessibleName(f"Remove {self._noun} {number}")
            for complaint in each.complaints:
                complaint.follow()
        grid.addWidget(self._rule, count + 1, fields - 1, 1, len(self._results) + 1)
        grid.addWidget(self._footer, count + 2, 0, 1, fields - 1)
        for at, total in enumerate((self._total, *self._totals), fields - 1):
            grid.addWidget(total, count + 2, at)
        self._rule.setVisible(count > 1)
        for heading in self._headings:
            heading.setVisible(count > 0)
        self._order_tabs()
        self._fit_height()

    def _order_tabs(self) -> None:
        """New fields would come last in the window, so they are put before the footer's."""
        first = self._footer.focusProxy() or self._footer
        stops = [cell for each in self._rows for cell in (*each.entries, each.remove)]
        for before, after in pairwise([first, *stops, first]):
            QWidget.setTabOrder(before, after)

    def _fit_height(self) -> None:
        self._grid.invalidate()
        hidden = max(len(self._rows) - _MOST_ROWS, 0)
        each = max(x.sizeHint().height() for x in self._rows[0].cells) + _GAP if hidden else 0
        bar = self._area.horizontalScrollBar()
        edges = 4 + (bar.sizeHint().height() if bar.maximum() > 0 else 0)
        self._area.setFixedHeight(self._grid.sizeHint().height() - hidden * each + edges)


def _fill(labels: Sequence[QLabel], texts: Sequence[str]) -> None:
    for at, each in enumerate(labels):
        each.setText(texts[at] if texts else "")
