"""A short summary of the excesses at each level k, from which their likelihood follows.

The generalized Pareto likelihood needs the sum of ln(1 + αW_i), where W_i are the excesses over the
threshold and α = γ/scale. By Frullani's integral, that logarithm is a mixture of the terms 1 -
exp(-s W_i) over the rates s. So sums of such terms on a fixed grid of rates, a *spectrum*, give the
likelihood at every α; `profile` does that step. With D_i = W_1 - W_i the depth below the maximum, a
level's spectrum holds the sums over i of

- 1 - exp(-s W_i), for α > 0, which the code calls `rising` because it rises with s;
- exp(-s D_i) - exp(-s W_1), for α < 0, which it calls `falling`;
- 1 - (D_i/W_1)^p, for α near 0, which it keeps in the last columns of `falling`.

Lowering the threshold by one spacing updates each sum by a linear recurrence with positive terms.
So a path costs a fixed amount for each level, and nothing cancels.

The sums may be weighted: by PORT-MP's second-order weights, or by whether a value is censored.
`factors` writes a weight as Σ f(i) g(k) over `rank` terms. A sum is kept for each term, and the g,
called `mix`, combine them at each level. Each of the `kinds` is one such weighting.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._kernels import chebyshev
from tailcore._kernels.factors import Factors

# The rates are for data scaled so that W_1 <= 1.
LOWEST_RATE = 1 / 64
RATES_PER_QUADRUPLING = 5
RATE_STEP = math.log(4) / RATES_PER_QUADRUPLING
POWERS = 16
_SATURATED = 40.0  # exp(-40) is lost in rounding
# A group of values narrower than this share of its distance from both ends acts as a few nodes.
_GROUP, _GROUP_NODES, _GROUP_WIDTH = 128, 8, 0.07
_BLOCK = 24
_BATCH = 1 << 16  # numbers in one working array


@dataclass(frozen=True)
class Spectra:
    """Sums indexed [kind, level, column]. Kind 0 is unweighted, and the last kind weighted."""

    levels: Ints
    positive: Floats
    negative: Floats
    central: Floats


def rates(indices: Ints) -> Floats:
    grid: Floats = LOWEST_RATE * np.exp(RATE_STEP * indices)
    return grid


def rate_count(scale: float) -> int:
    """The length of a grid of rates past whose end exp(-s/scale) is 0. 1/scale is the smallest
    distance that must be resolved.
    """
    return math.ceil(math.log(_SATURATED * scale / LOWEST_RATE) / RATE_STEP) + 1


def spectra(x: Floats, factors: Factors, counts: tuple[int, int]) -> Iterator[Spectra]:
    """The spectra at the factors' levels, in batches; `counts` are the two grids' lengths."""
    levels = factors.levels
    positive, negative = counts
    step = _BLOCK * max(1, _BATCH // (max(counts) * _BLOCK))
    # The sweep begins one short of the first level, or at it if there is no other.
    start = int(levels[0]) - (len(levels) > 1)
    rising, falling = (
        np.zeros((factors.rank, positive)),
        np.zeros((factors.rank, negative + POWERS)),
    )
    totals = np.zeros(factors.rank)
    for depths, gaps, weights in _values_above(x, start, factors):
        new_rising, new_falling = _terms(depths, gaps, counts)
        rising += weights @ new_rising
        falling += weights @ new_falling
        totals += weights.sum(axis=1)
    if len(levels) == 1:
        mix = factors.of_levels(levels)
        yield _as_spectra(x, levels, mix @ rising, mix @ falling)
        return

    for first in range(start, int(levels[-1]), step):
        stop = min(first + step, int(levels[-1]))
        # Padding to whole blocks repeats the last value.
        length = -((first - stop) // _BLOCK) * _BLOCK
        part = x[np.minimum(np.arange(first, first + length + 1), stop)]
        new_rising, new_falling = _terms(x[0] - part[:-1], part[:-1] - part[1:], counts)
        running: Floats = np.zeros((length, factors.rank))
        running[: stop - first] = totals + np.cumsum(factors.of_values(first, stop), axis=0)
        totals = running[stop - first - 1]

        here = levels[slice(*np.searchsorted(levels, [first + 1, stop + 1]))]
        rows = here - first - 1 if len(here) < stop - first else slice(len(here))
        mix = np.zeros((factors.kinds, length, factors.rank))
        mix[:, rows] = factors.of_levels(here)
        mix = mix.reshape(factors.kinds, -1, _BLOCK, factors.rank)
        running = running.reshape(-1, _BLOCK, factors.rank)
        drops = part[:-1:_BLOCK] - part[_BLOCK::_BLOCK]
        all_rising = _decaying_sums(rising, new_rising, running, mix, drops)
        all_falling = _plain_sums(falling, new_falling, running, mix)
        if len(here):
            yield _as_spectra(x, here, all_rising[:, rows], all_falling[:, rows])


def _values_above(x: Floats, level: int, factors: Factors) -> Iterator[tuple[Floats, ...]]:
    """Depths, excesses and weights [factor, point] of points that stand for a level's values."""
    for first in range(0, level, 64 * _GROUP):
        stop = min(first + 64 * _GROUP, level)
        above, weights = x[first:stop], factors.of_values(first, stop)
        whole = len(above) // _GROUP * _GROUP
        groups = above[:whole].reshape(-1, _GROUP)
        depths, gaps = x[0] - groups[:, :1], groups[:, -1:] - x[level]
        widths = groups[:, :1] - groups[:, -1:]
        narrow = (widths <= _GROUP_WIDTH * np.minimum(depths, gaps))[:, 0]
        if narrow.any():
            groups, depths, gaps, widths = (a[narrow] for a in (groups, depths, gaps, widths))
            places = (groups - groups[:, -1:]) / np.where(widths > 0, widths, 1)
            shares = chebyshev.cardinals(places.ravel(), 0, 1, _GROUP_NODES)
            shares = shares.reshape(_GROUP_NODES, -1, _GROUP).swapaxes(0, 1)
            masses = shares @ weights[:whole].reshape(-1, _GROUP, factors.rank)[narrow]
            nodes = chebyshev.nodes_between(0, 1, _GROUP_NODES)
            yield (
                (depths + widths * (1 - nodes)).ravel(),
                (gaps + widths * nodes).ravel(),
                masses.reshape(-1, factors.rank).T,
            )
        rest = np.concatenate(
            [np.flatnonzero(np.repeat(~narrow, _GROUP)), np.arange(whole, len(above))]
        )
        for offset in range(0, len(rest), 8 * _GROUP):
            some = rest[offset : offset + 8 * _GROUP]
            yield x[0] - above[some], above[some] - x[level], weights[some].T


