"""What `auto` promises on any one sample."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, stats

import tailcore
from example_series import SERIES
from sample_kinds import quick, samples
from tailcore._auto.batch import quantiles_and_shortfalls
from tailcore._base.storing import from_text, to_text
from tailcore.simulation import parent

Q = 1 - np.geomspace(0.6, 1e-13, 200)
either_tail = st.builds(lambda x, sign: sign * x, samples, st.sampled_from([1, 1, -1]))


def draw(law, n=1000, seed=0):
    return law.rvs(n, random_state=np.random.default_rng(seed))


def answered(x):
    """The one refusal allowed is of a top that is nothing but ties."""
    try:
        return tailcore.fit(x)
    except tailcore.InputError:
        assert np.unique(x).size <= 5
        return None


@quick
@given(either_tail)
def test_ordinary_data_gets_a_coherent_answer(x):
    if (fit := answered(x)) is None:
        return
    assert -math.inf < fit.gamma.low < fit.gamma.value < fit.gamma.high < math.inf
    assert fit.threshold == np.sort(x)[-fit.k - 1]
    value, low, high = fit.quantiles(Q)
    slack = 1e-12 * np.abs(value)
    assert (low <= value + slack).all() and (value <= high + slack).all()
    assert (value[1:] >= (value - slack)[:-1]).all()
    with np.errstate(over="ignore"):
        curves = np.array(fit._fitted.tail.quantile(np.geomspace(fit.k / fit.n, 1e-40, 300)))
    assert (curves[:, 1:] >= curves[:, :-1]).all()
    shortfall, quantile = fit.expected_shortfall(0.999), fit.quantile(0.999).value
    slack = 1e-12 * abs(quantile)
    assert shortfall.low - slack <= shortfall.value <= shortfall.high + slack
    assert shortfall.value >= quantile - slack
    assert math.isinf(shortfall.value) or fit.gamma.value < 1 or x.max() <= 0


@quick
@given(either_tail, st.sampled_from([2.0**-500, 2.0**500]))
def test_the_unit_does_not_matter(x, unit):
    if (fit := answered(x)) is None:
        return
    scaled = tailcore.fit(x * unit)
    assert (scaled.gamma, scaled.k, scaled.warning_codes) == (fit.gamma, fit.k, fit.warning_codes)
    assert scaled.quantile(0.999).value == pytest.approx(fit.quantile(0.999).value * unit, abs=0)


def test_ties_that_arithmetic_has_split_are_still_ties():
    x = np.round(parent("frechet:0.5").sample(3000), 1)
    split = x * (1 + 1e-15 * np.random.default_rng(0).integers(-3, 4, x.size))
    assert tailcore.fit(split).gamma.value == pytest.approx(tailcore.fit(x).gamma.value)


def test_the_seed_and_the_order_of_independent_values_do_not_matter():
    x = parent("burr:0.5,-1").sample(2000)
    assert tailcore.fit(x, seed=1).gamma == tailcore.fit(np.sort(x), seed=2).gamma


def test_intervals_nest_by_confidence():
    x = parent("pareto:0.5").sample(3000)
    narrow, wide = (tailcore.fit(x, confidence=each) for each in (0.5, 0.99))
    for read in (lambda fit: fit.gamma, lambda fit: fit.quantile(0.999)):
        assert read(wide).low < read(narrow).low < read(narrow).high < read(wide).high
        assert read(wide).value == read(narrow).value


@pytest.mark.parametrize(
    ("law", "gamma", "kind"),
    [
        (stats.pareto(2), 0.5, "supports a power-law tail"),
        (stats.invweibull(2), 0.5, "supports a power-law tail"),
        (stats.pareto(2, loc=1e9), 0.5, "supports a power-law tail"),
        (stats.lognorm(1), 0, "supports a lognormal-like tail"),
        (stats.expon(), 0, "an exponential-like tail"),
        (stats.beta(2, 2), -0.5, "supports a bounded tail"),
    ],
)
def test_a_large_sample_gives_the_true_tail(law, gamma, kind):
    fit = tailcore.fit(draw(law, 300_000))
    assert fit.gamma.low <= gamma <= fit.gamma.high
    assert fit.quantile(0.9999).value - law.median() == pytest.approx(
        law.ppf(0.9999) - law.median(), rel=0.1
    )
    assert kind in repr(fit)


def test_lognormal_data_does_not_pass_for_a_power_law():
    found = [tailcore.fit(draw(stats.lognorm(1), seed=seed)) for seed in range(40)]
    first_named = [fit._fitted.tail_kind.partition("(")[0] for fit in found]
    assert np.mean(["lognormal-like" in each for each in first_named]) >= 0.9


@pytest.mark.parametrize("mean", [-50, -2, 0.5, 5])
def test_two_sided_data_is_measured_from_its_median(mean):
    x = parent("student:3").sample(2001)
    x -= np.median(x)
    plain, moved = tailcore.fit(x), tailcore.fit(x + mean)
    assert (plain.tuning, moved.tuning) == ({}, {"centre": mean})
    assert (moved.k, moved.warnings) == (plain.k, ())
    assert moved.gamma.value == pytest.approx(plain.gamma.value)
    assert moved.quantile(0.999).value - mean == pytest.approx(plain.quantile(0.999).value, 0.1)


@pytest.mark.parametrize("law", [stats.lognorm(1), stats.gamma(2), stats.weibull_min(1.5)])
def test_the_lower_tail_of_positive_data_stays_above_zero(law):
    fit = tailcore.fit(-draw(law, 2000))
    found = fit.quantile(0.9995)
    assert found.low < -law.ppf(0.0005) < found.high < 0
    assert fit.quantile(1 - 1e-9).high <= 0


def test_the_lower_tail_of_data_with_zeros_ends_at_zero():
    fit = tailcore.fit(-np.maximum(draw(stats.gamma(2)) - 0.3, 0))
    assert fit.quantile(0.999).value == fit.quantile(0.999).high == 0


def test_the_shortfall_is_the_mean_of_the_quantiles_beyond():
    fit = tailcore.fit(parent("burr:0.25,-1").sample(2000))
    depth = np.linspace(0, 22, 4001)
    beyond = np.array(fit.quantiles(1 - 0.003 * np.exp(-depth)))
    found = fit.expected_shortfall(0.997)
    expected = integrate.simpson(beyond * np.exp(-depth), x=depth)
    assert [found.value, found.low, found.high] == pytest.approx(expected, rel=1e-4)


def test_the_curve_starts_at_the_threshold():
    fit = tailcore.fit(np.round(parent("burr:0.5,-0.5").sample(2000)))
    assert fit.quantile(1 - fit.k / fit.n).value == pytest.approx(fit.threshold)


def test_a_cap_counts_as_censoring_but_may_be_a_bound():
    x = parent("pareto:0.5").sample(20_000)
    capped = tailcore.fit(np.minimum(x, 4))
    flagged = tailcore.fit(tailcore.Sample(np.minimum(x, 4), censored=x > 4))
    assert capped.gamma == flagged.gamma
    assert capped.gamma.value == pytest.approx(0.5, abs=0.05)
    assert capped.quantile(0.999).low == pytest.approx(4)
    assert 4 < flagged.quantile(0.999).low < 1000**0.5 < flagged.quantile(0.999).high


def test_the_limits_allow_for_the_largest_value():
    x = np.random.default_rng(0).random(40)
    assert tailcore.fit(np.append(x, 1e6)).quantile(1 - 0.09 / 41).high >= 1e6
    cut_off = -np.sort(-parent("pareto:0.7").sample(20_000))[3:]
    assert tailcore.fit(cut_off).quantile(1 - 0.2 / 20_000).low <= cut_off[0] * (1 + 1e-9)


def test_values_that_differ_by_nothing_beside_the_median_are_refused():
    with pytest.raises(tailcore.InputError, match="all equal"):
        tailcore.fit([*-np.arange(1, 11), *[-1e30] * 11])


def test_a_stored_curve_gives_the_same_answers():
    curve = tailcore.fit(SERIES["danish_fire"])._fitted.tail
    p = np.geomspace(0.01, 1e-9, 20)
    assert np.array_equal(from_text(to_text(curve)).shortfall(p), curve.shortfall(p))


def test_a_batch_gives_the_values_of_single_fits():
    rng = np.random.default_rng(0)
    returns = rng.standard_t(4, (4, 500))
    rows = [
        *returns,
        np.round(returns[0], 1),
        returns[1] + 2,
        np.minimum(returns[2], 2),
        returns[3] * np.repeat([1, 4, 1, 1, 3], 100),
        -rng.lognormal(size=500),
        rng.pareto(0.8, 500),
    ]
    p = np.array([0.3, 0.01, 0.001])
    quantiles, shortfalls = quantiles_and_shortfalls(-np.sort(-np.array([*rows, np.ones(500)])), p)
    fits = [tailcore.fit(x) for x in rows]
    assert "clustered" in fits[7].warning_codes
    assert quantiles[:-1] == pytest.approx(np.array([fit.quantiles(1 - p).value for fit in fits]))
    expected = [[fit.expected_shortfall(1 - each).value for each in p] for fit in fits]
    assert shortfalls[:-1] == pytest.approx(np.array(expected))
    assert np.isnan([quantiles[-1], shortfalls[-1]]).all()


@pytest.mark.parametrize(
    ("sample", "cause"),
    [
        (tailcore.Sample([*[0] * 40, 1, 2, 3]), "too few positive values"),
        (tailcore.Sample([-3, -2, -1, 0, 1]), "too few values above the smallest"),
        (tailcore.Sample([*-np.arange(20), *np.ones(20)]), "positive values are all equal"),
        (tailcore.Sample(range(1, 41), censored=np.arange(40) > 3), "too few uncensored"),
    ],
)
def test_data_without_a_tail_is_refused(sample, cause):
    with pytest.raises(tailcore.InputError, match=cause):
        tailcore.fit(sample)


@pytest.mark.parametrize("name", SERIES)
@pytest.mark.parametrize("q", [0.95, 0.99])
def test_the_examples_agree_with_their_own_quantiles(name, q):
    found = tailcore.fit(SERIES[name]).quantile(q)
    assert found.low < np.quantile(SERIES[name], q) < found.high
