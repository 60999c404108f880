"""The weights over a run of levels, as a short sum of products f(i) g(k).

Then a weighted sum at every level is a mix of a few running sums. The weights are interpolated in
ln k, a run is halved until that is accurate for every i, and a singular value decomposition drops
the products that are not needed.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._kernels import chebyshev
from tailcore._kernels.weights import NEGLIGIBLE, psi, strength

_NODES = 24
_TOLERANCE = 1e-11


@dataclass(frozen=True)
class Weights:
    """The weights of one ρ and β, each level's divided by their largest."""

    rho: float
    beta: float
    m: int

    def log_largest(self, levels: Floats | Ints) -> Floats:
        c = strength(levels, self.rho, self.beta, self.m)
        return -c * psi(-self.rho * np.log(levels)) if self.beta > 0 else -c

    def matrix(self, ranks: Floats, levels: Floats | Ints, *, continued: bool) -> Floats:
        """Rows are ranks i, columns levels. Past i = k they continue smoothly, or stay level."""
        z = -self.rho * (np.log(levels) - np.log(ranks)[:, None])
        exponents = psi(z if continued else np.maximum(z, 0))
        exponents *= -strength(levels, self.rho, self.beta, self.m)
        exponents -= self.log_largest(levels)
        return np.exp(exponents, out=exponents)


class Factors:
    """Equal weights. Kind 0 weights the likelihood's plain sum, and the last kind its γ."""

    rank = 1
    kinds = 1

    def __init__(self, levels: Ints) -> None:
        self.levels = levels

    def of_values(self, start: int, stop: int) -> Floats:
        """f, indexed [value, factor], for the ranks start + 1 to stop."""
        return np.ones((stop - start, self.rank))

    def of_levels(self, levels: Ints) -> Floats:
        """g, indexed [kind, level, factor]."""
        mix = np.zeros((self.kinds, len(levels), self.rank))
        mix[0, :, 0] = 1
        return mix


class Censored(Factors):
    """γ sums over all values and the rest over the uncensored, each divided by their number."""

    rank = kinds = 2

    def __init__(self, levels: Ints, censored: Bools, uncensored: Ints) -> None:
        super().__init__(levels)
        self._censored, self._uncensored = censored, uncensored

    def of_values(self, start: int, stop: int) -> Floats:
        factors = super().of_values(start, stop)
        factors[:, 0] = ~self._censored[start:stop]
        return factors

    def of_levels(self, levels: Ints) -> Floats:
        return np.eye(2)[:, None] * (levels / self._uncensored[levels - 1])[:, None]


class _Listed(Factors):
    """So few levels that each has a factor of its own."""

    kinds = 2

    def __init__(self, levels: Ints, weights: Weights) -> None:
        super().__init__(levels)
        self.rank = 1 + len(levels)
        self._weights = weights

    def of_values(self, start: int, stop: int) -> Floats:
        factors = super().of_values(start, stop)
        ranks = np.arange(start + 1.0, stop + 1)
        factors[:, 1:] = self._weights.matrix(ranks, self.levels, continued=False)
        return factors

    def of_levels(self, levels: Ints) -> Floats:
        mix = super().of_levels(levels)
        mix[1, :, 1:] = levels[:, None] == self.levels
        return mix


class _Interpolated(Factors):
    kinds = 2

    def __init__(self, levels: Ints, weights: Weights, directions: Floats) -> None:
        super().__init__(levels)
        self.rank = 1 + directions.shape[1]
        self._weights, self._directions = weights, directions
        self._span = (math.log(levels[0]), math.log(levels[-1]), len(directions))

    def of_values(self, start: int, stop: int) -> Floats:
        factors = super().of_values(start, stop)
        ranks, nodes = (
            np.arange(start + 1.0, stop + 1),
            np.exp(chebyshev.nodes_between(*self._span)),
        )
        factors[:, 1:] = self._weights.matrix(ranks, nodes, continued=True) @ self._directions
        return factors

    def of_levels(self, levels: Ints) -> Floats:
        mix = super().of_levels(levels)
        mix[1, :, 1:] = chebyshev.cardinals(np.log(levels), *self._span).T @ self._directions
        return mix


def factorise(levels: Ints, weights: Weights) -> Iterator[Factors]:
    """Cover the levels by runs, each with its factors."""
    if abs(strength(levels[-1:], weights.rho, weights.beta, weights.m)[0]) <= NEGLIGIBLE:
        yield Factors(levels)
    elif len(levels) <= (_NODES if levels[-1] < 1000 else 4):
        yield _Listed(levels, weights)
    elif (directions := _directions(levels, weights)) is not None:
        yield _Interpolated(levels, weights, directions)
    else:
        middle = np.searchsorted(levels, math.sqrt(int(levels[0]) * int(levels[-1])))
        yield from factorise(levels[:middle], weights)
        yield from factorise(levels[middle:], weights)


def _directions(levels: Ints, weights: Weights) -> Floats | None:
    """A basis, in columns, for the weights at the nodes; None if the run is too long for them."""
    low, high = math.log(levels[0]), math.log(levels[-1])
    # Trial ranks: evenly within the run, then ever more sparsely up to the first.
    before = low * np.geomspace(min((high - low) / 16 / max(low, 1), 0.1), 1, 40)
    ranks = np.exp(np.concatenate([np.linspace(low, high, 24), low - before]))

    def trial(count: int) -> Floats:
        nodes = np.exp(chebyshev.nodes_between(low, high, count))
        # Small weights may meet huge excesses, so each must be right relative to its own size.
        matrix = np.maximum(weights.matrix(ranks, nodes, continued=True), 1e-100)
        relative: Floats = matrix / matrix.min(axis=1, keepdims=True)
        return relative

    sizes = np.abs(trial(_NODES) @ chebyshev.transform(_NODES)).max(axis=0)
    if not (sizes[-2:] < _TOLERANCE).all():
        return None
    count = int(np.flatnonzero(sizes >= _TOLERANCE)[-1]) + 2
    _, singular, rows = np.linalg.svd(trial(count), full_matrices=False)
    directions: Floats = rows[singular > _TOLERANCE].T
    return directions
