"""Fits with a trend, against evd and a plain second implementation."""

import pickle
import subprocess

import numpy as np
import pytest
from scipy import optimize, stats

import tailcore
from r_session import require_r
from tailcore import InputError, Sample

YEARS = np.arange(1951, 2021)
TIME = (YEARS - 2020) / 70
RNG = np.random.default_rng(7)
INDEX = RNG.normal(size=YEARS.size)
RISING = stats.genextreme(-0.1, 100 + 50 * TIME + 8 * INDEX, 15).rvs(random_state=RNG)
SAMPLE = Sample(RISING, YEARS)
FIT = tailcore.fit(SAMPLE, "gev", trend="location")
# From the last year's location and scale, and two slopes, to those of each year.
COURSES = {
    "location": lambda m, s, a, b, t: (m + a * t, s + 0 * t),
    "scale": lambda m, s, a, b, t: (m + 0 * t, s * np.exp(b * t)),
    "both": lambda m, s, a, b, t: (m + a * t, s * np.exp(b * t)),
    "proportional": lambda m, s, a, b, t: (m * np.exp(b * t), s * np.exp(b * t)),
}


def gev_log_likelihood(location, scale, gamma):
    inside = 1 + gamma * (RISING - location) / scale
    if inside.min() <= 0 or np.min(scale) <= 0:
        return -1e9
    return np.sum(-np.log(scale) - (1 + 1 / gamma) * np.log(inside) - inside ** (-1 / gamma))


def highest(log_likelihood, start):
    for _ in range(2):
        options = {"xatol": 1e-6, "fatol": 1e-9, "maxfev": 4000}
        found = optimize.minimize(
            lambda x: -log_likelihood(*x), start, method="Nelder-Mead", options=options
        )
        start = found.x
    return found.x, -found.fun


def numbers(estimate):
    return np.array([estimate.value, estimate.low, estimate.high])


def test_venice_has_evds_figures():
    """evd::fgev, with the location linear in the year."""
    require_r("evd")
    levels = subprocess.check_output(["Rscript", "-e", "cat(evd::venice[, 1])"]).split()
    sample = Sample(np.array(levels, float), np.arange(1931, 1982))
    fit = tailcore.fit(sample, "gev", trend="location")
    assert fit.log_likelihood == pytest.approx(-216.063, abs=1e-3)
    assert fit.parameters["location_per_year"].value == pytest.approx(0.564371, rel=1e-4)
    assert fit.return_level(100).value == pytest.approx(188.795, rel=1e-5)
    assert fit.trend["p"] == pytest.approx(stats.chi2.sf(2 * (222.715 - 216.063), 1), rel=2e-3)


@pytest.mark.parametrize("kind", COURSES)
def test_each_kind_has_the_likelihood_and_the_profile_limits_of_its_model(kind):
    def log_likelihood(location, scale, gamma, a, b):
        return gev_log_likelihood(*COURSES[kind](location, scale, a, b, TIME), gamma)

    def at_level(level, scale, gamma, a, b):
        location = level - scale * ((-np.log(0.99)) ** -gamma - 1) / gamma
        return log_likelihood(location, scale, gamma, a, b)

    fit = tailcore.fit(SAMPLE, "gev", trend=kind)
    best, top = highest(log_likelihood, [100, 20, 0.05, 30, 0.2])
    assert fit.log_likelihood == pytest.approx(top, abs=1e-5)
    level = fit.return_level(100)
    for limit in (level.low, level.high):
        # A start at a γ near 0 rules out no value.
        start = [best[1], 0.01, *best[3:]]
        _, height = highest(lambda *x, limit=limit: at_level(limit, *x), start)
        assert 2 * (top - height) == pytest.approx(3.8415, abs=0.04)


@pytest.mark.parametrize("method", ["gev", "auto"])
def test_the_unit_the_datum_and_the_origin_of_the_years_do_not_matter(method):
    fit = tailcore.fit(SAMPLE, method, trend="both", at=2030)
    other = tailcore.fit(Sample(1000 * RISING - 1e6, YEARS - 1900), method, trend="both", at=130)
    assert (numbers(other.return_level(100)) + 1e6) / 1000 == pytest.approx(
        numbers(fit.return_level(100)), rel=1e-5
    )
    assert other.log_likelihood + 70 * np.log(1000) == pytest.approx(fit.log_likelihood, abs=1e-4)
    assert other.trend["p"] == pytest.approx(fit.trend["p"], rel=1e-4)


def test_what_sums_up_a_trend_follows_from_its_parameters():
    location, scale, gamma, slope = (each.value for each in FIT.parameters.values())

    def law(year):
        return stats.genextreme(-gamma, location + slope * (year - 2020), scale)

    assert (FIT.trend["at"], FIT.trend["first"]) == ({"year": 2020}, {"year": 1951})
    assert FIT.trend["change_per_decade"]["value"] == pytest.approx(10 * slope)
    former = 1 / law(2020).sf(law(1951).isf(0.01))
    assert FIT.trend["former_period"]["value"] == pytest.approx(former)
    later = pickle.loads(pickle.dumps(FIT)).at(year=2030)
    assert later.return_level(100).value == pytest.approx(law(2030).isf(0.01))
    safe = law(np.arange(2030, 2080)).cdf(law(2030).isf(0.01)).prod()
    assert later.design_life_chance(100, 50) == pytest.approx(1 - safe)


