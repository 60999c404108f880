"""Series as a desk has them: prices below zero, profit and loss, its own VaR, and odd calendars."""

import csv
import json
import shlex
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pypdf import PdfReader

import tailcore
from r_session import run_r
from tailgui.answer import analyse
from tailgui.answer.copied.scripts import as_python, as_r
from tailgui.project import Project, load_project, save_project
from tailgui.selection import prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.tables import read_table
from tailgui.tasks.markets.backtest import as_code, json_rows, run_backtests
from tailgui.tasks.markets.given import probability_in

DATA = Path(__file__).parents[1] / "data"
WITH_VAR = DATA / "pnl_with_var.csv"
MARKETS = ("--task", "markets")
NEXT_DAY = (*MARKETS, "--volatility", "gjr")
QUICK = ("--model", "normal", "--refit", "100")


def frame(name):
    return pd.read_csv(DATA / f"{name}.csv", parse_dates=["Date"])


def saved(table, folder):
    table.to_csv(folder / "data.csv", index=False)
    return folder / "data.csv"


def next_var(answer):
    return answer["next_day"]["quantiles"][0]["value"]


def plain_next_var(losses):
    return tailcore.forecast(np.asarray(losses)).quantile(0.99).value


@pytest.mark.parametrize("name", ["negative_price", "negative_adjusted_start"])
def test_prices_that_reach_zero_become_differences(as_json, name):
    found = as_json("fit", DATA / f"{name}.csv", *MARKETS)
    fall = (-frame(name).iloc[:, 1].diff()).quantile(0.99)
    assert (found["returns"], found["tail"]) == ("difference", "lower")
    assert found["quantiles"][0]["value"] == pytest.approx(fall, rel=0.06)


def test_the_datum_of_differences_does_not_matter(as_json, tmp_path):
    table = frame("negative_price")
    flags = (*NEXT_DAY, "--returns", "difference", "--position", "1000")
    here = as_json("fit", DATA / "negative_price.csv", *flags)
    raised = as_json("fit", saved(table.assign(Price=table.Price + 64), tmp_path), *flags)
    assert next_var(raised) == pytest.approx(next_var(here), rel=1e-3)
    cost = here["position"]["next_day"]["quantiles"][0]["value"]
    assert cost == pytest.approx(1000 * next_var(here))


def test_levels_are_never_taken_for_losses_in_silence(as_json, tmp_path):
    table = frame("negative_price").assign(Close=frame("trailing_blanks").Close)
    both = as_json("fit", saved(table, tmp_path), *MARKETS, "--all-columns")
    assert [each["returns"] for each in both] == ["difference", "log"]
    forced = as_json("fit", DATA / "negative_price.csv", *MARKETS, "--returns", "none")
    assert "levels_as_losses" in forced["warning_codes"]


def test_one_nil_price_does_not_change_the_kind_of_return(as_json, tmp_path):
    table = frame("trailing_blanks").dropna()
    table.loc[700, "Close"] = 0
    found = as_json("fit", saved(table, tmp_path), *NEXT_DAY)
    assert found["returns"] == "log" and "zero_prices" in found["warning_codes"]
    losses = -np.diff(np.log(table.Close.drop(700)))
    assert next_var(found) == pytest.approx(plain_next_var(losses))


@pytest.mark.parametrize(
    ("name", "flags"),
    [("PnL", ()), ("Daily P&L", ()), ("Profit/Loss", ()), ("Profit/Loss", MARKETS), ("A", MARKETS)],
)
def test_profit_and_loss_is_tested_on_its_losses(as_json, tmp_path, name, flags):
    table = frame("pnl_short_options").rename(columns={"PnL": name})
    (found,) = as_json("backtest", saved(table, tmp_path), "--model", "historical", *flags)
    assert found["next_value_at_risk"] == pytest.approx((-table[name][-1000:]).quantile(0.99))
    assert found["tail"] == "lower" and "(lower tail)" in found["verdict"]


