"""The tests and scores of a series of forecasts. docs/markets.md has their sources."""

import math
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Bools, Floats
from tailcore._base.cancelling import checkpoint
from tailcore._base.numbers import finite_or_none

_YELLOW, _RED = 0.95, 0.9999
_RESAMPLES, _DRAWS_AT_ONCE = 10_000, 200_000
_FEWEST_TO_RESAMPLE = 5


class Significance(NamedTuple):
    """A test's statistic and p-value, NaN where there is too little to test."""

    statistic: float
    p: float

    def to_dict(self) -> dict[str, float | None]:
        return {"statistic": finite_or_none(self.statistic), "p": finite_or_none(self.p)}


def _log_likelihood(hits: Bools, chance: float | None = None) -> float:
    """At that chance, or else at the best one."""
    count = int(np.count_nonzero(hits))
    chance = count / max(hits.size, 1) if chance is None else chance
    terms = ((count, chance), (hits.size - count, 1 - chance))
    return sum(days * math.log(share) for days, share in terms if days)


def _likelihood_ratio(gain: float) -> Significance:
    """Against χ² with one degree of freedom."""
    gain = max(gain, 0.0)
    return Significance(2 * gain, math.erfc(math.sqrt(gain)))


def kupiec(hits: Bools, p: float) -> Significance:
    return _likelihood_ratio(_log_likelihood(hits) - _log_likelihood(hits, p))


def independence(hits: Bools) -> Significance:
    yesterday, today = hits[:-1], hits[1:]
    split = _log_likelihood(today[yesterday]) + _log_likelihood(today[~yesterday])
    return _likelihood_ratio(split - _log_likelihood(today))


def conditional_coverage(hits: Bools, p: float) -> Significance:
    statistic = kupiec(hits, p).statistic + independence(hits).statistic
    return Significance(statistic, math.exp(-statistic / 2))


def zone(hits: Bools, p: float) -> str:
    """Basel's traffic light, by the binomial chance of no more hits than these."""
    counts = np.arange(np.count_nonzero(hits))
    steps = np.log((hits.size - counts) / (counts + 1) * p / (1 - p))
    chance = np.exp(hits.size * math.log1p(-p) + np.append(0, np.cumsum(steps))).sum()
    # Over a few days even no hit at all has a chance above 95%.
    return "green" if chance < _YELLOW or not counts.size else "yellow" if chance < _RED else "red"


def shortfall_test(excesses: Floats, seed: int) -> Significance:
    """Student's t of the losses beyond their expected shortfalls, against a mean above zero."""
    excesses = excesses[np.isfinite(excesses)]
    if excesses.size < _FEWEST_TO_RESAMPLE or not np.ptp(excesses):
        return Significance(math.nan, math.nan)
    excesses = excesses / np.abs(excesses).max()
    statistic, rng, larger = float(_student(excesses)), np.random.default_rng(seed), 0
    size = max(_DRAWS_AT_ONCE // excesses.size, 1)
    for done in range(0, _RESAMPLES, size):
        checkpoint()
        drawn = rng.choice(
            excesses - excesses.mean(), (min(size, _RESAMPLES - done), excesses.size)
        )
        larger += int(np.count_nonzero(_student(drawn) >= statistic))
    return Significance(statistic, (larger + 1) / (_RESAMPLES + 1))


def _student(values: Floats) -> Floats:
    t: Floats = values.mean(axis=-1) / values.std(axis=-1, ddof=1) * math.sqrt(values.shape[-1])
    return t


def quantile_loss(losses: Floats, forecasts: Floats, q: float) -> float:
    return float(np.mean((q - (losses <= forecasts)) * (losses - forecasts)))
