"""Quantiles, shortfall, exceedance and scale: their formulas, and their intervals' coverage."""

import json
import math

import numpy as np
import pytest
from scipy import integrate, stats

import tailcore
import textbook
from example_series import SERIES

X = SERIES["eur_usd_gains"]
CLAIMS = SERIES["danish_fire"]
Z = stats.norm.ppf(0.975)
FITS = [
    ("hill", {}),
    ("corrected_hill", {}),
    ("corrected_hill", {"quantile_method": "spacing"}),
    ("port_hill", {}),
    ("moment", {}),
    ("port_ml", {}),
    ("port_mp", {}),
    ("pickands", {}),
    ("extended_pareto", {}),
    ("truncated_pareto", {}),
]


def test_weissman_and_its_interval():
    gamma, c = textbook.hill(X, 80), 80 / (X.size * 0.001)
    value = np.sort(X)[-81] * c**gamma
    factor = math.exp(Z * gamma * math.sqrt((1 + math.log(c) ** 2) / 80))
    estimate = tailcore.fit(X, "hill", k=80).quantile(0.999)
    assert [estimate.value, estimate.low, estimate.high] == pytest.approx(
        [value, value / factor, value * factor]
    )


def test_corrected_quantiles_and_scales():
    k, x, (rho, beta) = 81, textbook.descending(X), textbook.second_order(X)
    gamma, size = textbook.corrected_hill(X, k, rho, beta), textbook.bias_size(X, k, rho, beta)
    c, rate = k / (X.size * 0.001), k / X.size
    spacing = (x[k // 2] - x[k]) / (2**gamma - 1)
    kept = 1 - gamma * size * (2 ** (gamma + rho) - 1) / (rho * (2**gamma - 1))
    for name, expected in {
        "weissman": x[k] * c**gamma,
        "corrected_weissman": x[k] * c**gamma * math.exp(gamma * size * (c**rho - 1) / rho),
        "spacing": spacing * c**gamma * kept,
    }.items():
        fit = tailcore.fit(X, "corrected_hill", k=k, quantile_method=name)
        assert fit.quantile(0.999).value == pytest.approx(expected)
    for name, base in {
        "threshold": x[k],
        "spacing": spacing,
        "corrected_spacing": spacing * kept,
    }.items():
        assert fit.scale(name).value == pytest.approx(base * rate**gamma)


def test_generalized_pareto_quantile():
    alpha, gamma = textbook.likelihood_root(CLAIMS, 200, 1.0)
    expected = np.sort(CLAIMS)[-201] + ((200 / (CLAIMS.size * 0.001)) ** gamma - 1) / alpha
    assert tailcore.fit(CLAIMS, "port_ml", k=200).quantile(0.999).value == pytest.approx(expected)


def test_the_moment_quantile_has_a_scale_of_its_own():
    first, second = (textbook.m_j(X, 62, j) for j in (1, 2))
    negative_part = 1 - 0.5 / (1 - first**2 / second)
    gamma, threshold = first + negative_part, np.sort(X)[-63]
    growth = ((62 / (X.size * 0.001)) ** gamma - 1) / gamma
    expected = threshold * (1 + first * (1 - negative_part) * growth)
    assert tailcore.fit(X, "moment", k=62).quantile(0.999).value == pytest.approx(expected)


@pytest.mark.parametrize("method", ["moment", "mixed_moment", "generalized_hill"])
@pytest.mark.parametrize("gamma", [-1, -0.3, 0, 0.1])
def test_the_moment_estimators_quantiles_hold_where_the_tail_is_not_heavy(method, gamma):
    known = stats.genpareto(gamma, loc=10)
    truth = known.isf(2e-4)
    samples = known.rvs((300, 5000), random_state=np.random.default_rng(3))
    found = [tailcore.fit(x, method, k=400).quantile(1 - 2e-4) for x in samples]
    coverage = np.mean([each.low <= truth <= each.high for each in found])
    assert coverage > 0.9
    # Generalized Hill's interval is wide on purpose on a bounded tail.
    assert coverage < 0.995 or (method == "generalized_hill" and gamma < 0)


@pytest.mark.parametrize(("method", "options"), FITS, ids=str)
def test_measures_agree_with_the_quantile_curve(method, options):
    fit = tailcore.fit(X, method, k=150, **options)
    mean, _ = integrate.quad(
        lambda t: fit.quantile(1 - 0.01 * math.exp(-t)).value * math.exp(-t), 0, 25
    )
    assert fit.expected_shortfall(0.99).value == pytest.approx(mean, rel=1e-6)
    level = fit.quantile(0.999)
    assert fit.exceedance_probability(level.value).value == pytest.approx(0.001)
    assert fit.exceedance_probability(level.low).low == pytest.approx(0.001)
    assert fit.exceedance_probability(level.high).high == pytest.approx(0.001)
    assert fit.return_level(4, per_year=250).high == pytest.approx(level.high)
    by_level = tailcore.path(X, method, **options)
    assert by_level.quantile(0.999).low[150 - by_level.k[0]] == pytest.approx(level.low)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("hill", {}),
        ("hill", {"quantile_method": "spacing", "rho": -1, "beta": 0}),
        ("hill_jackknife", {"quantile_method": "spacing", "rho": -1, "beta": 0}),
        ("moment_jackknife", {"quantile_method": "spacing", "rho": -1, "beta": 0}),
        ("port_ml", {}),
        ("moment", {}),
        ("mixed_moment", {}),
        ("generalized_hill", {}),
        ("pickands", {}),
        ("trimmed_hill", {"k0": 20}),
    ],
    ids=str,
)
def test_coverage_on_an_exact_pareto_tail(method, options):
    n, k, gamma = 3000, 300, 0.3
    hits = []
    for x in np.random.default_rng(8).random((300, n)) ** -gamma:
        fit = tailcore.fit(x, method, k=k, **options)
        pairs = [(fit.quantile(1 - p), p**-gamma) for p in (0.3, 0.1, 1e-4)]
        pairs += [(fit.expected_shortfall(1 - p), p**-gamma / (1 - gamma)) for p in (0.3, 1e-3)]
        pairs += [(fit.exceedance_probability(p**-gamma), p) for p in (0.3, 1e-3)]
        hits.append([estimate.low <= truth <= estimate.high for estimate, truth in pairs])
    coverage = np.mean(hits, axis=0)
    assert (coverage > 0.91).all()
    assert coverage.mean() < 0.98


