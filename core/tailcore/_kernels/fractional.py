"""Moments of the log-excesses, of any real order: the mean of V_i^order.

V^order is singular at V = 0, so this is a multipole scheme on the distinct values.

- The line is cut into equal boxes. Between two boxes a few widths apart, V^order is a short
  Taylor series in both positions, so the upper box acts on the lower through its power moments.
- What lies nearer is left to the next round, whose boxes are a quarter as wide and inherit their
  parents' series.
- A box is done when few values are still near it, and those are summed directly; or when all of
  them together could not change its sums.

Boxes follow the values, not their ranks, so ties, gaps and clusters need no special care. Widths
are powers of two, which makes a position within a box exact.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.cancelling import checkpoint

_TOLERANCE = 1e-11
_SPLIT = 4
_NEAR_VALUES = 40
_DIRECT_LEVELS = 24  # the scheme costs about as much as so many direct sums
_BATCH = 1 << 15


def log_excess_moment(logs: Floats, k: Ints, order: float) -> Floats:
    """M_order at each level, for order >= 0; NaN where it overflows."""
    if order == 0 or not len(k):
        return np.ones(len(k))
    with np.errstate(all="ignore"):
        if len(k) <= _DIRECT_LEVELS:
            sums = np.array([np.sum((logs[:level] - logs[level]) ** order) for level in k])
        else:
            head = logs[: k[-1] + 1]
            is_new = np.concatenate([[True], head[1:] < head[:-1]])
            firsts = np.flatnonzero(is_new)
            counts = np.diff(firsts, append=len(head)).astype(np.float64)
            sums = _power_sums(-head[firsts], counts, order)[np.cumsum(is_new)[k] - 1]
    return np.where(np.isfinite(sums), sums / k, np.nan)


@dataclass(frozen=True)
class _Boxes:
    """Box j is the interval from numbers[j] widths to one more, and holds x[starts[j]:stops[j]]."""

    width: float
    numbers: Floats
    starts: Ints
    stops: Ints

    def __getitem__(self, chosen: Ints) -> "_Boxes":
        return _Boxes(self.width, self.numbers[chosen], self.starts[chosen], self.stops[chosen])

    def split(self, x: Floats) -> tuple["_Boxes", Ints, Ints]:
        """The occupied parts, with each one's parent and its place in the parent."""
        width = self.width / _SPLIT
        numbers = _SPLIT * self.numbers[:, None] + np.arange(_SPLIT)
        inner = np.searchsorted(x, numbers[:, 1:] * width)
        edges = np.column_stack([self.starts, inner, self.stops])
        parents, places = np.nonzero(edges[:, 1:] > edges[:, :-1])
        starts, stops = edges[parents, places], edges[parents, places + 1]
        return _Boxes(width, numbers[parents, places], starts, stops), parents, places

    def batches(self, x: Floats, size: int) -> Iterator[tuple[slice, Ints, Ints, Floats]]:
        """The boxes' values, `size` at a time so that they stay in the cache.

        Gives the boxes met, how many values from each, their indices, and offsets from the centres.
        """
        ends = np.cumsum(self.stops - self.starts)
        beginnings = ends - (self.stops - self.starts)
        for first in range(0, ends[-1] if len(ends) else 0, size):
            checkpoint()
            met = slice(
                np.searchsorted(ends, first, side="right"),
                np.searchsorted(beginnings, first + size),
            )
            skipped = np.maximum(first - beginnings[met], 0)
            sizes = np.minimum(ends[met], first + size) - beginnings[met] - skipped
            members = _ranges(self.starts[met] + skipped, sizes)
            offsets = x[members] / self.width - np.repeat(self.numbers[met], sizes) - 0.5
            yield met, sizes, members, offsets


def _power_sums(x: Floats, counts: Floats, order: float) -> Floats:
    """For each of the ascending x, the sum of count (x - y)^order over the y before it."""
    sums = np.zeros(len(x))
    if len(x) == 1:
        return sums
    gap, terms = _separation(order)
    totals = np.concatenate([[0.0], np.cumsum(counts)])
    width = 2.0 ** math.frexp(max((x[-1] - x[0]) / (gap - 1), abs(x[0]) / 2**50))[1]
    numbers = np.floor(x[0] / width) + np.arange(gap + 1)
    starts = np.searchsorted(x, numbers * width)
    boxes = _Boxes(width, numbers[:-1], starts[:-1], starts[1:])[np.flatnonzero(np.diff(starts))]
    # A target is a box with its series, which still lacks the values from x[pending] on.
    targets = np.arange(len(boxes.numbers))
    series, pending = np.zeros((len(targets), terms)), np.zeros_like(targets)
    at_lower_edge = (-0.5) ** np.arange(terms)
    while True:
        own = boxes[targets]
        # Past 2^49, the parts of a box would have no exact numbers; it holds few floats by then.
        few = (own.stops - pending <= _NEAR_VALUES) | (np.abs(own.numbers) > 2.0**49)
        most = (totals[own.stops] - totals[pending]) * np.power(gap * boxes.width, order)
        going = ~few & (most > _TOLERANCE * (series @ at_lower_edge))
        done, near = np.flatnonzero(~going), np.flatnonzero(few)
        _add_series(sums, x, own[done], series[done])
        _add_near(sums, x, counts, own[near], pending[near], order)
        if not going.any():
            return sums

        # Split the targets that go on, and the boxes that they still wait for.
        targets, series, pending = targets[going], series[going], pending[going]
        firsts = np.searchsorted(boxes.starts, pending)
        firsts[1:] = np.maximum(firsts[1:], targets[:-1] + 1)
        kept = _ranges(firsts, targets + 1 - firsts)
        heirs = np.full(len(boxes.numbers), -1)
        heirs[targets] = np.arange(len(targets))
        boxes, parents, places = boxes[kept].split(x)
        parents = heirs[kept[parents]]
        targets = np.flatnonzero(parents >= 0)
        parents, places = parents[targets], places[targets]
        series = (series @ _recentring(terms)).reshape(-1, terms)[_SPLIT * parents + places]
        pending = _add_far(series, x, counts, boxes, targets, pending[parents], order)


