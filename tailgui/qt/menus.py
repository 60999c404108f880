"""The menus and their shortcuts."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu

from tailcore._api import DEFAULT_METHOD
from tailgui.answer.copied import scripts
from tailgui.qt.controls.fields import untaken
from tailgui.qt.controls.theme import THEMES
from tailgui.qt.controls.widgets import enter_typing
from tailgui.qt.documents import Documents
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.about import show_about, show_terms
from tailgui.settings.changes import with_method
from tailgui.tables import EXAMPLES

_Key = QKeySequence.StandardKey
_SCRIPTS = {"&Python": scripts.as_python, "&R": scripts.as_r, "a co&mmand": scripts.as_command}


class Menus(QObject):
    tab_chosen = Signal(str)
    theme_chosen = Signal(str)
    copy_wanted = Signal()

    def __init__(self, window: QMainWindow, live: LiveSession, documents: Documents) -> None:
        super().__init__(window)
        self._window, self._live, self._documents = window, live, documents
        self.working = False  # whether the workspace is on screen
        # Each action that is not always possible, with the test for when it is.
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        self._tab_actions: list[QAction] = []
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self._fill_edit(bar.addMenu("&Edit"))
        self._fill_view(bar.addMenu("&View"))
        helping = bar.addMenu("&Help")
        self._add(helping, "&Terms and keys", lambda: show_terms(window), _Key.HelpContents)
        about = self._add(helping, "&About tailgui", lambda: show_about(window))
        about.setMenuRole(QAction.MenuRole.AboutRole)
        self._live.changed.connect(self.refresh)
        documents.recent_changed.connect(self._fill_recent)
        self._fill_recent()
        self.refresh()

    def refresh(self) -> None:
        session = self._live.session
        self._undo.setText(f"&Undo {session.undo_label}".strip())
        self._redo.setText(f"&Redo {session.redo_label}".strip())
        for action, condition in self._conditions:
            action.setEnabled(bool(condition()))
        for action in (*self._tab_actions, self._tools.menuAction(), *self._tools.actions()):
            action.setEnabled(self.working)

    def _has_data(self) -> bool:
        return self.working and self._live.session.state.table is not None

    def _fill_file(self, menu: QMenu) -> None:
        window, documents, has_data = self._window, self._documents, self._has_data
        self._add(menu, "&Open…", documents.choose, _Key.Open)
        self._recent = menu.addMenu("Open &recent")
        examples = menu.addMenu("Open an &example")
        for name, example in EXAMPLES.items():
            self._add(examples, example.title, partial(documents.open_example, name))
        self._add(
            menu,
            "&Import settings…",
            documents.revise,
            "Ctrl+I",
            lambda: has_data() and documents.source,
        )
        menu.addSeparator()
        self._add(menu, "&Save project", documents.save, _Key.Save, has_data)
        self._add(menu, "Save project &as…", documents.save_as, "Ctrl+Shift+S", has_data)
        self._add(menu, "Save re&port…", documents.save_report, "Ctrl+R", has_data)
        menu.addSeparator()
        self._add(menu, "&Close", documents.close, "Ctrl+W", lambda: self.working)
        self._add(menu, "&Quit", window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _fill_edit(self, menu: QMenu) -> None:
        session = self._live.session
        self._undo = self._add(
            menu, "", session.undo, _Key.Undo, lambda: self.working and session.undo_label
        )
        self._redo = self._add(
            menu, "", session.redo, None, lambda: self.working and session.redo_label
        )
        self._redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        menu.addSeparator()
        self._add(menu, "&Copy", self.copy_wanted.emit, _Key.Copy, lambda: self.working)
        for name, write in _SCRIPTS.items():
            copy = partial(self._copy_code, name.replace("&", ""), write)
            self._add(menu, f"Copy as {name}", copy, None, self._has_data)
        self._add(menu, "Paste &data", self._documents.paste, _Key.Paste)
        menu.addSeparator()
        self._add(
            menu,
            "Back to the &automatic answer",
            lambda: session.change("method", with_method(session.settings, DEFAULT_METHOD)),
            "Ctrl+0",
            lambda: self._has_data() and session.settings.method != DEFAULT_METHOD,
        )

    def offer_tabs(self, tabs: list[str], tools: list[str]) -> None:
        """The last of the tabs holds the tools."""
        self._clear(self._tools)
        for action in self._tab_actions:
            self._view.removeAction(action)
            action.deleteLater()
        self._tab_actions = []
        for number, name in enumerate(tabs, 1):
            keys = f"Ctrl+{number}" if number < 10 else None
            action = self._add(self._view, name, partial(self.tab_chosen.emit, name), keys)
            self._view.insertAction(self._tools.menuAction(), action)
            self._tab_actions.append(action)
        for number, name in enumerate(tools, 1):
            self._add(self._tools, name, partial(self.tab_chosen.emit, name), f"Alt+{number}")
        self.refresh()

    def _fill_view(self, menu: QMenu) -> None:
        self._view, self._tools = menu, menu.addMenu("&Researcher's tools")
        menu.addSeparator()
        themes, group = menu.addMenu("&Theme"), QActionGroup(self)
        for name, text in THEMES.items():
            action = group.addAction(self._add(themes, text, partial(self.theme_chosen.emit, name)))
            action.setCheckable(True)
            action.setChecked(name == self._live.preferences.theme)

    def _clear(self, menu: QMenu) -> None:
        for action in menu.actions():
            menu.removeAction(action)
            action.deleteLater()

    def _fill_recent(self) -> None:
        self._clear(self._recent)
        for path in self._live.preferences.recent:
            text = str(path).replace("&", "&&")
            self._add(self._recent, text, partial(self._documents.open, path))
        self._recent.setEnabled(not self._recent.isEmpty())

    def _copy_code(self, name: str, write: Callable[..., str]) -> None:
        if problem := untaken(self._window):
            self._live.refused.emit(problem)
            return
        origin = self._live.session.origin

        def place(code: str) -> None:
            QApplication.clipboard().setText(code)
            self._live.said.emit(f"Copied as {name}: it gives the numbers on screen.")

        self._live.with_answer("Writing the code", lambda answer, _: write(answer, origin), place)

    def _add(
        self,
        menu: QMenu,
        text: str,
        act: Callable[[], object],
        keys: QKeySequence.StandardKey | str | None = None,
        when: Callable[[], object] | None = None,
    ) -> QAction:
        action = QAction(text, self)
        action.triggered.connect(lambda: enter_typing(self._window))
        action.triggered.connect(lambda: act())
        if keys is not None:
            action.setShortcut(QKeySequence(keys))
        if when is not None:
            self._conditions.append((action, when))
        menu.addAction(action)
        return action
