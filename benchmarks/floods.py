"""The default's return levels: on real records, on simulated rivers and rain, and their speed.

python benchmarks/floods.py records FOLDER [YEARS,YEARS] ["annual maxima"]
python benchmarks/floods.py simulated [RUNS]
python benchmarks/floods.py intervals [RUNS]
python benchmarks/floods.py stations FILE     (columns Station, Year, Flow)
python benchmarks/floods.py speed
"""

import sys
import warnings
from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd
from flood_records import records
from numpy.typing import NDArray
from scipy import signal, stats
from timing import best_time, print_table

import tailcore

Floats = NDArray[np.float64]
Series = Callable[[np.random.Generator, int], Floats]
YEAR = 365.2425
TRUTH_YEARS = 40_000
ANNUAL_METHODS = ("auto", "gev", "gev_lmoments", "gumbel", "log_pearson3")


def season(days: int) -> Floats:
    return np.cos(2 * np.pi * np.arange(days) / YEAR)


def pareto(rng: np.random.Generator, gamma: float, size: int) -> Floats:
    return np.expm1(gamma * rng.standard_exponential(size)) / gamma


def persistent(rng: np.random.Generator, memory: float, size: int) -> Floats:
    return signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.standard_normal(size))


def river(storms_a_year: float, gamma: float, recession: float) -> Series:
    """Seasonal storms, each with a quick recession and a slow one."""

    def flows(rng: np.random.Generator, days: int) -> Floats:
        stormy = rng.random(days) < storms_a_year / YEAR * (1 + 0.7 * season(days))
        inflow = np.zeros(days)
        inflow[stormy] = 100 * pareto(rng, gamma, int(stormy.sum()))
        quick = signal.lfilter([0.4, 1], [1, -recession], inflow)
        return 5 + quick + signal.lfilter([0.03], [1, -0.98], inflow)

    return flows


def receding(gamma: float, recession: float) -> Series:
    """Each day has a Fréchet inflow, or what is left of yesterday's flow if that is more."""

    def flows(rng: np.random.Generator, days: int) -> Floats:
        decay = np.arange(days) * np.log(recession)
        log_inflows = -gamma * np.log(rng.standard_exponential(days))
        return np.exp(np.maximum.accumulate(log_inflows - decay) + decay)

    return flows


def lognormal_river(rng: np.random.Generator, days: int) -> Floats:
    return 100 * np.exp(0.8 * persistent(rng, 0.9, days) + 0.5 * season(days))


def rain(gamma: float, memory: float) -> Series:
    """Wet on 4 days in 10, with wet spells and heavy days that follow each other."""

    def depths(rng: np.random.Generator, days: int) -> Floats:
        rarity = -np.log(stats.norm.sf(persistent(rng, memory, days)) / 0.4)
        return np.round(6 * np.expm1(gamma * np.maximum(rarity, 0)) / gamma, 1)

    return depths


CASES = {
    "flashy river, γ = 0.25": river(15, 0.25, 0.5),
    "river, γ = 0.15": river(25, 0.15, 0.75),
    "slow river, γ = 0.05": river(30, 0.05, 0.92),
    "long floods, γ = 0.3": receding(0.3, 0.93),
    "lognormal river": lognormal_river,
    "showers, γ = 0.1": rain(0.1, 0.3),
    "long storms, γ = 0.15": rain(0.15, 0.7),
}


