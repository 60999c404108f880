"""The mean of exp(-s V_i) over the log-excesses, where every level has its own s.

Levels with a similar s and k form a group. Running sums at a few values of s serve the whole
group, and each level interpolates between them in ln s, in which the mean is analytic.
"""

import numpy as np

from tailcore._base.arrays import Floats, Ints, blocks
from tailcore._kernels import chebyshev

_NODES = 12
_WIDTH = 0.5  # of a group in ln s, at which the nodes leave an error near 1e-13


def exponential_means(logs: Floats, k: Ints, s: Floats) -> Floats:
    """`logs` descend. NaN unless s is positive; s times the mean of V must stay below 100."""
    means = np.full(k.size, np.nan)
    valid = np.flatnonzero((s > 0) & (s < np.inf))
    bands = np.floor(np.log(s[valid]) / _WIDTH).astype(np.int64)
    groups = 64 * bands + np.frexp(k[valid])[1]
    for group in np.unique(groups):
        rows = valid[groups == group]
        if rows.size <= _NODES:
            means[rows] = [np.exp(s[i] * (logs[k[i]] - logs[: k[i]])).mean() for i in rows]
        else:
            means[rows] = _interpolated(logs, k[rows], np.log(s[rows]), group // 64 * _WIDTH)
    return means


def _interpolated(logs: Floats, k: Ints, log_s: Floats, low: float) -> Floats:
    """The means of one group, from running sums at Chebyshev nodes in ln s from `low`."""
    rates = np.exp(chebyshev.nodes_between(low, low + _WIDTH, _NODES))[:, None]
    means, earlier = np.empty(k.size), np.zeros((_NODES, 1))
    for part in blocks(int(k[-1])):
        terms = np.exp(rates * (logs[k[-1]] - logs[part]))
        rows = slice(*np.searchsorted(k, [part.start + 1, part.stop + 1]))
        if rows.start < rows.stop:
            sums = earlier + np.cumsum(terms, axis=1)[:, k[rows] - 1 - part.start]
            sums *= np.exp(rates * (logs[k[rows]] - logs[k[-1]]))
            sums *= chebyshev.cardinals(log_s[rows], low, low + _WIDTH, _NODES)
            means[rows] = sums.sum(axis=0) / k[rows]
        earlier += terms.sum(axis=1, keepdims=True)
    return means
