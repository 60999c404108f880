"""The time that dates cover, and the warning of a trend."""

import numpy as np
import pytest
from trend_warning import CHANGING, STEADY, share_warned

import tailcore
from tailcore._checks.trend import trend_warnings
from tailcore._data.dates import time_observed


def days(first, last):
    return np.arange(first, last, dtype="datetime64[D]").astype("datetime64[s]")


def events(first, last, count, seed=0):
    return np.sort(np.random.default_rng(seed).choice(days(first, last), count))


def one_a_year(years, seed=0):
    starts = np.array([f"{year}-10-01" for year in years], "datetime64[D]")
    return (starts + np.random.default_rng(seed).integers(0, 364, len(years))).astype("M8[s]")


def test_outages_are_named_and_not_counted():
    dates = np.r_[days("1960", "1970"), days("1975", "1980"), days("1990", "1995")]
    found = time_observed(dates)
    assert found.years == pytest.approx(20, rel=1e-3)
    assert "1969-12-31 to 1975-01-01, 1979-12-31 to 1990-01-01" in found.notes[0]
    assert not found.warnings


@pytest.mark.parametrize(
    "stray", [["1900-01-01"], ["1900-01-01"] * 9, ["2201-05-06"], ["1899-12-30", "1970-01-01"]]
)
def test_a_wrong_date_leaves_the_rate(stray):
    dates = np.sort(np.r_[events("2010", "2020", 500), np.array(stray, "M8[s]")])
    found = time_observed(dates)
    assert found.years == pytest.approx(10, rel=0.02)
    assert stray[0] in found.warnings[0]


@pytest.mark.parametrize("seed", range(20))
def test_events_at_random_have_no_outage(seed):
    count = [12, 30, 100, 3000][seed % 4]
    dates = events("1990", "2020", count, seed)
    found = time_observed(dates, np.random.default_rng(seed).pareto(2, count))
    assert (found.notes, found.warnings) == ((), ())
    assert found.years > np.ptp(dates) / np.timedelta64(366, "D")


def test_nights_weekends_and_seasons_are_no_outage():
    open_days = days("2020", "2022")[np.is_busday(days("2020", "2022").astype("M8[D]"))]
    minutes = (open_days[:, None] + np.arange(540, 1000, 5) * np.timedelta64(60, "s")).ravel()
    assert time_observed(minutes).years == pytest.approx(2, rel=0.01)
    summers = [days(f"{year}-06", f"{year}-10") for year in range(1950, 2000)]
    assert time_observed(np.concatenate(summers)).years == pytest.approx(50, rel=0.02)
    closed = time_observed(np.concatenate(summers[:20] + summers[30:]))
    assert closed.years == pytest.approx(40, rel=0.02)


@pytest.mark.parametrize("seed", range(5))
def test_years_without_their_maximum(seed):
    years = [year for year in range(1940, 2020) if year % 7 and not 1960 < year < 1968]
    assert time_observed(one_a_year(years, seed)).years == len(years)


@pytest.mark.parametrize("early", [[1850], [1850, 1880, 1913, 1927], [1936, 1941]])
def test_floods_from_before_the_record(early):
    dates = one_a_year([*early, *range(1950, 2010)])
    values = np.r_[[9.0] * len(early), np.random.default_rng(0).random(60)]
    found = time_observed(dates, values)
    assert len(dates) / found.years == pytest.approx(1, rel=0.02)
    assert [warning.code for warning in found.warnings] == ["historic_values"]
    values[: len(early)] = 0.3
    assert not time_observed(dates, values).warnings


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (3600, 600, "1 hour to 10 minutes"),
        (86_400, 900, "1 day to 15 minutes"),
        (600, 1800, "10 minutes to 30"),
    ],
)
def test_a_change_of_step(before, after, words):
    change = np.datetime64("2020-03-01", "s")
    dates = np.r_[
        np.arange(change - 86_400 * 50, change, before),
        np.arange(change, change + 86_400 * 9, after),
    ]
    found = time_observed(dates)
    assert words in found.warnings[0]
    assert "on 2020-03-01," in found.warnings[0]
    assert found.years == pytest.approx(59 / 365.25, rel=0.01)


@pytest.mark.parametrize("name", STEADY)
def test_steady_series_seldom_have_a_trend(name):
    assert share_warned(STEADY[name], 60, seed=0) <= 0.05


@pytest.mark.parametrize("name", CHANGING)
def test_trends_are_mostly_found(name):
    assert share_warned(CHANGING[name], 40, seed=0) > 0.5


def test_the_early_and_the_recent_figure():
    years = np.repeat(np.arange(2000, 2012), np.arange(20, 140, 10))
    values = np.random.default_rng(0).uniform(1, 2, len(years)) * np.where(years < 2006, 1, 3)
    number, size = trend_warnings(tailcore.Sample(values, years))
    assert "risen, from 25 in 2000 to 2001 to 125 in 2010 to 2011" in number
    assert number.remedy[1:] == ("per_year", "125")
    assert (size.figures["first"], size.figures["last"]) == pytest.approx((1.89, 5.67), rel=0.03)
