"""How well `auto` does on one parent, against Hill and Weissman at the plug-in k."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from accuracy_cases import Case, Floats

import tailcore

WARNINGS = {
    "small": "sample is small",
    "not heavy": "does not look heavy",
    "capped": "look capped",
    "stops short": "stop short",
    "lognormal": "look lognormal",
    "shift": "where the data's zero lies",
    "tied": "heavily tied",
    "clustered": "cluster in time",
}


class Score(NamedTuple):
    """Each array is for γ and for the logs of the 1 - 1/n and 1 - 1/(10n) quantiles.

    `rmse_ratio` is against the textbook recipe, and `width` is the mean width over the RMSE.
    `warned` is the share of runs with each kind of warning, and with "any".
    """

    rmse_ratio: Floats
    coverage: Floats
    width: Floats
    warned: dict[str, float]


def warning_kinds(fit: tailcore.Fit) -> set[str]:
    return {kind for kind, words in WARNINGS.items() if words in " ".join(fit.warnings)}


def score(case: Case, n: int, runs: int, seed: int) -> Score:
    p = np.array([1, 0.1]) / n
    automatic, textbook, warned = [], [], Counter[str]()
    for x in case.samples(n, runs, seed):
        sample = tailcore.Sample(x)
        fit = tailcore.fit(sample)
        automatic.append(_estimates(fit, p))
        textbook.append(_textbook(sample, p))
        warned.update(warning_kinds(fit))
        warned["any"] += bool(fit.warnings)
    truth = np.array([case.gamma, *(np.log(case.upper(each)) for each in p)])
    value, low, high = np.swapaxes(automatic, 0, 1)
    rmse = np.sqrt(np.mean((value - truth) ** 2, axis=0))
    return Score(
        rmse / np.sqrt(np.nanmean((np.array(textbook) - truth) ** 2, axis=0)),
        np.mean((low <= truth) & (truth <= high), axis=0),
        np.mean(high - low, axis=0) / rmse,
        {kind: warned[kind] / runs for kind in (*WARNINGS, "any")},
    )


def _estimates(fit: tailcore.Fit, p: Floats) -> Floats:
    gamma = (fit.gamma.value, fit.gamma.low, fit.gamma.high)
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.column_stack([gamma, np.log(fit.quantiles(1 - p))])


def _textbook(sample: tailcore.Sample, p: Floats) -> Floats:
    """NaN where the recipe has no answer, as when its k falls within a tie."""
    try:
        return _estimates(tailcore.fit(sample, "hill", k="plug_in"), p)[0]
    except tailcore.InputError:
        return np.full(3, np.nan)
