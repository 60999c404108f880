"""The check against R: the report's own figures, then every method at and around its k."""

import math
from collections.abc import Callable, Iterator, Sequence

import tailbridge
from tailbridge import CheckRow
from tailcore import InputError
from tailcore._api import Message, join
from tailgui.answer import Answer
from tailgui.answer.r_check import (
    SCOPE,
    answer_and_survey,
    check_answer,
    is_method_compared,
    method_of,
    our_parts,
    remark_on,
    why_unconfirmed,
)
from tailgui.outputs.blocks import Block, Callout, Paragraph
from tailgui.text.listing import Cell, Listing, Number
from tailgui.text.styles import for_window
from tailgui.text.wording import method_label

_LOWEST_LEVEL = 10
_NAME = "Estimate and R source"


def cross_validation_blocks(answer: Answer, may_cancel: Callable[[], None]) -> list[Block]:
    def cancelled() -> bool:
        may_cancel()
        return False

    fit = answer.values_fit
    levels = [k for k in (fit.k // 2, fit.k, 2 * fit.k) if _LOWEST_LEVEL <= k < fit.m]
    try:
        rows = check_answer(answer.data, answer, k=levels or None, cancelled=cancelled)
    except tailbridge.RError as error:
        wording = "The report was not written, as its check needs R: {error}"
        raise InputError(Message(wording, error=error)) from None
    return [*_summary(rows, fit.method), *_details(rows, fit.method)]


def _summary(rows: Sequence[CheckRow], method: str) -> Iterator[Block]:
    of_answer, survey = answer_and_survey(rows)
    verdict = [tailbridge.check_summary(rows)]
    is_compared = is_method_compared(of_answer)
    if not is_compared:
        verdict.append(f"This report's own method, {method_label(method)}, was not compared.")
    is_confirmed = is_compared and tailbridge.check_passed(rows)
    yield Callout([*verdict, *why_unconfirmed(of_answer)], "answer" if is_confirmed else "warning")
    findings = tailbridge.check_findings(of_answer)
    if any(each.standing != "nothing" for each in findings):
        cells = [[f.subject, _shown(f.row.ours, ".6g"), f.verdict] for f in findings]
        yield Listing(
            ["This report's figure", "Value", "Verdict"], cells, (3, 1.4, 5.7), numeric=(1,)
        )
    yield from (Paragraph(each, "note") for each in our_parts(of_answer))
    yield Paragraph(SCOPE, "note")
    yield Paragraph("A survey also tried each method, with its default options.", "lead")
    groups = [[each.verdict, each.subject] for each in tailbridge.check_findings(survey)]
    yield Listing(["Verdict", "Methods"], groups, (3, 7.1), numeric=())


def _details(rows: Sequence[CheckRow], method: str) -> Iterator[Block]:
    """The answer, its method's γ around its k, and whatever differs."""
    of_answer, survey = answer_and_survey(row for row in rows if row.version)
    shown = [*of_answer, *(r for r in survey if r.method == method or r.status == "differ")]
    if not shown:
        return
    yield Paragraph(f"The same values went to {shown[0].engine}.", "lead")
    header = [_NAME, "tailgui", "R", "Difference", "k", "Verdict"]
    yield Listing(header, [_cells(row) for row in shown], (3.6, 1.5, 1.5, 1.4, 0.8, 1.4))
    notes: dict[str, dict[str, None]] = {}
    for row in shown:
        notes.setdefault(remark_on(row), {})[_name(row)] = None
    for note, names in notes.items():
        if note:
            yield Paragraph(join(["; ".join(names), note], ": "), "note")
    yield Paragraph(tailbridge.CALL_NOTATION, "lead")
    tolerances: dict[tuple[str, str], float] = {}
    for row in shown:
        call = (row.against, row.call)
        tolerances[call] = max(tolerances.get(call, 0.0), row.tolerance)
    calls = [[name, call, _shown(most, ".1e")] for (name, call), most in tolerances.items()]
    yield Listing(["R source", "R call", "Tolerance"], calls, (1.9, 6.8, 1.4), numeric=())


def _name(row: CheckRow) -> str:
    method = for_window(method_of(row))
    estimate = for_window(row.figure) or (f"{method} γ" if row.quantity == "gamma" else method)
    return f"{estimate}, {row.package if row.against.startswith(row.package) else row.against}"


def _cells(row: CheckRow) -> list[Cell]:
    numbers = [_shown(row.ours, "#.8g"), _shown(row.theirs, "#.8g"), _shown(row.difference, ".1e")]
    return [_name(row), *numbers, "" if row.k is None else row.k, row.status]


def _shown(value: float, form: str) -> Cell:
    if math.isfinite(value):
        return Number(value, format(value, form))
    return "" if math.isnan(value) else "infinite"
