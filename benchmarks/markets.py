"""Whether the filtered tail holds on real prices, and how fast `tailgui backtest` is.

    python benchmarks/markets.py accuracy [--refit DAYS] [--default-only]
    python benchmarks/markets.py intervals
    python benchmarks/markets.py speed

benchmarks/markets_horizon.py has the forecasts of several days, and the desk's own.

Needs arch, and for the accuracy R with fBasics and fGarch. Times are CPU times.
"""

import argparse
import io
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pandas as pd
from arch import arch_model
from arch.data import nasdaq, sp500
from scipy import stats
from timing import print_table

import tailcore
from tailcore._volatility.backtest import backtests
from tailcore._volatility.models import MODELS, Risks

WINDOW, PROBABILITIES = 1000, (0.975, 0.99, 0.995)
BASELINE = "GJR, generalized Pareto at k = 100"
# Each is a model and its settings.
CONTENDERS = {
    BASELINE: ("baseline", {}),
    "GJR, auto (the default)": ("filtered", {}),
    "GJR, corrected_hill": ("filtered", {"method": "corrected_hill"}),
    "tail, auto": ("tail", {}),
    "historical": ("historical", {}),
    "normal": ("normal", {}),
    "ewma": ("ewma", {}),
}


def losses_of(prices) -> np.ndarray:
    return -100 * np.diff(np.log(np.asarray(prices, float)))


def from_r(name: str, package: str) -> pd.DataFrame:
    code = f'data({name}, package = "{package}"); write.csv({name}, row.names = FALSE)'
    return pd.read_csv(io.BytesIO(subprocess.check_output(["Rscript", "-e", code])))


def real_series() -> dict[str, np.ndarray]:
    """Two indices, two exchange rates, and then the 30 shares."""
    euro = pd.read_csv(Path(__file__).parents[1] / "tailgui" / "examples" / "eur_usd.csv")
    shares = from_r("DowJones30", "fBasics").iloc[:, 1:]
    return {
        "S&P 500": losses_of(sp500.load()["Adj Close"]),
        "NASDAQ": losses_of(nasdaq.load()["Adj Close"]),
        "EUR/USD": losses_of(euro.iloc[:, 1]),
        "DEM/GBP": -from_r("dem2gbp", "fGarch").iloc[:, 0].to_numpy(),
        **{name: losses_of(prices) for name, prices in shares.items()},
    }


def generalized_pareto(residuals: np.ndarray, plan, k: int = 100) -> Risks:
    """The baseline's tail, by a plain search of the profile likelihood in t = γ/scale."""
    top = np.sort(residuals)[:, -k - 1 :]
    threshold, excesses = top[:, :1], top[:, 1:] - top[:, :1]

    def gamma_and_scale(log_reach):
        t = np.expm1(log_reach) / excesses[:, -1:]
        gamma = np.log1p(t * excesses).mean(axis=1, keepdims=True)
        return gamma, gamma / t

    low, high = np.full_like(threshold, -5.0), np.full_like(threshold, 7.1)
    for _ in range(40):
        left, right = low + 0.49 * (high - low), low + 0.51 * (high - low)
        at_left, at_right = (g + np.log(s) for g, s in map(gamma_and_scale, (left, right)))
        low, high = np.where(at_left < at_right, [low, right], [left, high])
    gamma, scale = gamma_and_scale(low)
    quantiles = threshold + scale * ((k / plan.window / plan.p) ** gamma - 1) / gamma
    return Risks(quantiles, (quantiles + scale - gamma * threshold) / (1 - gamma))


def rolled(losses: np.ndarray, refit: int, labels: list[str]) -> dict[str, list]:
    """Every contender's backtests. Those that filter share the fits of the volatility."""
    sample, model, kept = tailcore.Sample(losses), MODELS["filtered"], {}

    def scales(rows, plan):
        key = rows[0].tobytes()
        if key not in kept:
            kept[key] = model.scales(rows, plan)
        return kept[key]

    shared = replace(model, scales=scales)
    with patch.dict(MODELS, filtered=shared, baseline=replace(shared, risks=generalized_pareto)):
        return {
            label: backtests(sample, [name], PROBABILITIES, WINDOW, refit, **settings)
            for label, (name, settings) in CONTENDERS.items()
            if label in labels
        }


