"""What the answer adds for floods: what its return levels count, and the design life."""

from collections.abc import Iterator
from dataclasses import replace

import tailcore
from tailcore._api import (
    VALUES,
    YEAR,
    Caution,
    Message,
    SettingName,
    counts_values,
    fit_of_events,
    fitted_sample,
    origin_of,
    percent,
    time_of,
    trend_of,
    years_text,
)
from tailgui.answer.headline import where_read
from tailgui.answer.model import Answer
from tailgui.answer.sections import Call, Section
from tailgui.settings import declared
from tailgui.tables.model import counted
from tailgui.tasks.floods import TASK
from tailgui.tasks.floods.event_list import event_list_section
from tailgui.tasks.floods.frequency import Candidate, frequency_section
from tailgui.tasks.floods.history import history_section
from tailgui.tasks.floods.periods import (
    all_periods,
    counted_kind,
    design_label,
    design_period,
    shown_periods,
)
from tailgui.tasks.floods.settings import DesignChoices, EventChoices
from tailgui.tasks.floods.trend import trend_section
from tailgui.text.listing import Listing

_SAME_RATE = 0.1


def sections(answer: Answer) -> Iterator[Section]:
    if unused := tuple(_unused(answer)):
        yield Section("unused", "Events", warnings=unused)
    yield from filter(None, (trend_section(answer), history_section(answer)))
    if not answer.of("return_level"):
        return
    # Counting every value is what a version 1 project does, whatever its data.
    chosen = [
        x for _, x in answer.settings.changed(EventChoices, DesignChoices) if x != VALUES.name
    ]
    if answer.task is TASK or chosen or counted_kind(answer).is_annual:
        frequency = frequency_section(answer)
        yield _with_design_life(_events(answer), answer, frequency.result)
        yield frequency
        yield from filter(None, [event_list_section(answer)])
    elif fit_of_events(answer.whole_fit) is not answer.values_fit:
        yield _events(answer)


def _unused(answer: Answer) -> Iterator[Caution]:
    """Settings that the user changed, and that nothing reads."""
    settings = answer.settings
    reasons: dict[str, str] = {}
    if settings.duration is None:
        reasons["duration_as"] = Message("no duration is given ({setting[duration]})")
    if settings.kind_asked.is_low:
        reasons |= dict.fromkeys(("run_length", "peak_threshold"), "annual minima are counted")
    if not answer.of("return_level"):
        names = ["design_life"]
        if not answer.data.kind.is_annual:
            names += ["year_start", "least_coverage"]
        reasons |= dict.fromkeys(names, "the answer has no return level")
    for name, each in declared(EventChoices, DesignChoices).items():
        if name in reasons and getattr(settings, name) != each.default:
            wording = "The setting {name} is not used, since {why}."
            yield Caution("unused", wording, name=SettingName(name), why=reasons[name])


def _events(answer: Answer) -> Section:
    fit = answer.levels_fit
    notes = origin_of(fitted_sample(fit)).notes
    return Section(
        "events",
        "Events",
        (_what_counts(fit), counted_kind(answer).period_meaning),
        json={"events": fit.events},
        defines=("return_level",),
        warnings=tuple(_doubts_about_the_rate(answer)),
        notes=tuple(note for note in notes if note not in answer.data.notes),
    )


def _doubts_about_the_rate(answer: Answer) -> Iterator[Caution]:
    given, own, kind = answer.settings.per_year, answer.data.sample.per_year, answer.data.kind
    if answer.levels_fit is not fit_of_events(answer.whole_fit):
        yield counts_values(Message("Leave out the rate ({setting[per_year]})."), curable=False)
    if given and own and kind.are_events and abs(given / own - 1) > _SAME_RATE:
        yield Caution(
            "rate_of_events",
            "The rate that you gave, {given:,g} a year, is taken as that of the {kind}, which come "
            "{own:.3g} a year. Leave it out ({setting[per_year]}), unless you mean that.",
            given=given,
            kind=kind.noun,
            own=own,
        )


def _with_design_life(section: Section, answer: Answer, candidates: list[Candidate]) -> Section:
    life, period = answer.settings.design_life, design_period(answer)
    chances = {
        years: answer.levels_fit.design_life_chance(years, life) for years in all_periods(answer)
    }
    in_life = (
        f"In a design life of {life:,g} years, the chance of at least one event beyond the "
        f"{design_label(answer)} is {_chance_text(chances[period])}."
    )
    if (trend := trend_of(answer.fit)) and YEAR in trend.at:
        in_life = (
            f"If the trend goes on, the chance of at least one event beyond the "
            f"{design_label(answer)} of {trend.at[YEAR]:g} is {_chance_text(chances[period])} in "
            f"the {life:,g} years from then."
        )
    elif trend:
        in_life += f" That is if nothing moves on from where it is read, {where_read(trend.at)}."
    periods = shown_periods(answer)
    header = ["Return period in years", *(f"{years:,g}" for years in periods)]
    row = [f"Chance in {life:,g} years", *(_chance_text(chances[years]) for years in periods)]
    listed = [{"years": years, "probability": chance} for years, chance in chances.items()]
    call = "fit.design_life_chance({})", "tail_design_life(fit, {})"
    # The plot of thresholds is of steady fits.
    has_peaks = not trend and any(each.kind.has_threshold for each in candidates)
    return replace(
        section,
        sentences=(*section.sentences, in_life),
        listings=(Listing(header, [row]),),
        json={**section.json, "design_life": {"years": life, "chances": listed}},
        plots=("sensitivity",) if has_peaks else (),
        calls=(Call("Chance in the design life", *call, {"": period, "life": life}),),
    )


def _what_counts(fit: tailcore.Fit) -> str:
    sample = fitted_sample(fit)
    origin = origin_of(sample)
    if origin.kind.is_annual:
        lost = len(origin.years_left_out)
        without = f", without {counted(lost, 'incomplete year')}" if lost else ""
        return f"Return levels rest on {fit.n:,} {origin.kind.noun}{without}."
    if origin.kind.are_events:
        years = years_text(time_of(sample).years)
        return f"Return levels count {fit.n:,} independent events in {years}."
    return f"Return levels count each of the {fit.n:,} values as an event."


def _chance_text(chance: float) -> str:
    return "over 99.9%" if chance > 0.999 else percent(chance, 3)
