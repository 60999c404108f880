"""The second-order parameters ρ and β, which describe how the tail departs from Pareto.

ρ is from Fraga Alves, Gomes and de Haan (2003), and β from Gomes and Martins (2002).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Floats, Ints, at_levels, blocks, levels_of, quietly
from tailcore._base.errors import InputError
from tailcore._base.intervals import readable
from tailcore._base.options import Option, Options, Settings, settle
from tailcore._data.levels import checked_levels, require_positives
from tailcore._data.ordered import Ordered
from tailcore._data.sample import Sample, as_sample

FEWEST_POSITIVES = 10
# Closer to 0, the bias cannot be told from γ itself, and β and the jackknives divide by nothing.
RHO_LIMIT = -0.001

_K1_RULES = {
    "power_0.999": lambda m: m**0.999,
    "power_0.995": lambda m: m**0.995,
    "log_log": lambda m: 2 * m / math.log(math.log(m)),
}
TAU = Option("tau", "number", None, "Tuning of the ρ estimate; by default the steadier of 0 and 1.")
K1 = Option(
    "k1", "integer", "power_0.999", "The level at which ρ and β are estimated.", (*_K1_RULES,), 2
)
RHO = Option("rho", "number", None, "A fixed ρ in place of the estimate.", high=0)
BETA = Option("beta", "number", None, "A fixed β in place of the estimate.")
BETA_OR_AT_K = replace(
    BETA, choices=("at_k",), help="A fixed β, or at_k to estimate it at the same k as γ."
)
RHO_FORM = Option(
    "rho_form",
    "word",
    "absolute",
    "How a positive ρ estimate is treated: absolute flips its sign, minimum sets it to 0.",
    ("absolute", "minimum"),
)
SECOND_ORDER_OPTIONS: Options = (TAU, K1, RHO, BETA, RHO_FORM)


@dataclass(frozen=True)
class SecondOrder:
    """ρ and β, with the τ (NaN if ρ was given) and the level k1 that they were estimated at."""

    rho: float
    beta: float
    tau: float
    k1: int

    def __str__(self) -> str:
        tuning = "ρ given" if math.isnan(self.tau) else f"τ = {self.tau:g}"
        return f"ρ = {readable(self.rho)}, β = {readable(self.beta)} ({tuning}, k1 = {self.k1})"


class SecondOrderPath(NamedTuple):
    """ρ(k) for one τ, and β(k) for one ρ."""

    k: Ints
    rho: Floats
    beta: Floats


class SecondOrderFit:
    """ρ and β of a sample or a batch, each computed when first needed, with a last axis of 1."""

    def __init__(self, sample: Ordered, settings: Settings) -> None:
        self._sample = sample
        self._settings = settings
        self.m: int = sample.m

    def _once(self, name: str, compute: Callable[[], Floats]) -> Floats:
        """Every method and every k of one sample share the estimates."""
        return self._sample.remember((name, *self._settings.values()), compute)

    @cached_property
    def k1(self) -> int:
        m, k1 = self.m, self._settings["k1"]
        require_positives(self._sample, FEWEST_POSITIVES, "to estimate ρ and β")
        if k1 in _K1_RULES:
            return min(m - 1, int(_K1_RULES[k1](m)))
        return int(checked_levels(k1, 2, m - 1, "k1")[0])

    @cached_property
    def tau(self) -> Floats:
        if self._settings["tau"] is not None:
            return np.array([self._settings["tau"]])
        return self._once("tau", self._steadier_tau)

    def _window_shapes(self) -> tuple[Floats, Floats]:
        window = np.arange(int(self.m**0.995), int(self.m**0.999) + 1)
        return self._sample.remember("window shapes", lambda: _shapes(self._sample, window))

    def _steadier_tau(self) -> Floats:
        shapes = self._window_shapes()
        wobble_0, wobble_1 = (_wobble(_rho(*shapes, tau, self._form)) for tau in (0.0, 1.0))
        return (wobble_1 < wobble_0).astype(np.float64)

    @cached_property
    def raw_rho(self) -> Floats:
        if self._settings["rho"] is not None:
            return np.array([self._settings["rho"]])
        return self._once("rho", self._estimated_rho)

    def _estimated_rho(self) -> Floats:
        if self.k1 == int(self.m**0.999):
            first, third = (shape[..., -1:] for shape in self._window_shapes())
        else:
            first, third = _shapes(self._sample, np.array([self.k1]))
        shapes = first, third
        tuned = _rho(*shapes, float(self.tau.max()) or float(self.tau.min()), self._form)
        return np.where(self.tau == 0, _rho(*shapes, 0.0, self._form), tuned)

    @cached_property
    def rho(self) -> Floats:
        """NaN where ρ is too near 0 to correct anything with."""
        return np.where(self.raw_rho <= RHO_LIMIT, self.raw_rho, np.nan)

    @cached_property
    def beta(self) -> Floats:
        if isinstance(self._settings["beta"], float):
            return np.array([self._settings["beta"]])
        return self._once("beta", lambda: beta_values(self._sample, self.rho, np.array([self.k1])))

    @property
    def _form(self) -> str:
        return str(self._settings["rho_form"])

    def problem(self) -> str:
        """Why ρ and β are of no use, or nothing."""
        if np.isnan(self.raw_rho).any():
            return "ρ cannot be estimated from so few distinct values; give rho and beta"
        if np.isnan(self.rho).any():
            return (
                f"ρ = {self.raw_rho.item():.2g} is too near 0 for the bias to be estimated; "
                "give another tau or rho, or use hill at a k of your own"
            )
        if not np.isfinite(self.beta).all():
            return f"β cannot be estimated at k1 = {self.k1}; give another k1, or beta"
        return ""


def second_order_fit(sample: Ordered, settings: Settings) -> SecondOrderFit:
    chosen = {each.name: settings.get(each.name, each.default) for each in SECOND_ORDER_OPTIONS}
    return SecondOrderFit(sample, chosen)


def _shapes(sample: Ordered, k: Ints) -> tuple[Floats, Floats]:
    """The two ratios of normalised moments that T compares; both are 1 on a Pareto tail."""
    middle = np.sqrt(sample.moment(2, k) / 2)
    return sample.moment(1, k) / middle, np.cbrt(sample.late_moment(3, k) / 6) / middle


def _rho(first: Floats, third: Floats, tau: float, form: str) -> Floats:
    t = np.log(first) / -np.log(third) if tau == 0 else (first**tau - 1) / (1 - third**tau)
    signed = 3 * (t - 1) / (t - 3)
    signed[np.isinf(signed)] = np.nan
    return -np.abs(signed) if form == "absolute" else np.minimum(signed, 0.0)


def _wobble(path: Floats) -> Floats:
    squares = (path - np.median(path, axis=-1, keepdims=True)) ** 2
    total: Floats = squares.sum(axis=-1, keepdims=True)
    return np.nan_to_num(total, nan=np.inf)


def beta_values(sample: Ordered, rho: Floats, k: Ints) -> Floats:
    """β(k). The powers of k in the published form cancel once the weights are (i/m)^-ρ."""
    weights = sample.decay(rho)

    def terms(part: slice) -> tuple[Floats, Floats, Floats]:
        weighted = levels_of(part) * sample.spacings[..., part] * weights[..., part]
        return weights[..., part], weighted, weighted * weights[..., part]

    if k.size == 1:
        totals = [[each.sum(-1, keepdims=True) for each in terms(part)] for part in blocks(k[0])]
        total, first, second = (sum(column) for column in zip(*totals, strict=True))
    else:
        total, first, second = (
            at_levels(np.cumsum(each, -1), k) for each in terms(slice(0, k[-1]))
        )
    mean_weight = total / k
    plain = at_levels(sample.power_sums(1), k)
    beta: Floats = (mean_weight * plain - first) / (mean_weight * first - second)
    beta[np.isinf(beta)] = np.nan
    beta[..., k == 1] = np.nan
    return beta


@quietly
def second_order(x: ArrayLike | Sample, **options: object) -> SecondOrder:
    """Estimate ρ and β from the positive values.

    By default τ is the one of 0 and 1 whose ρ path is steadier over k = m^0.995..m^0.999, and
    both are evaluated at k1 = m^0.999. The options `tau`, `k1`, `rho`, `beta` and `rho_form`
    override that.
    """
    settings = settle(SECOND_ORDER_OPTIONS, options, "second_order")
    fitted = second_order_fit(as_sample(x)._ordered, settings)
    k1 = fitted.k1
    if problem := fitted.problem():
        raise InputError(f"{problem}.")
    tau = fitted.tau.item() if settings["rho"] is None else math.nan
    return SecondOrder(fitted.rho.item(), fitted.beta.item(), tau, k1)


@quietly
def second_order_path(
    x: ArrayLike | Sample, *, k: ArrayLike | None = None, **options: object
) -> SecondOrderPath:
    """ρ(k) at the τ, and β(k) at the ρ, that `second_order` takes with the same options."""
    sample = as_sample(x)._ordered
    settings = settle(SECOND_ORDER_OPTIONS, options, "second_order")
    require_positives(sample, FEWEST_POSITIVES, "to estimate ρ and β")
    fitted = second_order_fit(sample, settings)
    levels = checked_levels(k, 2, sample.m - 1)
    rho = _rho(*_shapes(sample, levels), fitted.tau.item(), settings["rho_form"])
    return SecondOrderPath(levels, rho, beta_values(sample, fitted.rho, levels))
