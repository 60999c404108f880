"""The cross-validation against R, at and around the fit's own k."""

import math
from collections.abc import Callable, Iterator, Sequence

import tailbridge
from tailbridge import CheckRow
from tailcore import InputError
from tailgui.analysis import Analysis
from tailgui.reports.blocks import Block, Callout, Cell, Grid, Number, Paragraph, count

_LOWEST_LEVEL = 10


def cross_validation_blocks(analysis: Analysis, may_cancel: Callable[[], None]) -> list[Block]:
    def cancelled() -> bool:
        may_cancel()
        return False

    fit = analysis.fit
    levels = [k for k in (fit.k // 2, fit.k, 2 * fit.k) if _LOWEST_LEVEL <= k < fit.m]
    try:
        rows = tailbridge.check_r(analysis.data.sample, k=levels or None, cancelled=cancelled)
    except tailbridge.RError as error:
        raise InputError(f"The report was not written, as its check needs R: {error}") from None
    return list(_blocks(rows, fit.method))


def _blocks(rows: Sequence[CheckRow], method: str) -> Iterator[Block]:
    verdict = [tailbridge.check_summary(rows)]
    if not any(row.method == method and row.status in ("agree", "differ") for row in rows):
        verdict.append(
            f"This report's own method, {method}, was not compared: the check confirms only the "
            "estimators listed below."
        )
    yield Callout(verdict, "answer" if tailbridge.check_passed(rows) else "warning")
    ran = [row for row in rows if row.version]
    if not ran:
        return
    yield Paragraph(f"The same values went to {ran[0].engine}.", "lead")
    header = ["Estimate and R package", "tailgui", "R", "Difference", "k", "Verdict"]
    yield Grid(header, [_cells(row) for row in ran], (3.3, 1.6, 1.6, 1.3, 0.9, 1.4), range(1, 6))
    for note in dict.fromkeys(f"{_name(row)}: {row.note}" for row in ran if row.note):
        yield Paragraph(note, "note")
    yield Paragraph(tailbridge.CALL_NOTATION, "lead")
    tolerances: dict[tuple[str, str], float] = {}
    for row in ran:
        call = (f"{_name(row)} {row.version}", row.call)
        tolerances[call] = max(tolerances.get(call, 0.0), row.tolerance)
    calls = [[name, call, _shown(most, ".1e")] for (name, call), most in tolerances.items()]
    yield Grid(["Estimate and R package", "R call", "Tolerance"], calls, (3.3, 5.4, 1.4))


def _name(row: CheckRow) -> str:
    quantity = "γ" if row.quantity == "gamma" else row.quantity
    return f"{row.method} {quantity}, {row.package}"


def _cells(row: CheckRow) -> list[Cell]:
    numbers = [_shown(row.ours, "#.8g"), _shown(row.theirs, "#.8g"), _shown(row.difference, ".1e")]
    return [_name(row), *numbers, "" if row.k is None else count(row.k), row.status]


def _shown(value: float, form: str) -> Cell:
    return "" if math.isnan(value) else Number(value, format(value, form))
