"""What every view subscribes to: the session, and the answer for its present state."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from tailcore import InputError
from tailcore._api import Remedy, join
from tailgui.answer import Answer
from tailgui.qt.state.jobs import Jobs
from tailgui.qt.state.preferences import Preferences
from tailgui.session.answering import AnswerSoFar, unfinished, work_out
from tailgui.session.history import Session
from tailgui.session.importing import with_choice
from tailgui.settings import Settings, declared
from tailgui.settings.changes import made_manual, with_k, with_remedy
from tailgui.tables.model import Progress
from tailgui.text.styles import for_window

T = TypeVar("T")

_STALE_MS = 400


class LiveSession(QObject):
    changed = Signal()  # the session has; the answer follows
    answered = Signal()
    stalled = Signal()  # the answer takes so long that the old one must not pass for it
    # Qt turns a message into plain text, so it must be written with `for_window` first.
    said = Signal(str)  # something for the status bar
    refused = Signal(str)  # something that the user must not miss

    def __init__(self, parent: QObject, preferences: Preferences) -> None:
        super().__init__(parent)
        self.preferences = preferences
        self.jobs = Jobs(self)
        self.session = Session()
        self.so_far = work_out(self.session.state, AnswerSoFar(self.session.state))
        self.drag: Hashable = None  # stands for the drag of k that is under way
        self._asked = self.session.state
        self._patience = QTimer(self, singleShot=True, interval=_STALE_MS)
        self._patience.timeout.connect(self.stalled)
        self.session.listeners.append(self._follow)

    @property
    def settings(self) -> Settings:
        return self.session.settings

    @property
    def is_current(self) -> bool:
        return self.so_far.state is self.session.state

    def edit(self, label: str, gesture: Hashable = None, /, **fields: Any) -> None:
        self.session.change(label, replace(self.settings, **fields), gesture)

    def choose(self, name: str, value: object) -> None:
        """Give a declared setting a value."""
        settings = with_choice(self.settings, self.session.state.table, name, value)
        self.session.change(
            "task" if name == "task" else declared(Settings)[name].label.lower(), settings
        )

    def apply(self, remedy: Remedy) -> None:
        try:
            self.session.change("the remedy", with_remedy(self.settings, remedy))
        except InputError as error:
            self.refused.emit(for_window(error))

    def adjustable(self) -> Settings:
        """The settings with a method that takes a threshold, and that can answer for this data."""
        data = self.so_far.data
        return made_manual(self.settings, data.sample if data else None)

    def drag_k(self, k: int) -> None:
        self.drag = self.drag or object()
        self.session.change("k", with_k(self.adjustable(), k), self.drag)

    def end_drag(self) -> None:
        self.drag = None
        self.changed.emit()
        if self.is_current:
            self.answered.emit()

    def recompute(self) -> None:
        state = self._asked = self.session.state
        previous = self.so_far
        if not self._patience.isActive():
            self._patience.start()
        self.jobs.start(
            self,
            "Fitting the tail",
            lambda _: work_out(state, previous),
            self._show,
            lambda problem: self._show(unfinished(state, previous, problem)),
        )

    def with_answer(
        self, label: str, work: Callable[[Answer, Progress], T], done: Callable[[T], object]
    ) -> None:
        """Do something with the answer to the present settings, even if it is not in yet."""
        state, previous = self.session.state, self.so_far

        def run(progress: Progress) -> T:
            so_far = work_out(state, previous)
            if so_far.answer is None:
                raise InputError(join(["There is no answer yet.", so_far.problem]))
            progress(0.0)
            return work(so_far.answer, progress)

        self.jobs.start(label, label, run, done, self.refused.emit)

    def _follow(self) -> None:
        before = self._asked.settings
        if self.session.state is not self._asked:
            self.recompute()
        # The fields catch up at the end of a drag, so that its steps stay quick.
        if not (self.drag and isinstance(before.k, int)):
            self.changed.emit()

    def _show(self, so_far: AnswerSoFar) -> None:
        self._patience.stop()
        self.so_far = so_far
        self.answered.emit()
