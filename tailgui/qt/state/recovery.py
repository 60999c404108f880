"""A copy of unsaved work that outlives a crash."""

import os
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QObject, QTimer

from tailcore import InputError
from tailgui.project import EXTENSION, Project, save_project
from tailgui.qt.state.live import LiveSession

_NAME = ".name"  # of the file beside a copy that says which project it belongs to
_DELAY_MS = 1500
_CELLS_PER_MS = 300  # a large table takes longer to write, so it is written less often


class Orphan(NamedTuple):
    when: datetime
    path: Path
    project: Path | None  # where the work was last saved


def _orphan(path: Path) -> Orphan:
    name = ""
    with suppress(OSError):
        name = os.fsdecode(path.with_suffix(_NAME).read_bytes())
    return Orphan(datetime.fromtimestamp(path.stat().st_mtime), path, Path(name) if name else None)


class Recovery(QObject):
    """Each window locks its copy. A copy whose lock has no living owner was left by a crash."""

    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self._live = live
        self._folder = live.preferences.folder / "recovery"
        self._path = self._folder / f"{os.urandom(8).hex()}{EXTENSION}"
        self._locks: dict[Path, QLockFile] = {}
        self._adopted: list[Path] = []
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.keep_now)
        live.changed.connect(self._schedule)

    def orphans(self) -> list[Orphan]:
        """Newest first. They are locked from here on, so no other window offers them."""
        with suppress(OSError):
            found = [each for each in self._folder.glob(f"*{EXTENSION}") if self._lock(each)]
            left = set(found) - {self._path, *self._adopted}
            return sorted(map(_orphan, left), reverse=True)
        return []

    def adopt(self, orphan: Path) -> None:
        """Its work is now this window's. It is deleted once the window has a copy of its own."""
        self._adopted.append(orphan)
        self.keep_now()

    def discard(self, path: Path) -> None:
        for each in (path, path.with_suffix(_NAME)):
            with suppress(OSError):
                each.unlink()

    def keep_now(self) -> None:
        self._timer.stop()
        session, superseded = self._live.session, list(self._adopted)
        table, settings, unsaved = session.state.table, session.settings, session.unsaved
        project = os.fsencode(session.path or "")

        def write() -> None:
            if unsaved and table is not None:
                try:
                    self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                    self._path.with_suffix(_NAME).write_bytes(project)
                except OSError as error:
                    raise InputError(
                        f"{self._folder} cannot be written ({error.strerror})."
                    ) from None
                self._lock(self._path)
                save_project(self._path, Project(table, settings))
            for path in superseded if unsaved else [*superseded, self._path]:
                self.discard(path)

        def failed(problem: str) -> None:
            self._live.said.emit(f"No copy is kept against a crash, so save often. {problem}")

        self._live.jobs.write("", write, lambda _: None, failed)

    def close(self) -> None:
        """After the last write, when the user has saved the work or given it up."""
        self._timer.stop()
        for path in (self._path, *self._adopted):
            self.discard(path)
        for lock in self._locks.values():
            lock.unlock()

    def _schedule(self) -> None:
        table = self._live.session.state.table
        if table is None or not self._live.session.unsaved:
            if self._path in self._locks or self._timer.isActive():
                self.keep_now()
        elif self._live.drag or not self._timer.isActive():
            self._timer.start(_DELAY_MS + len(table.rows) * len(table.columns) // _CELLS_PER_MS)

    def _lock(self, path: Path) -> bool:
        if path not in self._locks:
            lock = QLockFile(str(path.with_suffix(".lock")))
            lock.setStaleLockTime(0)  # never by age, only by the owner's death
            if lock.tryLock(0):
                self._locks[path] = lock
        return path in self._locks
