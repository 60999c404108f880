"""Sort a column's cells by shape: their text with every digit as a 9.

A million cells have a few dozen shapes, so each shape is parsed once, and the digits of
all its cells are then read as arrays.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tailgui.tables.cells.date_formats import DateFormat, date_format
from tailgui.tables.cells.grid import BLOCK, LONGEST_VALUE, Grid
from tailgui.tables.cells.number_formats import NumberFormat, number_format
from tailgui.tables.model import Bools, Ints

EMPTY, MISSING, NUMBER, DATE, TEXT = range(5)
Digits = NDArray[np.uint8]  # one row for each digit, one column for each cell

_NINES = bytes.maketrans(b"012345678", b"9" * 9)
_MISSING = re.compile(
    r"n\.? ?/?[ad]\.?|-?nan|nat|null|none|nil|missing|<na>|\\n|k\.a\.|(?-i:MM)|[-–—−.?*:]{1,3}"
    r"|#[^\W\d][\w/ .]*[!?]?|#[¡¿].*|err:999|[$€£] *-|- *[$€£]",
    re.I,
)
_INFINITY = re.compile(r"[-+−]?(inf|infinity|∞)", re.I)
_TOTAL = (
    r"(?:grand |sub[- ]?|sous-)?totals?|totale|totaal|totalt|totaux|sum|summe|summa|suma|somme"
    r"|soma|somma|gesamt\w*|insgesamt|zwischensumme|ergebnis|i alt|razem|celkem|yhteensä"
    r"|итого|всего|合計|合计|总计|小計|小计|합계|σ"
)
_STATISTIC = (
    r"average|avg|mean|median|max(?:imum)?|min(?:imum)?|count|st(?:an)?d(?:ard)?\.? ?dev\w*"
    r"|variance|rows|records|mittelwert|durchschnitt|anzahl|moyenne|promedio"
)
_SUMMARY = re.compile(rf"\b(?:{_TOTAL}|{_STATISTIC})\b", re.I)
_ONLY_SUMMARY = re.compile(rf"\W*(?:{_TOTAL}|{_STATISTIC})[\W9]*", re.I)
_LOW_BYTES = np.array([(1 << 8 * count) - 1 for count in range(9)], np.uint64)
_MANY_SHAPES = 2000
_VARIED = 10  # distinct numbers, more than a column of flags has


@dataclass(frozen=True, eq=False)
class Shape:
    kind: int
    number: NumberFormat | None = None  # also on text such as "5 kg"
    date: DateFormat | None = None  # also on a time of day, which is text
    is_infinite: bool = False
    is_overflow: bool = False  # "#####", which a spreadsheet shows for a number too wide
    mentions_summary: bool = False  # "Total loss"
    is_summary: bool = False  # "Total" or "Max"
    is_total: bool = False  # "Total"
    is_subtotal: bool = False  # "Subtotal" or "Grand total", which no datum is called


_EMPTY, _TEXT, _STORED, _MISSING_CELL = Shape(EMPTY), Shape(TEXT), Shape(NUMBER), Shape(MISSING)
_MENTION = Shape(TEXT, mentions_summary=True)
_LABEL = Shape(TEXT, mentions_summary=True, is_summary=True)
_SUM = replace(_LABEL, is_total=True)
_SUBTOTAL = replace(_SUM, is_subtotal=True)
_OVERFLOW = Shape(MISSING, is_overflow=True)
_COMMON = (_EMPTY, _TEXT, _STORED, _MISSING_CELL, _MENTION, _LABEL, _SUM, _SUBTOTAL, _OVERFLOW)


@lru_cache(maxsize=4096)
def _classify(shape: str) -> Shape:
    if not shape:
        return _EMPTY
    if _MISSING.fullmatch(shape):
        return _MISSING_CELL
    if len(shape) > 1 and not shape.strip("#"):
        return _OVERFLOW
    if _INFINITY.fullmatch(shape):
        return Shape(NUMBER, is_infinite=True)
    if "9" in shape and len(shape) <= LONGEST_VALUE:
        shape = shape[2:-1] if shape.startswith('="') else shape  # Excel's way to keep text
        number = number_format(shape)
        if number and not number.has_word:
            return Shape(NUMBER, number)
        if date := date_format(shape):
            return Shape(DATE if date.has_date else TEXT, date=date)
        if number and not _SUMMARY.search(shape):
            return Shape(TEXT, number)
    if not _SUMMARY.search(shape):
        return _TEXT
    if not _ONLY_SUMMARY.fullmatch(shape):
        return _MENTION
    if re.match(r"\W*(sub|grand|sous|zwischen)", shape, re.I):
        return _SUBTOTAL
    return _SUM if re.search(_TOTAL, shape, re.I) else _LABEL


def is_value(text: str) -> bool:
    """Whether one cell is a date or a number, with or without a unit."""
    shape = _classify(text.strip().encode().translate(_NINES).decode())
    return shape.number is not None or shape.kind == DATE


class ShapedColumn:
    """A column of a grid, with the shape and the kind of each cell."""

    def __init__(self, grid: Grid, index: int, tick: Callable[[float], None]) -> None:
        self.grid, self.index = grid, index
        self.shapes = list(_COMMON)
        self._offsets: dict[int, Ints] = {}
        self._known: dict[bytes, int] = {}
        self.ids = np.empty(grid.height, np.uint16)
        for start in range(0, grid.height, BLOCK):
            tick(start / grid.height)
            block = slice(start, start + BLOCK)
            self.ids[block] = self._identify(block)
        kinds = np.array([shape.kind for shape in self.shapes], np.uint8)
        counts = np.bincount(self.ids, minlength=len(kinds))
        worded = np.array([bool(shape.number and shape.number.has_word) for shape in self.shapes])
        self.has_units = bool(
            counts[worded].sum() > counts[(kinds == NUMBER) | (kinds == DATE)].sum()
        )
        if self.has_units:
            kinds[worded] = NUMBER
        scaled = np.array([bool(shape.number and shape.number.is_scaled) for shape in self.shapes])
        if counts[scaled].sum() > 1:  # one alone may be a name, such as 3M
            kinds[scaled] = NUMBER
        self.kinds: NDArray[np.uint8] = kinds.take(self.ids)
        if _VARIED <= counts[kinds == NUMBER].sum() < counts[kinds == TEXT].sum():
            self._find_markers()

    def _find_markers(self) -> None:
        """A word or two that fill the gaps between varied numbers stand for "missing"."""
        numbers, texts = (np.flatnonzero(self.kinds == kind) for kind in (NUMBER, TEXT))
        if len(set(self.grid.texts(self.index, spread(numbers, 200)))) < _VARIED:
            return
        sample = self.grid.texts(self.index, spread(texts, 200))
        words = Counter(text for text in sample if re.fullmatch(r"\D{1,20}", text))
        markers = {word: count for word, count in words.most_common(3) if count > 2}
        if sum(markers.values()) >= 0.8 * len(sample):
            is_marker = [text in markers for text in self.grid.texts(self.index, texts)]
            self.kinds[texts[is_marker]] = MISSING

    def where(self, test: Callable[[Shape], object], rows: Ints) -> Bools:
        passes = np.array([bool(test(shape)) for shape in self.shapes])
        return passes.take(self.ids[rows]) if passes.any() else np.zeros(len(rows), bool)

    def text(self, row: int) -> str:
        return self.grid.text(row, self.index)

    def groups(self, rows: Ints) -> Iterator[tuple[Shape, Ints, Digits]]:
        """The numbers and dates among the rows, as: shape, positions in `rows`, digits."""
        buffer = np.frombuffer(self.grid.data, np.uint8)
        for start in range(0, len(rows), BLOCK):
            block = rows[start : start + BLOCK]
            ids = self.ids[block]
            starts, _ = self.grid.spans(self.index, block)
            order = np.argsort(ids, kind="stable")
            for group in np.split(order, np.flatnonzero(np.diff(ids[order])) + 1):
                if (offsets := self._offsets.get(found := int(ids[group[0]]))) is not None:
                    digits = buffer.take(offsets[:, None] + starts[group]) - np.uint8(ord("0"))
                    yield self.shapes[found], group + start, digits

    def _identify(self, block: slice) -> NDArray[np.uint16]:
        starts, lengths = self.grid.spans(self.index, block)
        is_long = lengths > LONGEST_VALUE
        shapes = _shapes(self.grid.data, starts, np.minimum(lengths, LONGEST_VALUE))
        examples, inverse = distinct(shapes)
        ids = np.full(len(examples), _COMMON.index(_TEXT), np.uint16)
        found = shapes[examples]
        wanted = np.arange(len(found))
        if len(found) > _MANY_SHAPES and self._is_prose(shapes):
            has_total = np.strings.find(found, b"otal") >= 0
            has_total |= np.strings.find(found, b"OTAL") >= 0
            wanted = np.flatnonzero(has_total | (np.strings.str_len(found) < 4))
        ids[wanted] = [self._id(shape) for shape in found[wanted].tolist()]
        ids = ids.take(inverse)
        # Only a long cell that is padded with blanks can be more than text.
        padded = is_long & (np.strings.count(shapes, b"    ") > 0) if is_long.any() else is_long
        ids[is_long] = _COMMON.index(_TEXT)
        for at in np.flatnonzero(padded).tolist():
            cell = self.grid.data[starts[at] : starts[at] + lengths[at]]
            ids[at] = self._id(cell.translate(_NINES))
        if (stored := self.grid.stored_numbers(self.index, block)) is not None:
            ids[~np.isnan(stored)] = _COMMON.index(_STORED)
        return ids

    def _is_prose(self, shapes: NDArray[np.bytes_]) -> bool:
        """Names and descriptions, with too many shapes to parse each."""
        sample = shapes[:: len(shapes) // 200 + 1].tolist()
        kinds = [_classify(self.grid.unquoted(shape)).kind for shape in sample]
        return 20 * (kinds.count(NUMBER) + kinds.count(DATE)) < kinds.count(TEXT)

    def _id(self, cell: bytes) -> int:
        if (found := self._known.get(cell)) is None:
            shape = _classify(self.grid.unquoted(cell))
            if len(self.shapes) > np.iinfo(np.uint16).max:
                shape = _TEXT
            if shape in _COMMON:
                found = _COMMON.index(shape)
            else:
                found = len(self.shapes)
                self.shapes.append(shape)
                self._offsets[found] = np.flatnonzero(np.frombuffer(cell, np.uint8) == ord("9"))
            if len(self._known) < 100_000:
                self._known[cell] = found
        return found


def spread(rows: Ints, most: int) -> Ints:
    """At most so many of the rows, from all over. An uneven step keeps in step with no cycle."""
    return (
        rows
        if len(rows) <= most
        else rows[np.sort(np.arange(most) * 0.618034 % 1 * len(rows)).astype(int)]
    )


def whole_numbers(digits: Digits) -> Ints:
    total = np.zeros(digits.shape[1], np.int64)
    for digit in digits:
        total *= 10
        total += digit
    return total


def _shapes(data: bytes, starts: Ints, lengths: Ints) -> NDArray[np.bytes_]:
    """The cells' shapes, fetched eight bytes at a time."""
    eights = np.ndarray((len(data) - 7,), "<u8", data, strides=(1,))
    words = np.empty((len(starts), max(1, (int(lengths.max()) + 7) // 8)), "<u8")
    for word in range(words.shape[1]):
        kept = _LOW_BYTES.take(lengths - 8 * word, mode="clip")
        words[:, word] = eights[starts + 8 * word] & kept
    return np.frombuffer(words.tobytes().translate(_NINES), f"S{8 * words.shape[1]}")


def distinct(shapes: NDArray[np.bytes_]) -> tuple[Ints, Ints]:
    """One position of each distinct shape, and which of those each cell has."""
    words = shapes.view("<u8").reshape(len(shapes), -1)
    keys = words[:, 0]
    for word in words.T[1:]:
        keys = (keys ^ (keys >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15) + word
    ordered = np.sort(keys)
    found = ordered[np.r_[True, ordered[1:] != ordered[:-1]]]
    inverse = np.searchsorted(found, keys)
    examples = np.empty(len(found), np.int64)
    examples[inverse] = np.arange(len(shapes))
    if words.shape[1] > 1 and not np.array_equal(words[examples].take(inverse, axis=0), words):
        _, examples, inverse = np.unique(shapes, return_index=True, return_inverse=True)
    return examples, inverse
