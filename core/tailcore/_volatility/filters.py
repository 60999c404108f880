"""The models of volatility, and their fit to each window."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Bools, Floats, Ints
from tailcore._base.cancelling import checkpoint
from tailcore._base.errors import unknown_name
from tailcore._volatility.likelihood import MEAN, OMEGA, Derivatives, Filter
from tailcore._volatility.newton import minimize

_DECAY = 0.94
# omega > 0, no weight is negative, and the persistence is below 1.
_NORMALS = np.array([*np.eye(5)[1:], [0, 0, -0.5, -0.5, -1]])
_LIMITS = np.array([1e-8, 0, 0, 0, 1e-6 - 1])
# Each is a and b. One window of a share in ten has two minima: a long memory, and a short one.
_STARTS = ((0.02, 0.97), (0.12, 0.5))
# The days whose derivatives fit in the cache.
_DAYS_AT_ONCE = 32_000


@dataclass(frozen=True)
class Volatility:
    """`free` gives each of the five parameters the number of the unknown that it equals."""

    name: str
    label: str
    reference: str
    free: tuple[int, ...]

    @property
    def basis(self) -> Floats:
        """From the unknowns to the parameters."""
        return np.eye(max(self.free) + 1)[list(self.free)]


_VOLATILITIES = (
    Volatility(
        "garch",
        "GARCH(1,1)",
        'McNeil and Frey (2000), "Estimation of tail-related risk measures for heteroscedastic '
        'financial time series: an extreme value approach"',
        (0, 1, 2, 2, 3),
    ),
    Volatility(
        "gjr",
        "GJR(1,1)",
        'Glosten, Jagannathan and Runkle (1993), "On the relation between the expected value and '
        'the volatility of the nominal excess return on stocks"',
        (0, 1, 2, 3, 4),
    ),
    Volatility("ewma", "EWMA 0.94", 'J.P. Morgan (1996), "RiskMetrics technical document"', ()),
)
VOLATILITIES = {each.name: each for each in _VOLATILITIES}
DEFAULT_VOLATILITY = "gjr"


def volatility_named(name: object) -> Volatility:
    if not isinstance(name, str) or name not in VOLATILITIES:
        raise unknown_name("volatility", name, VOLATILITIES)
    return VOLATILITIES[name]


class Filtered(NamedTuple):
    """`parameters` are for (loss - centre)/unit. `sigmas` ends with the day after the last."""

    centre: Floats
    unit: Floats
    parameters: Floats
    converged: Bools
    sigmas: Floats

    @property
    def mean(self) -> Floats:
        mean: Floats = self.centre + self.unit * self.parameters[:, MEAN, None]
        return mean

    @property
    def weights(self) -> Floats:
        """For each window and day: omega, a, a + g and b, in units of that day's volatility."""
        weights = np.maximum(self.parameters[:, None, OMEGA:], 0).repeat(self.sigmas.shape[1], 1)
        weights[..., 0] *= (self.unit / self.sigmas) ** 2
        return weights


def filter_volatility(volatility: Volatility, losses: Floats, window: int) -> Filtered:
    """Fits the first `window` days of each row, and runs the filter over all of its days."""
    seen = losses[:, :window]
    centre = seen.mean(axis=1, keepdims=True) if volatility.free else np.zeros((len(seen), 1))
    largest = np.abs(seen - centre).max(axis=1, keepdims=True)
    unit = largest * np.sqrt((((seen - centre) / largest) ** 2).mean(axis=1, keepdims=True))
    scaled = (losses - centre) / unit
    if volatility.free:
        parameters, converged = _maximize_likelihood(scaled[:, :window], volatility.basis)
    else:
        parameters = np.tile([0, 0, 1 - _DECAY, 1 - _DECAY, _DECAY], (len(losses), 1))
        converged = np.ones(len(losses), np.bool_)
    variances = [Filter(scaled[part], parameters[part]).variances for part in _parts(*losses.shape)]
    return Filtered(centre, unit, parameters, converged, unit * np.sqrt(np.concatenate(variances)))


def _parts(windows: int, days: int) -> Iterator[slice]:
    size = max(_DAYS_AT_ONCE // days, 1)
    for start in range(0, windows, size):
        checkpoint()
        yield slice(start, start + size)


def _maximize_likelihood(scaled: Floats, basis: Floats) -> tuple[Floats, Bools]:
    """The quasi-maximum likelihood parameters of each window, and whether each search converged.

    A rough search by Fisher scoring runs from each start, in single precision. Newton's method then
    refines the best. No window starts from another's result, so a batch gives what single fits
    give.
    """
    windows, days = scaled.shape

    def derivatives_at(
        losses: Floats, kind: Callable[[Filter], Derivatives], which: Ints, at: Floats
    ) -> Derivatives:
        rows, parameters = which % windows, at @ basis.T
        parts = [kind(Filter(losses[rows[p]], parameters[p])) for p in _parts(rows.size, days)]
        deviance, gradient, hessian = map(np.concatenate, zip(*parts, strict=True))
        return Derivatives(deviance, gradient @ basis, basis.T @ hessian @ basis)

    normals, distinct = np.unique(_NORMALS @ basis, axis=0, return_index=True)
    minimum = partial(minimize, normals=normals, limits=_LIMITS[distinct])
    starts = np.array([(0, 1 - a - b, a, a, b) for a, b in _STARTS]) @ (basis / basis.sum(axis=0))
    roughly = partial(derivatives_at, scaled.astype(np.float32), Filter.fisher_scoring_terms)
    rough = minimum(roughly, starts.repeat(windows, axis=0), tolerance=0.2, steps=12)
    best = rough.value.reshape(-1, windows).argmin(axis=0) * windows + np.arange(windows)
    exactly = partial(derivatives_at, scaled, Filter.newton_terms)
    found = minimum(exactly, rough.at[best], tolerance=1e-6, steps=200)
    return found.at @ basis.T, found.converged
