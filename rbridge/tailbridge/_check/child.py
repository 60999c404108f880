"""R in a child process, so that its hanging or crashing is a message and nothing worse."""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from tailbridge import _wire
from tailbridge._check import through_rpy2
from tailbridge._programs import RError, is_frozen, last_words, r_program, running

_SCRIPT = Path(__file__).with_name("peers.R")
_POLL_SECONDS = 0.05


class Cancelled(RError):
    """The caller's `cancelled` returned true.

    Examples
    --------
    >>> import tailbridge
    >>> try:
    ...     tailbridge.check_r(range(1, 99), k=20, cancelled=lambda: True)
    ... except tailbridge.Cancelled as error:
    ...     print(error)
    The R check was cancelled.
    """


class Watch:
    """The time limit and the wish to cancel."""

    def __init__(self, time_limit: float, cancelled: Callable[[], bool] | None) -> None:
        self._time_limit = time_limit
        self._deadline = time.monotonic() + time_limit
        self._cancelled = cancelled

    def check(self) -> None:
        if self._cancelled is not None and self._cancelled():
            raise Cancelled("The R check was cancelled.")
        if time.monotonic() > self._deadline:
            raise RError(
                f"R did not finish within {self._time_limit:g} seconds and was stopped; "
                "allow more time, or check fewer levels or packages."
            )


def _commands() -> dict[str, list[str]]:
    """The routes to try, in order. A frozen executable has neither a Python to start nor rpy2."""
    rscript = {"Rscript": [r_program("Rscript"), _SCRIPT.name]}
    if is_frozen() or find_spec("rpy2") is None:
        return rscript
    return {"rpy2": [sys.executable, "-P", through_rpy2.__file__], **rscript}


def ask_r(request: object, watch: Watch) -> tuple[Any, str]:
    """The reply of peers.R, and the route that reached it. However rpy2 fails, Rscript is next."""
    commands = _commands()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        (folder / "request").write_bytes(_wire.encode(request))
        shutil.copyfile(_SCRIPT, folder / _SCRIPT.name)
        for route, command in commands.items():
            try:
                status = _run(command, folder, watch)
            except OSError as error:
                problem = f"R could not be started ({error}); reinstall R."
                continue
            with contextlib.suppress(FileNotFoundError, ValueError):
                if status == 0:
                    return _wire.decode((folder / "reply").read_bytes()), route
            how = f"crashed with signal {-status}" if status < 0 else f"ended with status {status}"
            said = last_words((folder / "log").read_text(errors="replace"))
            problem = f"R {how} before it answered ({said}); see that Rscript runs on its own."
    raise RError(problem)


def _run(command: list[str], folder: Path, watch: Watch) -> int:
    # A killed R leaves its temporary folder, so that goes into ours.
    variables = {"TAILGUI_CHECK": str(folder), "TMPDIR": str(folder)}
    # rpy2 looks for R on the PATH.
    beside_r = Path(r_program("Rscript")).parent
    variables["PATH"] = os.pathsep.join(filter(None, [os.environ.get("PATH"), str(beside_r)]))
    with (
        (folder / "log").open("wb") as log,
        running(command, variables, stdout=log, stderr=log, cwd=folder) as child,
    ):
        while True:
            watch.check()
            with contextlib.suppress(subprocess.TimeoutExpired):
                return child.wait(_POLL_SECONDS)
