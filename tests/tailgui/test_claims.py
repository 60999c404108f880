"""The actuary's job on the command line, in projects, reports and copied code."""

import json
import math
import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest

from example_series import SERIES
from tailgui.answer import analyse
from tailgui.answer.copied.scripts import as_command, as_python
from tailgui.cli import main
from tailgui.project import Project, load_project, save_project
from tailgui.selection import prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings, declared
from tailgui.tables import read_table
from tailgui.tasks.claims.settings import Cover

DOCS = Path(__file__).parents[2] / "docs"
DANISH = SERIES["danish_fire"]
YEARS = np.arange(DANISH.size) // 197 + 1980
GPD = "--method gpd --k 200"
# scipy 1.17.1 genpareto.fit on CensoredData: the Danish claims capped at 25, at k = 200.
CAPPED_GAMMA = 0.5193035


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def fit(flags):
        status = main(["fit", *shlex.split(flags)])
        output, errors = capsys.readouterr()
        if status:
            assert status == 2
            return errors
        return json.loads(output, parse_constant=pytest.fail) if "--json" in flags else output

    return fit


def write(name="claims.csv", **columns):
    rows = zip(*columns.values(), strict=True)
    Path(name).write_text("\n".join(",".join(map(str, row)) for row in (columns, *rows)))


@pytest.mark.parametrize(
    ("name", "yes", "no", "flags", "code"),
    [
        ("Status", "Open", "Closed", "--censored Status=open", "unused_status"),
        ("Status", "Reopened", "Closed", "--censored Status!=Closed", "unused_status"),
        ("Status", "OPEN", "Settled", "--censored Status", "unused_status"),
        ("Status", "B", "A", "--censored Status=B", "unused_status"),
        ("Censored", 1, 0, "--censored Censored", "unused_status"),
        ("Capped", "yes", "", "--censored Capped", "unused_status"),
        ("Closed", "no", "yes", "--censored Closed=no", "unused_status"),
        ("Policy limit", 25, "unlimited", "--limit 'Policy limit'", "unused_limit"),
        ("Limit", 25, "", "--limit Limit", "unused_limit"),
        ("Limit", 25, 25, "--limit 25", "unused_limit"),
    ],
)
def test_censoring_is_used_or_warned_of(run, name, yes, no, flags, code):
    marks = [yes if each else no for each in DANISH >= 25]
    write(Paid=np.minimum(DANISH, 25), **{name: marks})
    used = run(f"claims.csv --column Paid {GPD} {flags} --json")
    assert used["censored"] == 24
    assert used["gamma"]["value"] == pytest.approx(CAPPED_GAMMA, abs=1e-5)
    assert not {code, "capped"} & set(used["warning_codes"])
    assert code in run("claims.csv --column Paid --json")["warning_codes"]


def test_what_only_resembles_a_status_or_a_limit_is_left_alone(run):
    checks = ["Approved", "Provisional"] * 100
    write(Flow=DANISH[:200], Open=DANISH[200:400], Status=checks, Limit=[0.5] * 200)
    codes = run("claims.csv --column Flow --json")["warning_codes"]
    assert not {"unused_status", "unused_limit"} & set(codes)


def test_claims_above_the_limit_are_cut_with_a_warning(run):
    found = run(f"--example danish_fire --limit 25 {GPD} --json")
    assert found["gamma"]["value"] == pytest.approx(CAPPED_GAMMA, abs=1e-5)
    assert "above_limit" in found["warning_codes"]


def test_a_rate_and_an_index_agree_and_keep_the_time_observed(run):
    write(Year=YEARS, Paid=DANISH)
    write("index.csv", Year=range(1980, 1993), CPI=100 * 1.05 ** np.arange(13))
    indexed = DANISH * 1.05 ** (1992 - YEARS)
    complete = indexed[indexed >= DANISH.min() * 1.05**12]
    for means in ("--inflation 5%", "--index index.csv"):
        found = run(f"claims.csv {means} --as-of 1992 --layer 20xs20 --json")
        assert found["n"] == complete.size
        assert found["per_year"] == pytest.approx(complete.size / 11, rel=1e-3)
        burnt = np.clip(indexed - 20, 0, 20).sum() / 11
        assert found["layers"][0]["burning_cost"] == pytest.approx(burnt, rel=1e-3)
    assert "no value for 1993" in run("claims.csv --index index.csv --as-of 1993")
    write("rates.csv", Year=range(1980, 1993), Inflation=np.linspace(0.02, 0.05, 13))
    assert "yearly rates" in run("claims.csv --index rates.csv")


