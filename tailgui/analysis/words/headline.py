"""The one figure that a user came for, and chances, in the words of the task."""

import math
from typing import NamedTuple

import tailcore
from tailcore._base.intervals import percent
from tailcore._measures.return_levels import events_a_year
from tailgui.analysis.answer import Answer, Finding
from tailgui.settings.tasks import TASKS

_AS_PERCENT = 0.2
# Observations a year, for each usual step.
_RATES = {"hour": (8000, 8800), "day": (200, 370), "week": (48, 53), "month": (11, 12.5)}
_STEPS = {"hour": "hourly", "day": "daily", "week": "weekly", "month": "monthly"}


def one_in(chance: float) -> str:
    """Such as "1 in 1,000"; a percentage where that reads better."""
    if not 1e-13 < chance <= _AS_PERCENT:
        return f"{100 * chance:.4g}%"
    return f"1 in {float(f'{1 / chance:.4g}'):,.13g}"


def chance_in_words(answer: Answer, chance: float) -> str:
    """Such as "1 in 2,000 claims, or once in 10 years"."""
    if not chance > 0:
        return "Too rare to compute" if chance == 0 else ""
    odds = one_in(chance if chance > _AS_PERCENT else 1 / float(f"{1 / chance:.3g}"))
    words = f"{odds}{' of' * odds.endswith('%')} {observations(answer)}"
    if not (per_year := answer.per_year):
        return words
    if answer.data.sample._origin.kind == "annual-minima":
        return f"{words}; one falls below it {_how_often((1 - chance) * per_year)}"
    if answer.fit._fitted.events is None or answer.settings.per_year is not None:
        return f"{words}, or {_how_often(chance * per_year)}"
    rate = events_a_year(answer.fit._risk, chance)
    if math.isnan(rate):
        return f"{words}, below the threshold at which events are counted"
    return f"{words}, in events that come {_how_often(rate)}"


def _how_often(a_year: float) -> str:
    if a_year > 1:
        return f"{a_year:,.3g} times a year"
    if a_year <= 0:
        return "too seldom to compute"
    return f"once in {float(f'{1 / a_year:.3g}'):,.13g} years"


class Headline(NamedTuple):
    """`lead` and `figure` make one sentence. Without a finding, all of it is empty."""

    lead: str = ""
    figure: str = ""
    interval: str = ""
    finding: Finding | None = None

    def __str__(self) -> str:
        return f"{self.lead} {self.figure} ({self.interval})." if self.finding else ""


def headline(answer: Answer) -> Headline:
    """The task's own question, if it was asked, and else the rarest of its kind."""
    kind, task = answer.data.sample._origin.kind, answer.settings.task
    # Whoever counts peaks or years asks the flood question; of low flows, the 10-year one.
    questions = TASKS[task or (None if kind == "values" else "floods")].headline
    for name, usual in (*[("return_level", 10)] * (kind == "annual-minima"), *questions):
        if asked := answer.of(name):
            return stated(answer, max(asked, key=lambda each: (each.at == usual, each.at)))
    return Headline()


def leading_fit(answer: Answer) -> tailcore.Fit:
    """The fit behind the headline: for a clustered series' return level, that of its peaks."""
    lead, events = headline(answer).finding, answer.fit._fitted.events
    in_years = lead is not None and lead.measure.argument == "years"
    return events if events and in_years and answer.settings.per_year is None else answer.fit


def stated(answer: Answer, finding: Finding) -> Headline:
    """A quantile or a return level in words."""
    display, estimate = answer.display, finding.estimate
    limits = display.interval(estimate)
    if not math.isnan(estimate.low + estimate.high) or estimate.low == -math.inf:
        limits = f"{percent(answer.fit.confidence)} interval {limits}"
    return Headline(_lead(answer, finding), display.amount(estimate.value), limits, finding)


def _lead(answer: Answer, finding: Finding) -> str:
    if finding.measure.argument == "years":
        return f"The {finding.label} is"
    selection, is_market = answer.data.selection, answer.settings.task == "markets"
    change = {"upper": "gain", "lower": "loss", "absolute": "move"}[selection.tail]
    if is_market:
        if not selection.returns and selection.tail == "upper":
            change = "quantile"  # of values that may be gains or losses
        step = _STEPS.get(_step_of(answer) if change != "quantile" else "", "")
        return " ".join(filter(None, ["The", percent(finding.at), step, change, "is"]))
    odds = one_in(1 - finding.at)
    if selection.returns:
        return f"{odds} returns is a {change} larger than"
    if answer.display.is_low:
        return f"{odds} {observations(answer)} is below"
    manner = {"upper": "", "lower": "negated ", "absolute": "absolute "}[selection.tail]
    return f"{odds} {manner}{observations(answer)} is larger than"


def _step_of(answer: Answer) -> str:
    rate = answer.per_year or 0
    return next((name for name, (low, high) in _RATES.items() if low <= rate <= high), "")


def observations(answer: Answer) -> str:
    kind = answer.data.sample._origin.kind
    if kind != "values":
        return kind.replace("-", " ")
    task = answer.settings.task
    step = _step_of(answer) if task in ("floods", "markets") else ""
    return f"{step or ('return' if answer.data.selection.returns else TASKS[task].noun)}s"
