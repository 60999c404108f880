"""What run.py installs, on machines with and without R, and in any folder."""

import importlib.util
import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell and locale")


@pytest.fixture
def script():
    spec = importlib.util.spec_from_file_location("run", ROOT / "run.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


@pytest.fixture
def steps(script):
    """Those that the script would take."""
    taken = []
    script.call = lambda *command: taken.append(command)
    return taken


def only_program(name, code, folder, monkeypatch):
    (folder / name).write_text(f"#!/bin/sh\n{code}\n")
    (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(folder))


@pytest.mark.parametrize(
    ("stamp", "has_pip", "cleared"),
    [
        pytest.param(None, False, [False], id="none yet"),
        pytest.param(None, True, [], id="the user's own"),
        pytest.param(f"{ROOT} outdated", True, [], id="outdated"),
        pytest.param("elsewhere outdated", True, [True], id="moved with its checkout"),
    ],
)
def test_a_working_environment_is_kept(
    script, steps, tmp_path, monkeypatch, stamp, has_pip, cleared
):
    made = []
    monkeypatch.setattr(venv, "create", lambda folder, with_pip, clear: made.append(clear))
    programs = tmp_path / script.PROGRAMS
    programs.mkdir()
    for name in ("pip", "pip.exe") if has_pip else ():
        (programs / name).touch(mode=0o755)
    if stamp:
        (tmp_path / "installed.txt").write_bytes(os.fsencode(stamp))
    script.install_environment(folder=tmp_path)
    assert made == cleared
    assert [step[:4] for step in steps] == [(programs / "python", "-m", "pip", "install")]


def test_each_extra_is_installed_once(script, steps, tmp_path, monkeypatch):
    monkeypatch.setattr(venv, "create", lambda *given, **named: None)
    for extras in ([], [], ["dev"], ["dev", "r"], ["dev"], ["benchmarks"], ["r"], []):
        script.install_environment(*extras, folder=tmp_path)
    wanted = [str(step[-1]).removeprefix(str(ROOT)) for step in steps]
    assert wanted == ["", "[dev]", "[dev,r]", "[benchmarks]"]


@posix_only
def test_a_checkout_is_found_where_the_locale_is_not_utf8(script, tmp_path):
    """As on Windows, file names here are Unicode while the locale's encoding is not."""
    script.ROOT = tmp_path / "Łukasz's Bücher 損害"
    (script.ROOT / "core").mkdir(parents=True)
    (script.ROOT / "pyproject.toml").touch()
    (script.ROOT / "core" / "checked_out.py").touch()
    environment = tmp_path / "environment"
    venv.create(environment, symlinks=True)
    (environment / "bin" / "pip").touch(mode=0o755)
    paths = next(environment.glob("lib/*/site-packages")) / "_editable_impl_tailgui.pth"
    script.call = lambda *_: paths.write_text(f"{script.ROOT}\n{script.ROOT / 'core'}", "utf-8")
    programs = script.install_environment(folder=environment)
    locale = {"LC_ALL": "C", "PYTHONUTF8": "1"}
    subprocess.run([programs / "python", "-c", "import checked_out"], env=locale, check=True)


@posix_only
@pytest.mark.parametrize(
    ("name", "code", "extras"),
    [
        ("other", "", []),
        ("Rscript", "echo 'R scripting front-end version 4.1.2 (2021-11-01)' >&2", ["r"]),
        ("Rscript", "echo 'Rscript (R) version 4.4.3 (2025-02-28)'", ["r"]),
        ("Rscript", "echo 'Rscript (R) version 4.6.0'", ["r-new"]),
        ("Rscript", "echo 'Rscript (R) version 4.10.1'", ["r-new"]),
    ],
)
def test_rpy2_suits_the_installed_r(script, tmp_path, monkeypatch, name, code, extras):
    only_program(name, code, tmp_path, monkeypatch)
    assert script.rpy2_extras() == extras


@pytest.mark.parametrize("ci", ["", "true"])
def test_an_rpy2_that_cannot_be_built_stops_only_ci(script, monkeypatch, ci):
    def install(*extras):
        return sys.exit("pip failed") if "r-new" in extras else Path("-".join(extras))

    monkeypatch.setenv("CI", ci)
    monkeypatch.setenv("PATH", "")
    script.rpy2_extras, script.install_environment = lambda: ["r-new"], install
    if ci:
        with pytest.raises(SystemExit):
            script.development_environment()
    else:
        assert script.development_environment() == Path("dev")


@posix_only
def test_a_package_counts_under_the_name_that_it_provides(script, tmp_path, monkeypatch):
    listing = "installed libglib2.0-0t64 libglib2.0-0 (= 2.80), x\nconfig-files xvfb "
    only_program("dpkg-query", f"echo '{listing}'", tmp_path, monkeypatch)
    missing = script.missing_packages("window.txt", "development.txt")
    assert "xvfb" in missing and "libglib2.0-0" not in missing
