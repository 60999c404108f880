"""The rows that a Selection keeps: by condition, then by group, then the latest for each key."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tailcore import InputError
from tailcore._api import Message
from tailgui.selection.rows.conditions import EMPTY_GROUP, rows_where
from tailgui.selection.unused import Unused
from tailgui.settings import Selection, declared
from tailgui.tables import Column, Table
from tailgui.tables.lookup import categories, dates_in
from tailgui.tables.model import Ints, counted

MOST_GROUPS = 2000
_STAGE = re.compile(
    r"valu|eval|as.?(of|at)|dev|lag|version|revis|seq|snapshot|stichtag|stand|abwickl|bewert"
    r"|inventaire|arr[eê]t|year|jahr|ann[eé]e",
    re.I,
)
_latest_groups: WeakKeyDictionary[Table, dict[object, dict[str, Ints]]] = WeakKeyDictionary()


class Chosen(NamedTuple):
    positions: Ints  # ascending
    notes: list[str]


def chosen_column(table: Table, selection: Selection) -> Column:
    """Without a name, the only column of numbers that no other setting has taken."""
    if selection.column is None:
        taken = set()
        for name, each in declared(Selection).items():
            if each.kind.names_column:
                for typed in each.shown(getattr(selection, name)):
                    with suppress(InputError):  # it may be an amount, or COLUMN=VALUE
                        taken.add(table.column(typed.partition("=")[0]))
        for kind in ("number", "label") if taken else ():
            if free := [c for c in table.columns if c.kind == kind and c not in taken]:
                if len(free) == 1:
                    return free[0]
                break
    return table.column(selection.column)


def chosen_rows(table: Table, selection: Selection) -> Chosen:
    conditions = list(selection.where)
    if selection.by is None:
        at = rows_where(table, selection.where)
    else:
        name = chosen_group(table, selection)
        at = groups(table, selection)[name or ""]
        conditions.append(f"{table.column(selection.by).name}={name}")
    notes = []
    if conditions:
        kept = f"{len(at):,} of {counted(len(table.rows), 'row')}"
        notes.append(f"Kept the {kept} where {' and '.join(conditions)}.")
    if selection.last_per is not None:
        key = table.column(selection.last_per)
        latest, order = _latest(table, key, at)
        notes.append(
            f"Kept the last row for each '{key.name}', {order}: {len(latest):,} of {len(at):,}."
        )
        at = latest
    return Chosen(at, notes)


def rows_not_chosen(table: Table, selection: Selection) -> Iterator[Unused]:
    """Found only when asked for, since each of many groups would keep nearly every position."""
    at = rows_where(table, selection.where)
    if selection.where:
        reason = f"does not meet {' and '.join(selection.where)}"
        yield Unused(reason, _others(np.arange(len(table.rows)), at))
    if selection.by is not None:
        group = groups(table, selection)[chosen_group(table, selection) or ""]
        yield Unused(f"in another group of '{table.column(selection.by).name}'", _others(at, group))
        at = group
    if selection.last_per is not None:
        key = table.column(selection.last_per)
        reason = f"superseded by a later row for its '{key.name}'"
        yield Unused(reason, _others(at, _latest(table, key, at)[0]))


def _others(positions: Ints, kept: Ints) -> Ints:
    return positions[~np.isin(positions, kept)]


def chosen_group(table: Table, selection: Selection) -> str | None:
    if selection.by is None:
        return None
    names = list(groups(table, selection))
    return selection.group if selection.group in names else names[0]


def groups(table: Table, selection: Selection) -> dict[str, Ints]:
    """The positions of each group's rows, by its name. Remembered, since each fit asks."""
    column = table.column(selection.by)
    key = (column.name, selection.where)
    if key not in (known := _latest_groups.get(table, {})):
        # The one before is kept too: a fit asks with its bounds on size, and without them.
        known = dict([*known.items()][-1:])
        known[key] = _grouped(table, column, rows_where(table, key[1]))
        _latest_groups[table] = known
    return known[key]


