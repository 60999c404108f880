"""Read labels such as 2006-07 and 2006/2007, which name a policy, water or financial year."""

import re

import numpy as np

from tailgui.tables.cells.shapes import MISSING, spread
from tailgui.tables.columns.date_parts import YEAR
from tailgui.tables.columns.dates import DateReading, calendar_dates
from tailgui.tables.columns.field import Field
from tailgui.tables.model import Ints

_LABEL = re.compile(r"(?:[A-Z]Y ?)?((?:1[6-9]|20)\d\d) ?[-/–] ?(\d{4}|\d\d?)")


def first_year(label: str) -> int:
    """2006 for "2006-07"; 0 unless the text names a year and the next."""
    found = _LABEL.fullmatch(label.strip())
    return int(found[1]) if found and str(int(found[1]) + 1).endswith(found[2]) else 0


def holds_split_years(field: Field, rows: Ints) -> bool:
    """Alone, 2006-07 is a month. Among such labels, or under a name such as Year, it is not."""
    cells = field.cells
    some = spread(rows, 200)
    texts = cells.grid.texts(cells.index, some[cells.kinds[some] > MISSING])
    labels = [text for text in texts if first_year(text)]
    if len(labels) <= 0.75 * len(texts) or any(map(_LABEL.fullmatch, {*texts} - {*labels})):
        return False
    if len(set(labels)) > 1 or YEAR.fullmatch(field.words):
        return True
    return len({first_year(text) for text in _labels(field, rows)} - {0}) > 1


def read_split_years(field: Field, rows: Ints) -> DateReading:
    """Each is dated by its first year, as a column of plain years would be."""
    labels = _labels(field, rows)
    year_of = {label: first_year(label) for label in dict.fromkeys(labels)}
    years = np.array([year_of[label] for label in labels])
    dates = calendar_dates(years, np.ones_like(years), np.ones_like(years))
    notes = [
        f"Labels such as '{label}' in column '{field.name}' were read as years, that one as {year}."
        for label, year in year_of.items()
        if year
    ]
    return DateReading(dates, notes=notes[:1])


def _labels(field: Field, rows: Ints) -> list[str]:
    packed = field.cells.grid.packed(field.cells.index, rows, np.ones(len(rows), bool))
    return packed.tobytes().decode("utf-8", "replace").split("\0")[:-1]
