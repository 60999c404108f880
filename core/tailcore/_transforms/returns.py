"""From prices to returns, and the days of a calendar that give no return."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from tailcore._base.arrays import Bools, Floats, quietly
from tailcore._data.dates import Dates, TimeObserved, time_observed
from tailcore._data.gaps import DAY
from tailcore._data.sides import Side

# Returns stay near 0, and even prices that only wander for 100 days stay above this.
_AUTOCORRELATION_OF_PRICES = 0.7
_FEWEST_TO_TELL_LEVELS = 30
# A week's holiday, with its two weekends and one more day, is no gap in the record.
_LONGEST_CLOSURE = 11 * DAY
_LONG_GAP = 3.5  # times the 90% point of the steps between dates
_FEWEST_WEEKS = 8
_NEARLY_ALWAYS = 0.9


@dataclass(frozen=True)
class ReturnKind:
    """A way to measure the move from one price to the next.

    A relative return is a fraction of a positive price. A difference has the price's own unit.
    `noun` names the values.
    """

    name: str
    label: str
    noun: str
    is_relative: bool
    formula: Callable[[Floats], Floats]

    @quietly
    def of(self, prices: Floats) -> Floats:
        """Infinite where one overflows."""
        return self.formula(prices)

    def axis_name(self, side: Side) -> str:
        """Such as "log loss"."""
        return f"{self.name} {side.return_name}" if self.is_relative else side.change


LOG_RETURNS = ReturnKind(
    "log", "Log returns of prices", "log returns", True, lambda x: np.diff(np.log(x))
)
SIMPLE_RETURNS = ReturnKind(
    "simple",
    "Simple returns of prices",
    "simple returns",
    True,
    lambda x: np.diff(x) / x[:-1],
)
DIFFERENCES = ReturnKind("difference", "Differences of prices", "differences", False, np.diff)
RETURNS = {kind.name: kind for kind in (LOG_RETURNS, SIMPLE_RETURNS, DIFFERENCES)}


def time_of_returns(price_dates: Dates, count: int) -> TimeObserved:
    """So many returns come at the rate of their prices, which have one date more."""
    time = time_observed(price_dates)
    return replace(time, years=time.years and time.years * count / price_dates.size)


@quietly
def are_levels(values: Floats) -> bool:
    """Whether each value lies close to the one before, as prices do and their returns do not."""
    if values.size < _FEWEST_TO_TELL_LEVELS:
        return False
    scaled = values / np.abs(values).max()
    scaled -= scaled.mean()
    return bool(scaled[1:] @ scaled[:-1] > _AUTOCORRELATION_OF_PRICES * (scaled @ scaled))


def long_gaps(dates: Dates) -> Bools:
    """Which steps between ascending dates are too long for their move to count as one return."""
    steps = np.diff(dates) / np.timedelta64(1, "s")
    if np.count_nonzero(steps > 0) < 10:
        return np.zeros(steps.size, np.bool_)
    usual = np.quantile(steps[steps > 0], 0.9, method="lower")
    is_long: Bools = steps > max(_LONGEST_CLOSURE, _LONG_GAP * usual)
    return is_long


def closed_days(dates: Dates, is_still: Bools) -> Bools:
    """The days without a move that fall on the market's weekend.

    The weekend is the one or two days of the week on which there is nearly never a move, where
    most other days have one. It need not be Saturday and Sunday.
    """
    is_dated = ~np.isnat(dates)
    weekdays = dates.astype("datetime64[D]").astype(np.int64) % 7
    days = np.bincount(weekdays[is_dated], minlength=7)
    still = np.bincount(weekdays[is_dated & is_still], minlength=7)
    is_weekend = (days >= _FEWEST_WEEKS) & (still >= _NEARLY_ALWAYS * days)
    if is_weekend.sum() > 2 or 2 * still[~is_weekend].sum() >= days[~is_weekend].sum():
        return np.zeros(dates.size, np.bool_)
    is_closed: Bools = is_dated & is_still & is_weekend[weekdays]
    return is_closed
