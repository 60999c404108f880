"""Encodings, line ends, separators, quotes, options, limits and progress."""

import csv
import gzip
import io
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from table_files import CLAIMS, DAYS, ROWS, lines, make_series, series_of, values_of
from tailcore import InputError
from tailgui.tables import (
    ReadOptions,
    limits,
    raw_preview,
    read_stream,
    read_table,
    read_text,
    sheet_names,
)

CLEAN = lines("Date,Loss", ROWS)


@pytest.fixture
def saved(tmp_path):
    def save(data, name="claims.csv"):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("encoding", "name"),
    [(utf, "Schäden €") for utf in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")]
    + [("utf-32", "é"), ("cp1252", "Schäden €"), ("cp1252", "Größe"), ("cp1252", "Coût £")]
    + [("cp1251", "Сумма убытка"), ("cp932", "支払いの金額")],
)
def test_encodings(saved, encoding, name):
    table = read_table(saved(lines(f"Date,{name}", ROWS).encode(encoding)))
    assert table.column(name).values.tolist() == CLAIMS


def test_a_code_page_is_noted_and_can_be_overridden(saved):
    path = saved(lines("Date,Výše škody č", ROWS).encode("cp1250"))
    assert "cp1252" in read_table(path).notes[0]
    assert read_table(path, ReadOptions(encoding="cp1250")).numeric_columns == ("Výše škody č",)
    with pytest.raises(InputError, match=r"Row 1 .* not valid utf-8"):
        read_table(path, ReadOptions(encoding="utf-8"))
    with pytest.raises(InputError, match="no encoding"):
        read_table(path, ReadOptions(encoding="klingon"))


@pytest.mark.parametrize("end", ["\r\n", "\r", "\r\r\n"])
def test_line_ends(end):
    table = read_text(CLEAN.replace("\n", end).rstrip())
    assert table.column().values.tolist() == CLAIMS
    assert table.rows.tolist() == list(range(2, 62))


@pytest.mark.parametrize("separator", [",", ";", "\t", "|", " ", "    ", ", ", " ; ", " \t "])
@pytest.mark.parametrize("mark", [".", ","])
@pytest.mark.parametrize("header", [["Date,Loss"], []])
def test_separators_and_decimal_marks(separator, mark, header):
    quote = '"' if mark in separator else ""
    rows = [row.split(",") for row in header + ROWS]
    series = series_of(
        lines([f"{a}{separator}{quote}{b.replace('.', mark)}{quote}" for a, b in rows])
    )
    assert series.values.tolist() == CLAIMS
    assert series.dates.astype("datetime64[D]").tolist() == DAYS


@pytest.mark.parametrize("header", [["Loss"], ["Claim amount"], ["Loss, EUR"], []])
@pytest.mark.parametrize("style", ["{:.2f}", "{:,.2f}", "EUR {:.2f}", "{:.2f} €"])
@pytest.mark.parametrize("marks", [".,", ",.", ", "])
def test_one_column_is_not_split_inside_its_numbers(header, style, marks):
    cells = [style.format(claim).translate(str.maketrans(".,", marks)) for claim in CLAIMS]
    assert values_of(lines(header, cells)) == CLAIMS


@pytest.mark.parametrize("separator", ["\t", ";"])
@pytest.mark.parametrize("title", [[], ["Claims 2011", ""]])
def test_spaces_and_commas_inside_the_cells_of_a_headerless_table(separator, title):
    causes = ["fire", "water, pipe", "see 12"]
    cells = [(causes[i % 3], f"{claim} kr".replace(".", ",")) for i, claim in enumerate(CLAIMS)]
    assert values_of(lines(title, [separator.join(row) for row in cells])) == CLAIMS


def test_two_whole_numbers_or_one_decimal():
    rows = [f"{100 + 7 * i},{i + 11}" for i in range(20)]
    assert read_text(lines("a,b", rows)).column("a").values[1] == 107
    assert values_of(lines("a", rows))[1] == 107.12
    with pytest.raises(InputError, match=r"Row 1, '100,11'.*\(separator\)"):
        read_text(lines(rows))
    assert values_of(lines(rows), separator="none")[0] == 100.11
    assert raw_preview(lines(rows)).rows[0] == ("100,11",)


@pytest.mark.parametrize(
    ("text", "row"),
    [
        (lines("Date,Loss", ROWS, "2021-01-01,1,234.50", ROWS), 62),
        (lines("Date,Loss,Note", [f"{r}," for r in ROWS], "2021-01-01,1,234,"), 62),
        (lines("Date,Loss", [row.replace(".", ",") for row in ROWS]), 2),
        (lines("Name,Loss", "Ann,1.5", "Bo,2.5", "Lee, Cy,3.5", "Di,4.5"), 4),
        (lines("a b c", "1.5 2.5 3.5", "4.5     6.5", "7.5 8.5 9.5", "1.5 2.5 3.5"), 3),
    ],
)
def test_shifted_cells_are_refused(text, row):
    with pytest.raises(InputError, match=f"Row {row}, .* cells where"):
        read_text(text)


def test_a_stray_null_byte_spoils_only_its_cell():
    series = series_of(lines("Cause,Loss", "fi\0re,1.5", "flood,2\x005", "storm,3.5"))
    assert (series.values.tolist(), series.cells.non_numeric) == ([1.5, 3.5], 1)


def test_stray_quotes_swallow_no_rows():
    text = lines("Cause,Loss", '5" pipe,1.5', '"roof, wall",2.5', '"big" fire,3.5', '"open,4.5')
    assert values_of(text) == [1.5, 2.5, 3.5, 4.5]


