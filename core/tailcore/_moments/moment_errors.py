"""The sampling errors of the expected moments, and confidence limits for functions of them.

Cohn, Lane and Stedinger, "Confidence intervals for Expected Moments Algorithm flood quantile
estimates".
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.cancelling import checkpoint
from tailcore._moments.expected_moments import NO_REGIONAL_SKEW, Moments, RegionalSkew
from tailcore._moments.truncated_pearson import truncated_moments

# PeakFQ's bounds, which keep a first-order theory in its range.
_LARGEST_SKEW = 1.41
_FEWEST_FREEDOM = 5
_LEAST_DIVISOR = 0.5
_MOST_CALIBRATED_YEARS = 150
# The step of the central differences, in standard deviations and in skew.
_NUDGE = 0.01


class Censoring(NamedTuple):
    """In `counts` of the `years`, a value between `low` and `high` would not have been measured."""

    low: Floats
    high: Floats
    counts: Floats
    years: float


def covariance(
    fit: Moments, censoring: Censoring, regional: RegionalSkew = NO_REGIONAL_SKEW
) -> Floats:
    """The first-order covariance of the fitted mean, standard deviation and skew.

    A year adds its value's first three powers to the sums, or their expectations if it is censored.
    Let V be the covariance of the averages, and D the slopes of the averages in the fit that gave
    the expectations. J turns averages into moments. The fit is a fixed point, so its covariance is

        A J V J' A',  with A = (I - J D)⁻¹.

    The skew is then averaged with an independent regional one, as in PeakFQ. Averaging inside J
    gives narrower intervals, which cover too seldom when the test finds many low outliers.
    """
    low, high = ((end - fit.mean) / fit.deviation for end in (censoring.low, censoring.high))
    skew = min(max(fit.skew, -_LARGEST_SKEW), _LARGEST_SKEW)
    chance, within = truncated_moments(low, high, skew, 6)
    hidden = censoring.counts * chance / censoring.years
    of_powers = _covariance_of_powers(_whole_moments(skew)) - _covariance_of_powers(within) @ hidden
    slopes = _slopes(lambda at: _expected_powers(at, low, high) @ hidden, Moments(0, 1, skew)).T
    to_moments = np.array([[1, 0, 0], [0, 0.5, 0], [-3, -1.5 * skew, 1]])
    of_one_step = to_moments @ of_powers @ to_moments.T / censoring.years
    feedback = _units(fit)[:, None] * np.linalg.inv(np.eye(3) - to_moments @ slopes)
    feedback[2] *= 1 - regional.weight
    settled: Floats = feedback @ of_one_step @ feedback.T
    settled[2, 2] += regional.weight**2 * regional.mse
    return settled


def complete_skew_mse(skew: float, years: float) -> float:
    """The mean squared error of a complete record's skew g: 10^(a - b log10(years / 10)).

    a = -0.33 + 0.08 |g| up to |g| = 0.9, then -0.52 + 0.30 |g|, and b = max(0.94 - 0.26 |g|, 0.55).
    Interagency Advisory Committee on Water Data, "Guidelines for determining flood flow frequency",
    Bulletin 17B.
    """
    size = abs(skew)
    a = -0.33 + 0.08 * size if size <= 0.9 else -0.52 + 0.30 * size
    return float(10**a * (years / 10) ** -max(0.94 - 0.26 * size, 0.55))


def censored_skew_mse(fit: Moments, censoring: Censoring) -> float:
    """The skew's first-order variance, scaled to agree with `complete_skew_mse` if none is hidden.

    As in PeakFQ, the two are matched at the record's length, or at 150 years if it is longer.
    """
    years = min(censoring.years, _MOST_CALIBRATED_YEARS)
    nothing = np.empty(0)
    complete = covariance(fit, Censoring(nothing, nothing, nothing, years))[2, 2]
    return complete_skew_mse(fit.skew, years) * float(covariance(fit, censoring)[2, 2] / complete)


def confidence_limits(
    figures: Callable[[Moments], Floats],
    fit: Moments,
    covariance_at: Callable[[Moments], Floats],
    confidence: float,
) -> tuple[Floats, Floats]:
    """The adjusted limits y ± t s / (1 ∓ β t) of each figure y, whose standard error is s.

    A sample that gives too low a flood also gives too small an s. β = Cov(y, s) / Var(y) corrects
    for that, and Student's t has s² / (2 Var(s - β y)) degrees of freedom. All are to first order.
    """
    from scipy.special import stdtrit

    def standard_errors(at: Moments) -> Floats:
        checkpoint()
        slopes = _slopes(figures, at)
        errors: Floats = np.sqrt(_between(slopes, slopes, covariance_at(at)))
        return errors

    of_fit = covariance_at(fit)
    of_figures, of_errors = _slopes(figures, fit), _slopes(standard_errors, fit)
    variance = _between(of_figures, of_figures, of_fit)
    beta = _between(of_figures, of_errors, of_fit) / variance
    residual = of_errors - beta * of_figures
    freedom = variance / (2 * np.abs(_between(residual, residual, of_fit)))
    t = stdtrit(np.clip(freedom, _FEWEST_FREEDOM, 1e9), (1 + confidence) / 2)
    # A skew that is given without error has no variance, and so no β.
    below, above = (
        np.where(variance == 0, 0, t * np.sqrt(variance) / np.maximum(divisor, _LEAST_DIVISOR))
        for divisor in (1 + beta * t, 1 - beta * t)
    )
    # Where the theory breaks down, nothing is known.
    below, above = (np.where(np.isnan(reach), np.inf, reach) for reach in (below, above))
    return figures(fit) - below, figures(fit) + above


def _between(first: Floats, second: Floats, of_fit: Floats) -> Floats:
    """The covariances of pairs of figures, from their slopes."""
    covariances: Floats = np.sum(first * (of_fit @ second), axis=0)
    return covariances


def _slopes(figures: Callable[[Moments], Floats], at: Moments) -> Floats:
    """A row of derivatives for each of the three moments."""
    steps = _NUDGE * _units(at)
    rises = [figures(Moments(*(at + x))) - figures(Moments(*(at - x))) for x in np.diag(steps)]
    slopes: Floats = np.array(rises) / (2 * steps[:, None])
    return slopes


def _units(fit: Moments) -> Floats:
    return np.array([fit.deviation, fit.deviation, 1])


def _expected_powers(fit: Moments, low: Floats, high: Floats) -> Floats:
    """The expectations of X, X² and X³ in each interval."""
    mean, deviation, skew = fit
    standard = truncated_moments((low - mean) / deviation, (high - mean) / deviation, skew, 3)[1]
    first, second, third = standard * deviation ** np.arange(1, 4)[:, None]
    return np.array(
        [
            first + mean,
            second + 2 * first * mean + mean**2,
            third + 3 * second * mean + 3 * first * mean**2 + mean**3,
        ]
    )


def _whole_moments(skew: float) -> Floats:
    """The first six moments of Pearson III with mean 0 and variance 1."""
    fourth, fifth = 3 + 1.5 * skew**2, 10 * skew + 3 * skew**3
    return np.array([0, 1, skew, fourth, fifth, 5 * fourth + 2.5 * skew * fifth])


def _covariance_of_powers(moments: Floats) -> Floats:
    """Of Z, Z² and Z³, from the first six moments along the first axis."""
    k = np.arange(3)
    covariances: Floats = moments[k[:, None] + k + 1] - moments[:3, None] * moments[:3]
    return covariances
