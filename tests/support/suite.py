"""What holds for every test and docstring example. pyproject.toml loads this as a plug-in."""

import atexit
import os
import shutil
import sys
from contextlib import ExitStack

import pytest
from virtual_screen import virtual_screen

# The workers fill the cores. NumPy's idle threads would also spin in every program they start.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_configure(config):
    """Workers that shared a screen would take each other's focus and clipboard."""
    if not hasattr(config, "workerinput"):
        return
    if sys.platform == "linux" and shutil.which("Xvfb"):
        screen = ExitStack()
        atexit.register(screen.close)  # before Qt is loaded, so that it runs after Qt's end
        os.environ["DISPLAY"] = screen.enter_context(virtual_screen())
        os.environ["QT_QPA_PLATFORM"] = "xcb"
    else:
        os.environ["QT_QPA_PLATFORM"] = "offscreen"


def pytest_ignore_collect(collection_path):
    """A module is imported only if it has examples, since some start R or a program."""
    is_module = collection_path.suffix == ".py" and not collection_path.name.startswith("test_")
    return True if is_module and b">>>" not in collection_path.read_bytes() else None


@pytest.fixture(autouse=True)
def _examples_write_into_a_temporary_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
