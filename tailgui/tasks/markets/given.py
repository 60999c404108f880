"""What the header of a desk's own Value at Risk says: its probability, its horizon and its unit."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tailcore._api import Caution, Remedy, percent
from tailgui.selection import Data
from tailgui.settings import Settings

_PROBABILITY = re.compile(r"(?<![\d.,])(?:0[.,])?(9\d)[.,_]?(\d{0,2})(?!\d| ?-?d)", re.I)
_DAYS = re.compile(r"(?<![\d.,])(\d{1,2})[ _-]?(?:d|days?|tage?)(?![a-z])", re.I)


def probability_in(name: str) -> float | None:
    """As in "VaR99", "VaR 97.5%" or "var_0.95"."""
    found = _PROBABILITY.search(name)
    return float(f"0.{found[1]}{found[2]}") if found else None


def at_the_named_probability(data: Data, settings: Settings) -> Settings:
    """The column's name sets the probability, unless the user has chosen another than the usual."""
    if settings.var is None or settings.backtest_quantiles != Settings().backtest_quantiles:
        return settings
    named = probability_in(data.table.column(settings.var).name)
    return settings if named is None else replace(settings, backtest_quantiles=(named,))


def notes_on_given(data: Data, settings: Settings) -> Iterator[str]:
    used = at_the_named_probability(data, settings).backtest_quantiles
    if used != settings.backtest_quantiles:
        yield f"The probability is {percent(used[0])}, as the name '{settings.var}' says."


def doubts_on_given(data: Data, settings: Settings) -> Iterator[Caution]:
    q = at_the_named_probability(data, settings).backtest_quantiles[0]
    for column in (data.table.column(name) for name in (settings.var, settings.shortfall) if name):
        if (named := probability_in(column.name)) is not None and named != q:
            yield Caution(
                "given_probability",
                "Column '{name}' seems to be for {named}, but it is tested at {q}; check the "
                "probability ({setting[backtest_quantiles]}).",
                name=column.name,
                named=percent(named),
                q=percent(q),
            )
        if (days := _DAYS.search(column.name)) and int(days[1]) != settings.horizon:
            yield Caution(
                "given_horizon",
                "Column '{name}' seems to be for a horizon of {days}, but it is tested on "
                "{horizon}; check the horizon ({setting[horizon]}).",
                Remedy(f"Use a horizon of {days[1]}", "horizon", days[1]),
                name=column.name,
                days=days[1],
                horizon=settings.horizon,
            )
        if column.unit and data.series.unit and column.unit != data.series.unit:
            yield Caution(
                "given_unit",
                "Column '{name}' is in {unit} and the losses are in {own}, and nothing was "
                "converted; give both in one unit.",
                name=column.name,
                unit=column.unit,
                own=data.series.unit,
            )
