"""R in a child process, so that its hanging or crashing is a message and nothing worse."""

import contextlib
import os
import signal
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
from tailbridge._programs import (
    RError,
    is_frozen,
    last_words,
    outside_environment,
    r_program,
)

_SCRIPT = Path(__file__).with_name("peers.R")
_POLL_SECONDS = 0.05


class Cancelled(RError):
    """The caller's `cancelled` returned true."""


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
    rscript = {"Rscript": [r_program("Rscript")]}
    if is_frozen() or find_spec("rpy2") is None:
        return rscript
    return {"rpy2": [sys.executable, "-P", through_rpy2.__file__], **rscript}


def ask_r(request: object, watch: Watch) -> tuple[Any, str]:
    """The reply of peers.R, and the route that reached it."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        question, reply, log = (Path(scratch, name) for name in ("request", "reply", "log"))
        question.write_bytes(_wire.encode(request))
        for route, command in _commands().items():
            status = _run([*command, str(_SCRIPT), str(question), str(reply)], log, watch)
            if status == 0 and reply.exists():
                return _wire.decode(reply.read_bytes()), route
            if status != through_rpy2.CANNOT_START:
                break
        how = f"crashed with signal {-status}" if status < 0 else f"ended with status {status}"
        said = last_words(log.read_text(errors="replace"))
        raise RError(f"R {how} before it answered ({said}); see that Rscript runs on its own.")


def _run(command: list[str], log: Path, watch: Watch) -> int:
    environment = outside_environment()
    # rpy2 looks for R on the PATH. A killed R leaves its temporary folder, so it goes into ours.
    folders = [environment.get("PATH", ""), str(Path(r_program("Rscript")).parent)]
    environment |= {"PATH": os.pathsep.join(filter(None, folders)), "TMPDIR": str(log.parent)}
    with log.open("wb") as output:
        try:
            child = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                cwd=log.parent,
                env=environment,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise RError(f"R could not be started ({error}); reinstall R.") from None
    try:
        while True:
            watch.check()
            with contextlib.suppress(subprocess.TimeoutExpired):
                return child.wait(_POLL_SECONDS)
    finally:
        if child.poll() is None:
            _kill(child)


def _kill(child: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        child.kill()
    else:
        os.killpg(child.pid, signal.SIGKILL)
    child.wait()
