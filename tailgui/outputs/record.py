"""What a reviewer needs to retrace an analysis: its data, settings and sources."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

import tailcore
from tailcore._api import MONTHS, days_text, fingerprint, fitted_sample, has_threshold, origin_of
from tailgui.answer import Answer
from tailgui.answer.copied.quoting import flag_text
from tailgui.outputs.blocks import Block, Heading, Paragraph
from tailgui.selection import Series
from tailgui.selection.origin import example_name
from tailgui.settings import ASKING, SELECTING, Selection
from tailgui.settings.general import MeasureChoices, MethodChoices, TaskChoices
from tailgui.tables import EXAMPLES, Table
from tailgui.tables.model import counted, date_text
from tailgui.text.listing import Cell, Listing, Number
from tailgui.text.rows import left_out_listing
from tailgui.text.wording import method_label, observed

_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", " ": "spaces", "": "none"}
_DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_DESCRIBED = ("Column", "Analyse", "Tail")


def period(series: Series) -> str:
    if series.dates is None:
        return ""
    dates = series.dates[~np.isnat(series.dates)]
    return f"{date_text(dates[0])} to {date_text(dates[-1])}" if len(dates) else ""


def settings_blocks(answer: Answer) -> Iterator[Block]:
    """All of it describes the headline's fit, which may be that to a series' events."""
    fit, settings = answer.fit, answer.settings
    sample = fitted_sample(fit)
    origin, per_year = origin_of(sample), settings.per_year or sample.per_year
    if origin.kind.is_annual and settings.per_year is None:
        per_year = None
    noun = origin.kind.noun.capitalize() if origin.kind.are_events else "Observations"
    method = tailcore.methods(every=True)[fit.method]
    about = (origin.kind.are_events and fit.tail_kind) or method.advice
    if fit.rule:
        rule = tailcore.rules()[fit.rule]
        chosen = f"{rule.label} rule ({rule.name}). {rule.advice}"
    else:
        chosen = "The user" if method.rules else "The method"
    options = ", ".join(f"{name} = {flag_text(value)}" for name, value in fit.options.items())
    tuning = ", ".join(f"{name} = {value:.6g}" for name, value in fit.tuning.items())
    rate = "The dates" if settings.per_year is None else "The user"
    yield Heading("Method and settings", 2)
    yield _listing(
        ("Method", f"{method_label(fit.method)} ({fit.method}). {about}"),
        ("Options", options or ("The defaults" if method.options else "")),
        ("Settled by the data", tuning),
        ("Fitted to", f"{fit.n:,} {origin.kind.noun}" if origin.kind.are_events else ""),
        ("Run length", days_text(origin.run_length) if origin.run_length else ""),
        ("Year starts in", MONTHS[origin.year_start - 1] if origin.year_start else ""),
        ("k chosen by", chosen if fit.k < fit.n else ""),
        ("Values above the threshold, k", fit.k if fit.k < fit.n else ""),
        ("Threshold", answer.display.factor * fit.threshold if has_threshold(fit) else ""),
        ("Second-order shape ρ", _if_known(fit.rho)),
        ("Second-order scale β", _if_known(fit.beta)),
        ("Extremal index", _if_known(fit.extremal_index)),
        ("Confidence level", Number(fit.confidence, f"{fit.confidence:.12g}")),
        ("Seed", str(settings.seed)),
        (f"{noun} a year", Number(per_year, f"{per_year:,.8g}") if per_year else ""),
        ("That rate comes from", rate if per_year else ""),
        *_chosen(
            settings, *(g for g in ASKING if g not in (MethodChoices, TaskChoices, MeasureChoices))
        ),
    )


def data_blocks(answer: Answer, is_full: bool) -> Iterator[Block]:
    data = answer.data
    series, table = data.series, data.table
    example = EXAMPLES.get(example_name(table) or "")
    shown = answer.display.factor * data.sample.values
    yield Heading("Data", 2)
    yield _listing(
        ("Source", table.source),
        ("Contents", example.description if example else ""),
        ("Credit", example.credit if example else ""),
        ("Sheet", table.options.sheet or ""),
        ("Read with", _reading(table)),
        ("Column", series.name),
        *(pair for pair in _chosen(data.selection, *SELECTING) if pair[0] not in _DESCRIBED),
        ("Analysed", f"The {data.description}"),
        ("Period", period(series)),
        ("Data rows", series.cells.rows),
        ("Values analysed, n", data.sample.n),
        ("Positive values, m", data.sample.m),
        ("Smallest value", _observed(float(shown.min()))),
        ("Largest value", _observed(float(shown.max()))),
        ("Fingerprint of the values", fingerprint(data.sample)),
    )
    notes = answer.notes if is_full else answer.brief_notes
    yield from (Paragraph(note, "note") for note in notes)


def left_out_blocks(answer: Answer) -> Iterator[Block]:
    lines, total = answer.data.left_out
    yield Heading("Rows left out", 2)
    if not lines:
        yield Paragraph("No row was left out.")
        return
    yield Paragraph(f"The analysis leaves out {counted(total, 'row')} of the file.", "lead")
    yield left_out_listing(lines)


def references(answers: Sequence[Answer], is_full: bool) -> Iterator[Block]:
    yield Heading("References", 2)
    outline = answers[0].outline
    yield _listing(*(outline.references if outline else _sources_of_methods(answers, is_full)))


def _sources_of_methods(answers: Sequence[Answer], is_full: bool) -> list[tuple[str, str]]:
    """The source of each method that is fitted or drawn."""
    used = [each.fit.method for each in answers]
    used += [opinion.fit.method for each in answers for opinion in each.second_opinions]
    if is_full:
        used += [overlay.method for each in answers for overlay in each.settings.overlays]
    sources = {name: each.reference for name, each in tailcore.methods(every=True).items()}
    known = (name for name in dict.fromkeys(used) if name in sources)
    return [(method_label(name), f"{sources[name]}.") for name in known]


def _chosen(settings: Selection, *groups: Any) -> list[tuple[str, Cell]]:
    return [(each.label, "; ".join(each.shown(x))) for each, x in settings.changed(*groups)]


def _reading(table: Table) -> str:
    options = table.options
    separator, header = options.separator, options.header_row
    choices = [
        options.encoding and f"encoding {options.encoding}",
        separator is not None and f"separator {_SEPARATORS.get(separator, separator)}",
        options.decimal and f"decimal {'point' if options.decimal == '.' else 'comma'}",
        f"header in row {header}" if header else "no header",
        f"dates from '{options.date_column}'" if options.date_column else "no dates",
        _DATE_ORDERS.get(options.date_order or ""),
    ]
    text = ", ".join(choice for choice in choices if choice)
    return text[0].upper() + text[1:]


def _observed(value: float) -> Number:
    return Number(value, observed(value))


def _if_known(value: float) -> Cell:
    return "" if math.isnan(value) else value


def _listing(*pairs: tuple[str, Cell]) -> Listing:
    return Listing((), [pair for pair in pairs if pair[1] != ""], (1, 2.1))
