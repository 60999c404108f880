"""The warning that a large value was left out, and the setting that puts any row back."""

import json
import shlex
from dataclasses import replace

import numpy as np
import pytest

import tailgui
from table_files import CENTS, CLAIMS, DAYS, NAMED, PLAIN, ROWS, TOTAL, lines, write_xlsx
from tailcore import InputError
from tailgui.answer import analyse
from tailgui.answer.copied.scripts import as_command, as_python
from tailgui.cli import main
from tailgui.project import Project, load_project, save_project
from tailgui.selection import each_group, prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.settings.changes import with_remedy
from tailgui.tables import ReadOptions, read_table, read_text

LARGE = 2_500_000.5
STALE = lines("Date,Loss", ROWS, f"Total,{LARGE}")
# Each with the row of the large value.
LEFT_OUT = {
    "a plain label": (STALE, 62),
    "a label on top": (lines("Cause,Loss", f"Total,{LARGE}", NAMED), 2),
    "a firm called Max": (lines("Cause,Loss", NAMED, f"Max,{LARGE}"), 62),
    "under the total": (lines("Date,Loss", ROWS, f"Total,{TOTAL}", f"late,{LARGE}"), 63),
    "a footnote": (lines("Cause,Loss", NAMED, "", f"Note: late claim,{LARGE}"), 63),
    "another table": (lines("Cause,Loss", NAMED, "", "Large", "Event,Loss", f"x,{LARGE}"), 65),
    "above the header": (lines(f"Storm,{LARGE}", "Cause,Loss", NAMED), 1),
    "the header": (lines(f"unknown,{LARGE}", ROWS), 1),
    "an estimate": (lines("Date,Loss", ROWS[:9], f"{DAYS[9]},about {LARGE}", ROWS[9:]), 11),
    "a bound at the foot": (lines("Cause,Loss", NAMED, f'fire,">{LARGE:,}"'), 62),
    "a star": (lines("Loss", PLAIN[:30], f"{LARGE}*", PLAIN[30:]), 32),
}


def read(text, **choices):
    return prepare(read_text(text), Settings().with_given(choices))


def codes(data):
    return [warning.code for warning in data.series.warnings]


@pytest.mark.parametrize("kind", LEFT_OUT)
def test_the_warning_names_the_value_and_its_remedy_puts_it_back(kind, tmp_path):
    text, row = LEFT_OUT[kind]
    data = read(text)
    (warning,) = data.series.warnings
    assert sorted(data.series.values) == sorted(CLAIMS)
    assert (warning.code, warning.remedy.typed) == ("large_value_left_out", str(row))
    assert f"2,500,000.5 in row {row}" in warning

    save_project(tmp_path / "p.tailgui", Project(data.table, Settings()))
    stored = load_project(tmp_path / "p.tailgui").table
    for settings in (with_remedy(Settings(), warning.remedy), Settings(keep_rows=("all",))):
        mended = prepare(stored, settings)
        assert mended.series.values[mended.series.rows == row].tolist() == [LARGE]
        assert set(mended.series.values) - {TOTAL} == {*CLAIMS, LARGE}
        assert "large_value_left_out" not in codes(mended)
        assert row not in [each.first for each in mended.left_out[0]]
        assert not any(f"Left out row {row}," in note for note in mended.notes)


@pytest.mark.parametrize(
    ("text", "choices"),
    [
        (lines("Date,Loss", ROWS, f"Total,{TOTAL}"), {}),
        (lines("Date,Loss", ROWS, f"Max,{max(CLAIMS)}", f"Mean,{TOTAL / 60:.0f}"), {}),
        (lines("Cause,Loss", NAMED, f"Total claims,{TOTAL}", f"Largest,{max(CLAIMS)}"), {}),
        (lines("Cause,Loss", NAMED, f"Average claim,{TOTAL / 60:.2f}"), {}),
        (lines("Loss", PLAIN, -9999, -9999), {"tail": "lower"}),
        (lines("Date,Loss", ROWS, "Total,3"), {}),
        (STALE, {"tail": "lower"}),
        (STALE, {"where": "Date>=2019"}),
        (STALE, {"missing": LARGE}),
        (lines("Loss", PLAIN, LARGE), {"where": f"Loss!={LARGE}"}),
        (lines("Account,99999999", "", "Cause,Loss", NAMED), {}),
    ],
)
def test_no_warning_for_proof_codes_filters_or_small_values(text, choices):
    data = read(text, **choices)
    assert (sorted(np.abs(data.series.values)), codes(data)) == (sorted(CLAIMS), [])


def test_the_tenth_largest_is_warned_of_and_the_eleventh_is_not():
    tenth = sorted(CLAIMS)[-10]
    assert codes(read(lines("Date,Loss", ROWS, f"Total,{tenth + 1}"))) == ["large_value_left_out"]
    assert codes(read(lines("Date,Loss", ROWS, f"Total,{tenth - 1}"))) == []


def test_a_low_value_counts_in_the_lower_tail():
    data = read(lines("Date,Loss", ROWS, "Min,-5"), tail="lower")
    assert "-5 in row 62" in data.series.warnings[0]


