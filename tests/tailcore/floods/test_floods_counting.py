"""What return levels count, and that a stored fit keeps it."""

import math
from dataclasses import replace

import numpy as np
import pytest

import tailcore
from floods_data import CREEK, DATES, FLOWS, daily, yearly
from tailcore._counting import as_values
from tailcore._stored_fits import store, stored_fit
from tailcore._transforms import peaks as peaks_module

PEAKS = tailcore.peaks(CREEK, 150, 5)
MAXIMA = tailcore.annual_maxima(CREEK, 10)


def test_the_level_of_the_peaks_is_that_of_evd():
    """evd 2.3-6.1 on Flow / 100: fpot with mper = 100, and confint of its profile."""
    for fit in (tailcore.fit(PEAKS, "gpd"), tailcore.fit(PEAKS, "gpd", threshold=150)):
        level = fit.return_level(100)
        assert (fit.k, fit.threshold) == (91, 150)
        assert fit.gamma.value == pytest.approx(0.14226, abs=1e-4)
        expected = (1112.31, 804.34, 2297.02)
        assert (level.value, level.low, level.high) == pytest.approx(expected, rel=3e-4)


def test_a_clustered_series_counts_its_peaks_and_keeps_its_quantiles():
    dated, plain = tailcore.fit(CREEK), tailcore.fit(FLOWS)
    assert dated.return_level(100) == tailcore.fit(tailcore.peaks(CREEK)).return_level(100)
    assert (dated.n, dated.quantile(0.999)) == (plain.n, plain.quantile(0.999))
    assert dated.return_level(100, 365.25) == plain.return_level(100, 365.25)


def test_repeating_each_day_of_a_flood_does_not_raise_its_level():
    rng = np.random.default_rng(1)
    sizes = np.where(rng.random(3650) < 0.1, rng.pareto(5, 3650), 0)
    flows = sizes.repeat(4) + 1e-6 * rng.random(14_600)
    truth = (10 * 0.1 * 365.2425 / 4) ** 0.2 - 1
    fit = tailcore.fit(daily(flows), "gpd")
    assert fit.return_level(10).low < truth < fit.return_level(10).high
    assert fit.return_level(10).value < 0.85 * fit.return_level(10, 365.2425).value


@pytest.mark.parametrize("method", ["gpd", "hill"])
def test_a_given_level_is_that_of_the_peaks_too(method):
    expected = tailcore.fit(tailcore.peaks(CREEK, 150), method).return_level(100)
    assert tailcore.fit(CREEK, method, threshold=150).return_level(100) == expected
    by_k = tailcore.fit(CREEK, method, k=150)
    assert by_k.events["threshold"] == by_k.threshold


def test_the_peaks_own_threshold_leaves_the_default_as_it_is():
    fit = tailcore.fit(PEAKS, threshold=150)
    assert (fit.method, fit.return_level(100)) == ("auto", tailcore.fit(PEAKS).return_level(100))


def test_independent_values_and_claims_that_share_dates_each_count():
    rng = np.random.default_rng(2)
    assert tailcore.fit(daily(rng.pareto(3, 5000))).events["kind"] == "values"
    assert (
        tailcore.fit(tailcore.Sample(FLOWS[:6000], DATES[:2000].repeat(3))).events["kind"]
        == "values"
    )


def test_counting_values_is_a_choice_with_a_warning():
    fit = tailcore.fit(as_values(CREEK))
    assert fit.return_level(100) == tailcore.fit(FLOWS).return_level(100, CREEK.per_year)
    assert "counts_values" in fit.warning_codes
    assert "counts_values" not in tailcore.fit(CREEK).warning_codes


def test_too_few_peaks_for_the_default_are_a_warning():
    wave = 2 + np.sin(np.arange(600) / 30) + np.random.default_rng(3).random(600) / 100
    assert "counts_values" in tailcore.fit(daily(wave)).warning_codes


def test_a_period_shorter_than_the_time_between_events_has_no_level():
    level = tailcore.fit(PEAKS, "gpd").return_level(0.5)
    assert math.isnan(level.value) and "once in 0.592 years" in level.note


def test_the_two_meanings_of_a_return_period():
    by_peaks, by_years = (tailcore.fit(x) for x in (CREEK, MAXIMA))
    assert [x.events["return_period"] for x in (by_peaks, by_years)] == [
        "mean_time",
        "annual_chance",
    ]
    assert by_years.design_life_chance(100, 30) == pytest.approx(0.2603, abs=1e-4)
    # Langbein: a mean time of 10 years is an annual chance of 1 in 10.51.
    assert 1 / by_peaks.design_life_chance(10, 1) == pytest.approx(10.51, abs=0.005)


@pytest.mark.parametrize("sample", [CREEK, PEAKS, MAXIMA, yearly(MAXIMA.values)])
def test_a_stored_fit_keeps_its_levels_under_other_rules(sample, monkeypatch):
    fit = tailcore.fit(sample)
    text = store(fit)
    monkeypatch.setattr(peaks_module, "_FEWEST_A_YEAR", 3)
    monkeypatch.setattr(peaks_module, "_LONGEST_RUN", 1)
    restored = stored_fit(text).restored(sample)
    assert restored.return_level(100) == fit.return_level(100)
    assert restored.events == fit.events


def test_a_stored_fit_is_not_for_another_way_of_counting():
    assert stored_fit(store(tailcore.fit(CREEK))).restored(as_values(CREEK)) is None
    assert stored_fit(store(tailcore.fit(PEAKS))).restored(tailcore.peaks(CREEK)) is None


def test_a_stored_fit_notices_other_peaks():
    stored = stored_fit(store(tailcore.fit(CREEK)))
    every_hour = tailcore.Sample(FLOWS, np.datetime64("2000-01-01T00") + np.arange(FLOWS.size))
    assert stored.restored(every_hour) is None
    fit = tailcore.fit(CREEK, "gpd")
    published = stored_fit(store(fit))
    assert published.agrees_with(fit)
    assert not replace(published, events=replace(published.events, k=5)).agrees_with(fit)
