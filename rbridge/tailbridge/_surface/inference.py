"""What R's generics for models ask of a fit: parameters, covariance, likelihood and predictions."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

import tailcore
from tailbridge._surface.fits import refit
from tailbridge._surface.values import Reply, estimate_columns, warn
from tailcore._api import (
    checked_confidence,
    code_of,
    covariance,
    maximum_likelihood,
    own_parameters,
)


def _parameters(fit: Mapping[str, Any], level: float) -> Reply:
    found = own_parameters(refit(**fit), checked_confidence(level))
    return {name: asdict(each) for name, each in found.items()}


def _covariance(fit: Mapping[str, Any]) -> Reply:
    return covariance(refit(**fit))._asdict()


def _likelihood(fit: Mapping[str, Any]) -> Reply:
    return maximum_likelihood(refit(**fit))._asdict()


def _predict(
    fit: Mapping[str, Any],
    points: Mapping[str, Any],
    name: str,
    at: Any,
    settings: Mapping[str, Any],
) -> Reply:
    """`points` has a column for each covariate. The reply has each of `at` for each of its rows."""
    known = refit(**fit)
    estimates: list[tailcore.Estimate] = []
    doubts: dict[str, str] = {}
    for row in zip(*(np.ravel(column).tolist() for column in points.values()), strict=True):
        moved = known.at(dict(zip(points, row, strict=True)))
        estimates += [moved.measure(name, each, **settings) for each in np.ravel(at).tolist()]
        # One warning of each kind stands for all the rows.
        doubts |= {code_of(each): each for each in moved.warnings if each not in known.warnings}
    warn(doubts.values())
    return estimate_columns(estimates)


FUNCTIONS = {
    "parameters": _parameters,
    "covariance": _covariance,
    "likelihood": _likelihood,
    "predict": _predict,
}
