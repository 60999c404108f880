"""Peaks, annual maxima and minima, and durations."""

import numpy as np
import pandas as pd
import pytest

import tailcore
from floods_data import CREEK, DATES, FLOWS, daily, yearly
from tailcore import InputError, Sample

SERIES = pd.Series(FLOWS, pd.DatetimeIndex(DATES))


@pytest.mark.parametrize(("run_length", "count", "total"), [(1, 105, 29778), (5, 91, 27144)])
def test_peaks_are_those_of_evd(run_length, count, total):
    """evd 2.3-6.1: clusters(Flow, 150, r, cmax = TRUE)."""
    found = tailcore.peaks(CREEK, 150, run_length)
    assert (found.n, found.values.sum()) == (count, total)
    assert found.per_year == pytest.approx(count / FLOWS.size * 365.2425)
    assert SERIES[found.dates].tolist() == found.values.tolist()


@pytest.mark.parametrize("step", ["D", "h"])
def test_runs_are_counted_by_date_across_gaps(step):
    rng = np.random.default_rng(1)
    ticks = np.flatnonzero(rng.random(6000) < 0.6)
    dates, values = np.datetime64("2001-03-01", step) + ticks, rng.exponential(size=ticks.size)
    expected, last = [], None
    for date, value in zip(dates[values > 3.5], values[values > 3.5], strict=True):
        if last is None or date - last > np.timedelta64(2, "D"):
            expected.append(value)
        expected[-1], last = max(expected[-1], value), date
    assert tailcore.peaks(Sample(values, dates), 3.5, 2).values.tolist() == expected


def test_a_value_at_the_threshold_is_no_peak():
    assert tailcore.peaks(daily([5, 0, 6, 0, 7, 0, 8]), 5, 1).values.tolist() == [6, 7, 8]


def test_the_chosen_run_length_joins_a_flood_that_dips():
    rng = np.random.default_rng(2)
    flows, starts = rng.random(15_000), np.arange(50, 14_900, 100) + rng.integers(-30, 30, 149)
    sizes = 10 + rng.pareto(3, starts.size)
    for lag, share in ((0, 1), (1, 0.999), (4, 0.998)):
        flows[starts + lag] = share * sizes
    assert tailcore.peaks(daily(flows), 5).values.tolist() == sizes.tolist()


def test_water_years_are_those_of_pandas_and_incomplete_ones_are_listed():
    maxima = tailcore.annual_maxima(CREEK, "October")
    assert maxima.values.tolist() == SERIES.resample("YS-OCT").max().iloc[1:-1].tolist()
    assert maxima.per_year == 1
    assert "1954 (66%), 2008 (25%)" in " ".join(maxima._origin.notes)


@pytest.mark.parametrize(("missing", "kept"), [(50, 10), (60, 9)])
def test_a_year_needs_85_percent_of_its_days(missing, kept):
    series = SERIES["1961":"1970"].copy()
    series.iloc[400 : 400 + 2 * missing : 2] = np.nan
    assert tailcore.annual_maxima(series).n == kept


@pytest.mark.parametrize("frequency", ["B", "6h", "W", "MS"])
def test_years_are_complete_at_any_step(frequency):
    dates = pd.date_range("1990-01-01", "2002-06-30", freq=frequency)
    series = pd.Series(np.random.default_rng(3).gumbel(size=dates.size), dates)
    expected = series.resample("YS").max().iloc[:-1]
    assert tailcore.annual_maxima(series).values.tolist() == expected.tolist()


def test_years_of_irregular_events_are_complete():
    rng = np.random.default_rng(4)
    dates = np.datetime64("1990-01-01") + rng.integers(0, 3652, 500)
    assert tailcore.annual_maxima(Sample(rng.pareto(2, 500), dates)).n == 10


def test_a_record_in_an_incomplete_year_is_a_warning_with_a_remedy():
    series = SERIES["1960-10-01":"1990-09-30"].copy()
    assert "incomplete_year" not in tailcore.fit(series, "gev").warning_codes
    series["1990-08-28"] = 5000
    (warning,) = tailcore.fit(tailcore.annual_maxima(series), "gev").warnings
    assert (warning.code, warning.figures["value"]) == ("incomplete_year", 5000)
    assert tailcore.annual_maxima(series, warning.remedy.typed).values.max() == 5000


