"""A task's report is short, and all of it describes the headline's fit."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from pypdf import PdfReader
from python_calamine import CalamineWorkbook
from scipy import stats

from tailgui.answer import analyse
from tailgui.figures import plot_named
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.tables import read_table, read_text
from tailgui.text.folding import folded
from tailgui.text.listing import Listing

RIVER = Path(__file__).parents[1] / "data" / "snowmelt_15_years.csv"
LAYERS = [f"--layer={each}" for each in ("5xs10", "5xs15", "10xs20", "20xs30", "50xs50", "99xs100")]
JOBS = {
    "claims": ["--example=danish_fire", *LAYERS, "--inflation=5%", "--reinstatements=2"],
    "floods": [RIVER],
    "markets": ["--example=eur_usd", "--tail=lower", "--horizon=10", "--position=2m"],
}
RESEARCH = "Second-order parameters"


def pages(file):
    return [" ".join(page.extract_text().split()) for page in PdfReader(file).pages]


@pytest.mark.parametrize("task", JOBS)
def test_it_has_five_pages_at_most_and_its_second_opinions_on_the_first(tailgui, tmp_path, task):
    assert tailgui("fit", *JOBS[task], "--task", task, "--report", tmp_path / "r.pdf")[0] == 0
    found = pages(tmp_path / "r.pdf")
    assert len(found) <= 5 and "Generalized Pareto:" in found[0]
    text = " ".join(found)
    assert "Observed against fitted" in text and RESEARCH not in text and "jackknife" not in text


@pytest.mark.parametrize("flags", [["--task=claims", "--full-report"], []])
def test_the_research_pages_come_on_request_or_without_a_task(tailgui, tmp_path, flags):
    tailgui("fit", "--example=danish_fire", *flags, "--report", tmp_path / "r.xlsx")
    assert "Methods compared" in CalamineWorkbook.from_path(tmp_path / "r.xlsx").sheet_names


def test_a_floods_report_lists_its_maxima_and_its_settings_describe_them(tailgui, tmp_path):
    tailgui(
        "fit", RIVER, "--task=floods", "--events=annual-maxima", "--report", tmp_path / "r.xlsx"
    )
    book = CalamineWorkbook.from_path(tmp_path / "r.xlsx")
    rows = [row for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python()]
    pairs = [tuple(row[:2]) for row in rows]
    flows = pd.read_csv(RIVER, index_col=0, parse_dates=True).iloc[:, 0]["2005":]
    for date in flows.groupby(flows.index.year).idxmax():
        assert (f"{date:%Y-%m-%d}", flows[date]) in pairs
    assert ("Fitted to", "15 annual maxima") in pairs
    assert not {"Observations a year", "Threshold"} & {name for name, *_ in pairs}


def test_a_long_table_is_folded_down_its_columns_and_says_what_it_leaves_out():
    short = folded(Listing(["n"], [[n] for n in range(5)], across=2))
    assert (short.header, short.rows, short.note) == (["n", "n"], [[0, 3], [1, 4], [2, None]], "")
    assert "first 40 of 50" in folded(Listing(["n"], [[n] for n in range(50)], across=2)).note


def drawn(name, table, settings):
    figure, answer = Figure(), analyse(prepare(table, settings), settings)
    plot_named(name).draw(figure, answer)
    figure.draw_without_rendering()
    return figure.axes[0], answer


def test_the_annual_chances_of_peaks_stand_at_langbeins_periods():
    axes, _ = drawn("flood_frequency", read_table(RIVER), Settings(task="floods"))
    (top,) = axes.child_axes
    places = {each.get_text(): each.get_position()[0] for each in top.get_xticklabels()}
    assert places["10%"] == pytest.approx(9.491, abs=1e-3)


def test_the_quantile_plot_sets_each_value_against_the_fits_quantile():
    values = np.random.default_rng(0).pareto(3, 400) + 1
    table = read_text("\n".join(["x", *map(repr, values.tolist())]))
    axes, answer = drawn("quantiles", table, Settings(method="hill", k=40))
    x, y = axes.lines[0].get_data()
    top, gamma = np.sort(values)[::-1], answer.fit.gamma.value
    assert (x[-1], y[-1]) == pytest.approx((top[40] * (0.1 * 401) ** gamma, top[0]))
    highest = top[40] * (0.1 / stats.beta.ppf(0.025, 1, 400)) ** gamma
    assert axes.collections[-1].get_paths()[0].vertices[:, 1].max() == pytest.approx(highest)


def test_the_quantile_plot_leaves_out_censored_values():
    values = np.minimum(np.random.default_rng(0).pareto(2, 400) + 1, 8)
    table = read_text("\n".join(["x", *map(repr, values.tolist())]))
    axes, _ = drawn("quantiles", table, Settings(limit="8"))
    assert axes.lines[0].get_ydata().max() == values[values < 8].max()
