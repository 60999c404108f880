"""Made-up files in the layouts of agencies and ledgers; data/cases.csv has their right values."""

import csv
import json
import shlex
from pathlib import Path

import pytest

from tailgui.cli import main
from tailgui.selection import prepare
from tailgui.settings import Selection
from tailgui.tables import read_table

DATA = Path(__file__).parent / "data"
with (DATA / "cases.csv").open(encoding="utf-8") as stream:
    CASES = list(csv.DictReader(stream))
ON_THE_ROWS = {
    *("several_series", "groups_differ", "repeated_keys", "repeated_rows", "frequency_table"),
    *("placeholder", "stray_prices", "price_jump", "read_in_doubt", "historic_values"),
    *("step_changes", "gap_in_dates", "trend_in_number", "trend_in_size", "stray_value"),
}
# With the flags of cases.csv, all the other files must be free of those warnings.
STILL_WARNED = {
    ("factors_two_tables.csv", "--column Mkt-RF"): "read_in_doubt",
    ("historic_peaks.rdb", "--column peak_va"): "historic_values",
    ("rising_eightfold.csv", ""): "trend_in_number",
    ("hourly_then_ten_minutes.csv", ""): "step_changes",
}


@pytest.fixture
def fit(capsys):
    def run(file, flags, k=20):
        asked = ["--method", "hill", "--k", str(k), "--json"]
        assert main(["fit", str(DATA / file), *shlex.split(flags), *asked]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['file']} {case['flags']}")
def test_the_right_values(fit, case):
    answer = fit(case["file"], case["flags"], case["hill_k"])
    if "--by" in case["flags"]:
        answer, motor = answer
        assert (answer["group"], motor["group"], motor["n"]) == ("Fire", "Motor", 240)
        assert motor["gamma"]["value"] == pytest.approx(0.2194522749)
    assert answer["n"] == int(case["n"])
    assert answer["largest"] == pytest.approx(float(case["largest"]), rel=1e-10)
    assert answer["gamma"]["value"] == pytest.approx(float(case["hill_gamma"]), rel=1e-9)
    if case["per_year"]:
        assert answer["per_year"] == pytest.approx(float(case["per_year"]), rel=0.05)
    warned = STILL_WARNED.get((case["file"], case["flags"]))
    assert ON_THE_ROWS & set(answer["warning_codes"]) == {warned} - {None}


@pytest.mark.parametrize(
    ("file", "flags", "words"),
    [
        ("factors_two_tables.csv", "--column SMB", ["Whole years", "--table"]),
        ("two_sites.rdb", "--column 1_00060_00003", ["site_no", "--where", "00000202"]),
        ("flow_and_level_long.csv", "", ["'parameter'", "--where"]),
        ("claim_valuations.csv", "", ["'Claim'", "589 rows", "200 different", "--last-per"]),
        ("two_lines_of_business.csv", "", ["'Line' differ", "--by"]),
        ("placeholder_reserve.csv", "", ["75000 occurs 12 times", "--missing"]),
        ("degree_counts.dat", "", ["--counts"]),
        ("degree_counts.dat", "--column 'Column 1'", ["--counts"]),
        ("claim_size_counts.csv", "--column 'Claim size'", ["Number of claims", "--counts"]),
        ("historic_peaks.rdb", "--column peak_va", ["first 4 values", "picked for"]),
        ("rising_eightfold.csv", "", ["risen, from", "--per-year"]),
        ("price_100_times.csv", "--returns log --tail lower", ["rows 142 and 363", "100-fold"]),
        ("rows_exported_twice.csv", "", ["240 rows repeat both the time and the value"]),
        ("hourly_then_ten_minutes.csv", "", ["1 hour to 10 minutes on 2022-01-16", "6 times"]),
    ],
)
def test_warnings(fit, file, flags, words):
    assert any(all(word in each for word in words) for each in fit(file, flags)["warnings"])


