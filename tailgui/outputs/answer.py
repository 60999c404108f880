"""The answer: in words, then its warnings, then its numbers."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from tailcore import Estimate, Fit
from tailcore._api import ALPHA, GAMMA, fitted_sample, join, kind_of, parameter_label, percent
from tailgui.answer import Answer
from tailgui.answer.headline import (
    about_other_fit,
    beside_the_headline,
    chance_in_words,
    headline,
    stated,
)
from tailgui.answer.premises import premises
from tailgui.answer.second_opinions import opinion_lines
from tailgui.answer.sections import Section
from tailgui.outputs.blocks import Block, Callout, Heading, Paragraph, Picture
from tailgui.tables.model import shortened
from tailgui.text.listing import Listing, estimate_cells
from tailgui.text.wording import basis, heaviness, standing, with_unit


def front_blocks(answer: Answer, pictures: Sequence[Picture]) -> Iterator[Block]:
    """The first page: the result in words, its warnings and its picture."""
    if outline := answer.outline:
        yield Callout(outline.summary, "answer")
        if outline.standing:
            yield Paragraph(outline.standing, "note")
    else:
        yield Callout(list(_sentences(answer)), "answer")
        yield from _second_opinions(answer)
    if answer.warnings:
        yield Heading("Warnings", 2)
        yield Callout(answer.warnings, "warning")
    elif not outline:
        yield Paragraph("The checks on the data and on the fit raised no warning.", "note")
    yield from pictures


def _second_opinions(answer: Answer) -> Iterator[Block]:
    if not ((lines := opinion_lines(answer)) and answer.key_figure):
        yield Paragraph(standing(answer.fit))
        return
    yield Heading(f"{answer.key_figure.label}, by published methods", 2)
    yield Paragraph(" ".join([standing(answer.fit), *lines]))


def figure_blocks(
    answer: Answer, pictures_of: Callable[[Section], Sequence[Picture]], is_full: bool
) -> Iterator[Block]:
    """A short report leaves out the figures of a second fit, unless they were asked for."""
    fit, other = answer.fit, answer.other_fit
    if answer.findings:
        yield Heading("Levels and chances", 2)
        yield _findings(answer if is_full else _without_chances_per_event(answer), fit)
        if other and (is_full or not answer.has_unasked_fit):
            yield Paragraph(about_other_fit(answer), "lead")
            yield _findings(answer, other)
        yield Paragraph(" ".join(_definitions(answer)), "note")
    for section in answer.sections:
        yield from section_blocks(section, pictures_of(section))
    if answer.data.kind.is_low:
        yield Paragraph(f"Method: {basis(fit, answer.display)}", "note")
        return
    yield Heading("The tail", 2)
    yield parameters(fit)
    likelihood = ""
    if fit.log_likelihood is not None:
        likelihood = f" The log-likelihood is {fit.log_likelihood:,.3f}."
    method = f"Method: {basis(fit, answer.display)}{likelihood}"
    yield Paragraph(f"{heaviness(fit.gamma)} {method}", "note")


def _without_chances_per_event(answer: Answer) -> Answer:
    """Beside return levels, the usual quantiles of peaks or maxima would only confuse."""
    if not kind_of(fitted_sample(answer.fit)).are_events:
        return answer
    kept = (each for each in answer.findings if each.is_in_years or answer.is_asked(each))
    return replace(answer, findings=tuple(kept))


def parameters(fit: Fit) -> Listing:
    others = ((parameter_label(name), x) for name, x in fit.parameters.items() if name != "gamma")
    alpha = [] if math.isnan(fit.alpha.value) else [(ALPHA, fit.alpha)]
    named = [(GAMMA, fit.gamma), *alpha, *others]
    return _estimates("Parameter", named, fit.confidence)


def section_blocks(section: Section, pictures: Sequence[Picture] = ()) -> Iterator[Block]:
    """The pictures follow the section's first table."""
    if not section.is_shown:
        return
    yield Heading(section.title, 2)
    # As leads, the sentences stay on one page with the table that they describe.
    if section.sentences:
        yield Paragraph(join(section.sentences), "lead" if section.listings else "body")
    yield from listing_blocks(section.listings[:1])
    yield from pictures
    yield from listing_blocks(section.listings[1:])


def listing_blocks(listings: Iterable[Listing]) -> Iterator[Block]:
    for listing in listings:
        if listing.title:
            yield Heading(listing.title, 2)
        yield listing
        if listing.note:
            yield Paragraph(listing.note, "note")


def _findings(answer: Answer, fit: Fit) -> Listing:
    unit = answer.display.unit
    measures = [(each.label, each.shown) for each in answer.findings_of(fit)]
    return _estimates(with_unit("Measure", unit and f"amounts in {unit}"), measures, fit.confidence)


def overview(answers: Sequence[Answer]) -> Iterator[Block]:
    """A row for each column or group: the headline figure first."""
    first = answers[0]
    confidence, names = first.fit.confidence, [shortened(a.name) for a in answers]
    lead = first.lead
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
        [name, *estimate_cells(each.fit.gamma), each.fit.k, len(each.warnings)]
        for name, each in zip(names, answers, strict=True)
    ]
    yield Heading("Extreme value index γ", 2)
    header = ["Series", *_limits(confidence), "k", "Warnings"]
    yield Listing(header, rows, (3.6, 1.2, 1.2, 1.2, 0.9, 1.2))
    yield Paragraph(f"{standing(first.fit)} Each series has its warnings with its own answer.")


def _estimates(kind: str, named: Sequence[tuple[str, Estimate]], confidence: float) -> Listing:
    rows = [[label, *estimate_cells(estimate)] for label, estimate in named]
    return Listing([kind, *_limits(confidence)], rows, (2.4, 1, 1, 1))


def _limits(confidence: float) -> list[str]:
    return ["Estimate", f"{percent(confidence)} low", f"{percent(confidence)} high"]


def _sentences(answer: Answer) -> Iterator[str]:
    if said := str(headline(answer)):
        yield " ".join([said, *premises(answer)])
    if beside := list(beside_the_headline(answer)):
        yield join(beside)
    # The other way to put it: by years beside a chance, and by chance beside years.
    by_years = answer.lead is not None and answer.lead.is_in_years
    others = answer.of("quantile" if by_years else "return_level")
    same_fit = (each for each in others if answer.fit_behind(each) is answer.fit)
    if known := [x for x in same_fit if answer.is_asked(x) and math.isfinite(x.estimate.value)]:
        yield str(stated(answer, max(known, key=lambda each: each.at)))
    if kind := answer.fit.tail_kind:
        yield kind
    if answer.warnings:
        yield "Read the warnings below before you rely on these figures."


def _definitions(answer: Answer) -> Iterator[str]:
    if not answer.display.is_low and not answer.task.has_levels:
        defined = {name for section in answer.sections for name in section.defines}
        measures = (each.measure for each in answer.findings if each.measure.name not in defined)
        yield from dict.fromkeys(measure.definition for measure in measures)
    if answer.of("return_level") and not kind_of(fitted_sample(answer.levels_fit)).are_events:
        yield f"A year has {answer.per_year:,.5g} observations."
    for each in answer.findings:
        if each.measure.unit == "chance" and (words := chance_in_words(answer, each.shown.value)):
            yield f"{each.label}: {words}."
    if answer.data.selection.are_fractions and answer.display.factor == 1:
        yield "Returns are fractions: 0.01 is 1%."
    if answer.data.selection.side.is_negated and not answer.display.is_low:
        yield "The lower tail is shown as positive sizes."