@pytest.mark.parametrize(
    ("name", "flags", "is_warned"),
    [
        ("Loss", (), False),
        ("Loss or gain", (), False),
        ("PnL", ("--tail", "upper"), False),
        ("Desk A", (), True),
    ],
)
def test_other_backtests_keep_their_side_and_name_it(as_json, tmp_path, name, flags, is_warned):
    table = frame("pnl_short_options").rename(columns={"PnL": name})
    (found,) = as_json("backtest", saved(table, tmp_path), *QUICK, *flags)
    assert found["tail"] == "upper" and "(upper tail)" in found["verdict"]
    assert ("side_assumed" in found["warning_codes"]) == is_warned


def test_the_desks_own_is_scored_on_all_its_days_and_beside_ours(as_json, tmp_path):
    table = frame("pnl_with_var")
    table.loc[[5, 1200], "VaR99"] = np.nan
    assert as_json("backtest", WITH_VAR, "--var", "VaR99", "--model", "given")[0]["hits"] == 24
    flags = ("--var", "VaR99", *QUICK, "--export", tmp_path / "days.csv")
    found = as_json(
        "backtest", saved(table[::-1], tmp_path), *flags, "--report", tmp_path / "r.pdf"
    )
    hits = -table.PnL > table.VaR99
    assert [(each["model"], each["days"]) for each in found] == [
        ("given", 1498),
        ("given", 499),
        ("normal", 499),
    ]
    assert [each["hits"] for each in found[:2]] == [hits.sum(), hits[1000:].sum()]
    rows = list(csv.DictReader((tmp_path / "days.csv").read_text().splitlines()))
    assert next(row["date"] for row in rows if row["normal_var_0.99"]) == "2022-11-01"
    assert "on all its 1,498 days" in " ".join(
        PdfReader(tmp_path / "r.pdf").pages[0].extract_text().split()
    )


def test_one_year_of_a_desks_own_needs_no_window(tailgui, tmp_path):
    table = frame("pnl_with_var")[-250:]
    status, output, _ = tailgui("backtest", saved(table, tmp_path), "--var", "VaR99")
    hits = (-table.PnL > table.VaR99).sum()
    assert status == 0 and f"{hits} hits where 2.5" in output and "need 1,000 days" in output


@pytest.mark.parametrize(
    ("name", "q"),
    [
        ("VaR99", 0.99),
        ("VaR 97.5%", 0.975),
        ("var_0.95", 0.95),
        ("1d VaR (99,9 %)", 0.999),
        ("VaR975", 0.975),
        ("VaR 1999", None),
        ("VaR 90d", None),
        ("VaR", None),
    ],
)
def test_a_columns_name_may_give_its_probability(name, q):
    assert probability_in(name) == q


def test_what_the_header_says_is_heeded(as_json, tmp_path):
    file = saved(frame("pnl_with_var").rename(columns={"VaR99": "VaR95 10d"}), tmp_path)
    flags = ("backtest", file, "--var", "VaR95 10d", "--model", "given")
    (found,) = as_json(*flags)
    assert (found["probability"], found["warning_codes"]) == (0.95, ["given_horizon"])
    assert "given_probability" in as_json(*flags, "--quantile", "97.5%")[0]["warning_codes"]


def test_a_value_at_risk_in_percent_goes_with_returns(as_json, tmp_path):
    table = frame("trailing_blanks").dropna().assign(VaR="2.5%")
    flags = ("--column", "Close", "--var", "VaR", "--model", "given", *MARKETS)
    (found,) = as_json("backtest", saved(table, tmp_path), *flags)
    assert found["hits"] == (-np.diff(np.log(table.Close)) > 0.025).sum()


def test_a_move_across_a_long_gap_is_no_return(as_json):
    table = frame("gap_one_year")
    losses = (-np.log(table.Close).diff())[table.Date.diff().dt.days < 5]
    found = as_json("fit", DATA / "gap_one_year.csv", *NEXT_DAY)
    assert next_var(found) == pytest.approx(plain_next_var(losses))
    assert "recent_gap" in found["warning_codes"]
    kept = as_json("fit", DATA / "gap_one_year.csv", *NEXT_DAY, "--keep-rows", "all")
    assert kept["n"] == found["n"] + 1 and "calendar_kept" in kept["warning_codes"]


