"""The headline's question, answered by another method on the same values or events."""

from dataclasses import replace
from typing import Any

import tailcore
from tailcore import Fit, Sample
from tailcore._api import (
    MONTHS,
    SampleKind,
    fingerprint,
    fitted_sample,
    kind_of,
    origin_of,
    recognised,
    trend_of,
    with_origin,
)
from tailgui.answer.curves import remembered
from tailgui.answer.findings import with_findings
from tailgui.answer.model import Answer
from tailgui.selection import Data
from tailgui.selection.events import events_of
from tailgui.settings.changes import with_method
from tailgui.tasks import TASKS

# The warnings that show a method not to suit the record, each with its reason.
_UNSUITED = {
    "empty_years": "many years have no value",
    "dry_years": "it cannot describe the dry years",
    "low_threshold": "the threshold takes in ordinary values",
    "low_outliers": "low outliers bend it",
    "not_gumbel": "the data rules out γ = 0",
    "irregular_likelihood": "its likelihood is not reliable here",
    "contradicted": "the data contradicts it",
    "correction_broken": "its correction for bias is implausible",
    "no_interval": "it has no interval",
    "record_beyond_fit": "it makes the record all but impossible",
}


def objection_to(fit: Fit) -> str:
    """Why the method does not suit the record, if it does not."""
    return next((_UNSUITED[code] for code in fit.warning_codes if code in _UNSUITED), "")


def other_fit(answer: Answer, method: str, sample: Sample) -> Fit:
    """The method with its defaults, and with the answer's confidence, seed and trend."""
    given: dict[str, Any] = {"confidence": answer.settings.confidence, "seed": answer.settings.seed}
    if trend := trend_of(answer.fit):
        given |= {"trend": trend.kind, "at": trend.at}

    def compute() -> Fit:
        # It is settled what counts, so the peaks of a series are not fitted again.
        settled = with_origin(sample, replace(origin_of(sample), is_settled=True))
        return tailcore.fit(settled, method, **given)

    key = ("other fit", method, kind_of(sample).name, fingerprint(sample), repr(given))
    return remembered(answer.data, key, compute)


def answer_by(answer: Answer, fit: Fit) -> Answer:
    """What the headline's fit was asked, as the other fit answers it, with a task's own figure.

    Its settings are those that make it the user's answer.
    """
    sample, own = fitted_sample(fit), answer.findings_of(answer.fit)
    settings = with_method(replace(answer.settings, k=None, threshold=None, options={}), fit.method)
    if kind_of(sample) is not answer.data.kind:
        origin = origin_of(sample)
        year_start = origin.year_start or settings.year_start
        # A rate that the user gave is of other values than these events.
        settings = replace(settings, events=origin.kind.name, year_start=year_start, per_year=None)
    periods = tuple(each.at for each in own if each.is_in_years)
    asked = replace(settings, return_periods=periods)
    if kind_of(sample) is not answer.data.kind:
        # A chance for each value has another meaning among events.
        asked = replace(asked, quantiles=(), levels=())
    data = replace(answer.data, sample=sample, selection=settings.selection)
    other = with_findings(Answer(data, asked, fit, ()))
    priced = (task.member("sections", "key_sections") for task in TASKS.values())
    sections = (each for find in filter(None, priced) for each in find(other))
    return replace(other, settings=settings, sections=tuple(sections))


def events_beside(answer: Answer, kind: SampleKind) -> tuple[Sample, list[str]] | None:
    """The record's events of that kind, with any remarks on them; None if it cannot give those."""
    data, own = answer.data, fitted_sample(answer.levels_fit)
    if kind_of(own) is kind:
        return own, []
    if data.whole.dates is None or recognised(data.whole) is not data.whole:
        return None
    return remembered(data, ("events beside", kind.name), lambda: _other_events(data, kind))


def _other_events(data: Data, kind: SampleKind) -> tuple[tailcore.Sample, list[str]]:
    """Extract the events of another kind than the answer's, with any remarks on them.

    Unless the user chose the year's start, it moves if a large flood would otherwise be lost.
    """
    sample = events_of(data.whole, data.selection, kind)
    doubts = [each for each in origin_of(sample).warnings if each.code == "incomplete_year"]
    remedy = doubts[0].remedy if doubts else None
    if remedy and remedy.setting == "year_start" and data.selection.year_start is None:
        month, date = int(remedy.typed), doubts[0].figures["date"]
        said = f"Years start in {MONTHS[month - 1]} here, to keep the event of {date}."
        return events_of(data.whole, replace(data.selection, year_start=month), kind), [said]
    return sample, list(doubts)
