"""From our value and R's to a verdict."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tailbridge._check.declarations import CLOSED_FORM, OPTIMISER, OWN, Case, Comparison, Figure
from tailbridge._check.rows import Status

_OUR_SEARCH = "The package's optimiser stopped short, and our R code carried its search on."


class Verdict(NamedTuple):
    theirs: float
    tolerance: float
    status: Status
    note: str = ""
    our_part: str = ""


def their_values(result: Mapping[str, Any]) -> NDArray[np.float64]:
    values = np.ravel(result.get("value", []))
    return values if values.size else np.array([np.nan])


def judge(
    comparison: Comparison,
    case: Case,
    figure: Figure,
    result: Mapping[str, Any],
    on_gamma: Verdict | None,
) -> Verdict:
    """`on_gamma` is the verdict on the same fit's γ, if it has one by now."""
    theirs = float(their_values(result)[0])
    tolerance = _tolerance(comparison, case, figure, theirs)
    if settled := _without_two_values(comparison, case, figure, result, theirs):
        return Verdict(theirs, tolerance, *settled)
    if figure.value == theirs or abs(figure.value - theirs) <= tolerance:
        return Verdict(theirs, tolerance, "agree")
    if result.get("likelihoods"):
        status, note = _by_likelihood(figure.value, theirs, result)
        return Verdict(theirs, tolerance, status, note, _OUR_SEARCH if status == "agree" else "")
    if on_gamma and on_gamma.status != "differ" and comparison.tolerance >= OPTIMISER:
        gap = abs(case.number("gamma") - on_gamma.theirs)
        explained = 2 * gap * _leverage(case, figure) * tolerance / comparison.tolerance
        if gap > OPTIMISER or abs(figure.value - theirs) <= tolerance + explained:
            note = f"R's optimiser ends {gap:.1e} from our γ, too far for this figure."
            return Verdict(theirs, tolerance, "not checked", note)
    return Verdict(theirs, tolerance, "differ")


def _tolerance(comparison: Comparison, case: Case, figure: Figure, theirs: float) -> float:
    if not math.isfinite(theirs):
        return math.nan
    allowed = max(comparison.tolerance, figure.quantity.least_tolerance)
    if "yardstick" in figure.given:
        return float(allowed * figure.given["yardstick"])
    if not figure.quantity.has_unit:
        return allowed * (1 if allowed >= OPTIMISER else max(1, abs(theirs)))
    threshold = case.number("threshold")
    law = case.answer.get("parameters") or {}
    if "p" in figure.given and math.isnan(threshold) and {"location", "scale"} <= set(law):
        # The datum of a level is arbitrary, so it must neither hide an error nor make one up.
        size = max(abs(theirs - law["location"]["value"]), law["scale"]["value"])
        return float(max(allowed * size, CLOSED_FORM * abs(theirs)))
    if "p" not in figure.given or math.isnan(threshold):
        return allowed * abs(theirs)
    # Only the excess is estimated, and a large threshold must not hide an error in it.
    rounding = CLOSED_FORM * max(abs(theirs), abs(threshold))
    # A trend can move a level onto the threshold, where the excess is no measure of its size.
    scale = 0 if case.is_plain else case.answer["parameters"]["scale"]["value"]
    return max(allowed * max(abs(theirs - threshold), scale), rounding)


def _leverage(case: Case, figure: Figure) -> float:
    """A bound on a figure's relative change for each unit of γ."""
    if "yardstick" in figure.given:
        return 1
    p = figure.given.get("p", figure.value)
    log_c = abs(math.log(case.k / (case.number("n") * p))) if case.k and p > 0 else 0.0
    if "p" not in figure.given:
        return (1 + log_c) ** 2
    is_mean = figure.quantity.name == "expected_shortfall"
    return 1 + log_c + (1 / max(1 - case.number("gamma"), 1e-12) if is_mean else 0)


def _without_two_values(
    comparison: Comparison, case: Case, figure: Figure, result: Mapping[str, Any], theirs: float
) -> tuple[Status, str] | None:
    if not comparison.below_threshold and case.is_below_threshold(figure):
        return "not checked", "It lies below the threshold, where the sample itself answers."
    if figure.excuse:
        if math.isfinite((result.get("likelihoods") or {}).get("shape", math.nan)):
            return "differ", f"R finds a maximum that we do not. {figure.excuse}"
        return "not checked", figure.excuse
    if "error" in result:
        return "not checked", f"R gave an error: {' '.join(result['error'].split())}"
    # Only our own R version says in so many words that a mean is infinite.
    if comparison.package == OWN and figure.quantity.has_unit and not math.isnan(theirs):
        return None
    if math.isinf(figure.value):
        return "not checked", "Ours is infinite, and the package's formula needs γ below 1."
    return None if math.isfinite(theirs) else ("not checked", "R gave no finite value.")


def _by_likelihood(ours: float, theirs: float, result: Mapping[str, Any]) -> tuple[Status, str]:
    """A higher likelihood alone proves little, so ours must also be where the search ends."""
    if theirs <= -1:
        return "not checked", "R's optimiser ran to γ <= -1, where the likelihood has no maximum."
    found = result["likelihoods"]
    heights = f"the log-likelihood is {found['ours']:.6f} at ours and {found['theirs']:.6f} at R's"
    if abs(ours - found["shape"]) <= OPTIMISER:
        if found["ours"] < found["theirs"]:
            return "not checked", f"R's optimiser is on a slope with no maximum: {heights}."
        return "agree", (
            f"R's optimiser stopped short: {heights}, and a longer search in R ends at "
            f"γ = {found['shape']:.6f}."
        )
    return "differ", f"A longer search in R ends at γ = {found['shape']:.6f}; {heights}."
