"""What a backtest says in sentences: its design, its conclusion, its models and its sources."""

from collections.abc import Sequence

import numpy as np

from tailcore import Backtest
from tailcore._api import (
    GIVEN,
    LEVEL,
    MODELS,
    VOLATILITIES,
    date_text,
    outcome,
    percent,
    period_noun,
)
from tailgui.answer.model import Answer
from tailgui.settings import Settings
from tailgui.tasks.markets.backtest_tables import label_of
from tailgui.tasks.markets.selection import is_loss, is_profit_and_loss
from tailgui.text.wording import method_label

_SOURCES = (
    (
        "Count",
        'Kupiec (1995), "Techniques for verifying the accuracy of risk measurement models".',
    ),
    ("Bunching", 'Christoffersen (1998), "Evaluating interval forecasts".'),
    ("Zone", 'Basel Committee (1996), "Supervisory framework for the use of backtesting".'),
    ("Shortfall, filtered tail", f"{VOLATILITIES['garch'].reference}."),
)


def design(result: Backtest) -> str:
    """The days tested, the window and how often the models are refitted."""
    period = ""
    if result.dates is not None and len(known := result.dates[~np.isnat(result.dates)]):
        period = f", {date_text(known[0])} to {date_text(known[-1])}"
    how = "compared" if result.model == GIVEN and result.window else "tested"
    tested = f"{period_noun(result).capitalize()} {how}: {result.days:,}{period}."
    if not result.window:
        return tested
    refits = "daily" if result.refit == 1 else f"every {result.refit:,} days"
    whose = "Each of our forecasts" if result.model == GIVEN else "Each forecast"
    return f"{tested} {whose} rests on the {result.window:,} days before it, refitted {refits}."


def conclusion(answer: Answer, results: Sequence[Backtest]) -> str:
    """Which models hold at one probability, and which of them is best."""
    first = results[0]
    days = "" if first.horizon == 1 else f"{first.horizon}-day "
    risk = f"the {days}Value at Risk {percent(first.probability)}"
    held = [each for each in results if outcome(each) == "Holds"]
    if len(results) == 1:
        span = "" if first.window else f", on all its {first.days:,} {period_noun(first)}"
        return f"{label_of(first)}, for {risk}{span}. {first.verdict}"
    risk += f" of the {_tested(answer)}"
    if first.model == GIVEN:
        risk += f" on the last {first.days:,} {period_noun(first)}"
    if any(outcome(each) == "Unproven" for each in results):
        return f"The record is too short to prove a model of {risk}; test more days."
    best = min(held or results, key=lambda each: each.quantile_loss)
    name, least = label_of(best), "has the least quantile loss"
    if not held:
        return f"No model holds for {risk}. {name} {least}."
    but = ", but it understates the shortfall" if best.shortfall.p < LEVEL else ""
    if len(held) == 1:
        return f"For {risk}, only {name} holds{but}."
    names = f"{', '.join(map(label_of, held[:-1]))} and {label_of(held[-1])}"
    names = "all the models" if len(held) == len(results) else names
    return f"For {risk}, {names} hold. {name} {least} of them{but}."


def _tested(answer: Answer) -> str:
    selection, name = answer.data.selection, answer.data.series.name
    if selection.side.is_negated or (is_loss(name) and not selection.returns):
        values = "losses"
    else:
        values = "gains" if selection.returns or is_profit_and_loss(name) else "high values"
    return f"{values} ({selection.tail} tail)"


def definition(result: Backtest, settings: Settings) -> str:
    """The model, with the volatility, the method and the k that it used."""
    if result.model == GIVEN:
        columns = " and ".join(f"'{name}'" for name in (settings.var, settings.shortfall) if name)
        first = " A period has the figure of its first day." if result.horizon > 1 else ""
        return f"Your own forecasts, from {columns}.{first}"
    details, k = [], settings.k
    if result.volatility:
        details.append(f"the volatility {VOLATILITIES[result.volatility].label}")
    if result.method:
        details.append(f"the method {method_label(result.method)}")
        if k:
            details.append(f"k = {k} in each window")
    text = "; ".join(filter(None, [MODELS[result.model].definition, ", ".join(details)]))
    if result.horizon > 1:
        text += "; simulated" if result.volatility else "; scaled by the square-root rule"
    return f"{text[0].upper()}{text[1:]}."


def caveat(seed: int) -> str:
    return (
        "None of our forecasts uses its own day or a later one. A right model still fails one of "
        "the two tests on up to one series in ten, and a model that held may not hold in a new "
        f"kind of market. The shortfall test's bootstrap has the seed {seed}."
    )


def references(results: Sequence[Backtest]) -> tuple[tuple[str, str], ...]:
    """The sources of the tests, and of each volatility that they do not cover."""
    names = dict.fromkeys(each.volatility or each.model for each in results)
    used = (VOLATILITIES[name] for name in names if name in ("gjr", "ewma"))
    return (*_SOURCES, *((each.label, f"{each.reference}.") for each in used))
