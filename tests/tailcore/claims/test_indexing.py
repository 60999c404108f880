"""Inflation, and the reporting threshold that it moves."""

import numpy as np
import pytest

import tailcore

SMALL = tailcore.Sample(
    [100, 300, 200, 105, 150, 400],
    dates=["2020-01-01", "2020-12-31", "2021-06-01", "2022-01-01", "2022-05-05", "2022-12-31"],
    censored=[0, 0, 1, 0, 0, 0],
)


def test_claims_are_indexed_by_calendar_year_and_kept_where_complete():
    found = tailcore.indexed(SMALL, inflation=0.1, as_of=2023)
    assert found.values == pytest.approx([133.1, 399.3, 242, 165, 440])
    assert found.censored.tolist() == [False, False, True, False, False]
    assert found.per_year == pytest.approx(SMALL.per_year * 5 / 6)
    assert "133.1" in found._origin.notes[-1]
    index = {2020: 50, 2021: 80, 2022: 100}
    whole = tailcore.indexed(SMALL, index=index, reporting_threshold=0)
    assert whole.values == pytest.approx([200, 600, 250, 105, 150, 400])


def test_indexing_recovers_the_price_of_claims_reported_above_a_fixed_amount():
    generator = np.random.default_rng(1)
    years = np.repeat(np.arange(2001, 2021), 5000)
    paid = generator.random(years.size) ** -0.5 / 1.05 ** (2020 - years)
    claims = tailcore.indexed(tailcore.Sample(paid[paid > 1.2], years[paid > 1.2]), inflation=0.05)
    loss = tailcore.fit(claims, "hill", k=claims.n - 1).layer(10, 10).loss
    assert loss.low < 5000 * (1 / 10 - 1 / 20) < loss.high < 1.25 * loss.low


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"index": {2020: 1, 2022: 2}}, "no value for 2021"),
        ({"index": {2020: 1, 2021: 1, 2022: 2}, "as_of": 2025}, "no value for 2025"),
        ({"index": {2020: 0, 2021: 1, 2022: 2}}, "2020 is 0"),
        ({"index": {2020: 2, 2021: 4, 2022: 2.5}}, "yearly rates"),
        ({"inflation": 5}, "0.05 for 5%"),
        ({"inflation": 0.05, "as_of": 25}, "from 2020 to 2022"),
        ({"inflation": 0.9, "reporting_threshold": 300}, "hardly any"),
        ({}, "either"),
    ],
)
def test_what_cannot_be_indexed(given, cause):
    with pytest.raises(tailcore.InputError, match=cause):
        tailcore.indexed(SMALL, **given)


def test_indexing_needs_every_date():
    for dates, cause in ((None, "needs the date"), ([2020, np.nan, 2021], "1 of the claims")):
        with pytest.raises(tailcore.InputError, match=cause):
            tailcore.indexed(tailcore.Sample([1, 2, 3], dates), inflation=0.05)
