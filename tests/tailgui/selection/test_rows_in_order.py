"""Returns, tails, time order and the built-in examples."""

import csv
import datetime
import math
from itertools import pairwise

import pytest

from table_files import CLAIMS, DAYS, ROWS, lines, make_series, rate_of, series_of
from tailcore import InputError
from tailgui.selection import prepare
from tailgui.selection.series import Cells
from tailgui.settings import Selection
from tailgui.tables import EXAMPLES, read_table

LOG_RETURNS = [math.log(b / a) for a, b in pairwise(CLAIMS)]


@pytest.mark.parametrize(
    ("tail", "turn"), [("upper", float), ("lower", lambda x: -x), ("absolute", abs)]
)
@pytest.mark.parametrize(
    ("returns", "expected"),
    [(None, CLAIMS), ("log", LOG_RETURNS), ("simple", [b / a - 1 for a, b in pairwise(CLAIMS)])],
)
@pytest.mark.parametrize("rows", [ROWS, ROWS[::-1], ROWS[1::2] + ROWS[::2]])
def test_returns_and_tails_follow_the_dates(tail, turn, returns, expected, rows):
    series = series_of(lines("Date,Price", rows), returns=returns, tail=tail)
    assert series.values == pytest.approx([turn(x) for x in expected], rel=1e-12)
    assert series.dates.astype("datetime64[D]").tolist() == DAYS[-len(expected) :]
    assert any("reordered" in note for note in series.notes) == (rows != ROWS)
    assert rate_of(lines("Date,Price", rows), returns=returns) == pytest.approx(365.2425 / 3)


def test_a_newest_first_file_with_repeated_dates():
    rows = [f"{DAYS[i // 3]},{price}" for i, price in enumerate(CLAIMS)]
    series = series_of(lines("Date,Price", rows[::-1]), returns="log")
    assert series.values == pytest.approx(LOG_RETURNS)
    assert "repeated in 40 rows" in series.notes[1]


def test_several_assets_in_one_column_have_no_returns():
    rows = [f"{day},{level + i % 3}" for level in (100, 900) for i, day in enumerate(DAYS)]
    with pytest.raises(InputError, match="several price series, as rows 2 and 62"):
        series_of(lines("Date,Price", rows), returns="log")


def test_without_dates_the_order_is_said_to_be_assumed():
    series = series_of(lines("Price", CLAIMS), returns="log")
    assert series.values == pytest.approx(LOG_RETURNS)
    assert series.dates is None
    assert "top-down" in series.notes[0]


def test_gaps_are_bridged_and_counted():
    rows = ["2020-01-01,100", "2020-01-02,NA", "2020-01-03,110", ",7", "2020-01-05,shut"]
    series = series_of(lines("Date,Price", rows, "2020-01-06,99"), returns="simple")
    assert series.values == pytest.approx([0.1, -0.1])
    assert series.rows.tolist() == [4, 7]
    assert series.cells == Cells(rows=6, missing=1, non_numeric=1, undated=1)
    reasons = {each.reason: each.positions.tolist() for each in series.unused}
    assert reasons == {"missing": [1], "no date": [3], "not a number": [4]}
    assert series.notes[0].startswith("2 returns bridged")


def test_zeros_negatives_and_undated_claims_are_kept():
    text = lines("Date,Loss", "2020-01-01,0", ",7", "2020-01-03,-2")
    assert series_of(text).values.tolist() == [0, -2, 7]


def test_years_count_in_full():
    text = lines("Year,Loss", [f"{1991 + i // 6},{claim}" for i, claim in enumerate(CLAIMS)])
    assert rate_of(text) == pytest.approx(6, rel=1e-3)


@pytest.mark.parametrize(
    ("prices", "settings", "message"),
    [
        ([5, 0, 6], {"returns": "log"}, "Row 3 .* price 0,"),
        ([5, 6, -1], {"returns": "simple"}, "Row 4 .* price -1,"),
        ([5], {"returns": "log"}, "fewer than two prices"),
        ([1e-300, 1e300], {"returns": "simple"}, "row 3 .* too large"),
        ([5, 6], {"column": "Prize"}, "did you mean 'Price'"),
        (["a", "b"], {}, "no column of numbers"),
    ],
)
def test_bad_input(prices, settings, message):
    with pytest.raises(InputError, match=message):
        series_of(lines("Price", prices), **settings)


@pytest.mark.parametrize(
    ("name", "size", "per_year"),
    [("eur_gbp", 770, 771 / 3), ("eur_usd", 1524, 1525 / 5.95), ("danish_fire", 2167, 197)],
)
def test_examples(name, size, per_year):
    example = EXAMPLES[name]
    with example.path.open() as stream:
        expected = [float(row[example.column]) for row in csv.DictReader(stream)]
    if example.returns:
        sign = -1 if name == "eur_gbp" else 1
        expected = [sign * math.log(b / a) for a, b in pairwise(expected)]
    series = make_series(read_table(example.path), example.column, example.returns, example.tail)
    assert len(expected) == size
    assert series.values == pytest.approx(expected, rel=1e-9, abs=1e-15)
    data = prepare(
        read_table(example.path), Selection(column=example.column, returns=example.returns)
    )
    assert data.sample.per_year == pytest.approx(per_year, rel=0.005)


def test_a_placeholder_date_leaves_the_time_observed():
    text = lines("Date,Loss", ROWS[:30], "1900-01-01,512.25", ROWS[30:])
    assert rate_of(text) == pytest.approx(61 / (180 / 365.25), rel=0.001)


@pytest.mark.parametrize(
    ("name", "written", "count"),
    [("Quarter", "{}", 4), ("Quarter", "Q{}", 4), ("Week", "{}", 52)],
)
def test_parts_of_a_year_keep_their_order_when_the_years_run_backwards(name, written, count):
    rows = [
        f"{2000 + i // count},{written.format(i % count + 1)},{CLAIMS[i]}"
        for i in sorted(range(len(CLAIMS)), key=lambda i: -(i // count))
    ]
    series = series_of(lines(f"Year,{name},Close", rows), returns="log")
    assert series.values == pytest.approx(LOG_RETURNS)


@pytest.mark.parametrize(
    ("form", "years_back"), [("%y%m%d", 0), ("%y%m%d", 16), ("%d%m%Y", 0), ("%d%m%y", 0)]
)
def test_compact_dates_are_not_taken_for_serials(form, years_back):
    days = [day - datetime.timedelta(365 * years_back) for day in DAYS]
    text = lines("Date,Close", [f"{day:{form}},{x}" for day, x in zip(days, CLAIMS, strict=True)])
    with pytest.raises(InputError, match="is not a date"):
        series_of(text, "Close", returns="log")
    assert rate_of(text, column="Close") is None


def test_cells_too_wide_to_show_are_not_just_missing():
    with pytest.raises(InputError, match=r"'########' in row 12 .* too wide"):
        series_of(lines("Date,Loss", ROWS[:10], f"{DAYS[10]},########", ROWS[11:]))
