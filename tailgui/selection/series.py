"""From a column of a table to the series that is analysed."""

from dataclasses import dataclass, replace

import numpy as np

from tailcore import InputError
from tailcore._base.cautions import Caution
from tailgui.settings import Selection
from tailgui.tables.model import (
    MAX_LEFT_OUT,
    Bools,
    Column,
    Dates,
    Floats,
    Ints,
    LeftOut,
    Table,
    counted,
    date_text,
    shortened,
)


@dataclass(frozen=True)
class Cells:
    """What became of the column's cells."""

    rows: int  # data rows of the table
    missing: int
    non_numeric: int
    undated: int  # prices left out for want of a date


@dataclass(frozen=True, eq=False)
class Series:
    """Finite values in time order, with what is known of each."""

    name: str
    values: Floats
    dates: Dates | None
    positions: Ints  # in the table
    rows: Ints  # in the file
    notes: tuple[str, ...]
    left_out: tuple[LeftOut, ...]  # the first MAX_LEFT_OUT; `cells` has them all
    cells: Cells
    censored: Bools | None = None
    counts: Floats | None = None
    warnings: tuple[Caution, ...] = ()
    unit: str = ""
    price_dates: Dates | None = None  # of the prices behind returns

    def take(self, chosen: Bools | Ints | slice) -> "Series":
        names = ("values", "dates", "positions", "rows", "censored", "counts")
        arrays = {name: getattr(self, name) for name in names}
        return replace(self, **{n: each[chosen] for n, each in arrays.items() if each is not None})


def column_series(table: Table, selection: Selection) -> Series:
    """The numbers of the chosen column, in date order."""
    source, returns = table.column(selection.column), selection.returns
    _check_usable(table, source, returns)

    is_number = ~np.isnan(source.values)
    undated = np.zeros_like(is_number)
    if returns and table.dates is not None:
        undated = is_number & np.isnat(table.dates)
    order, order_notes = _time_order(table, returns)
    is_used = (is_number & ~undated)[order]
    used = order[is_used]
    values = source.values[used]
    dates = None if table.dates is None else table.dates[used]
    notes = [*source.notes, *order_notes, *_date_notes(dates, returns)]
    if returns and (gaps := np.count_nonzero(np.diff(np.flatnonzero(is_used)) > 1)):
        notes.append(f"{counted(int(gaps), 'return')} bridged a gap of one or more missing prices.")
    non_numeric = int(source.is_text.sum())
    missing = len(is_number) - int(is_number.sum()) - non_numeric
    counts = Cells(len(is_number), missing, non_numeric, int(undated.sum()))
    left_out = tuple(
        LeftOut(
            int(table.rows[i]),
            "no date" if undated[i] else "not a number" if source.is_text[i] else "missing",
            shortened(source.cell(i)),
        )
        for i in np.flatnonzero(~is_number | undated)[:MAX_LEFT_OUT].tolist()
    )
    notes += _count_notes(table, source, counts)
    return Series(
        source.name, values, dates, used, table.rows[used], tuple(notes), left_out, counts
    )


def _check_usable(table: Table, column: Column, returns: str | None) -> None:
    if column.problem:
        raise InputError(column.problem)
    if returns and table.date_problem:
        raise InputError(table.date_problem)
    if column.kind == "text" or np.isnan(column.values).all():
        if not column.is_text.any():
            raise InputError(f"Column '{column.name}' is empty; choose a column of numbers.")
        holds = "dates" if column.kind == "date" else "text"
        raise InputError(
            f"Column '{column.name}' holds {holds}, such as {_first_text(table, column)}; "
            "choose a column of numbers."
        )
    if (infinite := np.flatnonzero(np.isinf(column.values))).size:
        raise InputError(
            f"Row {table.rows[infinite[0]]} of column '{column.name}' is infinite; "
            "correct or empty that cell."
        )


def _first_text(table: Table, column: Column) -> str:
    return f"'{shortened(column.texts[0])}' in row {table.rows[column.is_text.argmax()]}"


def _time_order(table: Table, returns: str | None) -> tuple[Ints, list[str]]:
    """The positions of the rows from oldest to newest, with undated ones last."""
    order = np.arange(len(table.rows))
    if table.dates is None:
        if table.date_problem:
            return order, [f"The dates were not used. {table.date_problem}"]
        assumed = "There is no date column, so the prices were assumed to run top-down in time."
        return order, [assumed] if returns else []
    steps = np.diff(table.dates[~np.isnat(table.dates)]).astype(np.int64)
    forward, backward = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    if not backward:
        return (np.argsort(table.dates, kind="stable"), [])
    # In a newest-first file the rows of one day are newest-first too.
    if backward > forward:
        order = order[::-1]
    order = order[np.argsort(table.dates[order], kind="stable")]
    cause = "was not in date order" if forward else "lists the newest first"
    return order, [f"The rows were reordered by date, oldest first: the file {cause}."]


def _date_notes(dates: Dates | None, returns: str | None) -> list[str]:
    if dates is None:
        return []
    notes = []
    if (repeats := np.flatnonzero(dates[1:] == dates[:-1])).size:
        notes.append(
            f"Dates are repeated in {counted(repeats.size, 'row')}, first "
            f"{date_text(dates[repeats[0]])}; all were kept"
            f"{', and each price counts as one step in time' if returns else ''}."
        )
    if undated := int(np.isnat(dates).sum()):
        notes.append(f"The series ends with {counted(undated, 'value')} without a date.")
    return notes


def _count_notes(table: Table, column: Column, counts: Cells) -> list[str]:
    notes = []
    if counts.missing:
        notes.append(f"Left out {counted(counts.missing, 'empty or missing cell')}.")
    if counts.non_numeric:
        notes.append(
            f"Left out {counted(counts.non_numeric, 'non-numeric cell')}, "
            f"first {_first_text(table, column)}."
        )
    if counts.undated:
        notes.append(f"Left out {counted(counts.undated, 'price')} without a date.")
    return notes
