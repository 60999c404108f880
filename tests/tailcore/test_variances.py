"""Every stated variance, by simulation on tails where the estimators have no bias."""

import numpy as np
import pytest

import tailcore
from tailcore import theory

RUNS, K, Z = 600, 500, 1.959963984540054
# The variance of 600 normal values has a relative standard error of 0.058.
TOLERANCE = 3.3 * np.sqrt(2 / RUNS)
KNOWN = {"rho": -1, "beta": 0}


def top_of_uniforms(size, n=10**12):
    """The smallest of n uniforms: far in the tail, where shifts and weights no longer count."""
    return np.cumsum(np.random.default_rng(11).standard_exponential((RUNS, size)), axis=1) / n


def check(samples, method, options, expected, k=K):
    paths = [tailcore.path(x, method, k=k, **options) for x in samples]
    observed = k * np.var([path.gamma[0] for path in paths], ddof=1)
    assert observed == pytest.approx(expected, rel=TOLERANCE)
    stated = k * np.median([(path.high[0] - path.low[0]) / (2 * Z) for path in paths]) ** 2
    assert observed == pytest.approx(stated, rel=TOLERANCE)


@pytest.mark.parametrize(
    ("method", "options", "expected"),
    [
        ("hill", {}, 0.25),
        ("corrected_hill", KNOWN, 0.25),
        ("weighted_hill", KNOWN, 0.25),
        ("corrected_hill", {"rho": -1, "beta": "at_k"}, 1),
        ("weighted_hill", {"rho": -1, "beta": "at_k"}, 1),
        ("moment_jackknife", KNOWN, 0.25 * 5),
        ("moment_jackknife", {"rho": -0.5}, 0.25 * 10),
        ("hill_jackknife", KNOWN, 0.25 * 5),
        ("hill_jackknife", KNOWN | {"theta": 0.25}, 0.25 * 19 / 3),
        ("corrected_jackknife", KNOWN, 0.25 * 25 / 9),
        ("corrected_jackknife", KNOWN | {"a": 3}, 0.25 * 10),
        ("refined_hill_jackknife", KNOWN, 0.25 * 5),
        ("refined_corrected_jackknife", KNOWN, 0.25 * 25 / 9),
        ("moment", {}, 1.25),
        ("mixed_moment", {}, 2.25),
        ("generalized_hill", {}, 1.25),
        ("port_ml", {}, 2.25),
        ("port_mp", KNOWN, 2.25),
        ("caeiro_gomes", {"alpha": 1}, 0.25 * 1.25),
        ("caeiro_gomes", {"alpha": 1.3}, 0.25 * theory.v_alpha(1.3)),
        ("invariant_hill", {}, 0.25),
        ("invariant_caeiro_gomes", {"alpha": 1.3}, 0.25 * theory.v_alpha(1.3)),
        ("port_hill", {}, 0.25),
        ("pickands", {}, 0.25 * 5 / ((2**0.5 - 1) * np.log(2)) ** 2),
        ("extended_pareto", KNOWN, 1),
        ("mean_of_order_p", {"p": -1}, 0.25 * 2.25 / 2),
        ("corrected_mean_of_order_p", KNOWN | {"p": 0.4}, 0.25 * 0.64 / 0.6),
    ],
    ids=str,
)
def test_heavy_tail(method, options, expected):
    tuning = {name: x for name, x in options.items() if name not in KNOWN or x == "at_k"}
    assert theory.variance(method, 0.5, options.get("rho", -1), options=tuning) == pytest.approx(
        expected
    )
    body = np.linspace(1, 2, 20 * K)
    check((np.r_[top**-0.5, body] for top in top_of_uniforms(K + 1)), method, options, expected)


@pytest.mark.parametrize("method", ["moment", "mixed_moment", "generalized_hill", "port_ml"])
def test_bounded_tail(method):
    # The likelihood nears its limit slowly on a bounded tail, hence the higher level.
    gamma, k = -0.3, 10 * K
    samples = 1 - top_of_uniforms(k + 1) ** -gamma
    check(samples, method, {}, theory.variance(method, gamma), k)


def test_rho_and_beta():
    """On spacings with a slight second-order term, and enough of them for it to stand out."""
    k, rho, size = 200_000, -1.0, 0.15
    levels, generator = np.arange(1, k + 1), np.random.default_rng(12)
    means = 0.5 * (1 + size * (levels / k) ** -rho) / levels
    rhos, betas = [], []
    for _ in range(150):
        x = np.exp(-np.cumsum(np.r_[0, means * generator.standard_exponential(k)]))
        sample = tailcore.Sample(x)
        rhos.append(tailcore.second_order(sample, tau=0, k1=k).rho)
        betas.append(tailcore.second_order(sample, rho=rho, k1=k).beta / size)
    unit = k * (0.5 * size) ** 2
    quartiles = np.quantile(rhos, [0.25, 0.75])
    spread = ((quartiles[1] - quartiles[0]) / 1.349) ** 2
    assert unit * spread == pytest.approx(theory.rho_limit(0.5, rho).variance, rel=0.5)
    assert unit * np.var(betas) == pytest.approx(theory.beta_limit(0.5, rho).variance, rel=0.4)
