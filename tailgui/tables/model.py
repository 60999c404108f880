"""What reading a file gives: plain data that a project file can store whole."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property
from typing import TypeVar
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from tailcore import InputError
from tailcore._api import Bools as Bools
from tailcore._api import Dates as Dates
from tailcore._api import Floats as Floats
from tailcore._api import Ints as Ints
from tailcore._api import Message
from tailcore._api import date_text as date_text

Bytes = NDArray[np.uint8]
Progress = Callable[[float], None]
T = TypeVar("T", bound=np.generic)

MAX_LEFT_OUT = 200
MAX_TEXTS = 20


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. None means: detect it."""

    sheet: str | None = None
    header_row: int | None = None  # 1-based row of the file; 0 for no header
    separator: str | None = None  # one character; " " for runs of blanks, "" for a single column
    decimal: str | None = None  # "." or ","
    encoding: str | None = None
    date_column: str | None = None  # "" for none
    date_order: str | None = None  # "dmy", "mdy" or "ymd"
    table: int | None = None  # from 1, in a file or a sheet that has several


class UnclearOptionError(InputError):
    """A file cannot be read until the user settles `option`, one of the ReadOptions."""

    def __init__(self, message: str, option: str = "") -> None:
        super().__init__(message)
        self.option = option


@dataclass(frozen=True)
class LeftOut:
    """A row of the file that is not in the data, and why."""

    row: int
    reason: str
    text: str


@dataclass(frozen=True, eq=False)
class MissingCode:
    """A number such as 999.9 that was taken to mean "missing", kept so that it can be put back."""

    value: float
    written: str
    at: Ints  # its positions in the column


@dataclass(frozen=True, eq=False)
class TotalCells:
    """The cells that arithmetic shows to sum up their column, kept so that they can be put back."""

    values: Floats
    at: Ints  # their positions in the column


@dataclass(frozen=True, eq=False)
class Column:
    """One column. A cell is a number, text (`is_text`) or else missing."""

    name: str
    values: Floats  # NaN where the cell is not a number
    is_text: Bools
    texts: tuple[str, ...]  # the first text cells, which are all that a version 1 project has
    kind: str = "number"  # or "text", "date", "label" (row numbers, years, identifiers)
    problem: str = ""  # why the column cannot be used as it was read
    notes: tuple[str, ...] = ()
    cells: Bytes | None = None  # UTF-8 with a 0 after each row; empty where `values` says it all
    unit: str = ""
    aliases: tuple[str, ...] = ()  # other names that select it
    codes: tuple[MissingCode, ...] = ()  # NaN in `values`
    doubts: tuple[str, ...] = ()  # readings that could be wrong
    is_time: bool = False  # whether it gives a part of the table's dates, such as the month
    totals: TotalCells | None = None  # NaN in `values`
    lookalikes: tuple[int, ...] = ()  # the file's rows that look like totals, but were kept

    @cached_property
    def cell_ends(self) -> Ints:
        return np.flatnonzero(self.cells == 0)

    @cached_property
    def with_codes(self) -> Floats:
        """The values with the codes for missing put back."""
        values = self.values.copy() if self.codes else self.values
        for code in self.codes:
            values[code.at] = code.value
        return values

    @cached_property
    def _text_positions(self) -> Ints:
        return np.flatnonzero(self.is_text)[: len(self.texts)].copy()

    @property
    def description(self) -> str:
        """What the column holds, as a clause."""
        name = f"'{shortened(self.name)}'"
        if self.kind == "text":
            sample = f"holds text such as '{shortened(self.texts[0], 30)}'" if self.texts else ""
            return f"{name} {sample or 'is empty'}"
        holds = {"number": "numbers", "date": "dates", "label": "row numbers or codes"}
        return f"{name} holds {holds[self.kind]}"

    def cell(self, index: int) -> str:
        """The cell as text for display: "" if missing, "…" for text that was not kept."""
        if self.cells is not None:
            start = self.cell_ends[index - 1] + 1 if index else 0
            if written := self.cells[start : self.cell_ends[index]].tobytes():
                return written.decode("utf-8", "replace").strip()
        if self.is_text[index]:
            nth = int(np.searchsorted(self._text_positions, index))
            return self.texts[nth] if nth < len(self.texts) else "…"
        value = self.with_codes[index]
        if self.totals is not None and np.isnan(value) and index in self.totals.at:
            value = self.totals.values[np.searchsorted(self.totals.at, index)]
        return "" if np.isnan(value) else f"{value:.15g}"


@dataclass(frozen=True, eq=False)
class SetAside:
    """The rows that the reader left out, read like the table's so that they can be put back."""

    rows: Ints  # of the file, from 1 and ascending
    columns: tuple[Column, ...]
    dates: Dates | None
    reasons: tuple[str, ...]
    notes: tuple[str, ...]  # for each reason, the table's note on it
    reason: Ints  # for each row, a position in `reasons`
    is_inside: Bools  # below the table's header, and above any other table
    may_be_data: Bools  # unlike a title, or a table that the user has passed over


