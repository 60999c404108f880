"""Each row of a grid, judged against what most of each column holds."""

import re

import numpy as np
from numpy.typing import NDArray

from tailgui.tables.cells.grid import Grid
from tailgui.tables.cells.shapes import DATE, EMPTY, MISSING, NUMBER, TEXT, ShapedColumn

_CODE = re.compile(r"[A-Z]{0,4}[-/]?\d[\w/-]*")
_EDGE = 100  # rows


def column_kind(kinds: NDArray[np.uint8]) -> int:
    """The kind of most of the cells that hold something; EMPTY if none does."""
    numbers, dates, texts = (int(np.count_nonzero(kinds == kind)) for kind in (NUMBER, DATE, TEXT))
    if numbers + dates < max(texts, 1):
        return TEXT if texts else EMPTY
    # Serials may outnumber the cells that kept their date format.
    return DATE if 4 * dates > numbers else NUMBER


class Rows:
    """`used` are the well-filled columns, and `typed` those of numbers or dates."""

    def __init__(self, grid: Grid, columns: list[ShapedColumn], top: int) -> None:
        self.grid, self.columns = grid, columns
        self.is_blank = np.ones(grid.height, bool)
        has_cell = np.zeros(grid.height, bool)
        for column in columns:
            self.is_blank &= column.kinds == EMPTY
            has_cell |= (column.kinds == NUMBER) | (column.kinds == DATE)
        # Only rows with values vote, so that a long preamble cannot outvote a short table.
        has_cell[:top] = False
        votes = max(1, int(has_cell.sum()))
        kinds = [column_kind(column.kinds[has_cell]) for column in columns]
        shares = [np.count_nonzero(column.kinds[has_cell]) / votes for column in columns]
        self.used = [c for c, share in zip(columns, shares, strict=True) if share > 0.2] or columns
        typed = [
            (column, kind)
            for column, kind, share in zip(columns, kinds, shares, strict=True)
            if kind in (NUMBER, DATE) and share > 0.02
        ]
        self.typed = [column for column, _ in typed]

        self.has_value, self.has_text, self.has_date, has_gap = np.zeros((4, grid.height), bool)
        for column, kind in typed:
            self.has_value |= (column.kinds == NUMBER) | (column.kinds == kind)
            self.has_text |= column.kinds == TEXT
            has_gap |= column.kinds == MISSING
            if kind == DATE:
                self.has_date |= column.kinds == DATE
        self.is_data = self.has_value | (has_gap & ~self.has_text)
        is_blank = self.is_blank[self.is_blank.argmin() if grid.height else 0 :]
        self._has_few_gaps = 5 * np.count_nonzero(is_blank) < max(len(is_blank), 50)
        # Text where the date or the row number belongs makes a row a heading or a summary.
        if key := next((column for column, kind in typed if kind == DATE), None):
            is_time = np.array([shape.date is not None for shape in key.shapes]).take(key.ids)
            self.is_data = self.is_data & (self.has_date | (key.kinds != TEXT)) | is_time
        elif typed and (first := self.typed[0]) is self.used[0]:
            keyed = np.flatnonzero(self.is_data & (first.kinds == TEXT))
            self.is_data[keyed] = False
            for row in {*keyed[:_EDGE].tolist(), *keyed[-_EDGE:].tolist()}:
                self.is_data[row] = bool(_CODE.fullmatch(first.text(row)))

    def is_full(self, row: int) -> bool:
        return all(column.kinds[row] != EMPTY for column in self.typed[1:] or self.used)

    def is_comment(self, row: int) -> bool:
        """A line after a #, unlike #N/A or the ##### of a number too wide for its cell."""
        first = self.columns[0]
        if first.kinds[row] == TEXT:
            return bool(re.match(r"#+(\s|$|[^\W\d]+\b)", first.text(row)))
        return bool(re.fullmatch(r"#{20,}|#[^\W\d]{3,}", first.text(row)))

    def is_heading(self, row: int) -> bool:
        return bool(self.has_text[row] and not self.has_value[row]) and self.is_full(row)

    def follows_a_gap(self, row: int) -> bool:
        """After an empty row, with at most a title between, where empty rows are not the rule."""
        after_title = self.is_blank[row - 2] and not self.is_data[row - 1]
        return bool(self._has_few_gaps and (self.is_blank[row - 1] or after_title))

    def is_spoilt_data(self, row: int, header: int) -> bool:
        """Whether a row under a header is "about 1.5" or "pending" rather than more names."""
        for column in self.typed:
            text, name = column.text(row), column.text(header)
            is_remark = len(self.typed) == 1 and text.islower() and name[:1].isupper()
            if is_remark or re.search(r"\d[.,]\d", text):
                return True
        return False

    def filled_above(self, start: int) -> list[int]:
        """The three nearest rows above that hold something, the nearest first."""
        return [int(row) for row in np.flatnonzero(~self.is_blank[:start])[:-4:-1]]
