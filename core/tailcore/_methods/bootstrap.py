"""The double bootstrap for k.

A statistic that tends to 0 at the same rate as the estimator's error has a mean square that
resamples can estimate. Its best levels k1 and k2, in resamples of sizes n1 and n1²/n, give the
sample's as k1²/k2 times a constant. Hill's statistic and constant are those of Danielsson,
de Haan, Peng and de Vries (2001). Every other estimator T takes T(k/2) - T(k).
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tailcore._base.arrays import Floats, Ints, running_sum
from tailcore._base.cancelling import checkpoint
from tailcore._base.errors import InputError
from tailcore._base.messages import Message
from tailcore._data.ordered import Ordered
from tailcore._estimators.base import Estimator

_FEWEST_VALUES = 50
_SIZE_EXPONENT = 0.955
# The error is compared at every level to 400 and then in these steps, far below its noise.
_LEVEL_STEP = 0.0025
_BATCH_VALUES = 30_000

_Draws = Iterator[NDArray[np.int32]]


class _Curve(NamedTuple):
    """By level from 1: the statistic's mean square, and the estimate's variance over its."""

    error: Floats
    variance_ratio: Floats


def bootstrap_level(estimator: Estimator, resamples: int, seed: int) -> float:
    if estimator.sample.censored is not None:
        raise InputError(
            "The bootstrap rule cannot use censored values, or truncated ones; choose another rule."
        )
    size = estimator.largest_k + 1
    if size < _FEWEST_VALUES:
        raise InputError(
            f"The bootstrap rule needs {_FEWEST_VALUES} usable values and has {size}; "
            "choose another rule."
        )
    is_hill = estimator.is_hill
    if not is_hill and (problem := estimator.second_order.problem()):
        raise InputError(Message("The bootstrap rule cannot choose k, because {why}.", why=problem))
    generator = np.random.default_rng(seed)
    n1 = int(size**_SIZE_EXPONENT)
    curve_of: Callable[[Estimator, _Draws, int], _Curve] = _hill_curve if is_hill else _any_curve
    large, small = (
        curve_of(estimator, _draws(generator, size, n, resamples), n) for n in (n1, n1**2 // size)
    )
    k1, k2 = _best_levels(large.error, small.error, _lowest_level(estimator, n1**2 // size))
    if is_hill:
        log_k1, log_n1 = math.log(k1), math.log(n1)
        return float(k1**2 / k2 * (log_k1 / (2 * log_n1 - log_k1)) ** (2 * (1 - log_k1 / log_n1)))
    index = estimator.second_order.rho.item() * estimator.bias_order()
    ratio = large.variance_ratio[k1 - 1] * (1 - 2**index) ** 2
    return float(k1**2 / k2 * np.nan_to_num(ratio, nan=1.0) ** (1 / (1 - 2 * index)))


def _lowest_level(estimator: Estimator, n2: int) -> int:
    """Past the false minima: a resample's top is mostly repeats, whose statistic is 0."""
    values = estimator.sample.values
    return max(math.isqrt(n2), 2 * int(np.count_nonzero(values == values[0])))


def _draws(generator: np.random.Generator, size: int, n: int, resamples: int) -> _Draws:
    """Batches of resamples as ascending ranks, which sort faster than the values would."""
    batch = max(1, _BATCH_VALUES // n)
    for done in range(0, resamples, batch):
        checkpoint()
        ranks = generator.integers(size, size=(min(batch, resamples - done), n), dtype=np.int32)
        ranks.sort(axis=-1)
        yield ranks


def _hill_curve(estimator: Estimator, draws: _Draws, n: int) -> _Curve:
    """Of M_2 - 2 M_1², which is the variance of the k largest logs less the square of Hill."""
    k = _compared_levels(n)
    starts = np.r_[0, k]
    total = np.zeros(k.size)
    for ranks in draws:
        logs = estimator.sample.logs.take(ranks)
        mean, mean_square = (
            running_sum(np.add.reduceat(each, starts, axis=-1)[:, :-1]) / k
            for each in (logs, logs * logs)
        )
        total += ((mean_square - mean**2 - (mean - logs[:, k]) ** 2) ** 2).sum(axis=0)
    error = np.full(n - 1, np.nan)
    error[k - 1] = total
    return _Curve(error, np.ones(n - 1))


def _any_curve(estimator: Estimator, draws: _Draws, n: int) -> _Curve:
    first = estimator.smallest_k
    k = np.arange(first, n)
    if k.size <= first:
        raise InputError("The resamples are too small for this method; choose another rule.")
    halves = k[first:] // 2 - first
    sums = np.zeros((5, n - 1))
    for ranks in draws:
        values = estimator.sample.values[ranks]
        for resample in [values] if estimator.batched else values:
            checkpoint()
            path = np.atleast_2d(estimator.on_resample(Ordered(resample)).gamma(k))
            step = path[:, halves] - path[:, first:]
            defined = ~np.isnan(step)
            step, gamma = np.where(defined, step, 0), np.where(defined, path[:, first:], 0)
            for row, terms in zip(sums, (defined, step, step**2, gamma, gamma**2), strict=True):
                row[2 * first - 1 :] += terms.sum(axis=0)
    # A level that ties make undefined in many resamples would be judged on the lucky rest.
    step, step_square, gamma, gamma_square = sums[1:] / np.where(
        sums[0] >= 0.9 * sums[0].max(), sums[0], np.nan
    )
    return _Curve(step_square, (gamma_square - gamma**2) / (step_square - step**2))


def _compared_levels(n: int) -> Ints:
    steps = np.arange(0, math.log(n - 0.5), _LEVEL_STEP)
    return np.unique(np.exp(steps).round().astype(np.int64))


def _best_levels(large: Floats, small: Floats, lowest: int) -> tuple[int, int]:
    """The best pair with 1 < k1/k2 <= n1/n2, as theory requires and noise can upset."""
    n1, n2 = large.size + 1, small.size + 1
    k1, k2 = (
        k[(k >= lowest) & (curve[k - 1] > 0)]
        for k, curve in ((_compared_levels(n1), large), (_compared_levels(n2), small))
    )
    errors = small[k2 - 1]
    windows = zip(k1, np.searchsorted(k2, k1 * n2 / n1), np.searchsorted(k2, k1), strict=True)
    pairs = [
        (int(level), int(k2[start + np.argmin(errors[start:stop])]))
        for level, start, stop in windows
        if start < stop
    ]
    if not pairs:
        raise InputError(
            "The bootstrap finds no k at which the estimate is defined in its resamples, as "
            "happens with few or heavily tied values; choose another rule."
        )
    return min(pairs, key=lambda pair: large[pair[0] - 1] * small[pair[1] - 1])
