"""All estimators, or all columns, in one table and one interval plot."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QModelIndex

from tailcore import Estimate
from tailcore._base.intervals import percent
from tailgui.analysis.compare import Row, compare_columns, compare_methods
from tailgui.analysis.wording import with_labels
from tailgui.figures import draw_intervals
from tailgui.qt.controls.fields import Choice, Item
from tailgui.qt.controls.widgets import button, column, split
from tailgui.qt.panels.base import Panel
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.plot_card import PlotCard
from tailgui.session.answering import AnswerSoFar
from tailgui.session.sheets import Cell, Sheet, estimate_cells, sheet_of
from tailgui.settings import Settings
from tailgui.settings.changes import has_path
from tailgui.tables.model import Progress

_WHAT: list[Item] = [("Estimator", "All estimators"), ("Column", "All columns")]
_MOST_PLOTTED = 40


class ComparePanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.rows: Sequence[Row] = ()
        self.what = Choice("Compare", "What stands side by side.", lambda _: self._again(), _WHAT)
        self.what.setMinimumContentsLength(12)
        self._retry = button("Try again", self._again, "Run the comparison again.")
        self.plot = PlotCard(live, "Estimates and their intervals", "", self._retry, self.what)
        self._remark = self.plot.caption
        self._remark.show()
        self._use = button(
            "Use the selected row",
            lambda: self._adopt(self.table.grid.currentIndex()),
            "Make it the answer. A double click does the same.",
            "link",
        )
        self.table = GridCard(live, "Comparison", self._use)
        self.table.grid.horizontalHeader().setStretchLastSection(True)
        self.table.grid.activated.connect(self._adopt)
        self.setLayout(column(split(self.plot, self.table, 0.68)))

    def show_plots(self, so_far: AnswerSoFar) -> None:
        table, data, settings = so_far.state.table, so_far.data, so_far.state.settings
        by_column = self.what.value == "Column"
        self.live.jobs.drop(self)
        self._remark.setText(_remark(settings, by_column))
        if table is None or so_far.unfinished or (data is None and not by_column):
            self._show_nothing(so_far.problem)
            return

        def work(progress: Progress) -> Sequence[Row]:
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
        self.plot.say(with_labels(reason))
        self.table.grid.display(Sheet())
        self._retry.setVisible(retry)

    def _show_rows(self, rows: Sequence[Row], so_far: AnswerSoFar) -> None:
        self.rows, settings = rows, so_far.state.settings
        name = so_far.data.series.name if so_far.data else None
        if self.what.value == "Column":
            chosen = next((i for i, each in enumerate(rows) if each.label == name), None)
        else:
            methods = [each.settings.method for each in rows]
            chosen = methods.index(settings.method) if settings.method in methods else None
        self.table.grid.display(
            _sheet(self.what.value, rows, settings), lambda at, _: "chosen" if at == chosen else ""
        )
        plotted = rows[:_MOST_PLOTTED]
        quantities = {"Extreme value index γ": [each.gamma for each in plotted]}
        if q := max(settings.quantiles, default=None):
            quantities[f"Value at Risk {percent(q)}"] = [_quantile(each, q) for each in plotted]
        if len(plotted) < len(rows):
            self._remark.setText(f"{self._remark.text()} The first {len(plotted)} are plotted.")
        names = [each.label for each in plotted]
        marked = chosen if chosen is not None and chosen < len(plotted) else None
        self.plot.display(
            lambda figure, theme: draw_intervals(figure, names, quantities, theme, marked), object()
        )

    def _adopt(self, index: QModelIndex) -> None:
        if index.isValid() and self.live.is_current and index.row() < len(self.rows):
            theirs = self.rows[index.row()].settings
            names = ("column", "method", "k", "threshold", "options", "earlier_auto")
            settings = replace(self.live.settings, **{n: getattr(theirs, n) for n in names})
            self.live.session.change(self.what.value.lower(), settings)


def _remark(settings: Settings, by_column: bool) -> str:
    if by_column:
        kind = " The intervals are textbook ones." * has_path(settings.method)
        return f"Each numeric column, with the same settings.{kind}"
    level = f"at k = {settings.k:,}" if isinstance(settings.k, int) else "at the k of its rule"
    return f"Each named estimator is {level}, with a textbook interval, which ignores bias."


def _quantile(row: Row, q: float) -> Estimate | None:
    return next((each.estimate for each in row.findings if each.at == q), None)


def _sheet(kind: str, rows: Sequence[Row], settings: Settings) -> Sheet:
    probabilities = sorted(settings.quantiles, reverse=True)
    header = [kind, "Warnings", "k", "γ", "Low", "High", "α"]
    for q in probabilities:
        header += [f"VaR {percent(q)}", "Low", "High"]
    cells: list[list[Cell]] = [
        [
            each.label,
            "no answer" if each.problem else str(len(each.warnings) or ""),
            each.k,
            *estimate_cells(each.gamma),
            each.alpha.value if each.alpha else None,
            *(cell for q in probabilities for cell in estimate_cells(_quantile(each, q))),
            with_labels(each.problem or " ".join(each.warnings)),
        ]
        for each in rows
    ]
    return replace(sheet_of([*header, "Details"], cells), remark=lambda at: str(cells[at][-1]))
