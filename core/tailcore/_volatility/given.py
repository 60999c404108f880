"""A desk's own forecasts: set beside its losses, and checked before they are scored."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Bools, Floats
from tailcore._base.errors import InputError
from tailcore._base.messages import Caution, Message, SettingName, message_of
from tailcore._base.numbers import percent
from tailcore._data.columns import as_numbers
from tailcore._data.dates import as_dates, dates_in_index
from tailcore._data.sample import Sample
from tailcore._volatility.losses import day_name

# A cautious desk's Value at Risk is a few times its losses' quantile. A unit makes 100 or 1,000.
_DOUBTFUL_FACTOR, _UNIT_FACTOR = 6, 30
_FEWEST_TO_ALIGN = 60
# In standard errors, and in times the correlation with the right day.
_SIGNIFICANT, _CLEARLY_MORE = 4.5, 1.5
_SHIFTS = {
    0: "that same day's result, so it seems to have been computed after that result was known, "
    "which flatters it. Each row needs the Value at Risk from the evening before: move the "
    "figures one day later",
    2: "the result of two days before, so it seems to be a day old. Each row needs the Value at "
    "Risk from the evening before: if it is, move the figures one day earlier",
}


class Given(NamedTuple):
    """Positive sizes, one for each of the Sample's days. NaN where a day has none."""

    value_at_risk: Floats
    shortfall: Floats
    warnings: tuple[Caution, ...]


def given_forecasts(
    sample: Sample, var: ArrayLike, shortfall: ArrayLike | None, q: float, horizon: int
) -> Given:
    at_risk = _sizes(sample, var, "var")
    beyond = np.full(sample.n, np.nan)
    warnings = [*_gaps(sample, at_risk, "var"), *_unit(sample, at_risk, q, horizon)]
    if horizon == 1:
        warnings += _shift(sample.values, at_risk)
    if shortfall is not None:
        beyond = _sizes(sample, shortfall, "shortfall")
        _require_beyond(at_risk, beyond)
        warnings += _gaps(sample, np.where(np.isnan(at_risk), 1, beyond), "shortfall")
    return Given(at_risk, beyond, tuple(warnings))


def _sizes(sample: Sample, column: ArrayLike, name: str) -> Floats:
    """Desks write a Value at Risk as a positive or a negative number. A zero is none."""
    figures, setting = _by_day(sample, column, name), SettingName(name)
    if np.isinf(figures).any():
        day = day_name(sample, int(np.isinf(figures).argmax()))
        raise InputError(Message("{name} is infinite on {day}; correct it.", name=setting, day=day))
    fewer, more = sorted((figures > 0, figures < 0), key=np.count_nonzero)
    if not more.any():
        wording = "{name} has no figure on any day that has a loss; check the column and its dates."
        raise InputError(Message(wording, name=setting))
    if fewer.any():
        raise InputError(
            Message(
                "{name} has mixed signs: it is {sign} on {count:,} of its {days:,} days, first on "
                "{day}. Write all of it as positive numbers, or all as negative ones.",
                name=setting,
                sign="positive" if figures[fewer][0] > 0 else "negative",
                count=int(fewer.sum()),
                days=int(fewer.sum() + more.sum()),
                day=day_name(sample, int(fewer.argmax())),
            )
        )
    return np.where(more, np.abs(figures), np.nan)


def _by_day(sample: Sample, column: ArrayLike, name: str) -> Floats:
    """By date if both have dates, and else by the place of each loss as it was given."""
    try:
        figures = as_numbers(column)
    except InputError as error:
        cause = message_of(error)
        raise InputError(Message("{name}: {cause}", name=SettingName(name), cause=cause)) from None
    index = dates_in_index(column)
    if index is not None and sample.dates is not None and index.is_unique:
        by_date = dict(zip(as_dates(index).tolist(), figures.tolist(), strict=True))
        return np.array([by_date.get(date, math.nan) for date in sample.dates.tolist()])
    if figures.size != sample.n + sample.missing:
        raise InputError(
            Message(
                "There are {days:,} losses but {count:,} entries in {name}; give one for each.",
                days=sample.n + sample.missing,
                count=figures.size,
                name=SettingName(name),
            )
        )
    return figures[sample._rows]


