"""The local index and the local scale, measured on a few dozen bins of ranks.

The *depth* of a value is minus the log of the share of values above it. The local index is the
slope of ln(value) against depth, and the local scale is the slope of the value itself.

By Rényi's representation, i times the spacing below the i-th largest value is nearly exponential,
with the local slope as its mean. So a bin's slope is the sum of those scaled spacings over their
count. A censored value adds to the spacings that it spans, but not to their count. A truncated
one adds nothing below its threshold.
"""

import math
from typing import Literal, NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._data.bins import even_edges

_LOGIT_STEP, _NARROWEST, _DEEPEST = 0.55, 6, 0.97
# What a tie at a bin's edge adds to its variance, per squared share of the bin. It is an empirical
# constant.
_TIE_NOISE, _MOST_TIE_NOISE = 0.04, 50.0
# Values closer than this share of their range differ only by a computer's rounding.
_SAME = 1e-10
_LARGEST_LOG = 300.0
# The curve starts this many times the square root of the count from the top.
_THRESHOLD = 2.0
_READ_IN_FULL = 10_000


class Slopes(NamedTuple):
    """What was measured on samples of one size. Arrays by sample have a row for each.

    Attributes
    ----------
    depths, floors : ndarray
        The mean depth of each bin, and the depth at which it begins.
    log_index, log_scale : ndarray
        Unbiased logs of the two slopes in each bin. The scale is in units of the threshold.
    variance : ndarray
        Of those logs. It has a single row if all the samples share it.
    k : int
        The number of values above the threshold, censored ones included.
    seen, seen_at : ndarray
        ln(size / threshold) from the threshold upwards, with ties spread; and their depths.
    start_variance : float
        Of the first of those depths.
    lead : float
        The threshold's depth by Kaplan-Meier, which the fit's rate uses, less that by
        Nelson-Aalen, which `seen_at` uses. It is small, and is added to the curve's first piece.
    rounding : float
        How far the spreading of ties typically moved the first sample's top values.
    open_ended : bool
        Whether the largest value of all is censored.
    """

    depths: Floats
    floors: Floats
    log_index: Floats
    log_scale: Floats
    variance: Floats
    k: int
    seen: Floats
    seen_at: Floats
    start_variance: float
    lead: float
    rounding: float
    open_ended: bool


