"""The flood frequency methods side by side, on the peaks and on the annual maxima."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import tailcore
from tailcore._api import (
    DEFAULT_METHOD,
    KINDS,
    Message,
    SampleKind,
    accepts,
    fitted_sample,
    kind_of,
    method_named,
    require_enough,
    trend_of,
)
from tailgui.answer.alternatives import events_beside, objection_to, other_fit
from tailgui.answer.curves import remembered
from tailgui.answer.json_data import data_of
from tailgui.answer.model import Answer
from tailgui.answer.sections import Section
from tailgui.tasks.floods.periods import (
    all_periods,
    design_label,
    design_period,
    shown_periods,
)
from tailgui.text.listing import Cell, Listing
from tailgui.text.wording import method_label

_TWO_MEANINGS = (
    "On peaks, the T-year level is exceeded on average once in T years. On annual maxima it has a "
    "chance of 1 in T each year, and is a little lower at short periods."
)


class Candidate(NamedTuple):
    """One method on one kind of events, with its level for each period."""

    fit: tailcore.Fit
    levels: dict[float, tailcore.Estimate]

    @property
    def kind(self) -> SampleKind:
        return kind_of(fitted_sample(self.fit))

    @property
    def method(self) -> str:
        return method_label(self.fit.method)

    @property
    def label(self) -> str:
        return f"{self.method}, {self.kind.noun if self.kind.are_events else 'every value'}"

    @property
    def objection(self) -> str:
        """Why it does not suit the record, if it does not."""
        return objection_to(self.fit)

    def to_dict(self) -> dict[str, Any]:
        return {
            "method": self.fit.method,
            "events": self.fit.events,
            "return_levels": [{"years": years, **data_of(x)} for years, x in self.levels.items()],
            "unsuited": self.objection or None,
        }


def frequency_section(answer: Answer) -> Section:
    """Its `result` is the candidates, with the answer's own first."""
    fit, periods, rate = answer.levels_fit, all_periods(answer), answer.settings.per_year
    own = Candidate(fit, {years: fit.return_level(years, rate) for years in periods})
    found, remarks = [own], []
    for kind in KINDS.values():
        if kind.compared_methods and kind.is_low == own.kind.is_low:
            others, said = _candidates_on(answer, kind, periods)
            found += [each for each in others if each.label != own.label]
            remarks += said
    sentences = [*_low_flow(answer), *_spread(answer, found)]
    if len({each.kind.is_annual for each in found}) > 1:
        sentences.append(_TWO_MEANINGS)
    return Section(
        "frequency",
        "Frequency",
        (*sentences, *remarks),
        (_listing(answer, found),),
        json={"frequency": [each.to_dict() for each in found]},
        plots=("flood_frequency",),
        result=found,
        compared=tuple((each.label, each.fit) for each in found),
    )


def _listing(answer: Answer, found: list[Candidate]) -> Listing:
    """A row of levels for each method. Only the design period shows its interval."""
    periods, period = shown_periods(answer), design_period(answer)
    has_several_kinds = len({each.kind for each in found}) > 1
    rows: list[list[Cell]] = []
    for each in found:
        name = each.label if has_several_kinds else each.method
        if each.objection and each is not found[0]:
            name += " *"
        levels = {years: answer.display.of(each.levels[years]) for years in periods}
        rows.append([name, *(x if years == period else x.value for years, x in levels.items())])
    return Listing(["Return period in years", *(f"{years:,g}" for years in periods)], rows)


def _low_flow(answer: Answer) -> Iterator[str]:
    """State the 10-year low flow under its usual name, such as 7Q10."""
    days = answer.data.selection.duration
    if answer.data.kind.is_low and days is not None and answer.settings.per_year is None:
        low = answer.levels_fit.return_level(10).value
        yield f"The {days:g}Q10 is {answer.display.amount(low)}."


def _spread(answer: Answer, found: list[Candidate]) -> Iterator[str]:
    """The range of the answer and of the other methods that suit the record."""
    (own, *others), period, display = found, design_period(answer), answer.display
    suited = [own, *(each for each in others if not each.objection)]
    ends = sorted((each.levels[period].value for each in suited), key=lambda x: x * display.factor)
    if len(suited) > 1:
        yield (
            f"By {len(suited)} methods, the {design_label(answer)} lies between "
            f"{display.amount(ends[0])} and {display.amount(ends[-1])}."
        )
    by_reason: dict[str, list[str]] = {}
    for each in (each for each in others if each.objection):
        by_reason.setdefault(each.objection, []).append(each.label)
    if by_reason:
        reasons = (f"{'; '.join(labels)} ({reason})" for reason, labels in by_reason.items())
        yield f"Marked * and not counted, as unsuited to this record: {'; '.join(reasons)}."


def _candidates_on(
    answer: Answer, kind: SampleKind, periods: list[float]
) -> tuple[list[Candidate], list[str]]:
    """The methods for that kind of events, and what a reader must know of those events."""
    try:
        if (beside := events_beside(answer, kind)) is None:
            return [], []
        sample, said = beside[0], list(beside[1])
        require_enough(sample)
    except tailcore.InputError as error:
        return [], [Message("The {kind} cannot be fitted. {error}", kind=kind.noun, error=error)]
    found = []
    for name in (DEFAULT_METHOD, *kind.compared_methods):
        if not accepts(method_named(name), sample, trend_of(answer.fit) is not None):
            continue
        try:
            found.append(_candidate(answer, other_fit(answer, name, sample), periods))
        except tailcore.InputError:
            said.append(f"{method_label(name)} cannot fit the {kind.noun}.")
    return found, said


def _candidate(answer: Answer, fit: tailcore.Fit, periods: list[float]) -> Candidate:
    def compute() -> Candidate:
        return Candidate(fit, {years: fit.return_level(years) for years in periods})

    return remembered(answer.data, ("candidate", fit, tuple(periods)), compute)
