from itertools import groupby

import numpy as np
import pytest

import tailcore
import textbook
from example_series import SERIES

X = SERIES["eur_usd_gains"]


def burr(seed, n, rho=-1.0):
    return (np.random.default_rng(seed).random(n) ** rho - 1) ** (-0.5 / rho)


def test_median_rule():
    second = textbook.second_order(X)
    estimates = [textbook.corrected_hill(X, k, *second) for k in range(62, 311)]
    fit = tailcore.fit(X, "corrected_hill", k="median")
    assert fit.gamma.value == pytest.approx(np.median(estimates))
    assert estimates[fit.k - 62] == pytest.approx(np.median(estimates))


@pytest.mark.parametrize("decimals", [1, 2])
def test_largest_run_rule(decimals):
    rounded = {k: round(textbook.hill(X, k), decimals) for k in range(1, 751)}
    longest = max((list(run) for _, run in groupby(rounded, rounded.get)), key=len)
    run = tailcore.largest_run(tailcore.path(X, "hill"), decimals=decimals)
    assert (run.first_k, run.last_k, run.gamma) == (longest[0], longest[-1], rounded[longest[0]])
    assert tailcore.fit(X, "hill", k="largest_run", decimals=decimals).k in longest


@pytest.mark.parametrize(("beta", "k"), [(0, 750), (1e9, 1)])
def test_plug_in_stays_within_range(beta, k):
    assert tailcore.fit(X, "hill", rho=-1, beta=beta).k == k


@pytest.mark.parametrize("method", tailcore.methods())
def test_every_rule_works_with_every_method(method):
    x = burr(1, 1000)
    for rule in tailcore.methods()[method].rules:
        options = {"resamples": 20} if rule == "bootstrap" else {}
        fit = tailcore.fit(x, method, k=rule, **options)
        assert fit.rule == rule
        assert 0.1 < fit.gamma.value < 1


def test_bootstrap_for_hill_matches_a_plain_loop_over_the_same_draws():
    x, resamples = textbook.descending(burr(2, 400)), 15
    generator, curves = np.random.default_rng(7), []
    n1 = int(400**0.955)
    for n in (n1, n1**2 // 400):
        draws = x[generator.integers(400, size=(resamples, n), dtype=np.int32)]
        errors = {
            k: sum((textbook.m_j(d, k, 2) - 2 * textbook.hill(d, k) ** 2) ** 2 for d in draws)
            for k in range(int((n1**2 // 400) ** 0.5), n)
        }
        curves.append(errors)
    large, small = curves
    pairs = [(a, b) for a in large for b in small if 1 < a / b <= n1 / (n1**2 // 400)]
    (k1, k2), log = min(pairs, key=lambda pair: large[pair[0]] * small[pair[1]]), np.log
    factor = (log(k1) ** 2 / (2 * log(n1) - log(k1)) ** 2) ** ((log(n1) - log(k1)) / log(n1))
    fit = tailcore.fit(x, "hill", k="bootstrap", resamples=resamples, seed=7)
    assert fit.k == int(k1**2 / k2 * factor)


@pytest.mark.parametrize("method", ["hill", "moment", "corrected_hill"])
def test_bootstrap_lands_near_the_theoretical_level(method):
    n, rho = 4000, -0.75
    chosen = [
        tailcore.fit(burr(seed, n, rho), method, k="bootstrap", resamples=40).k
        for seed in range(15)
    ]
    best = tailcore.theory.optimal_k(method, n, 0.5, rho, 1)
    assert best / 2.5 < np.median(chosen) < best * 2.5


def test_bootstrap_is_seeded():
    levels = [tailcore.fit(X, "hill", k="bootstrap", seed=seed).k for seed in (0, 0, 1, 2, 3)]
    assert levels[0] == levels[1]
    assert len(set(levels)) > 1


@pytest.mark.parametrize("method", ["hill", "corrected_hill", "hill_jackknife"])
def test_bootstrap_survives_ties(method):
    x = np.round(10 * (np.random.default_rng(3).pareto(2, 5000) + 1))
    assert tailcore.fit(x, method, k="bootstrap", resamples=50).gamma.value == pytest.approx(
        0.5, abs=0.15
    )


def test_bootstrap_gives_up_with_a_reason():
    with pytest.raises(tailcore.InputError, match="heavily tied"):
        tailcore.fit(np.repeat([1.0, 2, 3], 40), "hill", k="bootstrap")


def test_optimal_k0_rule_uses_the_theorem_at_the_pilot_estimate():
    x = 1 / np.random.default_rng(4).standard_exponential(20_000)
    assert tailcore.fit(x, "invariant_hill").k == pytest.approx(
        2 ** (1 / 3) * 20_000 ** (2 / 3), rel=0.2
    )
    near, far = (tailcore.fit(x, "invariant_hill", rho=-0.3, c=c).k for c in (0.01, -3))
    assert far < near / 4


def test_bootstrap_answers_for_every_seed():
    """Noise sometimes puts the two minima in the wrong order, or too far apart."""
    x = burr(1, 1000)
    fits = [tailcore.fit(x, "hill", k="bootstrap", resamples=30, seed=seed) for seed in range(40)]
    assert [fit.gamma.value for fit in fits] == pytest.approx([0.5] * 40, abs=0.2)
