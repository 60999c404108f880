"""Layers: how well `auto` prices them, and how fast the paths and the prices are.

    python benchmarks/claims.py speed
    python benchmarks/claims.py simulated
    python benchmarks/claims.py populations FILE...
    python benchmarks/claims.py ledgers | thresholds | warnings
    python benchmarks/claims.py portfolios FILE...   (each has dates and amounts)

A population has a claim on each line, and samples are drawn from it. A layer's limit equals its
attachment, which is a quantile of the population. ReIns is optional.
"""

import argparse
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import claims_ledgers
import numpy as np
from numpy.typing import NDArray
from scipy import integrate, stats
from timing import frechet, print_table

import tailcore
from tailcore._api import Terms, price_layers

Floats = NDArray[np.float64]
Draw = Callable[[np.random.Generator, int], tailcore.Sample]

ATTACHMENTS = np.array([0.99, 0.999])
SIZES = (500, 2000, 8000)
LAWS = {
    "Pareto, γ = 0.7": stats.pareto(1 / 0.7),
    "Burr, γ = 0.5": stats.burr12(1, 2),
    "Fréchet, γ = 0.4": stats.invweibull(2.5),
    "log-gamma, γ = 0.5": stats.gamma(2, scale=0.5),
    "lognormal, σ = 1.5": stats.lognorm(1.5),
}
# Each with the share of the largest tenth that it censors.
CENSORING = (("none", 0.0), ("random", 0.1), ("random", 0.3), ("limit", 0.1), ("limit", 0.3))
LEDGER_TABLES = {
    "ledgers": (
        ["ledger", *(f"{law}: median, cover" for law in claims_ledgers.LAWS), "count: cover"],
        claims_ledgers.ledger_rows,
    ),
    "thresholds": (
        ["method", "1m xs 1m: error / baseline's", "3m xs 3m"],
        claims_ledgers.threshold_rows,
    ),
    "warnings": (["book", "warning", "share of books"], claims_ledgers.warning_rows),
    "portfolios": (
        ["portfolio", "quantile", "auto / burning cost", "at the later number", "warnings"],
        claims_ledgers.portfolio_rows,
    ),
}
REINS = """
x <- readBin(commandArgs(TRUE), "double", 2e4)
flags <- x[-(1:1e4)] > 0
x <- x[1:1e4]
cpu <- function(work) sum(system.time(work)[1:2])
if (requireNamespace("ReIns", quietly = TRUE)) {
  cat(cpu(ReIns::cGPDmle(x, flags)), cpu(ReIns::EPD(x, rho = -1)))
}
"""


class Case(NamedTuple):
    group: str
    name: str
    draw: Draw
    attachments: Floats
    losses: Floats  # the true ones, for each claim


def simulated() -> Iterator[Case]:
    for kind, share in CENSORING:
        for name, law in LAWS.items():
            level = (lambda p, law=law: np.exp(law.isf(p))) if "log-gamma" in name else law.isf
            yield Case(
                f"{kind}, {share:.0%}" if share else "uncensored",
                name,
                partial(_censored, level, kind, share),
                level(1 - ATTACHMENTS),
                np.array([_true_loss(level, 1 - q) for q in ATTACHMENTS]),
            )


def _censored(
    level: Callable[[Floats], Floats], kind: str, share: float, random: np.random.Generator, n: int
) -> tailcore.Sample:
    p, cut = random.random(n), share / 10
    if kind == "random":
        cut = random.random(n) ** ((1 - share) / share)
    return tailcore.Sample(level(np.maximum(p, cut)), censored=p < cut)


def _true_loss(level: Callable[[Floats], Floats], p: float) -> float:
    depths = np.linspace(0, 25, 50_001)
    levels = level(p * np.exp(-depths))
    paid = np.minimum(levels - levels[0], levels[0])
    return float(p * integrate.trapezoid(paid * np.exp(-depths), depths))


def populations(paths: list[Path]) -> Iterator[Case]:
    for path in paths:
        values, name = np.loadtxt(path), path.name.partition(".")[0]
        attachments = np.quantile(values, ATTACHMENTS)
        losses = np.array([np.clip(values - a, 0, a).mean() for a in attachments])
        yield Case(name, name, partial(_resampled, values), attachments, losses)


def _resampled(values: Floats, random: np.random.Generator, n: int) -> tailcore.Sample:
    return tailcore.Sample(random.choice(values, n))


