import dataclasses
import json
import math
import re
import zipfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

from kept_work import analysed, plain_hill
from public_surface import assert_holds
from tailcore import InputError
from tailcore._api import Message, SettingName
from tailgui.project import Project, is_project, load_project, save_project
from tailgui.project.archive import VERSION
from tailgui.project.migrations import from_version_1
from tailgui.settings import Overlay, Settings, declared
from tailgui.settings.general import Shown
from tailgui.tables import Column, LeftOut, ReadOptions, Table, read_text
from tailgui.tables.model import MissingCode, SetAside, TotalCells
from tailgui.text.styles import for_terminal, for_window

FORMAT_PAGE = Path(__file__).parents[3] / "docs" / "project-format.md"
SAVED = Path(__file__).parent / "data"

# No field here has its default, so one that is not stored cannot come back by accident.
COLUMN = Column(
    '=1+1 "損害"\n\udc80',
    np.array([0.1 + 0.2, np.nan, -np.inf]),
    np.array([False, True, False]),
    ("n/a",),
    kind="label",
    problem=Message("{name} needs {setting[decimal]}", name="{x} (--b)"),
    notes=("a note",),
    cells=np.frombuffer(b"\0n/a\0\0", np.uint8),
    unit="m³/s",
    aliases=("x",),
    codes=(MissingCode(999.9, "999.90", np.array([1])),),
    doubts=("a doubt",),
    is_time=True,
    totals=TotalCells(np.array([12.5]), np.array([1])),
    lookalikes=(6,),
)
SET_ASIDE = SetAside(
    np.array([7, 8, 9]),
    (COLUMN,),
    np.array(["NaT", "NaT", "2020-01-02"], "datetime64[s]"),
    ("total", "another table"),
    ("a third note", ""),
    np.array([0, 1, 1]),
    is_inside=np.array([True, False, False]),
    may_be_data=np.array([True, True, False]),
)
TABLE = Table(
    "claims.xlsx",
    ("2020", "2021"),
    ReadOptions("2021", 2, ";", ",", "cp1252", "Date", "dmy", 2),
    (COLUMN,),
    np.array([3, 4, 6]),
    np.array(["1650-03-01T12:30:00", "NaT", "2020-01-01"], "datetime64[s]"),
    (LeftOut(7, "total", "Total"),),
    ("another note",),
    left_out_count=1,
    date_problem="ambiguous",
    tables=("Months", "Years"),
    doubts=(Message("another doubt ({row})", row=SettingName("header_row", "2")),),
    unclear=("date_order",),
    set_aside=SET_ASIDE,
    ordered_within_dates=True,
)
SETTINGS = Settings(
    column="<b>x</b>",
    returns="log",
    tail="lower",
    method="port_hill",
    options={"q": 0.25, "corrected": True, "k1": "log_log", "resamples": 50, "rho": None},
    k="bootstrap",
    confidence=0.9,
    seed=2**70,
    quantiles=(0.995,),
    return_periods=(200.0,),
    per_year=250.5,
    levels=(1e300, -1.0),
    overlays=(Overlay("mean_of_order_p", {"p": 0.3}),),
    log_k=True,
    bands=False,
    run_decimals=None,
    taus=(2.0,),
    report_r_check=True,
    simulation={"runs": "500"},
    shown=Shown("{}", "the fit", "the answer"),
    earlier_auto=True,
    where=("Line=Fire", "Year>2000"),
    keep_rows=("7,9",),
    by="Line",
    group="Fire",
)
PROJECT = Project(TABLE, SETTINGS)


def records(value):
    if dataclasses.is_dataclass(value):
        yield value
        value = tuple(getattr(value, each.name) for each in dataclasses.fields(value))
    if isinstance(value, tuple):
        for item in value:
            yield from records(item)


def exactly(value):
    """Comparable with ==, down to types and bits."""
    if dataclasses.is_dataclass(value):
        return [type(value), *(exactly(getattr(value, f.name)) for f in dataclasses.fields(value))]
    if isinstance(value, Message):
        return value.parts
    if isinstance(value, np.ndarray):
        return value.dtype, value.tobytes()
    return tuple(map(exactly, value)) if isinstance(value, tuple) else repr(value)


def reopened(project, folder):
    save_project(folder / "p.tailgui", project)
    return load_project(folder / "p.tailgui")


@pytest.fixture
def saved(tmp_path):
    save_project(tmp_path / "work.tailgui", PROJECT)
    return tmp_path / "work.tailgui"


