"""What stands beside a headline describes its fit, and says nothing twice or out of place."""

import json
from dataclasses import replace

import pytest

import tailcore
from floods_data import CREEK, CREEK_FILE
from public_surface import printed
from report_text import text_in
from tailcore._base.storing import to_text
from tailcore._stored_fits import stored_fit
from tailgui.answer import analyse
from tailgui.answer.shown import with_shown
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.tables import read_table

TABLE = read_table(CREEK_FILE)
FLOODS = ("fit", "--example", "black_earth_creek", "--task", "floods")


def answered(settings):
    return analyse(prepare(TABLE, settings), settings)


def test_a_flood_is_described_by_the_fit_to_its_peaks(tmp_path):
    peaks, days = (
        tailcore.fit(tailcore.peaks(CREEK)),
        tailcore.fit(CREEK.values, prior="environmental"),
    )
    text = printed(*FLOODS, "--report", str(tmp_path / "report.html"))
    beside, apart = text.split("come from a second fit")
    assert str(peaks.gamma) in beside and str(days.gamma) in apart
    assert "power-law" not in text and "99.9% quantile" not in beside
    report = text_in((tmp_path / "report.html").read_bytes(), "html")
    assert f"Fitted to {peaks.n} peaks " in report and "Observations a year" not in report
    assert json.loads(printed(*FLOODS, "--json"))["gamma"] == days.gamma.to_dict()


def test_levels_at_a_stated_rate_are_not_also_said_to_count_peaks():
    warnings = " ".join(json.loads(printed(*FLOODS, "--per-year", "365", "--json"))["warnings"])
    assert "count every value" in warnings and "independent events" not in warnings


def test_a_low_below_zero_is_warned_of_once():
    given = {"tail": "lower", "task": "floods", "method": "gumbel", "return_periods": 1e9}
    codes = answered(Settings().with_given(given)).to_dict()["warning_codes"]
    assert codes.count("below_zero") == 1


@pytest.mark.parametrize("task", ["claims", "markets", "floods"])
def test_only_floods_are_told_to_compare_with_nearby_sites(task):
    words = "fit --example danish_fire --events annual-maxima --json --task"
    found = json.loads(printed(*words.split(), task, "--returns", "none", "--tail", "upper"))
    warning = found["warnings"][found["warning_codes"].index("small_sample")]
    assert ("nearby sites" in warning) == (task == "floods")


@pytest.mark.parametrize("version", [2, 3])
def test_a_reopened_project_says_if_only_its_limits_have_changed(version):
    settings = Settings().with_given({"method": "hill", "k": "100", "events": "values"})
    saved = with_shown(settings, answered(settings))
    assert "corrected_since" not in answered(saved).to_dict()["warning_codes"]

    stored, answer = stored_fit(saved.shown.fit), json.loads(saved.shown.answer)
    if version == 2:
        stored = replace(stored, figures=None)
        answer["quantiles"][-1]["high"] *= 1.01
    else:
        stored.figures[-1] *= 1.01
    shown = replace(saved.shown, fit=to_text(stored), answer=json.dumps(answer))
    assert "corrected_since" in answered(replace(saved, shown=shown)).to_dict()["warning_codes"]
