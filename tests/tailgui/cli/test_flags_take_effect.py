"""A flag that is accepted changes the numbers as a plain computation says it should."""

import csv
import io
import json

import numpy as np
import pytest
from scipy import stats

import textbook
from example_series import SERIES
from public_surface import printed

CLAIMS = SERIES["danish_fire"]
DANISH = ("--example", "danish_fire", "--k", "100")


def test_a_path_has_the_confidence_that_was_asked_for():
    output = printed("path", *DANISH, "--method", "hill", "--confidence", "80%")
    (row,) = csv.DictReader(io.StringIO(output))
    expected = textbook.hill(CLAIMS, 100) * (1 + stats.norm.ppf([0.1, 0.9]) / 10)
    assert [float(row["low"]), float(row["high"])] == pytest.approx(expected)


def test_a_backtest_gives_the_method_its_option(tmp_path):
    flags = ["--model", "tail", "--window", "2100", "--quantile", "0.99"]
    flags += ["--method", "mean_of_order_p", "--option", "p=-1", "--export", tmp_path / "days.csv"]
    printed("backtest", *DANISH, *map(str, flags))
    first, *_ = csv.DictReader((tmp_path / "days.csv").read_text().splitlines())
    window = CLAIMS[:2100]
    gamma = textbook.mean_of_order_p(window, 100, None, None, p=-1)
    expected = np.sort(window)[-101] * (100 / 21) ** gamma
    assert float(first["tail_var_0.99"]) == pytest.approx(expected)


@pytest.mark.parametrize("condition", ["Share>=25%", "Share>=0.25"])
def test_a_condition_may_be_written_in_percent_as_its_column_is(tmp_path, condition):
    shares = np.arange(CLAIMS.size) % 100
    rows = (f"{claim},{share}%" for claim, share in zip(CLAIMS, shares, strict=True))
    (file := tmp_path / "claims.csv").write_text("\n".join(["Loss,Share", *rows]))
    flags = ["--column", "Loss", "--where", condition, "--method", "hill", "--k", "100", "--json"]
    answer, kept = json.loads(printed("fit", str(file), *flags)), CLAIMS[shares >= 25]
    assert answer["n"] == kept.size
    assert answer["gamma"]["value"] == pytest.approx(textbook.hill(kept, 100))
