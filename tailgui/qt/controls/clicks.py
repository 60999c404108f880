"""A click that ends the typing in a field must still reach its button."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

# A button that is hidden or loses the focus while it is held gets no release.
_ENDS_OF_A_PRESS = (QEvent.Type.MouseButtonRelease, QEvent.Type.FocusOut, QEvent.Type.Hide)


def after_any_press(field: QWidget, enter: Callable[[], object]) -> None:
    """Enter the field's text now, or just before the button that took its focus is released.

    Entering it may move, replace or disable that button, which would lose the click.
    """
    pressed = QApplication.focusWidget()
    is_held = QApplication.mouseButtons() != Qt.MouseButton.NoButton
    if is_held and isinstance(pressed, QAbstractButton):
        pressed.installEventFilter(_Waiting(field, enter))
    else:
        enter()


class _Waiting(QObject):
    def __init__(self, field: QWidget, enter: Callable[[], object]) -> None:
        super().__init__(field)
        self._enter = enter

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _ENDS_OF_A_PRESS:
            watched.removeEventFilter(self)
            self.deleteLater()
            self._enter()
        return False
