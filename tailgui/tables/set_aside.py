"""Keep the rows that the reader leaves out, and put them back into a table."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tailgui.tables.cells.shapes import ShapedColumn
from tailgui.tables.columns.date_parts import add_time_of_day
from tailgui.tables.columns.dates import NAT
from tailgui.tables.columns.durations import read_shown_as_times
from tailgui.tables.columns.field import Field
from tailgui.tables.columns.numbers import Elsewhere, MarkEvidence, read_numbers
from tailgui.tables.columns.placeholder_dates import are_placeholders
from tailgui.tables.columns.roles import dates_of
from tailgui.tables.columns.split_years import read_split_years
from tailgui.tables.columns.sums import are_totals
from tailgui.tables.fields import as_column, without_totals
from tailgui.tables.layout.body import EMPTY_ROW, REPEATED_HEADER, SECOND_TABLE, Layout, spilt_rows
from tailgui.tables.lookup import has_split_years
from tailgui.tables.model import (
    Bools,
    Bytes,
    Column,
    Dates,
    Ints,
    SetAside,
    Table,
    TotalCells,
)

_HEADER = "taken as the header"
_NO_CLUES = Elsewhere(set(), "", False)


class OtherTables(NamedTuple):
    """The rest of a file that has several tables."""

    columns: list[ShapedColumn]  # of the whole file
    rows: Ints
    like_data: list[Ints]  # rows that might belong to the chosen table


class Unused(NamedTuple):
    """All that a table's assembly has left over. Rows count from 0 here."""

    layout: Layout
    by_reason: dict[str, Ints]
    notes: dict[str, str]
    total_rows: Ints
    total_fields: list[Field]  # with the values of those rows
    columns: list[ShapedColumn]  # with those beyond the header
    others: OtherTables | None


def set_aside(table: Table, fields: list[Field], unused: Unused) -> SetAside | None:
    """The rows that were left out, read as the table's own columns are."""
    layout, others = unused.layout, unused.others
    by_reason = {why: at for why, at in unused.by_reason.items() if why != EMPTY_ROW}
    like_data = [layout.like_data]
    if layout.header is not None and layout.header in layout.like_data:
        by_reason[_HEADER] = np.array([layout.header])
    if others is not None:
        like_data += others.like_data
        by_reason[SECOND_TABLE] = np.union1d(by_reason[SECOND_TABLE], others.rows)
    if not (by_reason := {why: at for why, at in by_reason.items() if at.size}):
        return None
    rows, first = np.unique(np.concatenate(list(by_reason.values())), return_index=True)
    reason = np.repeat(np.arange(len(by_reason)), [len(at) for at in by_reason.values()])[first]
    is_below = rows >= layout.body[0]
    is_below &= ~np.isin(rows, by_reason.get(REPEATED_HEADER, []))
    if others is not None:
        is_below &= ~np.isin(rows, others.rows)
    may_be_data = is_below | np.isin(rows, np.concatenate(like_data))

    read = [
        _read_like(field, summed, rows, unused)
        for field, summed in zip(fields, unused.total_fields, strict=True)
    ]
    columns = unused.columns if others is None else others.columns
    width = fields[-1].cells.index + 1
    if (spilt := spilt_rows(columns, rows[may_be_data], width)).size:
        for own, field in zip(fields, read, strict=True):
            if own.kind == "number":
                _read_from_the_right(field, own, columns, rows, spilt, width)
    dates = _dates(table, read, rows)
    return SetAside(
        rows=rows + 1,
        columns=tuple(as_column(field, rows, without_totals(field, rows)) for field in read),
        dates=dates,
        reasons=tuple(by_reason),
        notes=tuple(unused.notes.get(why, "") for why in by_reason),
        reason=reason,
        is_inside=is_below & ~np.isin(rows, by_reason.get(SECOND_TABLE, [])),
        may_be_data=may_be_data,
    )


def _read_like(field: Field, summed: Field, rows: Ints, unused: Unused) -> Field:
    cells = field.cells if unused.others is None else unused.others.columns[field.cells.index]
    evidence = MarkEvidence(field.name, cells, rows)
    values = read_numbers(evidence, field.mark, _NO_CLUES).values
    read = Field(field.name, field.is_named, cells, values, field.kind, "", [])
    if field.kind == "number":
        read_shown_as_times(read, rows, is_alone=field.unit == "hours")
    at = np.searchsorted(rows, unused.total_rows)
    read.values[at] = summed.values
    if summed.is_total is not None:
        read.is_total = np.zeros(len(rows), bool)
        read.is_total[at] = summed.is_total
    return read


