"""What the panels share: they follow the session, but only while they are on screen."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from tailcore import InputError
from tailgui.answer.curves import Curve, Subject, chosen_overlay
from tailgui.figures import WITHOUT_A_FIT, plot_named
from tailgui.qt.controls.widgets import Part
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.plot_card import PlotCard
from tailgui.session.answering import AnswerSoFar, unfinished
from tailgui.settings import Overlay, Settings
from tailgui.settings.changes import has_path, manual_method
from tailgui.text.styles import for_window

_NO_ANSWER = "There is no answer to draw. The card on the left says why."


class Panel(QWidget):
    appeared = Signal()

    def __init__(self, live: LiveSession) -> None:
        super().__init__()
        self.live = live
        self._shown: AnswerSoFar | None = None
        live.changed.connect(self._follow_settings)
        live.answered.connect(self._follow_answer)
        live.stalled.connect(self._show_waiting)

    def show_settings(self, settings: Settings) -> None:
        """At once after each change."""

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        """For each result, also during a drag of k, so it must be quick."""

    def show_plots(self, so_far: AnswerSoFar) -> None:
        """For each result but those in the middle of a drag."""

    def showEvent(self, event: QShowEvent) -> None:
        self.appeared.emit()
        self.show_settings(self.live.settings)
        self._show_waiting()
        self._follow_answer()

    def _follow_settings(self) -> None:
        if self.isVisible():
            self.show_settings(self.live.settings)
            if self.live.so_far.state.table is not self.live.session.state.table:
                self._show_waiting()

    def _show_waiting(self) -> None:
        live = self.live
        if self.isVisible() and not live.is_current:
            self._show(unfinished(live.session.state, live.so_far, "Computing…"))

    def _follow_answer(self) -> None:
        if self.isVisible() and self.live.is_current:
            self._show(self.live.so_far)

    def _show(self, so_far: AnswerSoFar) -> None:
        self.show_numbers(so_far)
        if so_far is not self._shown and not self.live.drag:
            self._shown = so_far
            self.show_plots(so_far)


class Tab(NamedTuple):
    """A panel, with the groups of settings and the Sections that it shows."""

    name: str
    make: Callable[[LiveSession], Panel]
    groups: tuple[type, ...] = ()
    sections: tuple[str, ...] = ()


class StandardPlot(PlotCard):
    """One of the plots that the reports have too."""

    def __init__(self, live: LiveSession, name: str, *tools: Part, brief: bool = False) -> None:
        self._name, self._plot = name, plot_named(name)
        super().__init__(live, self._plot.title, self._plot.caption, *tools)
        self.caption.setVisible(not brief)

    def follow(
        self,
        so_far: AnswerSoFar,
        axes: Hashable = None,
        curve_of: Callable[[Subject, Overlay], Curve] | None = None,
        **keywords: Any,
    ) -> None:
        """With `curve_of`, k can be dragged as far as the answering estimator's curve goes."""
        subject: Any = so_far.subject if self._name in WITHOUT_A_FIT else so_far.answer
        if not so_far.unfinished:
            self.caption.setText(self._plot.caption_for(so_far.answer))
        if subject is None:
            self.say(for_window(so_far.problem) if so_far.unfinished else _NO_ANSWER)
            return

        def levels() -> tuple[int, int] | None:
            if curve_of is None:
                return None
            try:
                stand_in = manual_method(subject.settings, subject.data.sample)
                curve = curve_of(subject, chosen_overlay(subject) or Overlay(stand_in))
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
        self.view.k_moved.connect(self._live.drag_k)
        self.view.k_released.connect(self._live.end_drag)

    def mark_k(self, so_far: AnswerSoFar, value: float | None) -> None:
        """`value` is the estimate there. One that lies on no path has no dot."""
        fit, wanted = so_far.values_fit, so_far.state.settings.k
        if fit or isinstance(wanted, int) or not so_far.unfinished:
            self.view.k = fit.k if fit else wanted if isinstance(wanted, int) else 1
        self.view.k_value = value if fit and has_path(fit.method) else None
        self.view.update()
