"""Claims with thresholds that differ, the number a year, and past years. R's side is ledgers.R."""

import math
from typing import Any

import numpy as np

import tailcore
from tailbridge._check.comparisons.claims import OWN_FIT, layer_terms
from tailbridge._check.declarations import OWN, Answer, Comparison, Quantity
from tailcore._api import Book, is_truncated, origin_of, time_of

_METHODS = "hill gpd"
# That of the censored fit, whose search in R this one shares.
_SEARCH = 1e-5
_STATED = "This number a year was stated, and not counted from the data, so it is taken as given."


def book_of(sample: tailcore.Sample) -> dict[str, Any]:
    """The period and exposure as they were stated, and else the time that the dates give."""
    origin, time = origin_of(sample), time_of(sample)
    book = origin.book or Book()
    columns = zip(("year", "exposure", "reported"), np.transpose(book.exposure), strict=False)
    found = {
        "period": book.period,
        "exposure": dict(columns) or None,
        "as_of": book.as_of,
        "indexed_to": origin.indexed.year if origin.indexed else None,
    }
    if book.period is not None:
        return found
    years, shares = np.reshape(time.shares, (-1, 2)).T
    return found | {"years": years, "shares": shares, "length": time.years}


def with_survival(answer: Answer, sample: tailcore.Sample) -> Answer:
    """With the chance of exceeding the threshold, on which a truncated fit's figures all rest."""
    if not is_truncated(sample) or answer["method"] not in _METHODS.split():
        return answer
    values, positions = tailcore.diagnostics.survival(sample)
    above = np.count_nonzero(values > answer["threshold"])
    chance = float(positions[above - 1]) * (sample.n + 1) / sample.n if above else None
    return {**answer, "truncated": True, "ledger": {"survival": chance}}


def by_its_ledger(answer: Answer, sample: tailcore.Sample) -> Answer:
    """With the number a year as a figure, and each layer's past years as one."""
    found = dict(with_survival(answer, sample))
    if (number := answer.get("per_year")) and (is_truncated(sample) or origin_of(sample).book):
        # Only its value tells whether an answer's number a year was stated.
        is_counted = math.isclose(number, sample.per_year or 0)
        figure = number if is_counted else {"value": None, "low": None, "note": _STATED}
        found["ledger"] = {**found.get("ledger", {}), "number": figure}
    if layers := answer.get("layers"):
        found["layers"] = [_with_its_years(each, at + 1) for at, each in enumerate(layers)]
    return found


def _with_its_years(layer: Answer, position: int) -> Answer:
    found = dict(layer)
    is_renewed = layer.get("limit") is None or layer.get("reinstatements") is None
    if is_renewed and layer.get("aggregate_limit") is None:
        # Such a layer cannot be exhausted, so that chance is no estimate.
        found.pop("exhaustion", None)
    if layer.get("by_year"):
        found["past_years"] = {"value": len(layer["by_year"]), "low": None, "position": position}
    if (rare := layer.get("one_in_200")) and rare["value"] is not None:
        # The grid is that of the year's total, before the deductible is taken off.
        found["one_in_200"] = {**rare, "yardstick": rare["value"] + layer["aggregate_deductible"]}
    return found


_SURVFIT = (
    "with(ledger_ranks(x, x_from, u), summary(survival::survfit(survival::Surv(threshold, amount, "
    "!x_censored) ~ 1), times = level, extend = TRUE)$surv)"
)
_MEASURES = {
    "gamma": "fit$gamma",
    "quantile": "ledger_quantile(fit, p)",
    "expected_shortfall": "ledger_shortfall(fit, p)",
    "exceedance_probability": "ledger_chance(fit, level)",
}
_ANY_LEDGER: dict[str, Any] = {"censored": None, "truncated": None, "surveyed": False}
_TRUNCATED: dict[str, Any] = {"censored": None, "truncated": True, "below_threshold": True}

DECLARED = (
    Quantity("survival", "ledger.survival", "Chance of exceeding the threshold"),
    Quantity("per_year", "ledger.number", "Claims a year"),
    Quantity("past_years", "layers.past_years", "Past years of {layer}", layer_terms),
    Comparison("survival", "hill", {"survival": _SURVFIT}, **_TRUNCATED),
    Comparison("survival", "gpd", {"survival": _SURVFIT}, surveyed=False, **_TRUNCATED),
    Comparison(OWN, "hill", _MEASURES, OWN_FIT, **_TRUNCATED),
    Comparison(
        OWN,
        "gpd",
        _MEASURES | {"scale": "fit$scale", "log_likelihood": "fit$log_likelihood"},
        OWN_FIT,
        _SEARCH,
        **_TRUNCATED,
    ),
    Comparison(
        OWN,
        _METHODS,
        {"survival": "sum(ledger_masses(x, x_censored, x_from)[x > u])"},
        surveyed=False,
        **_TRUNCATED,
    ),
    Comparison(
        OWN,
        "",
        {
            "per_year": "ledger_count(x, x_censored, x_from) / ledger_years(book)",
            "past_years": "ledger_same_years(answer$layers[[position]], series, dates, book, "
            "limit, min((reinstatements + 1) * limit, aggregate_limit))",
        },
        only_plain=False,
        **_ANY_LEDGER,
    ),
)
