"""What every estimator of γ declares, and what it gets for free."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import ClassVar, Literal, NamedTuple, Self

import numpy as np

from tailcore._base.arrays import Floats, Ints, at_levels, in_blocks
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band, Estimate
from tailcore._base.messages import Caution, Message, MethodName
from tailcore._base.options import Option, Options, Settings
from tailcore._data.levels import require_positives
from tailcore._data.ordered import Ordered
from tailcore._data.sample import FEWEST_VALUES
from tailcore._estimators.second_order import SECOND_ORDER_OPTIONS, beta_values, second_order_fit
from tailcore._likelihood.profile import Region
from tailcore._tails import Tail
from tailcore._tails.parametric import STRAIGHT, Bend, PowerTail

WEISSMAN = Option(
    "quantile_method",
    "word",
    "weissman",
    "How quantiles are extrapolated from γ.",
    ("weissman", "corrected_weissman", "spacing"),
)
CORRECTED_WEISSMAN = replace(WEISSMAN, default="corrected_weissman")
CLASSICAL_OPTIONS: Options = (*SECOND_ORDER_OPTIONS, WEISSMAN)
REDUCED_BIAS_OPTIONS: Options = (*SECOND_ORDER_OPTIONS, CORRECTED_WEISSMAN)
# An estimate is Hill's plus extra noise, which leans against the spacing from k/2 to k because
# bias is removed by discounting those values. The estimators here lie between -0.6 and -0.96.
_EXTRA_NOISE_CORRELATION = -0.8


class Model(NamedTuple):
    """A tail with A(t) = γ β t^ρ, whose third-order function B has the index ρ'."""

    gamma: float
    rho: float
    rho_prime: float
    beta: float


class Bias(NamedTuple):
    """An asymptotic bias of first × A + squared × A² + cross × A B, with A and B at n/k.

    The third-order terms are NaN where they are not known, which is only where `first` leads.

    Attributes
    ----------
    first, squared, cross : float

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.bias("hill", 0.5, -1).first
    0.5
    """

    first: float
    squared: float = math.nan
    cross: float = math.nan


