"""The highest local maximum of the profile likelihood, from the spectra of the excesses.

With A and B the plain and weighted means of ln(1 + αW_i), the profile log-likelihood is
ln(α/B) - A. With S and T the same means of αW_i/(1 + αW_i), its slope has the sign of the score
(1 - T/B)/S - 1, which is smooth through α = 0.

Since ln(1 + αW) is the integral of (1 - exp(-sW)) exp(-s/α) ds/s, all four means at a given α are
dot products with a spectrum: the trapezoid rule in ln s is exact to rounding. For α < 0 the same
holds in u, where 1 + αW_i = (1 + uD_i)/(1 + uW_1). Near α = 0 they are power series in uW_1.

The score is scanned over every α that can hold a maximum. Each panel in which it falls through
zero, or nearly touches it, is interpolated at Chebyshev nodes, and the roots are the polynomial's.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tailcore._base.arrays import Floats, Ints
from tailcore._kernels import chebyshev
from tailcore._kernels.roots import falling_roots
from tailcore._kernels.spectra import POWERS, RATE_STEP, Spectra, rates

# Panel j holds the α (or u) from 4^j to 4^(j+1) times this, for data scaled so that W_1 <= 1.
_FIRST_PANEL = 1 / 16
_CELLS = 3  # in each panel, for the scan
_SCAN_BATCH = 1 << 14  # numbers in one working array
_NODES = 14
_CENTRAL_RADIUS = 1 / 8  # of u W_1; it takes in all |α W_1| <= 0.1

# The levels, and at each one's nodes: the score, B/α, α and A.
_Candidates = tuple[Ints, Floats]


def panel_end(count: int) -> float:
    return _FIRST_PANEL * 4.0**count


def panel_count(largest: float) -> int:
    """How many panels reach this α or u."""
    return math.ceil(math.log(largest / _FIRST_PANEL, 4))


def highest_maxima(
    spectra: Spectra, spans: Floats, panels: tuple[int, int]
) -> tuple[Ints, Floats, Floats]:
    """The levels that have a maximum, and its B and α. `spans` holds each level's W_1."""
    k = spectra.levels.astype(np.float64)[:, None]
    found = [
        _candidates_near_zero(spectra.central, k, spans[:, None]),
        *_candidates_on_side(spectra.positive, k, spans[:, None], panels[0], 1),
        *_candidates_on_side(spectra.negative, k, spans[:, None], panels[1], -1),
    ]
    rows = np.concatenate([rows for rows, _ in found])
    curves = np.concatenate([curves for _, curves in found], axis=1)
    which, places = falling_roots(curves[0])
    shares = chebyshev.cardinals(places, -1, 1, _NODES).T
    scale, alpha, mean_log = np.einsum("crn,rn->cr", curves[1:, which], shares)
    rows = rows[which]
    order = np.lexsort((np.log(scale) + mean_log, rows))
    best = order[np.diff(rows[order], prepend=-1) > 0]
    return spectra.levels[rows[best]], scale[best] * alpha[best], alpha[best]


def _score(weighted_logs: Floats, shares: Floats, k: Floats) -> Floats:
    """The score from the sums k B and, by kind, k S and k T."""
    score: Floats = (1 - shares[-1] / weighted_logs) * k / shares[0] - 1
    return score


def _curves(logs: Floats, shares: Floats, k: Floats, alpha: Floats, side: int) -> Floats:
    """The score is signed so that a maximum is a fall, whichever way α runs along the nodes."""
    curves = np.empty((4, *logs.shape[1:]))
    curves[0] = side * _score(logs[-1], shares, k)
    curves[1], curves[2], curves[3] = logs[-1] / k / alpha, alpha, logs[0] / k
    return curves


def _candidates_near_zero(moments: Floats, k: Floats, spans: Floats) -> _Candidates:
    """The levels that may have a maximum near α = 0, where the sums are power series."""
    v = _CENTRAL_RADIUS * chebyshev.nodes(_NODES)
    degrees = np.arange(1, POWERS + 1)[:, None]
    powers = (-v) ** degrees
    logs, shares = moments @ (powers / degrees), moments @ (powers * (1 + v))
    score = _score(logs[-1], shares, k)
    ends = score[:, 0], score[:, -1]
    variation = np.abs(np.diff(score, axis=1)) @ np.ones(_NODES - 1)
    rows = np.flatnonzero(np.minimum(*np.abs(ends)) <= 2 * variation)
    return rows, _curves(logs[:, rows], shares[:, rows], k[rows], -v / (1 + v) / spans[rows], -1)


