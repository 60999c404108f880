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
from tailcore._methods.declaration import Method, Request
from tailcore._methods.registry import accepts, method_named, require_accepted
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
        The values, in time order if they have one. For losses, pass -x.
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
    chosen, sample = method_named(method), as_sample(x)
    if threshold is not None:
        threshold, k = as_number(threshold), _level_of(sample, threshold, k)
    return fitted_by(chosen, sample, Request(k, threshold, confidence, seed, options))


@quietly
def fitted_by(asked: Method, sample: Sample, request: Request) -> Fit:
    method = asked if request.k is None or asked.rules else _stand_in(asked, sample)
    require_accepted(method, sample)
    if not method.rules:
        settled = settle(method.options, request.options, method.name)
        request = replace(request, options=dict(settled))
    assert method._fit is not None
    fitted = method._fit(sample, request)
    if method is not asked:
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


def _stand_in(method: Method, sample: Sample) -> Method:
    candidates = [method_named(name) for name in method._stand_ins]
    if not candidates:
        raise InputError(f"{method.name} uses all the values; leave out k and the threshold.")
    enough = sample.m >= FEWEST_POSITIVES
    able = (c for c in candidates if accepts(c, sample) and (enough or c.location_invariant))
    return next(able, candidates[0])


def _level_of(sample: Sample, threshold: object, k: object) -> int:
    if k is not None:
        raise InputError("k and the threshold say the same thing; give one of them.")
    values, amount = sample._ordered.values, as_number(threshold)
    if not math.isfinite(amount):
        raise InputError(f"The threshold must be a finite number, not {threshold!r}.")
    if not values[-1] <= amount < values[0]:
        raise InputError(
            f"The threshold {readable(amount)} lies outside the data; choose one from "
            f"{readable(values[-1])} to below {readable(values[0])}."
        )
    return sample.n - int(np.searchsorted(values[::-1], amount, side="right"))
