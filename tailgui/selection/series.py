"""From a column of a table to the series that is analysed."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tailcore import InputError
from tailcore._api import Book, Caution, Indexed, Message, Period, SettingName, is_steady, join
from tailgui.selection.rows.choice import chosen_column, chosen_group, chosen_rows
from tailgui.selection.rows.conditions import not_on_size
from tailgui.selection.rows.kept import with_kept_cells, with_kept_prices_dated
from tailgui.selection.rows.missing import (
    PUT_BACK,
    find_price_spikes,
    find_zero_prices,
    keeps_codes,
    without_codes,
)
from tailgui.selection.unused import Unused
from tailgui.settings import Selection
from tailgui.tables.cells.shapes import spread
from tailgui.tables.model import (
    Bools,
    Column,
    Dates,
    Floats,
    Ints,
    Table,
    counted,
    date_text,
    named_rows,
    shortened,
    taken,
)

UNIT_COLUMN = re.compile(r"units?|einheit|eenheid|unité|unidad|currency|währung|devise", re.I)


@dataclass(frozen=True)
class Cells:
    """What became of the column's cells."""

    rows: int  # those chosen of the table
    missing: int  # with codes for missing, totals and stray prices
    non_numeric: int
    undated: int  # prices left out for want of a date
    no_move: tuple[int, ...] = ()  # the rows of closed days, and the first prices after long gaps

    @property
    def left_out(self) -> int:
        return self.missing + self.non_numeric + self.undated + len(self.no_move)


class Restated(NamedTuple):
    """The amounts after a step such as indexing, with those that the step then left out."""

    heading: str
    positions: Ints
    before: Floats
    values: Floats


@dataclass(frozen=True, eq=False)
class Series:
    """Finite values in time order, with what is known of each."""

    name: str
    values: Floats
    dates: Dates | None
    positions: Ints  # in the table
    rows: Ints  # in the file
    notes: tuple[str, ...]
    unused: tuple[Unused, ...]  # of the chosen rows
    cells: Cells
    censored: Bools | None = None
    counts: Floats | None = None
    warnings: tuple[Caution, ...] = ()
    unit: str = ""
    price_dates: Dates | None = None  # of the prices behind returns
    all_dates: Dates | None = None  # of the values before any were dropped for their size
    indexed: Indexed | None = None
    high: Floats | None = None
    historic: tuple[Period, ...] = ()
    covariates: Mapping[str, Floats] | None = None
    truncated_at: Floats | None = None
    book: Book | None = None
    blank_after: int = 0  # the rows after the last value in time that gave none
    restated: tuple[Restated, ...] = ()

    def restate(self, heading: str, values: Floats) -> "Series":
        """With other amounts, which outputs show under that heading beside those of the file."""
        restated = Restated(heading, self.positions, self.values, values)
        return replace(self, values=values, restated=(*self.restated, restated))

    def without(self, goes: Bools, reason: str) -> "Series":
        """Every step leaves rows out through this, so that each is counted with its reason."""
        if not goes.any():
            return self
        return replace(
            self.take(~goes), unused=(*self.unused, Unused(reason, self.positions[goes]))
        )

    def thinned(self, goes: Bools, reason: str) -> "Series":
        """Without some small values. The time in which they were observed still counts."""
        dates = self.dates if self.all_dates is None else self.all_dates
        return replace(self, all_dates=dates).without(goes, reason)

    def take(self, chosen: Bools | Ints | slice) -> "Series":
        names = (
            "values",
            "dates",
            "positions",
            "rows",
            "censored",
            "counts",
            "high",
            "truncated_at",
        )
        arrays = {name: getattr(self, name) for name in names}
        taken = {name: each[chosen] for name, each in arrays.items() if each is not None}
        covariates = {name: each[chosen] for name, each in (self.covariates or {}).items()}
        return replace(self, covariates=covariates or None, **taken)


def numbers_beside(series: Series, table: Table, name: str, setting: str) -> Floats:
    """Another column's number in each of the series' rows; NaN where it has none."""
    column = table.column(name)
    if column.problem:
        raise InputError(column.problem)
    if column.name == series.name:
        wording = "Column '{name}' is the one that is analysed; choose another ({setting})."
        raise InputError(Message(wording, name=column.name, setting=SettingName(setting)))
    if (texts := series.positions[column.is_text[series.positions]]).size:
        wording = "Row {row} of column '{name}' has '{cell}', which is no number ({setting})."
        row, cell = table.rows[texts[0]], shortened(column.cell(texts[0]))
        raise InputError(
            Message(wording, row=row, name=column.name, cell=cell, setting=SettingName(setting))
        )
    values: Floats = column.values[series.positions]
    return values


