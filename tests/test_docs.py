"""The manual's examples run, its links lead somewhere, and it names every flag and function.

The pages on R are run with the R tests.
"""

import csv
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import xlsxwriter

import tailcore
from r_session import require_r
from tailgui.answer import analyse
from tailgui.cli import main
from tailgui.project import Project, save_project
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.tables import EXAMPLES, read_table

ROOT = Path(__file__).parents[1]
PAGES = {page.name: page for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def text(page):
    return PAGES[page].read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", text(page), re.DOTALL)


def commands(page):
    """Those that do a job and return: not the window, the installer or a cluster's."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", "").replace("python3 run.py", "tailgui")
    jobs = re.findall(
        r"^tailgui (?:fit|backtest|path|methods|simulate|check-r) .*", lines, re.MULTILINE
    )
    return [job for job in jobs if "--scheduler" not in job]


@pytest.fixture
def folder(tmp_path):
    """With the files that the examples speak of."""
    for name, example, column in (
        ("claims", "danish_fire", "Loss"),
        ("prices", "eur_gbp", "Close"),
    ):
        _, *rows = csv.reader(EXAMPLES[example].path.read_text().splitlines())
        with xlsxwriter.Workbook(tmp_path / f"{name}.xlsx") as workbook:
            sheet = workbook.add_worksheet()
            for index, row in enumerate([("Date", column), *((d, float(x)) for d, x in rows)]):
                sheet.write_row(index, 0, row)
    for path in (*(each.path for each in EXAMPLES.values()), *(ROOT / "docs").glob("*.csv")):
        shutil.copy(path, tmp_path)
    shutil.copy(EXAMPLES["danish_fire"].path, tmp_path / "claims.csv")
    save_project(
        tmp_path / "work.tailgui", Project(read_table(tmp_path / "claims.xlsx"), Settings())
    )
    return tmp_path


@pytest.mark.parametrize(
    "command", [command for page in PAGES for command in commands(page)], ids=lambda c: c[:60]
)
def test_commands_run(command, folder):
    if "check-r" in command:
        require_r()
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        command, shell=True, cwd=folder, env=os.environ | {"PATH": path}, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()


ELSEWHERE = ("r.md", "r-check.md", "project-format.md", "architecture.md")


@pytest.mark.parametrize("page", [p for p in PAGES if p not in ELSEWHERE and blocks(p, "python")])
def test_python_examples_run(page, folder):
    (folder / "example.py").write_text("\n".join(blocks(page, "python")), "utf-8")
    done = subprocess.run([sys.executable, "example.py"], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", text(page)):
        name, _, anchor = link.partition("#")
        target = PAGES[page].parent / (name or page)
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


@pytest.mark.parametrize("command", ["fit", "path", "backtest"])
def test_every_flag_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    flags = set(re.findall(r"--[a-z][a-z-]*[a-z]\b", capsys.readouterr().out)) - {"--help"}
    manual = "".join(map(text, PAGES))
    assert [flag for flag in flags if not re.search(rf"`{flag}[` ]", manual)] == []


def test_every_json_key_method_and_function_is_documented():
    data = prepare(read_table(EXAMPLES["danish_fire"].path), Settings())
    names = [
        *analyse(data, Settings()).to_dict(),
        *tailcore.methods(every=True),
        *tailcore.rules(),
        *tailcore.__all__,
        *tailcore.theory.__all__,
        *tailcore.diagnostics.__all__,
    ]
    manual = "".join(map(text, PAGES))
    assert [name for name in names if not re.search(rf"[`.]{name}\b", manual)] == []
