"""A read-only table that copies into a spreadsheet."""

from collections.abc import Callable, Iterable, Sequence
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
from PySide6.QtGui import QColor, QContextMenuEvent, QFont, QKeyEvent, QKeySequence, QPainter
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QMenu,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from tailcore._api import Ints
from tailgui.outputs.delimited import for_clipboard
from tailgui.qt.controls.theme import colours
from tailgui.qt.controls.widgets import Card, Part, button, column, label, row, tooltip
from tailgui.qt.state.live import LiveSession
from tailgui.tables.model import Progress
from tailgui.text.listing import Listing, Number
from tailgui.text.styles import for_window

Index = QModelIndex | QPersistentModelIndex
# How a cell stands out: "chosen", "struck", "muted", "good", "bad" or "".
Marks = Callable[[int, int], str]

_ROOT = QModelIndex()
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
# Qt visits every selected row to paint the header, which would freeze a longer table.
_MOST_SELECTABLE_ROWS = 20_000
_WIDEST_COLUMN = 330
_PADDING = 3
_MARGINS = 18
_BEFORE_AN_ESTIMATE = 12


class _Model(QAbstractTableModel):
    def __init__(self, view: QTableView) -> None:
        super().__init__(view)
        self._view = view
        self.listing = Listing()
        self.row_numbers: Sequence[int] | Ints | None = None
        self.remarks: Sequence[str] = ()
        self.marks: Marks | None = None
        self.value_widths: dict[int, int] = {}

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.listing.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.listing.header)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, at = index.row(), index.column()
        if role == _Role.DisplayRole:
            return self.text(row, at)
        if role == _Role.ToolTipRole:
            remark = self.remarks[row] if self.remarks else ""
            whole = text if len(text := self.text(row, at)) > 20 else ""
            return tooltip(remark or whole) or None
        if role == _Role.TextAlignmentRole:
            return self._alignment(row, at)
        mark = self.marks(row, at) if self.marks else ""
        if not mark:
            return None
        theme = colours(self._view)
        inks = {
            "struck": theme.muted,
            "muted": theme.muted,
            "good": theme.good,
            "bad": theme.danger,
        }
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
        listing = self.listing
        if orientation == Qt.Orientation.Vertical:
            numbers = self.row_numbers
            if role == _Role.DisplayRole and numbers is not None and section < len(numbers):
                return str(numbers[section])
        elif section < len(listing.header):
            if role == _Role.DisplayRole:
                return listing.header[section]
            if role == _Role.TextAlignmentRole and section in self.value_widths:
                return _Align.AlignCenter
            if role == _Role.TextAlignmentRole and listing.rows:
                return self._alignment(0, section)
        return None

    def text(self, row: int, at: int) -> str:
        return for_window(self.listing.text(self.listing.rows[row][at]))

    def _alignment(self, row: int, at: int) -> Qt.AlignmentFlag:
        is_text = isinstance(self.listing.rows[row][at], str)
        return (_Align.AlignLeft if is_text else _Align.AlignRight) | _Align.AlignVCenter


def _value_and_interval(text: str) -> tuple[str, str]:
    value, bracket, rest = text.partition(" (")
    return value, bracket + rest


