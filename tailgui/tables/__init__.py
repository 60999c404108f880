"""Reading tables: file -> Table -> Series."""

from tailgui.tables.examples import EXAMPLES, Example
from tailgui.tables.model import Column, LeftOut, Preview, ReadOptions, Table
from tailgui.tables.reader import raw_preview, read_table, read_text, sheet_names
from tailgui.tables.series import Counts, Series, make_series

__all__ = [
    "EXAMPLES",
    "Column",
    "Counts",
    "Example",
    "LeftOut",
    "Preview",
    "ReadOptions",
    "Series",
    "Table",
    "make_series",
    "raw_preview",
    "read_table",
    "read_text",
    "sheet_names",
]
