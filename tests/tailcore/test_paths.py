"""Every path against the plain formula, and the properties that all paths share."""

from decimal import Decimal, getcontext

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tailcore
import textbook
from example_series import SERIES

METHODS = tailcore.methods()
VARIANTS = [
    *((name, {}) for name in METHODS),
    ("hill_jackknife", {"theta": 0.29}),
    ("corrected_jackknife", {"theta": 0.7}),
    ("corrected_jackknife", {"a": 1.8, "theta": 0.3}),
    *(("caeiro_gomes", {"alpha": alpha}) for alpha in (1, 1.3, 2, 4, 4.65)),
    ("invariant_hill", {"outer_k": 1500, "corrected": True}),
    ("invariant_caeiro_gomes", {"outer_k": 1500, "alpha": 1.9}),
    ("trimmed_hill", {"k0": 0}),
    ("trimmed_hill", {"k0": 12}),
    ("port_hill", {"q": 0}),
    ("port_hill", {"q": 0.25, "corrected": True}),
    *(("mean_of_order_p", {"p": p}) for p in (-1, 0, 1)),
    ("corrected_mean_of_order_p", {"p": -0.5}),
]
LIKELIHOODS = ("gpd", "port_ml", "port_mp")
SLOW_FORMULAS = (*LIKELIHOODS, "generalized_hill")
SAMPLES = {
    "claims": SERIES["danish_fire"],
    "signed": np.random.default_rng(5).standard_t(1.5, 2000),
}
quick = settings(max_examples=8, deadline=None, derandomize=True)


def burr(seed, n=300):
    return (1 / np.random.default_rng(seed).random(n) - 1) ** 0.5


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize(("method", "options"), VARIANTS, ids=str)
def test_whole_path_and_single_fit_match_the_plain_formula(sample, method, options):
    x = SAMPLES[sample]
    second = textbook.second_order(x)
    path = tailcore.path(x, method, **options)
    assert np.array_equal(path.k, np.arange(path.k[0], path.k[-1] + 1))
    for k in (61, 100, 333, 900):
        expected = getattr(textbook, method)(x, k, *second, **options)
        assert path.gamma[k - path.k[0]] == pytest.approx(expected, abs=1e-9)
        fit = tailcore.fit(x, method, k=k, **options)
        assert fit.gamma.value == pytest.approx(expected, abs=1e-9)
        assert fit.threshold == path.threshold[k - path.k[0]] == np.sort(x)[-k - 1]


