"""The periods that a backtest tests: single days, or runs of days that do not overlap."""

from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.messages import Message
from tailcore._data.dates import Dates
from tailcore._data.sample import Sample, origin_of
from tailcore._data.sides import Side


class Periods(NamedTuple):
    """`starts` has each period's first day. The sums and last dates are of the tested ones."""

    starts: Ints
    is_tested: Bools
    losses: Floats
    dates: Dates | None
    side: Side


def periods_of(sample: Sample, window: int, horizon: int, given: Floats | None) -> Periods:
    """The last period ends on the last day. With `given` forecasts, those without one are left."""
    count = (sample.n - window) // horizon
    if count < 1:
        raise InputError(
            Message(
                "There are {n:,} losses, and the window alone takes {window:,}; give a longer "
                "series, or a shorter window ({setting[window]}) that leaves a year or more to "
                "test.",
                n=sample.n,
                window=window,
            )
        )
    starts = np.arange(sample.n - count * horizon, sample.n, horizon)
    is_tested = np.ones(count, np.bool_) if given is None else ~np.isnan(given[starts])
    if not is_tested.any():
        raise InputError(
            Message(
                "No day after the first window has a figure in {setting[var]}; give a shorter "
                "window ({setting[window]})."
            )
        )
    sums = sample.values[starts[0] :].reshape(count, horizon).sum(axis=1)
    dates = None if sample.dates is None else sample.dates[starts[is_tested] + horizon - 1]
    return Periods(starts, is_tested, sums[is_tested], dates, origin_of(sample).side)
