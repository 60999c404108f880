"""A backtest's tables: the scores, the latest figures, the series side by side, and every day."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from tailcore import Backtest
from tailcore._api import MODELS, date_text, outcome, percent
from tailgui.answer.model import Answer
from tailgui.tasks.markets.sections import in_money, money_unit
from tailgui.text.listing import Cell, Listing, Number
from tailgui.text.wording import with_unit

READING = (
    "A hit is a loss above that day's Value at Risk. Count (Kupiec), Bunching (Christoffersen) and "
    "Shortfall are p-values: below 0.05 the hits are too many or too few, follow each other, or "
    "exceed the expected shortfall. A model holds if it passes the first two. Zone is Basel's "
    "traffic light over all the days. A smaller quantile loss is better, though a few percent "
    "may be chance."
)


def results_of(answer: Answer, q: float | None = None) -> list[Backtest]:
    """Each model's result in a backtest's answer: at one probability, or at all of them."""
    section = answer.section("backtest")
    assert section is not None
    return [each for each in section.result if q in (None, each.probability)]


def probabilities_of(results: Sequence[Backtest]) -> list[float]:
    return list(dict.fromkeys(each.probability for each in results))


def label_of(result: Backtest) -> str:
    return MODELS[result.model].label


def scores(answer: Answer, results: Sequence[Backtest]) -> Listing:
    display = answer.display
    header = ["Model", "Hits", "Due", "Count p", "Bunching p", "Shortfall p", "Zone"]
    rows: list[list[Cell]] = [
        [
            label_of(each),
            each.hits,
            Number(each.due, f"{each.due:,.1f}"),
            *(_p_value(test.p) for test in (each.kupiec, each.independence, each.shortfall)),
            each.zone,
            display.factor * each.quantile_loss,
            outcome(each),
        ]
        for each in results
    ]
    return Listing([*header, with_unit("Quantile loss", display.unit), "Verdict"], rows)


def verdicts(results: Sequence[Backtest]) -> Listing:
    rows = [(label_of(each), each.verdict) for each in results]
    return Listing((), rows, (1, 6), title="Verdicts")


def latest(answer: Answer, results: Sequence[Backtest]) -> Listing:
    """Each model's last year, and its forecast for the day after the data."""
    display, money = answer.display, in_money(answer)
    names = ("Next VaR", "Next shortfall")
    header = ["Model", "Zone, last 250 days", *(with_unit(name, display.unit) for name in names)]
    if money:
        header += [with_unit(name, money_unit(answer) or "money") for name in names]
    rows: list[list[Cell]] = []
    for each in results:
        losses = each.next_value_at_risk, each.next_expected_shortfall
        costs = map(money, losses) if money else ()
        shown = (display.factor * loss for loss in losses)
        rows.append([label_of(each), each.recent_zone, *shown, *costs])
    return Listing(header, rows, title="The last year, and the next day")


def side_by_side(answers: Sequence[Answer]) -> Iterator[Listing]:
    """A table for each probability. A series' row has each model's verdict and hits."""
    for q in probabilities_of(results_of(answers[0])):
        by_series = [results_of(answer, q) for answer in answers]
        rows: list[list[Cell]] = [
            [
                answer.name,
                f"{results[0].due:,.1f}",
                *(f"{outcome(each)} ({each.hits:,})" for each in results),
            ]
            for answer, results in zip(answers, by_series, strict=True)
        ]
        by_model = zip(*by_series, strict=True)
        held = (sum(outcome(each) == "Holds" for each in results) for results in by_model)
        rows.append(["Holds on", None, *(f"{count} of {len(answers)}" for count in held)])
        title = f"Value at Risk {percent(q)}: verdicts and hits by series"
        yield Listing(["Series", "Hits due", *map(label_of, by_series[0])], rows, title=title)


def daily_forecasts(answers: Sequence[Answer]) -> Listing:
    """A row for each day of each series, in the unit of the losses."""
    results = results_of(answers[0])
    header = ["series", "day" if results[0].dates is None else "date", "loss"]
    for each in results:
        header += [f"{each.model}_{part}_{each.probability}" for part in ("var", "es", "hit")]
    rows: list[Any] = []
    for answer in answers:
        results = results_of(answer)
        first = results[0]
        days: Any = range(first.window + 1, first.window + first.days + 1)
        if first.dates is not None:
            days = ["" if np.isnat(date) else date_text(date) for date in first.dates]
        columns = [first.losses]
        for each in results:
            columns += [each.value_at_risk, each.expected_shortfall, each.is_hit.astype(int)]
        names = [answer.name] * first.days
        rows += zip(names, days, *(column.tolist() for column in columns), strict=True)
    return Listing(header, rows, title="Daily forecasts")


def _p_value(p: float) -> Cell:
    if math.isnan(p):
        return "too few"
    return Number(p, "<0.001" if p < 0.001 else f"{p:.3f}")