def scores(case: Case, n: int, runs: int, random: np.random.Generator) -> Floats:
    """By attachment: auto's coverage, and the relative RMSE of auto, the burning cost and Hill."""
    found = np.full((runs, ATTACHMENTS.size, 4), np.nan)
    for run in found:
        sample = case.draw(random, n)
        auto = tailcore.fit(sample)
        try:
            hill = tailcore.fit(sample, "hill")
        except tailcore.InputError:
            hill = None
        for row, attachment, loss in zip(run, case.attachments, case.losses, strict=True):
            layer = auto.layer(attachment, attachment, 1 / loss)
            row[:3] = layer.loss.low <= 1 <= layer.loss.high, layer.loss.value, layer.burning_cost
            row[3] = hill.layer(attachment, attachment, 1 / loss).loss.value if hill else np.nan
    errors = np.sqrt(np.nanmean((found[..., 1:] - 1) ** 2, axis=0))
    return np.column_stack([found[..., 0].mean(axis=0), errors])


def accuracy_rows(cases: list[Case], runs: int, seed: int, each: bool) -> Iterator[list[str]]:
    def row(label: str, found: list[Floats]) -> list[str]:
        coverage, errors = np.array(found)[..., 0], np.exp(np.log(found)[..., 1:].mean(axis=0))
        cells = [label]
        for at in range(ATTACHMENTS.size):
            cells.append(f"{coverage[:, at].mean():.1%} ({coverage[:, at].min():.0%})")
            cells.append(" / ".join(f"{error:.2f}" for error in errors[at]))
        return cells

    random, whole = np.random.default_rng(seed), []
    for group in dict.fromkeys(case.group for case in cases):
        found = []
        for case, n in ((case, n) for case in cases if case.group == group for n in SIZES):
            found.append(scores(case, n, runs, random))
            if each:
                yield row(f"{group}: {case.name}, n = {n}", found[-1:])
        whole += found
        yield row(group, found)
    yield row("all", whole)


def cpu_time(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def _paths(n: int) -> dict[str, Callable[[], object]]:
    x, other = frechet(n), 1.5 * frechet(n, seed=2)
    values, flags = np.minimum(x, other), x > other
    return {
        "censored `gpd`": lambda: tailcore.path(tailcore.Sample(values, censored=flags), "gpd"),
        "`extended_pareto`": lambda: tailcore.path(values, "extended_pareto", rho=-1),
    }


def _reins_times() -> list[float]:
    x, other = frechet(10_000), 1.5 * frechet(10_000, seed=2)
    with tempfile.TemporaryDirectory() as folder:
        np.r_[np.minimum(x, other), x > other].tofile(data := Path(folder, "x"))
        (script := Path(folder, "reins.R")).write_text(REINS)
        try:
            words = subprocess.check_output(["Rscript", str(script), str(data)]).split()
        except FileNotFoundError:
            words = []
    return [float(word) for word in words] or [np.nan, np.nan]


def speed_rows() -> Iterator[list[str]]:
    for name, theirs in zip(_paths(10), _reins_times(), strict=True):
        small, middle, large = (cpu_time(_paths(10**power)[name]) for power in (4, 5, 6))
        ratios = (theirs / small, middle / small, large / middle)
        yield [name, f"{1000 * small:.0f}", *(f"{ratio:,.1f}" for ratio in ratios)]


def repricing_rows() -> Iterator[list[str]]:
    """As the window does when its threshold moves."""
    sample = tailcore.Sample(frechet(10_000), np.arange(2001, 2021).repeat(500))

    def reprice(method: str, k: int | None) -> None:
        programme = [Terms(each, each, each / 2, 2, 1) for each in (2.5, 5, 10, 20, 40)]
        price_layers(tailcore.fit(sample, method, k=k), programme, None)

    for method, k in (("auto", None), ("hill", 500), ("gpd", 500), ("extended_pareto", 500)):
        yield [f"`{method}`", f"{1000 * cpu_time(partial(reprice, method, k), 5):.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=["speed", "simulated", "populations", *LEDGER_TABLES])
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--runs", type=int, default=100, help="for each case and size")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--each", action="store_true", help="a row for each case and size")
    given = parser.parse_args()
    if given.part in LEDGER_TABLES:
        header, rows = LEDGER_TABLES[given.part]
        warnings.simplefilter("ignore")
        print_table(header, rows(given.files) if given.files else rows(given.runs, given.seed))
        return
    if given.part == "speed":
        growth = ["100,000 over 10,000", "1,000,000 over 100,000"]
        print_table(["path", "ms at 10,000", "ReIns over ours", *growth], speed_rows())
        print_table(["method", "ms to fit and price five layers"], repricing_rows())
        return
    cases = list(simulated() if given.part == "simulated" else populations(given.files))
    columns = ("coverage (least)", "error of auto / burning cost / Hill")
    header = ["claims", *(f"{q}: {column}" for q in ATTACHMENTS for column in columns)]
    print_table(header, accuracy_rows(cases, given.runs, given.seed, given.each))


if __name__ == "__main__":
    main()
