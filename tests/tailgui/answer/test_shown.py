"""A project goes on showing the answer that it was saved with."""

import json
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest

import tailcore
from kept_work import analysed, pareto_values
from public_surface import printed
from tailcore._methods import registry
from tailgui.answer.shown import with_shown
from tailgui.project import Project, load_project, save_project
from tailgui.settings import Settings
from tailgui.tables import read_text

RELEASED = Path(__file__).parents[2] / "released" / "data"


@pytest.fixture
def saved(tmp_path):
    answer = analysed(read_text("\n".join(["Loss", *map(str, pareto_values())])))
    save_project(tmp_path / "p.tailgui", Project(answer.data.table, with_shown(Settings(), answer)))
    return tmp_path / "p.tailgui", answer


@pytest.fixture
def later_auto(saved, monkeypatch):
    """A version in which auto is Hill at k = 30."""
    hill = registry.method_named("hill")
    other = replace(
        registry.method_named("auto"),
        _fit=lambda x, asked: hill._fit(x, replace(asked, k=30, options={})),
    )
    named = registry.method_named
    monkeypatch.setattr("tailcore._fit.method_named", lambda n: other if n == "auto" else named(n))


def fitted(*arguments):
    return json.loads(printed("fit", *map(str, arguments), "--json"))


def test_an_unchanged_method_reopens_without_remark(saved):
    path, answer = saved
    assert fitted(path) == answer.to_dict() == json.loads(load_project(path).settings.shown.answer)


def test_a_later_method_changes_no_number_and_is_offered(saved, later_auto):
    path, answer = saved
    again = fitted(path, "--quantile", 0.9995)
    assert again["gamma"] == answer.fit.gamma.to_dict()
    assert again["quantiles"][0]["high"] == answer.fit.quantile(0.9995).high
    assert again["warning_codes"][0] == "stored_answer"
    assert fitted(path, "--method", "auto")["k"] == 30


@pytest.mark.parametrize("change", [("--confidence", 0.8), ("--returns", "log")])
def test_another_question_is_not_answered_from_the_stored_curve(saved, later_auto, change):
    assert fitted(saved[0], *change)["k"] == 30


def test_a_released_project_on_the_automatic_answer_keeps_its_numbers():
    """The release saved it from its EUR/GBP example, and printed the JSON beside it."""
    path = RELEASED / "0.1.0-auto.tailgui"
    with zipfile.ZipFile(path) as zipped:
        assert json.loads(zipped.read("project.json"))["version"] == 1
    released, now = json.loads(path.with_suffix(".json").read_text()), fitted(path)
    assert (now["method"], now["warning_codes"][0]) == ("power_law", "earlier_auto")
    for key in ("quantiles", "expected_shortfalls", "return_levels"):
        for ours, theirs in zip(now[key], released[key], strict=True):
            for part in ("value", "low", "high"):
                assert ours[part] == pytest.approx(theirs[part], rel=1e-9)
    project = load_project(path)
    remedy = analysed(project.table, project.settings).warnings[0].remedy
    new = analysed(project.table, project.settings.with_given({remedy.setting: remedy.typed}))
    assert new.fit.gamma == tailcore.fit(new.data.sample).gamma
    assert "earlier_auto" not in new.to_dict()["warning_codes"]
