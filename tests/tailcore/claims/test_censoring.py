"""Censored values: outside packages' figures, plain second implementations, and coverage."""

import subprocess

import numpy as np
import pytest
from scipy import optimize, stats

import tailcore
from example_series import SERIES
from r_session import require_r
from tailcore import diagnostics

DANISH = SERIES["danish_fire"]
CAPPED = tailcore.Sample(np.minimum(DANISH, 25), censored=DANISH >= 25)
ABLE = ("hill", "moment", "gpd")


def censored(kind, generator, n=3000, gamma=0.5):
    """A Pareto sample with 30% of the largest tenth censored."""
    x = generator.random(n) ** -gamma
    cut = 0.03**-gamma if kind == "limit" else generator.random(n) ** (-gamma * 7 / 3)
    return tailcore.Sample(np.minimum(x, cut), censored=x > cut)


@pytest.fixture(scope="module")
def liability():
    require_r("evd")
    code = "d <- evd::lossalae; cat(d$Loss, seq_len(1500) %in% attr(d, 'capped') + 0)"
    numbers = np.array(subprocess.check_output(["Rscript", "-e", code]).split(), dtype=float)
    return tailcore.Sample(numbers[:1500], censored=numbers[1500:])


def test_liability_claims_match_the_peers(liability):
    hill, moment, gpd = (tailcore.fit(liability, method, k=200) for method in ABLE)
    # ReIns 1.0.15: cHill, cMoment and cQuant. At k = 150 the threshold is a tie of both kinds.
    assert hill.gamma.value == pytest.approx(0.8564022309, abs=1e-8)
    assert moment.gamma.value == pytest.approx(0.6347756045, abs=1e-8)
    assert hill.quantile(0.999).value == pytest.approx(5099291.751, abs=0.1)
    assert tailcore.fit(liability, "hill", k=150).gamma.value == pytest.approx(0.8007848689)
    # survival 3.5-3 survfit, and scipy 1.17.1 genpareto.fit on CensoredData.
    assert hill.exceedance_probability(74970).value == pytest.approx(0.138009323, abs=1e-8)
    assert gpd.gamma.value == pytest.approx(0.6602647, abs=1e-5)
    assert gpd.censored == gpd.to_dict()["censored"] == 34


def test_a_fixed_limit():
    """scipy 1.17.1 genpareto.fit on CensoredData, and ReIns 1.0.15 cHill."""
    hill, moment, gpd = (tailcore.fit(CAPPED, method, k=200) for method in ABLE)
    assert gpd.gamma.value == pytest.approx(0.5193035, abs=1e-5)
    excess = stats.genpareto(0.5193035, scale=5.239207).isf(0.001 * 2167 / 200)
    assert gpd.quantile(0.999).value == pytest.approx(gpd.threshold + excess, rel=1e-5)
    assert hill.gamma.value == pytest.approx(0.7588754507, abs=1e-8)
    uncapped = tailcore.fit(DANISH, "moment", k=200).gamma.value
    assert moment.gamma.value == pytest.approx(uncapped, abs=0.05)


def log_likelihood(excesses, flags, gamma, scale):
    law = stats.genpareto
    known, least = excesses[~flags], excesses[flags]
    return law.logpdf(known, gamma, 0, scale).sum() + law.logsf(least, gamma, 0, scale).sum()


@pytest.mark.parametrize("kind", ["limit", "random"])
@pytest.mark.parametrize("gamma", [-0.3, 0.0, 0.8])
def test_the_likelihood_path_is_at_the_maximum(kind, gamma):
    x, other = stats.genpareto(gamma).rvs((2, 900), random_state=np.random.default_rng(1)) - 7
    cut = np.quantile(x, 0.95) if kind == "limit" else other + 0.5
    values, flags = np.minimum(x, cut), x > cut
    path = tailcore.path(tailcore.Sample(values, censored=flags), "gpd")
    order = np.argsort(-values)
    for k in (300, 800):
        top = values[order[:k]] - values[order[k]], flags[order[:k]]
        best = optimize.minimize(
            lambda at, top=top: -log_likelihood(*top, *at),
            [0.1, 1],
            method="Nelder-Mead",
            options={"xatol": 1e-6},
        )
        assert path.gamma[k - 2] == pytest.approx(best.x[0], abs=1e-5)


def test_profile_limits_lose_the_stated_likelihood_above_an_exact_threshold():
    fit = tailcore.fit(CAPPED, "gpd", threshold=5)
    above = CAPPED.values > 5
    top, c = (CAPPED.values[above] - 5, CAPPED.censored[above]), above.mean() / 1e-3
    assert (fit.threshold, fit.k, fit.interval) == (5, above.sum(), "profile")

    def most(height, bounds):
        return -optimize.minimize_scalar(lambda at: -height(at), bounds=bounds).fun

    def at_gamma(gamma):
        return most(lambda scale: log_likelihood(*top, gamma, scale), (1, 20))

    def at_level(level):
        return most(lambda g: log_likelihood(*top, g, (level - 5) * g / (c**g - 1)), (0.05, 2))

    level = fit.quantile(0.999)
    heights = [*map(at_gamma, (fit.gamma.low, fit.gamma.high)), at_level(level.low)]
    heights.append(at_level(level.high))
    assert at_gamma(fit.gamma.value) - np.array(heights) == pytest.approx(1.92073, abs=2e-3)


