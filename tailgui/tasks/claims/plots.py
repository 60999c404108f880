"""The programme of layers, as bands across the fitted tail."""

import math

import numpy as np
from matplotlib.figure import Figure

from tailcore import Layer, diagnostics
from tailcore._api import by_size, layer_name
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
)
from tailgui.figures.drawing.traces import add_censored, add_points, mark_cut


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
        return
    has_open_top = bool(np.isinf(ends).any())
    left, right = amounts.min() / 1.3, amounts.max() * (2.5 if has_open_top else 1.3)
    log_scale(axes, "x")
    log_scale(axes, "y")

    shown = values >= left
    points = kept_curve(factor * values[shown][::-1], rate * chances[shown][::-1])
    add_points(axes, points, theme.colour(0), "Claims")
    if (flags := by_size(sample)[1]) is not None and (marked := flags & shown).any():
        points = kept_curve(factor * values[marked][::-1], rate * chances[marked][::-1])
        add_censored(axes, points, theme.ink, ">")
    # Down to the band's lower corner, unless that would flatten the rest.
    at_right, least = fit.exceedance_probability(right), 1e-3 / fit.n
    lowest = at_right.low if at_right.low >= least else np.nan_to_num(at_right.value)
    rarest = float(np.clip(lowest, least, 1 / fit.n)) / 2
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


PLOTS = {
    "layers": Plot(
        "Layers across the tail",
        "How many claims exceed each amount. Each upright band is a layer, and the higher the "
        "curve runs through it, the more it costs.",
        draw_layers,
    )
}
