import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from example_series import SERIES
from kernel_cases import SAMPLES, plain_maxima, plain_weights, sample, spread_levels
from tailcore._kernels.likelihood import port_ml, port_mp

# Series, k, scale and shape from evd 2.3-6.1: fpot(x, x[k + 1]), restarted from its own estimate
# with reltol = 1e-15 and ndeps = 1e-6. The EUR/GBP losses were multiplied by 1000 for it.
FPOT = [
    ("danish_fire", 24, 10.49227, 0.817111),
    ("danish_fire", 100, 7.58012, 0.473929),
    ("danish_fire", 500, 2.294892, 0.663941),
    ("danish_fire", 1500, 1.016913, 0.705421),
    ("eur_gbp_losses", 50, 0.00181059, -0.169296),
    ("eur_gbp_losses", 100, 0.002040711, -0.174565),
    ("eur_gbp_losses", 250, 0.002412913, -0.187312),
    ("eur_gbp_losses", 600, 0.004575007, -0.321226),
]


def estimate(values, k, second_order=None):
    k = np.asarray(k)
    return port_mp(values, k, *second_order, len(values)) if second_order else port_ml(values, k)


def check_path(values, levels, second_order=None, step=0.05):
    """Hold the path, and each level alone, against a plain search. Returns its maxima."""
    path = np.array(estimate(values, np.arange(1, len(values)), second_order))
    searches = []
    for k in levels:
        weights = plain_weights(k, *second_order, len(values)) if second_order else 1.0
        searches.append(plain_maxima(values, k, weights, step))
        _, gamma, alpha = searches[-1][0] if searches[-1] else [np.nan] * 3
        span = values[0] - values[k]
        for found in (path[:, k - 1], np.ravel(estimate(values, [k], second_order))):
            assert_allclose(
                found[0], gamma, rtol=1e-9, atol=1e-9 * np.max(weights), err_msg=f"{k=}"
            )
            assert_allclose(found[1] * span, alpha * span, rtol=1e-8, atol=1e-8, err_msg=f"{k=}")
    return searches


@pytest.mark.parametrize(("series", "k", "scale", "shape"), FPOT)
def test_port_ml_matches_evd(series, k, scale, shape):
    gamma, alpha = estimate(np.sort(SERIES[series])[::-1], [k])
    assert gamma[0] == pytest.approx(shape, abs=2e-6)
    assert gamma[0] / alpha[0] == pytest.approx(scale, rel=2e-6)


@pytest.mark.parametrize("second_order", [None, (-0.7, 1.1)])
@pytest.mark.parametrize("name", SAMPLES)
def test_paths_match_a_plain_search(name, second_order):
    check_path(sample(name, 600), spread_levels(600, 7), second_order)


@pytest.mark.parametrize(
    "second_order", [(-0.01, 1), (-0.01, -40), (-1, -4), (-2, 60), (-20, 1), (-20, -9), (-200, 2)]
)
@pytest.mark.parametrize("name", ["very_heavy", "student", "capped"])
def test_port_mp_for_any_second_order_parameters(name, second_order):
    check_path(sample(name, 1500), [20, 300, 1200, 1450, 1499], second_order, step=0.1)


@pytest.mark.parametrize("second_order", [None, (-1, 1)])
@pytest.mark.parametrize("name", ["frechet", "exponential", "counts"])
def test_long_paths(name, second_order):
    check_path(sample(name, 20_000), [9000, 19_999], second_order, step=0.5)


def test_the_highest_of_several_maxima_is_taken():
    searches = check_path(sample("clusters", 40), range(1, 40))
    searches += check_path(sample("near_ties", 40), range(1, 40))
    rivals = [(found[0][2], found[1][2]) for found in searches if len(found) > 1]
    assert {best > second for best, second in rivals} == {True, False}


def test_a_maximum_about_to_vanish_is_found():
    """As the largest value sinks, the maximum meets a minimum; a coarse scan would miss both."""
    values = -(np.linspace(0, 1, 31) ** 0.9)
    exists, vanished = 1.0, values[1]
    for _ in range(20):
        values[0] = (exists + vanished) / 2
        if np.isnan(estimate(values, [30])[0][0]):
            vanished = values[0]
        else:
            exists = values[0]
    values[0] = exists + 1e-5
    assert len(check_path(values, [30], step=0.002)[0]) == 1
    values[0] = vanished - 1e-5
    assert check_path(values, [30], step=0.002) == [[]]


def test_the_path_is_smooth_through_zero():
    """The maximum is at α = 0 when the excesses' standard deviation equals their mean."""
    values = np.array([3 + 2 * np.sqrt(3), 1, 1, 1, 0])
    slopes = []
    for nudge in (-1e-4, -1e-8, 1e-8, 1e-4):
        gamma, alpha = estimate(values + np.array([nudge, 0, 0, 0, 0]), [4])
        assert gamma[0] / alpha[0] == pytest.approx(values[:4].mean(), rel=1e-3)
        slopes.append(gamma[0] / nudge)
    assert slopes[0] > 0
    assert_allclose(slopes, slopes[0], rtol=1e-3)


@settings(derandomize=True, deadline=None, max_examples=30)
@given(st.integers(0, 10**6), st.integers(-300, 300), st.sampled_from([None, (-1, 1)]))
def test_scale_and_location_do_not_matter(seed, power, second_order):
    # On a binary lattice, so that the shift is exact.
    values, k = np.round(sample("student", 150, seed) * 2**20) / 2**20, np.arange(1, 150)
    gamma, alpha = estimate(values, k, second_order)
    assert np.isfinite(gamma).any()
    assert_allclose(estimate(values + 1e9, k, second_order), (gamma, alpha), rtol=1e-9, atol=1e-9)
    scaled_gamma, scaled_alpha = estimate(values * 10.0**power, k, second_order)
    assert_allclose((scaled_gamma, scaled_alpha * 10.0**power), (gamma, alpha), 1e-8, 1e-9)


def test_values_spread_over_many_orders_of_magnitude():
    values = sample("very_heavy", 200) ** 6
    check_path(values, [5, 199], step=0.2)
    check_path(-(values[::-1] ** 0.5), [5, 150], step=0.2)


@pytest.mark.parametrize("second_order", [None, (-1, 1)])
def test_chosen_levels_equal_the_path(second_order):
    values = sample("student", 6000)
    path = np.array(estimate(values, np.arange(1, 6000), second_order))
    for k in (np.array([30, 2000, 2001, 5999]), np.arange(7, 6000, 41)):
        assert_allclose(estimate(values, k, second_order), path[:, k - 1], rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("values", [[2.0, 1.0], [3.0] * 50, [2.0] * 20 + [1.0] * 20])
def test_no_maximum_gives_nan(values):
    assert np.isnan(estimate(np.array(values), np.arange(1, len(values)))).all()


@pytest.mark.parametrize("second_order", [(np.nan, 1), (-1, np.nan), (-1, -1e9), (-1, 1e9)])
def test_undefined_weights_give_nan(second_order):
    assert np.isnan(estimate(sample("frechet", 200), np.arange(1, 200), second_order)).all()
