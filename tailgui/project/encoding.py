"""Dataclasses to JSON values and back, led by their type annotations.

The annotations alone decide what is built, so a file can never name a class or run code.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from tailcore._api import Message, SettingName

_ARRAY_TYPES = {
    np.float64: "<f8",
    np.int64: "<i8",
    np.bool_: "|b1",
    np.uint8: "|u1",
    np.datetime64: "<M8[s]",
}
_NOT_FINITE = ("nan", "inf", "-inf")
_SCALAR = bool | int | float | str | None


class MismatchError(ValueError):
    """A stored value is not of its field's type."""


class UnknownFieldError(Exception):
    """A stored object has a field that this version does not know."""


def encode(value: Any, arrays: dict[str, NDArray[Any]]) -> Any:
    """The value for JSON. Each array is added to `arrays`, and its name there stands for it."""
    if isinstance(value, Message):
        return _encode_message(value)
    if is_dataclass(value):
        return {each.name: encode(getattr(value, each.name), arrays) for each in fields(value)}
    if isinstance(value, np.ndarray):
        name = f"arrays/{len(arrays)}"
        arrays[name] = np.ascontiguousarray(value, _ARRAY_TYPES[value.dtype.type])
        return {"member": name, "type": arrays[name].dtype.str}
    if isinstance(value, Mapping):
        return {key: encode(item, arrays) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [encode(item, arrays) for item in value]
    if isinstance(value, np.generic):
        value = value.item()
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value


def decode(kind: Any, value: Any, read: Callable[[str], bytes]) -> Any:
    """The value of that type that `encode` stored. `read` gives the bytes of a named array."""
    if type(value) is kind:
        return value
    origin, parts = get_origin(kind), get_args(kind)
    if kind is Any:
        return value if isinstance(value, str) else decode(_SCALAR, value, read)
    if origin in (Union, UnionType):
        if type(value) in parts:
            return value
        if len(others := [part for part in parts if part is not NoneType]) == 1:
            return decode(others[0], value, read)
    elif kind is float and (type(value) is int or value in _NOT_FINITE):
        return float(value)
    elif origin is tuple and isinstance(value, list):
        kinds = parts[:1] * len(value) if parts[-1] is ... else parts
        return tuple(decode(each, item, read) for each, item in zip(kinds, value, strict=True))
    elif isinstance(value, dict):
        if kind is str:
            return _decode_message(value, read)
        if is_dataclass(kind) and isinstance(kind, type):
            return _record(kind, value, read)
        if origin in (Mapping, dict):
            return {key: decode(parts[1], item, read) for key, item in value.items()}
        if stored := _array_type(parts):
            if value["type"] != stored:
                raise MismatchError(kind)
            return np.frombuffer(read(value["member"]), stored).copy()
    raise MismatchError(kind)


def _encode_message(message: Message) -> Any:
    """Its text, or its parts if it names a setting, which each front end writes in its own way."""
    if not any(isinstance(part, SettingName) for part in message.parts):
        return str(message)
    return {
        "parts": [
            encode(part, {}) if isinstance(part, SettingName) else Message.of_parts([part])
            for part in message.parts
        ]
    }


def _decode_message(stored: dict[str, Any], read: Callable[[str], bytes]) -> Message:
    if stored.keys() != {"parts"} or not isinstance(stored["parts"], list):
        raise MismatchError(Message)
    return Message.of_parts(
        part if isinstance(part, str) else decode(SettingName, part, read)
        for part in stored["parts"]
    )


def _array_type(parts: tuple[Any, ...]) -> str | None:
    """NumPy's versions spell NDArray[x] as ndarray[shape, dtype[x]] or keep it as it is."""
    return _ARRAY_TYPES.get((get_args(parts[-1]) or parts)[0]) if parts else None


@cache
def _field_types(kind: Any) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {each.name: hints[each.name] for each in fields(kind)}


def _record(kind: Any, stored: dict[str, Any], read: Callable[[str], bytes]) -> Any:
    """A field that is not stored takes its default, so older files keep opening."""
    types = _field_types(kind)
    if stored.keys() - types.keys():
        raise UnknownFieldError
    return kind(**{name: decode(types[name], value, read) for name, value in stored.items()})
