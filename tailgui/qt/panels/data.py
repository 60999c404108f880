"""The table, the series and a summary."""

from tailcore import diagnostics
from tailcore._api import is_truncated
from tailgui.qt.controls.widgets import button, label, row, rule, sidebar, split
from tailgui.qt.documents import Documents
from tailgui.qt.panels.base import Panel, StandardPlot
from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard, LeftOutCard
from tailgui.qt.views.live_form import LiveForm
from tailgui.selection import Data
from tailgui.selection.origin import data_credit
from tailgui.session.answering import AnswerSoFar
from tailgui.settings.rows import RowChoices
from tailgui.tables import Table
from tailgui.text.listing import Cell, Listing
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
        self.table = GridCard(live, "Table", self._revise)
        self.summary = GridCard(live, "Summary")
        self.summary.grid.horizontalHeader().setStretchLastSection(True)
        self.summary.grid.horizontalHeader().hide()
        self.left_out = LeftOutCard(live)
        self.notes = label(role="muted", wrap=True)
        rows = LiveForm(live, RowChoices)
        side = sidebar(
            label("ROWS", "section"), rows, rule(), label("NOTES", "section"), self.notes
        )
        beside = split(self.summary, self.left_out, 0.6)
        below = split(self.table, beside, 0.6, beside=True)
        self.setLayout(row((split(self.plot, below, 0.36), 1), side))

    def show_plots(self, so_far: AnswerSoFar) -> None:
        self.plot.follow(so_far)
        table, data = so_far.state.table, so_far.data
        self._revise.setVisible(bool(self._documents.source))
        if table is None or (table, data) == self._selected:
            return
        self._selected, name = (table, data), data.series.name if data else None
        self.table.grid.display_table(
            data.with_kept_rows if data else table,
            lambda _, at: "chosen" if table.columns[at].name == name else "",
        )
        self.left_out.display(table, data)
        self._show_summary((Listing(), list(table.notes)))
        if data is None:
            self.live.jobs.drop(self)
        else:
            self.live.jobs.start(
                self,
                "Summing up",
                lambda _: _summed_up(data),
                self._show_summary,
                self.notes.setText,
            )

    def _show_summary(self, result: tuple[Listing, list[str]]) -> None:
        self.summary.grid.display(result[0])
        self.notes.setText("\n\n".join(map(for_window, result[1])))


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
