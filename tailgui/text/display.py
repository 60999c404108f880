"""Amounts as people read them. The core, and the JSON, keep their own sign and scale."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from tailcore import Estimate
from tailcore._api import origin_of, readable
from tailgui.selection import Data
from tailgui.settings import Settings
from tailgui.tasks import TASKS


class Direction(NamedTuple):
    """The words for extremes that are high, or low. `labels` are for measures, by their names."""

    beyond: str
    mean_excess: str
    chance: str
    labels: Mapping[str, str]


HIGH = Direction("above", "Mean excess", "Chance of exceeding", {})
LOW = Direction(
    "below",
    "Mean shortfall",
    "Chance of falling below",
    {
        "quantile": "Level that {} stay above",
        "expected_shortfall": "Mean below the level that {} stay above",
        "return_level": "{}-year low",
        "exceedance_probability": "Chance of falling below {}",
    },
)


def digits_of(estimate: Estimate) -> int:
    """Two for a figure that is far from sure, and else the usual four."""
    is_wide = estimate.high - estimate.low >= 1.5 * abs(estimate.value)
    return 2 if is_wide or 0 <= 10 * estimate.low < estimate.high else 4


class Display(NamedTuple):
    """`factor` is 100 for returns in percent, and -1 for low values in their own sign."""

    factor: float = 1.0
    unit: str = ""

    @property
    def is_low(self) -> bool:
        return self.factor < 0

    @property
    def direction(self) -> Direction:
        return LOW if self.is_low else HIGH

    def signed(self, amount: float) -> float:
        """Turn an amount between the core's sign and the user's, in either direction."""
        return 0.0 - amount if self.is_low else amount

    def of(self, estimate: Estimate) -> Estimate:
        """Turn an estimate from the core into the user's sign and scale."""
        # Adding zero leaves no negative zero.
        value, low, high = (
            0.0 + self.factor * x for x in (estimate.value, estimate.low, estimate.high)
        )
        if self.is_low:
            low, high = high, low
        return Estimate(value, low, high, estimate.note)

    def amount(self, value: float, digits: int = 4) -> str:
        """Format an amount from the core in the user's sign and unit."""
        return self._with_unit(readable(0.0 + self.factor * value, digits), math.isfinite(value))

    def interval(self, estimate: Estimate, digits: int = 4) -> str:
        shown = self.of(estimate)
        if math.isnan(shown.low) or math.isnan(shown.high):
            return "no interval"
        low = readable(shown.low, digits) + ("%" if self.unit == "%" else "")
        high = self._with_unit(readable(shown.high, digits), math.isfinite(shown.high))
        return f"{low} to {high}"

    def in_a_sentence(self, estimate: Estimate, digits: int | None = None) -> str:
        """The amount and its interval, by default with the digits that it can bear."""
        digits = digits or digits_of(estimate)
        return f"{self.amount(estimate.value, digits)} ({self.interval(estimate, digits)})"

    def _with_unit(self, number: str, finite: bool) -> str:
        unit = self.unit if finite else ""
        return f"{number}{unit}" if unit in ("", "%") else f"{number} {unit}"


def display_of(data: Data, settings: Settings) -> Display:
    """This is where it is decided which sign and unit the user reads."""
    task = TASKS[settings.task]
    if data.selection.are_fractions:
        return Display(100, "%") if task.shows_percent else Display()
    # Negated, these would be no sizes: they are low prices, flows or temperatures.
    is_negated = origin_of(data.sample).side.is_negated
    is_low = is_negated and not data.selection.returns and (data.sample.m == 0 or task.has_levels)
    return Display(-1 if is_low else 1, settings.unit or data.series.unit)
