"""The one type of output table, which text, reports, CSV, the clipboard and the window lay out."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import partial
from typing import Any, NamedTuple, TypeVar

from tailcore import Estimate
from tailcore._api import readable
from tailgui.tables import Table

T = TypeVar("T")

_NUMBER = re.compile(r"[\d.,]+")


class Number(NamedTuple):
    """A number for a spreadsheet, with a text of its own for a page."""

    value: float
    text: str


Cell = str | int | float | Number | Estimate | date | None


class Lazy(Sequence[T]):
    """Items that are made when they are looked at, so that a table can have millions of rows.

    It takes no slices and no negative indices.
    """

    __slots__ = ("_item", "_length")

    def __init__(self, length: int, item: Callable[[int], T]) -> None:
        self._length, self._item = length, item

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: Any) -> Any:
        if not 0 <= index < self._length:
            raise IndexError(index)
        return self._item(index)


@dataclass(frozen=True)
class Listing:
    """A table. Without a header, each row is a name and its value.

    Attributes
    ----------
    widths : sequence of float
        Of the columns on a page, in proportion. By default they follow the texts.
    numeric : sequence of int, optional
        The columns that a report sets to the right. By default all but the first of a header's.
    title, note : str
        Words above and below the table.
    float_text : callable
        Writes a plain float for people to read.
    across : int
        How many of its rows a page or a terminal sets side by side, if it is long and narrow.
    """

    header: Sequence[str] = ()
    rows: Sequence[Sequence[Cell]] = ()
    widths: Sequence[float] = ()
    numeric: Sequence[int] | None = None
    title: str = ""
    note: str = ""
    float_text: Callable[[float], str] = readable
    across: int = 1

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.header or self.widths or (self.rows[0] if self.rows else ()))

    def is_numeric(self, column: int) -> bool:
        return column in (range(1, len(self.header)) if self.numeric is None else self.numeric)

    def text(self, cell: Cell) -> str:
        """A cell as people read it. A message keeps its parts, for the front end to write."""
        if isinstance(cell, str):
            return cell
        if isinstance(cell, Number):
            return cell.text
        if isinstance(cell, float):
            return self.float_text(cell)
        if isinstance(cell, int):
            return f"{cell:,}"
        return "" if cell is None else str(cell)

    def texts(self) -> list[list[str]]:
        """For a page or the window, where an estimate shares its cell with its interval."""
        return [[self.text(cell) for cell in row] for row in self.rows]

    def estimate_columns(self) -> list[int]:
        """Rows that are made on demand come from a file, and have no estimates."""
        rows = () if isinstance(self.rows, Lazy) else self.rows
        return sorted({at for row in rows for at, x in enumerate(row) if isinstance(x, Estimate)})

    def part(self, rows: range, columns: range) -> "Listing":
        cells = [[self.rows[row][at] for at in columns] for row in rows]
        return Listing([self.header[at] for at in columns], cells, float_text=self.float_text)

    def expanded(self) -> "Listing":
        """For a spreadsheet: a column of estimates becomes three of numbers.

        The limits follow their estimate, but never break into a scale such as the return periods.
        They bear its name wherever they could be taken for another's.
        """
        if not (wide := self.estimate_columns()):
            return self
        in_place: list[tuple[str, int, int]] = []  # a name, its column, and which of three cells
        last: list[tuple[str, int, int]] = []
        for at, name in enumerate(self.header):
            in_place.append((name, at, 0))
            if at in wide:
                is_on_a_scale = bool(_NUMBER.fullmatch(name))
                is_named = is_on_a_scale or len(wide) > 1
                low, high = (f"{name} (low)", f"{name} (high)") if is_named else ("Low", "High")
                (last if is_on_a_scale else in_place).extend([(low, at, 1), (high, at, 2)])
        columns = in_place + last
        rows = [[estimate_cells(row[at])[which] for _, at, which in columns] for row in self.rows]
        header = [name for name, _, _ in columns]
        return replace(self, header=header, rows=rows, widths=(), numeric=None)


def estimate_cells(cell: Cell) -> list[Cell]:
    """Three cells: the value, and its limits if it is an estimate."""
    return [cell.value, cell.low, cell.high] if isinstance(cell, Estimate) else [cell, None, None]


def listing_of(table: Table) -> Listing:
    """A table that was read from a file, with every digit of its numbers."""

    def cell(row: int, column: int) -> Cell:
        value = float(table.columns[column].values[row])
        return table.cell(row, column) if math.isnan(value) else value

    header = [column.name for column in table.columns]
    rows = Lazy(len(table.rows), lambda row: Lazy(len(header), partial(cell, row)))
    return Listing(header, rows, float_text="{:.15g}".format)
