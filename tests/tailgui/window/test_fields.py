"""What is typed is read as it was meant, or asked about, and is never lost."""

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QPlainTextEdit,
    QSpinBox,
    QToolButton,
)

from tailgui.choices.parsing import (
    AmbiguousError,
    decimal_mark,
    read_number,
    read_numbers,
    read_probabilities,
)
from tailgui.project import load_project
from tailgui.session.field_text import read_field, shown_in_field
from tailgui.settings import Settings, declared

YEARS, AMOUNT = "How large is the 1 in N years?", "How often beyond an amount?"


@pytest.mark.parametrize(
    ("mark", "text", "numbers"),
    [
        (".", "5m 250 k 3%", (5e6, 250e3, 0.03)),
        (".", "250,000 1.500", (250e3, 1.5)),
        (".", "2,5m", (2.5e6,)),
        (",", "2,5; 1.250.000,5 0.995", (2.5, 1_250_000.5, 0.995)),
        (",", "1,234 250.000 1.5", (1.234, 250e3, 1.5)),
        (",", "10, 100", (10, 100)),
    ],
)
def test_numbers_follow_the_decimal_mark(mark, text, numbers):
    with decimal_mark(mark):
        assert read_numbers(text) == numbers


@pytest.mark.parametrize(
    ("mark", "text", "meanings"),
    [
        (".", "10,100", [(10, 100), (10_100,)]),
        (".", "10,100,200", [(10, 100, 200), (10_100_200,)]),
        (".", "2,5", [(2, 5), (2.5,)]),
        (",", "10,100", [(10, 100), (10.1,)]),
        (",", "1.500", [(1500,), (1.5,)]),
        (",", "2.250m", [(2.25e9,), (2.25e6,)]),
    ],
)
def test_text_with_two_meanings_offers_both(mark, text, meanings):
    with decimal_mark(mark):
        with pytest.raises(AmbiguousError) as raised:
            read_numbers(text)
        assert [read_numbers(each) for each in raised.value.readings] == meanings


def test_two_percentages_may_be_one():
    with pytest.raises(AmbiguousError):
        read_probabilities("95,99")
    assert read_probabilities("95%,99%") == (0.95, 0.99)
    assert read_number("1,500") == 1500


@pytest.mark.parametrize("mark", ".,")
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("quantiles", (0.99, 0.99925)),
        ("return_periods", (2.33, 10.0, 1.125)),
        ("per_year", 365.242),
        ("where", ("Line=Fire, theft", "Paid>1.5")),
        ("confidence", 0.9),
    ],
)
def test_what_a_generated_field_shows_reads_back(mark, name, value):
    setting = declared(Settings)[name]
    with decimal_mark(mark):
        assert read_field(setting, shown_in_field(setting, value)) == value


def test_amounts_that_stay_text_follow_the_decimal_mark_too():
    known = declared(Settings)
    with decimal_mark(","):
        assert read_field(known["limit"], "1,500") == "1.5"
        typed = "Paid>=2.000,5; Code=1,500; Date<01.02.2015"
        assert read_field(known["where"], typed) == (
            "Paid>=2000.5",
            "Code=1,500",
            "Date<01.02.2015",
        )


def test_ambiguous_text_is_asked_about_before_it_is_used(danish):
    danish.type(YEARS, "10,100")
    danish.type(AMOUNT, "250")
    assert danish.live.settings.return_periods is None
    assert danish.find(QLineEdit, YEARS).text() == "10,100"
    danish.click("Save report")
    assert "“10,100”" in danish.answer("Ok")
    danish.click("10 and 100")
    assert danish.live.settings.return_periods == (10, 100)
    danish.type(YEARS, "many")
    QTest.keyClick(danish.find(QLineEdit, YEARS), Qt.Key.Key_Escape)
    assert danish.find(QLineEdit, YEARS).text() == "10, 100"


