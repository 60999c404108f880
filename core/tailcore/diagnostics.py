"""What the data says without any fit: the points of the usual diagnostic plots."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Floats, quietly
from tailcore._data.sample import Sample, as_sample

__all__ = ["Points", "mean_excess", "pareto_quantiles", "summary", "survival"]


class Points(NamedTuple):
    """Coordinates to plot, from the largest value down."""

    x: Floats
    y: Floats


def survival(x: ArrayLike | Sample) -> Points:
    """Each value, and its chance of being exceeded: i/(n + 1) for the i-th largest."""
    values = as_sample(x)._ordered.values
    return Points(values, np.arange(1, values.size + 1) / (values.size + 1))


def pareto_quantiles(x: ArrayLike | Sample) -> Points:
    """ln((n + 1)/i), and the log of the i-th largest positive value: a heavy tail has slope γ."""
    values, chances = survival(x)
    return Points(-np.log(chances[values > 0]), np.log(values[values > 0]))


@quietly
def mean_excess(x: ArrayLike | Sample) -> Points:
    """Each distinct value but the largest, and the mean excess of the values above it."""
    values = as_sample(x)._ordered.values
    gaps, counts = values[:-1] - values[1:], np.arange(1, values.size)
    return Points(values[1:][gaps > 0], (np.cumsum(counts * gaps) / counts)[gaps > 0])


@quietly
def summary(x: ArrayLike | Sample) -> dict[str, float]:
    """Counts, quartiles, the mean and the standard deviation."""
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
