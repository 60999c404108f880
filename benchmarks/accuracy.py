"""`auto` on awkward data, and how often it names the right kind of tail.

benchmarks/real_data.py has the main table.
"""

import argparse
from collections import Counter
from collections.abc import Iterator

import accuracy_cases as cases
from accuracy_scores import drawn, generalized_pareto, score
from timing import print_table

import tailcore
from tailcore._auto.single import fit_curve

SIZES = (200, 1000, 5000)
KINDS = {
    "Pareto(0.5)": "power",
    "Burr(0.5, -1)": "power",
    "Student t(3)": "power",
    "Lognormal(1)": "thinning",
    "Exponential": "exponential",
    "Beta(2, 2)": "bounded",
}


def awkward_rows(runs: int, seed: int) -> Iterator[list[str]]:
    for case in [*cases.AWKWARD, cases.armax(0.8, 0.5)]:
        (cell,) = score([case], generalized_pareto, runs, seed, {2000: (1e-3,)})
        shares = (cell.coverage, cell.shortfall_coverage, cell.gamma_coverage)
        yield [case.label, f"{cell.median_ratio:.2f}", *(f"{each:.0%}" for each in shares)]


def kind_rows(runs: int, seed: int) -> Iterator[list[str]]:
    for case in (each for each in cases.POWER_LAWS + cases.LIGHT if each.label in KINDS):
        row = [case.label]
        for n in SIZES:
            seen = Counter[str]()
            for x in drawn(case, n, runs, seed):
                weights = fit_curve(tailcore.Sample(x)._ordered, 1.96).verdict.weights
                right = weights.pop(KINDS[case.label])
                seen["first"] += right > max(weights.values())
                seen["wrong"] += max(weights.values()) >= 0.9
            row.append(f"{seen['first'] / runs:.0%} ({seen['wrong'] / runs:.0%})")
        yield row


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=200)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    header = ["n = 2,000, p = 0.001", "estimate / truth", "coverage", "shortfall's", "γ's"]
    print_table(header, awkward_rows(options.runs, options.seed))
    print("\nThe right kind is named first (a wrong one is strongly supported):\n")
    header = ["parent", *(f"n = {n:,}" for n in SIZES)]
    print_table(header, kind_rows(options.runs, options.seed))


if __name__ == "__main__":
    main()
