"""The moments of a Pearson III value that is known to lie in an interval."""

import math

import numpy as np

from tailcore._base.arrays import Floats

# Nearer to a skew of 0 the gamma law's shape explodes, so results are interpolated across.
_SLIGHT_SKEW = 0.004
# In a narrower interval the recurrence loses more digits than the midpoint does.
_NARROW = 1e-4
# Stands for infinity, in standard deviations.
_FAR = 1e9


def truncated_moments(low: Floats, high: Floats, skew: float, order: int) -> tuple[Floats, Floats]:
    """P(low < Z < high), and a row of E(Z^k | low < Z < high) for each k from 1 to `order`.

    Z is Pearson III with mean 0, variance 1 and skew g. Its density f solves Pearson's equation
    h' = -z f, with h = (1 + g z / 2) f. Integration by parts gives, for M(k) = E(Z^k | interval),

        M(k + 1) = k M(k - 1) + k g M(k) / 2 - [z^k h(z)] / P(interval).

    These are the moments of Cohn, Lane and Baier, "An algorithm for computing moments-based flood
    quantile estimates when historical flood information is available", without their cancellation
    at small skews. An interval beyond the law's endpoint counts as its nearer end.
    """
    if abs(skew) < _SLIGHT_SKEW:
        share = (1 + skew / _SLIGHT_SKEW) / 2
        left, right = (truncated_moments(low, high, side * _SLIGHT_SKEW, order) for side in (-1, 1))
        return left[0] + share * (right[0] - left[0]), left[1] + share * (right[1] - left[1])
    ends = np.clip([low, high], -_FAR, _FAR)
    chance, edge = _chance_between(ends, skew), _edge_term(ends, skew)
    is_narrow, is_beyond = ends[1] - ends[0] < _NARROW, chance < 1e-250
    edge /= np.where(is_narrow | is_beyond, 1, chance)
    moments = np.ones((order + 1, low.size))
    for k in range(order):
        moments[k + 1] = k * (moments[k - 1] + skew / 2 * moments[k]) + edge[0] - edge[1]
        edge *= ends
    point = np.where(is_narrow, (ends[0] + ends[1]) / 2, np.clip(0, ends[0], ends[1]))
    powers = point ** np.arange(1, order + 1)[:, None]
    return chance, np.where(is_narrow | is_beyond, powers, moments[1:])


def _chance_between(ends: Floats, skew: float) -> Floats:
    from scipy.special import gammainc, gammaincc

    shape = 4 / skew**2
    x = shape * np.maximum(1 + skew * ends / 2, 0)
    below, above = gammainc(shape, x), gammaincc(shape, x)
    # The difference is taken in the nearer tail, where it keeps its digits.
    is_upper = x.min(axis=0) > shape
    chance: Floats = np.abs(np.where(is_upper, above[0] - above[1], below[1] - below[0]))
    return chance


def _edge_term(z: Floats, skew: float) -> Floats:
    """h(z) = exp(α (ln(1 + u) - u) - s) / sqrt(2π), with α = 4/g² and u = g z / 2.

    s is the error of Stirling's formula for ln Γ(α).
    """
    shape, u = 4 / skew**2, skew * z / 2
    if shape > 100:
        stirling = 1 / (12 * shape) - 1 / (360 * shape**3)
    else:
        stirling = math.lgamma(shape) - (shape - 0.5) * math.log(shape) + shape
        stirling -= math.log(2 * math.pi) / 2
    is_inside = u > -1
    u = np.where(is_inside, u, 0)
    edge: Floats = is_inside * np.exp(shape * (np.log1p(u) - u) - stirling) / math.sqrt(2 * math.pi)
    return edge