@dataclass(frozen=True, eq=False)
class Table:
    """The data rows of a file, in the file's order."""

    source: str  # the file's name, without its folder
    sheets: tuple[str, ...]
    options: ReadOptions  # as detected; None where nothing in the file settles or needs it
    columns: tuple[Column, ...]
    rows: Ints  # the 1-based row of the file that each data row came from
    dates: Dates | None  # datetime64[s], NaT where a row has no date
    left_out: tuple[LeftOut, ...]  # the first MAX_LEFT_OUT
    notes: tuple[str, ...]
    left_out_count: int = 0
    date_problem: str = ""  # why the dates are unknown, although the file has some
    tables: tuple[str, ...] = ()  # the titles of the file's tables, if it has several
    doubts: tuple[str, ...] = ()  # readings that could be wrong
    unclear: tuple[str, ...] = ()  # the ReadOptions that the user must settle for some column
    set_aside: SetAside | None = None
    ordered_within_dates: bool = False  # as version 1 took the rows of one date to be

    @property
    def numeric_columns(self) -> tuple[str, ...]:
        """The names of the columns of measurements: no dates, years or row numbers."""
        return tuple(column.name for column in self.columns if column.kind == "number")

    def column(self, name: str | None = None) -> Column:
        """The column of that name, in any letter case; for None, the only numeric one."""
        if name is None:
            numeric = self.numeric_columns
            if not numeric:
                if problems := [c.problem for c in self.columns if c.kind == "text" and c.problem]:
                    raise InputError(problems[0])
                contents = ", ".join(column.description for column in self.columns[:6])
                raise InputError(
                    Message(
                        "{source} has no column of numbers to analyse ({contents}); check the "
                        "sheet, the separator and the header row, or name a column "
                        "({setting[column]}).",
                        source=self.source,
                        contents=contents,
                    )
                )
            if len(numeric) > 1:
                raise InputError(
                    Message(
                        "{source} has several numeric columns; choose one ({setting[column]}) of "
                        "{names}.",
                        source=self.source,
                        names=listed(numeric),
                    )
                )
            name = numeric[0]
        return self.columns[find_column(name, [(c.name, *c.aliases) for c in self.columns])]

    def cell(self, index: int, column: int) -> str:
        """A cell as text for display, with the date column's cells as they were understood."""
        shown = self.columns[column]
        is_dates = shown.name == self.options.date_column
        if self.dates is not None and is_dates and shown.is_text[index]:
            date = self.dates[index]
            if not np.isnat(date):
                return date_text(date)
        return shown.cell(index)


@dataclass(frozen=True)
class Preview:
    """The top of a file as it stands: `rows[0]` is row 1, and all rows are equally long."""

    rows: tuple[tuple[str, ...], ...]
    sheets: tuple[str, ...]
    options: ReadOptions  # with the sheet, encoding and separator that were used


def taken(array: NDArray[T], at: Ints) -> NDArray[T]:
    """The array at distinct positions; itself, and no copy, if those are all of it in order."""
    return array if len(at) == len(array) and (at[1:] > at[:-1]).all() else array[at]


def part_of(progress: Progress, low: float, high: float) -> Progress:
    """The progress of a step that takes the whole from `low` to `high`."""
    return lambda fraction: progress(low + (high - low) * fraction)


def shortened(text: str, most: int = 60) -> str:
    text = " ".join(text.split())
    return text if len(text) <= most else text[: most - 1] + "…"


def listed(names: Sequence[str], most: int = 50) -> str:
    shown = ", ".join(f"'{shortened(name)}'" for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most:,} more"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def named_rows(rows: Ints, most: int = 8) -> str:
    """Such as "rows 5, 62 and 70"."""
    *first, last = map(str, np.sort(rows)[:most].tolist())
    if len(rows) > most:
        return f"rows {', '.join(first)}, {last} and {len(rows) - most:,} more"
    return f"rows {', '.join(first)} and {last}" if first else f"row {last}"


def plain(text: str) -> str:
    """Without the letter case and the blanks that do not tell two names apart."""
    return " ".join(normalize("NFKC", text).casefold().split())


def find_column(name: str, columns: Sequence[Sequence[str]]) -> int:
    """Each column has its name and then its aliases, which count only if no name fits."""
    try:
        return find_name("column", name, [names[0] for names in columns])
    except InputError:
        for spelt in (str, plain):
            found = [at for at, names in enumerate(columns) if spelt(name) in map(spelt, names)]
            if len(found) == 1:
                return found[0]
        raise


def find_name(kind: str, name: str, names: Sequence[str]) -> int:
    """Where a name stands: the exact spelling first, then ignoring letter case and blanks."""
    if name in names:
        return names.index(name)
    wanted, *folded = map(plain, (name, *names))
    if folded.count(wanted) == 1:
        return folded.index(wanted)
    if wanted not in folded and (nearest := get_close_matches(wanted, folded, n=1)):
        suggestion = names[folded.index(nearest[0])]
        raise InputError(f"There is no {kind} '{name}'; did you mean '{suggestion}'?")
    raise InputError(f"There is no {kind} '{name}'; choose from {listed(names)}.")
