"""From a column of a table to the series that is analysed."""

from dataclasses import dataclass

import numpy as np

from tailcore import InputError
from tailgui.tables.model import (
    MAX_LEFT_OUT,
    YEAR_SECONDS,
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

_YEAR = np.timedelta64(YEAR_SECONDS, "s")


@dataclass(frozen=True)
class Counts:
    """What became of the column's cells."""

    rows: int  # data rows of the table
    used: int  # values of the series: one fewer than the prices, for returns
    missing: int
    non_numeric: int
    undated: int  # prices left out for want of a date


@dataclass(frozen=True, eq=False)
class Series:
    """Finite values in time order, turned so that the tail of interest is the upper one."""

    name: str
    values: Floats
    dates: Dates | None  # a return carries the date and the row of its later price
    rows: Ints
    per_year: float | None
    notes: tuple[str, ...]
    left_out: tuple[LeftOut, ...]  # the first MAX_LEFT_OUT; `counts` has them all
    counts: Counts


def make_series(
    table: Table, column: str | None = None, returns: str | None = None, tail: str = "upper"
) -> Series:
    """A column in date order, as it is or as "log" or "simple" returns, for one tail."""
    if returns not in (None, "log", "simple"):
        raise InputError(f"There are no {returns!r} returns; choose log or simple.")
    if tail not in ("upper", "lower", "absolute"):
        raise InputError(f"There is no {tail!r} tail; choose upper, lower or absolute.")
    source = table.column(column)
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
    hole = _hole_note(dates, table.rows[used])
    per_year = None if hole else _per_year(dates)
    notes += hole

    if returns:
        if dates is not None:
            _check_one_price_series(source.name, values, dates, table.rows[used])
        values = _returns(source.name, values, table.rows[used], returns)
        used, dates = used[1:], None if dates is None else dates[1:]
        if gaps := np.count_nonzero(np.diff(np.flatnonzero(is_used)) > 1):
            notes.append(
                f"{counted(int(gaps), 'return')} bridged a gap of one or more missing prices."
            )
    if tail != "upper":
        values = 0.0 - values if tail == "lower" else np.abs(values)

    non_numeric = int(source.is_text.sum())
    missing = len(is_number) - int(is_number.sum()) - non_numeric
    counts = Counts(len(is_number), len(values), missing, non_numeric, int(undated.sum()))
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
        source.name, values, dates, table.rows[used], per_year, tuple(notes), left_out, counts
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
    if returns and (bad := np.flatnonzero(column.values <= 0)).size:
        raise InputError(
            f"Row {table.rows[bad[0]]} of column '{column.name}' has the price "
            f"{column.cell(bad[0])}, but returns need prices above zero; correct that cell, "
            "or turn returns off if the column holds no prices."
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


def _check_one_price_series(name: str, prices: Floats, dates: Dates, rows: Ints) -> None:
    """Refuse a long table of several assets, whose returns would jump from one to the next."""
    starts = np.flatnonzero(np.r_[True, dates[1:] != dates[:-1]])
    shared = starts[np.diff(np.r_[starts, len(dates)]) > 1]
    if len(shared) < 10:
        return
    logs = np.log(prices)
    within_a_date = np.median(np.abs(logs[shared + 1] - logs[shared]))
    date_to_date = np.median(np.abs(np.diff(logs[shared])))
    if within_a_date > 4 * date_to_date > 0:
        first = shared[0]
        raise InputError(
            f"Column '{name}' seems to mix several price series, as rows {rows[first]} and "
            f"{rows[first + 1]} are both dated {date_text(dates[first])}; "
            "give each series a column or a file of its own."
        )


def _returns(name: str, prices: Floats, rows: Ints, kind: str) -> Floats:
    if len(prices) < 2:
        raise InputError(f"Column '{name}' has fewer than two prices, so it has no returns.")
    if kind == "log":
        return np.diff(np.log(prices))
    with np.errstate(over="ignore"):
        simple = np.diff(prices) / prices[:-1]
    if np.isinf(simple).any():
        raise InputError(
            f"The return in row {rows[1 + simple.argmax()]} of column '{name}' is too large to "
            "compute; correct that price, or use log returns."
        )
    return simple


def _hole_note(dates: Dates | None, rows: Ints) -> list[str]:
    """One mistyped or placeholder date would stretch the span, and so cut every return level."""
    if dates is None:
        return []
    known = dates[~np.isnat(dates)]  # the undated come last, so `rows` still lines up
    gaps = np.diff(known).astype(np.int64)
    steps = np.count_nonzero(gaps)
    # Among dates that fall at random, the widest gap is this large once in a thousand files.
    if steps < 10 or gaps.max() < gaps.sum() * max(0.2, 1 - (1000 * steps) ** (-1 / (steps - 1))):
        return []
    at = int(gaps.argmax())
    return [
        f"The dates jump from {date_text(known[at])} in row {rows[at]} to "
        f"{date_text(known[at + 1])} in row {rows[at + 1]}, so they give no rate per year; for "
        "return levels, correct the date or state the rate (--per-year)."
    ]


def _per_year(dates: Dates | None) -> float | None:
    if dates is None:
        return None
    known = dates[~np.isnat(dates)]
    steps = np.count_nonzero(known[1:] != known[:-1])
    if not steps:
        return None
    # The last date stands for one more step: the years 1991 to 2000 cover ten years.
    years = (known[-1] - known[0]) / _YEAR * (steps + 1) / steps
    return float(len(dates) / years)


def _count_notes(table: Table, column: Column, counts: Counts) -> list[str]:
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
