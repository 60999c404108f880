"""Estimates against the level k: of γ, and of the Value at Risk."""

from collections.abc import Callable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import tailcore
from tailcore._api import MEASURES, percent
from tailgui.answer.curves import (
    Curve,
    Floats,
    Subject,
    drawn_overlays,
    gamma_path,
    overlay_label,
    quantile_curve,
)
from tailgui.figures.drawing.style import (
    LIGHT,
    Theme,
    add_legend,
    add_remarks,
    label_axes,
    log_scale,
    new_axes,
)
from tailgui.figures.drawing.traces import add_line, frame, typical
from tailgui.figures.drawing.words import say_instead
from tailgui.settings import Overlay
from tailgui.settings.changes import has_path
from tailgui.text.display import display_of
from tailgui.text.styles import for_window
from tailgui.text.wording import method_label, with_unit

K_LABEL = "k, the number of values above the threshold"
# The id of the artists that mark the chosen k. The window hides them and draws its own handle.
K_MARK = "chosen-k"
# Drawn if none of the chosen estimators applies, since it takes values of any sign.
_FOR_ANY_VALUES = Overlay("gpd")
_NO_PATH = (
    "The estimators that have a path over k do not apply to this data. "
    "The answer comes from a method that does."
)


def draw_paths(figure: Figure, answer: Subject, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    runs: list[tuple[tailcore.Run, str]] = []

    def curve_of(overlay: Overlay, colour: str) -> Curve:
        curve, run = gamma_path(answer, overlay)
        if run is not None:
            runs.append((run, colour))
        return curve

    gamma = answer.values_fit.gamma if answer.values_fit else None
    if not _draw_overlays(axes, answer, theme, curve_of, gamma):
        say_instead(figure, theme, _NO_PATH)
        return
    if runs:
        run, colour = max(runs, key=lambda each: each[0].length)
        axes.plot(
            [run.first_k, run.last_k],
            [0.02, 0.02],
            transform=axes.get_xaxis_transform(),
            color=colour,
            lw=5,
            alpha=0.6,
            solid_capstyle="butt",
            label=f"Longest run: {method_label(run.method)} ≈ {run.gamma:g}, "
            f"k = {run.first_k:,}–{run.last_k:,}",
        )
    label_axes(axes, theme, K_LABEL, "Extreme value index γ")
    add_legend(axes, theme)


def draw_quantile_paths(
    figure: Figure, answer: Subject, theme: Theme = LIGHT, q: float | None = None
) -> None:
    """By default at the highest probability of the settings."""
    (axes,) = new_axes(figure, theme)
    level = max(answer.settings.quantiles, default=0.999) if q is None else q
    display = display_of(answer.data, answer.settings)
    is_drawn = _draw_overlays(
        axes,
        answer,
        theme,
        lambda overlay, _: quantile_curve(answer, overlay, level).times(display.factor),
        display.of(answer.values_fit.quantile(level)) if answer.values_fit else None,
    )
    if not is_drawn:
        say_instead(figure, theme, _NO_PATH)
        return
    name = display.direction.labels.get("quantile", MEASURES["quantile"].label)
    label_axes(axes, theme, K_LABEL, with_unit(name.format(percent(level)), display.unit))
    add_legend(axes, theme)


def _draw_overlays(
    axes: Axes,
    answer: Subject,
    theme: Theme,
    curve_of: Callable[[Overlay, str], Curve],
    estimate: tailcore.Estimate | None,
) -> bool:
    """False if there is an answer, and no path that could stand beside it."""
    settings, fit = answer.settings, answer.values_fit
    if settings.log_k:
        log_scale(axes, "x")
    samples: list[Floats] = []
    in_sight = _limits(estimate.value, estimate.low, estimate.high) if estimate else []
    last = max(fit.k if fit else 2, 2)
    overlays = drawn_overlays(answer)
    curves, remarks, unsuited = _curves(overlays, theme, curve_of, has_answer=fit is not None)
    if unsuited and not curves and not remarks:
        overlays = [_FOR_ANY_VALUES]
        if not (curves := _curves(overlays, theme, curve_of, has_answer=True)[0]):
            return False
    for index, curve in curves.items():
        label, colour = overlay_label(overlays[index]), theme.colour(index)
        add_line(axes, curve, colour, band=settings.bands, ls=theme.dashes(index), label=label)
        top = curve.x[-1]
        samples += typical(curve, max(min(10, top / 4), top**0.5 / 2), top / 2, band=settings.bands)
        last = max(last, int(top))
        if fit is not None and settings.bands and curve.low is not None and curve.high is not None:
            at = min(int(np.searchsorted(curve.x, fit.k)), curve.x.size - 1)
            in_sight += _limits(curve.y[at], curve.low[at], curve.high[at])
    axes.set_xlim(1 if settings.log_k else 0, last)
    if fit is not None and estimate is not None:
        _mark_answer(axes, theme, fit, estimate)
    frame(axes, samples, in_sight)
    if unsuited:
        axes.plot([], [], ls="none", label=f"Not for this data: {', '.join(unsuited)}")
    add_remarks(axes, theme, remarks)
    return True


def _curves(
    overlays: Sequence[Overlay],
    theme: Theme,
    curve_of: Callable[[Overlay, str], Curve],
    *,
    has_answer: bool,
) -> tuple[dict[int, Curve], list[str], list[str]]:
    """Those that can be drawn, by their place; what to put right; and the names of the others.

    A refusal needs the user only if there is no answer, or if the user's options may be the cause.
    """
    curves, remarks, unsuited = {}, [], []
    for index, overlay in enumerate(overlays):
        label = overlay_label(overlay)
        try:
            curve = curve_of(overlay, theme.colour(index))
        except tailcore.InputError as error:
            remark = f"{label} is not drawn. {for_window(error)}"
        else:
            if not np.isnan(curve.y).all():
                curves[index] = curve
                continue
            remark = f"{label} is undefined at every k."
        if has_answer and not overlay.options:
            unsuited.append(label)
        else:
            remarks.append(remark)
    return curves, remarks, unsuited


def _limits(value: float, low: float, high: float) -> list[float]:
    """The value, and those of its limits that leave the paths to be seen."""
    return [x for x in (value, low, high) if abs(x - value) < 3 * max(abs(value), 0.2)]


def _mark_answer(axes: Axes, theme: Theme, fit: tailcore.Fit, estimate: tailcore.Estimate) -> None:
    axes.axvline(fit.k, color=theme.ink, lw=1, gid=K_MARK)
    if not np.isfinite(estimate.value):
        return
    if has_path(fit.method):
        axes.plot(fit.k, estimate.value, "o", color=theme.ink, ms=5, gid=K_MARK)
        return
    axes.axhline(
        estimate.value, color=theme.ink, lw=1.1, ls="dashed", label=method_label(fit.method)
    )
    for limit in (estimate.low, estimate.high):
        if np.isfinite(limit):
            axes.axhline(limit, color=theme.muted, lw=0.9, ls="dotted")
