"""The result of a fit, and the questions it answers."""

import math
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from tailcore._arrays import quietly
from tailcore._errors import InputError, unknown_name
from tailcore._estimators.base import Estimator
from tailcore._intervals import (
    Band,
    Estimate,
    critical_value,
    finite_or_none,
    only_estimate,
    readable,
    undefined,
)
from tailcore._options import as_number, checked_fraction, checked_positive
from tailcore._risk import Risk

_SCALE_ESTIMATORS = ("threshold", "spacing", "corrected_spacing")
_INTERVAL_KINDS = {
    "calibrated": "They allow for the remaining bias and for the choice of threshold.",
    "textbook": "Textbook intervals: they ignore bias and the choice of k, and often miss.",
}


def tail_probability(q: object) -> float:
    return 1 - checked_fraction("A quantile's probability", q, 0.999)


@dataclass(frozen=True, repr=False, eq=False)
class Fit:
    """An estimated tail.

    `gamma` is the extreme value index and `alpha` = 1/γ the exponent of the survival function.
    `k` values lie above `threshold`. Probabilities refer to all `n` values, of which `m` are
    positive; `missing` more were left out. `rho`, `beta` and `extremal_index` are NaN where they
    cannot be estimated. `options` are those given, and `tuning` those that the data settled.
    """

    method: str
    rule: str | None
    options: dict[str, Any]
    tuning: dict[str, float]
    k: int
    threshold: float
    n: int
    m: int
    missing: int
    confidence: float
    interval: Literal["calibrated", "textbook"]
    gamma: Estimate
    rho: float
    beta: float
    extremal_index: float
    warnings: tuple[str, ...]
    _risk: Risk = field(repr=False)
    _estimator: Estimator | None = field(repr=False)

    @property
    def alpha(self) -> Estimate:
        gamma = self.gamma
        if gamma.value <= 0:
            return undefined("α exists only for a heavy tail, and γ is not above 0.")
        if gamma.low <= 0:
            note = "α has no upper limit, because γ may be 0 or less."
            return Estimate(1 / gamma.value, 1 / gamma.high, math.inf, note)
        return Estimate(1 / gamma.value, 1 / gamma.high, 1 / gamma.low, gamma.note)

    @quietly
    def quantile(self, q: float) -> Estimate:
        """The Value at Risk: the value that is exceeded with probability 1 - q."""
        return self._risk.quantile(tail_probability(q))

    @quietly
    def quantiles(self, q: ArrayLike) -> Band:
        """`quantile` for many probabilities at once, as arrays."""
        return self._risk.quantiles(np.array([tail_probability(each) for each in np.ravel(q)]))

    @quietly
    def expected_shortfall(self, q: float) -> Estimate:
        """The mean of the values beyond the q quantile; infinite where γ >= 1."""
        return self._risk.shortfall(tail_probability(q))

    @quietly
    def exceedance_probability(self, level: float) -> Estimate:
        """The probability that one observation is above the level."""
        if not math.isfinite(as_number(level)):
            raise InputError(f"The level must be a finite number, not {level!r}.")
        return self._risk.exceedance(as_number(level))

    @quietly
    def return_level(self, years: float, per_year: float) -> Estimate:
        """The value exceeded on average once in `years`, with `per_year` observations a year."""
        count = checked_positive("The return period", years) * checked_positive(
            "per_year", per_year
        )
        if not 1 < count < math.inf:
            raise InputError(
                f"A return period must span more than one observation, and this one spans "
                f"{count:g}; choose another period."
            )
        return self._risk.quantile(1 / count)

    @quietly
    def scale(self, estimator: str = "threshold") -> Estimate:
        """The C for which high quantiles approach C p^-γ, less the shift if the method has one.

        `estimator` is "threshold", "spacing" or "corrected_spacing": (6), (14) and (15) of Caeiro
        and Gomes, "Second-order reduced-bias tail index and high quantile estimation".
        """
        if estimator not in _SCALE_ESTIMATORS:
            raise unknown_name("scale estimator", estimator, _SCALE_ESTIMATORS)
        if self._estimator is None or "quantile_method" not in self._estimator.settings:
            return undefined(f"{self.method} has no scale C; use a method such as corrected_hill.")
        tail = self._estimator.power_tail(
            np.array([self.gamma.value]),
            np.array([self.k]),
            critical_value(self.confidence),
            spacing=estimator != "threshold",
            corrected=estimator == "corrected_spacing",
        )
        scale = only_estimate(replace(tail, shift=np.zeros(1)).quantile(np.ones(1)))
        if math.isnan(scale.value):
            return undefined(
                "The scale C needs γ above 0 and a positive spacing; choose another k."
            )
        if not math.isfinite(scale.high + scale.low):
            return replace(scale, note="There is no finite interval, because γ has none.")
        return scale

    def to_dict(self) -> dict[str, Any]:
        """For strict JSON: what is undefined or infinite is None."""
        plain = ("method", "rule", "options", "n", "m", "missing", "k", "threshold", "confidence")
        return {
            **{name: getattr(self, name) for name in plain},
            "interval": self.interval,
            "tuning": self.tuning,
            "rho": finite_or_none(self.rho),
            "beta": finite_or_none(self.beta),
            "extremal_index": finite_or_none(self.extremal_index),
            "gamma": self.gamma.to_dict(),
            "alpha": self.alpha.to_dict(),
            "warnings": list(self.warnings),
        }

    def __repr__(self) -> str:
        settings = [f"{name}={value}" for name, value in self.options.items()]
        settings += [f"{name}={value:.6g} (from the data)" for name, value in self.tuning.items()]
        chosen = f" by the {self.rule} rule" if self.rule else ""
        missing = f", {self.missing:,} more missing" if self.missing else ""
        place = "at or above" if self._risk.descending[self.k - 1] == self.threshold else "above"
        rows = {
            "Method": ", ".join([self.method, *settings]),
            "Values": f"n = {self.n:,} ({self.m:,} positive{missing})",
            "Threshold": f"{readable(self.threshold)}, with k = {self.k:,} {place} it{chosen}",
            "Extreme value index γ": str(self.gamma),
            "Tail exponent α = 1/γ": str(self.alpha),
            "Second order": f"ρ = {readable(self.rho)}, β = {readable(self.beta)}",
            "Extremal index": readable(self.extremal_index),
        }
        lines = [f"{label:<23}{text}" for label, text in rows.items()]
        lines.append(
            f"In brackets: {100 * self.confidence:g}% intervals. {_INTERVAL_KINDS[self.interval]}"
        )
        return "\n".join([*lines, *(f"Warning: {warning}" for warning in self.warnings)])
