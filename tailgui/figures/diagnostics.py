"""Plots that show whether the tail is heavy, and whether the fit follows it."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

import tailcore
from tailcore import diagnostics
from tailcore._api import (
    by_size,
    fingerprint,
    fitted_sample,
    has_history,
    percent,
    readable,
    tail_rate,
    trend_of,
)
from tailgui.answer.curves import Curve, Subject, kept_curve, remembered
from tailgui.figures.drawing.style import (
    LIGHT,
    Theme,
    add_legend,
    label_axes,
    log_scale,
    new_axes,
    value_label,
)
from tailgui.figures.drawing.traces import add_censored, add_line, add_points, limit_to
from tailgui.figures.drawing.words import say_instead
from tailgui.figures.observed import observed_by_rarity, values_label
from tailgui.selection import Data
from tailgui.text.display import display_of

# 1 - p cannot be told from 1 much beyond this.
_RAREST = 1e-13


def draw_pareto_quantiles(figure: Figure, answer: Subject, theme: Theme = LIGHT) -> None:
    data, fit = _as_fitted(answer), answer.fit
    if not data.sample.m:
        say_instead(figure, theme, "This plot takes logarithms, so it needs positive values.")
        return
    (axes,) = new_axes(figure, theme)
    points = remembered(
        data, "pareto", lambda: _ascending(diagnostics.pareto_quantiles(data.sample))
    )
    # Returns near 0 have logarithms far below the rest, and would flatten the tail.
    if data.sample.m < data.sample.n:
        points = points.take(np.flatnonzero(np.exp(-points.x) <= _shown_share(data, fit)))
    add_points(axes, points, theme.colour(0), _points_label(data))
    open_ended = censored_tail(data.sample, np.exp(-points.x[0]) if points.x.size else 0)
    open_ended = open_ended.take(np.flatnonzero(open_ended.x > 0))
    add_censored(axes, Curve(-np.log(open_ended.y), np.log(open_ended.x)), theme.ink)
    if fit is not None and fit.threshold > 0 and not trend_of(fit):
        chances, value, _, _ = fitted_quantiles(fit, 1 / (fit.n + 1))
        line = Curve(-np.log(chances), np.log(np.where(value > 0, value, np.nan)))
        label = f"Fit, whose slope tends to γ = {readable(fit.gamma.value)}"
        add_line(axes, line, theme.colour(1), label=label)
    label_axes(axes, theme, "ln((n + 1) / rank)", "ln(value)")
    add_legend(axes, theme)


def draw_mean_excess(figure: Figure, answer: Subject, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    data, fit = _as_fitted(answer), answer.fit
    points = remembered(data, "excess", lambda: _ascending(diagnostics.mean_excess(data.sample)))
    # The other side of a return series says nothing about this tail.
    if np.count_nonzero(points.x > 0) > 2 and (fit is None or fit.threshold > 0):
        points = points.take(np.flatnonzero(points.x > 0))
    display = display_of(data, answer.settings)
    shown = Curve(points.x * display.factor, points.y * abs(display.factor)).ascending()
    add_points(axes, shown, theme.colour(0), _points_label(data))
    if fit is not None:
        threshold = fit.threshold * display.factor
        axes.axvline(threshold, color=theme.ink, lw=1, ls="dashed", label="Threshold")
    label_axes(axes, theme, value_label(data, display), display.direction.mean_excess)
    add_legend(axes, theme)


def draw_fitted_tail(figure: Figure, answer: Subject, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    data, fit = _as_fitted(answer), answer.fit
    display, points = display_of(data, answer.settings), observed_tail(data, fit)
    points = Curve(points.x * display.factor, points.y).ascending()
    if points.x[0] > 0 and points.x[-1] > 3 * points.x[0]:
        log_scale(axes, "x")
    log_scale(axes, "y")
    add_points(axes, points, theme.colour(0), values_label(fit) if fit else _points_label(data))
    open_ended = censored_tail(data.sample, points.y.max())
    add_censored(axes, open_ended._replace(x=open_ended.x * display.factor), theme.ink, ">")
    if fit is not None:
        chances, value, low, high = fitted_quantiles(fit, 0.3 / fit.n).times(display.factor)
        assert low is not None and high is not None
        axes.plot(value, chances, color=theme.colour(1), lw=1.4, label=fit_label(fit))
        limit_to(axes, "x", np.r_[points.x, value], np.r_[low, high])
        # An infinite limit would leave no band at all.
        left, right = axes.get_xlim()
        low, high = np.clip([low, high], left, right)
        axes.fill_betweenx(chances, low, high, color=theme.colour(1), alpha=0.16, lw=0)
    label_axes(axes, theme, value_label(data, display), display.direction.chance)
    add_legend(axes, theme)


def _as_fitted(answer: Subject) -> Data:
    """The data with the sample of the headline's fit, which may be the series' peaks."""
    data = answer.data
    if answer.fit is None or (sample := fitted_sample(answer.fit)) is data.sample:
        return data
    return remembered(
        data, ("as fitted", fingerprint(sample)), lambda: replace(data, sample=sample)
    )


def _points_label(data: Data) -> str:
    return data.kind.noun.capitalize() if data.kind.are_events else "Data"


def observed_tail(data: Data, fit: tailcore.Fit | None) -> Curve:
    """Values and their chances, down to somewhat below the threshold."""
    if fit is not None and (trend_of(fit) or has_history(data.sample)):
        rarity, values, *_ = observed_by_rarity(fit)
        points = Curve(values, 1 / rarity)
    else:
        points = remembered(data, "survival", lambda: _ascending(diagnostics.survival(data.sample)))
    shown = points.y <= _shown_share(data, fit)
    if (fit is None or fit.threshold > 0) and data.sample.m:
        shown &= points.x > 0
    return points.take(np.flatnonzero(shown))


def censored_tail(sample: tailcore.Sample, commonest: float) -> Curve:
    """The censored values and their chances, as far as those are no higher than `commonest`."""
    if (flags := by_size(sample)[1]) is None:
        return Curve(np.empty(0), np.empty(0))
    values, chances = diagnostics.survival(sample)
    shown = flags & (chances <= commonest)
    return _ascending(diagnostics.Points(values[shown], chances[shown]))


def fitted_quantiles(fit: tailcore.Fit, rarest: float) -> Curve:
    """Quantiles by their chance of being exceeded, from the threshold outwards."""
    chances = np.geomspace(min(tail_rate(fit), 1 - 1 / fit.n), max(rarest, _RAREST), 80)
    return Curve(chances, *fit.quantiles(1 - chances))


def fit_label(fit: tailcore.Fit) -> str:
    return f"Fit, with {percent(fit.confidence)} band"


def _shown_share(data: Data, fit: tailcore.Fit | None) -> float:
    return max(data.sample.m / 2, 1.3 * fit.k if fit else 0, 3) / data.sample.n


def _ascending(points: diagnostics.Points) -> Curve:
    return kept_curve(points.x[::-1], points.y[::-1])
