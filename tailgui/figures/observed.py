"""The values beside a fitted curve: each at its rarity, with ranges and thresholds."""

import numpy as np
from matplotlib.axes import Axes

from tailcore import Fit, diagnostics
from tailcore._api import (
    fitted_sample,
    has_history,
    kind_of,
    low_outlier_threshold,
    origin_of,
    plotted_values,
    trend_of,
)
from tailgui.answer.curves import Curve, Floats, kept_curve
from tailgui.answer.headline import where_read
from tailgui.figures.drawing.style import Theme
from tailgui.figures.drawing.traces import add_points


def observed_by_rarity(fit: Fit, *, lows: bool = False) -> Curve:
    """Each value at 1 over its chance, of being exceeded or for `lows` of being undercut.

    The limits, if there are any, are the ends of the floods that are known as a range.
    """
    sample = fitted_sample(fit)
    if has_history(sample) or trend_of(fit):
        values, chances, *ranges = plotted_values(fit)
    else:
        (values, chances), ranges = diagnostics.survival(sample), []
    if lows:
        return kept_curve(1 / (1 - chances), values)
    return kept_curve(1 / chances[::-1], *(each[::-1] for each in (values, *ranges)))


def values_label(fit: Fit) -> str:
    kind, trend = kind_of(fitted_sample(fit)), trend_of(fit)
    name = kind.noun.capitalize() if kind.are_events else "Data"
    return f"{name}, as {where_read(trend.at)}" if trend else name


def extent(observed: Curve) -> Floats:
    """The values, and the ends of their ranges."""
    return np.concatenate([each for each in observed[1:] if each is not None])


def add_observed(axes: Axes, observed: Curve, colour: str, label: str) -> None:
    """A point for an exact value, and a bar for a range."""
    x, y, low, high = observed
    if low is None or high is None or not (is_range := low < high).any():
        add_points(axes, Curve(x, y), colour, label)
        return
    add_points(axes, Curve(x[~is_range], y[~is_range]), colour, label)
    ends = low[is_range], high[is_range]
    axes.vlines(x[is_range], *ends, color=colour, lw=2.2, alpha=0.75, label="Known as a range")


def add_thresholds(axes: Axes, fit: Fit, theme: Theme) -> None:
    """A level line for each perception threshold, and one for that of the low outliers."""
    thresholds = {each.threshold for each in origin_of(fitted_sample(fit)).historic}
    for at, threshold in enumerate(sorted(thresholds)):
        label = None if at else "Perception threshold"
        axes.axhline(threshold, color=theme.muted, lw=0.8, ls="dotted", label=label)
    if threshold := low_outlier_threshold(fit):
        axes.axhline(threshold, color=theme.muted, lw=0.8, ls="dashdot", label="Low outliers below")
