"""The three choices that turn a table into a series."""

from collections.abc import Callable

from tailgui.qt.controls.fields import Choice
from tailgui.qt.controls.glossary import TERMS
from tailgui.session.importing import choosable_columns
from tailgui.settings import Settings
from tailgui.tables import Table
from tailgui.tables.model import shortened

_RETURNS = [
    (None, "The values as they are", "For claims, flows, or returns that are computed already."),
    ("log", "Log returns of prices", "The logarithm of each price over the one before."),
    ("simple", "Simple returns of prices", "Each price over the one before, less 1."),
]
_TAILS = [
    ("upper", "Upper: largest, gains", "Large claims, floods, or gains."),
    ("lower", "Lower: smallest, losses", "The values are negated, so losses are positive sizes."),
    ("absolute", "Both: absolute values", "Large moves in either direction."),
]


class Selection:
    """`changed` gets the name of a setting and its value."""

    def __init__(self, changed: Callable[[str, object], object]) -> None:
        self.column = Choice("Column", "The column to analyse.", lambda x: changed("column", x))
        self.returns = Choice(
            "Analyse", TERMS["Returns"], lambda x: changed("returns", x), _RETURNS
        )
        self.tail = Choice("Tail", TERMS["Tail"], lambda x: changed("tail", x), _TAILS)
        self.fields = (self.column, self.returns, self.tail)

    def display(self, table: Table | None, settings: Settings) -> None:
        names = [] if table is None else choosable_columns(table)
        self.column.offer((name, shortened(name), name) for name in names)
        self.column.display(settings.column or next(iter(names), None))
        self.returns.display(settings.returns)
        self.tail.display(settings.tail)
        for field in self.fields:
            field.setEnabled(bool(names))
