"""The default design flood on records as they arrive.

The files in data/ are made up. A true level is that of the law that made the file.
"""

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import tailcore
from floods_data import CREEK, DATES, FLOWS, daily, yearly
from tailgui.cli import main

DATA = Path(__file__).with_name("data")


@pytest.fixture
def answer(capsys):
    def printed(file, *words):
        assert main(["fit", str(DATA / file), "--task", "floods", *words, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return printed


def level(found, years=100):
    (entry,) = (each for each in found["return_levels"] if each["years"] == years)
    return np.array([entry["value"], entry["low"], entry["high"]])


def written(folder, values, dates=None):
    dates = DATES[: len(values)] if dates is None else dates
    rows = "".join(f"{date},{value}\n" for date, value in zip(dates, values, strict=True))
    (folder / "flows.csv").write_text("date,flow\n" + rows)
    return folder / "flows.csv"


@pytest.mark.parametrize("events", ["auto", "peaks"])
def test_a_snowmelt_river_gets_its_floods_counted(answer, events):
    found = answer("snowmelt_15_years.csv", "--events", events)
    value, low, high = level(found)
    assert low < 145 < high < 3 * 145
    assert value == pytest.approx(145, rel=0.25)
    assert "low_threshold" not in found["warning_codes"]


def test_a_threshold_among_ordinary_flows_is_named_and_its_remedy_is_right(answer):
    found = answer("snowmelt_15_years.csv", "--peak-threshold", "5")
    assert "low_threshold" in found["warning_codes"]
    mended = answer("snowmelt_15_years.csv", "--peak-threshold", "5", "--events", "annual-maxima")
    assert level(mended)[0] == pytest.approx(145, rel=0.25)


@pytest.mark.parametrize("years", [10, 15])
def test_every_short_run_of_a_real_river_is_near_the_whole_records_level(years):
    # evd's GEV on the creek's 53 water years.
    whole, days = 1161, int(365.25 * years)
    for first in range(0, FLOWS.size - days, days):
        found = tailcore.fit(daily(FLOWS[first : first + days])).return_level(100)
        assert whole / 2.5 < found.value < 2 * whole


def test_a_record_of_a_few_years_is_answered_with_doubt(answer, tmp_path):
    found = answer(written(tmp_path, FLOWS[:1100]))
    _, low, high = level(found)
    assert {"small_sample", "far_beyond"} <= set(found["warning_codes"])
    assert high > 4 * low


def test_the_task_takes_the_environmental_prior_unless_told_otherwise(answer, tmp_path):
    file, flows = written(tmp_path, FLOWS[:4000]), FLOWS[:4000]
    for words, prior in (((), "environmental"), (("--option", "prior=general"), "general")):
        found = answer(file, *words)
        assert found["options"] == {"prior": prior}
        expected = tailcore.fit(flows, prior=prior).quantile(0.999)
        assert found["quantiles"][-1]["value"] == expected.value
    rare = [
        tailcore.fit(flows, prior=x).quantile(0.9999).value for x in ("environmental", "general")
    ]
    assert rare[0] < rare[1] == tailcore.fit(flows).quantile(0.9999).value


def test_environmental_readings_count_peaks_even_if_they_do_not_cluster():
    rain = daily(np.random.default_rng(1).exponential(size=7305))
    assert tailcore.fit(rain).events["kind"] == "values"
    fit = tailcore.fit(rain, prior="environmental")
    assert fit.events["kind"] == "peaks"
    assert fit.return_level(100).low < np.log(36_525) < fit.return_level(100).high


def test_maxima_below_the_datum_get_the_same_answer(answer):
    above, below = answer("maxima_above_datum.csv"), answer("maxima_below_datum.csv")
    assert level(below) == pytest.approx(level(above) - 2, abs=1e-6)
    assert below["warning_codes"] == above["warning_codes"]


@pytest.mark.parametrize("file", ["sea_level_rising.csv", "sea_level_rising_other_datum.csv"])
def test_a_rising_sea_is_warned_of_at_any_datum(answer, file):
    assert "trend_in_size" in answer(file)["warning_codes"]


def _maxima(kind, rng):
    values = stats.genextreme(-0.1, 100, 30).rvs(60, random_state=rng)
    if kind == "rising":
        return values + 1.5 * np.arange(60)
    if kind == "rounded":
        return np.round(values / 16) * 16
    return np.where(rng.random(60) < 0.1, 0, values) if kind == "dry" else values


@pytest.mark.parametrize("method", ["auto", "gev_lmoments", "gumbel"])
@pytest.mark.parametrize("kind", ["steady", "rising", "rounded", "dry"])
def test_the_datum_of_annual_maxima_does_not_matter(kind, method):
    values = _maxima(kind, np.random.default_rng(4))
    first = tailcore.fit(yearly(values), method)
    for datum in (-1000, -110, 5000):
        moved = tailcore.fit(yearly(values + datum), method)
        assert moved.warning_codes == first.warning_codes
        expected = np.array(first.quantiles([0.9, 0.99])) + datum
        assert np.array(moved.quantiles([0.9, 0.99])) == pytest.approx(expected, abs=1e-3)


def test_the_datum_and_the_unit_of_daily_levels_do_not_matter():
    first = tailcore.fit(CREEK, prior="environmental").return_level(100)
    moved = tailcore.fit(tailcore.Sample(FLOWS / 8 - 50, DATES), prior="environmental")
    for side in ("value", "low", "high"):
        expected = getattr(first, side) / 8 - 50
        assert getattr(moved.return_level(100), side) == pytest.approx(expected)


def test_a_seasonal_gauge_gives_annual_maxima(answer):
    found = answer("open_water_season_only.csv", "--events", "annual-maxima")
    assert found["events"]["count"] == 40
    assert any("about 245 days a year" in note for note in found["notes"])


def test_a_season_that_was_half_missed_is_left_out_unless_the_user_allows_it(answer, tmp_path):
    months, years = (
        DATES.astype("datetime64[M]").astype(int) % 12 + 1,
        DATES.astype("datetime64[Y]"),
    )
    is_open = (months >= 3) & (months <= np.where(years == np.datetime64("1970"), 7, 10))
    file = written(tmp_path, FLOWS[is_open], DATES[is_open])
    usual = answer(file, "--events", "annual-maxima")
    relaxed = answer(file, "--events", "annual-maxima", "--least-coverage", "60%")
    assert 1970 in usual["events"]["years_left_out"]
    assert 1970 not in relaxed["events"]["years_left_out"]
    assert answer(file, "--method", "gev", "--least-coverage", "60%")["n"] == relaxed["n"]


def test_methods_that_do_not_suit_a_list_of_events_are_flagged(answer, capsys):
    found = answer("peaks_list_with_empty_years.csv")
    _, low, high = level(found)
    assert low < 288 < high
    for each in found["frequency"]:
        assert bool(each["unsuited"]) == (each["events"]["kind"] == "annual-maxima")
        assert each["unsuited"] or level(each)[0] == pytest.approx(288, rel=0.25)
    main(["fit", str(DATA / "peaks_list_with_empty_years.csv"), "--task", "floods"])
    assert "By 3 methods" in capsys.readouterr().out


@pytest.mark.parametrize("wet_years", [0, 1, 4])
def test_a_river_that_is_dry_in_most_years_has_a_7q10_of_0(answer, tmp_path, wet_years):
    flows = FLOWS[:7400].copy()
    is_september = DATES[:7400].astype("datetime64[M]").astype(int) % 12 == 8
    flows[is_september & (np.arange(7400) > 365 * wet_years)] = 0
    file, report = written(tmp_path, flows), str(tmp_path / "low.html")
    found = answer(file, "--events", "annual-minima", "--duration", "7", "--report", report)
    assert level(found, 10).tolist() == [0, 0, 0]
    assert "The 7Q10 is 0" in Path(report).read_text("utf-8")


def test_a_short_record_shows_only_the_periods_that_it_can_bear(capsys):
    def printed(*words):
        assert main(["fit", "--example", "eur_gbp", *words]) == 0
        return capsys.readouterr().out

    text = printed()
    assert "10-year level" in text and "100-year level" not in text
    assert "100-year level" in printed("--return-period", "100")
    assert [x["years"] for x in json.loads(printed("--json"))["return_levels"]] == [10, 100]
