"""A measure is one question to a fitted tail. Each is declared here, once.

The command line, JSON, the window, reports, copied code and R all read `MEASURES`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from tailcore._base.errors import InputError
from tailcore._base.intervals import Estimate
from tailcore._base.numbers import percent
from tailcore._base.options import as_number, checked_fraction, quoted
from tailcore._measures.return_levels import return_level
from tailcore._tails.risk import Risk


@dataclass(frozen=True)
class Measure:
    """`read` gets a fit's Risk and the argument, which `label` shows in place of its {}."""

    name: str
    key: str  # of its list in the JSON
    label: str
    argument: Literal["probability", "years", "level"]
    unit: Literal["amount", "chance"]
    definition: str
    read: Callable[..., Estimate]

    def label_at(self, at: float) -> str:
        return self.label.format(percent(at) if self.argument == "probability" else f"{at:,.12g}")


def tail_probability(q: object) -> float:
    return 1 - checked_fraction("A quantile's probability", q, 0.999)


def _exceedance(risk: Risk, level: float) -> Estimate:
    if not math.isfinite(as_number(level)):
        raise InputError(f"The level must be a finite number, not {quoted(level)}.")
    return risk.exceedance(as_number(level))


_MEASURES = (
    Measure(
        "quantile",
        "quantiles",
        "Value at Risk {}",
        "probability",
        "amount",
        "The Value at Risk 99% is exceeded by 1% of all observations.",
        lambda risk, q: risk.quantile(tail_probability(q)),
    ),
    Measure(
        "expected_shortfall",
        "expected_shortfalls",
        "Expected shortfall {}",
        "probability",
        "amount",
        "The expected shortfall is the mean of the observations beyond the Value at Risk.",
        lambda risk, q: risk.shortfall(tail_probability(q)),
    ),
    Measure(
        "return_level",
        "return_levels",
        "{}-year level",
        "years",
        "amount",
        "A return level is exceeded on average once in its period.",
        return_level,
    ),
    Measure(
        "exceedance_probability",
        "exceedance_probabilities",
        "Chance of exceeding {}",
        "level",
        "chance",
        "A chance is that of one observation, between 0 and 1.",
        _exceedance,
    ),
)
MEASURES = {measure.name: measure for measure in _MEASURES}
