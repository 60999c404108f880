"""Bulletin 17C, against its examples, the R package MGBT and a plain second implementation."""

import pickle
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, special, stats

from tailcore import InputError
from tailcore._moments.bulletin_17c import FloodYears, by_expected_moments
from tailcore._moments.expected_moments import Moments, Observations, RegionalSkew, expected_moments
from tailcore._moments.flood_years import checked_years, gauged_peaks, log_censoring
from tailcore._moments.low_outliers import multiple_grubbs_beck, p_values
from tailcore._moments.moment_errors import Censoring, confidence_limits, covariance
from tailcore._moments.truncated_pearson import truncated_moments

DATA = Path(__file__).parents[1] / "data" / "historic"
PERIODS = pd.read_csv(DATA / "thresholds.csv")
RIVERS = sorted(file.stem for file in DATA.glob("*_*.csv"))
CHANCES = np.concatenate([1 - np.logspace(-12, -1, 30), np.logspace(-0.1, -305, 300)])


def years_of(rows):
    *columns, is_listed = np.array(rows, dtype=float).T
    return FloodYears(*columns, is_listed > 0)


def gauged(peaks, *other_rows):
    return years_of([*((peak, peak, 0, 1, True) for peak in peaks), *other_rows])


@cache
def record(river):
    listed = pd.read_csv(DATA / f"{river}.csv")
    low = listed.peak_cfs
    high, thresholds, rows = listed.get("high_cfs", low).fillna(low), np.zeros(len(low)), []
    for _, first, last, threshold in PERIODS[PERIODS.file == f"{river}.csv"].to_numpy():
        is_within = listed.water_year.between(first, last)
        thresholds[is_within] = threshold
        rows.append((0, threshold, threshold, last - first + 1 - is_within.sum(), False))
    return years_of([*((*x, 1, True) for x in zip(low, high, thresholds, strict=True)), *rows])


def fitted(years, low_outliers="test", skew=None, mse=None, confidence=0.95):
    return by_expected_moments(
        years,
        low_outliers=low_outliers,
        regional_skew=skew,
        regional_skew_mse=mse,
        confidence=confidence,
    )


def moments_of(fit):
    return [fit.parameters[name].value for name in ("log10_mean", "log10_sd", "skew")]


def levels_of(fit, *chances):
    return np.array(fit.levels(np.array(chances or (0.9, 0.5, 0.01, 1e-4))))


# scipy's normal density takes the log of 0 far from the mean.
@np.errstate(divide="ignore")
def plain_moments(years, regional_skew=0.0, weight=0.0, bias_years=None):
    """Expected moments by plain repetition, with Simpson's rule on scipy's density."""
    is_exact = years.low == years.high
    exact, counts = np.log10(years.low[is_exact]), years.counts[~is_exact]
    low, high = np.log10(np.clip([years.low[~is_exact], years.high[~is_exact]], 0.1, 1e9))
    x, n, j = np.linspace(low, high, 801), years.counts.sum(), bias_years or exact.size
    mean, deviation, skew, before = exact.mean(), exact.std(), 0.0, 1.0
    while abs(skew - before) > 1e-8:
        density, before = stats.pearson3.pdf(x, skew, mean, deviation), skew
        density *= counts / integrate.simpson(density, axis=0)
        mean = (exact.sum() + integrate.simpson(x * density, axis=0).sum()) / n
        second, third = (
            (
                factor * np.sum((exact - mean) ** k)
                + integrate.simpson((x - mean) ** k * density, axis=0).sum()
            )
            / n
            for k, factor in ((2, j / (j - 1)), (3, j**2 / (j - 1) / (j - 2)))
        )
        deviation = np.sqrt(second)
        skew = (1 - weight) * third / deviation**3 + weight * regional_skew
    return [mean, deviation, skew]


MOOSE = record("moose_river").low


