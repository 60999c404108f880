"""Whole journeys through the window, checked against plain formulas and the command line."""

import json
import shlex
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox

import tailcore
import textbook
from example_series import SERIES
from floods_data import CREEK
from tailgui.cli import main
from tailgui.tables import EXAMPLES
from tailgui.text.styles import for_terminal, for_window
from window_driver import LEFT, PLAIN

CLAIMS = SERIES["danish_fire"]


def four_digits(value):
    return pytest.approx(value, rel=6e-4)


def as_on_the_card(estimate, factor=1):
    """Four digits, or two where the interval is 1.5 times the figure, or spans a decade."""
    figures = estimate["value"], estimate["low"], estimate["high"] or np.inf
    value, low, high = (factor * each for each in figures)
    digits = 2 if high - low >= 1.5 * abs(value) or 0 <= low < high / 10 else 4
    return [float(f"{each:.{digits}g}") for each in (value, low, high)]


def read(text):
    return float(text.replace(",", "").partition(" ")[0].removesuffix("%"))


def gamma(user):
    return read(user.card.indices["γ"][0].text())


def limits(text):
    return [read(word) for word in text.rpartition("interval ")[2].split(" to ")]


def weissman(x, k, p):
    return np.sort(x)[::-1][k] * (k / (x.size * p)) ** textbook.hill(x, k)


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_shows_what_the_command_prints(user, name, capsys):
    user.click(EXAMPLES[name].title)
    user.menu("Copy as a command")
    main([*shlex.split(QApplication.clipboard().text())[1:], "--json"])
    printed = json.loads(capsys.readouterr().out)
    card = user.card
    if name == "danish_fire":
        lead, factor = "The 1-in-200-year claim is", 1
        rare = next(each for each in printed["return_levels"] if each["years"] == 200)
    elif name == "black_earth_creek":
        lead, factor = "The 100-year level is", 1
        rare = next(each for each in printed["return_levels"] if each["years"] == 100)
        # The flows cluster, so the card describes the fit to their peaks.
        peaks = tailcore.fit(tailcore.peaks(CREEK))
        printed |= {key: getattr(peaks, key).to_dict() for key in ("gamma", "alpha")}
    else:
        change = "loss" if EXAMPLES[name].tail == "lower" else "gain"
        lead, factor, rare = f"The 99% daily {change} is", 100, printed["quantiles"][0]
    assert card.lead.text() == lead
    shown = [read(card.figure.text()), *limits(card.figure_interval.text())]
    assert shown == as_on_the_card(rare, factor)
    for symbol, key in (("γ", "gamma"), ("α", "alpha")):
        value, interval = (label.text() for label in card.indices[symbol])
        if printed[key]["value"] is None:
            assert symbol == "α" and not card.indices[symbol][0].isVisible()
            continue
        assert [read(value), *limits(interval)] == as_on_the_card(printed[key])
    shown = [each.text() for each in card.warnings if each.isVisible()]
    # The same warnings name a setting by its label here, and by its flag there.
    warnings = user.live.so_far.answer.warnings
    assert shown == [for_window(warning) for warning in warnings]
    # That a river's levels count its peaks is a note on screen, and keeps its code in JSON.
    doubts = printed["warnings"] if name != "black_earth_creek" else printed["warnings"][1:]
    assert doubts == [for_terminal(warning) for warning in warnings]
    assert "not peer reviewed" in card.reviewed.text() and not card.standing.isVisible()


