"""The Answer as plain text, for the terminal and the clipboard."""

import textwrap
from collections.abc import Iterator, Sequence

from tailgui.analysis.answer import Answer
from tailgui.selection.origin import data_credit

_WIDTH = 100


def as_text(answer: Answer) -> str:
    fit, unit = answer.fit, [("Unit", answer.unit)] if answer.unit else []
    blocks = [
        [answer.data.heading],
        [*aligned([*fit._summary().items(), *unit]), *_wrapped(fit._fitted.tail_kind)],
        aligned([(each.label, str(each.estimate)) for each in answer.findings]),
    ]
    for section in answer.sections:
        blocks.append([section.title, *_wrapped(*section.sentences)])
        blocks += [aligned([each.header, *each.texts()]) for each in section.listings]
    blocks.append(_wrapped(*_remarks(answer)))
    return "\n\n".join("\n".join(lines) for lines in blocks if lines)


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) + 2 for column in zip(*rows, strict=True)]
    return ["".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _wrapped(*texts: str) -> list[str]:
    return [textwrap.fill(text, _WIDTH, subsequent_indent="  ") for text in texts if text]


def _remarks(answer: Answer) -> Iterator[str]:
    yield answer.fit._about_intervals
    yield from (f"Warning: {warning}" for warning in answer.warnings)
    yield from (f"Note: {note}" for note in answer.notes)
    if answer.of("return_level"):
        yield f"Note: Return levels take {answer.per_year:,.5g} observations a year."
    if credit := data_credit(answer.data.table):
        yield f"Data: {credit}."
