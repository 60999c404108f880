"""What is checked before calamine loads a worksheet: damage, and how far it reaches.

Calamine allocates the whole rectangle around a sheet's values, and a failed allocation ends
the process. It bounds ods itself, and xls cannot exceed 65,536 rows of 256 columns.
"""

import re
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path, PurePosixPath
from typing import IO
from xml.etree import ElementTree

from tailcore import InputError
from tailgui.tables import limits

DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    RuntimeError,
    EOFError,
    OSError,
    UnicodeError,
)
_CHUNK = 1 << 22
_SHEET_PART = re.compile(r"worksheets/(?!binaryIndex)[^/]+\.(xml|bin)$", re.I)
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3})\d+"[^>]*(?<!/)>(?!</)')
_ROW_NUMBER = re.compile(rb' r="[A-Z]*(\d+)"')
# The kinds of xlsb record.
_ROW, _VALUES, _START_OF_CELLS, _END_OF_CELLS, _SIZE = 0, range(2, 12), 0x91, 0x92, 0x94


def check_checksums(path: Path) -> None:
    """Calamine can misread or hang on a damaged xlsb or ods; `check_extent` covers xlsx."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                size = sum(part.file_size for part in archive.infolist())
                limits.check_size(path.name, size, limits.MAX_BYTES, "bytes when unpacked")
                if part := archive.testzip():
                    raise zipfile.BadZipFile(f"bad checksum of {part}")


def check_extent(path: Path, sheet: str, tick: Callable[[], None]) -> None:
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as archive:
        for part in _parts(archive, sheet):
            limits.check_size(
                f"Sheet '{sheet}'", part.file_size, limits.MAX_BYTES, "bytes when unpacked"
            )
            with archive.open(part) as stream:
                is_binary = part.filename.endswith(".bin")
                rows, columns = (
                    _walked(stream.read(), tick) if is_binary else _scanned(stream, tick)
                )
            if rows * columns > limits.MAX_SHEET_CELLS:
                raise InputError(
                    f"{path.name} reaches to row {rows:,} and column {columns:,}, and the limit "
                    f"is {limits.MAX_SHEET_CELLS:,} cells; delete stray cells far from the "
                    "table, or copy the columns that you need to a new file."
                )


def _parts(archive: zipfile.ZipFile, sheet: str) -> list[zipfile.ZipInfo]:
    """The sheet's part of the archive; those of all sheets if it cannot be told which."""
    parts = [part for part in archive.infolist() if _SHEET_PART.search(part.filename)]
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= set(archive.namelist()):
        return parts
    links = {
        link
        for element in ElementTree.fromstring(archive.read("xl/workbook.xml")).iter()
        if element.tag.endswith("sheet") and element.get("name") == sheet
        for key, link in element.attrib.items()
        if key.endswith("}id")
    }
    files = {
        PurePosixPath(element.get("Target", "")).name
        for element in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        if element.get("Id") in links
    }
    return [part for part in parts if PurePosixPath(part.filename).name in files] or parts


def _walked(data: bytes, tick: Callable[[], None]) -> tuple[int, int]:
    """From the records of an xlsb sheet. Calamine would wait for ever for a missing end."""
    at = row = rows = columns = 0
    has_size = in_cells = False
    while True:
        kind, at = _short_number(data, at)
        size, at = _short_number(data, at)
        if kind == _END_OF_CELLS and in_cells:
            return rows, columns
        if in_cells and kind == _ROW:
            row = int.from_bytes(data[at : at + 4], "little")
            if row % 10_000 == 0:
                tick()
        elif in_cells and kind in _VALUES:
            rows = max(rows, row + 1)
            columns = max(columns, int.from_bytes(data[at : at + 4], "little") + 1)
        has_size |= kind == _SIZE
        in_cells |= has_size and kind == _START_OF_CELLS
        at += size


def _short_number(data: bytes, at: int) -> tuple[int, int]:
    """A number written seven bits to a byte, and the position after it."""
    number = 0
    for place, byte in enumerate(data[at : at + 4]):
        number |= (byte & 127) << 7 * place
        if byte < 128:
            return number, at + place + 1
    raise EOFError("the sheet breaks off")


def _scanned(stream: IO[bytes], tick: Callable[[], None]) -> tuple[int, int]:
    """From the cells, since an xlsx sheet's declared size also counts mere formatting."""
    rows, columns, rest = 0, 26, b""
    while chunk := stream.read(_CHUNK):
        tick()
        chunk, rest = rest + chunk, chunk[-1000:]
        for letters in set(_FAR_CELL.findall(chunk)):
            number = sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))
            columns = max(columns, number)
        last_value = max(chunk.rfind(end) for end in (b"</v>", b"</is>", b":v>", b":is>"))
        if last_value > 0 and (
            row := _ROW_NUMBER.match(chunk, chunk.rfind(b' r="', 0, last_value))
        ):
            rows = max(rows, int(row[1]))
    return rows, columns
