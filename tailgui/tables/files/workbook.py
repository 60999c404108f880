"""Read a sheet of an xlsx, xlsb, xls or ods workbook into a grid."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from datetime import time, timedelta
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from tailcore import InputError
from tailgui.tables import limits
from tailgui.tables.cells.grid import PADDING, Grid, with_ascii_digits
from tailgui.tables.cells.shapes import is_value
from tailgui.tables.files.serials import counts_from_1904, with_early_dates, without_formats
from tailgui.tables.files.sheet_extent import DAMAGE, check_checksums, check_extent, ods_extents
from tailgui.tables.model import Progress, find_name, part_of, shortened

_XLS_PASSWORD = re.compile(rb"\x09\x08\x10\x00\x00\x06\x05\x00.{12}\x2f\x00", re.S)  # BOF, FilePass
_CELLS_AT_A_TIME = 50_000
_ENOUGH_ROWS = 10


class Workbook:
    def __init__(self, path: Path) -> None:
        self._path = path
        # Given a path, calamine would trust the extension.
        with self._guarded(), path.open("rb") as stream:
            check_checksums(path)
            self._extents = ods_extents(path)
            self._from_1904 = counts_from_1904(path)
            self._book = CalamineWorkbook.from_filelike(stream)
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        if not sheets:
            raise InputError(f"{path.name} has no worksheet; choose a workbook with a table in it.")
        self.names = tuple(sheet.name for sheet in sheets)
        self._visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]

    def read(self, name: str | None, progress: Progress, rows: int | None) -> tuple[str, Grid]:
        """The named sheet, or else the first that holds data; at most `rows` rows of it."""
        loading = part_of(progress, 0, 0)
        if name is None:
            name, sheet = self._first_with_data(loading)
        else:
            name = self.names[find_name("sheet", name, self.names)]
            sheet = self._load(name, loading)
        grid = _grid(sheet, self._cells(name, sheet, rows), part_of(progress, 0.4, 1))
        uncomputed = self._extents[name].uncomputed
        return name, replace(grid, uncomputed=uncomputed, counts_from_1904=self._from_1904)

    def _cells(self, name: str, sheet: CalamineSheet, most: int | None) -> Iterator[list[Any]]:
        """At most so many rows. A time of day may be what calamine makes of a date before 1900."""
        if not self._extents[name].may_have_negatives or not any(
            time in map(type, row) for row in islice(_rows(sheet), most)
        ):
            return islice(_rows(sheet), most)
        with self._guarded():
            plain = CalamineWorkbook.from_filelike(without_formats(self._path))
            stored = _rows(plain.get_sheet_by_name(name))
        shown = islice(_rows(sheet), most)
        return with_early_dates(shown, list(islice(stored, most)), self._from_1904)

    def _first_with_data(self, progress: Progress) -> tuple[str, CalamineSheet]:
        loaded = []
        for name in self._visible or self.names:
            sheet = self._load(name, progress)
            rows = (row for row in _rows(sheet) if any(is_value(str(cell)) for cell in row[:50]))
            loaded.append((len(list(islice(rows, _ENOUGH_ROWS))), sheet.height, name, sheet))
            if loaded[-1][0] == _ENOUGH_ROWS:
                break
        return max(loaded, key=lambda each: each[:2])[2:]

    def _load(self, name: str, progress: Progress) -> CalamineSheet:
        try:
            if name not in self._extents:
                self._extents[name] = check_extent(self._path, name, lambda: progress(0))
        except InputError:
            raise
        except DAMAGE as error:
            raise self._damaged(error) from None
        with self._guarded():
            sheet = self._book.get_sheet_by_name(name)
        cells = (sheet.total_height + 1) * (sheet.total_width + 1)
        limits.check_size(f"Sheet '{name}'", cells, limits.MAX_SHEET_CELLS, "cells")
        return sheet

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except (InputError, MemoryError):
            raise
        except BaseException as error:
            # A Rust panic is no Exception, and its class cannot be imported.
            if not isinstance(error, Exception) and type(error).__name__ != "PanicException":
                raise
            raise self._damaged(error) from None

    def _damaged(self, error: BaseException) -> InputError:
        name = self._path.name
        if "password" in str(error).lower() or self._is_encrypted():
            return InputError(f"{name} is protected by a password; save a copy without one.")
        return InputError(
            f"{name} is damaged, too large or not a workbook ({shortened(str(error), 80)}); "
            "open it in a spreadsheet program and save the table as xlsx or CSV."
        )

    def _is_encrypted(self) -> bool:
        """Calamine reports an encrypted workbook as one of unknown format."""
        data = self._path.read_bytes()
        if "EncryptedPackage".encode("utf-16-le") in data or _XLS_PASSWORD.search(data):
            return True
        with suppress(*DAMAGE, KeyError), zipfile.ZipFile(self._path) as archive:
            return b"encryption-data" in archive.read("META-INF/manifest.xml")
        return False


def _rows(sheet: CalamineSheet) -> Iterator[list[Any]]:
    """From the sheet's first row, but from its first used column."""
    return sheet.iter_rows() if sheet.start else iter(())  # calamine panics on an empty sheet


def _spelt(duration: timedelta) -> str:
    """As ISO 8601 and an ods file have it."""
    minutes, seconds = divmod(abs(duration.total_seconds()), 60)
    sign = "-" if duration.days < 0 else ""
    return f"{sign}PT{minutes // 60:.0f}H{minutes % 60:.0f}M{round(seconds, 3):g}S"


def _grid(sheet: CalamineSheet, rows: Iterator[list[Any]], progress: Progress) -> Grid:
    indent = [""] * (sheet.start[1] if sheet.start else 0)
    width = max(1, len(indent) + sheet.width)
    texts, numbers, done = [], [np.empty(0)], 0
    while block := list(islice(rows, _CELLS_AT_A_TIME // width + 1)):
        progress(done / (sheet.total_height + 1))
        done += len(block)
        cells = list(chain.from_iterable((indent + row for row in block) if indent else block))
        numbers.append(np.array([c if type(c) in (float, int) else np.nan for c in cells], float))
        # As text, calamine's mixture of date and datetime objects is all one ISO format.
        written = ["" if type(c) in (float, int) else str(c).replace("\0", "") for c in cells]
        if timedelta in set(map(type, cells)):
            written = [
                _spelt(c) if type(c) is timedelta else w
                for c, w in zip(cells, written, strict=True)
            ]
        texts.append(with_ascii_digits(("\0".join(written) + "\0").encode("utf-8", "replace")))
    data = b"".join(texts)
    limits.check_size(f"Sheet '{sheet.name}'", len(data), limits.MAX_BYTES, "bytes of text")
    marks = np.r_[-1, np.flatnonzero(np.frombuffer(data, np.uint8) == 0)].astype(np.int32)
    first = np.arange(done, dtype=np.int32) * width
    counts = np.full(done, width, np.int32)
    return Grid(data + PADDING, marks, first, counts, None, np.concatenate(numbers))
