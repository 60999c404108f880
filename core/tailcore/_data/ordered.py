"""Values in descending order, and the sums that every estimator is built from."""

from collections.abc import Callable, Hashable
from functools import cached_property
from math import comb
from typing import Any, TypeVar, cast

import numpy as np

from tailcore._base.arrays import (
    Bools,
    Floats,
    Ints,
    at_levels,
    at_previous,
    blocks,
    in_blocks,
    levels_of,
    running_sum,
)
from tailcore._data.truncation import count_at_risk

T = TypeVar("T")


class Ordered:
    """One sample of shape (n,), or a batch (runs, n) whose runs all have m positive values.

    Every sum is accumulated from the log-spacings, in terms that are never negative, so nothing
    cancels on data such as 1e9 plus small excesses. Arrays by level start at k = 1.
    """

    def __init__(
        self, descending: Floats, censored: Bools | None = None, thresholds: Floats | None = None
    ) -> None:
        self.values = descending
        # Those at which values were truncated, ascending, if any lies above the smallest value.
        self.thresholds = thresholds
        if thresholds is not None and censored is None:
            censored = np.zeros(descending.size, np.bool_)
        # In the same order; among ties the censored rank higher. None if the sample is complete,
        # so that what needs Kaplan and Meier's chances has one thing to ask.
        self.censored = censored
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
    def at_risk(self) -> Ints:
        """At each value, how many are at least as large and could have been seen there."""
        if self.thresholds is None:
            return np.arange(1, self.n + 1)
        return count_at_risk(self.values, self.thresholds)

    @cached_property
    def survival(self) -> Floats:
        """Kaplan-Meier's chance of being among the j largest, for j = 0..n: j/n if uncensored."""
        if self.censored is None:
            return np.arange(self.n + 1) / self.n
        kept = np.where(self.censored, 1, 1 - 1 / self.at_risk)
        return np.append(np.cumprod(kept[::-1])[::-1], 1)

    @cached_property
    def greenwood(self) -> Floats:
        """The variance of ln(survival), by Greenwood's formula: 1/j - 1/n if uncensored."""
        at_risk = self.at_risk[1:].astype(np.float64)
        terms = np.append(np.inf, 1 / (at_risk * (at_risk - 1)))
        if self.censored is not None:
            terms[self.censored] = 0
        variance: Floats = np.append(np.cumsum(terms[::-1])[::-1], 0)
        if self.thresholds is not None:
            variance[1:-1] = np.maximum(variance[1:-1], self._of_counts(terms) - 1 / self.n)
        return variance

    @cached_property
    def _seen_once_in(self) -> Floats:
        """For each threshold, how many values one above it stands for: 1 over its survival."""
        assert self.thresholds is not None
        reached = self.n - np.searchsorted(self.values[::-1], self.thresholds)
        return 1 / self.survival[reached]

    @cached_property
    def whole_count(self) -> float:
        """The values that there would be if none had been truncated, by Horvitz and Thompson."""
        if self.thresholds is None:
            return self.n
        return self.n - self.thresholds.size + float(self._seen_once_in.sum())

    def _of_counts(self, terms: Floats) -> Floats:
        """Of a truncated sample: the variance of ln(whole count × survival), for k = 1..n - 1.

        Figures per year rest on that product. Its count is the less sure, the more of it is made
        up from the claims that are at risk at low amounts. `terms` are Greenwood's.
        """
        higher = np.arange(1, self.n + 1) - self.at_risk
        weights = self._seen_once_in[::-1]
        made_up, squares = (np.append(0, np.cumsum(each))[higher] for each in (weights, weights**2))
        from_chances = np.cumsum(np.where(higher > 0, made_up**2 * terms, 0))
        survival, at_risk = self.survival[1:], self.at_risk
        variance = at_risk + survival**2 * (squares + from_chances)
        relative: Floats = variance / (at_risk + survival * made_up) ** 2
        return relative[:-1]

    @cached_property
    def as_if_complete(self) -> "Ordered":
        """As many values, at even steps of the estimated chances, for what needs a plain sample."""
        if self.thresholds is None:
            return self
        middles = (self.survival[1:] + self.survival[:-1]) / 2
        return Ordered(np.interp((np.arange(self.n) + 0.5) / self.n, middles, self.values))

    def unseen_logs(self, k: Ints) -> Floats:
        """At each level, the sum of ln(threshold / value) over the thresholds above that value."""
        if self.thresholds is None:
            return np.zeros(k.size)
        higher = k + 1 - self.at_risk[k]
        sums = np.append(0, np.cumsum(np.log(self.thresholds[::-1])))[higher]
        unseen: Floats = sums - higher * np.log(self.values[k])
        return unseen

    def rate(self, k: Ints) -> Floats:
        """The chance of exceeding the threshold at each level."""
        return k / self.n if self.censored is None else self.survival[k]

    def rate_noise(self, k: Ints) -> Floats:
        """k times the variance of ln(rate), with the number of values taken as Poisson."""
        return np.ones(1) if self.censored is None else k * (self.greenwood[k] + 1 / self.n)

    def uncensored(self, k: Ints) -> Ints:
        """How many of the k largest values are."""
        censored = self.censored
        if censored is None:
            return k
        counts: Ints = self.remember("uncensored", lambda: np.cumsum(~censored))
        return counts[k - 1]

    @cached_property
    def spacings(self) -> Floats:
        """ln(x_i / x_{i+1}) for i = 1..m - 1."""
        return in_blocks(self.m - 1, self._spacings_at)

    def _spacings_at(self, part: slice) -> Floats:
        """Hill alone reads the spacings once, and need not keep them."""
        if "spacings" in vars(self):
            return self.spacings[..., part]
        upper, lower = self.values[..., part], self.values[..., 1:][..., part]
        if np.isinf(upper[..., 0] / lower[..., -1]).any():
            return np.log(upper) - np.log(lower)
        steps = upper - lower
        steps /= lower
        if part.start == 0 or steps.max() > 1e-4:
            return np.log1p(steps, out=steps)
        # Deep in a large sample the steps are tiny: the series is as exact, in a third of the time.
        series = steps * -0.25
        for coefficient in (1 / 3, -0.5, 1.0):
            series += coefficient
            series *= steps
        return series

    @cached_property
    def logs(self) -> Floats:
        """ln(x_i / x_1) for i = 1..m."""
        logs = np.zeros((*self.values.shape[:-1], self.m))
        np.negative(self.spacings, out=logs[..., 1:])
        return running_sum(logs)

    def sums(self, terms: Callable[[slice], Floats]) -> Floats:
        """For every k, the sum over i <= k of terms that are given a block at a time."""
        return running_sum(in_blocks(self.m - 1, terms))

    def power_sums(self, order: int) -> Floats:
        """The sum of V_i^order over i <= k, for every k."""
        return self.remember(("power sums", order), lambda: self.sums(self._growth(order)))

    def _growth(self, order: int) -> Callable[[slice], Floats]:
        """From k - 1 to k every log-excess grows by the k-th spacing: expand the power."""
        # Several orders read the spacings, as does every batch, so those keep them.
        kept = self.spacings if order > 1 or self.values.ndim > 1 else None

        def growth(part: slice) -> Floats:
            spacings = self._spacings_at(part) if kept is None else kept[..., part]
            terms = levels_of(part) * spacings
            for lower in range(1, order):
                terms += comb(order, lower) * at_previous(self.power_sums(lower), part)
                terms *= spacings
            return terms

        return growth

    def moment(self, order: int, k: Ints) -> Floats:
        """M_order(k), the mean of the log-excesses to that power."""
        return at_levels(self.power_sums(order), k) / k.astype(np.float64)

    def late_moment(self, order: int, k: Ints) -> Floats:
        """`moment` for a few high levels, without a running sum through all those before."""
        growth, skipped = self._growth(order), int(k[0]) - 1
        sums = running_sum(growth(slice(skipped, int(k[-1]))))
        sums += sum(growth(part).sum(axis=-1, keepdims=True) for part in blocks(skipped))
        return at_levels(sums, k - skipped) / k

    def decay(self, rho: Floats) -> Floats:
        """(m/k)^ρ for every k: how Hill's bias grows with k."""
        return self.remember_last("decay", rho.tobytes(), lambda: self._decay(rho))

    def _decay(self, rho: Floats) -> Floats:
        """Compute (m/k)^ρ with half as many calls of exp."""

        def power(levels: Floats) -> Floats:
            exponent: Floats = np.log(levels / self.m) * -rho
            return np.exp(exponent, out=exponent)

        decay = np.empty((*rho.shape[:-1], self.m - 1))
        for part in blocks(self.m - 1):
            if part.start == 0:
                decay[..., part] = power(levels_of(part))
                continue
            # Each even level is a constant times its half, which is already known.
            block = decay[..., part]
            block[..., ::2] = power(levels_of(part)[::2])
            block[..., 1::2] = decay[..., part.start // 2 : part.stop // 2] * 2**-rho
        return decay

    def above(self, rank: int) -> "Ordered":
        """The values less the one with `rank` values before it."""
        origin = self.values[..., rank : rank + 1]
        return self.remember_last(
            "above", rank, lambda: Ordered(self.values - origin, self.censored)
        )
