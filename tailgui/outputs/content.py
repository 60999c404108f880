"""What a report holds, and in which order."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import date
from functools import partial
from typing import Any

from matplotlib.figure import Figure

import tailcore
from tailcore._api import has_history, join
from tailgui.answer import Answer
from tailgui.answer.sections import Section
from tailgui.figures import LIGHT, Plot, can_draw, draw_intervals, plot_named
from tailgui.outputs.answer import (
    figure_blocks,
    front_blocks,
    listing_blocks,
    overview,
    section_blocks,
)
from tailgui.outputs.blocks import (
    PLOT_INCHES,
    Block,
    Callout,
    Heading,
    Painter,
    Paragraph,
    Part,
    Picture,
    Report,
)
from tailgui.outputs.comparison import comparison_blocks, task_comparison_blocks
from tailgui.outputs.data_sheets import data_sheets, short_names
from tailgui.outputs.fonts import NO_GLYPH, cover_every_character, drawable
from tailgui.outputs.record import data_blocks, left_out_blocks, period, references, settings_blocks
from tailgui.selection.origin import data_credit
from tailgui.settings.changes import has_path
from tailgui.tables.model import Progress, shortened
from tailgui.tasks import OTHER
from tailgui.text.listing import Listing
from tailgui.text.wording import with_unit

_ALL_PLOTS = (
    "series",
    "fitted_tail",
    "paths",
    "quantile_paths",
    "pareto_quantiles",
    "mean_excess",
    "second_order",
)
# A plot takes a quarter of a second, so more series than this get only their numbers.
_MOST_DRAWN = 30
_SHORT = 5  # pages
_CAVEAT = (
    "The estimates assume that all observations come from one distribution, whose tail carries on "
    "beyond the data as it does within it. No interval allows for a trend, for inflation or for a "
    "kind of event that the data does not contain."
)
_CAVEAT_WITH_TREND = (
    "The estimates assume that the fitted trend describes all the change, and that the tail "
    "carries on beyond the data as it does within it. No interval allows for another form of "
    "trend, or for a kind of event that the data does not contain."
)


def describe(
    answers: Sequence[Answer],
    check_r: bool,
    unanswered: Sequence[tuple[str, str]],
    progress: Progress,
) -> Report:
    progress(0.0)
    painter, data = _painter_for(progress), answers[0].data
    checks = [_check(each, progress) if check_r else [] for each in answers]
    made = f"tailgui {tailcore.__version__}, {date.today().isoformat()}"
    settings, outline = answers[0].settings, answers[0].outline
    if len(answers) == 1 and not unanswered:
        name, subject = shortened(data.label, 70), _subject(answers[0])
        parts = list(_one_series(answers[0], checks[0], painter))
    else:
        name, subject = f"{len(answers) + len(unanswered):,} series", data.description
        parts = list(_several_series(answers, unanswered, checks, painter))
    opening = _opening(answers[0], f"{data.table.source} · {name} · {subject}")
    parts[0] = parts[0]._replace(blocks=[opening, *parts[0].blocks])
    parts.append(Part("About", list(_about(answers, made))))
    title = settings.title or f"{outline.title if outline else 'Tail report'}: {name}"
    byline = " · ".join(filter(None, [settings.author, date.today().isoformat()]))
    is_short = len(answers) == 1 and not (_is_full(answers[0]) or check_r or outline)
    return Report(title, byline, made, parts, data_sheets(answers), _SHORT if is_short else None)


def _opening(answer: Answer, source: str) -> Listing:
    """What the report is about, and its author's comment."""
    facts = {"Data": source, "Credit": data_credit(answer.data.table), "Unit": answer.display.unit}
    lines = [line for line in answer.settings.comment.splitlines() if line.strip()]
    comment = [("" if at else "Comment", line) for at, line in enumerate(lines)]
    return Listing((), [*(pair for pair in facts.items() if pair[1]), *comment], (1, 7))


def _about(answers: Sequence[Answer], made: str) -> Iterator[Block]:
    outline = answers[0].outline
    yield Heading("About this report")
    caveat = _CAVEAT_WITH_TREND if answers[0].settings.trend else _CAVEAT
    yield Paragraph(f"{outline.caveat if outline else caveat} Made with {made}.", "lead")
    for section in outline.closing if outline else ():
        yield from section_blocks(section)
    yield from references(answers, _is_full(answers[0]))


def _is_full(answer: Answer) -> bool:
    """Whether the report has the research pages."""
    return answer.settings.full_report or answer.task is OTHER


def _one_series(answer: Answer, check: list[Block], painter: Painter) -> Iterator[Part]:
    name = answer.outline.noun.capitalize() if answer.outline else "Answer"
    yield Part(name, list(_answer_blocks(answer, painter)))
    if not answer.outline:
        yield from _scrutiny(answer, painter)
    name = "Data" if answer.outline else "Data and settings"
    heading = [] if answer.outline else [Heading(name)]
    yield Part(name, [*heading, *_record(answer)])
    if check:
        yield Part("Check against R", [Heading("Check against R"), *check])


