"""What the data says without any fit: the points of the usual diagnostic plots.

Each takes `x`, the values or a Sample. Where values are censored, chances are Kaplan-Meier's.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Floats, quietly
from tailcore._data.sample import Sample, as_sample

__all__ = ["Points", "mean_excess", "pareto_quantiles", "summary", "survival"]


class Points(NamedTuple):
    """Coordinates to plot, from the largest value down.

    Attributes
    ----------
    x, y : ndarray

    Examples
    --------
    >>> from tailcore import diagnostics
    >>> diagnostics.survival([1, 2, 4]).x.tolist()
    [4.0, 2.0, 1.0]
    """

    x: Floats
    y: Floats


def survival(x: ArrayLike | Sample) -> Points:
    """Each value, and its chance of being exceeded: i/(n + 1) for the i-th largest.

    Parameters
    ----------
    x : array_like or Sample
        If censored, Kaplan-Meier's estimate stands for i/n.

    Examples
    --------
    >>> from tailcore import Sample, diagnostics
    >>> diagnostics.survival([1, 2, 4]).y.tolist()
    [0.25, 0.5, 0.75]
    >>> diagnostics.survival(Sample([1, 2, 4], censored=[1, 0, 0])).y.tolist()
    [0.375, 0.75, 0.75]
    """
    ordered = as_sample(x)._ordered
    n = ordered.n
    ranks = np.arange(1, n + 1) if ordered.censored is None else n * ordered.survival[1:]
    return Points(ordered.values, ranks / (n + 1))


def pareto_quantiles(x: ArrayLike | Sample) -> Points:
    """Minus the log of each positive value's chance, and its own log: a heavy tail has slope γ.

    Parameters
    ----------
    x : array_like or Sample

    Examples
    --------
    >>> import numpy as np
    >>> from tailcore import diagnostics
    >>> points = diagnostics.pareto_quantiles(np.arange(1, 100) ** -0.5)
    >>> np.polyfit(*points, 1)[0].round(3).item()
    0.5
    """
    values, chances = survival(x)
    return Points(-np.log(chances[values > 0]), np.log(values[values > 0]))


@quietly
def mean_excess(x: ArrayLike | Sample) -> Points:
    """Each distinct value but the largest, and the mean excess of the values above it.

    Parameters
    ----------
    x : array_like or Sample
        If the largest value is censored, only the excess up to it is counted.

    Examples
    --------
    >>> from tailcore import diagnostics
    >>> diagnostics.mean_excess([1, 2, 4, 8]).y.round(2).tolist()
    [4.0, 4.0, 3.67]
    """
    ordered = as_sample(x)._ordered
    values, chances = ordered.values, ordered.survival[1:-1]
    gaps = values[:-1] - values[1:]
    return Points(values[1:][gaps > 0], (np.cumsum(chances * gaps) / chances)[gaps > 0])


@quietly
def summary(x: ArrayLike | Sample) -> dict[str, float]:
    """Counts, quartiles, the mean and the standard deviation.

    Parameters
    ----------
    x : array_like or Sample
        Censored values are taken as they stand.

    Examples
    --------
    >>> from tailcore import diagnostics
    >>> diagnostics.summary([1, 2, 4, 8])["median"]
    3.0
    """
    sample = as_sample(x)
    values = sample._ordered.values
    unit = max(abs(values[0]), abs(values[-1]))
    names = ("minimum", "lower quartile", "median", "upper quartile", "maximum")
    return {
        "values": sample.n,
        "positive": sample.m,
        "distinct": int(np.count_nonzero(values[:-1] != values[1:])) + 1,
        **dict(zip(names, np.quantile(values, np.linspace(0, 1, 5)).tolist(), strict=True)),
        "mean": float(unit * np.mean(values / unit)),
        "standard deviation": float(unit * np.std(values / unit, ddof=1)),
    }
