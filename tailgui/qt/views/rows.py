"""A file's rows: the table as it is used, and the list of those left out."""

from collections.abc import Sequence

from tailgui.qt.state.live import LiveSession
from tailgui.qt.views.grid import GridCard
from tailgui.selection.unused import Omission
from tailgui.tables import Table
from tailgui.text.listing import listing_of
from tailgui.text.rows import RowsAsUsed, left_out_listing

_MOST_LINES = 4


class TableCard(GridCard):
    """Under the file's own row numbers."""

    def display_as_read(self, table: Table, column: str | None) -> None:
        listing = listing_of(table)
        self.grid.display(
            listing,
            lambda _, at: "chosen" if listing.header[at] == column else "",
            row_numbers=table.rows,
        )

    def display_as_used(self, used: RowsAsUsed) -> None:
        listing, last = used.listing, used.listing.width - 1

        def mark(row: int, at: int) -> str:
            if used.reasons[row]:
                return "muted" if at == last else "struck"
            return "chosen" if at == used.analysed else ""

        self.grid.display(listing, mark, row_numbers=used.numbers, remarks=used.reasons)
        # The first rows, which give the widths, may all be in use.
        self.grid.widen(last, used.every_reason)


class LeftOutCard(GridCard):
    """Hidden if no row is left out."""

    def __init__(self, live: LiveSession) -> None:
        super().__init__(live, "Rows left out")
        self.grid.horizontalHeader().setStretchLastSection(True)

    def display(self, lines: Sequence[Omission]) -> None:
        self.grid.display(left_out_listing(lines))
        self.grid.fit_rows(_MOST_LINES)
        self.title.setText(f"Rows left out: {sum(each.size for each in lines):,}")
        self.setVisible(bool(lines))
