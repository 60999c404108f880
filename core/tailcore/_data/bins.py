"""The local tail index, measured on a few dozen bins of ranks.

The scaled log-spacings U_i = i ln(x_i / x_{i+1}) are nearly independent and exponential, and
their mean is the local index: the slope of the log quantile against -ln p, which tends to γ.
"""

import math
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._data.ordered import Ordered
from tailcore._data.ties import capped_count, tie_span

_LOGIT_STEP = 0.4
_NARROWEST = 4
# The smallest positive values say nothing of the tail, and their logarithms are wild.
_DEEPEST = 0.95
# The variance of the rank at which a rounded value is exact, per squared size of its tie.
_ROUNDING = 1 / 48


class Bins(NamedTuple):
    """Bin j holds the U_i with edges[j] < i <= edges[j + 1]."""

    edges: Ints
    log_index: Floats
    variance: Floats

    @property
    def centres(self) -> Floats:
        return (self.edges[:-1] + self.edges[1:] + 1) / 2


def can_be_binned(sample: Ordered, fewest: int) -> bool:
    """Whether there are that many positive values, and not all equal."""
    return sample.m >= fewest and bool(sample.values[0] > sample.values[sample.m - 1])


def bin_local_index(sample: Ordered) -> Bins:
    return sample.remember("bins", lambda: _measure(sample))


def _measure(sample: Ordered) -> Bins:
    """Estimate ln(local index) in each bin from its sum of scaled log-spacings, without bias."""
    edges, ties = _edges(sample)
    first, last = edges[0], edges[-1]
    scaled = np.arange(first + 1, last + 1) * sample.spacings[first:last]
    sums = np.add.reduceat(scaled, edges[:-1] - first)
    # The log of a sum of c unit exponentials has the mean digamma(c) and variance trigamma(c).
    c = np.diff(edges).astype(np.float64)
    digamma = np.log(c) - 1 / (2 * c) - 1 / (12 * c**2)
    trigamma = 1 / c + 1 / (2 * c**2) + 1 / (6 * c**3)
    rounding = _ROUNDING * (ties[:-1] ** 2 + ties[1:] ** 2) / c**2
    return Bins(edges, np.log(sums) - digamma, trigamma + rounding)


def even_edges(m: int, step: float, narrowest: int, deepest: float) -> list[int]:
    """Edges that are evenly spaced in the logit of rank/m, and therefore geometric in the tail."""
    edges = [min(int(m * deepest), m - 1)]
    logit = math.log(edges[0] / (m + 1 - edges[0]))
    while True:
        logit -= step
        edge = min(round((m + 1) / (1 + math.exp(-logit))), edges[-1] - narrowest)
        if edge < narrowest:
            return edges[::-1]
        edges.append(edge)


def _edges(sample: Ordered) -> tuple[Ints, Floats]:
    """The edges, and how many other values are tied with the one at each.

    A rounded value is about right at the middle of its tie, so an edge moves there, and a bin
    must outweigh the ties at its ends. Values at a cap are censored: their spacings are left out.
    """
    even = even_edges(sample.m, _LOGIT_STEP, _NARROWEST, _DEEPEST)
    starts, stops = tie_span(sample, np.array([0, *even]))
    capped = capped_count(sample)
    edges, ties = [max(capped - 1, 0)], [0 if capped else int(stops[0]) - 1]
    for start, stop in zip(starts[1:].tolist(), stops[1:].tolist(), strict=True):
        middle, tied = (start + stop - 1) // 2, stop - start - 1
        if start > edges[-1] and middle - edges[-1] >= max(_NARROWEST, tied + ties[-1]):
            edges.append(middle)
            ties.append(tied)
    if len(edges) == 1:
        if stops[0] >= sample.m:
            raise InputError(
                "The positive values are all equal, so they have no tail; check the column, or "
                "analyse the other tail."
            )
        start, stop = (int(end[0]) for end in tie_span(sample, np.array([sample.m - 1])))
        edges.append((start + stop - 1) // 2)
        ties.append(stop - start - 1)
    return np.array(edges), np.array(ties, dtype=np.float64)
