"""The analysed values in their order, with the threshold."""

from typing import Any

import numpy as np
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from tailcore._api import fitted_sample, is_list_of_events, kind_of
from tailgui.answer.curves import Curve, Floats, Subject, kept_curve, remembered
from tailgui.figures.drawing.style import (
    LIGHT,
    Theme,
    add_legend,
    label_axes,
    log_scale,
    new_axes,
    value_label,
)
from tailgui.figures.drawing.traces import add_censored, add_line, add_points
from tailgui.selection import Data
from tailgui.tasks import TASKS
from tailgui.text.display import display_of

_CALENDAR = np.array(["0001-01-02", "9999-12-31"], "datetime64[s]")


def draw_series(figure: Figure, answer: Subject, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    data, fit = answer.data, answer.fit
    series = data.series if data.selection.duration is None else data.whole
    display = display_of(answer.data, answer.settings)
    x = np.arange(1.0, series.values.size + 1)
    dated = series.dates is not None and not np.isnat(series.dates).any()
    if dated and series.dates is not None:
        x = _days(series.dates)
        most = int(np.clip(1.3 * figure.get_figwidth(), 5, 9))
        locator = AutoDateLocator(minticks=3 if most > 6 else 2, maxticks=most)  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_locator(locator)
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
        axes.xaxis.get_offset_text().set_color(theme.muted)
    axes.margins(x=0.01)
    if data.kind.is_low and (series.values * display.factor > 0).all():
        log_scale(axes, "y")  # or the minima would sit on the zero line
    curve = remembered(answer.data, "series", lambda: kept_curve(x, series.values))
    curve = curve.times(display.factor)
    if not _are_separate_events(answer, x):
        add_line(axes, curve, theme.colour(0), lw=0.7, label="All values")
    elif fit is None or not _are_all_events(data):  # or each is marked below
        add_points(axes, curve, theme.colour(0), "All values")
    if (flags := series.censored) is not None:
        add_censored(axes, Curve(x[flags], series.values[flags]).times(display.factor), theme.ink)
    if fit is not None:
        sample = fitted_sample(fit)
        kind = kind_of(sample)
        if not kind.are_events:
            above = series.values > fit.threshold
            tail = Curve(x[above], series.values[above])
            label = f"The {tail.x.size:,} {display.direction.beyond} the threshold"
        else:
            has_dates = dated and sample.dates is not None
            at = _days(sample.dates) if has_dates else x if sample.n == x.size else x[:0]
            tail, label = Curve(at, sample.values[: at.size]), f"The {sample.n:,} {kind.noun}"
        add_points(axes, tail.times(display.factor), theme.colour(1), label)
        if not kind.is_annual:
            level = fit.events["threshold"] if kind.has_threshold else fit.threshold
            label = f"Threshold {display.amount(level)}"
            axes.axhline(level * display.factor, color=theme.ink, lw=1, ls="--", label=label)
    if dated:
        # Matplotlib knows no dates outside the years 1 to 9999, which the margins could reach.
        first, last = np.clip(axes.get_xlim(), *_days(_CALENDAR))
        axes.set_xlim(first, last)
    label_axes(axes, theme, "Date" if dated else "Observation", value_label(answer.data, display))
    add_legend(axes, theme)


def _are_separate_events(answer: Subject, x: Floats) -> bool:
    """A line would show a course between them that nothing ever took."""
    data = answer.data
    if data.selection.returns:
        return False
    return bool(
        TASKS[answer.settings.task].has_separate_events
        or _are_all_events(data)
        or is_list_of_events(data.whole)
        or np.count_nonzero(np.diff(x)) < x.size / 2
    )


def _are_all_events(data: Data) -> bool:
    return data.kind.are_events and data.sample.n == data.whole.n


def _days(dates: Any) -> Floats:
    """Matplotlib counts days from 1970, as numpy does seconds."""
    return np.asarray(dates.astype("datetime64[s]").astype(np.float64) / 86_400)
