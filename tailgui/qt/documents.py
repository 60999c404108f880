"""Opening, importing and saving, and never losing work on the way."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from tailcore import InputError
from tailgui.answer import Answer
from tailgui.answer.groups import with_other_groups
from tailgui.answer.shown import with_shown
from tailgui.project import EXTENSION, Project, is_project, load_project, save_project
from tailgui.qt.controls import dialogs
from tailgui.qt.controls.fields import untaken
from tailgui.qt.controls.widgets import enter_typing
from tailgui.qt.state.live import LiveSession
from tailgui.selection import selected_series
from tailgui.selection.origin import Origin
from tailgui.selection.returns import drifts_like_prices
from tailgui.session.answering import work_out
from tailgui.session.history import State
from tailgui.session.importing import Reading, Source, attempt, first_settings
from tailgui.settings import Settings, example_settings
from tailgui.tables import EXAMPLES, ReadOptions, Table, read_table
from tailgui.tables.model import Progress
from tailgui.tasks import TASKS

T = TypeVar("T")
Action = Callable[[], object]

REPORT_FORMATS = {"pdf": "PDF document", "html": "Web page", "xlsx": "Excel workbook"}
# The tail of a larger sample is a sliver of a linear axis.
_MOST_FOR_LINEAR_K = 20_000
# What the panels need takes a second to import, which the interface thread must not spend.
_SLOW_IMPORTS = (
    "tailgui.figures.picture",
    "tailgui.figures.simulation",
    "tailgui.figures.r_check",
    "tailgui.outputs.content",
    "tailgui.outputs.fonts",
)


class Documents(QObject):
    to_preview = Signal(object, object)  # a Reading, and the Settings to start from
    opened = Signal()
    closed = Signal()
    recent_changed = Signal()

    def __init__(self, window: QWidget, live: LiveSession) -> None:
        super().__init__(window)
        self._window, self._live, self._session = window, live, live.session
        self._pasted = ""  # the text of the present table, if it was pasted
        self._revising = False

    @property
    def name(self) -> str:
        path, table = self._session.path, self._session.state.table
        return path.name if path else table.source if table else ""

    @property
    def source(self) -> Source:
        """What the table can be read from again; empty if it came in a project."""
        return self._session.state.origin.path or self._pasted

    def choose(self) -> None:
        dialogs.choose_source(self._window, self._live.preferences, self.open)

    def open(self, path: Path, *, skip_plain: bool = False) -> None:
        """With `skip_plain`, a file that leaves nothing to ask about gets no preview."""
        path = path.absolute()
        self._window.setFocus()  # or an early Enter would press Open again

        def start(project: Project) -> None:
            self._remember(path)
            self.unless_unsaved(lambda: self._start(State(project.table, project.settings), path))

        if is_project(path):
            self._load(f"Opening {path.name}", lambda _: load_project(path), start)
        else:
            self._read(path, skip_plain=skip_plain)

    def open_example(self, name: str) -> None:
        example = EXAMPLES[name]

        def read(_: Progress) -> State:
            table = read_table(example.path)
            settings = first_settings(table, example_settings(example))
            return State(table, settings, Origin(example.path))

        self._load(
            "Opening the example",
            read,
            lambda state: self.unless_unsaved(lambda: self._start(state)),
        )

    def open_simulation(self) -> None:
        self._load("Opening the simulation", lambda _: None, lambda _: self.opened.emit())

    def restore(self, path: Path, saved_as: Path | None, then: Action) -> None:
        """Work that a crash left behind."""

        def start(project: Project) -> None:
            self._start(State(project.table, project.settings), saved_as, unsaved=True)
            then()

        self._load(
            "Restoring the work",
            lambda _: load_project(path),
            lambda project: self.unless_unsaved(lambda: start(project)),
        )

    def paste(self) -> None:
        self.receive(QApplication.clipboard().mimeData())

    def receive(self, contents: QMimeData | None) -> None:
        """What was pasted or dropped: a file, or cells."""
        files = [url for url in contents.urls() if url.isLocalFile()] if contents else []
        if len(files) > 1:
            self._live.refused.emit("tailgui opens one file at a time; choose one of them.")
        elif files:
            self.open(Path(files[0].toLocalFile()))
        elif contents and contents.text().strip():
            self._read(contents.text())
        else:
            self._live.refused.emit("There is nothing to paste; copy a column of cells first.")

    def revise(self) -> None:
        """Back to the preview, to read the same source in another way."""
        if self.source:
            self._read(self.source, revising=True)

    def accept(self, reading: Reading, settings: Settings) -> None:
        if not self._revising and reading.table and reading.table.rows.size > _MOST_FOR_LINEAR_K:
            settings = replace(settings, log_k=True)
        path, state = reading.origin.path, State(reading.table, settings, reading.origin)

        def start() -> None:
            if path is not None:
                self._remember(path)
            self._start(state, unsaved=path is None, pasted="" if path else str(reading.source))

        if self._revising:
            self._session.move_to("import settings", state)
            self.opened.emit()
        else:
            self.unless_unsaved(start)

    def close(self) -> None:
        def clear() -> None:
            self._pasted = ""
            self._session.start(State())
            self.closed.emit()

        self.unless_unsaved(clear)

    def unless_unsaved(self, proceed: Action) -> None:
        """Go on at once, or after the user has saved the work or given it up."""
        enter_typing(self._window)
        if self._session.unsaved:
            dialogs.ask_to_save(self._window, self.name, lambda: self.save(proceed), proceed)
        else:
            proceed()

    def save(self, then: Action | None = None) -> None:
        if self._session.path is None:
            self.save_as(then)
        else:
            self._write(then, self._session.path)

    def save_as(self, then: Action | None = None) -> None:
        kinds = {EXTENSION.removeprefix("."): "tailgui project"}
        self._ask("Save the project", "", kinds, partial(self._write, then))

    def save_report(self) -> None:
        def write(path: Path) -> None:
            source = self._session.state.origin.path or self._session.path

            def work(answer: Answer, progress: Progress) -> None:
                from tailgui.outputs import write_report

                with_r = answer.settings.report_r_check
                answers, unanswered = with_other_groups(answer, progress)
                write_report(
                    path, answers, source, check_r=with_r, unanswered=unanswered, progress=progress
                )

            said = f"Saved the report as {path}."
            if hint := TASKS[self._live.settings.task].report_hint:
                said += f" {hint}"
            self._live.with_answer(
                f"Writing {path.name}", work, lambda _: self._live.said.emit(said)
            )

        if problem := untaken(self._window):
            self._live.refused.emit(problem)
        else:
            self._ask("Save the report", "-report", REPORT_FORMATS, write)

    def _ask(
        self, title: str, ending: str, kinds: dict[str, str], chosen: Callable[[Path], object]
    ) -> None:
        enter_typing(self._window)
        stem = Path(self.name).stem + ending
        dialogs.choose_destination(self._window, self._live.preferences, title, stem, kinds, chosen)

    def _write(self, then: Action | None, path: Path) -> None:
        enter_typing(self._window)
        state, work, known = self._session.state, self._session.work, self._live.so_far
        if (table := state.table) is None:
            return

        def saved(_: None) -> None:
            self._remember(path)
            self._live.said.emit(f"Saved {path}.")
            if self._session.work is work:
                self._session.mark_saved(state, path)
            if then is not None:
                self.unless_unsaved(then)

        self._live.jobs.write(
            f"Saving {path.name}",
            lambda: save_project(
                path, Project(table, with_shown(state.settings, work_out(state, known).answer))
            ),
            saved,
            self._live.refused.emit,
        )

    def _read(self, source: Source, *, skip_plain: bool = False, revising: bool = False) -> None:
        overrides = self._session.state.origin.overrides if revising else ReadOptions()
        settings = self._live.settings if revising else Settings()

        def work(progress: Progress) -> tuple[Reading, Settings, bool]:
            reading = attempt(source, overrides, progress)
            # No override can help where there is not one cell to be seen.
            if reading.table is None and not (
                reading.preview and any(map(any, reading.preview.rows))
            ):
                raise InputError(reading.problem)
            table = reading.table
            chosen = settings if revising or table is None else first_settings(table, settings)
            return reading, chosen, skip_plain and _is_plain(table)

        def show(result: tuple[Reading, Settings, bool]) -> None:
            self._revising, (reading, chosen, plain) = revising, result
            if plain:
                self.accept(reading, chosen)
            else:
                self.to_preview.emit(reading, chosen)

        self._load(
            f"Reading {source.name if isinstance(source, Path) else 'the cells'}", work, show
        )

    def _load(self, label: str, work: Callable[[Progress], T], done: Callable[[T], object]) -> None:
        def load(progress: Progress) -> T:
            result = work(progress)
            for name in _SLOW_IMPORTS:
                import_module(name)
            return result

        self._live.jobs.start(self, label, load, done, self._live.refused.emit)

    def _start(
        self, state: State, path: Path | None = None, *, unsaved: bool = False, pasted: str = ""
    ) -> None:
        self._pasted = pasted
        self._session.start(state, path, unsaved=unsaved)
        self.opened.emit()

    def _remember(self, path: Path) -> None:
        self._live.preferences.add_recent(path)
        self.recent_changed.emit()


def _is_plain(table: Table | None) -> bool:
    if table is None or table.left_out or len(table.sheets) > 1:
        return False
    try:
        series = selected_series(table, Settings())
    except InputError:
        return False
    return not (series.unused or series.warnings or table.tables) and not drifts_like_prices(series)