@pytest.mark.parametrize("days_earlier", [0, 1])
def test_filled_weekends_are_no_trading_days(as_json, tmp_path, days_earlier):
    table = frame("weekend_filled")
    losses = -np.diff(np.log(table.Close[table.Date.dt.day_of_week < 5]))
    table["Date"] -= pd.Timedelta(days=days_earlier)
    found = as_json("fit", saved(table, tmp_path), *NEXT_DAY)
    assert next_var(found) == pytest.approx(plain_next_var(losses))
    assert found["per_year"] == pytest.approx(261, abs=1)


def test_weekends_of_nil_profit_are_no_trading_days(as_json, tmp_path):
    filled = frame("pnl_short_options").set_index("Date").asfreq("D", fill_value=0).reset_index()
    assert as_json("fit", saved(filled, tmp_path), *MARKETS)["n"] == 1500


def test_a_forecast_names_its_date_and_the_blank_rows_after_it(as_json):
    found = as_json("fit", DATA / "trailing_blanks.csv", *NEXT_DAY)
    assert found["next_day"]["after"] == "2024-08-19"
    assert "30 later rows" in found["warnings"][found["warning_codes"].index("blank_after")]


def test_ten_days_stand_beside_the_square_root_rule(as_json):
    file = DATA / "trailing_blanks.csv"
    ten, one = as_json("fit", file, *MARKETS, "--horizon", "10"), as_json("fit", file, *NEXT_DAY)
    losses = -np.diff(np.log(frame("trailing_blanks").Close.dropna()))
    expected = tailcore.forecast(losses, horizon=10).quantile(0.99).value
    assert next_var(ten) == pytest.approx(expected)
    rule = ten["next_day"]["quantiles"][0]["square_root_rule"]
    assert rule == pytest.approx(10**0.5 * next_var(one))


def test_a_project_and_copied_code_keep_the_horizon_and_the_given_column(as_json, capsys, tmp_path):
    settings = Settings(column="PnL", tail="lower", task="markets", var="VaR99", horizon=2)
    settings = replace(settings, models=("normal",), refit=100, quantiles=(0.99,))
    save_project(tmp_path / "desk.tailgui", Project(read_table(WITH_VAR), settings))
    data, origin = prepare(read_table(WITH_VAR), settings), Origin(WITH_VAR)
    answer, run = analyse(data, settings), run_backtests(data, settings)
    assert as_json("backtest", tmp_path / "desk.tailgui") == json_rows(run)
    assert as_json(*shlex.split(as_code(run, "Command", origin))[1:]) == json_rows(run)
    exec(as_python(answer, origin) + as_code(run, "Python", origin), {})
    in_python = capsys.readouterr().out
    in_r = run_r(as_r(answer, origin) + as_code(run, "R", origin), tmp_path)
    at_risk = next_var(answer.to_dict())
    assert f"{round(at_risk, -2):,.0f}" in in_python and f"{at_risk:.0f}"[:5] in in_r
    for output in (in_python, in_r):
        assert json_rows(run)[0]["verdict"] in " ".join(output.split())


def test_an_earlier_project_keeps_its_weekends_and_is_warned(tmp_path):
    table, settings = read_table(DATA / "weekend_filled.csv"), Settings(returns="log")
    save_project(tmp_path / "new.tailgui", Project(table, settings))
    with (
        zipfile.ZipFile(tmp_path / "new.tailgui") as new,
        zipfile.ZipFile(tmp_path / "old.tailgui", "w") as old,
    ):
        for name in new.namelist():
            contents = new.read(name)
            if name.endswith(".json"):
                contents = json.dumps(json.loads(contents) | {"version": 2})
            old.writestr(name, contents)
    project = load_project(tmp_path / "old.tailgui")
    data = prepare(project.table, project.settings)
    assert data.sample.n == 2099 and [w.code for w in data.series.warnings] == ["calendar_kept"]


def test_a_forecast_that_is_far_from_sure_is_stated_with_two_digits(tailgui, as_json):
    flags = ("fit", DATA / "negative_price.csv", *MARKETS, "--horizon", "10")
    found = as_json(*flags)["next_day"]["quantiles"][0]
    assert found["high"] - found["low"] > 1.5 * found["value"]
    assert f"Value at Risk 99% is {found['value']:.1f} ({found['low']:.1f} to" in tailgui(*flags)[1]
