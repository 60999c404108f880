"""Reasons to doubt a fit, in plain words.

The window refits at every k while it is dragged, so whatever depends only on the sample is
computed once, with `Ordered.remember`. docs/auto.md lists the warnings.
"""

import math

import numpy as np

from tailcore._base.intervals import Estimate
from tailcore._base.messages import Caution, Message
from tailcore._checks.lognormal import looks_lognormal
from tailcore._checks.top import Top, top_of
from tailcore._checks.trend import trend_warnings
from tailcore._data.clustering import Clustering, clustering
from tailcore._data.sample import Sample
from tailcore._estimators.base import Estimator
from tailcore._tails import Tail

ADVICE_ON_PRICES = " If the column holds prices, analyse their returns."
_SMALL_SAMPLE = 100
_SMALL_K = 10
_SHIFT_FACTOR = 1.5
_FOR_LIGHT_TAILS = ("gpd", "port_ml")
# A sound sample has none where this many are expected with a probability of exp(-4.2), or 1.5%.
_MISSING_BEYOND = 4.2
# The chance that a sound sample has a record so large.
_RARE_RECORD = 1e-3


def sample_extremal_index(sample: Sample) -> float:
    """NaN where it is not estimated."""
    return clustering(sample).extremal_index


def any_tail_warnings(sample: Sample, tail: Tail, k: int, centre: float) -> tuple[Caution, ...]:
    """For a method that knows light, lognormal and shifted tails, and says which it found."""
    top, found = top_of(sample._ordered), clustering(sample)
    # To stop short is no surprise in a tail that is not heavy.
    heavy = not _looks_light(top, found)
    shape = capped_warning(sample, top, True) or (_truncated(sample, top, found) if heavy else None)
    warnings = (
        _too_small(sample, centre < 0),
        _record_beyond(sample, tail, k),
        shape,
        tied_warning(top),
        _clustered(sample, found, True),
    )
    return (*filter(None, warnings), *trend_warnings(sample))


def fit_warnings(
    sample: Sample, method: type[Estimator] | None, k: int, gamma: Estimate, centred: bool = False
) -> tuple[Caution, ...]:
    """`method` is None for `power_law`, which chooses its own k and may have `centred` the data."""
    top, found = top_of(sample._ordered), clustering(sample)
    invariant = method is not None and method.location_invariant
    # A cap or a limit makes a tail look light, and either spoils the test for a shift, so only
    # the first of these causes is named.
    shape = (
        capped_warning(sample, top, method is None)
        or _not_heavy(top, found, gamma, method)
        or _truncated(sample, top, found)
        or _lognormal(sample)
        or (None if invariant or centred else _shifted(top, found, gamma, method is None))
    )
    warnings = (
        _too_small(sample, invariant) or (None if method is None else _small_k(k)),
        shape,
        tied_warning(top),
        _clustered(sample, found, method is None),
    )
    return (*filter(None, warnings), *trend_warnings(sample))


def _independent_share(found: Clustering) -> float:
    """The tests of shape count a cluster as one value."""
    return found.extremal_index if found.variance_inflation > 1 else 1.0


def _shape_error(top: Top, found: Clustering) -> float:
    return 1 / math.sqrt(top.size * _independent_share(found))


def _too_small(sample: Sample, any_sign: bool) -> Caution | None:
    count, kind = (sample.n, "values") if any_sign else (sample.m, "positive values")
    if count >= _SMALL_SAMPLE:
        return None
    return Caution(
        "small_sample",
        "The sample is small: {count} {kind} say little about a tail. Use the whole "
        "interval rather than the estimate, and add data if you can.",
        count=count,
        kind=kind,
    )


def _small_k(k: int) -> Caution | None:
    if k >= _SMALL_K:
        return None
    return Caution(
        "small_k",
        "The estimate rests on too few values (k = {k}) for it or its interval to be "
        "trusted. Choose a larger k, or the {method[auto]} method.",
        k=k,
    )


def _record_beyond(sample: Sample, tail: Tail, k: int) -> Caution | None:
    """Warn if the fitted curve makes the largest value all but impossible."""
    record, threshold = sample._ordered.values[[0, k]].tolist()
    rare = tail.quantile(np.array([_RARE_RECORD / sample.n])).value.item()
    # Twice as far out, since a bounded curve may end a little short of the record.
    if record - threshold <= 2 * (rare - threshold):
        return None
    return Caution(
        "record_beyond_fit",
        "The largest value, {record}, is so far above the rest that the fitted curve makes it all "
        "but impossible. Check that value. If it is right, the rare levels are too low: use their "
        "upper limits, and compare with another method.",
        record=record,
    )


def capped_warning(sample: Sample, top: Top, automatic: bool) -> Caution | None:
    if not top.capped:
        return None
    effect = (
        "The fit allows for that and describes the values before the cap; for capped amounts, "
        "cut its quantiles off at the cap."
        if automatic
        else Message(
            "This method takes them at face value and understates the tail; use the uncapped "
            "amounts, or the {method[auto]} method, which allows for a cap."
        )
    )
    return Caution(
        "capped",
        "The largest values look capped, as by a policy limit: {count:,} of them equal "
        "{cap}. {effect}",
        count=top.capped,
        cap=sample._ordered.values[0],
        effect=effect,
    )


