"""A column while its role is being settled."""

import re
from dataclasses import dataclass, field

import numpy as np

from tailgui.tables.cells.shapes import MISSING, ShapedColumn
from tailgui.tables.model import Bools, Floats, Ints


@dataclass(eq=False)
class Field:
    name: str
    is_named: bool
    cells: ShapedColumn
    values: Floats
    kind: str
    problem: str
    notes: list[str]
    doubts: list[str] = field(default_factory=list)
    unit: str = ""
    mark: str | None = None  # the decimal mark; None if no cell depends on it
    lacks_mark: bool = False  # whether its decimal mark is unsettled
    is_time: bool = False  # a part of the dates, such as the month
    aliases: tuple[str, ...] = ()
    codes: dict[float, Ints] = field(default_factory=dict)  # each with its rows of the grid
    is_total: Bools | None = None  # for each value, whether it is proven to sum up others
    lookalikes: tuple[int, ...] = ()  # rows of the grid

    def drop(self, at: int | Ints, rows: int | Ints) -> None:
        """Make cells missing, given their positions in `values` and their rows of the grid."""
        self.values[at], self.cells.kinds[rows] = np.nan, MISSING

    @property
    def words(self) -> str:
        return words_of(self.name)

    @property
    def known(self) -> Floats:
        return self.values[np.isfinite(self.values)]

    def is_whole(self, low: float, high: float) -> bool:
        """Whether all the numbers are whole and within the bounds."""
        first = self.values[0]  # settles most columns without a pass over them
        if self.kind == "text" or (np.isfinite(first) and (first % 1 or not low <= first <= high)):
            return False
        known = self.known
        return bool(known.size and low <= known.min() <= known.max() <= high and are_whole(known))


def words_of(name: str) -> str:
    """The name as plain words: LossDate and loss_date are both "loss date"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[^\W_]+|#", spaced.lower()))


def are_whole(values: Floats) -> bool:
    return bool((values == np.rint(values)).all())