@lru_cache(maxsize=64)
def _separation(order: float) -> tuple[int, int]:
    """How many widths apart two boxes' centres must be, and the terms of their series."""
    terms = 14 + min(int(order / 2), 10)
    first_omitted = max(abs(_binomials(order, terms + 2)[terms:]))
    gap = 3
    # The second test bounds the cancellation between terms.
    while (
        first_omitted / gap**terms > _TOLERANCE * (1 - 1 / gap) ** order
        or order * math.log((gap + 1) / (gap - 1)) > 10
    ):
        gap += 1
    return gap, terms


def _binomials(order: float, count: int) -> Floats:
    steps = np.arange(count - 1)
    return np.concatenate([[1.0], np.cumprod((order - steps) / (steps + 1))])


@lru_cache(maxsize=16)
def _translations(order: float, gap: int, terms: int) -> Floats:
    """[d, p, q] is the coefficient of y^p x^q in (1 + (x - y)/(gap + d))^order."""
    p, q = np.indices((terms, terms))
    choices = np.array([[math.comb(i + j, i) for j in range(terms)] for i in range(terms)])
    series = np.where(p + q < terms, _binomials(order, 2 * terms)[p + q] * choices * (-1) ** p, 0)
    distances = np.arange(gap, _SPLIT * gap, dtype=np.float64)
    translations: Floats = series / distances[:, None, None] ** (p + q)
    return translations


@lru_cache(maxsize=16)
def _recentring(terms: int) -> Floats:
    """The matrix that takes a box's series to those of its parts, side by side."""
    centres = (np.arange(_SPLIT) + 0.5) / _SPLIT - 0.5
    return np.array(
        [
            [math.comb(p, q) * c ** (p - q) / _SPLIT**q for c in centres for q in range(terms)]
            for p in range(terms)
        ]
    )


def _add_far(
    series: Floats,
    x: Floats,
    counts: Floats,
    boxes: _Boxes,
    targets: Ints,
    pending: Ints,
    order: float,
) -> Ints:
    """Add to the targets' series the pending boxes that are far enough; return what is left."""
    gap, terms = _separation(order)
    # The extra row stands for an empty box.
    moments = np.zeros((len(boxes.numbers) + 1, terms))
    for met, sizes, members, offsets in boxes.batches(x, _BATCH):
        power, firsts = counts[members], np.cumsum(sizes) - sizes
        for degree in range(terms):
            moments[met, degree] += np.add.reduceat(power, firsts)
            power *= offsets

    distances = np.arange(gap, _SPLIT * gap)
    scales = (distances * boxes.width) ** order
    translations = (_translations(order, gap, terms) * scales[:, None, None]).reshape(-1, terms)
    numbers = boxes.numbers[targets]
    step = 1 + 2 * _BATCH // len(translations)
    for first in range(0, len(targets), step):
        some = slice(first, first + step)
        wanted = numbers[some] - distances[:, None]
        found = np.searchsorted(boxes.numbers, wanted)
        found[(boxes.numbers[found] != wanted) | (boxes.starts[found] < pending[some])] = -1
        series[some] += moments.take(found.T, axis=0).reshape(-1, len(translations)) @ translations
    nearest = np.searchsorted(boxes.numbers, numbers - gap, side="right")
    return np.maximum(boxes.starts[nearest], pending)


def _add_series(sums: Floats, x: Floats, boxes: _Boxes, series: Floats) -> None:
    """Evaluate each box's series at its values, by Horner's rule, and add the result."""
    for met, sizes, members, offsets in boxes.batches(x, _BATCH):
        values = np.zeros(len(members))
        for coefficients in series[met].T[::-1]:
            values *= offsets
            values += np.repeat(coefficients, sizes)
        sums[members] += values


def _ranges(starts: Ints, lengths: Ints) -> Ints:
    """Several runs of consecutive integers, end to end."""
    ends = np.cumsum(lengths)
    joined: Ints = np.arange(ends[-1]) + np.repeat(starts + lengths - ends, lengths)
    return joined


def _add_near(
    sums: Floats, x: Floats, counts: Floats, boxes: _Boxes, pending: Ints, order: float
) -> None:
    """Add the terms of the pending values directly, for boxes that have few of them left."""
    for met, sizes, members, _ in boxes.batches(x, _BATCH // _NEAR_VALUES):
        # Each value counts itself, which adds 0 and leaves no range empty.
        starts = np.repeat(pending[met], sizes)
        lengths = members + 1 - starts
        sources = _ranges(starts, lengths)
        powers = counts[sources] * (np.repeat(x[members], lengths) - x[sources]) ** order
        sums[members] += np.add.reduceat(powers, np.cumsum(lengths) - lengths)
