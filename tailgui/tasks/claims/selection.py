"""From a ledger to claims: censoring, whole losses, indexing, and the book that they came from."""

from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailcore._api import (
    Book,
    Details,
    Message,
    SettingName,
    calendar_years,
    checked_book,
    indexing,
)
from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.tables import Table
from tailgui.tables.model import Dates, shortened
from tailgui.tasks.claims.censoring import by_limit, by_status
from tailgui.tasks.claims.doubts import doubts
from tailgui.tasks.claims.thresholds import amounts_of, whole_losses


def prepare(series: Series, table: Table, selection: Selection) -> Series:
    is_indexed = selection.inflation is not None or selection.index is not None
    has_own_thresholds = (
        isinstance(selection.reporting_threshold, str) or selection.deductible is not None
    )
    series = replace(series, book=_book(series, table, selection))
    if selection.returns or selection.side.is_turned:
        if is_indexed or selection.censored or selection.limit or has_own_thresholds:
            raise InputError(
                "Open claims, policy limits, deductibles and inflation are for the upper tail of "
                "amounts; leave them out, or analyse that tail without returns."
            )
        return series
    deductibles = amounts_of(series, table, selection.deductible, "deductible")
    if selection.censored:
        series = by_status(series, table, selection.censored)
    if selection.limit:
        series = by_limit(series, table, selection.limit, deductibles)
    found = doubts(series, table, selection, deductibles)
    series = replace(series, warnings=(*series.warnings, *found))
    if has_own_thresholds:
        series = whole_losses(series, table, selection, deductibles)
        return _indexed(series, table, selection, None) if is_indexed else series
    floor = selection.reporting_threshold
    assert not isinstance(floor, str)
    if is_indexed:
        return _indexed(series, table, selection, floor)
    return whole_losses(series, table, selection, deductibles) if floor else series


def _book(series: Series, table: Table, selection: Selection) -> Book | None:
    if (exposure := selection.exposure) is None:
        return checked_book(selection.period, None, None)
    by_year = {year: rest for year, *rest in exposure.by_year}
    if exposure.column is not None:
        by_year = _exposure_in(series, table, exposure.column)
    return checked_book(selection.period, by_year, selection.as_of)


def _exposure_in(series: Series, table: Table, name: str) -> dict[int, list[float]]:
    """From a column that gives each claim the whole book's exposure of its year."""
    amounts = amounts_of(series, table, name, "exposure")
    if series.dates is None:
        wording = "The exposure is by year, and the claims have no dates ({setting[date_column]})."
        raise InputError(Message(wording))
    is_known = (amounts > 0) & ~np.isnat(series.dates)
    years, amounts = calendar_years(series.dates[is_known]), amounts[is_known]
    if (
        mixed := np.flatnonzero((np.diff(years) == 0) & (np.diff(amounts) != 0))
    ).size or not years.size:
        found = f"differs within {years[mixed[0]]}" if mixed.size else "has no amount above 0"
        wording = (
            "Column '{name}' {found}, so it is not the whole book's exposure; give a file with a "
            "row for each year ({setting[exposure]})."
        )
        raise InputError(Message(wording, name=table.column(name).name, found=found))
    return {year: [amount] for year, amount in zip(years.tolist(), amounts.tolist(), strict=True)}


def _indexed(series: Series, table: Table, selection: Selection, floor: float | None) -> Series:
    if series.dates is not None:
        _check_dated(series, series.dates, table)
    found = indexing(
        series.values,
        Details(series.dates, series.censored, truncated_at=series.truncated_at),
        selection.inflation,
        None if selection.index is None else dict(selection.index),
        selection.as_of,
        floor,
    )
    series = replace(
        series.restate(f"Indexed to {found.indexed.year}", found.values),
        truncated_at=found.truncated_at,
        notes=(*series.notes, *found.notes),
        indexed=found.indexed,
    )
    return series.thinned(~found.kept, "below the indexed reporting threshold")


def _check_dated(series: Series, dates: Dates, table: Table) -> None:
    undated = np.flatnonzero(np.isnat(dates))
    if not 0 < undated.size < dates.size:
        return
    cell = table.column(table.options.date_column).cell(series.positions[undated[0]])
    written = f", which has '{shortened(cell)}'" if cell else ""
    first = dates[0].astype("datetime64[Y]")
    raise InputError(
        Message(
            "No date is given for {count:,} of the claims, first in row {row}{written}, so they "
            "cannot be indexed; date them, or keep only the dated rows ({dated}).",
            count=undated.size,
            row=series.rows[undated[0]],
            written=written,
            dated=SettingName("where", f"date>={first}"),
        )
    )
