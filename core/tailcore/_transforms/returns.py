"""From prices to returns."""

from dataclasses import replace

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._data.dates import Dates, TimeObserved, time_observed


@quietly
def returns_of(prices: Floats, kind: str) -> Floats:
    """The "log" or "simple" returns of positive prices; infinite where one overflows."""
    return np.diff(np.log(prices)) if kind == "log" else np.diff(prices) / prices[:-1]


def time_of_returns(price_dates: Dates, count: int) -> TimeObserved:
    """So many returns come at the rate of their prices, which have one date more."""
    time = time_observed(price_dates)
    return replace(time, years=time.years and time.years * count / price_dates.size)
