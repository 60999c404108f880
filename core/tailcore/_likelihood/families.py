"""The laws of extremes, and what each kind of observation adds to their log-likelihood.

All of them rest on the variate y = ln(1 + γ(x - location)/scale)/γ. A maximum lies below x with the
chance exp(-exp(-y)). An excess lies above x with the chance exp(-y), and in a point process exp(-y)
is the number of peaks a year above x. See Coles, "An introduction to statistical modeling of
extreme values", chapters 3, 4 and 7.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._tails.frequency_curves import box_cox, gumbel_variate

# At γ = -1 the density stays level up to the endpoint, and the maximum lies on that edge. A trace
# of a fall towards the endpoint keeps the optimiser inside.
_LEAST_FALL = 1e-5


def variate_of(gamma: Floats, standard: Floats) -> Floats:
    """y at (x - location)/scale. It is infinite beyond an endpoint."""
    safe = np.where(gamma == 0, 1e-30, gamma)
    # In place, since this is most of a fit's work.
    variate = np.asarray(safe * standard)
    np.log1p(np.maximum(variate, -1, out=variate), out=variate)
    variate /= safe
    return variate


class Laws(NamedTuple):
    """One law or many, as arrays that broadcast."""

    gamma: Floats
    location: Floats
    scale: Floats

    def level(self, variate: Floats | float) -> Floats:
        return self.location + self.scale * box_cox(self.gamma, np.asarray(variate))

    def variate(self, level: Floats | float) -> Floats:
        return variate_of(self.gamma, (level - self.location) / self.scale)


@dataclass(frozen=True)
class Family:
    """Without a location, the law starts at the threshold. Without a shape, γ is 0."""

    is_maximum: bool
    has_location: bool = True
    has_shape: bool = True

    @property
    def averaged(self) -> "Family":
        """Whose chances a posterior averages: for a point process, those of any peak in a year."""
        return replace(self, is_maximum=self.has_location)

    def log_density(self, gamma: Floats, y: Floats) -> Floats:
        """For a scale of 1."""
        log_density: Floats = -np.maximum(1 + gamma, _LEAST_FALL) * y
        return log_density - np.exp(-y) if self.is_maximum else log_density

    def chance_above(self, y: Floats) -> Floats:
        """For a point process, the expected number in place of a chance."""
        return -np.expm1(-np.exp(-y)) if self.is_maximum else np.exp(-y)

    def variate_at(self, chance: Floats) -> Floats:
        """The inverse of `chance_above`."""
        return gumbel_variate(chance) if self.is_maximum else -np.log(chance)

    def log_chance_above(self, y: Floats) -> Floats:
        return np.log(self.chance_above(y)) if self.is_maximum else -y

    def log_chance_between(self, low: Floats, high: Floats) -> Floats:
        if not self.is_maximum:
            return _log_difference(-low, -high)
        return _log_difference(-np.exp(-high), -np.exp(-low))


def _log_difference(larger: Floats, smaller: Floats) -> Floats:
    """ln(exp(larger) - exp(smaller))."""
    difference: Floats = larger + np.log(-np.expm1(smaller - larger))
    return difference


GEV = Family(is_maximum=True)
GUMBEL = Family(is_maximum=True, has_shape=False)
GENERALIZED_PARETO = Family(is_maximum=False, has_location=False)
POINT_PROCESS = Family(is_maximum=False)
