"""Plain values in R's own serialization, which R reads and writes at the speed of a copy.

Every route between the two languages carries these bytes, so no converter of reticulate or rpy2
touches a number, and data is never written as code. The format is version 2 of "Serialization
Formats" in R Internals, in the machine's byte order.
"""

import struct
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

_HEADER = b"B\n" + struct.pack("=3i", 2, 0x040000, 0x020300)
_SYMBOL, _PAIR, _TEXT, _NULL, _REFERENCE = 1, 2, 9, 254, 255
_LOGICAL, _INTEGER, _DOUBLE, _CHARACTER, _LIST = 10, 13, 14, 16, 19
_HAS_ATTRIBUTES, _HAS_TAG, _UTF8 = 1 << 9, 1 << 10, 1 << 15
_VECTOR_TYPES = {
    "b": (_LOGICAL, np.int32),
    "i": (_INTEGER, np.int32),
    "f": (_DOUBLE, np.float64),
}
_NA_INTEGER = -(2**31)


def encode(value: object) -> bytes:
    """What R's `unserialize` turns into NULL, a vector, a list or a named list."""
    parts: list[bytes | memoryview] = [_HEADER]
    _write(value, parts)
    return b"".join(parts)


def _integers(*numbers: int) -> bytes:
    return struct.pack(f"={len(numbers)}i", *numbers)


def _text(text: str) -> bytes:
    encoded = text.encode(errors="replace")
    return _integers(_TEXT | _UTF8, len(encoded)) + encoded


def _write(value: object, parts: list[bytes | memoryview]) -> None:
    if value is None:
        parts.append(_integers(_NULL))
    elif isinstance(value, str):
        _write([value], parts)
    elif isinstance(value, Mapping):
        parts.append(_integers(_LIST | _HAS_ATTRIBUTES, len(value)))
        for item in value.values():
            _write(item, parts)
        parts.append(_integers(_PAIR | _HAS_TAG, _SYMBOL) + _text("names"))
        _write(list(value), parts)
        _write(None, parts)
    elif isinstance(value, Sequence) and all(isinstance(item, str) for item in value):
        parts += [_integers(_CHARACTER, len(value)), *map(_text, value)]
    elif isinstance(value, Sequence):
        parts.append(_integers(_LIST, len(value)))
        for item in value:
            _write(item, parts)
    else:
        array = np.ravel(value)  # type: ignore[call-overload]
        if array.dtype.kind == "i" and np.abs(array).max(initial=0) >= -_NA_INTEGER:
            array = array.astype(np.float64)
        code, dtype = _VECTOR_TYPES[array.dtype.kind]
        parts += [_integers(code, array.size), array.astype(dtype, copy=False).data]


def decode(message: bytes | bytearray) -> Any:
    """From R's `serialize(value, NULL, xdr = FALSE, version = 2)`.

    A vector of one element becomes a Python scalar, a longer one an array or a list of strings,
    and a named list a dict. NA becomes NaN.
    """
    if message[:6] != _HEADER[:6]:
        raise ValueError("This is not R's native serialization, version 2.")
    return _Reader(memoryview(message)[len(_HEADER) :]).value()


class _Reader:
    def __init__(self, rest: memoryview) -> None:
        self._rest = rest
        self._symbols: list[str] = []

    def _take(self, size: int) -> memoryview:
        if size > len(self._rest):
            raise ValueError("The message from R is cut short.")
        taken, self._rest = self._rest[:size], self._rest[size:]
        return taken

    def _integer(self) -> int:
        return int(struct.unpack("=i", self._take(4))[0])

    def value(self) -> Any:
        flags = self._integer()
        code = flags & 0xFF
        if code == _NULL:
            return None
        if code == _REFERENCE:
            return self._symbols[(flags >> 8) - 1]
        if code == _SYMBOL:
            self._symbols.append(self.value())
            return self._symbols[-1]
        if code == _PAIR:
            return {self.value(): self.value(), **(self.value() or {})}
        if code == _TEXT:
            size = self._integer()
            return np.nan if size < 0 else str(self._take(size), "utf-8", "replace")
        items = self._items(code, self._integer())
        attributes = self.value() if flags & _HAS_ATTRIBUTES else {}
        if code != _LIST:
            return np.asarray(items, dtype=object)[0] if len(items) == 1 else items
        names = attributes.get("names")
        if names is None:
            return items
        return dict(zip([names] if isinstance(names, str) else names, items, strict=True))

    def _items(self, code: int, count: int) -> Any:
        if code in (_CHARACTER, _LIST):
            return [self.value() for _ in range(count)]
        if code == _DOUBLE:
            # A copy, because NumPy is slow on an array that starts at an odd address.
            return np.frombuffer(self._take(8 * count), np.float64).copy()
        if code not in (_LOGICAL, _INTEGER):
            raise ValueError(f"R sent a value of type {code}, which is not plain data.")
        whole = np.frombuffer(self._take(4 * count), np.int32)
        if (whole == _NA_INTEGER).any():
            return np.where(whole == _NA_INTEGER, np.nan, whole)
        return whole.astype(bool if code == _LOGICAL else np.int64)
