"""The page for work: what is analysed on top, the answer on the left, the panels beside it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QApplication, QWidget

from tailgui.analysis.text import as_text
from tailgui.qt.answer_card import AnswerCard
from tailgui.qt.bench import Bench
from tailgui.qt.documents import Documents
from tailgui.qt.grid import Grid
from tailgui.qt.menus import TABS
from tailgui.qt.panels.base import Panel
from tailgui.qt.panels.compare import ComparePanel
from tailgui.qt.panels.data import DataPanel
from tailgui.qt.panels.diagnostics import DiagnosticsPanel
from tailgui.qt.panels.r_check import RCheckPanel
from tailgui.qt.panels.risk import RiskPanel
from tailgui.qt.panels.second_order import SecondOrderPanel
from tailgui.qt.panels.simulation import SimulationPanel
from tailgui.qt.panels.tail_index import TailIndexPanel
from tailgui.qt.plot_card import PlotCard
from tailgui.qt.selection import Selection
from tailgui.qt.widgets import Part, button, column, holder, label, row, scaled, tabs

_FIRST_TAB = "Tail index"
_LAB = "Simulation"


class Workspace(QWidget):
    def __init__(self, bench: Bench, documents: Documents) -> None:
        super().__init__()
        self._bench = bench
        self.card = AnswerCard(bench)
        self.selection = Selection(lambda name, value: bench.edit(name, **{name: value}))
        self._makers: tuple[Callable[[Bench], Panel], ...] = (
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
        bench.changed.connect(self._follow)

    def begin(self) -> None:
        """For work that was just opened."""
        has_data = self._bench.session.state.table is not None
        self._bar.setVisible(has_data)
        self.card.setVisible(has_data)
        self.card.forget()
        # Disabling a tab chooses its neighbour, which need not be built.
        with QSignalBlocker(self.tabs):
            for index, name in enumerate(TABS):
                self.tabs.setTabEnabled(index, has_data or name == _LAB)
        self.show_tab(_FIRST_TAB if has_data else _LAB)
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
            self._bench.with_answer("Copying", lambda answer, _: as_text(answer), self._place)

    def _build(self, index: int) -> None:
        if TABS[index] not in self.panels:
            panel = self.panels[TABS[index]] = self._makers[index](self._bench)
            self._slots[index].addWidget(panel)

    def _place(self, text: str) -> None:
        QApplication.clipboard().setText(text)
        self._bench.said.emit("Copied the answer.")

    def _follow(self) -> None:
        self.selection.display(self._bench.session.state.table, self._bench.settings)
