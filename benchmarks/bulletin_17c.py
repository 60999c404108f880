"""Bulletin 17C on simulated log-Pearson III records: how often the 95% interval holds the 100-year
flow, and how long a fit takes. The multiple Grubbs-Beck test is on.

    python benchmarks/bulletin_17c.py [RECORDS_A_ROW]
"""

import sys
import time
from collections.abc import Iterator

import numpy as np
from scipy import stats
from timing import best_time, print_table

from tailcore import InputError
from tailcore._moments.bulletin_17c import FloodYears, by_expected_moments
from tailcore._moments.low_outliers import multiple_grubbs_beck

SKEWS = (-1.0, -0.3, 0.3, 1.0)
GAUGED_YEARS = 50
# Years of history, and the mean squared error of a regional skew.
DESIGNS = ((0, None), (150, None), (150, 0.12))
# The history knows the floods above the 50-year flow.
PERCEIVED_CHANCE = 0.02
CHANCE = np.array([0.01])


def simulated_years(skew: float, history: int, rng: np.random.Generator) -> FloodYears:
    law = stats.pearson3(skew, 3, 0.3)
    flows = 10 ** law.rvs(GAUGED_YEARS + history, random_state=rng)
    perceived = 10 ** law.isf(PERCEIVED_CHANCE)
    threshold = np.repeat([0, perceived], [GAUGED_YEARS, history])
    is_listed = flows > threshold
    low, high = np.where(is_listed, flows, 0), np.maximum(flows, threshold)
    return FloodYears(low, high, threshold, np.ones(flows.size), is_listed)


def outcomes(
    skew: float, history: int, mse: float | None, records: int, rng: np.random.Generator
) -> Iterator[tuple[bool, bool, float]]:
    """For each record that fits: whether the interval is too high, too low, and the seconds."""
    truth = 10 ** stats.pearson3.isf(CHANCE[0], skew, 3, 0.3)
    for _ in range(records):
        years = simulated_years(skew, history, rng)
        regional = None if mse is None else rng.normal(skew, np.sqrt(mse))
        start = time.perf_counter()
        try:
            fit = by_expected_moments(
                years,
                low_outliers="test",
                regional_skew=regional,
                regional_skew_mse=mse,
                confidence=0.95,
            )
        except InputError:
            continue
        _, low, high = fit.levels(CHANCE)
        yield truth < low[0], truth > high[0], time.perf_counter() - start


def rows(records: int) -> Iterator[list[object]]:
    def figures(found: list[tuple[bool, bool, float]], tried: int) -> list[object]:
        too_high, too_low, seconds = np.transpose(found)
        shares = (1 - too_high.mean() - too_low.mean(), too_high.mean(), too_low.mean())
        times = (f"{1000 * x:.0f} ms" for x in (np.median(seconds), seconds.max()))
        return [*(f"{x:.1%}" for x in shares), tried - len(found), *times]

    rng, every = np.random.default_rng(1), []
    for history, mse in DESIGNS:
        for skew in SKEWS:
            found = list(outcomes(skew, history, mse, records, rng))
            every += found
            yield [history, mse or "none", skew, *figures(found, records)]
    yield ["all", "", "", *figures(every, records * len(DESIGNS) * len(SKEWS))]


def main(records: str = "250") -> None:
    print(f"{records} records a row, each with {GAUGED_YEARS} gauged years.")
    header = ["years of history", "regional MSE", "skew", "covers", "too high", "too low"]
    print_table([*header, "refused", "median time", "longest"], rows(int(records)))
    for n in (100, 5_000):
        peaks = np.random.default_rng(1).lognormal(size=n)
        seconds = best_time(lambda peaks=peaks: multiple_grubbs_beck(peaks))
        print(f"The test for low outliers takes {1000 * seconds:.1f} ms on {n:,} peaks.")


if __name__ == "__main__":
    main(*sys.argv[1:])
