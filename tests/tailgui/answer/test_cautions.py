"""Warnings about the questions: a stated rate, and figures far beyond the data."""

from pathlib import Path

from tailcore._base.messages import code_of
from tailgui.answer import analyse
from tailgui.answer.compare import compare_methods
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, read_table

CLAIMS = Path(__file__).parents[3] / "docs" / "liability.csv"


def warned(**choices):
    settings = Settings(column="Paid", task="claims", **choices)
    return analyse(prepare(read_table(CLAIMS), settings), settings).warnings


def codes(**choices):
    return [code_of(each) for each in warned(**choices)]


def test_the_recent_rate_settles_a_trend_until_indexing_leaves_claims_out():
    assert "trend_in_number" in codes()
    assert not {"trend_in_number", "stated_rate"} & {*codes(per_year=79.4)}
    assert "stated_rate" in codes(per_year=79.4, inflation=0.04, as_of=2026)
    assert "stated_rate" not in codes(per_year=40, inflation=0.04, as_of=2026)


def test_all_that_lies_far_out_shares_one_warning():
    warnings = warned(return_periods=(10, 200, 500, 1000))
    (far,) = (each for each in warnings if code_of(each) == "far_beyond")
    assert all(f"1-in-{years}-year" in far for years in ("200", "500", "1,000"))
    assert "1-in-10-year" not in far


def test_a_compared_level_stands_beside_the_index_of_its_own_fit():
    settings = Settings(task="floods")
    data = prepare(read_table(EXAMPLES["black_earth_creek"].path), settings)
    peaks, row = analyse(data, settings).fit, compare_methods(data, settings)[0]
    assert peaks.events["kind"] == "peaks" and peaks.n == peaks.events["count"]
    assert (row.k, row.gamma.value) == (peaks.k, peaks.gamma.value)
