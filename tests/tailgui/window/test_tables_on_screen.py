"""Intervals and left-out rows, as the window's tables show and copy them."""

from pathlib import Path

import pytest
from PySide6.QtWidgets import QApplication

from tailgui.qt.views.grid import Grid

DOCS = Path(__file__).parents[3] / "docs"


def test_the_frequency_table_is_headed_by_return_periods_alone(user):
    user.open(DOCS / "sea_level.csv")
    user.click("Floods and weather")
    user.click("Analyse")
    user.tab("Frequency")
    grid, periods = user.find(Grid, "Frequency"), ["2", "5", "10", "25", "50", "100", "200", "500"]
    assert grid.listing.header[1:] == periods
    level = user.live.so_far.answer.fit.return_level(100)
    assert (
        user.table("Frequency")[0][6] == f"{level.value:.3f} ({level.low:.3f} to {level.high:.3f})"
    )

    user.click("Copy the table Frequency")
    header, first, *_ = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert header[1:] == [*periods, "100 (low)", "100 (high)"]
    assert [float(first[at]) for at in (6, 9, 10)] == [level.value, level.low, level.high]


def test_indexed_amounts_and_left_out_claims_are_shown(user):
    user.open(DOCS / "liability.csv")
    user.type("Inflation a year", "4%")
    claims = [line.split(",") for line in (DOCS / "liability.csv").read_text().splitlines()[1:]]
    indexed = [int(paid) * 1.04 ** (2025 - int(date[:4])) for date, paid, *_ in claims]
    complete_from = min(int(paid) for _, paid, *_ in claims) * 1.04**13
    small = [at for at, amount in enumerate(indexed) if amount < complete_from]
    reason = "below the indexed reporting threshold"

    def check(name):
        listing = user.find(Grid, name).listing
        assert listing.header == ["Date", "Paid", "Indexed to 2025", "Status", "Limit", "Left out"]
        assert [row[2].value for row in listing.rows] == pytest.approx(indexed)
        assert [at for at, row in enumerate(listing.rows) if row[5] == reason] == small
        assert [row[:2] for row in user.table("Rows left out")] == [[str(len(small)), reason]]

    check("As it is read")
    user.click("Analyse")
    user.tab("Data")
    check("Table")
