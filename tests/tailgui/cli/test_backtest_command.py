"""`tailgui fit --volatility` and `tailgui backtest`, as a risk analyst runs them."""

import csv
import shlex
from dataclasses import replace

import numpy as np
import pytest
from pypdf import PdfReader
from python_calamine import CalamineWorkbook

import tailcore
from markets_series import eur_usd_losses
from r_session import run_r
from tailgui.answer import analyse, shown
from tailgui.answer.copied.scripts import as_python, as_r
from tailgui.project import Project, save_project
from tailgui.selection import prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, read_table
from tailgui.tasks.markets.backtest import as_code, json_rows, run_backtests
from tailgui.tasks.markets.backtest_tables import results_of

EURO = EXAMPLES["eur_usd"].path
LOSSES = ["--returns", "log", "--tail", "lower"]
HOLDER = Settings(returns="log", tail="lower")
QUICK = ["--window", "500", "--refit", "100"]
BASELINE = ["--volatility", "garch", "--method", "gpd", "--k", "100", "--quantile", "99%"]


def written(folder, **columns):
    with (folder / "data.csv").open("w", newline="") as file:
        csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])
    return folder / "data.csv"


def test_the_next_day_agrees_with_fgarch_and_evd(as_json, tailgui):
    """fGarch 4022.89 garchFit, then evd 2.3-6.1 fpot, on losses in percent."""
    found = as_json("fit", EURO, *LOSSES, *BASELINE)["next_day"]
    figures = found["sigma"], *(found[n][0]["value"] for n in ("quantiles", "expected_shortfalls"))
    assert figures == pytest.approx((0.0055993, 0.0125424, 0.0149724), abs=5e-6)
    output = tailgui("fit", EURO, *LOSSES, *BASELINE, "--position", "1m", "--unit", "EUR")[1]
    assert "Value at Risk 99% is 1.254%" in output and "or 12,460 EUR" in output
    assert "Next day (%)" in output and "Long run (EUR)" in output


def test_a_threshold_gives_the_residuals_its_k(as_json):
    found = as_json("fit", EURO, *LOSSES, "--volatility=gjr", "--method=gpd", "--threshold=0.01")
    assert found["next_day"]["residuals"]["k"] == np.sum(eur_usd_losses() > 1)


@pytest.mark.parametrize(
    ("flags", "cost"),
    [
        (LOSSES, lambda loss: 1000 * (1 - np.exp(-loss))),
        (["--returns", "log"], lambda loss: 1000 * (np.exp(loss) - 1)),
        (["--returns", "simple", "--tail", "lower"], lambda loss: 1000 * loss),
    ],
)
def test_a_position_costs_its_change_of_price(as_json, flags, cost):
    found = as_json("fit", EURO, *flags, "--position", "1k")
    for part in ("value", "low", "high"):
        money = found["position"]["long_run"]["quantiles"][0][part]
        assert money == pytest.approx(cost(found["quantiles"][0][part]))


def test_a_position_needs_to_know_that_values_are_percentages(as_json, tmp_path):
    file = written(tmp_path, Loss=eur_usd_losses())
    assert "position_unused" in as_json("fit", file, "--position", "1k")["warning_codes"]
    found = as_json("fit", file, "--position", "1k", "--unit", "%")
    money = found["position"]["long_run"]["quantiles"][0]["value"]
    assert money == pytest.approx(10 * found["quantiles"][0]["value"])


def test_the_backtest_agrees_with_rugarch(as_json):
    """rugarch 1.5-6 VaRTest and VaRloss."""
    flags = ["--model", "historical", "--window", "500"]
    (found,) = as_json("backtest", EURO, *LOSSES, *flags)
    assert (found["probability"], found["days"], found["hits"]) == (0.99, 1024, 10)
    assert (found["quantile_loss"], found["zone"]) == (pytest.approx(0.0001899882), "green")


def test_every_model_is_rolled_over_the_same_days_and_exported(as_json, tmp_path):
    flags = [*QUICK, "--quantile", "97.5%", "--quantile", "99%", "--export", tmp_path / "out.csv"]
    results = as_json("backtest", EURO, *LOSSES, *flags)
    models = ["historical", "normal", "ewma", "tail", "filtered"]
    assert [each["model"] for each in results] == [name for name in models for _ in range(2)]
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert (len(rows), rows[-1]["date"]) == (1024, "2004-12-15")
    for each in results:
        at_risk, hit = (f"{each['model']}_{part}_{each['probability']}" for part in ("var", "hit"))
        hits = [float(row["loss"]) > float(row[at_risk]) for row in rows]
        assert hits == [row[hit] == "1" for row in rows] and sum(hits) == each["hits"]
    expected = tailcore.backtest(eur_usd_losses() / 100, window=500, refit=100).value_at_risk
    np.testing.assert_allclose([float(row[at_risk]) for row in rows], expected, rtol=1e-6)


