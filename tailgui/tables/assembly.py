"""From a grid of cells to a table."""

from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailgui.tables.cells.grid import Grid
from tailgui.tables.cells.shapes import DATE, MISSING, NUMBER, ShapedColumn
from tailgui.tables.columns.numbers import MarkEvidence, missing_value_code, read_numbers
from tailgui.tables.columns.roles import Field, choose_dates, mark_labels
from tailgui.tables.columns.totals import Totals
from tailgui.tables.layout.body import EMPTY_ROW, SECOND_TABLE, find_layout
from tailgui.tables.layout.headers import check_alignment, header_cells, is_unused, unique_names
from tailgui.tables.layout.rows import column_kind
from tailgui.tables.model import (
    MAX_LEFT_OUT,
    MAX_TEXTS,
    Column,
    Ints,
    LeftOut,
    Progress,
    ReadOptions,
    Table,
    counted,
    part_of,
    shortened,
)


def build_table(source: str, grid: Grid, options: ReadOptions, progress: Progress) -> Table:
    width = grid.width
    shaped = [
        ShapedColumn(grid, index, part_of(progress, 0.5 * index / width, 0.5 * (index + 1) / width))
        for index in range(width)
    ]
    layout = find_layout(source, grid, shaped, options.header_row)
    if not layout.body.size:
        raise _no_data(source)
    header = header_cells(grid, layout)
    fields, mark = _read_fields(shaped, header, layout.body, options, part_of(progress, 0.5, 0.8))

    totals = Totals(fields, layout)
    for field in fields:
        if field.kind == "number":
            totals.doubt_last_value(field)
    summaries = {
        "total or summary": totals.labelled,
        "total without a label": totals.summed,
        "below the total": totals.below_total,
    }
    left_out = layout.left_out | {why: layout.body[found] for why, found in summaries.items()}
    rows = layout.body
    if not (kept := ~np.logical_or.reduce(list(summaries.values()))).all():
        rows = rows[kept]
        for field in fields:
            field.values = field.values[kept]
    _check_has_columns(source, fields, rows)
    check_alignment(grid, shaped, rows, len(header))
    progress(0.85)

    date_column, reading = choose_dates(fields, rows, options)
    mark_labels(fields)
    progress(0.95)
    detected = replace(
        options,
        header_row=0 if layout.header is None else layout.header + 1,
        decimal=options.decimal or mark,
        date_column=None if reading.problem and not date_column else date_column,
        date_order=reading.order or options.date_order,
    )
    notes = [*_left_out_notes(grid, left_out), *reading.notes]
    if options.header_row is None and layout.header is None:
        notes.insert(0, f"No header was found, so the data start in row {rows[0] + 1}.")
    elif options.header_row is None and not date_column and any(map(str.isdigit, header)):
        notes.insert(0, f"The numbers in row {detected.header_row} were taken as column names.")
    return Table(
        source=source,
        sheets=(),
        options=detected,
        columns=tuple(_column(field, rows) for field in fields),
        rows=rows + 1,
        dates=reading.dates,
        left_out=_listed_rows(grid, left_out),
        notes=tuple(notes),
        left_out_count=sum(map(len, left_out.values())),
        date_problem=reading.problem,
    )


def _read_fields(
    shaped: list[ShapedColumn],
    header: list[str],
    rows: Ints,
    options: ReadOptions,
    progress: Progress,
) -> tuple[list[Field], str | None]:
    """The columns, and their decimal mark if setting it would change nothing."""
    titles = header + [""] * (len(shaped) - len(header))
    shaped = [column for column in shaped if titles[column.index] or not is_unused(column, rows)]
    names = unique_names([titles[c.index] or f"Column {c.index + 1}" for c in shaped])
    kinds = [
        {NUMBER: "number", DATE: "date"}.get(column_kind(column.kinds[rows]), "text")
        for column in shaped
    ]
    evidence = [MarkEvidence(column, rows) for column in shaped]
    proved = {
        mark
        for each, kind in zip(evidence, kinds, strict=True)
        if kind == "number"
        for mark in each.proof
    }
    fields: list[Field] = []
    marks = set()
    for name, kind, each in zip(names, kinds, evidence, strict=True):
        progress(len(fields) / len(names))
        read = read_numbers(name, each, options.decimal, proved)
        is_named = bool(titles[each.column.index])
        field = Field(name, is_named, each.column, read.values, kind, read.problem, read.notes)
        fields.append(field)
        if kind != "text" and (read.mark or read.problem):
            marks.add(read.mark)
        if kind == "number" and (code := missing_value_code(field.values)) is not None:
            at = np.flatnonzero(field.values == code)
            field.drop(at, rows[at])
            field.notes.append(
                f"The value {code:g} was taken as a code for missing in "
                f"{counted(len(at), 'cell')}, first in row {rows[at[0]] + 1}."
            )
    return fields, marks.pop() if len(marks) == 1 else None


def _no_data(source: str) -> InputError:
    return InputError(f"{source} has a header but no data; choose a file with values in it.")


def _check_has_columns(source: str, fields: list[Field], rows: Ints) -> None:
    if not rows.size:
        raise _no_data(source)
    if len(rows) == 1 and len(fields) > 20:
        raise InputError(
            f"The values of {source} run along row {rows[0] + 1}; put them in a column."
        )


def _column(field: Field, rows: Ints) -> Column:
    cells = field.cells
    is_text = (cells.kinds[rows] > MISSING) & np.isnan(field.values)
    texts = cells.grid.texts(cells.index, rows[np.flatnonzero(is_text)[:MAX_TEXTS]])
    texts = [text if len(text) <= 200 else shortened(text, 200) for text in texts]
    problem, notes = field.problem, field.notes
    if field.kind == "text":
        problem, notes = "", []
    elif field.kind != "number":
        notes.append(f"Column '{field.name}' seems to hold dates or labels, not measurements.")
    return Column(
        field.name, field.values, is_text, tuple(texts), field.kind, problem, tuple(notes)
    )


def _listed_rows(grid: Grid, left_out: dict[str, Ints]) -> tuple[LeftOut, ...]:
    """A bounded list, in which no common reason crowds out a rare one."""
    listed: list[LeftOut] = []
    reasons = sorted(left_out, key=lambda reason: len(left_out[reason]))
    for done, reason in enumerate(reasons):
        share = (MAX_LEFT_OUT - len(listed)) // (len(reasons) - done)
        listed += [
            LeftOut(row + 1, reason, grid.row_text(row))
            for row in left_out[reason][:share].tolist()
        ]
    return tuple(sorted(listed, key=lambda each: each.row))


def _left_out_notes(grid: Grid, left_out: dict[str, Ints]) -> list[str]:
    notes = []
    for reason, rows in left_out.items():
        if not rows.size:
            continue
        first = f"row {rows[0] + 1}, '{shortened(grid.row_text(rows[0]))}'"
        if reason == EMPTY_ROW:
            notes.append(f"Left out {counted(len(rows), EMPTY_ROW)}.")
        elif reason == SECOND_TABLE:
            notes.append(
                f"Left out another table from {first}; make that the header row to read it."
            )
        elif len(rows) == 1:
            notes.append(f"Left out {first} ({reason}).")
        else:
            notes.append(f"Left out {len(rows):,} rows ({reason}), first {first}.")
    return notes
