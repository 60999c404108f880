"""The answer's picture: the fitted tail with its band over the data, by how rare a level is."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from matplotlib.figure import Figure

from tailcore import Estimate, InputError
from tailcore._api import fingerprint, fitted_sample, kind_of, tail_rate, trend_of
from tailgui.answer import Answer, Finding
from tailgui.answer.curves import Curve, remembered
from tailgui.answer.headline import observations
from tailgui.figures.diagnostics import censored_tail, fit_label
from tailgui.figures.drawing.style import (
    LIGHT,
    Theme,
    add_legend,
    label_axes,
    log_scale,
    new_axes,
    value_label,
)
from tailgui.figures.drawing.traces import add_censored, add_line, limit_to
from tailgui.figures.observed import (
    add_observed,
    add_thresholds,
    extent,
    observed_by_rarity,
    values_label,
)
from tailgui.text.display import digits_of

_POINTS = 32
_RAREST = 1e13  # 1 - p cannot be told from 1 much beyond this
# Sizes that span more than this factor get a logarithmic axis.
_WIDE = 12


def draw_answer(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    """By return period if the headline is one, and else by chance."""
    marked = answer.lead
    _draw(figure, answer, theme, bool(marked and marked.is_in_years), marked)


def draw_return_levels(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    """Periods are in years where the rate is known, and else in observations."""
    _draw(figure, answer, theme, bool(answer.per_year), None)


def _draw(
    figure: Figure, answer: Answer, theme: Theme, in_years: bool, marked: Finding | None
) -> None:
    (axes,) = new_axes(figure, theme)
    display, given = answer.display, answer.settings.per_year
    fit = answer.levels_fit if in_years else answer.values_fit
    sample = fitted_sample(fit)
    rate = (given or sample.per_year or 1.0) if in_years else 1.0
    kind = kind_of(sample)

    # With a trend, the values move with the fit.
    which = fit if trend_of(fit) else fingerprint(sample)
    observed = remembered(
        answer.data,
        ("answer", kind.name, which, in_years),
        lambda: observed_by_rarity(fit, lows=kind.is_low and in_years),
    )
    first = 1 / min(tail_rate(fit), fit.n / (fit.n + 1))
    observed = observed.take(np.flatnonzero(observed.x >= first / 3))
    observed = observed._replace(x=observed.x / rate).times(display.factor)

    asked = answer.of("return_level" if in_years else "quantile")
    last = max(
        [
            3 * fit.n,
            1.5 * rate * observed.x.max(initial=0),
            *(1.5 * _rarity(each) * rate for each in asked),
        ]
    )
    rarities = np.geomspace(first, min(last, _RAREST), _POINTS) / rate
    if in_years:
        fitted = _curve(rarities, lambda years: fit.return_level(years, given))
    else:
        fitted = Curve(rarities, *fit.quantiles(1 - 1 / rarities))
    fitted = fitted.times(display.factor)

    sizes, band = np.r_[observed.y, fitted.y], np.r_[fitted.low, fitted.high]
    log_scale(axes, "x")
    if np.nanmin(fitted.y, initial=np.inf) > 0 and np.nanmedian(observed.y) > 0:
        positive = sizes[sizes > 0]
        middle, top = np.median(positive), np.nanmax(np.r_[positive, band[np.isfinite(band)]])
        if top > _WIDE * middle or (kind.is_low and middle > _WIDE * sizes.min() > 0):
            log_scale(axes, "y")
            observed = observed.take(np.flatnonzero(observed.y > 0))
    add_observed(axes, observed, theme.colour(0), values_label(fit))
    add_thresholds(axes, fit, theme)
    values, chances, *_ = censored_tail(sample, 3 / first)
    add_censored(axes, Curve(1 / (chances * rate), values).times(display.factor), theme.ink)
    add_line(axes, fitted, theme.colour(1), band=True, label=fit_label(fit))
    if marked is not None and np.isfinite(marked.shown.value):
        at, shown = _rarity(marked), marked.shown
        label = (
            f"{marked.label}: {display.amount(marked.estimate.value, digits_of(marked.estimate))}"
        )
        axes.plot([at, at], [shown.low, shown.high], color=theme.ink, lw=1.1, marker="_", ms=7)
        axes.plot(at, shown.value, "D", color=theme.ink, ms=5.5, label=label)
    limit_to(axes, "y", np.r_[extent(observed), fitted.y], band)
    axes.margins(x=0.02)
    across = "Return period in years" if in_years else f"1 in so many {observations(answer)}"
    label_axes(axes, theme, across, value_label(answer.data, display))
    add_legend(axes, theme)


def _rarity(finding: Finding) -> float:
    return finding.at if finding.is_in_years else 1 / (1 - finding.at)


def _curve(x: np.typing.NDArray[np.float64], read: Callable[[float], Estimate]) -> Curve:
    numbers = np.full((3, x.size), np.nan)
    for index, at in enumerate(x.tolist()):
        with suppress(InputError):
            estimate = read(at)
            numbers[:, index] = estimate.value, estimate.low, estimate.high
    return Curve(x, *numbers)
