"""A backtest's tables: the scores, the latest figures, the series side by side, and every day."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from tailcore import Backtest
from tailcore._api import GIVEN, date_text, day_numbers, last_date, outcome, percent
from tailgui.answer.model import Answer
from tailgui.tasks.markets.position import in_money, money_unit
from tailgui.tasks.markets.settings import MODEL_LABELS
from tailgui.text.listing import Cell, Listing, Number
from tailgui.text.wording import with_unit

READING = (
    "A hit is a loss above that day's Value at Risk. Count (Kupiec), Bunching (Christoffersen) and "
    "Shortfall are p-values: below 0.05 the hits are too many or too few, follow each other, or "
    "exceed the expected shortfall. A model holds if it passes the first two. Zone is Basel's "
    "traffic light over all the days. A smaller quantile loss is better, though a few percent "
    "may be chance."
)


def results_of(answer: Answer) -> list[Backtest]:
    section = answer.section("backtest")
    assert section is not None
    return list(section.result)


def comparisons(results: Sequence[Backtest]) -> list[list[Backtest]]:
    """The results in groups that share their probability and their days."""
    groups: dict[tuple[float, int], list[Backtest]] = {}
    for each in results:
        groups.setdefault((each.probability, each.window), []).append(each)
    return list(groups.values())


def title_of(results: Sequence[Backtest]) -> str:
    first = results[0]
    title = f"Value at Risk {percent(first.probability)}"
    if first.horizon > 1:
        title += f" over {first.horizon} days"
    if first.model != GIVEN:
        return title
    return f"{title}: given, " + ("beside our models" if first.window else "on all its days")


def label_of(result: Backtest) -> str:
    return MODEL_LABELS[result.model]


def scores(answer: Answer, results: Sequence[Backtest]) -> Listing:
    display = answer.display
    header = ["Model", "Hits", "Due", "Count p", "Bunching p", "Shortfall p", "Zone"]
    rows: list[list[Cell]] = [
        [
            label_of(each),
            each.hits,
            Number(each.due, f"{each.due:,.1f}"),
            _p_value(each.kupiec.p),
            _p_value(each.independence.p),
            "not given" if np.isnan(each.expected_shortfall).all() else _p_value(each.shortfall.p),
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
        figures = [display.factor * loss for loss in losses] + [money(x) for x in losses if money]
        known = (None if each.model == GIVEN else figure for figure in figures)
        rows.append([label_of(each), each.recent_zone, *known])
    first, title = results[0], "The last year"
    if all(each.model == GIVEN for each in results):
        return Listing(header[:2], [row[:2] for row in rows], title=title)
    coming = "day" if first.horizon == 1 else f"{first.horizon} days"
    after = last_date(answer.data.sample)
    coming = f"next {coming}" if after is None else f"{coming} after {date_text(after)}"
    return Listing(header, rows, title=f"{title}, and the {coming}")


def side_by_side(answers: Sequence[Answer]) -> Iterator[Listing]:
    """A table for each comparison. A series' row has each model's verdict and hits."""
    alike: dict[str, list[tuple[Answer, list[Backtest]]]] = {}
    for answer in answers:
        for results in comparisons(results_of(answer)):
            alike.setdefault(title_of(results), []).append((answer, results))
    for title, series in alike.items():
        by_series = [results for _, results in series]
        rows: list[list[Cell]] = [
            [
                answer.name,
                f"{results[0].due:,.1f}",
                *(f"{outcome(each)} ({each.hits:,})" for each in results),
            ]
            for answer, results in series
        ]
        by_model = zip(*by_series, strict=True)
        held = (sum(outcome(each) == "Holds" for each in results) for results in by_model)
        rows.append(["Holds on", None, *(f"{count} of {len(series)}" for count in held)])
        header = ["Series", "Hits due", *map(label_of, by_series[0])]
        yield Listing(header, rows, title=f"{title}: verdicts and hits by series")


def daily_forecasts(answers: Sequence[Answer]) -> Listing:
    """A row for each day of each series, in the unit of the losses. A period has its last day."""
    names = dict.fromkeys((x.model, x.probability) for each in answers for x in results_of(each))
    header = ["series", "day" if results_of(answers[0])[0].dates is None else "date", "loss"]
    header += [f"{model}_{part}_{q}" for model, q in names for part in ("var", "es", "hit")]
    rows: list[Any] = []
    for answer in answers:
        # The given forecasts may start before ours, and come first with all their days.
        results = {(each.model, each.probability): each for each in reversed(results_of(answer))}
        first = results_of(answer)[0]
        days: Any = day_numbers(first).tolist()
        if first.dates is not None:
            days = ["" if np.isnat(date) else date_text(date) for date in first.dates]
        columns = [first.losses.tolist()]
        for name in names:
            columns += _daily_columns(results.get(name), first.days)
        rows += zip([answer.name] * first.days, days, *columns, strict=True)
    return Listing(header, rows, title="Daily forecasts")


def _daily_columns(result: Backtest | None, days: int) -> list[list[Any]]:
    """All results end on the same day, so one that starts later is padded at its start."""
    if result is None:
        return [[None] * days] * 3
    parts = result.value_at_risk, result.expected_shortfall, result.is_hit.astype(int)
    before = [None] * (days - result.days)
    return [before + [None if math.isnan(x) else x for x in part.tolist()] for part in parts]


def _p_value(p: float) -> Cell:
    if math.isnan(p):
        return "too few"
    return Number(p, "<0.001" if p < 0.001 else f"{p:.3f}")
