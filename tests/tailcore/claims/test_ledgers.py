"""Thresholds that differ, exposure and a year's spread, against plain second implementations."""

import numpy as np
import pytest
from scipy import optimize, stats

import tailcore
from tailcore import InputError, Sample

RANDOM = np.random.default_rng(5)
LAW = stats.pareto(1.5, scale=100)
_LOSSES, _FLOORS = LAW.rvs(1500, random_state=RANDOM), RANDOM.choice([100, 150, 400], 1500)
LOSSES, FLOORS = _LOSSES[_LOSSES > _FLOORS], _FLOORS[_LOSSES > _FLOORS]
YEARS = RANDOM.integers(2016, 2026, LOSSES.size)
TRUNCATED = Sample(LOSSES, YEARS, truncated_at=FLOORS)
CLAIMS = Sample(_LOSSES[:400], np.arange(2016, 2026).repeat(40))


def lynden_bell(amount):
    below = LOSSES[amount >= LOSSES]
    return np.prod([1 - 1 / np.sum((x >= FLOORS) & (x <= LOSSES)) for x in below])


def test_chances_and_the_yearly_number_are_lynden_bells():
    fit = tailcore.fit(TRUNCATED, "hill", k=50)
    assert fit.exceedance_probability(200).value == pytest.approx(lynden_bell(200))
    whole = np.sum(LOSSES > 400) / lynden_bell(400)
    assert TRUNCATED.per_year == pytest.approx(whole / 10, rel=1e-3)


def test_hill_counts_each_claim_from_its_own_threshold():
    fit = tailcore.fit(TRUNCATED, "hill", k=500)
    above = fit.threshold < LOSSES
    logs = np.log(LOSSES[above] / np.maximum(FLOORS[above], fit.threshold))
    assert (fit.threshold < 400, fit.gamma.value) == (True, pytest.approx(logs.mean()))


def test_gpd_maximises_the_truncated_likelihood():
    above = LOSSES > 120

    def loss(parameters):
        law = stats.genpareto(parameters[0], 120, parameters[1])
        return law.logsf(np.maximum(FLOORS[above], 120)).sum() - law.logpdf(LOSSES[above]).sum()

    best = optimize.minimize(loss, [0.6, 80], method="Nelder-Mead", options={"xatol": 1e-6})
    fit = tailcore.fit(TRUNCATED, "gpd", threshold=120)
    assert (fit.gamma.value, fit.parameters["scale"].value) == pytest.approx(best.x, rel=1e-4)
    assert fit.log_likelihood == pytest.approx(-best.fun)


@pytest.mark.parametrize("method", ["auto", "gpd", "hill"])
def test_the_price_holds_the_truth_in_any_unit_and_order(method):
    loss = tailcore.fit(TRUNCATED, method).layer(1000, 1000).loss
    assert loss.low < 150 * 2 * 1000 * LAW.sf(1000) * (1 - 2**-0.5) < loss.high
    turned = Sample(LOSSES[::-1] / 1e3, YEARS[::-1], truncated_at=FLOORS[::-1] / 1e3)
    other = tailcore.fit(turned, method).layer(1, 1).loss
    assert (other.value, other.high) == pytest.approx((loss.value / 1e3, loss.high / 1e3), rel=1e-5)


def test_one_threshold_for_all_changes_nothing():
    same = Sample(CLAIMS.values, CLAIMS.dates, truncated_at=100)
    assert tailcore.fit(same).return_level(50) == tailcore.fit(CLAIMS).return_level(50)


def with_one_more(amount, floor):
    odd = Sample(np.r_[LOSSES, amount], np.r_[YEARS, 2020], truncated_at=np.r_[FLOORS, floor])
    return tailcore.fit(odd, "hill", threshold=300)


def test_one_small_claim_without_a_threshold_does_not_move_the_price():
    loss = tailcore.fit(TRUNCATED, "hill", threshold=300).layer(500, 500).loss
    assert with_one_more(3, 0).layer(500, 500).loss.value == pytest.approx(loss.value, rel=0.005)


def test_one_claim_with_a_threshold_above_all_others_adds_a_tenth_and_a_warning():
    """It is taken as one more above the tenth largest claim, where there were nine."""
    fit = with_one_more(9e4, 8e4)
    rate = fit.layer(500, 500).per_year
    assert rate == pytest.approx(TRUNCATED.per_year * 10 / 9, rel=0.02)
    assert "high_thresholds" in fit.warning_codes


def test_indexing_moves_each_threshold_and_drops_no_claim():
    found = tailcore.indexed(TRUNCATED, inflation=0.1)
    factors = found.values / TRUNCATED.values
    assert found.truncated_at == pytest.approx(TRUNCATED.truncated_at * factors, rel=0.01)


