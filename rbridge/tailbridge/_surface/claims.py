"""The functions for claims, for R."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

import tailcore
from tailbridge._surface.fits import refit
from tailbridge._surface.values import Reply, columns_of, in_r, sample_for_r, sample_from, warn
from tailcore._api import LABELS, code_of, join, layer_name, origin_of, time_of

_LIMITS = {"value": "", "low": "_low", "high": "_high"}
# These follow the burning cost, so that every released column keeps its position.
_OF_A_YEAR = ("standard_deviation", "one_in_200")
# The other warnings of a layer are about the fitted tail, which past years do not use.
_ABOUT_THE_CLAIMS = ("below_the_data", "below_a_threshold", "censored_layer")


def _layers(
    fit: Mapping[str, Any], terms: Mapping[str, Any], per_year: float | None
) -> Iterator[tailcore.Layer]:
    """`terms` has a column for each keyword of `Fit.layer`, and a row for each layer."""
    refitted = refit(**fit)
    for row in zip(*(np.ravel(column).tolist() for column in terms.values()), strict=True):
        yield refitted.layer(per_year=per_year, **dict(zip(terms, row, strict=True)))


def _estimates(layer: tailcore.Layer, names: Iterable[str]) -> dict[str, float]:
    return {
        name + suffix: getattr(getattr(layer, name), part)
        for name in names
        for part, suffix in _LIMITS.items()
    }


def _layer(fit: Mapping[str, Any], terms: Mapping[str, Any], per_year: float | None) -> Reply:
    rows, names = [], []
    for layer in _layers(fit, terms, per_year):
        warn(join([layer_name(layer), warning], ": ") for warning in layer.warnings)
        rows.append(
            {"limit": layer.limit, "attachment": layer.attachment}
            | _estimates(layer, (name for name in LABELS if name not in _OF_A_YEAR))
            | {"burning_cost": layer.burning_cost}
            | _estimates(layer, _OF_A_YEAR)
        )
        names.append(layer_name(layer))
    return {"columns": columns_of(rows), "names": names}


def _past_years(fit: Mapping[str, Any], terms: Mapping[str, Any]) -> Reply:
    tables, names = [], []
    # Past years do not depend on the number a year, so any will do.
    for layer in _layers(fit, terms, per_year=1):
        if not layer.by_year:
            raise tailcore.InputError(
                "Past years need a list of claims with their dates; give the dates, and if they "
                "are evenly spaced or all of one year, the period too."
            )
        doubts = (each for each in layer.warnings if code_of(each) in _ABOUT_THE_CLAIMS)
        warn(join([layer_name(layer), each], ": ") for each in doubts)
        tables.append(columns_of([year._asdict() for year in layer.by_year]))
        names.append(layer_name(layer))
    return {"tables": tables, "names": names}


def _indexed(x: Any, years: Any, levels: Any, settings: Mapping[str, Any]) -> Reply:
    pairs = zip(np.ravel(years).tolist(), np.ravel(levels).tolist(), strict=True)
    sample = sample_from(x)
    found = tailcore.indexed(sample, index=None if levels is None else dict(pairs), **settings)
    notes = list(origin_of(found).notes[len(origin_of(sample).notes) :])
    # Indexing can move the year whose exposure is priced.
    notes += [each for each in time_of(found).notes if each not in time_of(sample).notes]
    return {"sample": sample_for_r(found), "notes": in_r(notes)}


FUNCTIONS = {"layer": _layer, "past_years": _past_years, "indexed": _indexed}
