"""A plot under its title: keeps its picture up to date, and saves it."""

from collections.abc import Callable, Hashable
from pathlib import Path

from matplotlib.figure import Figure
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtWidgets import QApplication, QMenu, QSizePolicy

from tailgui.figures import DARK, LIGHT, Theme, picture
from tailgui.figures.picture import Drawing, Picture
from tailgui.outputs.fonts import cover_every_character
from tailgui.qt.controls.dialogs import choose_destination
from tailgui.qt.controls.theme import is_dark
from tailgui.qt.controls.widgets import Card, Part, button, column, label, row
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.plot_view import PlotView
from tailgui.tables.model import Progress

Levels = Callable[[], tuple[int, int] | None]

_KINDS = {"png": "PNG picture", "svg": "SVG drawing", "pdf": "PDF document"}
_HOW = "Scroll or drag a box to zoom, Shift-drag to move, double-click to see all."
_REDRAW_ON = {
    QEvent.Type.Resize,
    QEvent.Type.Show,
    QEvent.Type.PaletteChange,
    QEvent.Type.DevicePixelRatioChange,
}
_SETTLE_MS = 40
_VEIL_MS = 700


class PlotCard(Card):
    def __init__(self, live: LiveSession, title: str, caption: str, *tools: Part) -> None:
        super().__init__()
        self._live = live
        self._drawing: Drawing | None = None
        self._levels: Levels | None = None
        self._axes: Hashable = None
        self._asked: object = None
        self.view = PlotView()
        self.view.setAccessibleName(title)
        self.view.setAccessibleDescription(f"{caption} {_HOW} Plus, minus and 0 zoom by key.")
        self.title = label(title, "strong", tip=f"{caption} {_HOW}")
        self.caption = label(caption, "muted", wrap=True)
        self.caption.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Minimum)
        self._reset = button("Reset zoom", self.view.reset_zoom, _HOW, "link")
        self._save = button("Save…", self.save, "Save the plot as PNG, SVG or PDF.", "link")
        self._save.setAccessibleName(f"Save the plot {title}")
        heading = row(self.title, None, *tools, self._reset, self._save)
        self.setLayout(column(heading, self.caption, (self.view, 1), gap=2, margin=8))
        self._reset.hide()
        self.caption.setVisible(bool(caption))
        self._soon = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._soon.timeout.connect(self._render)
        self._slow = QTimer(self, singleShot=True, interval=_VEIL_MS)
        self._slow.timeout.connect(lambda: self.view.display(self.view.picture, "Drawing…"))
        self.view.zoomed.connect(self._request)
        self.view.installEventFilter(self)

    @property
    def is_waiting(self) -> bool:
        return self._soon.isActive()

    def display(self, drawing: Drawing, axes: Hashable, levels: Levels | None = None) -> None:
        """A zoom lasts while `axes` stays the same. `levels` is asked on the drawing's thread."""
        if axes != self._axes:
            self._axes, self.view.zoom = axes, {}
            self.view.display(None)

        def in_any_script(figure: Figure, theme: Theme) -> None:
            drawing(figure, theme)
            cover_every_character(figure)

        self._drawing, self._levels = in_any_script, levels
        self._save.setEnabled(True)
        self._request()

    def say(self, message: str) -> None:
        """Show words in place of a plot."""
        self._drawing = self._asked = None
        self._live.jobs.drop(self)
        self._slow.stop()
        self._save.setEnabled(False)
        self.view.display(None, message)

    def save(self) -> None:
        drawing, size, zoom = self._drawing, self._size(), dict(self.view.zoom)
        if drawing is None:
            return

        def write(path: Path) -> None:
            self._live.jobs.write(
                "Saving the plot",
                lambda: picture.save(path, drawing, size, zoom),
                lambda _: self._live.said.emit(f"Saved {path}."),
                self._live.refused.emit,
            )

        name = self.title.text().lower().replace(" ", "-")
        choose_destination(self, self._live.preferences, "Save the plot", name, _KINDS, write)

    def copy(self) -> None:
        QApplication.clipboard().setPixmap(self.view.grab())
        self._live.said.emit("Copied the plot as a picture.")

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("&Save the plot…", self.save)
        menu.addAction("&Copy as a picture", self.copy)
        menu.addAction("&Reset the zoom", self.view.reset_zoom)
        menu.popup(event.globalPos())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _REDRAW_ON:
            self._request()
        return False

    def _size(self) -> tuple[int, int]:
        return self.view.width(), self.view.height()

    def _request(self) -> None:
        self._reset.setVisible(bool(self.view.zoom))
        self._soon.start()

    def _render(self) -> None:
        drawing, levels, axes = self._drawing, self._levels, self._axes
        theme = DARK if is_dark(self.window()) else LIGHT
        asked = (theme, self._size(), self.devicePixelRatioF(), dict(self.view.zoom))
        if drawing is None or not self.isVisible() or (drawing, asked) == self._asked:
            return
        self._asked = (drawing, asked)

        def done(result: tuple[Picture, tuple[int, int] | None]) -> None:
            if axes == self._axes:
                self._slow.stop()
                self.view.levels = result[1]
                self.view.display(result[0])

        def failed(problem: str) -> None:
            self._asked = None
            self._slow.stop()
            self.view.display(None, problem)

        def work(progress: Progress) -> tuple[Picture, tuple[int, int] | None]:
            figure = picture.drawn(drawing, *asked)
            progress(0.0)
            return picture.render(figure), levels() if levels else None

        self._slow.start()
        self._live.jobs.start(self, "Drawing", work, done, failed)