def _grouped(table: Table, column: Column, at: Ints) -> dict[str, Ints]:
    codes = categories(table, column, at)
    if (count := codes.max() + 1) > MOST_GROUPS:
        raise InputError(
            Message(
                "Column '{name}' has {count:,} different values, and the limit is {most:,} groups; "
                "group by another column ({setting[by]}), or keep some rows ({setting[where]}).",
                name=column.name,
                count=count,
                most=MOST_GROUPS,
            )
        )
    order = np.argsort(codes.astype(np.int16), kind="stable")
    parts = np.split(at[order], np.flatnonzero(np.diff(codes[order])) + 1)
    if totals := [each.totals.at for each in table.columns if each.totals is not None]:
        # A label such as "North total" names no group.
        is_total = np.isin(np.arange(len(table.rows)), np.concatenate(totals))
        parts = [part for part in parts if not is_total[part].all()] or parts
    named = {column.cell(part[0]) or EMPTY_GROUP: part for part in parts}
    return {name: named[name] for name in sorted(named, key=_in_natural_order)}


def _in_natural_order(name: str) -> tuple[bool, list[str | int]]:
    parts = re.split(r"([0-9]{1,100})", name.casefold())
    return name == EMPTY_GROUP, [int(part) if at % 2 else part for at, part in enumerate(parts)]


def keys_of(table: Table, column: Column, at: Ints) -> Ints:
    """As `categories`, but the date column has the whole date and time, wherever its parts are."""
    if column.name != table.options.date_column or table.dates is None:
        return categories(table, column, at)
    dates = table.dates[at]
    return np.where(np.isnat(dates), -1, np.unique(dates.view(np.int64), return_inverse=True)[1])


def _latest(table: Table, key: Column, at: Ints) -> tuple[Ints, str]:
    """The positions of each key's latest row, and what says which that is."""
    keys = keys_of(table, key, at)
    by_key = np.argsort(keys, kind="stable")
    is_repeat = (np.diff(keys[by_key]) == 0) & (keys[by_key][1:] >= 0)
    clocks: list[tuple[bool, int, str, NDArray[np.generic]]] = []
    for column in table.columns if is_repeat.any() else ():
        if column is not key and (clock := _time_index(table, column, at)) is not None:
            changes = int(np.count_nonzero((np.diff(clock[by_key]) != 0) & is_repeat))
            # A valuation changes from each row of a claim to the next; a report date does not.
            if changes and (column.kind == "date" or 2 * changes > is_repeat.sum()):
                clocks.append((column.kind == "date", changes, column.name, clock))
    clocks.sort(key=lambda each: (each[1], each[0], bool(_STAGE.search(each[2]))))
    order = np.lexsort([*(each[3] for each in clocks), keys])
    is_last = np.r_[np.diff(keys[order]) != 0, True] | (keys[order] < 0)
    return np.sort(at[order[is_last]]), f"by '{clocks[-1][2]}'" if clocks else "in the file's order"


def _time_index(table: Table, column: Column, at: Ints) -> Ints | None:
    """The column as numbers that grow with time, if it can say which row is the later."""
    if column.kind == "date":
        dates = dates_in(table, column)
        if dates is None and _STAGE.search(column.name):
            raise InputError(
                Message(
                    "The dates of column '{name}' do not say which row is the latest; set the date "
                    "order ({setting[date_order]}), or write them as 2024-01-31.",
                    name=column.name,
                )
            )
        return None if dates is None else dates[at].view(np.int64) // 2
    if column.kind == "text" or not _STAGE.search(column.name):
        return None
    values = np.nan_to_num(column.values[at], nan=-1, posinf=-1, neginf=-1)
    is_stage = (values % 1 == 0).all() and np.ptp(values) < 5000 and len(np.unique(values)) <= 200
    return values.astype(np.int64) if is_stage else None
