"""The hydrologist's job in the window."""

from pathlib import Path

import pytest
from PySide6.QtWidgets import QComboBox

from floods_data import CREEK_FILE

DOCS = Path(__file__).parents[3] / "docs"


def test_from_daily_flows_to_a_design_flood_and_a_low_flow(user):
    user.open(CREEK_FILE)
    user.click("Analyse")
    user.tab("Events")
    user.choose("Count", "Annual maxima")
    user.choose("Year starts in", "October")
    user.type("Design life in years", "30")
    assert "26%" in str(user.table("Events"))
    user.tab("Frequency")
    # evd's 100-year levels: by the GEV on water years, and by Gumbel's law.
    assert all(level in str(user.table("Frequency")) for level in ("1,161", "904.1"))

    user.tab("Events")
    user.choose("Count", "Annual minima (low flows)")
    user.type("Duration in days", "7")
    user.tab("Frequency")
    assert "Log-Pearson III" in str(user.table("Frequency"))
    assert "Gumbel" not in str(user.table("Frequency"))


def test_the_controls_describe_the_fit_behind_the_headline(user):
    user.open(CREEK_FILE)
    user.click("Analyse")
    form, peaks = user.tab("Answer").method, user.live.so_far.answer.fit
    assert float(form.threshold.placeholderText()) == pytest.approx(peaks.threshold, rel=1e-3)
    assert "peaks" in form.advice.text()
    assert "peaks alone" in user.tab("Tail index").paths.caption.text()

    user.tab("Events")
    user.choose("Count", "Annual minima (low flows)")
    user.type("Duration in days", "7")
    assert "Values are 7-day means." in user.card.of_task.text()
    assert user.find(QComboBox, "Tail").currentText().startswith("Lower")
    user.choose("Tail", "Upper")
    assert user.card.lead.text() == "The 100-year level is"


def test_the_warning_of_a_trend_fits_it(user):
    user.open(DOCS / "sea_level.csv")
    user.click("Analyse")
    user.click("Fit the trend")
    assert user.card.lead.text() == "The 100-year level in 2024 is"
    user.tab("Trend")
    user.type("Read the trend at", "2040")
    assert user.card.lead.text() == "The 100-year level in 2040 is"
    assert "a decade" in user.card.of_task.text()


def test_the_warning_of_historic_floods_uses_them(user):
    user.open(DOCS / "big_sandy_river.csv")
    user.click("Analyse")
    user.click("Use as historic floods")
    user.tab("History")
    assert "1887-1929" in str(user.table("History"))
