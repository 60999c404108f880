"""What a report holds, and in which order."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial

from matplotlib.figure import Figure

import tailcore
from tailgui.analysis import Answer
from tailgui.figures import LIGHT, PLOTS, Plot, draw_intervals
from tailgui.reports.answer import answer_blocks, overview
from tailgui.reports.blocks import (
    PLOT_INCHES,
    Block,
    Callout,
    Heading,
    Paragraph,
    Part,
    Picture,
    Report,
)
from tailgui.reports.fonts import NO_GLYPH, cover_every_character, drawable
from tailgui.reports.record import data_blocks, left_out_blocks, period, references, settings_blocks
from tailgui.settings.changes import has_path
from tailgui.tables.model import Progress, shortened

_ALL_PLOTS = (
    "series",
    "fitted_tail",
    "return_levels",
    "paths",
    "quantile_paths",
    "pareto_quantiles",
    "mean_excess",
    "second_order",
)
_PLOTS_OF_EACH_COLUMN = ("fitted_tail", "paths")
_MOST_INTERVALS = 30
_CAVEAT = (
    "The estimates assume that all observations come from one distribution, whose tail carries on "
    "beyond the data as it does within it. No interval allows for a trend, for inflation or for a "
    "kind of event that the data does not contain."
)

# Draws on a figure of the given height in inches, when the figure is asked for.
Painter = Callable[[Callable[[Figure], None], float], Callable[[], Figure]]


def describe(
    answers: Sequence[Answer],
    check_r: bool,
    unanswered: Sequence[tuple[str, str]],
    progress: Progress,
) -> Report:
    progress(0.0)
    painter, data = _painter(progress), answers[0].data
    checks = [_check(each, progress) if check_r else [] for each in answers]
    made = f"tailgui {tailcore.__version__}, {date.today().isoformat()}"
    if len(answers) == 1 and not unanswered:
        title = f"Tail report: {shortened(data.series.name, 70)}"
        subtitle = f"{data.table.source} · {_subject(answers[0])}"
        parts = list(_one_column(answers[0], checks[0], painter))
    else:
        title = f"Tail report: {len(answers) + len(unanswered):,} columns"
        subtitle = f"{data.table.source} · {data.description}"
        parts = list(_several_columns(answers, unanswered, checks, painter))
    about: list[Block] = [
        Heading("About this report"),
        Paragraph(f"{_CAVEAT} Made with {made}.", "lead"),
    ]
    about += references(answers)
    return Report(title, subtitle, made, [*parts, Part("About", about)])


def _one_column(answer: Answer, check: list[Block], painter: Painter) -> Iterator[Part]:
    yield Part("Answer", list(answer_blocks(answer)))
    yield Part("Plots", [Heading("Plots"), *_pictures(answer, _ALL_PLOTS, painter)])
    record = [*data_blocks(answer), *settings_blocks(answer), *left_out_blocks(answer)]
    yield Part("Data and settings", [Heading("Data and settings"), *record])
    if check:
        yield Part("Check against R", [Heading("Check against R"), *check])


def _several_columns(
    answers: Sequence[Answer],
    unanswered: Sequence[tuple[str, str]],
    checks: Sequence[list[Block]],
    painter: Painter,
) -> Iterator[Part]:
    names = [each.data.series.name for each in answers]
    blocks: list[Block] = []
    if unanswered:
        reasons = [f"No answer for column '{name}'. {reason}" for name, reason in unanswered]
        blocks.append(Callout(reasons, "warning"))
    blocks += overview(answers)
    if len(names) <= _MOST_INTERVALS:
        gammas = {"Extreme value index γ": [each.fit.gamma for each in answers]}
        labels = [drawable(name, NO_GLYPH)[0] for name in names]
        figure = painter(lambda on: draw_intervals(on, labels, gammas), 0.9 + 0.22 * len(names))
        blocks.append(Picture("The columns compared", "Each estimate with its interval.", figure))
    yield Part("Overview", blocks)
    for name, answer, check in zip(names, answers, checks, strict=True):
        blocks = [Heading(shortened(name, 70)), Paragraph(f"The {_subject(answer)}", "note")]
        blocks += [*answer_blocks(answer), *_pictures(answer, _PLOTS_OF_EACH_COLUMN, painter)]
        blocks += [*data_blocks(answer), *settings_blocks(answer), *left_out_blocks(answer)]
        if check:
            blocks += [Heading("Check against R", 2), *check]
        yield Part(name, blocks, new_page=True)


def _check(answer: Answer, progress: Progress) -> list[Block]:
    from tailgui.reports.cross_validation import cross_validation_blocks

    return cross_validation_blocks(answer, lambda: progress(0.0))


def _subject(answer: Answer) -> str:
    data = answer.data
    facts = (data.description, f"{data.sample.n:,} values", period(data.series))
    return " · ".join(fact for fact in facts if fact)


def _pictures(answer: Answer, names: Sequence[str], painter: Painter) -> Iterator[Picture]:
    for name in (*(plot for each in answer.sections for plot in each.plots), *names):
        plot = PLOTS[name]
        caption, height = plot.caption, PLOT_INCHES[1]
        if name == "second_order":
            height *= 1.5  # it has two panels
            if not has_path(answer.fit.method):
                caption += " These serve the named estimators, not this answer."
        yield Picture(plot.title, caption, painter(partial(_draw, plot, answer), height))


def _draw(plot: Plot, answer: Answer, figure: Figure) -> None:
    plot.draw(figure, answer, LIGHT)


def _painter(progress: Progress) -> Painter:
    """Plots take nearly all of a report's time, so its progress is the share of them drawn."""
    promised = drawn = 0

    def paint(draw: Callable[[Figure], None], height: float) -> Figure:
        nonlocal drawn
        figure = Figure((PLOT_INCHES[0], height))
        draw(figure)
        cover_every_character(figure)
        drawn += 1
        progress(drawn / promised)
        return figure

    def promise(draw: Callable[[Figure], None], height: float) -> Callable[[], Figure]:
        nonlocal promised
        promised += 1
        return partial(paint, draw, height)

    return promise
