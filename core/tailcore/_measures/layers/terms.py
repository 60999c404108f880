"""The terms of a layer, and the way that actuaries write them."""

import math
from dataclasses import dataclass
from decimal import Decimal

from tailcore._base.errors import InputError
from tailcore._base.options import as_number

_SUFFIXES = {"bn": 9, "m": 6, "k": 3}


@dataclass(frozen=True)
class Terms:
    """`reinstatements` is None for no annual limit, and their cost a share of the premium."""

    limit: float
    attachment: float
    aggregate_deductible: float = 0.0
    reinstatements: int | None = None
    reinstatement_cost: float = 0.0
    aggregate_limit: float | None = None

    @property
    def most_in_a_year(self) -> float:
        """What the aggregate limit and the reinstatements leave."""
        restored = (
            math.inf if self.reinstatements is None else (self.reinstatements + 1) * self.limit
        )
        return min(restored, self.aggregate_limit or math.inf)


def checked_terms(
    limit: object,
    attachment: object,
    deductible: object,
    reinstatements: object,
    cost: object,
    aggregate_limit: object = None,
) -> Terms:
    size = math.inf if limit is None else as_number(limit)
    if not size > 0:
        raise InputError(f"A layer's limit must be an amount above 0 or unlimited, not {limit!r}.")
    count = None if reinstatements is None else as_number(reinstatements)
    if count is not None and not (count >= 0 and (count == math.inf or count.is_integer())):
        raise InputError(
            f"The reinstatements must be a whole number of at least 0, not {reinstatements!r}."
        )
    most = math.inf if aggregate_limit is None else as_number(aggregate_limit)
    if not most > 0:
        raise InputError(
            f"The aggregate limit must be an amount above 0 or unlimited, not {aggregate_limit!r}."
        )
    terms = Terms(
        size,
        _not_negative("A layer's attachment", attachment),
        _not_negative("The aggregate deductible", deductible),
        None if count is None or count == math.inf else int(count),
        _not_negative("The reinstatement cost", cost),
        None if most == math.inf else most,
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


def amount_text(amount: float) -> str:
    """Short, but not rounded."""
    if amount == math.inf:
        return "unlimited"
    exact = Decimal(repr(amount))
    for suffix, power in _SUFFIXES.items():
        scaled = exact.scaleb(-power).normalize()
        if amount >= 10_000 and scaled >= 1 and scaled == round(scaled, 2):
            return f"{scaled:f}{suffix}"
    return f"{exact.normalize():,f}"


def layer_text(limit: float, attachment: float) -> str:
    return f"{amount_text(limit)} xs {amount_text(attachment)}"
