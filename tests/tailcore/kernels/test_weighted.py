import numpy as np
import pytest
from numpy.testing import assert_allclose

from kernel_cases import SAMPLES, log_sample, plain_weights, spread_levels
from tailcore._kernels.weighted import weighted_hill


def plain(logs, levels, rho, beta):
    betas = np.broadcast_to(beta, len(logs) - 1)
    with np.errstate(all="ignore"):
        means = np.array(
            [
                np.mean(plain_weights(k, rho, betas[k - 1], len(logs)) * (logs[:k] - logs[k]))
                for k in levels
            ]
        )
    return np.where(np.isfinite(means), means, np.nan)


def check_path(logs, rho, beta, levels):
    path = weighted_hill(logs, np.arange(1, len(logs)), rho, beta)
    assert_allclose(path[levels - 1], plain(logs, levels, rho, beta), rtol=1e-9, atol=1e-300)


@pytest.mark.parametrize("name", SAMPLES)
def test_every_level_matches_the_formula(name):
    logs = log_sample(name, 1200)
    check_path(logs, -0.7, 1.1, np.arange(1, len(logs)))


@pytest.mark.parametrize("rho", [-0.01, -1, -20, -300])
@pytest.mark.parametrize("beta", [0, 1, -2.9, 23, -150])
@pytest.mark.parametrize("name", ["frechet", "counts"])
def test_long_paths_match_for_any_second_order_parameters(name, rho, beta):
    logs = log_sample(name, 20_000)
    check_path(logs, rho, beta, spread_levels(len(logs), 20))


@pytest.mark.parametrize("rho", [-0.01, -1, -8])
def test_beta_may_jump_from_level_to_level(rho):
    logs = log_sample("frechet", 12_000)
    k = np.arange(1, len(logs))
    beta = np.random.default_rng(1).standard_cauchy(len(k)) * (k / len(logs)) ** rho
    wildest = k[np.argsort(np.abs(beta) * k**-rho)[-40:]]
    beta[[0, 500, -1]] = np.nan
    check_path(logs, rho, beta, np.union1d(spread_levels(len(logs), 150), [501, *wildest]))


@pytest.mark.parametrize("levels", [[1], [4999], [3, 70, 4000], range(5, 5000, 37)])
def test_chosen_levels_match_the_formula(levels):
    logs, k = log_sample("frechet", 5000), np.array(levels)
    assert_allclose(weighted_hill(logs, k, -1.5, 2.0), plain(logs, k, -1.5, 2.0), rtol=1e-9)


def test_at_rho_zero_every_weight_is_the_same():
    logs, k = log_sample("frechet", 500), np.arange(1, 500)
    assert_allclose(weighted_hill(logs, k, 0.0, 0.8), np.exp(-0.8) * plain(logs, k, -1, 0))


@pytest.mark.parametrize(("rho", "beta"), [(np.nan, 1), (-1, np.nan), (-1, np.inf), (-1, -1e9)])
def test_undefined_weights_give_nan(rho, beta):
    logs = log_sample("frechet", 300)
    assert np.isnan(weighted_hill(logs, np.arange(1, 300), rho, beta)).all()


def test_weights_that_underflow_give_zero():
    assert not weighted_hill(log_sample("frechet", 300), np.arange(1, 300), -1, 1e9).any()