def _candidates_on_side(
    sums: Floats, k: Floats, spans: Floats, panels: int, side: int
) -> Iterator[_Candidates]:
    """The candidates with α > 0 (side 1) or α < 0 (side -1)."""
    points, for_logs, for_shares = _scan_rule(sums.shape[2], panels)
    suspect = np.empty((len(points) - 1, len(k)), dtype=bool)
    step = 1 + _SCAN_BATCH // len(points)
    for first in range(0, len(k), step):
        some = slice(first, first + step)
        columns = sums[:, some].swapaxes(1, 2)
        shares = for_shares.T @ columns
        if side < 0:
            shares *= 1 + points[:, None] * spans[some].T
        # On the negative side both sums have the wrong sign, which only S passes on.
        score = _score(for_logs.T @ columns[-1], shares, side * k[some].T)
        suspect[:, some] = _suspect_cells(score if side > 0 else -score)
    in_panel = suspect.reshape(panels, _CELLS, -1).any(axis=1)
    numbers, rows = np.divmod(np.flatnonzero(in_panel), len(k))
    # The series covers what is nearer to 0, where the score here is mostly rounding.
    clear = _FIRST_PANEL * 4.0 ** (numbers + 1) * spans[rows, 0] > 0.1
    numbers, rows = numbers[clear], rows[clear]
    if not len(rows):
        return

    points = np.empty((len(rows), _NODES))
    both = np.empty((len(sums), len(rows), 2 * _NODES))
    starts = np.flatnonzero(np.diff(numbers, prepend=-1))
    for start, stop in zip(starts, [*starts[1:], len(rows)], strict=True):
        points[start:stop], rule = _panel_rule(sums.shape[2], int(numbers[start]))
        both[:, start:stop] = sums[:, rows[start:stop]] @ rule
    logs, shares = both[..., :_NODES], both[..., _NODES:]
    if side > 0:
        yield rows, _curves(logs, shares, k[rows], points, side)
    else:
        stretch = 1 + points * spans[rows]
        yield rows, _curves(-logs, -stretch * shares, k[rows], -points / stretch, side)


def _suspect_cells(score: Floats) -> NDArray[np.bool_]:
    """Whether each column may fall through zero between one row and the next."""
    above = score > 0
    suspect = above[:-1] > above[1:]
    # Between three points a parabola strays by an eighth of their second difference at most.
    steps = score[1:] - score[:-1]
    grazing = np.abs(steps[1:] - steps[:-1]) > 2 * np.abs(score[1:-1])
    suspect[1:] |= grazing
    suspect[:-1] |= grazing
    return suspect


@lru_cache(maxsize=32)
def _scan_rule(columns: int, panels: int) -> tuple[Floats, Floats, Floats]:
    points = _FIRST_PANEL * 4 ** (np.arange(_CELLS * panels + 1) / _CELLS)
    return points, *_quadrature(columns, points)


@lru_cache(maxsize=512)
def _panel_rule(columns: int, panel: int) -> tuple[Floats, Floats]:
    points = _FIRST_PANEL * 4 ** chebyshev.nodes_between(panel, panel + 1, _NODES)
    return points, np.concatenate(_quadrature(columns, points), axis=1)


def _quadrature(columns: int, points: Floats) -> tuple[Floats, Floats]:
    """The matrices that take a spectrum to the sums of logs and of shares at each point.

    Above its grid a spectrum is constant. Below, it is s times a polynomial in s.
    """
    below = len(_EXTRAPOLATION.T)
    beyond = math.ceil(math.log(50 * points[-1] / rates(np.array(0))) / RATE_STEP)
    ratios = rates(np.arange(-below, max(columns, beyond)))[:, None] / points
    kernel = RATE_STEP * np.exp(-np.minimum(ratios, 200))

    def folded(weights: Floats) -> Floats:
        weights[ratios >= 200] = 0
        rule = weights[below : below + columns].copy()
        rule[: len(_EXTRAPOLATION)] += _EXTRAPOLATION @ weights[:below]
        rule[-1] += weights[below + columns :].sum(axis=0)
        return rule

    return folded(kernel.copy()), folded(kernel * ratios)


def _extrapolation(known_count: int, wanted_count: int) -> Floats:
    """[j, l] is the share of a spectrum's column j in its value at the l-th rate below the grid."""
    known, wanted = rates(np.arange(known_count)), rates(np.arange(-wanted_count, 0))
    shares = wanted / known[:, None]
    for index, rate in enumerate(known):
        for other in np.delete(known, index):
            shares[index] *= (wanted - other) / (rate - other)
    return shares


_EXTRAPOLATION = _extrapolation(6, 130)
