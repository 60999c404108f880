"""The band of the plot against the threshold is the profile likelihood's, at the user's level."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import optimize, stats

import tailcore
from floods_data import CREEK, CREEK_FILE, FLOWS
from kept_work import analysed
from tailgui.figures import plot_named
from tailgui.tables import read_table


def profile_limits(excesses, events, confidence):
    """Of the excess that one in so many events passes."""

    def height(level):
        def misfit(gamma):
            scale = level * gamma / (events**gamma - 1)
            return -stats.genpareto.logpdf(excesses, gamma, scale=scale).sum()

        return -optimize.minimize_scalar(misfit, bounds=(-0.1, 1), method="bounded").fun

    top = optimize.minimize_scalar(lambda x: -height(x), bounds=(600, 3000), method="bounded")
    floor = -top.fun - stats.chi2.ppf(confidence, 1) / 2
    return [optimize.brentq(lambda x: height(x) - floor, top.x, end) for end in (600, 3000)]


def test_the_band_has_the_confidence_that_was_asked_for():
    choices = {"events": "peaks", "threshold": 150.0, "run_length": 5.0, "method": "gpd"}
    answer = analysed(read_table(CREEK_FILE), confidence=0.8, **choices)
    plot_named("sensitivity").draw(figure := Figure(), answer)
    outline = np.concatenate([each.vertices for each in figure.axes[0].collections[0].get_paths()])
    excesses = tailcore.peaks(CREEK, 150, 5).values - 150
    expected = profile_limits(excesses, 100 * excesses.size / FLOWS.size * 365.2425, 0.8)
    assert np.unique(outline[outline[:, 0] == 150, 1]) - 150 == pytest.approx(expected, rel=1e-3)
