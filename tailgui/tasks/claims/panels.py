"""The Layers tab: the terms, the priced programme, and its bands across the tail."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider, QTabBar

from tailcore._api import join
from tailgui.qt.controls.widgets import Card, column, described, label, row, scaled, tell
from tailgui.qt.panels.base import Panel, StandardPlot, Tab
from tailgui.qt.panels.sections import section_tab
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.live_form import LiveForm
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import declared
from tailgui.tasks.claims.settings import LayerChoices
from tailgui.text.styles import for_window

_EMPTY = "Type a layer, such as 2m xs 1m, or several with semicolons between them."
_NO_YEARS = "Add a layer on the Layers tab, to see what dated claims would have cost it each year."
_VIEWS = ("Before annual terms", "After annual terms")
_MOST_ROWS = 6
# The slider runs from nearly all the claims to the fewest that a fit can rest on, in equal ratios.
_STEPS, _FEWEST = 200, 10


class LayersPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        layers, *terms = (LiveForm(live, name) for name in (*declared(LayerChoices), "per_year"))
        terms[-1].rename(terms[-1].fields["per_year"].widget, "Claims next year")
        self.words = label(role="muted", wrap=True)
        self.views = described(QTabBar(), "Figures shown")
        self.views.setDrawBase(False)
        for name in _VIEWS:
            self.views.addTab(name)
        self.views.currentChanged.connect(lambda _: self._follow_answer())
        self._had_terms = False
        self.table = GridCard(live, "Layers", self.views)

        tip = "Drag to see how the prices depend on where the fitted tail starts."
        self.slider = described(QSlider(Qt.Orientation.Horizontal), "Threshold of the fit", tip)
        self.slider.setRange(0, _STEPS)
        self.slider.setFixedWidth(scaled(self, 160))
        self.slider.valueChanged.connect(self._slide)
        self.slider.sliderReleased.connect(live.end_drag)
        self.threshold = label(role="muted")
        self.plot = StandardPlot(live, "layers", self.threshold, self.slider, brief=True)

        fields = row((layers, 9), *((each, 4) for each in terms))
        form = Card(column(fields, self.words, gap=4, margin=8))
        self.setLayout(column(form, self.table, (self.plot, 1)))

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        answer = so_far.answer
        section = answer.section("layers") if answer else None
        listings = section.listings if section else ()
        # The card on the left has the first sentence.
        said = join((*section.sentences[1:2], *section.notes)) if section else ""
        # Nothing changes its size during a drag, which would move the slider.
        if not self.live.drag:
            tell(self.words, for_window(said or so_far.problem or _EMPTY))
            self.table.setVisible(bool(listings))
        self.table.setEnabled(answer is not None)
        if answer is None:
            return
        has_terms, had_terms = len(listings) > 2, self._had_terms
        self._had_terms = has_terms
        self.views.setVisible(has_terms)
        if has_terms != had_terms:
            self.views.setCurrentIndex(int(has_terms))
        if listings:
            shown = listings[self.views.currentIndex() if has_terms else 0]
            self.table.grid.display(shown.expanded())
            self.table.grid.fit_rows(_MOST_ROWS)
        fit = answer.values_fit
        self.threshold.setText(f"Threshold {answer.display.amount(fit.threshold)}, k = {fit.k:,}")
        self.slider.setEnabled(fit.n > 2 * _FEWEST)
        if self.slider.isEnabled() and fit.k != self._level() and not self.slider.isSliderDown():
            self.slider.blockSignals(True)
            depth = math.log((fit.n - 1) / fit.k) / math.log((fit.n - 1) / _FEWEST)
            self.slider.setValue(round(_STEPS * depth))
            self.slider.blockSignals(False)

    def show_plots(self, so_far: AnswerSoFar) -> None:
        self.plot.follow(so_far, axes=so_far.state.settings.layers)

    def _level(self) -> int:
        data = self.live.so_far.data
        most = data.sample.n - 1 if data else _FEWEST
        return round(most * math.pow(_FEWEST / most, self.slider.value() / _STEPS))

    def _slide(self) -> None:
        self.live.drag_k(self._level())
        if not self.slider.isSliderDown():
            self.live.end_drag()


TABS = (
    Tab("Layers", LayersPanel, (LayerChoices,), ("layers",)),
    section_tab("Past years", ("past_years",), empty=_NO_YEARS),
)
