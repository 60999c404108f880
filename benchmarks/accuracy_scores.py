"""How well `auto` does on samples whose truth is known, beside a plain baseline."""

import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from accuracy_cases import Case, Floats

import tailcore

# Each sample size, with the exceedance probabilities that are asked of it.
CELLS = {200: (1e-3,), 1000: (1e-3, 2e-4), 5000: (2e-4,)}

# From descending rows and probabilities to γ by row, and quantiles by row and probability.
Baseline = Callable[[Floats, Floats], tuple[Floats, Floats]]
Fitter = Callable[[tailcore.Sample], tailcore.Fit]


class Cell(NamedTuple):
    """One case, size and probability. Errors are root mean squares, of logs except for γ."""

    label: str
    n: int
    p: float
    error: float
    baseline_error: float
    coverage: float
    median_ratio: float
    baseline_median_ratio: float
    width: float
    shortfall_coverage: float
    gamma_error: float
    gamma_coverage: float


class Summary(NamedTuple):
    """Over cells. Errors are geometric means of ratios to the baseline's."""

    error: float
    coverage: float
    poorly_covered: float
    median_ratio: float
    baseline_median_ratio: float
    width: float
    shortfall_coverage: float
    gamma_error: float
    gamma_coverage: float


def generalized_pareto(descending: Floats, p: Floats) -> tuple[Floats, Floats]:
    """By likelihood, on the top tenth or the top 30. Ties with the threshold are left out."""
    n = descending.shape[1]
    threshold = descending[:, max(n // 10, 30), None]
    excesses = descending[:, : max(n // 10, 30)] - threshold
    largest = np.maximum(excesses[:, :1], 1e-300)
    count = np.maximum((excesses > 0).sum(axis=1, keepdims=True), 1)

    def profile(position: Floats) -> tuple[Floats, Floats, Floats]:
        """The likelihood, γ and γ / scale, where ln(1 + γ largest / scale) is the position."""
        ratio = np.expm1(np.where(position == 0, 1e-9, position))
        gamma = np.log1p(ratio * excesses / largest).sum(axis=1, keepdims=True) / count
        return np.where(gamma > -1, np.log(ratio / gamma) - gamma, -np.inf), gamma, ratio / largest

    best = np.zeros_like(threshold)
    with np.errstate(all="ignore"):
        for moves in (np.arange(-8.0, 15), *(np.array([-1, 0, 1]) / 2**i for i in range(1, 11))):
            best = best + moves[np.argmax([profile(best + move)[0] for move in moves], axis=0)]
        _, gamma, ratio = profile(best)
        return gamma[:, 0], threshold + np.expm1(gamma * np.log(count / (n * p))) / ratio


def plug_in_hill(descending: Floats, p: Floats) -> tuple[Floats, Floats]:
    """With Weissman's quantiles. NaN where the rule finds no k."""
    found = np.full((len(descending), 1 + p.size), np.nan)
    for row, x in zip(found, descending, strict=True):
        try:
            fit = tailcore.fit(x, "hill", k="plug_in")
        except tailcore.InputError:
            continue
        row[:] = fit.gamma.value, *fit.quantiles(1 - p).value
    return found[:, 0], found[:, 1:]


def drawn(case: Case, n: int, runs: int, seed: int) -> list[Floats]:
    return list(case.samples(n, runs, zlib.crc32(f"{seed} {case.label} {n}".encode())))


def sizes_of(case: Case, cells: dict[int, tuple[float, ...]]) -> Iterator[tuple[int, Floats]]:
    """A population must have four values beyond the quantile."""
    for n, chances in cells.items():
        if kept := [p for p in chances if case.size * p >= 4]:
            yield n, np.array(kept)


def score(
    cases: Iterable[Case],
    baseline: Baseline,
    runs: int,
    seed: int = 0,
    cells: dict[int, tuple[float, ...]] = CELLS,
    method: Fitter = tailcore.fit,
) -> list[Cell]:
    return [
        cell
        for case in cases
        for n, p in sizes_of(case, cells)
        for cell in _cells(case, drawn(case, n, runs, seed), p, baseline, method)
    ]


def _cells(
    case: Case, samples: list[Floats], p: Floats, baseline: Baseline, method: Fitter
) -> Iterator[Cell]:
    """A sample that is refused has no error, and counts as one whose intervals miss."""
    runs, fits, answered = len(samples), [], []
    for x in samples:
        with suppress(tailcore.InputError):
            fits.append(method(case.sample(x)))
            answered.append(x)
    if not fits:
        return
    plain_gammas, plain = baseline(-np.sort(-np.array(answered), axis=1), p)
    gammas = [fit.gamma for fit in fits]
    gamma_errors = np.array([[each.value for each in gammas], plain_gammas]) - case.gamma
    bands = np.array([fit.quantiles(1 - p) for fit in fits])
    for column, chance in enumerate(p.tolist()):
        truth, shortfall = case.upper(chance), case.shortfall(chance)
        value, low, high = log_ratio(bands[:, :, column].T, truth)
        theirs = log_ratio(plain[:, column], truth)
        shortfalls = (fit.expected_shortfall(1 - chance) for fit in fits)
        yield Cell(
            case.label,
            samples[0].size,
            chance,
            rms(value),
            rms(theirs),
            int(np.sum((low <= 0) & (high >= 0))) / runs,
            float(np.exp(np.median(value))),
            float(np.exp(np.nanmedian(theirs))),
            float(np.median(high - low) / rms(value)),
            sum(each.low <= shortfall <= each.high for each in shortfalls) / runs,
            rms(gamma_errors[0]) / rms(gamma_errors[1]),
            sum(each.low <= case.gamma <= each.high for each in gammas) / runs,
        )


def log_ratio(estimates: Floats, truth: float) -> Floats:
    """Turned over for a negative truth, so that it still grows with the estimate."""
    logs: Floats = np.log(np.maximum(estimates / truth, 1e-9)) * np.sign(truth)
    return logs


def rms(errors: Floats) -> float:
    """Never quite 0, so that ratios exist where a tied quantile is hit exactly."""
    known = errors[~np.isnan(errors)]
    return max(float(np.sqrt(np.mean(known**2))), 1e-4) if known.size else np.nan


def summary(cells: Sequence[Cell]) -> Summary:
    def column(name: str) -> Floats:
        return np.array([getattr(cell, name) for cell in cells])

    return Summary(
        float(np.exp(np.log(column("error") / column("baseline_error")).mean())),
        float(column("coverage").mean()),
        float(np.mean(column("coverage") < 0.8)),
        float(np.median(column("median_ratio"))),
        float(np.median(column("baseline_median_ratio"))),
        float(np.median(column("width"))),
        float(column("shortfall_coverage").mean()),
        float(np.exp(np.log(column("gamma_error")).mean())),
        float(column("gamma_coverage").mean()),
    )
