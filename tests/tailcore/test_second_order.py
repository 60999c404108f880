import numpy as np
import pytest

import tailcore
import textbook
from example_series import SERIES

X = SERIES["eur_usd_gains"]


@pytest.mark.parametrize("tau", [-1, 0, 0.5, 1, 2])
@pytest.mark.parametrize("form", ["absolute", "minimum"])
def test_paths_match_the_plain_formulas(tau, form):
    path = tailcore.second_order_path(X, tau=tau, rho_form=form)
    rho = textbook.rho(X, int(751**0.999), tau, form)
    assert path.k.tolist() == list(range(2, 751))
    np.testing.assert_allclose(path.rho, [textbook.rho(X, k, tau, form) for k in path.k], rtol=1e-7)
    np.testing.assert_allclose(path.beta, [textbook.beta(X, k, rho) for k in path.k], rtol=1e-7)
    assert tailcore.second_order(X, tau=tau, rho_form=form).rho == pytest.approx(rho)


def test_the_steadier_tau_is_chosen():
    taus = set()
    for seed in range(20):
        x = (np.random.default_rng(seed).random(400) ** -3 - 1) ** (1 / 3) + 1
        second = tailcore.second_order(x)
        assert (second.rho, second.beta) == pytest.approx(textbook.second_order(x))
        taus.add(second.tau)
    assert taus == {0, 1}


@pytest.mark.parametrize(
    ("k1", "level"), [("power_0.999", 1985), ("power_0.995", 1926), ("log_log", 1973), (500, 500)]
)
def test_levels(k1, level):
    x = np.random.default_rng(0).pareto(2, 2001)
    second = tailcore.second_order(x, k1=k1, tau=1)
    assert (second.k1, second.rho) == (level, pytest.approx(textbook.rho(x, second.k1, 1)))


def test_fixed_values_are_used():
    assert tailcore.second_order(X, rho=-1).beta == pytest.approx(textbook.beta(X, 746, -1))
    fit = tailcore.fit(X, "corrected_hill", k=80, rho=-2, beta=0.5)
    assert (fit.rho, fit.beta) == (-2, 0.5)
    assert fit.gamma.value == pytest.approx(textbook.corrected_hill(X, 80, -2, 0.5))
