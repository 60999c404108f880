"""Maps of which estimator asymptotic theory prefers."""

from functools import partial

from tailgui.figures.simulation import draw_areff, draw_best_methods, draw_jackknife_gains
from tailgui.qt.controls.fields import Choice, Form
from tailgui.qt.controls.option_form import method_items
from tailgui.qt.controls.widgets import label, row, sidebar
from tailgui.qt.panels.base import Panel
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.plot_card import PlotCard

_MAPS = {
    "Best estimator": "Which has the least asymptotic error at its optimal k, over γ and ρ.",
    "One against another": "The second's RMSE over the first's: above 1 the first wins.",
    "Jackknife gains": "What weighting Corrected Hill at k and k/2 gains: above 1 it is better.",
}


class MapsPage(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.map = Choice("Map", "What is mapped.", self._draw, [(name, name) for name in _MAPS])
        self.first = Choice("First", "The estimator that is judged.", self._draw, method_items())
        self.second = Choice("Second", "The one it is held against.", self._draw, method_items())
        self.first.display("port_mp")
        self.second.display("port_ml")
        self._pair = Form(self.first, self.second, stacked=True)
        self._meaning = label(role="muted", wrap=True)
        self.plot = PlotCard(live, "Asymptotic efficiency", "")
        side = sidebar(Form(self.map, stacked=True), self._meaning, self._pair)
        self.setLayout(row((self.plot, 1), side))
        self._draw(None)

    def _draw(self, _: object) -> None:
        pair = partial(draw_areff, first=self.first.value, second=self.second.value)
        drawing = (draw_best_methods, pair, draw_jackknife_gains)[self.map.currentIndex()]
        self._pair.setVisible(drawing is pair)
        self._meaning.setText(_MAPS[self.map.value])
        self.plot.display(drawing, object())
