"""The settings for claims: censoring, inflation and layers."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from tailcore import InputError
from tailcore._api import Message, SettingName, Terms, checked_span, checked_terms
from tailgui.choices.by_year import ByYear, by_year, by_year_text, typed_by_year, yearly_columns
from tailgui.choices.declaration import Kind, setting
from tailgui.choices.parsing import AmbiguousError, digits, read_integer, read_number
from tailgui.tables import read_table
from tailgui.tables.model import counted
from tailgui.tasks.claims.exposure import Exposure, exposure_text, read_exposure

UNLIMITED = ("unlimited", "unl", "none", "no limit", "inf", "infinity", "∞")
# The settings that each layer has its own value of, with their defaults.
ANNUAL_TERMS: dict[str, float | None] = {
    "aggregate_deductible": 0.0,
    "reinstatements": None,
    "reinstatement_cost": 0.0,
    "aggregate_limit": math.inf,
}
_IN_ORDER = "Give one for all layers, or one for each in order."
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


def _reinstatements(text: str) -> int | None:
    # No limit is an unlimited one, but no reinstatements are 0.
    if (word := text.strip().lower()) in ("none", "nil"):
        return 0
    return None if word in UNLIMITED else read_integer(text)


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


def _amount_or_column(text: str) -> float | str:
    try:
        amount = read_number(text.strip("$€£ "))
    except AmbiguousError:
        raise
    except InputError:
        return text.strip()
    if amount < 0:
        raise InputError(f"“{text.strip()}” is below 0; give an amount of at least 0, or a column.")
    return amount


_AMOUNT_OR_COLUMN = Kind(
    _amount_or_column,
    "AMOUNT|COLUMN",
    lambda each: each if isinstance(each, str) else digits(each),
    names_column=True,
)


def _period_text(period: tuple[str, str]) -> str:
    return f"{period[0].removesuffix('-01-01')}..{period[1].removesuffix('-12-31')}"


@dataclass(frozen=True, kw_only=True)
class ClaimChoices:
    """claims"""

    inflation: float | None = setting(
        None,
        "Inflation a year",
        "Brings the claims to the money of one year, at a rate such as 5%.",
        _share(0.99),
        resets=("index",),
    )
    index: tuple[tuple[int, float], ...] | None = setting(
        None,
        "Inflation index",
        "In place of a rate of inflation: a file with a year and its index in each row.",
        Kind(_index, "FILE", by_year_text),
        resets=("inflation",),
    )
    as_of: int | None = setting(
        None,
        "In the money of",
        "The year whose money and exposure are priced, such as 2027; by default the data's last.",
        Kind(read_integer, "YEAR"),
    )
    censored: str | None = setting(
        None,
        "Open claims",
        "For amounts paid, the claims that may yet grow: a column of yes and no, or a condition "
        "such as Status=Open.",
        Kind(str.strip, "COLUMN[=VALUE]", names_column=True),
    )
    limit: str | None = setting(
        None,
        "Policy limit",
        "Claims that reach it may really be larger. A column, or an amount such as 5m.",
        Kind(str.strip, "AMOUNT|COLUMN", names_column=True),
    )
    deductible: float | str | None = setting(
        None,
        "Net of a deductible",
        "What was taken off each payment, to be added back. A column, or an amount such as 50k.",
        _AMOUNT_OR_COLUMN,
    )
    reporting_threshold: float | str | None = setting(
        None,
        "Recorded from",
        "The amount from which claims were recorded, or a column if that differs by claim. "
        "Indexing moves it, and by default takes the smallest claim; 0 keeps every claim.",
        _AMOUNT_OR_COLUMN,
    )
    exposure: Exposure | None = setting(  # noqa: RUF009
        None,
        "Exposure",
        "The book's premium or policies by year: a column, or a file with the year, the exposure "
        "and perhaps the share of that year's claims reported so far.",
        Kind(read_exposure, "COLUMN|FILE", exposure_text, names_column=True),
    )
    period: tuple[str, str] | None = setting(
        None,
        "Time observed",
        "From a year or a day to another, such as 2016..2025; by default the span of the dates.",
        Kind(checked_span, "FROM..TO", _period_text),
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
    aggregate_deductible: tuple[float, ...] = setting(
        (),
        "Aggregate deductible",
        f"Taken off a layer's total for the year, such as 250k. {_IN_ORDER}",
        Kind(read_number, "AMOUNT", _short),
        many=True,
    )
    aggregate_limit: tuple[float, ...] = setting(
        (),
        "Aggregate limit",
        f"The most that a layer pays in a year, such as 5m; by default unlimited. {_IN_ORDER}",
        Kind(read_amount, "AMOUNT", _short),
        many=True,
    )
    reinstatements: tuple[int | None, ...] = setting(
        (),
        "Reinstatements",
        f"How often a limit is restored in a year, such as 2; by default unlimited. {_IN_ORDER}",
        Kind(_reinstatements, "N", lambda count: UNLIMITED[0] if count is None else str(count)),
        many=True,
    )
    reinstatement_cost: tuple[float, ...] = setting(
        (),
        "Reinstatement cost",
        f"The share of the premium that restoring the whole limit costs, such as 100%. {_IN_ORDER}",
        _share(5),
        many=True,
    )

    @property
    def programme(self) -> list[Terms]:
        """Each layer's terms. One value holds for all, but reinstates no unlimited layer."""
        for name in ANNUAL_TERMS:
            if (count := len(getattr(self, name))) not in (0, 1, len(self.layers)):
                wording = (
                    "{name} has {count} values for {layers}; give one for all, or one for each "
                    "layer in order."
                )
                layers = counted(len(self.layers), "layer")
                raise InputError(
                    Message(wording, name=SettingName(name), count=count, layers=layers)
                )
        return [
            checked_terms(cover.limit, cover.attachment, *self.annual_terms_of(at).values())
            for at, cover in enumerate(self.layers)
        ]

    def annual_terms_of(self, at: int) -> dict[str, float | None]:
        """Of one layer, unchecked. A term that has no value for it has its default."""
        has_limits = any(cover.limit < math.inf for cover in self.layers)
        is_the_unlimited_one = has_limits and self.layers[at].limit == math.inf
        terms = dict(ANNUAL_TERMS)
        for name in terms:
            given = getattr(self, name)
            is_exempt = is_the_unlimited_one and name.startswith("reinstatement")
            if len(given) == 1 and not is_exempt:
                terms[name] = given[0]
            elif len(given) > max(at, 1):
                terms[name] = given[at]
        return terms
