"""The backtest: its settings, its progress, its results and their export."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication, QMenu

from tailgui.answer import Answer
from tailgui.outputs import write_report
from tailgui.qt.controls.dialogs import choose_destination
from tailgui.qt.controls.fields import Choice
from tailgui.qt.controls.widgets import (
    Card,
    button,
    column,
    enter_typing,
    label,
    row,
    rule,
    sidebar,
    tell,
)
from tailgui.qt.documents import REPORT_FORMATS
from tailgui.qt.panels.base import Panel
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.live_form import LiveForm
from tailgui.qt.views.plot_card import PlotCard
from tailgui.selection import prepare
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import declared
from tailgui.tables.model import Progress
from tailgui.tasks.markets.backtest import as_code, backtest_answer, run_backtests
from tailgui.tasks.markets.backtest_export import export
from tailgui.tasks.markets.backtest_tables import READING, comparisons, results_of, scores, title_of
from tailgui.tasks.markets.backtest_words import conclusion, design
from tailgui.tasks.markets.plots import PLOTS
from tailgui.tasks.markets.settings import BacktestChoices, GivenChoices
from tailgui.text.styles import for_window

_PLOT = PLOTS["backtest"]
_INVITATION = "Run the backtest to see how each model's Value at Risk would have held, day by day."
_OUTDATED = "The data or the settings have changed; run the backtest again."
_MARKS = {"Holds": "good", "green": "good", "Fails": "bad", "red": "bad"}
_LANGUAGES = {"Python": "As &Python", "R": "As &R", "Command": "As a &command"}


class BacktestPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self._finished: Answer | None = None
        self._question: object = None  # that the finished backtest answers
        self.run = button("Run the backtest", self._run, _INVITATION, "primary")
        self.cancel = button("Cancel", lambda: live.jobs.cancel(self), "Stop the backtest.")
        self.problem = label(role="problem", wrap=True)
        self.probability = Choice(
            "Shown", "Which Value at Risk is shown.", lambda _: self._present()
        )
        self.probability.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.plot = PlotCard(live, _PLOT.title, "", self.probability)
        self.plot.title.setToolTip(_PLOT.caption)
        self.verdict, self.doubts = (
            label(role="strong", wrap=True),
            label(role="problem", wrap=True),
        )
        self.design = label(role="muted", wrap=True)
        self._lead = Card(column(self.verdict, self.doubts, gap=2, margin=8))
        self.table = GridCard(live, "Scores")
        self.table.title.setToolTip(READING)
        self._outputs = [
            button("Save the backtest report…", self._report, "As PDF, a web page or a workbook."),
            button("Export the daily forecasts…", self._export, "Each day's figures, as CSV."),
            button("Copy as code", lambda: None, "Code that repeats this backtest."),
        ]
        menu = QMenu(self)
        for language, words in _LANGUAGES.items():
            menu.addAction(words, partial(self._copy, language))
        self._outputs[-1].setMenu(menu)
        form = LiveForm(live, GivenChoices, "horizon", BacktestChoices)
        start = row((self.run, 1), self.cancel)
        side = sidebar(start, self.problem, form, rule(), *self._outputs, self.design)
        self.setLayout(row((column(self._lead, (self.plot, 1), self.table), 1), side))
        self._set_running(False, "")

    @property
    def current(self) -> Answer | None:
        """The finished backtest, for as long as it is of the present data and settings."""
        return self._finished if self._question == self._asked() else None

    def show_plots(self, so_far: AnswerSoFar) -> None:
        self._present()

    def _asked(self) -> object:
        settings = self.live.settings
        own = [getattr(settings, name) for name in declared(BacktestChoices)]
        fitting = (
            settings.volatility,
            settings.horizon,
            settings.fit_arguments | {"confidence": None},
        )
        return self.live.session.state.table, settings.selection, own, fitting

    def _run(self) -> None:
        enter_typing(self.window())
        table, settings, question = self.live.session.state.table, self.live.settings, self._asked()
        if table is None:
            return

        def work(progress: Progress) -> Answer:
            data = prepare(table, settings)
            return run_backtests(data, settings, lambda done, days: progress(done / days))

        def done(finished: Answer) -> None:
            self._finished, self._question = finished, question
            titles = map(title_of, comparisons(results_of(finished)))
            self.probability.offer(enumerate(x.removeprefix("Value at Risk ") for x in titles))
            self._set_running(False, "")

        self._set_running(True, "")
        self.live.jobs.start(self, "Backtesting", work, done, partial(self._set_running, False))

    def _set_running(self, running: bool, problem: str) -> None:
        self.run.setEnabled(not running)
        self.cancel.setVisible(running)
        tell(self.problem, problem)
        self._present()

    def _present(self) -> None:
        run = self.current
        for each in self._outputs:
            each.setEnabled(run is not None)
        self.probability.setVisible(run is not None and self.probability.count() > 1)
        for part in (self._lead, self.table, self.design):
            part.setVisible(run is not None)
        if run is None:
            idle = _INVITATION if self._finished is None else _OUTDATED
            self.plot.say(idle if self.run.isEnabled() else "Backtesting…")
            return
        at = self.probability.value
        results = comparisons(results_of(run))[at]
        warnings = (f"Warning: {for_window(each)}" for each in run.warnings)
        self.verdict.setText(conclusion(run, results))
        notes = (note for each in run.sections for note in each.notes)
        self.design.setText(" ".join([design(results[0]), *map(for_window, notes)]))
        tell(self.doubts, " ".join(warnings))
        self.plot.display(lambda figure, theme: _PLOT.draw(figure, run, theme, at=at), run)
        listing = scores(run, results)
        self.table.grid.display(
            listing,
            lambda row, cell: _MARKS.get(str(listing.rows[row][cell]), ""),
            remarks=[each.verdict for each in results],
        )
        self.table.grid.fit_rows(len(results))

    def _write(
        self, what: str, kinds: dict[str, str], write: Callable[[Path, Answer], object]
    ) -> None:
        enter_typing(self.window())
        run, live = self.current, self.live
        if run is None:
            return
        worded = partial(backtest_answer, run.data, live.settings, results_of(run))

        def start(path: Path) -> None:
            live.jobs.write(
                f"Saving the {what}",
                lambda: write(path, worded()),
                lambda _: live.said.emit(f"Saved {path}."),
                live.refused.emit,
            )

        stem = what.replace(" ", "-")
        choose_destination(self, live.preferences, f"Save the {what}", stem, kinds, start)

    def _report(self) -> None:
        source = self.live.session.origin.path
        self._write("backtest report", REPORT_FORMATS, partial(write_report, source=source))

    def _export(self) -> None:
        source = self.live.session.origin.path
        kinds = {"csv": "Comma-separated values"}
        self._write("daily forecasts", kinds, lambda path, run: export(path, [run], source))

    def _copy(self, language: str) -> None:
        run, live, origin = self.current, self.live, self.live.session.origin
        if run is None:
            return

        def place(code: str) -> None:
            QApplication.clipboard().setText(code)
            live.said.emit("Copied the code.")

        live.jobs.start(
            "clipboard",
            "Copying",
            lambda _: as_code(run, language, origin),
            place,
            live.refused.emit,
        )
