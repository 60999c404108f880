"""The Answer as plain text, for the terminal and the clipboard."""

import textwrap
from collections.abc import Callable, Iterator, Sequence

from tailcore._api import about_intervals, fitted_sample, kind_of, summary_of
from tailgui.answer.headline import about_other_fit, chance_in_words, headline
from tailgui.answer.model import Answer, Finding
from tailgui.selection.origin import data_credit
from tailgui.text.styles import for_terminal
from tailgui.text.wording import standing

_WIDTH = 100


def as_text(answer: Answer, render: Callable[[str], str] = for_terminal) -> str:
    fit, unit = answer.fit, answer.display.unit
    blocks = [
        [answer.data.heading, *_wrapped(str(headline(answer)))],
        [*aligned(list(summary_of(fit).items())), *_wrapped(fit.tail_kind)],
        aligned([_row(answer, each, unit) for each in answer.findings_of(fit)]),
    ]
    if other := answer.other_fit:
        rows = [_row(answer, each, unit) for each in answer.findings_of(other)]
        blocks.append([*_wrapped(about_other_fit(answer)), *aligned(rows)])
    for section in (each for each in answer.sections if each.sentences or each.listings):
        blocks.append([section.title, *_wrapped(*section.sentences)])
        blocks += [aligned([each.header, *each.texts()]) for each in section.listings]
    blocks.append(_wrapped(*_remarks(answer)))
    return "\n\n".join("\n".join(lines) for lines in blocks if lines)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return ["".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _row(answer: Answer, finding: Finding, unit: str) -> tuple[str, str, str]:
    is_chance = finding.measure.unit == "chance"
    words = chance_in_words(answer, finding.shown.value) if is_chance else unit
    return finding.label, str(finding.shown), words


def _wrapped(*texts: str) -> list[str]:
    return [
        textwrap.fill(for_terminal(text), _WIDTH, subsequent_indent="  ") for text in texts if text
    ]


def _remarks(answer: Answer) -> Iterator[str]:
    yield about_intervals(answer.fit)
    yield standing(answer.fit)
    yield from (f"Warning: {for_terminal(warning)}" for warning in answer.warnings)
    yield from (f"Note: {for_terminal(note)}" for note in answer.notes)
    if answer.display.is_low:
        yield "Note: Levels are in the data's own sign. The threshold, and JSON, are negated."
    if answer.of("return_level") and not kind_of(fitted_sample(answer.levels_fit)).are_events:
        yield f"Note: Return levels take {answer.per_year:,.5g} observations a year."
    if credit := data_credit(answer.data.table):
        yield f"Data: {credit}."
