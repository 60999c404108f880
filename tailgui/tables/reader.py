"""Open a file or a paste and read its table."""

import csv
from os import PathLike
from pathlib import Path

import numpy as np

from tailcore import InputError
from tailgui.tables.model import MAX_TEXTS, Column, Preview, Progress, ReadOptions, Table

_DETECT = ReadOptions()


def read_table(
    path: str | PathLike[str], options: ReadOptions = _DETECT, progress: Progress | None = None
) -> Table:
    """Read a file. `progress` gets the fraction done, and may raise to cancel."""
    return _table(Path(path).name, _text(Path(path)), options)


def read_text(text: str, options: ReadOptions = _DETECT, progress: Progress | None = None) -> Table:
    """Read cells pasted from a spreadsheet."""
    return _table("Pasted data", text, options)


def sheet_names(path: str | PathLike[str]) -> tuple[str, ...]:
    """A workbook's worksheets; none for a text file."""
    return ()


def raw_preview(
    source: PathLike[str] | str, options: ReadOptions = _DETECT, rows: int = 50
) -> Preview:
    """The first rows of a file (a Path) or of a paste (a str), even if reading it is refused."""
    cells = _cells(source if isinstance(source, str) else _text(Path(source)), options)
    return Preview(tuple(map(tuple, cells[:rows])), (), options)


def _text(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise InputError(f"{path.name} cannot be read: {error}.") from None


def _cells(text: str, options: ReadOptions) -> list[list[str]]:
    separator = options.separator or ("\t" if "\t" in text else ",")
    return list(csv.reader(text.splitlines(), delimiter=separator))


def _table(source: str, text: str, options: ReadOptions) -> Table:
    header, *body = _cells(text, options)
    columns, dates, date_column = [], None, ""
    for name, cells in zip(header, zip(*body, strict=True), strict=True):
        try:
            columns.append(Column(name, np.array(cells, float), np.zeros(len(body), bool), ()))
        except ValueError:
            dates, date_column = np.array(cells, "datetime64[s]"), name
            blank, is_text = np.full(len(body), np.nan), np.ones(len(body), bool)
            columns.append(Column(name, blank, is_text, cells[:MAX_TEXTS], "date"))
    found = ReadOptions(None, 1, options.separator or ",", ".", "utf-8", date_column)
    return Table(source, (), found, tuple(columns), np.arange(len(body)) + 2, dates, (), ())
