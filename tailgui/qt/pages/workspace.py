"""The page for work: what is analysed on top, the answer on the left, the panels beside it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QApplication, QWidget

from tailgui.analysis.text import as_text
from tailgui.qt.controls.selection import Selection
from tailgui.qt.controls.widgets import Part, button, column, holder, label, row, scaled, tabs
from tailgui.qt.documents import Documents
from tailgui.qt.panels import TABS
from tailgui.qt.panels.base import Panel
from tailgui.qt.panels.compare import ComparePanel
from tailgui.qt.panels.data import DataPanel
from tailgui.qt.panels.diagnostics import DiagnosticsPanel
from tailgui.qt.panels.r_check import RCheckPanel
from tailgui.qt.panels.risk import RiskPanel
from tailgui.qt.research.second_order import SecondOrderPanel
from tailgui.qt.research.simulation import SimulationPanel
from tailgui.qt.research.tail_index import TailIndexPanel
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.answer_card import AnswerCard
from tailgui.qt.views.grid import Grid
from tailgui.qt.views.plot_card import PlotCard

_FIRST_TAB = "Tail index"
_WITHOUT_DATA = "Simulation"


class Workspace(QWidget):
    def __init__(self, live: LiveSession, documents: Documents) -> None:
        super().__init__()
        self._live = live
        self.card = AnswerCard(live)
        self.selection = Selection(lambda name, value: live.edit(name, **{name: value}))
        self._makers: tuple[Callable[[LiveSession], Panel], ...] = (
            partial(DataPanel, documents=documents),
            TailIndexPanel,
            SecondOrderPanel,
            RiskPanel,
            DiagnosticsPanel,
            ComparePanel,
            SimulationPanel,
            RCheckPanel,
        )
        self.panels: dict[str, Panel] = {}  # each is built when its tab is first chosen
        self.tabs = tabs("Panels")
        self._slots = [column() for _ in TABS]
        for name, slot in zip(TABS, self._slots, strict=True):
            self.tabs.addTab(holder(slot), name)
        self.tabs.currentChanged.connect(self._build)
        choices: list[Part] = []
        for field in self.selection.fields:
            field.setMinimumWidth(scaled(self, 130))
            field.setMaximumWidth(scaled(self, 200))
            choices += [label(field.accessibleName(), "muted"), (field, 9)]
        self._bar = holder(
            row(
                button("Open…", documents.choose, "Open another table or project."),
                *choices,
                None,
                button("Save project", documents.save, "Keep the data and every setting."),
                button("Save report…", documents.save_report, "As PDF, HTML or xlsx.", "primary"),
            )
        )
        layout = column(self._bar, (row(self.card, (self.tabs, 1)), 1))
        layout.setContentsMargins(10, 8, 10, 0)
        self.setLayout(layout)
        live.changed.connect(self._follow)

    def begin(self) -> None:
        """For work that was just opened."""
        has_data = self._live.session.state.table is not None
        self._bar.setVisible(has_data)
        self.card.setVisible(has_data)
        self.card.forget()
        # Disabling a tab chooses its neighbour, which need not be built.
        with QSignalBlocker(self.tabs):
            for index, name in enumerate(TABS):
                self.tabs.setTabEnabled(index, has_data or name == _WITHOUT_DATA)
        self.show_tab(_FIRST_TAB if has_data else _WITHOUT_DATA)
        self._follow()

    def show_tab(self, name: str) -> None:
        self._build(index := TABS.index(name))
        self.tabs.setCurrentIndex(index)

    def copy(self) -> None:
        """The table or the plot that has the focus, and else the answer in words."""
        focus = self.window().focusWidget()
        if isinstance(focus, Grid):
            focus.copy()
        elif focus is not None and isinstance(card := focus.parentWidget(), PlotCard):
            card.copy()
        else:
            self._live.with_answer("Copying", lambda answer, _: as_text(answer), self._place)

    def _build(self, index: int) -> None:
        if TABS[index] not in self.panels:
            panel = self.panels[TABS[index]] = self._makers[index](self._live)
            self._slots[index].addWidget(panel)

    def _place(self, text: str) -> None:
        QApplication.clipboard().setText(text)
        self._live.said.emit("Copied the answer.")

    def _follow(self) -> None:
        self.selection.display(self._live.session.state.table, self._live.settings)
