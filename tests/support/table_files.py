"""A small dated table of claims, and ways to write it to files."""

import datetime

import numpy as np
import xlsxwriter

from tailgui.selection import prepare, selected_series
from tailgui.settings import Selection
from tailgui.tables import ReadOptions, read_text

CENTS = np.rint(20_000 * np.random.default_rng(3).random(60) ** -1.5).astype(int).tolist()
CLAIMS = [cents / 100 for cents in CENTS]
DAYS = [datetime.date(2019, 11, 20) + datetime.timedelta(3 * i) for i in range(len(CLAIMS))]
TOTAL = sum(CENTS) / 100
ROWS = [f"{day},{claim}" for day, claim in zip(DAYS, CLAIMS, strict=True)]

PLAIN = [str(claim) for claim in CLAIMS]
NAMED = [f"{['fire', 'flood', 'storm'][i % 3]},{claim}" for i, claim in enumerate(CLAIMS)]
TABLES = {"dated": ("Date,Loss", ROWS), "named": ("Cause,Loss", NAMED), "plain": ("Loss", PLAIN)}


def lines(*parts):
    """One text from lines and lists of lines."""
    return "".join(
        f"{line}\n" for part in parts for line in (part if isinstance(part, list) else [part])
    )


def make_series(table, column=None, returns=None, tail="upper", **choices):
    return selected_series(table, Selection(column=column, returns=returns, tail=tail, **choices))


def series_of(text, column=None, returns=None, tail="upper", **options):
    return make_series(read_text(text, ReadOptions(**options)), column, returns, tail)


def rate_of(text, **choices):
    return prepare(read_text(text), Selection(**choices)).sample.per_year


def values_of(text, column=None, **options):
    return series_of(text, column, **options).values.tolist()


def write_xlsx(path, sheets, corner=(0, 0)):
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(corner[0] + index, corner[1], row)
    return path
