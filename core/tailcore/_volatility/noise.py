"""What the errors of the volatility's parameters add to a forecast's interval."""

import math

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Estimate, critical_value
from tailcore._volatility.filters import Filtered, Volatility
from tailcore._volatility.likelihood import GAIN, LOSS, MEAN, OMEGA, B, Filter


def as_loss(
    residual: Estimate, mean: float, sigma: float, noise: Floats, confidence: float
) -> Estimate:
    """The tail's error and the volatility's are combined in quadrature."""
    value, low, high = residual.value, residual.low, residual.high
    if math.isfinite(value):
        lever = np.array([1, value])
        error = critical_value(confidence) * math.sqrt(max(lever @ noise @ lever, 0))
        low, high = value - math.hypot(value - low, error), value + math.hypot(high - value, error)
    return Estimate(mean + sigma * value, mean + sigma * low, mean + sigma * high, residual.note)


def noise_of(model: Volatility, found: Filtered, losses: Floats, days: int) -> Floats:
    """The covariance of a shift and of a log scale of the sum of so many days, in sigmas.

    It is by the delta method, from the sandwich covariance of the parameters. An error that shifts
    or scales every day alike is undone by the residuals' quantile, so only the coming days'
    departure from the average day counts. A sum also feels the error of the residuals' own mean
    and variance, which for one day the tail's interval covers.
    """
    scaled = (losses - found.centre) / found.unit
    run = Filter(scaled, found.parameters)
    sigmas = np.sqrt(run.variances[0])
    residuals = run.errors[0] / sigmas[:-1]
    derivatives = run.derivatives()[0]
    variances, slopes = _expected_variances(
        found.parameters[0], sigmas[-1] ** 2, derivatives[:, -1], days
    )
    # The days' volatilities in all, which is what a shift of each residual moves the sum by.
    reach = np.sqrt(variances).sum() / sigmas[-1]
    influence = np.zeros((2, residuals.size))
    if model.free:
        shift = model.basis.T @ (np.eye(5)[:, MEAN, None] / sigmas[:-1])
        scale = model.basis.T @ (derivatives[:, :-1] / (2 * sigmas[:-1] ** 2))
        scores = shift * residuals + scale * (residuals**2 - 1)
        information = shift @ shift.T + 2 * scale @ scale.T
        departures = np.array(
            [
                days * model.basis[MEAN] / sigmas[-1] - reach * shift.mean(axis=1),
                model.basis.T @ slopes / (2 * variances.sum()) - scale.mean(axis=1),
            ]
        )
        influence += departures @ np.linalg.pinv(information, hermitian=True) @ scores
    if days > 1:
        centred = residuals - residuals.mean()
        influence[0] += reach * centred / residuals.size
        influence[1] += (centred**2 / centred.var() - 1) / (2 * residuals.size)
    noise: Floats = influence @ influence.T
    return noise


def _expected_variances(
    parameters: Floats, first: float, derivative: Floats, days: int
) -> tuple[Floats, Floats]:
    """Each coming day's expected variance, and the derivatives of their sum by the parameters."""
    shares = np.zeros(5)
    shares[[GAIN, LOSS, B]] = 0.5, 0.5, 1
    persistence, variances, derivatives = shares @ parameters, [first], [derivative]
    for _ in range(days - 1):
        derivatives.append(
            np.eye(5)[OMEGA] + shares * variances[-1] + persistence * derivatives[-1]
        )
        variances.append(parameters[OMEGA] + persistence * variances[-1])
    return np.array(variances), np.sum(derivatives, axis=0)
