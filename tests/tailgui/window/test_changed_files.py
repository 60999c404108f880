"""Copied code gives the numbers on screen, whatever has happened to the files since."""

import json
import shlex
import shutil

import pytest
from PySide6.QtWidgets import QApplication, QFileDialog

import textbook
from example_series import SERIES
from kept_work import analysed
from tailgui.cli import main
from tailgui.project import Project, save_project
from tailgui.tables import read_text

CLAIMS = SERIES["danish_fire"]
OTHER = "\n".join(["Skade", *map(repr, (CLAIMS**2).tolist())])
pytestmark = pytest.mark.filterwarnings("ignore:Not every row")


def copied_python(user):
    """The code, once it has been seen to give Hill's estimate of the claims."""
    user.choose("Method", "Hill")
    user.set_k(100)
    user.menu("Copy as Python")
    code, names = QApplication.clipboard().text(), {}
    exec(code, names)
    assert names["fit"].gamma.value == pytest.approx(textbook.hill(CLAIMS, 100))
    return code


@pytest.fixture
def saved(user, claims_file):
    user.open(claims_file)
    user.click("Analyse")
    user.click("Save project")
    user.name_file(project := claims_file.with_name("work.tailgui"))
    return project


def test_the_project_stands_in_for_a_changed_source(user, claims_file, saved, capsys):
    assert claims_file.name in copied_python(user)
    claims_file.write_text(OTHER)
    assert saved.name in copied_python(user)
    user.menu("Copy as a command")
    capsys.readouterr()
    main([*shlex.split(QApplication.clipboard().text())[1:], "--json"])
    gamma = json.loads(capsys.readouterr().out)["gamma"]["value"]
    assert gamma == pytest.approx(textbook.hill(CLAIMS, 100))


@pytest.mark.parametrize("reopened", [False, True])
def test_a_project_that_was_replaced_is_not_read(user, claims_file, saved, reopened):
    claims_file.unlink()
    if reopened:
        user.open(saved)
    other = analysed(read_text(OTHER))
    save_project(saved, Project(other.data.table, other.settings))
    assert "read_series" not in copied_python(user)


def test_a_source_that_changes_during_the_preview_is_not_read(user, claims_file):
    user.open(claims_file)
    claims_file.write_text(OTHER)
    user.click("Analyse")
    assert "read_series" not in copied_python(user)


def test_a_report_never_replaces_the_source_even_if_it_has_changed(user, claims_file):
    source = shutil.copy(claims_file, claims_file.with_name("claims.xlsx"))
    user.open(source)
    user.click("Analyse")
    source.write_text(OTHER)
    user.click("Save report")
    dialog = user.dialog(QFileDialog)
    dialog.setOption(QFileDialog.Option.DontConfirmOverwrite)
    user.name_file(source)
    assert "would overwrite the data" in user.answer("Ok")
    assert source.read_text() == OTHER