@pytest.mark.parametrize("method", [name for name in METHODS if name not in LIKELIHOODS])
def test_every_level_matches_the_plain_formula(method):
    x = burr(2, 120)
    second, path = textbook.second_order(x), tailcore.path(x, method)
    expected = [getattr(textbook, method)(x, k, *second) for k in path.k]
    np.testing.assert_allclose(path.gamma, expected, rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("method", ["corrected_hill", "weighted_hill"])
def test_beta_at_the_same_level(method):
    x = SAMPLES["signed"]
    rho = textbook.second_order(x)[0]
    path = tailcore.path(x, method, beta="at_k")
    for k in (30, 400):
        expected = getattr(textbook, method)(x, k, rho, textbook.beta(x, k, rho))
        assert path.gamma[k - 1] == pytest.approx(expected, abs=1e-9)
        error = 1.959963984540054 * expected * (1 - rho) / -rho / np.sqrt(k)
        assert path.high[k - 1] == pytest.approx(expected + error)


def test_natural_jackknife_is_twice_the_half_level_less_the_whole():
    x = SAMPLES["claims"]
    value = tailcore.fit(x, "hill_jackknife", k=101, rho=-1).gamma.value
    assert value == pytest.approx(2 * textbook.hill(x, 50) - textbook.hill(x, 101))


@pytest.mark.parametrize("method", ["auto", *METHODS])
@quick
@given(seed=st.integers(0, 1000), power=st.sampled_from([-150, -7, 3, 150]))
def test_scale_invariance(method, seed, power):
    x, unit = burr(seed), 10.0**power
    plain, scaled = tailcore.fit(x, method), tailcore.fit(x * unit, method)
    assert scaled.k == plain.k
    assert scaled.gamma.value == pytest.approx(plain.gamma.value, abs=1e-8)
    for measure in ("quantile", "expected_shortfall"):
        for q in (0.5, 0.999):
            before, after = getattr(plain, measure)(q), getattr(scaled, measure)(q)
            np.testing.assert_allclose(
                np.array([after.value, after.low, after.high]) / unit,
                [before.value, before.low, before.high],
                rtol=1e-6,
            )


@pytest.mark.parametrize("method", [name for name, m in METHODS.items() if m.location_invariant])
@quick
@given(seed=st.integers(0, 1000), shift=st.floats(-1e4, 1e4))
def test_location_invariance(method, seed, shift):
    x = burr(seed)
    plain, moved = tailcore.fit(x, method), tailcore.fit(x + shift, method)
    assert moved.k == plain.k
    assert moved.gamma.value == pytest.approx(plain.gamma.value, abs=1e-7)
    assert moved.quantile(0.999).value - shift == pytest.approx(plain.quantile(0.999).value)


def test_the_methods_that_claim_location_invariance():
    claimed = {name for name, method in METHODS.items() if method.location_invariant}
    hills = {"port_hill", "invariant_hill", "invariant_caeiro_gomes"}
    assert claimed == {"gpd", "port_ml", "pickands", *hills}


def test_moments_stay_accurate_far_from_zero():
    getcontext().prec = 60
    x, k = 1e9 + burr(3, 200), 150
    top = [Decimal(value) for value in np.sort(x)[::-1]]
    ratios = [value / top[k] for value in top[:k]]
    m1, m2 = (sum(ratio.ln() ** j for ratio in ratios) / k for j in (1, 2))
    ell = 1 - sum(1 / ratio for ratio in ratios) / k
    phi = (m1 - ell) / ell**2
    exact = {
        "hill": m1,
        "moment": m1 + (1 - 1 / (m2 / m1**2 - 1)) / 2,
        "mixed_moment": (phi - 1) / (1 + 2 * min(phi - 1, 0)),
        "mean_of_order_p": 2 * (1 - k / sum(ratio.sqrt() for ratio in ratios)),
    }
    for method, value in exact.items():
        assert tailcore.path(x, method).gamma[-50] == pytest.approx(float(value), rel=1e-10, abs=0)


def test_values_that_span_the_whole_float_range():
    x = np.array([1e-300, 1e-200, 1e200, 1e300])
    np.testing.assert_allclose(tailcore.path(x, "hill").gamma, np.log(10) * np.r_[100, 450, 400])


@pytest.mark.parametrize("method", METHODS)
def test_tied_top_is_nan_in_the_path_and_explained_by_fit(method):
    x = burr(4)
    x[np.argsort(x)[-12:]] = x.max()
    assert np.isnan(tailcore.path(x, method, k=[5, 11]).gamma).all()
    with pytest.raises(tailcore.InputError, match="tied"):
        tailcore.fit(x, method, k=11)


@pytest.mark.parametrize("method", ["corrected_hill", "weighted_hill", "hill_jackknife", "port_mp"])
def test_rho_near_zero_is_nan_in_the_path_and_explained_by_fit(method):
    assert np.isnan(tailcore.path(burr(4), method, rho=-1e-9).gamma).all()
    with pytest.raises(tailcore.InputError, match="too near 0"):
        tailcore.fit(burr(4), method, k=50, rho=0)


def test_chosen_levels_come_back_ascending_and_once():
    x = SAMPLES["claims"]
    path = tailcore.path(x, "hill", k=[300, 7, 300, 20.0])
    assert path.k.tolist() == [7, 20, 300]
    np.testing.assert_allclose(path.gamma, [textbook.hill(x, k) for k in (7, 20, 300)])


def test_a_sample_is_not_changed_by_its_paths_or_by_its_source():
    x = burr(6)
    expected = textbook.corrected_hill(x, 50, *textbook.second_order(x))
    sample = tailcore.Sample(x)
    x[:] = 0
    for method in METHODS:
        tailcore.path(sample, method).gamma[:] = 0
    assert tailcore.fit(sample, "corrected_hill", k=50).gamma.value == pytest.approx(expected)


@pytest.mark.parametrize("method", [name for name in METHODS if name not in SLOW_FORMULAS])
def test_long_paths_are_right_across_their_blocks(method):
    x = burr(7, 200_000)
    path = tailcore.path(x, method, **({"rho": -0.9, "beta": 1} if METHODS[method].options else {}))
    for k in (32_768, 32_769, 32_770, 65_537, 65_538, 70_001):
        expected = getattr(textbook, method)(x, k, -0.9, 1)
        assert path.gamma[k - path.k[0]] == pytest.approx(expected, abs=1e-9)


def test_long_generalized_hill_and_second_order():
    x = textbook.descending(burr(7, 80_000))
    hill = np.cumsum(np.log(x[:-1])) / np.arange(1, x.size) - np.log(x[1:])
    expected = hill + np.cumsum(np.log(hill)) / np.arange(1, x.size) - np.log(hill)
    np.testing.assert_allclose(tailcore.path(x, "generalized_hill").gamma, expected[1:], atol=1e-9)
    second = tailcore.second_order(x, tau=0)
    assert second.rho == pytest.approx(textbook.rho(x, second.k1, 0), rel=1e-9)
    assert second.beta == pytest.approx(textbook.beta(x, second.k1, second.rho), rel=1e-9)
