"""Fits by likelihood: their parameters, trends and history. The R code is in likelihood.R."""

from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

import numpy as np

import tailcore
from tailbridge._check.declarations import OPTIMISER, OWN, Answer, Case, Comparison, Quantity
from tailcore._api import (
    TRENDS,
    YEAR,
    covariates_of,
    has_history,
    origin_of,
    recognised,
    time_watched,
    years_of_values,
)

_DECADE = 10
_SLOPES = {"location": "Location", "log_scale": "ln(scale)", "log_factor": "ln(factor)"}


def record_of(answer: Answer, sample: tailcore.Sample) -> dict[str, Any]:
    """What R needs beside the values. Covariates go by position, so no name reaches a call."""
    trend, selection = answer.get("trend"), answer.get("selection") or {}
    if selection.get("historic") and not has_history(sample):
        raise tailcore.InputError(
            "The answer has historic periods, and x has none; give the Sample that was fitted."
        )
    if not trend and not has_history(sample):
        return {}
    sample = recognised(sample)
    record: dict[str, Any] = {
        "high": sample.high,
        "years": years_of_values(sample),
        "periods": [np.array(astuple(each), np.float64) for each in origin_of(sample).historic],
        "per_year": sample.per_year,
    }
    if not trend:
        return record
    names, rows, _ = covariates_of(sample)
    if set(names) != set(trend["at"]):
        raise tailcore.InputError(
            f"The answer's trend is on {' and '.join(trend['at'])}, and x has "
            f"{' and '.join(names)}; give the Sample that it was fitted to."
        )
    record |= {"names": names, "covariates": list(rows.T)}
    record |= {point: np.array([trend[point][name] for name in names]) for point in ("at", "first")}
    if answer["method"] == "gpd" and TRENDS[trend["kind"]].moves_location:
        watched = time_watched(sample, answer["threshold"])
        record["watched"] = {"years": watched.weights, "covariates": list(watched.covariates.T)}
    return record


def by_its_parameters(answer: Answer, record: Mapping[str, Any]) -> Answer:
    """With a trend's figures in lists, so that no path holds a covariate's name."""
    parameters = dict(answer.get("parameters") or {})
    scale = parameters.get("scale", {}).get("value")
    if scale and "location" in parameters:
        parameters["location"] = {**parameters["location"], "yardstick": scale}
    if not (trend := answer.get("trend")):
        return {**answer, "parameters": parameters}
    effects: dict[str, Any] = {each: [] for each in (*_SLOPES, "per_decade", "per_unit")}
    for column, name in enumerate(record["names"]):
        which = {"covariate": name, "column": column + 1}
        per_unit = 1 / float(np.nanstd(record["covariates"][column]))
        for what in _SLOPES:
            if slope := parameters.pop(f"{what}_per_{name}", None):
                yardstick = per_unit * (scale if what == "location" else 1)
                effects[what].append({**slope, **which, "yardstick": yardstick})
        is_year = name == YEAR
        if change := trend["change_per_decade"] if is_year else trend["change_per_unit"].get(name):
            least = per_unit * scale * (_DECADE if is_year else 1)
            found = {**change, **which, "yardstick": max(least, abs(change["value"] or 0))}
            effects["per_decade" if is_year else "per_unit"].append(found)
    effects["test"] = {"value": trend["p"], "low": None}
    effects["former_period"] = trend["former_period"]
    return {
        **answer,
        "parameters": parameters,
        "trend": {"kind": trend["kind"]},
        "effects": effects,
    }


def _is_only_a_location_trend(case: Case) -> bool:
    kind = (case.answer.get("trend") or {}).get("kind")
    return kind == "location" and not case.record["periods"] and case.record["high"] is None


def _is_beyond_the_plain_fit(case: Case) -> bool:
    return not case.is_plain or bool(case.answer.get("censored"))


_OF_THE_LAW = {"scale": "fit$law(record$at)$scale", "log_likelihood": "fit$log_likelihood"}
_FIGURES = {
    **_OF_THE_LAW,
    "location": "fit$law(record$at)$location",
    "location_slope": "fit$shifts[column]",
    "log_scale_slope": "fit$stretches[column]",
    "log_factor_slope": "fit$stretches[column]",
    "change_per_decade": f"{_DECADE} * level_change(fit, record$at, column)",
    "change_per_unit": "level_change(fit, record$at, column)",
    "trend_test": "fit$p_value",
    "former_period": "former_period(fit, record$first, record$at)",
    "quantile": "fit$level(p, record$at)",
    "exceedance_probability": "fit$chance(level, record$at)",
}
_WITH_GAMMA = {"gamma": "fit$gamma", **_FIGURES}
_BEYOND_EVD = {
    **dict.fromkeys(
        ("location", "quantile", "exceedance_probability"),
        "evd fits the trend, and our R code carries it to the point where it is read.",
    ),
    **dict.fromkeys(
        ("change_per_decade", "change_per_unit", "former_period"),
        "evd fits the trend, and our R code compares its levels at two points.",
    ),
    "trend_test": "evd fits with and without the trend, and our R code makes the test from those.",
}
_OWN_FIT = (
    "own_likelihood(method, answer$trend$kind, series, censored, record, k, answer$threshold)"
)


def _of_maxima(method: str, gives: Mapping[str, str], fixed: str) -> tuple[Comparison, Comparison]:
    by_evd = Comparison(
        "evd",
        method,
        gives,
        f"location_trend(function(...) evd::fgev(..., {fixed}std.err = FALSE), series, record)",
        OPTIMISER,
        _is_only_a_location_trend,
        only_plain=False,
        surveyed=False,
        below_threshold=True,
        our_part=_BEYOND_EVD,
    )
    own = Comparison(
        OWN,
        method,
        gives,
        _OWN_FIT,
        OPTIMISER,
        _is_beyond_the_plain_fit,
        censored=None,
        only_plain=False,
        surveyed=False,
        below_threshold=True,
    )
    return by_evd, own


DECLARED = (
    Quantity("location", "parameters.location", "Location"),
    Quantity("scale", "parameters.scale", "Scale"),
    Quantity("log_likelihood", "log_likelihood", "Log-likelihood", lambda at: {"yardstick": 1}),
    *(
        Quantity(f"{what}_slope", f"effects.{what}", label + " per {covariate}")
        for what, label in _SLOPES.items()
    ),
    Quantity("change_per_decade", "effects.per_decade", "Change of the 100-year level a decade"),
    Quantity("change_per_unit", "effects.per_unit", "Change of the 100-year level per {covariate}"),
    Quantity("trend_test", "effects.test", "p-value of the trend"),
    Quantity("former_period", "effects.former_period", "Return period of the first 100-year level"),
    *_of_maxima("gev", _WITH_GAMMA, ""),
    *_of_maxima("gumbel", _FIGURES, "shape = 0, "),
    Comparison(
        OWN,
        "gpd",
        _WITH_GAMMA,
        _OWN_FIT,
        OPTIMISER,
        lambda case: not case.is_plain,
        only_plain=False,
        surveyed=False,
    ),
    Comparison(OWN, "gpd", _OF_THE_LAW, _OWN_FIT, OPTIMISER, censored=True, surveyed=False),
)
