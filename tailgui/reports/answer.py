"""The answer: in words, then its warnings, then its numbers."""

import math
from collections.abc import Iterator, Sequence

from tailcore import Estimate
from tailcore._base.intervals import percent
from tailcore._result import ALPHA, GAMMA
from tailgui.analysis import Answer
from tailgui.analysis.jobs.floods import counted
from tailgui.analysis.words.headline import chance_in_words, headline, leading_fit, stated
from tailgui.analysis.words.premises import premises
from tailgui.analysis.words.wording import basis, heaviness, in_plain_words, standing
from tailgui.reports.blocks import (
    Block,
    Callout,
    Grid,
    Heading,
    Paragraph,
    Picture,
    count,
    estimate_cells,
    grid_of,
    with_unit,
)
from tailgui.tables.model import shortened


def front_blocks(answer: Answer, pictures: Sequence[Picture]) -> Iterator[Block]:
    """What a reader needs who reads nothing else."""
    yield Callout(list(_sentences(answer)), "answer")
    yield Paragraph(standing(answer.fit))
    yield from pictures
    if answer.warnings:
        yield Heading("Warnings", 2)
        yield Callout(list(map(in_plain_words, answer.warnings)), "warning")
    else:
        yield Paragraph("The checks on the data and on the fit raised no warning.", "note")


def figure_blocks(answer: Answer) -> Iterator[Block]:
    fit, unit = leading_fit(answer), answer.display.unit
    if answer.findings:
        yield Heading("Levels and chances", 2)
        measures = [(each.label, each.shown) for each in answer.findings]
        yield _estimates(
            with_unit("Measure", unit and f"amounts in {unit}"), measures, fit.confidence
        )
        yield Paragraph(" ".join(_definitions(answer)), "note")
    for section in (each for each in answer.sections if each.sentences or each.listings):
        yield Heading(section.title, 2)
        yield from (Paragraph(in_plain_words(each)) for each in section.sentences)
        yield from map(grid_of, section.listings)
    if answer.data.sample._origin.kind == "annual-minima":
        yield Paragraph(f"Method: {basis(fit, answer.display)}", "note")
        return
    yield Heading("The tail", 2)
    yield _estimates("Parameter", [(GAMMA, fit.gamma), (ALPHA, fit.alpha)], fit.confidence)
    yield Paragraph(f"{heaviness(fit.gamma)} Method: {basis(fit, answer.display)}", "note")


def overview(answers: Sequence[Answer]) -> Iterator[Block]:
    """A row for each column or group: the headline figure first."""
    first = answers[0]
    confidence, names = first.fit.confidence, [shortened(a.name) for a in answers]
    lead = headline(first).finding
    for label in dict.fromkeys(each.label for each in (lead, *first.of("quantile")) if each):
        named = [
            (name, measure.shown)
            for name, each in zip(names, answers, strict=True)
            for measure in each.findings
            if measure.label == label
        ]
        yield Heading(with_unit(label, first.display.unit), 2)
        yield _estimates("Series", named, confidence)
    rows = [
        [name, *estimate_cells(each.fit.gamma), count(each.fit.k), count(len(each.warnings))]
        for name, each in zip(names, answers, strict=True)
    ]
    yield Heading("Extreme value index γ", 2)
    header = ["Series", *_limits(confidence), "k", "Warnings"]
    yield Grid(header, rows, (3.6, 1.2, 1.2, 1.2, 0.9, 1.2), range(1, 6))
    yield Paragraph(f"{standing(first.fit)} Each series has its warnings with its own answer.")


def _estimates(kind: str, named: Sequence[tuple[str, Estimate]], confidence: float) -> Grid:
    rows = [[label, *estimate_cells(estimate)] for label, estimate in named]
    return Grid([kind, *_limits(confidence)], rows, (2.4, 1, 1, 1), (1, 2, 3))


def _limits(confidence: float) -> list[str]:
    return ["Estimate", f"{percent(confidence)} low", f"{percent(confidence)} high"]


def _sentences(answer: Answer) -> Iterator[str]:
    lead = headline(answer)
    if lead.finding:
        yield " ".join([str(lead), *premises(answer)])
    # The other way to put it: by years beside a chance, and by chance beside years.
    by_years = lead.finding is not None and lead.finding.measure.argument == "years"
    others = answer.of("quantile" if by_years else "return_level")
    if known := [each for each in others if math.isfinite(each.estimate.value)]:
        yield str(stated(answer, max(known, key=lambda each: each.at)))
    yield from (in_plain_words(text) for each in answer.sections for text in each.sentences[:1])
    if kind := leading_fit(answer)._fitted.tail_kind:
        yield kind
    if answer.warnings:
        yield "Read the warnings below before you rely on these figures."


def _definitions(answer: Answer) -> Iterator[str]:
    if not answer.display.is_low and answer.settings.task != "floods":
        # The section on events says what its return periods mean.
        told = answer.of("return_level") if answer.section("events") else ()
        yield from dict.fromkeys(f.measure.definition for f in answer.findings if f not in told)
    if answer.of("return_level") and counted(answer).kind == "values":
        yield f"A year has {answer.per_year:,.5g} observations."
    for each in answer.findings:
        if each.measure.unit == "chance" and (words := chance_in_words(answer, each.shown.value)):
            yield f"{each.label}: {words}."
    if answer.data.selection.returns and answer.display.factor == 1:
        yield "Returns are fractions: 0.01 is 1%."
    if answer.data.selection.tail == "lower" and not answer.display.is_low:
        yield "The lower tail is shown as positive sizes."
