"""From prices to returns, and the choice of tail."""

from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailcore._api import Message
from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.tables import Table
from tailgui.tables.model import Dates, date_text

_FEWEST_TO_JUDGE = 30


def as_returns(series: Series, table: Table, selection: Selection) -> Series:
    """A return carries the date and the row of its later price."""
    if (kind := selection.return_kind) is None:
        return series
    name, prices, rows = series.name, series.values, series.rows
    if kind.is_relative and (bad := np.flatnonzero(prices <= 0)).size:
        wording = (
            "Row {row} of column '{name}' has the price {price:.15g}, but returns need prices "
            "above zero; correct that cell, take differences ({setting[returns=difference]}), or "
            "turn returns off if the column holds no prices."
        )
        raise InputError(Message(wording, row=rows[bad[0]], name=name, price=prices[bad[0]]))
    if len(prices) < 2:
        raise InputError(f"Column '{name}' has fewer than two prices, so it has no returns.")
    if series.dates is not None:
        _check_one_price_series(series, series.dates)
    values = kind.of(prices)
    if np.isinf(values).any():
        raise InputError(
            f"The return in row {rows[1 + values.argmax()]} of column '{name}' is too large to "
            "compute; correct that price, or use log returns."
        )
    unit = "" if kind.is_relative else _unit_of_differences(series.unit)
    return replace(series.take(slice(1, None)), values=values, price_dates=series.dates, unit=unit)


def _unit_of_differences(unit: str) -> str:
    """A yield that falls from 4% to 3% has not fallen by 1%."""
    return "percentage points" if unit == "%" else unit


def for_tail(series: Series, table: Table, selection: Selection) -> Series:
    return replace(series, values=selection.side.turn(series.values))


def _check_one_price_series(series: Series, dates: Dates) -> None:
    """Refuse a long table of several assets, whose returns would jump from one to the next.

    In such a table the median log change within a date is over four times that between dates.
    """
    starts = np.flatnonzero(np.r_[True, dates[1:] != dates[:-1]])
    shared = starts[np.diff(np.r_[starts, len(dates)]) > 1]
    if len(shared) < 10:
        return
    logs = np.log(series.values) if series.values.min() > 0 else series.values
    within_a_date = np.median(np.abs(logs[shared + 1] - logs[shared]))
    date_to_date = np.median(np.abs(np.diff(logs[shared])))
    if within_a_date > 4 * date_to_date > 0:
        first, rows = shared[0], series.rows
        raise InputError(
            Message(
                "Column '{name}' seems to mix several price series, as rows {row} and {next_row} "
                "are both dated {date}; fit each by itself ({setting[by]}), or keep one "
                "({setting[where]}).",
                name=series.name,
                row=rows[first],
                next_row=rows[first + 1],
                date=date_text(dates[first]),
            )
        )


def drifts_like_prices(series: Series) -> bool:
    """Whether the values move like a random walk, in small steps both up and down.

    The steps of their logarithms must be under 0.35 of the standard deviation of those.
    """
    values = series.values
    if values.size < _FEWEST_TO_JUDGE or not ((values > 0).all() or (values < 0).all()):
        return False
    steps = np.diff(logs := np.log(np.abs(values)))
    small = 0.35 * np.std(logs)
    # Claims that are sorted within each year creep one way, and leap back the other.
    moves = (steps[steps > 0], -steps[steps < 0])
    both_ways = all(sizes.size and np.median(sizes) < small for sizes in moves)
    return bool(both_ways and np.std(steps) < small)
