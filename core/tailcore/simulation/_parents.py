"""Distributions whose tail is known, to draw samples from."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats, quietly
from tailcore._base.errors import InputError, unknown_name
from tailcore._base.options import Option, checked_fraction, checked_seed

SIZE = Option("n", "integer", None, "", low=1, high=100_000_000)
_RUN = Option("run", "integer", 0, "", low=0)
# The limits keep the largest draws within the range of a float.
_HEAVY = Option("gamma", "number", 0.5, "The extreme value index.", low=0.01, high=10)
_ANY = Option("gamma", "number", 0.5, "The extreme value index, of any sign.", low=-1, high=10)
_RHO = Option("rho", "number", -1.0, "The second-order index.", low=-20, high=-0.05)
_DEGREES = Option("degrees", "number", 4.0, "The degrees of freedom, 1/γ.", low=0.2, high=100)


class _Truth(NamedTuple):
    gamma: float
    rho: float = math.nan
    beta: float = math.nan


@dataclass(frozen=True)
class Family:
    """A kind of parent.

    Attributes
    ----------
    name, label : str
        Its name in code and for people.
    parameters : tuple of Option
        `parent` takes a number for each, as in `example`.

    Examples
    --------
    >>> from tailcore.simulation import families
    >>> families()["burr"].example
    'burr:0.5,-1'
    """

    name: str
    label: str
    parameters: tuple[Option, ...]
    _truth: Callable[..., _Truth] = field(repr=False)
    _quantile: Callable[..., Floats] = field(repr=False)
    # From two uniforms for each value, where the quantile function is too slow to draw with.
    _from_pairs: Callable[..., Floats] | None = field(default=None, repr=False)

    @property
    def example(self) -> str:
        return f"{self.name}:{','.join(f'{each.default:g}' for each in self.parameters)}"


def _box_cox(log: Floats, gamma: float) -> Floats:
    return np.expm1(gamma * log) / gamma if gamma else log


def _burr(q: Floats, gamma: float, rho: float) -> Floats:
    log_p = np.log1p(-q)
    return np.exp(-gamma * (log_p + np.log(-np.expm1(-rho * log_p)) / rho))


def _extreme_value_truth(gamma: float) -> _Truth:
    """The shift by -1/γ gives a term t^-γ, and Fréchet's own is t^-1: the slower one leads."""
    if gamma <= 0:
        return _Truth(gamma)
    return _Truth(gamma, -min(gamma, 1.0), (gamma <= 1) + (gamma >= 1) / 2)


def _student_truth(degrees: float) -> _Truth:
    log_beta = math.lgamma(degrees / 2) + math.lgamma(0.5) - math.lgamma((degrees + 1) / 2)
    scale = math.exp(2 * (math.log(degrees) + log_beta) / degrees)
    return _Truth(1 / degrees, -2 / degrees, scale * (degrees + 1) / (degrees + 2))


def _student_quantile(q: Floats, degrees: float) -> Floats:
    from scipy.special import stdtrit

    return np.asarray(-stdtrit(degrees, 1 - q))


def _student_from_pairs(first: Floats, second: Floats, degrees: float) -> Floats:
    """Bailey (1994), "Polar generation of random variates with the t-distribution"."""
    radius = np.sqrt(degrees * np.expm1(-2 / degrees * np.log1p(-first)))
    return np.asarray(radius * np.cos(math.pi * second))


_FAMILIES = (
    Family(
        "frechet",
        "Fréchet",
        (_HEAVY,),
        lambda gamma: _Truth(gamma, -1.0, 0.5),
        lambda q, gamma: (-1 / np.log(q)) ** gamma,
    ),
    Family("burr", "Burr", (_HEAVY, _RHO), lambda gamma, rho: _Truth(gamma, rho, 1.0), _burr),
    Family(
        "ev",
        "Extreme value",
        (_ANY,),
        _extreme_value_truth,
        lambda q, gamma: _box_cox(-np.log(-np.log(q)), gamma),
    ),
    Family(
        "gp",
        "Generalized Pareto",
        (_ANY,),
        lambda gamma: _Truth(gamma, -gamma, 1.0) if gamma > 0 else _Truth(gamma),
        lambda q, gamma: _box_cox(-np.log1p(-q), gamma),
    ),
    Family(
        "student", "Student t", (_DEGREES,), _student_truth, _student_quantile, _student_from_pairs
    ),
    Family(
        "pareto",
        "Pareto",
        (_HEAVY,),
        lambda gamma: _Truth(gamma, -math.inf, 0.0),
        lambda q, gamma: (1 / (1 - q)) ** gamma,
    ),
)


