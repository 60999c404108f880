"""Put back what the reader left out, as the setting `keep_rows` asks."""

import re
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from tailcore import InputError
from tailcore._api import Message
from tailgui.settings import Selection
from tailgui.settings.rows import ALL_ROWS, row_ranges
from tailgui.tables import Column, Table
from tailgui.tables.cells.hedged import hedged_number
from tailgui.tables.lookup import categories, has_every_cell
from tailgui.tables.model import Bools, Floats, Ints, named_rows, taken
from tailgui.tables.set_aside import with_rows

_MOST_TEXTS = 20_000  # different ones, which are read one by one
_UNNAMED = re.compile(r"Column \d+")
_NOT_STORED = Message(
    "This project was saved by an earlier tailgui, which did not store the rows that it left out; "
    "to put them back ({setting[keep_rows]}), import the file again."
)
_latest: WeakKeyDictionary[Table, tuple[tuple[str, ...], Table]] = WeakKeyDictionary()


class PutBack(NamedTuple):
    values: Floats
    is_kept: Bools  # whether the user asked for the row
    notes: list[str]


def is_asked_for(rows: Ints, selection: Selection) -> Bools:
    found = np.full(len(rows), ALL_ROWS in selection.keep_rows)
    for first, last in row_ranges(selection.keep_rows):
        found |= (rows >= first) & (rows <= last)
    return found


def with_kept_rows(table: Table, selection: Selection) -> Table:
    """The table with the rows that are asked for. Remembered, since each group and fit asks."""
    if not (asked := selection.keep_rows):
        return table
    if (known := _latest.get(table)) and known[0] == asked:
        return known[1]
    _check_rows_exist(table, selection)
    if (aside := table.set_aside) is None:
        return table
    by_number = replace(selection, keep_rows=tuple(each for each in asked if each != ALL_ROWS))
    wanted = is_asked_for(aside.rows, by_number)
    if ALL_ROWS in asked:
        wanted |= aside.may_be_data & _has_a_number(table)
    if (merged := with_rows(table, wanted)) is not table:
        _latest[table] = asked, merged
    return merged


def _has_a_number(table: Table) -> Bools:
    """Of the rows that were set aside, those that are more than a title or a footnote."""
    assert table.set_aside is not None
    everything = np.arange(len(table.set_aside.rows))
    found = np.zeros(len(everything), bool)
    for column in table.set_aside.columns:
        found |= ~np.isnan(column.values)
        if column.totals is not None:
            found[column.totals.at] = True
        if column.kind == "number":
            found |= ~np.isnan(numbers_in_text(table, column, everything))
    return found


def _check_rows_exist(table: Table, selection: Selection) -> None:
    aside = table.set_aside
    if aside is None and any(
        each.text and ALL_ROWS in selection.keep_rows for each in table.left_out
    ):
        raise InputError(_NOT_STORED)
    for first, last in row_ranges(selection.keep_rows):
        held = (table.rows,) if aside is None else (table.rows, aside.rows)
        if any(np.searchsorted(rows, first) < np.searchsorted(rows, last + 1) for rows in held):
            continue
        if any(each.text and first <= each.row <= last for each in table.left_out):
            raise InputError(_NOT_STORED)
        raise InputError(
            Message(
                "Row {row} of {source} is empty, is the header or lies beyond the end; give the "
                "rows to keep ({setting[keep_rows]}) by their numbers in the file.",
                row=first,
                source=table.source,
            )
        )


def numbers_in_text(table: Table, column: Column, at: Ints) -> Floats:
    """At those positions, the number of each text cell such as "about 5"; elsewhere NaN."""
    found = np.full(len(at), np.nan)
    texts = np.flatnonzero(column.is_text[at])
    if texts.size and has_every_cell(column):
        codes = categories(table, column, at[texts])
        _, first, which = np.unique(codes, return_index=True, return_inverse=True)
        numbers = np.full(len(first), np.nan)
        numbers[:_MOST_TEXTS] = [
            hedged_number(column.cell(position), table.options.decimal)
            for position in at[texts[first[:_MOST_TEXTS]]].tolist()
        ]
        found[texts] = numbers[which]
    return found


