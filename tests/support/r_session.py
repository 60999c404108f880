"""Real R sessions for tests. The R package is installed once, into a temporary library."""

import contextlib
import functools
import importlib.util
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

import tailbridge
from suite import shared_folder

R_PACKAGE = Path(tailbridge.__file__).with_name("rpackage")


def _missing(what):
    if os.environ.get("CI") == "true":
        pytest.fail(f"{what} is missing")
    pytest.skip(f"{what} is missing")


@functools.cache
def installed_r_packages():
    listing = "cat(.packages(all.available = TRUE))"
    return subprocess.check_output(["Rscript", "-e", listing], text=True).split()


def require_r(*packages):
    if shutil.which("Rscript") is None:
        _missing("R")
    for package in packages:
        if package not in installed_r_packages():
            _missing(f"The R package {package}")


def require_rpy2():
    require_r()
    if importlib.util.find_spec("rpy2") is None:
        _missing("rpy2")


def r_library():
    require_r("reticulate")
    library = shared_folder() / "r-library"
    if not library.exists():
        installed = tailbridge.install_r_package(tempfile.mkdtemp(dir=shared_folder()))
        with contextlib.suppress(OSError):  # another worker was quicker
            installed.rename(library)
    return library


def r_environment(**variables):
    """With the temporary library first, and no choice of Python but the installation's."""
    libraries = os.pathsep.join(filter(None, [str(r_library()), os.environ.get("R_LIBS")]))
    inherited = {name: each for name, each in os.environ.items() if name != "RETICULATE_PYTHON"}
    return inherited | {"R_LIBS": libraries, **variables}


def run_r(code, folder, **variables):
    """What a plain Rscript prints for the code, run in the folder."""
    Path(folder, "script.R").write_text(code, encoding="utf-8")
    done = subprocess.run(
        ["Rscript", "script.R"],
        cwd=folder,
        env=r_environment(**variables),
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def start_r_with(code, folder, monkeypatch):
    """Make every R that starts from now on run the code first."""
    profile = Path(folder, "profile.R")
    profile.write_text(code + "\n")
    monkeypatch.setenv("R_PROFILE_USER", str(profile))


def hide_r(folder, monkeypatch):
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.delenv("R_HOME", raising=False)
    monkeypatch.setattr("tailbridge._programs._USUAL_FOLDERS", ())


ONLY_BASE_PACKAGES = ".libPaths(character(), include.site = FALSE)"
