"""Layers and annual terms, against outside packages, quadrature and simulated years."""

import json
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import tailcore
from example_series import SERIES

DANISH = SERIES["danish_fire"]
HILL = tailcore.fit(DANISH, "hill", k=100)


def test_the_danish_layer_matches_actuar_and_gemact():
    layer = HILL.layer(50, 50, 197, aggregate_deductible=10, reinstatements=1, reinstatement_cost=1)
    # actuar 3.3-2: ppareto1, levpareto1 and elev.
    assert layer.count.value == pytest.approx(0.7473634985, abs=1e-8)
    assert layer.loss.value == pytest.approx(21.18430687, abs=1e-6)
    assert layer.burning_cost == pytest.approx(16.30991671, abs=1e-6)
    assert layer.loss_on_line.high == pytest.approx(layer.loss.high / 50)
    # gemact 1.3.0 LossModel, with which actuar's aggregateDist agrees.
    assert layer.recovery.value == pytest.approx(16.13835, abs=1e-3)
    assert layer.premium.value == pytest.approx(12.64451, abs=1e-3)
    assert "1 reinstatement at 100%" in str(layer)


@pytest.mark.parametrize("method", tailcore.methods(every=True))
def test_every_method_prices_what_its_own_quantiles_say(method):
    if tailcore.methods(every=True)[method]._purpose == "maxima":
        fit = tailcore.fit(DANISH[:2100].reshape(-1, 21).max(axis=1), method)
    else:
        fit = tailcore.fit(DANISH, method)
    depths = np.linspace(1e-6, 20, 4001)
    curves = fit.quantiles(-np.expm1(-depths))
    for limit, attachment in ((50, 50), (20, 2)):
        layer = fit.layer(limit, attachment, 197, 5, 2, 0.5)
        paid = np.clip(np.array(curves) - attachment, 0, limit) * np.exp(-depths)
        value, low, high = 197 * integrate.trapezoid(paid, depths)
        assert layer.loss.value == pytest.approx(value, rel=2e-3)
        assert [layer.loss.low, layer.loss.high] == pytest.approx([low, high], rel=0.02)
        chance = fit.exceedance_probability(attachment).value
        assert layer.count.value == pytest.approx(197 * chance, rel=1e-3)
        for each in (layer.count, layer.recovery, layer.premium, layer.exhaustion):
            assert each.low <= each.value <= each.high


@pytest.mark.parametrize(
    ("limit", "attachment", "deductible", "reinstatements"),
    [(50, 50, 0, 0), (20, 15, 47, 2), (2, 1.5, 150, 7), (1000, 20, 100, 0), (30, 30, 25, None)],
)
def test_annual_terms_match_simulated_years(limit, attachment, deductible, reinstatements):
    generator, years = np.random.default_rng(1), 20_000
    year = np.repeat(np.arange(years), generator.poisson(197, years))
    ranks = generator.random(year.size) * DANISH.size
    body = np.sort(DANISH)[::-1][ranks.astype(int)]
    claims = np.where(ranks < 100, HILL.threshold * (100 / ranks) ** HILL.gamma.value, body)
    totals = np.bincount(year, np.clip(claims - attachment, 0, limit), years) - deductible
    restored = math.inf if reinstatements is None else reinstatements * limit
    recovered = np.clip(totals, 0, restored + limit)
    layer = HILL.layer(limit, attachment, 197, deductible, reinstatements, 0.75)
    income = layer.premium.value * (1 + 0.75 * np.clip(totals, 0, restored) / limit)
    for simulated, expected in (
        (recovered, layer.recovery.value),
        (income - recovered, 0),
        (totals >= restored + limit, layer.exhaustion.value),
    ):
        assert abs(simulated.mean() - expected) <= 3.5 * stats.sem(simulated)


def test_very_remote_and_very_busy_layers_keep_their_digits():
    remote = HILL.layer(1e9, 1e9, 197, 5e8, 1)
    assert remote.recovery.value == pytest.approx(HILL.layer(5e8, 1.5e9, 197).loss.value, rel=1e-5)
    assert "far_beyond" in remote.to_dict()["warning_codes"]
    # Every claim uses the whole limit, so the total is Poisson.
    busy = HILL.layer(1, 0, 2000, 2000, 39)
    counts = np.arange(2000, 2040)
    assert busy.recovery.value == pytest.approx(stats.poisson.sf(counts, 2000).sum())
    assert busy.exhaustion.value == pytest.approx(stats.poisson.sf(2039, 2000))
    assert "below_the_data" in busy.to_dict()["warning_codes"]
    assert HILL.layer(1, 50, 197, 1e12).recovery.value == 0


