"""The settings for claims: censoring, inflation and layers."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from tailcore import InputError
from tailcore._api import checked_terms
from tailgui.choices.declaration import Kind, setting
from tailgui.choices.kinds import AMOUNT
from tailgui.choices.parsing import digits, read_integer, read_number
from tailgui.tables import Table, read_table

Index = tuple[tuple[int, float], ...]

UNLIMITED = ("unlimited", "unl", "none", "no limit", "inf", "infinity", "∞")
_RATE_NAME = re.compile(r"%|percent|rate|change|growth|^inflation$", re.I)
_INDEX_ENTRY = re.compile(r"(\d{1,4}) ?: ?([-+.,\de]*\d)")


@dataclass(frozen=True)
class Cover:
    """A layer, which pays up to `limit` of each claim's excess over `attachment`."""

    limit: float
    attachment: float


def read_amount(text: str) -> float:
    word = text.strip().lower()
    return math.inf if word in UNLIMITED else read_number(word.strip("$€£ "))


def _cover(text: str) -> Cover:
    parts = re.split(r"xs|x/s|excess of", text.lower())
    try:
        limit, attachment = map(read_amount, parts)
    except ValueError:
        raise InputError(
            f"“{text.strip()}” is not a layer; type one such as 50xs50, 2m xs 1m or "
            "unlimited xs 5m."
        ) from None
    checked_terms(limit, attachment, 0, None, 0)
    return Cover(limit, attachment)


def _short(amount: float) -> str:
    if amount == math.inf:
        return UNLIMITED[0]
    for suffix, power in (("bn", 9), ("m", 6), ("k", 3)):
        if amount >= max(10**power, 10_000) and amount % 10 ** (power - 2) == 0:
            return digits(amount / 10**power) + suffix
    return digits(amount)


def _share(most: float) -> Kind:
    """A percentage. Without its sign, a number above `most` is taken for a slip."""

    def read(text: str) -> float:
        word = text.strip()
        number = read_number(word.removesuffix("%"))
        if word.endswith("%"):
            return float(Decimal(repr(number)) / 100)
        if abs(number) > most:
            raise InputError(
                f"“{word}” would be {100 * number:,g}%; type {word}% if you mean that."
            )
        return number

    return Kind(read, "PERCENT", lambda share: f"{digits(float(Decimal(repr(share)) * 100))}%")


def _index(text: str) -> Index:
    """From a file, or as it is shown: the numbers are kept, so that a project needs no file."""
    if _INDEX_ENTRY.search(text) and not _INDEX_ENTRY.sub("", text).strip("{},; "):
        pairs = [(int(year), read_number(level)) for year, level in _INDEX_ENTRY.findall(text)]
    else:
        pairs = _index_in(read_table(text))
    index = dict(pairs)
    for year, level in pairs:
        if index[year] != level:
            raise InputError(f"The index has several values for {year}; give one for each year.")
    return tuple(sorted(index.items()))


def _index_in(table: Table) -> list[tuple[int, float]]:
    columns = [each for each in table.columns if each.kind in ("number", "label")]
    columns = [each for each in columns if np.isfinite(each.values).any()]
    if table.dates is not None:
        years = table.dates.astype("datetime64[Y]").astype(np.int64) + 1970.0
        years[np.isnat(table.dates)] = np.nan
    else:
        years = columns.pop(0).values if len(columns) > 1 else np.zeros(0)
    columns = [each for each in columns if each.kind == "number"] or columns
    if len(columns) != 1 or not years.size or (years[np.isfinite(years)] % 1).any():
        raise InputError(
            f"{table.source} is not an index; it needs a column of years and one of numbers."
        )
    if columns[0].problem:
        raise InputError(columns[0].problem)
    name, first = columns[0].name, columns[0].cell(0)
    if "%" in first or (_RATE_NAME.search(name) and np.nanmin(columns[0].values) < 50):
        raise InputError(
            f"Column '{name}' seems to hold yearly rates; an index has levels, such as 100, 103."
        )
    known = np.isfinite(years + columns[0].values)
    return list(zip(map(int, years[known]), columns[0].values[known].tolist(), strict=True))


def _index_text(index: Index) -> str:
    return " ".join(f"{year}:{digits(level)}" for year, level in index)


@dataclass(frozen=True, kw_only=True)
class ClaimChoices:
    """claims"""

    censored: str | None = setting(
        None,
        "Open claims",
        "The claims that may yet grow: a column of yes and no, or a condition such as Status=Open.",
        Kind(str.strip, "COLUMN[=VALUE]", names_column=True),
    )
    limit: str | None = setting(
        None,
        "Policy limit",
        "Claims that reach it may really be larger. A column, or an amount such as 5m.",
        Kind(str.strip, "AMOUNT|COLUMN", names_column=True),
    )
    inflation: float | None = setting(
        None,
        "Inflation a year",
        "Brings the claims to the money of one year, at a rate such as 5%.",
        _share(0.99),
        resets=("index",),
    )
    index: tuple[tuple[int, float], ...] | None = setting(
        None,
        "Or an index",
        "In place of a rate of inflation: a file with a year and its index in each row.",
        Kind(_index, "FILE", _index_text),
        resets=("inflation",),
    )
    as_of: int | None = setting(
        None,
        "In the money of",
        "The year that claims are indexed to, such as 2027; by default the last in the data.",
        Kind(read_integer, "YEAR"),
    )
    reporting_threshold: float | None = setting(
        None,
        "Recorded from",
        "The amount from which claims were recorded, which indexing moves; by default the smallest "
        "claim. 0 keeps every claim.",
        AMOUNT,
    )


@dataclass(frozen=True, kw_only=True)
class LayerChoices:
    """layers"""

    layers: tuple[Cover, ...] = setting(
        (),
        "Layers",
        "The limit and the attachment of each layer to price, such as 2m xs 1m.",
        Kind(_cover, "LAYER", lambda each: f"{_short(each.limit)} xs {_short(each.attachment)}"),
        flag="--layer",
        many=True,
    )
    aggregate_deductible: float | None = setting(
        None,
        "Aggregate deductible",
        "Taken off each layer's total for the year, such as 250k.",
        AMOUNT,
    )
    reinstatements: int | None = setting(
        None,
        "Reinstatements",
        "How often a layer's limit is restored in a year, such as 2; without end by default.",
        Kind(lambda text: None if text.strip().lower() in UNLIMITED else read_integer(text), "N"),
    )
    reinstatement_cost: float | None = setting(
        None,
        "Reinstatement cost",
        "The share of the premium that restoring the whole limit costs, such as 100%.",
        _share(5),
    )
