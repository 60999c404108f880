"""The programme of layers, edited as a table, and its past years."""

import math
from pathlib import Path

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QLineEdit

from tailcore import InputError
from tailgui.settings import Settings
from tailgui.tasks.claims import programme
from tailgui.tasks.claims.panels import LayersPanel
from tailgui.tasks.claims.settings import Cover

FILE = Path(__file__).parents[3] / "docs" / "liability.csv"
TOWER = (Cover(1e6, 1e6), Cover(3e6, 2e6), Cover(math.inf, 5e6))


@pytest.fixture
def pricing(user, monkeypatch):
    """Drawing after each edit would take most of the time, and other tests see to the plot."""
    monkeypatch.setattr(LayersPanel, "show_plots", lambda *_: None)
    user.open(FILE)
    user.click("Analyse", settle=False)
    user.live.edit("layers", method="hill", k=100, layers=TOWER[:2])
    user.tab("Layers")
    cell(user, "New layer").setFocus()
    return user


def cell(user, name):
    return user.find(QLineEdit, name)


def words(user):
    return [each.text() for each in user.window.findChildren(QLabel) if each.isVisible()]


def test_shared_terms_show_on_every_row_and_part_when_one_is_edited():
    shared = Settings(layers=TOWER, aggregate_deductible=(250e3,), reinstatements=(2,))
    rows = programme.rows_of(shared)
    assert [programme.cell_text(row, "aggregate_deductible") for row in rows] == ["250k"] * 3
    assert [programme.cell_text(row, "reinstatements") for row in rows] == ["2", "2", ""]
    edited = programme.with_cell(shared, 1, "aggregate_deductible", "")
    assert edited.aggregate_deductible == (250e3, 0, 250e3)
    assert edited.programme[::2] == shared.programme[::2]
    assert programme.without_layer(edited, 1).aggregate_deductible == (250e3,)


def test_an_edit_puts_right_terms_that_do_not_match_the_layers():
    uneven = Settings(layers=TOWER, aggregate_limit=(2e6, 6e6))
    edited = programme.with_cell(uneven, 2, "aggregate_limit", "9m")
    assert [each.aggregate_limit for each in edited.programme] == [2e6, 6e6, 9e6]


@pytest.mark.parametrize(
    ("at", "name", "text", "reason"),
    [
        (0, "limit", "", "needs its limit"),
        (0, "limit", "0", "above 0"),
        (0, "attachment", "unlimited", "attachment"),
        (0, "reinstatement_cost", "100", "type 100%"),
        (2, "reinstatements", "1", "no limit to reinstate"),
    ],
)
def test_a_cell_refuses_what_no_layer_can_have(at, name, text, reason):
    with pytest.raises(InputError, match=reason):
        programme.with_cell(Settings(layers=TOWER), at, name, text)


def test_each_layer_has_its_terms_and_price_and_each_edit_is_one_step(pricing):
    user = pricing
    user.type("Reinstatements of layer 1", "1")
    user.type("Reinstatement cost of layer 1", "100%")
    user.type("Aggregate deductible of layer 2", "250000")
    assert cell(user, "Aggregate deductible of layer 2").text() == "250k"
    first, second = user.live.so_far.answer.section("layers").result
    assert (first.reinstatements, first.reinstatement_cost, second.reinstatements) == (1, 1, None)
    for premium in (first.premium.value, first.premium.value + second.premium.value):
        assert f"{float(f'{premium:.4g}'):,.0f}" in words(user)
    assert f"{first.premium.value / 1e6:.1%}" in words(user)
    user.click("Copy the table Layers")
    copied = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert [row[0] for row in copied] == ["Layer", "1m xs 1m", "3m xs 2m", "Total"]
    assert float(copied[2][1]) == 250e3

    before = user.live.settings
    user.click("Remove layer 1")
    assert cell(user, "Aggregate deductible of layer 1").text() == "250k"
    user.menu("Undo")
    assert user.live.settings == before
    assert cell(user, "Reinstatement cost of layer 1").text() == "100%"
    assert cell(user, "Aggregate deductible of layer 1").text() == ""
    user.menu("Undo")
    assert user.live.settings.aggregate_deductible == ()
    assert user.live.settings.reinstatement_cost == (1, 0)


def test_typing_outlasts_an_answer_and_refused_text_stays_with_its_row(pricing):
    user = pricing
    user.type("Limit of layer 2", "lots")
    assert any(text.startswith("Limit of layer 2: “lots”") for text in words(user))
    assert user.live.settings.layers == TOWER[:2]
    user.type("Attachment of layer 1", "1.5", enter=False)
    user.live.choose("per_year", 60.0)
    user.settle()
    assert cell(user, "Attachment of layer 1").text() == "1.5"
    QLocale.setDefault(QLocale("de_DE"))
    try:
        user.type("Attachment of layer 1", "1,5m")
        assert cell(user, "Attachment of layer 1").text() == "1,5m"
    finally:
        QLocale.setDefault(QLocale.system())
    assert user.live.settings.layers[0] == Cover(1e6, 1.5e6)
    user.click("Remove layer 1")
    assert cell(user, "Limit of layer 1").text() == "lots"
    assert any(text.startswith("Limit of layer 1: “lots”") for text in words(user))


def test_the_keyboard_adds_and_removes_layers(pricing):
    def press(*keys):
        for key in keys:
            QTest.keyClick(user.window.focusWidget(), getattr(Qt.Key, f"Key_{key}"))
        user.settle()
        return user.window.focusWidget().accessibleName()

    user = pricing
    assert press("Tab") == "Add the next layer"
    assert press("Return") == "Limit of layer 3"
    assert user.live.settings.layers[2] == Cover(5e6, 5e6)
    assert press("Up", "Tab") == "Attachment of layer 2"
    assert press(*["Tab"] * 5) == "Remove layer 2"
    assert press("Return") == "Remove layer 2"
    assert user.live.settings.layers == (TOWER[0], Cover(5e6, 5e6))
    assert press("Tab") == "New layer"
    assert press("Backtab", "Return", "Return") == "New layer"
    assert user.live.settings.layers == ()


def test_past_years_are_shown_scaled_and_as_they_were(pricing, tmp_path):
    user = pricing
    years = [each.year for each in user.live.so_far.answer.section("layers").result[0].by_year]
    exposure = tmp_path / "premium.csv"
    rows = (f"{year},{100 + 20 * at}" for at, year in enumerate(years))
    exposure.write_text("\n".join(["Year,Premium", *rows]))
    user.tab("Answer")
    user.click("Choose a file for Exposure")
    user.name_file(exposure)
    panel = user.tab("Past years")
    assert panel.views.chosen == "Scaled" and panel.plot.view.picture is not None
    assert user.table("Past years")[-1][0] == "The model's mean"
    panel.views.setCurrentIndex(0)
    assert [row[0] for row in user.table("Past years")] == list(map(str, years))
