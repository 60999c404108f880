"""What the answer adds for floods: what its return levels count, and the methods side by side."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import tailcore
from tailcore._base.cautions import Caution
from tailcore._floods.counting import MEANINGS, Counted, counts_values, suited_to
from tailcore._floods.events.record import NAMES
from tailcore._floods.frequency.declarations import ANNUAL_METHODS
from tailcore._measures.return_levels import chance_in_life, counted_by
from tailcore._methods.registry import DEFAULT_METHOD, method_named
from tailgui.analysis.answer import Answer
from tailgui.analysis.curves import remembered
from tailgui.analysis.sections import Call, Cell, Listing, Section
from tailgui.selection import Data, prepare
from tailgui.selection.floods import events_of
from tailgui.settings import Settings
from tailgui.settings.floods import DesignChoices, EventChoices
from tailgui.settings.tasks import TASKS

_METHODS_FOR = {
    "peaks": (DEFAULT_METHOD, "gpd"),
    "annual-maxima": (DEFAULT_METHOD, *(each.name for each in ANNUAL_METHODS)),
}
_TWO_MEANINGS = (
    "On peaks, the T-year level is exceeded on average once in T years. On annual maxima it has a "
    "chance of 1 in T each year, and is a little lower at short periods."
)
_DESIGN_PERIOD = 100.0


class Candidate(NamedTuple):
    """One method on one kind of events, with its level for each period."""

    fit: tailcore.Fit
    counted: Counted
    levels: dict[float, tailcore.Estimate]

    @property
    def label(self) -> str:
        kind = NAMES.get(self.counted.kind, "every value")
        return f"{method_named(self.fit.method).label}, {kind}"


def as_fitted(data: Data, settings: Settings) -> Data:
    """With the annual maxima in place of the series, for a method that takes those."""
    method = method_named(settings.method)
    if method._purpose != "maxima":
        return data
    return remembered(data, "annual", lambda: replace(data, sample=suited_to(method, data.sample)))


def counted(answer: Answer) -> Counted:
    """A rate that the user gave counts the values themselves."""
    given = answer.settings.per_year is not None
    return Counted(answer.fit._sample, answer.fit.k) if given else counted_by(answer.fit._risk)


def whole_series(data: Data) -> tailcore.Sample:
    """That from which the events were taken."""
    if data.selection.events == "auto" and data.sample._origin.kind == "values":
        return data.sample
    plain = replace(data.selection, events="auto", run_length=None, peak_threshold=None)
    return remembered(data, "whole series", lambda: prepare(data.table, plain).sample)


def sections(answer: Answer) -> Iterator[Section]:
    if not answer.of("return_level"):
        return
    settings, events = answer.settings, counted(answer)
    chosen = [each.name for each, _ in settings.changed(EventChoices, DesignChoices)]
    asked = bool(chosen) and (chosen, settings.events) != (["events"], "values")
    in_full = settings.task == "floods" or asked or events.is_annual
    if in_full or answer.fit._fitted.events is not None:
        yield _events(answer, events, in_full)
    if in_full:
        yield _frequency(answer, events)


def _periods(answer: Answer) -> list[float]:
    asked = (each.at for each in answer.of("return_level"))
    usual = (t for t in TASKS["floods"].return_periods if t * (answer.per_year or 0) > 1)
    return sorted({*map(float, usual), *asked})


def design_period(answer: Answer) -> float:
    """The period that the sentences and the sensitivity plot are about."""
    usual = 10.0 if counted(answer).kind == "annual-minima" else _DESIGN_PERIOD
    return max((each.at for each in answer.of("return_level")), key=lambda t: (t == usual, t))


def _events(answer: Answer, events: Counted, in_full: bool) -> Section:
    life, period, second = (
        answer.settings.design_life,
        design_period(answer),
        answer.fit._fitted.events,
    )
    chances = {years: chance_in_life(events, years, life) for years in _periods(answer)}
    level = "low" if events.kind == "annual-minima" or answer.display.is_low else "level"
    in_life = (
        f"In a design life of {life:,g} years, the chance of at least one event beyond the "
        f"{period:,g}-year {level} is {_percent(chances[period])}."
    )
    ignored = second is not None and events.kind == "values"
    listed = [{"years": years, "probability": chance} for years, chance in chances.items()]
    call = "fit.design_life_chance({})", "tail_design_life(fit, {})"
    section = Section(
        "events",
        "Events",
        (_what_counts(answer, events), MEANINGS[events.meaning]),
        json={"events": events.to_dict()},
        warnings=(counts_values("Leave out the rate (--per-year).", curable=False),) * ignored,
        notes=tuple(note for note in events.sample._origin.notes if note not in answer.data.notes),
    )
    if not in_full:
        return section
    header = ["Return period in years", *(f"{years:,g}" for years in chances)]
    row = [f"Chance in {life:,g} years", *map(_percent, chances.values())]
    return replace(
        section,
        sentences=(*section.sentences, in_life, *_low_flow(answer, events)),
        listings=(Listing(header, [row]),),
        json={**section.json, "design_life": {"years": life, "chances": listed}},
        calls=(Call("Chance in the design life", *call, {"": period, "life": life}),),
    )


def _what_counts(answer: Answer, events: Counted) -> str:
    count, years = events.sample.n, events.sample._time.years
    if events.is_annual:
        return f"Return levels rest on {count:,} {NAMES[events.kind]}."
    if events.kind == "peaks":
        return f"Return levels count {count:,} independent events in {years:,.1f} years."
    return f"Return levels count each of the {count:,} values as an event."


def _low_flow(answer: Answer, events: Counted) -> Iterator[str]:
    """Under the name that hydrologists know it by."""
    days = answer.data.selection.duration
    if events.kind == "annual-minima" and days is not None and answer.settings.per_year is None:
        yield f"The {days:g}Q10 is {answer.fit.return_level(10)}."


def _percent(chance: float) -> str:
    return "over 99.9%" if chance > 0.999 else f"{100 * chance:.3g}%"


def _frequency(answer: Answer, events: Counted) -> Section:
    periods, period, display = _periods(answer), design_period(answer), answer.display
    rate = answer.settings.per_year
    own = Candidate(answer.fit, events, {t: answer.fit.return_level(t, rate) for t in periods})
    found, doubts = [own], []
    for kind in () if events.kind == "annual-minima" else _METHODS_FOR:
        others, doubt = _others(answer, events, kind, periods)
        found += [each for each in others if each.label != own.label]
        doubts += doubt
    levels: list[list[Cell]] = [
        [each.label, *(display.factor * level.value for level in each.levels.values())]
        for each in found
    ]
    intervals: list[list[Cell]] = [
        [each.label, each.counted.sample.n, display.of(each.levels[period])] for each in found
    ]
    values = [display.factor * each.levels[period].value for each in found]
    sentences = [
        f"By {len(found)} methods, the {period:,g}-year level lies between "
        f"{display.amount(display.factor * min(values))} and "
        f"{display.amount(display.factor * max(values))}."
    ] * (len(found) > 1)
    sentences += [_TWO_MEANINGS] * (len({each.counted.is_annual for each in found}) > 1)
    has_series = (
        whole_series(answer.data)._origin.kind == "values" and events.sample.dates is not None
    )
    has_peaks = any(each.counted.kind == "peaks" for each in found)
    return Section(
        "frequency",
        "Frequency",
        (*sentences, *doubts),
        (
            Listing(["Return period in years", *(f"{years:,g}" for years in periods)], levels),
            Listing(["Method", "Events", f"{period:,g}-year level, with its interval"], intervals),
        ),
        json={"frequency": [_plain(each) for each in found]},
        plots=("flood_frequency", *["flood_series"] * has_series, *["sensitivity"] * has_peaks),
        headline=period if answer.settings.task in (None, "floods") else None,
        result=found,
    )


def _others(
    answer: Answer, events: Counted, kind: str, periods: list[float]
) -> tuple[list[Candidate], list[str]]:
    """The methods for that kind of events, and what a reader must know of those events."""
    data, settings, own = answer.data, answer.settings, events.kind == kind

    def compute() -> tuple[list[Candidate], list[str]]:
        series = whole_series(data)
        if not own and (series.dates is None or series._origin.kind != "values"):
            return [], []
        found, problems = [], []
        for name in _METHODS_FOR[kind]:
            try:
                sample = events.sample if own else events_of(series, data.selection, kind)
                fit = tailcore.fit(sample, name, confidence=settings.confidence, seed=settings.seed)
                levels = {years: fit.return_level(years) for years in periods}
                found.append(Candidate(fit, Counted(sample, fit.k), levels))
            except tailcore.InputError as error:
                problems.append(str(error))
        doubts: list[str] = problems[:1] if not found else []
        if found and not own:
            doubts = [each for each in sample._origin.warnings if _is_new(each, answer)]
        return found, [f"For the {NAMES[kind]}: {each[0].lower()}{each[1:]}" for each in doubts]

    which = events.sample._fingerprint if own else None
    key = ("frequency", kind, which, settings.confidence, settings.seed, tuple(periods))
    return remembered(data, key, compute)


def _is_new(warning: Caution, answer: Answer) -> bool:
    return warning not in answer.fit.warnings


def _plain(candidate: Candidate) -> dict[str, Any]:
    levels = [{"years": years, **level.to_dict()} for years, level in candidate.levels.items()]
    return {
        "method": candidate.fit.method,
        "events": candidate.counted.to_dict(),
        "return_levels": levels,
    }
