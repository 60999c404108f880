"""What else is known of each flood: its range, the historic periods, and its covariates."""

from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailcore._api import YEAR, Message, checked_periods, years_of
from tailgui.selection.series import Series, numbers_beside
from tailgui.settings import Selection
from tailgui.tables import Table
from tailgui.tables.model import Floats
from tailgui.tasks.floods.trend_settings import Covariate


def prepare(series: Series, table: Table, selection: Selection) -> Series:
    if selection.historic or selection.high:
        series = _with_history(series, table, selection)
    if not selection.covariates:
        return series
    pairs = [_covariate(each, series, table, selection) for each in selection.covariates]
    return replace(series, covariates=dict(pairs))


def _with_history(series: Series, table: Table, selection: Selection) -> Series:
    if selection.returns or selection.side.is_turned or series.indexed:
        raise InputError(
            "Historic periods and ranges are for the largest values as they stand; leave them out, "
            "or analyse the upper tail without returns or indexing."
        )
    high = None
    if selection.high:
        high = numbers_beside(series, table, selection.high, "high")
        if (wrong := np.flatnonzero(high < series.values)).size:
            wording = (
                "In row {row}, the range ends at {high}, below its start at {low}; analyse the "
                "column of lower ends, and give that of the upper ends as {setting[high]}."
            )
            row, ends = series.rows[wrong[0]], (high[wrong[0]], series.values[wrong[0]])
            raise InputError(Message(wording, row=row, high=ends[0], low=ends[1]))
    return replace(series, high=high, historic=checked_periods(selection.historic))


def _covariate(
    covariate: Covariate, series: Series, table: Table, selection: Selection
) -> tuple[str, Floats]:
    """Its name, and its value in each row; NaN where it has none."""
    name = covariate.name
    if covariate.by_year is not None:
        values = dict(covariate.by_year)
        years, which = np.unique(_years(series, selection, name), return_inverse=True)
        return name, np.array([values.get(year, np.nan) for year in years.tolist()])[which]
    is_the_year = name.casefold() in (YEAR, (table.options.date_column or YEAR).casefold())
    if is_the_year and series.dates is not None:
        return YEAR, _years(series, selection, name)
    return table.column(name).name, numbers_beside(series, table, name, "covariates")


def _years(series: Series, selection: Selection, name: str) -> Floats:
    if series.dates is None:
        wording = (
            "The covariate '{name}' has a value for each year, and the data has no dates; choose "
            "its column of years ({setting[date_column]})."
        )
        raise InputError(Message(wording, name=name))
    years = years_of(series.dates, selection.year_start or 1)
    return np.where(np.isnat(series.dates), np.nan, years)
