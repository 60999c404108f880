"""Moments of the log-excesses, of any real order: the mean of V_i^order.

V^order is singular at V = 0, so this is a multipole scheme on the distinct values.

- The line is cut into equal boxes. Between two boxes a few widths apart, V^order is a short
  Taylor series in both positions, so the upper box acts on the lower through its power moments.
- What lies nearer is left to the next round, whose boxes are a quarter as wide.
- A threshold is done when few values are still near it, and those are summed directly; or when
  all of them together could not change its sum.

Boxes follow the values, not their ranks, so ties, gaps and clusters need no special care. Widths
are powers of two, which makes a position within a box exact.
"""

import math
from functools import lru_cache

import numpy as np

from tailcore._arrays import Floats, Ints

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


def _power_sums(x: Floats, counts: Floats, order: float) -> Floats:
    """For each of the ascending x, the sum of count (x - y)^order over the y before it."""
    sums = np.zeros(len(x))
    gap, terms = _separation(order)
    totals = np.concatenate([[0.0], np.cumsum(counts)])
    # The sum at targets[j] still lacks the values pending[j] to targets[j] - 1.
    targets, pending = np.arange(len(x)), np.zeros(len(x), dtype=np.int64)
    width = 2.0 ** math.frexp((x[-1] - x[0]) / (gap - 1))[1]
    while True:
        few = targets - pending <= _NEAR_VALUES
        _add_near(sums, x, counts, targets[few], pending[few], order)
        targets, pending = targets[~few], pending[~few]
        most = (totals[targets] - totals[pending]) * np.power(gap * width, order)
        matters = most > _TOLERANCE * sums[targets]
        targets, pending = targets[matters], pending[matters]
        if not len(targets):
            return sums
        width /= _SPLIT
        far, pending = _far(x, counts, targets, pending, width, order, gap, terms)
        sums[targets] += far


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


def _boxes(x: Floats, width: float) -> tuple[Floats, Ints, Floats]:
    """The occupied boxes' numbers, where each begins in x, and each x's offset from its centre."""
    scaled = x / width
    numbers = np.floor(scaled)
    starts = np.flatnonzero(np.concatenate([[True], numbers[1:] != numbers[:-1]]))
    return numbers[starts], starts, scaled - numbers - 0.5


def _far(
    x: Floats,
    counts: Floats,
    targets: Ints,
    pending: Ints,
    width: float,
    order: float,
    gap: int,
    terms: int,
) -> tuple[Floats, Ints]:
    """What the pending values at least `gap` boxes away add, and the first value nearer."""
    boxes, starts, offsets = _boxes(x[targets], width)
    sizes = np.diff(starts, append=len(targets))
    begins = pending[starts]
    ends = np.maximum(np.searchsorted(x, (boxes - gap + 1) * width), begins)
    nearer = np.repeat(ends, sizes)

    # The union of the ranges begins..ends, which both ascend.
    fresh = np.maximum(begins, np.concatenate([[0], ends[:-1]]))
    sources = _ranges(fresh, ends - fresh)
    if not len(sources):
        return np.zeros(len(targets)), nearer
    source_boxes, source_starts, source_offsets = _boxes(x[sources], width)
    moments = np.zeros((len(source_boxes) + 1, terms))
    power = counts[sources]
    for degree in range(terms):
        moments[:-1, degree] = np.add.reduceat(power, source_starts)
        power *= source_offsets

    distances = np.arange(gap, _SPLIT * gap)
    scales = (distances * width) ** order
    translations = (_translations(order, gap, terms) * scales[:, None, None]).reshape(-1, terms)
    series = np.empty((terms, len(boxes)))
    step = 1 + _BATCH // len(translations)
    for first in range(0, len(boxes), step):
        some = slice(first, first + step)
        wanted = boxes[some, None] - distances
        found = np.minimum(np.searchsorted(source_boxes, wanted), len(source_boxes) - 1)
        counted = sources[source_starts[found]] < begins[some, None]
        found[(source_boxes[found] != wanted) | counted] = len(source_boxes)
        series[:, some] = (moments[found].reshape(len(found), -1) @ translations).T

    far = np.repeat(series[-1], sizes)
    for coefficients in series[-2::-1]:
        far *= offsets
        far += np.repeat(coefficients, sizes)
    return far, nearer


def _ranges(starts: Ints, lengths: Ints) -> Ints:
    """Several runs of consecutive integers, end to end."""
    ends = np.cumsum(lengths)
    return np.arange(ends[-1]) + np.repeat(starts + lengths - ends, lengths)


def _add_near(
    sums: Floats, x: Floats, counts: Floats, targets: Ints, pending: Ints, order: float
) -> None:
    unfinished = pending < targets
    targets, pending = targets[unfinished], pending[unfinished]
    step = _BATCH // _NEAR_VALUES
    for first in range(0, len(targets), step):
        some, starts = targets[first : first + step], pending[first : first + step]
        lengths = some - starts
        sources = _ranges(starts, lengths)
        powers = counts[sources] * (np.repeat(x[some], lengths) - x[sources]) ** order
        sums[some] += np.add.reduceat(powers, np.cumsum(lengths) - lengths)
