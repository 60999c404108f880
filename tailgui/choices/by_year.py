"""A number for each year, from a small file. A setting keeps the numbers, and not the file."""

import re

import numpy as np

from tailcore import InputError
from tailcore._api import Floats, calendar_years
from tailgui.choices.parsing import digits, read_number
from tailgui.tables import Column, Table

ByYear = tuple[tuple[int, float], ...]

_ENTRY = re.compile(r"(\d{1,4}) ?: ?([-+.,\de]*\d)")
_FILE_NAME = re.compile(r".+\.(csv|tsv|txt|dat|rdb|xls[xmb]?|ods)", re.I)


def names_a_file(text: str) -> bool:
    return _FILE_NAME.fullmatch(text.strip()) is not None


def yearly_columns(table: Table, what: str, most: int = 1) -> tuple[Floats, list[Column]]:
    """The year of each row, and the columns of numbers, of which there may be so many."""
    columns = [each for each in table.columns if each.kind in ("number", "label")]
    columns = [each for each in columns if np.isfinite(each.values).any()]
    years: Floats
    if table.dates is not None:
        years = calendar_years(table.dates).astype(np.float64)
        years[np.isnat(table.dates)] = np.nan
    else:
        years = columns.pop(0).values if len(columns) > 1 else np.zeros(0)
    columns = [each for each in columns if each.kind == "number"] or columns
    if not 1 <= len(columns) <= most or not years.size or (years[np.isfinite(years)] % 1).any():
        raise InputError(
            f"{table.source} is not {what}; it needs a column of years and one of numbers."
        )
    for column in columns:
        if column.problem:
            raise InputError(column.problem)
    return years, columns


def by_year(years: Floats, values: Floats, subject: str) -> ByYear:
    """Of the rows that have both."""
    known = np.isfinite(years + values)
    pairs = list(zip(map(int, years[known]), values[known].tolist(), strict=True))
    found = dict(pairs)
    for year, value in pairs:
        if found[year] != value:
            raise InputError(f"{subject} has several values for {year}; give one for each year.")
    return tuple(sorted(found.items()))


def typed_by_year(text: str, subject: str) -> ByYear | None:
    """From text such as "2020:100 2021:103"; None for any other."""
    if not _ENTRY.search(text) or _ENTRY.sub("", text).strip("{},; "):
        return None
    pairs = np.array([(int(year), read_number(value)) for year, value in _ENTRY.findall(text)])
    return by_year(pairs[:, 0], pairs[:, 1], subject)


def by_year_text(values: ByYear) -> str:
    return " ".join(f"{year}:{digits(value)}" for year, value in values)
