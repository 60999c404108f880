"""The user's own data through R's packages, beside our numbers."""

import math
from collections.abc import Sequence

import tailbridge
from tailbridge import CheckRow
from tailcore import InputError
from tailgui.analysis.wording import method_label
from tailgui.figures.r_check import draw_r_check
from tailgui.qt.bench import Bench
from tailgui.qt.fields import Entry, Form, switch
from tailgui.qt.grid import GridCard
from tailgui.qt.panels.base import Panel
from tailgui.qt.plot_card import PlotCard
from tailgui.qt.widgets import button, column, holder, label, row, rule, sidebar, split, tell
from tailgui.selection import Data
from tailgui.session.answering import AnswerSoFar
from tailgui.session.sheets import Cell, Sheet
from tailgui.settings import Settings
from tailgui.settings.parsing import read_integer, read_number, split_words
from tailgui.tables.model import Progress

_HEADER = (
    "Method",
    "Package",
    "k",
    "Ours",
    "R",
    "Difference",
    "Tolerance",
    "Verdict",
    "R call",
    "Note",
)
_ORDER = ("differ", "agree", "not installed", "not checked")
_MARKS = {"agree": "good", "differ": "bad"}
_INVITATION = "Run the check to see R's values over ours."
_PURPOSE = "Runs this series through each installed R package, and compares its numbers with ours."


class RCheckPanel(Panel):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self._data: Data | None = None
        self.rows: Sequence[CheckRow] = ()
        self.plot = PlotCard(bench, "Our paths and R's values", "")
        self.table = GridCard(bench, "Comparisons")
        self.run = button("Run the check", self._run, _PURPOSE, "primary")
        self.cancel = button("Cancel", lambda: bench.jobs.cancel(self), "Stop R.")
        self.verdict = label(role="strong", wrap=True)
        self.caveat = label(role="warning", wrap=True)
        self.problem = label(role="problem", wrap=True)
        self._engine = label(role="muted", wrap=True, tip=tailbridge.CALL_NOTATION)
        self.levels = Entry("Levels k", "Separate several with spaces.", lambda _: None)
        self.levels.setPlaceholderText("20 usual ones")
        self.limit = Entry("Time limit", "Seconds after which R is stopped.", lambda _: None)
        self.limit.setPlaceholderText("300 seconds")
        self.in_report = switch(
            "Put the check in the report",
            "The report then runs the check at and around its k, as evidence for a validator.",
            lambda on: bench.edit("R check in the report", report_r_check=on),
        )
        side = sidebar(
            row((self.run, 1), self.cancel),
            self.verdict,
            self.caveat,
            self.problem,
            self._engine,
            rule(),
            Form(self.levels, self.limit, self.in_report),
        )
        self.setLayout(column(split(holder(row((self.plot, 1), side)), self.table, 0.56)))
        self._show_rows(())

    def show_settings(self, settings: Settings) -> None:
        self.in_report.setChecked(settings.report_r_check)
        compared = {each.method for each in self.rows if each.status in _MARKS}
        unchecked = (
            f"The answer's method, {method_label(settings.method)}, is not among those checked."
        )
        tell(self.caveat, unchecked if self.rows and settings.method not in compared else "")

    def show_plots(self, outcome: AnswerSoFar) -> None:
        """A verdict holds for the series that was checked, and for no other."""
        if outcome.data is not self._data:
            self._data = outcome.data
            self.bench.jobs.drop(self)
            self._show_rows(())

    def _run(self) -> None:
        data, levels, limit = self._data, self.levels.text(), self.limit.text().strip()
        if data is None:
            return

        def work(progress: Progress) -> list[CheckRow]:
            try:
                return tailbridge.check_r(
                    data.sample,
                    k=[read_integer(word) for word in split_words(levels)] or None,
                    time_limit=read_number(limit or "300"),
                    cancelled=lambda: bool(progress(0.0)),  # type: ignore[func-returns-value]
                )
            except tailbridge.RError as error:
                raise InputError(str(error)) from None

        self._show_rows((), running=True)
        self.bench.jobs.start(
            self, "Checking against R", work, self._show_rows, lambda why: self._show_rows((), why)
        )

    def _show_rows(
        self, rows: Sequence[CheckRow], problem: str = "", running: bool = False
    ) -> None:
        self.rows = rows = sorted(rows, key=lambda each: _ORDER.index(each.status))
        self.run.setEnabled(self._data is not None and not running)
        self.cancel.setVisible(running)
        tell(self.problem, problem)
        self.show_settings(self.bench.settings)
        tell(self.verdict, tailbridge.check_summary(rows) if rows else "")
        tell(self._engine, f"{rows[0].engine}." if rows else "" if problem else _PURPOSE)
        cells, verdict = [_cells(each) for each in rows], _HEADER.index("Verdict")
        self.table.grid.display(
            Sheet(_HEADER, len(cells), lambda row, at: cells[row][at], shown=_digits),
            lambda row, at: _MARKS.get(rows[row].status, "") if at == verdict else "",
        )
        if any(each.status in _MARKS for each in rows):
            self.plot.display(lambda figure, theme: draw_r_check(figure, rows, theme), object())
        else:
            self.plot.say("R is running…" if running else _INVITATION)


def _cells(row: CheckRow) -> list[Cell]:
    numbers = (row.ours, row.theirs, row.difference, row.tolerance)
    return [
        row.method,
        f"{row.package} {row.version}".strip(),
        row.k,
        *(None if math.isnan(each) else float(each) for each in numbers),
        row.status,
        row.call,
        row.note,
    ]


def _digits(value: float) -> str:
    """Ten digits for an estimate, and two for what is as small as a difference."""
    return f"{value:.1e}" if 0 < abs(value) < 1e-4 else f"{value:.10g}"