@pytest.mark.parametrize(
    ("file", "flags", "words"),
    [
        ("annual_maxima.am", "--column 'Column 2'", ["[AM Rejected]", "--table"]),
        ("peaks_over_threshold.pt", "--column 'Column 2'", ["[POT Gaps]", "--table"]),
        ("buoy_99.txt", "--column WVHT", ["14 cells of 99.00", "--missing none"]),
        ("buoy_99.txt", "--column WSPD", ["2 cells of 99.0 "]),
        ("daily_summary_99_99.csv", "--column PRCP", ["6 cells of 99.99"]),
        ("portfolios_minus_99_99.csv", "--column Widgt", ["36 cells of -99.99"]),
        ("daily_flow_minus_999.txt", "", ["12 cells of -999.000"]),
        ("water_level_999999999.csv", "", ["1 cell of 999999999"]),
        ("claim_size_counts.csv", "--counts 'Number of claims'", ["Total"]),
        ("peak_dates_with_00.rdb", "--column peak_va", ["unknown day or month"]),
        ("outages.csv", "", ["3 gaps", "not counted", "1968-12", "1985-12", "2002-12"]),
        ("two_date_columns.csv", "", ["'Date of loss', not of 'Customer since'", "--date-column"]),
        ("buoy_mm.txt", "--column WVHT", ["480 empty or missing cells"]),
        ("damage_k_m_bn.csv", "", ["K was read as 1,000, M as 1,000,000, bn as 1,000,000,000"]),
        ("damage_all_k.csv", "", ["K was read as 1,000"]),
    ],
)
def test_notes(fit, file, flags, words):
    assert any(all(word in each for word in words) for each in fit(file, flags)["notes"])


@pytest.mark.parametrize(
    ("file", "released_name", "name", "unit"),
    [
        ("two_row_header.csv", "Close (2)", "Close FAKEB", ""),
        ("two_row_header.csv", "close", "Close FAKEA", ""),
        ("date_in_five_columns.txt", "m", "WVHT", "m"),
        ("metadata_above_data.csv", "87.31", "Column 2", "m3/s"),
        ("annual_maxima.am", "Water Year", "Column 2", ""),
        ("water_level_999999999.csv", "WAARDE", "WAARDE", "cm"),
        ("daily_flow_three_decimals.txt", "Value", "Value", "m³/s"),
    ],
)
def test_released_names_still_select_their_columns(fit, file, released_name, name, unit):
    answer = fit(file, f"--column '{released_name}'")
    assert (answer["column"], answer["unit"]) == (name, unit)


@pytest.mark.parametrize(
    ("file", "flags", "count", "largest"),
    [
        ("buoy_99.txt", "--column WVHT", 480, 99),
        ("price_100_times.csv", "--returns simple", 499, 99),
    ],
)
def test_what_was_left_out_can_be_put_back(fit, file, flags, count, largest):
    answer = fit(file, f"{flags} --missing none")
    assert (answer["n"], answer["largest"]) == (count, pytest.approx(largest, rel=0.05))


@pytest.mark.parametrize(
    ("file", "column", "count"),
    [
        ("two_sites.rdb", "1_00060_00003", 365),
        ("claim_valuations.csv", None, 200),
        ("placeholder_reserve.csv", None, 318),
        ("claim_size_counts.csv", "Claim size", 6000),
        ("rows_exported_twice.csv", None, 360),
        ("historic_peaks.rdb", "peak_va", 74),  # the 4 historic floods are kept, as history
    ],
)
def test_a_remedy_ends_its_warning(file, column, count):
    table, selection = read_table(DATA / file), Selection(column=column)

    def warnings(data):
        return (*data.series.warnings, *data.sample._origin.warnings, *data.sample._time.warnings)

    (warning,) = warnings(prepare(table, selection))
    data = prepare(table, selection.with_given({warning.remedy.setting: warning.remedy.typed}))
    assert (data.sample.n, warnings(data)) == (count, ())
