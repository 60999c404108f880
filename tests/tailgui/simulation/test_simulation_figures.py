"""The lab's plots show the study's numbers, and the maps the published ones."""

import io

import numpy as np
import pytest
from matplotlib.figure import Figure

from tailcore import InputError
from tailcore.simulation import simulate
from tailgui.figures import DARK
from tailgui.figures import simulation as plots


def rendered(draw, *arguments, **options):
    figure = Figure(figsize=(8, 6), dpi=40)
    draw(figure, *arguments, **options)
    figure.savefig(io.BytesIO())
    return figure


def key(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_each_panel_draws_its_measure_with_the_best_levels_in_view():
    methods = ["hill", "corrected_hill:tau=0", "auto"]
    study = simulate("gp:0.5", 100, 30, methods=methods, k=["all", "median"], quantiles=0.999)
    figure = rendered(plots.draw_study, study, DARK)
    assert key(figure) == [
        "Hill",
        "Corrected Hill (tau = 0)",
        "Automatic",
        "At the optimal k",
        "Median rule",
    ]
    panels = [
        (c, name) for c in study.curves[:2] for name in ("mean", "rmse", "coverage", "length")
    ]
    for axes, (hill, measure) in zip(figure.axes, panels, strict=True):
        np.testing.assert_array_equal(axes.lines[0].get_ydata(), getattr(hill, measure))
        low, high = axes.get_ylim()
        marks = [line.get_ydata()[0] for line in axes.lines if len(line.get_ydata()) == 1]
        assert len(marks) == 5
        assert all(low <= mark <= high for mark in marks)


@pytest.mark.parametrize(
    ("design", "panels"),
    [
        ({"methods": "auto"}, 4),
        ({"k": 7, "confidence": None}, 2),
        ({"methods": ["hill", "invariant_hill:outer_k=900"]}, 4),
        ({"k": 2, "quantiles": 0.6}, 8),
    ],
)
def test_sparse_studies(design, panels):
    study = simulate("student:2", 60, 1, **design)
    assert len(rendered(plots.draw_study, study).axes) == panels


def test_a_target_that_was_not_simulated():
    with pytest.raises(InputError, match="no such target"):
        plots.draw_study(Figure(), simulate("gp:1", 20, 2), probabilities=[0.99])


def test_efficiencies_run_over_n():
    studies = [simulate(text, n, 20) for text in ("gp:1", "ev:1", "pareto:1") for n in (90, 30)]
    figure = rendered(plots.draw_efficiencies, studies)
    assert len(figure.axes) == 3
    n, reff = figure.axes[1].lines[1].get_data()
    assert (list(n), list(reff)) == ([30, 90], [studies[at].curves[1].reff for at in (3, 2)])


def cell(figure, gamma, rho):
    return figure.axes[0].collections[0].get_array()[round(-20 * rho) - 1, round(20 * gamma) - 1]


def test_maps_have_the_entries_of_gomes_and_henriques_rodrigues():
    assert cell(rendered(plots.draw_areff), 1.0, -0.1) == pytest.approx(7.8, abs=0.05)
    figure = rendered(plots.draw_best_methods)
    points = [(0.1, -1), (0.6, -1), (1.5, -1), (1, -1), (2, -0.5)]
    assert [cell(figure, *point) for point in points] == [0, 1, 2, 3, 4]
    assert key(figure)[:3] == ["Hill", "Moment", "Mixed moment"]


def test_the_jackknife_gains_most_where_its_weight_cancels_the_bias():
    for axes in rendered(plots.draw_jackknife_gains).axes[:2]:
        mesh = axes.collections[0]
        corners = mesh.get_coordinates()
        row = np.searchsorted(corners[:, 0, 1], -0.5) - 1
        # 1 / (1 - 2^2ρ) is 2 at ρ = -1/2.
        assert corners[row, np.argmax(mesh.get_array()[row]), 0] == pytest.approx(2, abs=0.03)
