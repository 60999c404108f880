"""The user's own answer: their method, k, options, probabilities and periods."""

import math

import numpy as np
import pytest

import tailbridge
import tailcore
from example_series import SERIES
from r_session import require_r
from tailbridge._check import comparisons
from tailbridge._check.cases import answer_of, case_of
from tailbridge._check.child import Watch
from tailbridge._check.declarations import OWN, Comparison, Quantity
from tailbridge._check.jobs import Job, run_jobs

FIRE, LOSSES = SERIES["danish_fire"], SERIES["eur_gbp_losses"]
OPTIONS = [
    ("hill", {"k": 100, "quantile_method": "spacing"}),
    ("hill", {"k": "median"}),
    ("corrected_hill", {"k": "median", "tau": 0, "k1": 372}),
    ("corrected_hill", {"k": 80, "beta": "at_k", "k1": "log_log"}),
    ("corrected_hill", {"k": 80, "quantile_method": "weissman"}),
    ("weighted_hill", {"k": "largest_run", "tau": 0.5, "rho_form": "minimum"}),
    ("moment_jackknife", {"k": 150, "k1": "power_0.995"}),
    ("hill_jackknife", {"k": 90, "theta": 0.7, "rho": -1}),
    ("corrected_jackknife", {"k": 150, "a": 1.5, "beta": 0.5}),
    ("moment", {"k": 100}),
    ("port_ml", {"k": 100}),
    ("port_ml", {"k": "median"}),
    ("gpd", {"threshold": 0.004}),
    ("port_mp", {"k": 100, "tau": 1}),
    ("caeiro_gomes", {"k": 100, "alpha": 2.5}),
    ("invariant_hill", {"k": 40, "outer_k": 300, "corrected": True}),
    ("invariant_caeiro_gomes", {}),
    ("port_hill", {"k": 60, "q": 0.5}),
    ("port_hill", {"k": 60, "q": 0.5, "corrected": True}),
    ("mean_of_order_p", {"k": 60, "p": -1}),
    ("corrected_mean_of_order_p", {"k": 60, "p": 0.25, "quantile_method": "weissman"}),
]


@pytest.fixture(autouse=True)
def _r(only_rscript):
    require_r("evd", "fExtremes", "laeken", "poweRlaw")


def answer(x, method, levels=(), **options):
    fit = tailcore.fit(x, method, **options)
    chances = [{"level": each, **fit.exceedance_probability(each).to_dict()} for each in levels]
    return {**answer_of(fit, [0.3, 0.995], [200], 197), "exceedance_probabilities": chances}


def checked(x, given, **arguments):
    return tailbridge.check_r(x, answer=given, survey=False, **arguments)


def standings(rows):
    return {each.subject: each.standing for each in tailbridge.check_findings(rows)}


def test_every_option_reaches_r():
    cases = [case_of(answer(LOSSES, m, [0.0, 0.011], **o), True) for m, o in OPTIONS]
    sample = tailcore.Sample(LOSSES)
    declared = [
        each
        for each in comparisons.declared(Comparison)
        if each.ours is None and each.suits(sample)
    ]
    jobs = [Job(each, [case for case in cases if each.applies_to(case)]) for each in declared]
    rows, _ = run_jobs(jobs, sample, Watch(100, None))
    own = [row for row in rows if row.package == OWN]
    assert len(own) == 8 * len(OPTIONS)
    assert [row for row in own if row.status != "agree"] == []
    assert [row for row in rows if row.status == "differ"] == []


def test_each_figure_says_what_confirmed_it():
    rows = checked(FIRE, answer(FIRE, "port_ml", [100], k=109))
    assert standings(rows) == {
        "γ": "outside package",
        "Value at Risk 30%": "our R version",
        "Value at Risk 99.5%": "outside package",
        "Expected shortfall 30%": "our R version",
        "Expected shortfall 99.5%": "outside package",
        "200-year level": "outside package",
        "Chance of exceeding 100": "outside package",
    }
    assert tailbridge.check_passed(rows)
    assert tailbridge.check_summary(rows).startswith(
        "Of the 7 estimates in your answer (port_ml at k = 109), outside packages confirm 5, only "
        "our R version confirms 2. R agrees"
    )


