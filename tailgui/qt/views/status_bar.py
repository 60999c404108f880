"""What is going on in the background, and the way to stop it."""

import time

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from tailgui.qt.controls.widgets import button, holder, label, row
from tailgui.qt.state.jobs import Job
from tailgui.qt.state.live import LiveSession
from tailgui.tables.model import shortened

_QUIET_SECONDS = 0.4  # quicker work is not worth a flicker
_MESSAGE_MS = 12_000


class StatusBar(QStatusBar):
    def __init__(self, live: LiveSession) -> None:
        super().__init__()
        self._jobs = live.jobs
        self._shown: Job | None = None
        self._label = label(role="muted")
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedSize(160, 10)
        self.cancel = button("Cancel", self._cancel, "Stop this work.", "link")
        self._activity = holder(row(None, self._label, self._bar, self.cancel))
        self.addPermanentWidget(self._activity)
        self.setFixedHeight(self.fontMetrics().height() + 13)
        self.setSizeGripEnabled(False)
        self._activity.hide()
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._refresh)
        self._jobs.changed.connect(self._refresh)
        live.said.connect(self.say)

    def say(self, text: str) -> None:
        self.showMessage(text, _MESSAGE_MS)

    def _refresh(self) -> None:
        active, now = self._jobs.active, time.monotonic()
        slow = [job for job in active if job.label and now - job.since > _QUIET_SECONDS]
        job = self._shown = slow[0] if slow else None
        self._activity.setVisible(job is not None)
        if not active:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()
        if job is not None:
            self._label.setText(f"{shortened(job.label)}…")
            self._bar.setMaximum(0 if job.fraction is None else 1000)
            self._bar.setValue(round(1000 * (job.fraction or 0)))
            self.cancel.setVisible(job.cancellable)

    def _cancel(self) -> None:
        if self._shown is not None:
            self._jobs.cancel(self._shown.lane)
        self._refresh()
