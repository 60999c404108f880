"""A task's methods, all estimators, or all columns, in one table and one interval plot."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QBoxLayout, QHeaderView

from tailcore import Estimate
from tailcore._api import join
from tailgui.answer.compare import Row, compare_columns, compare_for_task, compare_methods
from tailgui.answer.groups import compare_groups
from tailgui.figures import draw_intervals
from tailgui.qt.controls.fields import Choice, Item, switch
from tailgui.qt.controls.widgets import button, column, split
from tailgui.qt.panels.base import Panel
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.plot_card import PlotCard
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import Settings
from tailgui.tables.model import Progress, shortened
from tailgui.tasks import TASKS
from tailgui.text.display import display_of
from tailgui.text.listing import Cell, Listing, estimate_cells
from tailgui.text.styles import for_window
from tailgui.text.wording import with_unit

_WHAT: list[Item] = [("Method", "All methods"), ("Column", "All columns")]
_SUITED = "Suited"
_USUAL = "The answer, and the usual methods, each with its own choice of k."
_SHOWN: list[Item] = [("headline", "The answer"), ("gamma", "Index γ")]
_MOST_PLOTTED = 40
_GAMMA = "Extreme value index γ"
# Columns of the listing.
_OF_ANSWER, _OF_GAMMA = (0, 1, 2, 3, 4), (0, 4, 5, 6, 7, 8)


class ComparePanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.rows: Sequence[Row] = ()
        self.what = Choice("Compare", "What stands side by side.", lambda _: self._again())
        self.what.setMinimumContentsLength(12)
        self._retry = button("Try again", self._again, "Run the comparison again.")
        self.shown = Choice("Plotted", "Which estimates are drawn.", lambda _: self._draw(), _SHOWN)
        self.shown.setMinimumContentsLength(10)
        self._chosen: int | None = None
        self._unit = ""
        self.plot = PlotCard(live, "Intervals", "", self.shown, self.what)
        self._remark = self.plot.caption
        self._remark.show()
        self._use = button(
            "Use this row",
            lambda: self._adopt(self.table.grid.currentIndex()),
            "Make it the answer. A double click does the same.",
            "link",
        )
        tip = "Also k, γ, α, the quantiles and the warnings' words. Copy always takes them all."
        self._every = switch("More columns", tip, lambda _: self._show_columns())
        self.table = GridCard(live, "Comparison", self._retry, self._use)
        cast(QBoxLayout, self.table.layout()).addWidget(self._every)
        self.table.grid.activated.connect(self._adopt)
        self.setLayout(column(split(self.plot, self.table, 0.46, beside=True)))

    def show_settings(self, settings: Settings) -> None:
        offered = list(_WHAT)
        if TASKS[settings.task].compared:
            offered.insert(0, (_SUITED, "Usual methods"))
        if settings.by is not None:
            offered.insert(0, ("Group", "All groups"))
        self.what.offer(offered)

    @property
    def _kind(self) -> str:
        """What a row is."""
        return "Method" if self.what.value == _SUITED else str(self.what.value)

    def show_plots(self, so_far: AnswerSoFar) -> None:
        table, data, settings = so_far.state.table, so_far.data, so_far.state.settings
        kind = self._kind
        answer = so_far.answer if self.what.value == _SUITED else None
        by_column = kind != "Method"
        self.live.jobs.drop(self)
        self._remark.setText(_USUAL if answer else _remark(settings, kind))
        if table is None or so_far.unfinished or (data is None and not by_column):
            self._show_nothing(so_far.problem)
            return

        def work(progress: Progress) -> Sequence[Row]:
            if answer:
                return compare_for_task(answer, progress)
            if kind == "Group":
                return compare_groups(table, settings, progress)
            if by_column or data is None:
                return compare_columns(table, settings, progress)
            return compare_methods(data, settings, progress)

        self._show_nothing("Comparing…")
        self.live.jobs.start(
            self,
            "Comparing",
            work,
            lambda rows: self._show_rows(rows, so_far),
            lambda problem: self._show_nothing(problem, retry=True),
        )

    def _again(self) -> None:
        if self.live.is_current:
            self.show_plots(self.live.so_far)

    def _show_nothing(self, reason: str, retry: bool = False) -> None:
        self.rows = ()
        self.plot.say(for_window(reason))
        self.table.grid.display(Listing())
        self._retry.setVisible(retry)

    def _show_rows(self, rows: Sequence[Row], so_far: AnswerSoFar) -> None:
        self.rows, settings = rows, so_far.state.settings
        if self._kind != "Method":
            data = so_far.data
            name = data and (
                data.selection.group if self.what.value == "Group" else data.series.name
            )
            chosen = next((i for i, each in enumerate(rows) if each.label == name), None)
        else:
            methods = [each.settings.method for each in rows]
            chosen = methods.index(settings.method) if settings.method in methods else None
        self._chosen, self._unit = chosen, _unit(so_far) if self.what.value != "Column" else ""
        listing = _listing(self._kind, rows)
        details = [str(row[-1]) for row in listing.rows]
        self.table.grid.display(
            listing, lambda at, _: "chosen" if at == chosen else "", remarks=details
        )
        if len(rows) > _MOST_PLOTTED:
            self._remark.setText(f"{self._remark.text()} The first {_MOST_PLOTTED} are plotted.")
        self._draw()

    def _show_columns(self) -> None:
        """Show the columns of what is plotted, or all of them if the user asks."""
        measure = _measure(self.rows, self._unit) if self.shown.value == "headline" else ""
        grid, every = self.table.grid, self._every.isChecked()
        for at in range(len(grid.listing.header)):
            grid.setColumnHidden(at, not (every or at in (_OF_ANSWER if measure else _OF_GAMMA)))
        # Names give way before numbers do.
        modes = QHeaderView.ResizeMode
        if grid.listing.header:
            grid.horizontalHeader().setSectionResizeMode(
                0, modes.Interactive if every else modes.Stretch
            )
        title = _measure(self.rows, self._unit) if every else measure
        self.table.title.setText(shortened(title, 34) or _GAMMA)

    def _draw(self) -> None:
        self._show_columns()
        if not (plotted := self.rows[:_MOST_PLOTTED]):
            return
        measure = _measure(self.rows, self._unit)
        if measure and self.shown.value == "headline":
            quantities = {measure: [_headlined(each, self.rows) for each in plotted]}
        else:
            quantities = {_GAMMA: [each.gamma for each in plotted]}
        names, chosen = [each.label for each in plotted], self._chosen
        marked = chosen if chosen is not None and chosen < len(plotted) else None
        self.plot.display(
            lambda figure, theme: draw_intervals(figure, names, quantities, theme, marked), object()
        )

    def _adopt(self, index: QModelIndex) -> None:
        if index.isValid() and self.live.is_current and index.row() < len(self.rows):
            theirs = self.rows[index.row()].settings
            names = ("column", "group", "method", "k", "threshold", "options", "earlier_auto")
            taken = {name: getattr(theirs, name) for name in (*names, "events", "year_start")}
            settings = replace(self.live.settings, **taken)
            self.live.session.change(self._kind.lower(), settings)


def _remark(settings: Settings, kind: str) -> str:
    if kind != "Method":
        return f"Each {kind.lower()}, with the same settings."
    level = f"at k = {settings.k:,}" if isinstance(settings.k, int) else "at their rule's k"
    return f"Estimators are {level}; most intervals ignore bias."


def _unit(so_far: AnswerSoFar) -> str:
    return display_of(so_far.data, so_far.state.settings).unit if so_far.data else ""


def _measure(rows: Sequence[Row], unit: str = "") -> str:
    name = next((each.headline.label for each in rows if each.headline), "")
    return name and with_unit(name, unit)


def _headlined(row: Row, rows: Sequence[Row]) -> Estimate | None:
    """None where the row answers another question, as a column without a rate does."""
    return row.headline.shown if row.headline and row.headline.label == _measure(rows) else None


def _listing(kind: str, rows: Sequence[Row]) -> Listing:
    header = [kind, "Estimate", "Low", "High", "Warnings", "k", "γ", "γ (low)", "γ (high)", "α"]
    others = list(dict.fromkeys(found.label for each in rows for found in each.findings))
    others = [name for name in others if name != _measure(rows)]
    header += [part for name in others for part in (name, f"{name} (low)", f"{name} (high)")]
    cells: list[list[Cell]] = []
    for each in rows:
        found = {finding.label: finding.shown for finding in each.findings}
        cells.append(
            [
                each.label,
                *estimate_cells(_headlined(each, rows)),
                "no answer" if each.problem else str(len(each.warnings) or ""),
                each.k,
                *estimate_cells(each.gamma),
                each.alpha.value if each.alpha else None,
                *(cell for name in others for cell in estimate_cells(found.get(name))),
                for_window(each.problem or join(each.warnings)),
            ]
        )
    return Listing([*header, "Details"], cells)
