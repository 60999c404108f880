"""What the panels share: they follow the bench, but only while they are on screen."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from tailcore import InputError
from tailgui.analysis.curves import Curve, Subject, chosen_overlay
from tailgui.analysis.wording import with_labels
from tailgui.figures import PLOTS
from tailgui.qt.bench import Bench
from tailgui.qt.plot_card import PlotCard
from tailgui.qt.widgets import Part
from tailgui.session.answering import AnswerSoFar, unfinished
from tailgui.settings import Overlay, Settings
from tailgui.settings.changes import has_path, manual_method


class Panel(QWidget):
    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self.bench = bench
        self._shown: AnswerSoFar | None = None
        bench.changed.connect(self._follow_settings)
        bench.answered.connect(self._follow_outcome)
        bench.stalled.connect(self._show_waiting)

    def show_settings(self, settings: Settings) -> None:
        """At once after each change."""

    def show_numbers(self, outcome: AnswerSoFar) -> None:
        """For each outcome, also during a drag of k, so it must be quick."""

    def show_plots(self, outcome: AnswerSoFar) -> None:
        """For each outcome but those in the middle of a drag."""

    def showEvent(self, event: QShowEvent) -> None:
        self.show_settings(self.bench.settings)
        self._show_waiting()
        self._follow_outcome()

    def _follow_settings(self) -> None:
        if self.isVisible():
            self.show_settings(self.bench.settings)
            if self.bench.outcome.state.table is not self.bench.session.state.table:
                self._show_waiting()

    def _show_waiting(self) -> None:
        bench = self.bench
        if self.isVisible() and not bench.is_current:
            self._show(unfinished(bench.session.state, bench.outcome, "Computing…"))

    def _follow_outcome(self) -> None:
        if self.isVisible() and self.bench.is_current:
            self._show(self.bench.outcome)

    def _show(self, outcome: AnswerSoFar) -> None:
        self.show_numbers(outcome)
        if outcome is not self._shown and not self.bench.drag:
            self._shown = outcome
            self.show_plots(outcome)


class StandardPlot(PlotCard):
    """One of the plots that the reports have too."""

    def __init__(self, bench: Bench, name: str, *tools: Part, brief: bool = False) -> None:
        self._name, self._plot = name, PLOTS[name]
        super().__init__(bench, self._plot.title, self._plot.caption, *tools)
        self.caption.setVisible(not brief)

    def follow(
        self,
        outcome: AnswerSoFar,
        axes: Hashable = None,
        curve_of: Callable[[Subject, Overlay], Curve] | None = None,
        **keywords: Any,
    ) -> None:
        """With `curve_of`, k can be dragged as far as the answering estimator's curve goes."""
        subject: Any = outcome.answer if self._name == "return_levels" else outcome.subject
        if subject is None:
            self.say(with_labels(outcome.problem))
            return

        def levels() -> tuple[int, int] | None:
            if curve_of is None:
                return None
            try:
                curve = curve_of(
                    subject, chosen_overlay(subject) or Overlay(manual_method(subject.settings))
                )
            except InputError:
                return None
            defined = curve.x[np.isfinite(curve.y)]
            return (int(defined[0]), int(defined[-1])) if defined.size else None

        self.display(
            lambda figure, theme: self._plot.draw(figure, subject, theme, **keywords),
            (subject.data, axes),
            levels,
        )

    def let_drag_k(self) -> None:
        self.view.k_moved.connect(self._bench.drag_k)
        self.view.k_released.connect(self._bench.end_drag)

    def mark_k(self, outcome: AnswerSoFar, value: float | None) -> None:
        """`value` is the estimate there. One that lies on no path has no dot."""
        fit, wanted = outcome.fit, outcome.state.settings.k
        if fit or isinstance(wanted, int) or not outcome.unfinished:
            self.view.k = fit.k if fit else wanted if isinstance(wanted, int) else 1
        self.view.k_value = value if fit and has_path(fit.method) else None
        self.view.update()
