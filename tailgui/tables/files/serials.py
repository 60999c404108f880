"""What calamine does not tell of a workbook's dates: their epoch, and those before it."""

import re
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from io import BytesIO
from pathlib import Path
from typing import Any

from tailgui.tables.files.sheet_extent import records

# In xlsx, in ods, and in xls, whose record Date1904 stands before Precision.
_FROM_1904 = re.compile(
    rb'date1904="(1|true)"|null-date[^>]*"1904-|\x22\x00\x02\x00\x01\x00\x0e\x00\x02\x00'
)
_XLSB_PROPERTIES = 0x99  # the record BrtWbProp, whose first bit is set for 1904
_XLS_STYLE = re.compile(rb"(\xe0\x00\x14\x00..)..(.{16})", re.S)  # an XF record's number format
_XLS_STYLES = re.compile(rb"(?:\xe0\x00\x14\x00.{20}){15,}", re.S)  # a workbook has at least 16
_LEAP_DAY = 61  # spreadsheets have a 29 February 1900, and count earlier days in two ways


def counts_from_1904(path: Path) -> bool:
    """As old Mac workbooks do. Calamine allows for it in dates, but does not tell."""
    if not zipfile.is_zipfile(path):
        return bool(_FROM_1904.search(path.read_bytes()))
    with zipfile.ZipFile(path) as archive:
        for name in {"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & {*archive.namelist()}:
            with archive.open(name) as part:
                top = part.read(1 << 20)
            if _says_1904(top) if name.endswith(".bin") else _FROM_1904.search(top):
                return True
    return False


def _says_1904(workbook: bytes) -> bool:
    flags = (workbook[at] for kind, at in records(workbook) if kind == _XLSB_PROPERTIES)
    return bool(next(flags, 0) & 1)


def without_formats(path: Path) -> BytesIO:
    """A copy of an xlsx, xlsb or xls workbook in which calamine finds only plain numbers."""
    if not zipfile.is_zipfile(path):
        data = _XLS_STYLES.sub(lambda run: _XLS_STYLE.sub(b"\\1\0\0\\2", run[0]), path.read_bytes())
        return BytesIO(data)
    copy = BytesIO(path.read_bytes())
    with zipfile.ZipFile(copy, "a") as archive:
        # Only the directory at the end is written again, so no part needs unpacking.
        archive.filelist = [p for p in archive.filelist if not re.search(r"/styles\.", p.filename)]
        archive.comment = b""
    copy.seek(0)
    return copy


def with_early_dates(
    shown: Iterator[list[Any]], stored: list[list[Any]], from_1904: bool
) -> Iterator[list[Any]]:
    """The rows with their negative serials, of which calamine keeps only the time of day."""
    rows = list(shown)
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    for column in range(len(rows[0]) if rows else 0):
        serials = {
            at: serial
            for at, row in enumerate(rows)
            if isinstance(row[column], date | time)
            and type(serial := stored[at][column]) in (float, int)
        }
        if min(serials.values(), default=0) >= 0:
            continue
        numbers = sum(type(row[column]) in (float, int) for row in rows)
        are_dates = len(serials) > numbers and min(serials.values()) <= -1
        for at, serial in serials.items():
            if are_dates and (date.min - epoch.date()).days <= serial < _LEAP_DAY:
                when = epoch + timedelta(seconds=round(serial * 86_400))
                rows[at][column] = when if serial % 1 else when.date()
            elif serial < 0:  # an amount that is formatted as a date
                rows[at][column] = serial
    return iter(rows)
