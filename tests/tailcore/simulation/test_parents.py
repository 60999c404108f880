"""The parents against scipy's distributions."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from tailcore import InputError
from tailcore.simulation import families, parent


def burr(gamma, rho):
    return stats.burr12(-rho / gamma, -1 / rho)


HEAVY = {
    "frechet:0.5": stats.invweibull(2),
    "frechet:1": stats.invweibull(1),
    **{
        f"burr:{gamma},{rho}": burr(gamma, rho)
        for gamma, rho in [(0.5, -0.5), (0.5, -1), (0.25, -2), (1, -0.75), (1.5, -0.5), (0.1, -0.5)]
    },
    **{f"ev:{gamma}": stats.genextreme(-gamma) for gamma in (0.5, 1, 2)},
    **{f"gp:{gamma}": stats.genpareto(gamma) for gamma in (0.25, 0.5, 1, 2)},
    **{f"student:{degrees}": stats.t(degrees) for degrees in (1, 2, 4)},
}
ALL = {
    **HEAVY,
    "pareto:0.5": stats.pareto(2),
    "pareto:2": stats.pareto(0.5),
    "ev:0": stats.gumbel_r(),
    "gp:0": stats.expon(),
    "gp:-1": stats.uniform(),
}


@pytest.mark.parametrize("text", ALL)
def test_quantiles(text):
    for q in (0.01, 0.3, 0.9, 0.999, 1 - 1e-6):
        assert parent(text).quantile(q) == pytest.approx(ALL[text].ppf(q), rel=1e-8)


@pytest.mark.parametrize("text", ALL)
def test_samples_follow_the_distribution_in_its_body_and_its_tail(text):
    p = ALL[text].sf(parent(text).sample(100_000))
    assert stats.kstest(p, "uniform").pvalue > 1e-4
    assert stats.kstest(100 * p[p < 0.01], "uniform").pvalue > 1e-4


@pytest.mark.parametrize("text", HEAVY)
def test_true_values_describe_the_local_index(text):
    """t U'(t)/U(t) = γ (1 + β t^ρ + ...), from the density, where t^ρ is small."""
    true, law = parent(text), HEAVY[text]
    for small in (1e-3, 1e-4):
        p = small ** (-1 / true.rho)
        x = law.isf(p)
        assert (p / (x * law.pdf(x)) / true.gamma - 1) / small == pytest.approx(true.beta, rel=0.01)


def test_pareto_and_light_tails_have_no_second_order():
    assert (parent("pareto:2").gamma, parent("pareto:2").beta) == (2, 0)
    assert parent("pareto:2").rho == -math.inf
    assert math.isnan(parent("gp:0").rho)


def test_runs_and_seeds_give_different_samples():
    draw = parent("student:4").sample
    assert np.array_equal(draw(50, seed=3, run=2), draw(50, seed=3, run=2))
    values = np.concatenate([draw(50, seed=seed, run=run) for seed in (0, 1) for run in (0, 1, 2)])
    assert np.unique(values).size == values.size


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.sampled_from(list(families().values())), st.data())
def test_every_allowed_parent_draws_finite_values_and_reads_back(family, data):
    numbers = [round(data.draw(st.floats(each.low, each.high)), 6) for each in family.parameters]
    chosen = parent(f"{family.name}:{','.join(map(repr, numbers))}")
    assert np.isfinite(chosen.sample(2000)).all()
    assert math.isfinite(chosen.quantile(1 - 1e-15))
    assert parent(str(chosen)).parameters == chosen.parameters


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("bur:1,-1", "did you mean 'burr'"),
        ("burr:0.5", "write it as burr:0.5,-1"),
        ("frechet", "write it as frechet:0.5"),
        ("burr:0.5,1", "rho must be a number from -20 to -0.05"),
        ("pareto:nan", "gamma must be a number"),
        (None, "There is no parent"),
    ],
)
def test_bad_text(text, message):
    with pytest.raises(InputError, match=message):
        parent(text)
