"""The copied code is run for real, and must give the numbers of the analysis."""

import ast
import json
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

import tailgui
from kept_work import AWKWARD_NAMES, analysed, analysed_example, pareto_values, write_columns
from r_session import r_library
from tailcore import InputError
from tailgui.answer.copied import scripts
from tailgui.answer.copied.quoting import powershell_word, python_literal
from tailgui.answer.copied.scripts import as_command, as_python, as_r
from tailgui.project import Project, load_project, save_project
from tailgui.selection.origin import Origin, data_credit
from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, ReadOptions, read_table, read_text

HOSTILE = "-$(touch ran) `touch ran` \\n '); 損害 😀 " + " ".join(AWKWARD_NAMES)
PRICES = np.round(100 * np.exp(np.cumsum(np.random.default_rng(2).standard_t(3, 400) / 100)), 4)


def example(folder):
    return analysed_example("eur_gbp"), Origin()


def hostile_names(folder):
    path = write_columns(folder / "-it's $(touch ran) ü.csv", ["other", HOSTILE])
    options = {"q": 0.2, "corrected": True, "resamples": 20}
    choices = {"method": "port_hill", "k": "bootstrap", "seed": 2**53 - 1, "options": options}
    return analysed(read_table(path), column=HOSTILE, levels=(-1e-7, 25.0), **choices), Origin(path)


def overrides(folder):
    """Newest first, with dates and numbers that read differently without the overrides."""
    days = [
        f"{d:02}/{m:02}/{y}" for y in (2001, 2002, 2003) for m in range(1, 13) for d in range(1, 13)
    ]
    lines = [f"{day}\t{price * 1000:,.0f}" for day, price in zip(days, PRICES, strict=False)]
    path = folder / "prices.txt"
    path.write_text("\n".join(["Prices", "Tag\tKurs ä", *lines[::-1]]), "cp1252")
    options = ReadOptions(None, 2, "\t", ",", "cp1252", "Tag", "dmy")
    choices = {"returns": "simple", "tail": "absolute", "method": "hill", "k": np.int64(30)}
    analysis = analysed(read_table(path, options), confidence=0.9, **choices)
    return analysis, Origin(path, options)


def pasted(folder):
    table = read_text("\n".join(["Price", *map(str, PRICES)]))
    choices = {"returns": "log", "tail": "lower", "per_year": 250.0, "return_periods": (2.5,)}
    return analysed(table, method="corrected_hill", options={"rho": -1.0}, **choices), Origin()


def file_edited_since_reading(folder):
    path = write_columns(folder / "edited.csv", ["Loss"])
    analysis, origin = analysed(read_table(path), k=40), Origin(path)
    write_columns(path, ["Loss"], count=200)
    return analysis, origin


def project_changed_since_saving(folder):
    table, path = pasted(folder)[0].data.table, folder / "work.tailgui"
    saved = Settings(
        returns="log",
        tail="lower",
        method="mean_of_order_p",
        options={"p": 0.1},
        k=20,
        confidence=0.8,
        quantiles=(0.9,),
        levels=(1.0,),
    )
    save_project(path, Project(table, saved))
    return analysed(load_project(path).table, method="moment"), Origin(path, held=saved)


def one_group(folder):
    lines = (f"{x},{['Fire', 'Motor'][i % 2]}" for i, x in enumerate(pareto_values(600)))
    (path := folder / "lines.csv").write_text("\n".join(["Paid,Line", *lines]))
    choices = {"by": "Line", "group": "Motor", "where": ("Paid>1.01", "Paid<500")}
    return analysed(read_table(path), method="hill", threshold=2.0, **choices), Origin(path)


@pytest.fixture(
    params=[
        example,
        hostile_names,
        overrides,
        pasted,
        file_edited_since_reading,
        project_changed_since_saving,
        one_group,
    ]
)
def case(request, tmp_path):
    yield request.param(tmp_path)
    assert not (tmp_path / "ran").exists()


def figures(analysis):
    opinions = (each.key_figure for each in analysis.second_opinions)
    return [each.estimate for each in (*analysis.findings, *opinions)]


def numbers(analysis):
    estimates = [analysis.fit.gamma, *figures(analysis)]
    return [x for each in estimates for x in (each.value, each.low, each.high)]


