"""How often the automatic answer and the published method that suits the data disagree.

    python benchmarks/second_opinions.py POPULATIONS RECORDS [--runs N]

The folders are those of real_data.py and floods.py. A population's truth is its own quantile.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from flood_records import read_record
from timing import print_table

from tailgui.answer import Answer, analyse
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.tables import read_text

SIZES, YEARS = (200, 1000, 5000), (15, 30)


def answered(text: str, settings: Settings) -> Answer:
    return analyse(prepare(read_text(text), settings), settings)


def population_rows(folder: Path, runs: int) -> Iterator[list[str]]:
    """The question is the level that one value in n exceeds."""
    populations = {file.name: np.loadtxt(file) for file in sorted(folder.glob("*.txt*"))}
    rng = np.random.default_rng(0)
    for size in SIZES:
        scores: dict[str, list[tuple[bool, bool]]] = {}
        for name, values in populations.items():
            if values.size < 5 * size:
                continue
            settings, truth = Settings(quantiles=(1 - 1 / size,)), np.quantile(values, 1 - 1 / size)
            for _ in range(runs):
                drawn = map(repr, rng.choice(values, size).tolist())
                answer = answered("\n".join(["x", *drawn]), settings)
                found = answer.lead.estimate
                pair = answer.disagreement is not None, found.low <= truth <= found.high
                scores.setdefault(name, []).append(pair)
        warned, covered = np.concatenate(list(scores.values())).T
        worst = max(scores, key=lambda name: np.mean(scores[name], axis=0)[0])
        yield [
            f"{len(scores)} populations, n = {size:,}",
            f"{warned.sum()} of {warned.size:,} ({warned.mean():.1%})",
            f"{worst.partition('.')[0]}, {np.mean(scores[worst], axis=0)[0]:.0%}",
            f"{covered[warned].sum()} of {warned.sum()}",
            f"{covered[~warned].mean():.1%}",
        ]


def record_rows(folder: Path) -> Iterator[list[str]]:
    """The 100-year level, from runs of years that do not overlap."""
    records = [read_record(file) for file in sorted(folder.glob("*.csv*"))]
    for events in ("auto", "annual-maxima"):
        settings = Settings(task="floods", events=events, return_periods=(100,), quantiles=())
        for length in YEARS:
            warned = []
            for series in records:
                years = series.index.year.unique()
                for start in range(0, len(years) - length + 1, length):
                    run = series[series.index.year.isin(years[start : start + length])]
                    warned.append(answered(run.to_csv(), settings).disagreement is not None)
            counted = "peaks" if events == "auto" else "annual maxima"
            rate = f"{sum(warned)} of {len(warned):,} ({np.mean(warned):.1%})"
            yield [f"{len(records)} records, {counted} of {length} years", rate, "", "", ""]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("populations", type=Path)
    parser.add_argument("records", type=Path)
    parser.add_argument("--runs", type=int, default=50, help="for each population and size")
    given = parser.parse_args()
    header = ["data", "warned", "most often", "auto covers if warned", "auto covers if not"]
    print_table(
        header, (*population_rows(given.populations, given.runs), *record_rows(given.records))
    )
