"""Rolled forecasts and their scores, against rugarch, scipy and single fits."""

import json

import numpy as np
import pytest
from scipy import stats

import tailcore
from markets_series import eur_usd_losses, stormy_losses
from tailcore import backtest, forecast
from tailcore._base.cancelling import watched
from tailcore._volatility import rolling, scores
from tailcore._volatility.backtest import backtests
from tailcore._volatility.models import MODELS

LOSSES = eur_usd_losses()


def test_historical_simulation_agrees_with_rugarch():
    """R 4.2.2 quantile, and rugarch 1.5-6 VaRTest, VaRloss and ESTest."""
    found = backtest(LOSSES, "historical", 0.99, 500)
    assert (found.days, found.hits) == (1024, 10)
    assert found.value_at_risk[0] == pytest.approx(1.624244264, abs=1e-8)
    assert found.quantile_loss == pytest.approx(0.018998820, abs=1e-7)
    assert stats.norm.sf(found.shortfall.statistic) == pytest.approx(0.2556240323, abs=1e-8)


def test_the_coverage_tests_agree_with_rugarch():
    """rugarch 1.5-6 VaRTest."""
    found = backtest(LOSSES, "historical", 0.95, 250)
    assert (found.days, found.hits) == (1274, 62)
    for test, statistic in ((found.kupiec, 0.04816470642), (found.independence, 1.969308645)):
        assert test == pytest.approx((statistic, stats.chi2.sf(statistic, 1)), abs=1e-8)
    assert found.conditional_coverage.p == pytest.approx(0.3646793971, abs=1e-8)


@pytest.mark.parametrize(
    ("model", "window", "expected"), [("normal", 500, 1.406151332), ("ewma", 1524, 1.2024695)]
)
def test_the_normal_baselines(model, window, expected):
    """pandas 3.1.2 rolling with scipy 1.17.1 norm, and arch 9.0.0 EWMAVariance."""
    found = backtest(np.append(LOSSES, 0), model, window=window)
    assert found.value_at_risk[-1] == pytest.approx(expected, abs=1e-7)
    mean = LOSSES[-window:].mean() * (model == "normal")
    sigma = (expected - mean) / stats.norm.ppf(0.99)
    shortfall = stats.norm(mean, sigma).expect(lb=expected, conditional=True)
    assert found.expected_shortfall[-1] == pytest.approx(shortfall, abs=1e-6)


@pytest.mark.parametrize(
    "settings",
    [{}, {"volatility": "garch", "method": "hill", "k": 40}, {"volatility": "ewma", "k": 60}],
)
def test_a_batch_gives_what_single_fits_give(settings):
    losses = stormy_losses(620, seed=3)[0]
    filtered, tail = (backtest(losses, m, window=600, **settings) for m in ("filtered", "tail"))
    plain = {name: value for name, value in settings.items() if name != "volatility"}
    for day in range(20):
        window = losses[day : day + 600]
        singles = forecast(window, **settings), tailcore.fit(window, **plain)
        for rolled, single in zip((filtered, tail), singles, strict=True):
            expected = single.quantile(0.99).value, single.expected_shortfall(0.99).value
            found = rolled.value_at_risk[day], rolled.expected_shortfall[day]
            assert found == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("refit", [1, 7])
@pytest.mark.parametrize("model", MODELS)
def test_changing_the_future_leaves_every_earlier_forecast(model, refit):
    losses = LOSSES[:340]
    changed = np.append(losses[:317], 50 * np.abs(LOSSES[400:431]) * (-1) ** np.arange(31))
    before, after = (backtest(x, model, window=300, refit=refit) for x in (losses, changed))
    for name in ("value_at_risk", "expected_shortfall"):
        # The forecast for the first changed day is made the evening before.
        np.testing.assert_array_equal(getattr(before, name)[:18], getattr(after, name)[:18])
    assert (before.value_at_risk[21:] != after.value_at_risk[21:40]).all()


@pytest.mark.parametrize("refit", [1, 4, 7])
def test_the_next_days_forecast_is_the_one_that_a_longer_backtest_makes(refit):
    short, long = (backtest(LOSSES[:days], window=300, refit=refit) for days in (312, 313))
    found = short.next_value_at_risk, short.next_expected_shortfall
    assert found == pytest.approx((long.value_at_risk[-1], long.expected_shortfall[-1]), rel=1e-12)


def test_between_fits_the_volatility_follows_the_losses():
    first = forecast(LOSSES[:1000])
    residual, variance = first.residuals.quantile(0.99).value, first.sigma**2
    omega, a, b, g = first.parameters.values()
    found = backtest(LOSSES[:1030], refit=25)
    for day, error in enumerate(LOSSES[1000:1025] - first.mean):
        assert found.value_at_risk[day] == pytest.approx(first.mean + variance**0.5 * residual)
        variance = omega + (a + g * (error > 0)) * error**2 + b * variance
    assert found.value_at_risk[25] == pytest.approx(forecast(LOSSES[25:1025]).quantile(0.99).value)