def test_only_a_reading_far_from_the_data_is_warned_of():
    far = FIT.at(2100)
    assert (FIT.at(2030).warning_codes, far.warning_codes) == ((), ("trend_extrapolated",))
    assert far.at(2000).warning_codes == ()
    assert far.return_level(100) == tailcore.fit(
        SAMPLE, "gev", trend="location", at=2100
    ).return_level(100)


def test_the_warning_of_a_trend_offers_a_fit_that_holds_the_truth():
    steady = tailcore.fit(SAMPLE)
    (warning,) = steady.warnings
    assert (steady.trend, warning.remedy.setting) == (None, "trend")
    fit = tailcore.fit(SAMPLE, trend=warning.remedy.typed)
    change = fit.trend["change_per_decade"]
    assert (fit.warnings, change["low"] < 50 / 7 < change["high"]) == ((), True)


def test_covariates_are_read_where_they_are_stated():
    sample = Sample(RISING, YEARS, covariates={"Year": YEARS, "SOI": INDEX})
    fit = tailcore.fit(sample, "gumbel", trend="location")
    assert fit.trend["at"] == {"year": 2020, "SOI": INDEX[-1]}
    moved = fit.at(soi=INDEX[-1] + 1).at(year=2021)
    slopes = fit.parameters["location_per_SOI"].value + fit.parameters["location_per_year"].value
    assert moved.return_level(10).value - fit.return_level(10).value == pytest.approx(slopes)

    alone = tailcore.fit(Sample(RISING, YEARS, covariates={"SOI": INDEX}), "gev", trend="location")
    assert alone.at(year=1951).trend["at"] == {"SOI": INDEX[0]}
    assert alone.warning_codes == ("trend_remains",)


def test_peaks_have_the_likelihood_of_a_point_process():
    days = np.arange("1981-01-01", "2021-01-01", dtype="datetime64[D]")
    time = days.astype("datetime64[Y]").astype(int) - 50
    flows = np.random.default_rng(2).gumbel(size=days.size) + 0.02 * time
    peaks = tailcore.peaks(Sample(flows, days), 4.5, 0.5)
    above = flows > 4.5
    years, lengths = np.unique(time, return_counts=True)

    def log_likelihood(location, scale, gamma, slope):
        inside = 1 + gamma * (flows[above] - location - slope * time[above]) / scale
        watched = 1 + gamma * (4.5 - location - slope * years) / scale
        if min(inside.min(), watched.min(), scale) <= 0:
            return -1e9
        expected = lengths @ watched ** (-1 / gamma) / 365.2425
        return -np.sum(np.log(scale) + (1 + 1 / gamma) * np.log(inside)) - expected

    best, top = highest(log_likelihood, [6, 1, 0.01, 0.02])
    fit = tailcore.fit(peaks, "gpd", trend="location")
    assert [x.value for x in fit.parameters.values()] == pytest.approx(best, rel=1e-3, abs=1e-4)
    assert fit.log_likelihood == pytest.approx(
        top - peaks.n * (np.log(peaks.per_year) - 1), abs=0.01
    )
    location, scale, gamma, _ = best
    assert fit.return_level(100).value == pytest.approx(
        location + scale * (100**gamma - 1) / gamma, rel=1e-4
    )
    steady = tailcore.fit(peaks, "gpd").log_likelihood
    assert fit.trend["p"] == pytest.approx(
        stats.chi2.sf(2 * (fit.log_likelihood - steady), 1), rel=1e-3
    )
    automatic = tailcore.fit(Sample(flows, days), trend="location")
    level = automatic.return_level(100)
    assert (automatic.events["kind"], level.low < np.log(36_524) < level.high) == ("peaks", True)


def test_without_any_change_the_design_life_has_its_usual_chance():
    mirrored = Sample(np.r_[RISING[:35], RISING[34::-1]], YEARS)
    fit = tailcore.fit(mirrored, "gev", trend="location")
    assert fit.design_life_chance(100, 30) == pytest.approx(1 - 0.99**30, rel=1e-4)


@pytest.mark.parametrize(
    ("sample", "given", "words"),
    [
        (Sample(RISING, YEARS, covariates={"a": np.ones(70)}), {}, "'a' is 1 for all"),
        (Sample(RISING, YEARS, covariates={"a": np.r_[np.nan, INDEX[1:]]}), {}, "in 1951"),
        (
            Sample(RISING, covariates={"a": INDEX, "b": 3 - 2 * INDEX}),
            {},
            "'b' is collinear with 'a'",
        ),
        (Sample(RISING[:15], YEARS[:15]), {}, "too few annual maxima"),
        (Sample(RISING), {}, "needs the year"),
        (Sample(RISING - 80, YEARS), {"trend": "proportional"}, "both signs"),
        (SAMPLE, {"method": "gev_lmoments"}, "cannot fit a trend"),
        (SAMPLE, {"trend": "linear"}, "no trend 'linear'"),
        (SAMPLE, {"trend": None, "at": 2050}, "choose one"),
        (SAMPLE, {"at": {"SOI": 1}}, "no covariate 'SOI'"),
    ],
)
def test_what_cannot_have_a_trend_is_refused_with_its_cause(sample, given, words):
    with pytest.raises(InputError, match=words):
        tailcore.fit(sample, **{"method": "gev", "trend": "location"} | given)
