"""Questions and messages. None blocks: each hands its answer to a callback."""

import platform
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QPainter
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QToolButton, QWidget

import tailcore
from tailgui.project import EXTENSION
from tailgui.qt.state.preferences import Preferences

_Button = QMessageBox.StandardButton
_TABLES = "*.csv *.tsv *.txt *.dat *.rdb *.xlsx *.xlsm *.xlsb *.xls *.ods"


def show(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()
    if isinstance(dialog, QFileDialog):
        _ink_arrows(dialog)


def _ink_arrows(dialog: QFileDialog) -> None:
    """Qt's own file dialog has black arrows, whatever the theme."""
    for name in ("backButton", "forwardButton", "toParentButton"):
        if arrow := dialog.findChild(QToolButton, name):
            shape = arrow.icon().pixmap(arrow.iconSize(), dialog.devicePixelRatioF())
            with QPainter(shape) as painter:
                painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
                painter.fillRect(shape.rect(), dialog.palette().buttonText())
            arrow.setIcon(QIcon(shape))


def choose_source(
    parent: QWidget, preferences: Preferences, chosen: Callable[[Path], object]
) -> None:
    dialog = QFileDialog(parent.window(), "Open", str(preferences.last_folder))
    dialog.setOption(QFileDialog.Option.HideNameFilterDetails)
    dialog.setNameFilters([f"Tables and projects ({_TABLES} *{EXTENSION})", "All files (*)"])
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.accepted.connect(lambda: chosen(Path(dialog.selectedFiles()[0])))
    show(dialog)


def choose_destination(
    parent: QWidget,
    preferences: Preferences,
    title: str,
    stem: str,
    kinds: Mapping[str, str],
    chosen: Callable[[Path], object],
) -> None:
    """`kinds` names each extension. A name without one of them gets that of the chosen kind."""
    suffixes = {f"{name} (*.{suffix})": suffix for suffix, name in kinds.items()}
    dialog = QFileDialog(parent.window(), title, str(preferences.last_folder))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(suffixes))
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.selectFile(f"{stem}.{dialog.defaultSuffix()}")
    dialog.filterSelected.connect(lambda name: dialog.setDefaultSuffix(suffixes[name]))

    def accept() -> None:
        path = Path(dialog.selectedFiles()[0])
        preferences.remember("folder", str(path.parent))
        if path.suffix.lower().removeprefix(".") in kinds:
            chosen(path)
            return
        # Never over a data file. The dialog has not asked about replacing the longer name.
        path = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        if not path.exists():
            chosen(path)
            return
        box = _box(parent, QMessageBox.Icon.Warning, f"{path.name} exists. Replace it?")
        box.setStandardButtons(_Button.Yes | _Button.No)
        box.button(_Button.Yes).clicked.connect(lambda: chosen(path))
        show(box)

    dialog.accepted.connect(accept)
    show(dialog)


def ask_to_save(
    parent: QWidget, name: str, save: Callable[[], object], discard: Callable[[], object]
) -> None:
    box = _box(parent, QMessageBox.Icon.Question, f"Save your work on {name} as a project?")
    box.setInformativeText("A project keeps the data and every setting.")
    box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
    box.button(_Button.Discard).setText("&Don't save")
    box.setDefaultButton(_Button.Save)
    actions = {_Button.Save: save, _Button.Discard: discard}
    box.finished.connect(
        lambda: actions.get(box.standardButton(box.clickedButton()), lambda: None)()
    )
    show(box)


def show_refusal(parent: QWidget, problem: str) -> None:
    show(_box(parent, QMessageBox.Icon.Warning, problem))


def show_crash(parent: QWidget, error: BaseException) -> None:
    """One dialog at a time, even if the error repeats at every repaint."""
    if any(box.isVisible() for box in parent.findChildren(QMessageBox, "crash")):
        return
    box = _box(parent, QMessageBox.Icon.Critical, "Something went wrong inside tailgui.")
    box.setObjectName("crash")
    box.setInformativeText(
        "Your data and settings are kept, and you can save them and go on. "
        "Please report the fault with the details below."
    )
    system = f"tailgui {tailcore.__version__}, Python {platform.python_version()}"
    details = "".join(traceback.format_exception(error))
    box.setDetailedText(f"{system}, {platform.platform()}\n\n{details}")
    box.setStandardButtons(_Button.Ok)
    show(box)


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "tailgui", "", parent=parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box
