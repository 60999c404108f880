"""Amounts as people read them. The core, and the JSON, keep their own sign and scale."""

import math
from typing import NamedTuple

from tailcore import Estimate
from tailcore._base.intervals import readable
from tailgui.selection import Data
from tailgui.settings import Settings


class Display(NamedTuple):
    """`factor` is 100 for returns in percent, and -1 for low values in their own sign."""

    factor: float = 1.0
    unit: str = ""

    @property
    def is_low(self) -> bool:
        return self.factor < 0

    def of(self, estimate: Estimate) -> Estimate:
        limits = (estimate.low, estimate.high)[:: -1 if self.is_low else 1]
        value, low, high = (0.0 + self.factor * each for each in (estimate.value, *limits))
        return Estimate(value, low, high, estimate.note)

    def amount(self, value: float) -> str:
        """Of the core, with its unit."""
        return self._with_unit(readable(0.0 + self.factor * value), math.isfinite(value))

    def interval(self, estimate: Estimate) -> str:
        shown = self.of(estimate)
        if math.isnan(shown.low) or math.isnan(shown.high):
            return "no interval"
        low = readable(shown.low) + "%" * (self.unit == "%")
        return f"{low} to {self._with_unit(readable(shown.high), math.isfinite(shown.high))}"

    def _with_unit(self, number: str, finite: bool) -> str:
        unit = self.unit if finite else ""
        return f"{number}{unit}" if unit in ("", "%") else f"{number} {unit}"


def display_of(data: Data, settings: Settings) -> Display:
    selection, unit = data.selection, settings.unit or data.series.unit
    if selection.returns:
        return Display(100, "%") if settings.task == "markets" else Display()
    # Negated, these would be no sizes: they are low prices, flows or temperatures.
    is_low = selection.tail == "lower" and (data.sample.m == 0 or settings.task == "floods")
    is_low |= data.sample._origin.kind == "annual-minima" and data.sample.m == 0
    return Display(-1 if is_low else 1, unit)
