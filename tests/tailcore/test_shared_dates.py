"""Values that share a date have no order in time."""

import numpy as np
import pytest

import tailcore
from tailcore._data.clustering import clustering


def test_their_order_changes_nothing():
    rng = np.random.default_rng(0)
    # Rows of one policy stand together, and are alike in size.
    x = np.repeat(rng.random(200) ** -0.5, 10) * rng.lognormal(0, 0.1, 2000)
    years = np.repeat(np.arange(2015, 2025), 200)
    assert clustering(tailcore.Sample(x)).variance_inflation > 2
    orders = (np.arange(2000), rng.permutation(2000), np.argsort(x))
    assert len({clustering(tailcore.Sample(x[at], years[at])) for at in orders}) == 1


def test_large_values_that_share_a_day_are_still_a_cluster():
    rng = np.random.default_rng(1)
    x = np.repeat(rng.random(400) ** -0.5, 5) * rng.lognormal(0, 0.05, 2000)
    days = np.datetime64("2020-01-01") + np.repeat(np.arange(400), 5)
    # Nearly every cluster fills its day, so the order within the day has little to add.
    in_known_order = clustering(tailcore.Sample(x)).variance_inflation
    by_day = clustering(tailcore.Sample(x, days)).variance_inflation
    assert by_day == pytest.approx(in_known_order, rel=0.05)
    assert by_day > 3


def test_claims_are_not_indexed_to_a_placeholder():
    claims = tailcore.Sample([100, 300, 105, 150], dates=[2020, 2020, 2021, 9999])
    with pytest.raises(tailcore.InputError, match="dated 9999"):
        tailcore.indexed(claims, inflation=0.05)
