"""From a grid of cells to a table."""

from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailcore._api import Message, SettingName, join
from tailgui.tables.cells.grid import Grid
from tailgui.tables.cells.shapes import ShapedColumn
from tailgui.tables.columns.field import Field
from tailgui.tables.columns.roles import choose_dates, mark_labels
from tailgui.tables.columns.totals import Totals
from tailgui.tables.fields import add_aliases, add_units, as_column, read_fields, without_totals
from tailgui.tables.layout.body import EMPTY_ROW, SECOND_TABLE, find_layout
from tailgui.tables.layout.headers import (
    aligned_cells,
    check_alignment,
    header_cells,
    other_names,
)
from tailgui.tables.layout.rows import Rows
from tailgui.tables.layout.sections import (
    RIVAL,
    choose_section,
    described,
    find_sections,
    may_belong_to,
    same_names,
)
from tailgui.tables.model import (
    MAX_LEFT_OUT,
    Bools,
    Ints,
    LeftOut,
    Progress,
    ReadOptions,
    Table,
    counted,
    part_of,
    shortened,
)
from tailgui.tables.set_aside import OtherTables, Unused, set_aside

_MOST_DETAILS = 100  # rows


def build_table(source: str, grid: Grid, options: ReadOptions, progress: Progress) -> Table:
    """The table that the options choose, with word of the file's other tables."""
    rows = _judged_rows(grid, options.header_row, part_of(progress, 0, 0.5))
    sections = find_sections(Rows(grid, rows.columns, 0) if options.header_row else rows)
    chosen = choose_section(source, sections, options)
    if not sections:
        return _one_table(source, rows, options, progress, [])
    section, aliases = sections[chosen], []
    alike = [s for s in sections[chosen + 1 :] if same_names(rows, s.header, section.header)]
    if alike and options.header_row and options.table is None:
        table = _one_table(source, rows, options, progress, [])
        pooled = Message(
            "The rows below the header pool several tables, the second from row {row}; if they do "
            "not belong together, choose one ({setting[table]}).",
            row=alike[0].data[0] + 1,
        )
        titles = tuple(each.title for each in sections)
        return replace(table, doubts=(pooled, *table.doubts), tables=titles)
    if options.table is None and chosen and options.header_row is None:
        # Whatever looks like a header at the top of the file selects the columns too.
        above = np.flatnonzero((rows.has_text & (grid.counts > 1))[: section.start])
        aliases = [grid.row(row) for row in above[:3].tolist()]
    has_rival = any(other.size >= RIVAL for other in sections if other is not section)
    is_unasked = options.table is None and not options.header_row
    is_doubtful = has_rival and is_unasked
    is_other = ~rows.is_blank
    is_other[section.start : section.end] = False
    like_data = [
        other.data
        for other in sections
        if other is not section and is_unasked and may_belong_to(rows, section, other)
    ]
    others = OtherTables(rows.columns, np.flatnonzero(is_other), like_data)
    own = grid.only(section.start, section.end)
    rows = _judged_rows(own, options.header_row, part_of(progress, 0.5, 0.5))
    table = _one_table(source, rows, options, progress, aliases, others)
    said = Message(
        "Read table {number} of {count}, '{title}'; choose another ({setting[table]}) from "
        "{others}.",
        number=chosen + 1,
        count=len(sections),
        title=section.title,
        others=described(sections, chosen),
    )
    if alike and section.header is not None and options.table is None:
        row = SettingName("header_row", str(section.header + 1))
        said = join(
            [said, Message("To pool those with this header, name its row ({row}).", row=row)]
        )
    listed = (*table.left_out, *_listed_rows(grid, {SECOND_TABLE: others.rows}))[:MAX_LEFT_OUT]
    return replace(
        table,
        options=replace(table.options, table=chosen + 1),
        left_out=tuple(sorted(listed, key=lambda each: each.row)),
        left_out_count=table.left_out_count + len(others.rows),
        notes=table.notes if is_doubtful else (said, *table.notes),
        doubts=(said, *table.doubts) if is_doubtful else table.doubts,
        tables=tuple(each.title for each in sections),
    )


def _judged_rows(grid: Grid, header_row: int | None, progress: Progress) -> Rows:
    width = grid.width
    shaped = [
        ShapedColumn(grid, index, part_of(progress, index / width, (index + 1) / width))
        for index in range(width)
    ]
    return Rows(grid, shaped, header_row or 0)


