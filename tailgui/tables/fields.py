"""From the cells under a header to fields, and from a settled field to a Column."""

import re

import numpy as np

from tailgui.tables.cells.shapes import DATE, MISSING, NUMBER, ShapedColumn, spread
from tailgui.tables.columns.codes import missing_codes
from tailgui.tables.columns.durations import read_shown_as_times
from tailgui.tables.columns.field import Field
from tailgui.tables.columns.numbers import Elsewhere, MarkEvidence, read_numbers
from tailgui.tables.layout.headers import (
    is_unused,
    unique_names,
)
from tailgui.tables.layout.rows import column_kind
from tailgui.tables.layout.units import unit_in_cell, unit_in_details, unit_in_name, with_its_factor
from tailgui.tables.model import (
    MAX_TEXTS,
    Bools,
    Column,
    Ints,
    MissingCode,
    Progress,
    ReadOptions,
    TotalCells,
    shortened,
)


def read_fields(
    shaped: list[ShapedColumn],
    header: list[str],
    rows: Ints,
    details: str,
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
    evidence = [MarkEvidence(name, c, rows) for name, c in zip(names, shaped, strict=True)]
    proved = {
        mark
        for each, kind in zip(evidence, kinds, strict=True)
        if kind == "number"
        for mark in each.proof
    }
    dates = [c.text(rows[0]) for c, kind in zip(shaped, kinds, strict=True) if kind == "date"]
    elsewhere = Elsewhere(proved, details, any(re.match(r"\d\d?\.\d\d?\.", date) for date in dates))
    fields: list[Field] = []
    marks = set()
    for name, kind, each in zip(names, kinds, evidence, strict=True):
        progress(len(fields) / len(names))
        read = read_numbers(each, options.decimal, elsewhere)
        is_named = bool(titles[each.column.index])
        field = Field(
            name,
            is_named,
            each.column,
            read.values,
            kind,
            read.problem,
            read.notes,
            read.doubts,
            read.unit,
            read.mark,
        )
        field.lacks_mark = read.mark is None and bool(each.proof or each.doubt)
        fields.append(field)
        if kind != "text" and (read.mark or read.problem):
            marks.add(read.mark)
        read_shown_as_times(field, rows, len(names) == 1)
        if field.kind == "number":
            _set_codes_aside(field, rows)
    return fields, marks.pop() if len(marks) == 1 else None


def _set_codes_aside(field: Field, rows: Ints) -> None:
    for code in missing_codes(field.values)[0]:
        at = np.flatnonzero(field.values == code)
        field.codes[code] = rows[at]
        field.drop(at, rows[at])


def add_aliases(fields: list[Field], lines: list[list[str]]) -> None:
    """A column also answers to its cell in each row that could be taken for the header."""
    for line in lines:
        cells = dict(enumerate(line))
        names = unique_names(
            [cells.get(f.cells.index) or f"Column {f.cells.index + 1}" for f in fields]
        )
        for field, name in zip(fields, names, strict=True):
            if name not in (field.name, *field.aliases):
                field.aliases += (name,)


def add_units(fields: list[Field], units: list[str], details: str) -> None:
    measured = [field for field in fields if field.kind == "number"]
    for field in measured:
        cell = dict(enumerate(units)).get(field.cells.index, "")
        stated = unit_in_cell(cell) or unit_in_name(field.name)
        field.unit = "" if field.unit == "%" else field.unit or stated  # 5% was read as 0.05
    if len(measured) == 1:
        measured[0].unit = measured[0].unit or unit_in_details(details)
    for field in measured:
        if (unit := with_its_factor(field.unit)) != field.unit:
            field.notes.append(f"Amounts are in units of {unit[2:]}, as they are in the file.")
            field.unit = unit


def without_totals(field: Field, rows: Ints) -> TotalCells | None:
    """Make the field's proven totals missing, and return them."""
    if field.is_total is None or not (at := np.flatnonzero(field.is_total)).size:
        return None
    totals = TotalCells(field.values[at], at)
    field.drop(at, rows[at])
    return totals


def as_column(field: Field, rows: Ints, totals: TotalCells | None) -> Column:
    cells = field.cells
    is_text = (cells.kinds[rows] > MISSING) & np.isnan(field.values)
    texts = cells.grid.texts(cells.index, rows[np.flatnonzero(is_text)[:MAX_TEXTS]])
    texts = [text if len(text) <= 200 else shortened(text, 200) for text in texts]
    problem, notes = field.problem, field.notes
    if field.kind == "text":
        problem, notes = "", []
    elif field.kind != "number":
        notes.append(f"Column '{field.name}' seems to hold dates or labels, not measurements.")
    if hint := cells.grid.formula_hint(cells.index):
        if not (is_text.any() or field.known.any()):
            problem = f"Column '{field.name}' has no values. {hint}"
        (notes if len(cells.grid.uncomputed[cells.index]) == 1 else field.doubts).append(hint)
    is_written = is_text | _loses_digits(field, rows)
    codes = [
        MissingCode(code, cells.text(found[0]), np.flatnonzero(np.isin(rows, found, kind="table")))
        for code, found in field.codes.items()
    ]
    return Column(
        field.name,
        field.values,
        is_text,
        tuple(texts),
        field.kind,
        problem,
        tuple(notes),
        cells.grid.packed(cells.index, rows, is_written) if is_written.any() else None,
        field.unit if field.kind == "number" else "",
        field.aliases,
        tuple(code for code in codes if code.at.size),
        tuple(field.doubts),
        field.is_time,
        totals,
        tuple(row + 1 for row in field.lookalikes),
    )


def _loses_digits(field: Field, rows: Ints) -> Bools:
    """Identifiers with a leading zero, or with more digits than a float holds."""
    cells = field.cells
    if field.kind == "date":
        return np.zeros(len(rows), bool)
    lost = cells.where(
        lambda s: s.number and s.number.digits > 15 and not any(s.number.decimals.values()), rows
    )
    if any(re.match(r"0\d", text) for text in cells.grid.texts(cells.index, spread(rows, 200))):
        lost |= cells.kinds[rows] == NUMBER
    return lost
