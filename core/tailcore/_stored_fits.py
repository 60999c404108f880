"""A fit as text, for projects and saved R fits, so that no later version strands it.

A published method is a formula, and is computed again on the same events. The project's own methods
may change, so their curve is kept, with that of the peaks which give a series' return levels.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

import tailcore
from tailcore._base.errors import InputError
from tailcore._base.intervals import Estimate, readable
from tailcore._base.storing import can_be_stored, from_text, stored_as, to_text
from tailcore._data.sample import Sample
from tailcore._fit import fitted_as_it_is
from tailcore._floods.counting import with_origin, with_peaks_fit
from tailcore._floods.events.annual import of_years_kept
from tailcore._floods.events.peaks import peaks
from tailcore._floods.events.record import Events
from tailcore._floods.frequency.bayes import curve_of_peaks
from tailcore._methods.declaration import Fitted, Request
from tailcore._methods.registry import acting_for, method_named
from tailcore._result import Fit

# The automatic method of version 0.1, which stored no curve, lives on under another name.
RENAMED_METHODS = {"auto": "power_law"}
_PEAKS_PRIOR_OF_0_2 = np.array([(0.9, 0.2, 0.3), (0.1, 0.5, 1.0)])
_COMPARED_AT = np.array([0.9, 0.99, 0.999])


@stored_as("fit")
@dataclass(frozen=True)
class StoredFit:
    """`data` is the sample's fingerprint, and `origin` says which events its values were."""

    method: str
    data: str
    request: Request
    gamma: float
    k: int
    fitted: Fitted | None
    origin: Events | None = None
    events: "StoredFit | None" = None
    version: str = "0.2.0"  # of tailcore, when it was stored

    def restored(self, source: Sample) -> Fit | None:
        """The fit as it was, if it was made on these values or on events taken from them."""
        sample = self._sample_in(source)
        if sample is None:
            return None
        events = None if self.events is None else self.events.restored(sample)
        if self.events is not None and events is None:
            return None
        if self.fitted is not None:
            fitted = replace(self.fitted, events=events)
        else:
            fitted = fitted_as_it_is(method_named(self.method), sample, self.request)
            fitted = fitted if events is None else with_peaks_fit(fitted, events)
        return Fit._of(self.method, sample, self.request, fitted)

    def _sample_in(self, source: Sample) -> Sample | None:
        """The events that this was fitted to, whatever would be chosen today."""
        origin = self.origin
        if isinstance(source._origin, Events):
            is_same = origin is not None and _counting(origin) == _counting(source._origin)
            return source if is_same and source._fingerprint == self.data else None
        if origin is None:
            return source if source._fingerprint == self.data else None
        try:
            if origin.kind == "peaks":
                source = peaks(source, origin.threshold, origin.run_length)
            elif origin.kind != "values" and source._fingerprint != self.data:
                source = of_years_kept(source, origin)
        except InputError:
            return None
        return with_origin(source, origin) if source._fingerprint == self.data else None

    def agrees_with(self, fit: Fit) -> bool:
        """Whether a published method still gives what it did."""
        if self.events is not None:
            events = fit._fitted.events
            if events is None or not self.events.agrees_with(events):
                return False
        return fit.k == self.k and math.isclose(fit.gamma.value, self.gamma, abs_tol=1e-7)


def gamma_at(fit: Fit, confidence: float, version: str) -> Estimate:
    """A restored fit's γ with the limits of another confidence, as that version would give them."""
    sample, method = fit._sample, acting_for(method_named(fit.method), fit._sample)
    if version == "0.2.0" and fit.interval == "posterior" and sample._origin.kind == "peaks":
        with np.errstate(all="ignore"):
            return curve_of_peaks(
                sample.values, fit.threshold, _PEAKS_PRIOR_OF_0_2, confidence
            ).gamma
    return fitted_as_it_is(method, sample, replace(fit._request, confidence=confidence)).gamma


def give_the_same(first: Fit, second: Fit) -> bool:
    """Whether two fits count the same events, and have the same levels and limits."""
    own, other = first._fitted.events, second._fitted.events
    if (own is None) != (other is None) or (own and other and not give_the_same(own, other)):
        return False
    if (first.n, first.k, first.events["kind"]) != (second.n, second.k, second.events["kind"]):
        return False
    bands = (np.array(fit.quantiles(_COMPARED_AT)) for fit in (first, second))
    return np.allclose(next(bands), next(bands), rtol=1e-6, atol=0, equal_nan=True)


def in_short(fit: Fit) -> str:
    """The figure by which a user can tell one version's answer from another's."""
    if fit.events["kind"] in ("peaks", "annual-maxima") and fit._sample._ordered.m:
        return f"a 100-year level of {readable(fit.return_level(100).value)}"
    return f"γ = {readable(fit.gamma.value)}"


def _counting(events: Events) -> tuple[object, ...]:
    return events.kind, events.threshold, events.run_length


def store(fit: Fit) -> str:
    return to_text(_stored(fit))


def _stored(fit: Fit) -> StoredFit:
    sample, events = fit._sample, fit._fitted.events
    return StoredFit(
        fit.method,
        sample._fingerprint,
        fit._request,
        fit.gamma.value,
        fit.k,
        replace(fit._fitted, events=None) if can_be_stored(fit._fitted.tail) else None,
        sample._origin if isinstance(sample._origin, Events) else None,
        None if events is None else _stored(events),
        tailcore.__version__,
    )


def stored_fit(text: str) -> StoredFit:
    stored = from_text(text)
    if not isinstance(stored, StoredFit):
        raise InputError("The stored answer is damaged; fit the data again.")
    return stored