@pytest.mark.parametrize("name", ["=1+1", "<b>x</b>", 'a"b', "US$ in $m", "a,b;c", "Total"])
@pytest.mark.parametrize("with_dates", [True, False])
def test_names_stay_as_written(name, with_dates):
    text = io.StringIO()
    rows = [("Date", name), *zip(DAYS, CLAIMS, strict=True)]
    csv.writer(text).writerows(row if with_dates else row[1:] for row in rows)
    assert read_text(text.getvalue()).numeric_columns == (name,)


@settings(derandomize=True, deadline=None)
@given(
    st.lists(st.lists(st.text(' ab1,;"\né'), min_size=3, max_size=3), min_size=1),
    st.sampled_from(",;\t"),
)
def test_cells_are_split_as_the_csv_module_writes_them(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    preview = raw_preview(text.getvalue(), ReadOptions(separator=separator), rows=len(rows))
    assert preview.rows == tuple(tuple(cell.strip() for cell in row) for row in rows)


PIECES = ["\n"] * 6 + list(',,;\t "#-(%.') + ["1", "25", "2020", "1.5", "1,234", "1e999", "NA"]
PIECES += ["Total", "Date", "year", "x", "2020-01-02", "1/2/20", "12:30", "inf", "0", "5k", "é"]


@settings(derandomize=True, deadline=None, max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=40), st.sampled_from([None, None, 0, 1, 2]))
def test_any_text_gives_a_consistent_table_or_an_input_error(pieces, header_row):
    raw_preview("".join(pieces))
    try:
        table = read_text("".join(pieces), ReadOptions(header_row=header_row))
        assert {len(column.values) for column in table.columns} == {len(table.rows)}
        assert not set(table.rows.tolist()) & {each.row for each in table.left_out}
        make_series(table, table.columns[-1].name)
    except InputError as error:
        assert "\n" not in str(error)


def test_detected_options_read_the_same_again(saved):
    rows = [
        f"{day:%d/%m/%Y};{claim}".replace(".", ",") for day, claim in zip(DAYS, CLAIMS, strict=True)
    ]
    path = saved(lines("Schäden", "", "Tag;Höhe", rows).encode("cp1252"))
    table = read_table(path)
    assert table.options == ReadOptions(None, 3, ";", ",", "cp1252", "Tag", "dmy")
    again = pickle.loads(pickle.dumps(read_table(path, table.options)))
    assert again.column().values.tolist() == CLAIMS
    assert (again.source, again.sheets, sheet_names(path)) == ("claims.csv", (), ())
    assert raw_preview(path).rows[:3] == (("Schäden", ""), ("", ""), ("Tag", "Höhe"))


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "is empty"),
        (" \n,,\n", "is empty"),
        ("Date,Loss\n", "header but no data"),
        ("<html><table><tr><td>1</td></tr></table>", "neither a workbook nor a table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "neither a workbook nor a table"),
        (",".join(map(str, CLAIMS)), "run along row 1"),
    ],
)
def test_what_is_no_table(saved, data, message):
    with pytest.raises(InputError, match=message):
        read_table(saved(data, "claims.xls"))


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match="no file"):
        read_table(tmp_path / "none.csv")
    with pytest.raises(InputError, match="is a folder"):
        read_table(tmp_path)


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ({"separator": "ab"}, "cannot be a separator"),
        ({"decimal": ";"}, "cannot be a decimal mark"),
        ({"date_order": "ydm"}, "no date order"),
        ({"header_row": -1}, "no row -1"),
        ({"header_row": 99}, "no data below row 99"),
        ({"date_column": "Dat"}, "did you mean 'Date'"),
        ({"sheet": "Claims"}, "has no sheets"),
    ],
)
def test_bad_options(saved, option, message):
    with pytest.raises(InputError, match=message):
        read_table(saved(CLEAN), ReadOptions(**option))


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ROWS", "MAX_CELLS", "MAX_COLUMNS"])
def test_limits(saved, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 1)
    with pytest.raises(InputError, match="the limit is 1;"):
        read_table(saved(CLEAN))


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_ROWS"])
def test_an_endless_stream_is_refused(monkeypatch, limit):
    class Endless:
        def read(self, size):
            return b"1.5\n" * 100

    monkeypatch.setattr(limits, limit, 1000)
    with pytest.raises(InputError, match="or more, and the limit is 1,000;"):
        read_stream(Endless(), "Standard input")


def test_a_file_of_many_blocks_with_progress_and_cancel(saved):
    values = [(i * 7919 % 100_003) / 4 for i in range(150_000)]
    words = ["".join(chr(97 + i // 26**p % 26) for p in range(5)) for i in range(150_000)]
    rows = [f'"{word},\n",{value}' for word, value in zip(words, values, strict=True)]
    path, seen = saved(lines("Name,Loss", rows, f"Total,{sum(values)}")), []
    table = read_table(path, progress=seen.append)
    assert table.column().values.tolist() == values
    assert (table.cell(1, 0), table.cell(149_999, 0), table.cell(1, 1)) == (
        "baaaa,",
        "fxnia,",
        "1979.75",
    )
    assert seen == sorted(seen)
    assert (seen[0], seen[-1]) == (0, 1)

    def cancel(fraction):
        if fraction > 0.3:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        read_table(path, progress=cancel)


def test_a_compressed_file_is_refused_by_name(tmp_path):
    (tmp_path / "flows.csv.gz").write_bytes(gzip.compress(b"Flow\n1\n2\n3\n"))
    with pytest.raises(InputError, match="compressed with gzip"):
        read_table(tmp_path / "flows.csv.gz")
