"""Each warning on data that deserves it, and the extremal index."""

import math

import accuracy_cases as cases
import numpy as np
import pytest
from accuracy_scores import warning_kinds

import tailcore
from tailcore._checks.clustering import _dispersion
from tailcore.simulation import parent

CLAIMS = parent("pareto:0.5").sample(3000)


def kinds(x, *method, **options):
    return warning_kinds(tailcore.fit(x, *method, **options))


def armax(memory, n=5000):
    return next(cases.armax(memory, 0.5).samples(n, 1, 0))


@pytest.mark.parametrize("method", ["auto", "hill", "corrected_hill", "port_ml"])
def test_a_sound_sample_has_no_warning(method):
    assert tailcore.fit(parent("frechet:0.5").sample(3000), method).warnings == ()


def test_a_small_sample_counts_the_values_that_the_method_uses():
    x = CLAIMS - np.sort(CLAIMS)[-61]
    assert "60 positive values" in tailcore.fit(x).warnings[0]
    assert "small" not in kinds(x, "port_ml", k=300)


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
    assert kinds(np.random.default_rng(0).poisson(4, 3000)) == {"tied", "not heavy"}


def test_fine_rounding_is_harmless():
    assert kinds(np.round(1000 * CLAIMS, -1)) == set()


def test_a_shift_troubles_only_the_methods_that_depend_on_it():
    assert kinds(CLAIMS + 50) == kinds(CLAIMS + 50, "hill", k=200) == {"shift"}
    assert kinds(CLAIMS + 50, "port_ml", k=200) == set()


def test_a_shift_downwards_troubles_hill_but_not_auto():
    x = parent("gp:0.3").sample(20_000)
    assert kinds(x, "hill", k=4000) == {"shift"}
    assert kinds(x) == set()


def test_port_ml_is_not_sent_to_itself():
    (warning,) = tailcore.fit(parent("gp:-0.2").sample(3000), "port_ml", k=500).warnings
    assert "not look heavy" in warning
    assert "Keep to this method" in warning


@pytest.mark.parametrize("memory", [0.3, 0.5, 0.8])
def test_the_extremal_index_of_armax_is_one_less_its_memory(memory):
    assert tailcore.fit(armax(memory, 200_000)).extremal_index == pytest.approx(
        1 - memory, abs=0.06
    )


def test_only_auto_widens_its_intervals():
    x = armax(0.5)
    shuffled = np.random.default_rng(0).permutation(x)
    clustered, independent = tailcore.fit(x), tailcore.fit(shuffled)
    assert warning_kinds(clustered) == {"clustered"}
    assert independent.extremal_index > 0.85
    for read in (lambda fit: fit.gamma, lambda fit: fit.quantile(0.6)):
        wide, narrow = read(clustered), read(independent)
        assert wide.high - wide.low > 1.3 * (narrow.high - narrow.low)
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
