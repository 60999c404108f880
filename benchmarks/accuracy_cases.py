"""The parents on which `auto` is measured, by benchmarks/accuracy.py and by the tests."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from tailcore.simulation import parent

Floats = NDArray[np.float64]
Quantile = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Case:
    """`upper(p)` is exceeded with probability p. `samples(n, runs, seed)` yields the data."""

    label: str
    gamma: float
    upper: Callable[[float], float]
    samples: Callable[[int, int, int], Iterator[Floats]]
    rho: float = math.nan


def standard(text: str) -> Case:
    known = parent(text)
    return Case(
        known.label,
        known.gamma,
        lambda p: known.quantile(1 - p),
        lambda n, runs, seed: (known.sample(n, seed=seed, run=run) for run in range(runs)),
        known.rho,
    )


def by_quantile(label: str, gamma: float, upper: Quantile) -> Case:
    def samples(n: int, runs: int, seed: int) -> Iterator[Floats]:
        rng = np.random.default_rng(seed)
        return (upper(1 - rng.random(n)) for _ in range(runs))

    return Case(label, gamma, lambda p: float(upper(np.array(p))), samples)


def recorded(label: str, case: Case, change: Quantile) -> Case:
    """The data is changed, and the truth is still that of the values before the change."""
    return replace(case, label=label, samples=lambda *run: map(change, case.samples(*run)))


def shifted(text: str, shift: float) -> Case:
    case = standard(text)
    label = f"{case.label} {'+' if shift > 0 else '−'} {abs(shift):g}"
    moved = recorded(label, case, lambda x: x + shift)
    return replace(moved, upper=lambda p: case.upper(p) + shift)


def lopsided(freedom: float, squeeze: float, shift: float) -> Case:
    def upper(p: Floats) -> Floats:
        t = -special.stdtrit(freedom, p)
        return shift + np.where(t < 0, squeeze * t, t)

    label = f"Student t({freedom:g}), lower half × {squeeze:g}, + {shift:g}"
    return by_quantile(label, 1 / freedom, upper)


def capped(text: str, share: float) -> Case:
    case = standard(text)
    cap = case.upper(share)
    return recorded(f"{case.label}, top {share:.0%} capped", case, lambda x: np.minimum(x, cap))


def rounded(text: str, step: float) -> Case:
    case = standard(text)
    return recorded(f"{case.label} rounded to {step:g}", case, lambda x: step * np.round(x / step))


def truncated(gamma: float, share: float) -> Case:
    label = f"Pareto({gamma:g}), top {100 * share:g}% cut off"
    return by_quantile(label, gamma, lambda p: (share + (1 - share) * p) ** -gamma)


def spliced(body: str, body_upper: Quantile, gamma: float, share: float) -> Case:
    def upper(p: Floats) -> Floats:
        tail = body_upper(np.array(share)) * (p / share) ** -gamma
        return np.where(p < share, tail, body_upper(p))

    return by_quantile(f"{body}, top {share:.0%} Pareto({gamma:g})", gamma, upper)


def lognormal(sigma: float) -> Quantile:
    return lambda p: np.exp(-sigma * special.ndtri(p))


def exponential(p: Floats) -> Floats:
    return -np.log(p)


def armax(memory: float, gamma: float) -> Case:
    """Z_t = max(a Z_{t-1}, (1 - a) E_t) to the power γ: Fréchet, with extremal index 1 - a."""

    def samples(n: int, runs: int, seed: int) -> Iterator[Floats]:
        rng, decay = np.random.default_rng(seed), np.arange(n) * math.log(memory)
        for _ in range(runs):
            shocks = -np.log(rng.standard_exponential(n))
            shocks[1:] += math.log1p(-memory)
            yield np.exp(gamma * (np.maximum.accumulate(shocks - decay) + decay))

    label = f"ARMAX({memory:g}), γ = {gamma:g}"
    return replace(standard(f"frechet:{gamma}"), label=label, samples=samples)


def garch(a: float, b: float) -> Case:
    """Normal shocks Z. 1/γ solves E (a Z² + b)^(1/2γ) = 1, and the quantiles are simulated."""
    nodes, weights = np.polynomial.hermite_e.hermegauss(150)
    alpha = optimize.brentq(
        lambda power: np.average((a * nodes**2 + b) ** (power / 2), weights=weights) - 1, 0.5, 30
    )

    def steps(runs: int, seed: int) -> Iterator[Floats]:
        rng, variance = np.random.default_rng(seed), np.ones(runs)
        while True:
            returns = np.sqrt(variance) * rng.standard_normal(runs)
            variance = 1 - a - b + a * returns**2 + b * variance
            yield returns

    def samples(n: int, runs: int, seed: int) -> Iterator[Floats]:
        return iter(np.column_stack(list(islice(steps(runs, seed), 1000, 1000 + n))))

    @cache
    def largest_sizes() -> Floats:
        """The top 1% of 20 million absolute values."""
        sizes = np.abs(np.concatenate(list(samples(10_000, 2000, 0))))
        return -np.sort(np.partition(-sizes, 200_000)[:200_000])

    label = f"GARCH({a:g}, {b:g}), γ = {1 / alpha:.2f}"
    return Case(label, 1 / alpha, lambda p: float(largest_sizes()[round(4e7 * p)]), samples)


GRID = [
    standard(text)
    for text in (
        *("frechet:0.5", "burr:0.5,-0.5", "burr:0.5,-1", "burr:0.25,-2", "burr:1,-0.75"),
        *("ev:0.5", "gp:0.25", "student:2", "student:4", "pareto:0.5"),
    )
]

# The prior's constants were also chosen on these.
TUNING = [
    by_quantile("p^−0.5 (1 + 0.3 p), β < 0", 0.5, lambda p: p**-0.5 * (1 + 0.3 * p)),
    by_quantile("p^−0.5 (1 − 0.35 p^0.7)", 0.5, lambda p: p**-0.5 * (1 - 0.35 * p**0.7)),
    by_quantile("Top 30% of Burr(0.5, −1)", 0.5, lambda p: (1 / (0.3 * p) - 1) ** 0.5),
    by_quantile("Top 10% of GP(0.4)", 0.4, lambda p: (0.1 * p) ** -0.4 - 1),
    by_quantile("Inverse gamma(3)", 1 / 3, lambda p: 1 / special.gammaincinv(3, p)),
    shifted("pareto:0.6", 0.7),
    shifted("frechet:0.7", 1),
    shifted("frechet:0.4", 0.5),
    shifted("frechet:0.5", 2),
    shifted("burr:0.5,-1", 0.4),
    shifted("burr:0.5,-1", 1),
    shifted("gp:0.6", 3),
    spliced("Lognormal(0.8)", lognormal(0.8), 0.5, 0.2),
    spliced("Lognormal(0.35)", lognormal(0.35), 0.6, 0.3),
    spliced("Lognormal(0.5)", lognormal(0.5), 0.5, 0.1),
    spliced("Lognormal(1)", lognormal(1), 0.4, 0.05),
    spliced("Lognormal(1)", lognormal(1), 0.6, 0.15),
    spliced("Exponential", exponential, 0.7, 0.1),
    spliced("Exponential", exponential, 0.5, 0.2),
    spliced("Exponential", exponential, 0.35, 0.06),
    by_quantile("F(6, 5)", 0.4, lambda p: 5 / 6 * (1 / special.betaincinv(2.5, 3, p) - 1)),
    shifted("student:3", 1),
    shifted("student:3", 3),
    shifted("student:2", 0.5),
    spliced("Weibull(0.7)", lambda p: exponential(p) ** (1 / 0.7), 0.6, 0.12),
    spliced("Gamma(2)", lambda p: special.gammainccinv(2, p), 0.45, 0.25),
]

COARSE = [rounded("frechet:0.7", 0.5), capped("frechet:0.7", 0.03)]

# No constant was chosen on these or the next, but these were seen while shapes were still added.
# Whoever tunes on one moves it to TUNING.
HELD_OUT = [
    *map(standard, ("frechet:1.5", "burr:0.75,-1.5", "burr:0.3,-0.6", "gp:0.8", "pareto:1.2")),
    *map(standard, ("student:1", "student:3")),
    by_quantile("p^−0.7 (1 + 0.4 p^1.5), β < 0", 0.7, lambda p: p**-0.7 * (1 + 0.4 * p**1.5)),
    shifted("frechet:0.7", -1),
    *map(standard, ("burr:0.6,-0.85", "ev:0.9", "student:2.5")),
    by_quantile("p^−0.4 (1 + 0.25 p^0.8), β < 0", 0.4, lambda p: p**-0.4 * (1 + 0.25 * p**0.8)),
    by_quantile("Top 20% of Burr(0.8, −0.7)", 0.8, lambda p: ((0.2 * p) ** -0.7 - 1) ** (8 / 7)),
    shifted("burr:0.8,-1.2", 1.5),
    rounded("burr:0.6,-1.3", 0.2),
    *COARSE,
]

UNTOUCHED = [
    *map(standard, ("burr:0.4,-0.7", "ev:0.7", "student:3.5")),
    by_quantile("Inverse gamma(1.5)", 2 / 3, lambda p: 1 / special.gammaincinv(1.5, p)),
    by_quantile("p^−0.9 (1 + 0.35 p^1.2), β < 0", 0.9, lambda p: p**-0.9 * (1 + 0.35 * p**1.2)),
    shifted("ev:0.6", 2.5),
    shifted("student:2.5", 2),
    lopsided(3, 0.7, 1.5),
    lopsided(2, 1.5, 1),
    spliced("Weibull(1.3)", lambda p: exponential(p) ** (1 / 1.3), 0.4, 0.15),
    spliced("Lognormal(1.3)", lognormal(1.3), 0.65, 0.08),
    rounded("gp:0.55", 0.25),
]

# Also held out, but beyond what the method can get right: what matters is the warning.
BEYOND_REACH = [
    shifted("frechet:0.7", 30),
    truncated(0.7, 0.005),
    truncated(0.7, 0.04),
    by_quantile("Log-gamma(2), ρ = 0", 0.5, lambda p: np.exp(0.5 * special.gammainccinv(2, p))),
    by_quantile("Lognormal(1), γ = 0", 0, lognormal(1)),
]

LIGHT = [
    by_quantile("Normal", 0, lambda p: -special.ndtri(p)),
    by_quantile("Exponential", 0, exponential),
    by_quantile("Uniform", -1, lambda p: 1 - p),
]

CLUSTERED = [armax(0.5, 0.5), armax(0.8, 0.5), garch(0.1, 0.85), garch(0.25, 0.7)]
CLUSTERED_HELD_OUT = [armax(0.65, 1), garch(0.2, 0.75)]