def families() -> dict[str, Family]:
    """The kinds of parent by name.

    Examples
    --------
    >>> from tailcore.simulation import families
    >>> list(families())
    ['frechet', 'burr', 'ev', 'gp', 'student', 'pareto']
    """
    return {family.name: family for family in _FAMILIES}


@dataclass(frozen=True)
class Parent:
    """A distribution with its true γ, and the ρ and β of A(t) = γ β t^ρ.

    t counts all values, not only the positive ones. An exact Pareto tail has ρ = -inf and β = 0,
    and both are NaN where γ <= 0. `str` gives the text that `parent` takes.

    Examples
    --------
    >>> from tailcore.simulation import parent
    >>> student = parent("student:4")
    >>> student.label, student.gamma, student.rho
    ('Student t(4)', 0.25, -0.5)
    """

    family: str
    parameters: tuple[float, ...]
    gamma: float
    rho: float
    beta: float

    def __str__(self) -> str:
        return f"{self.family}:{','.join(f'{each:.15g}' for each in self.parameters)}"

    @property
    def label(self) -> str:
        numbers = ", ".join(f"{each:g}" for each in self.parameters).replace("-", "−")
        return f"{families()[self.family].label}({numbers})"

    @quietly
    def quantile(self, q: float) -> float:
        """The true q quantile.

        Examples
        --------
        >>> from tailcore.simulation import parent
        >>> round(parent("pareto:0.5").quantile(0.99), 6)
        10.0
        """
        level = np.array([checked_fraction("A quantile's probability", q, 0.999)])
        return float(families()[self.family]._quantile(level, *self.parameters).item())

    def sample(self, n: int, *, seed: int = 0, run: int = 0) -> Floats:
        """n independent values: the very sample that `simulate` uses for this seed and run.

        Examples
        --------
        >>> from tailcore.simulation import parent
        >>> parent("frechet:1").sample(500, seed=1, run=7).shape
        (500,)
        """
        size, first = int(SIZE._checked(n)), int(_RUN._checked(run))
        return self._draw(size, checked_seed(seed), range(first, first + 1)).ravel()

    @quietly
    def _draw(self, n: int, seed: int, runs: range) -> Floats:
        """Each run has its own stretch of one stream, so no sample depends on the batching."""
        family = families()[self.family]
        width = n if family._from_pairs is None else 2 * n
        stream = np.random.PCG64(seed)
        stream.advance(runs.start * width)
        uniforms = np.random.Generator(stream).random((len(runs), width))
        if family._from_pairs is None:
            return family._quantile(uniforms, *self.parameters)
        return family._from_pairs(uniforms[:, :n], uniforms[:, n:], *self.parameters)


def parent(text: "str | Parent") -> Parent:
    """The parent that a text names.

    Parameters
    ----------
    text : str or Parent
        A name from `families()`, a colon, and its parameters between commas.

    Examples
    --------
    >>> from tailcore.simulation import parent
    >>> parent("burr:0.5,-1").rho
    -1.0
    """
    if isinstance(text, Parent):
        return text
    name, _, numbers = (part.strip() for part in str(text).replace("−", "-").partition(":"))
    family = families().get(name.lower().replace("é", "e"))
    if family is None:
        raise unknown_name("parent", name, families())
    given = [each.strip() for each in numbers.split(",")] if numbers else []
    if len(given) != len(family.parameters):
        wanted = " and ".join(each.name for each in family.parameters)
        raise InputError(f"The parent {family.name} takes {wanted}; write it as {family.example}.")
    values = [float(each._checked(x)) for each, x in zip(family.parameters, given, strict=True)]
    return Parent(family.name, tuple(values), *family._truth(*values))
