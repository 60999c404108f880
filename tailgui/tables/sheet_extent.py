"""How far a worksheet reaches, found before calamine loads it.

Calamine allocates the whole rectangle around a sheet's values, and a failed allocation ends
the process. It bounds ods itself, and xls cannot exceed 65,536 rows of 256 columns.
"""

import re
import struct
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
    struct.error,
    EOFError,
    OSError,
    NotImplementedError,
    UnicodeError,
)
_CHUNK = 1 << 22
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3})\d+"[^>]*(?<!/)>(?!</)')
_ROW_NUMBER = re.compile(rb' r="[A-Z]*(\d+)"')
_XLSB_DIMENSIONS = b"\x94\x01\x10"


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
                rows, columns = _declared(stream) if is_binary else _scanned(stream, tick)
            if rows * columns > limits.MAX_SHEET_CELLS:
                raise InputError(
                    f"{path.name} reaches to row {rows:,} and column {columns:,}, and the limit "
                    f"is {limits.MAX_SHEET_CELLS:,} cells; delete stray cells far from the "
                    "table, or copy the columns that you need to a new file."
                )


def _parts(archive: zipfile.ZipFile, sheet: str) -> list[zipfile.ZipInfo]:
    """The sheet's part of the archive; those of all sheets if it cannot be told which."""
    parts = [part for part in archive.infolist() if re.search(r"worksheets/[^/]+$", part.filename)]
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


def _declared(stream: IO[bytes]) -> tuple[int, int]:
    head = stream.read(1024)
    if (at := head.find(_XLSB_DIMENSIONS)) < 0:
        return 0, 0
    _, last_row, _, last_column = struct.unpack_from("<4I", head, at + len(_XLSB_DIMENSIONS))
    return last_row + 1, last_column + 1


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