def test_fields_under_a_decimal_comma(launch, request):
    before = QLocale()
    request.addfinalizer(lambda: QLocale.setDefault(before))
    QLocale.setDefault(QLocale("de_DE"))
    user = launch()
    user.click("Danish fire claims")
    assert user.find(QLineEdit, "How large at a probability?").text() == "99%; 99,9%"
    user.type("Threshold", "10,125")
    user.type(AMOUNT, "1.000 2,5")
    assert (user.live.settings.threshold, user.live.settings.levels) == (10.125, (1000, 2.5))
    user.menu("Copy as a command")
    assert "--threshold 10.125" in QApplication.clipboard().text()


def test_typing_counts_without_enter(danish, tmp_path):
    danish.type(AMOUNT, "250", enter=False)
    danish.tab("Tail index")
    danish.type("k", "12", QSpinBox, enter=False)
    danish.live.edit("bands", bands=False)  # an answer that arrives meanwhile
    danish.settle()
    QTest.keyClicks(danish.find(QSpinBox, "k"), "3")
    danish.menu("Report")
    danish.type("Comment", "<b>Gross</b>", QPlainTextEdit, enter=False)
    danish.type("Author", "Claims team", enter=False)
    danish.menu("Save project")
    danish.name_file(tmp_path / "work.tailgui")
    kept = load_project(tmp_path / "work.tailgui").settings
    assert (kept.levels, kept.k) == ((250,), 123)
    assert (kept.author, kept.comment) == ("Claims team", "<b>Gross</b>")


def test_enter_presses_the_button_that_has_the_focus(user, claims_file):
    def enter_on(kind, name):
        user.find(kind, name).setFocus()
        QTest.keyClick(user.window.focusWidget(), Qt.Key.Key_Return)
        user.settle()

    enter_on(QAbstractButton, "Open a file")
    user.name_file(claims_file)
    enter_on(QAbstractButton, "Cancel")
    assert user.window.start_page.isVisible()
    user.open(claims_file)
    user.type("Unit", "DKK")
    assert user.window.import_page.isVisible()
    enter_on(QLineEdit, "Unit")
    assert user.card.figure.text().endswith(" DKK")


def test_the_file_dialog_s_arrows_show_in_the_dark(launch):
    user = launch(theme="dark")
    user.menu("Open…")
    for name in ("backButton", "forwardButton", "toParentButton"):
        image = user.dialog(QFileDialog).findChild(QToolButton, name).icon().pixmap(16).toImage()
        assert image.pixelColor(image.rect().center()).lightness() > 200


def test_from_a_file_to_a_report_by_keyboard_alone(user, claims_file, tmp_path):
    def press(keys):
        QTest.keySequence(user.window.focusWidget() or user.window, QKeySequence(keys))
        user.settle()

    def tab_to(name):
        for _ in range(60):
            QTest.keyClick(user.window.focusWidget(), Qt.Key.Key_Tab)
            if user.window.focusWidget().accessibleName() == name:
                return
        pytest.fail(f"Tab never reaches {name}")

    def name_file(path):
        user.name_file(path)
        user.window.activateWindow()
        user.wait_until(user.window.isActiveWindow)

    press("Ctrl+O")
    name_file(claims_file)
    tab_to("Claims")
    press("Right")
    tab_to("Analyse")
    press("Return")
    assert user.live.settings.task == "floods"
    tab_to(AMOUNT)
    QTest.keyClicks(user.window.focusWidget(), "0.3k")
    press("Alt+2")
    assert user.window.workspace.panels["Value at Risk"].isVisible()
    press("Ctrl+2")
    assert user.window.workspace.panels["Frequency"].isVisible()
    press("Ctrl+R")
    name_file(tmp_path / "report.html")
    assert "Chance of exceeding 300" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_column_is_picked_from_a_field_s_list(user):
    rows = (f"{1.5 + at}\t{200 + at % 7}" for at in range(99))
    QApplication.clipboard().setText("\n".join(["Paid\tCover", *rows]))
    user.menu("Paste")
    user.click("Analyse")
    box = user.find(QComboBox, "Policy limit")
    box.showPopup()
    for key in (Qt.Key.Key_End, Qt.Key.Key_Return):
        QTest.keyClick(box.view(), key)
    user.settle()
    assert user.live.settings.limit == "Cover"
    user.type("Policy limit", "0.05k")
    assert user.live.so_far.data.series.censored.sum() == 50
