"""Whether the tail is heavy, and whether the fit follows it."""

from tailgui.analysis.outcome import Outcome
from tailgui.analysis.wording import number
from tailgui.qt.bench import Bench
from tailgui.qt.glossary import TERMS
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.widgets import Card, column, label, row


class DiagnosticsPanel(Panel):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        names = ("fitted_tail", "pareto_quantiles", "mean_excess")
        fitted, pareto, excess = self.plots = [StandardPlot(bench, name) for name in names]
        self.extremal_index = label(role="strong")
        meaning = label(TERMS["Extremal index"], "muted", wrap=True)
        clustering = Card(column(self.extremal_index, meaning, gap=2, margin=8))
        left, right = column((fitted, 1), clustering), column((pareto, 1), (excess, 1))
        self.setLayout(row((left, 1), (right, 1)))

    def show_numbers(self, outcome: Outcome) -> None:
        value = f": {number(outcome.analysis.fit.extremal_index)}" if outcome.analysis else ""
        self.extremal_index.setText(f"Extremal index{value}")

    def show_plots(self, outcome: Outcome) -> None:
        for plot in self.plots:
            plot.follow(outcome)