def _one_table(
    source: str,
    judged: Rows,
    options: ReadOptions,
    progress: Progress,
    aliases: list[list[str]],
    others: OtherTables | None = None,
) -> Table:
    grid, shaped = judged.grid, judged.columns
    layout = find_layout(source, judged, options.header_row)
    del judged
    if not layout.body.size:
        raise _no_data(source)
    header = header_cells(grid, layout)
    top = np.flatnonzero(~layout.is_blank[: layout.body[0]])[-_MOST_DETAILS:]
    details = "\n".join(map(grid.row_text, top.tolist()))
    fields, mark = read_fields(
        shaped, header, layout.body, details, options, part_of(progress, 0.5, 0.8)
    )
    add_aliases(fields, other_names(grid, layout) + aliases)

    totals = Totals(fields, layout)
    left_out = layout.left_out | {why: layout.body[at] for why, at in totals.left_out.items()}
    rows, kept = layout.body, totals.is_kept
    for field, proven in totals.proven.items():
        field.is_total = proven
        field.lookalikes = tuple(rows[totals.lookalikes(field)][:MAX_LEFT_OUT].tolist())
    del totals
    summed = [_part_of_field(field, ~kept) for field in fields]
    if not kept.all():
        rows, fields = rows[kept], [_part_of_field(field, kept) for field in fields]
    total_cells = [without_totals(field, rows) for field in fields]
    _check_has_columns(source, fields, rows)
    check_alignment(grid, shaped, rows, len(header))
    progress(0.85)

    date_column, reading = choose_dates(fields, rows, options)
    mark_labels(fields)
    add_units(
        fields, [] if layout.units is None else aligned_cells(grid, layout, layout.units), details
    )
    progress(0.95)
    detected = replace(
        options,
        header_row=0 if layout.header is None else layout.header + 1,
        decimal=options.decimal or mark,
        date_column=None if reading.problem and not date_column else date_column,
        date_order=reading.order or options.date_order,
    )
    left_out_notes = _left_out_notes(grid, left_out)
    notes = [*left_out_notes.values(), *reading.notes]
    if options.header_row is None and layout.header is None:
        notes.insert(0, f"No header was found, so the data start in row {rows[0] + 1}.")
    elif options.header_row is None and not date_column and any(map(str.isdigit, header)):
        notes.insert(0, f"The numbers in row {detected.header_row} were taken as column names.")
    unclear = []
    if any(field.lacks_mark for field in fields if field.kind != "text"):
        unclear.append("decimal")
    if reading.problem:
        unclear.append(reading.unclear)
    table = Table(
        source=source,
        sheets=(),
        options=detected,
        columns=tuple(
            as_column(field, rows, cells) for field, cells in zip(fields, total_cells, strict=True)
        ),
        rows=rows + 1,
        dates=reading.dates,
        left_out=_listed_rows(grid, left_out),
        notes=tuple(notes),
        left_out_count=sum(map(len, left_out.values())),
        date_problem=reading.problem,
        doubts=tuple(reading.doubts),
        unclear=tuple(unclear),
    )
    unused = Unused(layout, left_out, left_out_notes, layout.body[~kept], summed, shaped, others)
    return replace(table, set_aside=set_aside(table, fields, unused))


def _part_of_field(field: Field, chosen: Bools) -> Field:
    is_total = None if field.is_total is None else field.is_total[chosen]
    return replace(field, values=field.values[chosen], is_total=is_total)


def _no_data(source: str) -> InputError:
    return InputError(f"{source} has a header but no data; choose a file with values in it.")


def _check_has_columns(source: str, fields: list[Field], rows: Ints) -> None:
    if not rows.size:
        raise _no_data(source)
    if len(rows) == 1 and len(fields) > 20:
        raise InputError(
            f"The values of {source} run along row {rows[0] + 1}; put them in a column."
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


def _left_out_notes(grid: Grid, left_out: dict[str, Ints]) -> dict[str, str]:
    """A note for each reason that applies."""
    notes = {}
    for reason, rows in left_out.items():
        if not rows.size:
            continue
        first = f"row {rows[0] + 1}, '{shortened(grid.row_text(rows[0]))}'"
        if reason == EMPTY_ROW:
            note = f"Left out {counted(len(rows), EMPTY_ROW)}."
        elif reason == SECOND_TABLE:
            note = f"Left out another table from {first}; make that the header row to read it."
        elif len(rows) == 1:
            note = f"Left out {first} ({reason})."
        else:
            note = f"Left out {len(rows):,} rows ({reason}), first {first}."
        notes[reason] = note
    return notes
