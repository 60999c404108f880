"""The functions for claims, for R."""

from collections.abc import Mapping
from typing import Any

import numpy as np

import tailcore
from tailbridge._surface.fits import refit
from tailbridge._surface.values import Reply, columns_of, in_r, sample_for_r, sample_from, warn
from tailcore._api import LABELS, join, layer_name, origin_of

_LIMITS = {"value": "", "low": "_low", "high": "_high"}


def _layer(fit: Mapping[str, Any], terms: Mapping[str, Any], per_year: float | None) -> Reply:
    """`terms` has a column for each keyword of `Fit.layer`, and a row for each layer."""
    refitted, rows, names = refit(**fit), [], []
    for row in zip(*(np.ravel(column).tolist() for column in terms.values()), strict=True):
        layer = refitted.layer(per_year=per_year, **dict(zip(terms, row, strict=True)))
        warn(join([layer_name(layer), warning], ": ") for warning in layer.warnings)
        estimates = {
            name + suffix: getattr(getattr(layer, name), part)
            for name in LABELS
            for part, suffix in _LIMITS.items()
        }
        plain = {"limit": layer.limit, "attachment": layer.attachment}
        rows.append(plain | estimates | {"burning_cost": layer.burning_cost})
        names.append(layer_name(layer))
    return {"columns": columns_of(rows), "names": names}


def _indexed(x: Any, years: Any, levels: Any, settings: Mapping[str, Any]) -> Reply:
    pairs = zip(np.ravel(years).tolist(), np.ravel(levels).tolist(), strict=True)
    sample = sample_from(x)
    found = tailcore.indexed(sample, index=None if levels is None else dict(pairs), **settings)
    return {
        "sample": sample_for_r(found),
        "notes": in_r(origin_of(found).notes[len(origin_of(sample).notes) :]),
    }


FUNCTIONS = {"layer": _layer, "indexed": _indexed}