class Estimator(ABC):
    """An estimator bound to a sample. A subclass gives its names, `estimate` and its theory."""

    name: ClassVar[str]
    label: ClassVar[str]
    reference: ClassVar[str]
    advice: ClassVar[str]
    options: ClassVar[Options] = CLASSICAL_OPTIONS
    rules: ClassVar[tuple[str, ...]] = ("plug_in", "median", "largest_run", "bootstrap")
    location_invariant: ClassVar[bool] = False
    purpose: ClassVar[str] = "reduced_bias"
    takes_censored: ClassVar[bool] = False
    takes_truncated: ClassVar[bool] = False
    interval: ClassVar[Literal["textbook", "profile"]] = "textbook"
    # Whether it measures excesses from a `threshold` amount, not from the next value below it.
    takes_threshold: ClassVar[bool] = False
    threshold: float | None = None
    takes_trend: ClassVar[bool] = False
    # What `answer` finds beside the tail, if it maximises a likelihood.
    parameters: Mapping[str, Estimate] = MappingProxyType({})
    log_likelihood: float | None = None
    region: Region | None = None

    needs_rho = False
    # Whether this is Hill's formula on the working sample, whose bootstrap has its own statistic.
    is_hill = False
    # Whether `estimate` takes a whole batch of runs at once.
    batched = True
    # Whether `estimate` only combines remembered sums, so that a block of levels costs no more
    # than its share of the path.
    closed_form = True
    smallest_k = 1

    def __init__(self, sample: Ordered, settings: Settings) -> None:
        self.values = sample.values
        self.settings = settings
        self.sample = self._working_sample(sample)
        self.second_order = second_order_fit(self.sample.as_if_complete, settings)

    def _working_sample(self, sample: Ordered) -> Ordered:
        """The sample whose positive values the formulas take."""
        require_positives(sample, FEWEST_VALUES, Message("for {name}", name=MethodName(self.name)))
        return sample

    @abstractmethod
    def estimate(self, k: Ints) -> Floats:
        """The formula at ascending, distinct levels, as a new array."""

    @classmethod
    def asymptotic_variance(cls, gamma: Floats, rho: Floats, settings: Settings) -> Floats:
        """k times the variance."""
        return gamma**2

    @classmethod
    @abstractmethod
    def asymptotic_bias(cls, model: Model, settings: Settings) -> Bias: ...

    @property
    def largest_k(self) -> int:
        return self.sample.m - 1

    def bias_order(self) -> int:
        """The power of A that leads the bias, on a tail with ρ' = ρ and nothing special in it."""
        bias = self.asymptotic_bias(Model(0.01, -0.7, -0.7, 1.0), self.settings)
        return 1 if bias.first else 2 if bias.squared or bias.cross else 3

    def gamma(self, k: Ints) -> Floats:
        """The estimates, NaN where they are undefined."""
        gamma = (
            in_blocks(k.size, lambda part: self.estimate(k[part]))
            if self.closed_form
            else self.estimate(k)
        )
        top = self.sample.values
        if (top[..., 0] == top[..., k[0]]).any():
            gamma[top[..., :1] == top[..., k]] = np.nan
        gamma[np.isinf(gamma)] = np.nan
        return gamma

    def variance(self, gamma: Floats, k: Ints) -> Floats:
        """k times the variance of these estimates."""
        rho = self.second_order.rho if self.needs_rho else np.array([np.nan])
        return self.asymptotic_variance(gamma, rho, self.settings)

    def band(self, gamma: Floats, k: Ints, z: float) -> Band:
        """The textbook interval, which takes the estimate as normal and unbiased."""
        error = in_blocks(
            k.size, lambda part: z * np.sqrt(self.variance(gamma[..., part], k[part]) / k[part])
        )
        return Band(gamma, gamma - error, np.add(gamma, error, out=error))

    def bend(self, k: Ints) -> Bend:
        rho = self.second_order.rho
        return Bend(self.beta(k) * at_levels(self.sample.decay(rho), k), rho)

    def beta(self, k: Ints) -> Floats:
        if self.settings.get("beta") != "at_k":
            return self.second_order.beta
        rho = self.second_order.rho
        return at_levels(
            self.sample.remember_last(
                "beta path",
                rho.tobytes(),
                lambda: beta_values(self.sample, rho, np.arange(1, self.sample.m)),
            ),
            k,
        )

    def tail(self, gamma: Floats, k: Ints, z: float) -> Tail:
        method = self.settings["quantile_method"]
        if method != "weissman" and self.sample.censored is not None:
            raise InputError(
                "Only Weissman's quantiles can use censored values, or truncated ones; leave the "
                "quantile method at its default."
            )
        return self.power_tail(
            gamma, k, z, spacing=method == "spacing", corrected=method != "weissman"
        )

    def answer(self, gamma: Floats, k: Ints, z: float) -> tuple[Band, Tail]:
        """γ and the tail of a fit, whose one level can afford better intervals than a path."""
        return self.band(gamma, k, z), self.tail(gamma, k, z)

    def cautions(self, k: int, general: tuple[Caution, ...]) -> tuple[Caution, ...]:
        """The warnings of a fit, given those that any method would get."""
        return general

    def power_tail(
        self, gamma: Floats, k: Ints, z: float, *, spacing: bool, corrected: bool
    ) -> PowerTail:
        """Caeiro and Gomes, "Second-order reduced-bias tail index and high quantile estimation"."""
        values = self.sample.values
        threshold = values[..., k]
        shift = self.values[..., k] - threshold
        bend = self.bend(k) if corrected else STRAIGHT
        threshold_error = z * gamma * np.sqrt(self.sample.rate_noise(k) / k)
        weissman = PowerTail(
            self.sample.rate(k), shift, threshold, *self.band(gamma, k, z), threshold_error, bend
        )
        if not spacing:
            return weissman
        doubling = np.expm1(gamma * math.log(2))
        bias = gamma * bend.size * (2 ** (gamma + bend.rho) - 1) / (bend.rho * doubling)
        # The spacing has the variance γ² (1 + lever²)/k and shares a part of it with γ's estimate.
        lever = 1 + 1 / doubling
        efficiency = np.minimum(gamma**2 / self.variance(gamma, k), 1)
        extra = np.sqrt((1 / efficiency - 1) * (1 - math.log(2) ** 2))
        covariance = math.log(2) + _EXTRA_NOISE_CORRELATION * extra
        return replace(
            weissman,
            base=(values[..., k // 2] - threshold) / doubling * (1 - bias),
            base_error=threshold_error * np.sqrt(1 + lever**2 * (1 - efficiency * covariance**2)),
            bend=STRAIGHT,
            pivot=lever * (math.log(2) - efficiency * covariance),
        )

    def on_resample(self, resample: Ordered) -> Self:
        """The same estimator, with the same ρ, β and tuning, on a draw from its working sample."""
        twin = copy.copy(self)
        twin.sample = resample
        return twin

    def why_undefined(self, k: int) -> str:
        """The cause of a NaN at this level, and the remedy."""
        if self.needs_rho and (problem := self.second_order.problem()):
            return problem
        if self.sample.values[k] == self.sample.values[0]:
            return f"the {k + 1} largest values are tied; choose a larger k"
        return "its formula divides by zero, as ties near the threshold cause; choose another k"

    def tuning(self) -> dict[str, float]:
        """The options that were left to the data, as they came out."""
        return {}

    def why_no_interval(self) -> str:
        return "γ has no interval, because its variance is not finite here; use another method."


class ShiftFree(Estimator):
    """An estimator of differences alone, which takes values of any sign."""

    options: ClassVar[Options] = ()
    location_invariant = True
    purpose = "any_tail"

    def __init__(self, sample: Ordered, settings: Settings) -> None:
        super().__init__(sample, settings)
        # The rules need ρ and β, and must not depend on where the data's zero lies either.
        rank = sample.n - 1 - sample.n // 10
        self.second_order = second_order_fit(sample.as_if_complete.above(rank), settings)

    def _working_sample(self, sample: Ordered) -> Ordered:
        return sample

    @property
    def largest_k(self) -> int:
        return self.sample.n - 1
