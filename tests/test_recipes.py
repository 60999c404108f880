"""The recipes of docs/architecture.md, followed in a copy of the source."""

import json
import os
import re
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest

import textbook
from example_series import SERIES
from r_session import run_r
from report_text import text_in

ROOT = Path(__file__).parents[1]
X = 2 * SERIES["danish_fire"]
GAMMA = textbook.m_j(X, 100, 2) / (2 * textbook.hill(X, 100))
MEDIAN_SHORTFALL = np.sort(X)[-101] * (100 / X.size / 0.005) ** GAMMA

# The window chooses the method and the setting, and saves them. The commands read that project.
USE = """
import json, pathlib
from public_surface import printed
from window_driver import Driver

user = Driver(pathlib.Path("preferences"))
user.click("Danish fire claims")
user.type("Exchange rate", "2")
user.choose("Method", "Moment ratio")
user.type("Threshold", str({threshold}))
levels = user.table("Levels")
user.menu("Save project as")
user.name_file(pathlib.Path("work.tailgui").absolute())
user.quit()
flags = "--exchange-rate 2 --method moment_ratio --k 100 --quantile 0.99".split()
reopen = "fit work.tailgui --quantile 0.99 --json --report report.html".split()
pathlib.Path("seen.json").write_text(json.dumps({{
    "window": levels,
    "text": printed("fit", "--example", "danish_fire", *flags),
    "project": json.loads(printed(*reopen)),
}}))
"""


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """The folder, and the environment in which Python finds the changed source."""
    folder = tmp_path_factory.mktemp("recipes")
    for part in ("core", "rbridge", "tailgui"):
        shutil.copytree(ROOT / part, folder / part)
    page = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    steps = re.findall(r"```python\n# (\S+), (?:at the end|after (.*?))\n(.*?)```", page, re.DOTALL)
    assert len(steps) == page.count("```python")
    for name, anchor, code in steps:
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).touch()
        source = (folder / name).read_text("utf-8")
        # An anchor may stand among the imports too, and the last one is meant.
        pattern = rf"^( *){re.escape(anchor)}\n" if anchor else r"()\Z"
        *_, line = re.finditer(pattern, source, re.M)
        changed = source[: line.end()] + textwrap.indent(code, line[1]) + source[line.end() :]
        (folder / name).write_text(changed, "utf-8")
    places = [folder, folder / "core", folder / "rbridge", ROOT / "tests" / "support"]
    return folder, {"PYTHONPATH": os.pathsep.join(map(str, places))}


def test_the_window_command_line_json_project_and_report_have_them(copy):
    folder, variables = copy
    script = USE.format(threshold=np.sort(X)[-101] + 1e-4)
    variables = os.environ | variables | {"QT_QPA_PLATFORM": "offscreen"}
    subprocess.run([sys.executable, "-c", script], cwd=folder, env=variables, check=True)
    seen, shown = json.loads((folder / "seen.json").read_text()), f"{MEDIAN_SHORTFALL:.4g}"
    assert any(row[0] == "Median shortfall 99%" and shown in row[1] for row in seen["window"])
    assert re.search(rf"moment_ratio.*Median shortfall 99% +{shown} ", seen["text"], re.DOTALL)
    answer = seen["project"]
    assert (answer["method"], answer["selection"]["exchange_rate"]) == ("moment_ratio", ["2"])
    assert answer["median_shortfalls"][0]["value"] == pytest.approx(MEDIAN_SHORTFALL)
    report = text_in((folder / "report.html").read_bytes(), "html")
    for words in (f"Median shortfall 99% {shown}", "Exchange rate 2", "The authors and the title"):
        assert words in report


USE_THE_TASK = """
import json, pathlib
from public_surface import printed
from window_driver import Driver

user = Driver(pathlib.Path("preferences"))
user.click("Danish fire claims")
user.choose("The data is", "Outages")
user.click("More settings")
user.type("Longest outage promised", "10")
lead = user.card.lead.text()
user.tab("Breaches")
table = user.table("Breaches")
user.menu("Save project as")
user.name_file(pathlib.Path("task.tailgui").absolute())
user.quit()
pathlib.Path("task.json").write_text(json.dumps({
    "lead": lead,
    "table": table,
    "text": printed(*"fit --example danish_fire --task outages --promised 10".split()),
    "project": json.loads(printed(*"fit task.tailgui --json --report task.html".split())),
}))
"""


def test_the_new_task_is_in_the_window_command_line_project_and_report(copy):
    folder, variables = copy
    variables = os.environ | variables | {"QT_QPA_PLATFORM": "offscreen"}
    subprocess.run([sys.executable, "-c", USE_THE_TASK], cwd=folder, env=variables, check=True)
    seen = json.loads((folder / "task.json").read_text())
    # 10 lies below the automatic threshold, so its chance is the sample's own share.
    chance = np.mean(SERIES["danish_fire"] > 10)
    assert seen["project"]["breach"]["value"] == pytest.approx(chance)
    assert seen["lead"] == "The 1-in-10-year outage is"
    assert seen["table"][0][1].startswith(f"{chance:#.4g} (")
    report = text_in((folder / "task.html").read_bytes(), "html")
    for words in ("1-in-10-year outage", "Chance of a breach", f"{chance:#.4g}"):
        assert words in seen["text"] and words in report


@pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
def test_r_has_them(copy):
    folder, variables = copy
    # R starts Python with -E, which would hide the copy.
    python = folder / "python"
    python.write_text(f'#!/bin/sh\nshift\nexec "{sys.executable}" "$@"\n')
    python.chmod(0o755)
    script = """
    library(tailcore)
    assignInNamespace("tied_python", function() normalizePath("python"), "tailcore")
    assignInNamespace("may_embed", function(python) FALSE, "tailcore")
    fit <- tail_fit(tail_read(example = "danish_fire", exchange_rate = 2), "moment_ratio", 100)
    cat(sprintf("%.15g", tail_measure(fit, "median_shortfall", 0.99)$value))
    """
    assert float(run_r(script, folder, **variables)) == pytest.approx(MEDIAN_SHORTFALL)
