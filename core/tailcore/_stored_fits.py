"""A fit as text, for projects and saved R fits, so that no later version strands it.

A published method is a formula, and is computed again. The project's own methods may change, so
their curve is kept.
"""

import math
from dataclasses import dataclass

from tailcore._base.errors import InputError
from tailcore._base.storing import can_be_stored, from_text, stored_as, to_text
from tailcore._data.sample import Sample
from tailcore._methods.declaration import Fitted, Request
from tailcore._result import Fit


@stored_as("fit")
@dataclass(frozen=True)
class StoredFit:
    """`data` is the sample's fingerprint."""

    method: str
    data: str
    request: Request
    gamma: float
    k: int
    fitted: Fitted | None

    def restored(self, sample: Sample) -> Fit | None:
        """The fit itself, if it was made on this sample and has its curve."""
        if self.fitted is None or self.data != sample._fingerprint:
            return None
        return Fit._of(self.method, sample, self.request, self.fitted)

    def agrees_with(self, fit: Fit) -> bool:
        return fit.k == self.k and math.isclose(fit.gamma.value, self.gamma, abs_tol=1e-7)


def store(fit: Fit) -> str:
    fitted = fit._fitted if can_be_stored(fit._fitted.tail) else None
    data = fit._sample._fingerprint
    return to_text(StoredFit(fit.method, data, fit._request, fit.gamma.value, fit.k, fitted))


def stored_fit(text: str) -> StoredFit:
    stored = from_text(text)
    if not isinstance(stored, StoredFit):
        raise InputError("The stored answer is damaged; fit the data again.")
    return stored
