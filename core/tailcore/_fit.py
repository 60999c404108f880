"""`fit`: from data to one estimate of the tail.

It composes three steps. `_counting` decides which sample is fitted, and `fit_sample` fits it.
If the return levels are to count a series' peaks, `fit_sample` then fits those too.
"""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import quietly
from tailcore._base.errors import InputError, unknown_name
from tailcore._base.intervals import checked_confidence
from tailcore._base.messages import Caution, Message, MethodName
from tailcore._base.numbers import readable, years_text
from tailcore._base.options import as_number, checked_seed, settle
from tailcore._checks import ADVICE_ON_PRICES, effect_of_clusters
from tailcore._checks.counts import count_error
from tailcore._checks.events import require_enough, suited_to_peaks
from tailcore._checks.trend import offering_the_trend
from tailcore._counting import counts_peaks, counts_values, sample_for
from tailcore._data.covariates import At
from tailcore._data.sample import Sample, as_sample, kind_of
from tailcore._likelihood.trends import TRENDS
from tailcore._method import Fitted, Method, Request
from tailcore._methods.registry import (
    acting_for,
    method_named,
    require_accepted,
    required_stand_in,
)
from tailcore._result import Fit
from tailcore._transforms.peaks import peaks


def fit(
    x: ArrayLike | Sample,
    method: str = "auto",
    *,
    k: int | str | None = None,
    threshold: float | None = None,
    confidence: float = 0.95,
    seed: int = 0,
    trend: str | None = None,
    at: At = None,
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
    trend : {"location", "scale", "both", "proportional"}, optional
        What moves with the Sample's covariates, or else with the year. It is fitted by "auto",
        "gev", "gumbel" and "gpd", to annual maxima or to the peaks of a dated series.
    at : float or mapping, optional
        Where the trend is read: a year, or values by covariate. By default at the last value's.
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
    asked = method_named(method)
    request = Request(k, threshold, confidence, seed, options, *_checked_trend(trend, at))
    given = as_sample(x)
    sample = sample_for(asked, given, request)
    if threshold is not None:
        request = replace(
            request, threshold=as_number(threshold), k=_level_of(sample, threshold, k)
        )
    elif (
        kind_of(sample).has_threshold
        and not given._origin.is_settled
        and not math.isnan(as_number(k))
    ):
        # That k gave the peaks their threshold.
        request = replace(request, k=None)
    of_values = fit_sample(asked, sample, request)
    if not counts_peaks(sample, options.get("prior")):
        return of_values
    try:
        return with_peaks(of_values, _fit_peaks(asked, of_values, request))
    except InputError as error:
        why = Message("The peaks could not be fitted. {error}", error=error)
        return with_warning(of_values, counts_values(why, curable=False))


@quietly
def fit_sample(asked: Method, sample: Sample, request: Request) -> Fit:
    """Fit the sample as it is. If the method takes no k and one is given, a named one stands in."""
    require_enough(sample)
    if not asked.rules and request.k == sample.n and request.threshold == _lowest_threshold(sample):
        # The peaks' own threshold tells the method nothing new.
        request = replace(request, k=None, threshold=None)
    if asked.rules:
        return Fit._of(asked.name, sample, request, run_method(asked, sample, request))
    if request.k is not None:
        return _fit_by_stand_in(asked, sample, request)
    method, given = acting_for(asked, sample), request.options
    request = replace(request, options=dict(settle(asked.options, given, method.name)))
    options = {name: request.options[name] for name in given if given[name] is not None}
    fitted = replace(run_method(method, sample, request), options=options)
    return Fit._of(method.name, sample, request, fitted)


@quietly
def run_method(method: Method, sample: Sample, request: Request) -> Fitted:
    """What that very method makes of those very values."""
    require_accepted(method, sample, bool(request.trend))
    assert method._fit is not None
    fitted = method._fit(sample, _from_the_peaks_threshold(method, sample, request))
    warnings = suited_to_peaks(sample, fitted.warnings)
    return replace(fitted, warnings=warnings, count_error=count_error(sample))


def with_peaks(of_values: Fit, of_peaks: Fit) -> Fit:
    """A series' fit, whose return levels are read from the fit to its peaks."""
    own = [
        _levels_count(of_values, of_peaks) if each.code == "clustered" else each
        for each in of_values._fitted.warnings
    ]
    if of_values.options.get("prior") == "environmental":
        own = [offering_the_trend(each) for each in own]
    # The series has had its own test for a trend, and a second would double the false alarms.
    known = {"trend_in_number", "trend_in_size", *(each.code for each in own)}
    wording = "Among the peaks that give the return levels: {text}"
    added = [
        Caution(each.code, wording, each.remedy, text=each)
        for each in of_peaks._fitted.warnings
        if each.code not in known
    ]
    sample = of_values._sample
    warnings = (*sample._origin.warnings, *own, *added, *sample._time.warnings)
    return replace(of_values, warnings=warnings, _parts=(of_values, of_peaks))


def with_warning(fit: Fit, warning: Caution) -> Fit:
    fitted = replace(fit._fitted, warnings=(warning, *fit._fitted.warnings))
    return Fit._of(fit.method, fit._sample, fit._request, fitted)


def _checked_trend(trend: str | None, at: At) -> tuple[str | None, At]:
    if trend is not None and (not isinstance(trend, str) or trend not in TRENDS):
        raise unknown_name("trend", trend, TRENDS)
    if at is not None and trend is None:
        wording = "{setting[at]} says where a trend is read; choose one ({setting[trend]})."
        raise InputError(Message(wording))
    return trend, dict(at) if isinstance(at, Mapping) else at


def _levels_count(of_values: Fit, of_peaks: Fit) -> Caution:
    """The warning of clusters, for a fit whose return levels allow for them."""
    # Prices wander, and so give few peaks above any threshold but a low one.
    may_be_prices = "low_threshold" in of_peaks.warning_codes and of_values.m == of_values.n
    return Caution(
        "clustered",
        "Large values cluster in time, so return levels count {count:,} independent events in "
        "{years}. Quantiles stay per observation. {effect}.{prices}",
        count=of_peaks.n,
        years=years_text(of_peaks._sample._time.years),
        effect=effect_of_clusters(automatic=of_values.interval == "calibrated"),
        prices=ADVICE_ON_PRICES if may_be_prices else "",
    )


def _fit_peaks(asked: Method, of_values: Fit, request: Request) -> Fit:
    """Fit the same method to the peaks, above the threshold or the k that was given."""
    threshold = request.threshold
    if request.k is not None and of_values.rule is None:
        threshold = of_values.threshold if threshold is None else threshold
        request = replace(request, k=None, threshold=None)
    if of_values.method != asked.name:
        # The peaks' threshold takes the place of k, so they need no stand-in, nor its options.
        request = replace(request, options={})
    return fit_sample(asked, peaks(of_values._sample, threshold), request)


def _fit_by_stand_in(asked: Method, sample: Sample, request: Request) -> Fit:
    found = fit_sample(required_stand_in(asked, sample, bool(request.trend)), sample, request)
    replaced = Caution(
        "method_replaced",
        "{asked} chooses its own k, so this is {used} at the {given} you gave, with a "
        "{interval} interval; leave {given} out for the automatic answer.",
        asked=MethodName(asked.name),
        used=MethodName(found.method),
        given="k" if request.threshold is None else "threshold",
        interval=found.interval,
    )
    return with_warning(found, replaced)


def _from_the_peaks_threshold(method: Method, sample: Sample, request: Request) -> Request:
    """The peaks' threshold is the fit's too, if the user gave it or the method starts there."""
    origin = sample._origin
    starts_there = method._takes_amount or (origin.is_threshold_given and bool(method.rules))
    if origin.threshold is not None and request.k is None and starts_there:
        request = replace(request, k=sample.n, threshold=origin.threshold)
    if request.threshold is not None and request.k == sample.n and not method._takes_amount:
        return replace(request, k=sample.n - 1, threshold=None)
    return request


def _lowest_threshold(sample: Sample) -> float:
    """Peaks are complete down to their own threshold, which lies below them all."""
    own = sample._origin.threshold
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
