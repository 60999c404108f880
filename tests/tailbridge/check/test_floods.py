"""The check of events and their fits, as the application asks for it."""

import numpy as np
import pytest

import tailbridge
import tailcore
from floods_data import CREEK, CREEK_FILE
from r_session import require_r
from tailbridge._check.cases import answer_of
from tailgui.answer import analyse
from tailgui.answer.r_check import check_answer
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.tables import read_table

TABLE = read_table(CREEK_FILE)
PEAKS, YEARS = ["Number of peaks", "Mean of the peaks"], ["Number of years"]
PEER, OWN = "outside package", "our R version"


@pytest.fixture(autouse=True)
def _r(only_rscript):
    require_r("evd")


def answer_to(**given):
    settings = Settings().with_given(given)
    return analyse(prepare(TABLE, settings), settings)


def standings(rows):
    return {each.subject: each.standing for each in tailbridge.check_findings(rows)}


@pytest.mark.parametrize(
    ("given", "events", "by"),
    [
        ({"method": "gpd"}, PEAKS, PEER),
        ({"method": "gpd", "events": "peaks", "threshold": 150, "run_length": 5}, PEAKS, PEER),
        ({"method": "gev", "year_start": 10}, YEARS, PEER),
        ({"method": "gumbel"}, YEARS, PEER),
        ({"method": "gev_lmoments"}, YEARS, OWN),
        ({"events": "annual-minima", "duration": 7}, YEARS, OWN),
    ],
)
def test_the_events_and_their_levels_are_confirmed(given, events, by):
    answer = answer_to(**given)
    rows = check_answer(answer.data, answer, survey=False, packages=["evd", "tailgui"])
    agreed = {(row.figure, row.checked_by) for row in rows if row.status == "agree"}
    assert {("10-year level", by), ("100-year level", by)} <= agreed
    assert set(events) <= {figure for figure, _ in agreed}
    assert tailbridge.check_passed(rows)


def test_a_lost_peak_and_a_wrong_level_are_caught():
    given = answer_to(method="gpd").to_dict()
    given["events"]["count"] -= 1
    given["return_levels"][-1]["value"] *= 1.01
    rows = tailbridge.check_r(CREEK, answer=given, survey=False, packages="evd")
    differing = {figure for figure, standing in standings(rows).items() if standing == "differs"}
    assert differing == {"Number of peaks", "100-year level"}


@pytest.mark.parametrize("run_length", [0.5, 3, 6])
def test_a_gap_in_the_dates_does_not_end_a_cluster(run_length):
    days = np.busday_offset("2015-01-01", np.arange(1500))
    series = tailcore.Sample(np.random.default_rng(0).exponential(size=days.size), days)
    peaks = tailcore.peaks(series, 2, run_length)
    fit = tailcore.fit(peaks, "gpd")
    context = {"whole": series}
    rows = tailbridge.check_r(peaks, answer=fit, survey=False, packages="evd", context=context)
    assert [standings(rows)[figure] for figure in PEAKS] == [PEER, PEER]


def test_the_datum_of_a_level_hides_no_error():
    levels = tailcore.annual_maxima(tailcore.Sample(CREEK.values + 1e6, CREEK.dates))
    given = answer_of(tailcore.fit(levels, "gev"), [], [10, 100])
    given["return_levels"][-1]["value"] += 10
    found = standings(tailbridge.check_r(levels, answer=given, survey=False, packages="evd"))
    assert (found["10-year level"], found["100-year level"]) == (PEER, "differs")
