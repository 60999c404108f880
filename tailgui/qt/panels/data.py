"""The table, the series and a summary."""

from collections.abc import Sequence

from tailcore import diagnostics
from tailcore._api import is_truncated
from tailgui.qt.controls.widgets import (
    button,
    column,
    holder,
    label,
    row,
    rule,
    scaled,
    sidebar,
    split,
)
from tailgui.qt.documents import Documents
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.qt.views.live_form import LiveForm
from tailgui.qt.views.rows import LeftOutCard, TableCard
from tailgui.selection import Data
from tailgui.selection.origin import data_credit
from tailgui.selection.unused import Omission, reader_omissions
from tailgui.session.answering import AnswerSoFar
from tailgui.settings.rows import RowChoices
from tailgui.tables import Table
from tailgui.text.listing import Cell, Listing
from tailgui.text.rows import RowsAsUsed, rows_as_used
from tailgui.text.styles import for_window
from tailgui.text.wording import observed

_TRUNCATED = (
    "The values were recorded from thresholds that differ. The fit allows for those that went "
    "unrecorded; the plot and the summary here show only the recorded ones."
)


class DataPanel(Panel):
    def __init__(self, live: LiveSession, documents: Documents) -> None:
        super().__init__(live)
        self._documents = documents
        self._selected: tuple[Table | None, Data | None] = (None, None)
        self.plot = StandardPlot(live, "series", brief=True)
        self._revise = button(
            "Import settings…", documents.revise, "Change how the file is read.", "link"
        )
        self.table = TableCard(live, "Table", self._revise)
        self.summary = GridCard(live, "Summary")
        self.summary.grid.horizontalHeader().setStretchLastSection(True)
        self.summary.grid.horizontalHeader().hide()
        self.summary.setMinimumWidth(scaled(self, 275))  # or its numbers would be hidden
        self.left_out = LeftOutCard(live)
        self.notes = label(role="muted", wrap=True)
        rows = LiveForm(live, RowChoices)
        side = sidebar(
            label("ROWS", "section"), rows, rule(), label("NOTES", "section"), self.notes
        )
        beside = split(self.table, self.summary, 0.66, beside=True)
        below = holder(column((beside, 1), self.left_out))
        self.setLayout(row((split(self.plot, below, 0.36), 1), side))

    def show_plots(self, so_far: AnswerSoFar) -> None:
        self.plot.follow(so_far)
        table, data = so_far.state.table, so_far.data
        self._revise.setVisible(bool(self._documents.source))
        if table is None or (table, data) == self._selected:
            return
        is_other_table, self._selected = table is not self._selected[0], (table, data)
        self._show_summary(Listing(), table.notes)
        if data is None or is_other_table:
            self.table.display_as_read(table, None)
            self.left_out.display(reader_omissions(table))
        if data is None:
            self.live.jobs.drop(self)
            return
        self.live.jobs.start(
            self,
            "Summing up",
            lambda _: (rows_as_used(data), data.left_out[0], *_summed_up(data)),
            lambda found: self._show_data(*found),
            self.notes.setText,
        )

    def _show_data(
        self, used: RowsAsUsed, left_out: list[Omission], summary: Listing, notes: list[str]
    ) -> None:
        self.table.display_as_used(used)
        self.left_out.display(left_out)
        self._show_summary(summary, notes)

    def _show_summary(self, summary: Listing, notes: Sequence[str]) -> None:
        self.summary.grid.display(summary)
        self.notes.setText("\n\n".join(map(for_window, notes)))


def _summed_up(data: Data) -> tuple[Listing, list[str]]:
    rows: list[list[Cell]] = [
        [name.capitalize(), value] for name, value in diagnostics.summary(data.sample).items()
    ]
    notes = [f"The summary and the fit are of the {data.description}.", *data.notes]
    if is_truncated(data.sample):
        notes.insert(1, _TRUNCATED)
    if credit := data_credit(data.table):
        notes.append(f"Data: {credit}.")
    return Listing(("Statistic", "Value"), rows, float_text=observed), notes
