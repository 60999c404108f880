"""What holds for every test and docstring example. pyproject.toml loads this as a plug-in."""

import atexit
import os
import shutil
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import pytest
from virtual_screen import virtual_screen

_SHARED = "TAILGUI_TESTS_FOLDER"
# The workers fill the cores. NumPy's idle threads would also spin in every program they start.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def shared_folder():
    """The same for all the workers of one run, and removed after it."""
    return Path(os.environ.get(_SHARED) or _new_shared_folder())


def _new_shared_folder():
    folder = os.environ[_SHARED] = tempfile.mkdtemp(prefix="tailgui-tests-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def pytest_configure(config):
    if hasattr(config, "workerinput"):
        _take_own_screen()
    else:
        _new_shared_folder()


def _take_own_screen():
    """Workers that shared a screen would take each other's focus and clipboard."""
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
