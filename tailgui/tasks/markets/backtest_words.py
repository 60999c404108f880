"""What a backtest says in sentences: its design, its conclusion, its models and its sources."""

from collections.abc import Sequence

import numpy as np

from tailcore import Backtest
from tailcore._api import LEVEL, MODELS, VOLATILITIES, date_text, outcome, percent
from tailgui.tasks.markets.backtest_tables import label_of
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
    refits = "daily" if result.refit == 1 else f"every {result.refit:,} days"
    return (
        f"Days tested: {result.days:,}{period}. Each forecast rests on the {result.window:,} "
        f"days before it, refitted {refits}."
    )


def conclusion(results: Sequence[Backtest]) -> str:
    """Which models hold at one probability, and which of them is best."""
    risk = f"the Value at Risk {percent(results[0].probability)}"
    held = [each for each in results if outcome(each) == "Holds"]
    if len(results) == 1:
        return f"{label_of(results[0])}, for {risk}. {results[0].verdict}"
    if any(outcome(each) == "Unproven" for each in results):
        return f"These days are too few to prove a model of {risk}; test more of them."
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


def definition(result: Backtest, k: int | str | None) -> str:
    """The model, with the volatility, the method and the k that it used."""
    details = []
    if result.volatility:
        details.append(f"the volatility {VOLATILITIES[result.volatility].label}")
    if result.method:
        details.append(f"the method {method_label(result.method)}")
        if k:
            details.append(f"k = {k} in each window")
    text = "; ".join(filter(None, [MODELS[result.model].definition, ", ".join(details)]))
    return f"{text[0].upper()}{text[1:]}."


def caveat(seed: int) -> str:
    return (
        "No forecast uses its own day or a later one. A right model still fails one of the two "
        "tests on up to one series in ten, and a model that held may not hold in a new kind of "
        f"market. The shortfall test's bootstrap has the seed {seed}."
    )


def references(results: Sequence[Backtest]) -> tuple[tuple[str, str], ...]:
    """The sources of the tests, and of each volatility that they do not cover."""
    names = dict.fromkeys(each.volatility or each.model for each in results)
    used = (VOLATILITIES[name] for name in names if name in ("gjr", "ewma"))
    return (*_SOURCES, *((each.label, f"{each.reference}.") for each in used))