def test_below_the_threshold_the_sample_answers_and_says_so():
    fit = tailcore.fit(X, "hill", k=50)
    assert fit.quantile(0.6).value == pytest.approx(np.quantile(X, 0.6))
    assert fit.exceedance_probability(0.001).value == np.mean(X > 0.001)
    assert "sample itself" in fit.quantile(0.6).note
    assert "sample itself" in fit.exceedance_probability(0.001).note
    assert (np.diff(fit.quantiles(np.linspace(0.01, 0.9999, 3000)).value) >= 0).all()
    assert np.isnan(tailcore.path(X, "hill", k=[50]).quantile(0.6).value).all()


def test_shortfall_is_infinite_with_a_reason_and_json_stays_strict():
    fit = tailcore.fit(np.random.default_rng(9).random(2000) ** -1.5, "hill", k=400)
    shortfall = fit.expected_shortfall(0.99)
    assert shortfall.value == shortfall.high == math.inf
    assert "no mean" in shortfall.note
    assert json.loads(json.dumps(shortfall.to_dict(), allow_nan=False))["value"] is None


def test_a_light_tail_is_not_extrapolated_as_a_heavy_one():
    x = np.random.default_rng(10).random(2000)
    fit = tailcore.fit(x, "corrected_hill", k=300, rho=-1, beta=20)
    assert math.isnan(fit.quantile(0.999).value)
    assert "gpd" in fit.quantile(0.999).note
    assert "heavy" in fit.alpha.note


def test_far_extrapolation_is_flagged():
    fit = tailcore.fit(CLAIMS[:1000], "hill", k=100)
    assert fit.quantile(0.9999).note == ""
    assert "far beyond the data" in fit.quantile(0.99999).note
    assert "far beyond the data" in fit.exceedance_probability(1e6).note


def broke_down(fit):
    return any("Do not use these numbers" in warning for warning in fit.warnings)


@pytest.mark.parametrize("method", ["hill_jackknife", "corrected_jackknife"])
def test_a_quantile_that_the_sample_refutes_is_flagged(method):
    refuted = 0
    for x in np.random.default_rng(1).standard_t(3, (15, 2000)):
        fit = tailcore.fit(x, method, k="largest_run")
        if np.sum(x > fit.quantile(0.999).high) >= 12:
            refuted += 1
            assert broke_down(fit)
    assert refuted


def test_a_fit_far_above_the_sample_or_with_a_wild_correction_is_flagged():
    x = np.random.default_rng(0).pareto(2, 1000)
    assert broke_down(tailcore.fit(x, "hill", k=990))
    for method in ("weighted_hill", "corrected_hill"):
        fit = tailcore.fit(np.floor(x + 1), method, k="median")
        assert broke_down(fit)
        assert "at or above it" in str(fit)


@pytest.mark.parametrize("method", tailcore.methods())
def test_sound_fits_are_not_flagged(method):
    samples = (1 / np.random.default_rng(2).random((20, 1000)) - 1) ** 0.5
    assert not any(broke_down(tailcore.fit(x, method, k=80)) for x in samples)


def test_quantiles_never_fall_and_lie_within_their_limits():
    q = np.linspace(0.3, 0.9999, 500)
    for x in np.random.default_rng(13).pareto(2, (10, 1000)) + 1:
        spacing = tailcore.fit(x, "corrected_hill", k=100, quantile_method="spacing")
        assert not (np.diff(spacing.quantiles(q).value) < 0).any()
        value, low, high = tailcore.fit(x[:40], "port_ml", k=25).quantiles(q)
        assert not ((low > value) | (value > high)).any()
        assert not (low[q > 0.9] < 0.5).any()
