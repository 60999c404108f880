"""The second-order parameters ρ and β, which describe how the tail departs from Pareto.

ρ is from Fraga Alves, Gomes and de Haan (2003), and β from Gomes and Martins (2002).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, singledispatch
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Floats, Ints, at_levels, blocks, levels_of, quietly
from tailcore._base.errors import InputError
from tailcore._base.messages import Message
from tailcore._base.numbers import readable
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
    """ρ and β, with the τ (NaN if ρ was given) and the level k1 that they were estimated at.

    Attributes
    ----------
    rho, beta, tau : float
    k1 : int

    Examples
    --------
    >>> import tailcore
    >>> print(tailcore.SecondOrder(-1.0, 0.5, 0.0, 990))
    ρ = -1.000, β = 0.5000 (τ = 0, k1 = 990)
    """

    rho: float
    beta: float
    tau: float
    k1: int

    def __str__(self) -> str:
        tuning = "ρ given" if math.isnan(self.tau) else f"τ = {self.tau:g}"
        return f"ρ = {readable(self.rho)}, β = {readable(self.beta)} ({tuning}, k1 = {self.k1})"


class SecondOrderPath(NamedTuple):
    """ρ(k) for one τ, and β(k) for one ρ.

    Attributes
    ----------
    k, rho, beta : ndarray

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> x = np.random.default_rng(1).standard_exponential(5000) ** -0.5
    >>> k, rho, beta = tailcore.second_order_path(x, k=[4000, 4900])
    >>> (rho < 0).tolist()
    [True, True]
    """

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
        require_positives(self._sample, FEWEST_POSITIVES, "to estimate ρ and β")
        return k1_for(self.m, self._settings["k1"])

    @cached_property
    def tau(self) -> Floats:
        if self._settings["tau"] is not None:
            return np.array([self._settings["tau"]])
        return self._once("tau", self._steadier_tau)

    def _window_shapes(self) -> tuple[Floats, Floats]:
        window = np.arange(window_for(self.m).start, window_for(self.m).stop)
        return self._sample.remember("window shapes", lambda: shapes_at(self._sample, window))

    def _steadier_tau(self) -> Floats:
        return steadier_tau(*self._window_shapes(), self._form)

    @cached_property
    def raw_rho(self) -> Floats:
        if self._settings["rho"] is not None:
            return np.array([self._settings["rho"]])
        return self._once("rho", self._estimated_rho)

    def _shapes_at_k1(self) -> tuple[Floats, Floats]:
        if self.k1 != window_for(self.m)[-1]:
            return shapes_at(self._sample, np.array([self.k1]))
        first, third = self._window_shapes()
        return first[..., -1:], third[..., -1:]

    def _estimated_rho(self) -> Floats:
        shapes = self._shapes_at_k1()
        tuned = _rho(*shapes, float(self.tau.max()) or float(self.tau.min()), self._form)
        return np.where(self.tau == 0, _rho(*shapes, 0.0, self._form), tuned)

    @cached_property
    def rho(self) -> Floats:
        """NaN where ρ is too near 0 to correct anything with."""
        return np.where(self.raw_rho <= RHO_LIMIT, self.raw_rho, np.nan)

    @cached_property
    def beta(self) -> Floats:
        if isinstance(self._settings["beta"], float | tuple):  # a tuple has one for each run
            return np.array(self._settings["beta"])[..., None]
        return self._once("beta", self._estimated_beta)

    def _estimated_beta(self) -> Floats:
        return beta_values(self._sample, self.rho, np.array([self.k1]))

    @property
    def _form(self) -> str:
        return str(self._settings["rho_form"])

    def problem(self) -> str:
        """Why ρ and β are of no use, or nothing."""
        if np.isnan(self.raw_rho).any():
            return "ρ cannot be estimated from so few distinct values; fix ρ and β in the options"
        if np.isnan(self.rho).any():
            return Message(
                "ρ = {rho:.2g} is too near 0 for the bias to be estimated; set τ or ρ in the "
                "options, or use {method[hill]} at a k of your own",
                rho=self.raw_rho.item(),
            )
        if not np.isfinite(self.beta).all():
            return f"β cannot be estimated at k1 = {self.k1}; set another k1, or β, in the options"
        return ""


def second_order_fit(sample: Ordered, settings: Settings) -> SecondOrderFit:
    chosen = {each.name: settings.get(each.name, each.default) for each in SECOND_ORDER_OPTIONS}
    return fit_for(sample, chosen)


@singledispatch
def fit_for(sample: Ordered, settings: Settings) -> SecondOrderFit:
    """A kind of batch whose runs differ in m registers a fit of its own."""
    return SecondOrderFit(sample, settings)


def k1_for(m: int, k1: str | int) -> int:
    if isinstance(k1, str):
        return min(m - 1, int(_K1_RULES[k1](m)))
    return int(checked_levels(k1, 2, m - 1, "k1")[0])


def window_for(m: int) -> range:
    """The levels over which τ is judged."""
    return range(int(m**0.995), int(m**0.999) + 1)


def steadier_tau(first: Floats, third: Floats, form: str) -> Floats:
    wobble_0, wobble_1 = (_wobble(_rho(first, third, tau, form)) for tau in (0.0, 1.0))
    return (wobble_1 < wobble_0).astype(np.float64)


def shapes_at(sample: Ordered, k: Ints) -> tuple[Floats, Floats]:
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
        total, first, second = (np.sum(column, axis=0) for column in zip(*totals, strict=True))
    else:
        total, first, second = (
            at_levels(np.cumsum(each, -1), k) for each in terms(slice(0, k[-1]))
        )
    beta = beta_from_sums(total / k, at_levels(sample.power_sums(1), k), first, second)
    beta[..., k == 1] = np.nan
    return beta


def beta_from_sums(mean_weight: Floats, plain: Floats, first: Floats, second: Floats) -> Floats:
    """From the sums of the scaled spacings, times their weights to the powers 0, 1 and 2."""
    beta: Floats = (mean_weight * plain - first) / (mean_weight * first - second)
    beta[np.isinf(beta)] = np.nan
    return beta


@quietly
def second_order(x: ArrayLike | Sample, **options: object) -> SecondOrder:
    """Estimate ρ and β from the positive values.

    By default τ is the one of 0 and 1 whose ρ path is steadier over k = m^0.995..m^0.999, and
    both are evaluated at k1 = m^0.999. The options `tau`, `k1`, `rho`, `beta` and `rho_form`
    override that.

    Parameters
    ----------
    x : array_like or Sample
    **options

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> x = np.random.default_rng(1).standard_exponential(5000) ** -0.5
    >>> round(tailcore.second_order(x, rho=-1).beta, 1)
    0.9
    """
    settings = settle(SECOND_ORDER_OPTIONS, options, "second_order")
    fitted = second_order_fit(as_sample(x)._ordered, settings)
    k1 = fitted.k1
    if problem := fitted.problem():
        raise InputError(Message("{why}.", why=problem))
    tau = fitted.tau.item() if settings["rho"] is None else math.nan
    return SecondOrder(fitted.rho.item(), fitted.beta.item(), tau, k1)


@quietly
def second_order_path(
    x: ArrayLike | Sample, *, k: ArrayLike | None = None, **options: object
) -> SecondOrderPath:
    """ρ(k) at the τ, and β(k) at the ρ, that `second_order` takes with the same options.

    Parameters
    ----------
    x : array_like or Sample
    k : array_like of int, optional
        By default every level from 2.
    **options

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> x = np.random.default_rng(1).standard_exponential(5000) ** -0.5
    >>> tailcore.second_order_path(x, tau=0).rho.shape
    (4998,)
    """
    sample = as_sample(x)._ordered
    settings = settle(SECOND_ORDER_OPTIONS, options, "second_order")
    require_positives(sample, FEWEST_POSITIVES, "to estimate ρ and β")
    fitted = second_order_fit(sample, settings)
    levels = checked_levels(k, 2, sample.m - 1)
    rho = _rho(*shapes_at(sample, levels), fitted.tau.item(), settings["rho_form"])
    return SecondOrderPath(levels, rho, beta_values(sample, fitted.rho, levels))
