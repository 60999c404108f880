"""From a table to the sorted sample, once for any number of fits."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import tailcore
from tailcore._api import (
    Details,
    SampleKind,
    SampleOrigin,
    kind_of,
    new_sample,
    origin_of,
    time_observed,
    time_of,
    time_of_returns,
)
from tailgui.selection.calendar import without_closed_days, without_moves_across_gaps
from tailgui.selection.events import chosen_events, over_the_duration, rows_beyond_events
from tailgui.selection.returns import as_returns, for_tail
from tailgui.selection.rows.choice import chosen_column, chosen_group, groups, rows_not_chosen
from tailgui.selection.rows.counts import with_counts
from tailgui.selection.rows.doubts import with_doubts
from tailgui.selection.rows.kept import with_kept_rows
from tailgui.selection.rows.large_values import with_large_value_warnings
from tailgui.selection.series import Series, column_series
from tailgui.selection.unused import Omission, Unused, omissions
from tailgui.settings import Selection
from tailgui.tables import Table
from tailgui.tasks import TASKS

S = TypeVar("S", bound=Selection)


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
    def kind(self) -> SampleKind:
        return kind_of(self.sample)

    @property
    def with_kept_rows(self) -> Table:
        """The table with the rows that were put back. The series' positions are in this one."""
        return with_kept_rows(self.table, self.selection)

    @property
    def unused(self) -> list[Unused]:
        """Each row of `with_kept_rows` that the sample does not rest on, under one reason."""
        series = self.series
        found = [*rows_not_chosen(self.with_kept_rows, self.selection), *series.unused]
        if series.truncated_at is not None:
            # The Sample drops the smallest claims if no threshold links them to the rest.
            is_cut_off = series.values < self.whole.values.min()
            found.append(Unused("too far below the other thresholds", series.positions[is_cut_off]))
        else:
            found += rows_beyond_events(series, self.sample, self.selection)
        return [each for each in found if each.positions.size]

    @cached_property
    def left_out(self) -> tuple[list[Omission], int]:
        """The lines that list every row of the file that is not used, and the number of those."""
        table = self.with_kept_rows
        lines = omissions(table, table.column(self.series.name), self.unused)
        return lines, sum(each.size for each in lines)

    @property
    def description(self) -> str:
        """What is analysed, such as "lower tail of the log returns, as positive sizes"."""
        returns, kind, side = self.selection.return_kind, self.kind, self.selection.side
        if kind.are_events and not side.is_turned:
            return kind.noun
        values = returns.noun if returns and not kind.are_events else kind.noun
        words = side.description.format(values)
        return f"{words}, as positive sizes" if returns and side.is_negated else words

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
        return (*table.notes, *self.series.notes, *origin_of(sample).notes, *time_of(sample).notes)


def selected_series(table: Table, selection: Selection) -> Series:
    table = with_kept_rows(table, selection)
    series = column_series(table, selection)
    of_tasks = filter(None, (task.member("selection", "prepare") for task in TASKS.values()))
    # Each step takes the Series, the Table and the Selection, and gives the next Series.
    for step in (
        with_large_value_warnings,
        with_counts,
        *of_tasks,
        with_doubts,
        without_closed_days,
        as_returns,
        without_moves_across_gaps,
        for_tail,
    ):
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
    whole = over_the_duration(_sample_of(series, table, selection), selection)
    return Data(table, selection, series, chosen_events(whole, selection), whole)


def _sample_of(series: Series, table: Table, selection: Selection) -> tailcore.Sample:
    time = None
    if series.price_dates is not None:
        count = series.values.size if series.counts is None else int(series.counts.sum())
        time = time_of_returns(series.price_dates, count)
    elif series.all_dates is not None:
        time = time_observed(series.all_dates, is_truncated=series.truncated_at is not None)
    origin = SampleOrigin(
        side=selection.side,
        order="rows" if table.ordered_within_dates else "dates",
        time=time,
        indexed=series.indexed,
        historic=series.historic,
        book=series.book,
        blank_after=series.blank_after,
    )
    details = {name: getattr(series, name) for name in Details._fields}
    return new_sample(origin, series.values, counts=series.counts, **details)
