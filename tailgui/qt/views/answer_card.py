"""The answer in plain words, with its warnings."""

import math
from contextlib import suppress
from itertools import zip_longest

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QGridLayout, QLabel

from tailcore import InputError
from tailcore._api import DEFAULT_METHOD, is_published, method_named, readable
from tailgui.answer import Answer
from tailgui.answer.headline import beside_the_headline, headline
from tailgui.answer.premises import premises
from tailgui.answer.second_opinions import MOST_OPINIONS, opinion_lines
from tailgui.qt.controls.fields import Choice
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
from tailgui.qt.views.warnings import WarningList
from tailgui.selection import each_group
from tailgui.settings.changes import with_method
from tailgui.tables.model import counted, shortened
from tailgui.text.display import Display, digits_of
from tailgui.text.styles import for_window
from tailgui.text.wording import basis, heaviness, method_label, standing

_WIDTH, _MARGIN = 300, 12
_INDICES = ("Extreme value index γ", "Survival exponent α")
_OUR_OWN = "Our own method, not peer reviewed"


class AnswerCard(Card):
    def __init__(self, live: LiveSession) -> None:
        super().__init__()
        self._live = live
        self.setAccessibleName("The answer")
        self.setFixedWidth(scaled(self, _WIDTH))
        self.lead = label(wrap=True)
        self.figure = label(role="figure", wrap=True)
        self._figure_font = QFont(self.figure.font())
        self.figure_interval = label(role="muted", wrap=True, tip=TERMS["Confidence"])
        self.reviewed = label(role="muted", wrap=True)
        self.of_task = label(wrap=True)
        self.opinions = [label(wrap=True) for _ in range(MOST_OPINIONS)]
        self._second = holder(
            column(rule(), label("BY PUBLISHED METHODS", "section"), *self.opinions)
        )
        self.tail_kind = label(wrap=True)
        self.heaviness = label(wrap=True)
        self.basis = label(role="muted", wrap=True, tip=TERMS["Textbook interval"])
        self.standing = label(role="muted", wrap=True)
        self.notes = label(role="muted", wrap=True)
        self.problem = label(role="problem", wrap=True)
        self.group = Choice(
            "Group", "The group that this answer is for.", lambda x: live.edit("group", group=x)
        )
        self.indices = {n: (label(role="heading"), label(role="muted", wrap=True)) for n in "γα"}
        self._terms = [label(term, "muted", tip=TERMS[term]) for term in _INDICES]
        self.automatic = button(
            "Back to the automatic answer",
            lambda: live.session.change("method", with_method(live.settings, DEFAULT_METHOD)),
            "Let tailgui choose the method and the threshold again.",
        )
        self._undo = button("Undo", live.session.undo, "Take back the last change.")
        self._retry = button("Try again", live.recompute, "Compute the answer again.")
        self._trouble = holder(
            column(label("No answer", "heading"), self.problem, row(self._undo, self._retry, None))
        )
        self._warning_list = WarningList(live.apply)
        self._warning_title = label(role="section")
        about_tail = (self.tail_kind, self._index_table(), self.heaviness)
        self._tail = holder(column(rule(), label("THE TAIL", "section"), *about_tail))
        self._numbers = holder(
            column(
                column(self.lead, self.figure, self.figure_interval, self.reviewed, gap=0),
                self.of_task,
                rule(),
                self._warning_title,
                self._warning_list,
                self._second,
                self._tail,
                rule(),
                label("WHAT IT RESTS ON", "section"),
                self.basis,
                self.standing,
                self.notes,
            )
        )
        self._title = label(role="section")
        for each in (self.figure, self.figure_interval, self.problem, *self.indices["γ"]):
            each.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        body = scrolling(
            column(self._title, self.group, self._trouble, self._numbers, None, margin=_MARGIN)
        )
        # It may hold nothing that takes the focus, and must still scroll by key.
        body.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        body.setAccessibleName("The answer")
        self._warning_list.follows = body
        self._footer = holder(column(self.automatic, margin=10))
        self.setLayout(column((body, 1), self._footer, gap=0, margin=1))
        live.stalled.connect(self._show_stale)
        live.answered.connect(self._show)
        self._show()

    @property
    def warnings(self) -> list[QLabel]:
        return self._warning_list.labels

    def forget(self) -> None:
        """Other work was opened, and the answer to it is on its way."""
        if not self._live.is_current:
            self._show_stale()
            self._numbers.hide()

    def _index_table(self) -> QGridLayout:
        table = QGridLayout()
        table.setVerticalSpacing(0)
        for at, (term, parts) in enumerate(zip(self._terms, self.indices.values(), strict=True)):
            for line, part in enumerate((term, *parts)):
                table.addWidget(part, line, at, Qt.AlignmentFlag.AlignTop)
            table.setColumnStretch(at, 1)
        return table

    def _show_stale(self) -> None:
        self._title.setText("COMPUTING…")
        self._numbers.setEnabled(False)
        self._trouble.hide()

    def _show(self) -> None:
        so_far = self._live.so_far
        answer, manual = so_far.answer, so_far.state.settings.method != DEFAULT_METHOD
        self._footer.setVisible(manual)
        self._trouble.setVisible(answer is None)
        self._numbers.setVisible(answer is not None)
        self._numbers.setEnabled(True)
        title = "THE ANSWER, BY YOUR METHOD" if manual else "THE AUTOMATIC ANSWER"
        is_earlier = so_far.state.settings.earlier_auto
        self._title.setText("THE EARLIER AUTOMATIC ANSWER" if is_earlier else title)
        self.problem.setText(for_window(so_far.problem))
        self._undo.setVisible(bool(self._live.session.undo_label))
        self._retry.setVisible(so_far.unfinished)
        if not self._live.drag:
            self._show_groups()
        if answer is not None:
            self._show_numbers(answer)
            self._show_warnings(answer.warnings)

    def _show_numbers(self, answer: Answer) -> None:
        fit, display, head = answer.fit, answer.display, headline(answer)
        tell(self.lead, head.lead)
        self._show_figure(head.figure)
        tell(self.figure_interval, head.interval)
        tell(
            self.of_task,
            " ".join([*premises(answer), *map(for_window, beside_the_headline(answer))]),
        )
        for shown, line in zip_longest(self.opinions, opinion_lines(answer)):
            tell(shown, line or "")
        self._second.setVisible(bool(answer.second_opinions))
        estimates = (fit.gamma, fit.alpha)
        for term, parts, estimate in zip(
            self._terms, self.indices.values(), estimates, strict=True
        ):
            digits = digits_of(estimate)
            parts[0].setText(readable(estimate.value, digits))
            parts[1].setText(Display().interval(estimate, digits))
            # A tail that is not heavy has no α.
            for part in (term, *parts):
                part.setVisible(math.isfinite(estimate.value))
        tell(self.tail_kind, fit.tail_kind)
        tell(self.heaviness, "" if display.is_low else heaviness(fit.gamma))
        self.basis.setText(basis(fit, display))
        is_reviewed = is_published(method_named(fit.method))
        tell(self.standing, standing(fit) if is_reviewed else "")
        textbook = "; its textbook interval ignores bias" if fit.interval == "textbook" else ""
        published = f"{method_label(fit.method)}, a published method"
        self.reviewed.setText((published if is_reviewed else _OUR_OWN) + textbook)
        # The upper tail of annual minima is that of the wettest years, which nobody asked about.
        self._tail.setVisible(not answer.data.kind.is_low)
        of_sections = {note for each in answer.sections for note in each.notes}
        notes = (each for each in answer.brief_notes if each not in of_sections)
        are_fractions = answer.data.selection.are_fractions and not display.unit
        unit = ["Returns are fractions: 0.01 is 1%."] if are_fractions else []
        tell(self.notes, " ".join([*unit, *map(for_window, notes)]))

    def _show_figure(self, text: str) -> None:
        """Shrink the font, to two thirds at most, if a long unit would need a second line."""
        font = QFont(self._figure_font)
        room = self.width() - 2 * _MARGIN - 20  # with the frame and a scroll bar
        share = room / max(QFontMetrics(font).horizontalAdvance(text), room)
        font.setPointSizeF(font.pointSizeF() * max(share, 2 / 3))
        self.figure.setFont(font)
        tell(self.figure, text)

    def _show_warnings(self, warnings: tuple[str, ...]) -> None:
        count = counted(len(warnings), "warning").upper()
        self._warning_title.setText(count if warnings else "NO WARNINGS")
        self._warning_list.display(warnings)

    def _show_groups(self) -> None:
        state, data = self._live.so_far.state, self._live.so_far.data
        names: list[str] = []
        if state.table is not None and state.settings.by is not None:
            with suppress(InputError):
                names = list(each_group(state.table, state.settings.selection))
        self.group.setVisible(bool(names))
        self.group.offer((name, shortened(f"{state.settings.by} = {name}")) for name in names)
        self.group.display(data.selection.group if data else state.settings.group)
