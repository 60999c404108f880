"""Finding, starting and ending R on Windows and macOS, with stand-ins for what Linux lacks."""

import contextlib
import ctypes
import os
import sys
import time
from types import SimpleNamespace

import psutil
import pytest

from tailbridge import _programs
from tailbridge._programs import r_program, running

pytestmark = pytest.mark.skipif(os.name != "posix", reason="the stand-ins are shell scripts")


def program(path, script=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    return str(path)


def on_windows(monkeypatch, **attributes):
    monkeypatch.setattr(_programs, "sys", SimpleNamespace(platform="win32", **attributes))


@pytest.fixture
def _no_path(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("R_HOME", raising=False)


@pytest.mark.usefixtures("_no_path")
def test_the_newest_r_is_found_for_one_user_or_for_all(tmp_path, monkeypatch):
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path / "Program Files"))
    monkeypatch.setenv("LOCALAPPDATA", str(tmp_path / "Zoë [work]"))
    for folder in (
        "Zoë [work]/Programs/R/R-4.4.1",
        "Program Files/R/R-4.9.0",
        "Zoë [work]/Programs/R/R-4.10.0",
    ):
        newest = program(tmp_path / folder / "bin" / "Rscript")
        assert r_program("Rscript") == newest
    # An uninstalled R leaves its folder behind.
    (tmp_path / "Program Files/R/R-5.0.0/bin").mkdir(parents=True)
    assert r_program("Rscript") == newest


@pytest.mark.usefixtures("_no_path")
def test_the_registry_gives_an_r_in_any_folder(tmp_path, monkeypatch):
    def open_key(hive, key):
        if (hive, key) != ("machine", r"Software\R-core\R"):
            raise FileNotFoundError
        return contextlib.nullcontext({"InstallPath": (str(tmp_path / "D"), 1)})

    hives = {"HKEY_CURRENT_USER": "user", "HKEY_LOCAL_MACHINE": "machine"}
    winreg = SimpleNamespace(**hives, OpenKey=open_key, QueryValueEx=dict.get)
    monkeypatch.setitem(sys.modules, "winreg", winreg)
    on_windows(monkeypatch)
    wanted = program(tmp_path / "D" / "bin" / "Rscript")
    assert r_program("Rscript") == wanted


@pytest.mark.usefixtures("_no_path")
@pytest.mark.parametrize("prefix", ["opt/homebrew", "usr/local", "home/linuxbrew/.linuxbrew"])
def test_homebrew_is_found_without_the_shells_path(prefix, tmp_path, monkeypatch):
    moved = [f"{tmp_path}{folder}" for folder in _programs._USUAL_FOLDERS]
    monkeypatch.setattr(_programs, "_USUAL_FOLDERS", moved)
    wanted = program(tmp_path / prefix / "bin" / "Rscript")
    assert r_program("Rscript") == wanted


@pytest.mark.parametrize("system", ["posix", "windows"])
def test_ending_a_launcher_ends_the_program_that_it_started(system, tmp_path, monkeypatch):
    if system == "windows":
        on_windows(monkeypatch)
        monkeypatch.setenv("SYSTEMROOT", str(tmp_path))
        script = '[ "$1 $2 $3" = "/F /T /PID" ] && kill -9 "-$4"'
        program(tmp_path / "System32" / "taskkill.exe", script)
    launcher = program(tmp_path / "Rscript", "sleep 60 & echo $!; wait")
    with running([launcher], {}, stdout=-1) as child, child.stdout:
        real = psutil.Process(int(child.stdout.readline()))
    deadline = time.monotonic() + 10
    with contextlib.suppress(psutil.NoSuchProcess):
        while real.status() != psutil.STATUS_ZOMBIE:
            assert time.monotonic() < deadline
            time.sleep(0.01)


def test_the_dll_directory_is_lifted_only_while_r_starts(tmp_path, monkeypatch):
    on_windows(monkeypatch, frozen=True, _MEIPASS="/the/bundle")
    directory, at_start = ["/the/bundle"], []
    kernel32 = SimpleNamespace(SetDllDirectoryW=directory.append)
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(kernel32=kernel32), raising=False)

    def start(*given, **named):
        at_start.append(directory[-1])
        raise FileNotFoundError

    monkeypatch.setattr(_programs.subprocess, "Popen", start)
    with pytest.raises(FileNotFoundError), running(["Rscript"], {}):
        pass
    assert (at_start, directory[-1]) == ([None], "/the/bundle")
