"""The one figure that a user came for, and chances, in the words of the task."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tailcore import Estimate
from tailcore._api import YEAR, events_a_year, percent, trend_of
from tailgui.answer.model import Answer, Finding
from tailgui.text.display import digits_of
from tailgui.text.wording import basis

_AS_PERCENT = 0.2
# Observations a year, for each usual step.
_RATES = {"hour": (8000, 8800), "day": (200, 370), "week": (48, 53), "month": (11, 12.5)}


def one_in(chance: float) -> str:
    """Such as "1 in 1,000"; a percentage where that reads better."""
    if not 1e-13 < chance <= _AS_PERCENT:
        return percent(chance, 4)
    return f"1 in {float(f'{1 / chance:.4g}'):,.13g}"


def chance_in_words(answer: Answer, chance: float) -> str:
    """Such as "1 in 2,000 claims, or once in 10 years"."""
    if not chance > 0:
        return "Too rare to compute" if chance == 0 else ""
    odds = one_in(chance if chance > _AS_PERCENT else 1 / float(f"{1 / chance:.3g}"))
    words = f"{odds} of" if odds.endswith("%") else odds
    words += f" {observations(answer)}"
    if not (per_year := answer.per_year):
        return words
    if answer.data.kind.is_low:
        return f"{words}; one falls below it {_how_often((1 - chance) * per_year)}"
    if answer.levels_fit is answer.values_fit:
        return f"{words}, or {_how_often(chance * per_year)}"
    rate = events_a_year(answer.whole_fit, chance)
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
    """`lead` and `figure` make one sentence. Without a figure, all of it is empty."""

    lead: str = ""
    figure: str = ""
    interval: str = ""

    def __str__(self) -> str:
        return f"{self.lead} {self.figure} ({self.interval})." if self.figure else ""


def headline(answer: Answer) -> Headline:
    if (figure := answer.key_figure) and figure.lead:
        return _worded(answer, figure.lead, figure.estimate, figure.suffix)
    return Headline() if answer.lead is None else stated(answer, answer.lead)


def beside_the_headline(answer: Answer) -> Iterator[str]:
    """Each task's first sentence, and the leading finding if a task's figure took its place."""
    yield from (x.sentences[0] for x in answer.sections if x.sentences and (x.listings or x.leads))
    yield from displaced_finding(answer)


def displaced_finding(answer: Answer) -> Iterator[str]:
    """The leading finding in words, if a task's own figure is the headline."""
    if (figure := answer.key_figure) and figure.lead and answer.lead:
        yield str(stated(answer, answer.lead))


def about_other_fit(answer: Answer) -> str:
    """A sentence on the second fit, if some findings do not come from the headline's."""
    if (other := answer.other_fit) is None:
        return ""
    which = "figures per observation" if other is answer.values_fit else "return levels"
    rests_on = basis(other, answer.display)
    return f"The {which} come from a second fit, with γ = {other.gamma}: {rests_on}"


def stated(answer: Answer, finding: Finding) -> Headline:
    """A quantile or a return level in words."""
    return _worded(answer, _lead(answer, finding), finding.estimate)


def _worded(answer: Answer, lead: str, estimate: Estimate, suffix: str = "") -> Headline:
    display, digits = answer.display, digits_of(estimate)
    limits = display.interval(estimate, digits)
    if not math.isnan(estimate.low + estimate.high) or estimate.low == -math.inf:
        limits = f"{percent(answer.fit.confidence)} interval {limits}"
    return Headline(lead, display.amount(estimate.value, digits) + suffix, limits)


def _lead(answer: Answer, finding: Finding) -> str:
    trend = trend_of(answer.fit)
    if finding.is_in_years:
        return f"The {finding.label}{f' {where_read(trend.at)}' if trend else ''} is"
    if trend:
        where = where_read(trend.at)
        return f"{where[0].upper()}{where[1:]}, {_lead_by_chance(answer, finding)}"
    return _lead_by_chance(answer, finding)


def where_read(at: Mapping[str, float]) -> str:
    """Such as "in 2050 at SOI 0"."""
    others = " and ".join(f"{name} {value:.4g}" for name, value in at.items() if name != YEAR)
    year = f"in {at[YEAR]:g}" if YEAR in at else ""
    return f"{year} at {others}".strip() if others else year


def _lead_by_chance(answer: Answer, finding: Finding) -> str:
    if own_words := answer.task.member("sections", "lead"):
        return str(own_words(answer, finding))
    odds, side = one_in(1 - finding.at), answer.data.selection.side
    if answer.data.selection.returns:
        return f"{odds} {_moves(answer)} is a {side.change} larger than"
    if answer.display.is_low:
        return f"{odds} {observations(answer)} is below"
    return " ".join(filter(None, [odds, side.adjective, observations(answer), "is larger than"]))


def step_of(answer: Answer) -> str:
    """The time between values, such as "day", if it is a usual one."""
    rate = answer.per_year or 0
    return next((name for name, (low, high) in _RATES.items() if low <= rate <= high), "")


def observations(answer: Answer) -> str:
    """What the values are called, such as "claims" or "days"."""
    if answer.data.kind.are_events:
        return answer.data.kind.noun
    step = step_of(answer) if answer.task.has_readings else ""
    if not step and answer.data.selection.returns:
        return _moves(answer)
    return f"{step or answer.task.noun}s"


def _moves(answer: Answer) -> str:
    return "returns" if answer.data.selection.are_fractions else "differences"
