"""What the largest values look like, whichever method is fitted to them."""

import math
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._data.ordered import Ordered
from tailcore._data.ties import capped_count, tie_span

_FEWEST_EXCESSES = 10
_GRID = np.sqrt(30 / (np.arange(30) + 0.5)) - 1


class Top(NamedTuple):
    """The `size` largest uncensored values. What cannot be measured is NaN.

    `shape` is their generalized Pareto γ, which ignores a shift, and `hill` is Hill's γ, which
    does not. `expected_beyond` is how many values that Pareto fit puts above the largest one.
    """

    size: int
    distinct: int
    largest_tie: int
    capped: int
    shape: float
    hill: float
    expected_beyond: float


def top_of(sample: Ordered) -> Top:
    measure = _measure if sample.censored is None else _measure_censored
    return sample.remember("top", lambda: measure(sample))


def _measure_censored(sample: Ordered) -> Top:
    """The exact values show ties, and a cap that was not flagged, but not the tail's shape."""
    assert sample.censored is not None
    exact = sample.values[~sample.censored]
    if exact.size < _FEWEST_EXCESSES or exact[0] == exact[-1]:
        return Top(1, 1, 1, 0, math.nan, math.nan, math.nan)
    top = _measure(Ordered(exact))
    capped = 0 if sample.censored[0] else top.capped
    return top._replace(capped=capped, shape=math.nan, hill=math.nan, expected_beyond=math.nan)


def _measure(sample: Ordered) -> Top:
    """Count the ties among the largest values, and fit a generalized Pareto law and Hill's γ to
    them.
    """
    values = sample.values
    usable = sample.m if sample.m >= _FEWEST_EXCESSES else sample.n
    wanted = min(max(usable // 5, _FEWEST_EXCESSES), int(3 * usable ** (2 / 3)), usable - 1)
    # A tie is taken whole or not at all.
    start, stop = (int(end[0]) for end in tie_span(sample, np.array([wanted - 1])))
    size = stop if stop < sample.n else start
    top = values[: size + 1] / np.abs(values[[0, size]]).max()
    bounds = np.append(0, 1 + np.flatnonzero(np.diff(values[: size + 1])))
    ties = np.diff(bounds)
    shape = hill = expected_beyond = math.nan
    if size >= _FEWEST_EXCESSES:
        spread, threshold = _spread_ties(top, bounds)
        shape, alpha = _generalized_pareto(spread - threshold)
        expected_beyond = float(size * np.exp(-np.log1p(alpha) / shape))
        if threshold > 0:
            hill = float(np.mean(np.log(spread / threshold)))
    capped = capped_count(sample)
    return Top(size, ties.size, int(ties.max()), capped, shape, hill, expected_beyond)


def _spread_ties(top: Floats, bounds: Ints) -> tuple[Floats, float]:
    """All values but the last, each tie spread over its rounding cell, and where the cells end."""
    walls = (top[bounds[1:] - 1] + top[bounds[1:]]) / 2
    walls = np.append(2 * top[0] - walls[0], walls)
    spread = np.interp(np.arange(bounds[-1]) + 0.5, bounds, walls)
    ties = np.diff(bounds)
    return np.where(np.repeat(ties > 1, ties), spread, top[:-1]), float(walls[-1])


def _generalized_pareto(excesses: Floats) -> tuple[float, float]:
    """γ, and γ / scale in units of the largest excess.

    Zhang and Stephens (2009), "A new and efficient estimation method for the generalized Pareto
    distribution". Unlike maximum likelihood it needs no search and always exists.
    """
    scaled = excesses / excesses[0]
    alphas = _GRID / (3 * scaled[3 * scaled.size // 4]) - 1
    gammas = np.log1p(np.outer(alphas, scaled)).mean(axis=1)
    log_likelihood = scaled.size * (np.log(alphas / gammas) - gammas)
    weights = np.exp(log_likelihood - log_likelihood.max())
    alpha = float(weights @ alphas / weights.sum())
    return float(np.log1p(alpha * scaled).mean()), alpha