def accuracy(refit: int, labels: list[str]) -> None:
    results = [rolled(losses, refit, labels) for losses in real_series().values()]

    def row(label: str, at: int) -> list[str]:
        own, base = ([each[name][at] for each in results] for name in (label, BASELINE))
        ratios = [a.quantile_loss / b.quantile_loss for a, b in zip(own, base, strict=True)]
        return [
            f"{PROBABILITIES[at]:.1%}",
            label,
            f"{sum(each.passed for each in own)} of {len(own)}",
            f"{sum(each.passed for each in own[-30:])} of 30",
            f"{sum(each.hits for each in own) / sum(each.due for each in own):.2f}",
            f"{sum(a.quantile_loss for a in own) / sum(b.quantile_loss for b in base):.4f}",
            f"{np.mean(ratios):.4f} ± {stats.sem(ratios):.4f}",
            str(sum(bool({"not_converged", "no_tail"} & {*each.warning_codes}) for each in own)),
        ]

    header = ["VaR", "model", "series that pass", "shares that pass", "hits / due"]
    header += ["mean loss / baseline's", "mean ratio of losses", "series with a failed fit"]
    rows = (row(label, at) for at in range(len(PROBABILITIES)) for label in labels)
    print_table(header, rows)


def simulated(days: int, df: float, seed: int) -> tuple[np.ndarray, float]:
    """GJR losses with Student's t residuals, and the scale of the next day's t."""
    unit, variance, losses = np.sqrt(1 - 2 / df), 1.0, []
    for residual in np.random.default_rng(seed).standard_t(df, days) * unit:
        losses.append(residual * variance**0.5)
        variance = 0.02 + (0.03 + 0.1 * (residual > 0)) * losses[-1] ** 2 + 0.9 * variance
    return np.array(losses), variance**0.5 * unit


def intervals(runs: int = 500) -> None:
    def row(df: int) -> list[str]:
        quantile = stats.t.ppf(0.99, df)
        shortfall = stats.t.expect(args=(df,), lb=quantile, conditional=True)
        covered = []
        for seed in range(runs):
            losses, scale = simulated(WINDOW, df, seed)
            found = tailcore.forecast(losses)
            pairs = (found.quantile(0.99), quantile), (found.expected_shortfall(0.99), shortfall)
            covered.append([each.low < scale * truth < each.high for each, truth in pairs])
        return [f"t({df})", *(f"{share:.1%}" for share in np.mean(covered, axis=0))]

    print_table(["residuals", "VaR 99% covered", "shortfall covered"], map(row, (4, 6, 12)))


def speed(days: int = 5000, every: int = 10) -> None:
    """On NASDAQ's losses after the S&P 500's first. arch fits one window in `every`."""
    indices = [losses_of(each.load()["Adj Close"]) for each in (sp500, nasdaq)]
    losses = np.append(indices[0][:WINDOW], indices[1][:days])
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "prices.csv")
        prices = 100 * np.exp(-np.cumsum(np.append(0, losses)) / 100)
        np.savetxt(file, prices, header="Price", comments="")
        flags = ["--returns", "log", "--tail", "lower", "--json"]
        command = [sys.executable, "-m", "tailgui", "backtest", str(file), *flags]
        _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    if status:
        raise SystemExit("The backtest failed.")
    start = time.process_time()
    for day in range(0, days, every):
        arch_model(-losses[day : day + WINDOW], o=1).fit(disp="off")
    theirs, ours = (time.process_time() - start) * every, usage.ru_utime + usage.ru_stime
    print_table(
        ["days", "the command, five models", "arch's fits alone", "ratio", "peak memory"],
        [
            [
                days,
                f"{ours:.1f} s",
                f"{theirs:.0f} s",
                f"{theirs / ours:.1f}",
                f"{usage.ru_maxrss >> 10} MB",
            ]
        ],
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=["accuracy", "intervals", "speed"])
    parser.add_argument("--refit", type=int, default=1)
    parser.add_argument("--default-only", action="store_true", help="and the baseline")
    given = parser.parse_args()
    if given.part == "accuracy":
        accuracy(given.refit, list(CONTENDERS)[: 2 if given.default_only else None])
    else:
        {"intervals": intervals, "speed": speed}[given.part]()
