"""The user's own answer and data through R, beside our numbers."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

import tailbridge
from tailbridge import CheckRow
from tailcore import InputError
from tailcore._api import Message, MethodName, join, message_of
from tailgui.answer import Answer
from tailgui.answer.r_check import (
    SCOPE,
    answer_and_survey,
    check_answer,
    is_method_compared,
    method_of,
    our_parts,
    remark_on,
    short_name,
    title_of,
    why_unconfirmed,
)
from tailgui.choices.parsing import read_integer, read_number, split_words
from tailgui.figures.r_check import draw_r_check
from tailgui.qt.controls.fields import Entry, Form, switch
from tailgui.qt.controls.widgets import (
    Card,
    button,
    clear,
    column,
    holder,
    label,
    row,
    scrolling,
    split,
    tell,
)
from tailgui.qt.panels.base import Panel
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.plot_card import PlotCard
from tailgui.selection import Data
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import Settings
from tailgui.tables.model import Progress
from tailgui.text.listing import Cell, Listing
from tailgui.text.styles import for_window

_HEADER = (
    "Figure or method",
    "Checked against",
    "k",
    "Ours",
    "R",
    "Difference",
    "Tolerance",
    "Verdict",
    "Note",
    "R call",
)
_ORDER = ("differ", "agree", "not installed", "not checked")
_MARKS = {"agree": "good", "differ": "bad"}
_INVITATION = "Run the check to see R's values over ours."
_PURPOSE = (
    "Computes your answer and its second opinions again in R, with each installed package and with "
    "our own R version, and then compares every method on this series."
)
_CHANGED = "The answer has changed. Run the check again to confirm it."
_ROLES = {"differs": "problem", "nothing": "muted"}


class RCheckPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self._data: Data | None = None
        self._answer: Answer | None = None
        self.rows: Sequence[CheckRow] = ()
        self.plot = PlotCard(live, "Our path and R's values", "")
        self.table = GridCard(live, "Comparisons")
        self.run = button("Run the check", self._run, _PURPOSE, "primary")
        self.cancel = button("Cancel", lambda: live.jobs.cancel(self), "Stop R.")
        self.on_answer = label(role="strong", wrap=True)
        self.verdict = label(role="strong", wrap=True)
        self._figures, self._methods = QGridLayout(), QGridLayout()
        self._survey = label("Survey of all methods", "section")
        self._our_parts = label(role="muted", wrap=True)
        self._scope = label(role="muted", wrap=True)
        self.caveat = label(role="warning", wrap=True)
        self.problem = label(role="problem", wrap=True)
        self._engine = label(role="muted", tip=tailbridge.CALL_NOTATION)
        self.levels = Entry(
            "Levels k",
            "For the survey of all methods. Separate several with spaces.",
            lambda _: None,
        )
        self.levels.setPlaceholderText("20 usual ones")
        self.limit = Entry("Time limit", "Seconds after which R is stopped.", lambda _: None)
        self.limit.setPlaceholderText("300 seconds")
        self.in_report = switch(
            "Put the check in the report",
            "The report then runs the check at and around its k, as evidence for a validator.",
            lambda on: live.edit("R check in the report", report_r_check=on),
        )
        forms = (Form(self.levels), Form(self.limit))
        controls = row(self.run, self.cancel, *forms, self.in_report, None, self._engine, margin=8)
        of_answer = (self.problem, self.on_answer, self.caveat, self._figures, self._our_parts)
        of_survey = (self._survey, self.verdict, self._methods)
        words = scrolling(column(*of_answer, *of_survey, self._scope, None, margin=10))
        summary = holder(row((Card(column(words, margin=1)), 5), (self.plot, 3)))
        self.setLayout(column(Card(controls), (split(summary, self.table, 0.6), 1)))
        self._show_rows(())

    def show_settings(self, settings: Settings) -> None:
        self.in_report.setChecked(settings.report_r_check)

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        """A verdict holds for the series and the answer that were checked, and for no others."""
        before, self._answer = self._answer, so_far.answer
        if so_far.data is not self._data:
            self._data = so_far.data
            self.live.jobs.drop(self)
            self._show_rows(())
        elif not self._is_current(before) and any(each.figure for each in self.rows):
            self._show_result(before, self.rows)

    def _is_current(self, answer: Answer | None) -> bool:
        if answer is None or self._answer is None:
            return answer is self._answer
        return (
            answer.whole_fit is self._answer.whole_fit and answer.findings is self._answer.findings
        )

    def _run(self) -> None:
        data, answer = self._data, self._answer
        levels, limit = self.levels.text(), self.limit.text().strip()
        if data is None:
            return

        def work(progress: Progress) -> list[CheckRow]:
            try:
                return check_answer(
                    data,
                    answer,
                    k=[read_integer(word) for word in split_words(levels)] or None,
                    time_limit=read_number(limit or "300"),
                    cancelled=lambda: bool(progress(0.0)),  # type: ignore[func-returns-value]
                )
            except tailbridge.RError as error:
                raise InputError(message_of(error)) from None

        self._show_rows((), running=True)
        self.live.jobs.start(
            self,
            "Checking against R",
            work,
            lambda rows: self._show_result(answer, rows),
            lambda why: self._show_rows((), why),
        )

    def _show_result(self, checked: Answer | None, rows: Sequence[CheckRow]) -> None:
        if self._is_current(checked):
            self._show_rows(rows)
        else:
            self._show_rows(answer_and_survey(rows)[1])
            tell(self.caveat, _CHANGED)

    def _show_rows(
        self, rows: Sequence[CheckRow], problem: str = "", running: bool = False
    ) -> None:
        self.rows = rows
        self.run.setEnabled(self._data is not None and not running)
        self.cancel.setVisible(running)
        tell(self.problem, problem)
        tell(self._engine, f"{rows[0].engine}." if rows else "")
        self._show_summary(*answer_and_survey(rows))
        listed = sorted(rows, key=lambda r: (_ORDER.index(r.status), not r.figure))
        cells, verdict = [_cells(each) for each in listed], _HEADER.index("Verdict")
        self.table.grid.display(
            Listing(_HEADER, cells, float_text=_digits),
            lambda row, at: _MARKS.get(listed[row].status, "") if at == verdict else "",
        )
        if any(r.status in _MARKS and r.quantity == "gamma" and not r.figure for r in rows):
            self.plot.display(lambda figure, theme: draw_r_check(figure, rows, theme), object())
        else:
            self.plot.say("R is running…" if running else _INVITATION)

    def _show_summary(self, of_answer: list[CheckRow], survey: list[CheckRow]) -> None:
        reasons = why_unconfirmed(of_answer)
        if of_answer and not is_method_compared(of_answer):
            name = for_window(method_of(of_answer[0]))
            reasons.insert(0, f"The answer's method, {name}, is not among those checked.")
        tell(self.on_answer, for_window(tailbridge.check_summary(of_answer)) if of_answer else "")
        tell(self.caveat, for_window(join(reasons)))
        tell(self.verdict, for_window(tailbridge.check_summary(survey)) if survey else "")
        tell(self._scope, SCOPE if survey else _PURPOSE)
        self._survey.setVisible(bool(survey))
        _fill(self._figures, list(_figure_lines(of_answer)))
        tell(self._our_parts, " ".join(our_parts(of_answer)))
        methods = tailbridge.check_findings(survey)
        _fill(self._methods, [(f.verdict, for_window(f.subject), f.standing) for f in methods])


def _figure_lines(of_answer: Sequence[CheckRow]) -> Iterator[tuple[str, str, str]]:
    figures = tailbridge.check_findings(of_answer)
    if not is_method_compared(of_answer):
        # The caveat speaks for the answer's own figures, which would hide the rest.
        figures = [f for f in figures if f.standing != "nothing" or f.row.second_opinion]
    for opinion, group in groupby(figures, lambda each: each.row.second_opinion):
        if opinion:
            yield for_window(title_of(opinion)), "", ""
        yield from ((short_name(each.row), each.verdict, each.standing) for each in group)


def _fill(grid: QGridLayout, lines: Sequence[tuple[str, str, str]]) -> None:
    """A line with only a name is a heading."""
    clear(grid)
    grid.setVerticalSpacing(3)
    grid.setHorizontalSpacing(16)
    grid.setColumnStretch(1, 1)
    for at, (name, text, standing) in enumerate(lines):
        if not text:
            grid.addWidget(label(name, "strong"), at, 0, 1, 2)
            continue
        role = _ROLES.get(standing, "")
        grid.addWidget(label(name, role), at, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(label(text, role, wrap=True), at, 1)


def _cells(row: CheckRow) -> list[Cell]:
    numbers = (row.ours, row.theirs, row.difference, row.tolerance)
    name = row.figure or method_of(row)
    if row.second_opinion:
        # The column is cut short, so what tells the rows apart comes first.
        wording = "{figure}, second opinion by {name}"
        name = Message(wording, figure=short_name(row), name=MethodName(row.second_opinion))
    return [
        for_window(name),
        row.against,
        row.k,
        *(None if math.isnan(each) else float(each) for each in numbers),
        row.status,
        for_window(remark_on(row)),
        row.call,
    ]


def _digits(value: float) -> str:
    """Ten digits for an estimate, and two for what is as small as a difference."""
    return f"{value:.1e}" if 0 < abs(value) < 1e-4 else f"{value:.10g}"
