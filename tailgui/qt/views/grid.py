"""A read-only table that copies into a spreadsheet."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QLocale,
    QMimeData,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    QTimer,
)
from PySide6.QtGui import QColor, QContextMenuEvent, QFont, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from tailgui.qt.controls.theme import colours
from tailgui.qt.controls.widgets import Card, Part, button, column, label, row, tooltip
from tailgui.qt.state.live import LiveSession
from tailgui.selection import Data
from tailgui.session.sheets import Sheet, for_clipboard, sheet_of
from tailgui.tables import Table

Index = QModelIndex | QPersistentModelIndex
# How a cell stands out: "chosen", "struck", "good", "bad" or "".
Marks = Callable[[int, int], str]

_ROOT = QModelIndex()
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
# Qt visits every selected row to paint the header, which would freeze a longer table.
_MOST_SELECTABLE_ROWS = 20_000
_WIDEST_COLUMN = 330
_PADDING = 3


class _Model(QAbstractTableModel):
    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self._view = view
        self.sheet = Sheet()
        self.marks: Marks | None = None

    def rowCount(self, parent: Index = _ROOT) -> int:
        return self.sheet.height

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.sheet.header)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, at = index.row(), index.column()
        if role == _Role.DisplayRole:
            return self.text(row, at)
        if role == _Role.ToolTipRole:
            whole = text if len(text := self.text(row, at)) > 20 else ""
            return tooltip(self.sheet.remark(row) or whole) or None
        if role == _Role.TextAlignmentRole:
            return self._alignment(row, at)
        mark = self.marks(row, at) if self.marks else ""
        if not mark:
            return None
        theme = colours(self._view)
        inks = {"struck": theme.muted, "good": theme.good, "bad": theme.danger}
        if role == _Role.BackgroundRole and mark == "chosen":
            return QColor(theme.tint)
        if role == _Role.ForegroundRole and mark in inks:
            return QColor(inks[mark])
        if role == _Role.FontRole and mark == "struck":
            font = QFont(self._view.font())
            font.setStrikeOut(True)
            return font
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        sheet = self.sheet
        if orientation == Qt.Orientation.Vertical:
            if role == _Role.DisplayRole and sheet.row_number and section < sheet.height:
                return str(sheet.row_number(section))
        elif section < len(sheet.header):
            if role == _Role.DisplayRole:
                return sheet.header[section]
            if role == _Role.TextAlignmentRole and sheet.height:
                return self._alignment(0, section)
        return None

    def text(self, row: int, at: int) -> str:
        cell = self.sheet.cell(row, at)
        if isinstance(cell, float):
            return self.sheet.shown(cell)
        return f"{cell:,}" if isinstance(cell, int) else cell or ""

    def _alignment(self, row: int, at: int) -> Qt.AlignmentFlag:
        is_text = isinstance(self.sheet.cell(row, at), str)
        return (_Align.AlignLeft if is_text else _Align.AlignRight) | _Align.AlignVCenter


class _WholeNumbers(QStyledItemDelegate):
    """A number that the table's edge would cut is not shown, since its rest reads as another."""

    def __init__(self, view: "Grid") -> None:
        super().__init__(view)
        self._view = view

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        view, at = self._view, index.column()
        if not isinstance(view.sheet.cell(index.row(), at), int | float):
            return
        end = view.columnViewportPosition(at) + view.columnWidth(at) - _PADDING
        start = end - option.fontMetrics.horizontalAdvance(option.text) - _PADDING
        if start < 0 or end > view.viewport().width():
            option.text = "…"
            side = _Align.AlignRight if start < 0 else _Align.AlignLeft
            option.displayAlignment = side | _Align.AlignVCenter


