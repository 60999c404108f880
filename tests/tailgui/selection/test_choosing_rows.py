"""Conditions, groups, the latest rows, missing values and counts."""

import csv
import datetime
import json
from dataclasses import replace

import numpy as np
import pytest

from table_files import lines
from tailcore import InputError
from tailgui import read_series
from tailgui.cli import main
from tailgui.project import Project, load_project, save_project
from tailgui.project.migrations import with_every_day, with_old_numbers
from tailgui.selection import each_group, prepare, selected_series
from tailgui.settings import Settings
from tailgui.tables import read_text

RNG = np.random.default_rng(4)
LINES = ["Fire", "Motor", 'Marine, "hull"', "x" * 90, ""]
ROWS = [
    {
        "Claim": f"{10**17 + i}",
        "Line": LINES[i % 5],
        "Site": f"{i % 3:04}",
        "Loss date": datetime.date(2018, 1, 1) + datetime.timedelta(9 * i),
        "Reported": datetime.date(2018, 1, 1) + datetime.timedelta(9 * i + i % 7 * 30),
        "Paid>0": round(float(RNG.pareto(2) + 1) * 1000, 2),
    }
    for i in range(150)
]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    with (path := tmp_path_factory.mktemp("rows") / "ledger.csv").open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(ROWS[0]))
        writer.writeheader()
        writer.writerows(row | {"Reported": f"{row['Reported']:%d/%m/%Y}"} for row in ROWS)
    return path


def chosen(text, **choices):
    return selected_series(read_text(text), Settings().with_given(choices))


@pytest.mark.parametrize(
    ("where", "keeps"),
    [
        ("line = fire", lambda row: row["Line"] == "Fire"),
        ("Line!='Fire'", lambda row: row["Line"] != "Fire"),
        ('Line=Marine, "hull"', lambda row: "hull" in row["Line"]),
        ("Line=" + "x" * 90, lambda row: len(row["Line"]) == 90),
        ("Line=", lambda row: not row["Line"]),
        (
            ["Line=Fire", "Line=Motor", "Site=1"],
            lambda r: r["Line"] in LINES[:2] and r["Site"] == "0001",
        ),
        ("Site>=0001", lambda row: row["Site"] != "0000"),
        (f"Claim={10**17 + 7}", lambda row: row is ROWS[7]),
        ("Paid>0>1.5k", lambda row: row["Paid>0"] > 1500),
        ("Loss date<=2019", lambda row: row["Loss date"].year <= 2019),
        ("date>2019-03", lambda row: row["Loss date"] >= datetime.date(2019, 4, 1)),
        ("Loss date=10 Jan 2018", lambda row: row is ROWS[1]),
        (
            ["Reported>=2019-02-03", "Reported<2020"],
            lambda row: "2019-02-03" <= str(row["Reported"]) < "2020",
        ),
    ],
)
def test_conditions(path, where, keeps):
    assert read_series(path, where=where).tolist() == [row["Paid>0"] for row in ROWS if keeps(row)]


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"where": "Line"}, "is no condition"),
        ({"where": "Lines=Fire"}, "did you mean 'Line'"),
        ({"where": "Line=Life"}, "No row has Line=Life: .* 'Fire', 'Motor'"),
        ({"where": ["Line=Fire", "Line!=Fire"]}, "No row meets all"),
        ({"where": "Site>north"}, "holds numbers"),
        ({"where": "Loss date>spring"}, "holds dates"),
        ({"counts": "Line", "column": "Paid>0"}, "Row 2 .* no count"),
        ({"counts": "Site", "returns": "log"}, "one price a row"),
        ({"table": 2}, "has 1 table;"),
    ],
)
def test_bad_choices(path, choices, message):
    with pytest.raises(InputError, match=message):
        read_series(path, **choices)


def test_groups_everywhere(path, tmp_path, capsys):
    expected = {s: [r["Paid>0"] for r in ROWS if r["Site"] == s] for s in ("0000", "0001", "0002")}
    assert {name: x.tolist() for name, x in read_series(path, by="site").items()} == expected
    assert list(read_series(path, by="Line"))[-2:] == ["x" * 90, "(empty)"]

    settings = Settings(by="Site", group="0001", where=("Line!=Fire",), method="hill", k=10)
    save_project(saved := tmp_path / "p.tailgui", Project(read_text(path.read_text()), settings))
    project = load_project(saved)
    assert prepare(project.table, project.settings).label == "Paid>0, Site = 0001"
    assert main(["fit", str(saved), "--json", "--report", str(tmp_path / "r.html")]) == 0
    assert [(each["group"], each["n"]) for each in json.loads(capsys.readouterr().out)] == [
        (name, 40) for name in expected
    ]
    assert "Site = 0002" in (tmp_path / "r.html").read_text("utf-8")
    assert main(["fit", str(saved)]) == 0
    assert [line.split()[:2] for line in capsys.readouterr().out.splitlines()[-3:]] == [
        [name, "40"] for name in expected
    ]


