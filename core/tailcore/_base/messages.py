"""Messages with typed parts, which each front end writes in its own way.

A message is a `str` that reads well in Python. It also keeps its parts, so that the command line
can show a setting as a flag, and the window as the label of its field. A wording is a format string
in which `{setting[per_year]}`, `{setting[events=values]}` and `{method[gpd]}` are such parts.
Users' text must come in as a figure, and is never altered.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from string import Formatter
from typing import Any, NamedTuple, Self

from tailcore._base.numbers import readable


@dataclass(frozen=True)
class SettingName:
    """A setting, and perhaps a value for it as a user would type it."""

    name: str
    typed: str | None = None


@dataclass(frozen=True)
class MethodName:
    name: str


# A float is an amount. A str is finished text, ours or the user's.
Part = str | float | SettingName | MethodName


class Style:
    """How the parts are written. This one is Python's, and a front end overrides what differs."""

    def setting(self, name: str, typed: str | None) -> str:
        return name if typed is None else f"{name}={typed!r}"

    def method(self, name: str) -> str:
        return name

    def amount(self, value: float) -> str:
        return readable(value)

    def render(self, text: str | BaseException) -> str:
        """Write a message, or an error's message. Plain text stays as it is."""
        return "".join(map(self._write, parts_of(text)))

    def _write(self, part: Part) -> str:
        if isinstance(part, SettingName):
            return self.setting(part.name, part.typed)
        if isinstance(part, MethodName):
            return self.method(part.name)
        return part if isinstance(part, str) else self.amount(part)


class Message(str):
    """Text with typed parts. An f-string or a `+` would flatten it: nest it as a figure instead.

    Examples
    --------
    >>> print(Message("'{column}' needs {setting[per_year]}.", column="{rate}"))
    '{rate}' needs per_year.
    """

    parts: tuple[Part, ...]

    def __new__(cls, wording: str, /, **figures: object) -> Self:
        return cls.of_parts(_parse(wording, figures))

    @classmethod
    def of_parts(cls, parts: Iterable[Part]) -> Self:
        parts = tuple(parts)
        self = str.__new__(cls, "".join(map(Style()._write, parts)))
        self.parts = parts
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).of_parts, (self.parts,), vars(self)


class Remedy(NamedTuple):
    """A setting, and the value that meets a warning, as a user would type it."""

    label: str
    setting: str
    typed: str


class Caution(Message):
    """A warning. Programs read its `code` and `figures`, never its words."""

    code: str
    figures: dict[str, Any]
    remedy: Remedy | None

    def __new__(
        cls, code: str, wording: str, /, remedy: Remedy | None = None, **figures: object
    ) -> Self:
        self = cls.of_parts(_parse(wording, figures))
        self.code, self.figures, self.remedy = code, figures, remedy
        return self


def parts_of(text: str | BaseException) -> tuple[Part, ...]:
    if isinstance(text, BaseException) and len(text.args) == 1 and isinstance(text.args[0], str):
        text = text.args[0]
    return text.parts if isinstance(text, Message) else (str(text),)


def message_of(error: BaseException) -> Message:
    """What `str(error)` says, with its parts."""
    return Message.of_parts(parts_of(error))


def join(texts: Iterable[str], separator: str = " ") -> Message:
    """Join those that are not empty, and keep their parts."""
    parts: list[Part] = []
    for text in filter(None, texts):
        parts += [separator, *parts_of(text)]
    return Message.of_parts(parts[1:])


def code_of(note: str) -> str:
    """A remark on one estimate need not have a code of its own."""
    return note.code if isinstance(note, Caution) else "caveat"


def joined(*notes: str) -> str:
    """Several remarks as one, under the code of the first."""
    given = [note for note in notes if note]
    return Caution(code_of(given[0]), "{text}", text=join(given)) if given else ""


def _parse(wording: str, figures: Mapping[str, object]) -> Iterator[Part]:
    formatter = Formatter()
    for literal, field, format_spec, conversion in formatter.parse(wording):
        if literal:
            yield literal
        if field is None:
            continue
        name, _, key = field.removesuffix("]").partition("[")
        if key and name == "setting":
            yield SettingName(*key.split("=", 1))
        elif key and name == "method":
            yield MethodName(key)
        elif format_spec or conversion:
            yield format(formatter.convert_field(figures[field], conversion), format_spec or "")
        else:
            yield from _parts_of_figure(figures[field])


def _parts_of_figure(figure: object) -> tuple[Part, ...]:
    if isinstance(figure, float):
        return (float(figure),)
    if isinstance(figure, SettingName | MethodName):
        return (figure,)
    return parts_of(figure) if isinstance(figure, str | BaseException) else (str(figure),)
