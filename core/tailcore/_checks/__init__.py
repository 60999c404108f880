"""Reasons to doubt a fit, in plain words.

The window refits at every k while it is dragged, so whatever depends only on the sample is
computed once, with `Ordered.remember`. docs/auto.md lists the warnings and their rules.
"""

import math

from tailcore._checks.clustering import Clustering, clustering
from tailcore._checks.top import Top, top_of
from tailcore._estimators.base import Estimator
from tailcore._intervals import Estimate, readable
from tailcore._sample import Sample

_SMALL_SAMPLE = 100
_SMALL_K = 10
_SHIFT_FACTOR = 1.5


def sample_extremal_index(sample: Sample) -> float:
    """NaN where it is not estimated."""
    return clustering(sample).extremal_index


def fit_warnings(
    sample: Sample, method: type[Estimator] | None, k: int, gamma: Estimate
) -> tuple[str, ...]:
    """`method` is None for auto."""
    top = top_of(sample._ordered)
    invariant = method is not None and method.location_invariant
    # A cap or a limit makes a tail look light, and either spoils the test for a shift, so only
    # the first of these causes is named.
    shape = (
        _capped(sample, top, method is None)
        or _not_heavy(top, gamma, method)
        or ("" if invariant else _shifted(top, gamma, method is None))
        or _truncated(sample, top)
    )
    warnings = (
        _too_small(sample, k, invariant, method is None),
        shape,
        _tied(top),
        _clustered(clustering(sample), method is None),
    )
    return tuple(warning for warning in warnings if warning)


def _too_small(sample: Sample, k: int, invariant: bool, automatic: bool) -> str:
    count, kind = (sample.n, "values") if invariant else (sample.m, "positive values")
    if count < _SMALL_SAMPLE:
        return (
            f"The sample is small: {count} {kind} say little about a tail. Use the whole "
            "interval rather than the estimate, and add data if you can."
        )
    if k < _SMALL_K and not automatic:
        return (
            f"The estimate rests on too few values (k = {k}) for it or its interval to be "
            "trusted. Choose a larger k, or the auto method."
        )
    return ""


def _capped(sample: Sample, top: Top, automatic: bool) -> str:
    if not top.capped:
        return ""
    effect = (
        "The fit allows for that and describes the values before the cap; for capped amounts, "
        "cut its quantiles off at the cap."
        if automatic
        else "This method takes them at face value and understates the tail; use the uncapped "
        "amounts, or the auto method, which allows for a cap."
    )
    return (
        f"The largest values look capped, as by a policy limit: {top.capped:,} of them equal "
        f"{readable(sample._ordered.values[0])}. {effect}"
    )


def _not_heavy(top: Top, gamma: Estimate, method: type[Estimator] | None) -> str:
    # Not clearly above 0, and clearly below 1/2: a small sample alone is no evidence.
    error = 1 / math.sqrt(top.size)
    if top.shape < min(1.9 * error, 0.5 - 3 * error):
        evidence = (
            f"the {top.size:,} largest values fit a tail that is exponential or lighter "
            f"(generalized Pareto γ = {top.shape:.2f})"
        )
    elif gamma.value <= 0:
        evidence = "at this k, γ is not above 0"
    else:
        return ""
    remedy = (
        "Keep to this method, which allows light tails, and check that γ holds at other k."
        if method is not None and method.name == "port_ml"
        else "A power law may overstate the rare events; compare with the port_ml method, which "
        "allows light tails."
    )
    return f"The tail does not look heavy: {evidence}. {remedy}"


def _shifted(top: Top, gamma: Estimate, automatic: bool) -> str:
    def departure(estimate: float) -> int:
        """The side on which an estimate lies far from the γ that ignores a shift, or 0."""
        clear = abs(estimate - top.shape) > 3 * top.shape_error
        large = not top.shape / _SHIFT_FACTOR < estimate < top.shape * _SHIFT_FACTOR
        return int(math.copysign(1, estimate - top.shape)) if clear and large else 0

    # Hill's estimate shows the shift, and the fit's own whether it has overcome it. The shapes
    # that auto knows cover a shift downwards, but not a large one upwards.
    side = departure(top.hill)
    if not side or not (departure(gamma.value) == side or (automatic and side < 0)):
        return ""
    return (
        "The answer depends on where the data's zero lies, as when a constant has been added or "
        f"taken off: a fit that ignores any shift gives γ = {top.shape:.2f}. Use a "
        "location-invariant method, such as port_ml."
    )


def _truncated(sample: Sample, top: Top) -> str:
    if not top.stops_short:
        return ""
    return (
        f"The largest values stop short, near {readable(sample._ordered.values[0])}, as if "
        "larger ones were impossible or had been left out. If there is a real limit, disregard "
        "quantiles above it; if values were left out, put them back, for γ is too low without."
    )


def _tied(top: Top) -> str:
    heaped = top.largest_tie >= max(5, top.size / 5) and top.largest_tie > top.capped
    coarse = top.distinct <= (top.size - top.capped) / 4 and top.distinct < 50
    if not (heaped or coarse):
        return ""
    return (
        f"The largest values are heavily tied: the top {top.size:,} take only {top.distinct:,} "
        "different values, as counts and rounded amounts do. Use unrounded values if you have "
        "them, and otherwise do not read much into the steps of a path or a quantile's last digits."
    )


def _clustered(found: Clustering, automatic: bool) -> str:
    if found.variance_inflation == 1:
        return ""
    effect = (
        "The intervals are widened for that"
        if automatic
        else f"This method's intervals should be {math.sqrt(found.variance_inflation):.1f} times "
        "as wide; the auto method allows for that"
    )
    return (
        f"Large values cluster in time (extremal index {found.extremal_index:.2f}, where 1 means "
        f"no clustering), so the data says less than its size suggests. {effect}. Expect rare "
        "events to come in runs, and if these are prices, analyse their returns instead."
    )
