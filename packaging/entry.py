"""Where the standalone program starts, and each of its worker processes too."""

import contextlib
import os
import sys
from importlib import import_module
from pathlib import Path


def become_worker_if_asked() -> None:
    """Without this, each worker of a simulation would be one more tailgui."""
    if not {"--multiprocessing-fork", "-c"} & set(sys.argv):
        return
    # The workers fill the cores, so threads within each would only compete.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    import multiprocessing

    import_module("pyi_rth_multiprocessing")
    multiprocessing.freeze_support()


def keep_font_cache() -> None:
    """In a lasting folder, and not the one where a user's own matplotlib keeps its styles."""
    usual = "Library/Caches" if sys.platform == "darwin" else ".cache"
    chosen = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME")
    with contextlib.suppress(RuntimeError):  # there is no home folder
        caches = Path(chosen) if chosen else Path.home() / usual
        os.environ.setdefault("MPLCONFIGDIR", str(caches / "tailgui" / "matplotlib"))


def start() -> int:
    become_worker_if_asked()
    keep_font_cache()
    from tailgui.cli import COMMANDS, main

    if not sys.argv[1:] or sys.argv[1] not in (*COMMANDS, "--version", "--help", "-h"):
        # If Qt cannot be loaded, the window command says what is missing.
        with contextlib.suppress(ImportError):
            import_module("pyi_rth_pyside6")
    return main()


if __name__ == "__main__":
    sys.exit(start())
