"""The answer: in words, then its warnings, then its numbers."""

import math
from collections.abc import Iterator, Sequence

from tailcore import Estimate
from tailgui.analysis import Analysis
from tailgui.analysis.answer import percent
from tailgui.analysis.wording import basis, heaviness, interval, number, rare_event
from tailgui.reports.blocks import Block, Callout, Cell, Grid, Heading, Paragraph, count, measured
from tailgui.tables.model import shortened


def answer_blocks(analysis: Analysis) -> Iterator[Block]:
    fit = analysis.fit
    yield Callout(list(_sentences(analysis)), "answer")
    if analysis.warnings:
        yield Heading("Warnings", 2)
        yield Callout(analysis.warnings, "warning")
    else:
        yield Paragraph("The checks on the data and on the fit raised no warning.", "note")
    yield Heading("Tail index", 2)
    indices = [("Extreme value index γ", fit.gamma), ("Tail exponent α = 1/γ", fit.alpha)]
    yield _estimates("Parameter", indices, fit.confidence)
    yield Paragraph(f"Method: {basis(fit)}", "note")
    if analysis.measures:
        yield Heading("Risk measures", 2)
        measures = [(each.label, each.estimate) for each in analysis.measures]
        yield _estimates("Measure", measures, fit.confidence)
        yield Paragraph(" ".join(_definitions(analysis)), "note")


def overview(analyses: Sequence[Analysis]) -> Iterator[Block]:
    """A row for each column."""
    first = analyses[0]
    confidence, names = first.fit.confidence, [shortened(a.data.series.name) for a in analyses]
    rows = [
        [name, *_cells(each.fit.gamma), count(each.fit.k), count(len(each.warnings))]
        for name, each in zip(names, analyses, strict=True)
    ]
    yield Heading("Extreme value index γ", 2)
    header = ["Column", *_limits(confidence), "k", "Warnings"]
    yield Grid(header, rows, (3.6, 1.2, 1.2, 1.2, 0.9, 1.2), range(1, 6))
    yield Paragraph("Each column's warnings stand with its own answer.", "note")
    for label, _, _ in first.quantiles:
        named = [
            (name, measure.estimate)
            for name, each in zip(names, analyses, strict=True)
            for measure in each.quantiles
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


def _sentences(analysis: Analysis) -> Iterator[str]:
    fit, data = analysis.fit, analysis.data

    def stated(estimate: Estimate) -> str:
        limits = interval(estimate)
        if math.isnan(estimate.low) or math.isnan(estimate.high):
            return f"{number(estimate.value)} ({limits})"
        return f"{number(estimate.value)} ({percent(fit.confidence)} interval {limits})"

    if known := [each for each in analysis.quantiles if math.isfinite(each.estimate.value)]:
        _, q, estimate = max(known, key=lambda each: each.at)
        yield f"{rare_event(data, q)} {stated(estimate)}."
    if known := [each for each in analysis.return_levels if math.isfinite(each.estimate.value)]:
        _, years, estimate = max(known, key=lambda each: each.at)
        period = "a year" if years == 1 else f"in {years:,.12g} years"
        yield f"The level passed on average once {period} is {stated(estimate)}."
    yield f"The extreme value index γ is {stated(fit.gamma)}. {heaviness(fit.gamma)}"
    if fit.warnings:
        yield "Read the warnings below before you rely on these figures."


def _definitions(analysis: Analysis) -> Iterator[str]:
    if analysis.quantiles:
        q = analysis.quantiles[0].at
        yield (
            f"The Value at Risk {percent(q)} is exceeded by {100 * (1 - q):.6g}% of all "
            "observations, and the expected shortfall is the mean of those that exceed it."
        )
    if analysis.return_levels:
        yield (
            "A return level is exceeded on average once in its period, at "
            f"{analysis.per_year:,.5g} observations a year."
        )
    if analysis.exceedances:
        yield "A chance is that of one observation, between 0 and 1."
    if analysis.data.returns:
        yield "Returns are fractions: 0.01 is 1%."
    if analysis.data.tail == "lower":
        yield "The lower tail is shown as positive sizes."