@pytest.mark.parametrize(
    ("river", "moments", "flow", "low_outliers"),
    [
        ("moose_river", [3.328623, 0.140288, 0.396626], 4956.7, (0, 0)),
        ("orestimba_creek", [3.022663, 0.682087, -0.929108], 13824, (30, 782)),
        ("arkansas_river", [3.885777, 0.245921, 0.81785], 39780, (0, 0)),
        ("santa_cruz_river", [3.069107, 0.489821, -0.462279], 10974, (10, 380)),
    ],
)
def test_the_examples_are_the_bulletins(river, moments, flow, low_outliers):
    """Appendix 10, as in RMC-BestFit's verification data. The flows are scipy's at the moments."""
    fit = fitted(record(river))
    assert moments_of(fit) == pytest.approx(moments, abs=1e-5)
    assert levels_of(fit, 0.01)[0] == pytest.approx(flow, rel=1e-4)
    assert (fit.low_outlier_count, fit.low_outlier_threshold) == low_outliers


def test_moose_rivers_weighted_skew_is_the_bulletins():
    fit = fitted(record("moose_river"), skew=0.44, mse=0.078)
    assert fit.station_skew == pytest.approx(0.396626, abs=1e-5)
    assert fit.station_skew_mse == pytest.approx(0.101, abs=5e-4)
    assert fit.parameters["skew"].value == pytest.approx(0.421, abs=5e-4)


def test_big_sandy_differs_from_the_manual_by_its_older_conventions():
    """PeakfqSA's manual counts all 84 years in the bias factors and in Bulletin 17B's error."""
    years = record("big_sandy_river")
    station_skew = plain_moments(years, bias_years=84)[2]
    mse = 10 ** (-0.33 + 0.08 * abs(station_skew)) / 8.4 ** (0.94 - 0.26 * abs(station_skew))
    older = plain_moments(years, -0.5, mse / (mse + 0.55**2), bias_years=84)
    assert older == pytest.approx([3.717272, 0.2892, -0.118702], abs=1e-4)

    fit = fitted(years, skew=-0.5, mse=0.55**2)
    weight = fit.station_skew_mse / (fit.station_skew_mse + 0.55**2)
    assert moments_of(fit) == pytest.approx(plain_moments(years, -0.5, weight), abs=1e-5)


def test_big_sandys_limits_are_the_manuals_at_its_moments():
    def log_flows(at):
        return stats.pearson3.isf([0.1, 0.02, 0.01], at.skew, at.mean, at.deviation)

    history = Censoring(np.array([-np.inf]), np.log10([18000]), np.array([40.0]), 84)
    mse = 10**-0.33 / 8.4**0.94
    regional = RegionalSkew(-0.5, 0.55**2, mse / (mse + 0.55**2))
    fit = Moments(3.717272, 0.2892, -0.118702)
    low, high = confidence_limits(
        log_flows, fit, lambda at: covariance(at, history, regional), 0.95
    )
    assert 10**low == pytest.approx([9766.0, 15154.99, 17388.03], rel=5e-3)
    assert 10**high == pytest.approx([15218.32, 29124.18, 37986.08], rel=5e-3)


def test_big_sandys_flows_are_those_of_todays_peakfq():
    """peakfq 8.1.0, as recorded in the tests of hydrolib."""
    fit = fitted(record("big_sandy_river"), skew=-0.5, mse=0.55**2)
    expected = [12169.84, 19523.97, 22959.39]
    assert levels_of(fit, 0.1, 0.02, 0.01)[0] == pytest.approx(expected, rel=5e-3)


@pytest.mark.parametrize(
    "years",
    [
        record("american_river"),
        record("back_creek"),
        gauged(MOOSE, (4000, np.inf, 4000, 3, True), (0, 4000, 4000, 60, False)),
        gauged(MOOSE, (0, 1500, 0, 1, True), (900, 2500, 0, 1, True)),
    ],
    ids=["paleofloods", "broken record", "lower bounds", "ranges"],
)
def test_the_moments_are_those_of_plain_repetition(years):
    assert moments_of(fitted(years, "none")) == pytest.approx(plain_moments(years), abs=1e-4)


def test_a_complete_record_has_the_ordinary_moments_and_their_gamma():
    fit, logs = fitted(gauged(MOOSE)), np.log(MOOSE)
    deviation, skew = logs.std(ddof=1), stats.skew(logs, bias=False)
    assert moments_of(fit) == pytest.approx([*[logs.mean(), deviation] / np.log(10), skew])
    assert fit.gamma.value == pytest.approx(deviation * skew / 2)
    assert fitted(gauged(1 / MOOSE), "none").gamma.value == pytest.approx(-(skew**2) / 4)


