"""The hydrologist's job in the window."""

from pathlib import Path

import numpy as np
import pytest
from PySide6.QtWidgets import QComboBox

from floods_data import CREEK_FILE
from window_driver import SMALL_SCREEN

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


def test_the_panels_of_a_flood_show_its_events_and_its_methods(user):
    user.open(Path(__file__).parents[1] / "data" / "snowmelt_15_years.csv")
    user.click("Floods and weather")
    user.click("Analyse")
    assert user.card.opinions[0].text().startswith("Generalized Pareto:")
    user.tab("Record")
    assert len(user.table(f"The {user.live.so_far.answer.fit.n} peaks, by rank")) > 20
    titles = [plot.title.text() for plot in user.tab("Diagnostics").plots]
    assert titles == ["Chance of each size", "Observed against fitted", "Threshold and run length"]
    methods = [row.label for row in user.tab("Compare").rows]
    assert "GEV by L-moments, annual maxima" in methods and len(methods) <= 8
    assert user.window.size().toTuple() == SMALL_SCREEN


def test_the_card_has_no_alpha_where_the_tail_is_not_heavy(user, tmp_path):
    values = np.random.default_rng(0).random(2000)
    (tmp_path / "flat.csv").write_text("\n".join(["x", *map(repr, values.tolist())]))
    user.open(tmp_path / "flat.csv")
    user.click("Analyse")
    assert user.card.indices["γ"][0].isVisible() and not user.card.indices["α"][0].isVisible()
