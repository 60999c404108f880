"""The weighted Hill estimator: the mean of exp(-c psi(z)) V_i, at any set of levels.

The weight is smooth in ln i, in ln k and in c, however c itself jumps from one k to the next.
One sweep goes down the sample in short segments.

- The values already passed are kept as a few panels. A panel stands for all its values by masses
  at Chebyshev nodes in ln i, and neighbours merge as they fall behind: O(log k) nodes in all.
- Levels of a segment that have similar c share a table of the panels' sum: Chebyshev in ln k,
  Taylor in c. Any other level sums over the nodes itself.
- The segment's own values enter through cumulative sums, one for each node.

The larger |c| is, the narrower panels must be, so levels are swept in classes of |c| and a few
wild ones do not slow the rest. A class with little work in it is summed directly.
"""

import math
from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.cancelling import checkpoint
from tailcore._kernels import chebyshev
from tailcore._kernels.weights import LARGEST_EXPONENT, NEGLIGIBLE, psi, strength

# _NODES nodes give 1e-11 on a panel that is at most _WIDTH + z wide, z being its distance, if the
# weight's exponent changes by at most _SWING across it.
_NODES = 16
_WIDTH = 1.5
_SWING = 2.0
_SHORTEST_SEGMENT = 48
_LONGEST_SEGMENT = 8192
_TABLE_SPAN = 4.0  # of c
_TABLE_LEVELS = 64  # fewer do not repay a table
# What a sweep costs for each value and each segment, in terms of a direct sum.
_VALUE_COST = 6
_SEGMENT_COST = 8000


def weighted_hill(logs: Floats, k: Ints, rho: float, beta: float | Floats) -> Floats:
    """The estimate at each level; NaN where β is NaN or the weights overflow."""
    sums = np.full(len(k), np.nan)
    with np.errstate(all="ignore"):
        c = strength(k, rho, beta, len(logs))
        size = np.where((c > -LARGEST_EXPONENT) & np.isfinite(c + rho), np.abs(c), np.nan)
        plain = np.flatnonzero(size <= NEGLIGIBLE)
        if len(plain):
            sums[plain] = _unweighted(logs, k[plain])
        floor, ceiling = NEGLIGIBLE, 3.0
        while (size > floor).any():
            chosen = np.flatnonzero((size > floor) & (size <= ceiling))
            if len(chosen):
                sums[chosen] = _weighted(logs, k[chosen], -rho, c[chosen])
            floor, ceiling = ceiling, 8 * ceiling
    sums[np.isinf(sums)] = np.nan
    means: Floats = sums / k
    return means


def _unweighted(logs: Floats, k: Ints) -> Floats:
    last = k[-1]
    return np.cumsum(np.arange(1, last + 1) * (logs[:last] - logs[1 : last + 1]))[k - 1]


def _weighted(logs: Floats, k: Ints, rate: float, c: Floats) -> Floats:
    """The sums of w_i V_i, where z = rate ln(k/i): by a sweep, or directly if that costs less."""
    sums = np.zeros(len(k))
    # The first weight is the largest when c > 0; where even that underflows, the sum is 0.
    live = np.flatnonzero(c * psi(rate * np.log(k)) < LARGEST_EXPONENT) if c.max() > 700 else ...
    k, c = k[live], c[live]
    if len(k) and (k + 500).sum() > _sweep_cost(int(k[-1]), rate, float(np.abs(c).max())):
        sums[live] = _sweep(logs, k, rate, c)
    else:
        sums[live] = [_direct(logs, *pair, rate) for pair in zip(k, c, strict=True)]
    return sums


def _segment_width(size: float) -> float:
    """In z, for |c| up to `size`. A segment's nodes reach past k, where psi is steeper."""
    return _WIDTH / (1 + size * _WIDTH / (2 * _SWING))


def _sweep_cost(last: int, rate: float, size: float) -> float:
    for_each_log = rate / _segment_width(size)
    segments = for_each_log * math.log1p(last / (_SHORTEST_SEGMENT * (for_each_log + 1)))
    return _VALUE_COST * last + _SEGMENT_COST * (segments + 1)


def _direct(logs: Floats, level: int, c: float, rate: float) -> float:
    """The sum at one level, term by term."""
    z = rate * np.log(level / np.arange(1, level + 1))
    return float(np.sum(np.exp(-c * psi(z)) * (logs[:level] - logs[level])))


@dataclass
class _Panel:
    """The values with low <= ln i <= high, as masses at a few points."""

    low: float
    high: float
    points: Floats
    masses: Floats  # columns: how many values, and their log-excess over `base`
    base: float


def _join(panels: list[_Panel], base: float) -> tuple[Floats, Floats]:
    """All the panels' points, and their masses over a common base."""
    masses = np.concatenate([panel.masses for panel in panels])
    drops = np.array([panel.base - base for panel in panels])
    masses[:, 1] += drops.repeat([len(panel.points) for panel in panels]) * masses[:, 0]
    return np.concatenate([panel.points for panel in panels]), masses


