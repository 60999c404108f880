"""The lab: Monte Carlo studies, maps of asymptotic efficiency, and the theory's formulas."""

from tailgui.qt.bench import Bench
from tailgui.qt.panels.base import Panel
from tailgui.qt.panels.maps import MapsPage
from tailgui.qt.panels.study import StudyPage
from tailgui.qt.panels.theory import TheoryPage
from tailgui.qt.widgets import column, tabs


class SimulationPanel(Panel):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench)
        self.study, self.maps, self.theory = StudyPage(bench), MapsPage(bench), TheoryPage(bench)
        self.tabs = tabs("Parts of the lab")
        self.tabs.addTab(self.study, "Monte Carlo study")
        self.tabs.addTab(self.maps, "Efficiency maps")
        self.tabs.addTab(self.theory, "Theory")
        self.setLayout(column(self.tabs))
