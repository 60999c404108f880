"""`tailgui check-r` raises no false alarm on any example under any task, and can be read."""

import json
import re
from pathlib import Path

import pytest

from r_session import require_r
from tailgui.cli import main
from tailgui.tables import EXAMPLES
from tailgui.tasks import TASKS

HOLIDAYS = Path(__file__).parent / "data" / "prices_with_holidays.csv"
# Naming the method leaves the survey out, and the other packages take seconds to load.
QUICKLY = ["--package", "evd", "--package", "tailgui"]


@pytest.fixture(autouse=True)
def _r(only_rscript):
    require_r("evd", "fGarch")


@pytest.mark.parametrize("task", TASKS)
@pytest.mark.parametrize("example", EXAMPLES)
def test_the_second_opinions_of_every_example_agree(example, task, capsys):
    flags = ["--example", example, "--task", task, "--method", "auto"]
    assert main(["check-r", *flags, *QUICKLY, "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)
    opinions = [row for row in rows if row["second_opinion"]]
    assert {row["status"] for row in opinions} == {"agree"}
    assert {row["second_opinion"] for row in opinions} >= {"gpd", "corrected_hill"}
    assert all(row["figure"].startswith("Second opinion by ") for row in opinions)
    assert [row["checked_by"] for row in rows if row["figure"] == "γ"] == ["nothing"]


def test_prices_with_holidays_agree_in_a_readable_table(capsys):
    flags = ["--returns", "log", "--tail", "lower", "--method", "gpd", "--volatility", "gjr"]
    flags += ["--position", "1m", "--package", "fGarch"]
    assert main(["check-r", str(HOLIDAYS), *flags, *QUICKLY]) == 0
    summary = capsys.readouterr().out.partition("Details")[0]
    for figure in ("Number of peaks", "100-year level", "Next day's volatility"):
        assert re.search(rf"  {figure} +[\d.]+  Confirmed by an outside package", summary)
    assert "Our R code puts the two together" in " ".join(summary.split())
    assert max(map(len, summary.splitlines())) <= 100


def test_the_text_sets_the_second_opinions_apart(capsys):
    assert main(["check-r", "--example", "eur_usd", "--method", "auto", *QUICKLY]) == 0
    summary = capsys.readouterr().out.partition("Details")[0]
    answer, gpd, corrected_hill = summary.split("\nSecond opinion by ")
    assert re.search(r"Nothing confirms your answer \(auto at k = \d+\) itself", answer)
    assert re.search(r"Value at Risk 99.9% +[\d.]+  Confirmed by nothing", answer)
    assert re.search(r"Value at Risk 99.9% +[\d.]+  Confirmed by an outside package: evd", gpd)
    assert re.search(r"ρ +-[\d.]+  Confirmed only by our R version", corrected_hill)