def edit(path, change):
    with zipfile.ZipFile(path) as zipped:
        members = {name: zipped.read(name) for name in zipped.namelist()}
    document = json.loads(members["project.json"])
    change(document)
    with zipfile.ZipFile(path, "w") as zipped:
        for name, contents in (members | {"project.json": json.dumps(document)}).items():
            zipped.writestr(name, contents)
    return path


def test_everything_comes_back_exactly(saved):
    assert exactly(load_project(saved)) == exactly(PROJECT)


@pytest.mark.parametrize("record", list(records(PROJECT)), ids=lambda each: type(each).__name__)
def test_every_field_is_tested_and_documented(record):
    section = FORMAT_PAGE.read_text("utf-8").partition(f"### {type(record).__name__}\n")[2]
    rows = re.findall(r"^\| (`.*?) \|", section.partition("\n#")[0], re.MULTILINE)
    # Those that have a flag are described with it.
    fields = [each for each in dataclasses.fields(record) if each.name not in declared(record)]
    assert set(re.findall(r"`(\w+)`", " ".join(rows))) == {each.name for each in fields}
    for each in fields:
        factory = each.default_factory
        default = each.default if factory is dataclasses.MISSING else factory()
        assert exactly(getattr(record, each.name)) != exactly(default), each.name


def test_defaults_an_empty_table_and_numpy_scalars(tmp_path):
    empty = Column("x", np.empty(0), np.empty(0, bool), ())
    table = Table("t", (), ReadOptions(), (empty,), np.empty(0, np.int64), None, (), ())
    plain = Project(table, Settings())
    assert exactly(reopened(plain, tmp_path)) == exactly(plain)
    dragged = Settings(
        k=np.int64(40), per_year=250, levels=(math.inf,), options={"p": np.float32(1)}
    )
    expected = Settings(k=40, per_year=250.0, levels=(math.inf,), options={"p": 1.0})
    assert exactly(reopened(Project(table, dragged), tmp_path).settings) == exactly(expected)


@hypothesis_settings(derandomize=True, deadline=None, max_examples=40)
@given(st.text(), st.lists(st.floats(), min_size=3, max_size=3), st.none() | st.integers())
def test_any_name_and_number(tmp_path_factory, name, values, k):
    column = dataclasses.replace(COLUMN, name=name, values=np.array(values))
    table = dataclasses.replace(TABLE, columns=(column,))
    project = Project(table, Settings(column=name, k=k, levels=tuple(values)))
    assert exactly(reopened(project, tmp_path_factory.getbasetemp())) == exactly(project)


def test_the_file_is_readable_as_documented(saved):
    with zipfile.ZipFile(saved) as zipped:
        document = json.loads(zipped.read("project.json"), parse_constant=pytest.fail)
        stored = document["table"]["rows"]
        assert np.frombuffer(zipped.read(stored["member"]), stored["type"]).tolist() == [3, 4, 6]
    assert (document["format"], document["version"]) == ("tailgui project", 3)


def test_a_cut_or_altered_file_is_refused_or_unchanged(saved):
    whole = saved.read_bytes()
    for position in range(0, len(whole), 3):
        flipped = whole[:position] + bytes([whole[position] ^ 0xFF]) + whole[position + 1 :]
        for contents in (whole[:position], flipped):
            saved.write_bytes(contents)
            try:
                project = load_project(saved)
            except InputError as error:
                assert "work.tailgui is damaged" in str(error)
            else:
                assert exactly(project) == exactly(PROJECT)


@pytest.mark.parametrize(
    "change",
    [
        lambda d: d.clear(),
        lambda d: d.pop("table"),
        lambda d: d.update(format="other"),
        lambda d: d.update(version="1"),
        lambda d: d["settings"].update(k=[1]),
        lambda d: d["settings"].update(seed=True),
        lambda d: d["settings"].update(confidence="high"),
        lambda d: d["settings"].update(options={"rho": {"a": 1}}),
        lambda d: d["table"].update(notes=[{"parts": "a"}]),
        lambda d: d["table"].update(notes=[{"parts": [1]}]),
        lambda d: d["table"].update(notes=[{"parts": [{"typed": "1"}]}]),
        lambda d: d["table"]["rows"].update(type="|O"),
        lambda d: d["table"]["rows"].update(member="arrays/99"),
        lambda d: d["table"]["columns"][0]["is_text"].update(member="arrays/0"),
        lambda d: d["table"]["columns"][0].update(texts=[]),
        lambda d: d["table"]["columns"][0]["cells"].update(member="arrays/0"),
        lambda d: d["table"]["columns"][0]["codes"][0]["at"].update(member="arrays/0"),
    ],
)
def test_wrong_contents_are_called_damaged(saved, change):
    with pytest.raises(InputError, match="damaged"):
        load_project(edit(saved, change))


