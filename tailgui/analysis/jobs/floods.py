"""What the answer adds for floods: what its return levels count, and the methods side by side."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import tailcore
from tailcore._base.cautions import Caution, Remedy
from tailcore._floods.counting import (
    MEANINGS,
    Counted,
    counts_values,
    recognised,
    require_enough,
    suited_to,
)
from tailcore._floods.events.record import NAMES, years_text
from tailcore._floods.events.years import MONTHS
from tailcore._floods.frequency.declarations import ANNUAL_METHODS
from tailcore._measures.return_levels import chance_in_life, counted_by
from tailcore._methods.registry import DEFAULT_METHOD, method_named
from tailgui.analysis.answer import Answer
from tailgui.analysis.curves import remembered
from tailgui.analysis.sections import Call, Cell, Listing, Section
from tailgui.selection import Data
from tailgui.selection.floods import events_of
from tailgui.settings import Settings, declared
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
_SAME_RATE = 0.1
# The warnings that show a method not to suit the record, each with its reason.
_UNSUITED = {
    "empty_years": "many years have no value",
    "dry_years": "it cannot describe the dry years",
    "low_threshold": "the threshold takes in ordinary values",
    "not_gumbel": "the data rules out γ = 0",
    "irregular_likelihood": "its likelihood is not reliable here",
    "no_interval": "it has no interval",
    "record_beyond_fit": "it makes the record all but impossible",
}


class Candidate(NamedTuple):
    """One method on one kind of events, with its level for each period."""

    fit: tailcore.Fit
    counted: Counted
    levels: dict[float, tailcore.Estimate]

    @property
    def objection(self) -> str:
        """Why it does not suit the record, if it does not."""
        return next((_UNSUITED[code] for code in self.fit.warning_codes if code in _UNSUITED), "")

    @property
    def method(self) -> str:
        return method_named(self.fit.method).label

    @property
    def label(self) -> str:
        return f"{self.method}, {NAMES.get(self.counted.kind, 'every value')}"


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
    return recognised(data.whole)


def sections(answer: Answer) -> Iterator[Section]:
    if unused := tuple(_unused(answer)):
        yield Section("unused", "Events", warnings=unused)
    if not answer.of("return_level"):
        return
    settings, events = answer.settings, counted(answer)
    # Counting every value is what a version 1 project does, whatever its data.
    chosen = [x for _, x in settings.changed(EventChoices, DesignChoices) if x != "values"]
    if settings.task == "floods" or chosen or events.is_annual:
        frequency = _frequency(answer, events)
        yield _with_design_life(_events(answer, events), answer, frequency.result)
        yield frequency
    elif answer.fit._fitted.events is not None:
        yield _events(answer, events)


def _unused(answer: Answer) -> Iterator[Caution]:
    """Settings that the user changed, and that nothing reads."""
    settings, reasons = answer.settings, {}
    if settings.duration is None:
        reasons["duration_as"] = "no duration is given (--duration)"
    if settings.events == "annual-minima":
        reasons |= dict.fromkeys(("run_length", "peak_threshold"), "annual minima are counted")
    if not answer.of("return_level"):
        annual = answer.data.sample._origin.kind.startswith("annual")
        names = ("design_life", *["year_start", "least_coverage"] * (not annual))
        reasons |= dict.fromkeys(names, "the answer has no return level")
    for name, each in declared(EventChoices, DesignChoices).items():
        if name in reasons and getattr(settings, name) != each.default:
            wording = "'{label}' ({flag}) is not used, since {why}."
            yield Caution("unused", wording, label=each.label, flag=each.flag, why=reasons[name])


def _periods(answer: Answer) -> list[float]:
    asked = (each.at for each in answer.of("return_level"))
    usual = (t for t in TASKS["floods"].return_periods if t * (answer.per_year or 0) > 1)
    return sorted({*map(float, usual), *asked})


def shown_periods(answer: Answer) -> list[float]:
    asked = {each.at for each in answer.of("return_level")}
    return [years for years in _periods(answer) if years <= answer.longest_period or years in asked]


def design_period(answer: Answer) -> float:
    """The period that the sentences and the sensitivity plot are about."""
    usual = 10.0 if counted(answer).kind == "annual-minima" else _DESIGN_PERIOD
    return max((each.at for each in answer.of("return_level")), key=lambda t: (t == usual, t))


def _events(answer: Answer, events: Counted) -> Section:
    second = answer.fit._fitted.events
    ignored = second is not None and events.kind == "values"
    own_fit = [f"They come from a fit to those peaks, with γ = {second.gamma}."] if second else []
    return Section(
        "events",
        "Events",
        (_what_counts(answer, events), *own_fit * (not ignored), MEANINGS[events.meaning]),
        json={"events": events.to_dict()},
        warnings=tuple(_doubts(answer, events, ignored)),
        notes=tuple(note for note in events.sample._origin.notes if note not in answer.data.notes),
    )


def _doubts(answer: Answer, events: Counted, peaks_ignored: bool) -> Iterator[Caution]:
    given, own = answer.settings.per_year, events.sample.per_year
    if peaks_ignored:
        yield counts_values("Leave out the rate (--per-year).", curable=False)
    if given and own and events.kind in NAMES and abs(given / own - 1) > _SAME_RATE:
        yield Caution(
            "rate_of_events",
            "The rate that you gave, {given:,g} a year, is taken as that of the {kind}, which come "
            "{own:.3g} a year. Leave it out (--per-year), unless you mean that.",
            given=given,
            kind=NAMES[events.kind],
            own=own,
        )
    lowest = min(each.shown.value for each in answer.of("return_level"))
    if answer.display.is_low and answer.data.sample.m == 0 and lowest < 0:
        yield Caution(
            "below_zero",
            "The fit gives lows below 0, although no value is. For low flows, count the annual "
            "minima (--events annual-minima).",
            Remedy("Count annual minima", "events", "annual-minima"),
        )


def _with_design_life(section: Section, answer: Answer, candidates: list[Candidate]) -> Section:
    life, period, events = answer.settings.design_life, design_period(answer), counted(answer)
    chances = {years: chance_in_life(events, years, life) for years in _periods(answer)}
    in_life = (
        f"In a design life of {life:,g} years, the chance of at least one event beyond the "
        f"{_named(answer, period)} is {_percent(chances[period])}."
    )
    periods = shown_periods(answer)
    header = ["Return period in years", *(f"{years:,g}" for years in periods)]
    row = [f"Chance in {life:,g} years", *(_percent(chances[years]) for years in periods)]
    listed = [{"years": years, "probability": chance} for years, chance in chances.items()]
    call = "fit.design_life_chance({})", "tail_design_life(fit, {})"
    has_peaks = any(each.counted.kind == "peaks" for each in candidates)
    return replace(
        section,
        sentences=(*section.sentences, in_life),
        listings=(Listing(header, [row]),),
        json={**section.json, "design_life": {"years": life, "chances": listed}},
        plots=("series", *["sensitivity"] * has_peaks),
        calls=(Call("Chance in the design life", *call, {"": period, "life": life}),),
    )


def _named(answer: Answer, period: float) -> str:
    return next(each.label for each in answer.of("return_level") if each.at == period)


def _what_counts(answer: Answer, events: Counted) -> str:
    count, years = events.sample.n, events.sample._time.years
    if events.is_annual:
        lost = len(events.to_dict()["years_left_out"])
        without = f", without {lost:,} incomplete year{'s' * (lost > 1)}" if lost else ""
        return f"Return levels rest on {count:,} {NAMES[events.kind]}{without}."
    if events.kind == "peaks":
        return f"Return levels count {count:,} independent events in {years_text(years)}."
    return f"Return levels count each of the {count:,} values as an event."


def _low_flow(answer: Answer, events: Counted) -> Iterator[str]:
    """Under the name that hydrologists know it by."""
    days = answer.data.selection.duration
    if events.kind == "annual-minima" and days is not None and answer.settings.per_year is None:
        yield f"The {days:g}Q10 is {answer.display.amount(answer.fit.return_level(10).value)}."


def _percent(chance: float) -> str:
    return "over 99.9%" if chance > 0.999 else f"{100 * chance:.3g}%"


def _frequency(answer: Answer, events: Counted) -> Section:
    periods, period = _periods(answer), design_period(answer)
    rate = answer.settings.per_year
    behind = (answer.fit._fitted.events if rate is None else None) or answer.fit
    own = Candidate(behind, events, {t: answer.fit.return_level(t, rate) for t in periods})
    found, doubts = [own], []
    for kind in () if events.kind == "annual-minima" else _METHODS_FOR:
        others, doubt = _others(answer, events, kind, periods)
        found += [each for each in others if each.label != own.label]
        doubts += doubt
    several_kinds = len({each.counted.kind for each in found}) > 1
    shown = shown_periods(answer)
    rows: list[list[Cell]] = []
    for each in found:
        name = each.label if several_kinds else each.method
        levels = {years: answer.display.of(each.levels[years]) for years in shown}
        cells = [level if years == period else level.value for years, level in levels.items()]
        rows.append([f"{name} *" if each.objection and each is not own else name, *cells])
    sentences = [*_low_flow(answer, events), *_spread(answer, found)]
    sentences += [_TWO_MEANINGS] * (len({each.counted.is_annual for each in found}) > 1)
    return Section(
        "frequency",
        "Frequency",
        (*sentences, *doubts),
        (Listing(["Return period in years", *(f"{years:,g}" for years in shown)], rows),),
        json={"frequency": [_plain(each) for each in found]},
        plots=("flood_frequency",),
        result=found,
    )


def _spread(answer: Answer, found: list[Candidate]) -> Iterator[str]:
    """The range of the answer and of the other methods that suit the record."""
    (own, *others), period, display = found, design_period(answer), answer.display
    suited = [own, *(each for each in others if not each.objection)]
    ends = sorted((each.levels[period].value for each in suited), key=lambda x: x * display.factor)
    if len(suited) > 1:
        yield (
            f"By {len(suited)} methods, the {_named(answer, period)} lies between "
            f"{display.amount(ends[0])} and {display.amount(ends[-1])}."
        )
    by_reason: dict[str, list[str]] = {}
    for each in (each for each in others if each.objection):
        by_reason.setdefault(each.objection, []).append(each.label)
    if by_reason:
        reasons = (f"{'; '.join(labels)} ({reason})" for reason, labels in by_reason.items())
        yield f"Marked * and not counted, as unsuited to this record: {'; '.join(reasons)}."


def _others(
    answer: Answer, events: Counted, kind: str, periods: list[float]
) -> tuple[list[Candidate], list[str]]:
    """The methods for that kind of events, and what a reader must know of those events."""
    data, settings, own = answer.data, answer.settings, events.kind == kind

    def compute() -> tuple[list[Candidate], list[str]]:
        series = whole_series(data)
        if not own and (series.dates is None or series._origin.kind != "values"):
            return [], []
        try:
            sample, said = (events.sample, []) if own else _events_beside(series, data, kind)
            require_enough(sample)
        except tailcore.InputError as error:
            return [], [f"The {NAMES[kind]} cannot be fitted. {error}"]
        found = []
        for name in _METHODS_FOR[kind]:
            try:
                fit = tailcore.fit(sample, name, confidence=settings.confidence, seed=settings.seed)
                levels = {years: fit.return_level(years) for years in periods}
                found.append(Candidate(fit, Counted(sample, fit.k), levels))
            except tailcore.InputError:
                said.append(f"{method_named(name).label} cannot fit the {NAMES[kind]}.")
        return found, said

    which = events.sample._fingerprint if own else None
    key = ("frequency", kind, which, settings.confidence, settings.seed, tuple(periods))
    return remembered(data, key, compute)


def _events_beside(
    series: tailcore.Sample, data: Data, kind: str
) -> tuple[tailcore.Sample, list[str]]:
    """Unless the user chose the years, they start where that keeps a large flood."""
    sample = events_of(series, data.selection, kind)
    doubts = [each for each in sample._origin.warnings if each.code == "incomplete_year"]
    if doubts and doubts[0].remedy and data.selection.year_start is None:
        month, date = int(doubts[0].remedy.typed), doubts[0].figures["date"]
        said = f"Years start in {MONTHS[month - 1]} here, to keep the event of {date}."
        return events_of(series, replace(data.selection, year_start=month), kind), [said]
    return sample, list(doubts)


def _plain(candidate: Candidate) -> dict[str, Any]:
    levels = [{"years": years, **level.to_dict()} for years, level in candidate.levels.items()]
    return {
        "method": candidate.fit.method,
        "events": candidate.counted.to_dict(),
        "return_levels": levels,
        "unsuited": candidate.objection or None,
    }
