"""Dates in every spelling, and the order of day and month."""

import datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from table_files import CLAIMS, DAYS, lines, series_of
from tailcore import InputError
from tailgui.tables import ReadOptions, read_text


def dated(cells, name="Date"):
    return lines(f"{name};Price", [f"{cell};{CLAIMS[i % 60]}" for i, cell in enumerate(cells)])


def dates_of(cells, name="Date", **options):
    return read_text(dated(cells, name), ReadOptions(**options)).dates


def days_of(cells, name="Date", **options):
    return dates_of(cells, name, **options).astype("datetime64[D]").tolist()


@pytest.mark.parametrize(
    "style",
    [
        *["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y"],
        *["%d/%m/%y", "%m/%d/%y", "%d.%m.%y", "%y-%m-%d", "%d %b %Y", "%d-%b-%y", "%d%b%Y"],
        *["%B %d, %Y", "%a, %d %b %Y", "%Y-%b-%d", "%Y年%m月%d日", "%Y-%m-%dT00:00:00+01:00"],
        *["%m/%d/%Y 4:30 PM", "%Y-%m-%d 23:59:59.999", "%Y-%m-%d 08:00:00 UTC"],
    ],
)
def test_spellings(style):
    assert days_of([day.strftime(style) for day in DAYS]) == DAYS


@pytest.mark.parametrize(
    ("cell", "date"),
    [
        ("3. März 2020", "2020-03-03"),
        ("1er août 2020", "2020-08-01"),
        ("3 de diciembre de 2020", "2020-12-03"),
        ("Sept. 2nd, 2020", "2020-09-02"),
        ("Jan 2020", "2020-01-01"),
        ("2020-02", "2020-02-01"),
        ("2020Q3", "2020-07-01"),
        ("622-07-16", "0622-07-16"),
        ("14/07/1342", "1342-07-14"),
        ("2020-01-02 12:15 AM", "2020-01-02T00:15"),
        ("2020-01-02T10:00:00-05:30", "2020-01-02T15:30"),
        ("43831.5", "2020-01-01T12:00"),
        ("1577880000", "2020-01-01T12:00"),
        ("202001011230", "2020-01-01T12:30"),
    ],
)
def test_single_dates(cell, date):
    assert dates_of([cell, cell])[0] == np.datetime64(date)


@settings(derandomize=True, deadline=None)
@given(st.lists(st.dates(min_value=datetime.date(100, 1, 1)), min_size=1, max_size=30))
def test_any_day_of_the_calendar(days):
    # Among so many far dates, none is taken for a placeholder.
    days = [*days, *(datetime.date(year, 1, 1) for year in range(9001, 9005))]
    assert days_of([f"{d.month}/{d.day}/{d.year}" for d in days], date_order="mdy") == days


def test_serials_among_dates_and_impossible_days():
    cells = ["2020-01-01", "43832", "2020-02-30", "2020-01-04"]
    assert [day and day.day for day in days_of(cells)] == [1, 2, None, 4]


def test_two_digit_years_keep_their_order_across_the_century():
    years = list(range(1950, 2021))
    assert [day.year for day in days_of([f"25/06/{year % 100:02}" for year in years])] == years


def test_years_months_and_days_in_columns_of_their_own():
    rows = [f"{d.year},{d.month},{d.day},{c}" for d, c in zip(DAYS, CLAIMS, strict=True)]
    series = series_of(lines("Year,Month,Day,Flow", rows[::-1]))
    assert series.values.tolist() == CLAIMS
    assert series.dates.astype("datetime64[D]").tolist() == DAYS


def test_a_column_of_times_orders_the_rows_of_a_day():
    rows = ["2020-01-02,9:00,3.5", "2020-01-02,10:00,4.5", "2020-01-01,9:00,1.5"]
    assert series_of(lines("Date,Time,Price", rows)).values.tolist() == [1.5, 3.5, 4.5]


def test_an_ambiguous_order_blocks_returns_only():
    text = dated(["01/02/2020", "02/01/2020", "03/03/2020"])
    with pytest.raises(InputError, match=r"'01/02/2020' in row 2 .*\(date_order\)"):
        series_of(text, returns="log")
    unordered = series_of(text)
    assert (unordered.values.tolist(), unordered.dates) == (CLAIMS[:3], None)
    assert "dates were not used" in unordered.notes[0]
    assert series_of(text, date_order="dmy").rows.tolist() == [3, 2, 4]
    assert series_of(text, date_order="mdy").rows.tolist() == [2, 3, 4]


@pytest.mark.parametrize("style", ["%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y"])
def test_the_first_of_each_month(style):
    months = [datetime.date(2018 + i // 12, i % 12 + 1, 1) for i in range(30)]
    assert days_of([month.strftime(style) for month in months]) == months


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["13/01/2020", "01/14/2020"], "mixes day-first and month-first"),
        ([f"2020-0{i}-01" for i in range(1, 7)] + ["13/01/2020"], "may have swapped"),
        (["week one", "week two"], "'week one' in row 2 .* is not a date"),
    ],
)
def test_dates_that_cannot_be_trusted(cells, message):
    with pytest.raises(InputError, match=message):
        series_of(dated(cells), returns="log")
    assert len(series_of(dated(cells), returns="log", date_column="").values) == len(cells) - 1


def test_choosing_among_date_columns():
    text = lines("Loss date,Paid on,Loss", "2020-01-01,2020-06-01,1.5", "2020-02-01,2020-03-01,2.5")
    assert "'Loss date', not of 'Paid on'" in read_text(text).notes[0]
    assert series_of(text, date_column="paid on").values.tolist() == [2.5, 1.5]
