"""The rows that meet conditions such as Line=Fire, on text, numbers or dates."""

import operator
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from tailcore import InputError
from tailcore._api import Message, SettingName
from tailgui.choices.parsing import read_number
from tailgui.settings.rows import COMPARISON
from tailgui.tables import Column, Table
from tailgui.tables.cells.shapes import spread
from tailgui.tables.columns.split_years import first_year
from tailgui.tables.lookup import categories, dates_in, has_split_years, typed_date
from tailgui.tables.model import Bools, Dates, Ints, listed, plain

_ORDERS: dict[str, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
EMPTY_GROUP = "(empty)"
_PERIODS = {r"\d{4}": "Y", r"\d{4}-\d\d": "M"}


class Condition(NamedTuple):
    column: Column
    sign: str
    value: str
    given_in: SettingName  # the setting that a refusal names


def rows_where(table: Table, typed: Sequence[str], setting: str = "where") -> Ints:
    """All conditions must hold, except that several with = on one column are alternatives.

    `setting` is the one in which the user typed them.
    """
    if not typed:
        return np.arange(len(table.rows))
    met: dict[object, Bools] = {}
    for text in typed:
        condition = _parsed(table, text, setting)
        key = condition.column if condition.sign == "=" else text
        if not (found := _meets(table, condition)).any():
            raise _none_meets(table, text, condition)
        met[key] = found | met.get(key, False)
    if not (at := np.flatnonzero(np.logical_and.reduce(list(met.values())))).size:
        raise InputError(
            Message(
                "No row meets all of {conditions}; drop a condition ({given_in}).",
                conditions=listed(typed),
                given_in=SettingName(setting),
            )
        )
    return at


def not_on_size(table: Table, column: Column, typed: Sequence[str]) -> tuple[str, ...]:
    """The conditions, less those that bound the column's own values."""
    pairs = ((text, _parsed(table, text, "where")) for text in typed)
    return tuple(
        text for text, each in pairs if each.column is not column or each.sign in ("=", "!=")
    )


def _parsed(table: Table, text: str, setting: str) -> Condition:
    """A column's name may itself hold a sign, so each place is tried."""
    errors, given_in = [], SettingName(setting)
    for found in COMPARISON.finditer(text, 1):
        name, value = (_unquoted(part) for part in (text[: found.start()], text[found.end() :]))
        sign = {"==": "=", "<>": "!="}.get(found[0], found[0])
        try:
            return Condition(table.column(name), sign, value, given_in)
        except InputError as error:
            if plain(name) == "date" and table.dates is not None:
                return Condition(table.column(table.options.date_column), sign, value, given_in)
            errors.append(error)
    raise errors[0] if errors else InputError(f"'{text}' is no condition; write COLUMN=VALUE.")


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


def _meets(table: Table, condition: Condition) -> Bools:
    column, sign, value, given_in = condition
    if sign == "!=":
        return ~_meets(table, condition._replace(sign="="))
    if not value and sign == "=":
        return np.isnan(column.values) & ~column.is_text
    if plain(value) == EMPTY_GROUP and sign == "=":
        is_empty = categories(table, column, np.arange(len(table.rows))) < 0
        return is_empty | _as_text(table, condition)
    number = None
    with suppress(InputError):
        number = read_number(value.removesuffix("%")) / (100 if value.endswith("%") else 1)
    is_year = re.fullmatch(r"\d{4}", value)
    # A column of years, or of dates such as 20240131, is also one of numbers.
    as_written = number is not None and not column.is_text.any() and not is_year
    if column.kind == "date" and not as_written:
        return _in_time(table, condition)
    if number is None or (sign == "=" and len(value) > 15 and column.cells is not None):
        if sign != "=" and column.kind != "text":
            raise InputError(
                Message(
                    "Column '{name}' holds numbers, and '{value}' is not one; correct the "
                    "condition ({given_in}).",
                    name=column.name,
                    value=value,
                    given_in=given_in,
                )
            )
        return _as_text(table, condition)
    found: Bools = _ORDERS[sign](column.with_codes, number)
    if column.kind == "text" and (sign == "=" or not found.any()):
        return found | _as_text(table, condition)
    return found


def _as_text(table: Table, condition: Condition) -> Bools:
    column, sign, value, _ = condition
    rows = np.arange(len(table.rows))
    codes = categories(table, column, rows)
    examples = np.zeros(codes.max() + 1, np.int64)
    examples[codes[codes >= 0]] = rows[codes >= 0]
    compare, wanted = _ORDERS[sign], plain(value)
    verdicts = [compare(plain(column.cell(at)), wanted) for at in examples.tolist()]
    found: Bools = np.array([*verdicts, False])[codes]
    return found


def _in_time(table: Table, condition: Condition) -> Bools:
    """A year, a month or a day stands for all of it."""
    column, sign, value, given_in = condition
    if (dates := dates_in(table, column)) is None:
        raise InputError(
            Message(
                "The dates of column '{name}' cannot be compared; set the date order "
                "({setting[date_order]}), or write them as 2024-01-31.",
                name=column.name,
            )
        )
    if first_year(value) and has_split_years(table, column):
        value = str(first_year(value))
    unit = next((unit for form, unit in _PERIODS.items() if re.fullmatch(form, value)), None)
    date = typed_date(table, f"{value}-01" if unit == "Y" else value)
    if date is None:
        raise InputError(
            Message(
                "Column '{name}' holds dates, and '{value}' is not one; write it as 2024-01-31, "
                "2024-01 or 2024 ({given_in}).",
                name=column.name,
                value=value,
                given_in=given_in,
            )
        )
    kind = f"datetime64[{unit or ('s' if ':' in value else 'D')}]"
    periods: Dates = dates.astype(kind)
    found: Bools = _ORDERS[sign](periods, date.astype(kind))
    return found


def _none_meets(table: Table, text: str, condition: Condition) -> InputError:
    column, given_in = condition.column, condition.given_in
    some = spread(np.arange(len(table.rows)), 500).tolist()
    cells = list(dict.fromkeys(filter(None, map(column.cell, some))))
    holds = f"has cells such as {listed(cells[:6])}" if cells else "is empty"
    wording = "No row has {text}: column '{name}' {holds}; correct the condition ({given_in})"
    if table.tables:
        wording += ", or look in another table ({setting[table]})"
    return InputError(
        Message(wording + ".", text=text, name=column.name, holds=holds, given_in=given_in)
    )
