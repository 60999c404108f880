"""What a series must be for its volatility to mean something."""

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, MethodName, Remedy
from tailcore._data.dates import date_text
from tailcore._data.sample import Sample, kind_of
from tailcore._method import Method, needs_annual_extremes
from tailcore._methods.registry import method_named

FEWEST_DAYS = 100
# Returns stay near 0, and even prices that only wander for 100 days stay above this.
_AUTOCORRELATION_OF_PRICES = 0.7
# Markets close for up to a week, and some files repeat the last price meanwhile.
_LONGEST_HOLIDAY = 9
# In standard deviations. Real moves seldom go so far, and then they sway the fit as much.
_LONGEST_JUMP = 15
_USE_RETURNS = Remedy("Use log returns", "returns", "log")


def checked_losses(sample: Sample, window: int) -> tuple[Caution, ...]:
    """Refuses what cannot be daily losses, and returns the doubts about the rest."""
    if sample.censored is not None or sample._origin.order == "none" or kind_of(sample).are_events:
        raise InputError(
            "Volatility needs each day's loss in order; leave out censoring, counts and events."
        )
    if sample.n < FEWEST_DAYS:
        raise InputError(
            f"There are only {sample.n} losses; volatility needs at least {FEWEST_DAYS}, and "
            "about 1,000 to be estimated well."
        )
    values = sample.values
    scaled = values / np.abs(values).max()
    scaled -= scaled.mean()
    if scaled[1:] @ scaled[:-1] > _AUTOCORRELATION_OF_PRICES * (scaled @ scaled):
        raise InputError(
            Message(
                "Each value lies close to the one before, so these look like prices, not losses; "
                "turn them into returns first ({setting[returns=log]})."
            )
        )
    stretch = _constant_stretch(sample, window)
    return (*_one_sided(sample), *stretch, *_jump(sample, scaled), *_repeated_dates(sample))


def method_for_days(name: str) -> Method:
    if needs_annual_extremes(method := method_named(name)):
        raise InputError(
            Message(
                "{name} is for annual maxima, not each day's loss; choose a method for a tail, "
                "such as {method[auto]} or {method[gpd]}.",
                name=MethodName(method.name),
            )
        )
    return method


def day_name(sample: Sample, index: int) -> str:
    if sample.dates is None or np.isnat(sample.dates[index]):
        return f"day {index + 1:,}"
    return date_text(sample.dates[index])


def _one_sided(sample: Sample) -> list[Caution]:
    if sample.values.min() < 0 < sample.values.max():
        return []
    wording = (
        "All the values have one sign, but the model of volatility expects both gains and losses; "
        "check that these are returns."
    )
    return [Caution("one_sided", wording, _USE_RETURNS)]


def _constant_stretch(sample: Sample, window: int) -> list[Caution]:
    edges = np.flatnonzero(np.diff(sample.values, prepend=np.inf, append=np.inf))
    longest = int(np.diff(edges).argmax())
    start, days = int(edges[longest]), int(edges[longest + 1] - edges[longest])
    if days <= _LONGEST_HOLIDAY:
        return []
    caution = Caution(
        "constant_stretch",
        "The losses are constant for {days:,} days, from {first} to {last}, as stale or pegged "
        "prices make them, and that distorts the volatility; leave those days out.",
        days=days,
        first=day_name(sample, start),
        last=day_name(sample, start + days - 1),
    )
    if 2 * days >= window:
        raise InputError(str(caution))
    return [caution]


def _jump(sample: Sample, scaled: Floats) -> list[Caution]:
    # A mistyped price makes two jumps, and neither must hide the other.
    second, first = np.argpartition(np.abs(scaled), [-2, -1])[-2:]
    times = float(abs(scaled[first]) / np.delete(scaled, [first, second]).std())
    if times <= _LONGEST_JUMP:
        return []
    wording = (
        "The move on {day} is {times:,.0f} times the other days' standard deviation, and sways "
        "the volatility; check that it is real, and not a mistyped price or a share split."
    )
    return [Caution("jump", wording, day=day_name(sample, int(first)), times=times)]


def _repeated_dates(sample: Sample) -> list[Caution]:
    if sample.dates is None or 10 * np.sum(sample.dates[1:] == sample.dates[:-1]) < sample.n:
        return []
    wording = (
        "Many dates occur more than once, so a step from one value to the next is not a day; if "
        "the rows hold several series, keep those of one."
    )
    return [Caution("repeated_dates", wording)]