def output(command, folder, **variables):
    done = subprocess.run(
        command, cwd=folder, env=os.environ | variables, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.decode()


@pytest.mark.filterwarnings("ignore:Not every row")
def test_python(case):
    analysis, origin = case
    printed = []
    exec(as_python(analysis, origin), {"print": lambda *values: printed.append(values[-1])})
    fit, *estimates = printed
    assert fit.to_dict() == analysis.whole_fit.to_dict()
    assert repr(estimates) == repr(figures(analysis))


@pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
def test_command(case, tmp_path):
    analysis, origin = case
    command = as_command(analysis, origin).replace("tailgui fit", "tailgui fit --json", 1)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    found, wanted = (
        json.loads(output(["sh", "-c", command], tmp_path, PATH=path)),
        analysis.to_dict(),
    )
    if isinstance(found, list):
        (found,) = (each for each in found if each["group"] == wanted["group"])
    describes_source = (
        ("column", "returns", "tail", "selection", "notes") if "<<" in command else ()
    )
    for key in wanted.keys() - describes_source:
        assert found[key] == wanted[key], key


def test_r(case, tmp_path):
    analysis, origin = case
    every_digit = """print <- function(x) {
      if (inherits(x, "tail_fit")) x <- x$gamma
      cat(sprintf("%.17g", c(x$value, x$low, x$high)), "")
    }\n"""
    (tmp_path / "copied.R").write_text(every_digit + as_r(analysis, origin), "ascii")
    printed = output(["Rscript", "copied.R"], tmp_path, R_LIBS=str(r_library()))
    found = [float(word.replace("NA", "nan")) for word in printed.split()]
    # R's parser may miss a decimal number by one bit.
    assert found == pytest.approx(numbers(analysis), rel=1e-10, nan_ok=True)


def test_powershell_gets_quoted_words_and_a_pipe(tmp_path):
    assert powershell_word("it's ‘$x’") == "'it''s ‘‘$x’’'"
    command = as_command(*pasted(tmp_path), powershell=True)
    assert command.startswith("@'\nx\n") and "\n'@ | tailgui fit - --column x" in command


@hypothesis_settings(derandomize=True, deadline=None)
@given(st.text(st.characters()))
def test_any_text_is_one_python_string(text):
    assert ast.literal_eval(python_literal(text)) == text


def test_a_seed_that_r_cannot_hold_is_refused(tmp_path):
    with pytest.raises(InputError, match="round"):
        as_r(analysed(pasted(tmp_path)[0].data.table, seed=2**53 + 1))


def test_a_file_that_is_gone_is_not_named(tmp_path):
    analysis, origin = hostile_names(tmp_path)
    assert "read_sample" in as_python(analysis, origin)
    origin.path.unlink()
    assert "read_sample" not in as_python(analysis, origin)


def test_too_many_values_for_code(tmp_path, monkeypatch):
    monkeypatch.setattr(scripts, "MOST_VALUES_IN_CODE", 100)
    with pytest.raises(InputError, match="save the project"):
        as_r(*pasted(tmp_path))


def test_a_file_that_only_shares_an_examples_name_is_not_the_example(tmp_path):
    path = tmp_path / "danish_fire.csv"
    path.write_text(EXAMPLES["danish_fire"].path.read_text() + "1991-01-02,999.5\n")
    table = read_table(path)
    assert data_credit(table) == ""
    assert "example" not in as_python(analysed(table), Origin(path)).replace(str(path), "")
    assert "Rytgaard" in data_credit(read_table(EXAMPLES["danish_fire"].path))


def test_read_series_takes_a_projects_choices_unless_given(tmp_path):
    table, path = pasted(tmp_path)[0].data.table, tmp_path / "work.tailgui"
    save_project(path, Project(table, replace(Settings(), returns="log", tail="lower")))
    assert tailgui.read_series(path) == pytest.approx(-np.diff(np.log(PRICES)))
    assert tailgui.read_series(path, returns="none", tail="upper").tolist() == PRICES.tolist()


def test_read_series_warns_of_rows_left_out(tmp_path):
    path = tmp_path / "claims.csv"
    path.write_text("\n".join(["Loss", "1.5", "pending", *map(str, pareto_values())]))
    with pytest.warns(UserWarning, match="pending"):
        assert len(tailgui.read_series(path)) == 301


@pytest.mark.parametrize(
    "given", [{}, {"example": "nope"}, {"path": "a.csv", "example": "eur_gbp"}]
)
def test_read_series_needs_one_source(given):
    with pytest.raises(InputError, match="danish_fire"):
        tailgui.read_series(**given)
