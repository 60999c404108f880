"""The main window. Pages other than the first are built, and imported, when first needed."""

from importlib import import_module
from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QApplication, QFrame, QMainWindow, QStackedWidget, QWidget

from tailgui.qt.controls import dialogs
from tailgui.qt.controls.theme import apply_theme
from tailgui.qt.controls.widgets import button, column, enter_typing, holder, label, row
from tailgui.qt.documents import Documents
from tailgui.qt.menus import Menus
from tailgui.qt.pages.start_page import ICON, StartPage
from tailgui.qt.state.jobs import CANCELLED, UNEXPECTED
from tailgui.qt.state.live import LiveSession
from tailgui.qt.state.preferences import Preferences
from tailgui.qt.state.recovery import Recovery
from tailgui.qt.views.status_bar import StatusBar
from tailgui.session.importing import Reading
from tailgui.settings import Settings

if TYPE_CHECKING:
    from tailgui.qt.pages.import_page import ImportPage
    from tailgui.qt.pages.workspace import Workspace

_USUAL_SIZE = QSize(1440, 860)


class MainWindow(QMainWindow):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.live = LiveSession(self, preferences)
        self.documents = Documents(self, self.live)
        self.recovery = Recovery(self.live)
        self.workspace: Workspace | None = None
        self.import_page: ImportPage | None = None
        self.start_page = StartPage()
        self.pages = QStackedWidget()
        self.pages.addWidget(self.start_page)
        self._may_close = False
        self.setCentralWidget(holder(column(self._recovery_banner(), (self.pages, 1), gap=0)))
        self.setStatusBar(StatusBar(self.live))
        self.setWindowIcon(QIcon(ICON))
        self.setAcceptDrops(True)
        self._menus = Menus(self, self.live, self.documents)
        self._connect()
        self._follow_theme()
        self._show_title()
        self._show_recent()
        self._offer_recovery()
        if not self.restoreGeometry(preferences.geometry):
            self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 36)))

    def set_theme(self, name: str) -> None:
        self.live.preferences.remember("theme", name)
        self._follow_theme()

    def report_crash(self, error: BaseException) -> None:
        self.recovery.keep_now()
        dialogs.show_crash(self, error)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            # Never a move, after which the other program would delete its own.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        self.documents.receive(event.mimeData())

    def closeEvent(self, event: QCloseEvent) -> None:
        enter_typing(self)
        if self.live.session.unsaved and not self._may_close:
            event.ignore()
            self.documents.unless_unsaved(self._close_anyway)
            return
        self.live.preferences.remember("geometry", self.saveGeometry())
        self.live.jobs.finish()
        self.recovery.close()
        event.accept()

    def _close_anyway(self) -> None:
        self._may_close = True
        # Once the question's own dialog is gone.
        QTimer.singleShot(0, self, self.close)

    def _connect(self) -> None:
        start, documents = self.start_page, self.documents
        start.open_wanted.connect(documents.choose)
        start.paste_wanted.connect(documents.paste)
        start.simulation_wanted.connect(documents.open_simulation)
        start.example_chosen.connect(documents.open_example)
        start.file_chosen.connect(documents.open)
        documents.opened.connect(self._show_work)
        documents.closed.connect(lambda: self._turn_to(start))
        self._menus.theme_chosen.connect(self.set_theme)
        documents.to_preview.connect(self._show_preview)
        documents.recent_changed.connect(self._show_recent)
        self.live.changed.connect(self._show_title)
        self.live.refused.connect(self._refuse)
        self.live.jobs.crashed.connect(self.report_crash)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_theme)

    def _follow_theme(self) -> None:
        apply_theme(self, self.live.preferences.theme)

    def _refuse(self, problem: str) -> None:
        if problem in (CANCELLED, UNEXPECTED):
            self.live.said.emit(problem)
        else:
            dialogs.show_refusal(self, problem)

    def _show_title(self) -> None:
        name = self.documents.name.replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] – tailgui" if name else "tailgui[*]")
        self.setWindowModified(self.live.session.unsaved)

    def _show_recent(self) -> None:
        self.start_page.show_recent(self.live.preferences.recent)

    def _show_work(self) -> None:
        if self.workspace is None:
            from tailgui.qt.pages.workspace import Workspace

            self.workspace = Workspace(self.live, self.documents)
            self._menus.tab_chosen.connect(self.workspace.show_tab)
            self.workspace.tabs_changed.connect(self._menus.offer_tabs)
            self._menus.copy_wanted.connect(self.workspace.copy)
            self.pages.addWidget(self.workspace)
        self.workspace.begin()
        self._turn_to(self.workspace)

    def _show_preview(self, reading: Reading, settings: Settings) -> None:
        if self.import_page is None:
            from tailgui.qt.pages.import_page import ImportPage

            self.import_page = ImportPage(self.live)
            self.import_page.accepted.connect(self.documents.accept)
            self.import_page.dismissed.connect(self._leave_preview)
            self.pages.addWidget(self.import_page)
        self.import_page.begin(reading, settings)
        self._turn_to(self.import_page)
        # While the user reads this page, so that Analyse does not wait for it.
        QTimer.singleShot(50, self, lambda: import_module("tailgui.qt.pages.workspace"))

    def _leave_preview(self) -> None:
        has_work = self.live.session.state.table is not None
        self._turn_to(self.workspace if self.workspace and has_work else self.start_page)

    def _turn_to(self, page: QWidget) -> None:
        self.pages.setCurrentWidget(page)
        page.setFocus()
        self._menus.working = page is self.workspace
        self._menus.refresh()

    def _recovery_banner(self) -> QFrame:
        self._orphans = self.recovery.orphans()
        self._offer = label(wrap=True)
        self.banner = QFrame()
        self.banner.setProperty("role", "banner")
        restore = button("Restore", self._restore, "Open the work that was not saved.", "primary")
        discard = button("Discard", self._discard, "Delete the work that was not saved.")
        self.banner.setLayout(row((self._offer, 1), restore, discard, margin=8))
        return self.banner

    def _offer_recovery(self) -> None:
        self.banner.setVisible(bool(self._orphans))
        if self._orphans:
            when, _, project = self._orphans[0]
            time = f"of {when.day} {when:%B at %H:%M}"
            work = f"on {project.name}, {time}," if project else time
            self._offer.setText(
                f"tailgui did not close properly. Your unsaved work {work} is still here."
            )

    def _restore(self) -> None:
        orphan = self._orphans[0]

        def adopt() -> None:
            self.recovery.adopt(orphan.path)
            self._orphans = [each for each in self._orphans if each != orphan]
            self._offer_recovery()

        self.documents.restore(orphan.path, orphan.project, adopt)

    def _discard(self) -> None:
        self.recovery.discard(self._orphans.pop(0).path)
        self._offer_recovery()
