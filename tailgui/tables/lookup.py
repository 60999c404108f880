"""The cells of a finished table as categories or as dates, for choosing rows by them."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from tailcore import InputError
from tailgui.tables.cells.grid import BLOCK, LONGEST_VALUE, PADDING, Grid
from tailgui.tables.cells.shapes import ShapedColumn, distinct
from tailgui.tables.columns.field import Field
from tailgui.tables.columns.roles import dates_of
from tailgui.tables.columns.split_years import first_year
from tailgui.tables.model import Bytes, Column, Dates, Floats, Ints, Table, plain

_FEW = 5000  # distinct texts, few enough to compare in Python


def has_every_cell(column: Column) -> bool:
    """False for the long text columns of a version 1 project."""
    return column.cells is not None or int(column.is_text.sum()) <= len(column.texts)


def categories(table: Table, column: Column, at: Ints) -> Ints:
    """For those positions, a number from 0 that equal cells share; -1 for an empty cell."""
    codes = np.full(len(at), -1)
    values = column.with_codes[at]
    is_number = ~np.isnan(values)
    if column.cells is not None or column.is_text.any():
        cells, ends = _cells(table, column)
        starts = np.where(at > 0, ends[at - 1] + 1, 0)
        lengths = ends[at] - starts
        # 0101 and 101 are one number, but two long ones may be one float.
        is_number &= lengths <= 15
        if (written := np.flatnonzero(~is_number & (lengths > 0))).size:
            codes[written] = _text_codes(cells, starts[written], lengths[written])
    if is_number.any():
        codes[is_number] = codes.max() + 1 + np.unique(values[is_number], return_inverse=True)[1]
    return codes


def dates_in(table: Table, column: Column) -> Dates | None:
    """None if the column's cells are no dates, or leave the order of day and month open."""
    if column.name == table.options.date_column and table.dates is not None:
        return table.dates
    if column.kind != "date":
        return None
    cells = _cells(table, column)[0]
    for order in (None, table.options.date_order):
        if (dates := _as_dates(column.name, cells, column.values, order)) is not None:
            break
    return dates


def has_split_years(table: Table, column: Column) -> bool:
    """Whether its cells such as 2006-07 were read as years."""
    if (dates := dates_in(table, column)) is None:
        return False
    at = int(np.isnat(dates).argmin())
    year = first_year(column.cell(at))
    return bool(year and dates[at] == np.datetime64(f"{year}-01-01"))


def typed_date(table: Table, text: str) -> np.datetime64 | None:
    """A date as a user types it, with day and month in the order that the file has."""
    cells = np.frombuffer(text.encode("utf-8", "replace").replace(b"\0", b"") + b"\0", np.uint8)
    dates = _as_dates("", cells, np.full(1, np.nan), table.options.date_order)
    return None if dates is None or np.isnat(dates[0]) else dates[0]


def _as_dates(name: str, cells: Bytes, values: Floats, order: str | None) -> Dates | None:
    marks = np.r_[-1, np.flatnonzero(cells == 0)].astype(np.int32)
    rows = np.arange(len(values))
    first, counts = rows.astype(np.int32), np.ones(len(rows), np.int32)
    grid = Grid(cells.tobytes() + PADDING, marks, first, counts, None)
    shaped = ShapedColumn(grid, 0, lambda fraction: None)
    field = Field(name, True, shaped, values, "date", "", [])
    return dates_of(field, [field], rows, order).dates


def _cells(table: Table, column: Column) -> tuple[Bytes, Ints]:
    """The cells, and where each ends."""
    if column.cells is not None:
        return column.cells, column.cell_ends
    if not has_every_cell(column):
        raise InputError(
            f"This project was saved in version 1, which kept only the first {len(column.texts):,} "
            f"text cells of column '{column.name}'; to use it, import the file again."
        )
    texts = np.full(len(column.is_text), "", object)
    texts[column.is_text] = [text.replace("\0", "") for text in column.texts]
    cells = np.frombuffer(("\0".join(texts) + "\0").encode("utf-8", "replace"), np.uint8)
    return cells, np.flatnonzero(cells == 0)


def _text_codes(cells: Bytes, starts: Ints, lengths: Ints) -> Ints:
    while (padded := (cells[starts + lengths - 1] == ord(" ")) & (lengths > 1)).any():
        lengths = lengths - padded
    if (width := -(-int(lengths.max()) // 8) * 8) <= LONGEST_VALUE:
        if starts.max() + width > len(cells):
            cells = np.r_[cells, np.zeros(width, np.uint8)]
        windows = sliding_window_view(cells, width)
        is_inside = np.tri(width + 1, width, -1, np.uint8)
        texts = np.empty((len(starts), width), np.uint8)
        for at in range(0, len(starts), BLOCK):
            block = slice(at, at + BLOCK)
            texts[block] = windows[starts[block]] * is_inside.take(lengths[block], axis=0)
        examples, codes = distinct(texts.view(f"S{width}")[:, 0])
        if len(examples) > _FEW:
            return codes
    else:
        examples = codes = np.arange(len(starts))
    seen: dict[str, int] = {}
    spans = zip(starts[examples].tolist(), (starts + lengths)[examples].tolist(), strict=True)
    words = (plain(cells[start:end].tobytes().decode("utf-8", "replace")) for start, end in spans)
    merged: Ints = np.array([seen.setdefault(word, len(seen)) for word in words])[codes]
    return merged