def test_unlimited_layers():
    gamma, layer = HILL.gamma.value, HILL.layer(None, 50, 197)
    assert layer.loss.value == pytest.approx(layer.count.value * 50 * gamma / (1 - gamma))
    heavy = tailcore.fit(DANISH**2, "hill", k=100)
    endless = heavy.layer(math.inf, 500, 197, 10)
    assert endless.loss.value == endless.recovery.value == math.inf
    assert "no mean" in endless.warnings[0]
    assert json.loads(json.dumps(endless.to_dict(), allow_nan=False))["limit"] is None
    assert heavy.layer(500, 500, 197).loss.high < math.inf


def test_a_bounded_tail_prices_nothing_beyond_its_end():
    x = stats.genpareto(-0.4).rvs(2000, random_state=np.random.default_rng(2)) - 1
    fit = tailcore.fit(x, "gpd", threshold=-0.5)
    excesses = stats.genpareto.fit(x[x > -0.5] + 0.5, floc=0)
    expected = stats.genpareto(*excesses).expect(lambda y: y - 0.5, lb=0.5) * np.mean(x > -0.5)
    assert fit.layer(None, 0, 1).loss.value == pytest.approx(expected, rel=1e-3)
    beyond = fit.layer(10, 10, 100, 1, 1)
    assert beyond.loss.value == beyond.premium.value == 0
    assert "ends below the layer" in beyond.warnings[0]


def test_the_rate_comes_from_the_dates_and_years_without_a_claim_in_the_layer_count():
    years = np.arange(DANISH.size) // 197 + 1980
    fit = tailcore.fit(tailcore.Sample(DANISH, years), "hill", k=100)
    assert fit.layer(50, 50).burning_cost == pytest.approx(16.30991671, rel=1e-3)
    maxima = tailcore.fit(tailcore.annual_maxima(tailcore.Sample(DANISH, years)), "gumbel")
    assert "one_a_year" in maxima.layer(50, 50).to_dict()["warning_codes"]
    assert fit.layer(50, 50, 394).loss.value == pytest.approx(2 * 21.18430687)


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ((-5, 50, 197), "limit must be an amount above 0"),
        ((math.nan, 50, 197), "limit must be"),
        ((50, -1, 197), "attachment must be"),
        ((50, 50), "claims a year"),
        ((50, 50, 0), "claims a year must be"),
        ((50, 50, 197, -1), "deductible must be"),
        ((50, 50, 197, 0, 1.5), "whole number"),
        ((50, 50, 197, 0, 1, -1), "cost must be"),
        ((None, 50, 197, 0, 1), "no limit to reinstate"),
    ],
)
def test_impossible_terms(terms, cause):
    with pytest.raises(tailcore.InputError, match=cause):
        HILL.layer(*terms)


@pytest.mark.parametrize("method", ["auto", "hill", "moment", "gpd"])
@settings(max_examples=25, deadline=None, derandomize=True)
@given(
    rows=st.lists(
        st.tuples(st.integers(-3, 30) | st.floats(1e-3, 1e6), st.sampled_from([0, 0, 1])),
        min_size=12,
        max_size=80,
    ),
    k=st.none() | st.integers(2, 11),
    limit=st.sampled_from([0.5, 20, 1e7]),
    attachment=st.sampled_from([0, 5, 1e4]),
)
def test_any_claims_give_an_explained_price_or_a_clear_error(method, rows, k, limit, attachment):
    values, flags = zip(*rows, strict=True)
    try:
        fit = tailcore.fit(tailcore.Sample(values, censored=flags), method, k=k)
    except tailcore.InputError as error:
        assert str(error).endswith(".")
        return
    layer = fit.layer(limit, attachment, 10, limit / 3, 1, 1)
    priced = [layer.count, layer.loss, layer.recovery, layer.premium, layer.exhaustion]
    for each in (*priced, fit.quantile(0.2), fit.quantile(0.99), fit.expected_shortfall(0.2)):
        numbers = [each.low, each.value, each.high]
        assert each.note or np.isfinite(numbers).all()
        assert np.isnan(numbers).any() or numbers == sorted(numbers)
    assert not any(each.low < 0 for each in priced)
    assert not layer.loss.high > 10 * limit * (1 + 1e-9)
    assert not layer.loss.value > layer.count.value * limit * (1 + 1e-6)
