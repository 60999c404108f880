"""From prices to returns, and from either tail to the upper one."""

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._data.dates import Dates, time_observed
from tailcore._data.sample import Sample


@quietly
def returns_of(prices: Floats, kind: str) -> Floats:
    """The "log" or "simple" returns of positive prices; infinite where one overflows."""
    return np.diff(np.log(prices)) if kind == "log" else np.diff(prices) / prices[:-1]


def date_by_prices(returns: Sample, dates: Dates) -> None:
    """Returns come at the rate of their prices, which have one date more."""
    time = time_observed(dates)
    returns._time = time._replace(years=time.years and time.years * returns.n / dates.size)


def turned(values: Floats, tail: str) -> Floats:
    """So that the "upper", "lower" or "absolute" tail is the upper one."""
    return values if tail == "upper" else 0.0 - values if tail == "lower" else np.abs(values)
