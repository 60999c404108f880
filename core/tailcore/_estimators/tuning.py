"""The tuning power α and the inner level k0 of the location-invariant estimators.

From Li, Peng and Nadarajah (2008), "A class of unbiased location invariant Hill-type estimators
for heavy tailed distributions".
"""

import math

import numpy as np

from tailcore._base.arrays import quietly
from tailcore._base.errors import InputError, unknown_name
from tailcore._base.options import Option, checked_positive

# V_α is some 3e10 here, so a higher power would estimate nothing.
LARGEST_ALPHA = 10.0
_ALPHA = Option("alpha", "number", None, "", low=1, high=40)
_CASES = ("a", "b", "c")


def v_alpha(alpha: float) -> float:
    """V_α of (2.2): the estimator's variance is γ² V_α / k0.

    Parameters
    ----------
    alpha : float
        The tuning power, at least 1.

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.v_alpha(1)
    1.25
    """
    alpha, g = float(_ALPHA._checked(alpha)), math.gamma
    return (
        g(4 * alpha) / (alpha * g(2 * alpha) ** 2)
        + 4 * g(2 * alpha - 1) / g(alpha) ** 2
        - 2 * g(3 * alpha) / (alpha * g(alpha) * g(2 * alpha))
        - 1
    ) / 4


def b_alpha(alpha: float, gamma: float) -> float:
    """b_α(γ) of (2.3): the estimator's bias is b_α(γ) (k0/k)^γ.

    Parameters
    ----------
    alpha, gamma : float

    Examples
    --------
    >>> from tailcore import theory
    >>> theory.b_alpha(1, 1)
    0.375
    """
    alpha, base = float(_ALPHA._checked(alpha)), 1 + checked_positive("gamma", gamma)
    return math.pow(base, 1 - alpha) - math.pow(base, -2 * alpha) / 2 - 0.5


def alpha_0(gamma: float) -> float:
    """The α at which b_α(γ) is 0.

    Parameters
    ----------
    gamma : float
        Above 0.

    Examples
    --------
    >>> from tailcore import theory
    >>> round(theory.alpha_0(1), 2)
    1.9
    """
    gamma = checked_positive("gamma", gamma)
    return math.log1p(gamma + math.sqrt(gamma * (2 + gamma))) / math.log1p(gamma)


@quietly
def optimal_k0(
    gamma: float,
    k: float,
    *,
    alpha: float | None = None,
    n: float | None = None,
    rho: float | None = None,
    c: float | None = None,
    case: str = "c",
) -> float:
    """The inner level with the least asymptotic mean squared error: Theorem 2.3.

    Without `alpha` it is that of the invariant Hill estimator. Where γ > -ρ the parent's own
    second-order term A(t) = c t^ρ counts too, if `n`, `rho` and `c` are given. The theorem then
    has three cases, for an outer level k that grows slower than ("a"), faster than ("b") or like
    ("c") a certain power of n. A finite sample is always in case "c", whose limits the others are.

    Parameters
    ----------
    gamma : float
    k : float
        The outer level.
    alpha, n, rho, c : float, optional
    case : {"a", "b", "c"}

    Examples
    --------
    >>> from tailcore import theory
    >>> round(theory.optimal_k0(1, 1000))
    126
    """
    gamma, k = checked_positive("gamma", gamma), checked_positive("k", k)
    if case not in _CASES:
        raise unknown_name("case", case, _CASES)
    if (rho is None) != (c is None) or (rho is not None and (n is None or not rho < 0)):
        raise InputError("The second-order term needs n, a negative rho and c; give all or none.")

    def bias(index: float) -> np.float64:
        return np.float64(index / (1 + index) if alpha is None else b_alpha(alpha, index))

    variance = gamma**2 * (1.0 if alpha is None else v_alpha(alpha))

    def balance(size: np.float64, index: float, top: float) -> float:
        """The minimum of variance/k0 + size² (k0/top)^(2 index)."""
        return float(top * (variance / (2 * index * size**2 * top)) ** (1 / (2 * index + 1)))

    own = bias(gamma)
    if rho is None or n is None or not c or gamma <= -rho or case == "a":
        return balance(own, gamma, k)
    parent = -c * gamma * bias(-rho) / (gamma + rho)
    if case == "b":
        if parent * own >= 0:
            return balance(parent, -rho, n)
        log_k0 = (np.log(-parent / own) + gamma * np.log(k) + rho * np.log(n)) / (gamma + rho)
        return float(np.exp(log_k0))
    low, high = 0.0, math.log(k)
    for _ in range(6):
        grid = np.linspace(low, high, 2001)
        k0 = np.exp(grid)
        error = variance / k0 + (own * (k0 / k) ** gamma + parent * (k0 / n) ** -rho) ** 2
        best = int(np.argmin(error))
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)]
    return math.exp(low)
