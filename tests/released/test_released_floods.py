"""Flood projects and R fits saved with release 0.2.0, whose default counted other events.

The projects hold the answers that they showed. data/0.2.0.rds holds fits with their levels.
"""

import json
from pathlib import Path

import pytest

from public_surface import assert_holds, without_prose
from r_session import run_r
from tailgui.answer import analyse
from tailgui.answer.shown import with_shown
from tailgui.project import Project, load_project, save_project
from tailgui.selection import prepare
from tailgui.settings.changes import with_remedy

DATA = Path(__file__).with_name("data")
KEYS = ("n", "k", "interval", "gamma", "events", "quantiles", "return_levels")


def answered(table, settings):
    return analyse(prepare(table, settings), settings)


@pytest.mark.parametrize("name", ["default", "peaks", "gpd", "below-datum"])
def test_a_project_opens_with_its_levels_and_offers_the_new_ones(name, tmp_path):
    project = load_project(DATA / "0.2.0-floods" / f"{name}.tailgui")
    shown = without_prose(json.loads(project.settings.shown.answer))
    answer = answered(project.table, project.settings)
    save_project(
        tmp_path / "again.tailgui", Project(project.table, with_shown(answer.settings, answer))
    )
    again = load_project(tmp_path / "again.tailgui")
    for opened in (answer, answered(again.table, again.settings)):
        assert_holds(without_prose(opened.to_dict()), {key: shown[key] for key in KEYS})

    (offer,) = (each for each in answer.warnings if each.code == "stored_answer")
    today = answered(project.table, with_remedy(project.settings, offer.remedy))
    assert "stored_answer" not in today.to_dict()["warning_codes"]
    assert today.fit.return_level(100) != answer.fit.return_level(100)


SCRIPT = """
library(tailcore)
released <- readRDS(Sys.getenv("SAVED"))
for (name in names(released$fits)) {
  fit <- released$fits[[name]]
  said <- character()
  levels <- withCallingHandlers(return_level(fit, c(10, 100)), warning = function(each) {
    said <<- c(said, conditionMessage(each))
    invokeRestart("muffleWarning")
  })
  limits <- suppressWarnings(confint(fit, "gamma", level = 0.9))
  # Profile limits, and a posterior's at another level, are found again by numerical search.
  of_levels <- if (fit$interval == "profile") 1e-3 else 1e-9
  of_limits <- switch(fit$interval, profile = 1e-4, posterior = 0.01, 1e-9)
  cat(
    name, isTRUE(all.equal(levels, released$levels[[name]], tolerance = of_levels)),
    max(abs(limits - released$limits[[name]])) < of_limits,
    any(grepl("today's answer", said)), "\\n"
  )
}
"""


def test_r_fits_keep_their_levels_and_say_if_todays_differ(tmp_path):
    lines = run_r(SCRIPT, tmp_path, SAVED=str(DATA / "0.2.0.rds")).splitlines()
    names = ("default", "peaks", "gpd", "below_datum", "maxima")
    assert lines == [f"{name} TRUE TRUE TRUE " for name in names]
