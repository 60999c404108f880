"""What the largest values look like, whichever method is fitted to them."""

import math
from typing import NamedTuple

import numpy as np

from tailcore._arrays import Floats
from tailcore._ordered import Ordered
from tailcore._ties import capped_count, tie_span

_FEWEST_EXCESSES = 10


class Top(NamedTuple):
    """The `size` largest values. What cannot be measured is NaN.

    `shape` is their generalized Pareto γ, which ignores a shift, and `hill` is Hill's γ, which
    does not.
    """

    size: int
    distinct: int
    largest_tie: int
    capped: int
    shape: float
    hill: float
    stops_short: bool

    @property
    def shape_error(self) -> float:
        return (1 + max(self.shape, 0)) / math.sqrt(self.size)


def top_of(sample: Ordered) -> Top:
    return sample.remember("top", lambda: _measure(sample))


def _measure(sample: Ordered) -> Top:
    values = sample.values
    usable = sample.m if sample.m >= _FEWEST_EXCESSES else sample.n
    wanted = min(max(usable // 5, _FEWEST_EXCESSES), int(3 * usable ** (2 / 3)), usable - 1)
    # A tie is taken whole or not at all.
    start, stop = (int(end[0]) for end in tie_span(sample, np.array([wanted - 1])))
    size = stop if stop < sample.n else start
    top = values[:size]
    ties = np.diff(np.flatnonzero(np.concatenate([[True], top[1:] != top[:-1], [True]])))
    shape = hill = math.nan
    if size >= _FEWEST_EXCESSES:
        # Halfway to the next value, which is where rounded values begin.
        threshold = values[size - 1] / 2 + values[size] / 2
        shape = _pareto_shape(top / 2 - threshold / 2)
        if threshold > 0:
            hill = float(np.mean(np.log(top)) - math.log(threshold))
    return Top(
        size, ties.size, int(ties.max()), capped_count(sample), shape, hill, _stops_short(sample)
    )


def _pareto_shape(excesses: Floats) -> float:
    """Zhang and Stephens (2009), "A new and efficient estimation method for the generalized
    Pareto distribution": unlike maximum likelihood, it needs no search and always exists.
    """
    scaled, points = excesses / excesses[0], 30
    quartile = scaled[3 * scaled.size // 4]
    alphas = (np.sqrt(points / (np.arange(points) + 0.5)) - 1) / (3 * quartile) - 1
    gammas = np.log1p(np.outer(alphas, scaled)).mean(axis=1)
    log_likelihood = scaled.size * (np.log(alphas / gammas) - gammas)
    weights = np.nan_to_num(np.exp(log_likelihood - np.nanmax(np.append(log_likelihood, -np.inf))))
    return float(np.log1p(weights @ alphas / weights.sum() * scaled).mean())


def _stops_short(sample: Ordered) -> bool:
    """Whether the very largest values crowd together, as they do below an upper limit.

    The local index of the top j values is held against that of the next 7 j, for several j.
    """
    j = 5
    while 8 * j <= min(sample.m // 3, 20_000):
        scaled = sample.levels[: 8 * j] * sample.spacings[: 8 * j]
        ratio = scaled[:j].mean() / scaled[j:].mean()
        # A sound tail's index can fall by a quarter over such a range. Beyond that the ratio
        # must be 3 standard errors low, on the cube-root scale where it is nearly normal.
        if np.cbrt(ratio / 0.75) < 1 - 1 / (9 * j) - 3 * math.sqrt(8 / (63 * j)):
            return True
        j *= 2
    return False
