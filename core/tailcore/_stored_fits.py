"""A fit as text, for projects and saved R fits, so that no later version strands it.

A published method is a formula, and is computed again. The project's own methods may change, so
their curve is kept, and with it that of the peaks which give a clustered series' return levels.
"""

import math
from dataclasses import dataclass, replace

from tailcore._base.errors import InputError
from tailcore._base.storing import can_be_stored, from_text, stored_as, to_text
from tailcore._data.sample import Sample
from tailcore._floods.counting import with_origin
from tailcore._floods.events.peaks import peaks
from tailcore._floods.events.record import Events
from tailcore._methods.declaration import Fitted, Request
from tailcore._result import Fit

# The automatic method of version 0.1, which stored no curve, lives on under another name.
RENAMED_METHODS = {"auto": "power_law"}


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

    def is_for(self, sample: Sample) -> bool:
        """Whether it was made on these values, counted as the same events."""
        if self.data != sample._fingerprint:
            return False
        own, theirs = self.origin, sample._origin
        if isinstance(theirs, Events):
            return own is not None and _counting(own) == _counting(theirs)
        if self.events is not None:
            return self.events._peaks_in(sample) is not None
        # `fit` itself recognises annual maxima.
        return own is None or own.kind == "annual-maxima"

    def restored(self, sample: Sample) -> Fit | None:
        """The fit itself, if it is for this sample and has its curve."""
        if self.fitted is None or not self.is_for(sample):
            return None
        if self.origin is not None and not isinstance(sample._origin, Events):
            sample = with_origin(sample, self.origin)
        events = None
        if self.events is not None:
            found = self.events._peaks_in(sample)
            if found is None or (events := self.events.restored(found)) is None:
                return None
        return Fit._of(self.method, sample, self.request, replace(self.fitted, events=events))

    def _peaks_in(self, series: Sample) -> Sample | None:
        """Those that this was fitted to, whatever would be chosen today."""
        if self.origin is None:
            return None
        try:
            found = peaks(series, self.origin.threshold, self.origin.run_length)
        except InputError:
            return None
        return with_origin(found, self.origin) if self.is_for(found) else None

    def agrees_with(self, fit: Fit) -> bool:
        if self.events is not None:
            events = fit._fitted.events
            if events is None or not self.events.agrees_with(events):
                return False
        return fit.k == self.k and math.isclose(fit.gamma.value, self.gamma, abs_tol=1e-7)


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
    )


def stored_fit(text: str) -> StoredFit:
    stored = from_text(text)
    if not isinstance(stored, StoredFit):
        raise InputError("The stored answer is damaged; fit the data again.")
    return stored
