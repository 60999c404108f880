"""Values in descending order, and the sums that every estimator is built from."""

from collections.abc import Callable, Hashable
from functools import cached_property
from math import comb
from typing import Any, TypeVar, cast

import numpy as np

from tailcore._arrays import Floats, Ints, at_levels, running_sum

T = TypeVar("T")


class Ordered:
    """One sample of shape (n,), or a batch (runs, n) whose runs all have m positive values.

    Every sum is accumulated from the log-spacings, in terms that are never negative, so nothing
    cancels on data such as 1e9 plus small excesses. Arrays by level start at k = 1.
    """

    def __init__(self, descending: Floats) -> None:
        self.values = descending
        self.n: int = descending.shape[-1]
        first_run = descending[(0,) * (descending.ndim - 1)]
        self.m: int = self.n - int(np.searchsorted(first_run[::-1], 0.0, side="right"))
        self._remembered: dict[Hashable, Any] = {}

    def remember(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Compute something about this sample once."""
        if key not in self._remembered:
            self._remembered[key] = compute()
        return cast(T, self._remembered[key])

    def remember_last(self, kind: str, key: Hashable, compute: Callable[[], T]) -> T:
        """As `remember`, for large arrays: only the latest of each kind is kept."""
        kept = self._remembered.get(kind)
        if kept is None or kept[0] != key:
            kept = self._remembered[kind] = (key, compute())
        return cast(T, kept[1])

    @cached_property
    def levels(self) -> Floats:
        """1, 2, ..., m - 1."""
        return np.arange(1, self.m, dtype=np.float64)

    @cached_property
    def spacings(self) -> Floats:
        """ln(x_i / x_{i+1}) for i = 1..m - 1."""
        upper, lower = self.values[..., : self.m - 1], self.values[..., 1 : self.m]
        if np.isinf(upper[..., 0] / lower[..., -1]).any():
            return np.log(upper) - np.log(lower)
        steps = upper - lower
        steps /= lower
        return np.log1p(steps, out=steps)

    @cached_property
    def logs(self) -> Floats:
        """ln(x_i / x_1) for i = 1..m."""
        logs = np.zeros((*self.values.shape[:-1], self.m))
        np.cumsum(self.spacings, axis=-1, out=logs[..., 1:])
        return np.negative(logs, out=logs)

    def power_sums(self, order: int) -> Floats:
        """The sum of V_i^order over i <= k, for every k."""
        return self.remember(("power sums", order), lambda: self._power_sums(order))

    def _power_sums(self, order: int) -> Floats:
        # From k - 1 to k every log-excess grows by the k-th spacing: expand (V + spacing)^order.
        growth = self.levels * self.spacings
        for lower in range(1, order):
            growth[..., 1:] += comb(order, lower) * self.power_sums(lower)[..., :-1]
            growth *= self.spacings
        return running_sum(growth)

    def moment(self, order: int, k: Ints) -> Floats:
        """M_order(k), the mean of the log-excesses to that power."""
        return at_levels(self.power_sums(order), k) / at_levels(self.levels, k)

    def decay(self, rho: Floats) -> Floats:
        """(m/k)^ρ for every k: how Hill's bias grows with k."""

        def compute() -> Floats:
            exponent: Floats = np.log(self.levels / self.m) * -rho
            return np.exp(exponent, out=exponent)

        return self.remember_last("decay", rho.tobytes(), compute)

    def above(self, rank: int) -> "Ordered":
        """The values less the one with `rank` values before it."""
        origin = self.values[..., rank : rank + 1]
        return self.remember_last("above", rank, lambda: Ordered(self.values - origin))
