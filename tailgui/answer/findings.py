"""A fit's findings: each measure at what the settings ask."""

from collections.abc import Iterator
from dataclasses import replace

import tailcore
from tailcore._api import MEASURES, Message
from tailgui.answer.model import Answer, Finding
from tailgui.settings import Settings
from tailgui.tasks.declaration import LEVEL_LABELS
from tailgui.text.display import LOW


def with_findings(answer: Answer) -> Answer:
    return _within_the_record(replace(answer, findings=tuple(_findings(answer))))


def _within_the_record(answer: Answer) -> Answer:
    """Hide the default return periods that are too long for the record. The headline's stays."""
    if answer.settings.return_periods is not None or not answer.of("return_level"):
        return answer
    longest = answer.longest_period
    too_far = tuple(each for each in answer.of("return_level") if each.at > longest)
    kept = tuple(each for each in answer.findings if all(each is not far for far in too_far))
    return replace(answer, findings=kept, unshown=too_far)


def _findings(answer: Answer) -> Iterator[Finding]:
    settings, display = answer.settings, answer.display
    labels = display.direction.labels or answer.task.labels
    levels = [_in_the_core(level, answer) for level in settings.levels]
    asked = {"probability": settings.quantiles, "years": _periods(answer), "level": levels}
    if answer.data.kind.is_low:
        # Only return levels look downwards, so the usual high quantiles would be beside the point.
        labels = {**LEVEL_LABELS, "return_level": LOW.labels["return_level"]}
        if settings.quantiles == Settings().quantiles:
            asked["probability"] = ()
    for name, measure in MEASURES.items():
        given = {"per_year": settings.per_year} if measure.argument == "years" else {}
        worded = replace(measure, label=labels.get(name, measure.label))
        for at in asked[measure.argument]:
            estimate = answer.whole_fit.measure(name, at, **given)
            label = worded.label_at(at)
            if measure.argument == "level":
                unit = display.unit if display.unit in ("", "%") else f" {display.unit}"
                label = worded.label_at(0.0 + at * display.factor) + unit
            shown = display.of(estimate) if measure.unit == "amount" else estimate
            yield Finding(measure, at, estimate, label, shown)


def _in_the_core(level: float, answer: Answer) -> float:
    """Low values are asked about in their own sign, or, where none is negative, in either."""
    if not answer.display.is_low:
        return level
    return -level if answer.task.has_levels else -abs(level)


def _periods(answer: Answer) -> tuple[float, ...]:
    periods, per_year = answer.settings.return_periods, answer.per_year
    if per_year is None:
        if periods:
            raise tailcore.InputError(
                Message(
                    "Return levels need the number of observations a year, which no dates "
                    "give here; state that number ({setting[per_year]})."
                )
            )
        return ()
    if periods is None:
        # A rate of 0 or less goes on to the core, which says what is wrong with it.
        usual = map(float, answer.task.return_periods)
        return tuple(years for years in usual if not 0 < years * per_year <= 1)
    return periods