def test_the_danish_treaty(run):
    """actuar 3.3-2 levpareto1, and gemact 1.3.0 LossModel."""
    flags = "--example danish_fire --method hill --k 100 --per-year 197 --layer 50xs50"
    flags += " --layer 'unlimited xs 100' --aggregate-deductible 10 --reinstatements 1"
    flags += " --reinstatement-cost 100%"
    first, top = run(f"{flags} --json")["layers"]
    found = [first[name]["value"] for name in ("loss", "recovery", "premium")]
    assert found == pytest.approx([21.18430687, 16.13835, 12.64451], abs=1e-3)
    assert (top["limit"], top["attachment"], top["reinstatements"]) == (None, 100, None)
    total = first["premium"]["value"] + top["premium"]["value"]
    assert f"programme (50 xs 50, unlimited xs 100) is {total:.2g} a year" in run(flags)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--limit=-5", "must be above 0"),
        ("--limit 0.5", "constant"),
        ("--limit Limits", "did you mean 'Limit'"),
        ("--limit Limit", "Row 2 of column 'Limit' has '-1'"),
        ("--censored Status=Opne", "(--censored)"),
        ("--censored Status", "neither yes nor no"),
        ("--censored Paid>0", "censored"),
        ("--censored Paid>25 --method corrected_hill", "gpd"),
        ("--limit 25 --tail lower", "upper tail"),
        ("--inflation 5", "type 5% if"),
        ("--inflation 5%", "needs the date"),
        ("--index absent.csv", "absent.csv"),
        ("--index claims.csv", "not an index"),
        ("--index '2020:1 2020:2'", "several values for 2020"),
        ("--layer 50xs50", "(--per-year)"),
        ("--layer=-5xs50", "limit must be an amount above 0"),
        ("--layer 50", "is not a layer"),
        ("--layer 5xsunlimited", "attachment must be"),
        ("--layer unlimitedxs5 --per-year 9 --reinstatements 1", "no limit to reinstate"),
        ("--layer 5xs5 --per-year 9 --reinstatement-cost 100", "type 100% if"),
    ],
)
def test_bad_terms_get_a_clear_error(run, flags, cause):
    write(Paid=DANISH[:500], Limit=[-1] * 500, Status=["Late"] * 500)
    assert cause in run(f"claims.csv --column Paid {flags}")


def test_terms_that_do_nothing_are_warned_of(run):
    found = run("--example danish_fire --as-of 1990 --reinstatements 1 --json")
    assert {"not_indexed", "no_layer"} <= set(found["warning_codes"])


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("layers", "2mxs1m", (Cover(2e6, 1e6),)),
        ("layers", " £2M XS £1.1m", (Cover(2e6, 1_100_000),)),
        ("layers", "Unlimited x/s 1,234,567.5", (Cover(math.inf, 1234567.5),)),
        ("inflation", "-0.7%", -0.007),
        ("reinstatement_cost", "1.25", (1.25,)),
        ("index", {2021: 1e-5, 2020: 99.5}, ((2020, 99.5), (2021, 1e-5))),
    ],
)
def test_settings_read_back_as_they_are_shown(name, text, expected):
    setting = declared(Settings)[name]
    assert setting.read(text) == setting.read(setting.shown(expected)) == expected


def test_a_project_and_copied_code_give_the_same_prices(run, capsys):
    write("index.csv", Year=range(2012, 2026), Wages=1.03 ** np.arange(14))
    settings = Settings().with_given(
        {
            "censored": "Status=Open",
            "limit": "Limit",
            "index": "index.csv",
            "layers": ["2m xs 1m", "unlimited xs 3m"],
            "reinstatements": 1,
        }
    )
    Path("index.csv").unlink()
    save_project("work.tailgui", Project(read_table(DOCS / "liability.csv"), settings))
    project = load_project("work.tailgui")
    assert project.settings == settings
    answer = analyse(prepare(project.table, settings), settings)
    layers, origin = answer.section("layers").result, Origin(Path("work.tailgui"))
    command = as_command(answer, origin, powershell=False).removeprefix("tailgui fit ")
    assert run(f"{command} --json")["layers"] == [layer.to_dict() for layer in layers]
    exec(as_python(answer, origin), {})
    printed = capsys.readouterr().out
    assert all(str(layer) in printed for layer in layers)


def test_the_worked_example_prints_what_its_page_shows(run):
    for file in ("ledger.csv", "premium.csv"):
        shutil.copy(DOCS / file, ".")
    page = (DOCS / "claims.md").read_text("utf-8")
    commands = re.findall(r"^tailgui fit (ledger.*)", page.replace("\\\n", ""), re.MULTILINE)
    plain, priced = (run(each.replace(".pdf", ".html")) for each in commands)
    assert "(--deductible Deductible)" in " ".join(plain.split())
    (table,) = re.findall(r"```text\n(.*?)```", page, re.DOTALL)
    assert table in priced
    report = Path("layers.html").read_text("utf-8")
    assert all(cell in report for cell in re.findall(r"\d[\d,.]{3,}", table))
