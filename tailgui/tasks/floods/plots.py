"""The flood frequency plot, and how its level depends on what counts as a peak."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tailcore._api import (
    days_text,
    fitted_sample,
    levels_by_threshold,
    percent,
    return_levels,
    trial_run_lengths,
    trial_thresholds,
)
from tailgui.answer import Answer
from tailgui.answer.curves import Curve, Floats, remembered
from tailgui.figures.drawing.style import (
    FONT_SIZE,
    LIGHT,
    Plot,
    Theme,
    add_legend,
    label_axes,
    log_scale,
    new_axes,
    value_label,
)
from tailgui.figures.drawing.traces import add_line, limit_to
from tailgui.figures.observed import (
    add_observed,
    add_thresholds,
    extent,
    observed_by_rarity,
    values_label,
)
from tailgui.tasks.floods.frequency import Candidate
from tailgui.tasks.floods.periods import design_period, shown_periods
from tailgui.tasks.floods.time_plots import draw_moving_levels, draw_record
from tailgui.text.wording import with_unit

_SHORTEST = 1.1
_WIDE = 2  # times as wide as high
_CHANCES = np.array([0.5, 0.2, 0.1, 0.04, 0.02, 0.01, 0.005, 0.002, 0.001, 1e-4, 1e-5])


def _candidates(answer: Answer) -> list[Candidate]:
    section = answer.section("frequency")
    assert section is not None
    return list(section.result)


def draw_flood_frequency(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    """The axis has the answer's meaning of a return period, to which the others are turned."""
    (axes,) = new_axes(figure, theme)
    (own, *others), factor = _candidates(answer), answer.display.factor
    sample, given = fitted_sample(own.fit), answer.settings.per_year
    years = np.geomspace(_SHORTEST, max(shown_periods(answer)), 40)
    log_scale(axes, "x")

    observed = observed_by_rarity(own.fit, lows=own.kind.is_low)
    observed = observed._replace(x=observed.x / (given or sample.per_year or 1))
    observed = observed.take(np.flatnonzero(observed.x >= _SHORTEST)).times(factor)
    add_observed(axes, observed, theme.ink, values_label(own.fit))
    add_thresholds(axes, own.fit, theme)

    fitted = Curve(years, *return_levels(own.fit, years, given)).times(factor)
    add_line(axes, fitted, theme.colour(1), band=True, lw=2, zorder=3, label=own.label)
    drawn = [extent(observed), fitted.y]
    for index, other in enumerate(each for each in others if not each.objection):
        levels = return_levels(other.fit, _as_meant_by(other, own, years)).value * factor
        # The answer keeps its colour to itself.
        colour = (theme.colour(0), *theme.palette[2:], theme.muted)[index % len(theme.palette)]
        dashes = "solid" if other.kind is own.kind else "dashed"
        add_line(axes, Curve(years, levels), colour, lw=1.1, ls=dashes, label=other.label)
        drawn.append(levels)
    sizes = np.concatenate(drawn)
    if np.nanmin(sizes) > 0:
        log_scale(axes, "y")
    limit_to(axes, "y", sizes, np.r_[fitted.low, fitted.high])
    axes.margins(x=0.02)
    label_axes(axes, theme, "Return period in years", value_label(answer.data, answer.display))
    _add_annual_chances(axes, theme, own.kind.is_annual, years[-1])
    # The curves rise, or for low values fall, so one corner is free unless the figure is flat.
    place: Any = "lower left" if fitted.y[-1] < fitted.y[0] else "lower right"
    if figure.get_figwidth() > _WIDE * figure.get_figheight():
        place = (1.02, 0)
    style: dict[str, Any] = {"fontsize": FONT_SIZE - 1.5, "labelcolor": theme.ink}
    axes.legend(loc=place, frameon=False, labelspacing=0.3, **style)


def _add_annual_chances(axes: Axes, theme: Theme, is_annual: bool, longest: float) -> None:
    """A second axis along the top. On peaks the period is a mean time, and not 1 over a chance."""
    periods = 1 / _CHANCES if is_annual else -1 / np.log1p(-_CHANCES)
    shown = (periods >= _SHORTEST) & (periods <= longest)
    top = axes.secondary_xaxis("top")
    top.set_xticks(periods[shown], [percent(each) for each in _CHANCES[shown]])
    top.minorticks_off()
    top.tick_params(colors=theme.muted, labelsize=FONT_SIZE - 1)
    top.spines["top"].set_color(theme.muted)
    top.set_xlabel("Chance in any one year", color=theme.ink, fontsize=FONT_SIZE)


def _as_meant_by(other: Candidate, own: Candidate, years: Floats) -> Floats:
    """Langbein's relation: an annual chance is 1 - exp(-1 / the mean time)."""
    if other.kind.is_annual == own.kind.is_annual:
        return years
    return -1 / (np.expm1(-1 / years) if other.kind.is_annual else np.log1p(-1 / years))


def draw_sensitivity(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    fit = next(each.fit for each in _candidates(answer) if each.kind.has_threshold)
    events, display, period = fit.events, answer.display, design_period(answer)
    threshold, confidence = events["threshold"], answer.settings.confidence
    series = answer.data.whole
    thresholds = trial_thresholds(series, fitted_sample(fit), threshold)
    lengths = trial_run_lengths(events["run_length"])

    def compute() -> list[Curve]:
        bands = (levels_by_threshold(series, thresholds, d, period, confidence) for d in lengths)
        return [Curve(thresholds * display.factor, *band).times(display.factor) for band in bands]

    key = ("sensitivity", threshold, lengths[0], period, confidence, display.factor)
    own, *others = remembered(answer.data, key, compute)
    style = {"marker": "o", "ms": 3, "zorder": 3}
    add_line(axes, own, theme.colour(1), band=True, label=days_text(lengths[0]), **style)
    for index, (days, curve) in enumerate(zip(lengths[1:], others, strict=True)):
        add_line(axes, curve, theme.colour((0, 2, 3)[index]), lw=1, label=days_text(days))
    axes.axvline(threshold * display.factor, color=theme.ink, lw=1, ls="dashed")
    levels = np.concatenate([each.y for each in (own, *others)])
    if np.nanmin(np.r_[levels, own.low]) > 0:
        log_scale(axes, "y")
    limit_to(axes, "y", levels, np.r_[own.low, own.high])
    across, up = (with_unit(x, display.unit) for x in ("Threshold", f"{period:,g}-year level"))
    label_axes(axes, theme, across, up)
    add_legend(axes, theme)


PLOTS = {
    "flood_frequency": Plot(
        "Frequency curves",
        "The band is the answer's. Where the methods part, the data no longer decides.",
        draw_flood_frequency,
        height=1.45,
    ),
    "moving_levels": Plot(
        "Levels through time",
        "Each line is the level of one return period, as the trend moves it.",
        draw_moving_levels,
    ),
    "record": Plot(
        "The record",
        "In the shaded years, only floods above the shading would have been noted.",
        draw_record,
    ),
    "sensitivity": Plot(
        "Threshold and run length",
        "Generalized Pareto fits, a line for each run length. The dashed threshold is in use. "
        "Trust a level that holds steady within its band.",
        draw_sensitivity,
    ),
}
