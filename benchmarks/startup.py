"""The standalone program's size, and how soon it and the installed program start.

Run packaging/build.py first. The bare program is frozen on the first run. Needs Linux and Xvfb.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from timing import best_time, print_table
from virtual_screen import virtual_screen

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "packaging"))

from build import freeze, pack, unpacked_size  # noqa: E402

Command = Sequence[str | Path]

ROUNDS = 9
INSTALLED = Path(sys.executable).with_name("tailgui")
FIT = ("fit", "--example", "danish_fire")
# A window that is open but not yet painted has one or two shades; smoothed text has many.
SHADES_OF_A_PAINTED_WINDOW = 20
SCREEN_FILE_HEADER = 4096


def bare_program(folder: Path) -> tuple[Path, Path]:
    """Its folder and its archive, with PyInstaller's defaults."""
    product, archive = folder / "dist" / "bare_window", folder / "dist" / "bare_window.tar.gz"
    if not archive.exists():
        freeze(ROOT / "benchmarks" / "bare_window.py", folder, f"--specpath={folder / 'build'}")
        pack(product, product.name)
    return product, archive


def time_to_finish(command: Command) -> float:
    return best_time(partial(subprocess.run, command, check=True, capture_output=True), repeats=1)


def time_to_paint(command: Command, home: str) -> float:
    """From the launch until the window's contents are in the screen's memory."""
    with virtual_screen("-fbdir", home) as display:
        pixels = np.memmap(Path(home, "Xvfb_screen0"), np.uint8, "r", SCREEN_FILE_HEADER)[::53]
        variables = {"DISPLAY": display, "HOME": home, "LANG": "C.UTF-8"}
        start = time.perf_counter()
        with subprocess.Popen(command, env=variables) as process:
            while np.count_nonzero(np.bincount(pixels)) < SHADES_OF_A_PAINTED_WINDOW:
                if process.poll() is not None:
                    sys.exit(f"{command[0]} ended before it showed a window.")
                time.sleep(0.005)
            seconds = time.perf_counter() - start
            process.kill()
    return seconds


def compare(
    title: str, measure: Callable[[Command], float], commands: Mapping[str, Command], target: int
) -> None:
    """In turns, so that a busy spell slows all alike. The first command is the yardstick."""
    best = np.min([[measure(each) for each in commands.values()] for _ in range(ROUNDS)], axis=0)
    print()
    print_table(
        [title, "seconds", f"ratio (target: at most {target})"],
        ([name, f"{t:.3f}", f"{t / best[0]:.2f}"] for name, t in zip(commands, best, strict=True)),
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--into", type=Path, default=ROOT, help="as given to packaging/build.py")
    folder = parser.parse_args().into.resolve()
    ours, archive = folder / "dist" / "tailgui", next(folder.glob("dist/tailgui-*.tar.gz"), None)
    if archive is None:
        sys.exit("There is no standalone program; run python3 packaging/build.py first.")
    bare, bare_archive = bare_program(folder)
    print_table(
        ["program", "MB (target: at most 250)", "MB packed (at most 100)"],
        (
            [name, f"{unpacked_size(product) / 1e6:.0f}", f"{packed.stat().st_size / 1e6:.0f}"]
            for name, product, packed in (("bare", bare, bare_archive), ("tailgui", ours, archive))
        ),
    )
    programs = {"installed": INSTALLED, "standalone": ours / "tailgui"}
    windows = {f"tailgui, {name}": [program] for name, program in programs.items()}
    with tempfile.TemporaryDirectory() as home:
        paint = partial(time_to_paint, home=home)
        compare("window", paint, {"bare, frozen": [bare / bare.name], **windows}, 1)
    fits = {f"`tailgui fit`, {name}": [program, *FIT] for name, program in programs.items()}
    numpy = {'`python -c "import numpy"`': [sys.executable, "-c", "import numpy"]}
    compare("command", time_to_finish, {**numpy, **fits}, 4)


if __name__ == "__main__":
    main()
