"""From the data and the settings to the Answer."""

from collections.abc import Iterator
from dataclasses import replace

import tailcore
from tailcore._measures import MEASURES
from tailgui.analysis.answer import Answer, Finding
from tailgui.analysis.jobs import claims, floods, markets
from tailgui.analysis.shown import fit_as_shown
from tailgui.selection import Data
from tailgui.selection.floods import in_the_samples_sign
from tailgui.settings import Settings
from tailgui.settings.tasks import TASKS

_LOW_LABELS = {
    "quantile": "Level that {} stay above",
    "expected_shortfall": "Mean below the level that {} stay above",
    "return_level": "{}-year low",
    "exceedance_probability": "Chance of falling below {}",
}
_TASKS = (claims, floods, markets)


def analyse(data: Data, settings: Settings, *, with_sections: bool = True) -> Answer:
    threshold = in_the_samples_sign(settings.threshold, data.sample, data.selection)
    if threshold != settings.threshold:
        settings = replace(settings, threshold=threshold)
    data = floods.as_fitted(data, settings)
    fit, about_project = fit_as_shown(data, settings)
    if fit._sample._origin != data.sample._origin:
        # A stored fit keeps the events that it was made on.
        data = replace(data, sample=fit._sample)
    answer = Answer(data, settings, fit, (), about_project=about_project)
    answer = _within_the_record(replace(answer, findings=tuple(_findings(answer))))
    tasks = _TASKS if with_sections else ()
    return replace(answer, sections=tuple(s for task in tasks for s in task.sections(answer)))


def _within_the_record(answer: Answer) -> Answer:
    """Of the usual periods, those up to the headline's and those that the record can bear."""
    if answer.settings.return_periods is not None or not answer.of("return_level"):
        return answer
    longest = answer.longest_period
    too_far = tuple(each for each in answer.of("return_level") if each.at > longest)
    kept = tuple(each for each in answer.findings if all(each is not far for far in too_far))
    return replace(answer, findings=kept, unshown=too_far)


def _findings(answer: Answer) -> Iterator[Finding]:
    settings, display = answer.settings, answer.display
    labels = _LOW_LABELS if display.is_low else TASKS[settings.task].labels
    levels = [_in_the_core(level, answer) for level in settings.levels]
    asked = {"probability": settings.quantiles, "years": _periods(answer), "level": levels}
    if answer.data.sample._origin.kind == "annual-minima":
        # Only return levels look downwards, so the usual high quantiles would be beside the point.
        labels = {**TASKS["floods"].labels, "return_level": _LOW_LABELS["return_level"]}
        if settings.quantiles == Settings().quantiles:
            asked["probability"] = ()
    for name, measure in MEASURES.items():
        given = {"per_year": settings.per_year} if measure.argument == "years" else {}
        worded = replace(measure, label=labels.get(name, measure.label))
        for at in asked[measure.argument]:
            estimate = answer.fit.measure(name, at, **given)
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
    return -level if answer.settings.task == "floods" else -abs(level)


def _periods(answer: Answer) -> tuple[float, ...]:
    periods, per_year = answer.settings.return_periods, answer.per_year
    if per_year is None:
        if periods:
            raise tailcore.InputError(
                "Return levels need the number of observations a year, which no dates "
                "give here; state that number (--per-year)."
            )
        return ()
    if periods is None:
        # A rate of 0 or less goes on to the core, which says what is wrong with it.
        usual = map(float, TASKS[answer.settings.task].return_periods)
        return tuple(years for years in usual if not 0 < years * per_year <= 1)
    return periods
