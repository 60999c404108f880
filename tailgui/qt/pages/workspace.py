"""The page for work: what is analysed on top, the answer on the left, the panels beside it."""

from collections.abc import Iterable, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QApplication, QBoxLayout, QWidget

from tailgui.outputs.text import as_text
from tailgui.qt.controls.fields import drop_typing
from tailgui.qt.controls.settings_form import field_for, settings_of
from tailgui.qt.controls.widgets import Part, button, column, holder, label, row, scaled, tabs
from tailgui.qt.documents import Documents
from tailgui.qt.panels.answer import ASKED, AnswerPanel
from tailgui.qt.panels.base import Panel, Tab
from tailgui.qt.panels.compare import ComparePanel
from tailgui.qt.panels.data import DataPanel
from tailgui.qt.panels.diagnostics import DiagnosticsPanel
from tailgui.qt.panels.r_check import RCheckPanel
from tailgui.qt.panels.report import ReportPanel
from tailgui.qt.panels.sections import section_tab
from tailgui.qt.research.maps import MapsPage
from tailgui.qt.research.quantiles import QuantilesPanel
from tailgui.qt.research.second_order import SecondOrderPanel
from tailgui.qt.research.study import StudyPage
from tailgui.qt.research.tail_index import TailIndexPanel
from tailgui.qt.research.theory import TheoryPage
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.answer_card import AnswerCard
from tailgui.qt.views.grid import Grid
from tailgui.qt.views.plot_card import PlotCard
from tailgui.session.importing import shown_choice
from tailgui.settings import Settings, declared
from tailgui.settings.general import MethodChoices, ReportChoices
from tailgui.settings.rows import RowChoices
from tailgui.tasks import TASKS, parts_of_tasks
from tailgui.text.styles import for_window

_IN_THE_BAR = ("task", "column", "returns", "tail")
_RESEARCH = "Research"
_WITHOUT_DATA = (
    Tab("Simulation", StudyPage),
    Tab("Efficiency maps", MapsPage),
    Tab("Theory", TheoryPage),
)
_TOOLS = (
    Tab("Tail index", TailIndexPanel, (MethodChoices,)),
    Tab("Value at Risk", QuantilesPanel),
    Tab("Second order", SecondOrderPanel),
    *_WITHOUT_DATA,
)


class _Tabs:
    """A row of tabs. Each panel is built when its tab is first chosen, and then kept."""

    def __init__(self, name: str, live: LiveSession, panels: dict[str, Panel]) -> None:
        self.widget = tabs(name)
        self.names: list[str] = []
        self._live, self._panels = live, panels
        self._slots: dict[str, tuple[Tab, QWidget, QBoxLayout]] = {}
        self.widget.currentChanged.connect(self._build)

    def offer(self, offered: Sequence[Tab]) -> bool:
        """Whether that changed anything."""
        if (names := [tab.name for tab in offered]) == self.names:
            return False
        current = self.widget.currentWidget()
        with QSignalBlocker(self.widget):
            for name in set(self.names) - set(names):
                self.widget.removeTab(self.widget.indexOf(self._slots[name][1]))
            for at, tab in enumerate(offered):
                if tab.name not in self._slots:
                    self._slots[tab.name] = tab, holder(layout := column()), layout
                if tab.name not in self.names:
                    self.widget.insertTab(at, self._slots[tab.name][1], tab.name.replace("&", "&&"))
            self.widget.setCurrentIndex(max(self.widget.indexOf(current), 0))
        self.names = names
        return True

    def rewind(self) -> None:
        with QSignalBlocker(self.widget):
            self.widget.setCurrentIndex(0)

    def show(self, name: str | None = None) -> None:
        index = self.widget.currentIndex() if name is None else self.names.index(name)
        self._build(index)
        self.widget.setCurrentIndex(index)

    def _build(self, index: int) -> None:
        tab, _, layout = self._slots[self.names[index]]
        if tab.name not in self._panels:
            self._panels[tab.name] = tab.make(self._live)
            layout.addWidget(self._panels[tab.name])


