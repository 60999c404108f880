"""`tailgui` in a process of its own."""

import os
import subprocess
import sys

import pytest

from tailgui.tables import EXAMPLES

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it is about X11's libraries")
_DISPLAYS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
# Runs the real command, and prints an expression as soon as it is true.
_WATCHED = """
import sys
from PySide6.QtCore import QTimer
from tailgui.cli import main
from tailgui.qt.window import MainWindow

def watch(window):
    if seen := eval(sys.argv[1]):
        print(seen)
        window.close()
    else:
        QTimer.singleShot(20, lambda: watch(window))

show = MainWindow.show
MainWindow.show = lambda self: (show(self), QTimer.singleShot(0, lambda: watch(self)))
sys.exit(main(sys.argv[2:]))
"""


def run(*arguments, environment=None):
    command = [sys.executable, *arguments]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=200)


def refusal(**variables):
    bare = {name: value for name, value in os.environ.items() if name not in _DISPLAYS}
    result = run("-m", "tailgui", environment=bare | variables)
    assert result.returncode == 2
    assert result.stderr.count("\n") == 1
    assert "tailgui fit" in result.stderr
    return result.stderr


@linux_only
def test_no_display():
    assert "no display" in refusal()


@linux_only
def test_a_display_that_is_not_one():
    assert "display cannot be reached" in refusal(DISPLAY="nonsense")


@linux_only
@pytest.mark.parametrize(
    ("library", "package"), [("libxcb-cursor.so.0", "libxcb-cursor0"), ("libEGL.so.1", "libegl1")]
)
def test_a_missing_library_is_named_by_its_package(tmp_path, library, package):
    (tmp_path / library).write_bytes(b"")
    said = refusal(DISPLAY="nonsense", LD_LIBRARY_PATH=str(tmp_path))
    assert f"apt install {package})" in said


def test_the_start_page_needs_no_heavy_library():
    loaded = "[window.start_page.isVisible(), {'matplotlib', 'scipy'} & set(sys.modules)]"
    result = run("-c", _WATCHED, loaded)
    assert (result.returncode, result.stdout) == (0, "[True, set()]\n")


def test_a_file_opens_sharp_on_a_dense_screen():
    view = "window.workspace.panels['Answer'].plot.view"
    ratio = f"round({view}.picture.pixels.shape[1] / {view}.width(), 1)"
    seen = f"window.workspace and {view}.picture and (window.live.so_far.values_fit.n, {ratio})"
    dense = os.environ | {"QT_SCALE_FACTOR": "2"}
    result = run("-c", _WATCHED, seen, str(EXAMPLES["danish_fire"].path), environment=dense)
    assert (result.returncode, result.stdout) == (0, "(2167, 2.0)\n")
