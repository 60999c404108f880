"""A market's calendar: days without trading, and moves that span a gap in the record."""

from dataclasses import replace

import numpy as np

from tailcore._api import Caution, Message, closed_days, long_gaps
from tailgui.selection.rows.kept import is_asked_for
from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.tables import Table
from tailgui.tables.model import Bools, counted, date_text, named_rows

CLOSED, ACROSS_A_GAP = "no trading", "move across a gap"
_GAPS_NAMED = 3


def without_closed_days(series: Series, table: Table, selection: Selection) -> Series:
    """Leave out weekends that repeat the last price, or whose profit and loss is 0."""
    values = series.values
    if series.dates is None or series.counts is not None or not values.size:
        return series
    if selection.returns:
        is_still, manner = np.r_[False, values[1:] == values[:-1]], "repeat the price before"
    elif _are_gains_and_losses(series):
        is_still, manner = values == 0, "are 0"
    else:
        return series
    is_closed = closed_days(series.dates, is_still)
    if not is_closed.any():
        return series
    names = dict.fromkeys(f"{day:%A}s" for day in series.dates[is_closed][:14].tolist())
    cause = f"the {' and '.join(names)} {manner}, as days without trading do"
    return _without(series, selection, is_closed, CLOSED, cause)


def _are_gains_and_losses(series: Series) -> bool:
    """Claims may have a few refunds, but their zeros are no closed days."""
    signs = np.count_nonzero(series.values > 0), np.count_nonzero(series.values < 0)
    return bool(5 * min(signs) > max(signs))


def without_moves_across_gaps(series: Series, table: Table, selection: Selection) -> Series:
    if (dates := series.price_dates) is None or not (spans := long_gaps(dates)).any():
        return series
    first = np.flatnonzero(spans)[:_GAPS_NAMED]
    named = ", ".join(f"{date_text(dates[at])} to {date_text(dates[at + 1])}" for at in first)
    more = " and others" if spans.sum() > _GAPS_NAMED else ""
    cause = f"the move across a long gap in the dates ({named}{more}) is not one step's return"
    shorter = _without(series, selection, spans, ACROSS_A_GAP, cause)
    if shorter.rows.size and shorter.rows[-1] != series.rows[-1]:
        return replace(shorter, blank_after=series.blank_after + 1)
    return shorter


def _without(series: Series, selection: Selection, found: Bools, reason: str, cause: str) -> Series:
    """Those rows go, with a note. Any that the user has put back stay, with a warning."""
    is_kept = found & is_asked_for(series.rows, selection)
    if is_kept.any():
        warning = Caution(
            "calendar_kept",
            "The figures count {rows}, though {cause}. That distorts the risk, so put none of "
            "them back ({setting[keep_rows]}) unless you are sure.",
            rows=_rows_text(series, is_kept),
            cause=cause,
        )
        series = replace(series, warnings=(*series.warnings, warning))
    if not (goes := found & ~is_kept).any():
        return series
    wording = "Left out {rows}: {cause}. You can put rows back ({setting[keep_rows]})."
    note = Message(wording, rows=_rows_text(series, goes), cause=cause)
    return replace(
        series.without(goes, reason),
        notes=(*series.notes, note),
        cells=replace(series.cells, no_move=(*series.cells.no_move, *series.rows[goes].tolist())),
    )


def _rows_text(series: Series, chosen: Bools) -> str:
    count = int(chosen.sum())
    return named_rows(series.rows[chosen]) if count <= _GAPS_NAMED else counted(count, "row")
