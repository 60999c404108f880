"""The posterior of a model, by importance sampling along its ridge.

γ is drawn from Laplace's approximation to its marginal posterior, and the other parameters from
around their mode at that γ. Weights then correct the approximation. The draws are a lattice of
evenly spread points, so no random numbers are needed, and the same data gives the same answer.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from tailcore._base.arrays import Floats
from tailcore._base.intervals import Band, Estimate, only_estimate
from tailcore._likelihood.model import LIGHTEST, NO_COVARIATES, Model, Quantities
from tailcore._likelihood.optimiser import Maxima, Objective
from tailcore._likelihood.priors import log_prior
from tailcore._likelihood.ridge import along, ridge

# For two parameters, and for more. Fibonacci numbers spread a lattice best.
_FEW_DRAWS, _DRAWS = 1_597, 2_584
_MOST_TRIALS = 64
_NODES = 25
# A γ whose log mass is this far below the highest is left out.
_NEGLIGIBLE = 12
# The draws spread wider than the approximation, so that no weight is large: γ's log density is
# flattened by this factor, and the others are logistic with this scale, in standard errors.
_FLATTENED, _LOGISTIC_SCALE = 0.6, 0.8


@dataclass(frozen=True)
class Posterior:
    """`rate_errors` are draws of the error in ln(rate), for a law that has no rate of its own."""

    model: Model
    draws: Floats
    weights: Floats
    rate_errors: Floats
    confidence: float

    @classmethod
    def of(cls, model: Model, prior: Floats, confidence: float) -> Self:
        """The prior is flat in the location, in ln(scale) and in the slopes."""
        from scipy.special import ndtri

        def log_density(vectors: Floats) -> Floats:
            total = model.condensed.log_likelihood(vectors) + model.log_flat_prior(vectors)
            return np.where(np.isfinite(total), total, -np.inf)

        modes, log_mass = _ridge_of_the_mass(model.condensed, log_density, prior)
        uniforms = _lattice(_FEW_DRAWS if model.size == 2 else _DRAWS, model.size + 1)
        nodes = modes.points[:, 0]
        gammas, log_proposal = _drawn_gammas(nodes, log_mass, prior, uniforms[:, 0])
        frames, shares = along(modes.frames, nodes, gammas), uniforms[:, 1:-1]
        offsets = _LOGISTIC_SCALE * np.log(shares / (1 - shares))
        draws = along(modes.points, nodes, gammas) + np.einsum("nij,nj->ni", frames, offsets)
        log_proposal += np.log(shares * (1 - shares)).sum(axis=1) - _log_volumes(frames)

        log_weights = log_density(draws) + log_prior(prior, gammas) - log_proposal
        weights = np.exp(log_weights - log_weights.max())
        # A Poisson count has an error of 1/sqrt(count) in ln(rate).
        error = 0 if model.family.has_location else 1 / math.sqrt(model.observed.count)
        kept = weights > 0
        rate_errors = error * ndtri(uniforms[kept, -1])
        return cls(model, draws[kept], weights[kept] / weights.sum(), rate_errors, confidence)

    @cached_property
    def best(self) -> Floats:
        """The vector of medians."""
        return self.summarised(self.draws.T).value

    @property
    def log_likelihood(self) -> float:
        return self.model.in_the_data_unit(self.model.log_likelihood(self.best).item())

    @cached_property
    def gamma(self) -> Estimate:
        return only_estimate(self.summarised(self.draws.T[:1]))

    def band(self, quantities: Quantities, count: int) -> Band:
        """The medians and the central credible intervals of so many quantities."""
        return self.summarised(quantities(self.draws[:, None].repeat(count, axis=1)).T)

    def expected(self, quantity: Quantities) -> Floats:
        """The posterior mean of a function of one vector."""
        return self.weights @ quantity(self.draws)

    def summarised(self, by_draw: Iterable[Floats]) -> Band:
        """The weighted median and central interval of each row."""
        shares, found = [0.5, (1 - self.confidence) / 2, (1 + self.confidence) / 2], []
        for row in by_draw:
            order = np.argsort(row)
            weights = self.weights[order]
            found.append(np.interp(shares, np.cumsum(weights) - weights / 2, row[order]))
        return Band(*np.transpose(found))

    def location_and_scale(self, covariates: Floats = NO_COVARIATES) -> Band:
        laws = self.model.laws(self.draws, covariates)
        return self.summarised([laws.location, laws.scale])

    def levels(self, variates: Floats, covariates: Floats = NO_COVARIATES) -> tuple[Floats, Band]:
        """The predictive levels at those variates; and the medians, with their intervals.

        A predictive level is one whose chance, averaged over the posterior, is the stated one. Over
        many sites it is exceeded as often as stated. The posterior median is exceeded more often,
        since it ignores the error in the parameters.
        """
        laws = self.model.laws(self.draws, covariates)
        band = self.summarised(laws.level(each + self.rate_errors) for each in variates)
        trials = np.unique(band)
        trials = trials[:: 1 + trials.size // _MOST_TRIALS]
        family = self.model.family.averaged
        chances = (family.chance_above(laws.variate(each) - self.rate_errors) for each in trials)
        mean = np.array([each @ self.weights for each in chances])
        known = (mean > 0) & (mean < 1 - 1e-12)
        heights = np.arcsinh((trials[known] - self.model.centre) / self.model.spread)
        predictive = np.sinh(np.interp(variates, family.variate_at(mean[known]), heights))
        return np.clip(self.model.centre + self.model.spread * predictive, *band[1:]), band


def _ridge_of_the_mass(
    model: Model, log_density: Objective, prior: Floats
) -> tuple[Maxima, Floats]:
    """The modes at γ that span the posterior, and the log of the likelihood's mass at each."""
    lightest = LIGHTEST + 1e-3
    first, last, modes = -0.7, min(1.7, model.heaviest), None
    for _ in range(8):
        gammas = np.linspace(first, last, _NODES)
        modes = ridge(model, gammas, modes, log_density)
        log_mass = modes.values + _log_volumes(modes.frames)
        with_prior = log_mass + log_prior(prior, gammas)
        held = np.flatnonzero(with_prior > with_prior.max() - _NEGLIGIBLE)
        is_cut_below = held[0] == 0 and first > lightest
        is_cut_above = held[-1] == _NODES - 1 and last < model.heaviest
        if not (is_cut_below or is_cut_above) and held.size > _NODES // 2:
            break
        step, width = gammas[1] - gammas[0], last - first
        first = max(gammas[held[0]] - (width if is_cut_below else step), lightest)
        last = min(gammas[held[-1]] + (width if is_cut_above else step), model.heaviest)
    assert modes is not None
    return modes, log_mass


