"""The parents and populations on which `auto` is measured, by the benchmarks and by the tests."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats

import tailcore
from tailcore.simulation import parent

Floats = NDArray[np.float64]
Quantile = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Case:
    """`upper(p)` is exceeded with probability p. `samples(n, runs, seed)` yields the data.

    `sample` turns that data into what the method is given. A `population` is descending.
    """

    label: str
    gamma: float
    upper: Callable[[float], float]
    samples: Callable[[int, int, int], Iterator[Floats]]
    sample: Callable[[Floats], tailcore.Sample] = tailcore.Sample
    population: Floats | None = None

    @property
    def size(self) -> float:
        return math.inf if self.population is None else self.population.size

    def shortfall(self, p: float) -> float:
        """The mean beyond the quantile."""
        if self.population is not None:
            return float(self.population[: round(self.size * p)].mean())
        if self.gamma >= 1:
            return math.inf
        # With the chances p u^power, the integrand is nearly constant.
        power, (u, weights) = 1 / (1 - max(self.gamma, 0.5)), special.roots_sh_legendre(24)
        values = np.array([self.upper(each) for each in p * u**power])
        return float(weights @ (values * power * u ** (power - 1)))


def population(label: str, values: Floats) -> Case:
    """Sampled with replacement. Its γ is unknown."""
    descending = -np.sort(-values[np.isfinite(values)])

    def samples(n: int, runs: int, seed: int) -> Iterator[Floats]:
        return iter(np.random.default_rng(seed).choice(descending, (runs, n)))

    def upper(p: float) -> float:
        return float(np.quantile(descending, 1 - p))

    return Case(label, math.nan, upper, samples, population=descending)


def from_scipy(label: str, gamma: float, law: Any) -> Case:
    def samples(n: int, runs: int, seed: int) -> Iterator[Floats]:
        return iter(law.rvs((runs, n), random_state=np.random.default_rng(seed)))

    return Case(label, gamma, lambda p: float(law.isf(p)), samples)


def burr(gamma: float, rho: float) -> Case:
    return from_scipy(f"Burr({gamma:g}, {rho:g})", gamma, stats.burr12(-rho / gamma, -1 / rho))


def standard(text: str) -> Case:
    known = parent(text)
    return Case(
        known.label,
        known.gamma,
        lambda p: known.quantile(1 - p),
        lambda n, runs, seed: (known.sample(n, seed=seed, run=run) for run in range(runs)),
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


def capped(text: str, share: float) -> Case:
    case = standard(text)
    cap = case.upper(share)
    return recorded(f"{case.label}, top {share:.0%} capped", case, lambda x: np.minimum(x, cap))


def rounded(text: str, step: float) -> Case:
    case = standard(text)
    return recorded(f"{case.label} rounded to {step:g}", case, lambda x: step * np.round(x / step))


def censored(case: Case, share: float, *, at_limit: bool) -> Case:
    """That share of the top tenth is known only to be at least the value given."""

    def sample(x: Floats) -> tailcore.Sample:
        if at_limit:
            limits = np.full(x.size, case.upper(share / 10))
        else:
            # Limits with the survival function S^odds censor the same share at every size.
            rng = np.random.default_rng(x.view(np.uint64)[:2])
            chances = rng.random(x.size) ** ((1 - share) / share)
            grid = np.linspace(-30, -1e-3, 200)
            limits = np.exp(np.interp(np.log(chances), grid, log_uppers(tuple(grid))))
        return tailcore.Sample(np.minimum(x, limits), censored=x > limits)

    @cache
    def log_uppers(log_p: tuple[float, ...]) -> Floats:
        return np.log([case.upper(math.exp(each)) for each in log_p])

    manner = "by a limit" if at_limit else "at random"
    return replace(case, label=f"{case.label}, {share:.0%} censored {manner}", sample=sample)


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


POWER_LAWS = [
    *(burr(*each) for each in ((0.5, -0.5), (0.5, -1), (0.25, -2), (1, -0.75))),
    *(from_scipy(f"Student t({df})", 1 / df, stats.t(df)) for df in (2, 3, 4)),
    *(from_scipy(f"Fréchet({g})", g, stats.invweibull(1 / g)) for g in (0.25, 0.5, 0.75)),
    *(from_scipy(f"F({a}, {b})", 2 / b, stats.f(a, b)) for a, b in ((6, 5), (10, 8))),
    *(from_scipy(f"Inverse gamma({a})", 1 / a, stats.invgamma(a)) for a in (2, 3)),
    *(from_scipy(f"Pareto({g})", g, stats.pareto(1 / g)) for g in (0.5, 1)),
]

LIGHT = [
    from_scipy("Exponential", 0, stats.expon()),
    from_scipy("Gamma(3)", 0, stats.gamma(3)),
    *(from_scipy(f"Weibull({c})", 0, stats.weibull_min(c)) for c in (0.7, 2)),
    from_scipy("Normal", 0, stats.norm()),
    *(from_scipy(f"Beta(2, {b})", -1 / b, stats.beta(2, b)) for b in (2, 5)),
    *(from_scipy(f"Lognormal({s})", 0, stats.lognorm(s)) for s in (0.5, 1)),
]

AWKWARD = [
    armax(0.5, 0.5),
    garch(0.25, 0.7),
    rounded("frechet:0.7", 0.5),
    capped("frechet:0.7", 0.03),
    shifted("student:3", 1),
    shifted("frechet:0.7", 30),
    censored(burr(0.5, -1), 0.3, at_limit=False),
    censored(burr(0.5, -1), 0.3, at_limit=True),
    from_scipy("Normal(−30, 5)", 0, stats.norm(-30, 5)),
]
