"""What a reviewer needs to retrace an analysis: its data, settings and sources."""

import hashlib
import math
from collections.abc import Iterator, Sequence

import numpy as np

import tailcore
from tailgui.analysis import Analysis
from tailgui.analysis.origin import example_name
from tailgui.analysis.quoting import flag_text
from tailgui.analysis.wording import method_label, observed
from tailgui.reports.blocks import Block, Cell, Grid, Heading, Number, Paragraph, count, measured
from tailgui.tables import EXAMPLES, Series, Table
from tailgui.tables.model import counted, date_text

_SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", " ": "spaces", "": "none"}
_DATE_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_AUTO = (
    "A Bayesian average over the ways in which a tail can approach its power law. It chooses the "
    "threshold itself. It is tailgui's own method and has not been peer reviewed; its intervals "
    "are calibrated by simulation."
)
_AUTO_REFERENCE = "The tailgui manual, The automatic method (docs/auto.md)"


def period(series: Series) -> str:
    if series.dates is None:
        return ""
    dates = series.dates[~np.isnat(series.dates)]
    return f"{date_text(dates[0])} to {date_text(dates[-1])}" if len(dates) else ""


def settings_blocks(analysis: Analysis) -> Iterator[Block]:
    fit, settings, per_year = analysis.fit, analysis.settings, analysis.per_year
    if fit.rule:
        rule = tailcore.rules()[fit.rule]
        chosen = f"{rule.label} rule ({rule.name}). {rule.advice}"
    else:
        chosen = "The automatic method" if fit.method == "auto" else "The user"
    advice = _AUTO if fit.method == "auto" else tailcore.methods()[fit.method].advice
    options = ", ".join(f"{name} = {flag_text(value)}" for name, value in fit.options.items())
    tuning = ", ".join(f"{name} = {value:.6g}" for name, value in fit.tuning.items())
    rate = "The dates" if settings.per_year is None else "The user"
    yield Heading("Method and settings", 2)
    yield _listing(
        ("Method", f"{method_label(fit.method)} ({fit.method}). {advice}"),
        ("Options", options or ("" if fit.method == "auto" else "The defaults")),
        ("Settled by the data", tuning),
        ("k chosen by", chosen),
        ("Values above the threshold, k", count(fit.k)),
        ("Threshold", measured(fit.threshold)),
        ("Second-order shape ρ", _if_known(fit.rho)),
        ("Second-order scale β", _if_known(fit.beta)),
        ("Extremal index", _if_known(fit.extremal_index)),
        ("Confidence level", Number(fit.confidence, f"{fit.confidence:.12g}")),
        ("Seed", str(settings.seed)),
        ("Observations a year", "" if per_year is None else Number(per_year, f"{per_year:,.8g}")),
        ("That rate comes from", "" if per_year is None else rate),
    )


def data_blocks(analysis: Analysis) -> Iterator[Block]:
    data = analysis.data
    series, table = data.series, data.table
    example = EXAMPLES.get(example_name(table) or "")
    yield Heading("Data", 2)
    yield _listing(
        ("Source", table.source),
        ("Contents", example.description if example else ""),
        ("Credit", example.credit if example else ""),
        ("Sheet", table.options.sheet or ""),
        ("Read with", _reading(table)),
        ("Column", series.name),
        ("Analysed", f"The {data.description}"),
        ("Period", period(series)),
        ("Data rows", count(series.counts.rows)),
        ("Values analysed, n", count(data.sample.n)),
        ("Positive values, m", count(data.sample.m)),
        ("Smallest value", _observed(float(series.values.min()))),
        ("Largest value", _observed(float(series.values.max()))),
        ("Fingerprint of the values", _fingerprint(series)),
    )
    yield from (Paragraph(note) for note in data.notes)


def left_out_blocks(analysis: Analysis) -> Iterator[Block]:
    table, series = analysis.data.table, analysis.data.series
    counts = series.counts
    rows = sorted((*table.left_out, *series.left_out), key=lambda each: each.row)
    total = table.left_out_count + counts.missing + counts.non_numeric + counts.undated
    yield Heading("Rows left out", 2)
    if not rows:
        yield Paragraph("No row was left out.")
        return
    listed = f"; {len(rows):,} of them are listed" if total > len(rows) else ""
    alike: dict[tuple[str, str], list[int]] = {}
    for each in rows:
        alike.setdefault((each.reason, each.text), []).append(each.row)
    cells: list[list[Cell]] = [[*cause, _row_numbers(found)] for cause, found in alike.items()]
    yield Paragraph(f"The analysis leaves out {counted(total, 'row')} of the file{listed}.", "lead")
    yield Grid(["Reason", "Contents", "Rows"], cells, (2.2, 4.4, 3.4))


def _row_numbers(rows: list[int]) -> Cell:
    """Such as "3, 7–12"."""
    if len(rows) == 1:
        return Number(rows[0], str(rows[0]))
    runs = np.split(np.array(rows), np.flatnonzero(np.diff(rows) != 1) + 1)
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else f"{run[0]}" for run in runs)


def references(analyses: Sequence[Analysis]) -> Iterator[Block]:
    """The source of each method that is fitted or drawn."""
    methods = tailcore.methods()
    used = [each.fit.method for each in analyses]
    used += [overlay.method for each in analyses for overlay in each.settings.overlays]
    sources = {"auto": _AUTO_REFERENCE} | {name: each.reference for name, each in methods.items()}
    yield Heading("References", 2)
    yield _listing(
        *(
            (method_label(name), f"{sources[name]}.")
            for name in dict.fromkeys(used)
            if name in sources
        )
    )


def _fingerprint(series: Series) -> str:
    """Tells whether two reports rest on the same values, whatever file those came from."""
    return hashlib.sha256(series.values.astype("<f8").data).hexdigest()[:32]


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
    return "" if math.isnan(value) else measured(value)


def _listing(*pairs: tuple[str, Cell]) -> Grid:
    return Grid((), [pair for pair in pairs if pair[1] != ""], (1, 2.1))
