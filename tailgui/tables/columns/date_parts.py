"""Put together a date that is spread over columns, found by their names or else by their order."""

import re

import numpy as np
from numpy.typing import NDArray

from tailcore._api import YEAR_SECONDS
from tailgui.tables.cells.date_formats import month_number
from tailgui.tables.columns.dates import calendar_dates, full_years, times_of_day
from tailgui.tables.columns.field import Field
from tailgui.tables.model import Dates, Floats, Ints

YEAR = re.compile(
    r"(# )?((?!per |in |this |last |prior )\w+ )?"
    r"(year|yr|yy|yyyy|jahr|ann[eé]e|a[nñ]o|anno|jaar|år|rok|vuosi)"
)
MONTH = re.compile(r"month|mon|mo|mm|monat|mois|m[eê]s|mese|maand|m[åa]ned|månad")
DAY = re.compile(r"day|dy|dd|da|tag|jour|d[ií]a|giorno|dag")
_QUARTER = re.compile(r"quarter|qtr|q|quartal|trimestre|kwartaal|kvartal")
_WEEK = re.compile(r"week|wk|woche|kw|semaine|semana|settimana")
_DAY_OF_YEAR = re.compile(r"doy|day of year|julian day|jday|yday")
_HOUR = re.compile(r"hour|hr|hh|stunde|heure|h?ora|uur")
_MINUTE = re.compile(r"minut[eo]?|minuut|min?|mm|mn")
_SAMPLE = 2000  # rows


def parts_by_position(fields: list[Field]) -> list[Field]:
    """Year, month and day, if three neighbours read either way round are days that run in order."""
    for three in zip(fields, fields[1:], fields[2:], strict=False):
        for year, month, day in (three, three[::-1]):
            if not (month.is_whole(1, 12) and day.is_whole(1, 31)):
                continue
            if len(fields) > 3 and (year.is_whole(1500, 2100) or year.is_whole(50, 99)):
                parts = (
                    np.nan_to_num(part.values[:_SAMPLE], posinf=0, neginf=0)
                    for part in (year, month, day)
                )
                if _run_in_order(calendar_dates(*parts)):
                    return [year, month, day]
    return []


def from_year(chosen: Field, fields: list[Field], rows: Ints) -> Dates:
    """Dates from a year, with its fraction or with the month and day of other columns."""
    present = np.isfinite(chosen.values)
    values = np.where(present, chosen.values, 0)
    years = values.astype(np.int16)
    if years.max() < 100:
        years[present] = full_years(years[present])
    parts = parts_by_position(fields)
    if parts and parts[0] is chosen:
        month, day, later = _taken(parts[1]), _taken(parts[2]), np.zeros(len(rows))
    else:
        month, day, later = _named_parts(fields, rows)
        beside = fields[[field is chosen for field in fields].index(True) + 1 :][:1]
        if len(fields) > 2 and beside and (month == 1).all() and _counts_months(years, beside[0]):
            month = _taken(beside[0])
    dates = calendar_dates(years, month, day)
    dates += (values % 1 * YEAR_SECONDS + later * 86_400).astype("timedelta64[s]")
    return dates


def add_time_of_day(dates: Dates, fields: list[Field], rows: Ints) -> None:
    """From a column of times, or from columns of hours and minutes."""
    if (dates[:_SAMPLE][~np.isnat(dates[:_SAMPLE])].view(np.int64) % 86_400).any():
        return
    for field in fields:
        if field.kind == "text":
            is_time = field.cells.where(lambda s: s.date and not s.date.has_date, rows)
            if is_time.all() and not (dates[~np.isnat(dates)].view(np.int64) % 86_400).any():
                dates += times_of_day(field.cells, rows)
                field.is_time = True
                return
    last = max(at for at, field in enumerate(fields) if field.kind in ("date", "label"))
    named = [at for at, field in enumerate(fields) if _HOUR.fullmatch(field.words)]
    clock = fields[next(iter(named), last + 1) :]
    for field, name, most, unit in zip(clock, (_HOUR, _MINUTE), (24, 59), "hm", strict=False):
        if field.kind != "number" or not field.is_whole(0, most):
            return
        times = np.nan_to_num(field.values, posinf=0, neginf=0).astype(f"timedelta64[{unit}]")
        top = dates[:_SAMPLE]
        steps = np.abs(np.diff(top.view(np.int64)))
        orders_the_day = (
            len(top) > 1 and np.mean(steps == 0) > 0.4 and np.mean(steps > 86_400) < 0.02
        )
        if not (
            name.fullmatch(field.words) or (orders_the_day and _run_in_order(top + times[:_SAMPLE]))
        ):
            return
        dates += times
        field.kind, field.is_time = "label", True


def _run_in_order(dates: Dates) -> bool:
    steps = np.diff(dates.view(np.int64))
    forward, backward = np.count_nonzero(steps > 0), np.count_nonzero(steps < 0)
    in_order = max(forward, backward) >= 3 + 20 * min(forward, backward)
    return bool(in_order and not np.isnat(dates).any())


def _counts_months(years: NDArray[np.int16], field: Field) -> bool:
    if field.kind != "number" or not field.is_whole(1, 12):
        return False
    steps = np.abs(np.diff(12.0 * years + field.values))
    return len(steps) > 24 and bool(np.mean(steps == 1) > 0.9)


def _taken(field: Field) -> Floats:
    field.kind, field.is_time = "label", True
    return np.nan_to_num(field.values, nan=-1, posinf=-1, neginf=-1)


def _named_parts(fields: list[Field], rows: Ints) -> tuple[Floats, Floats, Floats]:
    """The month, the day, and the days to add to them."""
    month, day, later = np.ones(len(rows)), np.ones(len(rows)), np.zeros(len(rows))
    months = [field for field in fields if MONTH.fullmatch(field.words)]
    for field in months:  # the first that fits: a later mm holds minutes or millimetres
        if field.kind == "text":
            names, which = np.unique(field.cells.grid.texts(field.cells.index, rows), False, True)
            if (named := np.array([month_number(name) for name in names.tolist()])[which]).any():
                month, field.is_time = named, True
                break
        elif field.is_whole(0, 12) and field.known.any():
            month = _taken(field)
            break
    for field in fields:
        if DAY.fullmatch(field.words) and field.is_whole(0, 31):
            day = _taken(field)
        elif months:
            continue
        elif _QUARTER.fullmatch(field.words) and (quarter := _quarters(field, rows)).any():
            month = 3 * quarter - 2
            field.kind = "label" if field.kind == "number" else field.kind
        elif _WEEK.fullmatch(field.words) and field.is_whole(1, 53):
            later = 7 * np.maximum(_taken(field) - 1, 0)
        elif _DAY_OF_YEAR.fullmatch(field.words) and field.is_whole(1, 366):
            later = np.maximum(_taken(field) - 1, 0)
    return month, day, later


def _quarters(field: Field, rows: Ints) -> Floats:
    """1 to 4, as numbers or as Q1 to Q4; 0 for anything else."""
    if field.kind != "text":
        return np.nan_to_num(field.values, posinf=0) * field.is_whole(1, 4)
    names = {f"q{quarter}": float(quarter) for quarter in range(1, 5)}
    texts = field.cells.grid.texts(field.cells.index, rows)
    return np.array([names.get(text.strip().lower(), 0.0) for text in texts])