def _gaps(sample: Sample, sizes: Floats, name: str) -> Iterator[Caution]:
    if (lacking := np.isnan(sizes)).any():
        yield Caution(
            "given_gaps",
            "{name} is missing or zero on {count:,} of the {days:,} days, first on {day}, and "
            "{effect}. Fill it in if those were stormy days, whose absence flatters it.",
            name=SettingName(name),
            count=int(lacking.sum()),
            days=sample.n,
            day=day_name(sample, int(lacking.argmax())),
            effect="no model is tested on them" if name == "var" else "its test leaves them out",
        )


def _unit(sample: Sample, at_risk: Floats, q: float, horizon: int) -> Iterator[Caution]:
    """Compare the usual Value at Risk with the size that a share q of the moves stay within."""
    known: Bools = ~np.isnan(at_risk)
    moves = np.abs(sample.values[known])
    usual = float(np.median(at_risk[known]))
    # Each day's move counts against its own Value at Risk, since a book may grow a hundredfold.
    ratio = float(np.quantile(moves / at_risk[known], max(q, 0.9), method="lower"))
    if not ratio:
        return
    factor = max(ratio * math.sqrt(horizon), 1 / (ratio * math.sqrt(horizon)))
    figures = Message(
        "{name} is usually {usual}, {factor:,.0f} times too {size} for these losses at {q}",
        name=SettingName("var"),
        usual=usual,
        factor=float(f"{factor:.2g}"),
        size="small" if ratio > 1 else "large",
        q=percent(q),
    )
    units = "in another unit, such as thousands, percent or money"
    if factor > _UNIT_FACTOR:
        wording = "{figures}, so it must be {units}; give both in one unit."
        raise InputError(Message(wording, figures=figures, units=units))
    if factor > _DOUBTFUL_FACTOR:
        wording = "{figures}; check that it is not {units}, or for another horizon."
        yield Caution("given_unit", wording, figures=figures, units=units)
    elif horizon > 1 and ratio > horizon**-0.25:
        yield Caution(
            "given_horizon",
            "{name} is scored as it stands against sums of {horizon} days, but its size is nearer "
            "to one day's. If it is for one day, leave out the horizon ({setting[horizon]}).",
            name=SettingName("var"),
            horizon=horizon,
        )


def _require_beyond(at_risk: Floats, shortfall: Floats) -> None:
    ratios = shortfall / at_risk
    usual = float(np.median(ratios[~np.isnan(ratios)])) if not np.isnan(ratios).all() else 1.0
    if not 1 <= usual <= _UNIT_FACTOR:
        raise InputError(
            Message(
                "{setting[shortfall]} is usually {usual:,.3g} times {setting[var]}, but an "
                "expected shortfall lies a little beyond its Value at Risk; give the two for one "
                "probability and in one unit, and check that they are not swapped.",
                usual=usual,
            )
        )


def _shift(losses: Floats, at_risk: Floats) -> Iterator[Caution]:
    """A Value at Risk rises after a large move. Find on which day it does so.

    The statistic is the correlation of its log changes with the size of the move 0, 1 and 2 days
    before. Each move is in units of its own Value at Risk, so a change of position does not count.
    """
    changes = np.diff(np.log(at_risk))[1:]
    sizes = np.minimum(np.abs(losses) / at_risk, 1.5) ** 2
    lagged = np.array([sizes[2:], sizes[1:-1], sizes[:-2]])
    known = np.isfinite(changes) & np.isfinite(lagged).all(axis=0)
    changes, lagged = changes[known], lagged[:, known]
    if changes.size < _FEWEST_TO_ALIGN or np.count_nonzero(changes) < 5:
        return
    correlations = np.nan_to_num(np.corrcoef(changes, lagged)[0, 1:])
    lag = int(correlations.argmax())
    is_clear = correlations[lag] > _CLEARLY_MORE * correlations[1]
    if lag != 1 and is_clear and correlations[lag] * math.sqrt(changes.size) > _SIGNIFICANT:
        yield Caution(
            "given_shifted",
            "The columns look shifted by a day. {name} rises with {finding}.",
            name=SettingName("var"),
            finding=_SHIFTS[lag],
            lag=lag,
        )
