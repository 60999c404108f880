"""Monte Carlo studies, maps of asymptotic efficiency, and the theory's formulas."""

from tailgui.qt.controls.widgets import column, tabs
from tailgui.qt.panels.base import Panel
from tailgui.qt.research.maps import MapsPage
from tailgui.qt.research.study import StudyPage
from tailgui.qt.research.theory import TheoryPage
from tailgui.qt.state.live import LiveSession


class SimulationPanel(Panel):
    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.study, self.maps, self.theory = StudyPage(live), MapsPage(live), TheoryPage(live)
        self.tabs = tabs("Parts of the simulation")
        self.tabs.addTab(self.study, "Monte Carlo study")
        self.tabs.addTab(self.maps, "Efficiency maps")
        self.tabs.addTab(self.theory, "Theory")
        self.setLayout(column(self.tabs))