def _scrutiny(answer: Answer, painter: Painter) -> Iterator[Part]:
    """A task's few methods and one check of the fit, then perhaps the research pages."""
    if answer.task is not OTHER:
        # A Section that compares methods has done so already.
        is_compared = any(each.compared for each in answer.sections)
        methods = [] if is_compared else list(task_comparison_blocks(answer))
        yield Part("Checks", [*methods, *_pictures(answer, ["quantiles"], painter)])
    # Low flows have one method, and the other plots are about the upper tail.
    if _is_full(answer) and not answer.data.kind.is_low:
        shown = {plot for each in answer.sections for plot in each.plots}
        if has_history(answer.data.sample):
            # They take every value as an ordinary one.
            shown |= set(_ALL_PLOTS) - {"fitted_tail"}
        plots = [name for name in _ALL_PLOTS if name not in shown]
        yield Part("Methods compared", list(comparison_blocks(answer, painter)))
        yield Part("Plots", [Heading("Plots"), *_pictures(answer, plots, painter)])


def _answer_blocks(answer: Answer, painter: Painter, drawn: bool = True) -> Iterator[Block]:
    front = answer.task.front_plot if can_draw(answer.task.front_plot, answer) else "answer"

    def pictures_of(section: Section) -> list[Picture]:
        # A short report has one check of the fit, which comes later.
        left_out = (front,) if _is_full(answer) else (front, *answer.task.diagnostics)
        others = [x for x in section.plots if x not in left_out and (drawn or answer.outline)]
        return list(_pictures(answer, others, painter, **section.plot_arguments))

    if answer.outline:
        yield from front_blocks(answer, ())
        for section in answer.sections:
            yield from section_blocks(section, pictures_of(section))
        return
    yield from front_blocks(answer, list(_pictures(answer, [front] if drawn else [], painter)))
    yield from figure_blocks(answer, pictures_of, _is_full(answer))


def _record(answer: Answer) -> Iterator[Block]:
    yield from data_blocks(answer, _is_full(answer))
    if not answer.outline:
        yield from settings_blocks(answer)
    yield from left_out_blocks(answer)


def _several_series(
    answers: Sequence[Answer],
    unanswered: Sequence[tuple[str, str]],
    checks: Sequence[list[Block]],
    painter: Painter,
) -> Iterator[Part]:
    drawn = len(answers) <= _MOST_DRAWN
    yield Part("Overview", list(_overview(answers, unanswered, painter, drawn)))
    for short, answer, check in zip(short_names(answers), answers, checks, strict=True):
        blocks: list[Block] = [
            Heading(shortened(answer.name, 70)),
            Paragraph(f"The {_subject(answer)}", "note"),
            *_answer_blocks(answer, painter, drawn),
        ]
        if drawn and not answer.outline and _is_full(answer):
            blocks += _pictures(answer, ["paths"], painter)
        blocks += _record(answer)
        if check:
            blocks += [Heading("Check against R", 2), *check]
        yield Part(answer.name, blocks, new_page=True, short_name=short)


def _overview(
    answers: Sequence[Answer], unanswered: Sequence[tuple[str, str]], painter: Painter, drawn: bool
) -> Iterator[Block]:
    outline = answers[0].outline
    noun = outline.noun if outline else "answer"
    remarks: list[str] = [join([f"No {noun} for '{name}'.", why]) for name, why in unanswered]
    # The overview of fits counts their warnings in a column.
    if outline and (doubted := [each.name for each in answers if each.warnings]):
        remarks.append(f"Read the warnings on {', '.join(doubted)}.")
    if remarks:
        yield Callout(remarks, "warning")
    if outline:
        yield from listing_blocks(outline.side_by_side(answers))
        return
    yield from overview(answers)
    if drawn:
        yield _side_by_side(answers, painter)


def _side_by_side(answers: Sequence[Answer], painter: Painter) -> Picture:
    leads = [each.lead for each in answers]
    shown: dict[str, list[tailcore.Estimate | None]] = {}
    if first := leads[0]:
        title = with_unit(first.label, answers[0].display.unit)
        shown[title] = [x.shown if x and x.label == first.label else None for x in leads]
    shown["Extreme value index γ"] = [each.fit.gamma for each in answers]
    labels = [drawable(each.name, NO_GLYPH)[0] for each in answers]
    figure = painter(lambda on: draw_intervals(on, labels, shown), 0.9 + 0.22 * len(answers))
    return Picture("Side by side", "Each estimate with its interval.", figure)


def _check(answer: Answer, progress: Progress) -> list[Block]:
    from tailgui.outputs.cross_validation import cross_validation_blocks

    return cross_validation_blocks(answer, lambda: progress(0.0))


def _subject(answer: Answer) -> str:
    data = answer.data
    facts = (data.description, f"{data.sample.n:,} values", period(data.series))
    return " · ".join(fact for fact in facts if fact)


def _pictures(
    answer: Answer, names: Sequence[str], painter: Painter, **arguments: Any
) -> Iterator[Picture]:
    for name in names:
        plot = plot_named(name)
        caption = plot.caption_for(answer)
        if name == "second_order" and not has_path(answer.fit.method):
            caption += " These serve the named estimators, not this answer."
        draw = partial(_draw, plot, answer, arguments)
        yield Picture(plot.title, caption, painter(draw, plot.height * PLOT_INCHES[1]))


def _draw(plot: Plot, answer: Answer, arguments: Mapping[str, Any], figure: Figure) -> None:
    plot.draw(figure, answer, LIGHT, **arguments)


def _painter_for(progress: Progress) -> Painter:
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
