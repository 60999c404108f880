"""The Tail, a quantile curve with its limits, which every method gives.

`parametric` has the usual ones, and `risk` joins a Tail to the sample below its threshold.
"""

from typing import Protocol

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band


class Tail(Protocol):
    """What the risk measures need of a fit, for p up to k/n."""

    def quantile(self, p: Floats) -> Band:
        """The value that is exceeded with probability p."""

    def shortfall(self, p: Floats) -> Band:
        """The mean beyond that value: infinite where γ >= 1."""
