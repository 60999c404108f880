"""The settings of every task."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from tailcore._api import DEFAULT_METHOD, RETURNS, SIDES
from tailgui.choices.declaration import Kind, setting
from tailgui.choices.kinds import AMOUNT, COLUMN, INTEGER, NUMBER, PROBABILITY, SWITCH, TEXT, one_of
from tailgui.choices.parsing import digits, read_period
from tailgui.tasks import TASKS

# The keywords of `tailcore.fit` and `tailcore.path`.
Options = Mapping[str, Any]

_RETURNS = {None: "The values as they are"} | {name: kind.label for name, kind in RETURNS.items()}
_TAILS = {name: side.label for name, side in SIDES.items()}
_LEVEL = Kind(lambda text: int(text) if text.isdecimal() else text, "K")


@dataclass(frozen=True)
class Overlay:
    """An estimator whose path is drawn."""

    method: str
    options: Options = field(default_factory=dict)


@dataclass(frozen=True)
class Shown:
    """The answer that a project showed, as three JSON texts.

    They are the fit's arguments, the stored fit, and what `tailgui fit --json` would print.
    """

    arguments: str
    fit: str
    answer: str


@dataclass(frozen=True, kw_only=True)
class ColumnChoices:
    """data"""

    column: str | None = setting(
        None, "Column", "The column to analyse; needed if several hold numbers.", COLUMN
    )
    returns: str | None = setting(
        None,
        "Analyse",
        "Returns are the relative changes from one price to the next, in date order. Differences "
        "suit spreads, yields and prices that reach zero.",
        one_of("kind of returns", _RETURNS),
    )
    tail: str = setting(
        "upper",
        "Tail",
        "Which extremes matter. The lower tail is negated, so that losses are positive sizes.",
        one_of("tail", _TAILS),
    )


@dataclass(frozen=True, kw_only=True)
class MethodChoices:
    """method (tailgui methods lists the names)"""

    method: str = setting(
        DEFAULT_METHOD,
        "Method",
        "How the tail is fitted; automatically by default.",
        replace(TEXT, placeholder="NAME"),
        resets=("k", "threshold", "options", "shown", "earlier_auto"),
    )
    k: int | str | None = setting(
        None,
        "k",
        "How many values lie above the threshold, or the name of a rule for that.",
        _LEVEL,
        resets=("threshold",),
    )
    threshold: float | None = setting(
        None, "Threshold", "The amount above which the tail starts.", AMOUNT, resets=("k",)
    )
    confidence: float = setting(
        0.95,
        "Confidence",
        "How often the intervals are meant to hold the true value; 95% by default.",
        PROBABILITY,
    )
    seed: int = setting(
        0, "Seed", "Fixes the bootstrap's random numbers, so that a result repeats.", INTEGER
    )
    options: Options = field(default_factory=dict)
    shown: Shown | None = None
    earlier_auto: bool = False  # whether the method stands for a version 1 project's automatic one


@dataclass(frozen=True, kw_only=True)
class TaskChoices:
    """task"""

    task: str | None = setting(
        None,
        "The data is",
        "Sets the words, the usual return periods and the headline. Prices become losses.",
        one_of("task", {name: task.label for name, task in TASKS.items()}),
    )


@dataclass(frozen=True, kw_only=True)
class MeasureChoices:
    """risk measures"""

    quantiles: tuple[float, ...] = setting(
        (0.99, 0.999),
        "Probabilities",
        "For the Value at Risk and the expected shortfall, such as 99.5% or 1 in 200; "
        "99% and 99.9% by default.",
        PROBABILITY,
        flag="--quantile",
        many=True,
    )
    return_periods: tuple[float, ...] | None = setting(
        None,
        "Return periods in years",
        "A return level is exceeded on average once in its period; the task has usual ones.",
        Kind(read_period, "YEARS", digits),
        flag="--return-period",
        many=True,
    )
    levels: tuple[float, ...] = setting(
        (),
        "Chance of exceeding",
        "The chance that one observation is above this amount. Give a loss as a positive size.",
        AMOUNT,
        flag="--exceed",
        many=True,
    )
    per_year: float | None = setting(
        None,
        "Observations a year",
        "Turns years into observations. It comes from the dates, unless you give it.",
        NUMBER,
    )


@dataclass(frozen=True, kw_only=True)
class ReportChoices:
    """the report"""

    title: str = setting("", "Title", "The report's title.", TEXT)
    author: str = setting("", "Author", "Who made the report.", TEXT)
    unit: str = setting("", "Unit", "The unit of the amounts, such as EUR or m³/s.", TEXT)
    comment: str = setting("", "Comment", "Your remarks, for the report's first page.", TEXT)
    full_report: bool = setting(
        False,
        "Add the research pages",
        "Adds every method and the plots against k to a task's report. Without a task they are "
        "always there.",
        SWITCH,
    )


@dataclass(frozen=True, kw_only=True)
class DisplayChoices:
    """What the window keeps that changes no estimate, and so has no flag."""

    overlays: tuple[Overlay, ...] = (Overlay("hill"), Overlay("corrected_hill"))
    log_k: bool = False
    bands: bool = True  # whether paths are drawn with their confidence bands
    run_decimals: int | None = 1  # of the longest run that is marked; None to mark none
    taus: tuple[float, ...] = (0.0, 0.5, 1.0)  # whose ρ paths are drawn
    report_r_check: bool = False  # whether a report from the window includes the R check
    simulation: Options = field(default_factory=dict)  # the Simulation panel's fields, as typed
