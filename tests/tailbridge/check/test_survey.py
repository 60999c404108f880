"""Every method with its default options, against the packages and our R version."""

import functools
import math

import numpy as np
import pytest

import tailbridge
import tailcore
from example_series import SERIES
from r_session import ONLY_BASE_PACKAGES, installed_r_packages, require_r, start_r_with
from tailbridge._check import comparisons
from tailbridge._check.comparisons.measures import GAMMA
from tailbridge._check.declarations import OPTIMISER, Comparison
from tailcore._estimators.registry import ESTIMATORS

DEBIAN = ("evd", "fExtremes", "laeken", "poweRlaw")
CRAN_ONLY = ("evt0", "ReIns", "tea", "evir", "extRemes")
FIRE = SERIES["danish_fire"]
FROM_THE_PAPERS = """
    hill corrected_hill weighted_hill moment_jackknife hill_jackknife corrected_jackknife
    refined_hill_jackknife refined_corrected_jackknife moment mixed_moment port_ml port_mp
    caeiro_gomes invariant_hill invariant_caeiro_gomes port_hill mean_of_order_p
    corrected_mean_of_order_p generalized_hill
""".split()  # noqa: SIM905
RANDOM = np.random.default_rng(0)
SAMPLES = {
    "danish_fire": FIRE,
    "eur_gbp_losses": SERIES["eur_gbp_losses"],
    "whole_numbers": np.floor(1 + RANDOM.pareto(1.5, 2000)),
    "far_from_zero": 1000 + RANDOM.pareto(3, 800),
    "capped": np.minimum(1 + RANDOM.pareto(1, 1000), 40),
}


@pytest.fixture(autouse=True)
def _r(only_rscript):
    require_r(*DEBIAN)


@functools.cache
def rows_of(sample):
    return tailbridge.check_r(SAMPLES[sample], k=[15, 100, 370])


def statuses(rows, **fields):
    return {row.status for row in rows if fields.items() <= vars(row).items()}


@pytest.mark.parametrize("package", [*DEBIAN, *CRAN_ONLY, "tailgui"])
@pytest.mark.parametrize("sample", SAMPLES)
def test_each_package_agrees(sample, package):
    found = statuses(rows_of(sample), package=package)
    if package in CRAN_ONLY and package not in installed_r_packages():
        assert found == {"not installed"}
    else:
        assert "differ" not in found
        assert "agree" in found


def test_every_estimator_is_confirmed_with_its_quantile_and_shortfall():
    agreed = {row.method for row in rows_of("danish_fire") if row.status == "agree"}
    for method in FROM_THE_PAPERS:
        assert {method, f"{method} 0.999 quantile", f"{method} 0.999 expected_shortfall"} <= agreed


def test_the_findings_keep_packages_our_version_and_nothing_apart():
    rows = rows_of("danish_fire")
    found = {each.standing: each.subject for each in tailbridge.check_findings(rows)}
    assert "γ, quantile, shortfall of port_ml" in found["outside package"]
    assert "weighted_hill" in found["our R version"]
    assert "weighted_hill" not in found["outside package"]
    assert "power_law" in found["nothing"]
    for method in ("auto", "power_law"):
        (row,) = (row for row in rows if row.method == method)
        assert (row.status, row.checked_by) == ("not checked", "nothing")
        assert "tailgui's own" in row.note


def test_the_released_rows_come_first_and_report_the_plain_formula():
    top = np.sort(FIRE)[::-1]
    rows = tailbridge.check_r(FIRE, k=100, packages=["laeken"])
    row = rows[0]
    assert (row.package, row.method, row.k, row.status) == ("laeken", "hill", 100, "agree")
    assert row.theirs == pytest.approx(np.log(top[:100] / top[100]).mean(), rel=1e-12)
    assert (row.tolerance, row.checked_by) == (1e-9, "outside package")
    assert row.version
    assert "laeken::thetaHill" in row.call
    assert {row.package for row in rows} == {"laeken", ""}


