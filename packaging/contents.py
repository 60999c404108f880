"""What the bundle leaves out of all that PyInstaller would take."""

import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path, PurePath

# PyInstaller's name in the bundle, source and kind of a file.
Entry = tuple[str, str, str]

UNUSED_MODULES = [
    # Optional for tailgui. rpy2 and readline would also put the bundle under the GPL.
    *("dask", "distributed", "pandas", "readline", "rpy2"),
    # The program makes no connections and has no other interface.
    *("_hashlib", "_ssl", "ssl", "curses", "sqlite3", "tkinter", "pydoc_data", "setuptools"),
    *(f"PySide6.Qt{name}" for name in ("DBus", "Network", "OpenGL", "Svg")),
    # Only scipy.special is called.
    *(f"scipy.{name}" for name in ("fft", "integrate", "interpolate", "ndimage", "optimize")),
    *(f"scipy.{name}" for name in ("linalg", "sparse", "spatial", "stats")),
    # Pillow only writes PNG.
    *(f"PIL._{name}" for name in ("avif", "imagingcms", "imagingft", "imagingtk", "webp")),
]

# Of Qt's plug-ins: screens, keyboards, the desktop's file dialog and the SVG icon.
_USED_PLUGINS = re.compile(
    r"/platforms/(lib)?q(xcb|wayland|offscreen|windows|cocoa)|/wayland-(shell|decoration)"
    r"|(compose|ibus)platforminput|qxdgdesktopportal|qsvg"
)
_UNUSED_FILES = re.compile(r"^PySide6/.*translations/|/sample_data/|opengl32sw\.dll")
# Every Linux desktop has these, and its drivers, fonts and settings need its own versions.
_DESKTOP_LIBRARIES = re.compile(
    r"lib(stdc\+\+|gcc_s|z|zstd|X11|X11-xcb|fontconfig|freetype|glib-2\.0|gthread-2\.0|dbus-1)\.so"
)


def used(entries: list[Entry]) -> list[Entry]:
    return [entry for entry in entries if _is_used(PurePath(entry[0]).as_posix())]


def _is_used(name: str) -> bool:
    if name.startswith("PySide6/") and "/plugins/" in name:
        return bool(_USED_PLUGINS.search(name))
    return not _UNUSED_FILES.search(name)


def linked(binaries: list[Entry]) -> list[Entry]:
    """On Linux, drop the libraries that were found only for what has been left out."""
    if sys.platform != "linux":
        return binaries
    waiting = [
        (name, source, kind)
        for name, source, kind in binaries
        if kind == "EXTENSION" or "/plugins/" in name or name.startswith("libpython")
    ]
    kept = set(waiting)
    while waiting:
        headers = subprocess.check_output(["objdump", "-p", waiting.pop()[1]], text=True)
        names = re.findall(r"NEEDED +(\S+)", headers)
        needed = {name for name in names if not _DESKTOP_LIBRARIES.match(name)}
        found = {entry for entry in binaries if PurePath(entry[0]).name in needed} - kept
        kept |= found
        waiting += found
    return sorted(kept)


def without_loose_links(datas: list[Entry], binaries: list[Entry]) -> list[Entry]:
    if sys.platform != "linux":
        return datas
    targets = {name for name, _, _ in binaries}
    return [entry for entry in datas if entry[2] != "SYMLINK" or entry[1] in targets]


def stripped(binaries: list[Entry], folder: Path) -> list[Entry]:
    """Only those known to carry debugging symbols: strip can damage a wheel's patched library."""
    if sys.platform != "linux":
        return binaries
    folder.mkdir(exist_ok=True)
    entries = []
    for name, source, kind in binaries:
        if is_pythons(source) or name.startswith(("fontTools/", "kiwisolver/")):
            source = str(shutil.copy(source, folder / name.replace("/", "-")))
            subprocess.run(["strip", "--strip-unneeded", source], check=True)
        entries.append((name, source, kind))
    return entries


def is_pythons(source: str) -> bool:
    path = Path(source).resolve()
    # A Linux distribution's Python shares its prefix with everything else.
    home = sysconfig.get_path("stdlib") if sys.base_prefix == "/usr" else sys.base_prefix
    return path.name.startswith("libpython") or path.is_relative_to(Path(home).resolve())
