"""Fits with a trend or with history: their coverage, the test's size, and their speed.

python benchmarks/trends.py trends [RUNS]
python benchmarks/trends.py peaks [RUNS]
python benchmarks/trends.py history [RUNS]
python benchmarks/trends.py speed      (needs R, with evd)
"""

import subprocess
import sys
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import stats
from timing import best_time, print_table

import tailcore

Floats = NDArray[np.float64]
YEARS = np.arange(1951, 2021)
SINCE = (YEARS - YEARS[-1]) / 70
METHODS = ("gev", "auto")
# For each kind of trend: the location and the scale of each year, which end at 100 and 30.
COURSES = {
    "location": (100 + 30 * SINCE, 30 + 0 * SINCE),
    "scale": (100 + 0 * SINCE, 30 * np.exp(0.5 * SINCE)),
    "both": (100 + 30 * SINCE, 30 * np.exp(0.5 * SINCE)),
    "proportional": (100 * np.exp(0.3 * SINCE), 30 * np.exp(0.3 * SINCE)),
}


def scored(fits: list[tailcore.Fit], truth: float) -> str:
    levels = [fit.return_level(100) for fit in fits]
    ratio = np.median([level.value for level in levels]) / truth
    return f"{ratio:.2f}, {np.mean([level.low <= truth <= level.high for level in levels]):.1%}"


def rejected(fits: list[tailcore.Fit]) -> str:
    return f"{np.mean([fit.trend['p'] < 0.05 for fit in fits]):.1%}"


def trends(runs: str = "300") -> None:
    """γ takes the values -0.2, 0, 0.1 and 0.25 in turn, and each level is over its own truth."""
    gammas = np.resize([-0.2, 0, 0.1, 0.25], int(runs))[:, None]
    truths = stats.genextreme.isf(0.01, -gammas, 100, 30)

    def rows() -> Iterator[list[str]]:
        rng, size = np.random.default_rng(1), (int(runs), YEARS.size)
        for kind, course in COURSES.items():
            moving, steady = (
                [tailcore.Sample(x, YEARS) for x in draws / truths]
                for draws in (
                    stats.genextreme.rvs(-gammas, *course, size, random_state=rng),
                    stats.genextreme.rvs(-gammas, 100, 30, size, random_state=rng),
                )
            )
            cells = [scored([tailcore.fit(x, m, trend=kind) for x in moving], 1) for m in METHODS]
            baseline = scored([tailcore.fit(x) for x in moving], 1)
            yield [
                kind,
                *cells,
                baseline,
                rejected([tailcore.fit(x, "gev", trend=kind) for x in steady]),
            ]

    print("The last year's 100-year level of 70: the median over the truth, and the coverage.")
    print_table(["trend", *METHODS, "auto, no trend", "steady records rejected"], rows())


def peaks(runs: str = "200") -> None:
    """Independent days, whose annual maximum is GEV with γ = 0.1 and ends at 100 and 30."""
    days = np.arange("1951-01-01", "2021-01-01", dtype="datetime64[D]")
    year = days.astype("datetime64[Y]").astype(int) + 1970 - YEARS[0]
    truth = 100 + 30 * (100**0.1 - 1) / 0.1

    def series(rng: np.random.Generator, location: Floats, scale: Floats) -> tailcore.Sample:
        standard = ((365.25 * rng.random(days.size)) ** -0.1 - 1) / 0.1
        return tailcore.Sample(location[year] + scale[year] * standard, days)

    def rows() -> Iterator[list[str]]:
        rng, level = np.random.default_rng(2), np.ones(YEARS.size)
        for kind in ("location", "proportional"):
            moving = [series(rng, *COURSES[kind]) for _ in range(int(runs))]
            steady = (series(rng, 100 * level, 30 * level) for _ in range(int(runs)))
            fits = ([tailcore.fit(x, m, trend=kind) for x in moving] for m in ("gpd", "auto"))
            tested = rejected([tailcore.fit(x, "gpd", trend=kind) for x in steady])
            yield [kind, *(scored(each, truth) for each in fits), tested]

    print("The last year's 100-year level from 70 years of days.")
    print_table(["trend", "gpd", "auto", "steady records rejected"], rows())


def history(runs: str = "300") -> None:
    """40 gauged years, after a century in which floods above the 30-year level were noted."""
    years = np.arange(1881, 2021)

    def rows() -> Iterator[list[str]]:
        for gamma in (-0.1, 0.1, 0.3):
            law, gauged = stats.genextreme(-gamma, 100, 30), years > 1980
            threshold, truth = law.isf([1 / 30, 1 / 100])
            draws = law.rvs((int(runs), years.size), random_state=3)
            alone = [tailcore.Sample(x[gauged], years[gauged]) for x in draws]
            noted = [
                tailcore.Sample(x[kept], years[kept], historic=(1881, 1980, threshold))
                for x, kept in zip(draws, gauged | (draws > threshold), strict=True)
            ]
            for method in METHODS:
                cells = []
                for samples in (alone, noted):
                    fits = [tailcore.fit(x, method) for x in samples]
                    errors = np.log([fit.return_level(100).value / truth for fit in fits])
                    cells += [f"{np.sqrt(np.mean(errors**2)):.1%}", scored(fits, truth)]
                yield [f"{gamma}", method, *cells]

    print("The 100-year level. The error is the root mean square of its logarithm's.")
    print_table(
        ["γ", "method", "gauged: error", "median, cover", "with history", "median, cover"], rows()
    )


_EVD = """
x <- evd::venice[, 1]
time <- data.frame(t = (seq_along(x) - length(x)) / 50)
once <- function() {
  fit <- evd::fgev(x / 100, nsloc = time, prob = 0.01)
  capture.output(limits <- confint(profile(fit, which = "quantile")))
}
cat(min(replicate(5, system.time(once())[["elapsed"]])), x)
"""


def _times_of_both() -> tuple[float, float]:
    peer, *levels = map(float, subprocess.check_output(["Rscript", "-e", _EVD]).split())
    years = 1931 + np.arange(len(levels))

    def ours() -> object:
        fit = tailcore.fit(tailcore.Sample(levels, years), "gev", trend="location")
        return fit.return_level(100)

    return best_time(ours, 5), peer


def speed() -> None:
    """The two take turns, so that a slow spell of the machine falls on both."""
    own, peer = np.min([_times_of_both() for _ in range(8)], axis=0)
    print("Venice's sea levels with a trend, to the 100-year level with its profile interval.")
    row = [f"{1000 * own:.0f} ms", f"{1000 * peer:.0f} ms", f"{peer / own:.1f}"]
    print_table(["tailcore", "evd", "times faster"], [row])


if __name__ == "__main__":
    parts = {part.__name__: part for part in (trends, peaks, history, speed)}
    if sys.argv[1:2] and sys.argv[1] in parts:
        parts[sys.argv[1]](*sys.argv[2:])
    else:
        sys.exit(__doc__)
