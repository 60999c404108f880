"""A backtest as plain text, and its daily forecasts as CSV."""

import csv
import io
from collections.abc import Iterator, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from tailcore import InputError
from tailcore._api import date_text, percent
from tailgui.answer.sections import Listing
from tailgui.outputs.text import _wrapped, aligned
from tailgui.saving import atomic_write, checked_destination
from tailgui.selection.origin import data_credit
from tailgui.tasks.markets.backtest import READING, Backtests, overview

# A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_text(runs: Sequence[Backtests]) -> str:
    blocks = [lines for run in runs for lines in _blocks(run)]
    for q in runs[0].probabilities if len(runs) > 1 else ():
        blocks.append([f"Value at Risk {percent(q)}, by series", *_table(overview(runs, q))])
    credit = data_credit(runs[0].answer.data.table)
    definitions = (f"{label}: {text}" for label, text in runs[0].definitions)
    blocks.append(_wrapped(READING, *definitions, credit and f"Data: {credit}."))
    return "\n\n".join("\n".join(lines) for lines in blocks if lines)


def _blocks(run: Backtests) -> Iterator[list[str]]:
    yield [run.answer.data.heading, *_wrapped(run.design)]
    for q in run.probabilities:
        yield _wrapped(run.conclusion(q))
        yield _table(run.scores(q))
        yield _wrapped(*(f"{label}. {verdict}" for label, verdict in run.verdicts(q)))
        yield _table(run.latest(q))
    yield _wrapped(*(f"Warning: {w}" for w in run.warnings), *(f"Note: {n}" for n in run.notes))


def _table(listing: Listing) -> list[str]:
    return aligned([listing.header, *listing.texts()])


def daily_forecasts(runs: Sequence[Backtests]) -> Listing:
    """A row for each day of each series, in the unit of the losses."""
    first = runs[0].results[0]
    header = ["series", "day" if first.dates is None else "date", "loss"]
    for each in runs[0].results:
        header += [f"{each.model}_{part}_{each.probability}" for part in ("var", "es", "hit")]
    rows: list[Any] = []
    for run in runs:
        first = run.results[0]
        days: Any = range(first.window + 1, first.window + first.days + 1)
        if first.dates is not None:
            days = ["" if np.isnat(date) else date_text(date) for date in first.dates]
        columns = [first.losses]
        for each in run.results:
            columns += [each.value_at_risk, each.expected_shortfall, each.is_hit.astype(int)]
        names = [run.answer.name] * first.days
        rows += zip(names, days, *(column.tolist() for column in columns), strict=True)
    return Listing(header, rows)


def check_export(path: str | PathLike[str], source: str | PathLike[str] | None) -> None:
    """Refuses a name that cannot take the forecasts, before any time is spent on them."""
    if Path(path).suffix.lower() != ".csv":
        raise InputError(
            f"The daily forecasts are written as CSV; end '{Path(path).name}' with .csv."
        )
    target = checked_destination(path)
    if source is not None and target.exists() and Path(source).exists() and target.samefile(source):
        raise InputError(f"The forecasts would overwrite the data in {path}; choose another name.")


def export(
    path: str | PathLike[str], runs: Sequence[Backtests], source: str | PathLike[str] | None = None
) -> None:
    check_export(path, source)
    header, rows = daily_forecasts(runs)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(header)
    for name, *cells in rows:
        writer.writerow([f"'{name}" if str(name).startswith(_FORMULA_STARTS) else name, *cells])
    with atomic_write(path) as stream:
        stream.write(text.getvalue().encode())
