"""The programme of layers, as bands across the fitted tail."""

import math
from dataclasses import astuple

import numpy as np
from matplotlib.figure import Figure

from tailcore import Layer, diagnostics
from tailcore._api import by_size, is_truncated, layer_name
from tailgui.answer import Answer
from tailgui.answer.curves import kept_curve
from tailgui.figures.diagnostics import fit_label, fitted_quantiles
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
    year_ticks,
)
from tailgui.figures.drawing.traces import add_censored, add_points, mark_cut
from tailgui.figures.drawing.words import say_instead
from tailgui.tasks.claims.past_years import is_scaled, past_losses
from tailgui.tasks.claims.totals import summed
from tailgui.text.wording import with_unit


def draw_layers(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    fit, sample, section = answer.values_fit, answer.data.sample, answer.section("layers")
    layers: list[Layer] = (section and section.result) or []
    rate, factor = answer.per_year or 1.0, abs(answer.display.factor)
    ends = np.array([[each.attachment, each.attachment + each.limit] for each in layers]).ravel()
    values, chances = diagnostics.survival(sample)
    amounts = np.r_[ends, fit.threshold, values[min(fit.k, fit.n - 1) // 2], fit.largest]
    amounts = amounts[(amounts > 0) & (amounts < math.inf)]
    if not amounts.size:
        say_instead(figure, theme, "Layers pay for positive amounts, and this column has none.")
        return
    has_open_top = bool(np.isinf(ends).any())
    left, right = amounts.min() / 1.3, amounts.max() * (2.5 if has_open_top else 1.3)
    log_scale(axes, "x")
    log_scale(axes, "y")

    shown = values >= left
    points = kept_curve(factor * values[shown][::-1], rate * chances[shown][::-1])
    name = "Claims, allowing for those not recorded" if is_truncated(sample) else "Claims"
    add_points(axes, points, theme.colour(0), name)
    if (flags := by_size(sample)[1]) is not None and (marked := flags & shown).any():
        points = kept_curve(factor * values[marked][::-1], rate * chances[marked][::-1])
        add_censored(axes, points, theme.ink, ">")
    # Down to the band's lower corner, unless that would flatten the rest.
    # Where thresholds differ, the largest claim is rarer than one in all those recorded.
    of_largest = min(1 / fit.n, float(chances[0]))
    at_right, least = fit.exceedance_probability(right), 1e-3 * of_largest
    lowest = at_right.low if at_right.low >= least else np.nan_to_num(at_right.value)
    rarest = float(np.clip(lowest, least, of_largest)) / 2
    if at_right.low < rarest:
        mark_cut(axes, "bottom")
    p, value, low, high = fitted_quantiles(fit, rarest)
    assert low is not None and high is not None
    axes.plot(factor * value, rate * p, color=theme.colour(1), lw=1.4, label=fit_label(fit))
    low, high = factor * np.clip([low, high], left / 2, 2 * right)
    axes.fill_betweenx(rate * p, low, high, color=theme.colour(1), alpha=0.16, lw=0)

    for at, layer in enumerate(sorted(layers, key=lambda each: each.attachment)):
        start, stop = factor * np.clip(layer.attachment + np.array([0, layer.limit]), left, right)
        axes.axvspan(start, stop, color=theme.colour(2), alpha=(0.1, 0.2)[at % 2], lw=0, zorder=0)
        # The curve falls from the top left to the bottom right, and the names keep clear of it.
        middle = math.sqrt(start * stop)
        is_left = middle < factor * math.sqrt(left * right)
        is_narrow = stop / start < (right / left) ** 0.14
        margin = 0.16 if is_narrow and at % 2 else 0.06  # the names of narrow bands are staggered
        axes.text(
            middle,
            margin if is_left else 1 - margin,
            layer_name(layer),
            transform=axes.get_xaxis_transform(),
            ha="center",
            va="center",
            fontsize=FONT_SIZE - 1,
            color=theme.ink,
        )
    axes.set_xlim(factor * left, factor * right)
    axes.set_ylim(rate * rarest, 2 * rate * chances[shown].max(initial=p[0]))
    upwards = "Claims a year" if answer.per_year else "Share of claims"
    label_axes(axes, theme, value_label(answer.data, answer.display), upwards)
    add_legend(axes, theme)


def draw_past_years(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    section = answer.section("past_years")
    assert section is not None
    layers: list[Layer] = section.result
    years, scaled = [each.year for each in layers[0].by_year], is_scaled(layers)
    factor, below = answer.display.factor, np.zeros(len(years))
    # They are stacked as they attach. One that never paid has no bar, and no place in the legend.
    paying = [each for each in layers if any(past_losses(each, scaled))]
    for at, layer in enumerate(sorted(paying, key=lambda each: each.attachment)):
        losses = factor * np.array(past_losses(layer, scaled))
        # The model keeps its colour to itself.
        colour = (theme.colour(0), *theme.palette[2:], theme.muted)[at % len(theme.palette)]
        axes.bar(years, losses, 0.7, below, color=colour, label=layer_name(layer))
        below = below + losses
    mean, low, high = astuple(summed(layers, "recovery", factor))[:3]
    if np.isfinite(mean):
        axes.axhline(mean, color=theme.colour(1), lw=1.6, label="The model's mean, with its band")
        top = 1.05 * max(below.max(), min(high, 3 * mean)) or 1.0
        axes.axhspan(low, min(high, top), color=theme.colour(1), alpha=0.16, lw=0, zorder=0)
        axes.set_ylim(0, top)
        if high > top:
            mark_cut(axes, "top")
    axes.set_xlim(years[0] - 0.6, years[-1] + 0.6)
    year_ticks(axes)
    axes.grid(visible=False, axis="x")
    upwards = with_unit("Loss, scaled" if scaled else "Loss", answer.display.unit)
    label_axes(axes, theme, "Year", upwards)
    add_legend(axes, theme)


PLOTS = {
    "past_years": Plot(
        "Past years against the model",
        "Each bar is a year's loss after annual terms. The band is the doubt about the mean, and "
        "single years scatter far more widely.",
        draw_past_years,
    ),
    "layers": Plot(
        "Layers across the tail",
        "How many claims exceed each amount. Each upright band is a layer, and the higher the "
        "curve runs through it, the more it costs.",
        draw_layers,
    ),
}
