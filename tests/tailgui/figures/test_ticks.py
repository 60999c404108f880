"""Tick labels can be read: they are true, distinct and apart, for amounts of any size."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from tailgui.figures import LIGHT
from tailgui.figures.drawing.style import log_scale, new_axes
from tailgui.figures.drawing.ticks import tick_labels


@pytest.mark.parametrize(
    ("values", "log", "labels"),
    [
        ([0, 250_000, 500_000], False, "0 250,000 500,000"),
        ([-5e5, 0, 5e5, 1e6], False, "−0.5M 0 0.5M 1M"),
        ([0, 5e9, 1e10], False, "0 5B 10B"),
        ([1e5, 1e7, 1e9, 1e12], True, "100,000 10M 1B 1T"),
        ([1e9, 1e9 + 50], False, "1,000,000,000 1,000,000,050"),
        ([0, 5e-5, 1e-4], False, "0 0.00005 0.0001"),
        ([1e-5, 1e-3], True, "1e−05 0.001"),
    ],
)
def test_one_notation_along_an_axis(values, log, labels):
    assert tick_labels(values, log) == labels.split()


def read(label):
    text = label.replace("−", "-").replace(",", "")
    return float(text.replace("M", "e6").replace("B", "e9").replace("T", "e12"))


@settings(derandomize=True, deadline=None, max_examples=80)
@given(st.floats(-7, 16), st.floats(-2, 5), st.booleans(), st.floats(3.3, 9))
def test_labels_are_true_and_apart(magnitude, spread, log, inches):
    figure, low = Figure((inches, inches / 2)), 10**magnitude
    (axes,), high = new_axes(figure, LIGHT), low * (1 + 10**spread)
    if log:
        log_scale(axes, "x")
        log_scale(axes, "y")
    axes.set(xlim=(low, high), ylim=(low, high))
    FigureCanvasAgg(figure).draw()
    for axis in (axes.xaxis, axes.yaxis):
        ticks = [tick for tick in axis.get_major_ticks() if low <= tick.get_loc() <= high]
        assert ticks
        for tick in ticks:
            assert read(tick.label1.get_text()) == pytest.approx(tick.get_loc(), rel=1e-9)
        boxes = [tick.label1.get_window_extent() for tick in ticks]
        assert not any(one.overlaps(other) for one, other in pairwise(boxes))
