"""Runs with different counts of positive values, estimated as one batch.

Each run is padded with NaN, so its path ends by itself at its own last level. Only ρ and β, and
the bias that they describe, need the count of each run.
"""

from functools import cached_property

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.options import Settings
from tailcore._data.ordered import Ordered
from tailcore._estimators.second_order import (
    SecondOrderFit,
    beta_from_sums,
    fit_for,
    k1_for,
    shapes_at,
    steadier_tau,
    window_for,
)


class Pool(Ordered):
    """`counts` has the m of each run, and `m` is the largest."""

    def __init__(self, descending: Floats, counts: Ints) -> None:
        values = descending[:, : counts.max()].copy()
        ragged = values[:, counts.min() :]
        ragged[ragged <= 0] = np.nan
        super().__init__(values)
        self.n, self.m, self.counts = descending.shape[-1], values.shape[-1], counts[:, None]
        steps = values[:, :-1] - values[:, 1:]
        steps /= values[:, 1:]
        self.spacings = np.log1p(steps, out=steps)

    def _decay(self, rho: Floats) -> Floats:
        exponent: Floats = np.log(self.counts) - np.log(np.arange(1, self.m))
        exponent *= rho
        return np.exp(exponent, out=exponent)


@fit_for.register(Pool)
class _PooledFit(SecondOrderFit):
    """The same estimates as each run gives alone, from that run's own levels."""

    _sample: Pool

    def __init__(self, sample: Pool, settings: Settings) -> None:
        super().__init__(sample, settings)
        self._counts = sample.counts.ravel().tolist()

    @cached_property
    def _k1(self) -> Ints:
        levels = {m: k1_for(m, self._settings["k1"]) for m in set(self._counts)}
        return np.array([[levels[m]] for m in self._counts])

    def _shapes_at(self, k: Ints) -> tuple[Floats, Floats]:
        """At a row of levels for each run."""
        first, third = shapes_at(self._sample, np.arange(k.min(), k.max() + 1))
        return np.take_along_axis(first, k - k.min(), 1), np.take_along_axis(third, k - k.min(), 1)

    def _shapes_at_k1(self) -> tuple[Floats, Floats]:
        return self._shapes_at(self._k1)

    def _steadier_tau(self) -> Floats:
        windows = [window_for(m) for m in self._counts]
        starts, sizes = np.array([(each.start, len(each)) for each in windows]).T
        shapes = self._shapes_at(
            starts[:, None] + np.minimum(range(sizes.max()), sizes[:, None] - 1)
        )
        tau = np.empty((len(windows), 1))
        for size in np.unique(sizes):
            first, third = (shape[sizes == size, :size] for shape in shapes)
            tau[sizes == size] = steadier_tau(first, third, self._form)
        return tau

    def _estimated_beta(self) -> Floats:
        sample, k = self._sample, self._k1
        levels = np.arange(1.0, k.max() + 1)
        weights = sample.decay(self.rho)[:, : levels.size].copy()
        weighted = levels * sample.spacings[:, : levels.size]
        weighted *= weights
        for terms in (weights, weighted):
            terms[:, k.min() :][levels[k.min() :] > k] = 0
        sums = (weights.sum(1), weighted.sum(1), np.einsum("rk,rk->r", weighted, weights))
        total, first, second = (each[:, None] for each in sums)
        plain = np.take_along_axis(sample.power_sums(1), k - 1, 1)
        return beta_from_sums(total / k, plain, first, second)
