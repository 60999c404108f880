"""What `power_law` promises on any one sample."""

import math
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, special

import tailcore
from example_series import SERIES
from sample_kinds import quick, samples
from tailcore._data.bins import bin_local_index
from tailcore._power_law import shapes
from tailcore._power_law.posterior import posterior
from tailcore.simulation import parent

power_law = partial(tailcore.fit, method="power_law")
Q = 1 - np.geomspace(0.6, 1e-13, 200)


@quick
@given(samples)
def test_ordinary_data_gets_a_coherent_answer(x):
    fit = power_law(x)
    assert 0 < fit.gamma.low < fit.gamma.value < fit.gamma.high < math.inf
    assert 1 <= fit.k < fit.m
    assert fit.threshold == np.sort(x)[-fit.k - 1]
    value, low, high = fit.quantiles(Q)
    assert (low <= value).all() and (value <= high).all()
    assert (value[1:] >= value[:-1] * (1 - 1e-12)).all()
    shortfall = fit.expected_shortfall(0.999)
    assert shortfall.low <= shortfall.value <= shortfall.high
    assert shortfall.value >= fit.quantile(0.999).value
    assert math.isinf(shortfall.value) == (fit.gamma.value >= 1)


@quick
@given(samples, st.sampled_from([2.0**-500, 2.0**500]))
def test_the_unit_does_not_matter(x, unit):
    fit, scaled = power_law(x), power_law(x * unit)
    assert (scaled.gamma, scaled.k) == (fit.gamma, fit.k)
    assert len(scaled.warnings) == len(fit.warnings)
    assert scaled.quantile(0.999).high == pytest.approx(fit.quantile(0.999).high * unit, abs=0)


@pytest.mark.parametrize("unit", [1e-150, 1e150])
def test_decimal_units_change_only_the_last_digits(unit):
    x = parent("student:3").sample(2000)
    assert power_law(x * unit).gamma.value == pytest.approx(power_law(x).gamma.value, 1e-9)


def test_the_seed_and_the_order_of_independent_values_do_not_matter():
    x = parent("burr:0.5,-1").sample(2000)
    assert power_law(x, seed=1).gamma == power_law(np.sort(x), seed=2).gamma


def test_intervals_nest_by_confidence():
    x = parent("frechet:0.5").sample(1000)
    narrow, wide = (power_law(x, confidence=each) for each in (0.5, 0.99))
    for read in (lambda fit: fit.gamma, lambda fit: fit.quantile(0.999)):
        assert read(wide).low < read(narrow).low < read(narrow).high < read(wide).high
        assert read(wide).value == read(narrow).value


@pytest.mark.parametrize("text", ["pareto:0.5", "frechet:0.5", "burr:0.5,-0.5", "student:3"])
def test_a_large_sample_gives_the_true_tail(text):
    known = parent(text)
    fit = power_law(known.sample(300_000))
    assert fit.gamma.value == pytest.approx(known.gamma, rel=0.05)
    assert fit.quantile(0.9999).value == pytest.approx(known.quantile(0.9999), rel=0.08)


@pytest.mark.parametrize("mean", [0.5, 2, 5])
def test_two_sided_data_is_measured_from_its_median(mean):
    x = parent("student:3").sample(2001)
    x -= np.median(x)
    plain, moved = power_law(x), power_law(x + mean)
    assert (plain.tuning, moved.tuning) == ({}, {"centre": mean})
    assert (moved.k, moved.warnings) == (plain.k, ())
    assert moved.gamma.value == pytest.approx(plain.gamma.value)
    for read in (lambda fit: fit.quantile(0.9999), lambda fit: fit.expected_shortfall(0.999)):
        assert read(moved).high == pytest.approx(read(plain).high + mean)
    chances = moved.exceedance_probability(20 + mean), plain.exceedance_probability(20)
    assert chances[0].value == pytest.approx(chances[1].value)


