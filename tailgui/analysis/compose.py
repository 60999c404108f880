"""From the data and the settings to the Answer."""

from collections.abc import Iterator
from dataclasses import replace

import tailcore
from tailcore._measures import MEASURES
from tailgui.analysis import claims, floods, markets
from tailgui.analysis.answer import Answer, Finding
from tailgui.analysis.shown import fit_as_shown
from tailgui.selection import Data
from tailgui.settings import Settings

_USUAL_RETURN_PERIODS = (10.0, 100.0)
_TASKS = (claims, floods, markets)


def analyse(data: Data, settings: Settings, *, with_sections: bool = True) -> Answer:
    fit, about_project = fit_as_shown(data.sample, settings)
    answer = Answer(data, settings, fit, (), about_project=about_project)
    answer = replace(answer, findings=tuple(_findings(answer)))
    tasks = _TASKS if with_sections else ()
    return replace(answer, sections=tuple(s for task in tasks for s in task.sections(answer)))


def _findings(answer: Answer) -> Iterator[Finding]:
    settings = answer.settings
    asked = {"probability": settings.quantiles, "years": _periods(answer), "level": settings.levels}
    for name, measure in MEASURES.items():
        given = {"per_year": settings.per_year} if measure.argument == "years" else {}
        for at in asked[measure.argument]:
            yield Finding(measure, at, answer.fit.measure(name, at, **given))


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
        return tuple(years for years in _USUAL_RETURN_PERIODS if not 0 < years * per_year <= 1)
    return periods
