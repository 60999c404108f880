"""The check of an automatic answer: R confirms its second opinions, and not the answer itself."""

from dataclasses import replace

import pytest

import tailbridge
from r_session import require_r
from tailbridge._check import jobs
from tailgui.answer import analyse
from tailgui.answer.r_check import check_answer, is_method_compared
from tailgui.outputs.cross_validation import cross_validation_blocks
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, read_table
from tailgui.text.styles import for_window

PEER, PART, OWN = "outside package", "package in part", "our R version"


@pytest.fixture(autouse=True)
def _r(only_rscript):
    require_r("evd", "fExtremes", "actuar")


def answer_to(example, **given):
    settings = Settings().with_given(given)
    return analyse(prepare(read_table(EXAMPLES[example].path), settings), settings)


def checked(answer, *packages):
    return check_answer(answer.data, answer, survey=False, packages=[*packages, "tailgui"])


def of_opinions(rows):
    found = (each for each in tailbridge.check_findings(rows) if each.row.second_opinion)
    return {each.subject.removeprefix("Second opinion by "): each.standing for each in found}


@pytest.fixture(scope="module")
def floods():
    return answer_to("black_earth_creek", task="floods")


def test_each_opinion_is_confirmed_on_its_own_events_in_one_run_of_r(floods, monkeypatch):
    runs, ask_r = [], jobs.ask_r
    monkeypatch.setattr(jobs, "ask_r", lambda *given: runs.append(given) or ask_r(*given))
    rows = checked(floods, "evd", "fExtremes")
    assert len(runs) == 1
    assert of_opinions(rows) == {
        "gpd: γ": PEER,
        "gpd: 100-year level": PEER,
        "gev_lmoments: γ": PEER,
        "gev_lmoments: 100-year level": PEER,
        "gev_lmoments: Number of years": OWN,
        "gev_lmoments: Mean of the years' extremes": OWN,
        **{f"corrected_hill: {name}": OWN for name in ("γ", "ρ", "β", "100-year level")},
    }
    shown = {each.fit.method: each.key_figure.estimate.value for each in floods.second_opinions}
    levels = (row for row in rows if row.second_opinion and row.quantity == "return_level")
    assert {row.second_opinion: row.ours for row in levels} == shown

    confirmed = {row.figure for row in rows if row.status == "agree" and not row.second_opinion}
    assert confirmed == {"Number of peaks", "Mean of the peaks"}
    assert not is_method_compared(rows)
    assert tailbridge.check_summary(rows).startswith("Nothing confirms your answer (auto")


def with_a_wrong_headline(opinion):
    def wrong(finding):
        estimate = finding.estimate
        return finding._replace(estimate=replace(estimate, value=1.01 * estimate.value))

    return replace(opinion, findings=tuple(map(wrong, opinion.findings)))


def test_a_wrong_headline_of_any_opinion_differs(floods):
    opinions = tuple(map(with_a_wrong_headline, floods.second_opinions))
    rows = checked(replace(floods, second_opinions=opinions), "evd")
    differing = {name for name, standing in of_opinions(rows).items() if standing == "differs"}
    assert differing == {f"{x}: 100-year level" for x in ("gpd", "gev_lmoments", "corrected_hill")}
    assert not tailbridge.check_passed(rows)


def test_wrong_parameters_of_an_opinion_differ(floods):
    opinion = floods.second_opinions[-1]
    given = opinion.to_dict() | {"return_levels": []}
    given["gamma"]["value"] += 1e-6
    given["rho"] += 1e-6
    given["beta"] += 1e-6
    sample = opinion.data.sample
    rows = tailbridge.check_r(
        sample, second_opinions=[(sample, given)], survey=False, packages="tailgui"
    )
    assert of_opinions(rows) == {f"corrected_hill: {name}": "differs" for name in "γρβ"}


@pytest.mark.parametrize(
    ("example", "given", "by"),
    [
        ("danish_fire", {"layers": ["50 xs 50", "100 xs 100"], "reinstatements": 1}, PART),
        ("black_earth_creek", {"events": "annual-maxima", "layers": ["500 xs 500"]}, OWN),
    ],
)
def test_the_premium_of_all_layers_is_confirmed(example, given, by):
    answer = answer_to(example, **given)
    rows = checked(answer, "actuar")
    premiums = [row for row in rows if row.second_opinion and row.quantity == "total_premium"]
    shown = {each.fit.method: each.key_figure.estimate.value for each in answer.second_opinions}
    assert {row.second_opinion: row.ours for row in premiums} == shown
    assert set(of_opinions(premiums).values()) == {by}


def test_the_report_lists_the_opinions_and_warns_of_the_answer(floods, monkeypatch):
    rows = checked(floods, "evd")
    monkeypatch.setattr(tailbridge, "check_r", lambda *given, **named: rows)
    callout, table, *_ = cross_validation_blocks(floods, lambda: None)
    assert callout.style == "warning"
    assert "Automatic, was not compared" in callout.paragraphs[1]
    verdicts = {for_window(figure): verdict for figure, _, verdict in table.rows}
    assert verdicts["100-year level"] == "Confirmed by nothing"
    assert verdicts["Second opinion by Corrected Hill: ρ"] == "Confirmed only by our R version"
