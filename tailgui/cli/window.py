"""`tailgui [FILE]`: the window, or one sentence on why it cannot open."""

import argparse
import ctypes
import os
import re
import sys
from pathlib import Path
from typing import NoReturn

from tailcore import InputError
from tailgui.cli import BAD_INPUT

_INSTEAD = "use `tailgui fit FILE`, which needs no window"
# The system libraries that Qt does not bring, and their packages on Debian and Ubuntu.
_PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a table or a project to open")


def run(arguments: argparse.Namespace) -> int:
    displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, displays)):
        raise InputError(f"There is no display to open the window on; {_INSTEAD}.")
    try:
        from tailgui.qt.app import run_window
    except ImportError as error:
        unloadable = f"Qt cannot be loaded ({error}); install tailgui again, or {_INSTEAD}."
        raise InputError(_missing_packages() or unloadable) from None
    return run_window(Path(arguments.file) if arguments.file else None, _cannot_start)


def _cannot_start(said: str) -> NoReturn:
    """Qt blames libxcb-cursor0 for every failure, so each library is tried here."""
    if re.search("could not connect to display|Failed to create wl_display", said):
        problem = f"The display cannot be reached; check DISPLAY, or {_INSTEAD}."
    else:
        cause = said.partition("\n")[0].rstrip(".")
        problem = _missing_packages() or f"There is no usable display ({cause}); {_INSTEAD}."
    print(f"tailgui: {problem}", file=sys.stderr, flush=True)
    # An exception cannot pass through Qt, which aborts as soon as this returns.
    os._exit(BAD_INPUT)


def _missing_packages() -> str:
    missing = []
    for library, package in _PACKAGES.items() if sys.platform == "linux" else ():
        try:
            ctypes.CDLL(library)
        except OSError as error:
            # It may be another library, which this one needs, that is missing.
            if library in str(error):
                missing.append(package)
    if not missing:
        return ""
    return (
        "The window needs system libraries that are missing; install them (on Debian or Ubuntu: "
        f"sudo apt install {' '.join(missing)}), or {_INSTEAD}."
    )
