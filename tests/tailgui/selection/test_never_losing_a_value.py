"""Rows that were once lost. The files in data/rows are made up, and their values read with csv."""

import csv
import json
import re
import shlex
import zipfile
from pathlib import Path

import numpy as np
import pytest

from tailcore._api import kind_of
from tailgui.answer import analyse
from tailgui.answer.copied.scripts import as_command
from tailgui.cli import main
from tailgui.selection import each_group, prepare
from tailgui.selection.origin import Origin
from tailgui.settings import Settings
from tailgui.tables import read_table

DATA = Path(__file__).parent / "data" / "rows"


@pytest.fixture
def fit(capsys):
    def run(file, *flags):
        assert main(["fit", str(DATA / file), *map(str, flags), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


@pytest.mark.parametrize(
    ("file", "column", "count", "largest"),
    [
        ("side_flag_total.csv", "Loss", 50, 27_796.35),
        ("total_loss_undated.csv", "Amount", 60, 1_250_000),
        ("names_with_colons.csv", "Amount", 60, 1_250_000),
        ("name_like_a_footnote.csv", "Amount", 60, 1_250_000),
        ("text_key_last.csv", "Amount", 60, 1_250_000),
        ("ordinal_first_column.csv", "Amount", 40, 5000),
        ("date_last_unknown.csv", "Amount", 60, 1_250_000),
    ],
)
def test_every_row_is_data(fit, file, column, count, largest):
    answer = fit(file, "--column", column, "--method", "hill", "--k", 15)
    with (DATA / file).open() as stream:
        top = sorted(float(row[column]) for row in csv.DictReader(stream))[-16:]
    assert (answer["n"], answer["largest"]) == (count, largest)
    assert answer["gamma"]["value"] == pytest.approx(np.mean(np.log(top[1:])) - np.log(top[0]))
    assert not {"large_value_left_out", "possible_total"} & set(answer["warning_codes"])


def test_dates_before_1900():
    data = prepare(read_table(DATA / "dates_before_1900.xlsx"), Settings())
    assert [date.year for date in data.sample.dates.tolist()] == list(range(1880, 1960))
    assert (data.sample.per_year, kind_of(data.sample).name) == (1, "annual-maxima")


def test_a_placeholder_date_is_named_and_the_report_is_written(fit, tmp_path):
    answer = fit("date_9999.csv", "--report", tmp_path / "r.pdf")
    assert answer["n"] == 50
    assert any("'9999-12-31' in row 6" in note for note in answer["notes"])
    assert (tmp_path / "r.pdf").read_bytes().startswith(b"%PDF")


def test_a_placeholder_date_is_not_indexed_to(fit, capsys):
    assert main(["fit", str(DATA / "date_9999.csv"), "--inflation", "5%"]) == 2
    refusal = capsys.readouterr().err
    assert "row 6, which has '9999-12-31'" in refusal
    advice = shlex.split(re.search(r"\((--where .*)\)", refusal)[1])
    answer = fit("date_9999.csv", "--inflation", "5%", *advice)
    assert "Claims are indexed to 2021 at 5% a year." in answer["notes"]


def test_policy_years(fit):
    assert fit("split_years.csv")["per_year"] == pytest.approx(357 / 6, rel=1e-3)
    in_one_year = (DATA / "split_years.csv").read_text().count("2008-09")
    assert fit("split_years.csv", "--where", "Policy Year=2008-09")["n"] == in_one_year


def test_the_order_within_a_year_does_not_matter(fit, tmp_path):
    header, *rows = (DATA / "by_policy.csv").read_text().splitlines()
    by_size = sorted(rows, key=lambda row: float(row.split(",")[2]))
    flags = ("--column", "Incurred", "--layer", "500k xs 500k")
    answers = [fit("by_policy.csv", *flags)]
    for other in (np.random.default_rng(0).permutation(rows), by_size):
        (tmp_path / "other.csv").write_text("\n".join([header, *other]))
        answers.append(fit(tmp_path / "other.csv", *flags))
    for key in ("gamma", "quantiles", "return_levels", "layers", "warning_codes"):
        assert answers[0][key] == answers[1][key] == answers[2][key]


def test_the_copied_command_of_each_group_runs(capsys):
    path = DATA / "empty_group.csv"
    table, sizes = read_table(path), {}
    for name, settings in each_group(table, Settings(by="Line")).items():
        answer = analyse(prepare(table, settings), settings)
        command = as_command(answer, Origin(path), powershell=False, command="check-r")
        assert main(["fit", *shlex.split(command)[2:], "--json"]) == 0
        sizes[name] = json.loads(capsys.readouterr().out)["n"]
    assert sizes == {"Fire": 65, "(empty)": 55}


def test_each_sheet_names_its_station_and_content(fit, tmp_path):
    fit("sheet_names.csv", "--by", "Station", "--report", tmp_path / "r.xlsx")
    with zipfile.ZipFile(tmp_path / "r.xlsx") as book:
        names = re.findall('<sheet name="(.*?)"', book.read("xl/workbook.xml").decode())
    for station in ("Alpha", "Bravo"):
        assert {station, f"{station} Values", f"{station} Fitted curve"} <= set(names)
