"""The check of fits with a trend or with history, and of the parameters of steady ones."""

from pathlib import Path

import numpy as np
import pytest

import tailbridge
import tailcore
from floods_data import CREEK
from r_session import require_r
from tailbridge._check.cases import answer_of

PEER, OWN = "outside package", "our R version"
RANDOM = np.random.default_rng(1)
YEARS, SWING = np.arange(1951, 2021), RANDOM.normal(size=70)
LEVELS = RANDOM.gumbel(100 + 0.4 * (YEARS - 1950) + 4 * SWING, 10)
# A name that would break a format, a path or a call.
NAME = "a.{b}_per_`c'"
TIDES = tailcore.Sample(LEVELS, YEARS, covariates={"year": YEARS, NAME: SWING})
PEAKS = tailcore.peaks(CREEK, 150, 5)
RIVER = Path(__file__).parents[2] / "tailcore" / "data" / "historic" / "big_sandy_river.csv"
FLOOD_YEARS, FLOODS = np.loadtxt(RIVER, delimiter=",", skiprows=1).T
HISTORY = tailcore.Sample(
    FLOODS,
    FLOOD_YEARS.astype(int),
    censored=FLOOD_YEARS == 1919,
    high=np.where(FLOOD_YEARS == 1897, 30_000, np.nan),
    historic="1890-1929:18000",
)


@pytest.fixture(autouse=True)
def _r(only_rscript):
    require_r("evd")


def answer(sample, method, **options):
    fit = tailcore.fit(sample, method, **options)
    level = float(np.quantile(sample.values, 0.95))
    chances = [{"level": level, **fit.exceedance_probability(level).to_dict()}]
    return {**answer_of(fit, [], [10, 100]), "exceedance_probabilities": chances}


def checked(sample, given):
    return tailbridge.check_r(sample, answer=given, survey=False, packages=["evd", "tailgui"])


def standings(rows):
    return {each.subject: each.standing for each in tailbridge.check_findings(rows)}


@pytest.mark.parametrize(("method", "on_gamma"), [("gev", PEER), ("gumbel", None)])
def test_evd_confirms_a_trend_in_the_location(method, on_gamma):
    rows = checked(TIDES, answer(TIDES, method, trend="location", at={"year": 1990, NAME: 0}))
    found = standings(rows)
    assert found.pop("γ", None) == on_gamma
    whole = {figure for figure, standing in found.items() if standing == PEER}
    assert whole == {"Scale", "Location per year", f"Location per {NAME}", "Log-likelihood"}
    assert {found[figure] for figure in found.keys() - whole} == {"package in part"}
    assert {"Location", "100-year level", "p-value of the trend"} <= set(found)
    assert not any(NAME in row.call for row in rows)


@pytest.mark.parametrize(
    ("sample", "method", "trend"),
    [
        (TIDES, "gev", "both"),
        (PEAKS, "gpd", "scale"),
        (PEAKS, "gpd", "proportional"),
        (HISTORY, "gumbel", "location"),
    ],
)
def test_only_our_r_version_confirms_the_rest(sample, method, trend):
    rows = checked(sample, answer(sample, method, trend=trend))
    assert [row for row in rows if (row.status, row.checked_by) != ("agree", OWN)] == []
    figures = {row.figure for row in rows}
    assert {"Scale", "Log-likelihood", "100-year level"} <= figures
    assert ("γ" in figures) == (method != "gumbel")


def test_wrong_figures_are_caught():
    given = answer(TIDES, "gev", trend="location")
    given["parameters"]["location_per_year"]["value"] *= 1.01
    given["log_likelihood"] += 0.01
    given["return_levels"][-1]["value"] *= 1.005
    found = standings(checked(TIDES, given))
    wrong = {figure for figure, standing in found.items() if standing == "differs"}
    assert wrong == {"Location per year", "Log-likelihood", "100-year level"}


@pytest.mark.parametrize(("sample", "method"), [(TIDES, "gev"), (PEAKS, "gpd")])
def test_evd_confirms_steady_parameters(sample, method):
    found = standings(checked(sample, answer(sample, method)))
    assert set(found.values()) == {PEER}
    assert {"Scale", "Log-likelihood"} <= set(found)
    assert not any("gamma" in figure.lower() for figure in found)


def test_bulletin_17c_is_not_checked_and_the_survey_raises_no_alarm():
    sample = tailcore.Sample(FLOODS, FLOOD_YEARS.astype(int), historic="1890-1929:18000")
    given = answer(sample, "bulletin_17c")
    rows = tailbridge.check_r(sample, answer=given, k=[15], packages=["evd", "tailgui"])
    own = {(row.status, "Bulletin 17C" in row.note) for row in rows if row.figure}
    assert own == {("not checked", True)}
    assert {row.status for row in rows if row.method == "hill"} == {"agree"}
    assert [row for row in rows if row.status == "differ"] == []


def test_a_sample_without_the_answers_covariates_is_refused():
    given = answer(TIDES, "gumbel", trend="location")
    with pytest.raises(tailcore.InputError, match="give the Sample that it was fitted to"):
        checked(tailcore.Sample(LEVELS, YEARS), given)
