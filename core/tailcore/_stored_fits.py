"""A fit as text, for projects and saved R fits, so that no later version strands it.

A published method is a formula, and is computed again on the same events. The project's own methods
may change, so their curve is kept, with that of the peaks which give a series' return levels.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.errors import InputError
from tailcore._base.intervals import Estimate
from tailcore._base.storing import can_be_stored, from_text, stored_as, to_text
from tailcore._data.origin import SampleOrigin
from tailcore._data.sample import Sample, kind_of, with_origin
from tailcore._fit import run_method, with_peaks
from tailcore._method import Fitted, Request
from tailcore._methods.for_events import automatic_pareto
from tailcore._methods.registry import acting_for, method_named
from tailcore._reading import fit_of_events, fit_of_values
from tailcore._result import Fit
from tailcore._transforms.annual import of_years_kept
from tailcore._transforms.peaks import peaks
from tailcore._version import __version__

# The automatic method of version 0.1, which stored no curve, lives on under another name.
RENAMED_METHODS = {"auto": "power_law"}
_PEAKS_PRIOR_OF_0_2 = np.array([(0.9, 0.2, 0.3), (0.1, 0.5, 1.0)])
_PROFILE_ACCURACY = 0.005  # of an interval's width
# Shares of the chance of exceeding the threshold.
_COMPARED_AT = np.array([0.99, 0.5, 0.05, 0.001])


@stored_as("fit")
@dataclass(frozen=True)
class StoredFit:
    """A fit, without its data.

    Attributes
    ----------
    method, request, gamma, k
        As on the fit.
    data : str
        The fingerprint of the sample.
    origin : SampleOrigin or None
        Which events its values were, if that was settled.
    fitted : Fitted or None
        The whole result, if the method is one of the project's own.
    figures : ndarray or None
        Its estimates and limits, by which a correction is noticed. Version 0.2 stored none.
    events : StoredFit or None
        The fit to the series' peaks.
    version : str
        Of tailcore, when it was stored.
    count_error : float
        What its figures per year allowed for. Version 0.2 took the number a year as known.
    """

    method: str
    data: str
    request: Request
    gamma: float
    k: int
    fitted: Fitted | None
    origin: SampleOrigin | None = None
    events: "StoredFit | None" = None
    figures: Floats | None = None
    version: str = "0.2.0"
    count_error: float = 0.0

    def restored(self, source: Sample) -> Fit | None:
        """The fit as it was, if it was made on these values or on events taken from them."""
        sample = self._sample_in(source)
        if sample is None:
            return None
        fitted = self.fitted or run_method(method_named(self.method), sample, self.request)
        fitted = replace(fitted, count_error=self.count_error)
        if fitted.trend and not fitted.course:
            # The curve stays as it was stored. Any other point of the trend is today's.
            method = acting_for(method_named(self.method), sample)
            fitted = replace(fitted, course=run_method(method, sample, self.request).course)
        of_values = Fit._of(self.method, sample, self.request, fitted)
        if self.events is None:
            return of_values
        of_peaks = self.events.restored(sample)
        return None if of_peaks is None else with_peaks(of_values, of_peaks)

    def _sample_in(self, source: Sample) -> Sample | None:
        """The events that this was fitted to, whatever would be chosen today."""
        origin, theirs = self.origin, source._origin
        if theirs.is_settled:
            is_same = origin is not None and _counting(origin) == _counting(theirs)
            return source if is_same and source._fingerprint == self.data else None
        if origin is None:
            return source if source._fingerprint == self.data else None
        try:
            if origin.kind.has_threshold:
                source = peaks(source, origin.threshold, origin.run_length)
            elif origin.kind.is_annual and source._fingerprint != self.data:
                source = of_years_kept(source, origin)
        except InputError:
            return None
        if source._fingerprint != self.data:
            return None
        # Version 0.2 did not store these, and the source knows them as well.
        known = replace(
            origin, side=theirs.side, order=theirs.order, time=origin.time or theirs.time
        )
        return with_origin(source, known)

    def agrees_with(self, fit: Fit) -> bool:
        """Whether the fit has the estimates and the limits that were stored."""
        of_values, of_events = fit_of_values(fit), fit_of_events(fit)
        if (self.events is None) != (of_events is of_values):
            return False
        if self.events is not None and not self.events.agrees_with(of_events):
            return False
        if not has_the_same_gamma(fit, self.gamma, self.k):
            return False
        if self.figures is None:
            return True
        then, now = (_by_estimate(each) for each in (self.figures, _figures(of_values)))
        return are_same_figures(then, now, fit.interval)


def give_the_same(first: Fit, second: Fit) -> bool:
    """Whether two fits count the same events, and have the same estimates and limits."""
    if not math.isclose(first._fitted.count_error, second._fitted.count_error, rel_tol=1e-6):
        return False
    return first.events["kind"] == second.events["kind"] and _stored(first).agrees_with(second)


def has_the_same_gamma(fit: Fit, gamma: float, k: int) -> bool:
    """But for what rounding, or the last step of a search for a likelihood's maximum, can do."""
    slack = 1e-4 if fit.interval == "profile" else 1e-7
    return fit.k == k and math.isclose(fit.gamma.value, gamma, rel_tol=1e-6, abs_tol=slack)


