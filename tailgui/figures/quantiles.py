"""The quantile plot: each of the largest values against what the fit expects of its rank."""

import numpy as np
from matplotlib.figure import Figure

from tailcore._api import Floats, fitted_sample, percent, tail_rate
from tailgui.answer import Answer
from tailgui.answer.curves import Curve
from tailgui.figures.diagnostics import censored_tail
from tailgui.figures.drawing.style import (
    LIGHT,
    Theme,
    add_legend,
    label_axes,
    log_scale,
    new_axes,
    value_label,
)
from tailgui.figures.drawing.traces import add_line, limit_to
from tailgui.figures.observed import add_observed, extent, observed_by_rarity, values_label

# Sizes that span more than this factor get logarithmic axes.
_WIDE = 12


def draw_quantiles(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    (axes,) = new_axes(figure, theme)
    fit, factor = answer.fit, answer.display.factor
    observed = observed_by_rarity(fit)
    chances = 1 / observed.x
    # A censored value lies below the line by nature, which says nothing of the fit.
    is_exact = ~np.isin(observed.y, censored_tail(fitted_sample(fit), 1).x)
    in_tail = np.flatnonzero(is_exact & (chances < min(tail_rate(fit), 1)))
    observed, chances = observed.take(in_tail), chances[in_tail]
    expected, low, high = (
        fit.quantiles(1 - each).value for each in (chances, *_chance_limits(chances, answer))
    )
    line = Curve(factor * expected, expected, low, high).times(factor)
    observed = observed._replace(x=line.x).times(factor)
    sizes = np.r_[extent(observed), line.y]
    if sizes.size and 0 < _WIDE * sizes.min() < sizes.max():
        log_scale(axes, "x")
        log_scale(axes, "y")
    add_observed(axes, observed, theme.colour(0), values_label(fit))
    label = f"The fit, and where {percent(fit.confidence)} of values would lie"
    add_line(axes, line, theme.colour(1), band=True, label=label)
    limit_to(axes, "y", sizes, factor * np.r_[low, high])
    label_axes(axes, theme, "Expected by the fit", value_label(answer.data, answer.display))
    add_legend(axes, theme)


def _chance_limits(chances: Floats, answer: Answer) -> tuple[Floats, Floats]:
    """The chance of exceeding the i-th largest of n values has the law Beta(i, n + 1 - i).

    Historic years and unrecorded claims make n larger than the sample, so the rarest value sets it.
    """
    from scipy.special import betaincinv

    size = max(answer.fit.n + 1, 1 / chances.min(initial=1))
    outside = (1 - answer.fit.confidence) / 2
    common, rare = (
        betaincinv(size * chances, size * (1 - chances), x) for x in (1 - outside, outside)
    )
    return common.clip(1e-12, 1 - 1e-9), rare.clip(1e-12, 1 - 1e-9)
