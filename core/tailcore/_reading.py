"""What the application and the R bridge read from a fit, beyond what its users can."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.intervals import Band
from tailcore._data.covariates import Covariates
from tailcore._data.sample import Sample, largest_rows
from tailcore._likelihood.course import Trend
from tailcore._measures.layers.pricing import Layer, price_programme
from tailcore._measures.layers.terms import Terms
from tailcore._measures.return_levels import return_level_curve
from tailcore._result import Fit
from tailcore._transforms.history import exceedance_positions


class PlottedValues(NamedTuple):
    """From the largest down. A flood that is known as a range has its middle as its value."""

    values: Floats
    chances: Floats
    low: Floats
    high: Floats


def fitted_sample(fit: Fit) -> Sample:
    return fit._sample


def fit_of_values(fit: Fit) -> Fit:
    """The fit that quantiles and chances are read from, with its own warnings alone."""
    return fit if fit._parts is None else fit._parts[0]


def fit_of_events(fit: Fit) -> Fit:
    """The fit that return levels are read from: that to the series' peaks, if they count those."""
    return fit._of_events


def tail_rate(fit: Fit) -> float:
    """The chance of exceeding the threshold, above which the fitted tail answers."""
    return fit._risk.rate


def has_threshold(fit: Fit) -> bool:
    """False for a distribution that is fitted to all the values."""
    return fit._risk.threshold > -math.inf


def low_outlier_threshold(fit: Fit) -> float:
    """0 if the fit has set no low outliers apart."""
    return fit._fitted.low_outliers.threshold if fit._fitted.low_outliers else 0.0


def trend_of(fit: Fit) -> Trend | None:
    return fit._fitted.trend


@quietly
def moving_levels(fit: Fit, period: float, points: Floats) -> Band:
    """Of a fit with a trend: the level of that period at each row of covariates."""
    assert fit._fitted.course is not None
    return fit._fitted.course.levels(period, points)


def covariates_fitted(fit: Fit) -> Covariates:
    """Of a fit with a trend: a row for each value above the threshold."""
    assert fit._fitted.course is not None
    return fit._fitted.course.covariates


@quietly
def plotted_values(fit: Fit) -> PlottedValues:
    """The values with their chances, to set beside the fitted curve.

    With a trend, each is moved to where the fit is read. With history, the chances allow for it.
    """
    sample, course, trend = fit._sample, fit._fitted.course, fit._fitted.trend
    values = sample.values
    if course is not None and trend is not None:
        rows, values = largest_rows(sample, fit.k), values.copy()
        values[rows] = course.moved(values[rows], np.array([*trend.at.values()]))
    high = values if sample.high is None else values + np.nan_to_num(sample.high - sample.values)
    middle = np.where(np.isfinite(high), (values + high) / 2, values)
    order = np.argsort(-middle, kind="stable")
    sizes = middle if course is None or not sample._origin.historic else sample.values
    chances = np.sort(exceedance_positions(sample, sizes))
    return PlottedValues(middle[order], chances, values[order], high[order])


def seed_used(fit: Fit) -> int | None:
    """None if the result does not depend on the seed."""
    return fit._request.seed if fit._fitted.seeded else None


def summary_of(fit: Fit) -> dict[str, str]:
    """The rows of the printed fit."""
    return fit._summary()


def return_levels(fit: Fit, years: Floats, per_year: float | None = None) -> Band:
    """`Fit.return_level` for many periods at once; NaN where a period is too short."""
    source = fit._of_events if per_year is None else fit
    return return_level_curve(source._risk, years, per_year)


@quietly
def events_a_year(fit: Fit, chance: float) -> float:
    """How many peaks a year pass the level that one value exceeds with that chance.

    NaN below the peaks' threshold, where they were not counted.
    """
    level, peaks = fit._risk.quantiles(np.array([chance])).value.item(), fit._of_events
    if not level >= peaks.events["threshold"]:
        return math.nan
    return peaks._risk.exceedance(level).value * (peaks._sample.per_year or math.nan)


@quietly
def price_layers(fit: Fit, programme: Sequence[Terms], per_year: float | None) -> list[Layer]:
    """`Fit.layer` for several layers, which share the tabulated tail."""
    return price_programme(fit._risk, programme, per_year)


def about_intervals(fit: Fit) -> str:
    """The sentence under the printed fit."""
    return fit._about_intervals
