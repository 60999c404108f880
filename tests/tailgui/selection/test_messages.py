"""What the reader and the selection say names settings as typed parts, and keeps users' text."""

import pytest

import tailgui
from table_files import CLAIMS, DAYS, NAMED, ROWS, lines
from tailbridge._surface.values import R_STYLE
from tailcore import InputError
from tailgui.project import Project, load_project, save_project
from tailgui.selection import prepare
from tailgui.session.field_text import read_field
from tailgui.settings import Settings, declared
from tailgui.tables import ReadOptions, read_text
from tailgui.text.styles import for_terminal, for_window

ODD_NAMES = ["{x}", "a (--b)", "{setting[by]} (--where)", "}{"]
STATUS = [f"{row},{'Open' if at % 9 == 0 else 'Closed'}" for at, row in enumerate(ROWS)]


def said(text, folder, **choices):
    """The refusal, or else the warnings and notes, of a table that has been through a project."""
    save_project(folder / "p.tailgui", Project(read_text(text, ReadOptions()), Settings()))
    try:
        data = prepare(load_project(folder / "p.tailgui").table, Settings().with_given(choices))
    except InputError as error:
        return [error]
    return [*data.series.warnings, *data.notes]


# Each has a column called NAME, and gives the flag and the label that its message must show.
CASES = {
    "two columns": (lines("NAME;y", "1.5;2.5", "3.5;9.5"), {}, "--column", "“Column”"),
    "two marks": (lines("k;NAME", "a;1.5", "b;2,5"), {}, "--decimal", "“Decimal mark”"),
    "unclear dates": (
        lines(
            "NAME,Loss", [f"0{1 + at % 9}/0{1 + at % 7}/2020,{x}" for at, x in enumerate(CLAIMS)]
        ),
        {},
        "--date-order",
        "“Date order”",
    ),
    "two dates": (
        lines("Date of loss,NAME,Loss", [f"{d},{row}" for d, row in zip(DAYS, ROWS, strict=True)]),
        {},
        "--date-column",
        "“Date column”",
    ),
    "text": (
        lines("NAME,Loss", "a,1.5", "b,2.5", "c,4.5", "7,9.5"),
        {"column": "NAME"},
        "--missing",
        "“Means missing”",
    ),
    "a condition": (lines("NAME,Loss", NAMED), {"where": "NAME=x"}, "--where", "“Only rows where”"),
    "a status": (lines("NAME,Loss", NAMED), {"censored": "NAME=x"}, "--censored", "“Open claims”"),
    "open claims": (
        lines("Date,Loss,Status NAME", STATUS),
        {},
        "--censored Status NAME=Open",
        "“Open claims”: Status NAME=Open",
    ),
    "a label": (
        lines("Cause,Loss", NAMED, "Subtotal,2500000.5,NAME").replace("Loss", "Loss,Remark"),
        {},
        "--missing 2500000.5",
        "“Means missing”: 2500000.5",
    ),
}


@pytest.mark.parametrize("name", ODD_NAMES)
@pytest.mark.parametrize("case", CASES)
def test_each_front_end_names_the_setting_and_keeps_the_users_text(case, name, tmp_path):
    text, choices, flag, label = CASES[case]
    choices = {key: value.replace("NAME", name) for key, value in choices.items()}
    messages = said(text.replace("NAME", name), tmp_path, **choices)
    message = next(each for each in messages if name in str(each))
    terminal, window = for_terminal(message), for_window(message)
    assert name in terminal
    assert name in window
    assert flag in terminal.replace(name, "NAME").replace("'", "")
    assert f"({label})" in window.replace(name, "NAME")
    assert "--" not in (window + str(message)).replace(name, "")


def test_python_gets_keywords_and_r_its_arguments(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        lines("Cause,Loss", "fire,-9999", "fire,>2500000", NAMED)
    )
    for choices, start in (({}, "Left out"), ({"by": "Cause"}, "Cause = fire: Left out")):
        with pytest.warns(UserWarning) as caught:
            tailgui.read_series(path, **choices)
        rows, large = (each.message for each in caught)
        assert "(missing='none')" in str(rows)
        assert '(missing = "none")' in R_STYLE.render(rows)
        assert str(large).startswith(start)
        assert R_STYLE.render(large).endswith('put it back (keep_rows = "3").')


def test_the_refusal_of_every_group_keeps_its_parts(tmp_path):
    (path := tmp_path / "a.csv").write_text(lines("Cause,Loss", NAMED))
    with pytest.raises(InputError) as caught:
        tailgui.read_sample(path, by="Cause", column="Loss", limit="0")
    assert for_terminal(caught.value) == (
        "No group can be read. Cause = fire: No values. The policy limit (--limit) must be above "
        "0, not 0."
    )


def test_a_refusal_names_its_setting_except_under_its_own_field():
    setting = declared(Settings)["keep_rows"]
    with pytest.raises(InputError) as flag:
        setting.read("{x}")
    with pytest.raises(InputError) as field:
        read_field(setting, "{x}")
    assert for_window(field.value).startswith("“{x}” is no row")
    assert for_terminal(flag.value) == f"--keep-rows: {for_window(field.value)}"
