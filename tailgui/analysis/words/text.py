"""The Answer as plain text, for the terminal and the clipboard."""

import textwrap
from collections.abc import Iterator, Sequence

from tailgui.analysis.answer import Answer, Finding
from tailgui.analysis.jobs.floods import counted
from tailgui.analysis.words.headline import chance_in_words, headline
from tailgui.analysis.words.wording import basis, standing
from tailgui.selection.origin import data_credit

_WIDTH = 100


def as_text(answer: Answer) -> str:
    fit, unit = answer.fit, answer.display.unit
    blocks = [
        [answer.data.heading, *_wrapped(str(headline(answer)))],
        [*aligned(list(fit._summary().items())), *_wrapped(fit._fitted.tail_kind)],
        aligned([_row(answer, each, unit) for each in answer.findings]),
    ]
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
    return [textwrap.fill(text, _WIDTH, subsequent_indent="  ") for text in texts if text]


def _remarks(answer: Answer) -> Iterator[str]:
    fit, events = answer.fit, answer.fit._fitted.events
    yield fit._about_intervals
    if events and counted(answer).kind == "peaks" and answer.of("return_level"):
        yield f"For the return levels: {basis(events, answer.display)}"
    yield standing(answer.fit)
    yield from (f"Warning: {warning}" for warning in answer.warnings)
    yield from (f"Note: {note}" for note in answer.notes)
    if answer.display.is_low:
        yield "Note: Levels are in the data's own sign. The threshold, and JSON, are negated."
    if answer.of("return_level") and counted(answer).kind == "values":
        yield f"Note: Return levels take {answer.per_year:,.5g} observations a year."
    if credit := data_credit(answer.data.table):
        yield f"Data: {credit}."