def spoil(monkeypatch, method, change):
    right = ESTIMATORS[method].estimate
    monkeypatch.setattr(ESTIMATORS[method], "estimate", lambda self, k: change(right(self, k)))


def test_the_packages_catch_wrong_estimators(monkeypatch):
    spoil(monkeypatch, "hill", lambda gamma: gamma + 1e-8)
    spoil(monkeypatch, "moment", lambda gamma: gamma * np.nan)
    spoil(monkeypatch, "port_ml", lambda gamma: gamma + 0.002)
    rows = tailbridge.check_r(FIRE, k=[50, 200], packages=["laeken", "evd"])
    for method in ("hill", "moment", "port_ml"):
        assert statuses(rows, method=method) == {"differ"}
    assert not tailbridge.check_passed(rows)
    assert tailbridge.check_summary(rows).startswith("R differs in ")


def test_our_version_catches_an_error_in_any_estimator(monkeypatch):
    for method in FROM_THE_PAPERS:
        spoil(monkeypatch, method, lambda gamma: gamma + 1e-5)
    rows = tailbridge.check_r(FIRE, k=200, packages="tailgui")
    assert [each for each in FROM_THE_PAPERS if statuses(rows, method=each) != {"differ"}] == []


@pytest.mark.parametrize(
    ("error", "status", "note"),
    [
        (0, "agree", "stopped short: the log-likelihood is"),
        (0.01, "differ", "A longer search"),
        (np.nan, "differ", "a maximum that we do not"),
    ],
)
def test_a_stalled_optimiser_excuses_only_the_true_maximum(monkeypatch, error, status, note):
    # On returns in their own units, evd's optimiser never leaves its start.
    stalling = Comparison(
        "evd",
        "port_ml",
        {"gamma": "fit[1]"},
        'evd::fpot(x, u, std.err = FALSE)$estimate[c("shape", "scale")] / c(1, unit)',
        OPTIMISER,
        referee="pareto_referee(ours, fit, y)",
    )
    monkeypatch.setattr(comparisons, "_everything", lambda: [GAMMA, stalling])
    spoil(monkeypatch, "port_ml", lambda gamma: gamma + error)
    row = tailbridge.check_r(SERIES["eur_gbp_losses"], k=100)[0]
    assert row.theirs == pytest.approx(0, abs=0.01)
    assert row.status == status
    assert note in row.note
    # It is our search, and not evd's, that ends at our γ.
    assert (row.checked_by == "package in part") == (status == "agree")


def test_our_version_does_not_make_up_for_missing_packages(tmp_path, monkeypatch):
    start_r_with(ONLY_BASE_PACKAGES, tmp_path, monkeypatch)
    rows = tailbridge.check_r(FIRE, k=100)
    assert statuses(rows, package="tailgui", method="hill") == {"agree"}
    assert 'install.packages("evd")' in rows[0].note
    assert math.isnan(rows[0].theirs)
    assert not tailbridge.check_passed(rows)
    assert "all with our R version. Not installed: evd," in tailbridge.check_summary(rows)
    outside = [row for row in rows if row.package != "tailgui"]
    assert tailbridge.check_summary(outside).startswith("Nothing was compared")


def test_an_error_in_one_call_spares_the_others():
    rows = tailbridge.check_r(FIRE - 1000, k=100, packages=["evd", "poweRlaw"])
    assert statuses(rows, package="evd") == {"agree"}
    assert statuses(rows, package="poweRlaw") == {"not checked"}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"k": 5000}, "out of range"),
        ({"k": [2.5]}, "whole number"),
        ({"packages": ['evd"); quit()']}, "no check against"),
        ({"time_limit": math.nan}, "time limit"),
        ({"answer": "hill"}, "must be a Fit"),
        ({"answer": tailcore.fit(FIRE[:500], "hill", k=50)}, "fitted to 500 values"),
        ({"answer": tailcore.fit(FIRE, "hill", k=50), "return_periods": [10]}, "per_year"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(tailcore.InputError, match=message):
        tailbridge.check_r(FIRE, **arguments)
