"""The plots, shared by the window and the reports. No Qt and no pyplot.

Each `draw_*(figure, answer, theme=LIGHT)` clears a `matplotlib.figure.Figure` and draws on it.
None has a title, since the page or the panel around it does; `PLOTS` has titles and captions.
"""

from tailgui.answer import Answer
from tailgui.figures.answer import draw_answer, draw_return_levels
from tailgui.figures.comparison import draw_intervals
from tailgui.figures.diagnostics import draw_fitted_tail, draw_mean_excess, draw_pareto_quantiles
from tailgui.figures.drawing.style import DARK, LIGHT, Plot, Theme
from tailgui.figures.paths import draw_paths, draw_quantile_paths
from tailgui.figures.quantiles import draw_quantiles
from tailgui.figures.second_order import draw_second_order
from tailgui.figures.series import draw_series
from tailgui.tasks import parts_of_tasks

__all__ = [
    "DARK",
    "LIGHT",
    "PLOTS",
    "Plot",
    "Theme",
    "draw_fitted_tail",
    "draw_intervals",
    "draw_mean_excess",
    "draw_pareto_quantiles",
    "draw_paths",
    "draw_quantile_paths",
    "draw_return_levels",
    "draw_second_order",
    "draw_series",
    "plot_named",
]


PLOTS = {
    "answer": Plot(
        "The fitted tail over the data",
        "The line should follow the points. Beyond them it is an extrapolation, and its band "
        "shows how sure that is.",
        draw_answer,
        height=1.15,
    ),
    "series": Plot("The series", "The fit rests on the marked values.", draw_series),
    "paths": Plot(
        "Tail index against k",
        "Few values give a noisy estimate and many a biased one. Look for a flat stretch.",
        draw_paths,
        of_every_value=True,
    ),
    "second_order": Plot(
        "Second-order parameters",
        "ρ and β say how the tail departs from a pure power law. They settle only at a high k.",
        draw_second_order,
        height=1.5,
        of_every_value=True,
    ),
    "quantile_paths": Plot(
        "Value at Risk against k",
        "How much the answer depends on where the tail is taken to start.",
        draw_quantile_paths,
        of_every_value=True,
    ),
    "return_levels": Plot(
        "Return levels",
        "The value that is exceeded on average once in each period.",
        draw_return_levels,
    ),
    "pareto_quantiles": Plot(
        "Pareto quantile plot",
        "A heavy tail ends in a straight line of slope γ.",
        draw_pareto_quantiles,
    ),
    "mean_excess": Plot("Mean excess plot", "It rises if the tail is heavy.", draw_mean_excess),
    "quantiles": Plot(
        "Observed against fitted",
        "The points should follow the line. A long run outside the band speaks against the fit.",
        draw_quantiles,
        height=0.9,
    ),
    "fitted_tail": Plot(
        "Chance of each size",
        "The points should follow the line; the last few always scatter.",
        draw_fitted_tail,
    ),
}


def plot_named(name: str) -> Plot:
    """A general plot, or one of a task's."""
    if name in PLOTS:
        return PLOTS[name]
    found: Plot = next(each.PLOTS[name] for each in parts_of_tasks("plots") if name in each.PLOTS)
    return found


def can_draw(name: str, answer: Answer | None) -> bool:
    """A task's plot needs the Section that it belongs to."""
    sections = () if answer is None else answer.sections
    return name in PLOTS or any(name in each.plots for each in sections)


# These can be drawn of data whose fit was refused.
WITHOUT_A_FIT = {"series", "paths", "second_order", "quantile_paths"}
WITHOUT_A_FIT |= {"pareto_quantiles", "mean_excess", "fitted_tail"}
