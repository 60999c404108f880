"""From a table to the sorted sample, once for any number of fits."""

from dataclasses import dataclass

import tailcore
from tailgui.analysis.settings import Settings
from tailgui.tables import Series, Table, make_series


@dataclass(frozen=True, eq=False)
class Data:
    table: Table
    returns: str | None
    tail: str
    series: Series
    sample: tailcore.Sample

    @property
    def description(self) -> str:
        """What is analysed, such as "lower tail of the log returns, as positive sizes"."""
        values = f"{self.returns} returns" if self.returns else "values"
        if self.tail == "absolute":
            return f"absolute {values}"
        return f"{self.tail} tail of the {values}" + (
            ", as positive sizes" if self.tail == "lower" else ""
        )

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done to the file's rows on the way."""
        return (*self.table.notes, *self.series.notes)


def prepare(table: Table, settings: Settings, previous: Data | None = None) -> Data:
    """The data that the settings select: `previous` itself, if they select the same."""
    name = table.column(settings.column).name
    if previous is not None and previous.table is table:
        selected = (previous.series.name, previous.returns, previous.tail)
        if selected == (name, settings.returns, settings.tail):
            return previous
    series = make_series(table, name, settings.returns, settings.tail)
    return Data(table, settings.returns, settings.tail, series, tailcore.Sample(series.values))
