"""The level that is exceeded once in each period."""

import numpy as np
from matplotlib.figure import Figure

from tailgui.analysis import Answer
from tailgui.analysis.curves import Curve
from tailgui.figures.diagnostics import fit_label, fitted_quantiles, limit_to, observed_tail
from tailgui.figures.drawing.style import (
    LIGHT,
    Theme,
    add_legend,
    label_axes,
    log_scale,
    new_axes,
    value_label,
)
from tailgui.figures.drawing.traces import add_line, add_points


def draw_return_levels(figure: Figure, answer: Answer, theme: Theme = LIGHT) -> None:
    """Periods are in years where the rate is known, and else in observations."""
    (axes,) = new_axes(figure, theme)
    fit, rate = answer.fit, answer.per_year or 1.0
    longest = max([10 * fit.n, *(1.5 * each.at * rate for each in answer.of("return_level"))])
    fitted = fitted_quantiles(fit, 1 / longest)
    observed = observed_tail(answer.data, fit)
    log_scale(axes, "x")
    if observed.x[0] > 0:
        log_scale(axes, "y")
    add_points(axes, Curve(1 / (observed.y * rate), observed.x), theme.colour(0), "Data")
    by_period = fitted._replace(x=1 / (fitted.x * rate))
    add_line(axes, by_period, theme.colour(1), band=True, label=fit_label(fit))
    limit_to(axes, "y", np.r_[observed.x, fitted.y])
    unit = "years" if answer.per_year else "observations"
    label_axes(axes, theme, f"Return period in {unit}", value_label(answer.data))
    add_legend(axes, theme)
