"""The Value at Risk and the shortfall by several routes, as a table and as JSON."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from tailcore import Estimate
from tailcore._api import MEASURES, finite_or_none
from tailgui.answer.json_data import data_of
from tailgui.answer.model import Finding
from tailgui.text.listing import Cell, Listing
from tailgui.text.wording import with_unit

RISK_MEASURES = ("quantile", "expected_shortfall")


class Risks(NamedTuple):
    """A column of the table. `key` is its name in JSON, if it is there.

    `by_rule` has the square-root rule's figure for each finding, if they are for several days.
    """

    title: str
    key: str
    findings: Sequence[Finding]
    by_rule: Sequence[float] = ()


def risk_listing(
    columns: Sequence[Risks], shown: Callable[[Estimate], Estimate], unit: str
) -> Listing:
    cells: dict[str, Sequence[Cell]] = {"Measure": [each.label for each in columns[0].findings]}
    for column in columns:
        cells[with_unit(column.title, unit)] = [shown(each.estimate) for each in column.findings]
        if column.by_rule:
            cells["Square-root rule"] = [_value(shown, each) for each in column.by_rule]
    return Listing(list(cells), list(zip(*cells.values(), strict=True)))


def by_measure(
    column: Risks, shown: Callable[[Estimate], Estimate] = lambda loss: loss
) -> dict[str, Any]:
    found: dict[str, Any] = {MEASURES[name].key: [] for name in RISK_MEASURES}
    for at, each in enumerate(column.findings):
        entry = {"probability": each.at, **data_of(shown(each.estimate))}
        if column.by_rule:
            entry["square_root_rule"] = finite_or_none(_value(shown, column.by_rule[at]))
        found[each.measure.key].append(entry)
    return found


def _value(shown: Callable[[Estimate], Estimate], value: float) -> float:
    return shown(Estimate(value, value, value)).value
