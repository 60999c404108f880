"""What is checked before calamine loads a worksheet: damage, its reach, and its formulas.

Calamine allocates the whole rectangle around a sheet's values, and a failed allocation ends
the process. An xls sheet cannot exceed 65,536 rows of 256 columns.
"""

import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import IO
from xml.etree import ElementTree
from xml.parsers import expat

from tailcore import InputError
from tailgui.tables import limits

DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    expat.ExpatError,
    RuntimeError,
    EOFError,
    OSError,
    ValueError,
)
_CHUNK = 1 << 22
_SHEET_PART = re.compile(r"worksheets/(?!binaryIndex)[^/]+\.(xml|bin)$", re.I)
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3}|[K-Z])\d+"[^>]*(?<!/)>(?!</)')
_ROW_NUMBER = re.compile(rb' r="[A-Z]*(\d+)"')
_FORMULA = re.compile(
    rb'<c r="([A-Z]+)(\d+)"([^>]*)><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v>([^<]*)</v>|<v ?/>)?</c>'
)
_ODS_CELLS = ("table:table-cell", "table:covered-table-cell")
_ODS_VALUES = {"office:value-type", "office:value", "office:date-value", "office:string-value"}
# The kinds of xlsb record.
_ROW, _VALUES, _START_OF_CELLS, _END_OF_CELLS, _SIZE = 0, range(2, 12), 0x91, 0x92, 0x94


@dataclass
class Extent:
    rows: int = 0
    columns: int = 0
    uncomputed: dict[int, list[int]] = field(default_factory=dict)  # the rows, by column
    may_have_negatives: bool = True  # stored numbers, which a format could show as dates

    def check(self, name: str, size: int, others: int = 0, copies: int = 1) -> None:
        """`size` is the sheet's unpacked bytes, and `others` the cells that are loaded with it."""
        limit = min(limits.MAX_SHEET_CELLS, limits.MAX_EMPTY_CELLS // copies + size)
        if self.rows * self.columns + others > limit:
            raise InputError(
                f"{name} reaches to row {self.rows:,} and column {self.columns:,}, which makes too "
                "many cells; delete stray cells far from the table, or copy the columns that you "
                "need to a new file."
            )


def ods_extents(path: Path) -> dict[str, Extent]:
    """Of every sheet, since calamine loads them all as it opens an ods file."""
    if not zipfile.is_zipfile(path):
        return {}
    with zipfile.ZipFile(path) as archive:
        if "content.xml" not in archive.namelist():
            return {}
        walk, parser = _OdsWalk(), expat.ParserCreate()
        parser.StartElementHandler = walk.start
        with archive.open("content.xml") as stream:
            parser.ParseFile(stream)
        size = archive.getinfo("content.xml").file_size
    *others, largest = sorted([Extent(), *walk.sheets.values()], key=lambda e: e.rows * e.columns)
    # Calamine holds an ods sheet twice: as values and as formulas.
    largest.check(path.name, size, sum(each.rows * each.columns for each in others), copies=2)
    return walk.sheets


class _OdsWalk:
    """An ods row or cell can stand for any number of copies of itself."""

    def __init__(self) -> None:
        self.sheets: dict[str, Extent] = {}
        self.sheet, self.row, self.column = Extent(), 0, 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _ODS_CELLS:
            self.column += int(attributes.get("table:number-columns-repeated", 1))
            has_value = not _ODS_VALUES.isdisjoint(attributes)
            if has_value or "table:formula" in attributes:
                self.sheet.rows = self.row
                self.sheet.columns = max(self.sheet.columns, self.column)
                if not has_value:
                    self.sheet.uncomputed.setdefault(self.column - 1, []).append(self.row - 1)
        elif tag == "table:table-row":
            self.row += int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif tag == "table:table":
            self.sheet, self.row = Extent(may_have_negatives=False), 0  # its dates are text
            self.sheets[attributes.get("table:name", "")] = self.sheet


def check_checksums(path: Path) -> None:
    """Calamine can misread or hang on a damaged xlsb or ods; `check_extent` covers xlsx."""
    if zipfile.is_zipfile(path):
        with zipfile.ZipFile(path) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                size = sum(part.file_size for part in archive.infolist())
                limits.check_size(path.name, size, limits.MAX_BYTES, "bytes when unpacked")
                if part := archive.testzip():
                    raise zipfile.BadZipFile(f"bad checksum of {part}")


def check_extent(path: Path, sheet: str, tick: Callable[[], None]) -> Extent:
    """Of an xlsx or xlsb sheet."""
    extent = Extent()
    if not zipfile.is_zipfile(path):
        return extent
    with zipfile.ZipFile(path) as archive:
        for part in _parts(archive, sheet):
            limits.check_size(
                f"Sheet '{sheet}'", part.file_size, limits.MAX_BYTES, "bytes when unpacked"
            )
            with archive.open(part) as stream:
                is_binary = part.filename.endswith(".bin")
                extent = (
                    Extent(*_walked(stream.read(), tick)) if is_binary else _scanned(stream, tick)
                )
            extent.check(path.name, part.file_size)
    return extent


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
    row = rows = columns = 0
    has_size = in_cells = False
    for kind, at in records(data):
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
    raise EOFError("the sheet breaks off")


def records(data: bytes) -> Iterator[tuple[int, int]]:
    """The kind of each record of an xlsb part, and where its contents start."""
    at = 0
    while at < len(data):
        kind, at = _short_number(data, at)
        size, at = _short_number(data, at)
        yield kind, at
        at += size


def _short_number(data: bytes, at: int) -> tuple[int, int]:
    """A number written seven bits to a byte, and the position after it."""
    number = 0
    for place, byte in enumerate(data[at : at + 4]):
        number |= (byte & 127) << 7 * place
        if byte < 128:
            return number, at + place + 1
    raise EOFError("the sheet breaks off")


def _scanned(stream: IO[bytes], tick: Callable[[], None]) -> Extent:
    """From the cells, since an xlsx sheet's declared size also counts mere formatting."""
    extent, rest = Extent(columns=10), b""  # the first ten columns are too few to matter
    extent.may_have_negatives = False
    empty: set[tuple[bytes, bytes]] = set()
    zero: set[tuple[bytes, bytes]] = set()
    is_computed = False
    while chunk := stream.read(_CHUNK):
        tick()
        chunk, rest = rest + chunk, chunk[-1000:]
        extent.may_have_negatives |= b"v>-" in chunk
        for letters in set(_FAR_CELL.findall(chunk)):
            extent.columns = max(extent.columns, _column_number(letters))
        last_value = max(chunk.rfind(end) for end in (b"</v>", b"</is>", b":v>", b":is>"))
        if last_value > 0 and (
            row := _ROW_NUMBER.match(chunk, chunk.rfind(b' r="', 0, last_value))
        ):
            extent.rows = max(extent.rows, int(row[1]))
        for letters, number, attributes, value in _FORMULA.findall(chunk) if b"<f" in chunk else ():
            if not value and b't="str"' not in attributes:
                empty.add((letters, number))
            elif value != b"0":
                is_computed = True
            elif not is_computed:
                zero.add((letters, number))
    # Some programs store 0 for every formula.
    for letters, number in empty | (set() if is_computed or len(zero) < 10 else zero):
        extent.uncomputed.setdefault(_column_number(letters) - 1, []).append(int(number) - 1)
    return extent


def _column_number(letters: bytes) -> int:
    return sum(int(letter - 64) * int(26**place) for place, letter in enumerate(letters[::-1]))
