"""R's process: its two routes, its failures and its end."""

import os
import subprocess
import sys

import pytest

import tailbridge
import tailcore
from example_series import SERIES
from r_session import hide_r, require_r, require_rpy2, start_r_with
from tailbridge._check import child

FIRE = SERIES["danish_fire"]


@pytest.fixture(autouse=True)
def _r():
    require_r("laeken")


@pytest.fixture(params=["rpy2", "Rscript"])
def route(request, monkeypatch):
    if request.param == "rpy2":
        require_rpy2()
    else:
        monkeypatch.setattr(child, "find_spec", lambda name: None)
    return request.param


def quick(**arguments):
    return tailbridge.check_r(FIRE, k=100, packages="laeken", **arguments)


def test_a_missing_r_is_a_message(tmp_path, monkeypatch):
    hide_r(tmp_path, monkeypatch)
    with pytest.raises(tailbridge.RError, match="R was not found"):
        quick()


def in_the_checking_r(code):
    """rpy2 first asks another R about its libraries, and that one is to be left alone."""
    return f'if (any(grepl("^rpy2$|peers", commandArgs()))) {{ {code} }}'


def test_a_crash_is_a_message(tmp_path, monkeypatch):
    code = in_the_checking_r("tools::pskill(Sys.getpid(), tools::SIGKILL)")
    start_r_with(code, tmp_path, monkeypatch)
    with pytest.raises(tailbridge.RError, match="crashed with signal 9"):
        quick()


def test_a_hang_meets_the_time_limit(tmp_path, monkeypatch):
    start_r_with("Sys.sleep(600)", tmp_path, monkeypatch)
    with pytest.raises(tailbridge.RError, match=r"within 0\.5 seconds"):
        quick(time_limit=0.5)


def test_cancel_ends_the_child(route, tmp_path, monkeypatch):
    started = tmp_path / "pid"
    code = f'cat(Sys.getpid(), file = "{started}"); Sys.sleep(600)'
    start_r_with(in_the_checking_r(code), tmp_path, monkeypatch)
    with pytest.raises(tailbridge.Cancelled):
        quick(cancelled=lambda: started.exists() and bool(started.read_text()))
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)


@pytest.mark.parametrize(
    "rpy2",
    [
        "raise ImportError('undefined symbol: R_getVar')",
        "import os; os.kill(os.getpid(), 9)",
        "raise SystemExit(0)",
        "class rinterface:\n    def initr(): pass",
    ],
    ids=["does not import", "crashes", "quits", "fails after starting"],
)
def test_however_rpy2_fails_rscript_answers(rpy2, tmp_path, monkeypatch):
    (tmp_path / "rpy2.py").write_text(rpy2)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    row = quick()[0]
    assert (row.status, row.engine.split()[-1]) == ("agree", "Rscript")


def test_a_python_that_cannot_start_gives_way_to_rscript(tmp_path, monkeypatch):
    monkeypatch.setattr(child, "find_spec", lambda name: True)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "removed"))
    assert quick()[0].engine.endswith("Rscript")


def test_the_users_profile_does_not_reach_the_calls(route, tmp_path, monkeypatch):
    code = f'mean <- median <- log <- function(...) 0; options(warn = 2); setwd("{tmp_path}")'
    start_r_with(code, tmp_path, monkeypatch)
    answer = tailcore.fit(FIRE, "corrected_hill", k=100)
    rows = tailbridge.check_r(FIRE, answer=answer, survey=False, packages="tailgui")
    assert {(row.status, row.engine.split()[-1]) for row in rows} == {("agree", route)}


def test_a_frozen_program_uses_rscript_and_keeps_its_libraries_to_itself(tmp_path, monkeypatch):
    seen = tmp_path / "seen"
    code = f'writeLines(Sys.getenv(c("LD_LIBRARY_PATH", "PATH", "QT_PLUGIN_PATH")), "{seen}")'
    start_r_with(code, tmp_path, monkeypatch)
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "_MEIPASS", "/the/bundle", raising=False)
    monkeypatch.setattr(sys, "executable", "/the/bundle/tailgui")
    monkeypatch.setenv("LD_LIBRARY_PATH", "/the/bundle:/the/users")
    monkeypatch.setenv("LD_LIBRARY_PATH_ORIG", "/the/users")
    monkeypatch.setenv("QT_PLUGIN_PATH", "/the/bundle/plugins")
    monkeypatch.setenv("PATH", "/the/bundle/qt", prepend=os.pathsep)
    row = quick()[0]
    assert (row.status, row.engine.split()[-1]) == ("agree", "Rscript")
    assert "/the/bundle" not in seen.read_text()
    assert "/the/users" in seen.read_text()


def test_the_caller_never_loads_rpy2():
    code = (
        "import sys, tailbridge; tailbridge.check_r(range(1, 99), k=20, packages='laeken');"
        "assert 'rpy2' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
