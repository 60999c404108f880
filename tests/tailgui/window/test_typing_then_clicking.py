"""A click counts though it also ends the typing in a field."""

from pathlib import Path

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QLineEdit

from window_driver import LEFT, PLAIN

FILE = Path(__file__).parents[3] / "docs" / "liability.csv"


@pytest.fixture
def user(user):
    """Without a window manager, nothing gives the focus back after a dialog."""
    user.open(FILE)
    user.window.activateWindow()
    user.wait_until(user.window.isActiveWindow, 5)
    return user


def press_and_release(user, name, *, slowly=False):
    """At one place on the screen, whatever lies there. A slow hand lets all work finish between."""
    control, screen = user.find(QAbstractButton, name), user.window.windowHandle()
    at = control.mapTo(user.window, QPoint(12, control.height() // 2))
    QTest.mousePress(screen, LEFT, PLAIN, at)
    if slowly:
        user.settle()
    QTest.mouseRelease(screen, LEFT, PLAIN, at)
    user.settle()


def test_analyse_takes_the_unit_that_is_being_typed(user):
    user.type("Unit", "EUR", enter=False)
    press_and_release(user, "Analyse")
    assert not user.window.import_page.isVisible()
    assert user.live.settings.unit == "EUR"


def test_analyse_waits_for_the_verdict_on_what_was_typed(user):
    page = user.window.import_page
    user.click("Choose rows")
    user.type("Only rows where", "Status=Lost", enter=False)
    press_and_release(user, "Analyse")
    assert page.isVisible() and "Lost" in page.problem.text()
    # The click that was refused is not kept for later.
    user.type("Only rows where", "Status=Open")
    assert page.isVisible()
    user.type("Only rows where", "Status=Lost")
    user.type("Only rows where", "Status=Closed", enter=False)
    press_and_release(user, "Analyse")
    assert user.live.settings.where == ("Status=Closed",)


def test_a_button_stays_under_the_pointer_until_it_is_released(user):
    # Each entry ends a warning above the button, which would move it or build it anew.
    user.click("More about this kind of data")
    user.type("Open claims", "Status=Open", enter=False)
    press_and_release(user, "Use the limit", slowly=True)
    settings = user.window.import_page.settings
    assert (settings.censored, settings.limit) == ("Status=Open", "Limit")

    user.type("Policy limit", "")
    user.type("Open claims", "")
    user.click("Analyse")
    user.type("Open claims", "Status=Open", enter=False)
    press_and_release(user, "Use the limit", slowly=True)
    assert (user.live.settings.censored, user.live.settings.limit) == ("Status=Open", "Limit")


def test_inflation_needs_no_click(user):
    user.type("Inflation a year", "4%")
    user.click("Analyse")
    field = user.find(QLineEdit, "Inflation a year")
    assert field.text() == "4%"
    assert field.visibleRegion().boundingRect() == field.rect()