def test_a_small_second_table_comes_back_whole():
    text = lines("Cause,Loss", NAMED, "", "Large", "Event,Loss", "a,1.5", f"b,{LARGE}", "c,2.5")
    (warning,) = read(text).series.warnings
    assert warning.remedy.typed == "65-67"
    assert read(text, keep_rows="65-67").series.values.tolist() == [*CLAIMS, 1.5, LARGE, 2.5]
    assert codes(prepare(read_text(text, ReadOptions(table=1)), Settings())) == []


def test_a_late_claim_under_the_total_is_kept_with_a_warning():
    data = read(lines("Date,Loss", ROWS, f"Total,{TOTAL}", f"2021-01-01,{LARGE}"))
    assert (data.series.values.tolist(), codes(data)) == ([*CLAIMS, LARGE], ["possible_total"])


def test_a_total_in_one_column_is_data_in_another():
    rows = [f"{claim},{cents % 997 + 0.5}" for claim, cents in zip(CLAIMS, CENTS, strict=True)]
    text = lines("Loss,Fee", rows, f"{TOTAL},12.5")
    assert read(text, column="Loss").series.values.tolist() == CLAIMS
    assert read(text, column="Fee").series.values[-1] == 12.5
    assert read(text, column="Loss", keep_rows=62).series.values.tolist() == [*CLAIMS, TOTAL]


def test_the_label_of_such_a_total_is_no_group():
    text = lines("Cause,Loss,Share", [f"{row},0.5" for row in NAMED], f"All causes,{TOTAL},0.5")
    groups = each_group(read_text(text), Settings(column="Loss", by="Cause"))
    assert list(groups) == ["fire", "flood", "storm"]


@pytest.mark.parametrize("asked", ["all", "12,63", [12, 63], ["12", "63.0"], "10-70"])
def test_totals_and_codes_come_back_too(asked):
    text = lines("Cause,Loss", NAMED[:10], "x,-9999", NAMED[10:], f"Total,{TOTAL}")
    assert read(text).series.values.tolist() == CLAIMS
    expected = [*CLAIMS[:10], -9999, *CLAIMS[10:], TOTAL]
    assert read(text, keep_rows=asked).series.values.tolist() == expected


def test_a_row_comes_back_with_its_date_and_its_group(tmp_path):
    rows = [[day, "AB"[at % 2], x] for at, (day, x) in enumerate(zip(DAYS, CLAIMS, strict=True))]
    rows.insert(40, [DAYS[0], "B", sum(CENTS[:40]) / 100])
    table = read_table(write_xlsx(tmp_path / "b.xlsx", {"S": [["Date", "Line", "Loss"], *rows]}))
    settings = Settings(by="Line", group="B")
    assert prepare(table, settings).series.values.tolist() == CLAIMS[1::2]
    series = prepare(table, replace(settings, keep_rows=("42",))).series
    assert series.values.tolist() == [rows[40][2], *CLAIMS[1::2]]
    assert series.dates[0] == np.datetime64(DAYS[0])


def test_an_undated_price_comes_back_in_its_place():
    prices = [100 + claim % 1 for claim in CLAIMS]
    prices[30] = 60
    rows = [
        f"{'?' if price == 60 else day},{price}" for day, price in zip(DAYS, prices, strict=True)
    ]
    (warning,) = read(lines("Date,Close", rows), returns="log").series.warnings
    data = read(lines("Date,Close", rows), returns="log", keep_rows=warning.remedy.typed)
    assert data.series.values == pytest.approx(np.diff(np.log(prices)))


@pytest.mark.parametrize(
    ("asked", "message"),
    [("99", "Row 99 .* beyond the end"), ("1", "Row 1 .* header"), ("x", "no row"), (0, "no row")],
)
def test_rows_that_cannot_be_kept(asked, message):
    with pytest.raises(InputError, match=message):
        read(STALE, keep_rows=asked)


def test_an_earlier_project_says_that_it_lacks_the_row():
    with pytest.raises(InputError, match="import the file again"):
        prepare(replace(read_text(STALE), set_aside=None), Settings(keep_rows=("62",)))


def test_the_command_python_and_their_copied_code_agree(tmp_path, capsys):
    (path := tmp_path / "claims.csv").write_text(STALE)
    with pytest.warns(UserWarning) as said:
        assert tailgui.read_series(path).tolist() == CLAIMS
    assert any("(keep_rows='62')" in str(each.message) for each in said)
    assert tailgui.read_series(path, keep_rows=62).tolist() == [*CLAIMS, LARGE]

    settings = Settings(keep_rows=("62",), method="hill", k=10)
    answer = analyse(prepare(read_table(path), settings), settings)
    command = shlex.split(as_command(answer, Origin(path), powershell=False))[1:]
    assert main([*command, "--json", "--report", str(tmp_path / "r.html")]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert (printed["n"], printed["selection"]["keep_rows"]) == (61, ["62"])
    report = (tmp_path / "r.html").read_text("utf-8")
    assert "Put back rows" in report
    assert "No row was left out" in report
    exec(as_python(answer, Origin(path)), copied := {})
    assert copied["x"].values.tolist() == [*CLAIMS, LARGE]
