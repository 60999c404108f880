"""Sheets, overviews and plots give amounts in the unit and the sign of the headline."""

import numpy as np
import pytest
from matplotlib.figure import Figure

import textbook
from example_series import SERIES
from kept_work import analysed
from tailgui.figures import plot_named
from tailgui.outputs.answer import overview
from tailgui.outputs.blocks import Heading
from tailgui.outputs.data_sheets import data_sheets
from tailgui.tables import EXAMPLES, read_table, read_text

LOSSES, K = SERIES["eur_gbp_losses"], 60


def in_percent(p):
    """Weissman's quantile of the pound's losses."""
    return 100 * np.sort(LOSSES)[-K - 1] * (K / LOSSES.size / p) ** textbook.hill(LOSSES, K)


@pytest.fixture(scope="module")
def market():
    choices = {"returns": "log", "tail": "lower", "method": "hill", "k": K, "quantiles": (0.99,)}
    table = read_table(EXAMPLES["eur_gbp"].path)
    return analysed(table, column="GBP", task="markets", volatility="ewma", **choices)


def test_a_markets_sheets_are_in_percent(market):
    (_, values), (_, curve) = data_sheets([market])
    assert values.header == ["Date", "Value (%)"]
    assert [row[1] for row in values.rows] == pytest.approx(100 * LOSSES)
    chances, levels, low, high = np.array(curve.rows).T
    assert levels == pytest.approx(in_percent(chances))
    assert ((low < levels) & (levels < high)).all()


def test_the_sheets_of_low_values_keep_their_sign_and_the_order_of_the_limits():
    prices = np.random.default_rng(4).normal(70, 5, 400)
    table = read_text("\n".join(["Price", *map(repr, prices.tolist())]))
    (_, values), (_, curve) = data_sheets([analysed(table, tail="lower", method="gpd", k=100)])
    assert [row[0] for row in values.rows] == prices.tolist()
    _, levels, low, high = np.array(curve.rows).T
    assert levels[0] == pytest.approx(np.sort(prices)[100])
    assert ((low < levels) & (levels < high)).all()


def test_the_overview_of_markets_is_in_percent(market):
    blocks = list(overview([market, market]))
    grid = blocks[blocks.index(Heading("Value at Risk 99% (%)", 2)) + 1]
    assert [row[1] for row in grid.rows] == pytest.approx([in_percent(0.01)] * 2)


def test_the_plot_of_the_volatility_is_in_percent(market):
    plot_named("volatility").draw(figure := Figure(), market)
    lines = {line.get_label(): np.asarray(line.get_ydata()) for line in figure.axes[0].lines}
    assert figure.axes[0].get_ylabel() == "Loss (%)"
    assert lines["Loss"].max() == pytest.approx(100 * LOSSES.max())
    assert lines["Long run"] == pytest.approx(in_percent(0.01))
