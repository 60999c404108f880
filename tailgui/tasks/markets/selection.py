"""A market's data is its losses."""

import re
from contextlib import suppress
from dataclasses import replace

from tailcore import InputError
from tailcore._api import DEFAULT_VOLATILITY
from tailgui.selection.data import selected_series
from tailgui.selection.returns import drifts_like_prices
from tailgui.selection.series import Series
from tailgui.settings import Settings
from tailgui.tables.model import Table

_FEWEST_TO_FILTER = 300


def recognises(series: Series) -> bool:
    return drifts_like_prices(series)


def suited(settings: Settings, table: Table) -> Settings:
    """Prices become log returns, and of returns it is the lower tail that matters."""
    if settings.returns:
        return settings
    with suppress(InputError):
        series = selected_series(table, replace(settings.selection, tail="upper"))
        if not (series.values < 0).any():
            return replace(settings, returns="log", tail="lower")
        if not re.search("loss", series.name, re.IGNORECASE):
            return replace(settings, tail="lower")
    return settings


def chosen(settings: Settings, table: Table) -> Settings:
    """The window shows the next day too, if there are days enough for a volatility."""
    if table.rows.size <= _FEWEST_TO_FILTER:
        return settings
    return replace(settings, volatility=settings.volatility or DEFAULT_VOLATILITY)