def test_a_few_refunds_do_not_move_the_origin_of_claims():
    x = parent("burr:0.5,-1").sample(2000)
    x[:40] *= -1
    assert power_law(x).tuning == {}


def test_rho_and_beta_describe_the_bend():
    fit = power_law(parent("burr:0.5,-1").sample(50_000))
    assert fit.rho == pytest.approx(-1, abs=0.3)
    assert fit.beta == pytest.approx(1, abs=0.3)


def test_the_shortfall_is_the_mean_of_the_quantiles_beyond():
    fit = power_law(parent("burr:0.25,-1").sample(2000))
    depth = np.linspace(0, 22, 4001)
    beyond = np.array(fit.quantiles(1 - 0.003 * np.exp(-depth)))
    found = fit.expected_shortfall(0.997)
    expected = integrate.simpson(beyond * np.exp(-depth), x=depth)
    assert [found.value, found.low, found.high] == pytest.approx(expected, rel=1e-4)


def test_the_curve_starts_at_the_threshold_and_ends_with_the_slope_gamma():
    fit = power_law(parent("burr:0.5,-0.5").sample(2000))
    assert fit.quantile(1 - fit.k / fit.n).value == pytest.approx(fit.threshold)
    near, far = (fit.return_level(years, 1).value for years in (1e30, 1e31))
    assert math.log10(far / near) == pytest.approx(fit.gamma.value)


def test_values_at_a_cap_count_as_censored():
    x = parent("pareto:0.5").sample(20_000)
    assert power_law(np.minimum(x, 4)).gamma.value == pytest.approx(0.5, abs=0.05)


def test_the_posterior_matches_a_plain_second_implementation():
    """One shape at a time, with ln γ eliminated by generalized least squares."""
    x = np.sort(parent("student:3").sample(1500))[::-1]
    sample = tailcore.Sample(x)
    bins = bin_local_index(sample._ordered)
    counts = np.diff(bins.edges)
    ranks = [np.arange(a + 1, b + 1) for a, b in zip(bins.edges, bins.edges[1:], strict=False)]
    y = np.log([np.sum(i * np.log(x[i - 1] / x[i])) for i in ranks]) - special.digamma(counts)
    means, covariances = shapes.shapes_at(np.array([i.mean() for i in ranks]) / (sample.m + 1))
    prior, rows = shapes.log_weights(sample.m), []
    for mean, family, log_weight in zip(means, shapes.FAMILY, prior, strict=True):
        precision = np.linalg.inv(covariances[family] + np.diag(special.polygamma(1, counts)))
        level = precision.sum(axis=0) @ (y - mean) / precision.sum()
        residual = y - mean - level
        fit = np.linalg.slogdet(precision)[1] - np.log(precision.sum())
        rows.append(
            (log_weight + (fit - residual @ precision @ residual) / 2, level, precision.sum())
        )
    log_weights, levels, precisions = np.array(rows).T
    weights = special.softmax(log_weights)
    mean = weights @ levels
    found = posterior(bins, sample.m, np.empty(0), 1.0)
    assert found.mean[0] == pytest.approx(mean, abs=0.005)
    assert found.covariance[0, 0] == pytest.approx(
        weights @ (1 / precisions + (levels - mean) ** 2), rel=0.02
    )


@pytest.mark.parametrize(
    ("x", "cause"),
    [
        (np.arange(-40.0, 6), "too few positive values"),
        (np.append(-np.arange(20.0), np.ones(20)), "positive values are all equal"),
    ],
)
def test_data_without_a_positive_tail_is_refused(x, cause):
    with pytest.raises(tailcore.InputError, match=cause):
        power_law(x)


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("q", [0.95, 0.99])
def test_the_examples_agree_with_their_own_quantiles(name, q):
    found = power_law(SERIES[name]).quantile(q)
    assert found.low < np.quantile(SERIES[name], q) < found.high
