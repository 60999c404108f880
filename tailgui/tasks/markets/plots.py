"""Losses against their Value at Risk: as the volatility fits it, and as a backtest forecast it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure

from tailcore._api import GIVEN, Dates, Ints, day_numbers, percent
from tailgui.answer import Answer
from tailgui.answer.curves import Curve, Floats
from tailgui.figures.drawing.style import (
    FONT_SIZE,
    LIGHT,
    Plot,
    Theme,
    add_legend,
    label_axes,
    new_axes,
)
from tailgui.figures.drawing.traces import add_line, add_points
from tailgui.tasks.markets.backtest_tables import comparisons, label_of, results_of
from tailgui.tasks.markets.sections import headline_probability, market_display
from tailgui.text.display import Display
from tailgui.text.wording import with_unit

_ROW_INCHES = 0.15
_COLOURS = {"filtered": 0, "historical": 1, "normal": 2, "tail": 3, "ewma": 4}


def draw_volatility(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    section, sample, display = (
        answer.section("next_day"),
        answer.data.sample,
        market_display(answer),
    )
    assert section is not None
    forecast, q = section.result, headline_probability(answer)
    x, losses = (
        _days(axes, theme, sample.dates, np.arange(sample.n) + 1),
        display.factor * sample.values,
    )
    daily = forecast.mean + forecast.sigmas * forecast.residuals.quantile(q).value
    at_risk = display.factor * daily
    label = f"{'One day’s ' if forecast.horizon > 1 else ''}Value at Risk {percent(q)}"
    _add_losses(axes, theme, x, losses, display)
    add_line(axes, Curve(x, at_risk), theme.colour(0), lw=1.1, label=label)
    above = losses > at_risk
    add_points(
        axes, Curve(x[above], losses[above]), theme.colour(1), f"The {above.sum():,} above it"
    )
    long_run = display.factor * answer.values_fit.quantile(q).value
    axes.axhline(long_run, color=theme.ink, lw=1, ls="dashed", label="Long run")
    axes.set_ylim(bottom=min(0, at_risk.min()))
    add_legend(axes, theme)


def draw_backtest(figure: Figure, answer: Answer, theme: Theme = LIGHT, *, at: int) -> None:
    results, display = comparisons(results_of(answer))[at], answer.display
    axes, strip = new_axes(figure, theme, rows=2)
    grid = axes.get_gridspec()
    assert grid is not None
    # The strip's rows keep their height, and the legend and the dates need about an inch.
    inches = _ROW_INCHES * len(results)
    grid.set_height_ratios([max(figure.bbox.height / figure.dpi - 0.9 - inches, inches), inches])
    axes.sharex(strip)
    axes.tick_params(labelbottom=False)
    first = results[0]
    x = _days(strip, theme, first.dates, day_numbers(first))
    axes.xaxis.get_offset_text().set_visible(False)
    strip.xaxis.label.set_visible(strip.get_xlabel() != "Date")
    _add_losses(axes, theme, x, display.factor * first.losses, display)
    for row, each in enumerate(results):
        colour = theme.ink if each.model == GIVEN else theme.colour(_COLOURS[each.model])
        label, hit = label_of(each), each.is_hit
        add_line(axes, Curve(x, display.factor * each.value_at_risk), colour, lw=1, label=label)
        rows = np.full(each.hits, row)
        strip.plot(x[hit], rows, "|", color=colour, ms=7, mew=1.1, label=f"Hit of {label}")
    axes.set_ylim(bottom=min(0, *(display.factor * each.value_at_risk.min() for each in results)))
    names = [f"{label_of(each)}: {each.hits:,}" for each in results]
    strip.set_yticks(range(len(results)), names, fontsize=FONT_SIZE - 1)
    strip.set_ylim(len(results) - 0.4, -0.6)
    add_legend(axes, theme)


def _days(axes: Axes, theme: Theme, dates: Dates | None, numbers: Ints) -> Floats:
    """Set up the axis of time, and return each day's place on it."""
    dated = dates is not None and not np.isnat(dates).any()
    label_axes(axes, theme, "Date" if dated else "Day", "")
    axes.margins(x=0.01)
    if dates is None or not dated:
        return numbers.astype(np.float64)
    locator = AutoDateLocator(minticks=3, maxticks=9)  # type: ignore[no-untyped-call]
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    axes.xaxis.get_offset_text().set_color(theme.muted)
    return dates.astype("datetime64[s]").astype(np.float64) / 86_400


def _add_losses(axes: Axes, theme: Theme, x: Floats, losses: Floats, display: Display) -> None:
    add_line(axes, Curve(x, losses), theme.muted, lw=0.6, alpha=0.55, label="Loss")
    axes.margins(x=0.01)
    label_axes(axes, theme, axes.get_xlabel(), with_unit("Loss", display.unit))


PLOTS = {
    "volatility": Plot(
        "Value at Risk from day to day",
        "The line follows the volatility. It is fitted to these same days, so it proves nothing: "
        "a backtest does.",
        draw_volatility,
    ),
    "backtest": Plot(
        "Losses, forecasts and hits",
        "Each line is a model's forecast, made beforehand. Its hits are marked below: "
        "those of a good model fall evenly, in calm and in storm.",
        draw_backtest,
        height=1.13,
    ),
}
