"""Every ordered pair of transforms gives what a plain second route gives, or is refused."""

from dataclasses import FrozenInstanceError
from functools import partial
from itertools import product

import numpy as np
import pandas as pd
import pytest

import tailcore
from floods_data import CREEK, DATES, FLOWS

RATE, THRESHOLD, RUN = 0.03, 150, 5
SERIES = pd.Series(FLOWS, pd.DatetimeIndex(DATES))
TRANSFORMS = {
    "indexed": partial(tailcore.indexed, inflation=RATE, as_of=2010, reporting_threshold=0),
    "duration": partial(tailcore.over_duration, days=3),
    "peaks": partial(tailcore.peaks, threshold=THRESHOLD, run_length=RUN),
    "maxima": tailcore.annual_maxima,
    "minima": partial(tailcore.annual_minima, year_start=1),
}
EVENTS = ("peaks", "maxima", "minima")


def factors(series):
    return (1 + RATE) ** (2010 - series.index.year.to_numpy())


def plain_peaks(series):
    above = series[series > THRESHOLD]
    event = (above.index.to_series().diff() > pd.Timedelta(days=RUN)).cumsum()
    return above[above.groupby(event).idxmax()]


def plain_annual(series, pick):
    years = series.groupby(series.index.year)
    return series[years.agg(pick)[years.size() >= 0.85 * 365]]


PLAIN = {
    "indexed": lambda x: x * factors(x),
    "duration": lambda x: x.rolling(3).mean().dropna(),
    "peaks": plain_peaks,
    "maxima": partial(plain_annual, pick="idxmax"),
    "minima": partial(plain_annual, pick="idxmin"),
}


@pytest.mark.parametrize(("first", "second"), list(product(TRANSFORMS, repeat=2)))
def test_every_ordered_pair(first, second):
    once = TRANSFORMS[first](CREEK)
    if first == second == "indexed" or (first in EVENTS and second != "indexed"):
        with pytest.raises(tailcore.InputError, match="already"):
            TRANSFORMS[second](once)
        return
    twice, expected = TRANSFORMS[second](once), PLAIN[second](PLAIN[first](SERIES))
    events = tailcore.fit(twice, "gpd" if "minima" not in (first, second) else "auto").events
    if first == "peaks":
        threshold = THRESHOLD * factors(PLAIN[first](SERIES)).max()
        expected = expected[expected > threshold]
        assert events["threshold"] == pytest.approx(threshold)
    assert twice.values == pytest.approx(expected.to_numpy())
    is_annual = {first, second} & {"maxima", "minima"}
    years = expected.size if is_annual else FLOWS.size / 365.2425
    assert twice.n / twice.per_year == pytest.approx(years, rel=1e-3)


def test_indexed_peaks_give_the_level_in_the_money_of_that_year():
    rng, dates = np.random.default_rng(1), np.arange("1980", "2020", dtype="datetime64[D]")
    years = dates.astype("datetime64[Y]").astype(int) + 1970
    losses = 1000 * rng.exponential(size=dates.size) / 1.02 ** (2019 - years)
    peaks = tailcore.peaks(tailcore.Sample(losses, dates), 2500, 1)
    level = tailcore.fit(tailcore.indexed(peaks, inflation=0.02), "gpd").return_level(10)
    assert level.low < 1000 * np.log(3652.5) < level.high


def test_indexing_keeps_every_annual_maximum():
    maxima = tailcore.annual_maxima(CREEK)
    assert tailcore.indexed(maxima, inflation=RATE).n == maxima.n


@pytest.mark.parametrize("name", ["duration", *EVENTS])
def test_what_needs_the_values_that_indexing_left_out_is_refused(name):
    thinned = tailcore.indexed(CREEK, inflation=RATE, reporting_threshold=40)
    with pytest.raises(tailcore.InputError, match="reporting_threshold"):
        TRANSFORMS[name](thinned)


@pytest.mark.parametrize("name", ["indexed", "peaks", "maxima"])
def test_censoring_goes_with_its_value(name):
    sample = TRANSFORMS[name](tailcore.Sample(FLOWS, DATES, FLOWS.max() == FLOWS))
    assert sample.dates[sample.censored].tolist() == CREEK.dates[[FLOWS.argmax()]].tolist()


def test_a_sample_cannot_be_changed():
    with pytest.raises(FrozenInstanceError):
        CREEK.n = 5
    for array in (CREEK.values, CREEK.dates):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = array[1]
