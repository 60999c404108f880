"""A task's Sections, laid out without knowing their subject."""

from collections.abc import Sequence
from functools import partial
from typing import Literal

from PySide6.QtWidgets import QWidget

from tailcore._api import join
from tailgui.answer.sections import Section
from tailgui.qt.controls.widgets import (
    GAP,
    Card,
    clear,
    column,
    holder,
    label,
    row,
    scrolling,
    sidebar,
    tell,
)
from tailgui.qt.panels.base import Panel, StandardPlot, Tab
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.live_form import LiveForm
from tailgui.session.answering import AnswerSoFar
from tailgui.text.styles import for_window

_MOST_ROWS = 30
Arrangement = Literal["tables first", "plots first", "side by side"]


def section_tab(
    name: str,
    sections: tuple[str, ...],
    groups: tuple[type, ...] = (),
    *,
    empty: str = "",
    arrangement: Arrangement = "tables first",
) -> Tab:
    """`empty` shows while the answer has none of the sections."""
    make = partial(
        SectionsPanel, names=sections, groups=groups, empty=empty, arrangement=arrangement
    )
    return Tab(name, make, groups, sections)


class SectionsPanel(Panel):
    def __init__(
        self,
        live: LiveSession,
        names: Sequence[str],
        groups: Sequence[type | str],
        empty: str,
        arrangement: Arrangement = "tables first",
    ) -> None:
        super().__init__(live)
        self._names, self._empty = names, empty
        self._shape: object = None
        self.words = label(wrap=True)
        self.notes = label(role="muted", wrap=True)
        self.tables: list[GridCard] = []
        self.plots: list[StandardPlot] = []
        self._tables, self._plots = column(), row()
        stacked = () if arrangement == "side by side" else (self._tables,)
        self._table_area = scrolling(column(*stacked, None, gap=0))
        self._room = holder(self._plots)
        self._lead = Card(column(self.words, self.notes, gap=4, margin=10))
        self._is_beside = arrangement == "side by side"
        if self._is_beside:
            body = column(self._lead, (row((self._tables, 1), (self._room, 3)), 1))
        elif arrangement == "plots first":
            body = column((self._room, 9), (self._table_area, 4), self._lead)
        else:
            body = column(self._lead, (self._table_area, 10), (self._room, 11))
        side: list[QWidget] = [sidebar(LiveForm(live, *groups))] if groups else []
        self.setLayout(row((body, 1), *side))

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        answer = so_far.answer
        sections = [s for s in answer.sections if s.name in self._names] if answer else []
        sentences = join(sentence for each in sections for sentence in each.sentences)
        tell(self.words, for_window(sentences if sections else so_far.problem or self._empty))
        tell(self.notes, for_window(join(n for each in sections for n in each.notes)))
        self._lead.setVisible(bool(self.words.text() or self.notes.text()))
        self._lay_out(sections)
        listings = (listing for each in sections for listing in each.listings)
        for table, listing in zip(self.tables, listings, strict=True):
            table.grid.display(listing)
        if self._is_beside:
            return
        for table in self.tables:
            table.grid.fit_rows(_MOST_ROWS)
        # The tables take what they need, up to half of the room, and scroll beyond that.
        self._table_area.setVisible(bool(self.tables))
        needed = sum(table.sizeHint().height() + GAP for table in self.tables) - GAP
        self._table_area.setMaximumHeight(
            max(needed + 4, 0) if self.plots else self.maximumHeight()
        )

    def show_plots(self, so_far: AnswerSoFar) -> None:
        for plot in self.plots:
            plot.follow(so_far)

    def _lay_out(self, sections: Sequence[Section]) -> None:
        titles = [
            f"{each.title} {at + 1}" if at else each.title
            for each in sections
            for at in range(len(each.listings))
        ]
        plots = [name for each in sections for name in each.plots]
        if (titles, plots) == self._shape:
            return
        self._shape, self._shown = (titles, plots), None
        for plot in self.plots:
            plot.say("")
        clear(self._tables)
        clear(self._plots)
        self.tables = [GridCard(self.live, title) for title in titles]
        self.plots = [StandardPlot(self.live, name, brief=len(plots) > 1) for name in plots]
        for table in self.tables:
            self._tables.addWidget(table)
        for plot in self.plots:
            self._plots.addWidget(plot, 1)
        self._room.setVisible(bool(plots or not titles))
