"""Values with confidence intervals."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

from tailcore._base.arrays import Floats
from tailcore._base.numbers import finite_or_none, readable
from tailcore._base.options import checked_fraction


@dataclass(frozen=True)
class Estimate:
    """A value and its confidence interval. `note` explains a NaN or infinity, or gives a caveat.

    Examples
    --------
    >>> import tailcore
    >>> print(tailcore.Estimate(1250.0, 980.0, 1800.0))
    1,250 (980.0 to 1,800)
    """

    value: float
    low: float
    high: float
    note: str = ""

    def __str__(self) -> str:
        if math.isnan(self.value):
            return "undefined"
        if math.isnan(self.low) or math.isnan(self.high):
            return f"{readable(self.value)} (no interval)"
        return f"{readable(self.value)} ({readable(self.low)} to {readable(self.high)})"

    def to_dict(self) -> dict[str, float | str | None]:
        """For strict JSON: what is undefined or infinite is None."""
        numbers = {"value": self.value, "low": self.low, "high": self.high}
        return {name: finite_or_none(x) for name, x in numbers.items()} | {"note": str(self.note)}


class Band(NamedTuple):
    """Arrays of values and their confidence limits, NaN where undefined.

    Examples
    --------
    >>> import tailcore
    >>> value, low, high = tailcore.fit(range(1, 102), "hill", k=10).quantiles([0.25, 0.5])
    >>> value.tolist()
    [26.0, 51.0]
    """

    value: Floats
    low: Floats
    high: Floats


def only_estimate(band: Band, note: str = "") -> Estimate:
    return Estimate(band.value.item(), band.low.item(), band.high.item(), note)


def undefined(reason: str) -> Estimate:
    return Estimate(math.nan, math.nan, math.nan, reason)


def checked_confidence(confidence: object) -> float:
    return checked_fraction("The confidence", confidence, 0.95)


def critical_value(confidence: float) -> float:
    """The z of a two-sided normal interval."""
    return -NormalDist().inv_cdf((1 - confidence) / 2)
