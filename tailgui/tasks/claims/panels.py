"""The Layers tab: the priced programme, and its bands across the tail."""

import math

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSlider

from tailcore._api import join
from tailgui.qt.controls.table_tabs import TableTabs
from tailgui.qt.controls.widgets import (
    Card,
    column,
    described,
    label,
    row,
    scaled,
)
from tailgui.qt.panels.base import Panel, StandardPlot, Tab
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.live_form import LiveForm
from tailgui.session.answering import AnswerSoFar
from tailgui.settings import Settings
from tailgui.tasks.claims import prices
from tailgui.tasks.claims.past_years_panel import PastYearsPanel
from tailgui.tasks.claims.programme_table import ProgrammeTable
from tailgui.tasks.claims.settings import LayerChoices
from tailgui.text.listing import Listing
from tailgui.text.styles import for_window

_EMPTY = "Type a layer above to price it, or several with semicolons between them."
_PROGRAMME = "Programme"
_MOST_ROWS = 7
# The slider runs from nearly all the claims to the fewest that a fit can rest on, in equal ratios.
_STEPS, _FEWEST = 200, 10


class LayersPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.views = TableTabs("Figures shown")
        self.views.currentChanged.connect(lambda _: self._show_view())
        self._listings: dict[str, Listing] = {}
        self.table = GridCard(live, "Layers", self.views)
        self.programme = ProgrammeTable(live)
        self.words = label(role="muted", wrap=True)
        rate = LiveForm(live, "per_year")
        rate.rename(rate.fields["per_year"].widget, "Claims next year")
        rate.setFixedWidth(scaled(self, 150))
        self.table.parts.addWidget(self.programme)
        self._show_view()

        tip = "Drag to see how the prices depend on where the fitted tail starts."
        self.slider = described(QSlider(Qt.Orientation.Horizontal), "Threshold of the fit", tip)
        self.slider.setRange(0, _STEPS)
        self.slider.setFixedWidth(scaled(self, 160))
        self.slider.valueChanged.connect(self._slide)
        self.slider.sliderReleased.connect(live.end_drag)
        self.threshold = label(role="muted")
        self.plot = StandardPlot(live, "layers", self.threshold, self.slider, brief=True)

        basis = Card(row(rate, (self.words, 1), gap=16, margin=8))
        self.setLayout(column(self.table, basis, (self.plot, 1)))

    def show_settings(self, settings: Settings) -> None:
        self.programme.follow(settings)

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        answer = so_far.answer
        section = answer.section("layers") if answer else None
        # The card on the left has the first sentence.
        said = join((*section.sentences[1:2], *section.notes)) if section else ""
        # Nothing changes its size during a drag, which would move the slider.
        if not self.live.drag:
            self.words.setText(for_window(said or so_far.problem or _EMPTY))
        self.table.grid.setEnabled(answer is not None)
        if answer and section and section.result:
            self.programme.show_results(*prices.texts(section.result))
            self._listings = {_PROGRAMME: prices.listing(section.result), **prices.views(section)}
        else:
            self.programme.show_results(())
            if not so_far.unfinished:
                self._listings = {}
        self.views.offer(list(self._listings))
        self._show_view()
        if answer is None:
            return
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

    def _show_view(self) -> None:
        """The grid also holds the programme, out of sight, for Copy."""
        grid, is_programme = self.table.grid, self.views.currentIndex() <= 0
        grid.display(self._listings.get(self.views.chosen, Listing()))
        grid.fit_rows(_MOST_ROWS)
        grid.setVisible(not is_programme)
        self.programme.setVisible(is_programme)
        self.table.copy.setVisible(bool(self._listings))


TABS = (
    Tab("Layers", LayersPanel, (LayerChoices,), ("layers",)),
    Tab("Past years", PastYearsPanel, (), ("past_years",)),
)
