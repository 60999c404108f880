import json
import re
import subprocess
import sys

import pytest

import tailcore
from example_series import SERIES
from r_session import ONLY_BASE_PACKAGES, hide_r, require_r, start_r_with
from tailcore._estimators.hill import Hill
from tailcore._tails.risk import Risk
from tailgui.cli import main

CHECK = ["check-r", "--example", "eur_gbp", "--k", "24", "--package", "laeken"]


@pytest.fixture(autouse=True)
def _r():
    require_r("evd", "laeken", "reticulate")


def test_json_has_the_rows_of_the_selected_series(capsys):
    assert main([*CHECK, "--json"]) == 0
    rows = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)
    assert all({"package", "method", "k", "ours", "theirs", "status"} <= set(row) for row in rows)
    hill = rows[0]
    assert (hill["method"], hill["k"], hill["status"]) == ("hill", 24, "agree")
    assert hill["theirs"] == pytest.approx(0.1616, abs=5e-5)  # Caeiro and Gomes's case study
    assert hill["ours"] == pytest.approx(
        tailcore.fit(SERIES["eur_gbp_losses"], "hill", k=24).gamma.value
    )
    assert (rows[-1]["status"], rows[-1]["ours"]) == ("not checked", None)


def test_a_difference_is_shown_and_fails(capsys, monkeypatch):
    monkeypatch.setattr(Hill, "estimate", lambda self, k: self.sample.moment(1, k) * k / (k + 1))
    assert main(CHECK) == 1
    shown = capsys.readouterr().out
    for text in ("hill against laeken", "laeken::thetaHill", " differ\n", "differs in 1 of 2"):
        assert text in shown


OWN = ["check-r", "--example", "danish_fire", "--method", "hill_jackknife", "--k", "200"]
OWN += ["--option", "theta=0.3", "--quantile", "0.995", "--return-period", "200"]


def test_the_json_checks_what_fit_prints_with_the_same_flags(capsys):
    assert main(["fit", *OWN[1:], "--json"]) == 0
    fit = json.loads(capsys.readouterr().out)
    assert main([*OWN, "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)
    assert {row["figure"]: row["ours"] for row in rows} == {
        "γ": fit["gamma"]["value"],
        "Value at Risk 99.5%": fit["quantiles"][0]["value"],
        "Expected shortfall 99.5%": fit["expected_shortfalls"][0]["value"],
        "200-year level": fit["return_levels"][0]["value"],
    }
    assert {(row["status"], row["checked_by"]) for row in rows} == {("agree", "our R version")}


def test_a_wrong_shortfall_leads_the_text_and_the_report(capsys, monkeypatch, tmp_path):
    right = Risk.shortfall
    monkeypatch.setattr(Risk, "shortfall", lambda self, p: right(self, p * 1.0001))
    assert main(OWN) == 1
    summary = capsys.readouterr().out.partition("Details")[0]
    assert re.search(r"Expected shortfall 99.5% +[\d.]+  R differs: our R version", summary)
    assert re.search(r"Value at Risk 99.5% +[\d.]+  Confirmed only by our R version", summary)
    assert main(["fit", *OWN[1:], "--check-r", "--report", str(tmp_path / "r.html")]) == 0
    assert "R differs on 1, only our R version confirms 3" in (tmp_path / "r.html").read_text(
        "utf-8"
    )


def test_the_survey_goes_on_without_an_answer_that_nobody_asked_for(capsys):
    beyond_the_losses = ["check-r", "--example", "eur_gbp", "--k", "500", "--package", "evd"]
    assert main(beyond_the_losses) == 0
    assert "There is no answer to check" in capsys.readouterr().err
    assert main([*beyond_the_losses, "--method", "hill"]) == 2
    assert main([*OWN, "--k", "100"]) == 2
    assert "give --k once" in capsys.readouterr().err


def test_comparing_nothing_fails(capsys, tmp_path, monkeypatch):
    start_r_with(ONLY_BASE_PACKAGES, tmp_path, monkeypatch)
    assert main(CHECK) == 1
    assert 'laeken: not installed. Run install.packages("laeken")' in capsys.readouterr().out


@pytest.mark.parametrize(("command", "status"), [(CHECK, 1), (["install-r"], 2)])
def test_a_missing_r_is_one_sentence(command, status, capsys, tmp_path, monkeypatch):
    hide_r(tmp_path, monkeypatch)
    assert main(command) == status
    assert capsys.readouterr().err.startswith("tailgui: R was not found")


def test_install_r_takes_any_folder_and_prints_a_line_that_works(capsys, tmp_path):
    library = tmp_path / "my R's library"
    assert main(["install-r", "--library", str(library)]) == 0
    line = capsys.readouterr().out.partition("In R: ")[2]
    (tmp_path / "script.R").write_text(f"{line}cat(nrow(tail_methods()))")
    run = ["Rscript", tmp_path / "script.R"]
    assert int(subprocess.check_output(run)) == len(tailcore.methods())

    (library / "tailcore" / "python-path").write_text(f"{tmp_path / 'removed'}\n")
    assert (
        "run tailgui install-r again" in subprocess.run(run, capture_output=True, text=True).stderr
    )


def test_install_r_says_how_to_get_reticulate(capsys, tmp_path, monkeypatch):
    start_r_with(ONLY_BASE_PACKAGES, tmp_path, monkeypatch)
    assert main(["install-r", "--library", str(tmp_path / "library")]) == 2
    assert 'install.packages("reticulate")' in capsys.readouterr().err
    assert not (tmp_path / "library").exists()


def test_install_r_refuses_a_library_that_is_a_file(capsys, tmp_path):
    (tmp_path / "file").touch()
    assert main(["install-r", "--library", str(tmp_path / "file")]) == 2
    assert "choose another with --library" in capsys.readouterr().err


def test_the_standalone_program_points_to_the_python_installation(capsys, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    assert main(["install-r", "--library", str(tmp_path)]) == 2
    assert "needs the Python installation" in capsys.readouterr().err
