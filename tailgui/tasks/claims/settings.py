"""The settings for claims: censoring, inflation and layers."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from tailcore import InputError
from tailcore._api import checked_terms
from tailgui.choices.by_year import ByYear, by_year, by_year_text, typed_by_year, yearly_columns
from tailgui.choices.declaration import Kind, setting
from tailgui.choices.kinds import AMOUNT
from tailgui.choices.parsing import digits, read_integer, read_number
from tailgui.tables import read_table

UNLIMITED = ("unlimited", "unl", "none", "no limit", "inf", "infinity", "∞")
_RATE_NAME = re.compile(r"%|percent|rate|change|growth|^inflation$", re.I)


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


def _index(text: str) -> ByYear:
    """From a file, or as it is shown: the numbers are kept, so that a project needs no file."""
    if (typed := typed_by_year(text, "The index")) is not None:
        return typed
    years, (column,) = yearly_columns(read_table(text), "an index")
    name, first = column.name, column.cell(0)
    if "%" in first or (_RATE_NAME.search(name) and np.nanmin(column.values) < 50):
        raise InputError(
            f"Column '{name}' seems to hold yearly rates; an index has levels, such as 100, 103."
        )
    return by_year(years, column.values, "The index")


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
        Kind(_index, "FILE", by_year_text),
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
