"""Claims that may really be larger: those that are open, and those at their policy limit."""

import re
from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailcore._api import Caution, Message
from tailgui.selection.rows.conditions import rows_where
from tailgui.selection.series import Series
from tailgui.settings.rows import COMPARISON
from tailgui.tables import Column, Table
from tailgui.tables.lookup import categories
from tailgui.tables.model import Bools, Floats, Ints, counted, listed, plain, shortened
from tailgui.tasks.claims.settings import UNLIMITED, read_amount

YES = re.compile(r"1|true|yes|y|t|x|ja|oui|wahr|vrai")
NO = re.compile(r"|0|false|no|n|f|nein|nee|non|falsch|faux")
OPEN = re.compile(r"(re-? ?)?open(ed)?|o|pending|outstanding|censored|capped|offen|ouvert|en cours")
_CLOSED = re.compile(r"closed|c|settled|final|paid|uncensored|geschlossen|clos|fermé")
# A claim this near to its limit has reached it, but for rounding.
REACHED = 1 - 1e-6


def _censoring(series: Series, flags: Bools, cause: str) -> Series:
    note = f"Taken as censored: {flags.sum():,} of {counted(flags.size, 'claim')}, {cause}."
    both = flags if series.censored is None else flags | series.censored
    return replace(series, censored=both, notes=(*series.notes, note))


def words_in(table: Table, column: Column, at: Ints) -> tuple[list[str], Ints]:
    """The different cells at those positions, and which of them each has."""
    _, first, which = np.unique(
        categories(table, column, at), return_index=True, return_inverse=True
    )
    return [column.cell(position) for position in at[first].tolist()], which


def by_status(series: Series, table: Table, typed: str) -> Series:
    if COMPARISON.search(typed, 1) and all(typed != each.name for each in table.columns):
        flags = np.isin(series.positions, rows_where(table, [typed], "censored"))
        return _censoring(series, flags, f"where {typed}")
    column = table.column(typed)
    words, which = words_in(table, column, series.positions)
    marks = [word for word in words if YES.fullmatch(plain(word)) or OPEN.fullmatch(plain(word))]
    for word in words:
        if not (word in marks or NO.fullmatch(plain(word)) or _CLOSED.fullmatch(plain(word))):
            raise InputError(
                Message(
                    "Column '{name}' holds '{word}', which is neither yes nor no; say which value "
                    "marks an open claim, as in {name}=Open ({setting[censored]}).",
                    name=column.name,
                    word=shortened(word),
                )
            )
    cause = f"where '{column.name}' is {listed(marks or ['yes'])}"
    return _censoring(series, np.isin(words, marks)[which], cause)


def at_limit(payments: Floats, limits: Floats, deductibles: Floats | float) -> Bools:
    """A policy pays at most its limit, or by another wording the limit less the deductible."""
    is_less_deductible = np.abs(payments + deductibles - limits) <= (1 - REACHED) * limits
    reached: Bools = (payments >= limits * REACHED) | (is_less_deductible & np.isfinite(limits))
    return reached


def by_limit(series: Series, table: Table, typed: str, deductibles: Floats | float) -> Series:
    try:
        amount = None if any(typed == each.name for each in table.columns) else read_amount(typed)
    except InputError:
        amount = None
    if amount is None:
        column = table.column(typed)
        limits, cause = _limits_in(series, table, column), f"at their '{column.name}'"
    elif amount > 0:
        limits, cause = np.full(series.values.size, amount), f"at the limit of {typed}"
    else:
        raise InputError(
            Message(
                "The policy limit ({setting[limit]}) must be above 0, not {typed}.", typed=typed
            )
        )
    if amount is None and (unlimited := np.count_nonzero(np.isinf(limits))):
        note = f"A limit that is empty or 0 is none, as for {counted(int(unlimited), 'claim')}."
        series = replace(series, notes=(*series.notes, note))
    if (over := np.flatnonzero(series.values * REACHED > limits)).size:
        warning = Caution(
            "above_limit",
            "The policy limit is exceeded by {count:,} of the claims, first in row {row}, and they "
            "were cut down to it. If the amounts are not capped, leave the limit out "
            "({setting[limit]}).",
            count=over.size,
            row=int(series.rows[over].min()),
        )
        series = replace(series, warnings=(*series.warnings, warning))
    flags = at_limit(series.values, limits, deductibles)
    return _censoring(replace(series, values=np.minimum(series.values, limits)), flags, cause)


def _limits_in(series: Series, table: Table, column: Column) -> Floats:
    if column.name == series.name:
        raise InputError(
            Message(
                "The claims cannot be their own policy limit; choose another ({setting[limit]})."
            )
        )
    if column.problem:
        raise InputError(column.problem)
    limits, is_text = column.with_codes[series.positions], column.is_text[series.positions]
    wrong = limits < 0
    if is_text.any():
        words, which = words_in(table, column, series.positions[is_text])
        wrong[is_text] = np.array([plain(word) not in UNLIMITED for word in words])[which]
    if wrong.any():
        at = int(wrong.argmax())
        raise InputError(
            f"Row {series.rows[at]} of column '{column.name}' has "
            f"'{shortened(column.cell(series.positions[at]))}', which is no policy limit; give an "
            "amount above 0, or leave the cell empty."
        )
    return np.where(limits > 0, limits, np.inf)
