"""Read the numbers that are shown as times: durations, and amounts formatted as dates."""

import re

import numpy as np

from tailgui.tables.cells.shapes import DATE, NUMBER, TEXT, spread
from tailgui.tables.columns.dates import read_dates
from tailgui.tables.columns.field import Field
from tailgui.tables.model import Floats, Ints, counted

_SPELT = re.compile(r"(-?)PT(\d+)H(\d+)M([\d.]+)S")  # as a workbook's durations arrive
_CLOCK = re.compile(r"(-?)(\d+):(\d\d)(?::(\d\d(?:\.\d+)?))?")
_NAME = re.compile(r"dura|dauer|dur[eé]e|duur|elapsed|downtime|outage|delay|length")
_ISO = re.compile(r"\d{4}-\d\d-\d\d( [\d:.]+)?")
_LONGEST = 10_000  # days; more is a real date


def read_shown_as_times(field: Field, rows: Ints, is_alone: bool) -> None:
    """Turn such cells into numbers, if the column is one of measurements."""
    kinds = field.cells.kinds[rows]
    sample = field.cells.grid.texts(field.cells.index, spread(rows[kinds == TEXT], 200))
    hours = [int(found[2]) for text in sample if (found := _CLOCK.fullmatch(text))]
    are_clocks = 2 * len(hours) > len(sample) and field.kind != "number"
    is_sheet = field.cells.grid.separator is None
    has_dates = is_sheet and bool((kinds == DATE).any())
    if are_clocks and not (is_alone or max(hours) > 24 or _NAME.search(field.words)):
        # In the format h:mm, a sheet makes noon on 1 January 1900 of 36 hours.
        are_clocks = (
            has_dates
            and 4 * int(np.count_nonzero(kinds == TEXT)) > len(rows)
            and not (_serials(field, spread(rows, 200)) > _LONGEST).any()
        )
    if are_clocks or any(map(_SPELT.fullmatch, sample)):
        _read_durations(field, rows, is_sheet)
    elif has_dates and field.kind != "text":
        _read_serials(field, rows)


def _read_durations(field: Field, rows: Ints, is_sheet: bool) -> None:
    kinds = field.cells.kinds[rows]
    days = _serials(field, rows) if is_sheet else np.full(len(rows), np.nan)
    days[days > _LONGEST] = np.nan
    at = np.flatnonzero(kinds == TEXT)
    hours = days * 24
    hours[at] = list(map(_hours, field.cells.grid.texts(field.cells.index, rows[at])))
    at = np.flatnonzero(~np.isnan(hours))
    if len(at) < np.count_nonzero(kinds == NUMBER):
        _take(field, rows, at, hours[at] / 24, "shown as a duration", "the number of days stored")
        return
    field.values *= 24 if is_sheet else 1
    field.unit = "hours"
    _take(field, rows, at, hours[at], "with a duration", "hours")


def _hours(text: str) -> float:
    if not (found := _SPELT.fullmatch(text) or _CLOCK.fullmatch(text)):
        return np.nan
    seconds = 3600 * int(found[2]) + 60 * int(found[3]) + float(found[4] or 0)
    return (-seconds if found[1] else seconds) / 3600


def _serials(field: Field, rows: Ints) -> Floats:
    """The number that a sheet stores for each cell that it shows as a date."""
    dates = read_dates(field.name, field.cells, rows, "ymd").dates
    if dates is None:
        return np.full(len(rows), np.nan)
    from_1904 = field.cells.grid.counts_from_1904
    seconds = (dates - np.datetime64("1904" if from_1904 else "1899-12-30")) / np.timedelta64(
        1, "s"
    )
    if not from_1904:
        seconds -= 86_400 * (seconds < 61 * 86_400)  # spreadsheets have a 29 February 1900
    days: Floats = np.where(seconds >= 0, seconds / 86_400, np.nan)
    return days


def _read_serials(field: Field, rows: Ints) -> None:
    if field.kind == "date":
        # Amounts formatted as dates crowd into the years after 1900, or run for centuries.
        some = spread(rows, 200)
        days = _serials(field, some)
        if (np.isnan(days) & (field.cells.kinds[some] == DATE)).mean() > 0.02:
            return  # dates before the epoch
        days = days[~np.isnan(days)]
        if len(days) < 10 or (
            np.mean(days < 3000) < 0.5 and np.mean((days > 110_000) & (days < 2.9e6)) < 0.05
        ):
            return
    days = _serials(field, rows)
    at = np.flatnonzero(~np.isnan(days))
    at = at[
        [bool(_ISO.fullmatch(text)) for text in field.cells.grid.texts(field.cells.index, rows[at])]
    ]
    # A spreadsheet makes the first of May out of a typed 1.5, and then stores about 45,000.
    is_mangled = (days[at] % 1 == 0) & (days[at] > 10_000) & (days[at] < 60_000)
    if field.kind == "number" and is_mangled.any() and field.known.max(initial=0) < 10_000:
        row = rows[at[is_mangled][0]]
        field.doubts.append(
            f"Left out {counted(int(is_mangled.sum()), 'date')} among the numbers, first "
            f"'{field.cells.text(row)}' in row {row + 1}. A spreadsheet may have made them out of "
            "numbers such as 1.5; type those again."
        )
        at = at[~is_mangled]
    _take(field, rows, at, days[at], "formatted as a date", "the number stored")
    if field.kind == "number":  # such an amount below 1 arrives as a time of day
        at = np.flatnonzero(field.cells.kinds[rows] == TEXT)
        hours = np.array(list(map(_hours, field.cells.grid.texts(field.cells.index, rows[at]))))
        is_time = ~np.isnan(hours)
        _take(field, rows, at[is_time], hours[is_time] / 24, "shown as a time", "the number stored")


def _take(field: Field, rows: Ints, at: Ints, values: Floats, cells: str, meaning: str) -> None:
    if at.size:
        field.values[at], field.kind = values, "number"
        field.notes.append(
            f"Read {counted(len(at), 'cell')} {cells} as {meaning}, first "
            f"'{field.cells.text(rows[at[0]])}' in row {rows[at[0]] + 1}."
        )
        field.cells.kinds[rows[at]] = NUMBER
