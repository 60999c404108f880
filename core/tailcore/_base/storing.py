"""Results as JSON text and back, exactly, so that a project or a saved R fit can hold them.

Only a class marked `stored_as` is ever built. Its name and its fields are part of the stored
formats: once released, they stay readable.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any, TypeVar

import numpy as np

from tailcore._base.errors import InputError
from tailcore._base.intervals import Estimate
from tailcore._base.messages import Caution, Message, MethodName, Remedy, SettingName

T = TypeVar("T", bound=type)
F = TypeVar("F", bound=Callable[..., Any])

_CLASSES: dict[str, Any] = {"estimate": Estimate, "setting": SettingName, "method": MethodName}
_READERS: dict[str, Callable[..., Any]] = {}
_DECLARED: dict[str, Any] = {}
_KIND = "is"
# The metadata of a field that is left out, and has its default when it is read back.
NOT_STORED = {"stored": False}


def stored_as(name: str) -> Callable[[T], T]:
    """Marks a dataclass of numbers, text, float arrays, tuples, dicts and other such classes."""

    def register(kind: T) -> T:
        _CLASSES[name] = kind
        return kind

    return register


def reads_earlier(name: str) -> Callable[[F], F]:
    """Marks the function that builds today's value from the fields that a release stored."""

    def register(read: F) -> F:
        _READERS[name] = read
        return read

    return register


def stored_by_name(name: str, declared: Mapping[str, Any]) -> None:
    """Store only the name of each of these declarations, so that their content may change."""
    _DECLARED[name] = declared


def can_be_stored(value: object) -> bool:
    return type(value) in _CLASSES.values()


def to_text(value: object) -> str:
    return json.dumps(_plain(value))


def from_text(text: str) -> Any:
    try:
        return json.loads(text, object_hook=_built)
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(
            "The stored answer is damaged, or from a newer version; fit the data again."
        ) from None


def _plain(value: Any) -> Any:
    if isinstance(value, Caution):
        remedy = value.remedy and [str(each) for each in value.remedy]
        return {_KIND: "warning", "code": value.code, "text": _message(value), "remedy": remedy}
    if isinstance(value, Message):
        return _message(value)
    if isinstance(value, np.ndarray):
        return {_KIND: "array", "items": value.tolist()}
    if isinstance(value, tuple):
        return {_KIND: "tuple", "items": [_plain(each) for each in value]}
    if isinstance(value, slice):
        return {_KIND: "slice", "items": [_plain(value.start), _plain(value.stop)]}
    if isinstance(value, dict):
        return {_KIND: "dict", "items": [[key, _plain(each)] for key, each in value.items()]}
    for name, kind in _CLASSES.items():
        if type(value) is kind:
            stored = (each.name for each in fields(value) if each.metadata != NOT_STORED)
            return {_KIND: name} | {each: _plain(getattr(value, each)) for each in stored}
    for name, declared in _DECLARED.items():
        if any(value is each for each in declared.values()):
            return {_KIND: name, "name": value.name}
    return value.item() if isinstance(value, np.generic) else value


def _message(message: Message) -> dict[str, Any]:
    return {_KIND: "message", "items": [_plain(part) for part in message.parts]}


def _built(stored: dict[str, Any]) -> Any:
    kind = stored.pop(_KIND)
    if kind == "warning":
        remedy = stored["remedy"] and Remedy(*stored["remedy"])
        return Caution(stored["code"], "{text}", remedy, text=stored["text"])
    if kind == "message":
        return Message.of_parts(stored["items"])
    if kind == "slice":
        return slice(*stored["items"])
    if kind == "array":
        return np.array(stored["items"], dtype=np.float64)
    if kind in ("tuple", "dict"):
        return (tuple if kind == "tuple" else dict)(stored["items"])
    if kind in _DECLARED:
        return _DECLARED[kind][stored["name"]]
    return (_READERS.get(kind) or _CLASSES[kind])(**stored)
