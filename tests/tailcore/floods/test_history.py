"""Historic floods through the likelihood, their plotting positions and their warnings."""

import numpy as np
import pytest
from scipy import stats

import tailcore
from tailcore import InputError, Sample
from tailcore._api import plotted_values

LAW = stats.genextreme(-0.1, 100, 30)
ALL_YEARS = np.arange(1871, 2021)
FLOODS = LAW.rvs(ALL_YEARS.size, random_state=2)
KEPT = (ALL_YEARS > 1970) | (FLOODS > 220)
VALUES, YEARS = FLOODS[KEPT], ALL_YEARS[KEPT]
SAMPLE = Sample(VALUES, YEARS, historic="1871-1970:220")


def test_gev_is_scipys_censored_fit():
    high = np.where(YEARS[0] == YEARS, 400, np.nan)
    fit = tailcore.fit(Sample(VALUES, YEARS, high=high, historic=(1871, 1970, 220)), "gev")
    below = np.full(np.count_nonzero(~KEPT), 220.0)
    known = stats.CensoredData(VALUES[1:], left=below, interval=[[VALUES[0], 400]])
    shape, *expected = stats.genextreme.fit(known, -0.1, loc=100, scale=30)
    assert [x.value for x in fit.parameters.values()] == pytest.approx(
        [*expected, -shape], rel=1e-3
    )


@pytest.mark.parametrize("method", ["auto", "gev", "bulletin_17c"])
def test_the_warnings_remedy_holds_the_truth_and_narrows_the_interval(method):
    (warning,) = (
        w
        for w in tailcore.fit(Sample(VALUES, YEARS), method).warnings
        if w.remedy and w.code == "historic_values"
    )
    fit = tailcore.fit(Sample(VALUES, YEARS, historic=warning.remedy.typed), method)
    level = fit.return_level(100)
    gauged = tailcore.fit(Sample(VALUES[-50:], YEARS[-50:]), method).return_level(100)
    assert (fit.warnings, level.low < LAW.isf(0.01) < level.high) == ((), True)
    assert level.high / level.low < gauged.high / gauged.low


def test_plotting_positions_are_hirsch_and_stedingers():
    """With one threshold, the k floods above it in n years lie at i/(k + 1) × k/n."""
    chances = plotted_values(tailcore.fit(SAMPLE, "gumbel")).chances
    above = np.count_nonzero(VALUES >= 220)
    share, below = above / 150, VALUES.size - above
    upper = share * np.arange(1, above + 1) / (above + 1)
    lower = share + (1 - share) * np.arange(1, below + 1) / (below + 1)
    assert chances == pytest.approx(np.r_[upper, lower])


def test_a_daily_series_keeps_the_floods_of_its_historic_years():
    days = np.arange("1990-01-01", "2020-01-01", dtype="datetime64[D]")
    flows = np.append(40, np.random.default_rng(1).lognormal(size=days.size))
    series = Sample(flows, np.append(np.datetime64("1927-03-01"), days), historic="1900-1989:35")
    fit = tailcore.fit(series, "gumbel")
    assert (fit.n, fit.events["kind"], fit.events["years_left_out"]) == (31, "annual-maxima", [])


def test_a_threshold_in_another_unit_is_warned_of():
    wrong = Sample(VALUES, YEARS, historic="1871-1970:100")
    assert "history_disagrees" in tailcore.fit(wrong).warning_codes


@pytest.mark.parametrize(
    ("work", "words"),
    [
        (lambda: Sample(VALUES, YEARS, historic=["1871-1900:220", "1900-1970:200"]), "overlap"),
        (lambda: Sample(VALUES, YEARS, historic="1970-1871:220"), "earlier year first"),
        (lambda: Sample(VALUES, YEARS, historic="1871 until 1970"), "not a historic period"),
        (lambda: Sample(VALUES, historic="1871-1970:220"), "need the year"),
        (lambda: Sample(VALUES, YEARS, high=VALUES - 1), "lower end as the value"),
        (lambda: tailcore.fit(SAMPLE, "log_pearson3"), "cannot use historic.*bulletin_17c"),
        (lambda: tailcore.fit(SAMPLE, "gpd"), "cannot use historic"),
        (lambda: tailcore.indexed(SAMPLE, inflation=0.02), "cannot be indexed"),
    ],
)
def test_bad_history_is_refused_with_its_cause(work, words):
    with pytest.raises(InputError, match=words):
        work()