def test_a_group_too_small_does_not_cost_the_others(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text(
        lines("Line,Paid", [f"A,{r['Paid>0']}" for r in ROWS], "B,5.5")
    )
    assert main(["fit", str(path), "--by", "Line", "--json"]) == 2
    out, err = capsys.readouterr()
    assert [each["group"] for each in json.loads(out)] == ["A"]
    assert "No answer for group 'Line = B'" in err


@pytest.mark.parametrize(
    ("name", "stages"),
    [
        ("Valued", ["31/12/2020", "30/06/2021", "31/12/2021"]),
        ("Dev", [12, 24, 36]),
        ("Year", [2020, 2021, 2022]),
    ],
)
@pytest.mark.parametrize("seed", range(3))
def test_the_latest_row_in_any_order(name, stages, seed):
    rows = [
        f"{row['Claim']},{row['Loss date']},{stage},{row['Paid>0'] + at:.2f}"
        for i, row in enumerate(ROWS)
        for at, stage in enumerate(stages[: 1 + i % 3])
    ]
    text = lines(
        f"Claim,Loss date,{name},Paid", np.random.default_rng(seed).permutation(rows).tolist()
    )
    series = chosen(text, column="Paid", last_per="Claim")
    assert series.values == pytest.approx([row["Paid>0"] + i % 3 for i, row in enumerate(ROWS)])
    assert any(f"by '{name}'" in note for note in series.notes)


def test_rows_without_a_key_are_all_kept():
    text = lines("Claim,Paid", "a,1.5", ",2.5", "A ,3.5", ",4.5", "b,5.5")
    assert chosen(text, last_per="Claim").values.tolist() == [2.5, 3.5, 4.5, 5.5]


def test_counts():
    text = lines("Size,Number", "1.5,3", "2.5,0", "4.5,2", "9.5,1")
    sample = prepare(read_text(text), Settings(counts="Number")).sample
    assert sample.values.tolist() == [1.5, 1.5, 1.5, 4.5, 4.5, 9.5]
    with pytest.raises(InputError, match="add up to 1,000,000,005, and the limit"):
        prepare(read_text(text.replace("9.5,1", "9.5,1000000000")), Settings(counts="Number"))


def test_text_that_means_missing():
    text = lines("Who,Paid", "a,1.5", "b,open", "c,open", "d,open", "e,2.5")
    with pytest.raises(InputError, match=r"means missing \(missing\)"):
        chosen(text, column="Paid")
    assert chosen(text, column="Paid", missing=["open", "2,5"]).values.tolist() == [1.5]


def test_version_1_has_only_its_first_text_cells(path):
    table = read_text(path.read_text())

    def as_version_1(kept):
        columns = [
            replace(c, cells=None, texts=tuple(map(c.cell, np.flatnonzero(c.is_text)))[:kept])
            for c in table.columns
        ]
        return replace(table, columns=tuple(columns))

    assert len(each_group(as_version_1(150), Settings(by="Line"))) == 5
    assert len(selected_series(as_version_1(50), Settings(where=("Loss date=2018",))).values) == 41
    with pytest.raises(InputError, match="version 1, which kept only the first 50 text cells"):
        selected_series(as_version_1(50), Settings(where=("Line=Fire",)))


def test_version_1_keeps_its_rate_and_its_stray_prices():
    months = [
        f"{year}-{month:02}"
        for year in range(2000, 2020)
        if year not in (2005, 2006)
        for month in range(1, 13)
    ]
    prices = [f"{month},{(50 + i % 7) * (100 if i == 30 else 1)}" for i, month in enumerate(months)]
    table = read_text(lines("Month,Close", prices))
    settings = with_old_numbers(table, with_every_day(table, Settings(returns="log")))
    assert settings.per_year == pytest.approx(216 / 20, rel=1e-3)
    assert prepare(table, settings).sample.n == 215
    # Today the stray price goes, and so does the move across the two missing years.
    assert prepare(table, Settings(returns="log")).sample.n == 213
