"""Censoring and indexing."""

from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.tables import Table


def as_claims(series: Series, table: Table, selection: Selection) -> Series:
    return series
