"""The answer: in words, then its warnings, then its numbers."""

import math
from collections.abc import Iterator, Sequence

from tailcore import Estimate
from tailcore._base.intervals import percent, readable
from tailcore._result import ALPHA, GAMMA
from tailgui.analysis import Answer
from tailgui.analysis.wording import basis, heaviness, interval, rare_event
from tailgui.reports.blocks import (
    Block,
    Callout,
    Cell,
    Grid,
    Heading,
    Paragraph,
    count,
    grid_of,
    measured,
)
from tailgui.tables.model import shortened


def answer_blocks(answer: Answer) -> Iterator[Block]:
    fit = answer.fit
    yield Callout(list(_sentences(answer)), "answer")
    if answer.warnings:
        yield Heading("Warnings", 2)
        yield Callout(answer.warnings, "warning")
    else:
        yield Paragraph("The checks on the data and on the fit raised no warning.", "note")
    yield Heading("Tail index", 2)
    indices = [(GAMMA, fit.gamma), (ALPHA, fit.alpha)]
    yield _estimates("Parameter", indices, fit.confidence)
    yield Paragraph(f"Method: {basis(fit)}", "note")
    if answer.findings:
        yield Heading("Risk measures", 2)
        measures = [(each.label, each.estimate) for each in answer.findings]
        yield _estimates("Measure", measures, fit.confidence)
        yield Paragraph(" ".join(_definitions(answer)), "note")
    for section in answer.sections:
        yield Heading(section.title, 2)
        yield from map(Paragraph, section.sentences)
        yield from map(grid_of, section.listings)


def overview(answers: Sequence[Answer]) -> Iterator[Block]:
    """A row for each column."""
    first = answers[0]
    confidence, names = first.fit.confidence, [shortened(a.data.series.name) for a in answers]
    rows = [
        [name, *_cells(each.fit.gamma), count(each.fit.k), count(len(each.warnings))]
        for name, each in zip(names, answers, strict=True)
    ]
    yield Heading("Extreme value index γ", 2)
    header = ["Column", *_limits(confidence), "k", "Warnings"]
    yield Grid(header, rows, (3.6, 1.2, 1.2, 1.2, 0.9, 1.2), range(1, 6))
    yield Paragraph("Each column's warnings stand with its own answer.", "note")
    for label in (each.label for each in first.of("quantile")):
        named = [
            (name, measure.estimate)
            for name, each in zip(names, answers, strict=True)
            for measure in each.of("quantile")
            if measure.label == label
        ]
        yield Heading(label, 2)
        yield _estimates("Column", named, confidence)


def _estimates(kind: str, named: Sequence[tuple[str, Estimate]], confidence: float) -> Grid:
    rows = [[label, *_cells(estimate)] for label, estimate in named]
    return Grid([kind, *_limits(confidence)], rows, (2.4, 1, 1, 1), (1, 2, 3))


def _limits(confidence: float) -> list[str]:
    return ["Estimate", f"{percent(confidence)} low", f"{percent(confidence)} high"]


def _cells(estimate: Estimate) -> list[Cell]:
    return [measured(value) for value in (estimate.value, estimate.low, estimate.high)]


def _sentences(answer: Answer) -> Iterator[str]:
    fit, data = answer.fit, answer.data

    def stated(estimate: Estimate) -> str:
        limits = interval(estimate)
        if math.isnan(estimate.low) or math.isnan(estimate.high):
            return f"{readable(estimate.value)} ({limits})"
        return f"{readable(estimate.value)} ({percent(fit.confidence)} interval {limits})"

    if known := [each for each in answer.of("quantile") if math.isfinite(each.estimate.value)]:
        _, q, estimate = max(known, key=lambda each: each.at)
        yield f"{rare_event(data, q)} {stated(estimate)}."
    if known := [each for each in answer.of("return_level") if math.isfinite(each.estimate.value)]:
        _, years, estimate = max(known, key=lambda each: each.at)
        period = "a year" if years == 1 else f"in {years:,.12g} years"
        yield f"The level passed on average once {period} is {stated(estimate)}."
    yield f"The extreme value index γ is {stated(fit.gamma)}. {heaviness(fit.gamma)}"
    if fit.warnings:
        yield "Read the warnings below before you rely on these figures."


def _definitions(answer: Answer) -> Iterator[str]:
    yield from dict.fromkeys(each.measure.definition for each in answer.findings)
    if answer.of("return_level"):
        yield f"A year has {answer.per_year:,.5g} observations."
    if answer.data.selection.returns:
        yield "Returns are fractions: 0.01 is 1%."
    if answer.data.selection.tail == "lower":
        yield "The lower tail is shown as positive sizes."
