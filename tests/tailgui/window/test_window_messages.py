"""The window names a setting by its label, and shows users' text as it is."""

import re

import numpy as np
import pytest
from PySide6.QtWidgets import QLabel

from tailcore import InputError
from tailcore._api import Message

CLAIMS = np.random.default_rng(3).pareto(2, 400) + 1


def on_screen(user):
    return " ".join(each.text() for each in user.window.findChildren(QLabel) if each.isVisible())


@pytest.fixture
def claims(user, tmp_path):
    rows = (f"{value},{'auto' if at % 4 else 'gpd'}" for at, value in enumerate(CLAIMS))
    (tmp_path / "claims.csv").write_text("\n".join(["Loss,line", *rows]))
    user.open(tmp_path / "claims.csv")
    user.click("Analyse")
    return user


def test_users_text_is_unaltered_beside_a_settings_label(claims):
    claims.live.edit("rows", where=("line=auto",), reinstatements=1)
    claims.settle()
    text = on_screen(claims)
    assert "Only rows where line=auto." in text and "no layer is given (“Layers”)" in text
    assert not re.search("--[a-z]", text)


@pytest.mark.parametrize("column", ["gpd", "per_year (--k)"])
def test_a_refusal_quotes_a_column_as_it_is_named(claims, column):
    claims.live.edit("column", column=column)
    claims.settle()
    assert f"'{column}'" in claims.card.problem.text()


def test_a_refused_answer_names_the_field_on_the_card_and_in_a_dialog(claims):
    claims.live.edit("return periods", return_periods=(10.0,))
    claims.settle()
    assert claims.card.problem.text().endswith("(“Observations a year”).")
    claims.live.with_answer("Copying", lambda answer, _: answer, print)
    claims.settle()
    assert claims.answer("Ok").endswith("(“Observations a year”).")


def test_a_jobs_refusal_keeps_its_label_through_a_signal(user):
    def refuse(_):
        raise InputError(Message("Choose {setting[decimal]}."))

    user.live.jobs.start("lane", "Reading", refuse, print, user.live.said.emit)
    user.settle()
    assert user.window.statusBar().currentMessage() == "Choose “Decimal mark”."
