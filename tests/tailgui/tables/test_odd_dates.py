"""Placeholders, split years, and the dates that a workbook stores as negative numbers."""

import datetime

import numpy as np
import pytest
import xlsxwriter
import xlwt

from table_files import CLAIMS, DAYS, lines, series_of
from tailgui.tables import read_table, read_text
from workbook_files import write_dated_xlsb

EPOCHS = {False: datetime.date(1899, 12, 30), True: datetime.date(1904, 1, 1)}


def dated(cells, name="Date"):
    return read_text(
        lines(f"{name},Loss", [f"{a},{b}" for a, b in zip(cells, CLAIMS, strict=True)])
    )


def days_of(table):
    return table.dates.astype("datetime64[D]").tolist()


@pytest.mark.parametrize(
    ("form", "placeholder"),
    [
        *(("%Y-%m-%d", each) for each in ("9999-12-31", "2999-01-01", "0001-01-01", "1900-01-01")),
        ("%Y-%m-%d", "1970-01-01"),
        ("%d.%m.%Y", "31.12.9999"),
        ("%Y%m%d", "99991231"),
    ],
)
@pytest.mark.parametrize("at", [[0], [7, 59], list(range(0, 60, 2))])
def test_a_placeholder_is_no_date(form, placeholder, at):
    table = dated(placeholder if i in at else f"{day:{form}}" for i, day in enumerate(DAYS))
    assert days_of(table) == [None if i in at else day for i, day in enumerate(DAYS)]
    assert table.column().values.tolist() == CLAIMS
    assert any(f"'{placeholder}' in row" in note and str(at[0] + 2) in note for note in table.notes)


@pytest.mark.parametrize(
    "days",
    [
        [datetime.date(1342, 7, 22), *DAYS[1:]],
        [datetime.date(1900, 1, 1) + datetime.timedelta(at) for at in range(60)],
        [datetime.date(year, 1, 1) for year in (1900, *range(1961, 2020))],
        [datetime.date(1 + 160 * at, 6, 1) for at in range(60)],
    ],
    ids=["a historic flood", "from an epoch", "years", "a simulation"],
)
def test_real_dates_stay(days):
    assert days_of(dated(days)) == days


@pytest.mark.parametrize("form", ["{}-{:02}", "{}/{:02}", "FY{}-{:02}", "{0}/{2}", "{0}-{2}"])
@pytest.mark.parametrize("first", [1995, 2006, 2015])
def test_split_years(form, first):
    years = [first + at // 10 for at in range(60)]
    table = dated((form.format(year, (year + 1) % 100, year + 1) for year in years), "Period")
    assert days_of(table) == [datetime.date(year, 1, 1) for year in years]


def test_months_stay_months():
    months = [datetime.date(2006 + at // 12, at % 12 + 1, 1) for at in range(6, 66)]
    assert days_of(dated(f"{month:%Y-%m}" for month in months)) == months


@pytest.mark.parametrize(
    "head",
    [["Date,Wind (0.1 m/s)"], ["Date,Wind", ",0.1 m/s"], ["Unit: 0.1 m/s", "Date,Wind"]],
)
def test_a_unit_keeps_its_factor(head):
    series = series_of(lines(head, [f"{day},{x}" for day, x in zip(DAYS, CLAIMS, strict=True)]))
    assert (series.values.tolist(), series.unit, series.warnings) == (CLAIMS, "× 0.1 m/s", ())


def write_dated_xlsx(path, rows, from_1904):
    with xlsxwriter.Workbook(path, {"date_1904": from_1904}) as book:
        sheet, as_date = book.add_worksheet(), book.add_format({"num_format": "yyyy-mm-dd"})
        for r, row in enumerate(rows):
            for c, (value, is_date) in enumerate(row):
                sheet.write(r, c, value, as_date if is_date else None)


def write_dated_xls(path, rows, from_1904):
    book, as_date = xlwt.Workbook(), xlwt.easyxf(num_format_str="yyyy-mm-dd")
    book.dates_1904 = from_1904
    sheet = book.add_sheet("Sheet")
    for r, row in enumerate(rows):
        for c, (value, is_date) in enumerate(row):
            sheet.write(r, c, value, as_date if is_date else xlwt.Style.default_style)
    book.save(path)


WRITERS = [write_dated_xlsx, write_dated_xls, write_dated_xlsb]
HEADER = [("When", False), ("Size", False)]


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("from_1904", [False, True])
@pytest.mark.parametrize(("first", "step"), [("1870-03-01", 366), ("1899-12-10", 2)])
def test_dates_before_the_epoch(tmp_path, write, from_1904, first, step):
    days = (np.datetime64(first) + step * np.arange(60)).tolist()
    serials = [float((day - EPOCHS[from_1904]).days) for day in days]
    rows = [[(serial, True), (x, False)] for serial, x in zip(serials, CLAIMS, strict=True)]
    write(tmp_path / "book", [HEADER, *rows], from_1904)
    table = read_table(tmp_path / "book")
    assert (days_of(table), table.column().values.tolist()) == (days, CLAIMS)


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize("from_1904", [False, True])
def test_amounts_formatted_as_dates_in_either_epoch(tmp_path, write, from_1904):
    amounts = [-250.5, *CLAIMS[1:]]
    rows = [[("x", False), (x, at % 5 == 0 or at == 59)] for at, x in enumerate(amounts)]
    write(tmp_path / "book", [HEADER, *rows], from_1904)
    assert read_table(tmp_path / "book").column().values == pytest.approx(amounts, rel=1e-12)