def _read_from_the_right(
    field: Field, own: Field, columns: list[ShapedColumn], rows: Ints, spilt: Ints, width: int
) -> None:
    """Give each row with too many cells the number that is as far from its end as the field is.

    `own` is the same field in the table's rows.
    """
    spilt = spilt[np.isnan(field.values[np.searchsorted(rows, spilt)])]
    excess = columns[0].grid.counts[spilt] - width
    for shift in np.unique(excess).tolist():
        moved = spilt[excess == shift]
        evidence = MarkEvidence(field.name, columns[own.cells.index + shift], moved)
        at = np.searchsorted(rows, moved)
        field.values[at] = read_numbers(evidence, own.mark, _NO_CLUES).values
        if (at := at[np.isfinite(field.values[at])]).size:
            if field.is_total is None:
                field.is_total = np.zeros(len(rows), bool)
            field.is_total[at] = are_totals(field.values[at], own.known)


def _dates(table: Table, fields: list[Field], rows: Ints) -> Dates | None:
    if table.dates is None:
        return None
    chosen = next(field for field in fields if field.name == table.options.date_column)
    if has_split_years(table, table.column(chosen.name)):
        return read_split_years(chosen, rows).dates
    dates = dates_of(chosen, fields, rows, table.options.date_order).dates
    if dates is None:
        return np.full(len(rows), NAT)
    dates[are_placeholders(np.r_[dates, table.dates])[: len(dates)]] = NAT
    add_time_of_day(dates, fields, rows)
    return dates


def with_rows(table: Table, wanted: Bools) -> Table:
    """The table with those of its rows that were set aside, in the file's order."""
    aside = table.set_aside
    if aside is None or not wanted.any():
        return table
    taken = np.flatnonzero(wanted)
    before = np.searchsorted(table.rows, aside.rows[taken])
    dates = table.dates
    if dates is not None and aside.dates is not None:
        dates = np.insert(dates, before, aside.dates[taken])
    left = set(aside.reason[~wanted].tolist())
    outdated = {note for at, note in enumerate(aside.notes) if at not in left}
    back = set(aside.rows[taken].tolist())
    was_counted = np.array([reason != _HEADER for reason in aside.reasons])[aside.reason[taken]]
    return replace(
        table,
        columns=tuple(
            _merged(column, other, taken, before)
            for column, other in zip(table.columns, aside.columns, strict=True)
        ),
        rows=np.insert(table.rows, before, aside.rows[taken]),
        dates=dates,
        left_out=tuple(each for each in table.left_out if each.row not in back),
        left_out_count=table.left_out_count - int(was_counted.sum()),
        notes=tuple(note for note in table.notes if note not in outdated),
        set_aside=replace(aside, may_be_data=aside.may_be_data & ~wanted),
    )


def _merged(column: Column, other: Column, taken: Ints, before: Ints) -> Column:
    """The column with the other's cells at `taken`, each in front of its position in `before`."""

    def moved(at: Ints) -> Ints:
        return at + np.searchsorted(before, at, side="right")

    values, at = np.empty(0), np.arange(0)
    if column.totals is not None:
        values, at = column.totals.values, moved(column.totals.at)
    if other.totals is not None:
        is_taken = np.isin(other.totals.at, taken)
        nth = np.searchsorted(taken, other.totals.at[is_taken])
        values, at = np.r_[values, other.totals.values[is_taken]], np.r_[at, before[nth] + nth]
    order = np.argsort(at)
    return replace(
        column,
        values=np.insert(column.values, before, other.values[taken]),
        is_text=np.insert(column.is_text, before, other.is_text[taken]),
        texts=column.texts or other.texts,
        cells=_merged_cells(column, other, taken, before),
        codes=tuple(replace(code, at=moved(code.at)) for code in column.codes),
        totals=TotalCells(values[order], at[order]) if at.size else None,
    )


def _merged_cells(column: Column, other: Column, taken: Ints, before: Ints) -> Bytes | None:
    if column.cells is None and other.cells is None:
        return None
    own, theirs = (
        np.zeros(len(each.values), np.uint8) if each.cells is None else each.cells
        for each in (column, other)
    )
    cells = theirs.tobytes().split(b"\0")
    added = [cells[at] + b"\0" for at in taken.tolist()]
    starts = np.r_[0, np.flatnonzero(own == 0) + 1][before]
    places = np.repeat(starts, [len(cell) for cell in added])
    return np.insert(own, places, np.frombuffer(b"".join(added), np.uint8))
