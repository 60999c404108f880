"""Work off the interface thread, with progress and Cancel, whose stale results are dropped."""

import time
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from threading import Event, Thread
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from tailcore import InputError
from tailcore._api import watched
from tailgui.tables.model import Progress
from tailgui.text.styles import for_window

T = TypeVar("T")

CANCELLED = "Cancelled."
UNEXPECTED = "An unexpected error stopped this. Your work is kept."
# How long a job waits for the one that it replaces, before both run at once.
_PATIENCE_MS = 300
_LAST_SECONDS = 3


class CancelledError(BaseException):
    """Not an Exception, so that no handler on the way takes it for a failure."""


@dataclass(eq=False)
class Job:
    lane: Hashable
    label: str
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    failed: Callable[[str], object]
    cancellable: bool = True
    fraction: float | None = None
    started: bool = False
    since: float = field(default_factory=time.monotonic)
    cancelled: Event = field(default_factory=Event)

    def report(self, fraction: float) -> None:
        if self.cancelled.is_set():
            raise CancelledError
        self.fraction = fraction or self.fraction


class Jobs(QObject):
    """A lane delivers only the result of its latest job. Callbacks run on the interface thread."""

    changed = Signal()  # a job has started or ended
    crashed = Signal(object)
    _ended = Signal(object, object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._latest: dict[Hashable, Job] = {}
        self._running: dict[Job, Thread] = {}
        self._writer = ThreadPoolExecutor(1, "tailgui-writer")
        self._ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def active(self) -> list[Job]:
        return list(self._latest.values())

    def start(
        self,
        lane: Hashable,
        label: str,
        work: Callable[[Progress], T],
        done: Callable[[T], object],
        failed: Callable[[str], object],
    ) -> None:
        """`failed` gets a sentence if the input is refused, the user cancels or there is a bug.

        It is already in the window's words, so it can pass through a Qt signal as plain text.
        """
        self.drop(lane)
        job = self._latest[lane] = Job(lane, label, work, done, failed)
        if any(each.lane == lane for each in self._running):
            QTimer.singleShot(_PATIENCE_MS, self, lambda: self._launch(job))
        else:
            self._launch(job)
        self.changed.emit()

    def write(
        self,
        label: str,
        work: Callable[[], T],
        done: Callable[[T], object],
        failed: Callable[[str], object],
    ) -> None:
        """Writes happen in the order asked for, and are never dropped."""
        job = Job(object(), label, lambda _: work(), done, failed, False, started=True)
        self._latest[job.lane] = job
        self._writer.submit(self._run, job)
        self.changed.emit()

    def drop(self, lane: Hashable) -> Job | None:
        """Stop a lane's job, and call neither of its callbacks."""
        job = self._latest.pop(lane, None)
        if job is not None:
            job.cancelled.set()
        return job

    def cancel(self, lane: Hashable) -> None:
        if job := self.drop(lane):
            job.failed(CANCELLED)

    def finish(self) -> None:
        """Stop the computing, and wait for the writing."""
        for job in self.active:
            if job.cancellable:
                self.drop(job.lane)
        self._writer.submit(lambda: None).result()

    def wait(self) -> None:
        """Give stopped jobs a moment to end their child processes."""
        deadline = time.monotonic() + _LAST_SECONDS
        for thread in self._running.values():
            thread.join(max(deadline - time.monotonic(), 0))

    def _launch(self, job: Job) -> None:
        if not job.started and not job.cancelled.is_set():
            job.started = True
            self._running[job] = Thread(target=self._run, args=(job,), daemon=True)
            self._running[job].start()

    def _run(self, job: Job) -> None:
        result, error = None, None
        try:
            with watched(lambda: job.report(0.0)):
                result = job.work(job.report)
        except BaseException as raised:  # a panic in a compiled reader is no Exception
            error = raised
        try:
            self._ended.emit(job, result, error)
        except RuntimeError:
            return  # the window is gone

    def _deliver(self, job: Job, result: object, error: BaseException | None) -> None:
        self._running.pop(job, None)
        latest = self._latest.get(job.lane)
        if latest is not job:
            if latest is not None:
                self._launch(latest)
            return
        del self._latest[job.lane]
        self.changed.emit()
        if error is None:
            job.done(result)
        elif isinstance(error, InputError):
            job.failed(for_window(error))
        elif isinstance(error, MemoryError):
            job.failed("There is not enough memory; close other programs, or use less data.")
        else:
            job.failed(UNEXPECTED)
            self.crashed.emit(error)
