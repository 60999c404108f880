"""Plots, tables, options, themes and names."""

from itertools import cycle

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QDialog,
    QLabel,
    QLineEdit,
    QStyleOptionViewItem,
    QTextBrowser,
    QWidget,
)

import tailcore
import textbook
from example_series import SERIES
from tailgui.qt.controls.option_form import spoken
from tailgui.qt.views.plot_view import PlotView
from window_driver import SMALL_SCREEN

CLAIMS = SERIES["danish_fire"]
NOTHING = Qt.MouseButton.NoButton


def test_zoom_hover_and_reset(danish):
    view = danish.tab("Tail index").paths.view
    whole = view.frames()[0]
    danish.mouse(view, "Press", whole.x.pixel(1900), whole.y.pixel(0.8))
    danish.mouse(view, "Move", whole.x.pixel(2000), whole.y.pixel(0.7))
    danish.mouse(view, "Release", whole.x.pixel(2000), whole.y.pixel(0.7))
    danish.settle()
    zoomed, hill = view.picture.frames[0], textbook.hill(CLAIMS, 1950)
    ends = (zoomed.x.low, zoomed.x.high, zoomed.y.low, zoomed.y.high)
    assert ends == pytest.approx((1900, 2000, 0.7, 0.8))
    danish.mouse(view, "Move", zoomed.x.pixel(1950), zoomed.y.pixel(hill), NOTHING)
    assert view.spot.text == f"Hill\nk: 1,950\nExtreme value index γ: {hill:.4f}"
    assert danish.live.settings.method == "auto"
    danish.click("Reset zoom")
    assert view.picture.frames[0].x.high == whole.x.high


def test_keys_move_k_and_undo_works_from_a_field(danish):
    danish.set_k(100)
    view = danish.tab("Tail index").paths.view
    QTest.keyClick(view, Qt.Key.Key_Right)
    danish.settle()
    assert danish.live.so_far.values_fit.k == 101
    danish.tab("Answer")
    danish.click("More settings")
    danish.type("Confidence", "99")
    field = danish.find(QLineEdit, "Confidence")
    QTest.keyClick(field, Qt.Key.Key_Z, Qt.KeyboardModifier.ControlModifier)
    danish.settle()
    assert (field.text(), danish.live.so_far.values_fit.confidence) == ("95%", 0.95)


