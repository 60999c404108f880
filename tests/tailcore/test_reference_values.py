"""What the R packages evt0 and tea return on the examples. The file names each call."""

import csv
from pathlib import Path

import pytest

import tailcore
from example_series import SERIES

with (Path(__file__).parent / "data" / "r_values.csv").open() as file:
    ROWS = list(csv.DictReader(file))


def ours(x, quantity, k):
    if quantity in ("rho", "beta"):
        return getattr(tailcore.second_order(x), quantity)
    if quantity == "optimal k for hill":
        return tailcore.fit(x, "hill", k="plug_in").k
    name, *pairs = quantity.split(", ")
    options = {key: float(value) for key, value in (pair.split("=") for pair in pairs)}
    method, *quantile = name.split()
    fit = tailcore.fit(x, method, k=int(k), **options)
    return fit.quantile(float(quantile[0])).value if quantile else fit.gamma.value


@pytest.mark.parametrize(
    "row", ROWS, ids=lambda row: f"{row['sample']} {row['quantity']} {row['k']}"
)
def test_matches_r(row):
    value = ours(SERIES[row["sample"]], row["quantity"], row["k"])
    assert value == pytest.approx(float(row["value"]), rel=1e-9)