def misplaced_numbers(table: Table, column: Column, at: Ints, aside: bool = False) -> Floats:
    """At those positions, the amount of each row whose cells have slipped sideways; else NaN.

    Such a row has no number in the table's `column`, and has one where no row with an amount does:
    among names or dates, or beyond the header. `aside` asks of the rows that were set aside.
    """
    columns = table.set_aside.columns if aside and table.set_aside else table.columns
    own, found = table.columns.index(column), np.full(len(at), np.nan)
    is_lacking = np.isnan(columns[own].with_codes[at])
    if (totals := columns[own].totals) is not None:
        is_lacking &= ~np.isin(at, totals.at)
    for other in sorted(range(len(columns)), key=lambda index: abs(index - own))[1:]:
        if not _may_hold_strays(table.columns[other], columns[other], column):
            continue
        numbers = columns[other].values[at]
        is_year = (numbers >= 1900) & (numbers < 2100) & (numbers == np.rint(numbers))
        is_stray = is_lacking & np.isfinite(numbers) & ~is_year
        # The stray number is the nearest numeric column's, and the others have moved with it.
        between = range(other, own, 1 if other < own else -1)[1:]
        nearest = next((each for each in between if table.columns[each].kind == "number"), own)
        moved = columns[own + other - nearest].values[at]
        found[is_stray] = np.where(np.isnan(moved), numbers, moved)[is_stray]
        is_lacking &= ~is_stray
    return found


def _may_hold_strays(column: Column, searched: Column, amounts: Column) -> bool:
    """Whether a number in the table's `column` is out of place, and `searched` has any."""
    is_numeric = column.kind not in ("text", "date")
    if (is_numeric and not _UNNAMED.fullmatch(column.name)) or np.isnan(searched.values).all():
        return False
    has_number = ~np.isnan(column.values)
    if is_numeric and np.count_nonzero(has_number) > 3:  # more than slips into a sheet's margin
        return False
    return not (has_number & ~np.isnan(amounts.values)).any()


def with_kept_cells(table: Table, column: Column, at: Ints, selection: Selection) -> PutBack:
    """The values at those positions, with the totals and the numbers in text that are asked for."""
    values = taken(column.with_codes, at)
    if not selection.keep_rows:
        return PutBack(values, np.zeros(len(at), bool), [])
    rows = table.rows[at]
    is_kept = is_asked_for(rows, selection)
    whole = column.with_codes.copy()
    if column.totals is not None:
        whole[column.totals.at] = column.totals.values
    values = np.where(is_kept, whole[at], values)
    lacking = np.flatnonzero(is_kept & np.isnan(values))
    values[lacking] = numbers_in_text(table, column, at[lacking])
    read, lacking = lacking[~np.isnan(values[lacking])], lacking[np.isnan(values[lacking])]
    values[lacking] = misplaced_numbers(table, column, at[lacking])

    notes: list[str] = []
    is_number = ~np.isnan(values)
    if ALL_ROWS in selection.keep_rows:
        notes.append(
            Message("Every row of the table that has a number was kept ({setting[keep_rows]}).")
        )
    else:
        if (is_kept & is_number).any():
            notes.append(
                Message(
                    "Kept {rows}, as asked ({setting[keep_rows]}).",
                    rows=named_rows(rows[is_kept & is_number]),
                )
            )
        if (is_kept & ~is_number).any():
            empty = named_rows(rows[is_kept & ~is_number])
            notes.append(f"Column '{column.name}' has no number to keep in {empty}.")
    if read.size:
        notes.append(
            f"Text was read as the number in it: '{column.cell(at[read[0]])}' in row "
            f"{rows[read[0]]} as {values[read[0]]:,.15g}."
        )
    if (moved := lacking[is_number[lacking]]).size:
        notes.append(
            f"An amount was taken from another column: {values[moved[0]]:,.15g} in row "
            f"{rows[moved[0]]}."
        )
    return PutBack(values, is_kept, notes)


def with_kept_prices_dated(table: Table, selection: Selection) -> Table:
    """A price without a date that is asked for takes that of the row above it."""
    if not (selection.returns and selection.keep_rows) or table.dates is None:
        return table
    is_dated = ~np.isnat(table.dates)
    lacking = np.flatnonzero(~is_dated & is_asked_for(table.rows, selection))
    if not lacking.size or not is_dated.any():
        return table
    dated, dates = np.flatnonzero(is_dated), table.dates.copy()
    dates[lacking] = dates[dated[np.maximum(np.searchsorted(dated, lacking) - 1, 0)]]
    return replace(table, dates=dates)
