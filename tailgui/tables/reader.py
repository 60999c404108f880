"""Open a file or a paste and read its table."""

from dataclasses import replace
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from tailcore import InputError
from tailcore._api import join, message_of
from tailgui.tables import limits
from tailgui.tables.assembly import build_table
from tailgui.tables.cells.grid import Grid
from tailgui.tables.decoding import is_guess, to_utf8
from tailgui.tables.files.delimited import plain_lines, split
from tailgui.tables.files.separators import detect_separator
from tailgui.tables.model import Preview, Progress, ReadOptions, Table, listed, part_of
from tailgui.tables.options import checked

if TYPE_CHECKING:
    from tailgui.tables.files.workbook import Workbook

_DETECT = ReadOptions()
_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_PASTE = "Pasted data"
_PREVIEW_BYTES = 1 << 20


def read_table(
    path: str | PathLike[str], options: ReadOptions = _DETECT, progress: Progress | None = None
) -> Table:
    """Read a text file or a workbook. `progress` gets the fraction done and may raise to cancel."""
    path, options, progress = Path(path), checked(options), progress or _ignore
    progress(0.0)
    notes, opened = [], 0.15
    sheets: tuple[str, ...] = ()
    if book := _workbook(path):
        opened = 0.7
        sheet, grid = book.read(options.sheet, part_of(progress, 0, opened), None)
        if options.sheet is None and (others := [name for name in book.names if name != sheet]):
            notes.append(f"Read sheet '{sheet}'; the workbook also has {listed(others, most=5)}.")
        sheets, options = book.names, replace(options, sheet=sheet, separator=None, encoding=None)
        del book
    else:
        if options.sheet:
            raise InputError(f"{path.name} is a text file and has no sheets; leave the sheet out.")
        grid, found = _file_grid(path, options)
        if options.encoding is None and is_guess(str(found.encoding)):
            notes.append(f"The text is not Unicode, and was read as {found.encoding}.")
        options = found
    try:
        table = build_table(path.name, grid, options, part_of(progress, opened, 1))
    except InputError as error:
        if hint := grid.formula_hint():
            raise InputError(join([message_of(error), hint])) from None
        raise
    progress(1.0)
    return replace(table, sheets=sheets, notes=(*notes, *table.notes))


def read_text(text: str, options: ReadOptions = _DETECT, progress: Progress | None = None) -> Table:
    """Read cells pasted from a spreadsheet, or any other delimited text."""
    options, progress = replace(checked(options), sheet=None, encoding=None), progress or _ignore
    progress(0.0)
    lines = plain_lines(_PASTE, text.encode("utf-8", "replace"))
    grid, options = _text_grid(_PASTE, lines, options)
    table = build_table(_PASTE, grid, options, part_of(progress, 0.15, 1))
    progress(1.0)
    return table


def read_stream(stream: BinaryIO, name: str, options: ReadOptions = _DETECT) -> Table:
    """Read delimited text from a pipe, which is refused once it exceeds the limit for a file."""
    options = checked(options)
    if not (data := _limited(stream, name)).strip():
        raise InputError(f"{name} is empty; pipe a table into it, or give a FILE.")
    lines = plain_lines(name, to_utf8(name, data, options.encoding)[0])
    del data
    grid, options = _text_grid(name, lines, replace(options, sheet=None, encoding=None))
    return build_table(name, grid, options, _ignore)


def sheet_names(path: str | PathLike[str]) -> tuple[str, ...]:
    """A workbook's worksheets; none for a text file."""
    return book.names if (book := _workbook(Path(path))) else ()


def raw_preview(
    source: PathLike[str] | str, options: ReadOptions = _DETECT, rows: int = 50
) -> Preview:
    """The first rows of a file (a Path) or of a paste (a str), even if reading it is refused."""
    options = checked(options)
    sheets: tuple[str, ...] = ()
    if not isinstance(source, str) and (book := _workbook(Path(source))):
        sheet, grid = book.read(options.sheet, _ignore, rows)
        sheets, options = book.names, replace(options, sheet=sheet)
    else:
        if isinstance(source, str):
            name, data = _PASTE, source[:_PREVIEW_BYTES].encode("utf-8", "replace")
        else:
            name = Path(source).name
            data, encoding = _top_of_file(Path(source), options.encoding)
            options = replace(options, encoding=encoding)
        lines = plain_lines(name, data)
        try:
            grid, options = _text_grid(name, lines, options)
        except InputError:
            grid = split(name, lines, "")
    cells = [grid.row(row) for row in range(min(rows, grid.height))]
    width = max(map(len, cells), default=0)
    return Preview(tuple((*row, *[""] * (width - len(row))) for row in cells), sheets, options)


def _ignore(fraction: float) -> None:
    """The progress of a caller that wants none."""


def _contents(path: Path, most: int = -1) -> bytes:
    try:
        if path.is_dir():
            raise InputError(f"{path} is a folder; choose a file in it.")
        limits.check_size(path.name, path.stat().st_size, limits.MAX_BYTES, "bytes")
        with path.open("rb") as stream:
            return stream.read(most) if most >= 0 or path.is_file() else _limited(stream, path.name)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}; check its name and folder.") from None
    except OSError as error:
        raise InputError(
            f"{path} cannot be opened ({error.strerror}); check that you may read it and that "
            "no other program has locked it."
        ) from None


def _limited(stream: BinaryIO, name: str) -> bytes:
    """All of a stream whose size is not known beforehand."""
    collected, rows = BytesIO(), 0
    while chunk := stream.read(_PREVIEW_BYTES):
        collected.write(chunk)
        rows += chunk.count(b"\n")
        limits.check_size(name, collected.tell(), limits.MAX_BYTES, "bytes or more")
        limits.check_size(name, rows, limits.MAX_ROWS, "rows or more")
    return collected.getvalue()


def _workbook(path: Path) -> "Workbook | None":
    # A pipe can be read only once, so it is taken to be text.
    if path.is_fifo() or _contents(path, 4) not in _SIGNATURES:
        return None
    from tailgui.tables.files.workbook import Workbook

    return Workbook(path)


def _file_grid(path: Path, options: ReadOptions) -> tuple[Grid, ReadOptions]:
    data, encoding = to_utf8(path.name, _contents(path), options.encoding)
    data = plain_lines(path.name, data)
    return _text_grid(path.name, data, replace(options, sheet=None, encoding=encoding))


def _text_grid(source: str, lines: bytes, options: ReadOptions) -> tuple[Grid, ReadOptions]:
    separator = detect_separator(lines) if options.separator is None else options.separator
    return split(source, lines, separator), replace(options, separator=separator)


def _top_of_file(path: Path, encoding: str | None) -> tuple[bytes, str]:
    """The start of a text file as UTF-8; in the detected encoding if the chosen one fails."""
    data = _contents(path, _PREVIEW_BYTES)
    if len(data) == _PREVIEW_BYTES and b"\0" not in data and (end := data.rfind(b"\n")) > 0:
        data = data[:end]  # not in the middle of a character
    try:
        return to_utf8(path.name, data, encoding)
    except InputError:
        return to_utf8(path.name, data, None)
