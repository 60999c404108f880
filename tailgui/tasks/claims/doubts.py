"""Warnings of columns that a ledger has and the analysis does not use, or uses wrongly."""

import re
from collections.abc import Iterator
from itertools import combinations
from typing import Literal

import numpy as np

from tailcore._api import Caution, Message, Remedy, SettingName, calendar_years
from tailgui.selection.series import Series
from tailgui.settings import Selection
from tailgui.tables import Column, Table
from tailgui.tables.lookup import has_every_cell
from tailgui.tables.model import Floats, Ints, plain
from tailgui.tasks.claims.censoring import NO, OPEN, REACHED, YES, at_limit, words_in

_STATUS_NAME = re.compile(r"stat(us|e|ut)|open|closed|settled|cens[ou]r|zensiert|capped", re.I)
_LIMIT_NAME = re.compile(r"limit|\bcap\b|insured|deckung|versicherungssumme|plafond", re.I)
_CLAIM_NAME = re.compile(r"claim|loss|paid|incurred|policy|schaden|sinistre", re.I)
_CAPPED = re.compile(r"cens[ou]r|zensiert|capped|limit", re.I)
_DEDUCTIBLE_NAME = re.compile(r"deduct|\bded\b|^excess$|retention|\bsir\b|franchise|selbstbe", re.I)
_THRESHOLD_NAME = re.compile(r"threshold|report\w*.(limit|level)|meldegrenze|seuil", re.I)
_PREMIUM_NAME = re.compile(r"premium|exposure|policies|prämie|^primes?$|\b(gwp|gnpi|epi)\b", re.I)
_INCURRED_NAME = re.compile(r"incur|reserve|outstanding|ultimate|estimate|aufwand|charge", re.I)
_PAID_NAME = re.compile(r"(?<!un)paid|payment|zahlung|gezahlt|payé|pagado", re.I)
# A column is read as gross of its thresholds if, for the highest, a claim lies this near above it.
_NEAR = 1.5
_MOST_NEIGHBOURS, _ROWS_COMPARED = 12, 2_000

_TAKEN_AS_FINAL = (
    "Column '{column}' marks {count:,} of the claims as open or capped, and they were taken as "
    "final, which understates the tail. Treat them as censored ({censor})."
)
_PAID_OR_INCURRED = (
    "Column '{column}' marks {count:,} of the claims as open, and they were taken as final. Are "
    "the amounts paid so far, or incurred? If paid, the tail is understated unless they are "
    "censored ({censor}). If they include a reserve, leave them."
)

Basis = Literal["paid", "incurred", "unknown"]


def doubts(
    series: Series, table: Table, selection: Selection, deductibles: Floats
) -> Iterator[Caution]:
    """The series still has the amounts as they are listed, and `deductibles` has one for each."""
    exact = np.ones(series.values.size, np.bool_) if series.censored is None else ~series.censored
    if selection.censored and 0 < exact.mean() < 0.5:
        yield Caution(
            "mostly_censored",
            "Most of the claims are censored ({share:.0%}). Check that it is the open ones that "
            "are marked, not the closed ({setting[censored]}).",
            share=1 - exact.mean(),
        )
    is_open_censored = selection.censored and not _CAPPED.search(selection.censored)
    if is_open_censored and basis_of(series, table) == "incurred":
        yield Caution(
            "censored_incurred",
            "Column '{column}' seems to hold incurred amounts, which include a reserve. An open "
            "claim may settle for less, so it is no lower bound, and censoring it can overstate "
            "the tail several times over. Censor only amounts paid ({setting[censored]}).",
            Remedy("Stop censoring", "censored", ""),
            column=series.name,
        )
    is_ledger = any(_CLAIM_NAME.search(each.name) for each in table.columns)
    in_use = {str(x).casefold() for x in (selection.deductible, selection.reporting_threshold)}
    for column in table.columns:
        if column.name == series.name or column.name.casefold() in in_use or not exact.any():
            continue
        is_numbers = is_ledger and column.kind in ("number", "label")
        if _STATUS_NAME.search(column.name) and has_every_cell(column):
            yield from _unused_status(series, table, column, series.positions[exact], selection)
        elif _DEDUCTIBLE_NAME.search(column.name) or _THRESHOLD_NAME.search(column.name):
            yield from _unused_threshold(column, series, selection) if is_numbers else ()
        elif _LIMIT_NAME.search(column.name) and not selection.limit:
            yield from _unused_limit(column, series.take(exact), deductibles[exact])
        elif _PREMIUM_NAME.search(column.name) and is_numbers and selection.exposure is None:
            yield from _unused_premium(column, series)
    is_indexed = selection.inflation is not None or selection.index is not None
    if selection.as_of is not None and not is_indexed and selection.exposure is None:
        yield Caution(
            "not_indexed",
            "The claims are in the money of their own day: indexing needs a rate of inflation "
            "({setting[inflation]}) or an index ({setting[index]}).",
        )


def basis_of(series: Series, table: Table) -> Basis:
    """Whether the amounts are paid or incurred: by their name, or else by their neighbours."""
    if _INCURRED_NAME.search(series.name):
        return "incurred"
    if _PAID_NAME.search(series.name):
        return "paid"
    at, own = series.positions[:_ROWS_COMPARED], series.values[:_ROWS_COMPARED]
    others = [each for each in table.columns if each.kind == "number" and each.name != series.name]
    neighbours = {x.name: np.nan_to_num(x.values[at]) for x in others[:_MOST_NEIGHBOURS]}
    for name, amounts in neighbours.items():
        # The same amounts for most claims, and for the others never more, or never less.
        is_same = np.isclose(own, amounts)
        if is_same.all() or is_same.mean() < 0.2:
            continue
        if _PAID_NAME.search(name) and (is_same | (own > amounts)).all():
            return "incurred"
        if _INCURRED_NAME.search(name) and (is_same | (own < amounts)).all():
            return "paid"
    for (one, first), (other, second) in combinations(neighbours.items(), 2):
        has_reserve = _INCURRED_NAME.search(f"{one} {other}") and first.any() and second.any()
        if has_reserve and np.allclose(own, first + second):
            return "incurred"
    return "unknown"


