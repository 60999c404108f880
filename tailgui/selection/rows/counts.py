"""Frequency tables, in which each row gives a value and how often it occurred."""

import re
from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailcore._api import Caution, Message, Remedy
from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.tables import Column, Table
from tailgui.tables.model import Bools, Floats

_COUNT = re.compile(
    r"\b(counts?|freq\w*|fréq\w*|frec\w*|häufigkeit|occurrences|effectifs?|cases|n|nb|#)(\b|$)"
    r"|\b(number|no|nr|num)\.? of\b|anzahl|nombre|aantal|antal|n[uú]mero d|cantidad",
    re.I,
)


def with_counts(series: Series, table: Table, selection: Selection) -> Series:
    if selection.counts is None:
        return series
    column = table.column(selection.counts)
    if selection.returns or column.name == series.name:
        cause = (
            "Returns need one price a row"
            if selection.returns
            else "The values are their own counts"
        )
        raise InputError(
            Message(
                "{cause}; choose other columns, or leave out the counts ({setting[counts]}).",
                cause=cause,
            )
        )
    if column.problem:
        raise InputError(column.problem)
    counts = column.with_codes[series.positions]
    if (bad := np.flatnonzero(~_is_count(counts))).size:
        raise InputError(
            Message(
                "Row {row} of column '{name}' has '{cell}', which is no count; counts "
                "({setting[counts]}) are whole numbers from 0.",
                row=series.rows[bad[0]],
                name=column.name,
                cell=column.cell(series.positions[bad[0]]),
            )
        )
    note = f"The {len(counts):,} rows stand for {counts.sum():,.0f} values, by '{column.name}'."
    counted = replace(series, counts=counts, notes=(*series.notes, note))
    return counted.without(counts == 0, "a count of 0")


def frequency_table_warning(series: Series, table: Table) -> Caution | None:
    """Warn if the chosen column seems to be the sizes or the counts of a frequency table."""
    if table.dates is not None or len(series.positions) > 100_000:
        return None
    chosen, at = table.column(series.name), np.sort(series.positions)
    others = [c for c in table.columns if c.kind in ("number", "label") and c is not chosen]
    if len(at) < 8 or len(others) > 4:
        return None
    for other in others:
        for sizes, counts in ((chosen, other), (other, chosen)):
            if _is_frequency_table(sizes.values[at], counts, counts.with_codes[at], table):
                return Caution(
                    "frequency_table",
                    "Column '{counts}' seems to say how often each value of '{sizes}' occurred, "
                    "but each row was taken as one value. If so, analyse '{sizes}' with "
                    "'{counts}' as its counts ({setting[counts]}).",
                    Remedy("Use the counts", "counts", counts.name) if sizes is chosen else None,
                    counts=counts.name,
                    sizes=sizes.name,
                )
    return None


def _is_count(values: Floats) -> Bools:
    is_whole: Bools = np.rint(values) == values
    return is_whole & (values >= 0) & (values < 1e18)


def _is_frequency_table(sizes: Floats, column: Column, counts: Floats, table: Table) -> bool:
    """Whether distinct sizes stand beside whole numbers that thin out as the sizes grow.

    They thin out if the top quarter has under 60% of the mean count of the rest. A column that is
    named like a count needs less evidence than one that is not.
    """
    if not _is_count(counts).all() or counts.max() < 2 or not np.isfinite(sizes).all():
        return False
    order = np.argsort(sizes, kind="stable")
    steps, counts = np.diff(sizes), counts[order]
    if not np.diff(sizes[order]).all():
        return False
    is_sorted = (steps > 0).all() or (steps < 0).all()
    quarter = len(counts) // 4
    thins_out = counts[-quarter:].mean() < 0.6 * counts[:-quarter].mean()
    # Values sorted by size beside their ranks fall without fail; counts waver, down to a few.
    wavers = (np.diff(counts) > 0).any() or (np.diff(sizes[order]) > 1).any()
    if _COUNT.search(column.name.replace("_", " ")):
        return bool(
            (wavers or len(counts) < 30) and (thins_out or (is_sorted and column.kind == "number"))
        )
    ends_in_few = np.median(counts[-quarter:]) <= 3 and counts.max() >= 10
    return bool(len(table.columns) <= 4 and is_sorted and thins_out and wavers and ends_in_few)
