"""Made-up ledgers whose laws are known, from the command line to projects and copied code."""

import json
import shlex
from pathlib import Path

import pytest

from tailgui.answer import analyse
from tailgui.answer.copied.scripts import as_command, as_python
from tailgui.answer.shown import with_shown
from tailgui.cli import main
from tailgui.project import Project, load_project, save_project
from tailgui.selection import prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.settings.changes import with_remedy
from tailgui.tables import read_table, read_text

DATA = Path(__file__).with_name("data")


def answer_to(table, **given):
    table = read_table(DATA / f"{table}.csv") if isinstance(table, str) else table
    settings = Settings(task="claims").with_given({"layers": "1m xs 1m", **given})
    return analyse(prepare(table, settings), settings)


def warning(answer, code):
    return next((each for each in answer.warnings if each.code == code), None)


def loss(answer):
    return answer.section("layers").result[0].loss


@pytest.mark.parametrize(
    ("file", "given", "code", "truth"),
    [
        (
            "paid_os",
            {"column": "Incurred", "censored": "Status=Open"},
            "censored_incurred",
            569_800,
        ),
        ("paid_os", {"column": "Paid"}, "unused_status", 569_800),
        ("net_of_deductible", {"column": "Paid", "limit": "Limit"}, "unused_deductible", 2_333_000),
        ("deductibles", {"column": "Incurred"}, "unused_deductible", 1_140_000),
        ("threshold_raised", {"column": "Incurred"}, "unused_threshold", 1_140_000),
        ("growth", {"column": "Incurred"}, "unused_exposure", 664_000),
    ],
)
def test_each_warnings_remedy_gives_a_price_that_holds_the_truth(file, given, code, truth):
    first = answer_to(file, **given)
    settings = with_remedy(first.settings, warning(first, code).remedy)
    mended = analyse(prepare(first.data.table, settings), settings)
    assert loss(mended).low < truth < loss(mended).high
    assert warning(mended, code) is None
    assert first.fit.events["kind"] == mended.fit.events["kind"] == "values"


@pytest.mark.parametrize(
    ("header", "is_advised"),
    [
        ("Paid,Outstanding,Incurred", None),
        ("Paid,Reserve,Amount", None),
        ("Paid,X,Amount", None),
        ("A,Reserve,Amount", None),
        ("A,B,Amount", "Are the amounts paid so far, or incurred?"),
    ],
)
def test_incurred_amounts_are_known_by_name_or_by_their_neighbours(header, is_advised):
    text = (DATA / "paid_os.csv").read_text().replace("Paid,Outstanding,Incurred", header)
    found = warning(answer_to(read_text(text), column=header.split(",")[-1]), "unused_status")
    assert found is None if is_advised is None else is_advised in found


def test_a_payment_is_at_its_limit_under_either_wording():
    given = {"column": "Paid", "limit": "Limit", "deductible": "Deductible"}
    assert answer_to("net_of_deductible", **given).fit.censored == 34
    rows = "".join(f"{2020 + at % 4},{at * 7},50,1000\n" for at in range(1, 60))
    table = read_text(f"Year,Paid,Deductible,Limit\n{rows}2020,950,50,1000\n2021,1000,50,1000\n")
    sample = answer_to(table, **given).data.sample
    assert sample.values[sample.censored].tolist() == [1000, 1050]


def test_shares_reported_and_a_period_give_the_true_rate(tmp_path):
    assert warning(answer_to("immature"), "thin_recent_years")
    shares = [100] * 7 + [95, 85, 65, 40, 15]
    rows = "".join(f"{2014 + at},{share}%\n" for at, share in enumerate(shares))
    (tmp_path / "shares.csv").write_text(f"Year,Reported\n{rows}")
    mature = answer_to("immature", exposure=str(tmp_path / "shares.csv"))
    assert mature.per_year == pytest.approx(40, rel=0.02)
    assert [each.code for each in mature.warnings] == ["far_beyond"]

    assert warning(answer_to("part_year"), "short_last_year")
    assert answer_to("part_year", period="2021..2025-03-31").per_year == pytest.approx(92.7, 0.002)
    assert answer_to("quiet_ends", period="2016..2025").per_year == pytest.approx(2.4)


def test_a_claim_below_its_own_threshold_is_named_and_left_out():
    text = (DATA / "threshold_raised.csv").read_text()
    given = {"column": "Incurred", "reporting_threshold": "Threshold"}
    answer = answer_to(read_text(text + "2025-12-12,0,500000\n"), **given)
    assert "row 549" in warning(answer, "below_threshold")
    assert loss(answer) == loss(answer_to("threshold_raised", **given))


def test_claims_on_every_day_are_not_declustered():
    table = read_table(Path(__file__).parents[2] / "tailgui/examples/black_earth_creek.csv")
    answer = answer_to(table, layers="100 xs 100")
    assert answer.to_dict()["events"]["kind"] == "values"
    assert "--events values" in as_command(answer, powershell=False)


def test_repeated_terms_go_with_the_layers_in_order(capsys):
    words = ["fit", str(DATA / "sparse.csv"), "--layer", "1mxs1m", "--layer", "3mxs2m", "--json"]
    terms = "--reinstatements 2 --reinstatements unlimited --aggregate-limit 2.5m"
    assert main([*words, *terms.split()]) == 0
    layers = json.loads(capsys.readouterr().out)["layers"]
    assert [(x["reinstatements"], x["aggregate_limit"]) for x in layers] == [
        (2, 2.5e6),
        (None, 2.5e6),
    ]
    assert main([*words, *["--reinstatements", "1"] * 3]) == 2
    assert "3 values for 2 layers" in capsys.readouterr().err


def test_a_project_a_report_and_copied_code_give_the_same(tmp_path, capsys):
    source = DATA / "net_of_deductible.csv"
    answer = answer_to(
        "net_of_deductible",
        column="Paid",
        deductible="Deductible",
        limit="Limit",
        inflation="3%",
        exposure=" ".join(f"{year}:{year - 2000}" for year in range(2016, 2027)),
        as_of=2026,
        period="2016..2025",
        layers=["500k xs 500k", "1m xs 1m"],
        reinstatements=["unlimited", 1],
        aggregate_deductible=["1m", 0],
    )
    shown = answer.to_dict()
    settings = with_shown(answer.settings, answer)
    save_project(tmp_path / "work.tailgui", Project(answer.data.table, settings))
    project = load_project(tmp_path / "work.tailgui")
    assert analyse(prepare(project.table, project.settings), project.settings).to_dict() == shown

    _, *words = shlex.split(as_command(answer, Origin(source), powershell=False))
    assert main([*words, "--json", "--report", str(tmp_path / "report.html")]) == 0
    assert json.loads(capsys.readouterr().out)["layers"] == shown["layers"]
    page = (tmp_path / "report.html").read_text("utf-8")
    assert all(each in page for each in ("Past years", "Rate on line", "1-in-200 annual loss"))

    exec(as_python(answer, Origin(source)), {})
    printed = capsys.readouterr().out
    assert all(str(layer) in printed for layer in answer.section("layers").result)


def test_none_is_no_reinstatement_but_no_aggregate_limit():
    given = {"layers": "1m xs 1m", "reinstatements": "none", "aggregate_limit": "none"}
    (terms,) = Settings(task="claims").with_given(given).programme
    assert (terms.reinstatements, terms.aggregate_limit) == (0, None)