def are_same_figures(then: Floats, now: Floats, interval: str) -> bool:
    """Of rows with a value and its two limits, but for what another computer's rounding can do.

    Profile limits are traced numerically, and are the same if they are within that accuracy.
    """
    widths = np.nan_to_num(then[:, 2:] - then[:, 1:2], posinf=0)
    slack = _PROFILE_ACCURACY * widths if interval == "profile" else 0
    return np.allclose(then, now, rtol=1e-6, atol=slack, equal_nan=True)


def _by_estimate(figures: Floats) -> Floats:
    return np.vstack([figures[:3], figures[3:].reshape(3, -1).T])


def gamma_at(fit: Fit, confidence: float, version: str) -> Estimate:
    """A restored fit's γ with the limits of another confidence, as that version would give them."""
    sample = fit._sample
    if version == "0.2.0" and fit.interval == "posterior" and kind_of(sample).has_threshold:
        request = Request(confidence=confidence)
        return quietly(automatic_pareto)(sample, request, _PEAKS_PRIOR_OF_0_2).gamma
    # Version 0.2 fitted the general model to events that were censored or capped.
    method = method_named(fit.method)
    if fit.interval != "calibrated":
        method = acting_for(method, sample)
    return run_method(method, sample, replace(fit._request, confidence=confidence)).gamma


@quietly
def _figures(fit: Fit) -> Floats:
    """γ, and quantiles from the threshold to far beyond the data, each with its limits."""
    gamma = fit.gamma.value, fit.gamma.low, fit.gamma.high
    levels = fit._risk.quantiles(_COMPARED_AT * fit._risk.rate)
    return np.concatenate([gamma, *levels])


def _counting(origin: SampleOrigin) -> tuple[object, ...]:
    return origin.kind, origin.threshold, origin.run_length


def store(fit: Fit) -> str:
    return to_text(_stored(fit))


def _stored(fit: Fit) -> StoredFit:
    sample, of_events = fit._sample, fit_of_events(fit)
    return StoredFit(
        fit.method,
        sample._fingerprint,
        fit._request,
        fit.gamma.value,
        fit.k,
        fit._fitted if can_be_stored(fit._fitted.tail) else None,
        sample._origin if sample._origin.is_settled else None,
        None if of_events is fit else _stored(of_events),
        _figures(fit),
        __version__,
        fit._fitted.count_error,
    )


def stored_fit(text: str) -> StoredFit:
    stored = from_text(text)
    if not isinstance(stored, StoredFit):
        raise InputError("The stored answer is damaged; fit the data again.")
    return stored
