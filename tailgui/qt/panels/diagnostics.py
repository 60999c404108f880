"""Whether the tail is heavy, and whether the fit follows it."""

import math

from tailcore._api import readable
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.widgets import Card, column, label, row
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.session.answering import AnswerSoFar

_UNKNOWN = "Clusters cannot be seen in a short series, or in rows that are sorted by size."


class DiagnosticsPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        names = ("fitted_tail", "pareto_quantiles", "mean_excess")
        fitted, pareto, excess = self.plots = [StandardPlot(live, name) for name in names]
        self.extremal_index = label(role="strong")
        self.meaning = label(role="muted", wrap=True, tip=TERMS["Extremal index"])
        clustering = Card(column(self.extremal_index, self.meaning, gap=2, margin=8))
        left, right = column((fitted, 1), clustering), column((pareto, 1), (excess, 1))
        self.setLayout(row((left, 1), (right, 1)))

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        index = so_far.values_fit.extremal_index if so_far.values_fit else None
        self.extremal_index.setText(
            "Extremal index" + ("" if index is None else f": {readable(index)}")
        )
        unknown = index is not None and math.isnan(index)
        self.meaning.setText(_UNKNOWN if unknown else TERMS["Extremal index"])

    def show_plots(self, so_far: AnswerSoFar) -> None:
        for plot in self.plots:
            plot.follow(so_far)
