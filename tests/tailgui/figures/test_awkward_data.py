"""Plots of data that does not suit the usual picture."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

from tailgui.answer import analyse
from tailgui.answer.curves import Unfitted
from tailgui.figures import draw_paths, draw_quantile_paths, draw_second_order, draw_series
from tailgui.selection import prepare
from tailgui.settings import Overlay, Settings
from tailgui.tables import read_table, read_text

DOCS = Path(__file__).parents[3] / "docs"
SIZES = (np.arange(1, 61) * 37 % 61 / 61) ** -0.3
DAYS = np.datetime64("2020-01-01") + np.arange(60)


def table_of(values, dates=None):
    rows = map(str, values) if dates is None else map("{},{}".format, dates, values)
    return read_text("\n".join(["Size" if dates is None else "Date,Size", *rows]))


def drawn(draw, table, settings, fitted=True):
    data, figure = prepare(table, settings), Figure()
    draw(figure, analyse(data, settings) if fitted else Unfitted(data, settings))
    return figure


def legend(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]


@pytest.mark.parametrize(
    ("dates", "task", "is_joined"),
    [
        (None, "claims", False),
        (DAYS, "claims", False),
        (DAYS + np.cumsum(np.arange(60) * 7 % 23), None, False),
        (range(1960, 2020), "floods", False),
        (DAYS, "floods", True),
    ],
)
def test_only_readings_are_joined_by_a_line(dates, task, is_joined):
    (axes,) = drawn(draw_series, table_of(SIZES, dates), Settings(task=task), fitted=False).axes
    assert (axes.lines[0].get_linestyle() != "None") == is_joined


@pytest.mark.parametrize("draw", [draw_paths, draw_quantile_paths])
def test_negative_values_get_the_path_of_an_estimator_that_takes_them(draw):
    figure = drawn(draw, table_of(SIZES - 10), Settings())
    assert not figure.axes[0].texts
    assert legend(figure)[0] == "Generalized Pareto (profile)"
    assert "Not for this data: Hill, Corrected Hill" in legend(figure)


def test_an_estimator_that_cannot_take_open_claims_is_only_named():
    settings = Settings(column="Paid", censored="Status=Open", method="hill", k=50)
    figure = drawn(draw_paths, read_table(DOCS / "liability.csv"), settings)
    assert not figure.axes[0].texts
    assert legend(figure)[:2] == ["Hill", "Not for this data: Corrected Hill"]


def test_an_option_that_is_refused_is_still_explained():
    settings = Settings(method="hill", k=20, overlays=(Overlay("corrected_hill", {"rho": 3}),))
    (remark,) = drawn(draw_paths, table_of(SIZES), settings).axes[0].texts
    assert "is not drawn" in remark.get_text()


@pytest.mark.parametrize("draw", [draw_paths, draw_quantile_paths])
def test_historic_floods_get_a_sentence_in_place_of_paths(draw):
    settings = Settings(method="gumbel").with_given({"historic": "1890-1929:18000"})
    figure = drawn(draw, read_table(DOCS / "big_sandy_river.csv"), settings)
    assert not figure.axes and "path over k" in figure.texts[0].get_text()


def test_negative_values_get_a_sentence_in_place_of_the_second_order():
    figure = drawn(draw_second_order, table_of(SIZES - 10), Settings(method="gpd", k=30))
    assert not figure.axes and "positive values" in figure.texts[0].get_text()
