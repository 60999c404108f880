"""Polynomial interpolation at Chebyshev nodes on [-1, 1]."""

from functools import cache

import numpy as np

from tailcore._base.arrays import Floats


@cache
def nodes(count: int) -> Floats:
    """The nodes, ascending. An even count leaves out 0."""
    return -np.cos(np.pi * (np.arange(count) + 0.5) / count)


def polynomials(x: Floats, count: int) -> Floats:
    """T_0(x) to T_{count-1}(x), one in each row; count is at least 2."""
    rows = np.empty((count, len(x)))
    rows[0], rows[1] = 1.0, x
    twice = 2 * x
    for degree in range(2, count):
        np.multiply(twice, rows[degree - 1], out=rows[degree])
        rows[degree] -= rows[degree - 2]
    return rows


@cache
def transform(count: int) -> Floats:
    """The matrix that takes a row of values at the nodes to a row of Chebyshev coefficients."""
    matrix = polynomials(nodes(count), count).T * (2 / count)
    matrix[:, 0] /= 2
    return matrix


def nodes_between(low: float, high: float, count: int) -> Floats:
    return (low + high) / 2 + (high - low) / 2 * nodes(count)


def cardinals(x: Floats, low: float, high: float, count: int) -> Floats:
    """Row j is, at x, the polynomial that is 1 at node j of [low, high] and 0 at the others."""
    return transform(count) @ polynomials((x - (low + high) / 2) * (2 / (high - low)), count)
