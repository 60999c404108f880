"""The check against R as the application asks for it, and the words that its outputs share."""

from collections.abc import Iterable, Sequence
from typing import Any

import tailbridge
from tailbridge import CheckRow
from tailcore._api import MEASURES, Message, MethodName, is_published, join, method_named
from tailgui.answer.json_data import data_of
from tailgui.answer.model import Answer
from tailgui.selection import Data

SCOPE = (
    "Our R version is base-R code that this project wrote from the formulas in its manual: it "
    "catches slips in our code, but not a formula that we misread in both. A package's figure is "
    "only converted to our units and conventions, unless its verdict names our R code. The check "
    "takes k, thresholds, tuning and the time observed as given, and covers no interval. Agreement "
    "confirms the arithmetic, not that the method suits the data."
)


def check_answer(data: Data, answer: Answer | None, **arguments: Any) -> list[CheckRow]:
    """Check the figures that the user is shown. Takes the keywords of `tailbridge.check_r`."""
    data = data if answer is None else answer.data
    opinions = () if answer is None else answer.second_opinions
    if data.kind.are_events or any(each.data.kind.are_events for each in opinions):
        arguments["context"] = {"whole": data.whole, **arguments.get("context", {})}
    return tailbridge.check_r(
        data.sample,
        answer=None if answer is None else _figures_of(answer),
        second_opinions=[(each.data.sample, _headline_of(each)) for each in opinions],
        **arguments,
    )


def _figures_of(answer: Answer) -> dict[str, Any]:
    figures = answer.as_data()
    # With several layers the headline is their sum, which JSON does not have.
    return figures | _premium_of(answer) if len(figures.get("layers", ())) > 1 else figures


def _headline_of(opinion: Answer) -> dict[str, Any]:
    """Its fit with its headline figure alone, as no other is shown beside the answer."""
    premium = _premium_of(opinion)
    leading = () if premium or opinion.lead is None else (opinion.lead,)
    figures = opinion.as_data()
    for measure in MEASURES.values():
        asked = [each.at for each in leading if each.measure.name == measure.name]
        figures[measure.key] = [x for x in figures[measure.key] if x[measure.argument] in asked]
    return figures | premium


def _premium_of(answer: Answer) -> dict[str, Any]:
    layers = answer.section("layers")
    figure = layers.key_figure if layers else None
    return {"total_premium": data_of(figure.estimate)} if figure else {}


def answer_and_survey(rows: Iterable[CheckRow]) -> tuple[list[CheckRow], list[CheckRow]]:
    """The first has the rows of the answer's second opinions too."""
    rows = list(rows)
    return [row for row in rows if row.figure], [row for row in rows if not row.figure]


def why_unconfirmed(of_answer: Sequence[CheckRow]) -> list[str]:
    """The reasons why nothing confirms a figure, each given once."""
    findings = tailbridge.check_findings(of_answer)
    return list(dict.fromkeys(each.row.note for each in findings if each.standing == "nothing"))


def our_parts(of_answer: Sequence[CheckRow]) -> list[str]:
    """How our own code or numbers went into the verdicts, each given once."""
    findings = tailbridge.check_findings(of_answer)
    return list(dict.fromkeys(each.row.our_part for each in findings if each.row.our_part))


def is_method_compared(of_answer: Sequence[CheckRow]) -> bool:
    """Whether R computed the answer's own fit. Second opinions are other fits, and do not count."""
    own = (row for row in of_answer if not row.second_opinion and row.checked_by != "nothing")
    return any(is_published(method_named(row.method.split()[0])) for row in own)


def title_of(opinion: str) -> str:
    """The heading over the figures of the second opinion by that method, or else of the answer."""
    if not opinion:
        return "Your answer"
    return Message("Second opinion by {name}", name=MethodName(opinion))


def short_name(row: CheckRow) -> str:
    """The figure's name under its heading, which has said whose it is."""
    return row.figure.removeprefix(f"{title_of(row.second_opinion)}: ")


def remark_on(row: CheckRow) -> Message:
    return join([row.our_part, row.note])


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
