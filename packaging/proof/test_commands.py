"""Every command, input format, example and report, with its numbers checked."""

import csv
import io
import shutil

import pytest
from expected import CLAIMS, HILL, ROWS, K, hill, pdf_text
from python_calamine import CalamineWorkbook
from standalone import ROOT, linux_only, private_mounts, unavailable

import tailcore
import textbook
from r_session import require_r
from table_files import write_xlsx
from tailgui import read_series
from tailgui.cli import COMMANDS, main
from tailgui.tables import EXAMPLES
from workbook_files import write_ods, write_xls, write_xlsb

WORKBOOKS = {"xlsx": write_xlsx, "xlsb": write_xlsb, "xls": write_xls, "ods": write_ods}
# The separator, the decimal mark, the encoding, and a header that needs it.
TEXTS = {
    "plain.csv": (",", ".", "utf-8", "Loss"),
    "schäden.csv": (";", ",", "cp1252", "Schadenhöhe in €"),
    "excel.tsv": ("\t", ".", "utf-16", "損害額"),
    "russian.txt": (";", ",", "cp1251", "Сумма страхового возмещения в рублях"),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_is_there(program, command):
    assert program.run(command, "--help")[0].startswith(f"usage: tailgui {command}")


@pytest.mark.parametrize("name", EXAMPLES)
def test_examples(program, name, capsys):
    plain = textbook.hill(read_series(example=name), 100)
    fit = program.json("fit", "--example", name, "--method", "hill", "--k", 100)
    assert fit["gamma"]["value"] == pytest.approx(plain, rel=1e-12)
    assert main(["fit", "--example", name]) == 0
    assert program.run("fit", "--example", name)[0] == capsys.readouterr().out


@pytest.mark.parametrize(
    ("job", "said"),
    [
        (
            "fit liability.csv --censored Status=Open --limit Limit --inflation 4% "
            "--layer 2mxs1m --reinstatements 1",
            "pure premium",
        ),
        ("fit --example black_earth_creek --task floods --design-life 30", "100-year level"),
        ("fit --example black_earth_creek --events annual-minima --duration 7", "10-year low"),
        ("fit --example eur_usd --task markets --volatility gjr --position 2m", "next day"),
        ("backtest --example eur_usd --window 1000 --quiet", "Kupiec"),
    ],
)
def test_the_three_jobs_end_in_a_report(program, job, said, capsys, monkeypatch):
    shutil.copy(ROOT / "docs" / "liability.csv", program.folder)
    monkeypatch.chdir(program.folder)
    assert main(job.split()) == 0
    assert program.run(*job.split(), "--report", "job.pdf")[0] == capsys.readouterr().out
    assert said in " ".join(pdf_text(program.folder / "job.pdf").split())


@pytest.mark.parametrize("kind", WORKBOOKS)
def test_workbooks(program, kind):
    WORKBOOKS[kind](program.folder / f"book.{kind}", {"Claims": ROWS})
    fit = program.json("fit", f"book.{kind}", *HILL)
    assert (fit["n"], fit["gamma"]["value"]) == (len(CLAIMS), pytest.approx(hill(K), rel=1e-12))


@pytest.mark.parametrize("name", TEXTS)
def test_text_files(program, name):
    separator, mark, encoding, header = TEXTS[name]
    rows = [("Cause", header), *(("fire", f"{claim:.2f}".replace(".", mark)) for claim in CLAIMS)]
    (program.folder / name).write_text("\n".join(map(separator.join, rows)), encoding=encoding)
    fit = program.json("fit", name, *HILL)
    assert (fit["column"], fit["gamma"]["value"]) == (header, pytest.approx(hill(K), rel=1e-12))


def test_paths_from_standard_input(program):
    output, _ = program.run("path", "-", "--method", "hill", typed="\n".join(map(str, CLAIMS)))
    path = {int(row["k"]): float(row["gamma"]) for row in csv.DictReader(io.StringIO(output))}
    assert len(path) >= len(CLAIMS) - 2
    assert path == pytest.approx({k: hill(k) for k in path}, rel=1e-10)


def test_every_method(program):
    listing, _ = program.run("methods")
    names = list(tailcore.methods())
    assert all(name in listing for name in names)
    output, _ = program.run("path", "claims.xlsx", "--k", K, *(f"--method={n}" for n in names))
    found = {row["method"]: float(row["gamma"]) for row in csv.DictReader(io.StringIO(output))}
    installed = {name: tailcore.path(CLAIMS, name, k=[K]).gamma.item() for name in names}
    assert found == pytest.approx(installed, rel=1e-8)


def test_bad_input_is_one_sentence(program):
    _, errors = program.run("fit", "missing.csv", status=2)
    assert errors.count("\n") == 1
    assert "missing.csv" in errors


def test_workbook_report(program):
    program.run("fit", "claims.xlsx", *HILL, "--report", "report.xlsx")
    book = CalamineWorkbook.from_path(program.folder / "report.xlsx")
    rows = [row for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python()]
    assert pytest.approx(hill(K), rel=1e-12) in [cell for row in rows for cell in row]


def test_page_and_pdf_reports_share_one_font_cache(program):
    def caches():
        return {each: each.stat().st_mtime_ns for each in program.home.rglob("fontlist*.json")}

    program.run("fit", "claims.xlsx", *HILL, "--report", "report.html")
    page = (program.folder / "report.html").read_text(encoding="utf-8")
    assert f"{hill(K):.4f}" in page
    assert page.count("svg") > 4
    first = caches()
    assert len(first) == 1
    program.run("fit", "claims.xlsx", *HILL, "--report", "report.pdf")
    assert caches() == first
    assert f"{hill(K):.4f}" in pdf_text(program.folder / "report.pdf")


def test_the_check_against_r(program):
    require_r("evd")
    rows = program.json("check-r", "claims.xlsx", "--package", "evd", "--k", K)
    wanted = ("evd", "port_ml", "gamma")
    (row,) = (r for r in rows if (r["package"], r["method"], r["quantity"]) == wanted)
    assert row["status"] == "agree"
    assert row["engine"].endswith("through Rscript")
    assert row["theirs"] == pytest.approx(
        tailcore.fit(CLAIMS, "port_ml", k=K).gamma.value, abs=1e-3
    )


@linux_only
def test_r_does_not_get_the_bundles_libraries(program):
    require_r("evd")
    spy = program.folder / "Rscript"
    seen = program.folder / "seen"
    spy.write_text(f'#!/bin/sh\necho "$LD_LIBRARY_PATH" >"{seen}"\n{shutil.which("Rscript")} "$@"')
    spy.chmod(0o755)
    variables = {"PATH": f"{program.folder}:/usr/bin:/bin", "LD_LIBRARY_PATH": "/the/users"}
    program.run("check-r", "claims.xlsx", "--package", "evd", "--k", K, **variables)
    assert seen.read_text() == "/the/users\n"


def test_without_r_it_says_so(program):
    if shutil.which("Rscript") and not private_mounts():
        unavailable("R cannot be hidden on this system.")
    _, errors = program.run("check-r", "claims.xlsx", status=1, hide_r=True)
    assert "R was not found" in errors


@pytest.mark.parametrize("arguments", [["install-r"], ["simulate", "--scheduler", ""]])
def test_what_needs_the_python_installation_says_so(program, arguments):
    _, errors = program.run(*arguments, status=2)
    assert "standalone program" in errors
    assert "pip" in errors
