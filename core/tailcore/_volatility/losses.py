"""What a series must be for its volatility to mean something."""

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, MethodName, Remedy, SettingName
from tailcore._data.dates import date_text
from tailcore._data.sample import Sample, kind_of
from tailcore._method import Method, needs_annual_extremes
from tailcore._methods.registry import method_named
from tailcore._transforms.returns import are_levels, closed_days, long_gaps

FEWEST_DAYS = 100
# Markets close for up to a week, and some files repeat the last price meanwhile.
_LONGEST_HOLIDAY = 9
# In standard deviations. Real moves seldom go so far, and then they sway the fit as much.
_LONGEST_JUMP = 15
# The days after which a filter has mostly forgotten where it started.
_MEMORY = 40
# In standard deviations. After a gap, so large a move is likelier the gap's than the day's.
_MOVE_OF_A_GAP = 4
_USE_RETURNS = Remedy("Use log returns", "returns", "log")


def checked_losses(sample: Sample, window: int) -> tuple[Caution, ...]:
    """Refuses what a model cannot be fitted to, and returns the doubts about the rest."""
    require_losses_in_order(sample)
    if sample.n < FEWEST_DAYS:
        raise InputError(
            f"There are only {sample.n} losses; volatility needs at least {FEWEST_DAYS}, and "
            "about 1,000 to be estimated well."
        )
    require_no_levels(sample)
    scaled = sample.values / np.abs(sample.values).max()
    scaled -= scaled.mean()
    return (
        *_one_sided(sample),
        *_constant_stretch(sample, window),
        *_jump(sample, scaled),
        *_repeated_dates(sample),
        *weekends(sample),
        *_gaps(sample, scaled),
        *_blank_after(sample),
    )


def require_losses_in_order(sample: Sample) -> None:
    if sample.censored is not None or sample._origin.order == "none" or kind_of(sample).are_events:
        raise InputError(
            "Volatility needs each day's loss in order; leave out censoring, counts and events."
        )


def require_no_levels(sample: Sample) -> None:
    if are_levels(sample.values):
        has_one_sign = sample.values.min() > 0 or sample.values.max() < 0
        raise InputError(
            Message(
                "Each value lies close to the one before, so these look like prices, not losses; "
                "turn them into returns first ({returns}).",
                returns=SettingName("returns", "log" if has_one_sign else "difference"),
            )
        )


def last_date(sample: Sample) -> np.datetime64 | None:
    """The date that a forecast follows, if it is known."""
    return None if sample.dates is None or np.isnat(sample.dates[-1]) else sample.dates[-1]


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


def weekends(sample: Sample) -> list[Caution]:
    if sample.dates is None or not (closed := closed_days(sample.dates, sample.values == 0)).any():
        return []
    wording = (
        "The loss is 0 on {count:,} days that fall on the same days of the week, first {first}. "
        "Days without trading make the risk look too small; leave them out."
    )
    first = day_name(sample, int(closed.argmax()))
    return [Caution("closed_days", wording, count=int(closed.sum()), first=first)]


def _gaps(sample: Sample, scaled: Floats) -> list[Caution]:
    """Losses do not say whether one spans a gap, so only a large one is doubted."""
    if sample.dates is None or not (after := np.flatnonzero(long_gaps(sample.dates)) + 1).size:
        return []
    found = []
    largest = int(after[np.abs(scaled[after]).argmax()])
    if (times := abs(scaled[largest]) / np.delete(scaled, after).std()) > _MOVE_OF_A_GAP:
        wording = (
            "The move on {day} follows a gap since {before}, and is {times:.0f} times the other "
            "days' standard deviation. If it spans the gap it is no day's loss; leave it out."
        )
        days = {"day": day_name(sample, largest), "before": day_name(sample, largest - 1)}
        found.append(Caution("move_across_gap", wording, None, times=times, **days))
    if (since := sample.n - int(after[-1])) < _MEMORY:
        wording = (
            "There are only {since:,} days since the gap that ended on {day}, so the latest "
            "volatility still rests on the days before that gap; fill it if you can."
        )
        day = day_name(sample, int(after[-1]))
        found.append(Caution("recent_gap", wording, since=since, day=day))
    return found


def _blank_after(sample: Sample) -> list[Caution]:
    if not (count := sample._origin.blank_after):
        return []
    wording = (
        "The forecast is for the time after {day}: {rows} no usable value. For a later "
        "forecast, fill in the missing days."
    )
    rows = "one later row has" if count == 1 else f"{count:,} later rows have"
    day = day_name(sample, sample.n - 1)
    return [Caution("blank_after", wording, day=day, rows=rows, count=count)]
