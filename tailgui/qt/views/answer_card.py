"""The answer in plain words, with its warnings."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel

from tailcore import Estimate
from tailcore._base.intervals import percent, readable
from tailgui.analysis import Answer
from tailgui.analysis.wording import (
    basis,
    heaviness,
    interval,
    rare_event,
    with_labels,
    without_flags,
)
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.widgets import (
    Card,
    button,
    column,
    holder,
    label,
    row,
    rule,
    scaled,
    scrolling,
    tell,
)
from tailgui.qt.state.live import LiveSession
from tailgui.settings.changes import with_method

_WIDTH = 318


class AnswerCard(Card):
    def __init__(self, live: LiveSession) -> None:
        super().__init__()
        self._live = live
        self.setAccessibleName("The answer")
        self.setFixedWidth(scaled(self, _WIDTH))
        self.lead = label(wrap=True)
        self.figure = label(role="figure", tip=TERMS["Value at Risk"])
        self.figure_interval = label(role="muted", wrap=True, tip=TERMS["Confidence"])
        self.return_level = label(wrap=True, tip=TERMS["Return level"])
        self.notes = label(role="muted", wrap=True)
        self.heaviness = label(wrap=True)
        self.basis = label(role="muted", wrap=True, tip=TERMS["Textbook interval"])
        self.problem = label(role="problem", wrap=True)
        self.warnings: list[QLabel] = []
        self.indices = {name: (label(role="heading"), label(role="muted")) for name in "γα"}
        self.automatic = button(
            "Back to the automatic answer",
            lambda: live.session.change("method", with_method(live.settings, "auto")),
            "Let tailgui choose the method and k again.",
            "primary",
        )
        self._undo = button("Undo", live.session.undo, "Take back the last change.")
        self._retry = button("Try again", live.recompute, "Compute the answer again.")
        self._trouble = holder(
            column(label("No answer", "heading"), self.problem, row(self._undo, self._retry, None))
        )
        self._warning_list = column(gap=6)
        self._warning_title = label(role="section")
        self._numbers = holder(
            column(
                column(self.lead, self.figure, self.figure_interval, gap=0),
                self.return_level,
                rule(),
                self._index_table(),
                self.heaviness,
                rule(),
                self._warning_title,
                self._warning_list,
                self.basis,
                self.notes,
            )
        )
        self._title = label(role="section")
        for each in (self.figure, self.figure_interval, self.problem, *self.indices["γ"]):
            each.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        body = scrolling(column(self._title, self._trouble, self._numbers, None, margin=12))
        self._footer = holder(column(self.automatic, margin=10))
        self.setLayout(column((body, 1), self._footer, gap=0, margin=1))
        live.stalled.connect(self._show_stale)
        live.answered.connect(self._show)
        self._show()

    def forget(self) -> None:
        """Other work was opened, and the answer to it is on its way."""
        if not self._live.is_current:
            self._show_stale()
            self._numbers.hide()

    def _index_table(self) -> QGridLayout:
        table = QGridLayout()
        table.setVerticalSpacing(0)
        terms = ("Extreme value index γ", "Tail exponent α")
        for at, (term, (value, limits)) in enumerate(
            zip(terms, self.indices.values(), strict=True)
        ):
            for line, part in enumerate((label(term, "muted", tip=TERMS[term]), value, limits)):
                table.addWidget(part, line, at)
            table.setColumnStretch(at, 1)
            limits.setWordWrap(True)
        return table

    def _show_stale(self) -> None:
        self._title.setText("COMPUTING…")
        self._numbers.setEnabled(False)
        self._trouble.hide()

    def _show(self) -> None:
        so_far = self._live.so_far
        answer, manual = so_far.answer, so_far.state.settings.method != "auto"
        self._footer.setVisible(manual)
        self._trouble.setVisible(answer is None)
        self._numbers.setVisible(answer is not None)
        self._numbers.setEnabled(True)
        self._title.setText("YOUR CHOICE, TEXTBOOK INTERVALS" if manual else "THE AUTOMATIC ANSWER")
        self.problem.setText(with_labels(so_far.problem))
        self._undo.setVisible(bool(self._live.session.undo_label))
        self._retry.setVisible(so_far.unfinished)
        if answer is not None:
            self._show_numbers(answer)

    def _show_numbers(self, answer: Answer) -> None:
        fit = answer.fit
        rarest = max(answer.of("quantile"), key=lambda each: each.at, default=None)
        tell(self.lead, rare_event(answer.data, rarest.at) if rarest else "")
        tell(self.figure, readable(rarest.estimate.value) if rarest else "")
        tell(
            self.figure_interval,
            _caption(rarest.label, rarest.estimate, fit.confidence) if rarest else "",
        )
        longest = max(answer.of("return_level"), key=lambda each: each.at, default=None)
        tell(self.return_level, f"{longest.label}: {longest.estimate}" if longest else "")
        unit = ["Returns are fractions: 0.01 is 1%."] if answer.data.selection.returns else []
        tell(self.notes, " ".join([*unit, *map(without_flags, answer.data.notes)]))
        for (value, limits), estimate in zip(
            self.indices.values(), (fit.gamma, fit.alpha), strict=True
        ):
            value.setText(readable(estimate.value))
            limits.setText(interval(estimate))
        self.heaviness.setText(heaviness(fit.gamma))
        self.basis.setText(basis(fit))
        warnings = answer.warnings
        count = f"{len(warnings)} WARNING{'S' * (len(warnings) > 1)}"
        self._warning_title.setText(count if warnings else "NO WARNINGS")
        while len(self.warnings) < len(warnings):
            self.warnings.append(label(role="warning", wrap=True))
            self._warning_list.addWidget(self.warnings[-1])
        for index, each in enumerate(self.warnings):
            tell(each, with_labels(warnings[index]) if index < len(warnings) else "")


def _caption(name: str, estimate: Estimate, confidence: float) -> str:
    return f"{name}\n{percent(confidence)} interval: {interval(estimate)}"
