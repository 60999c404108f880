"""Installing the R package, tied to this Python."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from tailbridge._programs import R_SOURCES, RError, is_frozen, last_words, r_program, running


def install_r_package(library: str | os.PathLike[str] | None = None) -> Path:
    """Install the R package tailcore, try it in a new R session, and return its library.

    The default library is R's first if it can be written to, and otherwise the personal one.

    Examples
    --------
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     (install_r_package(folder) / "tailcore").is_dir()
    True
    """
    if is_frozen():
        raise RError(
            "The R package calls Python, so it needs the Python installation of tailgui and not "
            "this standalone program; install tailgui with pip, then run its tailgui install-r."
        )
    with tempfile.TemporaryDirectory() as scratch:
        record = Path(scratch, "library")
        wanted = "" if library is None else str(Path(library).expanduser().absolute())
        _run_step("prepare", str(record), wanted)
        chosen = os.fsdecode(record.read_bytes())
        sources = shutil.copytree(R_SOURCES / "rpackage", Path(scratch, "tailcore"))
        (sources / "inst").mkdir(exist_ok=True)
        # Not resolved: a virtual environment's Python is a link to one that lacks its packages.
        (sources / "inst" / "python-path").write_bytes(os.fsencode(sys.executable) + b"\n")
        _run_step("install", str(sources), chosen)
    _run_step("try", chosen)
    return Path(chosen)


def _run_step(*arguments: str) -> None:
    command = [r_program("Rscript"), str(R_SOURCES / "install.R"), *arguments]
    try:
        with running(command, {}, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as child:
            _, said = child.communicate()
    except OSError as error:
        raise RError(f"R could not be started ({error}); reinstall R.") from None
    if child.returncode != 0:
        raise RError(last_words(said.decode(errors="replace")))
