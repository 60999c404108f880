"""Samples and stored curves, from R."""

import numpy as np
import pytest

import textbook
from example_series import SERIES
from r_session import run_r
from table_files import ROWS, lines
from tailgui.answer import analyse
from tailgui.answer.copied.scripts import as_r
from tailgui.selection import prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.tables import read_table

SCRIPT = """
library(tailcore)
claims <- tail_read(example = "danish_fire")
rows <- as.data.frame(claims)
days <- as.Date("2001-01-01") + 2 * seq_along(rows$value)
level <- function(...) suppressWarnings(return_level(tail_fit(..., "hill", k = 100), 10)$value)
fit <- suppressWarnings(tail_fit(rows$value))
later <- fit
later$settings$method <- "hill"  # as if auto had become another method
cat(sprintf("%.15g", c(
  level(rows$value, dates = days), level(rev(rows$value), dates = as.character(rev(days))),
  level(rows$value, dates = as.POSIXct(days)), level(claims),
  tail_fit(rows$value, "hill", threshold = 10)$k,
  unlist(quantile(later, 0.999) - quantile(fit, 0.999))
)))
"""


def test_dates_thresholds_and_curves_reach_python(tmp_path):
    x = SERIES["danish_fire"]

    def level(per_year):
        return np.sort(x)[-101] * (100 / x.size * 10 * per_year) ** textbook.hill(x, 100)

    *dated, read, k, value, low, high = map(float, run_r(SCRIPT, tmp_path).split())
    assert dated == pytest.approx([level(365.2425 / 2)] * 3)
    assert read == pytest.approx(level(2167 / 11), rel=1e-3)
    assert (k, value, low, high) == ((x > 10).sum(), 0, 0, 0)


def test_rows_are_put_back(tmp_path):
    (path := tmp_path / "claims.csv").write_text(lines("Date,Loss", ROWS, "Total,5", "Max,7"))
    script = f"""
    library(tailcore)
    count <- function(...) length(suppressWarnings(tail_read("{path.as_posix()}", ...))$values)
    cat(count(), count(keep_rows = 62), count(keep_rows = c(62, 63)), count(keep_rows = "all"))
    """
    assert run_r(script, tmp_path).split() == ["60", "61", "62", "62"]


def test_the_copied_code_gives_the_applications_levels(tmp_path):
    flows = np.random.default_rng(1).gumbel(100, 15, 50)
    rows = [f"{1971 + at},{flow:.2f}," for at, flow in enumerate(flows)]
    (path := tmp_path / "river.csv").write_text(lines("Year,Flow,High", ["1913,180,220", *rows]))
    warming = [f"{year},{np.sin(year):.3f}" for year in range(1900, 2031)]
    (file := tmp_path / "warming.csv").write_text(lines("Year,Wärme (°C)", warming), "utf-8")
    given = {"trend": "location", "covariates": ["year", str(file)], "at": ["2030"], "high": "High"}
    settings = Settings().with_given({"column": "Flow", "method": "gumbel", **given})
    answer = analyse(prepare(read_table(path), settings), settings)
    levels = "cat('\\n', sprintf('%.17g', unlist(return_level(fit, 100))))"
    printed = run_r(as_r(answer, Origin(path)) + levels, tmp_path).splitlines()[-1]
    level = answer.fit.return_level(100)
    assert list(map(float, printed.split())) == pytest.approx([level.value, level.low, level.high])


def test_the_copied_code_gives_the_applications_layers(tmp_path):
    random = np.random.default_rng(1)
    deductibles = random.choice([50_000, 100_000, 250_000], 300)
    paid = deductibles * random.pareto(1.6, 300)
    rows = [f"{2016 + at % 10},{paid[at]:.0f},{deductibles[at]}" for at in range(300)]
    (path := tmp_path / "ledger.csv").write_text(lines("Year,Paid,Deductible", rows))
    premiums = [f"{year},{year - 2000},{0.5 if year == 2025 else 1}" for year in range(2015, 2027)]
    (file := tmp_path / "exposure.csv").write_text(lines("Year,Premium,Reported", premiums))
    given = {"column": "Paid", "deductible": "Deductible", "method": "gpd", "k": "150"}
    given |= {"exposure": str(file), "period": "2015..2025", "inflation": "4%", "as_of": "2026"}
    terms = {"layers": ["500k xs 500k", "2m xs 1m"], "aggregate_limit": ["1.5m", "4m"]}
    settings = Settings().with_given(given | terms | {"aggregate_deductible": ["100k", "0"]})
    answer = analyse(prepare(read_table(path), settings), settings)
    names = ("recovery", "standard_deviation", "one_in_200")
    # The copied code's own calls are run, and write their layers in full.
    printing = f"""print <- function(x) if ("recovery" %in% names(x)) {{
      cat(sprintf("%.17g", unlist(x[grep("^({"|".join(names)})", names(x))])), "")
    }}
    """
    printed = run_r(printing + as_r(answer, Origin(path)), tmp_path)
    layers = answer.as_data()["layers"]
    ends = ("value", "low", "high")
    expected = [layer[name][end] for layer in layers for name in names for end in ends]
    assert [layer["aggregate_limit"] for layer in layers] == [1.5e6, 4e6]
    assert list(map(float, printed.split())) == pytest.approx(expected, rel=1e-12)
