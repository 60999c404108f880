import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from kernel_cases import SAMPLES, log_sample, spread_levels
from tailcore._kernels.fractional import log_excess_moment


def check_path(logs, order, levels=None):
    every = np.arange(1, len(logs))
    levels = every if levels is None else levels
    plain = [np.mean((logs[:k] - logs[k]) ** order) for k in levels]
    path = log_excess_moment(logs, every, order)
    assert_allclose(path[levels - 1], plain, rtol=1e-9, atol=1e-300)


@pytest.mark.parametrize("order", [0, 0.001, 0.5, 1, 2.6, 20.5])
@pytest.mark.parametrize("name", SAMPLES)
def test_every_level_matches_the_formula(name, order):
    check_path(log_sample(name, 1000), order)


@pytest.mark.parametrize("order", [0.2, 3.4, 61.7])
@pytest.mark.parametrize("name", ["frechet", "near_ties", "clusters"])
def test_long_paths_match_the_formula(name, order):
    logs = log_sample(name, 80_000)
    check_path(logs, order, spread_levels(len(logs), 20))


@pytest.mark.parametrize(
    "logs",
    [
        np.zeros(200),
        700 - np.arange(400) * np.spacing(700.0),
        np.append(900, 511 - np.arange(400) * np.spacing(511.0)),
        0.5 ** np.arange(300),
        -(0.5 ** np.arange(300))[::-1],
    ],
    ids=["equal", "adjacent floats", "adjacent floats far below", "halving", "doubling"],
)
@pytest.mark.parametrize("order", [0.3, 2.5, 40.5])
def test_extreme_spacings(logs, order):
    check_path(logs, order)


@settings(derandomize=True, deadline=None, max_examples=40)
@given(st.integers(0, 10**6), st.floats(0, 25), st.floats(0, 12), st.floats(-500, 500))
def test_any_order_spacings_and_offset(seed, order, disorder, offset):
    spacings = np.exp(-disorder * np.random.default_rng(seed).standard_exponential(400))
    check_path(offset - np.cumsum(spacings), order)


@pytest.mark.parametrize("levels", [[1], [2999], [3, 70, 2000], range(5, 2500, 37)])
def test_chosen_levels_equal_the_path(levels):
    logs, k = log_sample("frechet", 3000), np.array(levels)
    path = log_excess_moment(logs, np.arange(1, 3000), 0.4)
    assert_allclose(log_excess_moment(logs, k, 0.4), path[k - 1], rtol=1e-9)


def test_overflow_gives_nan():
    assert np.isnan(log_excess_moment(np.array([1000.0, 0.0]), np.array([1]), 200.5)).all()
