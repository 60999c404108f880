"""Headers, titles, footnotes, and columns that are no measurements."""

import numpy as np
import pytest

from table_files import (
    CENTS,
    CLAIMS,
    NAMED,
    PLAIN,
    ROWS,
    TABLES,
    TOTAL,
    lines,
    series_of,
    values_of,
)
from tailcore import InputError
from tailgui.tables import ReadOptions, read_text


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize(
    "above",
    [
        ["Fire claims"],
        ["Fire claims, 2019 to 2020", ""],
        ["", "", "Report; final", "in kroner", ""],
        ["Account,12345", "Exported,2021-01-01", "Rows,60", ""],
        ["Fire claims", "2020", ""],
        ["# source 1", "# 60 rows, 2 columns"] * 60,
        ["```csv"],
    ],
)
def test_titles_and_footnotes(kind, above):
    header, rows = TABLES[kind]
    table = read_text(lines(above, header, rows, "", "Source: our books, 2021", "* provisional"))
    assert table.column("loss").values.tolist() == CLAIMS
    assert table.options.header_row == len(above) + 1
    assert table.left_out[-1].text == "* provisional"
    assert table.left_out_count == len(list(filter(None, above))) + 2


@pytest.mark.parametrize(
    "head",
    [
        ["Date,Loss", ",(EUR)"],
        ["Date,Loss", "yyyy-mm-dd,EUR"],
        ["Date,Loss", "20d,14n"],
        ["When,How much", "Date,Loss"],
        ["Details,Values", "date,loss"],
        ["Claims,", "Date,Loss"],
        ["sep=,", "Date,Loss"],
        ["Account,12345", "Date,Loss"],
        ["Date,Loss", ""],
    ],
)
def test_headers_of_two_rows(head):
    assert values_of(lines(head, ROWS), "Loss") == CLAIMS


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("above", [[], ["Claims", ""]])
def test_the_first_row_of_a_headerless_table_is_data(kind, above):
    assert values_of(lines(above, TABLES[kind][1])) == CLAIMS


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("cell", ["NA", "about 1.5", "pending"])
@pytest.mark.parametrize("at", [1, 4, 30])
def test_a_spoilt_cell_is_no_header(kind, cell, at):
    header, rows = TABLES[kind]
    spoilt = ",".join([*rows[at].split(",")[:-1], cell])
    series = series_of(lines(header, rows[:at], spoilt, rows[at:]), "Loss")
    assert series.values.tolist() == CLAIMS
    assert [each.positions.tolist() for each in series.unused] == [[at]]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (lines("Date,2020", ROWS), "2020"),
        (lines("Cause,2020", NAMED), "2020"),
        (lines("Date,10 yr", ROWS), "10 yr"),
        (lines("2019,2020,2021", [f"{c},{c},{c}" for c in PLAIN]), "2020"),
        (lines("Price,Loss,High", "Ticker,X,X", "Date,,", [f"{row},1.5" for row in ROWS]), "Loss"),
        (lines("Cause,Loss", ["fire,"] * 5, NAMED), "Loss"),
        (lines("Cause,Loss", "hail,pending", NAMED), "Loss"),
        (lines([f"{'A' * (i in (0, 1, 59))}{7 * i},{c}" for i, c in enumerate(PLAIN)]), "Column 2"),
        (lines([f"{1950 + i},{c}" for i, c in enumerate(PLAIN)]), None),
        (lines(",0", [f"{i},{c}" for i, c in enumerate(PLAIN)]), "0"),
        (lines('"Loss" "b"', [f'"{i}" {c} 1.5' for i, c in enumerate(PLAIN, 1)]), "Loss"),
        (lines("# a Loss", [f"1.5 {c}" for c in PLAIN]), "Loss"),
        (lines("| a | Loss |", "|---|---|", [f"| x | {c} |" for c in PLAIN]), "Loss"),
        (lines("Rates", "Date,USD", ROWS), "USD"),
    ],
)
def test_unusual_headers(text, name):
    assert values_of(text, name) == CLAIMS