def test_gpd_has_doubt_at_the_threshold_and_none_about_the_unit():
    fit = tailcore.fit(DANISH, "gpd", threshold=10)
    chance = fit.exceedance_probability(10.5)
    assert chance.low < 0.85 * chance.value < 1.15 * chance.value < chance.high
    moved = tailcore.fit((DANISH - 500) * 1e-9, "gpd", threshold=-490e-9)
    assert moved.quantile(0.999).high * 1e9 + 500 == pytest.approx(fit.quantile(0.999).high)


@pytest.mark.filterwarnings("ignore:The confidence interval is undefined")
def test_below_the_threshold_kaplan_meier_answers():
    sample = censored("random", np.random.default_rng(2), 500)
    curve = stats.ecdf(stats.CensoredData.right_censored(sample.values, sample.censored)).sf
    fit = tailcore.fit(sample, "hill", k=40)
    chance, limits = fit.exceedance_probability(1.4), curve.confidence_interval()
    assert chance.value == pytest.approx(curve.evaluate(1.4))
    plain = [each.evaluate(1.4).item() for each in limits]
    assert [chance.low, chance.high] == pytest.approx(plain, abs=1e-3)
    assert fit.quantile(0.6).value == curve.quantiles[curve.probabilities <= 0.4][0]
    curve_mean = fit.quantiles(0.6 + (np.arange(20_000) + 0.5) / 50_000).value.mean()
    assert fit.expected_shortfall(0.6).value == pytest.approx(curve_mean, rel=0.01)
    points = diagnostics.survival(sample)
    assert points.y * 501 / 500 == pytest.approx(curve.evaluate(points.x - 1e-12))


@pytest.mark.parametrize("kind", ["limit", "random"])
@pytest.mark.parametrize("method", ABLE)
def test_stated_variances_and_coverage(method, kind):
    generator, runs = np.random.default_rng(3), 150 if method == "gpd" else 300
    gammas, stated, hits = [], [], []
    for _ in range(runs):
        sample = censored(kind, generator)
        path, fit = tailcore.path(sample, method, k=500), tailcore.fit(sample, method, k=500)
        gammas.append(path.gamma[0])
        stated.append((path.high[0] - path.low[0]) / 3.92)
        pairs = [(fit.gamma, 0.5), (fit.quantile(0.999), 1000**0.5), (fit.quantile(0.95), 20**0.5)]
        hits.append([each.low <= truth <= each.high for each, truth in pairs])
    assert np.std(gammas) == pytest.approx(np.median(stated), rel=3.3 / np.sqrt(2 * runs))
    assert (np.mean(hits, axis=0) > 0.95 - 3.3 * np.sqrt(0.95 * 0.05 / runs)).all()


def test_moment_warns_where_limits_differ_and_not_where_censoring_is_random():
    generator = np.random.default_rng(4)
    x, limits = generator.random(3000) ** -0.5, generator.choice([5, 8, 1000], 3000)
    uneven = tailcore.Sample(np.minimum(x, limits), censored=x > limits)
    assert "uneven_censoring" in tailcore.fit(uneven, "moment", k=400).warning_codes
    assert not tailcore.fit(censored("random", generator), "moment", k=400).warning_codes


@pytest.mark.parametrize("method", tailcore.methods())
def test_a_method_uses_censoring_or_names_one_that_can(method):
    if method in ABLE:
        fit = tailcore.fit(CAPPED, method)
        assert fit.gamma.low < tailcore.fit(DANISH, method, k=fit.k).gamma.value < fit.gamma.high
        return
    for ask in (tailcore.fit, tailcore.path):
        with pytest.raises(tailcore.InputError, match=r"cannot use censored.*gpd"):
            ask(CAPPED, method)


@pytest.mark.parametrize("method", ABLE)
def test_an_all_censored_tail_is_refused(method):
    with pytest.raises(tailcore.InputError, match="All of the 20 largest values are censored"):
        tailcore.fit(tailcore.Sample(DANISH, censored=DANISH > 10), method, k=20)
    with pytest.raises(tailcore.InputError, match="all of the values are censored"):
        tailcore.fit(tailcore.Sample(DANISH, censored=DANISH > 0), method)
    with pytest.raises(tailcore.InputError, match="bootstrap rule cannot use censored"):
        tailcore.fit(CAPPED, method, k="bootstrap")
