"""Large values in rows that do not fit the table are kept, or warned of and can be put back."""

import pytest

from table_files import CLAIMS, DAYS, NAMED, ROWS, TOTAL, lines, write_xlsx
from tailgui.project import Project, load_project, save_project
from tailgui.selection import prepare
from tailgui.settings import Settings
from tailgui.settings.changes import with_remedy
from tailgui.tables import ReadOptions, read_table, read_text

LARGE = 2_500_000.5
FULL = [f"{day},{row}" for day, row in zip(DAYS, NAMED, strict=True)]
SHORT, LONG = "Cause,Loss", "Date,Cause,Loss"
SPACED = [row.replace(",", " ") for row in NAMED]
MARINE = ["", "Marine", SHORT, *(f"hull,{claim}" for claim in sorted(CLAIMS)[:25])]
LAYOUTS = {
    "a comma in the last name": lines(LONG, FULL, f",Smith, John,{LARGE}"),
    "two commas": lines(SHORT, NAMED, f"Smith, Jones, Brown,{LARGE}"),
    "a comma in the first name": lines(SHORT, f"Smith, John,{LARGE}", NAMED),
    "a comma in the first, undated row": lines(LONG, f",Smith, John,{LARGE}", FULL),
    "a space in the last name": lines("Cause Loss", SPACED, f"Storm Kyrill {LARGE}"),
    "a short last row": lines(LONG, FULL, f"Kyrill,{LARGE}"),
    "a short first row": lines(LONG, f"Kyrill,{LARGE}", FULL),
    "a short row amid the data": lines(LONG, FULL[:30], f"{DAYS[30]},{LARGE}", FULL[30:]),
    "a short row of two amounts": lines(
        "Date,Cause,Fee,Loss",
        [
            f"{day},fire,{at * at % 17 + 0.5},{x}"
            for at, (day, x) in enumerate(zip(DAYS, CLAIMS, strict=True))
        ],
        f"{DAYS[-1]},12.5,{LARGE}",
    ),
    "an amount alone": lines("Date,Loss", ROWS, LARGE),
    "a list above": lines("Event,Amount", f"Kyrill,{LARGE}", "", SHORT, NAMED),
    "a narrower list below": lines(LONG, FULL, "", "Large", "Event,Loss", f"Kyrill,{LARGE}"),
    "a long table with this header": lines("Fire", SHORT, NAMED, MARINE, f"Kyrill,{LARGE}"),
    "a section with this header": lines("[A]", SHORT, NAMED, "[B]", SHORT, f"Kyrill,{LARGE}"),
    "a list beside a long table": lines(
        SHORT,
        NAMED,
        "",
        "Shop,Rent",
        [f"s{at},{at}.5" for at in range(25)],
        "",
        "Large",
        "Event,Loss",
        f"Kyrill,{LARGE}",
    ),
    **{
        cell: lines(SHORT, NAMED[:30], f"Kyrill,{cell}", NAMED[30:])
        for cell in (
            f"{LARGE} incl. costs",
            f"reserve {LARGE}",
            f"{LARGE}-3000000",
            f"{LARGE}¹",
            f"{LARGE} a)",
            f"{LARGE}E",
        )
    },
}


def check_put_back(table):
    settings = Settings(column="Loss")
    series = prepare(table, settings).series
    assert sorted(series.values) == sorted(CLAIMS)
    (warning,) = (each for each in series.warnings if each.code == "large_value_left_out")
    assert warning.figures["amount"] == LARGE
    for asked in (with_remedy(settings, warning.remedy), settings.with_given({"keep_rows": "all"})):
        mended = prepare(table, asked).series
        assert mended.values[mended.rows == warning.figures["row"]].tolist() == [LARGE]
        assert set(mended.values) == {*CLAIMS, LARGE}
        assert "large_value_left_out" not in [each.code for each in mended.warnings]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_warning_and_its_remedy(layout, tmp_path):
    save_project(tmp_path / "p.tailgui", Project(read_text(LAYOUTS[layout]), Settings()))
    check_put_back(load_project(tmp_path / "p.tailgui").table)


def test_under_a_header_that_the_user_names():
    check_put_back(read_text(LAYOUTS["a short first row"], ReadOptions(header_row=1)))


@pytest.mark.parametrize("last", [[DAYS[-1], LARGE], [DAYS[-1], "fire", None, LARGE]])
def test_an_amount_in_the_next_cell_of_a_sheet(last, tmp_path):
    rows = [[day, "fire", claim] for day, claim in zip(DAYS, CLAIMS, strict=True)]
    path = write_xlsx(tmp_path / "b.xlsx", {"S": [LONG.split(","), *rows, last]})
    check_put_back(read_table(path))


def test_ditto_marks_swallow_no_rows():
    text = lines(SHORT, NAMED[:30], '",1.5', f"Kyrill,{LARGE}", '",2.5', NAMED[30:])
    assert read_text(text).column("Loss").values.tolist() == [
        *CLAIMS[:30],
        1.5,
        LARGE,
        2.5,
        *CLAIMS[30:],
    ]


def test_an_address_of_two_lines_is_still_one_cell():
    table = read_text(lines(SHORT, NAMED, '"Mill Road, 12', 'Leeds",1.5'))
    assert table.column("Loss").values.tolist() == [*CLAIMS, 1.5]


def test_two_lines_that_are_alike_by_chance_are_still_one_row():
    rows = [f"{claim},a,b,1,2" for claim in CLAIMS]
    table = read_text(lines("Loss,Name,Text,Floor,Room", rows, '1.5,7,"Mill\nRoad",1,2'))
    assert table.column("Loss").values.tolist() == [*CLAIMS, 1.5]


@pytest.mark.parametrize(
    "text",
    [
        lines(LONG, FULL, f"Total,{TOTAL}"),
        lines(SHORT, NAMED, f"Total, all causes,{TOTAL}"),
        lines(SHORT, NAMED, "Source: our books, London, 2021"),
        lines("Cause Loss", SPACED, "# written by job 99123456"),
        lines(SHORT, NAMED, "x,99123456 rows were exported"),
        lines("Report,Large claims", "Policy,99123456", "", SHORT, NAMED),
        lines(
            "Ref,Loss",
            [f"{'A1' if at % 3 else 99_000_000 + at},{x}" for at, x in enumerate(CLAIMS)],
            "99123456,",
        ),
        lines("Debit,Loss", "99123456.5,", [f",{x}" for x in CLAIMS], "5.5,"),
        lines("North", "Date,Loss", ROWS, "", "South", "Date,Loss", ROWS[1:], f"{DAYS[0]},{LARGE}"),
        lines(SHORT, NAMED, "", "Shop,Rent", [f"s{at},{LARGE + at}" for at in range(25)]),
    ],
)
def test_totals_remarks_keys_and_other_series_are_no_lost_values(text):
    series = prepare(read_text(text), Settings(column="Loss")).series
    assert sorted(series.values) == sorted(CLAIMS)
    assert "large_value_left_out" not in [each.code for each in series.warnings]
