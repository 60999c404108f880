"""What the answer adds for a trend: its size, and its test."""

import math
from collections.abc import Iterator

from tailcore._api import (
    TREND_PERIOD,
    TRENDS,
    YEAR,
    Trend,
    percent,
    trend_of,
)
from tailgui.answer.headline import where_read
from tailgui.answer.model import Answer
from tailgui.answer.sections import Section

_SIGNIFICANT = 0.05
_EVERY_YEAR, _MOST_YEARS_SHOWN = 1.15, 100_000


def trend_section(answer: Answer) -> Section | None:
    if (trend := trend_of(answer.fit)) is None:
        return None
    names = " and ".join(f"the {YEAR}" if name == YEAR else name for name in trend.at)
    moves = f"{TRENDS[trend.kind].words} with {names}."
    # The first sentence stands beside the headline, so it has the test too.
    first, *others = *_changes(answer, trend), moves
    return Section(
        "trend",
        "Trend",
        (f"{first} {_test(trend.p)}", *others, *_former_level(answer, trend)),
        plots=("moving_levels",) if trend.changes else (),
        leads=True,
    )


def _level(answer: Answer) -> str:
    return f"{TREND_PERIOD:g}-year {'low' if answer.display.is_low else 'level'}"


def _changes(answer: Answer, trend: Trend) -> Iterator[str]:
    display, confidence = answer.display, percent(answer.fit.confidence)
    for name, change in trend.changes.items():
        step = "a decade" if name == YEAR else f"for each unit of {name}"
        sign = "+" if display.of(change).value > 0 else ""
        yield (
            f"The {_level(answer)} changes by {sign}{display.amount(change.value)} {step} "
            f"({confidence} interval {display.interval(change)})."
        )


def _test(p: float) -> str:
    if math.isnan(p):
        return "The test against no trend fails here, since the likelihood has no maximum."
    shown = "p < 0.0001" if p < 1e-4 else f"p = {float(f'{p:.2g}'):g}"
    if p < _SIGNIFICANT:
        return f"Chance alone seldom gives so clear a trend ({shown})."
    return f"Chance alone could well give this trend ({shown}), so the record does not show one."


def _former_level(answer: Answer, trend: Trend) -> Iterator[str]:
    if (period := trend.former_period) is None or trend.first == trend.at:
        return
    first = {name: value for name, value in trend.first.items() if value != trend.at[name]}
    now = {name: trend.at[name] for name in first}
    then = where_read(first) if YEAR in first else f"at the record's start, {where_read(first)},"
    limits = f"{_years(period.low)} to {_years(period.high)}"
    how_often = f"once in {_years(period.value)} years"
    if period.value < _EVERY_YEAR:
        how_often, limits = "about every year", f"at least once in {_years(period.high)} years"
    yield (
        f"What was the {_level(answer)} {then} is passed {how_often} {where_read(now)} ({limits})."
    )


def _years(period: float) -> str:
    if period > _MOST_YEARS_SHOWN:
        return f"over {_MOST_YEARS_SHOWN:,}"
    return f"{float(f'{period:.2g}'):,g}"
