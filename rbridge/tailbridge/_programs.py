"""Finding R, and starting other programs: the one place that knows of a frozen executable."""

import contextlib
import ctypes
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

R_SOURCES = Path(__file__).parent

# A program started from the Dock or a menu lacks the shell's PATH. These are the folders of R's
# installer for macOS, of Homebrew on Apple's chips, on Intel's and on Linux, and of MacPorts.
_USUAL_FOLDERS = (
    "/Library/Frameworks/R.framework/Resources/bin",
    "/opt/homebrew/bin",
    "/usr/local/bin",
    "/home/linuxbrew/.linuxbrew/bin",
    "/opt/local/bin",
)
_STARTING = threading.Lock()


class RError(Exception):
    """R is missing, failed or took too long. The message is written for the user.

    Examples
    --------
    >>> import tailbridge
    >>> try:
    ...     tailbridge.check_r(range(1, 99), k=20, time_limit=1e-9)
    ... except tailbridge.RError as error:
    ...     print(error)
    R did not finish within 1e-09 seconds and was stopped; ...
    """


def is_frozen() -> bool:
    """Whether this is a standalone executable, where `sys.executable` is no Python."""
    return bool(getattr(sys, "frozen", False))


def r_program(name: str) -> str:
    """The path of R or Rscript: under R_HOME, on the PATH, or where an installer puts it."""
    home = os.environ.get("R_HOME")
    folders = [
        *([str(Path(home, "bin"))] if home else []),
        os.environ.get("PATH") or os.defpath,
        *(str(each / "bin") for each in (*_registered_homes(), *_windows_homes())),
        *_USUAL_FOLDERS,
    ]
    found = shutil.which(name, path=os.pathsep.join(folders))
    if found is None:
        raise RError("R was not found; install R, then put it on the PATH or set R_HOME.")
    # R is started in another folder.
    return str(Path(found).absolute())


def _registered_homes() -> list[Path]:
    """R's installer for Windows records its folder, wherever that is."""
    homes: list[Path] = []
    if sys.platform == "win32":
        import winreg

        for hive in (winreg.HKEY_CURRENT_USER, winreg.HKEY_LOCAL_MACHINE):
            with contextlib.suppress(OSError), winreg.OpenKey(hive, r"Software\R-core\R") as key:
                homes.append(Path(winreg.QueryValueEx(key, "InstallPath")[0]))
    return homes


def _windows_homes() -> list[Path]:
    """Installed for everybody or, without an administrator's rights, for one user; newest first."""
    places = (("PROGRAMFILES", "R"), ("PROGRAMW6432", "R"), ("LOCALAPPDATA", "Programs/R"))
    roots = [Path(os.environ[name], below) for name, below in places if os.environ.get(name)]
    homes = [home for root in roots for home in root.glob("R-*")]
    return sorted(homes, key=lambda h: [int(n) for n in re.findall(r"\d+", h.name)], reverse=True)


@contextlib.contextmanager
def running(
    command: Sequence[str], variables: Mapping[str, str], **streams: Any
) -> Iterator[subprocess.Popen[bytes]]:
    """Another program, which gets none of our libraries and is ended with all that it started."""
    with _without_our_dlls():
        child = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            env=_without_our_folders({**os.environ, **variables}),
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            **streams,
        )
    try:
        yield child
    finally:
        if child.poll() is None:
            _end(child)


def _end(child: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        # bin\Rscript.exe only starts the real R, as a virtual environment's python.exe does Python.
        taskkill = Path(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "taskkill.exe")
        with contextlib.suppress(OSError, subprocess.TimeoutExpired):
            subprocess.run(
                [str(taskkill), "/F", "/T", "/PID", str(child.pid)],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                timeout=10,
                check=False,
            )
        child.kill()
    else:
        # macOS refuses the signal for a group that has just ended.
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, signal.SIGKILL)
    child.wait()


def _bundle() -> str | None:
    """The folder of a standalone program's libraries."""
    return getattr(sys, "_MEIPASS", None) if is_frozen() else None


@contextlib.contextmanager
def _without_our_dlls() -> Iterator[None]:
    """On Windows, PyInstaller sets a DLL directory, and a program that we start inherits it."""
    if sys.platform == "win32" and (bundle := _bundle()):
        with _STARTING:
            ctypes.windll.kernel32.SetDllDirectoryW(None)
            try:
                yield
            finally:
                ctypes.windll.kernel32.SetDllDirectoryW(bundle)
    else:
        yield


def _without_our_folders(environment: dict[str, str]) -> dict[str, str]:
    """PyInstaller and its hooks put the bundle into PATH, LD_LIBRARY_PATH, Qt's paths and more."""
    bundle = _bundle()
    if bundle is None:
        return environment
    environment["LD_LIBRARY_PATH"] = environment.pop("LD_LIBRARY_PATH_ORIG", bundle) or bundle
    outside = {
        name: [each for each in value.split(os.pathsep) if not Path(each).is_relative_to(bundle)]
        for name, value in environment.items()
    }
    return {name: os.pathsep.join(parts) for name, parts in outside.items() if parts}


def last_words(output: str) -> str:
    """The end of a failed program's output, on one line."""
    lines = [line.strip() for line in output.splitlines()]
    telling = [line for line in lines if line and line != "Execution halted"]
    return " ".join(telling[-3:])[-400:] or "no message"
