"""Asymptotic theory: variances, biases, optimal levels and efficiencies.

The tail has the second-order function A(t) = γ β t^ρ, and a third-order function B of index ρ'.
Optimal levels and efficiencies of reduced-bias estimators take ρ' = ρ and B = ξ A/γ, which holds
for the usual parents: ξ is 1 for Burr and generalized Pareto, and 5/3 for Fréchet.

For the methods that subtract a value first, ρ and β describe the excesses. Subtracting gives them
ρ = -γ and β = 1 with the outer level as n, unless the parent's own ρ is nearer to 0.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import quietly
from tailcore._base.errors import InputError
from tailcore._base.options import Settings, as_number, checked_positive, settle
from tailcore._estimators.base import Bias, Estimator, Model
from tailcore._estimators.tuning import alpha_0, b_alpha, optimal_k0, v_alpha
from tailcore._methods.registry import estimator_named

__all__ = [
    "Bias",
    "Limit",
    "abr_a",
    "alpha_0",
    "areff",
    "areff_a",
    "b_alpha",
    "best_method",
    "beta_limit",
    "bias",
    "optimal_k",
    "optimal_k0",
    "rho_limit",
    "v_alpha",
    "variance",
]

_Options = Mapping[str, object] | None
# The estimators that Gomes and Henriques Rodrigues map. Where two tie, the earlier is named.
_MAPPED = ("hill", "moment", "mixed_moment", "port_ml", "port_mp")
# Below this a bias constant is rounding error, as at γ = -ρ for the likelihood.
_NO_BIAS = 1e-12


def _checked_rho(rho: object, name: str = "rho") -> float:
    if not -math.inf < as_number(rho) < 0:
        raise InputError(f"{name} must be a number below 0, not {rho!r}.")
    return as_number(rho)


def _model(gamma: float, rho: float, rho_prime: float | None = None, beta: float = 1.0) -> Model:
    if not math.isfinite(as_number(beta)) or beta == 0:
        raise InputError(f"beta must be a number other than 0, not {beta!r}.")
    rho = _checked_rho(rho)
    third = rho if rho_prime is None else _checked_rho(rho_prime, "rho_prime")
    return Model(checked_positive("gamma", gamma), rho, third, float(beta))


def _method(name: str, options: _Options) -> tuple[type[Estimator], Settings]:
    kind = estimator_named(name)
    settings = settle(kind.options, options or {}, name)
    if settings.get("rho") is not None or settings.get("beta") not in (None, "at_k"):
        raise InputError(
            "The theory takes the estimator's ρ and β to be the tail's own; leave them out of the "
            "options, and simulate to see what a wrong one does."
        )
    return kind, settings


@quietly
def variance(method: str, gamma: float, rho: float = -1.0, *, options: _Options = None) -> float:
    """k times the estimator's asymptotic variance; NaN where it has none.

    Parameters
    ----------
    method : str
        A name from `tailcore.methods()`.
    gamma, rho : float
    options : mapping, optional
        The method's.

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.variance("moment", 0.5)
    1.25
    """
    if not math.isfinite(as_number(gamma)):
        raise InputError(f"gamma must be a finite number, not {gamma!r}.")
    kind, settings = _method(method, options)
    gammas, rhos = np.array([as_number(gamma)]), np.array([_checked_rho(rho)])
    return float(kind.asymptotic_variance(gammas, rhos, settings).item())


@quietly
def bias(
    method: str,
    gamma: float,
    rho: float,
    *,
    rho_prime: float | None = None,
    beta: float = 1.0,
    options: _Options = None,
) -> Bias:
    """The coefficients of A, A² and A B in the estimator's bias, for a known ρ and β.

    Parameters
    ----------
    method : str
        A name from `tailcore.methods()`.
    gamma, rho, beta : float
    rho_prime : float, optional
        By default ρ.
    options : mapping, optional
        The method's.

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.bias("corrected_hill", 0.5, -1)[:2]
    (0.0, -0.5)
    """
    kind, settings = _method(method, options)
    return kind.asymptotic_bias(_model(gamma, rho, rho_prime, beta), settings)


def _leading_bias(method: str, model: Model, xi: float, options: _Options) -> tuple[int, float]:
    """The power of A that leads the bias, and its coefficient: NaN where that is not known."""
    terms = bias(method, model.gamma, model.rho, beta=model.beta, options=options)
    if abs(terms.first) > _NO_BIAS:
        return 1, terms.first
    second = terms.squared + terms.cross * xi / model.gamma
    return (3, math.nan) if abs(second) <= _NO_BIAS else (2, second)


def optimal_k(
    method: str,
    n: float,
    gamma: float,
    rho: float,
    beta: float,
    *,
    xi: float = 1.0,
    options: _Options = None,
) -> float:
    """The level with the least asymptotic mean squared error, unrounded and possibly above n.

    Parameters
    ----------
    method : str
        A name from `tailcore.methods()`.
    n, gamma, rho, beta, xi : float
    options : mapping, optional
        The method's.

    Examples
    --------
    >>> from tailcore import theory
    >>> round(theory.optimal_k("hill", 1000, 0.5, -1, 1))
    126
    """
    model, n = _model(gamma, rho, beta=beta), checked_positive("n", n)
    order, size = _leading_bias(method, model, xi, options)
    if math.isnan(size):
        raise InputError(
            f"The known terms of {method}'s bias vanish here, so theory gives it no optimal k; "
            "find one by simulation."
        )
    index = -2 * order * model.rho
    squared_bias = (size * (model.gamma * model.beta) ** order) ** 2
    spread = variance(method, gamma, rho, options=options)
    return n * math.pow(spread / (index * squared_bias * n), 1 / (1 + index))


def areff(
    first: str,
    second: str,
    gamma: float,
    rho: float,
    *,
    beta: float = 1.0,
    xi: float = 1.0,
    first_options: _Options = None,
    second_options: _Options = None,
) -> float:
    """The second estimator's root mean squared error over the first's, each at its optimal level.

    Above 1 the first is better. It is infinite or 0 where one bias is of a smaller order, and
    NaN where the leading terms of both are unknown.

    Parameters
    ----------
    first, second : str
        Names from `tailcore.methods()`.
    gamma, rho, beta, xi : float
    first_options, second_options : mapping, optional

    Examples
    --------
    >>> from tailcore import theory
    >>> round(theory.areff("port_mp", "port_ml", 0.5, -1), 1)
    0.9
    """
    model = _model(gamma, rho, beta=beta)
    order, size = _leading_bias(first, model, xi, first_options)
    other_order, other_size = _leading_bias(second, model, xi, second_options)
    if order != other_order:
        return math.inf if order > other_order else 0.0
    spread = variance(first, gamma, rho, options=first_options)
    other_spread = variance(second, gamma, rho, options=second_options)
    index = -order * model.rho
    return math.pow(
        math.pow(other_spread / spread, index) * abs(other_size / size), 1 / (1 + 2 * index)
    )


def best_method(gamma: float, rho: float, among: Sequence[str] = _MAPPED) -> str:
    """The most efficient of the methods at their optimal levels, at one point of the plane.

    Parameters
    ----------
    gamma, rho : float
    among : sequence of str
        By default the five that Gomes and Henriques Rodrigues map.

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.best_method(0.2, -1)
    'hill'
    """
    if not among:
        raise InputError("There are no methods to compare; name at least one.")
    # Both lose their leading bias on this line, and the published maps give it to the likelihood.
    ranked = sorted(among, key=lambda name: name != "port_ml" or abs(gamma + rho) > _NO_BIAS)
    best = ranked[0]
    for method in ranked:
        if areff(method, best, gamma, rho) > 1 + 1e-9:
            best = method
    return best


def abr_a(a: float, rho: float) -> float:
    """Corrected Hill's bias over that of a CH(k/2) + (1 - a) CH(k), at the same k.

    Parameters
    ----------
    a, rho : float

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.abr_a(1, -1)
    4.0
    """
    kept = abs(1 - a * (1 - math.pow(2, 2 * _checked_rho(rho))))
    return 1 / kept if kept else math.inf


def areff_a(a: float, rho: float) -> float:
    """The ratio of the same two estimators' mean squared errors, each at its optimal level.

    Parameters
    ----------
    a, rho : float

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.areff_a(0, -1)
    1.0
    """
    return math.pow(abr_a(a, rho) * math.pow(a**2 + 1, 2 * rho), 2 / (1 - 4 * rho))


class Limit(NamedTuple):
    """An error with the variance `variance` / (k A²) and the mean `of_a` × A + `of_b` × B.

    Attributes
    ----------
    variance, of_a, of_b : float

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.beta_limit(0.5, -1).of_a
    -2.0
    """

    variance: float
    of_a: float
    of_b: float


def rho_limit(gamma: float, rho: float, *, rho_prime: float | None = None, tau: float = 0) -> Limit:
    """The error of the estimate of ρ.

    Parameters
    ----------
    gamma, rho : float
    rho_prime : float, optional
        By default ρ.
    tau : float
        The estimate's tuning.

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.rho_limit(0.5, -1).variance
    80.0
    """
    gamma, rho, rho_prime, _ = _model(gamma, rho, rho_prime)
    tuned = tau * (1 - 2 * rho) ** 2 * (3 - rho) * (3 - 2 * rho)
    fixed = 6 * rho * (4 * rho**3 - 16 * rho**2 + 20 * rho - 7)
    return Limit(
        (gamma * (1 - rho) ** 3 / rho) ** 2 * (2 * rho**2 - 2 * rho + 1),
        rho * (tuned - fixed) / (12 * gamma * ((1 - rho) * (1 - 2 * rho)) ** 2),
        rho_prime * (1 + rho_prime / rho) * ((1 - rho) / (1 - rho - rho_prime)) ** 3,
    )


def beta_limit(gamma: float, rho: float, *, rho_prime: float | None = None) -> Limit:
    """The relative error of the estimate of β, for a known ρ.

    Parameters
    ----------
    gamma, rho : float
    rho_prime : float, optional
        By default ρ.

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.beta_limit(0.5, -1).variance
    3.0
    """
    gamma, rho, rho_prime, _ = _model(gamma, rho, rho_prime)
    third = rho + rho_prime
    return Limit(
        (gamma * (1 - rho) / rho) ** 2 * (1 - 2 * rho),
        -2 * (1 - rho) / (gamma * (1 - 3 * rho)),
        (1 - rho) * (1 - 2 * rho) * third / (rho * (1 - third) * (1 - rho - third)),
    )
