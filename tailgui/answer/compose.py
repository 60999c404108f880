"""From the data and the settings to the Answer."""

from dataclasses import replace

from tailcore._api import (
    fitted_sample,
    method_named,
    needs_annual_extremes,
    sample_for,
)
from tailgui.answer.curves import remembered
from tailgui.answer.findings import with_findings
from tailgui.answer.model import Answer
from tailgui.answer.second_opinions import with_second_opinions
from tailgui.answer.shown import fit_as_shown
from tailgui.selection import Data
from tailgui.selection.events import in_the_samples_sign
from tailgui.settings import Settings
from tailgui.tasks import parts_of_tasks


def analyse(data: Data, settings: Settings, *, with_sections: bool = True) -> Answer:
    settings.require_consistent()
    threshold = in_the_samples_sign(settings.threshold, data.sample)
    if threshold != settings.threshold:
        settings = replace(settings, threshold=threshold)
    data = _as_the_method_takes_it(data, settings)
    fit, about_project = fit_as_shown(data, settings)
    if fitted_sample(fit) is not data.sample:
        # A stored fit keeps the events that it was made on.
        data = replace(data, sample=fitted_sample(fit))
    answer = with_findings(Answer(data, settings, fit, (), about_project=about_project))
    if not with_sections:
        return answer
    # A task's settings work under any task, so each is asked for what it has to add.
    sections = (each for task in parts_of_tasks("sections") for each in task.sections(answer))
    return with_second_opinions(replace(answer, sections=tuple(sections)))


def _as_the_method_takes_it(data: Data, settings: Settings) -> Data:
    """Replace the series by its annual maxima, if the method needs those."""
    method = method_named(settings.method)
    if not needs_annual_extremes(method):
        return data
    return remembered(data, "annual", lambda: replace(data, sample=sample_for(method, data.sample)))
