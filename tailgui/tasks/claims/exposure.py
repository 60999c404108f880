"""A book's exposure as the user gives it: a column of the ledger, or a small file by year."""

import re
from dataclasses import dataclass

import numpy as np

from tailcore import InputError
from tailgui.choices.by_year import by_year, names_a_file, yearly_columns
from tailgui.choices.parsing import digits, read_number
from tailgui.tables import Column, read_table
from tailgui.tables.model import Floats

_ENTRY = re.compile(r"(\d{4}):([^\s:]+)(?::([^\s:]+))?")
_SHARE_NAME = re.compile(r"share|report|develop|%|percent|complete|gemeldet", re.I)
# A column of shares is in percent if it goes beyond this.
_MOST_AS_A_FRACTION = 1.5


@dataclass(frozen=True)
class Exposure:
    """A column's name, or else for each year: the year, the exposure and the share reported."""

    column: str | None = None
    by_year: tuple[tuple[int, float, float], ...] = ()


def read_exposure(text: str) -> Exposure:
    """A file's numbers are kept, so that a project needs no file. They read back as they show."""
    entries = [_ENTRY.fullmatch(word) for word in text.split()]
    if entries and all(entries):
        rows = ((int(x[1]), read_number(x[2]), read_number(x[3] or "1")) for x in entries if x)
        return Exposure(by_year=tuple(sorted(rows)))
    return _in_file(text.strip()) if names_a_file(text) else Exposure(text.strip())


def exposure_text(exposure: Exposure) -> str:
    entries = (
        f"{year}:{digits(amount)}" + ("" if share == 1 else f":{digits(share)}")
        for year, amount, share in exposure.by_year
    )
    return exposure.column or " ".join(entries)


def _in_file(path: str) -> Exposure:
    """A file may have the shares alone, for a book that kept its size."""
    years, columns = yearly_columns(read_table(path), "an exposure by year", most=2)
    named = [each for each in columns if _SHARE_NAME.search(each.name)]
    of_shares = named[-1] if named else columns[1] if len(columns) == 2 else None
    of_exposure = next((each for each in columns if each is not of_shares), None)
    amounts = np.ones(years.size) if of_exposure is None else of_exposure.values
    exposures = by_year(years, amounts, "The exposure")
    shares = {} if of_shares is None else dict(by_year(years, _shares(of_shares), "The share"))
    return Exposure(by_year=tuple((year, x, shares.get(year, 1.0)) for year, x in exposures))


def _shares(column: Column) -> Floats:
    most = np.nanmax(column.values)
    if most > 100 or np.nanmin(column.values) < 0:
        raise InputError(
            f"Column '{column.name}' is taken as the share reported, and is not from 0 to 100%; "
            "give the year, the exposure and that share, in this order."
        )
    return column.values / 100 if most > _MOST_AS_A_FRACTION else column.values
