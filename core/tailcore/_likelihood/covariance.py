"""The covariance of a model's parameters: a posterior's own, or the inverse of the information."""

from functools import partial

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.errors import InputError
from tailcore._likelihood.course import Solution
from tailcore._likelihood.model import Model
from tailcore._likelihood.optimiser import maximise
from tailcore._likelihood.posterior import Posterior
from tailcore._likelihood.profile import Region
from tailcore._likelihood.ridge import EXACT, first_frames

IRREGULAR = -0.5  # the γ below which the likelihood's usual theory fails
_DIFFERENCE = 1e-3  # in standard errors


def covariance_of(solution: Solution, covariates: Floats) -> Floats:
    """Of the parameters at those covariates, in the order of `parameters_of`."""
    parameters = partial(_parameters, solution.model, covariates)
    if isinstance(solution, Posterior):
        apart = parameters(solution.draws) - solution.expected(parameters)
        of_draws: Floats = (apart.T * solution.weights) @ apart
        return of_draws
    if solution.gamma.value <= IRREGULAR:
        raise InputError(
            f"With γ = {solution.gamma.value:.2f}, at or below -0.5, the likelihood's curvature "
            "gives no covariance; use the fit's intervals."
        )
    steps = _steps(solution)
    information = _information(solution, steps)
    if not np.isfinite(information).all() or np.linalg.eigvalsh(information)[0] <= 0:
        raise InputError(
            "The likelihood has no smooth maximum on these values, so there is no covariance; use "
            "the fit's intervals."
        )
    # The delta method, from the model's own vectors to the parameters that users see.
    slopes = (parameters(solution.best + steps) - parameters(solution.best - steps)) / 2
    root = np.linalg.solve(np.linalg.cholesky(information), slopes)
    covariance: Floats = root.T @ root
    return covariance


def _parameters(model: Model, covariates: Floats, vectors: Floats) -> Floats:
    """A row for each vector."""
    laws, family = model.laws(vectors, covariates), model.family
    location = [laws.location] if family.has_location else []
    gamma = [laws.gamma] if family.has_shape else []
    return np.column_stack([*location, laws.scale, *gamma, model.slopes(vectors)])


def _steps(region: Region) -> Floats:
    """A row for each direction. The optimiser's frame keeps them clear of a law's endpoint."""
    model, start = region.model, region.best[None]
    frames = first_frames(model, start)[:, :, 0 if model.family.has_shape else 1 :]
    steps: Floats = _DIFFERENCE * maximise(model.log_likelihood, start, frames, EXACT).frames[0].T
    return steps


def _information(region: Region, steps: Floats) -> Floats:
    """Minus the Hessian along those steps, by central differences."""

    def height(first: int, second: int) -> Floats:
        return region.model.log_likelihood(region.best + first * steps[:, None] + second * steps)

    return (height(1, -1) + height(-1, 1) - height(1, 1) - height(-1, -1)) / 4
