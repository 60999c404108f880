"""Warn where the reader's choice between data and no data concerns one of the largest values."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tailcore._api import Caution, Remedy, SettingName
from tailgui.choices.parsing import digits
from tailgui.selection.rows.choice import chosen_group, chosen_rows
from tailgui.selection.rows.kept import is_asked_for, misplaced_numbers, numbers_in_text
from tailgui.selection.rows.missing import given_codes
from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.settings.rows import as_ranges
from tailgui.tables import Table
from tailgui.tables.columns.sums import are_totals
from tailgui.tables.model import Bools, Floats, Ints, shortened
from tailgui.tables.set_aside import with_rows

_LARGEST = 10
_MOST_NAMED = 4


class _Lost(NamedTuple):
    """Values that were left out for one reason."""

    reason: str
    rows: Ints
    values: Floats
    go_together: bool = False  # as another table's do: to take only its largest would mislead


def with_large_value_warnings(series: Series, table: Table, selection: Selection) -> Series:
    """`series` has the column's values as they were read."""
    codes = [*given_codes(selection), *(code.value for code in table.column(series.name).codes)]
    warnings = []
    for lost in (*_rows_set_aside(series, table), *_cells_unused(series, table, selection)):
        is_value = np.isfinite(lost.values) & ~np.isin(lost.values, codes)
        rows, values = lost.rows[is_value], lost.values[is_value]
        if (
            rows.size
            and (is_large := _are_among_the_largest(rows, values, series, selection)).any()
        ):
            is_chosen = _meet_the_filters(rows, table, selection)
            if (is_large := is_large & is_chosen).any():
                back = rows[is_chosen if lost.go_together else is_large]
                warnings.append(
                    _left_out_warning(lost.reason, rows[is_large], values[is_large], back)
                )
    warnings += _possible_total_warnings(series, table, selection)
    return replace(series, warnings=(*warnings, *series.warnings))


def _rows_set_aside(series: Series, table: Table) -> list[_Lost]:
    if (aside := table.set_aside) is None:
        return []
    column = aside.columns[table.columns.index(table.column(series.name))]
    found = []
    for nth, reason in enumerate(aside.reasons):
        at = np.flatnonzero(aside.may_be_data & (aside.reason == nth))
        values = np.where(column.is_text[at], numbers_in_text(table, column, at), column.values[at])
        values = np.where(np.isnan(values), _misplaced(series, table, at, aside=True), values)
        found.append(_Lost(reason, aside.rows[at], values, not aside.is_inside[at].all()))
    return found


def _cells_unused(series: Series, table: Table, selection: Selection) -> list[_Lost]:
    column, found = table.column(series.name), []
    if series.cells.non_numeric:
        at = np.flatnonzero(column.is_text & ~is_asked_for(table.rows, selection))
        found.append(_Lost("written as text", table.rows[at], numbers_in_text(table, column, at)))
    if series.cells.undated and table.dates is not None:
        at = np.flatnonzero(np.isnat(table.dates) & ~is_asked_for(table.rows, selection))
        found.append(_Lost("no date", table.rows[at], column.values[at]))
    if series.cells.missing or series.cells.non_numeric:
        at = np.flatnonzero(np.isnan(column.values))
        at = at[~is_asked_for(table.rows[at], selection)]
        values = _misplaced(series, table, at, aside=False)
        at, values = at[~np.isnan(values)], values[~np.isnan(values)]
        # A number in the row's own cell is the likelier amount.
        values[~np.isnan(numbers_in_text(table, column, at))] = np.nan
        found.append(_Lost("in another column", table.rows[at], values))
    return found


def _misplaced(series: Series, table: Table, at: Ints, aside: bool) -> Floats:
    """The amounts that stand in another column, without those that sum up their own."""
    column = table.column(series.name)
    values = misplaced_numbers(table, column, at, aside)
    if not np.isnan(values).all():
        values[are_totals(values, column.values)] = np.nan
    return values


