"""Nothing is lost: not to a closed window, a refused input, a bug or a kill."""

import os
import subprocess
import sys

import pytest
from PySide6.QtWidgets import QFileDialog

from tailgui.project import load_project

_KILLED = """
import os, pathlib, sys
from window_driver import Driver
user = Driver(pathlib.Path(sys.argv[1]))
user.click("Danish fire claims")
user.click("Save project")
user.name_file(pathlib.Path(sys.argv[1]).with_name("fires.tailgui"))
user.set_k(321)
user.wait_until(lambda: list(pathlib.Path(sys.argv[1]).glob("recovery/*.tailgui")))
os._exit(9)
"""


def copies(tmp_path):
    return list(tmp_path.glob("preferences/recovery/*.tailgui"))


def test_closing_asks_about_unsaved_work(danish, tmp_path):
    danish.set_k(150)
    danish.window.close()
    danish.answer("Cancel")
    assert danish.window.isVisible()
    danish.window.close()
    danish.answer("Save")
    danish.dialog(QFileDialog).reject()
    danish.settle()
    assert danish.window.isVisible()
    danish.window.close()
    danish.answer("Save")
    danish.name_file(tmp_path / "kept.tailgui")
    assert not danish.window.isVisible()
    assert load_project(tmp_path / "kept.tailgui").settings.k == 150
    assert not copies(tmp_path)


def test_work_that_is_undone_closes_without_a_question(danish):
    danish.set_k(150)
    danish.menu("Undo")
    assert danish.window.close()


def test_a_failed_save_says_so_and_keeps_the_window(danish, tmp_path):
    (folder := tmp_path / "stick").mkdir()
    danish.click("Save project")
    danish.name_file(folder / "work.tailgui")
    (folder / "work.tailgui").unlink()
    folder.rmdir()
    danish.set_k(150)
    danish.window.close()
    danish.answer("Save")
    assert "There is no folder" in danish.answer("Ok")
    assert danish.window.isVisible()
    assert danish.window.isWindowModified()


def test_a_project_never_replaces_a_data_file(danish, claims_file):
    before = claims_file.read_bytes()
    danish.click("Save project")
    danish.name_file(claims_file.with_name("other.csv"))
    assert claims_file.with_name("other.csv.tailgui").exists()
    assert claims_file.read_bytes() == before


def test_work_is_offered_back_after_a_kill(launch, tmp_path):
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, "-c", _KILLED, tmp_path / "preferences"]
    assert subprocess.run(command, env=environment, timeout=200).returncode == 9
    left = copies(tmp_path)
    user = launch()
    assert not launch().window.banner.isVisible()
    user.click("Restore")
    assert (user.live.so_far.values_fit.k, user.live.so_far.values_fit.n) == (321, 2167)
    assert user.window.isWindowModified()
    assert not user.window.banner.isVisible()
    assert len(copies(tmp_path)) == 1
    assert copies(tmp_path) != left
    assert user.window.windowTitle().startswith("fires.tailgui")
    user.click("Save project")
    assert load_project(tmp_path / "fires.tailgui").settings.k == 321
    assert not list(tmp_path.glob("preferences/recovery/*.name"))


def test_a_living_window_keeps_its_copy_to_itself(danish, launch, tmp_path):
    danish.set_k(150)
    danish.wait_until(lambda: copies(tmp_path))
    assert not launch().window.banner.isVisible()
    danish.menu("Close")
    danish.answer("Discard")
    assert not copies(tmp_path)


@pytest.mark.parametrize(
    ("name", "contents", "said"),
    [("broken.tailgui", b"PK\3\4 no more", "damaged"), ("empty.csv", b"", "empty")],
)
def test_a_bad_file_gets_a_sentence_and_the_work_stays(danish, tmp_path, name, contents, said):
    before = danish.card.figure.text()
    (tmp_path / name).write_bytes(contents)
    danish.open(tmp_path / name)
    assert said in danish.answer("Ok")
    assert danish.card.figure.isVisible()
    assert danish.card.figure.text() == before


def test_a_refused_setting_replaces_the_numbers_with_its_reason(danish):
    danish.set_k(5000)
    assert "k = 5000 is out of range" in danish.card.problem.text()
    assert not danish.card.figure.isVisible()
    assert danish.tab("Tail index").paths.view.picture is not None
    for name in ("Answer", "Data", "Second order", "Value at Risk", "Diagnostics", "Compare"):
        danish.tab(name)
    danish.menu("Copy as Python")
    assert "no answer yet" in danish.answer("Ok")
    danish.click("Undo")
    assert danish.card.figure.isVisible()


def test_a_bug_shows_a_dialog_and_keeps_the_work(danish, monkeypatch, tmp_path):
    danish.set_k(150)
    with monkeypatch.context() as patch:
        patch.setattr("tailgui.session.answering.analyse", lambda *_: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            danish.set_k(160)
    assert "ZeroDivisionError" in danish.dialog().detailedText()
    danish.answer("Ok")
    assert load_project(*copies(tmp_path)).settings.k == 160
    danish.click("Try again")
    assert danish.live.so_far.values_fit.k == 160
