"""The hydrologist's job in the window."""

from floods_data import CREEK_FILE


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