@pytest.mark.parametrize("odd", [[0], [-50], [1], [0] * 30])
def test_nil_and_stray_claims_do_not_set_the_threshold_that_is_indexed(odd):
    years = np.r_[np.arange(2016, 2026).repeat(40), [2020] * len(odd)]
    with_odd = tailcore.indexed(Sample(np.r_[CLAIMS.values, odd], years), inflation=0.06)
    assert with_odd.n == tailcore.indexed(CLAIMS, inflation=0.06).n


def test_the_yearly_number_is_the_claims_over_the_exposure_observed():
    exposure = {year: (100 + year - 2016, 1) for year in range(2016, 2027)} | {2025: (109, 0.5)}
    book = {"exposure": exposure, "period": "2016..2025-06-30"}
    observed = sum(range(100, 109)) + 109 * 0.5 * 181 / 365
    sample = Sample(CLAIMS.values, CLAIMS.dates, **book)
    assert sample.per_year == pytest.approx(400 / observed * 109)
    later = Sample(CLAIMS.values, CLAIMS.dates, **book, as_of=2026)
    indexed = tailcore.indexed(sample, inflation=0, as_of=2026)
    assert [later.per_year, indexed.per_year] == pytest.approx([400 / observed * 110] * 2)


def test_the_count_has_poissons_limits_unless_the_number_is_given():
    few = Sample(_LOSSES[:30], np.arange(2016, 2026).repeat(3))
    fit = tailcore.fit(few, "hill", k=10)
    count, stated = fit.layer(50, 0).count, fit.layer(50, 0, per_year=3).count
    exact = stats.chi2.ppf([0.025, 0.975], [60, 62]) / 2 / 10
    assert (count.high, stated.high) == (pytest.approx(exact[1], rel=0.002), 3)
    assert count.low < exact[0] < stated.low
    level, known = fit.return_level(20), fit.return_level(20, few.per_year)
    assert level.low < known.low < known.value == level.value < known.high < level.high


@pytest.mark.parametrize(
    "terms",
    [
        {},
        {"aggregate_deductible": 700},
        {"aggregate_deductible": 300, "aggregate_limit": 2500, "reinstatement_cost": 1},
        {"aggregate_limit": 5000, "reinstatements": 1},
    ],
)
def test_a_years_figures_are_those_of_simulated_years(terms):
    fit, random = tailcore.fit(CLAIMS, "hill", k=100), np.random.default_rng(1)
    layer = fit.layer(1000, 1000, 40, **terms)
    counts = random.poisson(layer.count.value, 400_000)
    paid = np.minimum(1000 * random.random(counts.sum()) ** -fit.gamma.value - 1000, 1000)
    totals = np.bincount(np.arange(counts.size).repeat(counts), paid, counts.size)
    most = min(terms.get("aggregate_limit", np.inf), 1000 * (terms.get("reinstatements", 1e9) + 1))
    recovered = np.clip(totals - terms.get("aggregate_deductible", 0), 0, most)
    reinstated = terms.get("reinstatement_cost", 0) * np.minimum(recovered, most - 1000).mean()
    found = layer.recovery, layer.premium, layer.standard_deviation, layer.one_in_200
    expected = [recovered.mean(), recovered.mean() / (1 + reinstated / 1000), recovered.std()]
    assert [x.value for x in found] == pytest.approx(
        [*expected, np.quantile(recovered, 0.995)], rel=0.015
    )
    assert layer.exhaustion.value == pytest.approx(np.mean(recovered == most), abs=0.002)


def test_an_unlimited_layer_has_a_variance_only_under_a_light_enough_tail():
    light = tailcore.fit(stats.pareto(4).rvs(2000, random_state=1), "hill", k=1000)
    layer, gamma = light.layer(None, 2, 100), light.gamma.value
    square = 2 * (2 * gamma) ** 2 / ((1 - gamma) * (1 - 2 * gamma))
    assert layer.standard_deviation.value == pytest.approx(
        (layer.count.value * square) ** 0.5, 1e-3
    )
    heavy = tailcore.fit(CLAIMS, "hill", k=100).layer(None, 1000)
    assert (heavy.standard_deviation.value, heavy.one_in_200.value < np.inf) == (np.inf, True)


def test_past_years_are_listed_after_annual_terms_with_the_quiet_ones():
    amounts = np.r_[150, 260, 400, 180, np.linspace(10, 90, 20)]
    years = np.r_[2021, 2021, 2021, 2023, np.repeat([2021, 2023], 10)]
    sample = Sample(amounts, years, period=(2020, 2023), exposure={2020: 1, 2021: 1, 2023: 2})
    layer = tailcore.fit(sample, "hill", k=10).layer(100, 100, None, 30, aggregate_limit=200)
    assert [tuple(each) for each in layer.by_year] == [
        (2020, 0, 0, 0.5, 0),
        (2021, 3, 200, 0.5, 200),
        (2022, 0, 0, 0.75, 0),
        (2023, 1, 50, 1, 50),
    ]


