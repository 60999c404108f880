"""What is known of the values: exactly, as a lower bound, or as a range; and what could be seen."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import NamedTuple, Self

import numpy as np

from tailcore._base.arrays import Floats

_MOST_KEPT_WHOLE = 100
# A bin of condensed values spans at most this share of its rank from the nearer end, and this much
# of asinh(value).
_BIN_WIDTH = 0.4


class Points(NamedTuple):
    """Values that each count `weights` times. `covariates` has a row for each."""

    values: Floats
    weights: Floats
    covariates: Floats


def points(
    values: Floats, weights: Floats | None = None, covariates: Floats | None = None
) -> Points:
    """By default each counts once, and there are no covariates."""
    return Points(
        values,
        np.ones(values.size) if weights is None else weights,
        np.empty((values.size, 0)) if covariates is None else covariates,
    )


NO_POINTS = points(np.empty(0))


@dataclass(frozen=True)
class Observations:
    """Attributes
    ----------
    exact, at_least : Points
        The values that are known, and the lower bounds of those that are censored.
    range_lows, range_highs : Points
        The two ends of each value that is known to lie in a range. The lower may be minus infinity.
    truncated_at : Points
        The amounts above which alone some of those values could have been seen.
    watched : Points
        For a point process: the threshold, with the years for which it was watched as weights.
    """

    exact: Points
    at_least: Points = NO_POINTS
    range_lows: Points = NO_POINTS
    range_highs: Points = NO_POINTS
    truncated_at: Points = NO_POINTS
    watched: Points = NO_POINTS

    @property
    def count(self) -> float:
        return float(sum(x.weights.sum() for x in (self.exact, self.at_least, self.range_lows)))

    def changed(self, change: Callable[[Points], Points]) -> Self:
        """With every group of points changed in the same way."""
        groups = {each.name: getattr(self, each.name) for each in fields(self)}
        return replace(self, **{name: change(x) for name, x in groups.items() if x.values.size})

    def condensed(self) -> Self:
        """A few hundred weighted points that have almost the same likelihood as any number.

        The values must be standardised, and have no covariates.
        """
        return replace(
            self,
            exact=_condensed(self.exact),
            at_least=_condensed(self.at_least),
            truncated_at=_condensed(self.truncated_at),
        )


def _condensed(given: Points) -> Points:
    """Gauss's rule: two points keep the weight, mean, variance and skewness of each narrow bin.

    Bins narrow towards both ends of the sample, where a law may have its endpoint.
    """
    if given.values.size <= _MOST_KEPT_WHOLE:
        return given
    order = np.argsort(given.values)
    values, weights, size = given.values[order], given.weights[order], order.size
    ranks = ((1 + _BIN_WIDTH) ** np.arange(np.log(size / 2) / np.log1p(_BIN_WIDTH))).astype(int)
    by_value = np.flatnonzero(np.diff(np.arcsinh(values) // _BIN_WIDTH)) + 1
    starts = np.unique(np.concatenate([[0], ranks, size - ranks, by_value]))
    sizes = np.diff(starts, append=size)

    total = np.add.reduceat(weights, starts)
    mean = np.add.reduceat(weights * values, starts) / total
    apart = values - mean.repeat(sizes)
    squares = weights * apart * apart
    deviation = np.sqrt(np.add.reduceat(squares, starts) / total)
    half_skew = np.add.reduceat(squares * apart, starts) / total / deviation**3 / 2
    reach = np.sqrt(1 + half_skew**2)
    upper_share = (1 - half_skew / reach) / 2

    is_one = values[starts] == values[starts + sizes - 1]
    lower, upper = (mean + deviation * (half_skew + side * reach) for side in (-1, 1))
    return points(
        np.concatenate([values[starts][is_one], lower[~is_one], upper[~is_one]]),
        np.concatenate(
            [total[is_one], (total * (1 - upper_share))[~is_one], (total * upper_share)[~is_one]]
        ),
    )