@pytest.mark.parametrize("skew", [-1.4, -0.3, -0.003, 0, 0.005, 0.15, 1.2])
def test_truncated_moments_are_scipys(skew):
    low, high = np.array([[-np.inf, -0.5], [-1, 0.7], [1.2, np.inf], [0.3, 0.30001]]).T
    chances, moments = truncated_moments(low, high, skew, 6)
    x = np.linspace(np.maximum(low, -35), np.minimum(high, 35), 8_001)
    density = stats.pearson3.pdf(x, skew)
    chance, *sums = (integrate.simpson(x**k * density, x=x, axis=0) for k in range(7))
    assert chances == pytest.approx(chance, rel=1e-4)
    assert moments == pytest.approx(sums / chance, rel=1e-4)


def test_an_interval_beyond_the_endpoint_counts_as_its_nearer_end():
    chance, moments = truncated_moments(np.array([3.0]), np.array([np.inf]), -1.0, 3)
    assert (chance.item(), moments.ravel().tolist()) == (0, [3, 9, 27])
    chance, moments = truncated_moments(np.array([-np.inf]), np.array([-3.0]), 1.0, 3)
    assert (chance.item(), moments.ravel().tolist()) == (0, [-3, 9, -27])


def test_a_complete_records_covariance_is_the_textbooks():
    """Bobée, "Sample error of T-year events computed by fitting a Pearson type 3 distribution"."""
    s, g, nothing = 2.0, 0.8, np.empty(0)
    with_skew = 1.5 * s * g * (1 + g**2 / 4)
    expected = [
        [s**2, s**2 * g / 2, 0],
        [s**2 * g / 2, s**2 * (1 + 0.75 * g**2) / 2, with_skew],
        [0, with_skew, 6 * (1 + 1.5 * g**2 + 5 * g**4 / 16)],
    ]
    found = covariance(Moments(5, s, g), Censoring(nothing, nothing, nothing, 50))
    assert 50 * found == pytest.approx(np.array(expected), abs=1e-9)


def test_a_censored_records_covariance_is_that_of_each_years_influence():
    """The infinitesimal jackknife, on a record whose years fall just as the law expects.

    Its recent years are censored under -0.5, and its old ones known only as under or over 2.
    """
    law, edges = stats.pearson3(0.3), np.concatenate([[-np.inf], np.arange(-0.5, 7, 0.25)])
    # Two Gauss-Legendre nodes in each bin stand for the exact values, as ranges of no width.
    x = np.add.outer(edges[1:] + 0.125, np.array([-0.125, 0.125]) / np.sqrt(3)).ravel()
    low, high = np.append([-np.inf, 2, -np.inf], x), np.append([2, np.inf, -0.5], x)
    chances = np.append([law.cdf(2), law.sf(2), law.cdf(-0.5)], 0.125 * law.pdf(x))
    is_old = np.arange(low.size) < 2
    counts = np.where(is_old, 6e8, 2e8) * chances

    def refit(counts):
        seen = Observations(np.array([-1.0, 0, 1]), low, high, counts)
        return np.array(expected_moments(seen))

    fit = refit(counts)
    # A year's influence is a cubic in its exact value, so four values settle it.
    rows = [0, 1, 2, 3, 15, 30, 45]
    found = np.array([refit(counts + 1e3 * np.eye(low.size)[i]) - fit for i in rows])
    cubic = np.polyfit(low[rows[3:]], found[3:], 3)
    influence = np.vstack([found[:3], np.vander(x, 4) @ cubic]) / 1e3
    expected = (influence.T * counts) @ influence
    censoring = Censoring(low[:3], high[:3], np.array([6e8, 6e8, 2e8]), 8e8)
    assert covariance(Moments(0, 1, 0.3), censoring) == pytest.approx(expected, rel=0.01)


