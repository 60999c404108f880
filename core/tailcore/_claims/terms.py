"""The terms of a layer, and the way that actuaries write them."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal

from tailcore._base.errors import InputError
from tailcore._base.options import as_number

_SUFFIXES = {"": 0, "k": 3, "m": 6, "mn": 6, "b": 9, "bn": 9}
_AMOUNT = re.compile(
    r"[$€£]?\s*(-?(?:[1-9]\d{0,2}(?:,\d{3})+|\d*)(?:\.\d+)?(?:e[+-]?\d{1,3})?)\s*(k|mn?|bn?|)"
)
_UNLIMITED = ("unlimited", "unl", "inf", "infinity", "∞")


@dataclass(frozen=True)
class Terms:
    """`reinstatements` is None for no annual limit, and their cost a share of the premium."""

    limit: float
    attachment: float
    aggregate_deductible: float = 0.0
    reinstatements: int | None = None
    reinstatement_cost: float = 0.0


def checked_terms(
    limit: object, attachment: object, deductible: object, reinstatements: object, cost: object
) -> Terms:
    size = math.inf if limit is None else as_number(limit)
    if not size > 0:
        raise InputError(f"A layer's limit must be an amount above 0 or unlimited, not {limit!r}.")
    count = None if reinstatements is None else as_number(reinstatements)
    if count is not None and not (count >= 0 and (count == math.inf or count.is_integer())):
        raise InputError(
            f"The reinstatements must be a whole number of at least 0, not {reinstatements!r}."
        )
    terms = Terms(
        size,
        _not_negative("A layer's attachment", attachment),
        _not_negative("The aggregate deductible", deductible),
        None if count is None or count == math.inf else int(count),
        _not_negative("The reinstatement cost", cost),
    )
    if size == math.inf and (terms.reinstatements is not None or terms.reinstatement_cost):
        raise InputError(
            "An unlimited layer has no limit to reinstate; give it one, or leave out the "
            "reinstatements and their cost."
        )
    if terms.attachment + size * 1e-6 == terms.attachment:
        raise InputError("The layer's limit is next to nothing beside its attachment; check both.")
    return terms


def _not_negative(name: str, given: object) -> float:
    if not 0 <= as_number(given) < math.inf:
        raise InputError(f"{name} must be a number of at least 0, not {given!r}.")
    return as_number(given)


def typed_amount(text: str) -> float:
    """Such as 2.5m, 500k or 1,000,000; NaN if it is none."""
    found = _AMOUNT.fullmatch(text.strip().lower())
    if not found or not re.match(r"-?\.?\d", found[1]):
        return math.nan
    return float(Decimal(found[1].replace(",", "")).scaleb(_SUFFIXES[found[2]]))


def typed_layer(text: str) -> tuple[float, float]:
    """The limit and the attachment of text such as 2m xs 1m."""
    parts = [part.strip() for part in re.split(r"xs|x/s|excess of", text.lower())]
    amounts = [math.inf if part in _UNLIMITED else typed_amount(part) for part in parts]
    if len(amounts) != 2 or any(map(math.isnan, amounts)):
        raise InputError(
            f"{text!r} is not a layer; write the limit and the attachment, such as 50xs50, "
            "2m xs 1m or unlimited xs 5m."
        )
    terms = checked_terms(amounts[0], amounts[1], 0, None, 0)
    return terms.limit, terms.attachment


def amount_text(amount: float) -> str:
    """As short as `typed_amount` reads back."""
    if amount == math.inf:
        return "unlimited"
    exact = Decimal(repr(amount))
    for suffix in ("bn", "m", "k"):
        scaled = exact.scaleb(-_SUFFIXES[suffix]).normalize()
        if amount >= 10_000 and scaled >= 1 and scaled == round(scaled, 2):
            return f"{scaled:f}{suffix}"
    return f"{exact.normalize():,f}"


def layer_text(limit: float, attachment: float) -> str:
    return f"{amount_text(limit)} xs {amount_text(attachment)}"
