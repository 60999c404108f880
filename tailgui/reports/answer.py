"""The answer: in words, then its warnings, then its numbers."""

import math
from collections.abc import Iterator, Sequence

from tailcore import Estimate
from tailgui.analysis import Analysis
from tailgui.analysis.answer import percent
from tailgui.analysis.wording import interval, number
from tailgui.reports.blocks import Block, Callout, Cell, Grid, Heading, Paragraph, count, measured

_INTERVALS = {
    "calibrated": "The intervals allow for the remaining bias and for the choice of threshold.",
    "textbook": "These are textbook intervals: they ignore bias and the choice of k, so they miss "
    "the truth more often than their level says.",
}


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
    yield Paragraph(
        f"The tail is taken to start at {number(fit.threshold)}, with k = {fit.k:,} of the "
        f"{fit.n:,} values above it. {_INTERVALS[fit.interval]}",
        "note",
    )
    if analysis.measures:
        yield Heading("Risk measures", 2)
        measures = [(each.label, each.estimate) for each in analysis.measures]
        yield _estimates("Measure", measures, fit.confidence)
        yield Paragraph(" ".join(_definitions(analysis)), "note")


def overview(analyses: Sequence[Analysis]) -> Iterator[Block]:
    """A row for each column."""
    first = analyses[0]
    quantities = {"Extreme value index γ": [each.fit.gamma for each in analyses]}
    for label, _, _ in first.quantiles:
        found = [[m.estimate for m in each.quantiles if m.label == label] for each in analyses]
        if all(found):
            quantities[label] = [estimates[0] for estimates in found]
    for quantity, estimates in quantities.items():
        rows = [
            [each.data.series.name, *_cells(estimate), count(each.fit.k), count(len(each.warnings))]
            for each, estimate in zip(analyses, estimates, strict=True)
        ]
        header = ["Column", *_limits(first.fit.confidence), "k", "Warnings"]
        yield Heading(quantity, 2)
        yield Grid(header, rows, (3, 1.4, 1.4, 1.4, 1, 1.2), range(1, 6))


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

    yield f"The extreme value index γ is {stated(fit.gamma)}. {_meaning(fit.gamma)}".strip()
    noun = (
        "loss" if data.returns and data.tail == "lower" else "return" if data.returns else "value"
    )
    if known := [each for each in analysis.quantiles if math.isfinite(each.estimate.value)]:
        _, q, estimate = max(known, key=lambda each: each.at)
        size = ", in size," if data.tail != "upper" and noun != "loss" else ""
        yield f"One {noun} in {1 / (1 - q):,.6g} is{size} above {stated(estimate)}."
    if known := [each for each in analysis.return_levels if math.isfinite(each.estimate.value)]:
        _, years, estimate = max(known, key=lambda each: each.at)
        period = "a year" if years == 1 else f"in {years:,.12g} years"
        yield f"On average once {period}, a {noun} passes {stated(estimate)}."


def _meaning(gamma: Estimate) -> str:
    if gamma.low >= 1:
        return "If that holds, the tail is so heavy that even the mean is infinite."
    if gamma.low >= 0.5:
        return "If that holds, the tail is so heavy that the variance is infinite."
    return "The larger γ is, the heavier the tail; from 0.5 the variance is infinite."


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
