"""The GEV likelihood, in the form that leaves only one parameter to search for.

x is GEV exactly if y = ln(1 + bend × x) / bend is Gumbel, and then γ = bend × y's scale. Given
the bend, the likelihood is concave in 1/scale, and the location has a closed form.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.cancelling import checkpoint
from tailcore._base.errors import InputError
from tailcore._base.messages import Message
from tailcore._tails.frequency_curves import box_cox

# The bends, as positions between those that put an endpoint on the largest and the smallest value.
_POSITIONS = np.linspace(-14, 14, 113)
_HEAVIEST = 3.0


class Standardised(NamedTuple):
    """The distinct values, less `centre` and over `spread`, with how often each occurs."""

    values: Floats
    counts: Ints
    centre: float
    spread: float

    @classmethod
    def of(cls, values: Floats) -> Self:
        distinct, counts = np.unique(values, return_counts=True)
        # The median of the distinct values has values on both sides, whatever the ties.
        centre = float(np.median(distinct))
        spread = float(np.median(np.abs(distinct - centre)))
        return cls((distinct - centre) / spread, counts, centre, spread)

    @property
    def n(self) -> int:
        return int(self.counts.sum())

    def bend_at(self, position: Floats) -> Floats:
        """The bend at each position. As the position runs over all numbers, the bend runs over all
        that the data allows: from an upper endpoint at the largest value to a lower one at the
        smallest.
        """
        least, most = float(self.values[0]), float(self.values[-1])
        return np.expm1(position) / (most - least * np.exp(position))


class Slices:
    """The likelihood at several fixed bends, where the data is a Gumbel sample y.

    Arrays have a row for each bend. y is kept as its `least` value and the rest `above` that, so
    that no exponential overflows.
    """

    def __init__(self, data: Standardised, bends: Floats) -> None:
        self.n, self.counts = data.n, data.counts.astype(np.float64)
        self.bends = bends[:, None]
        safe = np.where(self.bends == 0, 1e-30, self.bends)
        y = np.log1p(safe * data.values) / safe
        self.least = y[:, :1]
        self.above = y - self.least
        self.mean = (self.above @ self.counts / self.n)[:, None]
        self.log_jacobian = -self.n * self.bends * (self.mean + self.least)

    def log_sum(self, scales: Floats) -> Floats:
        """ln Σ exp(-(y - least) / scale)."""
        checkpoint()
        columns = [np.exp(self.above / -each[:, None]) @ self.counts for each in scales.T]
        logs: Floats = np.log(np.column_stack(columns))
        return logs

    def log_likelihood(self, scales: Floats, log_sum: Floats | None = None) -> Floats:
        """The log-likelihood at the best location, less a constant."""
        log_sum = self.log_sum(scales) if log_sum is None else log_sum
        return self.log_jacobian - self.n * (np.log(scales) + self.mean / scales + log_sum)

    def best_scales(self) -> Floats:
        """The scale that maximizes the likelihood at each bend, by Newton's method. γ is kept above
        -1, below which the likelihood has no bound.
        """
        scales = self.mean / 2
        for _ in range(50):
            checkpoint()
            weights = np.exp(self.above / -scales) * self.counts
            weights /= weights.sum(axis=1, keepdims=True)
            mean = (weights * self.above).sum(axis=1, keepdims=True)
            variance = (weights * (self.above - mean) ** 2).sum(axis=1, keepdims=True)
            step = (scales - self.mean + mean) / (1 + variance / scales**2)
            scales = np.clip(scales - step, scales / 4, self.mean)
            if (np.abs(step) < 1e-11 * scales).all():
                break
        return np.minimum(scales, self.largest_scales)

    @property
    def largest_scales(self) -> Floats:
        return np.where(self.bends < 0, -1 / np.minimum(self.bends, -1e-300), np.inf)

    def locations(self, scales: Floats, log_sum: Floats) -> Floats:
        """The location that maximizes the likelihood at each scale, which has a closed form."""
        return self.least + scales * (math.log(self.n) - log_sum)


class Gev(NamedTuple):
    """One or many, as Gumbel's location and scale under a bend."""

    bend: Floats
    location: Floats
    scale: Floats

    def level(self, variate: Floats | float) -> Floats:
        return box_cox(self.bend, self.location + self.scale * variate)


def profile(data: Standardised, positions: Floats) -> tuple[Floats, Floats]:
    """The highest log-likelihood at each position of the bend, and the γ there."""
    slices = Slices(data, data.bend_at(positions))
    scales = slices.best_scales()
    return slices.log_likelihood(scales)[:, 0], (slices.bends * scales)[:, 0]


def best_position(data: Standardised) -> float:
    """The highest local maximum: the likelihood grows without limit as γ does."""
    heights, gammas = profile(data, _POSITIONS)
    tops = np.append(heights[:-1] >= heights[1:], False) & (gammas < _HEAVIEST)
    tops[1:] &= heights[1:] >= heights[:-1]
    if tops[1:].any():
        tops[0] = False
    if not tops.any():
        raise InputError(
            Message(
                "The GEV likelihood has no maximum on these values, as when the smallest are tied; "
                "use {method[gev_lmoments]}."
            )
        )
    position, width = _POSITIONS[np.where(tops, heights, -np.inf).argmax()], 0.25
    for _ in range(8):
        grid = np.maximum(position + width * np.linspace(-1, 1, 13), _POSITIONS[0])
        position, width = grid[profile(data, grid)[0].argmax()], width / 6
    return float(position)


def positions_above(data: Standardised, best: float, floor: float) -> Floats:
    """The ends of the stretch around the best position in which the likelihood tops the floor."""
    inside = profile(data, _POSITIONS)[0] >= floor
    below, above = (
        _POSITIONS[~inside & (best > _POSITIONS)],
        _POSITIONS[~inside & (best < _POSITIONS)],
    )
    outer = np.array([below.max(initial=_POSITIONS[0]), above.min(initial=_POSITIONS[-1])])
    return bisect_boundary(lambda at: profile(data, at)[0] >= floor, np.full(2, best), outer)


def bisect_boundary(holds: Callable[[Floats], Bools], inner: Floats, outer: Floats) -> Floats:
    """By bisection, the last point from `inner` towards `outer` at which it holds."""
    for _ in range(22):
        middle = (inner + outer) / 2
        within = holds(middle)
        inner, outer = np.where(within, middle, inner), np.where(within, outer, middle)
    return inner


def is_cut_short(ends: Floats) -> bool:
    """Whether the likelihood stays high however heavy the tail."""
    return bool(ends[1] > _POSITIONS[-1] - 1e-3)