def _unused_status(
    series: Series, table: Table, column: Column, at: Ints, selection: Selection
) -> Iterator[Caution]:
    """Warn of a column that marks claims as open or capped, if they were all taken as final.

    Only an amount paid is a lower bound of an open claim, so incurred ones are left as they are.
    """
    # An opening price, or a date of closing, is no status.
    if column.kind == "date" or np.unique(column.values[at[:1000]]).size > 8:
        return
    words, which = words_in(table, column, at)
    is_flag = all(YES.fullmatch(plain(word)) or NO.fullmatch(plain(word)) for word in words)
    marks = OPEN
    if is_flag and re.search("open|cens|zens|capped", column.name, re.I):
        marks = YES
    elif is_flag and re.search("closed|settled", column.name, re.I):
        marks = NO
    found = [word for word in words if marks.fullmatch(plain(word))]
    is_claims = any(_CLAIM_NAME.search(each.name) for each in table.columns)
    is_status = "status" in column.name.lower() and 1 < len(words) <= 8
    is_capped = any(map(_CAPPED.search, [column.name, *found]))
    basis = "paid" if is_capped else basis_of(series, table)
    if basis == "incurred":
        return
    if found:
        typed = f"{column.name}={found[0]}"
        if len(words) - len(found) == 1 and (len(found) > 1 or selection.censored):
            typed = f"{column.name}!={next(word for word in words if word not in found)}"
        wording, label = _TAKEN_AS_FINAL, "Treat as censored"
        if basis == "unknown":
            wording, label = _PAID_OR_INCURRED, "They are paid: censor them"
        yield Caution(
            "unused_status",
            wording,
            Remedy(label, "censored", typed),
            column=column.name,
            count=int(np.isin(words, found)[which].sum()),
            censor=SettingName("censored", typed),
        )
    elif is_claims and is_status and not selection.censored:
        yield Caution(
            "unused_status",
            "Column '{column}' is not used, so every claim was taken as final. If the amounts are "
            "paid so far and some claims are still open, say which ({setting[censored]}).",
            column=column.name,
        )


def _unused_limit(column: Column, series: Series, deductibles: Floats) -> Iterator[Caution]:
    """Warn of a column of limits that some claims reach, if it was not used to censor them."""
    limits = column.with_codes[series.positions]
    reached = (limits > 0) & at_limit(series.values, limits, deductibles)
    # Amounts that are mostly above the column, or often beyond it, are not capped by it.
    exactly = np.count_nonzero(reached & (series.values * REACHED <= limits))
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


def _unused_threshold(column: Column, series: Series, selection: Selection) -> Iterator[Caution]:
    """Warn of deductibles or thresholds, and offer the use that the amounts allow."""
    thresholds = np.nan_to_num(column.values[series.positions])
    if not (highest := thresholds.max()) > 0:
        return
    is_below = (series.values > 0) & (series.values < thresholds)
    starts_there = series.values[thresholds >= highest / _NEAR].min() < _NEAR * highest
    as_gross = Remedy("Amounts are gross", "reporting_threshold", column.name)
    as_net = Remedy("Amounts are net", "deductible", column.name)
    gross, net = (SettingName(each.setting, each.typed) for each in (as_gross, as_net))
    if _THRESHOLD_NAME.search(column.name) or (starts_there and not is_below.any()):
        if np.ptp(thresholds) == 0 or selection.reporting_threshold is not None:
            return
        code = "unused_threshold" if _THRESHOLD_NAME.search(column.name) else "unused_deductible"
        wording = (
            "Column '{column}' seems to give the amount from which each claim was recorded, and "
            "these differ. The claims were taken as a complete list, which distorts the tail; use "
            "the column ({gross})."
        )
        remedy = as_gross._replace(label="Use the thresholds")
        yield Caution(code, wording, remedy, column=column.name, gross=gross)
    elif selection.deductible is None:
        yield Caution(
            "unused_deductible",
            "Column '{column}' looks like a deductible, and is not used. If the amounts are net of "
            "it, layers apply to too small a loss; add it back ({net}). If they are gross, they "
            "were recorded only above it ({gross}).",
            as_net if is_below.any() else None,
            column=column.name,
            net=net,
            gross=gross,
        )


def _unused_premium(column: Column, series: Series) -> Iterator[Caution]:
    amounts = column.values[series.positions]
    is_known = ~np.isnan(amounts)
    if series.dates is None or not is_known.any() or np.ptp(amounts[is_known]) == 0:
        return
    years, amounts = calendar_years(series.dates[is_known]), amounts[is_known]
    is_by_year = not np.diff(amounts)[np.diff(years) == 0].any()
    advice = Message(
        "use it ({exposure})"
        if is_by_year
        else "it differs within a year, so give the whole book's in a file ({setting[exposure]})",
        exposure=SettingName("exposure", column.name),
    )
    yield Caution(
        "unused_exposure",
        "Column '{column}' looks like an exposure, and is not used, so figures per year are for "
        "the book's average size. For its size today, {advice}.",
        Remedy("Use the exposure", "exposure", column.name) if is_by_year else None,
        column=column.name,
        advice=advice,
    )
