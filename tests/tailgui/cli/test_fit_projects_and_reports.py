import json

import pytest

from kept_work import pareto_values, plain_hill, write_columns
from tailgui.cli import main
from tailgui.project import Project, save_project
from tailgui.settings import Settings
from tailgui.tables import read_table


@pytest.fixture
def project(tmp_path):
    source = write_columns(tmp_path / "claims.csv", ["fire", "motor"])
    settings = Settings(column="motor", method="hill", options={"rho": -1.0}, k=40, levels=(9.0,))
    save_project(tmp_path / "work.tailgui", Project(read_table(source), settings))
    source.unlink()
    return str(tmp_path / "work.tailgui")


def fitted(capsys, *arguments):
    assert main(["fit", *arguments, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_a_projects_settings_are_the_defaults(project, capsys):
    answer = fitted(capsys, project)
    assert answer["gamma"]["value"] == pytest.approx(plain_hill(pareto_values(seed=1), 40))
    assert answer["options"] == {"rho": -1.0}
    assert [each["level"] for each in answer["exceedance_probabilities"]] == [9]


def test_flags_replace_a_projects_settings(project, capsys):
    answer = fitted(capsys, project, "--column", "fire", "--k", "25", "--option", "beta=1")
    assert answer["gamma"]["value"] == pytest.approx(plain_hill(pareto_values(seed=0), 25))
    assert answer["options"] == {"rho": -1.0, "beta": 1.0}
    answer = fitted(capsys, project, "--method", "port_ml")
    assert (answer["rule"], answer["options"]) == ("plug_in", {})


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--sheet", "A"], "leave out the options for reading"),
        (["--check-r"], "give --report too"),
        (["--confidence", "0"], "between 0 and 1"),
        (["--method", "nope", "--report", "out.docx"], ".pdf, .html or .xlsx"),
        (["--report", "no/such/folder.pdf"], "no folder"),
    ],
)
def test_refusals(project, capsys, flags, cause):
    assert main(["fit", project, *flags]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err and not printed.out


def test_a_report_names_the_columns_without_an_answer(tmp_path, capsys):
    source, report = tmp_path / "claims.csv", tmp_path / "out.html"
    source.write_text("\n".join(["fire,flat", *(f"{x},5.5" for x in pareto_values())]))
    assert main(["fit", str(source), "--all-columns", "--json", "--report", str(report)]) == 2
    assert len(json.loads(capsys.readouterr().out)) == 1
    assert "No answer for &#x27;flat&#x27;. The data is constant" in report.read_text("utf-8")


def test_a_column_named_like_the_end_of_the_flags(tmp_path, capsys):
    source = write_columns(tmp_path / "claims.csv", ["--", "motor"])
    assert fitted(capsys, str(source), "--header-row=1", "--column=--")["column"] == "--"
