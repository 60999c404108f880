"""The work in a window: its state, its history, and whether it is saved."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.tables import Table

_MOST_STEPS = 500


@dataclass(frozen=True)
class State:
    """There is no table before a file is opened, when only the simulation works."""

    table: Table | None = None
    settings: Settings = field(default_factory=Settings)
    origin: Origin = field(default_factory=Origin)


class _Step(NamedTuple):
    label: str
    state: State


class Session:
    """Listeners are called after every change."""

    def __init__(self) -> None:
        self.state = State()
        self.work = object()  # stays the same until other work is started
        self.listeners: list[Callable[[], None]] = []
        self._kept: State | None = self.state
        self._project = Origin()
        self._past: list[_Step] = []
        self._future: list[_Step] = []
        self._gesture: Hashable = None

    @property
    def settings(self) -> Settings:
        return self.state.settings

    @property
    def path(self) -> Path | None:
        """Of the project file."""
        return self._project.path

    @property
    def unsaved(self) -> bool:
        return self.state.table is not None and self.state != self._kept

    @property
    def origin(self) -> Origin:
        """Where code can read the table: its own file if unchanged, or else its project."""
        own, saved = self.state.origin, self._kept and self._kept.table is self.state.table
        return self._project if saved and own.unchanged_path is None else own

    @property
    def undo_label(self) -> str:
        """What `undo` would take back; empty if nothing."""
        return self._past[-1].label if self._past else ""

    @property
    def redo_label(self) -> str:
        return self._future[-1].label if self._future else ""

    def start(self, state: State, path: Path | None = None, *, unsaved: bool = False) -> None:
        """Begin other work. It is `unsaved` if it exists nowhere else, as pasted data does."""
        self._project, self._kept = Origin(path, held=state.settings), None if unsaved else state
        self.work, self._past, self._future = object(), [], []
        self._show(state)

    def change(self, label: str, settings: Settings, gesture: Hashable = None) -> None:
        """Successive changes with the same `gesture`, such as one drag, are undone as one."""
        self.move_to(label, replace(self.state, settings=settings), gesture)

    def move_to(self, label: str, state: State, gesture: Hashable = None) -> None:
        if state == self.state:
            return
        if gesture is None or gesture != self._gesture:
            self._past = [*self._past[1 - _MOST_STEPS :], _Step(label, self.state)]
        self._future = []
        self._show(state, gesture)

    def undo(self) -> None:
        self._travel(self._past, self._future)

    def redo(self) -> None:
        self._travel(self._future, self._past)

    def mark_saved(self, state: State, path: Path) -> None:
        """`state` is what was written, which is not the present one if work went on meanwhile."""
        self._kept, self._project = state, Origin(path, held=state.settings)
        self._show(self.state)

    def _travel(self, source: list[_Step], target: list[_Step]) -> None:
        if source:
            label, state = source.pop()
            target.append(_Step(label, self.state))
            self._show(state)

    def _show(self, state: State, gesture: Hashable = None) -> None:
        self.state, self._gesture = state, gesture
        for listener in self.listeners:
            listener()
