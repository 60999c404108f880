"""The Tail, a quantile curve with its limits, which every method gives.

The estimators' tails are here, and `risk` joins a Tail to the sample below its threshold.
"""

from typing import Protocol

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band


class Tail(Protocol):
    """What the risk measures need of a fit, for p up to the threshold's rate."""

    def quantile(self, p: Floats) -> Band:
        """The value that is exceeded with probability p."""

    def shortfall(self, p: Floats) -> Band:
        """The mean beyond that value: infinite where γ >= 1."""
