"""From a table to the sorted sample, once for any number of fits."""

from dataclasses import dataclass, replace
from typing import TypeVar

import tailcore
from tailcore._data.dates import time_observed
from tailcore._data.returns import date_by_prices
from tailgui.selection.claims import as_claims
from tailgui.selection.floods import events_of, over_the_duration
from tailgui.selection.returns import as_returns, for_tail
from tailgui.selection.rows.choice import chosen_column, chosen_group, groups
from tailgui.selection.rows.counts import with_counts
from tailgui.selection.rows.doubts import with_doubts
from tailgui.selection.rows.kept import with_kept_rows
from tailgui.selection.rows.large_values import with_large_value_warnings
from tailgui.selection.series import Series, column_series
from tailgui.settings import Selection
from tailgui.tables import LeftOut, Table

S = TypeVar("S", bound=Selection)

# Each takes the Series, the Table and the Selection, and gives the next Series.
_STEPS = (with_large_value_warnings, with_counts, as_claims, with_doubts, as_returns, for_tail)


@dataclass(frozen=True, eq=False)
class Data:
    """`series` has a value for each row that is used. `sample` is what is fitted.

    `whole` has all the values, from which the sample's events were taken.
    """

    table: Table
    selection: Selection
    series: Series
    sample: tailcore.Sample
    whole: tailcore.Sample

    @property
    def with_kept_rows(self) -> Table:
        """The table with the rows that were put back. The series' positions are in this one."""
        return with_kept_rows(self.table, self.selection)

    @property
    def left_out(self) -> tuple[list[LeftOut], int]:
        """The first rows that the table or the series lacks, and the number of all."""
        table, cells = self.with_kept_rows, self.series.cells
        listed = sorted((*table.left_out, *self.series.left_out), key=lambda each: each.row)
        return listed, table.left_out_count + cells.missing + cells.non_numeric + cells.undated

    @property
    def description(self) -> str:
        """What is analysed, such as "lower tail of the log returns, as positive sizes"."""
        returns, tail = self.selection.returns, self.selection.tail
        kind = self.sample._origin.kind.replace("-", " ")
        values = f"{returns} returns" if returns and kind == "values" else kind
        if kind != "values" and tail == "upper":
            return kind
        if tail == "absolute":
            return f"absolute {values}"
        return f"{tail} tail of the {values}" + ", as positive sizes" * (
            tail == "lower" and bool(returns)
        )

    @property
    def label(self) -> str:
        """The column and the group, such as "Paid, Line = Fire"."""
        by, group = self.selection.by, self.selection.group
        return self.series.name + ("" if by is None else f", {by} = {group}")

    @property
    def heading(self) -> str:
        return f"{self.table.source}, column {self.label}: {self.description}"

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done to the file's rows on the way."""
        sample, table = self.sample, self.with_kept_rows
        return (*table.notes, *self.series.notes, *sample._origin.notes, *sample._time.notes)


def selected_series(table: Table, selection: Selection) -> Series:
    table = with_kept_rows(table, selection)
    series = column_series(table, selection)
    for step in _STEPS:
        series = step(series, table, selection)
    return series


def each_group(table: Table, choices: S) -> dict[str, S]:
    """The choices for each group of the column `by`, under the group's name."""
    names = groups(with_kept_rows(table, choices), choices)
    return {name: replace(choices, group=name) for name in names}


def prepare(table: Table, choices: Selection, previous: Data | None = None) -> Data:
    """The data that the choices select: `previous` itself, if they select the same."""
    selection = replace(
        choices.selection,
        column=chosen_column(table, choices).name,
        by=choices.by and table.column(choices.by).name,
        group=chosen_group(with_kept_rows(table, choices), choices),
    )
    if previous is not None and previous.table is table and previous.selection == selection:
        return previous
    series = selected_series(table, selection)
    sample = tailcore.Sample(series.values, series.dates, series.censored, series.counts)
    sample._ordered_within_dates = table.ordered_within_dates
    if series.all_dates is not None:
        sample._time = time_observed(series.all_dates)
    if series.price_dates is not None:
        date_by_prices(sample, series.price_dates)
    whole = over_the_duration(sample, selection)
    return Data(table, selection, series, events_of(whole, selection, selection.events), whole)