def true_levels(series: Series, periods: tuple[int, ...]) -> Floats:
    """A level that floods pass once in T years is passed in a year with chance 1 - exp(-1/T)."""
    rng, starts = np.random.default_rng(0), (np.arange(2000) * YEAR).astype(int)
    maxima = [
        np.maximum.reduceat(series(rng, int(2000 * YEAR)), starts)
        for _ in range(TRUTH_YEARS // 2000)
    ]
    return np.quantile(maxima, np.exp(-1 / np.array(periods)))


def dated(values: Floats) -> tailcore.Sample:
    return tailcore.Sample(values, np.datetime64("1900-01-01") + np.arange(values.size))


def scored(levels: list[tailcore.Estimate], truth: float) -> str:
    ratio = np.median([level.value for level in levels]) / truth
    return f"{ratio:.2f}, {np.mean([level.low <= truth <= level.high for level in levels]):.0%}"


def simulated(runs: str = "200") -> None:
    def rows() -> Iterator[list[str]]:
        for name, series in CASES.items():
            truth, rng = true_levels(series, (10, 100)), np.random.default_rng(3)
            fits = [tailcore.fit(dated(series(rng, int(40 * YEAR)))) for _ in range(int(runs))]
            yield [name] + [
                scored([fit.return_level(years, rate) for fit in fits], level)
                for rate in (None, YEAR)
                for years, level in zip((10, 100), truth, strict=True)
            ]

    print("40 years of days. Each cell: the median over the truth, and the coverage.")
    print_table(["series", "10 years", "100 years", "10, every day", "100, every day"], rows())


def intervals(runs: str = "300") -> None:
    parents = {f"GEV, γ = {g}": stats.genextreme(-g, 100, 30) for g in (-0.1, 0.1, 0.3)}
    parents["lognormal"] = stats.lognorm(0.5, scale=100)

    def rows() -> Iterator[list[str]]:
        for name, parent in parents.items():
            draws = parent.rvs((int(runs), 40), random_state=1)
            samples = [tailcore.Sample(x, np.arange(1961, 2001)) for x in draws]
            yield [name] + [
                scored([tailcore.fit(x, m).return_level(100) for x in samples], parent.isf(0.01))
                for m in ANNUAL_METHODS
            ]

    print("The 100-year level from 40 annual maxima: the median over the truth, and the coverage.")
    print_table(["parent", *ANNUAL_METHODS], rows())


def stations(file: str) -> None:
    """Each station is fitted on alternate years and scored on the others, both ways round."""
    periods = np.array([10, 25, 50])
    losses, counts, scored_years = {}, {}, 0
    for _, station in pd.read_csv(file).groupby("Station"):
        flows = station.sort_values("Year").Flow.to_numpy()
        flows = flows / np.median(flows)
        for seen, unseen in ((flows[::2], flows[1::2]), (flows[1::2], flows[::2])):
            sample = tailcore.Sample(seen, 1900 + np.arange(seen.size))
            scored_years += unseen.size
            for method in ("auto", "gev_lmoments", "log_pearson3"):
                fit = tailcore.fit(sample, method)
                excess = unseen[:, None] - [fit.return_level(years).value for years in periods]
                loss = (excess * ((excess > 0) - 1 / periods)).sum(axis=0)
                losses[method] = losses.get(method, 0) + loss
                counts[method] = counts.get(method, 0) + (excess > 0).sum(axis=0)
    baseline = losses["gev_lmoments"]
    print("At 10, 25 and 50 years.")
    print_table(
        ["method", "quantile loss / L-moments'", "in all", "exceeded / stated"],
        (
            [
                method,
                ", ".join(f"{x:.3f}" for x in loss / baseline),
                f"{loss.sum() / baseline.sum():.3f}",
                ", ".join(f"{x:.2f}" for x in counts[method] * periods / scored_years),
            ]
            for method, loss in losses.items()
        ),
    )


def speed() -> None:
    from pyextremes import EVA

    flows = CASES["river, γ = 0.15"](np.random.default_rng(1), int(100 * YEAR))
    series = pd.Series(flows, pd.date_range("1900-01-01", periods=flows.size))
    threshold = float(np.quantile(flows, 0.98))

    def theirs(kind: str, **settings: object) -> object:
        model = EVA(series)
        model.get_extremes(kind, **settings)
        model.fit_model()
        return model.get_return_value(100, alpha=0.95)

    warnings.simplefilter("ignore")
    by_peaks = best_time(lambda: theirs("POT", threshold=threshold, r="5D"), 2)
    by_years = best_time(lambda: theirs("BM"), 2)
    ours = {
        "the default": (lambda: tailcore.fit(series), by_peaks),
        "peaks, gpd": (lambda: tailcore.fit(tailcore.peaks(series, threshold, 5), "gpd"), by_peaks),
        "annual maxima, gev": (lambda: tailcore.fit(series, "gev"), by_years),
    }
    print("From a century of days to the 100-year level with its interval.")
    rows = []
    for name, (fit, peer) in ours.items():
        own = best_time(lambda fit=fit: fit().return_level(100), 7)
        rows.append([name, f"{1000 * own:.0f} ms", f"{peer:.2f} s", f"{peer / own:.0f}"])
    print_table(["route", "tailcore", "pyextremes", "times faster"], rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (records, simulated, intervals, stations, speed)}
    if sys.argv[1:2] and sys.argv[1] in parts:
        parts[sys.argv[1]](*sys.argv[2:])
    else:
        sys.exit(__doc__)
