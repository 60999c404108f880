"""Trends and historic floods, from the command line to projects, reports and copied code."""

import csv
import json
import shlex
from pathlib import Path

import numpy as np
import pytest

import tailcore
from tailgui.answer import analyse
from tailgui.answer.copied.scripts import as_command, as_python
from tailgui.answer.headline import headline
from tailgui.answer.shown import with_shown
from tailgui.cli import main
from tailgui.project import Project, load_project, save_project
from tailgui.selection import prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.tables import read_table

ROOT = Path(__file__).parents[2]
DATA, HISTORIC = Path(__file__).with_name("data"), ROOT / "tests/tailcore/data/historic"
SEA = DATA / "sea_level_rising.csv"


def printed(capsys, *words):
    assert main(["fit", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def level(found):
    return next(each for each in found["return_levels"] if each["years"] == 100)


@pytest.fixture
def warming(tmp_path):
    path = tmp_path / "warming.csv"
    rows = (f"{year},{(year - 1900) ** 2 / 1e4}\n" for year in range(1900, 2101))
    path.write_text("Year,$Warming$\n" + "".join(rows))
    return path


@pytest.mark.parametrize(
    ("river", "flow"),
    [
        ("moose_river", 4956.7),
        ("orestimba_creek", 13824),
        ("arkansas_river", 39780),
        ("santa_cruz_river", 10974),
    ],
)
def test_the_bulletins_examples_have_its_100_year_flows(river, flow, capsys):
    words = ["--column", "peak_cfs", "--method", "bulletin_17c", "--return-period", 100]
    for file, first, last, threshold in csv.reader((HISTORIC / "thresholds.csv").open()):
        if file == f"{river}.csv":
            words += ["--historic", f"{first}-{last}:{threshold}"]
    if river == "arkansas_river":
        words += ["--high", "high_cfs"]
    found = printed(capsys, HISTORIC / f"{river}.csv", *words)
    assert level(found)["value"] == pytest.approx(flow, rel=1e-4)
    assert found["low_outliers"]["count"] == {13824: 30, 10974: 10}.get(flow, 0)


def test_low_outliers_are_blamed_and_their_remedy_holds_the_truth(capsys):
    words = DATA / "four_drought_years.csv", "--task", "floods", "--method"
    codes = printed(capsys, *words, "log_pearson3")["warning_codes"]
    assert "low_outliers" in codes
    assert "record_beyond_fit" not in codes
    found = level(printed(capsys, *words, "bulletin_17c"))
    assert found["low"] < 10_330 < found["high"]


def test_a_file_gives_its_covariate_in_the_stated_year(capsys, warming):
    words = ["--method", "gev", "--trend", "location", "--covariate", warming, "--at", 2050]
    found = printed(capsys, SEA, *words)
    years, levels = np.loadtxt(SEA, delimiter=",", skiprows=1).T
    sample = tailcore.Sample(levels, years, covariates={"w": (years - 1900) ** 2 / 1e4})
    fit = tailcore.fit(sample, "gev", trend="location", at=2.25)
    assert found["trend"]["at"] == {"$Warming$": 2.25}
    assert found["quantiles"][0]["high"] == pytest.approx(fit.quantile(0.99).high)
    assert found["log_likelihood"] == pytest.approx(fit.log_likelihood)


def jobs(warming):
    trend = {"trend": "location", "covariates": [str(warming), "year"], "at": "2030"}
    history = {"historic": "1890-1929:18k", "method": "bulletin_17c", "low_outliers": 2000}
    return {"trend": (SEA, trend), "history": (HISTORIC / "big_sandy_river.csv", history)}


@pytest.mark.parametrize("job", ["trend", "history"])
def test_a_project_a_report_and_copied_code_give_the_same(job, warming, tmp_path, capsys):
    source, given = jobs(warming)[job]
    table, settings = read_table(source), Settings(task="floods").with_given(given)
    answer = analyse(prepare(table, settings), settings)
    warming.unlink()

    save_project(tmp_path / "work.tailgui", Project(table, with_shown(settings, answer)))
    project = load_project(tmp_path / "work.tailgui")
    assert (
        analyse(prepare(project.table, project.settings), project.settings).to_dict()
        == answer.to_dict()
    )

    _, _, *words = shlex.split(as_command(answer, Origin(source), powershell=False))
    found = printed(capsys, *words, "--report", tmp_path / "report.html")
    assert level(found) == level(answer.to_dict())
    page = (tmp_path / "report.html").read_text("utf-8")
    assert headline(answer).lead in page
    assert {"trend": "Levels through time", "history": "Floods listed"}[job] in page

    exec(as_python(answer, Origin(source)), {})
    assert f"100-year level: {answer.lead.estimate}" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--covariate year", "choose one (--trend)"),
        ("--at 2050", "choose one (--trend)"),
        ("--regional-skew 0.1", "only for bulletin_17c"),
        ("--trend location --covariate level_m", "the one that is analysed"),
        ("--trend location --covariate t=1945:1", "in 1946, 1947"),
        ("--historic 1800-1900:4 --historic 1850-1944:4", "overlap"),
        ("--historic 1800-1900:4 --tail lower", "upper tail"),
    ],
)
def test_refusals_name_their_cause(words, message, capsys):
    assert main(["fit", str(SEA), *words.split()]) == 2
    assert message in capsys.readouterr().err
