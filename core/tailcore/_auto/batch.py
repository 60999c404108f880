"""The values that `auto` gives, without limits, for many samples of one size at once."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from tailcore._auto.kinds import lack_a_mean
from tailcore._auto.origin import Sizes, candidate_sizes
from tailcore._auto.posterior import posterior
from tailcore._auto.prior import PRIOR, Prior
from tailcore._auto.rise import heights_of, knots_of, pooled_rise
from tailcore._auto.single import fit_curve
from tailcore._auto.slopes import measure_slopes
from tailcore._base.arrays import Floats, quietly
from tailcore._base.errors import InputError
from tailcore._data.ordered import Ordered
from tailcore._tails.piecewise import Curve

# 1 - q is rounded, and must not fall on the wrong side of k/n because of it.
_SLACK = 1 + 1e-9


@quietly
def quantiles_and_shortfalls(
    descending: Floats, p: Floats, prior: Prior = PRIOR
) -> tuple[Floats, Floats]:
    """For each row of uncensored values, at each exceedance probability. NaN if it is refused."""
    quantiles, shortfalls = np.full((2, len(descending), p.size), np.nan)
    for rows, k, *fitted in _fitted(descending, p, prior):
        quantiles[rows], shortfalls[rows] = _with_body(descending[rows], p, k, *fitted)
    return quantiles, shortfalls


def _fitted(
    descending: Floats, p: Floats, prior: Prior
) -> Iterator[tuple[list[int], int, Floats, Floats]]:
    """Rows with as many sizes share their bins. An unusual row is fitted alone."""
    alike: dict[int, dict[int, Sizes]] = defaultdict(dict)
    unusual = []
    for row, values in enumerate(descending):
        with suppress(InputError):
            sizes = candidate_sizes(Ordered(values))[0]
            if sizes.censored is None and values[0] > 0:
                alike[sizes.exact.size][row] = sizes
            else:
                unusual.append(row)
    for group in alike.values():
        exact = np.array([each.exact for each in group.values()])
        centres = np.array([[each.centre] for each in group.values()])
        slopes = measure_slopes(exact)
        found, rate = posterior(slopes, prior), slopes.k / descending.shape[1]
        heights = heights_of(pooled_rise(found, prior), found, slopes)
        curve = Curve.through(rate, 0, 1, knots_of(found, slopes), heights)
        quantiles, shortfalls = (
            centres + exact[:, slopes.k, None] * np.exp(each)
            for each in (curve.quantile_heights(p), curve.shortfall_heights(p))
        )
        shortfalls[lack_a_mean(found, prior)] = np.inf
        yield list(group), slopes.k, quantiles, shortfalls
    for row in unusual:
        curve, k, *_ = fit_curve(Ordered(descending[row]), 0.0, prior=prior)
        yield [row], k, curve.quantile(p).value[None], curve.shortfall(p).value[None]


def _with_body(
    values: Floats, p: Floats, k: int, quantiles: Floats, shortfalls: Floats
) -> tuple[Floats, Floats]:
    """Below the threshold the sample answers, and the curve has given its values at it."""
    n = values.shape[1]
    for column in np.flatnonzero(n * p > k * _SLACK):
        count = n * p[column]
        whole = min(int(count), n - 1)
        body = values[:, k:whole].sum(axis=1) + (count - whole) * values[:, whole]
        shortfalls[:, column] = (k * shortfalls[:, column] + body) / count
        quantiles[:, column] = np.minimum(np.quantile(values, 1 - p[column], axis=1), values[:, k])
    return quantiles, shortfalls
