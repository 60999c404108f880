"""A warning: a code with its figures, and the words for them."""

from functools import partial
from string import Formatter
from typing import Any, NamedTuple, Self

from tailcore._base.intervals import readable


class Remedy(NamedTuple):
    """A setting, and the value that meets a warning, as a user would type it."""

    label: str
    setting: str
    typed: str


class _Figures(Formatter):
    def format_field(self, value: Any, format_spec: str) -> Any:
        plain = isinstance(value, float) and not format_spec
        return readable(value) if plain else format(value, format_spec)


class Caution(str):
    """The words of a warning. Programs read its `code` and `figures`, never the words.

    `wording` is a format string, so a user's text must come in as a figure.
    """

    code: str
    figures: dict[str, Any]
    remedy: Remedy | None
    _wording: str

    def __new__(
        cls, code: str, wording: str, /, remedy: Remedy | None = None, **figures: object
    ) -> Self:
        self = super().__new__(cls, _Figures().format(wording, **figures))
        self.code, self.figures, self.remedy, self._wording = code, figures, remedy, wording
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Caution, **self.figures), (self.code, self._wording, self.remedy)


def code_of(note: str) -> str:
    """A remark on one estimate need not have a code of its own."""
    return note.code if isinstance(note, Caution) else "caveat"


def joined(*notes: str) -> str:
    """Several remarks as one, under the code of the first."""
    given = [note for note in notes if note]
    return Caution(code_of(given[0]), "{text}", text=" ".join(given)) if given else ""