def measure_slopes(
    sizes: Floats, censored: Floats | None = None, thresholds: Floats | None = None
) -> Slopes:
    """Bin the scaled spacings, and estimate each bin's slope with its variance.

    `sizes` has a descending row of exact values for each sample. A single row may have `censored`
    values too, and the `thresholds` of truncated ones; both descend.
    """
    count, smallest = sizes.shape[1], sizes[:, -1:]
    # Here k counts the exact values above the threshold. The result's k adds the censored ones.
    k = min(int(_THRESHOLD * math.sqrt(count)), count // 2)
    edges = _edges(count)
    # Each value that is read stands for `spans` of them, and has `above` exact ones above it.
    above = _ranks_to_read(count, edges)
    spans, ends, sizes = (
        np.diff(above, append=count),
        np.searchsorted(above, edges),
        sizes[:, above],
    )
    ranks = above + (spans + 1) / 2
    exact = _logs(sizes, smallest)
    logs, ties = _spread_ties(exact, above, ends)
    base = logs[:, k : k + 1]
    sums = [_sum_scaled_spacings(each, ranks, ends) for each in (logs, _excess(logs - base))]
    lower_edges = logs[0, ends[1:]]

    def reach(descending: Floats, sign: int) -> Floats:
        """Add or take off the spacings below each amount, and count those above each rank."""
        own = _logs(descending, smallest[0])
        sums[0] += sign * _exposure(own, lower_edges)
        sums[1] += sign * _exposure(_excess(own - base[0]), _excess(lower_edges - base[0]))
        side: Literal["left", "right"] = "left" if sign > 0 else "right"
        higher = descending.size - np.searchsorted(descending[::-1], sizes[0], side)
        return np.asarray(sign * higher, np.float64)

    at_least = at_risk = (
        ranks if censored is None or not censored.size else ranks + reach(censored, 1)
    )
    if thresholds is not None and thresholds.size:
        at_risk = np.maximum(at_least + reach(thresholds, -1), np.minimum(at_least, 2))

    # Nelson and Aalen's cumulative hazard is the expected depth of each value.
    depths = np.cumsum((spans / at_risk)[::-1])[::-1]
    kaplan_meier_depth = -spans[k:] @ np.log1p(-1 / at_risk[k:])
    # The log of a sum of c unit exponentials has the mean digamma(c) and variance trigamma(c).
    c = np.diff(edges).astype(np.float64)
    digamma = np.log(c) - 1 / (2 * c) - 1 / (12 * c**2)
    trigamma = 1 / c + 1 / (2 * c**2) + 1 / (6 * c**3)
    tie_noise = _TIE_NOISE * (ties[:, :-1] ** 2 + ties[:, 1:] ** 2) / c**2
    log_index, log_scale = (np.log(np.maximum(each, 1e-300)) - digamma for each in sums)
    return Slopes(
        depths=np.add.reduceat((spans * depths)[: ends[-1]], ends[:-1]) / c,
        floors=depths[ends[1:]],
        log_index=log_index,
        log_scale=log_scale,
        variance=trigamma + np.minimum(tie_noise, _MOST_TIE_NOISE),
        k=int(at_least[k]) - 1,
        # Against the threshold as it was recorded, so the first is not 0 if that is tied.
        seen=logs[:, k::-1] - exact[:, k, None],
        seen_at=depths[k::-1],
        start_variance=float(spans[k:] @ at_risk[k:] ** -2),
        lead=float(kaplan_meier_depth - depths[k]),
        rounding=float(np.median(np.abs(logs - exact)[0, : k + 1])),
        open_ended=bool(at_least[0] > 1),
    )


def _ranks_to_read(count: int, edges: Ints) -> Ints:
    """Every rank, or in a large sample the top ones and a geometric grid of the rest."""
    top = max(_READ_IN_FULL, int(2 * _THRESHOLD * math.sqrt(count)))
    if count <= 2 * top:
        return np.arange(count)
    rest = np.geomspace(top, count - 1, top).round().astype(np.int64)
    return np.unique(np.concatenate([np.arange(top), rest, edges]))


def _edges(count: int) -> Ints:
    return np.array([0, *even_edges(count, _LOGIT_STEP, _NARROWEST, _DEEPEST)])


def _logs(sizes: Floats, smallest: Floats) -> Floats:
    """ln(size / smallest), exact also for small excesses over a large constant."""
    logs: Floats = np.log1p((sizes - smallest) / smallest)
    return logs if np.isfinite(logs).all() else np.log(sizes) - np.log(smallest)


def _excess(logs: Floats) -> Floats:
    excess: Floats = np.expm1(np.minimum(logs, _LARGEST_LOG))
    return excess


def _spread_ties(logs: Floats, places: Ints, ends: Ints) -> tuple[Floats, Floats]:
    """Spread each tie over its rounding cell. Also count the other values that were tied with each
    bin's end.
    """
    steps = logs[:, :-1] - logs[:, 1:] > _SAME * logs[:, :1]
    tied_rows = np.flatnonzero(~steps.all(axis=1))
    if not tied_rows.size:
        return logs, np.zeros((1, ends.size))
    logs, ties = logs.copy(), np.zeros((len(logs), ends.size))
    for row in tied_rows:
        bounds = np.concatenate([[0], 1 + np.flatnonzero(steps[row]), [logs.shape[1]]])
        first, last = places[bounds[:-1]], places[bounds[1:] - 1]
        # A rounded value is about right at the middle of its tie.
        middles, values = (
            _extend_both_ends((first + last) / 2),
            _extend_both_ends(logs[row, bounds[:-1]]),
        )
        logs[row] = np.interp(places, middles, values)
        ties[row] = (last - first)[np.searchsorted(bounds, ends, side="right") - 1]
    return logs, ties


def _extend_both_ends(points: Floats) -> Floats:
    """Add a point at each end, two steps beyond the first and the last."""
    return np.concatenate(
        [[3 * points[0] - 2 * points[1]], points, [3 * points[-1] - 2 * points[-2]]]
    )


def _sum_scaled_spacings(values: Floats, ranks: Floats, ends: Ints) -> Floats:
    """For each bin, the sum of rank times spacing."""
    last = ends[-1]
    scaled = ranks[:last] * (values[:, :last] - values[:, 1 : last + 1])
    sums: Floats = np.add.reduceat(scaled, ends[:-1], axis=1)
    return sums


def _exposure(descending: Floats, lower_edges: Floats) -> Floats:
    """The total distance that the amounts reach into each bin. The first bin has no
    ceiling.
    """
    above = descending.size - np.searchsorted(descending[::-1], lower_edges)
    beyond = np.append(0, np.cumsum(descending))[above] - above * lower_edges
    within: Floats = np.diff(beyond, prepend=0)
    return within
