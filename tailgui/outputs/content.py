"""What a report holds, and in which order."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import partial

from matplotlib.figure import Figure

import tailcore
from tailcore._api import join
from tailgui.answer import Answer
from tailgui.figures import LIGHT, Plot, draw_intervals, plot_named
from tailgui.outputs.answer import figure_blocks, front_blocks, overview
from tailgui.outputs.blocks import (
    PLOT_INCHES,
    Block,
    Callout,
    Grid,
    Heading,
    Painter,
    Paragraph,
    Part,
    Picture,
    Report,
    with_unit,
)
from tailgui.outputs.comparison import comparison_blocks
from tailgui.outputs.data_sheets import data_sheets, short_names
from tailgui.outputs.fonts import NO_GLYPH, cover_every_character, drawable
from tailgui.outputs.record import data_blocks, left_out_blocks, period, references, settings_blocks
from tailgui.selection.origin import data_credit
from tailgui.settings import Settings
from tailgui.settings.changes import has_path
from tailgui.tables.model import Progress, shortened

_ALL_PLOTS = (
    "series",
    "fitted_tail",
    "paths",
    "quantile_paths",
    "pareto_quantiles",
    "mean_excess",
    "second_order",
)
_FIRST_PLOT = "answer"
# A plot takes a quarter of a second, so more series than this get only their numbers.
_MOST_DRAWN = 30
_CAVEAT = (
    "The estimates assume that all observations come from one distribution, whose tail carries on "
    "beyond the data as it does within it. No interval allows for a trend, for inflation or for a "
    "kind of event that the data does not contain."
)


def describe(
    answers: Sequence[Answer],
    check_r: bool,
    unanswered: Sequence[tuple[str, str]],
    progress: Progress,
) -> Report:
    progress(0.0)
    painter, data = painter_for(progress), answers[0].data
    checks = [_check(each, progress) if check_r else [] for each in answers]
    made = f"tailgui {tailcore.__version__}, {date.today().isoformat()}"
    settings = answers[0].settings
    if len(answers) == 1 and not unanswered:
        name, subject = shortened(data.label, 70), _subject(answers[0])
        parts = list(_one_column(answers[0], checks[0], painter))
    else:
        name, subject = f"{len(answers) + len(unanswered):,} series", data.description
        parts = list(_several_columns(answers, unanswered, checks, painter))
    source = f"{data.table.source} · {name} · {subject}"
    facts = {"Data": source, "Credit": data_credit(data.table), "Unit": answers[0].display.unit}
    parts[0] = parts[0]._replace(blocks=[*opening_blocks(settings, facts), *parts[0].blocks])
    about: list[Block] = [
        Heading("About this report"),
        Paragraph(f"{_CAVEAT} Made with {made}.", "lead"),
    ]
    about += references(answers)
    title, parts = settings.title or f"Tail report: {name}", [*parts, Part("About", about)]
    return Report(title, byline(settings), made, parts, data_sheets(answers))


def byline(settings: Settings) -> str:
    return " · ".join(filter(None, [settings.author, date.today().isoformat()]))


def opening_blocks(settings: Settings, facts: dict[str, str]) -> Iterator[Block]:
    """What a report is about, and its author's comment."""
    lines = [line for line in settings.comment.splitlines() if line.strip()]
    comment = [("" if at else "Comment", line) for at, line in enumerate(lines)]
    yield Grid((), [*(pair for pair in facts.items() if pair[1]), *comment], (1, 7))


def _one_column(answer: Answer, check: list[Block], painter: Painter) -> Iterator[Part]:
    yield Part("Answer", list(_answer_blocks(answer, painter)))
    # Low flows have one method, and the other plots are about the upper tail.
    if not answer.data.kind.is_low:
        shown = {plot for each in answer.sections for plot in each.plots}
        plots = [name for name in _ALL_PLOTS if name not in shown]
        yield Part("Methods compared", list(comparison_blocks(answer, painter)))
        yield Part("Plots", [Heading("Plots"), *_pictures(answer, plots, painter)])
    record = [*data_blocks(answer), *settings_blocks(answer), *left_out_blocks(answer)]
    yield Part("Data and settings", [Heading("Data and settings"), *record])
    if check:
        yield Part("Check against R", [Heading("Check against R"), *check])


def _answer_blocks(answer: Answer, painter: Painter, drawn: bool = True) -> Iterator[Block]:
    own = [plot for each in answer.sections for plot in each.plots]
    pictures = list(_pictures(answer, [_FIRST_PLOT, *own] * drawn, painter))
    yield from (*front_blocks(answer, pictures[:1]), *figure_blocks(answer), *pictures[1:])


def _several_columns(
    answers: Sequence[Answer],
    unanswered: Sequence[tuple[str, str]],
    checks: Sequence[list[Block]],
    painter: Painter,
) -> Iterator[Part]:
    names = [each.name for each in answers]
    blocks: list[Block] = []
    if unanswered:
        reasons = [join([f"No answer for '{name}'.", reason]) for name, reason in unanswered]
        blocks.append(Callout(reasons, "warning"))
    blocks += overview(answers)
    if drawn := len(names) <= _MOST_DRAWN:
        leads = [each.lead for each in answers]
        shown: dict[str, list[tailcore.Estimate | None]] = {}
        if first := leads[0]:
            title = with_unit(first.label, answers[0].display.unit)
            shown[title] = [x.shown if x and x.label == first.label else None for x in leads]
        shown["Extreme value index γ"] = [each.fit.gamma for each in answers]
        labels = [drawable(name, NO_GLYPH)[0] for name in names]
        figure = painter(lambda on: draw_intervals(on, labels, shown), 0.9 + 0.22 * len(names))
        blocks.append(Picture("Side by side", "Each estimate with its interval.", figure))
    yield Part("Overview", blocks)
    for name, short, answer, check in zip(
        names, short_names(answers), answers, checks, strict=True
    ):
        blocks = [Heading(shortened(name, 70)), Paragraph(f"The {_subject(answer)}", "note")]
        blocks += _answer_blocks(answer, painter, drawn)
        blocks += _pictures(answer, ["paths"] * drawn, painter)
        blocks += [*data_blocks(answer), *settings_blocks(answer), *left_out_blocks(answer)]
        if check:
            blocks += [Heading("Check against R", 2), *check]
        yield Part(name, blocks, new_page=True, short_name=short)


def _check(answer: Answer, progress: Progress) -> list[Block]:
    from tailgui.outputs.cross_validation import cross_validation_blocks

    return cross_validation_blocks(answer, lambda: progress(0.0))


def _subject(answer: Answer) -> str:
    data = answer.data
    facts = (data.description, f"{data.sample.n:,} values", period(data.series))
    return " · ".join(fact for fact in facts if fact)


def _pictures(answer: Answer, names: Sequence[str], painter: Painter) -> Iterator[Picture]:
    for name in names:
        plot = plot_named(name)
        caption, height = plot.caption, PLOT_INCHES[1]
        if name == _FIRST_PLOT:
            height *= 1.15
        if name == "second_order":
            height *= 1.5  # it has two panels
            if not has_path(answer.fit.method):
                caption += " These serve the named estimators, not this answer."
        yield Picture(plot.title, caption, painter(partial(_draw, plot, answer), height))


def _draw(plot: Plot, answer: Answer, figure: Figure) -> None:
    plot.draw(figure, answer, LIGHT)


def painter_for(progress: Progress) -> Painter:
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
