"""The plots draw the right points, for any data, and thin without losing extremes."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.figure import Figure

import tailcore
import textbook
from example_series import SERIES
from tailgui.answer import analyse
from tailgui.answer.curves import Curve
from tailgui.figures import DARK, LIGHT, PLOTS, draw_intervals, picture, plot_named
from tailgui.figures.drawing import traces
from tailgui.selection import prepare
from tailgui.settings import Overlay, Settings
from tailgui.tables import read_text

pytestmark = pytest.mark.filterwarnings("error")
RANDOM = np.random.default_rng(1)
CLAIMS = SERIES["danish_fire"]


def analysed(values, name="x", **choices):
    table = read_text("\n".join([name, *map(repr, np.asarray(values, float).tolist())]))
    chosen = Settings(column=name, **choices)
    return analyse(prepare(table, chosen), chosen)


def drawn(plot, analysis):
    figure = Figure((7, 4))
    plot_named(plot).draw(figure, analysis, LIGHT)
    return figure.axes[0]


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.integers(1, 30_000), st.integers(0, 99))
def test_thinning_keeps_true_points_with_the_extremes_and_the_gaps(size, seed):
    y = np.random.default_rng(seed).standard_cauchy(size)
    y[size // 2 : size // 2 + size // 999] = np.nan
    x, kept, *_ = Curve(np.arange(size, dtype=float), y).thinned(100)
    assert x.size <= 610
    np.testing.assert_array_equal(kept, y[x.astype(int)])
    assert (x[0], x[-1]) == (0, size - 1)
    assert (np.nanmin(kept), np.nanmax(kept)) == (np.nanmin(y), np.nanmax(y))
    assert np.isnan(kept).any() == np.isnan(y).any()


def test_a_long_path_is_thinned_and_a_zoom_brings_every_k_back():
    x = RANDOM.standard_exponential(40_000) ** -0.5
    axes = drawn("paths", analysed(x))
    assert len(axes.lines[0].get_xdata()) < 3000
    axes.set_xlim(20_000, 20_100)
    k, gamma = axes.lines[0].get_data()
    assert set(range(20_000, 20_101)) <= set(k)
    assert gamma[k == 20_050] == pytest.approx(textbook.hill(x, 20_050))


def test_the_axes_leave_out_the_wild_ends():
    axes = drawn("paths", analysed(SERIES["eur_gbp_losses"]))
    assert axes.lines[0].get_ydata().max() > 2
    assert 0.3 < axes.get_ylim()[1] < 0.8


def test_the_fitted_lines_are_weissman_s():
    analysis = analysed(CLAIMS, method="hill", k=100, per_year=197.0)

    def weissman(p):
        return np.sort(CLAIMS)[-101] * (100 / (2167 * p)) ** textbook.hill(CLAIMS, 100)

    years, level = drawn("return_levels", analysis).lines[1].get_data()
    assert level == pytest.approx(weissman(1 / (197 * years)))
    value, chance = drawn("fitted_tail", analysis).lines[1].get_data()
    assert value == pytest.approx(weissman(chance))
    k, quantile = drawn("quantile_paths", analysis).lines[0].get_data()
    assert quantile[k == 100] == pytest.approx(weissman(0.001))


def test_a_path_that_cannot_be_drawn_says_why():
    axes = drawn("paths", analysed(CLAIMS, overlays=(Overlay("hill", {"tau": "x"}),)))
    assert "tau must be a number" in " ".join(axes.texts[0].get_text().split())


@pytest.mark.parametrize(
    ("values", "choices"),
    [
        (CLAIMS[:12], {"log_k": True}),
        (CLAIMS[:300] * 1e-150, {"overlays": ()}),
        (CLAIMS[:300] * 1e150, {"method": "hill", "k": 1}),
        (-CLAIMS[:300], {"method": "port_ml", "k": 100}),
        (RANDOM.poisson(3, 400), {"taus": ()}),
        (RANDOM.uniform(size=300), {"method": "moment", "k": 100, "quantiles": ()}),
        (1e9 + CLAIMS[:300], {"return_periods": (1e15,), "per_year": 1.0}),
        (CLAIMS[:200], {"overlays": tuple(map(Overlay, tailcore.methods()))}),
    ],
    ids=["tiny", "small", "large", "negative", "counts", "bounded", "shifted", "crowded"],
)
def test_awkward_data_draws_without_a_warning(values, choices):
    analysis = analysed(values, r"US$ \oops in $m", **choices)
    named = {name for section in analysis.sections for name in section.plots}
    for name in sorted({*PLOTS, *named}):
        plot = plot_named(name)

        def drawing(figure, theme, plot=plot):
            plot.draw(figure, analysis, theme)

        for frame in picture.render(picture.drawn(drawing, DARK, (500, 330), 1, {})).frames:
            assert frame.x.low < frame.x.high, name
            assert frame.y.low < frame.y.high, name
            assert frame.y.start - frame.y.stop > 70, name


def test_claims_dated_only_by_year_are_not_joined_by_a_line():
    rows = [f"{1980 + at // 200},{claim}" for at, claim in enumerate(CLAIMS)]
    table, chosen = read_text("\n".join(["year,size", *rows])), Settings(column="size")
    assert drawn("series", analyse(prepare(table, chosen), chosen)).lines[0].get_ls() == "None"
    assert drawn("series", analysed(CLAIMS)).lines[0].get_ls() == "-"


def test_a_vast_band_does_not_flatten_the_paths():
    axes = drawn("quantile_paths", analysed([3, 8, 1, 22, 5, 140, 9, 12, 2, 41, 7, 4]))
    assert axes.get_ylim()[1] < 20 * np.median(axes.lines[0].get_ydata())


@pytest.mark.parametrize(("factor", "scale"), [(1.2, "linear"), (1000, "log"), (-1000, "linear")])
def test_estimates_that_span_decades_get_a_log_axis(factor, scale):
    values = [5.0 * factor**power for power in range(4)]
    estimates = [tailcore.Estimate(v, *sorted((0.5 * v, 2 * v))) for v in values]
    endless = tailcore.Estimate(5.0, 1.0, np.inf)
    draw_intervals(figure := Figure(), list("abcdef"), {"VaR": [*estimates, endless, None]})
    (axes,) = figure.axes
    assert axes.get_xscale() == scale
    assert [line.get_xdata()[0] for line in axes.lines[:4]] == pytest.approx(values)
    assert axes.get_xlim()[0] < min(values) < max(values) < axes.get_xlim()[1]


@pytest.mark.parametrize("choices", [{}, {"task": "claims", "per_year": 197.0}])
def test_the_answer_s_picture_holds_its_band_and_marks_the_headline(choices):
    axes = drawn("answer", analysed(CLAIMS, method="hill", k=100, **choices))
    band = np.concatenate([path.vertices for c in axes.collections for path in c.get_paths()])
    assert axes.get_ylim()[0] < band[:, 1].min() < band[:, 1].max() < axes.get_ylim()[1]
    at, rarity = (200, 200 * 197) if choices else (1000, 1000)
    level = np.sort(CLAIMS)[-101] * (100 * rarity / 2167) ** textbook.hill(CLAIMS, 100)
    assert axes.lines[-1].get_xydata().tolist() == [pytest.approx([at, level])]
    assert axes.lines[0].get_xydata()[-1] == pytest.approx([2168 * at / rarity, CLAIMS.max()])


def cuts(axes):
    return [each.get_text()[0] for each in axes.texts if "band runs on" in each.get_text()]


@pytest.mark.parametrize(("top", "marked"), [(4, []), (1e4, ["↑"]), (np.inf, ["↑"])])
def test_a_band_that_leaves_the_plot_is_drawn_to_the_edge_and_says_so(top, marked):
    axes, y = Figure().subplots(), np.array([1.0, 2, 3])
    curve = Curve(y, y, y - 0.5, np.array([1.5, 2.5, top]))
    traces.add_line(axes, curve, "red", band=True)
    traces.limit_to(axes, "y", y, np.r_[curve.low, curve.high])
    (outline,) = axes.collections[0].get_paths()
    assert outline.vertices[:, 0].max() == 3
    assert (outline.vertices[:, 1].max() > axes.get_ylim()[1]) == bool(marked)
    assert cuts(axes) == marked


def test_the_layers_plot_reaches_the_lower_corner_of_its_band():
    answer = analysed(CLAIMS, method="hill", k=100, task="claims", per_year=197.0)
    axes = drawn("layers", answer)
    assert axes.get_ylim()[0] < 197 * answer.fit.exceedance_probability(axes.get_xlim()[1]).low
    assert cuts(axes) == []
