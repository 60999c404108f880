"""The Gaussian quasi-likelihood of the GJR model, with its exact derivatives.

With e = loss - mean and s² the variance, the next day's variance is omega + w e² + b s². The weight
w is the parameter GAIN if e is negative, and LOSS if not. Losses come in the unit of their window,
where they have mean 0 and variance 1. The day before the window has e² = s² = the mean of e², half
as a gain and half as a loss.
"""

from typing import NamedTuple

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._volatility.recursion import linear_recurrence, padded_length

MEAN, OMEGA, GAIN, LOSS, B = range(5)


class Derivatives(NamedTuple):
    """The deviance Σ(ln s² + e²/s²) of each window, with its gradient and Hessian."""

    deviance: Floats
    gradient: Floats
    hessian: Floats


class Filter:
    """One run of the recursion. `variances` has an entry for each day and for the next.

    It works in the precision of the losses.
    """

    def __init__(self, losses: Floats, parameters: Floats) -> None:
        parameters = parameters.astype(losses.dtype)
        self.parameters, self.days = parameters, losses.shape[1]
        mean, self.start = parameters[:, MEAN], 1 + parameters[:, MEAN] ** 2
        self.errors = losses - mean[:, None]
        # The day before's error where it was a gain, and where it was a loss.
        self.signed = np.zeros((len(losses), 2, padded_length(self.days + 1)), losses.dtype)
        np.minimum(self.errors, 0, out=self.signed[:, 0, 1 : self.days + 1])
        np.maximum(self.errors, 0, out=self.signed[:, 1, 1 : self.days + 1])
        self.squares = self.signed**2
        self.squares[..., 0] = self.start[:, None] / 2
        # On every day, a square's derivative by the mean is -2 times `signed`. This made-up error
        # keeps that true of the day before the window, whose square is (1 + mean²)/2.
        self.signed[..., 0] = -mean[:, None] / 2
        self.weights = parameters[:, None, GAIN : LOSS + 1]
        inputs = (self.weights @ self.squares)[:, 0]
        inputs += parameters[:, OMEGA, None]
        inputs[:, 0] += parameters[:, B] * self.start
        self.variances = linear_recurrence(inputs, parameters[:, B])[:, : self.days + 1]

    def derivatives(self) -> Floats:
        """The variances' derivatives by each parameter, with the axes (windows, parameters, days +
        1). They obey the variances' own recurrence.
        """
        mean, b = self.parameters[:, MEAN], self.parameters[:, B]
        inputs = np.empty((len(b), 5, self.signed.shape[-1]), b.dtype)
        inputs[:, MEAN] = (-2 * self.weights @ self.signed)[:, 0]
        inputs[:, MEAN, 0] += 2 * b * mean
        inputs[:, OMEGA] = 1
        inputs[:, GAIN : LOSS + 1] = self.squares
        inputs[:, B, 0] = self.start
        inputs[:, B, 1 : self.days + 1] = self.variances[:, :-1]
        inputs[:, B, self.days + 1 :] = 0
        return linear_recurrence(inputs, b)[..., : self.days + 1]

    def fisher_scoring_terms(self) -> Derivatives:
        """With Fisher's information in place of the Hessian: cheaper, and surer far from the
        minimum.
        """
        precision = 1 / self.variances[:, :-1]
        weighted_errors = self.errors * precision
        squared_residuals = self.errors * weighted_errors
        relative = self.derivatives()[..., :-1] * precision[:, None]
        gradient = (relative @ (1 - squared_residuals)[..., None])[..., 0]
        gradient[:, MEAN] -= 2 * weighted_errors.sum(axis=1)
        # The copy keeps numpy off BLAS's syrk, which is slow at this shape.
        information = relative @ relative.copy().mT
        information[:, MEAN, MEAN] += 2 * precision.sum(axis=1)
        return Derivatives(
            (squared_residuals - np.log(precision)).sum(axis=1), gradient, information
        )

    def newton_terms(self) -> Derivatives:
        """With the exact Hessian.

        It needs the second derivatives of s² only in one weighted sum over the days. The adjoint
        method gives that sum from a single backward run of the recurrence.
        """
        days, (mean, _, gain, loss, b) = self.days, self.parameters.T
        derivatives = self.derivatives()[..., :-1]
        precision = 1 / self.variances[:, :-1]
        weighted_errors = self.errors * precision
        squared_residuals = self.errors * weighted_errors

        # One matrix product sums each derivative of s² against eight series. Rows 0 to 4 give the
        # Hessian's products of first derivatives, row 5 the gradient, row 6 the cross terms with
        # the mean, and row 7 those with b.
        against = np.empty((len(b), 8, days), b.dtype)
        np.multiply(
            derivatives, ((2 * squared_residuals - 1) * precision**2)[:, None], out=against[:, :5]
        )
        np.multiply(1 - squared_residuals, precision, out=against[:, 5])
        np.multiply(weighted_errors, precision, out=against[:, 6])
        # The second derivatives of s² are summed by one backward run of the recursion.
        backwards = np.zeros((len(b), padded_length(days + 1)), b.dtype)
        backwards[:, :days] = against[:, 5, ::-1]
        adjoint = np.ascontiguousarray(linear_recurrence(backwards, b)[:, days - 1 :: -1])
        against[:, 7, :-1], against[:, 7, -1] = adjoint[:, 1:], 0
        sums = derivatives @ against.transpose(0, 2, 1)

        gradient = sums[..., 5].copy()
        gradient[:, MEAN] -= 2 * weighted_errors.sum(axis=1)
        # The Hessian is half + halfᵀ, so each cross term is entered once, and the diagonal halved.
        half = sums[..., :5] / 2
        half[:, B] += sums[..., 7]
        half[:, MEAN] += 2 * sums[..., 6]
        half[:, MEAN, GAIN : LOSS + 1] -= 2 * (self.signed[..., :days] @ adjoint[..., None])[..., 0]
        half[:, MEAN, B] += 2 * mean * adjoint[:, 0]
        after_losses = np.vecdot(adjoint[:, 1:], self.errors[:, :-1] > 0) + adjoint[:, 0] / 2
        half[:, MEAN, MEAN] += precision.sum(axis=1) + b * adjoint[:, 0]
        half[:, MEAN, MEAN] += gain * adjoint.sum(axis=1) + (loss - gain) * after_losses
        deviance = (squared_residuals - np.log(precision)).sum(axis=1)
        return Derivatives(deviance, gradient, half + half.transpose(0, 2, 1))
