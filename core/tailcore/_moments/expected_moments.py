"""The expected moments algorithm, which fits Pearson III to exact values and intervals.

Cohn, Lane and Baier, "An algorithm for computing moments-based flood quantile estimates when
historical flood information is available".
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.cancelling import checkpoint
from tailcore._base.errors import InputError
from tailcore._base.messages import Message
from tailcore._moments.truncated_pearson import truncated_moments

# PeakFQ's bound. Below it, with small floods censored, the skew can fall without end.
_LOWEST_SKEW = -1.41
_TOLERANCE = 1e-9
_MOST_ROUNDS = 150
_STEPS_A_ROUND = 5
_LONGEST_JUMP = 0.25


class Moments(NamedTuple):
    mean: float
    deviation: float
    skew: float


class Observations(NamedTuple):
    """Exact values, and intervals with the number of years in each. An end may be infinite."""

    exact: Floats
    low: Floats
    high: Floats
    counts: Floats


class RegionalSkew(NamedTuple):
    """`weight` is its share in the weighted skew, and `mse` its mean squared error."""

    skew: float
    mse: float
    weight: float


NO_REGIONAL_SKEW = RegionalSkew(0.0, 0.0, 0.0)


def expected_moments(seen: Observations, regional: RegionalSkew = NO_REGIONAL_SKEW) -> Moments:
    """The moments that the method of moments returns when intervals count as they expect.

    With n years, of which j are exact, and expectations E taken in each interval under the fit,

        mean = (Σ x + Σ E X) / n
        variance = (c₂ Σ (x - mean)² + Σ E (X - mean)²) / n,          c₂ = j / (j - 1)
        skew = (c₃ Σ (x - mean)³ + Σ E (X - mean)³) / (n variance^1.5),  c₃ = j² / ((j - 1)(j - 2)).

    At each step the skew is averaged with the regional one: Griffis, Stedinger and Cohn, "Log
    Pearson type 3 quantile estimators with regional skew information and low outlier adjustments".
    """
    # In units of the exact values' spread, one tolerance suits every record.
    centre, unit = seen.exact.mean(), seen.exact.std()
    exact, low, high = ((x - centre) / unit for x in (seen.exact, seen.low, seen.high))
    scaled = Observations(exact, low, high, seen.counts)
    mean, log_deviation, skew = _fixed_point(lambda at: _step(at, scaled, regional), np.zeros(3))
    return Moments(float(centre + unit * mean), float(unit * np.exp(log_deviation)), float(skew))


def _step(fit: Floats, seen: Observations, regional: RegionalSkew) -> Floats:
    """From one mean, log of the standard deviation and skew to the next."""
    mean, deviation = fit[0], np.exp(fit[1])
    exact, low, high = ((x - mean) / deviation for x in (seen.exact, seen.low, seen.high))
    j, unseen = exact.size, seen.counts.sum()
    first, second, third = truncated_moments(low, high, fit[2], 3)[1] @ seen.counts
    shift = (exact.sum() + first) / (j + unseen)
    apart = exact - shift
    squares = j / (j - 1) * (apart @ apart) + second - 2 * shift * first + unseen * shift**2
    cubes = j**2 / ((j - 1) * (j - 2)) * (apart**2 @ apart)
    cubes += third - 3 * shift * second + 3 * shift**2 * first - unseen * shift**3
    variance = squares / (j + unseen)
    skew = cubes / (j + unseen) / variance**1.5
    skew += regional.weight * (regional.skew - skew)
    return np.array(
        [mean + deviation * shift, fit[1] + np.log(variance) / 2, max(skew, _LOWEST_SKEW)]
    )


def _fixed_point(step: Callable[[Floats], Floats], at: Floats) -> Floats:
    """Where repeated steps lead.

    With centuries of censored years they take thousands, so Newton's method jumps ahead.
    """
    for _ in range(_MOST_ROUNDS):
        checkpoint()
        for _ in range(_STEPS_A_ROUND):
            before, at = at, step(at)
            if not np.all(np.abs(at) < 100):
                raise _unsettled()
        if np.abs(at - before).max() < _TOLERANCE:
            return at
        at = _newton_jump(step, at)
    raise _unsettled()


def _newton_jump(step: Callable[[Floats], Floats], at: Floats) -> Floats:
    """A point nearer to where the steps lead, or else the same point."""
    after, nudge = step(at), 1e-5
    slopes = np.transpose([step(at + nudge * axis) - after for axis in np.eye(3)]) / nudge
    # Newton's method would also find a fixed point that the steps run away from.
    if not np.isfinite(slopes).all() or np.linalg.eigvals(slopes).real.max() > 1 - 1e-9:
        return at
    inverse = np.linalg.inv(np.eye(3) - slopes)
    jump = inverse @ (after - at)
    length = np.abs(jump).max()
    for longest in (_LONGEST_JUMP, _LONGEST_JUMP / 8):
        landing: Floats = at + jump * longest / max(length, longest)
        if np.abs(inverse @ (step(landing) - landing)).max() < length:
            return landing
    return at


def _unsettled() -> InputError:
    return InputError(
        Message(
            "The expected moments do not settle, because the exact peaks say too little or "
            "contradict the other years; check the ranges, the perception thresholds and "
            "{setting[low_outliers]}."
        )
    )
