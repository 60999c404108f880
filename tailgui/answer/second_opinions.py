"""The automatic method is not peer reviewed, so published methods answer its question beside it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from tailcore import Estimate, InputError
from tailcore._api import (
    ANNUAL_MAXIMA,
    Caution,
    MethodName,
    SampleKind,
    accepts,
    fitted_sample,
    is_published,
    kind_of,
    method_named,
    trend_of,
)
from tailgui.answer.alternatives import answer_by, events_beside, objection_to, other_fit
from tailgui.answer.model import Answer
from tailgui.text.display import digits_of

MOST_OPINIONS = 3
_OF_A_TAIL, _OF_A_POWER_LAW = "gpd", "corrected_hill"
# L-moments take no trend, history or censoring, so the likelihood then fits the same model.
_OF_MAXIMA = ("gev_lmoments", "gev")
_NAMES = {
    _OF_A_TAIL: "Generalized Pareto",
    _OF_A_POWER_LAW: "Corrected Hill, if the tail is a power law",
}


def with_second_opinions(answer: Answer) -> Answer:
    if is_published(method_named(answer.fit.method)) or answer.key_figure is None:
        return answer
    if answer.key_figure.lead and answer.fit is not answer.values_fit:
        # Layers are priced on every value, so a fit to the peaks would answer another question.
        return answer
    opinions = tuple(_opinions(answer))
    return replace(answer, second_opinions=opinions, disagreement=_disagreement(answer, opinions))


def _opinions(answer: Answer) -> Iterator[Answer]:
    """The method that suits the data comes first. Those that give no figure are left out."""
    own, has_trend = fitted_sample(answer.fit), trend_of(answer.fit) is not None
    tried = [(_OF_A_TAIL, own), (_OF_A_POWER_LAW, own)]
    with suppress(InputError):
        if kind_of(own).are_events and (maxima := events_beside(answer, ANNUAL_MAXIMA)):
            able = [x for x in _OF_MAXIMA if accepts(method_named(x), maxima[0], has_trend)]
            if able:
                tried.insert(0 if kind_of(own).is_annual else 1, (able[0], maxima[0]))
    for name, sample in tried:
        with suppress(InputError):
            opinion = answer_by(answer, other_fit(answer, name, sample))
            figure, asked = opinion.key_figure, answer.key_figure
            if (
                figure
                and asked
                and figure.label == asked.label
                and math.isfinite(figure.estimate.value)
            ):
                yield opinion


def _suits(opinion: Answer, kind: SampleKind) -> bool:
    suited = _OF_MAXIMA if kind.is_annual else (_OF_A_TAIL,)
    return opinion.fit.method in suited and not objection_to(opinion.fit)


def _disagreement(answer: Answer, opinions: tuple[Answer, ...]) -> Caution | None:
    kind = kind_of(fitted_sample(answer.fit))
    other = next((each for each in opinions if _suits(each, kind)), None)
    ours, theirs = answer.key_figure, other and other.key_figure
    if not (other and ours and theirs and exclude_each_other(ours.estimate, theirs.estimate)):
        return None
    return Caution(
        "methods_disagree",
        "{label}: The automatic method gives {ours} and {method} gives {theirs}, each outside "
        "the other's interval. The choice of method matters more here than either interval "
        "shows, so allow for both figures, and look at which fit follows the largest values.",
        label=ours.label,
        ours=answer.display.amount(ours.estimate.value),
        method=MethodName(other.fit.method),
        theirs=answer.display.amount(theirs.estimate.value),
    )


def exclude_each_other(one: Estimate, other: Estimate) -> bool:
    """Whether each lies outside the other's interval. One without an interval excludes nothing."""
    return all(a.value < b.low or a.value > b.high for a, b in ((one, other), (other, one)))


def opinion_lines(answer: Answer) -> list[str]:
    """A sentence for each second opinion."""
    lines = []
    for opinion in answer.second_opinions:
        fit, figure = opinion.fit, opinion.key_figure
        assert figure is not None and answer.key_figure is not None
        # Much fewer digits than the headline has would make up a difference.
        digits = min(digits_of(answer.key_figure.estimate), digits_of(figure.estimate) + 1)
        name = _NAMES.get(fit.method, method_named(fit.method).label)
        if opinion.data.kind is not kind_of(fitted_sample(answer.fit)):
            name += f", on {opinion.data.kind.noun}"
        line = f"{name}: {answer.display.in_a_sentence(figure.estimate, digits)}"
        if fit.method == _OF_A_POWER_LAW:
            line += f", with γ = {fit.gamma.value:.2f}, ρ = {fit.rho:.2f} and β = {fit.beta:.2f}"
        if objection := objection_to(fit):
            line += f", but {objection}"
        lines.append(f"{line}.")
    return lines
