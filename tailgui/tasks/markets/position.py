"""Losses in money, for a position of a given size."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from tailcore import Estimate
from tailcore._api import LOG_RETURNS, Caution, Remedy, quietly
from tailgui.answer.model import Answer
from tailgui.answer.sections import Section
from tailgui.tasks.markets.risks import Risks, by_measure, risk_listing

_NOT_RETURNS = Caution(
    "position_unused",
    "A position needs returns, and these values are too large to be fractions; if they are "
    "percentages, state that unit ({setting[unit=%]}).",
    Remedy("They are percentages", "unit", "%"),
)


def in_money(answer: Answer) -> Callable[[float], float] | None:
    """A function from a loss to its cost in money; None without a position or without returns."""
    settings, position = answer.settings, answer.settings.position
    if position is None:
        return None
    if settings.return_kind is LOG_RETURNS:
        sign = settings.side.sign or 1
        return lambda loss: position * sign * _growth(sign * loss)
    if not settings.returns and answer.display.unit == "%":
        return lambda loss: position * loss / 100
    is_per_unit = settings.returns or np.abs(answer.data.sample.values).max() < 1
    return (lambda loss: position * loss) if is_per_unit else None


@quietly
def _growth(log_return: float) -> float:
    return float(np.expm1(log_return))


def money_unit(answer: Answer) -> str:
    """The unit of a difference, such as USD a barrel, is not that of money."""
    return "" if answer.settings.unit == "%" or _counts_units(answer) else answer.settings.unit


def _counts_units(answer: Answer) -> bool:
    return bool(answer.settings.returns) and not answer.settings.are_fractions


def position_section(answer: Answer, columns: Sequence[Risks]) -> Section:
    position, money, unit = answer.settings.position, in_money(answer), money_unit(answer)
    title = f"A position of {position:,.15g} {'units' if _counts_units(answer) else unit}".rstrip()
    if money is None:
        return Section("position", title, warnings=(_NOT_RETURNS,))

    def cost(loss: Estimate) -> Estimate:
        return replace(loss, value=money(loss.value), low=money(loss.low), high=money(loss.high))

    costs = {each.key: by_measure(each, cost) for each in columns if each.key}
    notes = []
    if answer.settings.return_kind is LOG_RETURNS:
        notes.append("In money, a log return counts as the change of price that it stands for.")
    if _counts_units(answer):
        notes.append(
            "With differences the position is the number of units held, or the money that a "
            "change of 1 is worth. It is not the holding's value."
        )
    return Section(
        "position",
        title,
        listings=(risk_listing(columns, cost, unit),),
        json={"position": {"value": position, **costs}},
        notes=tuple(notes),
    )
