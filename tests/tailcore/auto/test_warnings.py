"""Each warning on data that deserves it, and the extremal index."""

import math

import accuracy_cases as cases
import numpy as np
import pytest

import tailcore
from tailcore._data.clustering import _dispersion
from tailcore.simulation import parent

CLAIMS = parent("pareto:0.5").sample(3000)


def kinds(x, *method, **options):
    return set(tailcore.fit(x, *method, **options).warning_codes)


def armax(memory, n=5000):
    return next(cases.armax(memory, 0.5).samples(n, 1, 0))


@pytest.mark.parametrize("method", ["auto", "power_law", "hill", "corrected_hill", "port_ml"])
def test_a_sound_sample_has_no_warning(method):
    assert tailcore.fit(parent("frechet:0.5").sample(3000), method).warnings == ()


def test_a_small_sample_counts_the_values_that_the_method_uses():
    x = np.maximum(CLAIMS - np.sort(CLAIMS)[-61], 0)
    assert "60 positive values" in tailcore.fit(x).warnings[0]
    assert "small_sample" not in kinds(x, "port_ml", k=50)


def test_a_small_k_is_named():
    assert "k = 5" in tailcore.fit(CLAIMS, "hill", k=5).warnings[0]


def test_a_cap_is_named_with_its_count_and_nothing_else_is_blamed():
    x = np.minimum(1000 * CLAIMS, 5000)
    for method, remedy in (("auto", "allows for that"), ("hill", "understates the tail")):
        *refuted, warning = tailcore.fit(x, method, k=None if method == "auto" else 500).warnings
        assert ["data contradicts" in each for each in refuted] == [True] * (method == "hill")
        assert f"{np.sum(x == 5000)} of them equal 5,000" in warning
        assert remedy in warning


def test_counts_are_tied_but_not_capped():
    x = np.random.default_rng(0).poisson(4, 3000)
    assert kinds(x) == {"tied"}
    assert kinds(x, "power_law") == {"tied", "not_heavy"}


def test_fine_rounding_is_harmless():
    assert kinds(np.round(1000 * CLAIMS, -1)) == set()


def test_a_shift_troubles_only_the_methods_that_depend_on_it():
    assert kinds(CLAIMS + 50, "power_law") == kinds(CLAIMS + 50, "hill", k=200) == {"shifted"}
    assert kinds(CLAIMS + 50) == kinds(CLAIMS + 50, "port_ml", k=200) == set()


def test_a_shift_downwards_troubles_hill_but_not_the_automatic_methods():
    x = parent("gp:0.3").sample(20_000)
    assert "shifted" in kinds(x, "hill", k=4000)
    assert kinds(x) == kinds(x, "power_law") == set()


@pytest.mark.parametrize("method", ["port_ml", "gpd"])
def test_a_method_for_light_tails_is_not_sent_to_itself(method):
    (warning,) = tailcore.fit(parent("gp:-0.2").sample(3000), method, k=500).warnings
    assert "not look heavy" in warning
    assert "Keep to this method" in warning


@pytest.mark.parametrize(
    ("case", "code", "of_auto"),
    [
        (cases.shifted("frechet:0.7", 30), "shifted", False),
        (cases.by_quantile("Exponential", 0, cases.exponential), "not_heavy", False),
        (cases.by_quantile("Lognormal", 0, cases.lognormal(1.5)), "lognormal", False),
        (cases.truncated(0.7, 0.005), "truncated", True),
        (cases.capped("frechet:0.7", 0.01), "capped", True),
        (cases.rounded("pareto:0.4", 1), "tied", True),
    ],
    ids=lambda each: getattr(each, "label", each),
)
def test_a_method_warns_of_what_it_cannot_mend(case, code, of_auto):
    samples = [tailcore.Sample(x) for x in case.samples(5000, 30, 1)]
    assert np.mean([code in kinds(x, "power_law") for x in samples]) >= 0.9
    assert np.mean([code in kinds(x) for x in samples]) == pytest.approx(int(of_auto), abs=0.1)


@pytest.mark.parametrize(("method", "k"), [("auto", None), ("hill", 300), ("gpd", 300)])
def test_a_limit_that_is_flagged_needs_no_warning(method, k):
    assert kinds(tailcore.Sample(np.minimum(CLAIMS, 5), censored=CLAIMS > 5), method, k=k) == set()


def test_a_record_that_the_curve_cannot_explain_is_named():
    x = np.random.default_rng(2).exponential(size=999)
    assert kinds(np.append(x, 1e9)) == kinds(np.append(x, 100)) == {"record_beyond_fit"}
    sound = (x for case in cases.POWER_LAWS + cases.LIGHT for x in case.samples(300, 8, 0))
    assert np.mean(["record_beyond_fit" in kinds(x) for x in sound]) <= 0.02


def test_a_cap_is_still_found_beside_open_claims():
    x = np.minimum(CLAIMS, 5)
    assert "capped" in kinds(tailcore.Sample(x, censored=(np.arange(3000) % 9 == 0) & (x < 5)))


@pytest.mark.parametrize("memory", [0.3, 0.5, 0.8])
def test_the_extremal_index_of_armax_is_one_less_its_memory(memory):
    assert tailcore.fit(armax(memory, 200_000)).extremal_index == pytest.approx(
        1 - memory, abs=0.06
    )


def test_only_auto_widens_its_intervals():
    x = armax(0.5)
    shuffled = np.random.default_rng(0).permutation(x)
    clustered, independent = tailcore.fit(x), tailcore.fit(shuffled)
    assert clustered.warning_codes == ("clustered",)
    assert independent.extremal_index > 0.85
    for read in (lambda fit: fit.quantile(0.999), lambda fit: fit.quantile(0.6)):
        wide, narrow = read(clustered), read(independent)
        assert wide.high - wide.low > 1.3 * (narrow.high - narrow.low)
        assert wide.value == narrow.value
    assert (
        clustered.gamma.high - clustered.gamma.low > independent.gamma.high - independent.gamma.low
    )
    assert tailcore.fit(x, "hill", k=200).gamma == tailcore.fit(shuffled, "hill", k=200).gamma
    assert "too narrow" in tailcore.fit(x, "hill", k=200).warnings[0]


def test_only_data_that_could_be_prices_is_sent_to_its_returns():
    returns = next(cases.garch(0.25, 0.7).samples(5000, 1, 0))
    on_returns, on_prices = (
        tailcore.fit(x).warnings[-1] for x in (returns, np.exp(np.cumsum(returns / 100)))
    )
    assert "cluster in time" in on_returns
    assert "prices" not in on_returns
    assert "analyse their returns" in on_prices


@pytest.mark.parametrize("group", [3000, 300, 30, 6])
@pytest.mark.parametrize("direction", [1, -1])
def test_rows_sorted_by_size_are_not_clustered_in_time(group, direction):
    fit = tailcore.fit(np.sort(np.round(CLAIMS, 3).reshape(-1, group)).ravel()[::direction])
    assert fit.warnings == ()
    assert math.isnan(fit.extremal_index)


def test_a_long_recession_is_not_taken_for_sorting():
    assert "clustered" in kinds(armax(0.93))


def test_the_dispersion_is_the_variance_of_the_sliding_counts():
    exceeds = armax(0.5, 600) > 3
    counts = sum(np.roll(exceeds, lag).astype(int) for lag in range(25))
    hypergeometric = 25 * exceeds.var() * (600 - 25) / 599
    assert _dispersion(np.flatnonzero(exceeds), 600, 25) == pytest.approx(
        counts.var() / hypergeometric
    )
