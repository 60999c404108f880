import functools
import math
import os
import subprocess
import sys

import numpy as np
import pytest

import tailbridge
import tailcore
from example_series import SERIES
from r_session import (
    ONLY_BASE_PACKAGES,
    hide_r,
    installed_r_packages,
    require_r,
    require_rpy2,
    start_r_with,
)
from tailbridge import _check
from tailbridge._check import child
from tailbridge._check.adapters import Adapter
from tailcore._estimators import ESTIMATORS

DEBIAN = ("evd", "fExtremes", "laeken", "poweRlaw")
CRAN_ONLY = ("evt0", "ReIns", "tea", "evir")
FIRE = SERIES["danish_fire"]
RANDOM = np.random.default_rng(0)
SAMPLES = SERIES | {
    "whole_numbers": np.floor(1 + RANDOM.pareto(1.5, 2000)),
    "far_from_zero": 1000 + RANDOM.pareto(3, 800),
    "capped": np.minimum(1 + RANDOM.pareto(1, 1000), 40),
}


@pytest.fixture(autouse=True)
def _r():
    require_r(*DEBIAN)


@pytest.fixture(params=["rpy2", "Rscript"])
def route(request, monkeypatch):
    if request.param == "rpy2":
        require_rpy2()
    else:
        monkeypatch.setattr(child, "find_spec", lambda name: None)
    return request.param


@functools.cache
def rows_of(sample):
    return tailbridge.check_r(SAMPLES[sample])


def statuses(rows, **fields):
    return {row.status for row in rows if fields.items() <= vars(row).items()}


@pytest.mark.parametrize("package", DEBIAN + CRAN_ONLY)
@pytest.mark.parametrize("sample", SAMPLES)
def test_each_package_agrees(sample, package):
    found = statuses(rows_of(sample), package=package)
    if package not in installed_r_packages():
        assert found == {"not installed"}
    elif sample in SERIES:
        assert found == {"agree"}
    else:
        assert "differ" not in found
        assert "agree" in found


def test_every_method_has_a_row_and_those_without_a_counterpart_do_not_pass():
    rows = rows_of("danish_fire")
    assert {row.method for row in rows} >= {"auto", *tailcore.methods()}
    for method in ("auto", "weighted_hill", "mixed_moment"):
        assert statuses(rows, method=method) == {"not checked"}


def test_both_routes_report_the_plain_formula(route):
    top = np.sort(FIRE)[::-1]
    row = tailbridge.check_r(FIRE, k=100, packages=["laeken"])[0]
    assert (row.package, row.method, row.k, row.status) == ("laeken", "hill", 100, "agree")
    assert row.theirs == pytest.approx(np.log(top[:100] / top[100]).mean(), rel=1e-12)
    assert row.tolerance == 1e-9
    assert row.version
    assert "laeken::thetaHill" in row.call
    assert row.engine.endswith(f"through {route}")


def spoil(monkeypatch, method, change):
    right = ESTIMATORS[method].estimate
    monkeypatch.setattr(ESTIMATORS[method], "estimate", lambda self, k: change(right(self, k)))


def test_wrong_estimators_are_caught(monkeypatch):
    spoil(monkeypatch, "hill", lambda gamma: gamma + 1e-8)
    spoil(monkeypatch, "moment", lambda gamma: gamma * np.nan)
    spoil(monkeypatch, "port_ml", lambda gamma: gamma + 0.002)
    rows = tailbridge.check_r(FIRE, k=[50, 200], packages=["laeken", "evd"])
    for method in ("hill", "moment", "port_ml"):
        assert statuses(rows, method=method) == {"differ"}
    assert not tailbridge.check_passed(rows)
    assert "differs in 6 of 6" in tailbridge.check_summary(rows)


@pytest.mark.parametrize(
    ("error", "status", "note"),
    [
        (0, "agree", "stopped short: the log-likelihood is"),
        (0.01, "differ", "A longer search"),
        (np.nan, "differ", "a maximum that we do not"),
    ],
)
def test_a_stalled_optimiser_excuses_only_the_true_maximum(monkeypatch, error, status, note):
    # On returns in their own units, evd's optimiser never leaves its start.
    call = 'evd::fpot(x, u, std.err = FALSE)$estimate[c("shape", "scale")] / c(1, unit)'
    stalling = Adapter("evd", "port_ml", call, vectorised=False, optimiser=True)
    monkeypatch.setattr(_check, "ADAPTERS", [stalling])
    spoil(monkeypatch, "port_ml", lambda gamma: gamma + error)
    row = tailbridge.check_r(SERIES["eur_gbp_losses"], k=100)[0]
    assert row.theirs == pytest.approx(0, abs=0.01)
    assert row.status == status
    assert note in row.note


