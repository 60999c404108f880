"""Forecasts of ten days, and the warning that a desk's own Value at Risk is shifted by a day.

    python benchmarks/markets_horizon.py simulated [--runs N]
    python benchmarks/markets_horizon.py real
    python benchmarks/markets_horizon.py shifted
    python benchmarks/markets_horizon.py speed

Needs arch, and for the real series R with fBasics and fGarch.
"""

import argparse
import time
from collections.abc import Iterator

import numpy as np
import pandas as pd
from arch import arch_model
from markets import WINDOW, real_series, simulated
from timing import print_table

import tailcore
from tailcore._volatility.backtest import backtests

DAYS, Q = 10, 0.99


def true_risks(variance: float, df: float, paths: int = 1_000_000) -> tuple[float, float]:
    """Of the law behind `simulated`, by independent draws."""
    rng, sums = np.random.default_rng(0), np.zeros(paths)
    variances = np.full(paths, variance)
    for _ in range(DAYS):
        losses = np.sqrt(variances * (1 - 2 / df)) * rng.standard_t(df, paths)
        variances = 0.02 + (0.03 + 0.1 * (losses > 0)) * losses**2 + 0.9 * variances
        sums += losses
    at_risk = np.quantile(sums, Q)
    return at_risk, sums[sums > at_risk].mean()


def against_the_truth(runs: int) -> None:
    """A series ends in calm or in storm if its last variance is in the lowest or highest fifth."""

    def rows(df: int) -> Iterator[list[str]]:
        series = [simulated(WINDOW, df, seed) for seed in range(5 * runs)]
        series.sort(key=lambda each: each[1])
        variances = np.array([scale**2 / (1 - 2 / df) for _, scale in series])
        grid = np.geomspace(variances[0], variances[-1], 12)
        known = np.log([true_risks(each, df) for each in grid]).T
        truths = np.exp([np.interp(np.log(variances), np.log(grid), each) for each in known]).T
        for state, part in (("calm", slice(runs)), ("storm", slice(-runs, None))):
            scores = []
            for (losses, _), truth in zip(series[part], truths[part], strict=True):
                found = tailcore.forecast(losses, horizon=DAYS)
                both = found.quantile(Q), found.expected_shortfall(Q)
                rule = DAYS**0.5 * tailcore.forecast(losses).quantile(Q).value
                pairs = list(zip(both, truth, strict=True))
                scores.append(
                    [
                        *(each.value / true for each, true in pairs),
                        rule / truth[0],
                        *(each.low < true < each.high for each, true in pairs),
                        both[0].high / both[0].low,
                    ]
                )
            middle, mean = np.median(scores, axis=0), np.mean(scores, axis=0)
            low, high = np.quantile(np.array(scores)[:, 0], [0.05, 0.95])
            yield [
                f"t({df})",
                state,
                f"{middle[0]:.3f} ({low:.2f} to {high:.2f})",
                *(f"{each:.3f}" for each in middle[1:3]),
                *(f"{each:.1%}" for each in mean[3:5]),
                f"{middle[5]:.2f}",
            ]

    header = ["residuals", "state", "VaR / truth (90% range)", "shortfall / truth", "rule / truth"]
    header += ["VaR covered", "shortfall covered", "high / low"]
    print_table(header, (row for df in (4, 6, 12) for row in rows(df)))


def on_real_series() -> None:
    """Pooled, since no one series has ten-day periods enough."""
    models, probabilities = ("filtered", "ewma", "historical"), (0.95, 0.975, Q)
    results = [
        backtests(tailcore.Sample(losses), models, probabilities, horizon=DAYS)
        for losses in real_series().values()
    ]
    by_model = list(zip(*results, strict=True))

    def row(own: tuple, baseline: tuple) -> list[str]:
        ratios = [a.quantile_loss / b.quantile_loss for a, b in zip(own, baseline, strict=True)]
        return [
            f"{own[0].probability:.1%}",
            own[0].model,
            f"{sum(each.hits for each in own)} / {sum(each.due for each in own):.0f}",
            f"{sum(each.passed for each in own)} of {len(own)}",
            f"{np.mean(ratios):.3f} (worst {max(ratios):.2f})",
        ]

    header = ["VaR", "model", "hits / due", "series that pass", "quantile loss / historical's"]
    print_table(header, (row(own, by_model[6 + at % 3]) for at, own in enumerate(by_model)))


def shifted() -> None:
    """Three ways in which desks compute a Value at Risk, on the last days of each real series."""
    desks = {
        "historical, 250 days": lambda x: x.rolling(250).quantile(Q),
        "EWMA": lambda x: 2.326 * (x**2).ewm(alpha=0.06).mean() ** 0.5,
        "normal, 250 days": lambda x: 2.326 * x.rolling(250).std(),
    }
    series = [pd.Series(losses) for losses in real_series().values()]

    def warned(desk: str, days: int, shift: int) -> str:
        results = (
            tailcore.backtest(x[-days:], var=desks[desk](x).shift(shift)[-days:]) for x in series
        )
        return f"{sum('given_shifted' in each.warning_codes for each in results)} of {len(series)}"

    rows = (
        [desk, days, *(warned(desk, days, shift) for shift in (1, 0, 2))]
        for desk in desks
        for days in (250, 1000)
    )
    print_table(["desk", "days", "in the right row", "a day early", "a day late"], rows)


def speed() -> None:
    def seconds(work) -> float:
        start = time.process_time()
        work()
        return time.process_time() - start

    def by_arch(losses: np.ndarray) -> None:
        fitted = arch_model(-losses, o=1).fit(disp="off")
        fitted.forecast(horizon=DAYS, method="bootstrap", simulations=200_000)

    def row(days: int) -> list[str]:
        losses = simulated(days, 6, 0)[0]
        ours = min(seconds(lambda: tailcore.forecast(losses, horizon=DAYS)) for _ in range(3))
        theirs = min(seconds(lambda: by_arch(losses)) for _ in range(3))
        return [f"{days:,}", f"{ours:.2f} s", f"{theirs:.2f} s", f"{theirs / ours:.1f}"]

    header = ["days", "forecast, with intervals", "arch, as many paths", "ratio"]
    print_table(header, map(row, (1000, 10_000)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=["simulated", "real", "shifted", "speed"])
    parser.add_argument("--runs", type=int, default=200, help="for each state and law")
    given = parser.parse_args()
    if given.part == "simulated":
        against_the_truth(given.runs)
    else:
        {"real": on_real_series, "shifted": shifted, "speed": speed}[given.part]()