def test_no_other_start_is_offered_for_a_record_that_merely_begins_in_february():
    (warning,) = tailcore.fit(tailcore.annual_maxima(CREEK, 10), "gev").warnings
    assert (warning.code, warning.remedy.setting) == ("incomplete_year", "least_coverage")


def test_one_value_a_year_is_kept_whole_despite_a_misprinted_year():
    years = np.arange(1900, 1960)
    years[31] = years[30]
    sample = Sample(np.random.default_rng(5).gumbel(100, 20, 60), years)
    assert tailcore.annual_maxima(sample).n == 60
    assert tailcore.fit(sample)._sample.per_year == 1


def test_a_great_flood_in_a_short_year_can_be_put_back():
    series = SERIES[SERIES.index != "1970-06-01"].drop(SERIES["1970-07":"1970-12"].index)
    series["1970-03-01"] = 5000.0
    fit = tailcore.fit(tailcore.annual_maxima(series["1955":"2006"]))
    remedy = fit.warnings[fit.warning_codes.index("incomplete_year")].remedy
    assert (remedy.setting, remedy.typed) == ("least_coverage", "49%")
    assert tailcore.annual_maxima(series, least_coverage=0.49).values.max() == 5000


def test_dated_peaks_of_water_years_are_recognised_but_random_dates_are_not():
    maxima = tailcore.annual_maxima(CREEK, 10)
    assert tailcore.fit(Sample(maxima.values, maxima.dates)).events["kind"] == "annual-maxima"
    by_year = Sample(maxima.values, maxima.dates.astype("datetime64[Y]"))
    assert tailcore.fit(by_year).events["kind"] == "annual-maxima"
    dates = np.random.default_rng(6).choice(DATES, 53)
    assert tailcore.fit(Sample(maxima.values, dates)).events["kind"] == "values"


@pytest.mark.parametrize("total", [False, True])
def test_durations_are_those_of_pandas_and_never_span_a_gap(total):
    series = SERIES.iloc[:3000].copy()
    series.iloc[[100, 101, 900]] = np.nan
    expected = (series.rolling(7).sum() if total else series.rolling(7).mean()).dropna()
    found = tailcore.over_duration(series, 7, total=total)
    np.testing.assert_allclose(found.values, expected, rtol=1e-10)
    assert (found.dates == expected.index).all()


def test_low_flows_are_those_of_pandas():
    expected = SERIES.rolling(7).mean().resample("YS-APR").min().iloc[1:-1]
    found = tailcore.annual_minima(tailcore.over_duration(CREEK, 7))
    np.testing.assert_allclose(found.values, expected, rtol=1e-10)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: tailcore.peaks(FLOWS), "need dates"),
        (lambda: tailcore.annual_maxima(FLOWS), "need dates"),
        (lambda: tailcore.over_duration(FLOWS, 7), "need dates"),
        (lambda: tailcore.peaks(CREEK, 1e6), r"too few peaks \(0\)"),
        (lambda: tailcore.peaks(yearly(FLOWS[:50])), "one value a year"),
        (lambda: tailcore.peaks(CREEK, "high"), "finite number"),
        (lambda: tailcore.peaks(CREEK, 150, 0), "above 0"),
        (lambda: tailcore.fit(tailcore.peaks(CREEK, 580, 5)), "too few peaks"),
        (lambda: tailcore.annual_maxima(SERIES[:700]), "too few complete years"),
        (lambda: tailcore.fit(SERIES[:2500], "gev"), "too few years"),
        (lambda: tailcore.annual_maxima(CREEK, 13), "from 1 to 12"),
        (lambda: tailcore.over_duration(CREEK, 1.5), "whole number of this series' steps"),
        (lambda: tailcore.over_duration(CREEK, 1e6), "too few unbroken"),
        (lambda: tailcore.annual_maxima(tailcore.peaks(CREEK)), "already peaks"),
        (lambda: tailcore.fit(tailcore.peaks(CREEK), "gev"), "not peaks"),
        (lambda: tailcore.fit(tailcore.annual_minima(CREEK), "hill"), "log_pearson3"),
        (lambda: tailcore.annual_minima(SERIES.where(SERIES.index.day > 1, 2)), "all 2"),
        (lambda: tailcore.annual_maxima(CREEK, least_coverage=60), "from 0 to 1"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
