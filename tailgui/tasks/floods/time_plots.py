"""The floods in time: under their moving levels, or with the thresholds of their history."""

import numpy as np
from matplotlib.figure import Figure

from tailcore._api import (
    TREND_PERIOD,
    YEAR,
    covariates_fitted,
    fitted_sample,
    kind_of,
    largest_rows,
    moving_levels,
    origin_of,
    percent,
    trend_of,
    years_of_values,
)
from tailgui.answer import Answer
from tailgui.answer.curves import Curve, Floats, remembered
from tailgui.figures.drawing.style import (
    LIGHT,
    Theme,
    add_legend,
    label_axes,
    new_axes,
    value_label,
    year_ticks,
)
from tailgui.figures.drawing.traces import add_line, limit_to
from tailgui.figures.observed import add_observed, extent
from tailgui.tables.model import Ints

_PERIODS = (TREND_PERIOD, 10.0, 2.0)
_SMOOTH_POINTS, _MOST_POINTS = 9, 120


def draw_moving_levels(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    """Against time if the values are dated, and else against the first covariate."""
    (axes,) = new_axes(figure, theme)
    fit, factor, trend = answer.fit, answer.display.factor, trend_of(answer.fit)
    assert trend is not None
    names, rows, years = covariates_fitted(fit)
    across = names[0] if years is None else YEAR
    x = rows[:, names.index(across)] if across in names else np.asarray(years, np.float64)
    observed = _observed(answer, x, largest_rows(fitted_sample(fit), fit.k))
    add_observed(axes, observed, theme.ink, kind_of(fitted_sample(fit)).noun.capitalize())

    def compute() -> list[Curve]:
        places, points = _along(x, rows, trend.at[across] if names == (across,) else None)
        return [Curve(places, *moving_levels(fit, period, points)) for period in _PERIODS]

    key = ("moving levels", fit)
    design, *others = (each.times(factor) for each in remembered(answer.data, key, compute))
    label = f"{_PERIODS[0]:g}-year, with {percent(fit.confidence)} band"
    add_line(axes, design, theme.colour(1), band=True, lw=2, label=label)
    for period, curve, colour in zip(_PERIODS[1:], others, (0, 2), strict=True):
        add_line(axes, curve, theme.colour(colour), lw=1.1, label=f"{period:g}-year")
    if across in trend.at:
        axes.axvline(trend.at[across], color=theme.muted, lw=1, ls="dashed", label="The answer")
    limit_to(axes, "y", np.r_[extent(observed), design.y], np.r_[design.low, design.high])
    if across == YEAR:
        year_ticks(axes)
    name = across.capitalize() if across == YEAR else across
    label_axes(axes, theme, name, value_label(answer.data, answer.display))
    add_legend(axes, theme)


def _along(x: Floats, rows: Floats, stated: float | None) -> tuple[Floats, Floats]:
    """Places on the axis, and the covariates at each.

    If the axis is the only covariate, the lines are smooth and reach to the `stated` value.
    """
    if stated is not None:
        places = np.linspace(min(x.min(), stated), max(x.max(), stated), _SMOOTH_POINTS)
        return places, places[:, None]
    places, which = np.unique(x, return_inverse=True)
    means = np.column_stack([np.bincount(which, each) / np.bincount(which) for each in rows.T])
    shown = np.unique(np.linspace(0, places.size - 1, _MOST_POINTS).astype(np.int64))
    return places[shown], means[shown]


def draw_record(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    sample = fitted_sample(answer.levels_fit)
    observed = _observed(answer, np.asarray(years_of_values(sample), np.float64), slice(None))
    periods = origin_of(sample).historic
    add_observed(axes, observed, theme.ink, kind_of(sample).noun.capitalize())
    limit_to(axes, "y", np.r_[extent(observed), [each.threshold for each in periods]])
    for at, each in enumerate(periods):
        axes.fill_between(
            [each.first - 0.5, each.last + 0.5],
            axes.get_ylim()[0],
            each.threshold,
            color=theme.colour(0),
            alpha=0.18,
            lw=0,
            label=None if at else "Below the threshold",
        )
    year_ticks(axes)
    label_axes(axes, theme, "Year", value_label(answer.data, answer.display))
    add_legend(axes, theme)


def _observed(answer: Answer, x: Floats, rows: Ints | slice) -> Curve:
    sample = fitted_sample(answer.levels_fit)
    low = sample.values[rows]
    high = low if sample.high is None else np.fmax(low, sample.high[rows])
    return Curve(x, low, low, high).ascending().times(answer.display.factor)
