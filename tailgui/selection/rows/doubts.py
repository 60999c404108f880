"""Warnings that the chosen rows may not be what the user takes them for."""

from dataclasses import replace

import numpy as np

from tailgui.selection.rows.counts import frequency_table_warning
from tailgui.selection.rows.kept import is_asked_for
from tailgui.selection.rows.missing import keeps_codes, placeholder_warnings, unit_error_warnings
from tailgui.selection.rows.pooling import pooling_warnings
from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.tables import Table
from tailgui.tables.model import taken


def with_doubts(series: Series, table: Table, selection: Selection) -> Series:
    if series.counts is not None:
        return series
    # As the file has them: indexing would part values that are equal there.
    values = taken(table.column(series.name).with_codes, series.positions)
    if selection.keep_rows:  # a total or a text that was put back is not among those
        values = np.where(np.isnan(values), series.values, values)
    read = replace(series, values=values)
    found = pooling_warnings(read, table, selection)
    if counted := frequency_table_warning(read, table):
        found.append(counted)
    if not (selection.returns or keeps_codes(selection)):
        exact = read if read.censored is None else read.take(~read.censored)
        if selection.keep_rows:  # the user has vouched for these
            exact = exact.take(~is_asked_for(exact.rows, selection))
        if exact.values.size:
            sign = -1 if selection.side.is_negated else 1
            found += placeholder_warnings(exact.values, exact.rows, sign) or unit_error_warnings(
                exact.values, exact.rows, sign
            )
    return replace(series, warnings=(*series.warnings, *found))
