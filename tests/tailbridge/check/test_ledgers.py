"""The R check of claims whose thresholds differ, with exposure: it agrees, and it can fail."""

import numpy as np
import pytest

import tailcore
from r_session import require_r
from tailbridge import check_r
from tailbridge._check.cases import answer_of
from tailbridge._check.declarations import OWN

_RANDOM = np.random.default_rng(1)
THRESHOLDS = _RANDOM.choice([10.0, 20.0, 50.0], 300)
# Rounded, so that claims tie with each other and with thresholds.
AMOUNTS = np.round(THRESHOLDS * (1 + _RANDOM.pareto(1.6, 300)))
LEDGER = tailcore.Sample(
    AMOUNTS,
    dates=2016 + np.arange(300) % 10,
    censored=np.arange(300) % 11 == 3,
    truncated_at=THRESHOLDS,
    period="2015..2025-03-31",
    exposure={year: (year - 2000, 0.5 if year == 2025 else 1) for year in range(2016, 2027)},
    as_of=2026,
)


@pytest.fixture(autouse=True)
def _r(only_rscript):
    require_r("actuar", "survival")


def answer(method, **terms):
    fit = tailcore.fit(LEDGER, method, threshold=30.5)
    chance = {"level": 20, **fit.exceedance_probability(20).to_dict()}
    return answer_of(fit, [0.5, 0.999], [50]) | {
        "exceedance_probabilities": [chance],
        "layers": [fit.layer(100, 100, **terms).to_dict()],
    }


def figures(rows, status, package=None):
    found = (row for row in rows if row.status == status and package in (None, row.package))
    return {row.figure for row in found} - {""}


def test_r_confirms_every_figure_and_the_survey_raises_no_alarm():
    given = answer("gpd", aggregate_deductible=30, aggregate_limit=830)
    rows = check_r(LEDGER, answer=given, k=[40, 250])
    assert {row.status for row in rows if row.package} == {"agree"}
    assert {row.package for row in rows} == {"", OWN, "actuar", "survival"}
    assert figures(rows, "not checked") == set()
    assert figures(rows, "agree", "survival") == {"Chance of exceeding the threshold"}
    assert {"Claims a year", "1-in-200 annual loss of 100 xs 100"} <= figures(rows, "agree")
    assert sum(row.quantity == "past_years" for row in rows) == 1
    (moment,) = (row for row in rows if row.method == "moment")
    assert "thresholds differ" in moment.note


def test_wrong_figures_are_caught():
    given = answer("hill")
    layer = given["layers"][0]
    layer["standard_deviation"]["value"] *= 1.005
    layer["one_in_200"]["value"] *= 1.03
    layer["by_year"][3]["as_if"] += 0.01
    given["gamma"] = tailcore.fit(AMOUNTS, "hill", k=given["k"]).gamma.to_dict()
    rows = check_r(LEDGER, answer=given, survey=False)
    wrong = ("Standard deviation", "1-in-200 annual loss", "Past years")
    assert figures(rows, "differ") == {"γ", *(f"{each} of 100 xs 100" for each in wrong)}


def test_a_stated_number_a_year_is_taken_as_given():
    fit = tailcore.fit(LEDGER, "hill", k=100)
    rows = check_r(LEDGER, answer=fit, per_year=40, return_periods=[50], survey=False)
    assert figures(rows, "not checked") == {"Claims a year"}
    assert figures(rows, "differ") == set()
