"""Finding R, and starting other programs: the one place that knows of a frozen executable."""

import os
import shutil
import sys
from pathlib import Path

R_SOURCES = Path(__file__).parent


class RError(Exception):
    """R is missing, failed or took too long. The message is written for the user."""


def is_frozen() -> bool:
    """Whether this is a standalone executable, where `sys.executable` is no Python."""
    return bool(getattr(sys, "frozen", False))


def r_program(name: str) -> str:
    """The path of R or Rscript: under R_HOME, on the PATH, or where its installer puts it."""
    home = os.environ.get("R_HOME")
    windows = Path(os.environ.get("PROGRAMFILES", "/"), "R").glob("R-*/bin")
    folders = [
        *([str(Path(home, "bin"))] if home else []),
        os.environ.get("PATH") or os.defpath,
        "/Library/Frameworks/R.framework/Resources/bin",
        *map(str, sorted(windows, reverse=True)),
    ]
    found = shutil.which(name, path=os.pathsep.join(folders))
    if found is None:
        raise RError("R was not found; install R, then put it on the PATH or set R_HOME.")
    return found


def outside_environment() -> dict[str, str]:
    """The environment for another program, without the libraries of a PyInstaller bundle."""
    environment = dict(os.environ)
    if not is_frozen():
        return environment
    environment.pop("LD_LIBRARY_PATH", None)
    if original := environment.pop("LD_LIBRARY_PATH_ORIG", None):
        environment["LD_LIBRARY_PATH"] = original
    if bundle := getattr(sys, "_MEIPASS", None):
        folders = environment.get("PATH", "").split(os.pathsep)
        outside = [each for each in folders if not Path(each).is_relative_to(bundle)]
        environment["PATH"] = os.pathsep.join(outside)
    return environment


def last_words(output: str) -> str:
    """The end of a failed program's output, on one line."""
    lines = [line.strip() for line in output.splitlines()]
    telling = [line for line in lines if line and line != "Execution halted"]
    return " ".join(telling[-3:])[-400:] or "no message"
