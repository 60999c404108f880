"""Our side of each comparison: the figures of an answer, from tailcore's public functions."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import tailcore
from tailbridge._check.comparisons import declared
from tailbridge._check.comparisons.ledgers import with_survival
from tailbridge._check.comparisons.measures import GAMMA
from tailbridge._check.declarations import Answer, Case, Figure, Quantity
from tailcore._api import Message, fitted_sample, message_of, percent

SURVEYED_PROBABILITY = 0.999
# These only restate γ, and are no figures of their own.
_RESTATED = ("alpha", "parameters.gamma")
# These tell the figures of one list apart. Any other number would only clutter a figure's name.
_TELLING = ("probability", "years", "level", "limit", "attachment")


def answer_of(
    fit: tailcore.Fit,
    quantiles: Iterable[float],
    return_periods: Iterable[float] = (),
    per_year: float | None = None,
) -> Answer:
    """In the form that `tailgui fit --json` prints."""
    quantiles, periods = list(quantiles), list(return_periods)
    rate = per_year or fitted_sample(fit).per_year
    if periods and rate is None:
        raise tailcore.InputError(
            Message("Return levels need the observations a year; give {setting[per_year]}.")
        )
    return {
        **fit.to_dict(),
        "per_year": rate,
        # A given rate counts every value.
        "events": None if per_year else fit.events,
        "quantiles": [{"probability": q, **fit.quantile(q).to_dict()} for q in quantiles],
        "expected_shortfalls": [
            {"probability": q, **fit.expected_shortfall(q).to_dict()} for q in quantiles
        ],
        "return_levels": [
            {"years": years, **fit.return_level(years, per_year).to_dict()} for years in periods
        ],
    }


def case_of(answer: Answer, is_own_answer: bool = False) -> Case:
    method = tailcore.methods(every=True).get(answer["method"])
    defaults = {option.name: option.default for option in method.options} if method else {}
    options = {**defaults, **answer["options"], **answer["tuning"]}
    figures = tuple(_figures(answer))
    return Case(answer["method"], answer.get("k"), figures, options, answer, is_own_answer)


def surveyed_case(sample: tailcore.Sample, method: str, k: int) -> Case:
    try:
        answer = answer_of(tailcore.fit(sample, method, k=k), [SURVEYED_PROBABILITY])
        return case_of({**with_survival(answer, sample), "parameters": {}, "log_likelihood": None})
    except tailcore.InputError as error:
        excuse = message_of(error) if _has_known_cause(sample, method, k) else ""
    options = {
        option.name: option.default for option in tailcore.methods(every=True)[method].options
    }
    return Case(method, k, (Figure(GAMMA, GAMMA.label, math.nan, excuse=excuse),), options)


def _has_known_cause(sample: tailcore.Sample, method: str, k: int) -> bool:
    """Only a refused level, tied maxima, a useless ρ or a likelihood excuse a missing value."""
    try:
        if not math.isnan(tailcore.path(sample, method, k=[k]).gamma[0]):
            return True
        if method not in ("hill", "moment"):
            tailcore.second_order(sample)
    except tailcore.InputError:
        return True
    first, second = tailcore.diagnostics.survival(sample).x[:2]
    return bool(first == second) or method in ("port_ml", "port_mp", "gpd")


def _figures(answer: Answer) -> Iterator[Figure]:
    """The declared quantities, and every other estimate, which must not pass for confirmed."""
    quantities = {quantity.path: quantity for quantity in declared(Quantity)}
    for path, entry, numbers in _entries(answer, "", {"per_year": answer.get("per_year")}):
        if path.startswith("second_opinions."):
            # They are other fits, which are checked on their own samples.
            continue
        quantity = quantities.get(path)
        if quantity is None and (not isinstance(entry, Mapping) or path in _RESTATED):
            continue
        if quantity is GAMMA and answer["method"] == "gumbel":
            # The law fixes it at 0, so there is nothing that R could find otherwise.
            continue
        given = {**numbers, **(quantity.given(numbers) if quantity else {})}
        if quantity is None:
            at = ", ".join(f"{name} {x:g}" for name, x in numbers.items() if name in _TELLING)
            words = path.replace(".", " ").replace("_", " ").capitalize()
            quantity = Quantity(path, path, f"{words} ({at})" if at else words)
        estimate = entry if isinstance(entry, Mapping) else {"value": entry}
        value, excuse = estimate["value"], ""
        if value is None:
            # JSON has no infinity.
            has_no_mean = path.endswith("shortfalls") and (answer["gamma"]["value"] or 0) >= 1
            value = math.inf if has_no_mean else math.nan
            excuse = "" if has_no_mean else estimate.get("note") or "We have no value for this."
        chance = percent(given.get("probability", math.nan))
        yield Figure(quantity, quantity.label.format(**given, percent=chance), value, given, excuse)


def _entries(
    node: object, path: str, numbers: Mapping[str, Any]
) -> Iterator[tuple[str, Any, Mapping[str, Any]]]:
    """Each estimate and each plain number, with its path and the numbers met on the way."""
    if isinstance(node, list | tuple):
        for each in node:
            yield from _entries(each, path, numbers)
    elif isinstance(node, Mapping):
        if path:
            met = {n: x for n, x in node.items() if isinstance(x, int | float) or n == "covariate"}
            numbers = {**numbers, **{n: met[n] for n in met if n not in ("value", "low", "high")}}
        if "value" in node and "low" in node:
            yield path, node, numbers
        else:
            for key, each in node.items():
                yield from _entries(each, f"{path}.{key}" if path else key, numbers)
    elif isinstance(node, int | float):
        yield path, node, numbers
