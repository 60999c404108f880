"""Work the window as a user does, finding each control by its accessible name."""

import time

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QSpinBox,
)

from tailgui.qt.app import configure
from tailgui.qt.state.preferences import Preferences
from tailgui.qt.views.grid import Grid
from tailgui.qt.views.plot_card import PlotCard
from tailgui.qt.window import MainWindow

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier
# What a 1280 × 720 screen leaves, beside a title bar and a task bar.
SMALL_SCREEN = (1280, 650)


class Driver:
    def __init__(self, folder, theme="light"):
        application = QApplication.instance() or QApplication([])
        application.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        configure(application)
        preferences = Preferences(folder)
        preferences.remember("theme", theme)
        self.window = MainWindow(preferences)
        self.live = self.window.live
        self.crashes = []
        self.live.jobs.crashed.connect(self.crashes.append)
        self.window.resize(*SMALL_SCREEN)
        self.window.show()
        self.window.activateWindow()
        QTest.qWaitForWindowActive(self.window, 1000)

    @property
    def card(self):
        return self.window.workspace.card

    def wait_until(self, condition, seconds=120):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "the window never got there"
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            time.sleep(0.001)  # QTest.qWait would keep the interpreter from the workers

    def settle(self):
        """Until everything is computed and drawn."""

        def idle():
            QApplication.processEvents()
            if self.live.jobs.active:
                return False
            return not any(plot.is_waiting for plot in self.window.findChildren(PlotCard))

        self.wait_until(idle)
        self.wait_until(idle)
        if self.crashes:
            raise self.crashes.pop()

    def find(self, kind, name):
        found = [
            each
            for each in self.window.findChildren(kind)
            if each.accessibleName() == name and each.isVisible()
        ]
        assert found, f"nothing on screen is named {name}"
        return found[0]

    def click(self, name, settle=True):
        control = self.find(QAbstractButton, name)
        assert control.isEnabled()
        QTest.mouseClick(control, LEFT, pos=QPoint(8, control.height() // 2))
        if settle:
            self.settle()

    def choose(self, name, text):
        box = self.find(QComboBox, name)
        if (index := box.findText(text)) < 0:
            index = box.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0, f"{name} does not offer {text}"
        box.setCurrentIndex(index)
        box.activated.emit(index)
        self.settle()

    def type(self, name, text, kind=QLineEdit, enter=True):
        field = self.find(kind, name)
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)
        if enter:
            QTest.keyClick(field, Qt.Key.Key_Return)
            self.settle()

    def set_k(self, k):
        self.tab("Tail index")
        self.type("k", str(k), QSpinBox)

    def menu(self, text):
        actions = self.window.findChildren(QAction)
        action = next(each for each in actions if each.text().replace("&", "").startswith(text))
        assert action.isEnabled(), f"{text} is disabled"
        action.trigger()
        self.settle()

    def tab(self, name):
        self.window.workspace.show_tab(name)
        self.settle()
        return self.window.workspace.panels[name]

    def dialog(self, kind=QMessageBox):
        return next((each for each in self.window.findChildren(kind) if each.isVisible()), None)

    def name_file(self, path):
        dialog = self.dialog(QFileDialog)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
        dialog.accept()
        self.settle()

    def answer(self, button):
        """Press a button of the message box, and return what the box said."""
        box = self.dialog()
        said = box.text()
        box.button(getattr(QMessageBox.StandardButton, button)).click()
        self.settle()
        return said

    def open(self, path):
        self.menu("Open…")
        self.name_file(path)

    def table(self, name):
        """The text on screen, row by row."""
        model = self.find(Grid, name).model()
        columns = range(model.columnCount())
        return [[model.index(r, c).data() for c in columns] for r in range(model.rowCount())]

    def mouse(self, view, kind, x, y, held=LEFT):
        """At fractions of a pixel, which QTest cannot reach."""
        at = QPointF(x, y)
        pressed = Qt.MouseButton.NoButton if kind == "Move" else LEFT
        kind = getattr(QEvent.Type, "MouseMove" if kind == "Move" else f"MouseButton{kind}")
        event = QMouseEvent(kind, at, view.mapToGlobal(at), pressed, held, PLAIN)
        QApplication.sendEvent(view, event)

    def drag_k(self, view, *levels):
        y, scale = view.height() / 2, view.frames()[0].x
        self.mouse(view, "Press", view.handle_x(), y)
        for k in levels:
            self.mouse(view, "Move", scale.pixel(k), y)
            QApplication.processEvents()
        self.mouse(view, "Release", scale.pixel(levels[-1]), y)
        self.settle()

    def quit(self):
        """Whatever is unsaved."""
        self.window._may_close = True
        self.window.close()
        self.live.jobs.wait()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
