"""`path`: an estimator at every level k."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tailcore._base.arrays import Floats, Ints, quietly
from tailcore._base.errors import InputError
from tailcore._base.intervals import Band, checked_confidence, critical_value
from tailcore._base.numbers import readable
from tailcore._base.options import settle
from tailcore._data.levels import checked_levels
from tailcore._data.sample import Sample, as_sample
from tailcore._estimators.base import Estimator
from tailcore._measures import tail_probability
from tailcore._methods.registry import estimator_named, method_named, require_accepted
from tailcore._methods.rules import DECIMALS, longest_run


class Path:
    """Estimates of γ by level, with textbook confidence limits; NaN where undefined.

    Attributes
    ----------
    k : ndarray of int
        The levels, ascending.
    gamma, low, high, threshold : ndarray
        One for each level.
    method : str
    confidence : float

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> x = np.random.default_rng(1).standard_exponential(5000) ** -0.5
    >>> hill = tailcore.path(x, "hill", k=[100, 200])
    >>> hill.gamma.round(1).tolist(), hill.quantile(0.999).value.shape
    ([0.5, 0.5], (2,))
    """

    def __init__(self, estimator: Estimator, k: Ints, confidence: float) -> None:
        self._estimator = estimator
        self.method = estimator.name
        self.confidence = confidence
        self.k = k
        self.gamma = estimator.gamma(k)

    @cached_property
    @quietly
    def _band(self) -> Band:
        return self._estimator.band(self.gamma, self.k, critical_value(self.confidence))

    @property
    def low(self) -> Floats:
        return self._band.low

    @property
    def high(self) -> Floats:
        return self._band.high

    @property
    def threshold(self) -> Floats:
        """The (k+1)-th largest value."""
        return self._estimator.values[self.k]

    @quietly
    def quantile(self, q: float) -> Band:
        """The q quantile by level; NaN where it would lie below the level's threshold."""
        p = tail_probability(q)
        tail = self._estimator.tail(self.gamma, self.k, critical_value(self.confidence))
        above = self._estimator.sample.rate(self.k) * (1 + 1e-9) >= p
        return Band(*(np.where(above, part, np.nan) for part in tail.quantile(np.array([p]))))

    def __repr__(self) -> str:
        shown = np.unique(np.geomspace(1, self.k.size, 8).round().astype(np.int64)) - 1
        lines = [
            f"Path of {self.method}: γ at {self.k.size:,} levels, with textbook "
            f"{100 * self.confidence:g}% limits",
            f"{'k':>10}{'gamma':>12}{'low':>12}{'high':>12}",
        ]
        for row in shown:
            numbers = (readable(column[row]) for column in self._band)
            lines.append(f"{self.k[row]:>10,}" + "".join(f"{text:>12}" for text in numbers))
        return "\n".join(lines)


@quietly
def path(
    x: ArrayLike | Sample,
    method: str = "hill",
    *,
    k: ArrayLike | None = None,
    confidence: float = 0.95,
    **options: object,
) -> Path:
    """The method's estimate at every valid level, or at the levels k, in ascending order.

    Parameters
    ----------
    x : array_like or Sample
    method : str
        A name from `methods()`.
    k : array_like of int, optional
    confidence : float
        Of the limits.
    **options
        The method's.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> x = np.random.default_rng(1).standard_exponential(5000) ** -0.5
    >>> tailcore.path(x, "corrected_hill").k[[0, -1]].tolist()
    [1, 4999]
    """
    kind = estimator_named(method)
    settings, confidence = settle(kind.options, options, kind.name), checked_confidence(confidence)
    require_accepted(method_named(method), sample := as_sample(x))
    estimator = kind(sample._ordered, settings)
    return Path(estimator, checked_levels(k, estimator.smallest_k, estimator.largest_k), confidence)


@dataclass(frozen=True)
class Run:
    """The levels from `first_k` to `last_k`, at all of which `method` rounds to `gamma`.

    Attributes
    ----------
    method : str
    gamma : float
    first_k, last_k, length : int

    Examples
    --------
    >>> import tailcore
    >>> tailcore.Run("hill", 0.5, 20, 119).length
    100
    """

    method: str
    gamma: float
    first_k: int
    last_k: int

    @property
    def length(self) -> int:
        return self.last_k - self.first_k + 1


@quietly
def largest_run(paths: Path | Iterable[Path], *, decimals: int = 1) -> Run:
    """The longest run of equal rounded estimates in one path, or in any of several.

    Parameters
    ----------
    paths : Path or iterable of Path
    decimals : int
        The places that estimates are rounded to.

    Examples
    --------
    >>> import numpy as np, tailcore
    >>> x = np.random.default_rng(1).standard_exponential(5000) ** -0.5
    >>> run = tailcore.largest_run([tailcore.path(x, "hill"), tailcore.path(x, "corrected_hill")])
    >>> run.method, run.gamma
    ('corrected_hill', 0.5)
    """
    decimals = int(DECIMALS._checked(decimals))
    runs = []
    for each in paths if isinstance(paths, Iterable) else [paths]:
        if not isinstance(each, Path):
            raise InputError("largest_run takes paths, not data; make them with tailcore.path.")
        run = longest_run(each.k, each.gamma, decimals)
        value, levels = float(np.round(each.gamma[run.start], decimals)), each.k[run]
        if not np.isnan(value):
            runs.append(Run(each.method, value, int(levels[0]), int(levels[-1])))
    if not runs:
        raise InputError("No path has a defined estimate, so there is no run; try another method.")
    return max(runs, key=lambda run: run.length)
