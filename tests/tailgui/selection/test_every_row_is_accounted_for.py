"""Each row of a file is either used, or listed with its reason."""

import numpy as np
import pytest

from tailgui.answer import analyse
from tailgui.outputs.data_sheets import data_sheets
from tailgui.outputs.record import left_out_blocks
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.tables import read_text

# At 10% a year, claims recorded from 100 in 2020 are complete only from 110 in 2021.
LEDGER = """Year,Claim,Line,Paid,Times
2020,A,Fire,100,1
2020,B,Fire,300,2
2020,C,Motor,0,1
2021,D,Fire,105,0
2021,E,Motor,150,1
2021,B,Fire,420,1
2021,F,Fire,NA,1
2021,G,Motor,900,1
2021,H,Fire,108,1
2021,I,Fire,230,1"""


def selected(text, **given):
    return prepare(read_text(text), Settings().with_given(given))


def reasons(data):
    lines, total = data.left_out
    assert total == sum(each.size for each in lines)
    return {each.reason: each.rows for each in lines}


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (
            {"inflation": "10%", "reporting_threshold": 100},
            {"below the indexed reporting threshold": "4–5, 10"},
        ),
        ({"reporting_threshold": 106}, {"below the reporting threshold": "2, 4–5"}),
        (
            {"deductible": 50, "reporting_threshold": 101},
            {"no payment, and so no known loss": "4", "below the reporting threshold": "2"},
        ),
        ({"last_per": "Claim"}, {"superseded by a later row for its 'Claim'": "3"}),
        ({"where": "Line=Fire"}, {"does not meet Line=Fire": "4, 6, 9"}),
        ({"by": "Line"}, {"in another group of 'Line'": "4, 6, 9"}),
        (
            {"where": "Line=Fire", "last_per": "Claim", "reporting_threshold": 101},
            {
                "does not meet Line=Fire": "4, 6, 9",
                "superseded by a later row for its 'Claim'": "3",
                "below the reporting threshold": "2",
            },
        ),
    ],
)
def test_a_ledgers_rows_are_used_or_listed(given, expected):
    data = selected(LEDGER, column="Paid", **given)
    assert reasons(data) == expected | {"missing": "8"}
    assert data.sample.n + data.left_out[1] == 10


def test_a_row_that_never_occurred_is_listed():
    data = selected(LEDGER, column="Paid", counts="Times")
    assert reasons(data) == {"a count of 0": "5", "missing": "8"}


@pytest.mark.parametrize(("duration", "last"), [(None, 32), (7, 26)])
def test_the_days_of_an_incomplete_year_are_listed(duration, last):
    days = np.arange("1999-12-01", "2004-01-01", dtype="datetime64[D]")
    rows = (f"{day},{1 + at * 7919 % 1013}" for at, day in enumerate(days))
    text = "\n".join(["Date,Flow", *rows, ",5"])
    found = reasons(selected(text, events="annual-maxima", duration=duration))
    assert found == {"in an incomplete year": f"2–{last}", "no date": str(days.size + 2)}


def test_claims_that_nothing_links_to_the_rest_are_listed():
    small = [f"{10 + at},5" for at in range(12)]
    large = [f"{1000 + 37 * at},900" for at in range(40)]
    text = "\n".join(["Paid,From", *small, *large])
    data = selected(text, column="Paid", reporting_threshold="From")
    assert reasons(data) == {"too far below the other thresholds": "2–13"}


def test_scattered_rows_are_counted_beyond_those_that_are_named():
    text = "\n".join(["Paid,Line", *(f"{10.5 * at},{'AB'[at % 2]}" for at in range(100))])
    ((line,), total) = selected(text, where="Line=A").left_out
    assert total == 50
    assert line.rows == ", ".join(map(str, range(3, 43, 2))) + " and 30 more"


def test_more_rows_than_the_reader_quotes_keep_their_reason():
    page = ["Paid,Line", "12.5,A", "31.5,B", "18.25,A"]
    ((quoted, rest), total) = selected("\n".join(page * 251)).left_out
    assert (quoted.reason, quoted.size, rest.size, total) == (rest.reason, 200, 50, 250)


def test_the_report_and_the_workbook_follow_the_indexing():
    old = [f"2020,{paid}" for paid in (100, 200, 400, 800, 1600, 130)]
    new = [f"2021,{paid}" for paid in (105, 150, 250, 700, 3000, 170)]
    table = read_text("\n".join(["Year,Paid", *old, *new]))
    settings = Settings(inflation=0.1, method="hill", k=5)
    answer = analyse(prepare(table, settings), settings)
    _, sentence, listing = left_out_blocks(answer)
    assert "1 row of the file" in sentence.text
    assert listing.rows == [(1, "below the indexed reporting threshold", "8")]
    _, values = next(data_sheets([answer]))
    assert values.header[1:] == ["Value, indexed to 2021", "Amount in the file", "Row in the file"]
    assert values.rows[1][1:] == pytest.approx((220, 200, 3))
    assert values.rows[6][1:] == pytest.approx((150, 150, 9))
