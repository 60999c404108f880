"""The paths of ρ, for several τ, and of β."""

import math

from matplotlib.figure import Figure

import tailcore
from tailcore._api import readable
from tailgui.answer.curves import Subject, second_order_curves, second_order_options
from tailgui.figures.drawing.style import (
    LIGHT,
    Theme,
    add_legend,
    add_remarks,
    label_axes,
    new_axes,
)
from tailgui.figures.drawing.traces import add_line, frame, typical
from tailgui.figures.drawing.words import say_instead
from tailgui.figures.paths import K_LABEL
from tailgui.text.styles import for_window

_NOT_ESTIMATED = (
    "ρ and β describe a heavy tail of many positive values, and cannot be estimated from this "
    "data. The answer does not rest on this plot."
)


def draw_second_order(figure: Figure, answer: Subject, theme: Theme = LIGHT) -> None:
    rho_axes, beta_axes = new_axes(figure, theme, rows=2)
    label_axes(rho_axes, theme, "", "Shape ρ")
    label_axes(beta_axes, theme, K_LABEL, "Scale β")
    data, options = answer.data, second_order_options(answer.settings)
    m, taus, choice = data.sample.m, list(answer.settings.taus), None
    try:
        choice = tailcore.second_order(data.sample, **options)
    except tailcore.InputError as error:
        if answer.fit is not None and not options:
            say_instead(figure, theme, _NOT_ESTIMATED)
            return
        add_remarks(beta_axes, theme, [for_window(error)])
    if choice is not None and not math.isnan(choice.tau) and choice.tau not in taus:
        taus.append(choice.tau)
    try:
        rhos = [second_order_curves(data, {**options, "tau": tau})[0] for tau in taus]
        beta = second_order_curves(data, options)[1]
    except tailcore.InputError as error:
        say_instead(figure, theme, for_window(error))
        return
    for index, (tau, curve) in enumerate(zip(taus, rhos, strict=True)):
        width = 1.8 if choice and tau == choice.tau else 1.0
        add_line(rho_axes, curve, theme.colour(index), lw=width, label=f"τ = {tau:g}")
    add_line(beta_axes, beta, theme.colour(0), label="β at the chosen ρ")
    for axes, curves, name in ((rho_axes, rhos, "rho"), (beta_axes, [beta], "beta")):
        chosen = [] if choice is None else [getattr(choice, name)]
        if choice is not None:
            label = f"Chosen: {readable(chosen[0])}, at k₁ = {choice.k1:,}"
            axes.axhline(chosen[0], color=theme.ink, lw=0.9, ls="dashed")
            axes.plot(choice.k1, chosen[0], "o", color=theme.ink, ms=5, label=label)
        axes.set_xlim(0, 1.01 * m)
        samples = [part for curve in curves for part in typical(curve, m / 4, m, band=False)]
        frame(axes, samples, [*chosen, 0.0])
        add_legend(axes, theme)
