"""The Value at Risk against k, and the scale of the tail."""

from tailcore._api import percent
from tailgui.answer.curves import quantile_curve
from tailgui.qt.controls.fields import Choice
from tailgui.qt.controls.glossary import TERMS
from tailgui.qt.controls.widgets import column, tooltip
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import Settings
from tailgui.settings.changes import has_path
from tailgui.text.listing import Listing, estimate_cells

_SCALES = {"threshold": "threshold", "spacing": "spacing", "corrected_spacing": "corrected spacing"}


class QuantilesPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.plotted = Choice("Probability plotted", TERMS["Value at Risk"], self._refresh)
        self.paths = StandardPlot(live, "quantile_paths", self.plotted)
        self.paths.let_drag_k()
        self.scale = GridCard(live, "Scale C")
        self.scale.title.setToolTip(tooltip(TERMS["Scale C"]))
        self.setLayout(column((self.paths, 1), self.scale))

    def show_settings(self, settings: Settings) -> None:
        before = self.plotted.value
        self.plotted.offer((q, percent(q)) for q in settings.quantiles)
        kept = before in settings.quantiles
        self.plotted.display(before if kept else max(settings.quantiles, default=None))

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        answer, q = so_far.answer, self.plotted.value
        value = answer.display.of(answer.values_fit.quantile(q)).value if answer and q else None
        self.paths.mark_k(so_far, value)

    def show_plots(self, so_far: AnswerSoFar) -> None:
        q, fit = self.plotted.value or 0.999, so_far.values_fit
        self.paths.follow(
            so_far,
            (q, so_far.state.settings.log_k),
            lambda subject, overlay: quantile_curve(subject, overlay, q),
            q=q,
        )
        self.scale.setVisible(fit is not None and has_path(fit.method))
        if fit is not None and has_path(fit.method):
            rows = [
                [f"From the {text}", *estimate_cells(fit.scale(n))] for n, text in _SCALES.items()
            ]
            self.scale.grid.display(Listing(("Estimator", "Estimate", "Low", "High"), rows))
            self.scale.grid.fit_rows(len(rows))

    def _refresh(self, _: object) -> None:
        if self.live.is_current:
            self.show_numbers(self.live.so_far)
            self.show_plots(self.live.so_far)
