"""The check against R as the application asks for it, and the words that its outputs share."""

from collections.abc import Iterable, Sequence
from typing import Any

import tailbridge
from tailbridge import CheckRow
from tailcore._api import Message, MethodName
from tailgui.answer.model import Answer
from tailgui.selection import Data

SCOPE = (
    "Our R version is base-R code that this project wrote from the formulas in its manual: it "
    "catches slips in our code, but not a formula that we misread in both. The check takes k and "
    "the tuning as given, and covers no interval. Agreement confirms the arithmetic, not that the "
    "method suits the data."
)


def check_answer(data: Data, answer: Answer | None, **arguments: Any) -> list[CheckRow]:
    """Check the figures that the user is shown. Takes the keywords of `tailbridge.check_r`."""
    figures = None if answer is None else answer.as_data()
    data = data if answer is None else answer.data
    if data.kind.are_events:
        arguments["context"] = {"whole": data.whole, **arguments.get("context", {})}
    return tailbridge.check_r(data.sample, answer=figures, **arguments)


def answer_and_survey(rows: Iterable[CheckRow]) -> tuple[list[CheckRow], list[CheckRow]]:
    rows = list(rows)
    return [row for row in rows if row.figure], [row for row in rows if not row.figure]


def why_unconfirmed(of_answer: Sequence[CheckRow]) -> list[str]:
    """The reasons why nothing confirms a figure, each given once."""
    findings = tailbridge.check_findings(of_answer)
    return list(dict.fromkeys(each.row.note for each in findings if each.standing == "nothing"))


def method_of(row: CheckRow) -> Message:
    """The row's method as a typed part, followed by the quantity if the row names one."""
    name, space, quantity = row.method.partition(" ")
    return Message.of_parts([MethodName(name), space + quantity])


def closest_call(rows: Sequence[CheckRow]) -> CheckRow:
    """The row that stands for a path: one that differs, or the nearest to its tolerance."""

    def rank(row: CheckRow) -> tuple[bool, bool, float]:
        is_compared = row.checked_by != "nothing"
        share = abs(row.difference) / row.tolerance if is_compared and row.tolerance > 0 else 0.0
        return row.status == "differ", is_compared, share

    return max(rows, key=rank)
