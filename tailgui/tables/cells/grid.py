"""The cells of a file or a sheet, held as offsets into one buffer and not as objects."""

import re
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from tailgui.tables.model import Bools, Bytes, Floats, Ints, counted, shortened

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
    uncomputed: dict[int, list[int]] = field(default_factory=dict)  # formulas' rows, by column
    counts_from_1904: bool = False  # whether the sheet's dates do

    @property
    def height(self) -> int:
        return len(self.counts)

    @property
    def width(self) -> int:
        return int(self.counts.max(initial=0))

    def formula_hint(self, column: int | None = None) -> str:
        """What to do about formulas that were saved without their values; "" if there are none."""
        rows = [r for at, found in self.uncomputed.items() if column in (at, None) for r in found]
        if not rows:
            return ""
        return (
            f"No value is saved for {counted(len(rows), 'formula')}, first in row {min(rows) + 1}; "
            "open the workbook in a spreadsheet program, let it calculate, and save it again."
        )

    def only(self, start: int, end: int) -> "Grid":
        """With the other rows empty, so that these keep their numbers."""
        counts, numbers = self.counts[:end].copy(), self.numbers
        counts[:start] = 0
        if numbers is not None:
            numbers = np.where(np.arange(len(numbers)) < self.first[start], np.nan, numbers)
        return replace(self, first=self.first[:end], counts=counts, numbers=numbers)

    def spans(self, column: int, rows: Ints | slice) -> tuple[Ints, Ints]:
        """Where the cells of ascending rows start, and their lengths: 0 where a row is short."""
        if not isinstance(rows, slice) and rows.size and rows[-1] - rows[0] + 1 == rows.size:
            rows = slice(rows[0], rows[-1] + 1)
        counts = self.counts[rows]
        if isinstance(rows, slice) and counts.size and column < counts.min() == counts.max():
            marks = self.marks[self.first[rows][0] + column :][: counts.size * int(counts[0]) + 1]
            starts = np.add(marks[:: counts[0]][: counts.size], 1, dtype=np.int64)
            return starts, np.subtract(marks[1 :: counts[0]][: counts.size], starts, dtype=np.int64)
        present = counts > column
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

    def packed(self, column: int, rows: Ints, wanted: Bools) -> Bytes:
        """The wanted cells without their quotes, and a zero byte after each of the rows."""
        buffer, parts = np.frombuffer(self.data, np.uint8), []
        for at in range(0, len(rows), BLOCK):
            starts, lengths = self.spans(column, rows[at : at + BLOCK])
            lengths *= wanted[at : at + BLOCK]
            is_quoted = self.separator is not None and _skip_quotes(buffer, starts, lengths)
            if (width := int(lengths.max()) + 1) > LONGEST_VALUE:
                spans = zip(starts.tolist(), (starts + lengths).tolist(), strict=True)
                part = b"\0".join([self.data[start:end] for start, end in spans]) + b"\0"
            else:
                cells = sliding_window_view(buffer, width)[starts]
                cells[np.arange(len(cells)), lengths] = 0
                if lengths.min() + 1 < width:
                    cells = cells[np.tri(width, dtype=bool).take(lengths, axis=0)]
                part = cells.tobytes()
            parts.append(part.replace(b'""', b'"') if is_quoted and b'"' in part else part)
        return np.frombuffer(b"".join(parts), np.uint8)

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


def _skip_quotes(buffer: Bytes, starts: Ints, lengths: Ints) -> bool:
    """Narrow the spans of quoted cells to what the quotes enclose; whether there were any."""
    while (padded := (buffer.take(starts) == ord(" ")) & (lengths > 0)).any():
        starts += padded
        lengths -= padded
    if not (quoted := buffer.take(starts) == ord('"')).any():
        return False
    while (padded := (buffer.take(starts + lengths - 1) == ord(" ")) & (lengths > 0)).any():
        lengths -= padded
    quoted &= (lengths > 1) & (buffer.take(starts + lengths - 1) == ord('"'))
    starts += quoted
    lengths -= 2 * quoted
    return True


def with_ascii_digits(data: bytes) -> bytes:
    """Replace the full-width digits that East Asian keyboards type."""
    if data.isascii():
        return data
    return re.sub(rb"\xef\xbc([\x90-\x99])", lambda digit: bytes([digit[1][0] - 0x60]), data)
