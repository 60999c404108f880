"""A picture of a plot that zooms, shows values under the pointer, and has a handle for k.

Matplotlib draws on another thread. The handle is painted here, over the finished picture, so a
drag costs the same for a million values as for a hundred.
"""

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from tailgui.figures.picture import Frame, Picture, Range, Spot
from tailgui.qt.controls.theme import colours

_GRIP = 9  # pixels to either side of the handle's line
_CENTRE = Qt.AlignmentFlag.AlignCenter
_K_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_ZOOM_STEPS = {Qt.Key.Key_Plus: 0.7, Qt.Key.Key_Equal: 0.7, Qt.Key.Key_Minus: 1 / 0.7}


class PlotView(QWidget):
    zoomed = Signal()
    k_moved = Signal(int)
    k_released = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.picture: Picture | None = None
        self.zoom: dict[int, tuple[Range, Range]] = {}
        self.levels: tuple[int, int] | None = None  # how far the handle goes; None for no handle
        self.k: int | None = None
        self.k_value: float | None = None  # the estimate that is marked on the handle
        self.message = ""  # shown over the picture, which is then out of date
        self.spot: Spot | None = None
        self._image = QImage()
        self._gesture = ""  # "k", "box" or "pan"
        self._index, self._from, self._to = 0, QPointF(), QPointF()
        self._grip_offset = 0.0
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(200, 90)

    def display(self, picture: Picture | None, message: str = "") -> None:
        self.picture, self.message, self.spot = picture, message, None
        if picture is not None:
            height, width, _ = picture.pixels.shape
            layout = QImage.Format.Format_RGBA8888
            image = QImage(picture.pixels.data, width, height, layout)
            self._image = image.convertToFormat(QImage.Format.Format_RGB32)
            self._image.setDevicePixelRatio(picture.ratio)
        self.update()

    def frames(self) -> list[Frame]:
        """As they are on screen: a zoom takes effect before its sharp picture arrives."""
        drawn = self.picture.frames if self.picture else ()
        return [f.showing(*self.zoom[i]) if i in self.zoom else f for i, f in enumerate(drawn)]

    def handle_x(self) -> float | None:
        if self.levels is None or self.k is None or not (frames := self.frames()):
            return None
        scale = frames[0].x
        return min(max(float(scale.pixel(self.k)), scale.start), scale.stop)

    def reset_zoom(self) -> None:
        if self.zoom:
            self.zoom = {}
            self.zoomed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = colours(self)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if self.picture is not None:
                painter.drawImage(0, 0, self._image)
                for drawn, shown in zip(self.picture.frames, self.frames(), strict=True):
                    if (drawn.x, drawn.y) != (shown.x, shown.y):
                        self._paint_stretched(painter, drawn, shown)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if (x := self.handle_x()) is not None:
                self._paint_handle(painter, x)
            if self._gesture == "box":
                painter.setPen(QPen(QColor(theme.accent), 1, Qt.PenStyle.DashLine))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(QRectF(self._from, self._to))
            elif self.spot is not None:
                self._paint_spot(painter, self.spot)
            if self.message:
                veil = QColor(theme.paper)
                veil.setAlpha(215)
                painter.fillRect(self.rect(), veil)
                painter.setPen(QColor(theme.muted))
                area = self.rect().adjusted(24, 0, -24, 0)
                painter.drawText(area, _CENTRE | Qt.TextFlag.TextWordWrap, self.message)

    def _paint_stretched(self, painter: QPainter, drawn: Frame, shown: Frame) -> None:
        def corner(x: float, y: float) -> QPointF:
            return QPointF(shown.x.pixel(x), shown.y.pixel(y))

        area, ratio = _area(drawn), self._image.devicePixelRatio()
        target = QRectF(corner(drawn.x.low, drawn.y.high), corner(drawn.x.high, drawn.y.low))
        painter.save()
        painter.setClipRect(area)
        painter.fillRect(area, QColor(colours(self).paper))
        painter.drawImage(target, self._image, QRectF(area.topLeft() * ratio, area.size() * ratio))
        painter.restore()

    def _paint_handle(self, painter: QPainter, x: float) -> None:
        theme, frame, knob = colours(self), self.frames()[0], self._knob(x)
        inside = frame.x.low <= (self.k or 0) <= frame.x.high
        painter.setPen(QPen(QColor(theme.ink), 2 if self.hasFocus() else 1.3))
        painter.setBrush(QColor(theme.paper))
        if inside:
            painter.drawLine(QPointF(x, frame.y.stop), QPointF(x, frame.y.start))
            if self.k_value is not None and frame.y.low <= self.k_value <= frame.y.high:
                painter.drawEllipse(QPointF(x, frame.y.pixel(self.k_value)), 4.0, 4.0)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.ink if inside else theme.muted))
        painter.drawRoundedRect(knob, knob.height() / 2, knob.height() / 2)
        painter.setPen(QColor(theme.paper))
        painter.drawText(knob, _CENTRE, self._knob_text())

    def _knob_text(self) -> str:
        return f"‹  k = {self.k:,}  ›"

    def _knob(self, x: float) -> QRectF:
        metrics = self.fontMetrics()
        width = metrics.horizontalAdvance(self._knob_text()) + 16
        frame = self.frames()[0]
        left = min(max(x - width / 2, frame.x.start - 4), self.width() - width)
        return QRectF(left, frame.y.stop + 2, width, metrics.height() + 6)

    def _paint_spot(self, painter: QPainter, spot: Spot) -> None:
        theme = colours(self)
        size = self.fontMetrics().size(0, spot.text)
        width, height = size.width() + 14, size.height() + 10
        left = spot.x + 12 if spot.x + 12 + width < self.width() else spot.x - 12 - width
        box = QRectF(max(left, 0), max(spot.y - height - 8, 0), width, height)
        painter.setPen(QPen(QColor(theme.ink), 1.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawEllipse(QPointF(spot.x, spot.y), 4.0, 4.0)
        painter.setPen(QColor(theme.muted))
        painter.setBrush(QColor(theme.paper))
        painter.drawRoundedRect(box, 4, 4)
        painter.setPen(QColor(theme.ink))
        painter.drawText(box.adjusted(7, 5, 0, 0), spot.text)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, pressed = event.position(), event.button()
        if self._gesture or pressed == Qt.MouseButton.RightButton:
            return
        self._from = self._to = at
        if pressed == Qt.MouseButton.LeftButton and self._on_handle(at):
            self._gesture, self._grip_offset = "k", at.x() - (self.handle_x() or 0)
        elif (index := self._frame_at(at)) is not None:
            shifted = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            panning = shifted or pressed == Qt.MouseButton.MiddleButton
            self._gesture, self._index = "pan" if panning else "box", index

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, frames = event.position(), self.frames()
        step, self._to, self.spot = at - self._to, at, None
        if self._gesture == "k" and frames:
            scale = frames[0].x
            x = min(max(at.x() - self._grip_offset, scale.start), scale.stop)
            if step.x():
                self._move_k(round(scale.value(x)))
        elif self._gesture == "pan" and self._index < len(frames):
            self._show_area(self._index, _area(frames[self._index]).translated(-step))
        elif not self._gesture:
            on_handle, shapes = self._on_handle(at), Qt.CursorShape
            self.setCursor(shapes.SizeHorCursor if on_handle else shapes.ArrowCursor)
            if not on_handle and (index := self._frame_at(at)) is not None:
                self.spot = frames[index].nearest(at.x(), at.y())
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, ""
        box = QRectF(self._from, event.position()).normalized()
        if gesture == "k":
            self.k_released.emit()
        elif gesture == "box" and min(box.width(), box.height()) > 6:
            self._show_area(self._index, box)
        self.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        """After a dialog or a shortcut has taken over, the button's release never arrives."""
        gesture, self._gesture = self._gesture, ""
        if gesture == "k":
            self.k_released.emit()
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._on_handle(event.position()):
            self.mousePressEvent(event)
        else:
            self.reset_zoom()

    def leaveEvent(self, event: object) -> None:
        self.spot = None
        self.update()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if (index := self._frame_at(event.position())) is not None and event.angleDelta().y():
            self._zoom_about(index, event.position(), 0.8 ** (event.angleDelta().y() / 120))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _K_STEPS and self.handle_x() is not None and self.k is not None:
            fast = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self._move_k(self.k + _K_STEPS[key] * (max(self.k // 10, 1) if fast else 1))
            self.k_released.emit()
        elif key in _ZOOM_STEPS:
            for index, frame in enumerate(self.frames()):
                self._zoom_about(index, _area(frame).center(), _ZOOM_STEPS[key])
        elif key in (Qt.Key.Key_0, Qt.Key.Key_Home):
            self.reset_zoom()
        else:
            super().keyPressEvent(event)

    def _move_k(self, k: int) -> None:
        if self.levels is not None and (k := min(max(k, self.levels[0]), self.levels[1])) != self.k:
            self.k, self.k_value = k, None
            self.k_moved.emit(k)
            self.update()

    def _on_handle(self, at: QPointF) -> bool:
        if (x := self.handle_x()) is None:
            return False
        scale = self.frames()[0].y
        on_line = abs(at.x() - x) <= _GRIP and scale.stop <= at.y() <= scale.start
        return on_line or self._knob(x).contains(at)

    def _frame_at(self, at: QPointF) -> int | None:
        return next((i for i, f in enumerate(self.frames()) if f.contains(at.x(), at.y())), None)

    def _zoom_about(self, index: int, centre: QPointF, factor: float) -> None:
        area = _area(self.frames()[index])
        corner = centre + (area.topLeft() - centre) * factor
        self._show_area(index, QRectF(corner, area.size() * factor))

    def _show_area(self, index: int, area: QRectF) -> None:
        if index < len(frames := self.frames()):
            frame = frames[index]
            x = frame.x.between(area.left(), area.right())
            y = frame.y.between(area.top(), area.bottom())
            # Rows keep their places, since their names stand beside the first panel only.
            self.zoom[index] = (x, (frame.y.low, frame.y.high) if frame.names_rows else y)
            self.spot = None
            self.zoomed.emit()
            self.update()


def _area(frame: Frame) -> QRectF:
    return QRectF(QPointF(frame.x.start, frame.y.stop), QPointF(frame.x.stop, frame.y.start))