@pytest.mark.parametrize(
    ("kind", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_a_plot_is_saved(danish, tmp_path, kind, start):
    danish.click("Save the plot The fitted tail over the data")
    danish.name_file(tmp_path / f"paths.{kind}")
    assert (tmp_path / f"paths.{kind}").read_bytes().startswith(start)


def test_every_option_and_rule_has_an_editor(danish):
    panel, live = danish.tab("Tail index"), danish.live
    danish.choose("Method", "Hill")
    danish.click("Options of the method")
    for method in tailcore.methods().values():
        for rule in method.rules:
            live.edit("method", method=method.name, k=rule)
            assert panel.rule.value == rule
            for option in (*method.options, *tailcore.rules()[rule].options):
                danish.wait_until(
                    lambda name=option.name: any(
                        each.accessibleName() == spoken(name) and each.isVisible()
                        for each in panel.options.findChildren(QWidget)
                    ),
                    seconds=20,
                )
    danish.choose("Rule for k", "By hand")
    danish.choose("Method", "Mean of order p")
    danish.set_k(300)
    danish.type("p", "0.25")
    expected = textbook.mean_of_order_p(CLAIMS, 300, None, None, p=0.25)
    assert live.so_far.values_fit.gamma.value == pytest.approx(expected)
    danish.type("p", "lots")
    assert "p must be a number" in danish.card.problem.text()


def test_overlays_are_added_tuned_and_removed(danish):
    panel = danish.tab("Tail index")

    def drawn():
        return [trace.label for trace in panel.paths.view.picture.frames[0].traces]

    actions = panel.overlays.menu.findChildren(QAction)
    next(each for each in actions if each.text() == "PORT Hill").trigger()
    danish.click("Its options")
    danish.type("q", "0.2")
    assert drawn() == ["Hill", "Corrected Hill", "PORT Hill (q = 0.2)"]
    danish.click("Remove")
    danish.click("Logarithmic k")
    assert drawn() == ["Hill", "Corrected Hill"]
    assert panel.paths.view.picture.frames[0].x.log


def test_a_table_copies_with_every_digit(danish):
    danish.click("Copy the table Levels")
    header, *rows = (line.split("\t") for line in QApplication.clipboard().text().splitlines())
    assert header[:3] == ["Measure", "Estimate", "95% low"]
    first = next(row for row in rows if row[0] == "Value at Risk 99%")
    assert float(first[1].replace(",", ".")) == tailcore.fit(CLAIMS).quantile(0.99).value


def test_awkward_names_stay_text(user, tmp_path):
    names = ["=1+1", "<b>x</b>", 'a"b', "US$ in $m"]
    rows = (";".join([repr(claim)] * 4) for claim in CLAIMS[:300].tolist())
    path = tmp_path / "R&D <i>.csv"
    path.write_text("\n".join(['=1+1;<b>x</b>;"a""b";US$ in $m', *rows]))
    user.open(path)
    user.click("Analyse")
    panel = user.tab("Data")
    for name in names:
        user.choose("Column", name)
        assert panel.plot.view.picture.frames[0].y.label == name
    user.click("Copy the table Table")
    copied = QApplication.clipboard().mimeData()
    assert copied.text().splitlines()[0] == '\'=1+1\t<b>x</b>\t"a""b"\tUS$ in $m'
    assert ">=1+1</td>" in copied.html()
    assert "&lt;b&gt;x&lt;/b&gt;" in copied.html()
    worded = [each for each in user.window.findChildren(QLabel) if each.text()]
    assert {each.textFormat() for each in worded} == {Qt.TextFormat.PlainText}


@pytest.mark.filterwarnings("error:Glyph")
def test_a_name_in_another_script_is_drawn(user):
    QApplication.clipboard().setText("\n".join(["損害額", *map(repr, CLAIMS[:300].tolist())]))
    user.menu("Paste")
    user.click("Analyse")
    assert len(user.tab("Data").plot.view.picture.frames[0].y.label) == 3


def test_every_panel_fits_is_named_and_draws_in_both_themes(danish):
    kinds = (QAbstractButton, QComboBox, QLineEdit, QAbstractSpinBox, PlotView)
    for theme, name in zip(cycle(("Dark", "Light")), danish.window.workspace.tab_names):
        danish.menu(theme)
        danish.tab(name)
        assert danish.window.size().toTuple() == SMALL_SCREEN
        for control in (each for kind in kinds for each in danish.window.findChildren(kind)):
            if control.isVisible() and not control.objectName().startswith("qt_"):
                assert control.accessibleName(), (name, control)
                assert control.accessibleDescription(), (name, control.accessibleName())
        for view in danish.window.findChildren(PlotView):
            if view.isVisible() and name not in ("Simulation", "R check"):
                around = view.parentWidget().grab().toImage().pixelColor(3, 30).getRgb()
                assert tuple(view.picture.pixels[0, 0]) == around
                assert (around[0] < 128) == (theme == "Dark")


def test_about_names_the_version_and_the_licences(user):
    user.menu("About")
    text = user.dialog(QDialog).findChild(QTextBrowser).toPlainText()
    assert all(word in text for word in (tailcore.__version__, "MIT", "LGPL", "Central Bank"))


def pasted(user, values):
    QApplication.clipboard().setText("\n".join(["x", *map(repr, values.tolist())]))
    user.menu("Paste")
    user.click("Analyse")


def test_a_panel_is_built_when_its_tab_is_first_chosen(user):
    user.click("Simulate, without data")
    workspace = user.window.workspace
    assert set(workspace.panels) == {"Research", "Simulation"}
    pasted(user, CLAIMS)
    user.set_k(100)
    user.tab("Data")
    assert set(workspace.panels) == {"Research", "Simulation", "Answer", "Tail index", "Data"}
    traces = workspace.panels["Data"].plot.view.picture.frames[0].traces
    assert traces[1].label == "The 100 above the threshold"


def test_the_summary_and_the_report_quote_the_extremes_as_the_file_has_them(user, tmp_path):
    pasted(user, np.r_[np.round(1000 * CLAIMS), 7_898_639.25, 12.345])
    user.tab("Data")
    summary = dict(user.table("Summary"))
    assert (summary["Minimum"], summary["Maximum"]) == ("12.345", "7,898,639.25")
    user.click("Save report")
    user.name_file(tmp_path / "report.html")
    assert "7,898,639.25" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_warnings_and_what_is_undefined_are_explained_in_sight(user):
    pasted(user, CLAIMS[:15])
    assert "short series" in user.tab("Diagnostics").meaning.text()
    grid = user.tab("Compare").table.grid
    assert int(user.table("Comparison")[0][4]) >= 1
    assert "The sample is small" in grid.model().index(0, 0).data(Qt.ItemDataRole.ToolTipRole)


def test_compare_fits_its_table_and_no_table_shows_part_of_a_number(danish):
    grid = danish.tab("Compare").table.grid
    assert grid.horizontalScrollBar().maximum() == 0
    danish.choose("Plotted", "Index γ")
    assert grid.isColumnHidden(1) and not grid.isColumnHidden(grid.listing.header.index("γ"))
    danish.click("More columns")

    def painted():
        option = QStyleOptionViewItem()
        option.initFrom(grid)
        grid.itemDelegate().initStyleOption(option, grid.model().index(0, 1))
        return option.text

    assert painted() == danish.table("Comparison")[0][1]
    grid.horizontalScrollBar().setValue(grid.columnViewportPosition(2) - 12)
    assert painted() == "…"
