"""Tabs in a card's title, to choose among its tables."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QTabBar

from tailgui.qt.controls.widgets import (
    described,
)


class TableTabs(QTabBar):
    """Hidden while there is no choice."""

    def __init__(self, name: str) -> None:
        super().__init__()
        described(self, name)
        self.setDrawBase(False)
        self.setUsesScrollButtons(False)
        self.hide()

    @property
    def chosen(self) -> str:
        return self.tabText(self.currentIndex())

    def offer(self, names: Sequence[str], first: int = 0) -> None:
        """The choice stays if it is still offered, and is otherwise `first`."""
        if list(names) != [self.tabText(at) for at in range(self.count())]:
            chosen = self.chosen
            with QSignalBlocker(self):
                while self.count():
                    self.removeTab(0)
                for name in names:
                    self.addTab(name)
                self.setCurrentIndex(names.index(chosen) if chosen in names else first)
        self.setVisible(len(names) > 1)
