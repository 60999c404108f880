"""From a claims file to a priced programme, by point and click."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QScrollArea, QSlider

import tailcore
import tailgui

FILE = Path(__file__).parents[3] / "docs" / "liability.csv"


def numbers(cells):
    return [float(x.replace(",", "")) for x in re.findall(r"\d[\d,.]*", " ".join(cells))]


def test_the_programme_is_priced_and_follows_the_threshold(user):
    user.open(FILE)
    for name in ("Treat as censored", "Use the limit", "Analyse"):
        user.click(name)
    user.type("Inflation a year", "4%")
    panel = user.tab("Layers")
    assert "Type a layer" in panel.words.text()
    user.type("New layer", "2m xs 1m; unlimited xs 3m")
    claims = tailgui.read_sample(FILE, censored="Status=Open", limit="Limit", inflation="4%")
    layer = tailcore.fit(claims).layer(2e6, 1e6)
    panel.views.setCurrentIndex(1)
    first, second, total = user.table("Layers")
    assert (first[0], second[0], total[0]) == ("2m xs 1m", "unlimited xs 3m", "Total")
    expected = [layer.loss.value, layer.loss.low, layer.loss.high, layer.burning_cost]
    assert numbers(first[1:3]) == pytest.approx(expected, rel=1e-3)
    assert panel.plot.view.picture is not None

    panel.views.setCurrentIndex(0)
    user.type("Reinstatements of layer 1", "1")
    panel.views.setCurrentIndex(2)
    assert panel.views.chosen == "After annual terms"
    user.type("Claims next year", "60")
    slider = user.find(QSlider, "Threshold of the fit")
    slider.setSliderDown(True)
    slider.setValue(60)
    user.settle()
    fit = user.live.so_far.values_fit
    assert user.live.drag and fit.k > 100
    dragged = tailcore.fit(claims, fit.method, k=fit.k).layer(2e6, 1e6, 60, reinstatements=1)
    shown = numbers(user.table("Layers")[0][1:2])[:1]
    assert shown == pytest.approx([dragged.recovery.value], rel=1e-3)
    slider.setSliderDown(False)
    user.settle()
    assert not user.live.drag


def test_the_card_says_which_rate_and_whose_money_the_headline_has(user):
    user.open(FILE)
    # The last two years have 76 and 84 claims, and the dates span a little under 14 years.
    for name in ("Analyse", "Use 80.1 a year"):
        user.click(name)
    user.type("Inflation a year", "4%")
    user.type("In the money of", "2026")
    assert user.card.of_task.text() == "In the money of 2026. At 80.1 claims a year, as you set."


def test_the_keyboard_finds_each_remedy_in_its_place_and_the_focus_stays_in_sight(user):
    def press(key):
        QTest.keyClick(user.window.focusWidget(), key)
        user.settle()
        return user.window.focusWidget().accessibleName()

    user.open(FILE)
    user.window.activateWindow()
    user.wait_until(user.window.isActiveWindow, 10)
    user.find(QLineEdit, "Unit").setFocus()
    assert press(Qt.Key.Key_Tab) == "Treat as censored"
    assert press(Qt.Key.Key_Return) == "Unit"
    user.click("Analyse")
    user.find(QScrollArea, "The answer").setFocus()
    assert press(Qt.Key.Key_Tab) == "Use the limit"
    assert press(Qt.Key.Key_Return) == "The answer"
    for name in ("Recorded from", "How large is the 1 in N years?"):
        (field := user.find(QLineEdit, name)).setFocus()
        assert not field.visibleRegion().isEmpty()
