"""The flood job from the command line to projects, reports and copied code."""

import json

import numpy as np
import pytest
from matplotlib.figure import Figure

import tailcore
from floods_data import CREEK, CREEK_FILE
from tailgui.answer import analyse
from tailgui.answer.copied.scripts import as_python
from tailgui.answer.headline import chance_in_words, headline
from tailgui.answer.shown import with_shown
from tailgui.cli import main
from tailgui.figures import PLOTS, plot_named
from tailgui.project import Project, save_project
from tailgui.selection import prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.tables import read_table
from tailgui.text.wording import basis

TABLE = read_table(CREEK_FILE)
JOBS = {
    "default": {"task": "floods"},
    "peaks": {"events": "peaks", "threshold": 150, "run_length": 5, "method": "gpd"},
    "water years": {"year_start": "oct", "method": "gev"},
    "calendar years": {"method": "gumbel"},
    "3-day totals": {"events": "annual-maxima", "duration": 3, "duration_as": "total"},
    "low flows": {"events": "annual-minima", "duration": 7, "tail": "lower"},
    "every value": {"events": "values", "task": "floods"},
}


def answer_to(**given):
    settings = Settings().with_given(given)
    return analyse(prepare(TABLE, settings), settings)


def printed(capsys, *words, source=CREEK_FILE):
    assert main(["fit", str(source), *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def level(found, years=100):
    return next(each["value"] for each in found["return_levels"] if each["years"] == years)


def test_the_default_counts_events_and_keeps_n(capsys):
    found, old = printed(capsys), printed(capsys, "--events", "values")
    assert (found["events"]["kind"], found["n"]) == ("peaks", CREEK.n)
    assert found["events"]["years"] == pytest.approx(53.9, abs=0.02)
    assert found["quantiles"] == old["quantiles"]
    assert level(found) == tailcore.fit(CREEK).return_level(100).value != level(old)
    assert "counts_values" in set(old["warning_codes"]) - set(found["warning_codes"])


def test_a_given_rate_counts_every_value_with_a_warning(capsys):
    found = printed(capsys, "--per-year", 365)
    assert (found["events"]["kind"], found["events"]["count"]) == ("values", CREEK.n)
    assert level(found) == tailcore.fit(CREEK.values).return_level(100, 365).value
    assert "counts_values" in found["warning_codes"]


def test_the_worked_example_gives_evds_figures(capsys):
    """Those of the core's tests."""
    peaks = printed(capsys, "--threshold", 150, "--run-length", 5, "--method", "gpd")
    assert (peaks["events"]["count"], level(peaks)) == (91, pytest.approx(1112.31, rel=1e-4))
    years = printed(capsys, "--year-start", "October", "--method", "gev", "--design-life", 30)
    assert (years["n"], level(years)) == (53, pytest.approx(1161.02, rel=1e-4))
    assert years["events"]["years_left_out"] == [1954, 2008]
    chances = {each["years"]: each["probability"] for each in years["design_life"]["chances"]}
    assert list(chances) == [2, 5, 10, 25, 50, 100, 200, 500]
    assert chances[100] == pytest.approx(1 - 0.99**30)
    beside = {(each["method"], each["events"]["kind"]): each for each in years["frequency"]}
    assert len(beside) == 8
    assert level(beside["gumbel", "annual-maxima"]) == pytest.approx(904.129, rel=1e-4)


def test_a_file_of_annual_peaks_is_recognised_and_one_without_dates_taken_at_its_word(
    capsys, tmp_path
):
    flows = tailcore.annual_maxima(CREEK, 10).values
    dated, bare = tmp_path / "dated.csv", tmp_path / "bare.csv"
    dated.write_text("Year,Flow\n" + "".join(f"{1955 + i},{x}\n" for i, x in enumerate(flows)))
    bare.write_text("Flow\n" + "".join(f"{x}\n" for x in flows))
    assert printed(capsys, source=dated)["events"]["kind"] == "annual-maxima"
    assert level(printed(capsys, "--method", "gev", source=bare)) == pytest.approx(1161, rel=1e-4)
    assert main(["fit", str(bare), "--events", "peaks"]) == 2
    assert "need dates" in capsys.readouterr().err


def test_low_flows_lead_with_the_7q10():
    answer = answer_to(**JOBS["low flows"])
    lows = tailcore.annual_minima(tailcore.over_duration(CREEK, 7))
    assert headline(answer).lead == "The 10-year low is"
    assert answer.lead.shown == tailcore.fit(lows).return_level(10)
    assert answer.section("frequency").sentences[0].startswith("The 7Q10 is")


def test_the_words_describe_the_fit_behind_the_headline():
    assert " peaks above " in basis(answer_to(task="floods").fit)
    assert f"of {CREEK.n:,} values" in basis(answer_to().fit)


@pytest.mark.parametrize("events", ["auto", "values"])
def test_an_answer_without_return_levels_says_nothing_of_events(events):
    answer = analyse(prepare(TABLE, Settings(events=events)), Settings(return_periods=()))
    assert answer.warnings == tailcore.fit(CREEK.values).warnings
    assert answer.sections == ()


def test_a_rate_or_a_low_that_makes_no_sense_is_a_warning():
    def codes(**given):
        return answer_to(**given).to_dict()["warning_codes"]

    assert "rate_of_events" in codes(events="annual-maxima", per_year=365)
    assert "rate_of_events" not in codes(events="annual-maxima", per_year=1)
    assert "below_zero" in codes(tail="lower", task="floods", method="gumbel", return_periods=1e9)
    assert "below_zero" not in codes(tail="lower", task="floods", return_periods=10)


def test_a_chance_in_years_counts_events_too():
    answer = answer_to()
    chance = answer.values_fit.exceedance_probability(answer.levels_fit.return_level(20).value)
    assert chance_in_words(answer, chance.value).endswith("once in 20 years")


@pytest.mark.parametrize("job", JOBS)
def test_copied_code_and_plots_give_the_answer(job, capsys):
    answer = answer_to(**JOBS[job])
    exec(as_python(answer, Origin(CREEK_FILE)), {})
    lead = answer.lead
    assert f"{lead.label}: {lead.estimate}" in capsys.readouterr().out

    figures = {name: Figure() for each in answer.sections for name in each.plots}
    for name, figure in figures.items():
        plot_named(name).draw(figure, answer)
    years, levels = figures["flood_frequency"].axes[0].lines[1].get_data()
    drawn = np.interp(np.log(lead.at), np.log(years), levels)
    assert drawn == pytest.approx(lead.estimate.value, rel=0.005)


def test_the_plots_mark_the_peaks_and_pass_through_the_answer():
    answer, series, moves = answer_to(**JOBS["peaks"]), Figure(), Figure()
    plot_named("sensitivity").draw(moves, answer)
    curve = dict(zip(*moves.axes[0].lines[0].get_data(), strict=True))
    assert curve[150] == answer.fit.return_level(100).value
    PLOTS["series"].draw(series, answer_to(task="floods"))
    assert series.axes[0].lines[1].get_ydata().tolist() == tailcore.peaks(CREEK).values.tolist()


@pytest.mark.parametrize(("saved", "chosen"), [("values", "auto"), ("auto", "values")])
def test_a_saved_answer_gives_way_to_another_count(saved, chosen):
    answer = answer_to(events=saved)
    settings = with_shown(answer.settings, answer).with_given({"events": chosen})
    assert (
        analyse(prepare(TABLE, settings), settings).to_dict() == answer_to(events=chosen).to_dict()
    )


def test_a_project_and_its_report_keep_the_job(capsys, tmp_path):
    project, report = tmp_path / "creek.tailgui", tmp_path / "creek.html"
    answer = answer_to(events="annual-maxima", year_start=10, design_life=30)
    save_project(project, Project(TABLE, with_shown(answer.settings, answer)))
    saved = answer.to_dict()
    opened = printed(capsys, "--report", report, source=project)
    for key in ("events", "return_levels", "design_life", "frequency"):
        assert opened[key] == saved[key]
    page = report.read_text("utf-8")
    for words in ("1 in T", "design life of 30", "1954 (66%)", "L-moments", "Frequency curves"):
        assert words in page