def test_all_columns_go_on_past_a_bad_one_and_names_stay_text(tailgui, tmp_path):
    losses = eur_usd_losses()
    columns = {"=1+1": losses, "Price": 100 + np.cumsum(losses), "<b>B</b>": -losses}
    outputs = ["--export", tmp_path / "out.csv", "--report", tmp_path / "out.html"]
    file = written(tmp_path, **columns)
    status, output, errors = tailgui("backtest", file, "--all-columns", *QUICK, *outputs)
    assert status == 2 and "for 'Price'" in errors and "look like prices" in errors
    assert "by series" in output and "of 2" in output
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert {row["series"] for row in rows} == {"'=1+1", "<b>B</b>"} and rows[0]["day"] == "501"
    page = (tmp_path / "out.html").read_text("utf-8")
    assert "&lt;b&gt;B" in page and "<b>B" not in page and "look like prices" in page


def test_a_long_table_is_backtested_by_its_tickers(as_json, tmp_path):
    halves = dict(zip(("AAA", "BBB"), np.split(eur_usd_losses(), 2), strict=True))
    file = written(tmp_path, Ticker=np.repeat(list(halves), 762), Loss=eur_usd_losses())
    found = as_json("backtest", file, "--by", "Ticker", "--model", "normal", "--window", "200")
    expected = {n: tailcore.backtest(x, "normal", window=200) for n, x in halves.items()}
    assert {each["group"]: each["quantile_loss"] for each in found} == pytest.approx(
        {name: each.quantile_loss for name, each in expected.items()}
    )


def test_the_reports_hold_the_verdicts_and_the_days(as_json, tmp_path):
    for name in ("out.pdf", "out.xlsx"):
        flags = [*QUICK, "--report", tmp_path / name, "--title", "Desk 4"]
        results = as_json("backtest", EURO, *LOSSES, *flags)
    pages = PdfReader(tmp_path / "out.pdf").pages
    text = " ".join(word for page in pages for word in page.extract_text().split())
    assert "Desk 4" in text and all(each["verdict"] in text for each in results)
    sheet = CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_name("Daily forecasts")
    header, *rows = sheet.to_python()
    assert sum(row[header.index("filtered_hit_0.99")] for row in rows) == results[-1]["hits"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["backtest", "--example", "eur_gbp"], "770 losses, and the window alone takes 1,000"),
        (["backtest", EURO], "look like prices"),
        (["fit", EURO, "--volatility", "gjr"], "look like prices"),
        (["backtest", EURO, "--returns", "log", "--tail", "absolute"], "needs the sign"),
        (["backtest", EURO, *LOSSES, "--export", EURO], "would overwrite the data"),
        (["backtest", EURO, *LOSSES, "--export", "out.pdf"], "with .csv"),
        (["backtest", EURO, *LOSSES, "--model", "garch"], "no model 'garch'"),
        (["fit", EURO, *LOSSES, "--volatility", "gjr", "--duration", "3"], "overlap"),
        (["backtest", EURO, *LOSSES, "--duration", "3"], "overlap"),
        (["fit", EURO, *LOSSES, "--position=-5"], "short position"),
    ],
)
def test_bad_input_gets_one_sentence(tailgui, arguments, message):
    status, output, errors = tailgui(*arguments)
    assert (status, output, errors.count("\n")) == (2, "", 1) and message in errors


def test_a_project_keeps_the_backtest_and_the_position(as_json, tmp_path):
    settings = replace(HOLDER, models=("ewma",), window=300, volatility="garch", position=5e6)
    save_project(tmp_path / "desk.tailgui", Project(read_table(EURO), settings))
    (found,) = as_json("backtest", tmp_path / "desk.tailgui")
    assert (found["model"], found["days"]) == ("ewma", 1224)
    answer = as_json("fit", tmp_path / "desk.tailgui")
    assert (answer["next_day"]["volatility"], answer["position"]["value"]) == ("garch", 5e6)


def test_a_project_keeps_its_next_day_when_the_method_changes(monkeypatch):
    settings = replace(HOLDER, volatility="gjr")
    data = prepare(read_table(EURO), settings)
    then = analyse(data, settings)
    saved, fit, forecast = shown.with_shown(settings, then), tailcore.fit, tailcore.forecast
    monkeypatch.setattr(tailcore, "fit", lambda x, **_: fit(x, "hill", k=50))
    monkeypatch.setattr(tailcore, "forecast", lambda x, **_: forecast(x, method="hill", k=50))
    kept, fresh = (analyse(data, each).to_dict()["next_day"] for each in (saved, settings))
    assert kept["quantiles"] == then.to_dict()["next_day"]["quantiles"] != fresh["quantiles"]


def test_copied_code_repeats_the_next_day_and_the_backtest(as_json, capsys, tmp_path):
    settings = replace(HOLDER, volatility="garch", method="gpd", k=100, quantiles=(0.99,))
    settings = replace(settings, models=("normal", "filtered"), window=600, refit=300)
    settings = replace(settings, backtest_quantiles=(0.95,), confidence=0.9, return_periods=())
    data = prepare(read_table(EURO), settings)
    answer, run = analyse(data, settings), run_backtests(data, settings)
    assert as_json(*shlex.split(as_code(run, "Command", Origin()))[1:]) == json_rows(run)
    exec(as_python(answer) + as_code(run, "Python", Origin()), {})
    in_python = capsys.readouterr().out
    for output in (in_python, run_r(as_r(answer) + as_code(run, "R", Origin()), tmp_path)):
        assert "0.01254" in output
        assert all(f"{each.quantile_loss:#.4g}" in output for each in results_of(run))
