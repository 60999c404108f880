"""Estimators that first subtract one of the values, so that a shift of the data changes nothing."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from tailcore._base.arrays import Floats, Ints
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band
from tailcore._base.options import Option, Settings
from tailcore._data.levels import checked_levels
from tailcore._data.ordered import Ordered
from tailcore._data.sample import FEWEST_VALUES
from tailcore._estimators import references
from tailcore._estimators.base import CLASSICAL_OPTIONS, WEISSMAN, Bias, Estimator, Model
from tailcore._estimators.hill import Hill, corrected_hill, corrected_hill_bias, hill_bias
from tailcore._estimators.power_means import ALPHA, CaeiroGomes
from tailcore._estimators.tuning import optimal_k0

OUTER_K = Option(
    "outer_k",
    "integer",
    None,
    "The value with this many above it is subtracted; by default the smallest, or the median "
    "where the lower tail is long.",
    low=FEWEST_VALUES,
)
CORRECTED = Option("corrected", "flag", False, "Subtract the estimated bias.")
SHIFT_QUANTILE = Option(
    "q", "number", 0.1, "The sample quantile that is subtracted; 0 is the minimum.", (), 0, 0.99
)


def _excesses(sample: Ordered, rank: int) -> Ordered:
    excesses = sample.above(rank)
    if excesses.m < FEWEST_VALUES:
        raise InputError(
            f"Only {excesses.m} values lie above the one that this method subtracts; "
            "add data, or subtract a lower one."
        )
    return excesses


def _usual_outer_k(sample: Ordered) -> int:
    """The minimum, unless a long lower tail puts it so far down that it would swamp the upper."""
    upper, middle, lower = sample.values[np.arange(1, 4) * sample.n // 4]
    return sample.n // 2 if middle - sample.values[-1] > 2 * (upper - lower) else sample.n - 1


class TwoLevelInvariant(Estimator):
    """Works at level k0 on the excesses over the outer level. Its path runs over k0."""

    reference = references.LOCATION_INVARIANT
    rules = ("optimal_k0", *Estimator.rules)
    location_invariant = True
    purpose = "shifted"
    batched = False

    def _working_sample(self, sample: Ordered) -> Ordered:
        outer = self.settings["outer_k"] or _usual_outer_k(sample)
        self.outer_k = int(checked_levels(outer, FEWEST_VALUES, sample.n - 1, "outer_k")[0])
        return _excesses(sample, self.outer_k)

    def tuning(self) -> dict[str, float]:
        return super().tuning() | ({} if self.settings["outer_k"] else {"outer_k": self.outer_k})

    @cached_property
    def pilot(self) -> float:
        """Hill at the k0 that is best for γ = 1, then again at the one best for that estimate."""
        gamma = 1.0
        for _ in range(2):
            k0 = min(max(int(optimal_k0(gamma, self.outer_k)), 1), self.largest_k)
            gamma = float(self.sample.moment(1, np.array([k0])).item())
            if not gamma > 0:
                raise InputError(
                    f"The {k0 + 1} largest values are tied, so there is no first estimate of γ "
                    "to tune this method with; set k yourself, and α if it has one."
                )
        return gamma

    def band(self, gamma: Floats, k: Ints, z: float) -> Band:
        """The paper's (3.2) and (3.3), which solve for γ rather than plug its estimate in."""
        _, low, high = super().band(gamma, k, z)
        square = np.where(gamma > 0, gamma**2, np.nan)
        return Band(gamma, square / high, square / np.maximum(low, 0))

    def why_no_interval(self) -> str:
        return (
            "γ has no finite interval, because k is too small for this method; choose a larger k."
        )


class InvariantHill(TwoLevelInvariant, Hill):
    name = "invariant_hill"
    label = "Location-invariant Hill"
    advice = "Hill on the excesses over an outer level: for data whose zero is arbitrary."
    takes_censored = False
    options = (
        *CLASSICAL_OPTIONS,
        OUTER_K,
        replace(CORRECTED, help="Subtract the optimal k0's bias."),
    )

    def estimate(self, k: Ints) -> Floats:
        hill = super().estimate(k)
        return hill - np.sqrt(hill / (2 * k)) if self.settings["corrected"] else hill


class InvariantCaeiroGomes(TwoLevelInvariant, CaeiroGomes):
    name = "invariant_caeiro_gomes"
    label = "Location-invariant Caeiro–Gomes"
    advice = "Ignores a shift and cancels the bias that subtracting causes, at a larger variance."
    options = (*CLASSICAL_OPTIONS, OUTER_K, ALPHA)

    def _bias_index(self) -> float:
        return self.pilot


class PortHill(Hill):
    name = "port_hill"
    label = "PORT Hill"
    reference = references.PORT
    advice = "Hill on the excesses over a sample quantile: for data whose zero is arbitrary."
    options = (*CLASSICAL_OPTIONS[:-1], replace(WEISSMAN, default=None), SHIFT_QUANTILE, CORRECTED)
    location_invariant = True
    purpose = "shifted"
    takes_censored = False

    def __init__(self, sample: Ordered, settings: Settings) -> None:
        self.needs_rho = settings["corrected"]
        self.is_hill = not self.needs_rho
        usual = "corrected_weissman" if self.needs_rho else "weissman"
        super().__init__(
            sample, {**settings, "quantile_method": settings["quantile_method"] or usual}
        )

    def _working_sample(self, sample: Ordered) -> Ordered:
        return _excesses(sample, sample.n - 1 - math.floor(sample.n * self.settings["q"]))

    def estimate(self, k: Ints) -> Floats:
        return corrected_hill(self, k) if self.needs_rho else super().estimate(k)

    @classmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias:
        return corrected_hill_bias(model) if settings["corrected"] else hill_bias(model)