def _as_spectra(x: Floats, levels: Ints, rising: Floats, falling: Floats) -> Spectra:
    scales = np.vander(x[0] - x[levels], POWERS + 1, increasing=True)[:, 1:]
    return Spectra(levels, rising, falling[..., :-POWERS], falling[..., -POWERS:] / scales)


def _terms(depths: Floats, gaps: Floats, counts: tuple[int, int]) -> tuple[Floats, Floats]:
    """What a point at each depth adds to the sums when the threshold lies `gaps` below it.

    At the first level the gaps are the excesses. After that they are single spacings, since all the
    earlier values then act as one mass at the old threshold.
    """
    positive, negative = counts
    stride = RATES_PER_QUADRUPLING
    # Four times the rate squares the exponential twice, which is far cheaper than expm1.
    groups = np.empty((-(-max(counts) // stride), stride, len(gaps)))
    groups[0] = -np.expm1(-rates(np.arange(stride))[:, None] * gaps)
    for previous, group in pairwise(groups):
        doubled = previous * (2 - previous)
        np.multiply(doubled, 2 - doubled, out=group)
    rising = groups.reshape(-1, len(gaps))

    falling = np.empty((negative + POWERS, len(gaps)))
    exponents = np.multiply(-rates(np.arange(negative))[:, None], depths, out=falling[:negative])
    # The floor keeps exp off its slow path for underflow.
    np.exp(np.maximum(exponents, -300, out=exponents), out=exponents)
    falling[:negative] *= rising[:negative]
    # (depth + gap)^p - depth^p
    deeper, term = depths + gaps, gaps.copy()
    falling[negative] = term
    for row in range(negative + 1, negative + POWERS):
        term *= depths
        np.multiply(falling[row - 1], deeper, out=falling[row])
        falling[row] += term
    return rising[:positive].T, falling.T


def _plain_sums(state: Floats, terms: Floats, running: Floats, mix: Floats) -> Floats:
    """Advance state += running × term level by level, and return each level's mix of it."""
    terms = terms.reshape(len(running), _BLOCK, -1)
    across = running.transpose(0, 2, 1)
    ends = state + np.cumsum(across @ terms, axis=0)
    sums: Floats = np.tril(mix @ across) @ terms
    sums += mix @ np.concatenate([state[None], ends[:-1]])
    state[:] = ends[-1]
    return sums.reshape(len(mix), -1, state.shape[1])


def _decaying_sums(
    state: Floats, terms: Floats, running: Floats, mix: Floats, drops: Floats
) -> Floats:
    """The same for state += (running - state) × term; each block lowers the threshold by a drop.

    All blocks advance together from zero, and then each receives what it should have begun with.
    """
    blocks, columns = len(running), state.shape[1]
    terms = np.ascontiguousarray(terms.reshape(blocks, _BLOCK, -1).transpose(1, 0, 2))
    sums = np.empty((len(mix), blocks, _BLOCK, columns))
    kept = np.empty((blocks, _BLOCK, columns))
    local, share = np.zeros((blocks, *state.shape)), np.ones((blocks, columns))
    for row, term in enumerate(terms):
        change = running[:, row, :, None] - local
        change *= term[:, None]
        local += change
        share -= share * term
        kept[:, row] = share
        if len(mix) == 1:
            sums[0, :, row] = local[:, 0]
        else:
            np.matmul(mix[:, :, row].swapaxes(0, 1), local, out=sums[:, :, row].swapaxes(0, 1))

    # Taken afresh, not from `share`, so that rounding does not build up along the path.
    losses = np.expm1(-drops[:, None] * rates(np.arange(columns)))
    beginnings = np.empty_like(local)
    for block in range(blocks):
        beginnings[block] = state
        state += local[block] + losses[block] * state
    sums += kept * (mix @ beginnings if len(mix) > 1 else beginnings)
    return sums.reshape(len(mix), -1, columns)
