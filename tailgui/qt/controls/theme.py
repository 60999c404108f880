"""Light and dark colours for the widgets."""

from dataclasses import asdict, dataclass
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QWidget

THEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}


@dataclass(frozen=True)
class Colours:
    window: str
    paper: str
    button: str
    ink: str
    muted: str
    line: str
    edge: str
    accent: str
    on_accent: str
    tint: str
    warning: str
    warning_edge: str
    danger: str
    good: str


_LIGHT = Colours(
    window="#f1f3f6",
    paper="#ffffff",
    button="#fafbfc",
    ink="#1c2430",
    muted="#5b6675",
    line="#d9dee5",
    edge="#a9b1bc",
    accent="#0b66a3",
    on_accent="#ffffff",
    tint="#e2eff9",
    warning="#fff6e3",
    warning_edge="#e69f00",
    danger="#b3261e",
    good="#00704f",
)
_DARK = Colours(
    window="#15191f",
    paper="#1e232b",
    button="#303845",
    ink="#e8ecf1",
    muted="#a3adbb",
    line="#3a4350",
    edge="#667284",
    accent="#56b4e9",
    on_accent="#0d1620",
    tint="#21394b",
    warning="#362f1f",
    warning_edge="#e69f00",
    danger="#ff9b93",
    good="#5fd6ae",
)
_SHEET = Template("""
QFrame[role="card"] { background: $paper; border: 1px solid $line; border-radius: 8px; }
QFrame[role="banner"] { background: $warning; border-bottom: 1px solid $warning_edge; }
QFrame[role="rule"] { background: $line; }
QScrollArea, QScrollArea > QWidget > QWidget#contents { background: transparent; }
QLabel[role="muted"], QLabel[role="section"] { color: $muted; }
QLabel[role="problem"] { color: $danger; }
QLabel[role="figure"] { color: $accent; }
QLabel[role]:disabled { color: $muted; }
QFrame[role="warning"] { background: $warning; border-left: 3px solid $warning_edge; }
QLabel[role="warning"] { padding: 6px 6px 6px 4px; }
QLabel[role="answer"] { background: $tint; border-radius: 4px; padding: 6px 3px; }
QPushButton[role="primary"] {
    background: $accent; color: $on_accent; border: 2px solid $accent; border-radius: 5px;
    padding: 4px 14px; font-weight: 600;
}
QPushButton[role="primary"]:hover, QPushButton[role="primary"]:focus { border-color: $ink; }
QPushButton[role="primary"]:disabled { background: $line; border-color: $line; color: $muted; }
QPushButton[role="link"] {
    color: $accent; border: 1px solid transparent; border-radius: 4px; padding: 2px 5px;
    text-align: left;
}
QPushButton[role="link"]:hover, QPushButton[role="link"]:focus { background: $tint; }
QPushButton[role="link"]:disabled { color: $muted; }
QPushButton[role="tile"] { background: $paper; border: 1px solid $line; border-radius: 8px; }
QPushButton[role="tile"]:hover, QPushButton[role="tile"]:focus { border: 2px solid $accent; }
QPushButton[role="tile"]:checked { background: $tint; border: 2px solid $accent; }
QPushButton[role="tile"]:checked:focus { border-color: $ink; }
QTabWidget::pane { border: none; margin-top: 6px; }
QSplitter::handle { background: transparent; }
QTabBar::tab {
    color: $muted; padding: 6px 12px; border: none; border-bottom: 2px solid $line;
}
QTabBar::tab:hover { color: $ink; }
QTabBar::tab:selected { color: $accent; border-bottom-color: $accent; }
QTabBar::tab:selected:focus { background: $tint; }
QTabBar::tab:disabled { color: $line; }
#tools > QTabBar::tab { border: none; border-radius: 5px; padding: 3px 10px; margin-right: 2px; }
#tools > QTabBar::tab:selected { background: $tint; }
#tools > QTabBar::tab:selected:focus { background: $accent; color: $on_accent; }
QTableView { border: none; }
QTableView::item { padding: 0 3px; }
Entry, QListWidget, QPlainTextEdit {
    background: $paper; border: 1px solid $edge; border-radius: 3px;
}
Entry { padding: 2px; placeholder-text-color: $muted; }
Entry:focus, QListWidget:focus, QPlainTextEdit:focus { border-color: $accent; }
Entry[refused="true"] { border-color: $danger; }
QComboBox Entry { border: none; background: transparent; padding: 0; }
QCheckBox::indicator:unchecked {
    background: $paper; border: 1px solid $edge; border-radius: 2px; width: 12px; height: 12px;
}
QHeaderView { background: $paper; }
QHeaderView::section, QTableCornerButton::section {
    background: $paper; color: $muted; border: none; padding: 2px 6px;
}
QHeaderView::section:horizontal { border-bottom: 1px solid $line; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 10px; }
QScrollBar:horizontal { height: 10px; }
QScrollBar::handle { background: $edge; border-radius: 3px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QAbstractScrollArea::corner { background: $paper; border: none; }
QScrollArea { border: 1px solid transparent; border-radius: 7px; }
QScrollArea:focus { border-color: $accent; }
QStatusBar::item { border: none; }
QToolTip { background: $paper; color: $ink; border: 1px solid $muted; padding: 4px; }
""")


def is_dark(widget: QWidget) -> bool:
    return widget.palette().color(QPalette.ColorRole.Window).lightness() < 128


def colours(widget: QWidget) -> Colours:
    return _DARK if is_dark(widget.window()) else _LIGHT


def apply_theme(window: QWidget, name: str) -> None:
    system_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    chosen = _DARK if name == "dark" or (name != "light" and system_dark) else _LIGHT
    palette, role = QPalette(QColor(chosen.button), QColor(chosen.window)), QPalette.ColorRole
    texts = (role.WindowText, role.Text, role.ButtonText)
    for roles, colour in (
        (texts, chosen.ink),
        ((role.Base,), chosen.paper),
        ((role.AlternateBase,), chosen.window),
        ((role.PlaceholderText,), chosen.muted),
        ((role.Highlight, role.Link, role.Accent), chosen.accent),
        ((role.HighlightedText,), chosen.on_accent),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faded = QColor(chosen.muted)
    faded.setAlpha(150)
    for each in (*texts, role.PlaceholderText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    # Widgets under a style sheet keep the palette that they had when it was set.
    window.setStyleSheet("")
    QApplication.setPalette(palette)
    window.setPalette(palette)
    window.setStyleSheet(_SHEET.substitute(asdict(chosen)))
