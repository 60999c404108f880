"""Published methods beside the automatic answer, and what is a warning and what a note."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from lmoments3 import distr
from scipy import stats

import textbook
from example_series import SERIES
from r_session import run_r
from tailcore import Estimate
from tailcore._api import code_of, readable
from tailgui.answer import analyse
from tailgui.answer.compare import compare_for_task
from tailgui.answer.copied.scripts import as_python, as_r
from tailgui.answer.headline import headline
from tailgui.answer.second_opinions import exclude_each_other, opinion_lines
from tailgui.selection import prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, read_table, read_text

DANISH = read_table(EXAMPLES["danish_fire"].path)
CLAIMS = SERIES["danish_fire"]
RIVER = Path(__file__).parents[1] / "data" / "snowmelt_15_years.csv"


def answered(table, **given):
    settings = Settings().with_given(given)
    return analyse(prepare(table, settings), settings)


def of_values(values, **given):
    return answered(read_text("\n".join(["x", *map(repr, values.tolist())])), **given)


def opinions(answer):
    return {each["method"]: each for each in answer.to_dict()["second_opinions"]}


def test_the_opinions_on_claims_are_the_published_estimators():
    found = opinions(answered(DANISH))
    assert list(found) == ["gpd", "corrected_hill"]
    pareto, hill = found.values()
    top = np.sort(CLAIMS)[::-1]
    gamma, _, scale = stats.genpareto.fit(top[: pareto["k"]] - top[pareto["k"]], floc=0)
    level = stats.genpareto.isf(0.001 * CLAIMS.size / pareto["k"], gamma, top[pareto["k"]], scale)
    assert pareto["gamma"]["value"] == pytest.approx(gamma, abs=1e-3)
    assert pareto["quantiles"][-1]["value"] == pytest.approx(level, rel=2e-3)
    bias = hill["beta"] / (1 - hill["rho"]) * (CLAIMS.size / hill["k"]) ** hill["rho"]
    assert hill["gamma"]["value"] == pytest.approx(textbook.hill(CLAIMS, hill["k"]) * (1 - bias))


def test_a_floods_opinions_rest_on_its_peaks_and_its_annual_maxima():
    answer = answered(read_table(RIVER), task="floods")
    found = opinions(answer)
    assert (found["gpd"]["events"]["kind"], found["gpd"]["n"]) == ("peaks", answer.fit.n)
    flows = pd.read_csv(RIVER, index_col=0, parse_dates=True).iloc[:, 0]
    maxima = flows["2005":].resample("YE").max().to_numpy()
    level = next(x for x in found["gev_lmoments"]["return_levels"] if x["years"] == 100)
    assert level["value"] == pytest.approx(distr.gev.ppf(0.99, **distr.gev.lmom_fit(maxima)), 1e-4)


def test_only_methods_that_accept_the_sample_speak_and_only_beside_our_own():
    assert list(opinions(answered(DANISH, limit="50"))) == ["gpd"]
    assert list(opinions(of_values(-1 / CLAIMS))) == ["gpd"]
    assert not opinions(answered(DANISH, method="hill"))


def test_with_layers_the_question_is_the_programmes_price():
    given = {"layers": ["20 xs 30", "50 xs 50"], "reinstatements": "1", "unit": "DKK"}
    answer = answered(DANISH, task="claims", reinstatement_cost="100%", **given)
    layers = answer.to_dict()["layers"]
    premium, recovery = (sum(x[name]["value"] for x in layers) for name in ("premium", "recovery"))
    assert f"(20 xs 30, 50 xs 50) is {readable(premium)} DKK a year" in str(headline(answer))
    beside = answer.section("layers").sentences[0]
    assert f"recovery is {readable(recovery)} DKK" in beside and "1 reinstatement at 100%" in beside
    by_pareto = answered(DANISH, method="gpd", reinstatement_cost="100%", **given)
    assert opinions(answer)["gpd"]["layers"] == by_pareto.to_dict()["layers"]
    assert "if the tail is a power law" in opinion_lines(answer)[1]


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ((10, 8, 12), (15, 11, 20), True),
        ((10, 8, 16), (15, 11, 20), False),
        ((10, 8, 12), (15, 9, 20), False),
        ((10, 8, 12), (15, math.nan, math.nan), False),
    ],
)
def test_methods_disagree_only_if_each_lies_outside_the_others_interval(one, other, expected):
    assert exclude_each_other(Estimate(*one), Estimate(*other)) is expected
    assert exclude_each_other(Estimate(*other), Estimate(*one)) is expected


def test_a_few_values_of_another_kind_make_the_methods_disagree():
    """Exact quantiles of an exponential law, and the same with the top 1% far above the rest."""
    chances = np.random.default_rng(0).permutation((np.arange(5000) + 0.5) / 5000)
    smooth = -np.log(chances)
    for values, is_warned in ((smooth, False), (smooth + 30 * (chances < 0.01), True)):
        codes = of_values(values, quantiles="0.9998").to_dict()["warning_codes"]
        assert ("methods_disagree" in codes) is is_warned


def test_each_compared_row_is_what_its_settings_answer():
    table = read_table(RIVER)
    rows = compare_for_task(answered(table, task="floods"))
    assert {"gev", "gev_lmoments", "gpd"} <= {row.settings.method for row in rows}
    for row in rows:
        adopted = analyse(prepare(table, row.settings), row.settings, with_sections=False)
        assert adopted.lead.estimate.value == pytest.approx(row.headline.estimate.value), row.label


def test_copied_code_repeats_the_opinions(capsys, tmp_path):
    answer = answered(read_table(RIVER), task="floods", return_periods="100")
    exec(as_python(answer, Origin(RIVER)), {})
    in_python, in_r = capsys.readouterr().out, run_r(as_r(answer, Origin(RIVER)), tmp_path)
    for opinion in answer.second_opinions:
        level = opinion.key_figure.estimate
        assert str(level) in in_python and f"{level.value:.7g}"[:5] in in_r


def test_warnings_are_about_what_was_asked_and_json_keeps_every_code():
    short = read_text("\n".join(["Loss", *map(repr, CLAIMS[:60].tolist())]))
    usual = answered(short, task="claims", per_year="200", return_periods="1")
    assert any("99.9%" in note for note in usual.notes)
    assert not any("99.9%" in warning for warning in usual.warnings)
    assert "far_beyond" in usual.to_dict()["warning_codes"]
    asked = analyse(usual.data, replace(usual.settings, quantiles=(0.999,)))
    assert any("99.9%" in warning for warning in asked.warnings)


def test_a_statement_of_what_was_done_is_a_note():
    answer = answered(DANISH, k="100", quantiles="0.5")
    statements = {"method_replaced", "from_sample"}
    assert statements <= set(map(code_of, answer.notes))
    assert not statements & set(map(code_of, answer.warnings))


def test_a_figure_that_is_far_from_sure_has_two_digits():
    wide, narrow = (answered(DANISH, quantiles=q) for q in ("0.99999", "0.99"))
    assert wide.lead.estimate.high > 10 * wide.lead.estimate.low
    assert float(headline(wide).figure.replace(",", "")) == float(f"{wide.lead.estimate.value:.2g}")
    assert headline(narrow).figure == f"{narrow.lead.estimate.value:#.4g}"


def test_too_few_complete_years_are_said_and_stop_nothing():
    answer = answered(read_table(RIVER.with_name("date_last_unknown.csv")), task="floods")
    assert "too few years (6)" in " ".join(answer.section("frequency").sentences)


def test_counts_that_vary_are_a_warning_only_beside_a_layer():
    alone, priced = (answered(DANISH, inflation="5%", layers=x) for x in ("", "50 xs 50"))
    assert "counts_vary" in map(code_of, alone.notes)
    assert "counts_vary" not in map(code_of, alone.warnings)
    assert "counts_vary" in map(code_of, priced.warnings)


def test_a_stated_rate_is_not_taken_for_that_of_other_events():
    def by_l_moments(**given):
        rows = compare_for_task(answered(read_table(RIVER), task="floods", **given))
        return next(x.headline.estimate for x in rows if x.settings.method == "gev_lmoments")

    assert by_l_moments(per_year="365") == by_l_moments()


def test_a_layer_that_is_priced_on_every_value_gets_no_opinion_from_the_peaks():
    assert not answered(read_table(RIVER), task="floods", layers="50 xs 50").second_opinions