class _Numbers(QStyledItemDelegate):
    """Sets each interval beside its value, in a lighter ink.

    It hides a number that the table's edge would cut, since what is left reads as another.
    """

    def __init__(self, view: "Grid") -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        view = self._view
        if (room := view.value_width(index.column())) is None:
            return
        theme, width = colours(view), option.fontMetrics.horizontalAdvance
        value, interval = _value_and_interval(index.data())
        middle = option.rect.left() + _BEFORE_AN_ESTIMATE + room
        painter.save()
        for text, start, ink in (
            (value, middle - width(value), theme.ink),
            (interval, middle, theme.muted),
        ):
            is_cut = start < 0 or start + width(text) > view.viewport().width()
            is_selected = option.state & QStyle.StateFlag.State_Selected
            painter.setPen(option.palette.highlightedText().color() if is_selected else QColor(ink))
            area = option.rect.adjusted(start - option.rect.left(), 0, 0, 0)
            painter.drawText(area, _Align.AlignVCenter, " …" if is_cut and text else text)
        painter.restore()

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        view, at = self._view, index.column()
        if view.value_width(at) is not None:
            option.text = ""
            return
        if not isinstance(view.listing.rows[index.row()][at], int | float | Number):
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
        self.setItemDelegate(_Numbers(self))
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
    def listing(self) -> Listing:
        return self._model.listing

    def display(
        self,
        listing: Listing,
        marks: Marks | None = None,
        *,
        row_numbers: Sequence[int] | Ints | None = None,
        remarks: Sequence[str] = (),
    ) -> None:
        """`remarks` are tooltips, one for each row."""
        self._model.beginResetModel()
        self._model.listing, self._model.marks = listing, marks
        self._model.row_numbers, self._model.remarks = row_numbers, remarks
        self._model.endResetModel()
        modes, long = QTableView.SelectionMode, len(listing.rows) > _MOST_SELECTABLE_ROWS
        self.setSelectionMode(modes.SingleSelection if long else modes.ContiguousSelection)
        self.verticalHeader().setVisible(row_numbers is not None)
        self._model.value_widths = {at: self._widest_value(at) for at in listing.estimate_columns()}
        # A column that fills the rest would not shrink below a width that it is given.
        sized = listing.width - (1 if self.horizontalHeader().stretchLastSection() else 0)
        for at, name in enumerate(listing.header[: min(sized, 60)]):
            texts = [self._model.text(row, at) for row in range(min(len(listing.rows), 40))]
            if at in self._model.value_widths:
                parts = [_value_and_interval(text) for text in texts]
                widest = max((value for value, _ in parts), key=self._width)
                texts = [widest + interval for _, interval in parts]
            width = max(map(self._width, [name, *texts])) + _MARGINS
            self.setColumnWidth(at, min(width, _WIDEST_COLUMN))

    def value_width(self, at: int) -> int | None:
        """In a column of estimates, the room of the values, which the intervals follow."""
        return self._model.value_widths.get(at)

    def _widest_value(self, at: int) -> int:
        texts = (self._model.text(row, at) for row in range(len(self.listing.rows)))
        return max(self._width(_value_and_interval(text)[0]) for text in texts)

    def _width(self, text: str) -> int:
        return self.fontMetrics().horizontalAdvance(text)

    def widen(self, at: int, texts: Iterable[str]) -> None:
        """Make room in a column for those texts too."""
        needed = max(map(self.fontMetrics().horizontalAdvance, texts), default=0) + _MARGINS
        self.setColumnWidth(at, max(self.columnWidth(at), min(needed, _WIDEST_COLUMN)))

    def reveal(self, row: int, at: int) -> None:
        """Scroll as little as brings a cell into sight, once the table has its size."""
        QTimer.singleShot(0, self, lambda: self.scrollTo(self._model.index(row, at)))

    def fit_rows(self, most: int) -> None:
        """Fix the height to that of the rows, up to `most` of them."""
        header, rows = self.horizontalHeader(), min(len(self.listing.rows), most)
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
        self._copy(range(len(self.listing.rows)), range(len(self.listing.header)))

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
        listing, decimal = self.listing, QLocale().decimalPoint()

        def texts(progress: Progress) -> tuple[str, str]:
            if not any(at in columns for at in listing.estimate_columns()):
                return for_clipboard(listing, rows, columns, decimal, progress)
            # Each limit gets a cell of its own, under a header that says whose it is.
            part = listing.part(rows, columns).expanded()
            return for_clipboard(part, range(len(rows)), range(part.width), decimal, progress)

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
            texts,
            place,
            self._live.said.emit,
        )


class GridCard(Card):
    """A table under its title. `tools` go beside the title."""

    def __init__(self, live: LiveSession, title: str, *tools: Part) -> None:
        super().__init__()
        self.grid = Grid(live, title)
        self.title = label(title, "strong")
        self.copy = button("Copy", self.grid.copy_all, "Copy the table, for a spreadsheet.", "link")
        self.copy.setAccessibleName(f"Copy the table {title}")
        self.parts = column(row(self.title, None, *tools, self.copy), self.grid, gap=2, margin=8)
        self.setLayout(self.parts)