def column_series(table: Table, selection: Selection) -> Series:
    """The numbers of the chosen column in the chosen rows, in date order."""
    source, returns = chosen_column(table, selection), selection.returns
    _check_usable(table, source, selection)
    at, notes = chosen_rows(table, selection)
    table = with_kept_prices_dated(table, selection)
    order, order_notes = _time_order(table, at, returns)
    at = at[order]
    values, is_kept, kept_notes = with_kept_cells(table, source, at, selection)
    is_text, is_total = taken(source.is_text, at) & np.isnan(values), np.zeros(len(at), bool)
    if source.totals is not None:
        is_total = np.isin(at, source.totals.at) & ~is_kept
    values, is_code, code_notes = without_codes(table, source, at, values, is_kept, selection)
    _check_finite(table, source, values, at)

    is_number = ~np.isnan(values)
    undated, is_stray = np.zeros((2, len(at)), bool)
    warnings = [
        Caution("read_in_doubt", "{doubt}", doubt=d) for d in (*table.doubts, *source.doubts)
    ]
    if returns:
        if table.dates is not None:
            undated = is_number & np.isnat(table.dates[at])
        prices = is_number & ~undated
        # A spread near zero may well grow tenfold and come back.
        spikes = (find_price_spikes,) if selection.are_fractions else ()
        for find in (find_zero_prices, *spikes):
            is_stray[prices], doubts = find(
                values[prices], table.rows[at[prices]], is_kept[prices] | keeps_codes(selection)
            )
            prices &= ~is_stray
            warnings += doubts
    is_used = is_number & ~undated & ~is_stray
    used, values = (at, values) if is_used.all() else (at[is_used], values[is_used])
    dates = None if table.dates is None else taken(table.dates, used)
    notes = [*source.notes, *notes, *kept_notes, *code_notes]
    notes += [*order_notes, *_date_notes(dates, returns)]
    if is_total.any():
        totals = named_rows(table.rows[at[is_total]])
        notes.append(f"Left out {totals} of column '{source.name}', its total or summary.")
    if returns and (gaps := np.count_nonzero(np.diff(np.flatnonzero(is_used)) > 1)):
        notes.append(f"{counted(int(gaps), 'return')} bridged a gap of one or more missing prices.")

    is_missing = ~(is_number | is_text | is_code | is_total)
    reasons = {
        "no date": undated,
        "not a number": is_text,
        "code for missing": is_code,
        "total or summary": is_total,
        "stray price": is_stray,
        "missing": is_missing,
    }
    unused, is_explained = [], is_used.copy()
    for reason, applies in reasons.items():
        if (goes := applies & ~is_explained).any():
            unused.append(Unused(reason, at[goes], is_for_the_cell=True))
            is_explained |= goes
    counts = {reason: int(np.count_nonzero(applies)) for reason, applies in reasons.items()}
    missing = len(at) - len(used) - counts["not a number"] - counts["no date"]
    cells = Cells(len(at), missing, counts["not a number"], counts["no date"])
    notes += _count_notes(table, source, at[is_text], counts["missing"], cells.undated)
    unit = source.unit or _unit_in_rows(table, used)
    return Series(
        source.name,
        values,
        dates,
        used,
        taken(table.rows, used),
        tuple(notes),
        tuple(unused),
        cells,
        warnings=tuple(warnings),
        unit=unit,
        all_dates=None if returns else _dates_of_any_size(table, source, selection),
        blank_after=_blank_after(table, at[~is_total], is_used[~is_total]),
    )


def _blank_after(table: Table, at: Ints, is_used: Bools) -> int:
    """Of the rows in time order. Where there are dates, only a later date makes a row later."""
    if not is_used.any():
        return 0
    last = len(at) - 1 - int(is_used[::-1].argmax())
    if table.dates is None:
        return len(at) - 1 - last
    return int(np.count_nonzero(table.dates[at[last + 1 :]] > table.dates[at[last]]))


def _dates_of_any_size(table: Table, column: Column, selection: Selection) -> Dates | None:
    """The dates of all values, if a condition bounds their size; else None.

    Such a bound leaves values out, but not the time in which they were observed.
    """
    others = not_on_size(table, column, selection.where)
    if table.dates is None or len(others) == len(selection.where):
        return None
    group = chosen_group(table, selection)
    at = chosen_rows(table, replace(selection, where=others, group=group)).positions
    return np.sort(table.dates[at[~np.isnan(column.values[at])]])