def _merge_distant(panels: list[_Panel], position: float, rate: float, size: float) -> None:
    """Merge the neighbours that are smooth as one, seen from ln k = position and beyond."""
    for index in range(len(panels) - 2, -1, -1):
        older, newer = panels[index : index + 2]
        near, far = rate * (position - newer.high), rate * (position - older.low)
        swing = size * (math.expm1(-far) / far - math.expm1(-near) / near) if rate else 0.0
        if far - near <= _WIDTH + near and swing <= _SWING:
            points, masses = _join([older, newer], newer.base)
            span = (older.low, newer.high, _NODES)
            masses = chebyshev.cardinals(points, *span) @ masses
            merged = _Panel(*span[:2], chebyshev.nodes_between(*span), masses, newer.base)
            panels[index : index + 2] = [merged]


def _sweep(logs: Floats, k: Ints, rate: float, c: Floats) -> Floats:
    """The weighted sums at all the levels, in one pass down the sample.

    Each segment adds two parts to its levels: its own values, through cumulative sums at its nodes;
    and the values above it, through their panels. It then becomes a panel itself.
    """
    sums = np.empty(len(k))
    size = float(np.abs(c).max())
    width = _segment_width(size)
    growth = math.exp(min(width / rate, 10.0)) if rate else math.inf
    panels: list[_Panel] = []
    start = merged_count = 0
    while start < k[-1]:
        checkpoint()
        stop = int(min((start + 1) * growth, start + _LONGEST_SEGMENT))
        smooth = stop > start + _SHORTEST_SEGMENT
        stop = min(max(stop, start + _SHORTEST_SEGMENT), int(k[-1]))
        smooth &= stop > start + _NODES
        here = slice(*np.searchsorted(k, [start + 1, stop + 1]))
        positions = np.log(np.arange(start + 1, stop + 1))
        low, high = float(positions[0]), float(positions[-1])
        rows = k[here] - start - 1
        segment = logs[start : stop + 1]
        count = _node_count(rate * (high - low) / width)
        if smooth:
            points = chebyshev.nodes_between(low, high, count)
            shares = chebyshev.cardinals(positions, low, high, count)
        else:
            points, shares = positions, np.eye(len(positions))

        if len(rows):
            # Sums of spacings, unlike differences of sums, cannot cancel.
            excess = np.cumsum(np.cumsum(shares, axis=1) * (segment[:-1] - segment[1:]), axis=1)
            taken = rows if len(rows) < len(positions) else slice(None)
            z = rate * (positions[taken] - points[:, None])
            weights = np.exp(-c[here] * psi(z if smooth else np.maximum(z, 0)))
            sums[here] = np.einsum("pk,pk->k", weights, excess[:, taken])
            if panels:
                table = (low, high, shares[:, taken]) if smooth else None
                passed = _sum_over_panels(
                    *_join(panels, segment[0]), positions[taken], rate, c[here], table
                )
                sums[here] += passed[1] + passed[0] * (segment[0] - segment[1:][taken])

        masses = np.stack([shares.sum(axis=1), shares @ (segment[:-1] - segment[-1])], axis=1)
        panels.append(_Panel(low, high, points, masses, segment[-1]))
        if stop < k[-1] and len(panels) > 1.2 * merged_count:
            _merge_distant(panels, math.log(stop + 1), rate, size)
            merged_count = len(panels)
        start = stop
    return sums


def _node_count(fraction: float) -> int:
    """The nodes for a segment that has this fraction of the greatest width."""
    return min(_NODES, max(2, math.ceil(27 / math.log(6 / min(max(fraction, 1e-9), 1)))))


def _sum_over_panels(
    points: Floats,
    masses: Floats,
    positions: Floats,
    rate: float,
    c: Floats,
    table: tuple[float, float, Floats] | None,
) -> Floats:
    """The weighted sum of each column of masses, at each ln k in `positions`.

    `table` holds the segment's ends and its cardinal polynomials at the positions.
    """
    sums = np.empty((2, len(c)))
    alone = np.ones(len(c), dtype=bool)
    if table is not None and len(c) >= _TABLE_LEVELS:
        low, high, shares = table
        shapes = psi(rate * (chebyshev.nodes_between(low, high, len(shares))[:, None] - points))
        groups = ((c - c.min()) / _TABLE_SPAN).astype(np.int64)
        for group in np.flatnonzero(np.bincount(groups) >= _TABLE_LEVELS):
            members = np.flatnonzero(groups == group) if groups.any() else slice(None)
            sums[:, members] = _sum_by_taylor_series(shapes, masses, shares[:, members], c[members])
            alone[members] = False
    rest = np.flatnonzero(alone)
    step = 1 + 2**15 // len(points)
    for first in range(0, len(rest), step):
        some = rest[first : first + step]
        sums[:, some] = masses.T @ np.exp(
            -c[some] * psi(rate * (positions[some] - points[:, None]))
        )
    return sums


def _sum_by_taylor_series(shapes: Floats, masses: Floats, shares: Floats, c: Floats) -> Floats:
    """The same sums from psi at the segment's nodes, by a Taylor series about the middle c."""
    centre = (c.min() + c.max()) / 2
    reach = c.max() - centre
    term = np.exp(-centre * shapes)
    series, bound = [term @ masses], reach / 2
    centred = 0.5 - shapes
    while bound > 1e-13:
        term *= centred
        series.append(term @ masses / math.factorial(len(series)))
        bound *= reach / 2 / len(series)
    coefficients = np.concatenate(series, axis=1).T @ shares
    offset = c - centre
    sums: Floats = coefficients[-2:]
    for row in range(len(coefficients) - 4, -1, -2):
        sums *= offset
        sums += coefficients[row : row + 2]
    sums *= np.exp(-offset / 2)
    return sums
