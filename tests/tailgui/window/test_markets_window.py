"""The markets task in the window: the next day, a position, and the backtest."""

import csv
import threading
from pathlib import Path

import pytest
from PySide6.QtWidgets import QAbstractButton, QApplication

import tailcore
from markets_series import eur_usd_losses
from tailcore._base.cancelling import checkpoint
from tailgui.tables import EXAMPLES
from tailgui.tasks.markets import backtest_panel
from window_driver import SMALL_SCREEN

EXPORT = "Export the daily forecasts"


@pytest.fixture
def analyst(user):
    user.open(EXAMPLES["eur_usd"].path)
    user.click("Market prices")
    user.click("Analyse")
    return user


@pytest.fixture
def panel(analyst):
    shown = analyst.tab("Backtest")
    analyst.type("Window in days", "500")
    analyst.type("Days between fits", "100")
    return shown


def test_the_next_day_is_shown_in_percent_and_in_money(analyst):
    analyst.tab("Next day")
    analyst.type("Position", "2m")
    at_risk = tailcore.forecast(eur_usd_losses()).quantile(0.99).value
    assert analyst.table("The next day")[0][1].startswith(f"{at_risk:.3f}")
    money = analyst.table("A position of 2,000,000")[0][1].split()[0]
    assert float(money.replace(",", "")) == pytest.approx(20_000 * at_risk, rel=0.01)


def test_a_backtest_is_run_exported_reported_and_copied(analyst, panel, tmp_path):
    analyst.click("Run the backtest")
    expected = tailcore.backtest(eur_usd_losses(), window=500, refit=100)
    assert analyst.table("Scores")[-1][:2] == ["Filtered tail", str(expected.hits)]
    assert analyst.window.size().toTuple() == SMALL_SCREEN
    analyst.click(EXPORT)
    analyst.name_file(tmp_path / "daily.csv")
    rows = list(csv.DictReader((tmp_path / "daily.csv").read_text().splitlines()))
    assert sum(int(row["filtered_hit_0.99"]) for row in rows) == expected.hits
    analyst.live.edit("title", title="Desk 4")
    analyst.click("Save the backtest report")
    analyst.name_file(tmp_path / "backtest.html")
    page = (tmp_path / "backtest.html").read_text("utf-8")
    assert "Desk 4" in page and expected.verdict.partition(".")[0] in page
    assert "Falls count as losses" in page
    analyst.menu("As a command")
    assert "--window 500 --refit 100" in QApplication.clipboard().text()


def test_results_are_shown_only_with_their_own_settings(analyst, panel):
    analyst.click("Run the backtest")
    scores = analyst.table("Scores")
    analyst.type("Window in days", "2000")
    assert not panel.table.isVisible() and not analyst.find(QAbstractButton, EXPORT).isEnabled()
    analyst.click("Run the backtest")
    assert "window alone takes 2,000" in panel.problem.text() and "--" not in panel.problem.text()
    analyst.menu("Undo")
    assert analyst.table("Scores") == scores


def test_a_backtest_shows_its_progress_and_can_be_cancelled(analyst, panel, monkeypatch):
    ended = threading.Event()

    def endless(data, settings, progress):
        progress(1, 4)
        try:
            while not ended.wait(0.01):
                checkpoint()
        finally:
            ended.set()

    monkeypatch.setattr(backtest_panel, "run_backtests", endless)
    analyst.click("Run the backtest", settle=False)
    analyst.wait_until(lambda: 0.25 in [job.fraction for job in analyst.live.jobs.active])
    panel.cancel.click()
    assert ended.wait(30) and panel.run.isEnabled() and panel.current is None


def test_a_desks_own_value_at_risk_is_scored_beside_ours(user):
    user.open(Path(__file__).parents[1] / "data" / "pnl_with_var.csv")
    user.click("Analyse")
    assert (user.live.settings.task, user.live.settings.tail) == ("markets", "lower")
    user.tab("Backtest")
    user.choose("Your Value at Risk", "VaR99")
    user.type("Days between fits", "250")
    user.click("Run the backtest")
    assert [row[:3] for row in user.table("Scores")] == [["Given", "24", "15.0"]]
    user.choose("Shown", "99%: given, beside our models")
    assert [row[2] for row in user.table("Scores")] == ["5.0"] * 6


def test_the_horizon_is_typed_beside_the_next_day(analyst):
    analyst.tab("Next day")
    analyst.type("Horizon in days", "10")
    at_risk = tailcore.forecast(eur_usd_losses(), horizon=10).quantile(0.99).value
    assert analyst.table("The next 10 days")[0][1].startswith(f"{at_risk:.3f}")