def test_a_missing_package_is_no_pass(tmp_path, monkeypatch):
    start_r_with(ONLY_BASE_PACKAGES, tmp_path, monkeypatch)
    rows = tailbridge.check_r(FIRE, k=100)
    assert statuses(rows) == {"not installed", "not checked"}
    assert 'install.packages("evd")' in rows[0].note
    assert math.isnan(rows[0].theirs)
    assert not tailbridge.check_passed(rows)
    assert tailbridge.check_summary(rows).startswith("Nothing was compared")


def test_an_error_in_one_call_spares_the_others():
    rows = tailbridge.check_r(FIRE - 1000, k=100, packages=["evd", "poweRlaw"])
    assert statuses(rows, package="evd") == {"agree"}
    assert statuses(rows, package="poweRlaw") == {"not checked"}


def test_a_missing_r_is_a_message(tmp_path, monkeypatch):
    hide_r(tmp_path, monkeypatch)
    with pytest.raises(tailbridge.RError, match="R was not found"):
        tailbridge.check_r(FIRE, k=100)


def in_the_checking_r(code):
    """rpy2 first asks another R about its libraries, and that one is to be left alone."""
    return f'if (any(grepl("^rpy2$|peers", commandArgs()))) {{ {code} }}'


def test_a_crash_is_a_message(route, tmp_path, monkeypatch):
    code = in_the_checking_r("tools::pskill(Sys.getpid(), tools::SIGKILL)")
    start_r_with(code, tmp_path, monkeypatch)
    with pytest.raises(tailbridge.RError, match="crashed with signal 9"):
        tailbridge.check_r(FIRE, k=100)


def test_a_hang_meets_the_time_limit(tmp_path, monkeypatch):
    start_r_with("Sys.sleep(600)", tmp_path, monkeypatch)
    with pytest.raises(tailbridge.RError, match=r"within 0\.5 seconds"):
        tailbridge.check_r(FIRE, k=100, time_limit=0.5)


def test_cancel_ends_the_child(route, tmp_path, monkeypatch):
    started = tmp_path / "pid"
    code = f'cat(Sys.getpid(), file = "{started}"); Sys.sleep(600)'
    start_r_with(in_the_checking_r(code), tmp_path, monkeypatch)
    with pytest.raises(tailbridge.Cancelled):
        tailbridge.check_r(FIRE, cancelled=lambda: started.exists() and bool(started.read_text()))
    with pytest.raises(ProcessLookupError):
        os.kill(int(started.read_text()), 0)


def test_an_rpy2_that_does_not_fit_this_r_gives_way_to_rscript(tmp_path, monkeypatch):
    (tmp_path / "rpy2.py").write_text("raise ImportError('undefined symbol: R_getVar')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    row = tailbridge.check_r(FIRE, k=100, packages="laeken")[0]
    assert (row.status, row.engine.split()[-1]) == ("agree", "Rscript")


def test_a_frozen_program_uses_rscript_and_keeps_its_libraries_to_itself(tmp_path, monkeypatch):
    seen = tmp_path / "seen"
    code = f'writeLines(Sys.getenv(c("LD_LIBRARY_PATH", "PATH")), "{seen}")'
    start_r_with(code, tmp_path, monkeypatch)
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "_MEIPASS", "/the/bundle", raising=False)
    monkeypatch.setattr(sys, "executable", "/the/bundle/tailgui")
    monkeypatch.setenv("LD_LIBRARY_PATH", "/the/bundle:/the/users")
    monkeypatch.setenv("LD_LIBRARY_PATH_ORIG", "/the/users")
    monkeypatch.setenv("PATH", "/the/bundle/qt", prepend=os.pathsep)
    row = tailbridge.check_r(FIRE, k=100, packages="laeken")[0]
    assert (row.status, row.engine.split()[-1]) == ("agree", "Rscript")
    assert "/the/bundle" not in seen.read_text()
    assert "/the/users" in seen.read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"k": 5000}, "out of range"),
        ({"k": [2.5]}, "whole number"),
        ({"packages": ['evd"); quit()']}, "no check against"),
        ({"time_limit": math.nan}, "time limit"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(tailcore.InputError, match=message):
        tailbridge.check_r(FIRE, **arguments)


def test_the_caller_never_loads_rpy2():
    code = (
        "import sys, tailbridge; tailbridge.check_r(range(1, 99), k=20, packages='laeken');"
        "assert 'rpy2' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
