"""From a file to a Table, in the steps that the folders name.
What depends on the file alone belongs here; what the user chooses of it does not."""

from tailgui.tables.examples import EXAMPLES, Example
from tailgui.tables.model import Column, LeftOut, Preview, ReadOptions, Table, UnclearOptionError
from tailgui.tables.reader import raw_preview, read_stream, read_table, read_text, sheet_names

__all__ = [
    "EXAMPLES",
    "Column",
    "Example",
    "LeftOut",
    "Preview",
    "ReadOptions",
    "Table",
    "UnclearOptionError",
    "raw_preview",
    "read_stream",
    "read_table",
    "read_text",
    "sheet_names",
]