def test_the_size_of_a_batch_changes_nothing_but_the_progress(monkeypatch):
    whole, seen = backtest(LOSSES[:360], window=300, refit=4), []
    monkeypatch.setattr(rolling, "_DAYS_IN_BATCH", 2000)
    parts = backtest(LOSSES[:360], window=300, refit=4, progress=lambda *at: seen.append(at))
    np.testing.assert_allclose(parts.value_at_risk, whole.value_at_risk, rtol=1e-12)
    assert seen == [(24, 60), (48, 60), (60, 60)]


def test_a_backtest_can_be_cancelled():
    def stop():
        raise TimeoutError

    with watched(stop), pytest.raises(TimeoutError):
        backtest(LOSSES)


def test_filtering_holds_where_a_steady_model_fails():
    sample = tailcore.Sample(stormy_losses(9000)[0])
    steady, filtered = backtests(sample, ["historical", "filtered"], [0.975], refit=100)
    assert steady.verdict.startswith("Fails") and "bunches" in steady.verdict
    assert filtered.verdict.startswith("Holds")
    assert filtered.quantile_loss < steady.quantile_loss


def test_the_basel_zones_of_250_days():
    """Basel Committee (1996): green to 4 hits, yellow to 9."""
    zones = [scores.zone(np.arange(250) < hits, 0.01) for hits in range(12)]
    assert zones == ["green"] * 5 + ["yellow"] * 5 + ["red"] * 2


@pytest.mark.parametrize("chance", [0.95, 0.9999])
def test_the_zones_of_a_long_run_follow_the_binomial(chance):
    first = int(stats.binom.ppf(chance, 50_000, 0.05))
    below, at = (scores.zone(np.arange(50_000) < hits, 0.05) for hits in (first - 1, first))
    assert (below, at) == (("green", "yellow") if chance == 0.95 else ("yellow", "red"))


def test_the_shortfall_test_keeps_its_level_and_has_power():
    draws = np.random.default_rng(0).exponential(size=(60, 40))
    rejected = [
        np.mean([scores.shortfall_test(each - shortfall, 0).p < 0.05 for each in draws])
        for shortfall in (1, 0.55)
    ]
    assert rejected[0] <= 0.1 and rejected[1] > 0.9


@pytest.mark.parametrize(("days", "start"), [(3, "Unproven: no hits"), (600, "Fails: no hits")])
def test_no_hits(days, start):
    found = backtest(np.append(LOSSES[:900], LOSSES[:days] / 100), "historical", window=900)
    assert found.kupiec.statistic == pytest.approx(-2 * days * np.log(0.99))
    assert (found.independence, found.zone) == ((0, 1), "green")
    assert found.verdict.startswith(start) and found.verdict in repr(found)
    written = json.loads(json.dumps(found.to_dict(), allow_nan=False))
    assert written["shortfall"] == {"statistic": None, "p": None}


def test_windows_that_the_method_refuses_are_counted():
    losses = np.append(LOSSES[:200], -np.abs(LOSSES[200:330]))
    found = backtest(losses, "tail", window=200, method="hill", k=60)
    assert found.warning_codes == ("no_tail",)
    assert found.value_at_risk[-1] == pytest.approx(np.quantile(losses[-201:-1], 0.99))


def test_a_constant_stretch_is_named_by_its_dates():
    losses = np.concatenate([LOSSES[:400], np.zeros(40), LOSSES[400:500]])
    dates = np.datetime64("2001-01-01") + np.arange(losses.size)
    found = backtest(tailcore.Sample(losses, dates), window=400, refit=10)
    assert "constant for 40 days, from 2002-02-05 to 2002-03-16" in found.warnings[0]
    assert np.isfinite(found.value_at_risk).all() and found.dates[0] == dates[400]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"window": 2000}, "1,524 losses, and the window alone takes 2,000"),
        ({"window": 20}, "window must be a whole number of at least 100"),
        ({"refit": 0}, "refit must be"),
        ({"q": 99}, "between 0 and 1"),
        ({"model": "filterd"}, "did you mean 'filtered'"),
        ({"volatility": "egarch"}, "no volatility 'egarch'"),
        ({"method": "hill", "k": 900, "refit": 200}, "k"),
        ({"colour": 1, "refit": 200}, "option 'colour'"),
        ({"losses": 100 + np.cumsum(LOSSES)}, "look like prices"),
    ],
)
def test_bad_input_is_named(given, message):
    with pytest.raises(tailcore.InputError, match=message):
        backtest(**{"losses": LOSSES} | given)
