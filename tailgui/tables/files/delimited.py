"""Split delimited text into a grid."""

import codecs
import re

import numpy as np
from numpy.typing import NDArray

from tailcore import InputError
from tailgui.tables import limits
from tailgui.tables.cells.grid import PADDING, Grid, with_ascii_digits
from tailgui.tables.model import Ints

_CHUNK = 1 << 20
_NEWLINE, _QUOTE = b'\n"'
_MOST_QUOTED_LINES = 1000  # that are looked at one by one
_NUMBER = re.compile(rb"-?[0-9][0-9.,]*")
_CONTROLS = bytes([*range(9), *range(14, 27)])
_MARKUP = re.compile(rb"\s*(<(\?xml|!doctype|html|table|head|meta)|\{\s*\"|\[\s*[\[{]|%PDF)", re.I)


def plain_lines(source: str, data: bytes) -> bytes:
    """The text with one kind of line end, also after the last line; refuses what is no table."""
    data = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\x00\x1a")
    top = data[:4096]
    is_binary = len(top) - len(top.translate(None, _CONTROLS)) > max(4, len(top) // 25)
    if _MARKUP.match(data) or is_binary:
        raise InputError(
            f"{source} is neither a workbook nor a table in plain text; "
            "open it in a spreadsheet program and save it as xlsx or CSV."
        )
    if b"\x00" in data:
        data = data.replace(b"\x00", "\ufffd".encode())
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    limits.check_size(source, len(data), limits.MAX_BYTES, "bytes")
    limits.check_size(source, data.count(b"\n"), limits.MAX_ROWS, "rows")
    return with_ascii_digits(data if data.endswith(b"\n") else data + b"\n")


def split(source: str, lines: bytes, separator: str) -> Grid:
    if separator == " ":
        lines = _single_spaced(lines)
    elif not separator.isascii():
        lines, separator = lines.replace(separator.encode(), b"\x1f"), "\x1f"
    mark = ord(separator or "\n")
    data = lines + PADDING
    buffer = np.frombuffer(data, np.uint8)
    quotes = _quotes(lines, buffer, mark) if b'"' in lines else None

    marks, quoted_line_ends = _cell_ends(source, buffer, mark, quotes)
    if quotes is not None and (stray := _stray_quotes(lines, quotes, quoted_line_ends, mark)):
        marks, _ = _cell_ends(source, buffer, mark, np.delete(quotes, stray))
    ends = np.flatnonzero(buffer[marks[1:]] == _NEWLINE).astype(np.int32) + 1
    counts = np.diff(ends, prepend=np.int32(0))
    grid = Grid(data, marks, ends - counts, counts, separator)
    limits.check_size(source, grid.width, limits.MAX_COLUMNS, "columns")
    limits.check_size(source, grid.width * grid.height, limits.MAX_CELLS, "cells")
    return grid


def _cell_ends(
    source: str, buffer: NDArray[np.uint8], mark: int, quotes: Ints | None
) -> tuple[NDArray[np.int32], list[int]]:
    """The separators and line ends outside quotes, and the first line ends within them."""
    found, cells = [np.array([-1], np.int32)], 0
    quoted_line_ends: list[int] = []
    for start in range(0, len(buffer) - len(PADDING), _CHUNK):
        chunk = buffer[start : start + _CHUNK]
        at = np.flatnonzero((chunk == mark) | (chunk == _NEWLINE)) + start
        if quotes is not None:
            before, through = np.searchsorted(quotes, [start, start + _CHUNK])
            is_outside = (before + np.searchsorted(quotes[before:through], at)) % 2 == 0
            if len(quoted_line_ends) < _MOST_QUOTED_LINES:
                inside = at[~is_outside]
                quoted_line_ends += inside[buffer[inside] == _NEWLINE][:_MOST_QUOTED_LINES].tolist()
            at = at[is_outside]
        found.append(at.astype(np.int32))
        cells += len(at)
        limits.check_size(source, cells, limits.MAX_CELLS, "cells or more")
    return np.concatenate(found), quoted_line_ends


def _stray_quotes(lines: bytes, quotes: Ints, line_ends: list[int], mark: int) -> list[int]:
    """The pairs of quotes that enclose whole rows, as two ditto marks do; positions in `quotes`.

    Each line of such a would-be cell is as wide as the row that they would make together, and all
    have a number in the same column.
    """
    stray, separator = [], bytes([mark])
    for closing in np.unique(np.searchsorted(quotes, line_ends)).tolist():
        first, last = quotes[closing - 1], quotes[closing]
        start, end = lines.rfind(b"\n", 0, first) + 1, lines.index(b"\n", last)
        width = 1 + lines.count(separator, start, first) + lines.count(separator, last, end)
        rows = [line.split(separator) for line in lines[start:end].split(b"\n", 100)[:100]]
        if width > 1 and all(len(row) == width for row in rows):
            columns = zip(*rows, strict=True)
            if any(all(map(_NUMBER.fullmatch, column)) for column in columns):
                stray += [closing - 1, closing]
    return stray


def _single_spaced(lines: bytes) -> bytes:
    lines = lines.replace(b"\t", b" ")
    while b"  " in lines:
        lines = lines.replace(b"  ", b" ")
    return lines.replace(b"\n ", b"\n").replace(b" \n", b"\n").removeprefix(b" ")


def _quotes(lines: bytes, buffer: NDArray[np.uint8], mark: int) -> Ints:
    """The positions of the quotes that open and close cells, alternately."""
    quotes = np.flatnonzero(buffer == _QUOTE)
    is_edge = np.zeros(256, bool)
    is_edge[[mark, _NEWLINE, _QUOTE, 0]] = True  # 0 is the padding, at index -1
    if len(quotes) % 2 == 0 and (
        is_edge[buffer[quotes[::2] - 1]].all() and is_edge[buffer[quotes[1::2] + 1]].all()
    ):
        return quotes
    # Some quotes are mere text, as in 5" pipe, and must not swallow the rows that follow.
    edge = re.escape(bytes([mark])) + rb"\n"
    cell = re.compile(rb'(?<![^%b]) *(")(?:[^"]++|"")*+(") *(?=[%b])' % (edge, edge))
    return np.fromiter(
        (match.start(quote) for match in cell.finditer(lines) for quote in (1, 2)), np.int64
    )
