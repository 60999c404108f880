"""Awkward samples, and the plain formulas that the whole-path kernels must agree with."""

import numpy as np
from scipy.optimize import brentq

SAMPLES = {
    "frechet": lambda rng, n: rng.standard_exponential(n) ** -0.5,
    "very_heavy": lambda rng, n: rng.random(n) ** -5,
    "exponential": lambda rng, n: rng.standard_exponential(n),
    "normal": lambda rng, n: rng.standard_normal(n),
    "uniform": lambda rng, n: rng.random(n),
    "student": lambda rng, n: rng.standard_t(3, n),
    "cauchy": lambda rng, n: rng.standard_cauchy(n),
    "counts": lambda rng, n: np.floor(3 * rng.random(n) ** -0.5),
    "capped": lambda rng, n: np.minimum(np.round(rng.random(n) ** -0.7, 2), 12),
    "near_ties": lambda rng, n: np.floor(3 * rng.random(n) ** -0.5) + 1e-11 * rng.random(n),
    "clusters": lambda rng, n: 100.0 ** rng.integers(0, 4, n) + rng.standard_exponential(n),
    "offset": lambda rng, n: 1e9 + rng.pareto(2, n),
}


def sample(name, n, seed=0):
    """n values, descending."""
    return np.sort(SAMPLES[name](np.random.default_rng(seed), n))[::-1].copy()


def log_sample(name, n, seed=0):
    values = sample(name, n, seed)
    values = values[values > 0]
    return np.log1p((values - values[-1]) / values[-1])


def spread_levels(size, count):
    """Levels for a sample of this size: some of every magnitude, and the last few."""
    levels = [
        np.geomspace(1, size - 1, count),
        np.linspace(1, size - 1, count),
        [size - 3, size - 2],
    ]
    return np.unique(np.concatenate(levels).astype(np.int64))


def plain_weights(k, rho, beta, m):
    ratios = np.arange(1, k) / k
    psi = np.append(-(ratios**-rho - 1) / (rho * np.log(ratios)), 1)
    return np.exp(-beta * (m / k) ** rho * psi)


def plain_maxima(values, k, weights=1.0, step=0.02):
    """(height, γ, α) at each local maximum on a fine grid of t = ln(1 + αW_1), highest first."""
    span = values[0] - values[k]
    if span == 0:
        return []
    excesses, depths = (values[:k] - values[k]) / span, (values[0] - values[:k]) / span

    def profile(t):
        t = np.asarray(t)
        column = t[..., None]
        scaled = np.expm1(column) * excesses
        # Each form of 1 + αW is used where it does not cancel.
        near_end = t.max() < -1
        growth = depths + np.exp(column) * excesses if near_end else 1 + scaled
        logs = np.log(growth) if near_end else np.log1p(scaled)
        gamma, shares = (weights * logs).mean(-1), scaled / growth
        slope = (1 - shares.mean(-1) - (weights * shares).mean(-1) / gamma) / t
        return slope, np.log(np.expm1(t) / gamma) - logs.mean(-1), gamma, np.expm1(t) / span

    low = np.log(depths[depths > 0].min(initial=1) / k**2) - 8
    high = 15 - np.log(excesses[excesses > 0].min())
    grid = (np.arange(low // step, high // step) + 0.37) * step
    slopes = np.concatenate([profile(t)[0] for t in np.array_split(grid, int(high - low))])
    falls = np.flatnonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
    roots = [brentq(lambda t: profile(t)[0], grid[j], grid[j + 1], xtol=1e-14) for j in falls]
    return sorted((profile(t)[1:] for t in roots), reverse=True)
