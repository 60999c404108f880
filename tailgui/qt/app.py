"""Start the application."""

import signal
import sys
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from PySide6.QtCore import QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

import tailcore
from tailgui.qt.state.preferences import Preferences, user_folder
from tailgui.qt.window import MainWindow

# How long a background thread may keep the interpreter from the interface: 5 ms by default.
_SWITCH_SECONDS = 0.001


def configure(application: QApplication) -> None:
    application.setApplicationName("tailgui")
    application.setApplicationVersion(tailcore.__version__)
    application.setDesktopFileName("tailgui")
    application.setStyle("Fusion")
    sys.setswitchinterval(_SWITCH_SECONDS)


def run_window(path: Path | None, cannot_start: Callable[[str], NoReturn]) -> int:
    """`cannot_start` gets what Qt has said, just before Qt would abort the process."""
    said: list[str] = []

    def listen(kind: QtMsgType, context: object, message: str) -> None:
        said.append(message)
        if kind == QtMsgType.QtFatalMsg:
            cannot_start("\n".join(said))

    qInstallMessageHandler(listen)
    application = QApplication(["tailgui"])
    qInstallMessageHandler(None)
    configure(application)
    window = MainWindow(Preferences(user_folder()))
    sys.excepthook = lambda kind, error, trace: window.report_crash(error)
    # Qt's loop would hold Ctrl-C back. Unsaved work is offered again at the next start.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window.show()
    if path is not None:
        window.documents.open(path, skip_plain=True)
    status = application.exec()
    window.live.jobs.wait()
    return status
