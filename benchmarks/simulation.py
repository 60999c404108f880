"""The simulation lab against an R loop, and its memory against the number of runs.

The design is Gomes, Martins and Neves's: n = 1,000, 5,000 runs, six estimators, every k. The R
loops compute only one of the six. The evt0 column needs that package on R's library path.
With --cpu it compares only CPU time on one core, which a busy machine disturbs less.
"""

import shutil
import subprocess
import sys
import time
import timeit
import tracemalloc
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from paper_figures import D_METHODS
from timing import best_time, print_table

from tailcore.simulation import simulate

N, RUNS = 1000, 5000
LOOP = Path(__file__).with_name("corrected_hill_loop.R")
PARENTS = ("frechet:1", "ev:0.5", "student:4")
SETTINGS = {
    "mean and RMSE": {"confidence": None},
    "the same on one core": {"confidence": None, "workers": 1},
    "with coverage and length": {},
    "only what R computes": {"confidence": None, "methods": "corrected_hill:tau=0"},
}


def r_loop(kind: str, parent: str) -> list[float] | None:
    """Its seconds, its least RMSE and its seconds of CPU; R's start is left out."""
    if shutil.which("Rscript") is None:
        return None
    command = ["Rscript", LOOP, kind, *parent.split(":"), str(N), str(RUNS)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return None if done.returncode else [float(each) for each in done.stdout.split()]


def speeds() -> Iterator[list[str]]:
    for parent in PARENTS:
        loops = {kind: r_loop(kind, parent) for kind in ("plain", "evt0")}
        for kind, loop in loops.items():
            if loop:
                yield [parent, f"R, {kind}", f"{loop[0]:.2f}", "", "", f"{loop[1]:.4f}"]
        for label, settings in SETTINGS.items():
            work = partial(simulate, parent, N, RUNS, **{"methods": D_METHODS, **settings})
            seconds = best_time(work)
            ratios = [f"{loop[0] / seconds:.1f}" if loop else "not run" for loop in loops.values()]
            row = next(row for row in work().summary() if row["method"] == "corrected_hill:tau=0")
            yield [parent, label, f"{seconds:.2f}", *ratios, f"{row['rmse']:.4f}"]


def cpu_speeds() -> Iterator[list[str]]:
    for parent in PARENTS:
        loops = [r_loop(kind, parent) for kind in ("plain", "evt0")]
        for label, settings in SETTINGS.items():
            if "workers" in settings:
                continue
            given = {"methods": D_METHODS, **settings, "workers": 1}
            work = partial(simulate, parent, N, RUNS, **given)
            seconds = min(timeit.repeat(work, timer=time.process_time, repeat=3, number=1))
            ratios = [f"{loop[2] / seconds:.1f}" if loop else "not run" for loop in loops]
            yield [parent, label, f"{seconds:.2f}", *ratios]


def scaling() -> Iterator[list[str]]:
    """The whole published design, 20 replicates of 5,000 runs, with the workers' start."""
    work = partial(
        simulate, "frechet:1", N, 20 * RUNS, replicates=20, methods=D_METHODS, confidence=None
    )
    for label, workers in (("one process", 1), ("every core", None)):
        yield [label, f"{best_time(partial(work, workers=workers), repeats=1):.1f}"]


def memory() -> Iterator[list[str]]:
    for runs in (5_000, 25_000, 125_000):
        tracemalloc.start()
        simulate("frechet:1", N, runs, methods=D_METHODS, workers=1)
        yield [f"{runs:,}", f"{tracemalloc.get_traced_memory()[1] / 1e6:.1f}"]
        tracemalloc.stop()


if __name__ == "__main__":
    header = ["parent", "what", "seconds", "× plain R", "× evt0", "least RMSE of CH"]
    if "--cpu" in sys.argv:
        print_table(header[:-1], cpu_speeds())
        sys.exit()
    print_table(header, speeds())
    print()
    print_table(["100,000 runs", "seconds on the clock"], scaling())
    print()
    print_table(["runs", "peak MB"], memory())
