"""The theory against the papers' tables, and against the estimators run on exact quantiles."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

import tailcore
from tailcore import theory

GAMMAS = np.arange(1, 21) / 10
# Gomes and Henriques Rodrigues, Figure 1: PORT-MP against PORT-ML.
AREFF_TABLE = {
    -0.1: "0.0 1.6 2.7 3.6 4.4 5.2 5.9 - 7.2 7.8 8.4 9.0 9.6 10.1 10.7 11.2 11.8 12.3 12.8 13.3",
    -1.0: "1.2 1.1 1.0 1.0 0.9 0.8 0.7 0.6 0.5 0.0 0.5 0.6 0.7 0.8 0.8 0.9 0.9 1.0 1.0 1.0",
    -1.5: "1.1 1.1 1.1 1.0 1.0 0.9 0.9 0.9 0.8 0.8 0.7 0.7 0.6 0.5 0.0 0.5 0.6 0.7 0.7 0.8",
    -2.0: "1.1 1.1 1.1 1.0 1.0 1.0 1.0 0.9 0.9 0.9 0.9 0.9 0.8 0.8 0.8 0.7 0.7 0.6 0.6 0.0",
}
# Their last map, of the best estimator, in rows where it agrees with their first.
BEST_MAP = {
    -0.5: "H H Mo Mo ML MM MM MM MP",
    -1.0: "H H H H Mo Mo Mo MM MM ML MM",
    -2.0: "H H H H H H Mo H H H H H H H H MM MM MM MM ML",
}
NAMES = {"H": "hill", "Mo": "moment", "MM": "mixed_moment", "ML": "port_ml", "MP": "port_mp"}


@pytest.mark.parametrize("rho", AREFF_TABLE)
def test_areff_table(rho):
    for gamma, printed in zip(GAMMAS, AREFF_TABLE[rho].split(), strict=True):
        if printed != "-":
            assert round(theory.areff("port_mp", "port_ml", gamma, rho), 1) == float(printed)


@pytest.mark.parametrize("rho", BEST_MAP)
def test_best_method_map(rho):
    printed = [NAMES[name] for name in BEST_MAP[rho].split()]
    assert [theory.best_method(gamma, rho) for gamma in GAMMAS[: len(printed)]] == printed


def test_table_of_alpha_0():
    """Li, Peng and Nadarajah, Table 1, which prints 1.60 where their Table 2 has 1.61."""
    table = {
        0.1: 4.65,
        0.5: 2.37,
        0.75: 2.07,
        1: 1.9,
        1.5: 1.71,
        2: 1.6,
        2.5: 1.54,
        3: 1.49,
        4: 1.42,
    }
    for gamma, printed in table.items():
        assert theory.alpha_0(gamma) == pytest.approx(printed, abs=0.006)
        assert theory.b_alpha(theory.alpha_0(gamma), gamma) == pytest.approx(0, abs=1e-12)


GAMMA, RHO, RHO_PRIME, K = 0.6, -0.8, -0.5, 40_000


def error_on_exact_quantiles(estimate, a, ab=0.0):
    """With ln U(tx) - ln U(t) = γ ln x + A (x^ρ - 1)/ρ + AB (x^(ρ+ρ') - 1)/(ρ+ρ') at t = m/k."""
    x = (K + 0.5) / (np.arange(K + 1) + 0.5)
    third = RHO + RHO_PRIME
    logs = GAMMA * np.log(x) + a * (x**RHO - 1) / RHO + ab * (x**third - 1) / third
    return estimate(np.exp(logs), a / GAMMA * (K / (K + 1)) ** RHO)


def expansion(estimate, step=0.004):
    """The coefficients of A, A² and AB, by central differences."""
    below, flat, above = (error_on_exact_quantiles(estimate, a) for a in (-step, 0.0, step))
    cross = error_on_exact_quantiles(estimate, 0.0, step) - error_on_exact_quantiles(
        estimate, 0.0, -step
    )
    return (
        (above - below) / (2 * step),
        (above + below - 2 * flat) / (2 * step**2),
        cross / (2 * step),
    )


@pytest.mark.parametrize(
    ("method", "options"),
    [
        *(
            (name, {})
            for name in tailcore.methods()
            if not name.startswith(("refined", "inv", "port_h"))
        ),
        ("corrected_hill", {"beta": "at_k"}),
        ("weighted_hill", {"beta": "at_k"}),
        ("hill_jackknife", {"theta": 0.25}),
        ("corrected_jackknife", {"a": 2}),
        ("caeiro_gomes", {"alpha": 1.4}),
        ("mean_of_order_p", {"p": -1}),
        ("corrected_mean_of_order_p", {"p": -1}),
    ],
    ids=str,
)
def test_bias_on_exact_quantiles(method, options):
    def estimate(x, beta):
        known = {} if method in ("gpd", "port_ml", "pickands") else {"rho": RHO, "beta": beta}
        return tailcore.path(x, method, k=K, **known | options).gamma[0]

    stated = theory.bias(method, GAMMA, RHO, rho_prime=RHO_PRIME, options=options)
    for ours, measured in zip(stated, expansion(estimate), strict=True):
        assert math.isnan(ours) or ours == pytest.approx(measured, abs=0.004)
    assert not math.isnan(stated.first)


@pytest.mark.parametrize("method", ["refined_hill_jackknife", "refined_corrected_jackknife"])
def test_bias_of_the_refined_jackknives_on_exact_frechet_quantiles(method):
    gamma, beta, xi, n, k = 0.5, 0.5, 5 / 3, 2_000_000, 30_000
    x = (-np.log1p(-(np.arange(n) + 0.5) / n)) ** -gamma
    pareto = ((np.arange(n) + 0.5) / n) ** -gamma
    error = tailcore.path(x, method, k=k, rho=-1, beta=beta).gamma[0]
    error -= tailcore.path(pareto, method, k=k, rho=-1, beta=0).gamma[0]
    stated = theory.bias(method, gamma, -1, beta=beta)
    measured = error / (gamma * beta * k / n) ** 2
    assert stated.squared + stated.cross * xi / gamma == pytest.approx(measured, abs=0.03)


@pytest.mark.parametrize("tau", [0, 1])
def test_bias_of_rho_and_beta_on_exact_spacings(tau):
    def estimates(a, b):
        i = np.arange(1, 1_000_001)
        share = i / i.size
        means = GAMMA + a * share**-RHO + a * b * share ** -(RHO + RHO_PRIME)
        # Spacings at their means, with the 1/i replaced by the exact Pareto quantiles' own.
        x = np.exp(-np.cumsum(np.r_[0, means * np.log((i + 0.5) / (i - 0.5))]))
        rho = tailcore.second_order(x, tau=tau, k1=i.size).rho
        return np.array([rho, tailcore.second_order(x, rho=RHO, k1=i.size).beta * GAMMA / a])

    of_a = (estimates(0.1, 0) - estimates(-0.1, 0)) / 0.2
    of_b = (
        estimates(0.03, 0.02)
        - estimates(0.03, -0.02)
        + estimates(-0.03, 0.02)
        - estimates(-0.03, -0.02)
    ) / 0.08
    limits = [
        theory.rho_limit(GAMMA, RHO, rho_prime=RHO_PRIME, tau=tau),
        theory.beta_limit(GAMMA, RHO, rho_prime=RHO_PRIME),
    ]
    assert [limit.of_a for limit in limits] == pytest.approx(of_a, rel=0.1, abs=0.03)
    assert [limit.of_b for limit in limits] == pytest.approx(of_b, rel=0.05)


def least_error(variance, bias, top):
    found = minimize_scalar(
        lambda log_k: math.log(variance / math.exp(log_k) + bias(math.exp(log_k)) ** 2),
        bounds=(0, math.log(top)),
        options={"xatol": 1e-9},
    )
    return math.exp(found.x), math.exp(found.fun)


def test_optimal_levels_and_areff_match_a_numerical_minimum():
    n, gamma, rho, beta = 10**7, 0.5, -0.75, 0.8

    def a(k):
        return gamma * beta * (n / k) ** rho

    hill = least_error(gamma**2, lambda k: a(k) / (1 - rho), n)
    size = (1 / (1 - 2 * rho) - 1 / (1 - rho) ** 2) / gamma
    corrected = least_error(gamma**2, lambda k: size * a(k) ** 2, n)
    kept = 1 - 2 * (1 - 2 ** (2 * rho))
    jackknife = least_error(5 * gamma**2, lambda k: kept * size * a(k) ** 2, n)
    assert theory.optimal_k("hill", n, gamma, rho, beta) == pytest.approx(hill[0], rel=1e-5)
    assert theory.optimal_k("corrected_hill", n, gamma, rho, beta) == pytest.approx(
        corrected[0], rel=1e-5
    )
    assert theory.abr_a(2, rho) == pytest.approx(1 / abs(kept))
    assert theory.areff_a(2, rho) == pytest.approx(corrected[1] / jackknife[1])
    ratio = theory.areff(
        "corrected_jackknife", "corrected_hill", gamma, rho, first_options={"a": 2}
    )
    assert ratio**2 == pytest.approx(corrected[1] / jackknife[1])
    assert theory.areff("corrected_hill", "hill", gamma, rho) == math.inf
    with pytest.raises(tailcore.InputError, match="no optimal k"):
        theory.optimal_k("corrected_jackknife", n, gamma, rho, beta)


def test_areff_of_the_invariant_estimators_is_the_papers_3_1():
    gamma, alpha = 2, 1.4
    b = abs(theory.b_alpha(alpha, gamma))
    printed = (theory.v_alpha(alpha) ** -gamma * gamma / ((1 + gamma) * b)) ** (1 / (2 * gamma + 1))
    options = {"alpha": alpha}
    ours = theory.areff(
        "invariant_caeiro_gomes", "invariant_hill", gamma, -gamma, first_options=options
    )
    assert ours == pytest.approx(printed)


def test_optimal_k0_in_every_case_of_the_theorem():
    gamma, rho, alpha, n, k = 1.0, -0.4, 1.3, 1e8, 1e5
    v, own, other = theory.v_alpha(alpha), theory.b_alpha(alpha, gamma), theory.b_alpha(alpha, -rho)
    first = (gamma * v / (2 * own**2) * k ** (2 * gamma)) ** (1 / (2 * gamma + 1))
    second = ((gamma + rho) ** 2 * v / (-2 * rho * other**2) * n ** (-2 * rho)) ** (
        1 / (1 - 2 * rho)
    )
    third = (gamma * other / ((gamma + rho) * own) * k**gamma * n**rho) ** (1 / (gamma + rho))

    def ours(c, case, rho=rho):
        return theory.optimal_k0(gamma, k, alpha=alpha, n=n, rho=rho, c=c, case=case)

    assert ours(1, "c", rho=-2) == ours(1, "a") == pytest.approx(first)
    assert ours(-1, "b") == pytest.approx(second)
    assert ours(1, "b") == pytest.approx(third)
    for c in (-1, 1):
        d = k / n ** (-rho * (2 * gamma + 1) / (gamma * (1 - 2 * rho)))
        d1 = ours(c, "c") / n ** (-2 * rho / (1 - 2 * rho))
        a1 = 2 * gamma * own**2 * d ** (-2 * gamma)
        a2 = 2 * c * gamma * (rho - gamma) / (gamma + rho) * own * other * d**-gamma
        a3 = -2 * rho * (c * gamma * other / (gamma + rho)) ** 2
        left = a1 * d1 ** (2 * gamma + 1) + a2 * d1 ** (gamma - rho + 1) + a3 * d1 ** (1 - 2 * rho)
        assert left == pytest.approx(gamma**2 * v, rel=1e-5)


def test_a_misspecified_rho_is_refused_rather_than_ignored():
    with pytest.raises(tailcore.InputError, match="the tail's own"):
        theory.bias("hill_jackknife", 0.5, -0.5, options={"rho": -1})