def _drawn_gammas(
    nodes: Floats, log_mass: Floats, prior: Floats, uniforms: Floats
) -> tuple[Floats, Floats]:
    """Draws of γ by inversion, and the log of the density that they have."""
    edges = np.linspace(nodes[0], nodes[-1], 401)
    middles = (edges[1:] + edges[:-1]) / 2
    log_density = _FLATTENED * (np.interp(middles, nodes, log_mass) + log_prior(prior, middles))
    below = np.append(0, np.cumsum(np.exp(log_density - log_density.max())))
    gammas = np.interp(uniforms * below[-1], below, edges)
    return gammas, np.interp(gammas, middles, log_density)


def _log_volumes(frames: Floats) -> Floats:
    """Of the ridge's frames, which are triangular below their row for γ."""
    volumes: Floats = np.log(frames[:, 1:].diagonal(axis1=1, axis2=2)).sum(axis=1)
    return volumes


def _lattice(count: int, size: int) -> Floats:
    """Evenly spread points in the unit cube: Kronecker's, after a first column in even steps.

    The steps are the square roots of primes, but for the first, which is the golden ratio.
    """
    primes = [n for n in range(2, 20 * size) if all(n % d for d in range(2, n)) and n != 5]
    steps = np.array([1 / count, (math.sqrt(5) - 1) / 2, *np.sqrt(primes[: size - 2])])
    lattice: Floats = (np.arange(count)[:, None] + 0.5) * steps % 1
    return lattice
