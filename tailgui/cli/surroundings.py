"""Keeps the user's code page and matplotlib settings from changing or breaking the output."""

import codecs
import contextlib
import errno
import io
import os
import stat
import sys
import unicodedata
from importlib import import_module
from pathlib import Path

_SPELL = "tailgui.spell"
_SIGNS = {"−": "-", "≤": "<=", "≥": ">=", "×": "x", "·": "-", "–": "-", "…": "...", "∞": "inf"}


def prepare_streams() -> None:
    """Files and pipes get UTF-8, unless PYTHONIOENCODING names another encoding."""
    codecs.register_error(_SPELL, _spelt)
    chosen = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keep = chosen or stream.isatty()
            stream.reconfigure(encoding=stream.encoding if keep else "utf-8", errors=_SPELL)


def _spelt(error: UnicodeError) -> tuple[str, int]:
    """What an encoding lacks: γ as gamma, a sign in ASCII, and anything else as its escape."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    kind, _, letter = unicodedata.name(character, "").lower().rpartition(" ")
    plain = letter if kind == "greek small letter" else _SIGNS.get(character)
    if unicodedata.decomposition(character).startswith("<sub>"):
        plain = unicodedata.normalize("NFKC", character)
    return (plain or character).encode("ascii", "backslashreplace").decode(), error.start + 1


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as an invalid argument, which must not excuse other such errors."""
    if sys.platform == "win32" and error.errno == errno.EINVAL and error.filename is None:
        with contextlib.suppress(AttributeError, OSError):  # there may be no output at all
            return stat.S_ISFIFO(os.fstat(sys.stdout.fileno()).st_mode)
    return error.errno == errno.EPIPE


def discard_output() -> None:
    """After a failed write, so that Python does not try it again at exit."""
    with contextlib.suppress(AttributeError, OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def ignore_matplotlib_settings() -> None:
    """They are read on import, and may ask for LaTeX or a notebook's back end, or crop plots."""
    ours = Path(__file__).with_name("matplotlibrc")
    os.environ.pop("MPLBACKEND", None)
    os.environ["MATPLOTLIBRC"] = str(ours)
    # A file in the working folder would win. Now, before any thread starts, it is safe to leave.
    if os.path.exists(ours.name):  # noqa: PTH110 - Path raises in a folder that cannot be read
        with contextlib.chdir(ours.parent):
            import_module("matplotlib")
