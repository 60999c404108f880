"""`fit`: from data to one estimate of the tail."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import quietly
from tailcore._base.cautions import Caution
from tailcore._base.errors import InputError
from tailcore._base.intervals import checked_confidence, readable
from tailcore._base.options import as_number, checked_seed, settle
from tailcore._data.sample import Sample, as_sample
from tailcore._estimators.second_order import FEWEST_POSITIVES
from tailcore._floods.counting import (
    counts_peaks,
    counts_values,
    require_enough,
    suited_to,
    suited_to_peaks,
    with_peaks_fit,
)
from tailcore._floods.events.peaks import peaks
from tailcore._floods.events.record import Events
from tailcore._methods.declaration import Fitted, Method, Request
from tailcore._methods.registry import accepts, acting_for, method_named, require_accepted
from tailcore._result import Fit


def fit(
    x: ArrayLike | Sample,
    method: str = "auto",
    *,
    k: int | str | None = None,
    threshold: float | None = None,
    confidence: float = 0.95,
    seed: int = 0,
    **options: object,
) -> Fit:
    """Estimate the upper tail of x.

    Parameters
    ----------
    x : array_like or Sample
        The values, in time order if they have one. For losses, pass -x. If they have dates and
        large ones cluster, return levels count the `peaks`. One value a year is taken as
        `annual_maxima`, which the methods for those also take from a longer series.
    method : str
        A name from ``methods(every=True)``. "auto" chooses its own k, so with a k or a threshold
        a named method answers in its place, and a warning says which.
    k : int or str, optional
        The number of values above the threshold, or a name from `rules`. By default, the
        method's first rule.
    threshold : float, optional
        An amount in place of k: the values above it make the tail.
    confidence : float
        Of every interval.
    seed : int
        For a rule or a method that resamples.
    **options
        Those of the method and of the rule.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> claims = np.random.default_rng(1).pareto(2, 5000) + 1
    >>> answer = tailcore.fit(claims, "hill", threshold=5)
    >>> answer.k == (claims > 5).sum().item()
    True
    """
    confidence, seed = checked_confidence(confidence), checked_seed(seed)
    chosen = method_named(method)
    sample = suited_to(chosen, as_sample(x))
    if threshold is not None:
        threshold, k = as_number(threshold), _level_of(sample, threshold, k)
    return fitted_by(chosen, sample, Request(k, threshold, confidence, seed, options))


@quietly
def fitted_by(asked: Method, sample: Sample, request: Request) -> Fit:
    sample, given = suited_to(asked, sample), request
    require_enough(sample)
    if not asked.rules and request.k == sample.n and request.threshold == _lowest_threshold(sample):
        # The peaks' own threshold tells the method nothing new.
        request = replace(request, k=None, threshold=None)
    stands_in = request.k is not None and not asked.rules
    method = _stand_in(asked, sample) if stands_in else acting_for(asked, sample)
    if not method.rules:
        settled = settle(asked.options, request.options, method.name)
        request = replace(request, options=dict(settled))
    fitted = fitted_as_it_is(method, sample, request)
    if not method.rules:
        named = {name: request.options[name] for name, x in given.options.items() if x is not None}
        fitted = replace(fitted, options=named)
    if counts_peaks(sample, request.options.get("prior")):
        # The peaks' threshold takes the place of k, so they need no stand-in, nor its options.
        own = replace(given, options={}) if stands_in else given
        fitted = _with_events(asked, sample, own, fitted)
    if stands_in:
        replaced = Caution(
            "method_replaced",
            "{asked} chooses its own k, so this is {used} at the {given} you gave, with a "
            "{interval} interval; leave {given} out for the automatic answer.",
            asked=asked.name,
            used=method.name,
            given="k" if request.threshold is None else "threshold",
            interval=fitted.interval,
        )
        fitted = replace(fitted, warnings=(replaced, *fitted.warnings))
    return Fit._of(method.name, sample, request, fitted)


@quietly
def fitted_as_it_is(method: Method, sample: Sample, request: Request) -> Fitted:
    """By that very method, on those very values."""
    require_accepted(method, sample)
    assert method._fit is not None
    fitted = method._fit(sample, _on_peaks(method, sample, request))
    return replace(fitted, warnings=suited_to_peaks(sample, fitted.warnings))


def _on_peaks(method: Method, sample: Sample, request: Request) -> Request:
    """The peaks' threshold is the fit's too, if the user gave it or the method starts there."""
    origin = sample._origin
    if isinstance(origin, Events) and origin.kind == "peaks" and request.k is None:
        whole = method._takes_amount or (origin.given and bool(method.rules))
        request = replace(request, k=sample.n, threshold=origin.threshold) if whole else request
    if request.threshold is not None and request.k == sample.n and not method._takes_amount:
        return replace(request, k=sample.n - 1, threshold=None)
    return request


def _with_events(method: Method, sample: Sample, request: Request, fitted: Fitted) -> Fitted:
    """With a second fit, by the same method, to the peaks above the level given or chosen."""
    threshold = request.threshold
    if request.k is not None and fitted.rule is None:
        threshold = float(sample._ordered.values[fitted.k]) if threshold is None else threshold
        request = replace(request, k=None, threshold=None)
    try:
        events = fitted_by(method, peaks(sample, threshold), request)
    except InputError as error:
        warning = counts_values(f"The peaks could not be fitted. {error}", curable=False)
        return replace(fitted, warnings=(warning, *fitted.warnings))
    return with_peaks_fit(fitted, events)


def _stand_in(method: Method, sample: Sample) -> Method:
    candidates = [method_named(name) for name in method._stand_ins]
    if not candidates or sample._origin.kind == "annual-minima":
        raise InputError(f"{method.name} uses all the values; leave out k and the threshold.")
    # A correction for bias is measured on a distribution's body, which peaks lack.
    has_body = sample.m >= FEWEST_POSITIVES and sample._origin.kind != "peaks"
    able = (c for c in candidates if accepts(c, sample) and (has_body or c.location_invariant))
    return next(able, candidates[0])


def _lowest_threshold(sample: Sample) -> float:
    """Peaks are complete down to their own threshold, which lies below them all."""
    own = sample._origin.threshold if isinstance(sample._origin, Events) else None
    return float(sample._ordered.values[-1]) if own is None else own


def _level_of(sample: Sample, threshold: object, k: object) -> int:
    if k is not None:
        raise InputError("k and the threshold say the same thing; give one of them.")
    values, amount = sample._ordered.values, as_number(threshold)
    if not math.isfinite(amount):
        raise InputError(f"The threshold must be a finite number, not {threshold!r}.")
    lowest = _lowest_threshold(sample)
    if not lowest <= amount < values[0]:
        raise InputError(
            f"The threshold {readable(amount)} lies outside the data; choose one from "
            f"{readable(lowest)} to below {readable(values[0])}."
        )
    return sample.n - int(np.searchsorted(values[::-1], amount, side="right"))