@pytest.mark.parametrize(
    ("package", "method", "error"),
    [("tailgui", "weighted_hill", 1e-5), ("evd", "port_ml", 0.005), ("fExtremes", "port_ml", 0.01)],
)
def test_an_error_in_one_measure_is_caught_there(package, method, error):
    given = answer(FIRE, method, [100], k=109)
    for key in ("quantiles", "expected_shortfalls", "return_levels", "exceedance_probabilities"):
        given[key][-1]["value"] *= 1 + error
    rows = checked(FIRE, given, packages=package)
    found = {figure for figure, standing in standings(rows).items() if standing == "differs"}
    wrong = {"Value at Risk 99.5%", "200-year level"}
    wrong |= {"Expected shortfall 99.5%"} if package != "evd" else set()
    wrong |= {"Chance of exceeding 100"} if package != "fExtremes" else set()
    assert found == wrong
    assert not tailbridge.check_passed(rows)


def test_a_large_threshold_does_not_hide_an_error_in_the_excess():
    given = answer(FIRE + 1e6, "port_ml", k=109)
    given["quantiles"][-1]["value"] += 1
    assert standings(checked(FIRE + 1e6, given, packages="evd"))["Value at Risk 99.5%"] == "differs"


def test_an_infinite_shortfall_is_confirmed_and_a_finite_one_is_not():
    given = answer(FIRE**2, "hill", k=100)
    row = next(r for r in checked(FIRE**2, given, packages=OWN) if "shortfall 99.5" in r.figure)
    assert (row.ours, row.theirs, row.status) == (math.inf, math.inf, "agree")
    given["expected_shortfalls"][-1]["value"] = 1e9
    assert standings(checked(FIRE**2, given, packages=OWN))["Expected shortfall 99.5%"] == "differs"


def test_values_tied_with_the_threshold_stay_in_the_fit():
    x = np.round(FIRE)
    rows = checked(x, tailcore.fit(x, "port_ml", k=105), packages=["evd", OWN])
    assert np.count_nonzero(x > np.sort(x)[-106]) < 105
    assert {(row.k, row.status) for row in rows} == {(105, "agree")}


@pytest.mark.parametrize("step", [0.1, 1])
def test_a_gamma_of_zero_from_rounded_values_raises_no_alarm(step):
    # Pickands's two spacings are equal, exactly or but for rounding.
    x = 30 + step * np.repeat([9, 6, 3, 0], [10, 10, 20, 60])
    given = answer(x, "pickands", [30 + 20 * step], k=40)
    assert abs(given["gamma"]["value"]) < 1e-12
    assert {row.status for row in checked(x, given, packages=OWN)} == {"agree"}


@pytest.mark.parametrize("method", ["auto", "power_law"])
def test_nothing_confirms_our_own_methods(method):
    rows = checked(FIRE, tailcore.fit(FIRE, method))
    assert set(standings(rows).values()) == {"nothing"}
    assert all("tailgui's own" in row.note for row in rows)
    assert tailbridge.check_summary(rows).startswith(f"Nothing confirms your answer ({method}")
    assert not tailbridge.check_passed(rows)


def test_a_further_comparison_is_one_declaration(monkeypatch):
    sample = tailcore.Sample(
        [5, 9, 9, 2],
        dates=["2001-03-04", "2001-01-02", "2001-05-06", "2001-07-08"],
        censored=[False, False, True, False],
    )
    gives = {
        "month": 'as.numeric(format(dates[censored], "%m")) * limit',
        "first": "x_censored[1] + series[1] + answer$n + (daily$dates[2] == dates[2])",
    }
    declared = [
        Quantity("month", "layers.month", "Month times {limit}"),
        Quantity("first", "first", "First"),
        Comparison(OWN, "", gives, censored=True),
        Comparison(OWN, "", {"first": "0"}),
    ]
    monkeypatch.setattr(comparisons, "_everything", lambda: declared)
    estimate = {"value": 50, "low": 0, "high": 60}
    given = {"method": "new", "n": 4, "k": None, "options": {}, "tuning": {}, "gamma": estimate}
    given |= {"first": 15, "layers": [{"limit": 10, "month": estimate, "loss": estimate}]}
    assert standings(checked(sample, given, context={"daily": sample})) == {
        "Month times 10": "our R version",
        "First": "our R version",
        "Gamma": "nothing",
        "Layers loss (limit 10)": "nothing",
    }