class Workspace(QWidget):
    tabs_changed = Signal(list, list)  # the names of the tabs, and of the researcher's tools

    def __init__(self, live: LiveSession, documents: Documents) -> None:
        super().__init__()
        self._live = live
        self._by: str | None = None
        self.panels: dict[str, Panel] = {}
        self._fields = {
            each.name: field_for(each, partial(live.choose, each.name))
            for each in settings_of(*_IN_THE_BAR)
        }
        choices: list[Part] = []
        for field in self._fields.values():
            field.widget.setMinimumWidth(scaled(self, 90))
            field.widget.setMaximumWidth(scaled(self, 190))
            choices += [label(field.widget.accessibleName(), "muted"), (field.widget, 30)]
        self._bar = holder(
            row(
                button("Open…", documents.choose, "Open another table or project."),
                *choices,
                None,
                button("Save project", documents.save, "Keep the data and every setting."),
                button("Save report…", documents.save_report, "As PDF, HTML or xlsx.", "primary"),
            )
        )
        self.card = AnswerCard(live)
        self._tabs = _Tabs("Panels", live, self.panels)
        self._tools = _Tabs("The researcher's tools", live, self.panels)
        self._tools.widget.setObjectName("tools")
        self._general = (
            Tab("Data", partial(DataPanel, documents=documents), (RowChoices,)),
            Tab("Diagnostics", DiagnosticsPanel),
            Tab("Compare", ComparePanel),
            Tab("Report", partial(ReportPanel, save=documents.save_report), (ReportChoices,)),
            Tab("R check", RCheckPanel),
        )
        of_tasks = (tab for panels in parts_of_tasks("panels") for tab in panels.TABS)
        others = _left_over([*self._general, *_TOOLS, *of_tasks])
        self._first = Tab("Answer", partial(AnswerPanel, others=others))
        self._last = Tab(_RESEARCH, self._research)
        layout = column(self._bar, (row(self.card, (self._tabs.widget, 1)), 1))
        layout.setContentsMargins(10, 8, 10, 0)
        self.setLayout(layout)
        live.changed.connect(self._follow)
        live.answered.connect(self._arrange)

    @property
    def tab_names(self) -> list[str]:
        return [name for name in self._tabs.names if name != _RESEARCH] + self._tools.names

    def begin(self) -> None:
        """For work that was just opened."""
        has_data = self._live.session.state.table is not None
        self._bar.setVisible(has_data)
        self.card.setVisible(has_data)
        self._tabs.widget.tabBar().setVisible(has_data)
        self.card.forget()
        drop_typing(self)
        self._follow()
        self._tools.rewind()
        self.show_tab("Compare" if self._by else self.tab_names[0])

    def show_tab(self, name: str) -> None:
        if name in self._tools.names:
            self._tools.show(name)
            name = _RESEARCH
        self._tabs.show(name)

    def copy(self) -> None:
        """The table or the plot that has the focus, and else the answer in words."""
        focus = self.window().focusWidget()
        if isinstance(focus, Grid):
            focus.copy()
        elif focus is not None and isinstance(card := focus.parentWidget(), PlotCard):
            card.copy()
        else:
            self._live.with_answer(
                "Copying", lambda answer, _: as_text(answer, render=for_window), self._place
            )

    def _research(self, live: LiveSession) -> Panel:
        panel = Panel(live)
        panel.setLayout(column(self._tools.widget))
        panel.appeared.connect(self._tools.show)
        return panel

    def _place(self, text: str) -> None:
        QApplication.clipboard().setText(text)
        self._live.said.emit("Copied the answer.")

    def _follow(self) -> None:
        if not self._live.drag:
            table = self._live.session.state.table
            for name, field in self._fields.items():
                field.display(shown_choice(self._live.settings, name), table)
            self._arrange()
            by, self._by = self._by, self._live.settings.by
            if self._by not in (by, None) and "Compare" in self._tabs.names:
                self.show_tab("Compare")

    def _arrange(self) -> None:
        """A Section that no panel of the task shows gets a tab of its own."""
        live = self._live
        of_task = TASKS[live.settings.task].member("panels", "TABS") or ()
        has_data, answer = live.session.state.table is not None, live.so_far.answer
        taken = {name for tab in of_task for name in tab.sections}
        own = [
            section_tab(each.title, (each.name,))
            for each in (answer.sections if answer else ())
            if each.name not in taken and (each.listings or each.plots)
        ]
        offered = [self._first, *of_task, *own, *self._general] if has_data else []
        changed = self._tools.offer(_TOOLS if has_data else _WITHOUT_DATA)
        if self._tabs.offer([*offered, self._last]) or changed:
            if self.isVisible():
                self._tabs.show()
            self.tabs_changed.emit(self._tabs.names, self._tools.names)


def _left_over(every_tab: Iterable[Tab]) -> list[str]:
    placed = {*_IN_THE_BAR, *ASKED, *declared(*(group for t in every_tab for group in t.groups))}
    return [name for name in declared(Settings) if name not in placed]