def _check_usable(table: Table, column: Column, selection: Selection) -> None:
    if column.problem:
        raise InputError(column.problem)
    if selection.returns and table.date_problem:
        raise InputError(table.date_problem)
    has_numbers = not np.isnan(column.with_codes).all()
    # The user who names the text that stands for missing knows that the rest is numbers.
    if not has_numbers or (column.kind == "text" and not selection.missing):
        if not column.is_text.any():
            raise InputError(f"Column '{column.name}' is empty; choose a column of numbers.")
        holds = "dates" if column.kind == "date" else "text"
        first = _quoted(table, column, int(column.is_text.argmax()))
        wording = "Column '{name}' holds {holds}, such as {first}; choose a column of numbers"
        if has_numbers:
            wording += ", or say which text means missing ({setting[missing]})"
        raise InputError(Message(wording + ".", name=column.name, holds=holds, first=first))


def _check_finite(table: Table, column: Column, values: Floats, at: Ints) -> None:
    if (infinite := at[np.isinf(values)]).size:
        raise InputError(
            f"Row {table.rows[infinite.min()]} of column '{column.name}' is infinite; "
            "correct or empty that cell."
        )
    if np.isnan(values).all():
        wording = "Column '{name}' has only missing values in {which} rows; choose another column"
        if column.codes:
            wording += ", or put back its codes ({put_back})"
        which = "the chosen" if len(at) < len(table.rows) else "its"
        raise InputError(Message(wording + ".", name=column.name, which=which, put_back=PUT_BACK))


def _quoted(table: Table, column: Column, at: int) -> str:
    return f"'{shortened(column.cell(at))}' in row {table.rows[at]}"


def _unit_in_rows(table: Table, at: Ints) -> str:
    """From a column of units, where it can only be meant for the one column of numbers."""
    for column in table.columns if len(table.numeric_columns) == 1 else ():
        if column.kind == "text" and UNIT_COLUMN.fullmatch(column.name):
            units = {column.cell(each) for each in spread(at, 200).tolist()}
            return shortened(units.pop(), 20) if len(units) == 1 else ""
    return ""


def _time_order(table: Table, at: Ints, returns: str | None) -> tuple[Ints | slice, list[str]]:
    """The order of those rows from oldest to newest, with undated ones last."""
    if table.dates is None:
        if table.date_problem:
            return slice(None), [join(["The dates were not used.", table.date_problem])]
        assumed = "There is no date column, so the prices were assumed to run top-down in time."
        return slice(None), [assumed] if returns else []
    dates = taken(table.dates, at)
    if (dates[1:] >= dates[:-1]).all():
        return slice(None), []
    order = np.arange(len(at))
    steps = np.diff(dates[~np.isnat(dates)]).astype(np.int64)
    forward, backward = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    if not backward:
        return np.argsort(dates, kind="stable"), []
    # In a newest-first file the rows of one day are newest-first too.
    if backward > forward:
        order = order[::-1]
    order = order[np.argsort(dates[order], kind="stable")]
    cause = "was not in date order" if forward else "lists the newest first"
    return order, [f"The rows were reordered by date, oldest first: the file {cause}."]


def _date_notes(dates: Dates | None, returns: str | None) -> list[str]:
    if dates is None:
        return []
    notes = []
    repeats = int(np.count_nonzero(is_repeat := dates[1:] == dates[:-1]))
    # Events often share a date, whereas readings and prices should not.
    if repeats and (returns or (50 * repeats < len(dates) and _are_readings(dates))):
        notes.append(
            f"Dates are repeated in {counted(repeats, 'row')}, first "
            f"{date_text(dates[is_repeat.argmax()])}; all were kept"
            f"{', and each price counts as one step in time' if returns else ''}."
        )
    if undated := int(np.isnat(dates).sum()):
        notes.append(f"The series ends with {counted(undated, 'value')} without a date.")
    return notes


def _are_readings(dates: Dates) -> bool:
    return is_steady(np.diff(dates[~np.isnat(dates)]).astype(np.int64).clip(1))


def _count_notes(table: Table, column: Column, texts: Ints, empty: int, undated: int) -> list[str]:
    notes = []
    if empty:
        notes.append(f"Left out {counted(empty, 'empty or missing cell')}.")
    if texts.size:
        first = _quoted(table, column, int(texts.min()))
        notes.append(f"Left out {counted(len(texts), 'non-numeric cell')}, first {first}.")
    if undated:
        notes.append(f"Left out {counted(undated, 'price')} without a date.")
    return notes
