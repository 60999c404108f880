"""A fit as text, for projects and saved R fits, so that no later version strands it.

A published method is a formula, and is computed again. The project's own methods may change, so
their curve is kept, and with it that of the peaks which give a clustered series' return levels.
"""

import math
from dataclasses import dataclass, replace

from tailcore._base.errors import InputError
from tailcore._base.storing import can_be_stored, from_text, stored_as, to_text
from tailcore._data.sample import Origin, Sample
from tailcore._floods.counting import with_origin
from tailcore._floods.events.peaks import peaks
from tailcore._floods.events.record import Events
from tailcore._methods.declaration import Fitted, Request
from tailcore._result import Fit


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
    origin: Origin | None = None
    events: "StoredFit | None" = None

    def restored(self, sample: Sample) -> Fit | None:
        """The fit itself, if it was made on this sample and has its curve."""
        if self.fitted is None or self.data != sample._fingerprint:
            return None
        if isinstance(self.origin, Events) and not isinstance(sample._origin, Events):
            sample = with_origin(sample, self.origin)
        events = None if self.events is None else self.events._of_peaks_in(sample)
        if self.events is not None and events is None:
            return None
        return Fit._of(self.method, sample, self.request, replace(self.fitted, events=events))

    def _of_peaks_in(self, sample: Sample) -> Fit | None:
        if not isinstance(self.origin, Events):
            return None
        try:
            found = peaks(sample, self.origin.threshold, self.origin.run_length)
        except InputError:
            return None
        return self.restored(with_origin(found, self.origin))

    def agrees_with(self, fit: Fit) -> bool:
        if self.events is not None:
            events = fit._fitted.events
            if events is None or not self.events.agrees_with(events):
                return False
        return fit.k == self.k and math.isclose(fit.gamma.value, self.gamma, abs_tol=1e-7)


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