class Grid(QTableView):
    def __init__(self, live: LiveSession, name: str) -> None:
        super().__init__()
        self._live = live
        self._model = _Model(self)
        self._rows_height = 0
        self.horizontalScrollBar().rangeChanged.connect(self._fit_height)
        self.horizontalScrollBar().valueChanged.connect(lambda _: self.viewport().update())
        self.setModel(self._model)
        self.setItemDelegate(_WholeNumbers(self))
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)

    @property
    def sheet(self) -> Sheet:
        return self._model.sheet

    def display(self, sheet: Sheet, marks: Marks | None = None) -> None:
        self._model.beginResetModel()
        self._model.sheet, self._model.marks = sheet, marks
        self._model.endResetModel()
        modes, long = QTableView.SelectionMode, sheet.height > _MOST_SELECTABLE_ROWS
        self.setSelectionMode(modes.SingleSelection if long else modes.ContiguousSelection)
        self.verticalHeader().setVisible(sheet.row_number is not None)
        metrics = self.fontMetrics()
        # A column that fills the rest would not shrink below a width that it is given.
        sized = len(sheet.header) - self.horizontalHeader().stretchLastSection()
        for at, name in enumerate(sheet.header[: min(sized, 60)]):
            texts = [name, *(self._model.text(row, at) for row in range(min(sheet.height, 40)))]
            width = max(map(metrics.horizontalAdvance, texts)) + 18
            self.setColumnWidth(at, min(width, _WIDEST_COLUMN))

    def reveal(self, row: int, at: int) -> None:
        """Scroll as little as brings a cell into sight, once the table has its size."""
        QTimer.singleShot(0, self, lambda: self.scrollTo(self._model.index(row, at)))

    def fit_rows(self, most: int) -> None:
        """Be as high as the rows, or as so many of them."""
        header, rows = self.horizontalHeader(), min(self.sheet.height, most)
        self._rows_height = (
            header.sizeHint().height() + rows * self.verticalHeader().defaultSectionSize()
        )
        self._fit_height()

    def _fit_height(self) -> None:
        if self._rows_height:
            bar = self.horizontalScrollBar()
            bar_height = bar.sizeHint().height() if bar.maximum() > 0 else 0
            self.setFixedHeight(self._rows_height + 2 + bar_height)

    def copy(self) -> None:
        """The selected cells, or with none the whole table."""
        chosen = self.selectionModel().selection()
        if chosen.isEmpty():
            self.copy_all()
            return
        areas = [chosen.at(index) for index in range(chosen.count())]
        self._copy(
            range(min(a.top() for a in areas), max(a.bottom() for a in areas) + 1),
            range(min(a.left() for a in areas), max(a.right() for a in areas) + 1),
        )

    def copy_all(self) -> None:
        self._copy(range(self.sheet.height), range(len(self.sheet.header)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("&Copy", self.copy)
        menu.addAction("Copy the whole &table", self.copy_all)
        menu.popup(event.globalPos())

    def _copy(self, rows: range, columns: range) -> None:
        sheet, decimal = self.sheet, QLocale().decimalPoint()

        def place(texts: tuple[str, str]) -> None:
            contents = QMimeData()
            contents.setText(texts[0])
            if texts[1]:
                contents.setHtml(texts[1])
            QApplication.clipboard().setMimeData(contents)
            self._live.said.emit("Copied, ready to paste into a spreadsheet.")

        self._live.jobs.start(
            "clipboard",
            "Copying the table",
            lambda progress: for_clipboard(sheet, rows, columns, decimal, progress),
            place,
            self._live.said.emit,
        )


class GridCard(Card):
    """A table under its title. `tools` go beside the title."""

    def __init__(self, live: LiveSession, title: str, *tools: Part) -> None:
        super().__init__()
        self.grid = Grid(live, title)
        self.title = label(title, "strong")
        copy = button("Copy", self.grid.copy_all, "Copy the table, for a spreadsheet.", "link")
        copy.setAccessibleName(f"Copy the table {title}")
        self.setLayout(column(row(self.title, None, *tools, copy), self.grid, gap=2, margin=8))


class LeftOutCard(GridCard):
    """The rows that the table lacks, and those that its series does. Hidden if there are none."""

    def __init__(self, live: LiveSession) -> None:
        super().__init__(live, "Rows left out")
        self.grid.horizontalHeader().setStretchLastSection(True)

    def display(self, table: Table | None, data: Data | None) -> None:
        listed, total = [*table.left_out] if table else [], table.left_out_count if table else 0
        if data is not None:
            listed, total = data.left_out
        rows = sorted((each.row, each.reason, each.text) for each in listed)
        self.grid.display(sheet_of(("Row", "Why", "Contents"), rows))
        some = f", of which {len(rows):,} are listed" if total > len(rows) else ""
        self.title.setText(f"Rows left out: {total:,}{some}")
        self.setVisible(bool(rows))
