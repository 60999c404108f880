"""The real window on a screen of its own, worked from the keyboard."""

import os
import shutil
import subprocess
from pathlib import Path

import psutil
import pytest
from expected import CLAIMS, pdf_text
from standalone import PATIENCE, linux_only, unavailable, wait_for
from virtual_screen import virtual_screen

import tailcore


class Screen:
    def __init__(self, display):
        self.display = display

    def send(self, *arguments):
        environment = os.environ | {"DISPLAY": self.display}
        command = ["xdotool", *arguments]
        return subprocess.run(command, env=environment, capture_output=True, text=True).stdout

    def find(self, title):
        return self.send("search", "--onlyvisible", "--name", title).split()

    def focus(self, title):
        """There is no window manager to do it."""
        found = wait_for(lambda: self.find(title), f"the window {title}")
        self.send("windowfocus", "--sync", found[0])

    def choose_file(self, window, keys, dialog, name):
        self.focus(window)
        self.send("key", keys)
        self.focus(dialog)
        self.send("key", "ctrl+a")
        self.send("type", name)
        self.send("key", "Return")
        wait_for(lambda: not self.find(dialog), "the dialog to close")


@pytest.fixture
def screen():
    if not (shutil.which("Xvfb") and shutil.which("xdotool")):
        unavailable("Xvfb or xdotool is missing.")
    with virtual_screen() as display:
        yield Screen(display)


@linux_only
def test_from_a_workbook_to_a_report_and_a_project(program, screen):
    report, project = program.folder / "report.pdf", program.folder / "work.tailgui"

    def analyse():
        screen.send("key", "Return")
        return screen.find("^claims.xlsx")

    with program.start(DISPLAY=screen.display, HOME=str(program.home)) as process:
        try:
            screen.choose_file("^tailgui$", "ctrl+o", "^Open$", "claims.xlsx")
            screen.focus("^tailgui$")
            wait_for(analyse, "the workbook to be read")
            # A tab that fails to load opens a dialog, which blocks all that follows.
            keys = [*(f"ctrl+{n}" for n in range(1, 10)), *(f"alt+{n}" for n in range(1, 7))]
            screen.send("key", "--delay", "500", *keys)
            screen.choose_file("^claims.xlsx", "ctrl+r", "^Save the report", report.name)
            wait_for(report.exists, "the report")
            screen.choose_file("^claims.xlsx", "ctrl+s", "^Save the project", project.name)
            loaded = [Path(each.path) for each in psutil.Process(process.pid).memory_maps()]
            screen.focus("^work.tailgui")
            screen.send("key", "ctrl+q")
            assert process.communicate(timeout=PATIENCE) == ("", "")
            assert process.returncode == 0
        finally:
            process.kill()
    fit = tailcore.fit(CLAIMS)
    text = pdf_text(report)
    for number in (fit.gamma.value, fit.gamma.low, fit.gamma.high):
        assert f"{number:.4f}" in text
    assert program.json("fit", project)["gamma"]["value"] == pytest.approx(fit.gamma.value)
    # Desktops often lack these, so the ones on this machine must not be standing in.
    for name in ("libxcb-cursor", "libxcb-icccm", "libxkbcommon-x11", "libpython", "libqsvgicon"):
        (library,) = (each for each in loaded if each.name.startswith(name))
        assert library.is_relative_to(program.bundle)


@linux_only
def test_without_a_display_it_says_so(program):
    _, errors = program.run(status=2)
    assert "There is no display" in errors


def test_qt_starts_on_any_system(program):
    """Off screen, which is all that a build server for Windows or macOS can show."""
    variables = {"QT_QPA_PLATFORM": "offscreen", "HOME": str(program.home)}
    with program.start("claims.xlsx", **variables) as process:
        try:
            # Matplotlib is loaded once the window is up and has read the file.
            wait_for(
                lambda: process.poll() is not None or any(program.home.rglob("fontlist*.json")),
                "the workbook to be read",
            )
            assert process.poll() is None, process.stderr.read()
        finally:
            process.kill()
