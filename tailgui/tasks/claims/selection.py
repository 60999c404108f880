"""Censoring by status and by policy limit, and then indexing."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tailcore import InputError
from tailcore._api import Caution, Message, Remedy, SettingName, indexing
from tailgui.selection.rows.conditions import rows_where
from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.settings.rows import COMPARISON
from tailgui.tables import Column, Table
from tailgui.tables.lookup import categories, has_every_cell
from tailgui.tables.model import Bools, Dates, Floats, Ints, counted, listed, plain, shortened
from tailgui.tasks.claims.settings import UNLIMITED, read_amount

_YES = re.compile(r"1|true|yes|y|t|x|ja|oui|wahr|vrai")
_NO = re.compile(r"|0|false|no|n|f|nein|nee|non|falsch|faux")
_OPEN = re.compile(
    r"(re-? ?)?open(ed)?|o|pending|outstanding|censored|capped|offen|ouvert|en cours"
)
_CLOSED = re.compile(r"closed|c|settled|final|paid|uncensored|geschlossen|clos|fermé")
_STATUS_NAME = re.compile(r"stat(us|e|ut)|open|closed|settled|cens[ou]r|zensiert|capped", re.I)
_LIMIT_NAME = re.compile(r"limit|\bcap\b|insured|deckung|versicherungssumme|plafond", re.I)
_CLAIM_NAME = re.compile(r"claim|loss|paid|incurred|policy|schaden|sinistre", re.I)
# A claim this near to its limit has reached it, but for rounding.
_REACHED = 1 - 1e-6


def prepare(series: Series, table: Table, selection: Selection) -> Series:
    is_indexed = selection.inflation is not None or selection.index is not None
    if selection.returns or selection.side.is_turned:
        if is_indexed or selection.censored or selection.limit:
            raise InputError(
                "Open claims, policy limits and inflation are for the upper tail of amounts; leave "
                "them out, or analyse that tail without returns."
            )
        return series
    if selection.censored:
        series = _by_status(series, table, selection.censored)
    if selection.limit:
        series = _by_limit(series, table, selection.limit)
    series = replace(series, warnings=(*series.warnings, *_doubts(series, table, selection)))
    return _indexed(series, table, selection) if is_indexed else series


def _censoring(series: Series, flags: Bools, cause: str) -> Series:
    note = f"Taken as censored: {flags.sum():,} of {counted(flags.size, 'claim')}, {cause}."
    both = flags if series.censored is None else flags | series.censored
    return replace(series, censored=both, notes=(*series.notes, note))


def _words(table: Table, column: Column, at: Ints) -> tuple[list[str], Ints]:
    """The different cells at those positions, and which of them each has."""
    _, first, which = np.unique(
        categories(table, column, at), return_index=True, return_inverse=True
    )
    return [column.cell(position) for position in at[first].tolist()], which


def _by_status(series: Series, table: Table, typed: str) -> Series:
    if COMPARISON.search(typed, 1) and all(typed != each.name for each in table.columns):
        flags = np.isin(series.positions, rows_where(table, [typed], "censored"))
        return _censoring(series, flags, f"where {typed}")
    column = table.column(typed)
    words, which = _words(table, column, series.positions)
    marks = [word for word in words if _YES.fullmatch(plain(word)) or _OPEN.fullmatch(plain(word))]
    for word in words:
        if not (word in marks or _NO.fullmatch(plain(word)) or _CLOSED.fullmatch(plain(word))):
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


def _by_limit(series: Series, table: Table, typed: str) -> Series:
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
    if (over := np.flatnonzero(series.values * _REACHED > limits)).size:
        warning = Caution(
            "above_limit",
            "The policy limit is exceeded by {count:,} of the claims, first in row {row}, and they "
            "were cut down to it. If the amounts are not capped, leave the limit out "
            "({setting[limit]}).",
            count=over.size,
            row=int(series.rows[over].min()),
        )
        series = replace(series, warnings=(*series.warnings, warning))
    flags = series.values >= limits * _REACHED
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
        words, which = _words(table, column, series.positions[is_text])
        wrong[is_text] = np.array([plain(word) not in UNLIMITED for word in words])[which]
    if wrong.any():
        at = int(wrong.argmax())
        raise InputError(
            f"Row {series.rows[at]} of column '{column.name}' has "
            f"'{shortened(column.cell(series.positions[at]))}', which is no policy limit; give an "
            "amount above 0, or leave the cell empty."
        )
    return np.where(limits > 0, limits, np.inf)


def _indexed(series: Series, table: Table, selection: Selection) -> Series:
    if series.dates is not None:
        _check_dated(series, series.dates, table)
    found = indexing(
        series.values,
        series.dates,
        series.censored,
        selection.inflation,
        None if selection.index is None else dict(selection.index),
        selection.as_of,
        selection.reporting_threshold,
    )
    notes = (*series.notes, *found.notes)
    dates = series.dates if series.all_dates is None else series.all_dates
    series = replace(
        series, values=found.values, notes=notes, all_dates=dates, indexed=found.indexed
    )
    return series.take(found.kept)


def _check_dated(series: Series, dates: Dates, table: Table) -> None:
    undated = np.flatnonzero(np.isnat(dates))
    if not 0 < undated.size < dates.size:
        return
    cell = table.column(table.options.date_column).cell(series.positions[undated[0]])
    written = f", which has '{shortened(cell)}'" if cell else ""
    first = dates[0].astype("datetime64[Y]")
    raise InputError(
        Message(
            "No date is given for {count:,} of the claims, first in row {row}{written}, so they "
            "cannot be indexed; date them, or keep only the dated rows ({dated}).",
            count=undated.size,
            row=series.rows[undated[0]],
            written=written,
            dated=SettingName("where", f"date>={first}"),
        )
    )


def _doubts(series: Series, table: Table, selection: Selection) -> Iterator[Caution]:
    exact = np.ones(series.values.size, np.bool_) if series.censored is None else ~series.censored
    if selection.censored and 0 < exact.mean() < 0.5:
        yield Caution(
            "mostly_censored",
            "Most of the claims are censored ({share:.0%}). Check that it is the open ones that "
            "are marked, not the closed ({setting[censored]}).",
            share=1 - exact.mean(),
        )
    for column in table.columns:
        if column.name == series.name or not exact.any():
            continue
        if _STATUS_NAME.search(column.name) and has_every_cell(column):
            yield from _unused_status(table, column, series.positions[exact], selection)
        elif _LIMIT_NAME.search(column.name) and not selection.limit:
            yield from _unused_limit(column, series.take(exact))
    unindexed = selection.inflation is None and selection.index is None
    if unindexed and (selection.as_of is not None or selection.reporting_threshold is not None):
        yield Caution(
            "not_indexed",
            "The claims are in the money of their own day: indexing needs a rate of inflation "
            "({setting[inflation]}) or an index ({setting[index]}).",
        )


def _unused_status(
    table: Table, column: Column, at: Ints, selection: Selection
) -> Iterator[Caution]:
    # An opening price, or a date of closing, is no status.
    """Warn of a column that marks claims as open, if they were all taken as final."""
    if column.kind == "date" or np.unique(column.values[at[:1000]]).size > 8:
        return
    words, which = _words(table, column, at)
    is_flag = all(_YES.fullmatch(plain(word)) or _NO.fullmatch(plain(word)) for word in words)
    marks = _OPEN
    if is_flag and re.search("open|cens|zens|capped", column.name, re.I):
        marks = _YES
    elif is_flag and re.search("closed|settled", column.name, re.I):
        marks = _NO
    found = [word for word in words if marks.fullmatch(plain(word))]
    is_claims = any(_CLAIM_NAME.search(each.name) for each in table.columns)
    is_status = "status" in column.name.lower() and 1 < len(words) <= 8
    if found:
        typed = f"{column.name}={found[0]}"
        if len(words) - len(found) == 1 and (len(found) > 1 or selection.censored):
            typed = f"{column.name}!={next(word for word in words if word not in found)}"
        yield Caution(
            "unused_status",
            "Column '{column}' marks {count:,} of the claims as open or capped, and they were "
            "taken as final, which understates the tail. Treat them as censored "
            "({censor}).",
            Remedy("Treat as censored", "censored", typed),
            column=column.name,
            count=int(np.isin(words, found)[which].sum()),
            censor=SettingName("censored", typed),
        )
    elif is_claims and is_status and not selection.censored:
        yield Caution(
            "unused_status",
            "Column '{column}' is not used, so every claim was taken as final. If some are still "
            "open, say which ({setting[censored]}).",
            column=column.name,
        )


def _unused_limit(column: Column, series: Series) -> Iterator[Caution]:
    """Warn of a column of limits that some claims reach, if it was not used to censor them."""
    limits = column.with_codes[series.positions]
    reached = (limits > 0) & (series.values >= limits * _REACHED)
    # Amounts that are mostly above the column, or often beyond it, are not capped by it.
    exactly = np.count_nonzero(reached & (series.values * _REACHED <= limits))
    if reached.any() and (exactly or reached.mean() < 0.2):
        yield Caution(
            "unused_limit",
            "Column '{column}' looks like a policy limit, which {count:,} of the claims reach. "
            "They were taken at face value, which understates the tail; use the limit "
            "({setting[limit]}).",
            Remedy("Use the limit", "limit", column.name),
            column=column.name,
            count=int(reached.sum()),
        )
