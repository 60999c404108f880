"""Small parts that give every view the same look. Text given to them is never read as markup."""

from collections.abc import Callable
from html import escape
from typing import TypeVar, cast

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

W = TypeVar("W", bound=QWidget)
# A widget, a nested layout, either with its share of the room, or None for empty room.
Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None

GAP = 8
_FONTS = {"title": 2.2, "figure": 2.3, "heading": 1.3, "strong": 1.0, "section": 0.9}


def tooltip(text: str) -> str:
    """As markup, which Qt wraps and in which a user's text stays text."""
    return f"<qt>{escape(text)}</qt>" if text else ""


def described(widget: W, name: str, explanation: str = "") -> W:
    widget.setAccessibleName(name)
    widget.setAccessibleDescription(explanation)
    widget.setToolTip(tooltip(explanation))
    return widget


def label(text: str = "", role: str = "", *, wrap: bool = False, tip: str = "") -> QLabel:
    made = QLabel()
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setText(text)
    made.setProperty("role", role)
    made.setWordWrap(wrap)
    made.setToolTip(tooltip(tip))
    if wrap:
        # One long word, such as a file's name, must not widen the window.
        made.setMinimumWidth(40)
    if role in _FONTS:
        font = made.font()
        font.setPointSizeF(font.pointSizeF() * _FONTS[role])
        font.setWeight(QFont.Weight.DemiBold)
        made.setFont(font)
    return made


def tell(target: QLabel, text: str) -> None:
    """Show a label only while it has something to say."""
    target.setText(text)
    target.setVisible(bool(text))


def button(text: str, action: Callable[[], object], tip: str, role: str = "") -> QPushButton:
    made = described(QPushButton(text), text.replace("&", "").removesuffix("…"), tip)
    made.setProperty("role", role)
    made.setAutoDefault(True)  # so that Enter presses it while it has the focus

    def press() -> None:
        enter_typing(made)
        action()

    made.clicked.connect(press)
    if role:
        made.setCursor(Qt.CursorShape.PointingHandCursor)
    if role == "link":
        made.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
    return made


def tile(
    title: str, lines: list[QLabel], height: float, action: Callable[[], object]
) -> QPushButton:
    """A large button with a title and some words. `height` is in lines of text."""
    made = button("", action, lines[0].text(), "tile")
    made.setAccessibleName(title)
    parts = [label(title, "strong", wrap=True), *lines]
    for part in parts:
        part.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
    made.setLayout(column(*parts[:2], None, *parts[2:], gap=3, margin=10))
    made.setMinimumHeight(round(height * made.fontMetrics().height()) + 28)
    return made


def enter_typing(near: QWidget) -> None:
    """Shortcuts, and on some systems buttons, take no focus from a field that holds typing."""
    if commit := getattr(near.window().focusWidget(), "commit", None):
        commit()


def row(*parts: Part, gap: int = GAP, margin: int = 0) -> QBoxLayout:
    return _filled(QHBoxLayout(), parts, gap, margin)


def column(*parts: Part, gap: int = GAP, margin: int = 0) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, gap, margin)


def holder(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made


class Card(QFrame):
    def __init__(self, layout: QLayout | None = None, role: str = "card") -> None:
        super().__init__()
        self.setProperty("role", role)
        if layout is not None:
            self.setLayout(layout)


class Fold(QWidget):
    """Expert controls that stay out of the way until their title is clicked."""

    def __init__(self, title: str, contents: QWidget) -> None:
        super().__init__()
        self._title, self._contents = title, contents
        self._toggle = button(title, self._flip, "Show or hide this part.", "link")
        self.setLayout(column(self._toggle, contents, gap=2))
        self.unfold(False)

    def unfold(self, shown: bool = True) -> None:
        self._contents.setVisible(shown)
        self._toggle.setText(f"{'▾' if shown else '▸'} {self._title}")

    def _flip(self) -> None:
        self.unfold(self._contents.isHidden())


def rule() -> QFrame:
    made = QFrame()
    made.setProperty("role", "rule")
    made.setFixedHeight(1)
    return made


class _FollowingFocus(QScrollArea):
    """Qt's own scrolls to a control only when the focus comes from inside it."""

    def __init__(self) -> None:
        super().__init__()
        cast(QApplication, QApplication.instance()).focusChanged.connect(self._reveal)

    def _reveal(self, _: QWidget | None, focus: QWidget | None) -> None:
        is_click = QApplication.mouseButtons() != Qt.MouseButton.NoButton
        if focus and not is_click and self.viewport().isAncestorOf(focus):
            self.ensureWidgetVisible(focus)


def scrolling(layout: QLayout) -> QScrollArea:
    area, contents = _FollowingFocus(), holder(layout)
    contents.setObjectName("contents")
    area.setWidget(contents)
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    return area


def sidebar(*parts: Part, width: int = 262) -> Card:
    card = Card(column(scrolling(column(*parts, None, margin=10)), margin=1))
    card.setFixedWidth(scaled(card, width))
    return card


def split(upper: QWidget, lower: QWidget, share: float, *, beside: bool = False) -> QSplitter:
    """One above the other, with a divider to drag. The upper starts with that share of the room."""
    way = Qt.Orientation.Horizontal if beside else Qt.Orientation.Vertical
    made = QSplitter(way, childrenCollapsible=False, handleWidth=GAP)
    made.addWidget(upper)
    made.addWidget(lower)
    made.setSizes([round(10_000 * share), round(10_000 * (1 - share))])
    return made


def tabs(name: str) -> QTabWidget:
    made = QTabWidget()
    made.setAccessibleName(name)
    made.tabBar().setAccessibleName(name)
    made.tabBar().setDrawBase(False)
    return made


def scaled(widget: QWidget, pixels: int) -> int:
    """A width that grows with the user's font."""
    return round(pixels * max(1.0, widget.fontMetrics().horizontalAdvance("0" * 10) / 80))


def clear(layout: QLayout) -> None:
    while (item := layout.takeAt(0)) is not None:
        if widget := item.widget():
            widget.hide()
            widget.deleteLater()


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], gap: int, margin: int) -> QBoxLayout:
    layout.setSpacing(gap)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout
