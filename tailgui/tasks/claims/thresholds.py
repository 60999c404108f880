"""Deductibles and reporting thresholds: from the amounts listed to whole losses, each recorded only
from an amount of its own.
"""

from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailcore._api import Caution, Message, SettingName, readable, recorded_from
from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.tables import Table
from tailgui.tables.model import Bools, Floats, counted, shortened

# With more than this share of the claims below their own threshold, the column is something else.
_MOST_BELOW = 0.1


def amounts_of(series: Series, table: Table, given: float | str | None, setting: str) -> Floats:
    """For each claim, from an amount or a column. An empty cell is 0."""
    if not isinstance(given, str):
        return np.full(series.values.size, given or 0.0)
    column, name = table.column(given), SettingName(setting)
    if column.problem:
        raise InputError(column.problem)
    if column.name == series.name:
        wording = "Column '{column}' holds the claims themselves; choose another ({name})."
        raise InputError(Message(wording, column=column.name, name=name))
    amounts = column.with_codes[series.positions]
    if (wrong := np.flatnonzero(column.is_text[series.positions] | (amounts < 0))).size:
        raise InputError(
            Message(
                "Row {row} of column '{column}' has '{cell}'; give an amount of at least 0, or "
                "leave the cell empty ({name}).",
                row=series.rows[wrong[0]],
                column=column.name,
                cell=shortened(column.cell(series.positions[wrong[0]])),
                name=name,
            )
        )
    return np.nan_to_num(amounts)


def whole_losses(series: Series, table: Table, selection: Selection, deductibles: Floats) -> Series:
    """The reporting threshold is of the amounts as they are listed, so net of any deductible."""
    given = selection.reporting_threshold
    thresholds = amounts_of(series, table, given, "reporting_threshold")
    has_deductible = selection.deductible is not None
    if has_deductible and given is None:
        thresholds[:] = max(recorded_from(series.values), 0)
    is_unpaid = (series.values <= 0) & has_deductible
    is_below = (series.values < thresholds) & (thresholds > 0) & ~is_unpaid
    series = _with_remarks(series, selection, is_unpaid, is_below, thresholds)
    if isinstance(given, str) or isinstance(selection.deductible, str):
        series = replace(series, truncated_at=thresholds + deductibles)
    if has_deductible:
        whole = np.where(is_unpaid, np.nan, series.values + deductibles)
        series = series.restate("Whole loss", whole)
    if is_unpaid.any():
        series = series.thinned(is_unpaid, "no payment, and so no known loss")
    if is_below.any():
        series = series.thinned(is_below[~is_unpaid], "below the reporting threshold")
    return series


def _with_remarks(
    series: Series, selection: Selection, is_unpaid: Bools, is_below: Bools, thresholds: Floats
) -> Series:
    notes, warnings = list(series.notes), list(series.warnings)
    if (deductible := selection.deductible) is not None:
        named = f"their '{deductible}'" if isinstance(deductible, str) else readable(deductible)
        notes.append(f"The amounts are taken as net of {named}, which is added back.")
    if unpaid := int(is_unpaid.sum()):
        notes.append(f"Left out {counted(unpaid, 'claim')} with no payment, and so no known loss.")
    if not (count := int(is_below.sum())):
        return replace(series, notes=tuple(notes))
    at = int(np.flatnonzero(is_below)[series.rows[is_below].argmin()])
    first = Message(
        "first row {row}, with {amount} against {threshold}",
        row=series.rows[at],
        amount=series.values[at],
        threshold=thresholds[at],
    )
    if not isinstance(selection.reporting_threshold, str):
        wording = "Left out {claims} below the reporting threshold, {first}."
        notes.append(Message(wording, claims=counted(count, "claim"), first=first))
    elif np.count_nonzero(is_below & (series.values > 0)) > _MOST_BELOW * is_below.size:
        wording = (
            "Of the claims, {count:,} are below their own threshold, {first}; if the amounts are "
            "net of that column, give it as {setting[deductible]} instead."
        )
        raise InputError(Message(wording, count=count, first=first))
    else:
        wording = (
            "Left out {claims} below their own threshold, {first}. Claims that small are not "
            "listed in full; check those rows."
        )
        warnings.append(
            Caution("below_threshold", wording, claims=counted(count, "claim"), first=first)
        )
    return replace(series, notes=tuple(notes), warnings=tuple(warnings))