def test_p_values_of_a_short_record_are_those_of_mgbt():
    """MGBT 1.1.6 on Santa Cruz River's first 16 peaks."""
    peaks = record("santa_cruz_river").low[:16]
    expected = [0.00046953, 0.142086, 0.157274, 0.237609, 0.114868, 0.0259069, 0.189532, 0.267271]
    assert p_values(np.sort(peaks)) == pytest.approx(expected, abs=1e-6)
    assert multiple_grubbs_beck(peaks) == (1, 243)


def test_p_values_of_a_long_record_are_uniform():
    samples = np.sort(np.random.default_rng(0).lognormal(size=(200, 100)))
    p = np.array([p_values(sample) for sample in samples])
    assert all(stats.kstest(p[:, rank], "uniform").pvalue > 0.001 for rank in (0, 9, 49))


@pytest.mark.parametrize(
    ("peaks", "expected"),
    [
        ([], (0, 0)),
        ([0] * 12, (0, 0)),
        ([7] * 12, (0, 0)),
        ([1, 500, 600, 700], (0, 0)),
        ([0, 500, 600, 700], (1, 500)),
        ([0] * 20 + [5, 6, 7, 8], (20, 5)),
        ([1] + [7] * 12, (1, 7)),
    ],
)
def test_the_test_takes_short_dry_and_tied_records(peaks, expected):
    assert multiple_grubbs_beck(np.array(peaks, dtype=float)) == expected


def test_the_test_finds_a_thousand_planted_low_outliers():
    peaks = np.exp(special.ndtri(np.arange(0.5, 4_000) / 4_000))
    peaks[:1_000] /= 100
    count, threshold = multiple_grubbs_beck(peaks)
    assert count >= 1_000
    assert threshold == peaks[count]


def test_historical_floods_are_not_tested():
    years = record("back_creek")
    assert sorted(gauged_peaks(checked_years(years))) == sorted(years.low[years.threshold == 0])


def test_a_crest_stage_gauges_years_are_tested_and_a_peak_at_its_base_is_under_it():
    peaks = [(peak, peak, 100, 1, True) for peak in (150, 300, 400, 500, 600, 700, 800)]
    at_bases = [(100, 100, 100, 1, True), (200, 200, 200, 1, True), (0, 100, 100, 2, False)]
    history = [(900, 900, 900, 1, True), (0, 900, 900, 50, False)]
    years = checked_years(years_of(peaks + at_bases + history))
    assert years.low[years.is_exact].tolist() == [150, 300, 400, 500, 600, 700, 800, 900]
    # A year under 200 cannot be ranked against the peak of 150.
    assert sorted(gauged_peaks(years)) == [100, 100, 100, 150, 300, 400, 500, 600, 700, 800]


def test_a_flood_listed_under_its_threshold_counts_as_gauged():
    history = (0, 5000, 5000, 40, False)
    under = fitted(gauged(MOOSE, (3000, 3000, 5000, 1, True), history))
    assert levels_of(under) == pytest.approx(levels_of(fitted(gauged([*MOOSE, 3000], history))))


def test_floods_with_only_lower_bounds_censor_their_period_from_above():
    history = [(4000, np.inf, 4000, 3, True), (5000, 5000, 4000, 1, True)]
    years = checked_years(gauged(MOOSE, *history, (0, 4000, 4000, 56, False)))
    with np.errstate(divide="ignore"):
        low, high, counts, _ = log_censoring(years)
    assert np.exp([low, high]) == pytest.approx(np.array([[0, 4000], [4000, np.inf]]))
    assert counts.tolist() == [60, 45]


def test_gaps_change_nothing():
    gaps = [(0, np.inf, 0, 1, True), (0, np.inf, np.inf, 9, False), (0, 0, 0, 5, False)]
    assert levels_of(fitted(gauged(MOOSE, *gaps))).tolist() == (
        levels_of(fitted(gauged(MOOSE))).tolist()
    )


def test_an_amount_censors_the_peaks_under_it():
    fit = fitted(record("orestimba_creek"), 782.0)
    assert moments_of(fit) == pytest.approx([3.022663, 0.682087, -0.929108], abs=1e-5)
    unreached = fitted(gauged(MOOSE), 500.0)
    assert (unreached.low_outlier_count, unreached.low_outlier_threshold) == (0, 0)


