"""What a Sample knows beyond its values, and what a fit makes of that."""

import pickle

import numpy as np
import pandas as pd
import pytest

import tailcore
import textbook
from tailcore import InputError, Sample
from tailcore._base.cancelling import watched
from tailcore._stored_fits import store, stored_fit

X = np.random.default_rng(1).pareto(2, 1000) + 1
# Every other day: 182.6 values a year.
DAYS = np.datetime64("2001-01-01") + 2 * np.arange(X.size)
RATE = 365.2425 / 2


@pytest.mark.parametrize(
    "sample",
    [
        lambda: Sample(X, DAYS),
        lambda: Sample(X[::-1], DAYS[::-1].astype(str)),
        lambda: Sample(X, DAYS.tolist()),
        lambda: pd.Series(X, pd.DatetimeIndex(DAYS)),
        lambda: pd.Series(X, pd.DatetimeIndex(DAYS, tz="Asia/Tokyo")),
        lambda: pd.Series(X, pd.PeriodIndex(DAYS, freq="D")),
        lambda: Sample(X, pd.Series(DAYS)),
    ],
)
def test_return_levels_take_their_rate_from_the_dates(sample):
    weissman = np.sort(X)[-101] * (100 / X.size * 50 * RATE) ** textbook.hill(X, 100)
    assert tailcore.fit(sample(), "hill", k=100).return_level(50).value == pytest.approx(weissman)


def test_without_dates_a_return_level_asks_for_its_rate():
    with pytest.raises(InputError, match="per_year"):
        tailcore.fit(pd.Series(X), "hill", k=100).return_level(50)


def test_dates_and_censoring_stay_with_their_values():
    sample = Sample([5, None, 3, 9, 1], [2004, 2001, 2003, 2002, 2005], [1, 1, 0, 0, 1])
    assert sample.values.tolist() == [9, 3, 5, 1]
    assert sample.dates.astype("datetime64[Y]").astype(str).tolist() == [
        "2002",
        "2003",
        "2004",
        "2005",
    ]
    assert sample.censored.tolist() == [False, False, True, True]
    assert (sample.n, sample.missing) == (4, 1)


def test_counts_stand_for_copies():
    counts = np.random.default_rng(2).integers(0, 4, X.size)
    fit = tailcore.fit(Sample(X, counts=counts), "hill", k=200)
    assert fit.n == counts.sum()
    assert fit.gamma.value == pytest.approx(textbook.hill(X.repeat(counts), 200))
    assert "clustered" not in fit.warning_codes


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"dates": DAYS[1:]}, "999 entries in dates"),
        ({"dates": X}, "not years"),
        ({"dates": ["soon"] * X.size}, "cannot be read"),
        ({"censored": X}, "true or false"),
        ({"censored": ["Open"] * X.size}, "true or false"),
        ({"counts": X}, "whole numbers"),
        ({"counts": np.full(X.size, 10**6)}, "limit is 20,000,000"),
    ],
)
def test_bad_companions_name_their_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        Sample(X, **given)


@pytest.mark.parametrize("amount", [3.0, float(np.sort(X)[-50])])
def test_a_threshold_counts_the_values_strictly_above_it(amount):
    fit = tailcore.fit(X, "hill", threshold=amount)
    assert (fit.k, fit.largest) == ((amount < X).sum(), X.max())
    assert fit.gamma.value == pytest.approx(textbook.hill(X, fit.k))


@pytest.mark.parametrize(
    ("given", "cause"),
    [({"threshold": 1e9}, "outside the data"), ({"threshold": 3, "k": 9}, "give one of them")],
)
def test_bad_thresholds(given, cause):
    with pytest.raises(InputError, match=cause):
        tailcore.fit(X, "hill", **given)


def test_each_warning_has_its_code_even_after_pickling():
    fit = pickle.loads(pickle.dumps(tailcore.fit(X[:60], k=20)))
    assert {"method_replaced", "small_sample"} <= set(fit.warning_codes)
    assert len(fit.warning_codes) == len(fit.warnings)
    assert fit.warnings[fit.warning_codes.index("small_sample")].figures["count"] == 60


def test_the_samples_own_shortfall_weighs_its_last_value_by_its_share():
    """Of the top 300.4 values, 100 are fitted, 200 count whole and one counts 0.4."""
    top, gamma = np.sort(X)[::-1], textbook.hill(X, 100)
    total = 100 * top[100] / (1 - gamma) + top[100:300].sum() + 0.4 * top[300]
    shortfall = tailcore.fit(X, "hill", k=100).expected_shortfall(1 - 0.3004)
    assert shortfall.value == pytest.approx(total / 300.4, rel=1e-9)


@pytest.mark.parametrize("method", ["auto", "power_law"])
def test_our_own_methods_come_back_from_text_exactly(method):
    fit = tailcore.fit(sample := Sample(X[:80], DAYS[:80]), method)
    stored = stored_fit(store(fit))
    again = stored.restored(sample)
    assert again.to_dict() == fit.to_dict()
    for ask in ("quantile", "expected_shortfall"):
        assert again.measure(ask, 0.9999) == fit.measure(ask, 0.9999)
    assert stored.restored(Sample(X[:81])) is None


@pytest.mark.parametrize("text", ["", "[1]", '{"is": "os.system"}', '{"is": "fit", "k": 1}'])
def test_a_damaged_stored_fit_is_refused(text):
    with pytest.raises(InputError, match="damaged"):
        stored_fit(text)


@pytest.mark.parametrize(
    "work",
    [
        lambda: tailcore.path(X, "port_ml"),
        lambda: tailcore.path(X, "weighted_hill"),
        lambda: tailcore.fit(X, "hill", k="bootstrap"),
    ],
)
def test_long_work_can_be_stopped(work):
    def stop():
        raise InterruptedError

    with pytest.raises(InterruptedError), watched(stop):
        work()
