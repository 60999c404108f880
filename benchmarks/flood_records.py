"""The default design flood from short runs of real daily records, judged by their other years."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from lmoments3 import distr
from numpy.typing import NDArray
from timing import print_table
from tqdm import tqdm

import tailcore

Floats = NDArray[np.float64]
ANNUAL_PERIODS = np.array([10, 25, 50, 100])
COMPLETE_DAYS = 350
# A run is judged by at least so many other years.
FEWEST_OTHERS = 5
ROUTES: dict[str, Callable[[tailcore.Sample], tailcore.Fit]] = {
    "default": lambda days: tailcore.fit(days, prior="environmental"),
    "annual maxima": lambda days: tailcore.fit(tailcore.annual_maxima(days)),
}


class Run(NamedTuple):
    """Arrays have an entry for each annual period. Losses are scaled by the mean maximum."""

    loss: Floats
    baseline_loss: Floats
    exceeded: Floats
    ratio: float
    covers: bool


def read_record(file: Path) -> pd.Series:
    """The complete calendar years of a CSV file of dates and values."""
    series = pd.read_csv(file, index_col=0, parse_dates=True).iloc[:, 0].dropna()
    return series[series.groupby(series.index.year).transform("size") >= COMPLETE_DAYS]


def baseline_levels(maxima: Floats) -> Floats:
    """Of the GEV by L-moments, from another package."""
    return distr.gev.ppf(1 - 1 / ANNUAL_PERIODS, **distr.gev.lmom_fit(maxima))


def levels_of(fit: tailcore.Fit) -> list[tailcore.Estimate]:
    """At the annual chances, whichever meaning the fit gives to a return period."""
    periods = ANNUAL_PERIODS
    if fit.events["return_period"] == "mean_time":
        periods = -1 / np.log1p(-1 / ANNUAL_PERIODS)
    return [fit.return_level(float(years)) for years in periods]


def quantile_loss(maxima: Floats, levels: Floats) -> Floats:
    excess = maxima[:, None] - levels
    return np.mean(excess * ((excess > 0) - 1 / ANNUAL_PERIODS), axis=0)


def runs_of(series: pd.Series, lengths: Sequence[int], route: str) -> Iterator[Run]:
    maxima = series.groupby(series.index.year).max()
    whole = baseline_levels(maxima.to_numpy())[-1]
    for length in (each for each in lengths if each + FEWEST_OTHERS <= maxima.size):
        for first in range(0, maxima.size - length + 1, length):
            own = maxima.iloc[first : first + length]
            others = maxima.drop(own.index).to_numpy()
            days = tailcore.Sample(series[series.index.year.isin(own.index)])
            found = levels_of(ROUTES[route](days))
            levels = np.array([each.value for each in found])
            yield Run(
                quantile_loss(others, levels) / maxima.mean(),
                quantile_loss(others, baseline_levels(own.to_numpy())) / maxima.mean(),
                np.mean(others[:, None] > levels, axis=0) * ANNUAL_PERIODS,
                levels[-1] / whole,
                found[-1].low <= whole <= found[-1].high,
            )


def figures(runs: list[Run]) -> dict[str, str]:
    loss, baseline_loss, exceeded, ratios, covers = (np.array(x) for x in zip(*runs, strict=True))
    relative = loss.sum(axis=0) / baseline_loss.sum(axis=0)
    return {
        "runs": f"{len(runs):,}",
        "loss at 10 years": f"{relative[0]:.3f}",
        "loss at 100 years": f"{relative[-1]:.2f}",
        "runs whose level is over twice the whole's": f"{np.mean(ratios > 2):.1%}",
        "worst such ratio": f"{ratios.max():.1f}",
        "median such ratio": f"{np.median(ratios):.2f}",
        "lowest such ratio": f"{ratios.min():.2f}",
        "exceeded / stated, at each period": ", ".join(f"{x:.2f}" for x in exceeded.mean(axis=0)),
        "interval holds the whole's level": f"{covers.mean():.1%}",
    }


def records(folder: str, lengths: str = "10,15", route: str = "default") -> None:
    """A column for each kind of record, which is the start of its file's name, as in flow_1.csv."""
    files = sorted([*Path(folder).glob("*.csv"), *Path(folder).glob("*.csv.gz")])
    if not files:
        raise SystemExit(f"{folder} has no .csv or .csv.gz file of dates and values.")
    years = [int(each) for each in lengths.split(",")]
    if min(years) < 4:
        raise SystemExit("The baseline needs runs of at least 4 years.")
    by_kind: dict[str, list[list[Run]]] = defaultdict(list)
    for file in tqdm(files, disable=None):
        if runs := list(runs_of(read_record(file), years, route)):
            by_kind[file.name.partition("_")[0]].append(runs)
    columns = {
        f"{kind} ({len(stations)})": figures([run for runs in stations for run in runs])
        for kind, stations in by_kind.items()
    }
    print("Losses are ratios to the GEV by L-moments'. 'Whole' is its level from the whole record.")
    labels = next(iter(columns.values()))
    print_table(["", *columns], ([x, *(each[x] for each in columns.values())] for x in labels))
