"""What became of a file's rows, as tables for the window and the reports."""

import math
from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from tailgui.selection import Data
from tailgui.selection.unused import Omission
from tailgui.tables.model import Ints
from tailgui.text.listing import Cell, Lazy, Listing, Number, listing_of

LEFT_OUT = "Left out"


def left_out_listing(lines: Sequence[Omission]) -> Listing:
    """Without a column of contents if no line has any."""
    if any(each.text for each in lines):
        quoted = [(each.size, each.reason, each.text, each.rows) for each in lines]
        return Listing(["Count", "Reason", "Contents", "Rows"], quoted, (1, 3, 3, 3), numeric=(0,))
    plain = [(each.size, each.reason, each.rows) for each in lines]
    return Listing(["Count", "Reason", "Rows"], plain, (1, 4, 5), numeric=(0,))


class RowsAsUsed(NamedTuple):
    listing: Listing
    numbers: Ints  # of the rows in the file
    reasons: Sequence[str]  # for each row, why it was left out; "" if it is used
    every_reason: Sequence[str]
    analysed: int  # the column whose amounts are fitted


def rows_as_used(data: Data) -> RowsAsUsed:
    """The table, with any restated amounts beside those of the file, and the reasons last."""
    table, restated = data.with_kept_rows, data.series.restated
    plain, size = listing_of(table), len(table.rows)
    after = list(plain.header).index(data.series.name) + 1
    amounts = np.full((len(restated), size), np.nan)
    for column, each in zip(amounts, restated, strict=True):
        column[each.positions] = each.values
    names, which = [""], np.zeros(size, np.uint8)
    for unused in data.unused:
        which[unused.positions] = len(names)
        names.append(unused.reason)
    reasons = Lazy(size, lambda row: names[which[row]])
    header = [*plain.header[:after], *(each.heading for each in restated), *plain.header[after:]]
    header += [LEFT_OUT] if which.any() else []

    def cell(row: int, at: int) -> Cell:
        if after <= at < after + len(restated):
            amount = float(amounts[at - after, row])
            return None if math.isnan(amount) else Number(amount, _as_money(amount))
        own = at if at < after else at - len(restated)
        return plain.rows[row][own] if own < plain.width else reasons[row]

    rows = Lazy(size, lambda row: Lazy(len(header), partial(cell, row)))
    listing = Listing(header, rows, float_text=plain.float_text)
    return RowsAsUsed(listing, table.rows, reasons, names, after - 1 + len(restated))


def _as_money(amount: float) -> str:
    """Without separators, as the file's own amounts beside it are shown."""
    return f"{amount:.0f}" if abs(amount) >= 10_000 else f"{amount:.6g}"