def test_import_adjust_save_reopen_and_report(launch, claims_file, tmp_path):
    user = launch()
    user.open(claims_file)
    detected = [user.find(QComboBox, n).currentText() for n in ("Separator", "Decimal mark")]
    assert detected == ["Semicolon (detected)", "Comma (detected)"]
    assert user.find(QComboBox, "Header row").currentText() == "Row 3 (detected)"
    assert "2171" in [row[-1] for row in user.table("Rows left out")]
    user.click("Analyse")
    user.choose("Method", "Hill")
    user.set_k(100)
    assert gamma(user) == four_digits(textbook.hill(CLAIMS, 100))
    user.choose("Column", "Rod")
    assert gamma(user) == four_digits(textbook.hill(CLAIMS, 100) / 2)
    user.menu("Undo column")
    user.tab("Answer")
    user.click("More settings")
    user.type("How large at a probability?", "99,5")
    user.type("Observations a year", "200")
    user.type("How large is the 1 in N years?", "1 in 50")
    user.type("How often beyond an amount?", "1,000")
    table = user.table("Levels")
    shown, hill = {row[0]: read(row[1]) for row in table}, textbook.hill(CLAIMS, 100)
    assert shown == four_digits(
        {
            "Chance of exceeding 1,000": (weissman(CLAIMS, 100, 1) / 1000) ** (1 / hill),
            "Value at Risk 99.5%": weissman(CLAIMS, 100, 0.005),
            "Expected shortfall 99.5%": weissman(CLAIMS, 100, 0.005) / (1 - hill),
            "1-in-50-year claim": weissman(CLAIMS, 100, 1 / 10_000),
        }
    )
    assert user.window.isWindowModified()
    user.click("Save project")
    user.name_file(tmp_path / "work")
    assert not user.window.isWindowModified()
    claims_file.unlink()

    later = launch()
    later.click("work.tailgui")
    assert later.table("Levels") == table
    assert replace(later.live.settings, shown=None) == user.live.settings
    later.click("Save report")
    later.name_file(tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert all(row[1] in page for row in table)


def test_five_clicks_from_a_file_to_a_report(user, claims_file, tmp_path):
    user.click("Open a file")
    user.name_file(claims_file)
    user.click("Analyse")
    user.click("Save report")
    user.name_file(tmp_path / "skader-report")
    assert (tmp_path / "skader-report.pdf").read_bytes().startswith(b"%PDF")


def test_dragging_k_leaves_auto_and_one_click_returns(danish):
    automatic, card = gamma(danish), danish.card
    assert not card.automatic.isVisible()
    danish.drag_k(danish.tab("Tail index").paths.view, 400, 700, 900)
    expected = textbook.corrected_hill(CLAIMS, 900, *textbook.second_order(CLAIMS))
    assert gamma(danish) == four_digits(expected)
    assert danish.find(QComboBox, "Method").currentText() == "Corrected Hill"
    assert "textbook" in card.basis.text()
    danish.menu("Undo")
    assert gamma(danish) == automatic
    danish.menu("Redo")
    assert gamma(danish) == four_digits(expected)
    danish.click("Back to the automatic answer")
    assert gamma(danish) == automatic
    assert "textbook" not in card.basis.text()


def test_the_handle_stops_at_the_last_valid_k(danish):
    danish.drag_k(danish.tab("Value at Risk").paths.view, 1000, 9999)
    assert danish.live.so_far.values_fit.k == CLAIMS.size - 1
    danish.drag_k(danish.tab("Tail index").paths.view, -50)
    assert danish.live.so_far.values_fit.k == 1


def test_prices_are_pointed_out_and_become_returns(user):
    user.open(EXAMPLES["eur_gbp"].path)
    assert user.find(QAbstractButton, "Market prices").isChecked()
    user.click("Claims")
    assert "prices" in user.window.import_page.hint.text()
    user.click("Market prices")
    assert not user.window.import_page.hint.isVisible()
    user.click("Analyse")
    user.choose("Method", "Hill")
    user.set_k(24)
    assert gamma(user) == four_digits(textbook.hill(SERIES["eur_gbp_losses"], 24))


def test_an_override_changes_the_reading_and_can_be_undone(user, tmp_path):
    path = tmp_path / "plain.csv"
    path.write_text("\n".join(map(repr, CLAIMS.tolist())))
    user.window.documents.open(path, skip_plain=True)
    user.settle()
    assert user.live.so_far.values_fit.n == 2167
    user.menu("Import settings")
    user.choose("Header row", "Row 7")
    user.click("Analyse")
    assert user.live.so_far.values_fit.n == 2160
    user.menu("Undo import settings")
    assert user.live.so_far.values_fit.n == 2167


def test_the_preview_points_to_the_settings_that_it_lacks(user):
    rows = (
        f"{1 + at % 12}/{1 + 5 * at % 12}/{2000 + at // 12}\t1,{100 + 7 * at % 99}"
        for at in range(99)
    )
    QApplication.clipboard().setText("\n".join(["Date\tPaid", *rows]))
    user.menu("Paste")
    page = user.window.import_page
    assert "set the decimal mark (“Decimal mark”) to a point or a comma" in page.problem.text()
    assert page.overrides["decimal"].currentText() == "Unclear: choose one"
    user.choose("Decimal mark", "Comma")
    assert page.overrides["date_order"].currentText() == "Unclear: choose one"
    user.choose("Date order", "Day first")
    assert page.overrides["date_order"].currentText() == "Day first"
    user.click("Analyse")
    assert user.live.so_far.data.series.values.max() == 1.198


@pytest.mark.parametrize(("copies", "log"), [(1, False), (10, True)])
def test_a_large_sample_starts_on_a_logarithmic_k(user, copies, log):
    QApplication.clipboard().setText("\n".join(["x", *map(repr, copies * CLAIMS.tolist())]))
    user.menu("Paste")
    user.click("Analyse")
    assert user.tab("Tail index").paths.view.frames()[0].x.log == log


def test_a_bad_reading_is_explained_and_can_be_put_right(user, claims_file):
    user.open(claims_file)
    page = user.window.import_page
    user.choose("Separator", "None")
    assert page.problem.isVisible()
    assert not page.analyse.isEnabled()
    user.choose("Separator", "Semicolon")
    assert page.analyse.isEnabled()
    user.click("Cancel")
    assert user.window.start_page.isVisible()


def test_another_sheet_of_a_workbook(user, tmp_path):
    import xlsxwriter

    with xlsxwriter.Workbook(tmp_path / "two.xlsx") as book:
        for name, count in (("Few", 300), ("Many", 900)):
            book.add_worksheet(name).write_column(0, 0, [name, *CLAIMS[:count]])
    user.open(tmp_path / "two.xlsx")
    user.choose("Sheet", "Many")
    user.click("Analyse")
    assert (user.live.so_far.data.series.name, user.live.so_far.values_fit.n) == ("Many", 900)


def test_pasted_cells_and_a_dropped_file(user, claims_file):
    QApplication.clipboard().setText("Claim\n" + "\n".join(map(repr, CLAIMS[:500].tolist())))
    user.click("Paste from a spreadsheet")
    user.click("Analyse")
    assert user.live.so_far.values_fit.n == 500
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(str(claims_file))])
    user.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, dropped, LEFT, PLAIN))
    user.settle()
    user.click("Analyse")
    assert "Pasted data" in user.answer("Discard")
    assert user.live.so_far.values_fit.n == 2167


