"""Whole paths against the sort, log and cumsum floor, against R and against tailestim.

The peers are optional: ReIns or else evd in R, and `pip install tailestim`.
"""

import shutil
import subprocess
import tempfile
import tracemalloc
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from timing import best_time, floor_time, frechet, print_table

import tailcore

N = 1_000_000
CASES: list[tuple[str, dict[str, Any]]] = [
    *((name, {}) for name in tailcore.methods() if "caeiro" not in name),
    ("weighted_hill", {"beta": "at_k"}),
    ("caeiro_gomes", {"alpha": 2}),
    ("caeiro_gomes", {"alpha": 1.9}),
    ("invariant_caeiro_gomes", {"alpha": 2}),
    ("invariant_caeiro_gomes", {"alpha": 1.9}),
]
R_LIKELIHOOD_PATH = """
x <- readBin(commandArgs(TRUE), "double", 1e4)
top <- sort(x, decreasing = TRUE)
if (requireNamespace("ReIns", quietly = TRUE)) {
  cat("ReIns::GPDmle", system.time(ReIns::GPDmle(x))[["elapsed"]])
} else {
  fit <- function(k) evd::fpot(x, top[k + 1], std.err = FALSE)
  cat("evd::fpot", system.time(for (k in 5:9999) fit(k))[["elapsed"]])
}
"""


def with_band(x: np.ndarray, method: str, options: dict[str, Any]) -> object:
    return tailcore.path(x, method, **options).low


def path_rows() -> Iterator[list[str]]:
    large, small = frechet(N), frechet(N // 10)
    for method, options in CASES:
        floor = floor_time(large)
        repeats = 2 if method in ("port_ml", "port_mp") else 9
        whole, tenth = (
            best_time(partial(tailcore.path, x, method, **options), repeats) for x in (large, small)
        )
        banded = best_time(partial(with_band, large, method, options), repeats)
        single = best_time(partial(tailcore.path, large, method, k=1000, **options))
        tracemalloc.start()
        tailcore.path(large, method, **options)
        peak = tracemalloc.get_traced_memory()[1] / large.nbytes
        tracemalloc.stop()
        name = " ".join([f"`{method}`", *(f"{key}={value}" for key, value in options.items())])
        ratios = (whole / floor, banded / floor, single / floor, whole / tenth)
        yield [name, *(f"{ratio:.1f}" for ratio in ratios), f"{peak:.0f}"]


def peer_rows() -> Iterator[list[str]]:
    x = frechet(10_000)
    ml, mp = (best_time(partial(tailcore.path, x, name)) for name in ("port_ml", "port_mp"))
    yield ["`port_mp` path, n = 10,000", f"{mp / ml:.1f} times `port_ml`"]
    yield ["`port_ml` path, n = 10,000", against_r(x, ml)]
    yield ["`bootstrap` rule, n = 100,000, 500 resamples", against_tailestim(frechet(100_000))]


def against_r(x: np.ndarray, ours: float) -> str:
    if shutil.which("Rscript") is None:
        return "not measured: R is not installed"
    with tempfile.TemporaryDirectory() as folder:
        x.tofile(Path(folder, "x"))
        Path(folder, "path.R").write_text(R_LIKELIHOOD_PATH)
        output = subprocess.check_output(["Rscript", "path.R", "x"], cwd=folder, text=True)
    peer, seconds = output.split()[-2:]
    return f"{float(seconds) / ours:.0f} times faster than `{peer}`"


def against_tailestim(x: np.ndarray) -> str:
    try:
        from tailestim import HillEstimator
    except ImportError:
        return "not measured: tailestim is not installed"
    ours = best_time(partial(tailcore.fit, x, "hill", k="bootstrap", resamples=500), 3)
    # t is the smaller resample's share of the sample; this one gives tailestim our two sizes.
    same, default = (
        best_time(partial(HillEstimator(r_bootstrap=500, t_bootstrap=t, base_seed=0).fit, x), 3)
        for t in ((int(x.size**0.955) / x.size) ** 2, 0.5)
    )
    return (
        f"{same / ours:.1f} times faster than tailestim with the same resample sizes, "
        f"{default / ours:.1f} with its own"
    )


if __name__ == "__main__":
    print(f"The floor takes {1000 * floor_time(frechet(N)):.1f} ms.\n")
    header = ["method", "every k", "with its band", "one k", "10 times the data", "memory"]
    print_table(header, path_rows())
    print()
    print_table(["job", "result"], peer_rows())
