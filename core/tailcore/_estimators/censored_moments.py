"""The moment estimator for censored values.

Dividing by the uncensored share is right only for censoring at random. A limit instead caps the
share s of the log-excesses, so their first two moments are matched to those of a generalized
Pareto law capped at the same share. At s = 0 that is the usual estimator.
"""

from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.messages import Caution, Remedy
from tailcore._data.ordered import Ordered

# Censoring at random leaves so long a run at the top once in 400 samples, at a share of 30%.
_RUN_OF_A_LIMIT = 5
_SHAPES = (-30.0, 10.1)


def capped_run(sample: Ordered) -> int:
    """How many of the largest values are censored by a limit."""
    assert sample.censored is not None
    run = int(np.argmin(sample.censored))
    tied = run > 1 and sample.values[0] == sample.values[1]
    return run if tied or run >= _RUN_OF_A_LIMIT else 0


class CensoredMoments(NamedTuple):
    """By level. `shape` and `scale` are those of the log-excesses as observed."""

    hill: Floats
    shape: Floats
    scale: Floats
    capped: Floats
    uncensored: Floats  # the share of the rest

    @property
    def gamma(self) -> Floats:
        return (self.hill + self.shape) / self.uncensored

    def noise(self, gamma: Floats, of_shape: Floats) -> tuple[Floats, Floats, Floats]:
        """k times the variances of γ and ln(scale), and their covariance.

        `of_shape` is the shape's without a limit. The factor for a limit is exact at γ >= 0.
        """
        s, share = self.capped, self.uncensored
        depth = -np.log(np.where(s > 0, s, 1))
        first = 1 - s - s * depth
        second, mean_depth = 2 * first - s * depth**2, first / (1 - s)
        squares = 5 - s * (2 * depth**2 + 6 * depth + 4) - s**2
        slope = 1.5 * second / first - 2 * mean_depth
        of_shape = of_shape * (squares / first**2 - 4 / (1 - s)) / slope**2
        of_hill, heavy = 1 / (share * (1 - s)), np.maximum(gamma, 0)
        lean = mean_depth / (1 - np.minimum(gamma * share, 0))
        return (
            (gamma**2 * (1 - share) + heavy**2 * share) * of_hill + of_shape / share**2,
            of_hill + lean**2 * of_shape,
            heavy * of_hill - lean * of_shape / share,
        )


def censored_moments(sample: Ordered, k: Ints) -> CensoredMoments:
    """Match the first two moments of the log-excesses at each level, allowing for a limit."""
    run = capped_run(sample)
    cap = sample.values[max(run - 1, 0)]
    level = sample.remember("levelled", lambda: Ordered(np.minimum(sample.values, cap)))
    first = level.moment(1, k)
    ratio = level.moment(2, k) / first**2
    # Equal log-excesses leave only rounding error here.
    ratio[(ratio - 1 < 1e-12) | (sample.uncensored(k) < 2)] = np.nan
    s = run / k
    shape = _capped_shape(ratio, s) if run else 0.5 - 0.5 / (ratio - 1)
    scale = first / _integral(1 - shape, s)
    return CensoredMoments(first / (1 - s), shape, scale, s, sample.uncensored(k) / (k - run))


def _integral(power: Floats, s: Floats) -> Floats:
    """The integral of p^(power - 1) from s to 1."""
    return -np.expm1(power * np.log(s)) / power


def _capped_shape(ratio: Floats, s: Floats) -> Floats:
    """The shape whose capped moments have that ratio, by bisection, since the ratio rises with the
    shape.
    """
    shape, step = np.full(ratio.size, sum(_SHAPES) / 2), (_SHAPES[1] - _SHAPES[0]) / 4
    for _ in range(36):
        first = _integral(1 - shape, s)
        second = 2 * (_integral(1 - 2 * shape, s) - first) / shape
        shape += np.where(second < ratio * first**2, step, -step)
        step /= 2
    return np.where((shape > _SHAPES[0] + 0.01) & (shape < _SHAPES[1] - 0.01), shape, np.nan)


def uneven_censoring(sample: Ordered, k: int) -> Caution | None:
    """Whether the censored lean to either end of the tail, by their sum of ranks."""
    assert sample.censored is not None
    flags = sample.censored[capped_run(sample) : k]
    size, count = flags.size, int(flags.sum())
    departure = np.flatnonzero(flags).sum() - count * (size - 1) / 2
    if departure**2 <= 2.5**2 * count * (size - count) * (size + 1) / 12:
        return None
    return Caution(
        "uneven_censoring",
        "The censored values gather among the {end} of the tail, and the moment estimator takes "
        "them to fall at random, so its γ is too {effect}. Use the {method[gpd]} method.",
        Remedy("Use the generalized Pareto fit", "method", "gpd"),
        end="largest" if departure < 0 else "smallest",
        effect="low" if departure < 0 else "high",
    )