@pytest.mark.parametrize(
    "change", [lambda d: d.update(version=VERSION + 1), lambda d: d["settings"].update(later=1)]
)
def test_a_newer_file_asks_for_an_update(saved, change):
    with pytest.raises(InputError, match=r"newer tailgui.*update"):
        load_project(edit(saved, change))


def test_a_missing_setting_takes_its_default(saved):
    assert load_project(edit(saved, lambda d: d["settings"].pop("seed"))).settings.seed == 0


def test_what_counts_as_a_project(saved, tmp_path):
    with zipfile.ZipFile(tmp_path / "book.xlsx", "w") as zipped:
        zipped.writestr("[Content_Types].xml", "")
    assert is_project(saved.rename(tmp_path / "renamed.bak"))
    assert is_project(tmp_path / "absent.TAILGUI")
    assert not any(map(is_project, [tmp_path, tmp_path / "book.xlsx", tmp_path / "absent.csv"]))
    with pytest.raises(InputError, match="There is no file"):
        load_project(tmp_path / "absent.tailgui")
    with pytest.raises(InputError, match="cannot be opened"):
        load_project(tmp_path)


def test_each_format_version_has_a_saved_file():
    assert {path.name for path in SAVED.iterdir()} == {
        f"version-{version}.tailgui" for version in range(1, VERSION + 1)
    }


def test_version_1_opens():
    """The claim on day i of January 2020 is 100 / i; day 5 says "offen", and a total follows."""
    project = load_project(SAVED / "version-1.tailgui")
    table, claims = project.table, [round(100 / day, 2) for day in range(1, 31) if day != 5]
    assert table.source == "schäden.csv"
    assert (table.options.separator, table.options.decimal) == (";", ",")
    assert [column.name for column in table.columns] == ["Datum", "Höhe in €"]
    assert table.rows.tolist() == list(range(2, 32))
    assert str(table.dates[12]) == "2020-01-13T00:00:00"
    assert table.columns[1].cell(4) == "offen"
    assert [each.row for each in table.left_out] == [32]
    assert project.settings == from_version_1(
        Settings(
            column="Höhe in €",
            method="hill",
            options={"quantile_method": "weissman"},
            k=10,
            confidence=0.9,
            seed=7,
            quantiles=(0.995,),
            return_periods=(2.0,),
            per_year=365.0,
            levels=(150.0,),
            overlays=(Overlay("mean_of_order_p", {"p": 0.25}),),
            log_k=True,
        )
    )
    analysis = analysed(table, project.settings)
    assert analysis.data.series.values.tolist() == claims
    assert analysis.fit.gamma.value == pytest.approx(plain_hill(claims, 10), rel=1e-12)


def test_version_2_opens_with_the_answer_that_it_showed():
    """docs/liability.csv as censored, indexed claims with two layers, on the automatic answer."""
    project = load_project(SAVED / "version-2.tailgui")
    shown = json.loads(project.settings.shown.answer)
    answer = analysed(project.table, project.settings).to_dict()
    assert (shown["method"], len(shown["layers"]), shown["censored"] > 0) == ("auto", 2, True)
    assert (project.settings.task, project.settings.title) == ("claims", "Liability")
    for key in ("n", "censored", "gamma", "quantiles", "return_levels", "layers"):
        assert_holds(answer[key], shown[key], key)


def test_version_3_opens_with_the_rows_that_it_set_aside():
    """The claim on day i is 100 / i. "Total, 250" follows and was put back; "Max, 777" was not."""
    project = load_project(SAVED / "version-3.tailgui")
    series = analysed(project.table, project.settings).data.series
    assert series.values.tolist() == [*(round(100 / day, 2) for day in range(1, 31)), 250]
    assert [each.figures["amount"] for each in series.warnings] == [777]


def test_version_3_opens_with_the_parts_of_its_notes():
    (note,) = (n for n in load_project(SAVED / "version-3.tailgui").table.notes if "Reported" in n)
    assert for_terminal(note).endswith("the date column (--date-column) can be set.")
    assert for_window(note).endswith("the date column (“Date column”) can be set.")


def test_the_plain_text_of_an_earlier_version_stays_as_it_is(tmp_path):
    note = "Read table 1 of 2, '{x}'; choose another (--table)."

    def as_version_2(document):
        document["version"], document["table"]["notes"] = 2, [note]

    save_project(path := tmp_path / "p.tailgui", Project(read_text("x\n1\n2\n"), Settings()))
    (stored,) = load_project(edit(path, as_version_2)).table.notes
    assert for_terminal(stored) == for_window(stored) == note