def _looks_light(top: Top, found: Clustering) -> bool:
    """Not clearly above 0, and clearly below 1/4: a small sample alone is no evidence."""
    return top.shape < min(1.9 / math.sqrt(top.size), 0.25 - 1.9 * _shape_error(top, found))


def _not_heavy(
    top: Top, found: Clustering, gamma: Estimate, method: type[Estimator] | None
) -> Caution | None:
    if _looks_light(top, found):
        evidence = (
            f"the {top.size:,} largest values fit a tail that is exponential, lighter or bounded "
            f"(generalized Pareto γ = {top.shape:.2f})"
        )
    elif gamma.value <= 0:
        evidence = "at this k, γ is not above 0"
    else:
        return None
    remedy = (
        "Keep to this method, which allows light tails, and check that γ holds at other k."
        if method is not None and method.name in _FOR_LIGHT_TAILS
        else Message(
            "A power law may overstate the rare events; compare with the {method[auto]} or the "
            "{method[gpd]} method, which allow light tails."
        )
    )
    wording = "The tail does not look heavy: {evidence}. {advice}"
    return Caution("not_heavy", wording, evidence=evidence, advice=remedy)


def _lognormal(sample: Sample) -> Caution | None:
    if sample._ordered.censored is not None or not looks_lognormal(sample._ordered):
        return None
    return Caution(
        "lognormal",
        "The values look lognormal. Such a tail passes for a power law over the data's range but "
        "thins out beyond it, so γ and the rarest quantiles may be too high, intervals and all. "
        "Treat them as cautious, and compare with the {method[auto]} method, which allows for such "
        "a tail.",
    )


def _shifted(top: Top, found: Clustering, gamma: Estimate, automatic: bool) -> Caution | None:
    """Warn if Hill's γ and the generalized Pareto γ, which ignores a shift, differ clearly and by
    much.
    """

    def departure(estimate: float) -> int:
        """The side on which an estimate lies far from the γ that ignores a shift, or 0."""
        # Without a shift, Hill's and the generalized Pareto γ differ by this standard error.
        noise = _shape_error(top, found) * math.sqrt(1 + 2 * abs(estimate))
        clear = not -2.4 * noise <= estimate - top.shape <= 3 * noise
        large = not top.shape / _SHIFT_FACTOR < estimate < top.shape * _SHIFT_FACTOR
        return int(math.copysign(1, estimate - top.shape)) if clear and large else 0

    # Hill's estimate shows the shift, and the fit's own whether it has overcome it. The shapes
    # that power_law knows cover a shift downwards, but not a large one upwards.
    side = 0 if math.isnan(top.hill + top.shape) else departure(top.hill)
    if not side or not (departure(gamma.value) == side or (automatic and side < 0)):
        return None
    return Caution(
        "shifted",
        "The answer depends on where the data's zero lies, as when a constant has been added or "
        "taken off: a fit that ignores any shift gives γ = {gamma:.2f}. Use a "
        "location-invariant method, such as {method[gpd]}.",
        gamma=top.shape,
    )


def _truncated(sample: Sample, top: Top, found: Clustering) -> Caution | None:
    """Warn if a generalized Pareto fit expects several values above the largest one."""
    if not top.expected_beyond * _independent_share(found) > _MISSING_BEYOND:
        return None
    return Caution(
        "truncated",
        "The largest values stop short, near {largest}, as if "
        "larger ones were impossible or had been left out. If there is a real limit, disregard "
        "quantiles above it; if values were left out, put them back, for γ is too low without.",
        largest=sample._ordered.values[0],
    )


def tied_warning(top: Top) -> Caution | None:
    heaped = top.largest_tie >= max(5, top.size / 5) and top.largest_tie > top.capped
    coarse = top.distinct <= (top.size - top.capped) / 4 and top.distinct < 50
    if not (heaped or coarse):
        return None
    return Caution(
        "tied",
        "The largest values are heavily tied: the top {size:,} take only {distinct:,} "
        "different values, as counts and rounded amounts do. Use unrounded values if you have "
        "them, and otherwise do not read much into the steps of a path or a quantile's last "
        "digits.",
        size=top.size,
        distinct=top.distinct,
    )


def effect_of_clusters(automatic: bool) -> str:
    if automatic:
        return "The intervals are widened for that"
    return Message(
        "This method's intervals are too narrow for that, so use the {method[auto]} method"
    )


def _clustered(sample: Sample, found: Clustering, automatic: bool) -> Caution | None:
    if found.variance_inflation == 1:
        return None
    index = f"extremal index {found.extremal_index:.2f}"
    # Spells of high volatility need not put the very largest values side by side.
    manner = (
        f"they come in runs ({index})"
        if found.extremal_index < 0.9
        else f"they seldom come in runs ({index}), but some spells hold far more than others"
    )
    # Returns have negative values, and prices do not.
    prices = ADVICE_ON_PRICES if sample.m == sample.n else ""
    return Caution(
        "clustered",
        "Large values cluster in time: {manner}, so the data says less than its size suggests. "
        "{effect}. Allow for several large values close together.{prices}",
        manner=manner,
        effect=effect_of_clusters(automatic),
        prices=prices,
    )