def _are_among_the_largest(
    rows: Ints, values: Floats, series: Series, selection: Selection
) -> Bools:
    """Whether each value would rank among the ten most extreme of the series.

    A price is ranked by the size of its log return, or its difference, from the row above.
    """
    if selection.returns:
        if len(series.values) < 2 or (selection.are_fractions and series.values.min() <= 0):
            return np.zeros(len(rows), bool)
        in_file = np.argsort(series.rows)
        above = in_file[np.maximum(np.searchsorted(series.rows[in_file], rows) - 1, 0)]
        prices = series.values
        if selection.are_fractions:
            prices, values = np.log(prices), np.log(np.where(values > 0, values, np.nan))
        sizes, used = np.nan_to_num(np.abs(values - prices[above]), nan=-1), np.abs(np.diff(prices))
    else:
        turn = selection.side_asked.turn
        sizes, used = turn(values), turn(series.values)
    if len(used) < _LARGEST:
        return np.ones(len(rows), bool)
    is_large: Bools = sizes >= np.partition(used, -_LARGEST)[-_LARGEST]
    return is_large


def _meet_the_filters(rows: Ints, table: Table, selection: Selection) -> Bools:
    """Whether the user's own choice of rows would let them through."""
    if not (selection.where or selection.by or selection.last_per):
        return np.ones(len(rows), bool)
    selection = replace(selection, group=chosen_group(table, selection))
    if (aside := table.set_aside) is not None:
        table = with_rows(table, aside.may_be_data & np.isin(aside.rows, rows))
    return np.isin(rows, table.rows[chosen_rows(table, selection).positions])


def _left_out_warning(reason: str, rows: Ints, values: Floats, back: Ints) -> Caution:
    first = np.argsort(-np.abs(values), kind="stable")[:_MOST_NAMED]
    named = [f"{values[at]:,.15g} in row {rows[at]}" for at in first.tolist()]
    if len(rows) > len(named):
        named.append(f"{len(rows) - len(named):,} more")
    if len(back) == 1:
        label, advice = f"Put row {back[0]} back", "If it is data, put it back"
    else:
        label, advice = f"Put {len(back):,} rows back", "If they are data, put the rows back"
    return Caution(
        "large_value_left_out",
        "Left out {values} ({reason}), which would rank among the ten most extreme values. "
        "{advice} ({put_back}).",
        Remedy(label, "keep_rows", as_ranges(back)),
        values=f"{', '.join(named[:-1])} and {named[-1]}" if len(named) > 1 else named[0],
        reason=reason,
        advice=advice,
        put_back=SettingName("keep_rows", as_ranges(back)),
        row=int(rows[first[0]]),
        amount=float(values[first[0]]),
    )


def _possible_total_warnings(series: Series, table: Table, selection: Selection) -> list[Caution]:
    """Large values that look like totals, although no arithmetic bears that out."""
    if not (lookalikes := table.column(series.name).lookalikes):
        return []
    at = np.flatnonzero(np.isin(series.rows, lookalikes))
    at = at[~is_asked_for(series.rows[at], selection)]
    at = at[_are_among_the_largest(series.rows[at], series.values[at], series, selection)]
    warnings = []
    for each in at[np.argsort(-np.abs(series.values[at]))[:_MOST_NAMED]].tolist():
        value, position = float(series.values[each]), series.positions[each]
        cells = (column.cell(position) for column in table.columns[:20])
        warnings.append(
            Caution(
                "possible_total",
                "Row {row}, '{text}', looks like a total or a summary, but nothing proves it one, "
                "so it was kept. If it is not data, leave it out ({leave_out}).",
                Remedy(f"Leave {value:,.15g} out", "missing", digits(value)),
                row=int(series.rows[each]),
                text=shortened(" | ".join(filter(None, cells))),
                value=digits(value),
                leave_out=SettingName("missing", digits(value)),
            )
        )
    return warnings
