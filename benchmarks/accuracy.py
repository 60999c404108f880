"""Measure `auto` and its warnings, and rewrite the tables in docs/accuracy.md."""

import argparse
import contextlib
import io
import zlib
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path

import accuracy_cases as cases
import numpy as np
from accuracy_cases import Case
from accuracy_scores import WARNINGS, Score, score
from timing import print_table
from tqdm import tqdm

PAGE = Path(__file__).parents[1] / "docs" / "accuracy.md"
MARKER = "<!-- benchmarks/accuracy.py writes everything below this line. -->\n"
SIZES = (500, 5000)
SUBJECTS = ("γ", "1 − 1/n", "1 − 1/(10n)")
LEAST_COVERAGE, WIDEST = 0.88, 5
WORST_RATIOS = (1.25, 1, 1)
MEAN_RATIOS = (0.75, 1, 1)
SECTIONS = {
    "Tuning parents: the ten of the targets": cases.GRID,
    "Tuning parents: the others": cases.TUNING,
    "Held-out parents, seen while shapes were still added": cases.HELD_OUT,
    "Held-out parents, first run once the shapes were fixed": cases.UNTOUCHED,
    "Clustered series, used in tuning": cases.CLUSTERED,
    "Clustered series, held out": cases.CLUSTERED_HELD_OUT,
    "Held-out parents beyond the method's reach": cases.BEYOND_REACH,
}

Scores = Callable[[Case, int], Score]


def marked(text: str, met: bool) -> str:
    return text if met else f"**{text}** ✗"


def target_rows(scores: Scores, n: int) -> Iterable[list[str]]:
    ratios, coverages, widths = (
        np.array([scores(case, n)[field] for case in cases.GRID]) for field in range(3)
    )
    quick = np.array([case.rho <= -0.5 for case in cases.GRID])
    for j, subject in enumerate(SUBJECTS):
        mean_ratio, worst = np.exp(np.log(ratios[:, j]).mean()), ratios[:, j].max()
        mean, least = coverages[:, j].mean(), coverages[quick, j].min()
        width, widest = widths[:, j].mean(), widths[:, j].max()
        yield [
            f"{n:,}",
            subject,
            marked(f"{mean_ratio:.2f}", mean_ratio <= MEAN_RATIOS[j]),
            marked(f"{worst:.2f}", worst <= WORST_RATIOS[j]),
            marked(f"{mean:.1%}", 0.93 <= mean <= 0.98),
            marked(f"{least:.1%}", least >= LEAST_COVERAGE),
            marked(f"{width:.2f}", width <= WIDEST),
            marked(f"{widest:.2f}", widest <= WIDEST),
        ]


def print_targets(scores: Scores) -> None:
    print("\n## Against the targets\n")
    header = ["n", "estimate", "RMSE ratio, geometric mean", "RMSE ratio, worst parent"]
    header += ["coverage, mean", "coverage, worst with ρ ≤ −0.5", "width, mean", "width, worst"]
    targets = ["target", "", "γ: ≤ 0.75; quantiles: ≤ 1", "γ: ≤ 1.25; quantiles: ≤ 1"]
    targets += ["93% to 98%", f"≥ {LEAST_COVERAGE:.0%}", f"≤ {WIDEST}", f"≤ {WIDEST}"]
    print_table(header, [targets, *(row for n in SIZES for row in target_rows(scores, n))])


def parent_row(case: Case, n: int, result: Score) -> list[str]:
    cells = [case.label, f"{n:,}"]
    for ratio, coverage, width, limit in zip(*result[:3], WORST_RATIOS, strict=True):
        cells += [
            marked(f"{ratio:.2f}", ratio <= limit),
            marked(f"{coverage:.0%}", coverage >= LEAST_COVERAGE),
            marked(f"{width:.1f}", width <= WIDEST),
        ]
    return [*cells, f"{result.warned['any']:.0%}"]


def print_parents(title: str, group: Sequence[Case], scores: Scores) -> None:
    print(f"\n## {title}\n")
    columns = [each for name in SUBJECTS for each in (f"{name}: RMSE ratio", "coverage", "width")]
    rows = (parent_row(case, n, scores(case, n)) for n in SIZES for case in group)
    print_table(["parent", "n", *columns, "warned"], rows)


def warning_row(case: Case, n: int, result: Score) -> list[str]:
    cells = {kind: f"{result.warned[kind]:.0%}" for kind in WARNINGS}
    rate = result.warned["not heavy"]
    if case in cases.LIGHT and n == SIZES[-1]:
        cells["not heavy"] = marked(cells["not heavy"], rate >= 0.9)
    elif case in cases.GRID and case.gamma >= 0.5:
        cells["not heavy"] = marked(cells["not heavy"], rate <= 0.1)
    return [case.label, f"{n:,}", *(cell if cell != "0%" else "·" for cell in cells.values())]


def print_warnings(group: Sequence[Case], scores: Scores) -> None:
    print("\n## How often each warning appears\n\nA dot is under 0.5%.\n")
    rows = (warning_row(case, n, scores(case, n)) for case in group for n in SIZES)
    print_table(["parent", "n", *WARNINGS], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=1000, help="for each parent of the targets")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    other_runs = max(options.runs * 3 // 10, 1)
    every = [*cases.LIGHT, *(case for group in SECTIONS.values() for case in group)]
    progress = tqdm(total=len(every) * len(SIZES), unit="parent", disable=None)

    @cache
    def scores(case: Case, n: int) -> Score:
        seed = zlib.crc32(f"{options.seed} {case.label} {n}".encode())
        result = score(case, n, options.runs if case in cases.GRID else other_runs, seed)
        progress.update()
        return result

    with contextlib.redirect_stdout(io.StringIO()) as tables, progress:
        print(
            f"\nSeed {options.seed}, with {options.runs:,} runs at each n for the ten parents of "
            f"the targets and {other_runs:,} for the others."
        )
        print_targets(scores)
        for title, group in SECTIONS.items():
            print_parents(title, group, scores)
        clustered = [*cases.CLUSTERED, *cases.CLUSTERED_HELD_OUT]
        spoilt = [*cases.COARSE, *cases.BEYOND_REACH]
        print_warnings([*cases.LIGHT, *cases.GRID, *spoilt, *clustered], scores)
    introduction = PAGE.read_text(encoding="utf-8").partition(MARKER)[0]
    PAGE.write_text(introduction + MARKER + tables.getvalue(), encoding="utf-8")
    print(f"Wrote {PAGE}.")


if __name__ == "__main__":
    main()
