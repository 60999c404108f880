"""The next day's figures against fGarch and evd."""

import pytest

import tailbridge
from r_session import require_r, run_r
from tailgui.answer import analyse
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, read_table, read_text

PARETO = {"returns": "log", "tail": "lower", "method": "gpd", "k": 100, "quantiles": (0.99,)}


@pytest.fixture(autouse=True)
def _r(only_rscript):
    require_r("fGarch", "evd", "fBasics")


def answer_on(table, volatility):
    settings = Settings(volatility=volatility, **PARETO)
    data = prepare(table, settings)
    return data.sample, analyse(data, settings).to_dict()


def checked(sample, answer):
    rows = tailbridge.check_r(sample, answer=answer, survey=False, packages=["fGarch", "tailgui"])
    own = ("sigma", "weight", "next")
    return {(row.package, row.quantity): row for row in rows if row.quantity.startswith(own)}


@pytest.mark.parametrize(("volatility", "count"), [("garch", 6), ("gjr", 7), ("ewma", 1)])
def test_the_next_day_agrees(volatility, count):
    rows = checked(*answer_on(read_table(EXAMPLES["eur_usd"].path), volatility))
    assert [row.status for row in rows.values() if row.package] == ["agree"] * count
    helped = {name for (_, name), row in rows.items() if row.checked_by == "package in part"}
    assert helped == (set() if volatility == "ewma" else {"next_quantile", "next_shortfall"})


def test_a_wrong_volatility_or_measure_is_caught():
    sample, answer = answer_on(read_table(EXAMPLES["eur_usd"].path), "garch")
    answer["next_day"]["sigma"] *= 1.005
    answer["next_day"]["expected_shortfalls"][0]["value"] *= 1.005
    assert {key for key, row in checked(sample, answer).items() if row.status == "differ"} == {
        ("fGarch", "sigma"),
        ("tailgui", "sigma"),
        ("fGarch", "next_shortfall"),
    }


def test_a_lower_maximum_of_fgarch_is_named_and_is_no_difference(tmp_path):
    code = 'data(DowJones30, package = "fBasics"); cat(DowJones30$CAT[1:1201], sep = "\\n")'
    rows = checked(*answer_on(read_text(run_r(code, tmp_path)), "garch"))
    assert rows["fGarch", "sigma"].status == "not checked"
    assert "lower than ours" in rows["fGarch", "sigma"].note
