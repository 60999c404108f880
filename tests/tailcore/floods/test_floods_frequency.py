"""The methods for annual maxima and minima, against evd, scipy and lmoments3."""

import pickle

import numpy as np
import pytest
from lmoments3 import distr
from scipy import integrate, special, stats

import tailcore
from floods_data import CREEK, yearly

MAXIMA = tailcore.annual_maxima(CREEK, 10)
METHODS = ["auto", "gev", "gev_lmoments", "gumbel", "log_pearson3"]


def parts(estimate):
    return np.array([estimate.value, estimate.low, estimate.high])


def test_the_gev_is_that_of_evd():
    """evd 2.3-6.1 on Flow / 100: fgev, with prob = 0.01, and confint of its profile.

    Its profile stops short of the upper limit, at 2,427 or 2,432 by optimiser. That one is from
    scipy 1.17.1's genextreme, maximised by Nelder-Mead at each level.
    """
    fit = tailcore.fit(MAXIMA, "gev")
    assert fit.tuning == pytest.approx({"location": 221.0513, "scale": 133.9579}, rel=1e-4)
    assert parts(fit.gamma) == pytest.approx([0.17221, -0.03822, 0.45554], abs=3e-4)
    assert parts(fit.return_level(100)) == pytest.approx([1161.02, 808.76, 2439.07], rel=5e-4)


def test_gumbel_is_that_of_evd():
    """The same with shape = 0."""
    level = tailcore.fit(MAXIMA, "gumbel").return_level(100)
    assert parts(level) == pytest.approx([904.129, 761.031, 1096.287], rel=2e-4)


def test_the_lmoment_fit_is_that_of_lmoments3():
    theirs, fit = distr.gev.lmom_fit(MAXIMA.values), tailcore.fit(MAXIMA, "gev_lmoments")
    assert fit.gamma.value == pytest.approx(-theirs["c"], abs=1e-6)
    assert fit.return_level(100).value == pytest.approx(distr.gev.isf(0.01, **theirs), rel=1e-6)


def pearson(values):
    logs = np.log(values)
    return stats.pearson3(stats.skew(logs, bias=False), logs.mean(), logs.std(ddof=1))


@pytest.mark.parametrize("values", [MAXIMA.values, 1 / MAXIMA.values, 2.0 ** np.arange(-6, 7)])
def test_log_pearson3_is_that_of_scipy_for_any_skew(values):
    level = tailcore.fit(yearly(values), "log_pearson3").return_level(100)
    assert level.value == pytest.approx(np.exp(pearson(values).isf(0.01)), rel=1e-9)


@pytest.mark.parametrize("zeros", [0, 2, 4, 9])
def test_the_7q10_allows_for_dry_years(zeros):
    lows = np.append(np.zeros(zeros), np.random.default_rng(1).gamma(4, size=40 - zeros))
    share = (0.1 - zeros / 40) / (1 - zeros / 40)
    expected = np.exp(pearson(lows[zeros:]).ppf(share)) if share > 0 else 0
    level = tailcore.fit(tailcore.annual_minima(yearly(lows))).return_level(10)
    assert level.value == pytest.approx(expected, rel=1e-9)
    assert 0 <= level.low <= level.value <= level.high < np.median(lows)


def test_the_bayesian_gev_is_a_plain_sum_over_its_three_parameters():
    x = MAXIMA.values[:25]
    location, log_scale, gamma = np.meshgrid(
        np.linspace(60, 360, 50), np.linspace(3.9, 5.9, 50), np.linspace(-0.7, 1.3, 60)
    )
    law = stats.genextreme(-gamma.ravel(), location.ravel(), np.exp(log_scale.ravel()))
    prior = 0.8 * stats.norm.pdf(gamma, 0.1, 0.122) + 0.2 * stats.norm.pdf(gamma, 0.2, 0.5)
    weights = special.softmax(law.logpdf(x[:, None]).sum(axis=0) + np.log(prior.ravel()))
    level = tailcore.fit(yearly(x)).return_level(100)
    assert weights @ law.sf(level.value) == pytest.approx(0.01, rel=0.02)
    below = [weights @ (law.isf(0.01) < limit) for limit in (level.low, level.high)]
    assert below == pytest.approx([0.025, 0.975], abs=0.004)