@pytest.mark.parametrize(
    ("counts", "code"),
    [
        ([40, 38, 44, 41, 36, 42, 39, 40], None),
        ([25, 28, 33, 35, 41, 44, 50, 56], "trend_in_number"),
        ([40, 38, 44, 41, 36, 30, 17, 6], "thin_recent_years"),
        ([40, 38, 44, 41, 36, 42, 39, 11], "short_last_year"),
        ([40, 15, 70, 22, 61, 18, 66, 37], "counts_vary"),
    ],
)
def test_each_doubt_about_the_yearly_number_has_its_own_warning(counts, code):
    years = np.arange(2018, 2026).repeat(counts)
    fit = tailcore.fit(Sample(_LOSSES[: years.size], years))
    assert fit.warning_codes == ((code,) if code else ())


def test_claims_of_one_storm_are_warned_of_and_not_declustered():
    days = np.datetime64("2016-01-01") + np.sort(RANDOM.choice(3650, 400, replace=False))
    days[200:212], losses = days[200], _LOSSES[:400].copy()
    losses[190:230] *= 8
    fit = tailcore.fit(Sample(losses, days))
    assert (fit.events["kind"], "many_on_one_day" in fit.warning_codes) == ("values", True)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"exposure": dict.fromkeys(range(2017, 2026), 1)}, "claims in 2016, but no exposure"),
        ({"period": "2017..2025"}, "excludes 40 of the claims"),
        ({"period": "2025..2016"}, "before it starts"),
        ({"period": "last decade"}, "such as 2016"),
        ({"truncated_at": 150}, "below its own threshold"),
        ({"exposure": {2020: (1, 40)}}, "from 0 to 1"),
        ({"as_of": 2026}, "and the exposure"),
    ],
)
def test_a_book_that_does_not_fit_its_claims_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        Sample(CLAIMS.values, CLAIMS.dates, **given)


def test_other_methods_refuse_thresholds_that_differ():
    with pytest.raises(InputError, match="thresholds differ; choose one that can: auto, hill, gpd"):
        tailcore.fit(TRUNCATED, "corrected_hill")


@pytest.mark.parametrize("seed", range(20))
def test_a_sample_made_from_its_own_parts_is_the_same(seed):
    random = np.random.default_rng(seed)
    floors = random.lognormal(0, 1, 100)
    first = Sample(floors * random.random(100) ** -0.6, YEARS[:100], truncated_at=floors)
    again = Sample(first.values, first.dates, truncated_at=first.truncated_at)
    assert np.array_equal(again.truncated_at, first.truncated_at)
    codes = tailcore.fit(tailcore.indexed(first, inflation=0.05), "hill", k=20).warning_codes
    assert len(codes) == len(set(codes))


def test_gaps_under_a_high_threshold_are_time_observed():
    often, seldom = (
        np.arange(start, stop, step, dtype="datetime64[D]")
        for start, stop, step in (("2014", "2020", 2), ("2020-05", "2026", 30))
    )
    floors = np.repeat([100.0, 600.0], [often.size, seldom.size])
    values = floors * LAW.rvs(floors.size, random_state=1) / 100
    by_dates = Sample(values, np.r_[often, seldom], truncated_at=floors)
    stated = Sample(values, by_dates.dates, truncated_at=floors, period=(2014, 2025))
    assert by_dates.per_year == pytest.approx(stated.per_year, rel=0.01)


@pytest.mark.parametrize(
    ("gamma", "limit", "reinstatements"), [(0.3, 100, 3), (0.3, 1000, 1), (0.48, None, None)]
)
def test_the_standard_deviation_of_a_wide_layer(gamma, limit, reinstatements):
    logs = -np.log(np.arange(1, 1001) / 1001)
    fit = tailcore.fit(np.exp(gamma * logs / (logs[:500] - logs[500]).mean()), "hill", k=500)
    layer = fit.layer(limit, 2, per_year=50, reinstatements=reinstatements)
    # The excess of a Pareto claim is Lomax, and a cap on the year this far up is never felt.
    excess = stats.lomax(1 / gamma, scale=2)
    square = excess.expect(lambda y: min(y, limit) ** 2) if limit else excess.moment(2)
    expected = np.sqrt(layer.count.value * square)
    assert layer.standard_deviation.value == pytest.approx(expected, rel=5e-3)
