"""A market's data is its losses, and perhaps the desk's own forecasts of them."""

import re
from contextlib import suppress
from dataclasses import replace

from tailcore import InputError
from tailcore._api import DEFAULT_VOLATILITY, DIFFERENCES, LOG_RETURNS, are_levels
from tailgui.selection.data import selected_series
from tailgui.selection.returns import drifts_like_prices
from tailgui.selection.series import Series, numbers_beside
from tailgui.settings import Selection, Settings, declared
from tailgui.tables import Table
from tailgui.tasks.markets.settings import GivenChoices

_FEWEST_TO_FILTER = 300
_PROFIT_AND_LOSS = re.compile(
    r"pnl|profit|gewinn|(?<![a-z])(gain|(p ?[&/+_n-]? ?l|g ?[u&] ?v)(?![a-z]))",
    re.I,
)


def is_profit_and_loss(name: str) -> bool:
    """Whether a column's name says that its positive values are profits."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    # As in "Loss (gains are negative)".
    return bool(_PROFIT_AND_LOSS.search(words)) and not words.casefold().startswith("loss")


def is_loss(name: str) -> bool:
    return "loss" in name.casefold() and not is_profit_and_loss(name)


def recognises(series: Series) -> bool:
    return drifts_like_prices(series)


def prepare(series: Series, table: Table, selection: Selection) -> Series:
    """The desk's forecasts go with the losses as covariates, under their settings' names."""
    for setting in declared(GivenChoices):
        if (name := getattr(selection, setting)) is None:
            continue
        figures, notes = numbers_beside(series, table, name, setting), series.notes
        if selection.are_fractions and table.column(name).unit == "%":
            figures = figures / 100
            notes += (f"Column '{table.column(name).name}' is in percent, and was divided by 100.",)
        covariates = {**(series.covariates or {}), setting: figures}
        series = replace(series, covariates=covariates, notes=notes)
    return series


def suited(settings: Settings, table: Table) -> Settings:
    """Prices become log returns, or differences if they reach zero. Falls are the losses."""
    if settings.returns:
        return settings if settings.are_fractions else replace(settings, tail="lower")
    with suppress(InputError):
        series = selected_series(table, replace(settings.selection, tail="upper"))
        if (series.values > 0).all() or _has_returns(settings, table):
            return replace(settings, returns=LOG_RETURNS.name, tail="lower")
        if are_levels(series.values):
            return replace(settings, returns=DIFFERENCES.name, tail="lower")
        if not is_loss(series.name):
            return replace(settings, tail="lower")
    return settings


def _has_returns(settings: Settings, table: Table) -> bool:
    """Whether the prices are above zero, once the zeros that mean missing are left out."""
    try:
        selected_series(table, replace(settings.selection, returns=LOG_RETURNS.name))
    except InputError:
        return False
    return True


def chosen(settings: Settings, table: Table) -> Settings:
    """The window shows the next day too, if there are days enough for a volatility."""
    if table.rows.size <= _FEWEST_TO_FILTER:
        return settings
    return replace(settings, volatility=settings.volatility or DEFAULT_VOLATILITY)