def test_the_bayesian_pareto_fit_is_a_plain_sum_over_its_parameters_and_the_rate():
    peaks = tailcore.peaks(CREEK, 250, 5)
    log_scale, gamma = np.meshgrid(np.linspace(3.5, 6.5, 120), np.linspace(-0.9, 1.5, 120))
    law = stats.genpareto(gamma.ravel(), 250, np.exp(log_scale.ravel()))
    storms = (peaks.n / np.count_nonzero(CREEK.values > 250)) ** 2
    parts_of_prior = [(storms, 0.05, 0.1), (1 - storms, 0.08, 0.2), (0.03, 0.4, 0.3)]
    prior = sum(share * stats.norm.pdf(gamma, *law) for share, *law in parts_of_prior)
    weights = special.softmax(law.logpdf(peaks.values[:, None]).sum(axis=0) + np.log(prior.ravel()))
    rate = stats.lognorm(peaks.n**-0.5, scale=peaks.per_year)
    level = tailcore.fit(peaks).return_level(100)
    assert rate.mean() * weights @ law.sf(level.value) == pytest.approx(0.01, rel=0.02)
    below = [weights @ rate.cdf(0.01 / np.maximum(law.sf(x), 1e-300)) for x in parts(level)[1:]]
    assert below == pytest.approx([0.025, 0.975], abs=0.006)


def test_the_data_can_overrule_the_prior():
    claims = stats.genextreme(-0.8, 10, 5).rvs(150, random_state=1)
    gamma = tailcore.fit(yearly(claims)).gamma
    assert 0.5 < gamma.low < 0.8 < gamma.high


@pytest.mark.parametrize("method", METHODS)
def test_the_unit_does_not_matter(method):
    levels = [
        parts(tailcore.fit(yearly(MAXIMA.values * unit), method).return_level(100)) / unit
        for unit in (1, 1e-9, 3e11)
    ]
    np.testing.assert_allclose(levels[1:], [levels[0]] * 2, rtol=1e-5)


@pytest.mark.parametrize("method", METHODS[1:4])
def test_nor_does_the_datum(method):
    high, low = (tailcore.fit(yearly(MAXIMA.values + shift), method) for shift in (1e7, -300))
    difference = parts(high.return_level(100)) - parts(low.return_level(100))
    np.testing.assert_allclose(difference - 1e7, 300, atol=0.01)


@pytest.mark.parametrize("method", METHODS)
def test_the_measures_agree_with_each_other(method):
    fit = pickle.loads(pickle.dumps(tailcore.fit(MAXIMA, method)))
    level = fit.return_level(100)
    assert level.high - level.value > 1.2 * (level.value - level.low)
    assert fit.exceedance_probability(level.value).value == pytest.approx(0.01, rel=1e-6)
    depths = np.linspace(0, 25, 201)
    mean = integrate.simpson(
        fit.quantiles(1 - 0.01 * np.exp(-depths)).value / np.exp(depths), x=depths
    )
    assert fit.expected_shortfall(0.99).value == pytest.approx(mean, rel=2e-3)


@pytest.mark.parametrize(
    ("method", "law", "link"),
    [
        ("gev_lmoments", stats.genextreme(-0.15, 100, 30), np.positive),
        ("log_pearson3", stats.pearson3(0.4, 5, 0.4), np.exp),
    ],
)
def test_bootstrap_intervals_cover(method, law, link):
    """Of 100 intervals at 80%, 68 to 92 cover but for 1 time in 400."""
    draws, truth = link(law.rvs((100, 20), random_state=1)), link(law.isf(0.01))
    levels = [tailcore.fit(yearly(x), method, confidence=0.8).return_level(100) for x in draws]
    assert 68 <= sum(level.low <= truth <= level.high for level in levels) <= 92


@pytest.mark.parametrize("method", METHODS)
def test_awkward_records_give_ordered_levels_or_a_clear_error(method):
    rng = np.random.default_rng(7)
    records = [rng.random(12), rng.pareto(0.5, 15), rng.poisson(2, 30), 1 - rng.pareto(3, 20) / 9]
    records += [np.append(rng.random(19), 1e6), np.append(np.zeros(9), rng.gamma(2, size=11))]
    answered = 0
    for record in records:
        try:
            fit = tailcore.fit(yearly(record), method)
        except tailcore.InputError as error:
            assert "use gev_lmoments" in str(error)
            continue
        band, answered = fit.quantiles([0.5, 0.9, 0.99, 0.998]), answered + 1
        assert (np.diff(band.value) >= 0).all()
        assert ((band.low <= band.value) & (band.value <= band.high)).all()
    assert answered >= 4


def test_doubtful_fits_warn():
    heavy = yearly(stats.genextreme(-0.4, 100, 30).rvs(80, random_state=1))
    assert "not_gumbel" in tailcore.fit(heavy, "gumbel").warning_codes
    bounded = yearly(stats.genextreme(0.9, 100, 10).rvs(60, random_state=1))
    assert "irregular_likelihood" in tailcore.fit(bounded, "gev").warning_codes
    outlier = yearly(np.append(MAXIMA.values, 0.01))
    assert tailcore.fit(outlier, "log_pearson3").warning_codes == ("low_outliers",)
    assert tailcore.fit(yearly(MAXIMA.values[:12])).warning_codes == ("small_sample",)
