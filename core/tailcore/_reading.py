"""What the application and the R bridge read from a fit, beyond what its users can."""

import math
from collections.abc import Sequence

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.intervals import Band
from tailcore._data.sample import Sample
from tailcore._measures.layers.pricing import Layer, price_programme
from tailcore._measures.layers.terms import Terms
from tailcore._measures.return_levels import return_level_curve
from tailcore._result import Fit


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
def price_layers(fit: Fit, programme: Sequence[Terms], per_year: float) -> list[Layer]:
    """`Fit.layer` for several layers, which share the tabulated tail."""
    return price_programme(fit._risk, programme, per_year)


def about_intervals(fit: Fit) -> str:
    """The sentence under the printed fit."""
    return fit._about_intervals
