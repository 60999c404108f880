"""How a setting is declared. Flags, fields, projects, reports and copied code all read this."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, TypeVar

import numpy as np

from tailcore import InputError
from tailcore._api import Message, SettingName, message_of
from tailgui.choices.parsing import AmbiguousError, digits, read_several

T = TypeVar("T")
_SAME = object()


@dataclass(frozen=True)
class Kind:
    """How a value is read from typed text, and shown so that it reads back the same."""

    read: Callable[[str], Any]
    placeholder: str
    show: Callable[[Any], str] = str
    choices: Mapping[Any, str] = field(default_factory=dict)  # each with its label
    names_column: bool = False  # whether the window offers the table's columns


@dataclass(frozen=True)
class Setting:
    name: str
    default: Any
    label: str
    help: str
    kind: Kind
    flag: str
    many: bool  # a tuple, whose flag can be repeated
    resets: tuple[str, ...]  # the settings that belong to its former value
    in_version_1: Any  # what a project of that version, which lacked it, gets

    def read(self, given: object) -> Any:
        """From typed text, a plain value, or a list of either. Nothing gives the default."""
        given = given.tolist() if isinstance(given, np.ndarray) else given  # as R's vectors come
        items: Iterable[object] = given if isinstance(given, list | tuple) else [given]
        values = [x for each in items if each not in ("", None) for x in self._read(str(each))]
        if not values:
            return self.default
        return tuple(values) if self.many else values[-1]

    def shown(self, value: Any) -> list[str]:
        """What a user would type, an entry for each flag."""
        if value is None:
            return []
        return [self.kind.show(each) for each in (value if self.many else [value])]

    def _read(self, text: str) -> tuple[Any, ...]:
        try:
            if self.many and self.kind.show is digits:
                return read_several(text, self.kind.read)
            return (self.kind.read(text),)
        except AmbiguousError as error:
            either = " or ".join(f"“{each}”" for each in error.readings)
            cause = f"“{error.text}” can be read in two ways; write {either}."
            raise self._refusal(cause) from None
        except InputError as error:
            raise self._refusal(message_of(error)) from None

    def _refusal(self, cause: str) -> InputError:
        return InputError(Message("{name}: {cause}", name=SettingName(self.name), cause=cause))


def setting(
    default: T,
    label: str,
    help: str,
    kind: Kind,
    *,
    flag: str = "",
    many: bool = False,
    resets: tuple[str, ...] = (),
    in_version_1: object = _SAME,
) -> T:
    """A field of a group of settings. Its flag is its name, unless `flag` gives another."""
    before = default if in_version_1 is _SAME else in_version_1
    declared = Setting("", default, label, help, kind, flag, many, resets, before)
    return field(default=default, metadata={"setting": declared})


def declared(*groups: Any) -> dict[str, Setting]:
    """The settings of those groups, by name."""
    return {
        each.name: replace(one, name=each.name, flag=one.flag or f"--{each.name.replace('_', '-')}")
        for group in groups
        for each in fields(group)
        if (one := each.metadata.get("setting"))
    }
