"""Values as literals of Python, R and the shells, in which any text stays text."""

import re
import shlex
from collections.abc import Iterable

import numpy as np

from tailcore import InputError

_POWERSHELL_ESCAPES = "$PSNativeCommandArgumentPassing -in 'Standard', 'Windows'"
_R_INTEGERS = 2**31
_ESCAPES = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"}


def python_literal(value: object) -> str:
    value = _plain(value)
    if isinstance(value, dict):
        pairs = (f"{python_literal(name)}: {python_literal(x)}" for name, x in value.items())
        return "{" + ", ".join(pairs) + "}"
    if not isinstance(value, str):
        return repr(value)
    return _quoted(c if c.isprintable() or c in _ESCAPES else _code_point(c) for c in value)


def r_literal(value: object) -> str:
    value = _plain(value)
    if isinstance(value, dict):
        # R takes no escapes in the names of c(), so the names come apart from the values.
        values, names = (", ".join(map(r_literal, each)) for each in (value.values(), value))
        return f"stats::setNames(c({values}), c({names}))"
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return f"{value}L" if abs(value) < _R_INTEGERS else str(value)
    if not isinstance(value, str):
        return repr(value)
    # Escapes mean the same in every locale, which the characters themselves do not.
    return _quoted(c if " " <= c <= "~" or c in _ESCAPES else _code_point(c) for c in value)


def posix_word(text: str) -> str:
    return shlex.quote(text)


def powershell_word(text: str) -> str:
    if re.fullmatch(r"(--)?[A-Za-z][\w-]*|-", text, re.ASCII):
        return text
    if text and '"' not in text and not text.endswith("\\"):
        return _powershell_string(text)
    # Before 7.3, PowerShell drops an empty argument and escapes nothing, so it gets the argument
    # ready for Windows. It adds quotation marks if it counts a space as outside them, which
    # doubling the inner ones prevents; but versions count one after a backslash differently.
    if re.search(r'\\".*\s', text, re.DOTALL):
        raise InputError(f"PowerShell cannot pass {text!r} to a program; copy as Python instead.")
    escaped = re.sub(r'(\\+)(?="|\Z)', r"\1\1", text).replace('"', '""')
    new, old = _powershell_string(text), _powershell_string(f'"{escaped}"')
    return f"$(if ({_POWERSHELL_ESCAPES}) {{{new}}} else {{{old}}})"


def _powershell_string(text: str) -> str:
    # PowerShell also ends a string at a typographic quotation mark.
    return "'" + re.sub("['‘’‚‛]", r"\g<0>\g<0>", text) + "'"


def flag_text(value: object) -> str:
    """A value as the command line takes it."""
    value = _plain(value)
    return str(value).lower() if isinstance(value, bool) else str(value)


def _plain(value: object) -> object:
    return value.item() if isinstance(value, np.generic) else value


def _quoted(pieces: Iterable[str]) -> str:
    return '"' + "".join(_ESCAPES.get(piece, piece) for piece in pieces) + '"'


def _code_point(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
