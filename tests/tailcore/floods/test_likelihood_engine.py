"""The one likelihood, against scipy's laws and optimisers."""

import numpy as np
import pytest
from scipy import optimize, stats

import tailcore
from tailcore._likelihood.families import GENERALIZED_PARETO, GEV
from tailcore._likelihood.model import Model
from tailcore._likelihood.observations import Observations, points
from tailcore._likelihood.ridge import maximum

DROP = stats.chi2.ppf(0.95, 1) / 2
YEARS = np.arange(1961, 2021)
MAXIMA = stats.genextreme(-0.1, 100, 30).rvs(YEARS.size, random_state=4)


def highest(log_likelihood, start):
    def loss(x):
        value = log_likelihood(*x)
        return -value if np.isfinite(value) else 1e9

    options = {"xatol": 1e-7, "fatol": 1e-9, "maxfev": 5000}
    found = optimize.minimize(loss, start, method="Nelder-Mead", options=options)
    return found.x, -found.fun


@pytest.mark.parametrize(
    ("family", "law", "threshold"),
    [
        (GEV, lambda x: stats.genextreme(-x.gamma, x.location, x.scale), None),
        (GENERALIZED_PARETO, lambda x: stats.genpareto(x.gamma, x.location, x.scale), 20.0),
    ],
)
def test_each_kind_of_observation_adds_its_chance(family, law, threshold):
    bounds, lows, highs = np.array([[150.0, 170], [-np.inf, 160], [140, 190]])
    lows, floors = np.maximum(lows, threshold or -np.inf), np.array([40.0, 50])
    weights = np.array([7.0, 1])
    observed = Observations(
        points(MAXIMA),
        points(bounds),
        points(lows, weights),
        points(highs, weights),
        points(floors),
    )
    model = Model.of(family, observed, threshold=threshold)
    with np.errstate(all="ignore"):
        (best,), (value,), _ = maximum(model)
    fitted = law(model.laws(best))
    expected = fitted.logpdf(MAXIMA).sum() + fitted.logsf(bounds).sum() - fitted.logsf(floors).sum()
    expected += weights @ np.log(fitted.cdf(highs) - fitted.cdf(lows))
    assert model.in_the_data_unit(value) == pytest.approx(expected, abs=1e-7)


def test_gev_gives_its_parameters_with_their_profile_limits():
    fit = tailcore.fit(tailcore.Sample(MAXIMA, YEARS), "gev")

    def log_likelihood(location, scale, gamma):
        return stats.genextreme.logpdf(MAXIMA, -gamma, location, scale).sum()

    best, top = highest(log_likelihood, [100, 30, 0.1])
    assert list(fit.parameters) == ["location", "scale", "gamma"]
    assert [each.value for each in fit.parameters.values()] == pytest.approx(best, rel=1e-5)
    assert fit.log_likelihood == pytest.approx(top, abs=1e-7)
    scale = fit.parameters["scale"]
    for limit in (scale.low, scale.high):
        _, at_limit = highest(lambda m, g, s=limit: log_likelihood(m, s, g), best[[0, 2]])
        assert top - at_limit == pytest.approx(DROP, abs=0.01)


def test_a_large_sample_is_condensed_without_moving_its_limits():
    excesses = stats.genpareto(0.4).rvs(20_000, random_state=1)
    fit = tailcore.fit(np.append(excesses, 0), "gpd", k=excesses.size)
    for gamma in (fit.gamma.low, fit.gamma.high):
        found = optimize.minimize_scalar(
            lambda scale, g=gamma: -stats.genpareto.logpdf(excesses, g, 0, scale).sum(),
            bounds=(0.9, 1.1),
            options={"xatol": 1e-7},
        )
        assert fit.log_likelihood + found.fun == pytest.approx(DROP, abs=0.01)


def test_the_posterior_is_that_of_a_plain_grid():
    grid = np.meshgrid(
        np.linspace(80, 125, 41), np.geomspace(17, 55, 41), np.linspace(-0.395, 0.705, 111)
    )
    location, scale, gamma = (each.ravel() for each in grid)
    inside = np.maximum(1 + gamma * (MAXIMA[:, None] - location) / scale, 1e-30)
    with np.errstate(over="ignore"):
        logs = -np.log(scale) - (1 + 1 / gamma) * np.log(inside) - inside ** (-1 / gamma)
    prior = 0.8 * stats.norm.pdf(gamma, 0.1, 0.122) + 0.2 * stats.norm.pdf(gamma, 0.2, 0.5)
    mass = np.exp(logs.sum(axis=0) - logs.sum(axis=0).max()) * prior
    levels = stats.genextreme.isf(0.01, -gamma, location, scale)
    low, high = np.quantile(levels, [0.025, 0.975], weights=mass, method="inverted_cdf")

    level = tailcore.fit(tailcore.Sample(MAXIMA, YEARS)).return_level(100)
    assert (level.low, level.high) == pytest.approx((low, high), abs=0.03 * (high - low))
    chances = stats.genextreme.sf(level.value, -gamma, location, scale)
    assert np.average(chances, weights=mass) == pytest.approx(0.01, rel=0.02)