def test_a_first_zero_is_a_header_only_as_pandas_writes_it():
    assert values_of(lines(0, PLAIN)) == [0, *CLAIMS]
    long = (np.array(CLAIMS) / np.pi).tolist()
    table = read_text(lines(0, long))
    assert table.column("0").values.tolist() == long
    assert "taken as column names" in table.notes[0]


def test_a_first_row_that_could_be_station_numbers():
    with pytest.raises(InputError, match="could be a header or data"):
        read_text(lines("39001,39002", [f"{c},{c}" for c in PLAIN]))


@pytest.mark.parametrize("gap", [[""], []])
def test_a_spoilt_row_starts_no_second_table(gap):
    assert values_of(lines("Cause,Loss", NAMED[:20], gap, "hail,pending", NAMED[20:])) == CLAIMS


@pytest.mark.parametrize("odd", [["Flood,", "Hail,TBA"], ["Hail,TBA"] * 7, ["Quake,Open", "Hail,"]])
def test_rows_without_values_start_no_second_table(odd):
    assert values_of(lines("Cause,Loss", NAMED[:20], odd, NAMED[20:40], odd, NAMED[40:])) == CLAIMS


def test_a_first_row_that_could_be_a_year():
    text = lines(2020, CENTS)
    with pytest.raises(InputError, match=r"Row 1, '2020'.*\(header_row\)"):
        read_text(text)
    assert values_of(text, header_row=1) == CENTS
    assert values_of(text, header_row=0) == [2020, *CENTS]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (lines("Year", [1990, 1991, 1991]), "'Year' holds dates"),
        (lines("ID,Loss", [f"{i}," for i in range(9)]), "'ID' holds row numbers.*'Loss' is empty"),
    ],
)
def test_years_and_row_numbers_are_not_analysed_for_want_of_a_column(text, message):
    with pytest.raises(InputError, match=message):
        series_of(text)


def test_names_are_made_unique():
    table = read_text(lines("a, a ,,A,a (2),", "1.5,2.5,3.5,4.5,5.5,", "2.5,2.5,3.5,4.5,5.5,"))
    assert table.numeric_columns == ("a", "a (3)", "Column 3", "A", "a (2)")
    assert table.column("A").values[0] == 4.5
    with pytest.raises(InputError, match=r"several numeric columns.*'Column 3'"):
        table.column()


def test_empty_rows_repeated_headers_and_a_second_table():
    text = lines("Date,Loss", ROWS[:9], "", ",", "Date,Loss", ROWS[9:], "", "Day,Fee", ROWS[:5])
    table = read_text(text)
    assert table.column().values.tolist() == CLAIMS
    reasons = ["empty row"] * 2 + ["repeated header"] + ["another table"] * 6
    assert [each.reason for each in table.left_out] == reasons
    assert values_of(text, "Fee", header_row=66) == CLAIMS[:5]


def test_the_rows_left_out_are_bounded_but_keep_the_total():
    table = read_text(lines("Date,Loss", [f"{row}\n" for row in ROWS * 10], f"Total,{10 * TOTAL}"))
    assert (len(table.left_out), table.left_out_count) == (200, 601)
    assert table.left_out[-1].text.startswith("Total")


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("", range(60)),
        ("n", range(1, 61)),
        ("ClaimID", range(7000, 7600, 10)),
        ("Policy no", [5, 9, 7] * 20),
        ("Accident year", [1990, 1988, 1991] * 20),
        ("year", [72] * 30 + [73] * 30),
        ("when", range(1931, 1991)),
    ],
)
def test_row_numbers_and_years_are_not_offered(name, cells):
    table = read_text(
        lines(f"{name},Loss", [f"{a},{b}" for a, b in zip(cells, PLAIN, strict=True)])
    )
    assert table.numeric_columns == ("Loss",)


@pytest.mark.parametrize(
    "name", ["Paid to date", "Number", "Claims per year", "mm", "Time", "Data"]
)
def test_measurements_with_misleading_names_are_offered(name):
    rows = [f"x,{cents % 7 + 1}" for cents in CENTS]
    assert read_text(lines(f"Who,{name}", rows), ReadOptions()).numeric_columns == (name,)
