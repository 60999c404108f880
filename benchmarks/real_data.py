"""Measure `auto` on real populations and on textbook parents, against its targets.

Each .txt or .txt.gz file in the folder is a population, with a value on each line. So is the last
column of each .csv or .csv.gz file. Samples are drawn from it with replacement, and the truth is
its own quantile.
"""

import argparse
import math
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import accuracy_cases as cases
import numpy as np
from accuracy_cases import Case
from accuracy_left_out import left_out
from accuracy_scores import Cell, Summary, generalized_pareto, plug_in_hill, score, summary
from timing import print_table
from tqdm import tqdm

import tailcore

# The data, the measure, its field and format, and the least and the most that it may be.
TARGETS = [
    ("real", "error", "error", ".2f", 0, 0.8),
    ("real", "coverage", "coverage", ".1%", 0.93, 0.98),
    ("real", "cells that cover under 80%", "poorly_covered", ".1%", 0, 0.05),
    ("real", "median estimate / truth", "median_ratio", ".2f", 0.9, 1.1),
    ("real", "median log-width / error", "width", ".2f", 0, 4.8),
    ("real", "shortfall's coverage", "shortfall_coverage", ".1%", 0.9, math.inf),
    ("power-law parents", "error, against Hill at the plug-in k", "error", ".2f", 0, 0.9),
    ("power-law parents", "coverage", "coverage", ".1%", 0.93, math.inf),
    ("power-law parents", "γ's error, against Hill's", "gamma_error", ".2f", 0, 0.9),
    ("power-law parents", "γ's coverage", "gamma_coverage", ".1%", 0.9, math.inf),
    ("light and lognormal parents", "error", "error", ".2f", 0, 1.2),
    ("light and lognormal parents", "coverage", "coverage", ".1%", 0.92, math.inf),
    ("light and lognormal parents", "γ's coverage", "gamma_coverage", ".1%", 0.85, math.inf),
]
PARENTS = {
    "power-law parents": (cases.POWER_LAWS, plug_in_hill),
    "light and lognormal parents": (cases.LIGHT, generalized_pareto),
}


def populations(folder: Path) -> list[Case]:
    files = sorted([*folder.glob("*.txt"), *folder.glob("*.txt.gz")])
    found = [cases.population(file.name.partition(".txt")[0], np.loadtxt(file)) for file in files]
    for file in sorted([*folder.glob("*.csv"), *folder.glob("*.csv.gz")]):
        values = np.loadtxt(file, delimiter=",", skiprows=1, usecols=-1)
        found.append(cases.population(file.name.partition(".csv")[0], values))
    return found


def target_rows(found: dict[str, Summary]) -> Iterator[list[str]]:
    for data, measure, field, style, least, most in TARGETS:
        if data in found:
            value = getattr(found[data], field)
            bounds = [f"at least {least:{style}}"] * (least > 0)
            bounds += [f"at most {most:{style}}"] * (most < math.inf)
            met = "yes" if least <= value <= most else "NO"
            yield [data, measure, format(value, style), ", ".join(bounds), met]


def print_cases(cells: Sequence[Cell]) -> None:
    labels = dict.fromkeys(cell.label for cell in cells)
    found = {label: summary([cell for cell in cells if cell.label == label]) for label in labels}
    header = ["case", "error", "coverage", "estimate / truth", "width / error"]
    header += ["shortfall's coverage", "γ's error", "γ's coverage"]
    rows = (
        [
            label,
            f"{each.error:.2f}",
            f"{each.coverage:.0%}",
            f"{each.median_ratio:.2f}",
            f"{each.width:.1f}",
            f"{each.shortfall_coverage:.0%}",
            *([f"{each.gamma_error:.2f}", f"{each.gamma_coverage:.0%}"] if known else ["", ""]),
        ]
        for label, each in found.items()
        for known in [not math.isnan(each.gamma_error)]
    )
    print_table(header, rows)
    print()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--runs", type=int, default=200, help="samples in each cell")
    parser.add_argument("--seed", type=int, default=0)
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--method", default="auto")
    either.add_argument(
        "--leave-out", action="store_true", help="choose auto's constants without each population"
    )
    parser.add_argument("--prior", help="auto's prior, such as environmental")
    parser.add_argument("--real-only", action="store_true", help="leave the parents out")
    parser.add_argument("--each", action="store_true", help="also print a row for each case")
    options = parser.parse_args()
    real = [each for each in populations(options.folder) if each.size >= 4000]
    if not real:
        parser.error(f"{options.folder} has no population of at least 4,000 values.")
    found = {}
    groups = {"real": (real, generalized_pareto), **({} if options.real_only else PARENTS)}
    for name, (group, baseline) in groups.items():
        if options.leave_out and name == "real":
            cells = left_out(real, options.runs, options.seed)
        else:
            prior = {"prior": options.prior} if options.prior else {}
            method = partial(tailcore.fit, method=options.method, **prior)
            shown = tqdm(group, name, disable=None)
            cells = score(shown, baseline, options.runs, options.seed, method=method)
        found[name] = summary(cells)
        if options.each:
            print_cases(cells)
    print_table(["data", "measure", options.method, "target", "met"], target_rows(found))
    print(
        f"\n{len(real)} populations, {options.runs} samples a cell. Error is a ratio to the "
        "generalized Pareto baseline's, unless Hill is named. On the populations the baseline's "
        f"median estimate / truth is {found['real'].baseline_median_ratio:.2f}."
    )


if __name__ == "__main__":
    main()
