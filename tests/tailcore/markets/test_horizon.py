"""The sum of several days, against closed forms and a plain simulation."""

import math

import numpy as np
import pytest
from scipy import stats

import tailcore
from markets_series import stormy_losses
from tailcore import backtest, forecast
from tailcore._volatility import horizon

LOSSES, SIGMAS = stormy_losses(6000)


def plain_sums(draw, variance, omega, a, b, g=0.0, mean=0.0, paths=400_000):
    variances, sums = np.full(paths, variance), np.zeros(paths)
    for _ in range(10):
        errors = np.sqrt(variances) * draw(paths)
        variances = omega + (a + g * (errors > 0)) * errors**2 + b * variances
        sums += mean + errors
    return sums


def risks_of(sums, q=0.99):
    at_risk = np.quantile(sums, q)
    return at_risk, sums[sums > at_risk].mean()


def values_of(found, q=0.99):
    return found.quantile(q).value, found.expected_shortfall(q).value


def test_independent_normal_days_follow_the_square_root_rule():
    paths = horizon.FORECAST_PATHS
    grid = stats.norm.isf((np.arange(paths) + 0.5) / paths)
    orders = horizon.draw_orders(paths, 10, np.random.default_rng(0))
    sums = horizon.simulate_sums(grid, np.array([1.0, 0, 0, 0]), orders)
    p = np.array([0.05, 0.01])
    z = stats.norm.isf(p)
    expected = math.sqrt(10) * np.array([z, stats.norm.pdf(z) / p])
    np.testing.assert_allclose(horizon.risks_of_sums(sums, p), expected, 0.015)


@pytest.mark.parametrize("volatility", ["gjr", "garch", "ewma"])
def test_a_forecast_is_a_plain_simulation_of_its_own_model(volatility):
    losses, rng = LOSSES + 0.1, np.random.default_rng(1)
    found = forecast(losses, volatility, horizon=10)
    residuals = (losses - found.mean) / found.sigmas
    sums = plain_sums(
        lambda size: rng.choice(residuals, size),
        found.sigma**2,
        **found.parameters,
        mean=found.mean,
    )
    assert values_of(found) == pytest.approx(risks_of(sums), rel=0.03)


@pytest.mark.parametrize("state", [0.05, 0.95])
def test_in_calm_and_in_storm_the_median_is_within_5_percent_of_the_truth(state):
    rng, ratios, covered = np.random.default_rng(2), [], 0
    for seed in range(9):
        losses, sigmas = stormy_losses(9000, seed)
        end = 8000 + np.argsort(sigmas[8000:-1])[int(1000 * state)]
        sums = plain_sums(
            lambda size: rng.standard_t(6, size) * math.sqrt(4 / 6),
            sigmas[end] ** 2,
            *(0.02, 0.03, 0.9, 0.1),
            paths=100_000,
        )
        found, truth = forecast(losses[:end], horizon=10).quantile(0.99), risks_of(sums)[0]
        ratios.append(found.value / truth)
        covered += found.low < truth < found.high
    assert np.median(ratios) == pytest.approx(1, abs=0.05) and covered >= 7


def test_it_is_seeded_and_the_unit_does_not_matter():
    first, again = (values_of(forecast(LOSSES * unit, horizon=5)) for unit in (1, 1e-120))
    assert np.array(again) * 1e120 == pytest.approx(first, rel=1e-6)
    other = values_of(forecast(LOSSES, horizon=5, seed=1))
    assert other != first and other == pytest.approx(first, rel=0.03)


def test_what_the_simulation_cannot_answer_is_said():
    found = forecast(LOSSES[:500], horizon=60)
    assert "long_horizon" in found.warning_codes
    assert math.isnan(found.quantile(0.99999).value) and "99.99%" in found.quantile(0.99999).note
    assert found.quantile(0.9999).value > found.quantile(0.999).value
    for days in (0, 2.5, 251):
        with pytest.raises(tailcore.InputError, match="horizon must be a whole number from 1"):
            forecast(LOSSES, horizon=days)


@pytest.mark.parametrize("refit", [1, 25])
def test_a_backtests_periods_do_not_overlap_and_end_on_the_last_day(refit):
    losses, dates = LOSSES[:1207], np.datetime64("2020-01-01") + np.arange(1207)
    found = backtest(tailcore.Sample(losses, dates), "historical", 0.95, 500, refit, horizon=10)
    starts = range(507, 1207, 10)
    fitted = [start - (start - 507) % found.refit for start in starts]
    assert found.refit == {1: 10, 25: 30}[refit] and list(found.dates) == list(dates[516::10])
    np.testing.assert_allclose(found.losses, [losses[t : t + 10].sum() for t in starts])
    one_day = np.array([np.quantile(losses[t - 500 : t], 0.95) for t in fitted])
    np.testing.assert_allclose(found.value_at_risk, math.sqrt(10) * one_day)


def test_a_filtered_backtest_rolls_the_forecast_and_does_not_look_ahead():
    found = backtest(LOSSES[:1030], horizon=10)
    expected = [forecast(LOSSES[t : t + 1000], horizon=10) for t in (0, 10, 20, 30)]
    rolled = [*found.value_at_risk, found.next_value_at_risk]
    assert rolled == pytest.approx([each.quantile(0.99).value for each in expected], rel=0.05)
    changed = backtest(np.r_[LOSSES[:1020], 5 * LOSSES[1020:1030]], horizon=10)
    np.testing.assert_array_equal(changed.value_at_risk, found.value_at_risk)
