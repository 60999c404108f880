"""Whether the tail is heavy, and whether the fit follows it."""

import math

from tailcore._api import fitted_sample, kind_of, readable
from tailgui.figures import can_draw, plot_named
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.widgets import Card, clear, column, label, row
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.session.answering import AnswerSoFar
from tailgui.tasks import TASKS

_ONE_LINE = 60  # letters
_UNKNOWN = "Clusters cannot be seen in a short series, or in rows that are sorted by size."


class DiagnosticsPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self._names: list[str] = []
        self.plots: list[StandardPlot] = []
        self.extremal_index = label(role="strong")
        self.meaning = label(role="muted", wrap=True, tip=TERMS["Extremal index"])
        self._clustering = Card(column(self.extremal_index, self.meaning, gap=2, margin=8))
        self._left, self._right = column(), column()
        self.setLayout(row((column((self._left, 1), self._clustering), 1), (self._right, 1)))

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        if not (so_far.unfinished and self.plots):
            usual = TASKS[so_far.state.settings.task].diagnostics
            self._lay_out([name for name in usual if can_draw(name, so_far.answer)][:3])
        answer = so_far.answer
        # Events were picked so that they do not cluster.
        self._clustering.setVisible(not (answer and kind_of(fitted_sample(answer.fit)).are_events))
        index = so_far.values_fit.extremal_index if so_far.values_fit else None
        self.extremal_index.setText(
            "Extremal index" + ("" if index is None else f": {readable(index)}")
        )
        unknown = index is not None and math.isnan(index)
        self.meaning.setText(_UNKNOWN if unknown else TERMS["Extremal index"])

    def _lay_out(self, names: list[str]) -> None:
        if names == self._names:
            return
        self._names, self._shown = names, None
        for plot in self.plots:
            plot.say("")
        clear(self._left)
        clear(self._right)
        # Long captions, one above the other, would make the window taller than a small screen.
        self.plots = [
            StandardPlot(
                self.live, name, brief=at > 0 and len(plot_named(name).caption) > _ONE_LINE
            )
            for at, name in enumerate(names)
        ]
        for at, plot in enumerate(self.plots):
            (self._right if at else self._left).addWidget(plot, 1)

    def show_plots(self, so_far: AnswerSoFar) -> None:
        for plot in self.plots:
            plot.follow(so_far)
