"""What a task adds to an Answer. Every output lays a Section out without knowing its subject."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tailcore import Estimate
from tailcore._api import Caution, readable

Cell = str | int | float | Estimate | None


class Listing(NamedTuple):
    """A table whose first column names the rows."""

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def texts(self) -> list[list[str]]:
        """For a page: an estimate shares its cell with its interval."""
        return [[cell_text(cell) for cell in row] for row in self.rows]

    def expanded(self) -> "Listing":
        """For a spreadsheet: a column of estimates becomes three of numbers."""
        header: list[str] = []
        rows: list[list[Cell]] = [[] for _ in self.rows]
        for at, name in enumerate(self.header):
            cells = [row[at] for row in self.rows]
            width = 3 if any(isinstance(cell, Estimate) for cell in cells) else 1
            header += [name, "Low", "High"][:width]
            for row, cell in zip(rows, cells, strict=True):
                row += numbers_of(cell)[:width]
        return Listing(header, rows)


class Call(NamedTuple):
    """A line of copied code. `python` and `r` may use x and fit, and have {} for the arguments.

    An argument under the name "" is given by position.
    """

    label: str
    python: str
    r: str
    arguments: Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Section:
    name: str
    title: str
    sentences: tuple[str, ...] = ()  # the result in plain words
    listings: tuple[Listing, ...] = ()
    json: Mapping[str, Any] = field(default_factory=dict)  # keys added to the Answer's
    warnings: tuple[Caution, ...] = ()
    notes: tuple[str, ...] = ()
    plots: tuple[str, ...] = ()  # names in `figures.PLOTS`
    calls: tuple[Call, ...] = ()
    result: Any = None  # the core's own, for the plots


def cell_text(cell: Cell) -> str:
    if isinstance(cell, int | float):
        return f"{cell:,}" if isinstance(cell, int) else readable(cell)
    return "" if cell is None else str(cell)


def numbers_of(cell: Cell) -> list[Cell]:
    """The value and its limits."""
    return [cell.value, cell.low, cell.high] if isinstance(cell, Estimate) else [cell, None, None]
