"""Slow work leaves the window alive, can be cancelled, and never overtakes newer work."""

import os
import sys
import threading

import pytest
from PySide6.QtWidgets import QSpinBox

from r_session import require_r
from tailbridge import RError
from tailcore import theory
from tailgui.session import answering


def test_a_slow_old_answer_does_not_replace_a_new_one(danish, monkeypatch):
    analyse, entered, release = answering.analyse, threading.Event(), threading.Event()

    def held_at_100(data, settings):
        answer = analyse(data, settings)
        if settings.k == 100:
            entered.set()
            release.wait(60)
        return answer

    monkeypatch.setattr(answering, "analyse", held_at_100)
    danish.tab("Tail index")
    danish.find(QSpinBox, "k").setValue(100)
    danish.wait_until(lambda: entered.is_set() and not danish.card.figure.isEnabled())
    danish.window.workspace.show_tab("Answer")
    assert danish.table("Levels") == []
    danish.window.workspace.show_tab("Tail index")
    danish.type("k", "200", QSpinBox)
    assert "k = 200 " in danish.card.basis.text()
    release.set()
    danish.live.jobs.wait()
    danish.settle()
    assert "k = 200 " in danish.card.basis.text()


def test_cancel_stops_a_long_bootstrap(danish):
    threads = threading.active_count()
    danish.live.edit("k", method="hill", k="bootstrap", options={"resamples": 100_000})
    danish.wait_until(danish.window.statusBar().cancel.isVisible)
    danish.click("Cancel")
    assert danish.card.problem.text() == "Cancelled."
    danish.wait_until(lambda: threading.active_count() <= threads + 1, seconds=10)
    danish.click("Back to the automatic answer")
    assert danish.card.figure.isVisible()


def test_simulation_works_without_data(user):
    user.click("Simulate, without data")
    user.choose("Parent", "Pareto")
    user.type("γ", "2")
    user.type("Sample size", "101")
    user.type("Runs", "400")
    user.click("More settings")
    user.type("Levels k", "100")
    user.click("Run the study")
    page = user.tab("Simulation")
    header = page.table.grid.listing.header
    hill = dict(zip(header, user.table(page.table.grid.accessibleName())[0], strict=True))
    # On a Pareto tail Hill is unbiased, with the standard error γ/√k.
    assert float(hill["RMSE"]) == pytest.approx(0.2, rel=0.15)
    assert float(hill["Mean"]) == pytest.approx(2, abs=0.04)
    assert hill["Rule"] == "Optimal"
    assert page.plot.view.picture is not None
    user.type("Runs", "many")
    user.click("Run the study")
    assert "“many” in the field Runs is not in use" in page.problem.text()
    user.type("Runs", "1e9")
    user.type("Processes", "1")
    user.click("Run the study", settle=False)
    user.click("Cancel")
    assert page.problem.text() == "Cancelled."
    assert page.run.isEnabled()


def test_every_map_and_formula(user):
    user.click("Simulate, without data")
    maps = user.tab("Efficiency maps")
    for name in ("Best estimator", "One against another", "Jackknife gains"):
        user.choose("Map", name)
        assert maps.plot.view.picture is not None
    page = user.tab("Theory")
    user.type("γ", "3")
    assert user.table("Result") == [["Value", "9.000"]]
    formulas = page.formula
    assert formulas.count() == sum(name.islower() for name in theory.__all__)
    for index in range(formulas.count()):
        user.choose("Formula", formulas.itemText(index))
        assert user.table("Result"), page.problem.text()
        assert ">>>" not in page._meaning.text()


def test_the_r_check_holds_only_for_the_series_that_was_checked(danish, tmp_path):
    require_r("laeken")
    panel = danish.tab("R check")
    danish.type("Levels k", "50 100")
    danish.click("Run the check")
    assert panel.verdict.text().startswith("R agrees")
    assert "Automatic, is not among those checked" in panel.caveat.text()
    assert "in the second opinions (" in panel.on_answer.text()
    verdicts = {r[0]: r[7] for r in danish.table("Comparisons") if "our R" in r[1]}
    assert verdicts["ρ, second opinion by Corrected Hill"] == "agree"
    row = next(r for r in danish.table("Comparisons") if r[0] == "Hill" and "laeken" in r[1])
    assert (row[2], row[7]) == ("50", "agree")
    assert row[3] == row[4]
    assert panel.plot.view.picture is not None
    danish.click("Put the check in the report")
    danish.click("Save report")
    danish.name_file(tmp_path / "report.html")
    assert "R agrees" in (tmp_path / "report.html").read_text(encoding="utf-8")
    danish.choose("Analyse", "Log returns")
    assert not panel.verdict.isVisible()
    assert danish.table("Comparisons") == []


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for R is a shell script")
@pytest.mark.parametrize(
    ("script", "said"),
    [(None, "install"), ("kill -9 $$", "before it answered"), ("exec /bin/sleep 600", "second")],
)
def test_the_window_outlives_a_broken_r(danish, monkeypatch, tmp_path, script, said):
    def program(name):
        if script is None:
            raise RError("R was not found; install it.")
        return str(tmp_path / "Rscript")

    (tmp_path / "Rscript").write_text(f"#!/bin/sh\n{script}\n")
    (tmp_path / "Rscript").chmod(0o755)
    monkeypatch.setattr("tailbridge._check.child.r_program", program)
    monkeypatch.setitem(sys.modules, "rpy2", None)
    panel = danish.tab("R check")
    danish.type("Levels k", "50")
    danish.type("Time limit", "2")
    danish.click("Run the check")
    assert said in panel.problem.text()
    assert panel.run.isEnabled()
    assert not panel.verdict.isVisible()
