"""The task sets the question, and the first panel answers it."""

import re
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication, QComboBox, QLabel, QWidget

import tailcore
import textbook
from example_series import SERIES
from tailcore._method import PURPOSES
from tailgui.settings import Settings, declared
from tailgui.tasks import TASKS, tasks_with

CLAIMS = SERIES["danish_fire"]
AMOUNT = "How often beyond an amount?"
VERSION_1 = Path(__file__).parents[1] / "project" / "data" / "version-1.tailgui"


def number(text):
    return float(text.split()[0].replace(",", "").removesuffix("%"))


def paste(user, header, rows):
    QApplication.clipboard().setText("\n".join([header, *map(str, rows)]))
    user.menu("Paste")


def words_on_screen(user):
    return [each.text() for each in user.window.findChildren(QLabel) if each.isVisible()]


def test_a_threshold_a_unit_and_a_chance_in_years(danish):
    danish.choose("Method", "Hill")
    danish.type("Threshold", "0.01k")
    danish.type("Unit", "million DKK")
    danish.type(AMOUNT, "250")
    fit, k = danish.live.so_far.values_fit, np.count_nonzero(CLAIMS > 10)
    assert (fit.k, fit.gamma.value) == (k, pytest.approx(textbook.hill(CLAIMS, k), rel=0.01))
    chance = k / CLAIMS.size * (250 / fit.threshold) ** (-1 / fit.gamma.value)
    said = re.fullmatch(
        r"Chance of exceeding 250 million DKK: 1 in (\S+) claims, or once in (\S+) years\.",
        danish.tab("Answer").chances.text(),
    )
    years = 11 / (chance * CLAIMS.size)
    assert [number(each) for each in said.groups()] == pytest.approx([1 / chance, years], rel=0.01)
    assert danish.card.figure.text().endswith(" million DKK")
    assert "is published" in danish.card.standing.text()
    assert danish.tab("Answer").plot.view.picture.frames[0].y.label == "Loss (million DKK)"


def test_low_values_keep_their_sign(user):
    lows = 100 - np.random.default_rng(3).gamma(2, 4, 2000)
    paste(user, "x", lows)
    user.choose("Tail", "Lower")
    user.click("Analyse")
    assert user.card.lead.text().endswith("is below")
    assert lows.min() - 15 < number(user.card.figure.text()) < np.quantile(lows, 0.005)
    points = user.tab("Answer").plot.view.picture.frames[0].traces[0]
    assert points.y[-1] == pytest.approx(lows.min())
    user.type("Threshold", "85")
    assert user.live.so_far.values_fit.k == np.count_nonzero(lows < 85)


@pytest.mark.parametrize("task", [each for each in TASKS if each])
def test_every_setting_has_a_field_in_its_task(user, task):
    paste(user, "x", CLAIMS[:200])
    user.click(TASKS[task].label)
    user.click("Analyse")
    workspace, seen = user.window.workspace, set()
    user.click("More settings")
    for name in workspace.tab_names[: workspace.tab_names.index("Tail index") + 1]:
        workspace.show_tab(name)
        if name == "Layers":
            # The annual terms have their fields in each layer's row.
            user.type("New layer", "2 xs 1")
        names = (w.accessibleName() for w in workspace.findChildren(QWidget) if w.isVisible())
        seen |= {each.removesuffix(" of layer 1") for each in names}
    # The questions have longer names, and the seed shows only where it is used.
    special = {"quantiles", "return_periods", "levels", "seed", "backtest_quantiles"}
    for each in (one for name, one in declared(Settings).items() if name not in special):
        owners = tasks_with(each.name)
        assert (each.label in seen) == (not owners or TASKS[task] in owners), each.name


def test_methods_are_grouped_and_advised_in_plain_words(danish):
    box = danish.find(QComboBox, "Method")
    items = [box.model().item(at) for at in range(box.count())]
    assert [each.text() for each in items if not each.isEnabled()] == list(PURPOSES.values())
    methods = tailcore.methods(every=True).values()
    assert {each.text() for each in items if each.isEnabled()} == {m.label for m in methods}
    for method in methods:
        danish.live.edit("method", method=method.name)
        assert danish.window.workspace.panels["Answer"].method.advice.text()
        assert not [text for text in words_on_screen(danish) if re.search(r"--\w|\w_\w", text)]


def test_a_bootstrap_shows_its_seed(danish):
    danish.live.edit("k", method="hill", k="bootstrap", seed=7, options={"resamples": 50})
    danish.settle()
    assert "The seed is 7." in danish.card.basis.text()


def test_a_version_1_project_offers_the_new_answer(user, tmp_path):
    user.open(VERSION_1)
    user.live.edit("method", method="power_law", k=None, options={}, earlier_auto=True)
    user.settle()
    assert "earlier automatic method" in user.card.warnings[0].text()
    user.click("Use the new automatic answer")
    assert user.live.so_far.values_fit.method == "auto"
    assert user.card.tail_kind.text() == user.live.so_far.values_fit._fitted.tail_kind != ""
    assert not any("earlier" in each.text() for each in user.card.warnings)


def test_rows_are_chosen_and_groups_compared(user, tmp_path):
    lines = np.resize(["Fire", "Theft"], 600)
    paste(user, "Line\tPaid", (f"{a}\t{b}" for a, b in zip(lines, CLAIMS, strict=False)))
    user.click("Choose rows")
    user.type("Only rows where", "Line=Theft")
    user.click("Analyse")
    assert user.live.so_far.data.series.values.tolist() == CLAIMS[1:600:2].tolist()
    user.choose("Method", "Hill")
    user.set_k(50)
    user.tab("Data")
    user.type("Only rows where", "")
    user.choose("One fit for each", "Line")
    shown = {row[0]: number(row[6]) for row in user.table("Comparison")}
    hills = {"Fire": textbook.hill(CLAIMS[:600:2], 50), "Theft": textbook.hill(CLAIMS[1:600:2], 50)}
    assert shown == pytest.approx(hills, rel=1e-3)
    user.choose("Group", "Line = Theft")
    assert user.live.so_far.values_fit.gamma.value == pytest.approx(hills["Theft"])
