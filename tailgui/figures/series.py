"""The analysed values in their order, with the threshold."""

import numpy as np
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from tailcore._base.intervals import readable
from tailgui.analysis.curves import Curve, Subject, kept_curve, remembered
from tailgui.figures.drawing.style import (
    LIGHT,
    Theme,
    add_legend,
    label_axes,
    new_axes,
    value_label,
)
from tailgui.figures.drawing.traces import add_line, add_points


def draw_series(figure: Figure, answer: Subject, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    series, fit = answer.data.series, answer.fit
    x = np.arange(1.0, series.values.size + 1)
    dated = series.dates is not None and not np.isnat(series.dates).any()
    if dated and series.dates is not None:
        # Matplotlib counts days from 1970, as numpy does seconds.
        x = series.dates.astype("datetime64[s]").astype(np.float64) / 86_400
        locator = AutoDateLocator(maxticks=9)  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
        axes.xaxis.get_offset_text().set_color(theme.muted)
    axes.margins(x=0.01)
    curve = remembered(answer.data, "series", lambda: kept_curve(x, series.values))
    # Where most values share a date, as with claims by year, a line would show a false order.
    if np.count_nonzero(np.diff(x)) < x.size / 2:
        add_points(axes, curve, theme.colour(0), "All values")
    else:
        add_line(axes, curve, theme.colour(0), lw=0.7, label="All values")
    if fit is not None:
        above = series.values > fit.threshold
        tail = Curve(x[above], series.values[above])
        add_points(axes, tail, theme.colour(1), f"The {tail.x.size:,} above the threshold")
        label = f"Threshold {readable(fit.threshold)}"
        axes.axhline(fit.threshold, color=theme.ink, lw=1, ls="dashed", label=label)
    label_axes(axes, theme, "Date" if dated else "Observation", value_label(answer.data))
    add_legend(axes, theme)