@pytest.mark.filterwarnings("ignore:Not every row")
def test_copied_code_gives_the_numbers_on_screen(user, claims_file, capsys):
    user.open(claims_file)
    user.click("Analyse")
    user.choose("Method", "Moment")
    user.click("More settings")
    user.type("Confidence", "90", enter=False)
    user.menu("Copy as Python")
    exec(QApplication.clipboard().text(), {})
    python = capsys.readouterr().out
    user.menu("Copy as a command")
    main(shlex.split(QApplication.clipboard().text())[1:])
    value, interval = (label.text() for label in user.card.indices["γ"])
    assert "90% interval" in user.card.figure_interval.text()
    for printed in (python, capsys.readouterr().out):
        assert f"{value} ({interval})" in printed
    user.menu("Copy as R")
    assert 'method = "moment", confidence = 0.9,' in QApplication.clipboard().text()


def test_overriding_rho_and_beta(danish):
    danish.tab("Second order")
    danish.type("ρ", "-1")
    danish.type("β", "0,5")
    danish.tab("Tail index")
    danish.set_k(500)
    assert gamma(danish) == four_digits(textbook.corrected_hill(CLAIMS, 500, -1, 0.5))


def test_compare_and_adopt_a_row(danish):
    danish.set_k(200)
    panel = danish.tab("Compare")
    danish.choose("Compare", "All methods")
    rows = {row[0]: row for row in danish.table("Comparison")}
    assert read(rows["Hill"][6]) == four_digits(textbook.hill(CLAIMS, 200))
    rate = danish.live.so_far.answer.per_year
    level = weissman(CLAIMS, 200, 1 / (200 * rate))
    assert read(rows["Hill"][1]) == four_digits(level)
    frame = panel.plot.view.picture.frames[0]
    assert frame.x.label == "1-in-200-year claim"
    assert next(t.x[0] for t in frame.traces if t.label == "Hill") == pytest.approx(level)
    panel.table.grid.selectRow(list(rows).index("Moment"))
    danish.click("Use this row")
    assert gamma(danish) == four_digits(textbook.moment(CLAIMS, 200, None, None))
    danish.choose("Compare", "All columns")
    assert [row[:4] for row in danish.table("Comparison")] == [["Loss", *rows["Moment"][1:4]]]
