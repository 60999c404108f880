"""A long, narrow table, folded to fit a page."""

from dataclasses import replace

from tailgui.text.listing import Cell, Listing

_MOST_LINES = 20


def folded(listing: Listing) -> Listing:
    """Its rows run down each of `across` columns. What does not fit is left to the workbook."""
    if listing.across == 1:
        return listing
    rows, note = listing.rows[: _MOST_LINES * listing.across], listing.note
    if len(rows) < len(listing.rows):
        note += (
            f" These are the first {len(rows)} of {len(listing.rows):,}; a workbook has them all."
        )
    lines, blank = -(-len(rows) // listing.across), [None] * listing.width
    starts = range(0, len(rows), lines)
    cells: list[list[Cell]] = [
        [cell for at in starts for cell in (rows[at + line] if at + line < len(rows) else blank)]
        for line in range(lines)
    ]
    header = [*listing.header] * len(starts)
    return replace(
        listing, header=header, rows=cells, note=note.strip(), numeric=range(len(header)), across=1
    )
