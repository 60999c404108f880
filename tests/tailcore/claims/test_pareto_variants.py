"""The extended, truncated and trimmed Pareto fits, and Pickands'. Paths are in test_paths."""

import numpy as np
import pytest

import tailcore
import textbook
from example_series import SERIES

DANISH = SERIES["danish_fire"]


@pytest.mark.parametrize(
    ("method", "k", "options", "expected"),
    [
        ("extended_pareto", 500, {"rho": -1}, 0.6764155498),  # ReIns 1.0.15 EPD
        ("trimmed_hill", 100, {"k0": 5}, 0.6189606063),  # mev 2.2.0001 shape.trimhill
        ("pickands", 200, {}, 0.5371697574),  # fExtremes 4021.83 shaparmPickands
    ],
)
def test_estimates_match_the_peers(method, k, options, expected):
    fit = tailcore.fit(DANISH, method, k=k, **options)
    assert fit.gamma.value == pytest.approx(expected, abs=1e-8)
    assert fit.endpoint is fit.truncation_p_value is None


def test_the_extended_quantile_solves_its_survival_function():
    fit = tailcore.fit(DANISH, "extended_pareto", k=500, rho=-1)
    delta, tau = -0.05484152825, -1 / textbook.hill(DANISH, 500)  # ReIns 1.0.15 EPD's kappa
    y = fit.quantile(0.999).value / fit.threshold
    chance = 500 / 2167 * (y * (1 + delta - delta * y**tau)) ** (-1 / fit.gamma.value)
    assert chance == pytest.approx(0.001)


def test_truncation_matches_reins():
    """ReIns 1.0.15: trHill, trEndpoint, trQuant and trTest."""
    fit = tailcore.fit(DANISH[DANISH < 50], "truncated_pareto", k=200)
    assert fit.gamma.value == pytest.approx(0.8333455709, abs=1e-6)
    assert fit.to_dict()["endpoint"]["value"] == pytest.approx(49.42632509, abs=1e-4)
    assert fit.quantile(0.999).value == pytest.approx(44.52828391, abs=1e-4)
    assert fit.truncation_p_value == pytest.approx(0.0170713889, abs=1e-8)
    assert fit.largest <= fit.endpoint.low < fit.endpoint.value < fit.endpoint.high
    assert not fit.warnings
    assert "not_truncated" in tailcore.fit(DANISH, "truncated_pareto", k=200).warning_codes


def test_trimming_ignores_a_mistyped_largest_value():
    mistyped = np.where(DANISH.max() == DANISH, 1e9, DANISH)
    before, after = (tailcore.fit(x, "trimmed_hill", k=100).gamma for x in (DANISH, mistyped))
    assert after.value == pytest.approx(before.value)


@pytest.mark.parametrize(
    ("method", "options", "cut"),
    [("truncated_pareto", {}, 0.01), ("extended_pareto", {"rho": -1}, 0)],
)
def test_stated_variances_and_coverage(method, options, cut):
    def level(p):
        return (cut + (1 - cut) * p) ** -0.5

    fits = [
        tailcore.fit(level(p), method, k=400, **options)
        for p in np.random.default_rng(5).random((300, 3000))
    ]
    stated = np.median([fit.gamma.high - fit.gamma.low for fit in fits]) / 3.92
    assert np.std([fit.gamma.value for fit in fits]) == pytest.approx(stated, rel=0.135)
    for p in (0.1, 0.01, 1e-4):
        found = [fit.quantile(1 - p) for fit in fits]
        assert 0.91 < np.mean([each.low <= level(p) <= each.high for each in found]) < 0.99
    if cut:
        assert np.mean([fit.endpoint.low <= level(0) <= fit.endpoint.high for fit in fits]) > 0.91