def test_a_regional_skew_without_error_is_the_skew():
    skew = fitted(record("big_sandy_river"), skew=-0.2, mse=0.0).parameters["skew"]
    assert (skew.value, skew.low, skew.high) == pytest.approx((-0.2, -0.2, -0.2))


def test_the_limits_pass_smoothly_through_a_skew_of_zero():
    skews = (-0.011, -0.002, 0.0, 0.0005, 0.011)
    found = np.log([levels_of(fitted(record("big_sandy_river"), skew=g, mse=1e-9)) for g in skews])
    share = (np.array(skews)[:, None, None] + 0.011) / 0.022
    assert found == pytest.approx(found[0] + share * (found[-1] - found[0]), abs=2e-4)


@pytest.mark.parametrize("river", RIVERS)
def test_neither_unit_nor_order_matters(river):
    years = record(river)
    order = np.random.default_rng(0).permutation(years.low.size)
    other = FloodYears(*(x[order] * 1e-9 for x in years[:3]), *(x[order] for x in years[3:]))
    fit, other_fit = (fitted(each, skew=-0.1, mse=0.2) for each in (years, other))
    assert 1e9 * levels_of(other_fit) == pytest.approx(levels_of(fit), rel=1e-6)
    assert other_fit.low_outlier_count == fit.low_outlier_count


@pytest.mark.parametrize("seed", range(14))
def test_levels_ascend_within_their_limits(seed):
    rng = np.random.default_rng(seed)
    law = stats.pearson3((-3, -1, -0.3, 0, 0.5, 1.5, 4)[seed % 7], scale=rng.choice([0.05, 0.5, 2]))
    recent, old = (np.exp(law.rvs(n, random_state=rng)) for n in (rng.integers(12, 80), 1_000))
    recent[: rng.integers(3)] = 0
    t = np.exp(law.isf(0.004))
    history = [(x, 1.2 * x, t, 1, True) for x in old[old > t]]
    history += [(0, t, t, np.sum(old <= t), False)]
    fit = pickle.loads(pickle.dumps(fitted(gauged(recent, *history * (seed % 2)))))
    value, low, high = band = np.array(fit.levels(CHANCES))
    assert np.all(band[:, 1:] >= band[:, :-1])
    assert np.all((low >= 0) & (low <= value) & (value <= high))
    assert all(x.low <= x.value <= x.high for x in (fit.gamma, *fit.parameters.values()))


@pytest.mark.parametrize(
    ("years", "settings", "words"),
    [
        (gauged([*MOOSE, -1]), {}, "negative"),
        (gauged([*MOOSE, np.nan]), {}, "not a number"),
        (gauged(MOOSE, (9, 3, 0, 1, True)), {}, "ends below its start"),
        (gauged(MOOSE[:4]), {}, "there are 4; use a longer record"),
        (gauged([5] * 20), {}, "there are 20, all equal"),
        (gauged([0] * 20), {}, "there are 0"),
        (years_of([(0, 5, 5, 30, False)]), {}, "there are 0"),
        (gauged(MOOSE), {"low_outliers": 4500.0}, "2 above the low outliers"),
        (gauged([*MOOSE, 0]), {"low_outliers": "none"}, "Zero flows.*low_outliers='test'"),
        (gauged(MOOSE), {"low_outliers": "all"}, "low_outliers cannot be all"),
        (gauged(MOOSE), {"low_outliers": -1.0}, "low_outliers cannot be -1"),
        (gauged(MOOSE), {"skew": 0.1}, "give regional_skew_mse"),
        (gauged(MOOSE), {"mse": 0.1}, "give regional_skew too"),
        (gauged(MOOSE), {"skew": np.nan, "mse": 0.1}, "between -3 and 3"),
        (gauged(MOOSE), {"skew": 0.1, "mse": -0.1}, "0 or more"),
        (
            gauged(MOOSE[:5], (0, 1, 1, 500, False), (1e6, np.inf, 0, 500, True)),
            {"low_outliers": "none"},
            "do not settle",
        ),
    ],
)
def test_bad_input_is_refused_with_its_cause(years, settings, words):
    with pytest.raises(InputError, match=words):
        fitted(years, **settings)
