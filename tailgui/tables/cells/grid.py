"""The cells of a file or a sheet, held as offsets into one buffer and not as objects."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tailgui.tables.model import Floats, Ints, shortened

BLOCK = 1 << 16  # rows handled at a time: few enough to stay in the processor's cache
LONGEST_VALUE = 64  # bytes; a longer cell is text
PADDING = bytes(LONGEST_VALUE + 8)


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows are counted from 0 here. Cell i lies between `marks[i]` and `marks[i + 1]`."""

    data: bytes  # UTF-8, followed by PADDING
    marks: NDArray[np.int32]
    first: NDArray[np.int32]  # each row's first cell
    counts: NDArray[np.int32]  # cells in each row
    separator: str | None  # None for a sheet
    numbers: Floats | None = None  # for each cell of a sheet; NaN unless stored as a number

    @property
    def height(self) -> int:
        return len(self.counts)

    @property
    def width(self) -> int:
        return int(self.counts.max(initial=0))

    def spans(self, column: int, rows: Ints | slice) -> tuple[Ints, Ints]:
        """Where the column's cells start, and their lengths: 0 in rows that end before it."""
        present = self.counts[rows] > column
        cells = (self.first[rows] + column * present).astype(np.int64)
        starts = self.marks[cells].astype(np.int64) + 1
        return starts, (self.marks[cells + 1] - starts) * present

    def stored_numbers(self, column: int, rows: Ints | slice) -> Floats | None:
        return None if self.numbers is None else self.numbers[self.first[rows] + column]

    def texts(self, column: int, rows: Ints) -> list[str]:
        starts, lengths = self.spans(column, rows)
        texts = [
            self.unquoted(self.data[start:end])
            for start, end in zip(starts.tolist(), (starts + lengths).tolist(), strict=True)
        ]
        if (numbers := self.stored_numbers(column, rows)) is not None:
            for position in np.flatnonzero(~np.isnan(numbers)).tolist():
                texts[position] = f"{numbers[position]:.15g}"
        return texts

    def text(self, row: int, column: int) -> str:
        if column >= self.counts[row]:
            return ""
        cell = int(self.first[row]) + column
        if self.numbers is not None and not np.isnan(self.numbers[cell]):
            return f"{self.numbers[cell]:.15g}"
        return self.unquoted(self.data[self.marks[cell] + 1 : self.marks[cell + 1]])

    def row(self, row: int) -> list[str]:
        return [self.text(row, column) for column in range(self.counts[row])]

    def row_text(self, row: int) -> str:
        gap = " " if self.separator == " " else " | "
        return shortened(gap.join(filter(None, self.row(row))), 120)

    def unquoted(self, cell: bytes) -> str:
        text = cell.decode("utf-8", "replace").strip()
        if self.separator is not None and len(text) > 1 and text[0] == text[-1] == '"':
            return text[1:-1].replace('""', '"').strip()
        return text


def with_ascii_digits(data: bytes) -> bytes:
    """Replace the full-width digits that East Asian keyboards type."""
    if data.isascii():
        return data
    return re.sub(rb"\xef\xbc([\x90-\x99])", lambda digit: bytes([digit[1][0] - 0x60]), data)
