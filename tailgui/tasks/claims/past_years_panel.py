"""The Past years tab: what each year would have cost, as a table and as a plot."""

from PySide6.QtGui import QResizeEvent

from tailcore._api import join
from tailgui.qt.controls.table_tabs import TableTabs
from tailgui.qt.controls.widgets import (
    Card,
    column,
    holder,
    label,
    row,
    scaled,
    tell,
)
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.session.answering import AnswerSoFar
from tailgui.text.styles import for_window

_NO_YEARS = "Add a layer on the Layers tab, to see what dated claims would have cost it each year."
_UNDATED = "Past years need claims with dates, from at least two years."
# The most of the width that the table of past years takes from its plot.
_TABLE_SHARE = 0.64


class PastYearsPanel(Panel):
    """The table lies beside its plot, since a row for each year needs the whole height."""

    def __init__(self, live: LiveSession) -> None:
        super().__init__(live)
        self.words = label(wrap=True)
        self.views = TableTabs("Years shown")
        self.views.currentChanged.connect(lambda _: self._follow_answer())
        self.table = GridCard(live, "Past years", self.views)
        self.plot = StandardPlot(live, "past_years")
        self._both = holder(row(self.table, (self.plot, 1)))
        lead = Card(column(self.words, margin=10))
        self.setLayout(column(lead, (self._both, 1000), None))

    def show_numbers(self, so_far: AnswerSoFar) -> None:
        section = so_far.answer.section("past_years") if so_far.answer else None
        lacking = _UNDATED if so_far.state.settings.layers else _NO_YEARS
        said = join(section.sentences) if section else so_far.problem or lacking
        tell(self.words, for_window(said))
        self._both.setVisible(section is not None)
        if section is None:
            return
        count = len(section.listings)
        self.views.offer(("As they were", "Scaled") if count > 1 else (), first=count - 1)
        listing = section.listings[max(self.views.currentIndex(), 0)]
        # The means close the last table.
        means = range(len(section.result[0].by_year), len(listing.rows))
        self.table.grid.display(listing, lambda at, _: "chosen" if at in means else "")
        self._fit_table()

    def show_plots(self, so_far: AnswerSoFar) -> None:
        if so_far.answer and so_far.answer.section("past_years"):
            self.plot.follow(so_far)
        else:
            self.plot.say("")

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_table()

    def _fit_table(self) -> None:
        needed = self.table.grid.horizontalHeader().length() + scaled(self, 30)
        width = min(needed, round(_TABLE_SHARE * self.width()))
        self.table.setFixedWidth(max(width, self.table.parts.minimumSize().width()))
