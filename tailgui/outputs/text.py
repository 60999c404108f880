"""Answers as plain text, for the terminal and the clipboard."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence

from tailcore._api import about_intervals, fitted_sample, join, kind_of, summary_of
from tailgui.answer.headline import (
    about_other_fit,
    chance_in_words,
    displaced_finding,
    headline,
)
from tailgui.answer.model import Answer, Finding
from tailgui.answer.second_opinions import opinion_lines
from tailgui.answer.sections import Section
from tailgui.selection.origin import data_credit
from tailgui.text.folding import folded
from tailgui.text.listing import Listing
from tailgui.text.styles import for_terminal
from tailgui.text.wording import standing

_WIDTH = 100
Render = Callable[[str], str]
Lines = list[str]  # a block, which blank lines set apart from the next


def as_text(*answers: Answer, render: Render = for_terminal) -> str:
    """The answers to one command. `render` writes the typed parts of their messages."""
    blocks = [lines for answer in answers for lines in _answer_blocks(answer, render)]
    if outline := answers[0].outline:
        if len(answers) > 1:
            blocks += [table_lines(each, render) for each in outline.side_by_side(answers)]
        # The tables' notes are the same for every series, so they come once.
        notes = (each.note for section in answers[0].sections for each in section.listings)
        blocks.append(_wrapped(dict.fromkeys(notes), render))
        blocks += _section_blocks(outline.closing, render)
    return "\n\n".join("\n".join(lines) for lines in blocks if lines)


def table_lines(listing: Listing, render: Render = for_terminal) -> Lines:
    """Aligned columns. In a table of names and values, the values wrap."""
    listing, is_long = folded(listing), listing.across > 1
    title = [listing.title] if listing.title else []
    if not listing.header:
        pairs = [(render(name), render(value)) for name, value in listing.texts()]
        indent = " " * (max(len(name) for name, _ in pairs) + 2)
        return title + [
            textwrap.fill(name.ljust(len(indent)) + value, _WIDTH, subsequent_indent=indent)
            for name, value in pairs
        ]
    lines = _aligned([list(map(render, row)) for row in (listing.header, *listing.texts())])
    return title + lines + _wrapped([listing.note] if is_long else [], render)


def _answer_blocks(answer: Answer, render: Render) -> Iterator[Lines]:
    if answer.outline:
        yield [answer.data.heading, *_wrapped(answer.outline.summary, render)]
    else:
        yield from _fit_blocks(answer, render)
    yield from _section_blocks(answer.sections, render)
    yield _wrapped(_remarks(answer), render)


def _fit_blocks(answer: Answer, render: Render) -> Iterator[Lines]:
    fit = answer.fit
    said = [str(headline(answer)), *displaced_finding(answer)]
    yield [answer.data.heading, *_wrapped(said, render)]
    if (opinions := opinion_lines(answer)) and (figure := answer.key_figure):
        yield [f"{figure.label}, by published methods", *_wrapped(opinions, render)]
    yield [*_aligned(list(summary_of(fit).items())), *_wrapped([fit.tail_kind], render)]
    yield _aligned([_row(answer, each) for each in answer.findings_of(fit)])
    if other := answer.other_fit:
        rows = [_row(answer, each) for each in answer.findings_of(other)]
        yield [*_wrapped([about_other_fit(answer)], render), *_aligned(rows)]


def _section_blocks(sections: Iterable[Section], render: Render) -> Iterator[Lines]:
    for section in sections:
        if section.is_shown:
            yield [section.title, *_wrapped(section.sentences, render)]
            yield from (table_lines(each, render) for each in section.listings)


def _aligned(rows: Sequence[Sequence[str]]) -> Lines:
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return ["".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _row(answer: Answer, finding: Finding) -> tuple[str, str, str]:
    is_chance = finding.measure.unit == "chance"
    words = chance_in_words(answer, finding.shown.value) if is_chance else answer.display.unit
    return finding.label, str(finding.shown), words


def _wrapped(texts: Iterable[str], render: Render) -> Lines:
    return [textwrap.fill(render(text), _WIDTH, subsequent_indent="  ") for text in texts if text]


def _remarks(answer: Answer) -> Iterator[str]:
    if answer.outline:
        yield answer.outline.standing
    else:
        yield about_intervals(answer.fit)
        yield standing(answer.fit)
    yield from (join(["Warning:", warning]) for warning in answer.warnings)
    yield from (join(["Note:", note]) for note in answer.notes)
    if answer.display.is_low and not answer.outline:
        yield "Note: Levels are in the data's own sign. Threshold, parameters and JSON are negated."
    if answer.of("return_level") and not kind_of(fitted_sample(answer.levels_fit)).are_events:
        yield f"Note: Return levels take {answer.per_year:,.5g} observations a year."
    if credit := data_credit(answer.data.table):
        yield f"Data: {credit}."
