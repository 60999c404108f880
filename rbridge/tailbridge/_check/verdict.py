"""From our value and R's to a verdict."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tailbridge._check.adapters import CLOSED_FORM, OPTIMISER, Adapter
from tailbridge._check.ours import Ours
from tailbridge._check.rows import Status


def their_values(result: Mapping[str, Any]) -> NDArray[np.float64]:
    values = np.ravel(result.get("values", []))
    return values if values.size else np.array([np.nan])


def tolerance(adapter: Adapter, value: float) -> float:
    """Absolute, but relative for a quantile, which has units, and for a closed form above 1."""
    if adapter.optimiser:
        return OPTIMISER
    return CLOSED_FORM * (abs(value) if adapter.quantity == "quantile" else max(1, abs(value)))


def judge(adapter: Adapter, ours: Ours, result: Mapping[str, Any]) -> tuple[Status, str]:
    theirs = their_values(result)[0]
    likelihoods = result.get("likelihoods")
    if "error" in result:
        return "not checked", f"R gave an error: {' '.join(result['error'].split())}"
    if ours.excuse:
        if likelihoods and math.isfinite(likelihoods["shape"]):
            return "differ", f"R finds a maximum that we do not. {ours.excuse}"
        return "not checked", ours.excuse
    if not math.isfinite(theirs):
        return "not checked", "R gave no finite value."
    if abs(ours.value - theirs) <= tolerance(adapter, theirs):
        return "agree", ""
    if likelihoods is None:
        return "differ", ""
    return _by_likelihood(ours.value, theirs, likelihoods)


def _by_likelihood(ours: float, theirs: float, found: Mapping[str, float]) -> tuple[Status, str]:
    """A higher likelihood alone proves little, so ours must also be where the search ends."""
    if theirs <= -1:
        return "not checked", "R's optimiser ran to γ <= -1, where the likelihood has no maximum."
    lead = found["ours"] - found["theirs"]
    heights = f"the log-likelihood is {found['ours']:.6f} at ours and {found['theirs']:.6f} at R's"
    if lead >= 0 and abs(ours - found["shape"]) <= OPTIMISER:
        return "agree", (
            f"R's optimiser stopped short: {heights}, and a longer search in R ends at "
            f"γ = {found['shape']:.6f}."
        )
    return "differ", f"A longer search in R ends at γ = {found['shape']:.6f}; {heights}."
